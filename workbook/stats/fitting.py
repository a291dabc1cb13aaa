"""Input modelling: which distribution the data could have come from, written as a model file wants it."""

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from workbook.errors import WorkbookError
from workbook.formulas.functions.distributions import COUNTING_NUMBERS
from workbook.stats import censored, goodness
from workbook.stats.candidates import candidates
from workbook.stats.checks import check_intervals, confidence_level, one_of, whole
from workbook.stats.correlation import autocorrelation, ljung_box
from workbook.stats.families import FAMILIES, Family
from workbook.stats.observations import Source, observe
from workbook.stats.outcomes.fitting import FitOutcome
from workbook.stats.report import Report
from workbook.stats.rounding import Recorded, Rounding

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FEWEST = 5
WORTH_A_SHIFT = 1.5
"""The gain in log-likelihood without which a shifted family is not listed beside its unshifted one."""
OUTRUN = 5
"""Nor is it listed if it is this far behind another family."""
STRAY = 5
"""The greatest value is remarked on if it is this many times the range of the others above them."""


class Fit(FitOutcome, Report):
    """The outcome, with its plot and its workbook."""

    def plot(self) -> "Figure":
        from workbook.stats.plots import data

        return data.fit(self)

    def _workbook(self) -> bytes:
        from workbook.stats.sheets import data

        return data.fit(self)


def fit(
    data: Source,
    *,
    column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    families: Iterable[str] | None = None,
    discrete: bool | None = None,
    rounded: str | None = None,
    unit: float | None = None,
    intervals: int | None = None,
    confidence: float = 0.95,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
) -> Fit:
    """Fit each family by maximum likelihood, rank the fits by BIC, and test them.

    Measurements are found to be `rounded` ("nearest", "up", "down" or "no") to a `unit`, unless these are given.
    Raises WorkbookError for data that are too few, all equal, or possible under none of `families`.
    """
    confidence = confidence_level(confidence)
    title, values, warnings = observe(data, column, sheet, seed, rows, parameters, encoding)
    ordered = np.sort(values)
    _check_data(title, ordered, intervals)
    asked = [families] if isinstance(families, str) else families or ()
    names = [one_of(name, [*FAMILIES, "empirical"], "family", title) for name in asked]
    chosen, seed = [FAMILIES[name] for name in names if name in FAMILIES], whole(seed or 0, 0, "the seed")
    with np.errstate(all="ignore"):  # A search or a resample may reach parameters that the family does not have.
        tried, discrete, rounding = candidates(title, ordered, chosen, discrete, rounded, unit)
        peaks, skipped = _estimate_all(tried, ordered, rounding, prune=not chosen)
        if not peaks:
            raise WorkbookError("\n".join(f"{title}: {name} cannot be fitted: {why}" for name, why in skipped.items()))
        found = {name: _test(peak, ordered, intervals, seed) for name, peak in peaks.items()}
    fits = pd.DataFrame([row for row, _ in found.values()], pd.Index(list(found), name="family"))
    fits["rejected"] = fits[["chi_square_p", "ks_p"]].min(axis=1) < (1 - confidence) / 2
    correlations = autocorrelation(values, min(20, len(values) // 4))
    report = Fit(
        title=title,
        data=pd.Series(values, name="value"),
        like_counts=discrete,
        rounding=rounding,
        confidence=confidence,
        summary=_describe(values),
        histogram=_histogram(ordered, rounding.unit if rounding else float(discrete)),
        autocorrelation=correlations.to_frame(),
        fits=fits.sort_values("bic", kind="stable"),
        cells={name: cells for name, (_, cells) in found.items()},
        skipped=skipped,
        warnings=warnings + _cautions(values, discrete or rounding is not None, correlations),
        _wanted=names[0] if len(names) == 1 else None,
    )
    _keep_block_drawable(report)
    return report


def _keep_block_drawable(report: Fit) -> None:
    """Make the block empirical if its family has counts too large for a model to draw."""
    shown = report._wanted or report.best
    if not shown.endswith(("poisson", "negative_binomial")):
        return
    if report.distribution(shown).sf(COUNTING_NUMBERS - 1 + report.fits.parameters[shown].get("shift", 0)) > 1e-6:
        report._wanted = "empirical"
        report.warnings.append(
            f"A model can draw {shown} values only below {COUNTING_NUMBERS}, so the block is empirical. "
            "A continuous family (--continuous) may serve instead."
        )


def _check_data(title: str, ordered: np.ndarray, intervals: int | None) -> None:
    if len(ordered) < FEWEST:
        raise WorkbookError(f"{title}: fitting needs at least {FEWEST} numbers, and there are {len(ordered)}")
    if np.ptp(ordered) <= max(1e-12 * np.abs(ordered).max(), 1e-100):
        raise WorkbookError(f"{title}: every value is {ordered[0]:g}. Use a parameter, not a distribution.")
    check_intervals(title, intervals, len(ordered))


class _Peak(NamedTuple):
    """A family at its greatest likelihood."""

    family: Family
    estimates: list[float]
    height: float
    rounding: Rounding | None


def _estimate_all(
    families: list[Family], ordered: np.ndarray, rounding: Rounding | None, prune: bool
) -> tuple[dict[str, _Peak], dict[str, str]]:
    """The families that can be fitted, and why each of the others is left out."""
    peaks: dict[str, _Peak] = {}
    skipped = {}
    for family in families:
        own = None if family.discrete else rounding
        if reason := family.objection(own.spread(ordered) if own else ordered):
            skipped[family.name] = reason
            continue
        peak, plain = _estimate(family, ordered, own), peaks.get(family.unshifted)
        if "shift" in family.keys and not np.isfinite([peak.height, *peak.estimates]).all():
            skipped[family.name] = "its estimates do not converge"
        elif prune and plain and peak.height < plain.height + WORTH_A_SHIFT:
            skipped[family.name] = "a shift does not improve the fit"
        elif prune and "shift" in family.keys and any(peak.height < each.height - OUTRUN for each in peaks.values()):
            skipped[family.name] = "another family is far likelier"
        else:
            peaks[family.name] = peak
    return peaks, skipped


def _estimate(family: Family, ordered: np.ndarray, rounding: Rounding | None) -> _Peak:
    if rounding:
        return _Peak(family, *censored.estimate(family, ordered, rounding), rounding)
    estimates = [estimate.item() for estimate in family.estimate(ordered[None])]
    density = family.law.logpmf if family.discrete else family.law.logpdf
    return _Peak(family, estimates, float(density(ordered, *family.arguments(*estimates)).sum()), None)


def _test(peak: _Peak, ordered: np.ndarray, intervals: int | None, seed: int) -> tuple[dict[str, Any], pd.DataFrame]:
    family, estimates, height, rounding = peak
    distribution = family.distribution(*estimates)
    if rounding:
        cells = goodness.rounded_cells(ordered, Recorded(distribution, rounding), intervals)
        distance = censored.kolmogorov_smirnov(ordered, family, estimates, rounding, seed)
    else:
        cells = goodness.chi_square_cells(ordered, distribution, family.discrete, intervals)
        distance = goodness.kolmogorov_smirnov(ordered, family, distribution, seed)
    row = {
        "parameters": dict(zip(family.keys, estimates, strict=True)),
        "log_likelihood": height,
        "aic": 2 * len(estimates) - 2 * height,
        "bic": math.log(len(ordered)) * len(estimates) - 2 * height,
        **goodness.chi_square(cells, family),
        **distance,
    }
    return row, cells


def _describe(values: np.ndarray) -> pd.DataFrame:
    mean, sd = values.mean(), values.std(ddof=1)
    quartiles = np.quantile(values, [0, 0.25, 0.5, 0.75, 1])
    row = {
        "n": len(values),
        "mean": mean,
        "sd": sd,
        "cv": sd / mean if mean > 0 else math.nan,
        "skewness": pd.Series((values - mean) / sd).skew(),
        **dict(zip(("min", "q25", "median", "q75", "max"), quartiles, strict=True)),
    }
    return pd.DataFrame([row], ["data"])


def _histogram(ordered: np.ndarray, unit: float) -> pd.DataFrame:
    """Counts in about √n intervals of a round width, which is a multiple of the values' `unit` unless that is 0."""
    rough = np.ptp(ordered) / (40 if unit == 1 else min(max(math.sqrt(len(ordered)), 5), 40)) / (unit or 1)
    power = 10.0 ** math.floor(math.log10(rough))
    width = next(step * power for step in (1, 2, 5, 10) if step * power >= rough / 1.4)
    width = max(width, 1) * unit if unit else width
    steps = np.arange(math.floor(ordered[0] / width) - 1, math.ceil(ordered[-1] / width) + 2)
    edges = np.array([float(f"{step * width:.15g}") for step in steps])
    if unit and np.abs(ordered / unit - np.round(ordered / unit)).max() > 1e-9:
        edges += unit / 10  # The values only approach the multiples, as 0.3333 does.
    counts = goodness.count_between(ordered, edges)
    first, last = np.flatnonzero(counts)[[0, -1]]
    table = pd.DataFrame({"above": edges[:-1], "up_to": edges[1:], "count": counts})
    return table[first : last + 1].reset_index(drop=True)


def _cautions(values: np.ndarray, ties_allowed: bool, correlations: pd.Series) -> list[str]:
    ordered, n, cautions = np.sort(values), len(values), []
    if n < 30:
        cautions.append(f"With only {n} values the tests will reject hardly anything.")
    if ljung_box(correlations.iloc[:10], n)[1] < 0.01:
        cautions.append(
            f"The values depend on those before them (autocorrelation {correlations.iloc[0]:.2f} at lag 1), or were "
            "sorted. The tests assume independent values, and a model will draw independent ones."
        )
    if n >= 10 and (values == ordered).all() and len(np.unique(values)) > n / 2:
        cautions.append("The values never fall. If they are times of arrival, fit the gaps between them instead.")
    if ordered[-1] - ordered[-2] > STRAY * (ordered[-2] - ordered[0]) > 0 and n >= 10:
        cautions.append(
            f"{ordered[-1]:g} (value {values.argmax() + 1:,}) is far above the rest, which end at {ordered[-2]:g}. "
            "It sways every fit, so check that it is no slip."
        )
    if not ties_allowed and np.unique(ordered, return_counts=True)[1].max() > 0.5 * math.sqrt(n) + 1:
        cautions.append(
            "Many values are equal, which alone can make the tests reject a good family. If they were rounded, give "
            "the unit (--unit)."
        )
    return cautions
