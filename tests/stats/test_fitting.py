import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from workbook import compute, spec
from workbook.errors import WorkbookError
from workbook.stats import fit

SOURCES = {
    "exponential": stats.expon(scale=2),
    "uniform": stats.uniform(-3, 8),
    "triangular": stats.triang(0.2, -1, 6),
    "normal": stats.norm(1, 3),
    "lognormal": stats.lognorm(0.8, scale=3),
    "weibull": stats.weibull_min(6, scale=4),
    "gamma": stats.gamma(0.4, scale=3),
    "erlang": stats.gamma(3, scale=2),
    "beta": stats.beta(0.6, 0.8),
    "bernoulli": stats.bernoulli(0.3),
    "binomial": stats.binom(10, 0.7),
    "geometric": stats.geom(0.3, loc=-1),
    "negative_binomial": stats.nbinom(0.4, 0.1),
    "poisson": stats.poisson(4),
    "discrete_uniform": stats.randint(1, 7),
    "shifted_exponential": stats.expon(3, 2),
    "shifted_lognormal": stats.lognorm(0.9, -10, 2),
    "shifted_poisson": stats.poisson(1.2, 5),
}
DRAW = """
format: 1
title: Draws
streams: {numbers: {}}
tables: {draws: {rows: 2000, columns: {u: {draw: numbers}, x: "PICK(fitted, u)"}}}
"""


def draw(family, n=400, seed=1):
    return SOURCES[family].rvs(n, random_state=np.random.default_rng(seed))


@pytest.mark.parametrize("family", SOURCES)
@pytest.mark.sweep
def test_the_true_family_is_named_and_its_block_reproduces_it(family):
    report = fit(draw(family))
    assert report.best in ({"erlang", "gamma"} if family == "erlang" else {family})
    assert report.fits.bic.is_monotonic_increasing
    fitted = report.distribution(family)
    assert fitted.mean() == pytest.approx(SOURCES[family].mean(), abs=0.2 * SOURCES[family].std())
    table = compute.run(spec.loads(DRAW + report.block(family))).tables["draws"]
    assert stats.ks_2samp(table.x, fitted.ppf(table.u), method="asymp").statistic < 0.05
    assert np.corrcoef(table.x, table.u)[0, 1] > 0.5
    assert table.x.mean() == pytest.approx(fitted.ppf(table.u).mean(), rel=1e-3)


@pytest.mark.parametrize("decimals", [0, 1, 9])
def test_two_humps_get_an_empirical_block_that_reproduces_them(decimals):
    rng = np.random.default_rng(2)
    data = np.concatenate([rng.normal(10, 1, 300), rng.normal(20, 2, 200)]).round(decimals)
    report = fit(rng.permutation(data))
    assert report.best == "empirical"
    drawn = compute.run(spec.loads(DRAW + report.block())).tables["draws"].x
    assert stats.ks_2samp(drawn, data).statistic < 0.07
    assert data.min() <= drawn.min() and drawn.max() <= data.max()


def test_counts_too_large_for_a_models_poisson_get_a_block_that_works():
    report = fit(np.random.default_rng(1).poisson(600, 200), families="poisson")
    assert "only below 500" in report.warnings[0]
    assert compute.run(spec.loads(DRAW + report.block())).tables["draws"].x.mean() == pytest.approx(600, abs=5)


def test_a_die_is_rejected_about_once_in_twenty():
    fits = [fit(draw("discrete_uniform", 60, seed), families="discrete_uniform").fits for seed in range(100)]
    assert (pd.concat(fits).chi_square_p < 0.05).sum() <= 10


def test_a_block_keeps_the_digits_that_matter():
    data = 1e9 + draw("uniform")
    low = float(fit(data, families=["uniform"]).block().split("low: ")[1].split()[0])
    assert low == pytest.approx(data.min(), abs=1e-4)


@pytest.mark.parametrize(
    ("family", "reference", "known"), [("normal", stats.norm, {}), ("exponential", stats.expon, {"loc": 0})]
)
def test_kolmogorov_smirnov_allows_for_estimation_as_scipy_does(family, reference, known):
    data = draw(family, 200, seed=4)
    row = fit(data, families=family).fits.loc[family]
    expected = stats.goodness_of_fit(reference, data, known_params=known, statistic="ks", random_state=1)
    assert row.ks == pytest.approx(expected.statistic, abs=0.002)
    assert row.ks_p == pytest.approx(expected.pvalue, abs=0.07)


@pytest.mark.parametrize("family", ["exponential", "poisson"])
@pytest.mark.sweep
def test_a_true_family_gives_uniform_p_values(family):
    fits = pd.concat([fit(draw(family, 60, seed), families=family, seed=seed).fits for seed in range(100)])
    assert stats.kstest(fits.ks_p, "uniform").pvalue > 0.01
    assert fits.rejected.mean() <= 0.1


def test_chi_square_equals_scipys_with_the_lost_degrees_of_freedom():
    data = draw("normal")
    row = fit(data, families="normal", intervals=8).fits.loc["normal"]
    counts, _ = np.histogram(data, stats.norm(data.mean(), data.std()).ppf(np.linspace(0, 1, 9)))
    assert (row.chi_square, row.chi_square_p) == pytest.approx(stats.chisquare(counts, ddof=2))


def test_rare_counts_are_merged():
    arrivals = np.repeat(np.arange(12), [12, 10, 19, 17, 10, 8, 7, 5, 5, 3, 3, 1])
    report = fit(arrivals, families="poisson")
    poisson = stats.poisson(3.64)
    expected = 100 * np.diff([0, *poisson.cdf([1, 2, 3, 4, 5, 6]), 1])
    assert report.cells["poisson"].observed.tolist() == [22, 19, 17, 10, 8, 7, 17]
    row = report.fits.loc["poisson"]
    assert (row.chi_square, row.chi_square_p) == pytest.approx(stats.chisquare([22, 19, 17, 10, 8, 7, 17], expected, 1))
    assert row.rejected


def test_summary_histogram_and_autocorrelation():
    data = np.cumsum(draw("normal", 200)) % 50
    report = fit(data, families="normal")
    assert report.summary.skewness.item() == pytest.approx(stats.skew(data, bias=False))
    assert report.histogram["count"].sum() == 200
    centred = data - data.mean()
    expected = np.correlate(centred, centred, "full")[200:220] / (200 * data.var())
    assert report.autocorrelation.autocorrelation.to_numpy() == pytest.approx(expected)
    assert "depend on those before" in report.warnings[0]


def test_impossible_families_are_listed_with_the_reason():
    report = fit([0.0, *draw("exponential", 50)])
    assert "above 0" in report.skipped["gamma"]
    with pytest.raises(WorkbookError, match="gamma was not fitted"):
        report.block("gamma")


@pytest.mark.parametrize(
    "data",
    [
        [0, 0, 0, 0, 1],
        [1.5, 1.5, 1.5, 1.5, 2.5],
        [-3, -2, -2, 0, 4],
        [1e-30, 2e-20, 1e-5, 3, 1e30],
        [1e-9, 2e-9, 4e-9, 3e-9, 7e-9],
        [0.5 + k * 1e-9 for k in range(8)],
        [10**11 + k for k in (0, 3, 4, 4, 9)],
        [0.5] * 200 + [1e6],
    ],
)
@pytest.mark.filterwarnings("error")
def test_awkward_data_still_give_a_report_and_a_block(data):
    report = fit(data)
    json.dumps(report.to_dict(), allow_nan=False)
    assert np.isfinite(report.fits[["bic", "ks", "ks_p"]]).all(axis=None)
    assert report.histogram["count"].sum() == len(data)
    for family in (report.best, "empirical"):
        assert compute.run(spec.loads(DRAW + report.block(family)), rows=50).tables["draws"].x.notna().all()


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([], {}, "no numbers"),
        ([1, 2], {}, "at least 5"),
        ([3] * 9, {}, "every value is 3"),
        ([1, 2, "three", 4, 5], {}, '"three" is not a number'),
        ([1, 2, np.inf, 4, 5], {}, "too large"),
        ([[1, 2], [3, 4]], {}, "one list"),
        (pd.DataFrame({"a": [1], "b": [2]}), {}, "say which column to use: a, b"),
        (range(9), {"families": ["gama"]}, 'Did you mean "gamma"'),
        (range(9), {"families": ["normal", "poisson"]}, "one kind"),
        (range(9), {"families": ["lognormal"]}, "above 0"),
        (range(9), {"unit": 2}, "not all multiples of 2"),
        (range(9), {"unit": -1}, "above 0"),
        (range(9), {"rounded": "up", "discrete": True}, "one kind"),
        (np.sqrt(range(9)), {"rounded": "up"}, "no unit"),
        (np.arange(9) / 2, {"discrete": True}, "whole numbers"),
    ],
)
def test_bad_data_are_refused_in_words(data, options, message):
    with pytest.raises(WorkbookError, match=message):
        fit(data, **options)
