"""Whether numbers could be independent draws from the uniform distribution on 0 to 1."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import scipy

from workbook.errors import WorkbookError
from workbook.stats.checks import check_intervals, confidence_level
from workbook.stats.correlation import autocorrelation, ljung_box
from workbook.stats.goodness import LEAST_EXPECTED
from workbook.stats.lattice import strongest_relation
from workbook.stats.observations import Source, observe
from workbook.stats.outcomes.uniformity import TUPLES, RandomnessOutcome, cell_numbers
from workbook.stats.report import Report

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Test = tuple[float, float, float]
"""A test's statistic, degrees of freedom and p-value."""
FEWEST_FOR_RUNS = 20


class Randomness(RandomnessOutcome, Report):
    """The outcome, with its plot and its workbook."""

    def plot(self) -> "Figure":
        from workbook.stats.plots import data

        return data.randomness(self)

    def _workbook(self) -> bytes:
        from workbook.stats.sheets import data

        return data.randomness(self)


def randomness(
    data: Source,
    *,
    column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    intervals: int | None = None,
    confidence: float = 0.95,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
) -> Randomness:
    """Run every test of uniformity and independence that there are enough numbers for.

    Raises WorkbookError for a number outside 0 to 1.
    """
    confidence = confidence_level(confidence)
    title, u, warnings = observe(data, column, sheet, seed, rows, parameters, encoding)
    if (outside := u[(u < 0) | (u > 1)]).size:
        advice = "Divide them first: by 100 if they are two random digits, or by a generator's modulus."
        raise WorkbookError(f"{title}: {outside[0]:.15g} is not between 0 and 1. {advice}")
    check_intervals(title, intervals, len(u))
    grid = _grid(u)
    divisions = {name: _divisions(len(u), size, grid) for name, size in TUPLES.items()}
    divisions["chi_square"] = int(intervals or divisions["chi_square"])
    divisions = {name: parts for name, parts in divisions.items() if parts > 1}
    correlations = autocorrelation(u, min(10, len(u) // 4))
    tests = {"kolmogorov_smirnov": _kolmogorov_smirnov(u)}
    tests |= {name: _chi_square(u, TUPLES[name], parts) for name, parts in divisions.items()}
    if len(u) >= FEWEST_FOR_RUNS:
        statistic, p = ljung_box(correlations, len(u))
        tests["runs_up_and_down"] = _runs_up_and_down(u)
        tests["runs_above_and_below"] = _runs_above_and_below(u)
        tests["autocorrelation"] = statistic, len(correlations), p
    else:
        warnings.append(f"The tests of independence need at least {FEWEST_FOR_RUNS} numbers, and were not run.")
    if (relation := strongest_relation(u)) is not None:
        tests["lattice"] = relation.statistic, math.nan, relation.p
    if grid and len(u) > grid**2 / 25:
        warnings.append(
            f"The numbers have only {grid:,} possible values. With so many of them, the Kolmogorov-Smirnov test "
            "and the runs up and down may reject for that alone."
        )
    summary = pd.DataFrame(list(tests.values()), pd.Index(list(tests), name="test"), ["statistic", "df", "p"])
    summary["rejected"] = summary.p < 1 - confidence
    numbers = pd.Series(u, name="value")
    return Randomness(
        title, numbers, confidence, summary, correlations.to_frame(), divisions, _period(u), relation, warnings
    )


def _grid(u: np.ndarray) -> int | None:
    """10, 100, 1,000 or 10,000, if the numbers were written with so few decimals."""
    return next((10**d for d in range(1, 5) if np.abs(u * 10**d - np.round(u * 10**d)).max() < 1e-9), None)


def _divisions(n: int, size: int, grid: int | None) -> int:
    """As many as leave enough in each cell, and give each the same share of the possible values."""
    most = min(2 * n**0.4, 100) if size == 1 else 20
    fitting = (parts for parts in range(1, int(most) + 1) if parts**size * LEAST_EXPECTED <= n // size)
    return max((parts for parts in fitting if (grid or parts) % parts == 0), default=0)


def _kolmogorov_smirnov(u: np.ndarray) -> _Test:
    test = scipy.stats.kstest(u, "uniform")
    return test.statistic, math.nan, test.pvalue


def _chi_square(u: np.ndarray, size: int, parts: int) -> _Test:
    test = scipy.stats.chisquare(np.bincount(cell_numbers(u, size, parts), minlength=parts**size))
    return test.statistic, parts**size - 1, test.pvalue


def _runs_up_and_down(u: np.ndarray) -> _Test:
    n = len(u)
    return _normal(_runs(u[1:] > u[:-1]), (2 * n - 1) / 3, (16 * n - 29) / 90)


def _runs_above_and_below(u: np.ndarray) -> _Test:
    n, above = len(u), int(np.count_nonzero(u >= 0.5))
    mixed = 2 * above * (n - above) / n
    return _normal(_runs(u >= 0.5), mixed + 1, mixed * (mixed - 1) / (n - 1))


def _runs(signs: np.ndarray) -> int:
    return 1 + int(np.count_nonzero(signs[1:] != signs[:-1]))


def _normal(runs: int, mean: float, variance: float) -> _Test:
    z = (runs - mean) / math.sqrt(variance) if variance > 0 else math.nan
    return z, math.nan, 2 * scipy.special.ndtr(-abs(z))


def _period(u: np.ndarray) -> int | None:
    """The length of the cycle that the numbers end in, if the last 20 have come before in the same order."""
    starts = np.arange(max(len(u) - 20, 0))
    for offset, value in enumerate(u[-20:]):
        starts = starts[u[starts + offset] == value]
    return int(len(u) - 20 - starts[-1]) if len(starts) else None
