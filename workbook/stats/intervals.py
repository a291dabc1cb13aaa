"""Confidence intervals for a mean."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

ROUNDING = 1e-12
"""A difference below this share of the means is rounding, however steadily it recurs."""


class Interval(NamedTuple):
    """A mean with its standard error. What too few observations cannot give is NaN."""

    mean: float
    standard_error: float
    df: int
    confidence: float

    @property
    def t(self) -> float:
        return float(special.stdtrit(self.df, (1 + self.confidence) / 2)) if self.df > 0 else math.nan

    @property
    def half_width(self) -> float:
        return self.t * self.standard_error

    def columns(self) -> dict[str, float]:
        half_width = self.half_width
        return {
            "mean": self.mean,
            "low": self.mean - half_width,
            "high": self.mean + half_width,
            "half_width": half_width,
            "standard_error": self.standard_error,
            "df": self.df,
        }


def defined(values: np.ndarray) -> np.ndarray:
    missing = np.isnan(values)
    return values[~missing] if missing.any() else values


def moments(values: np.ndarray) -> tuple[float, float]:
    """The mean and standard deviation, which for a constant are exactly itself and 0."""
    if len(values) < 2:
        return (float(values[0]) if len(values) else math.nan), math.nan
    if (values == values[0]).all():
        return float(values[0]), 0.0
    with np.errstate(over="ignore", invalid="ignore"):
        return float(values.mean()), float(values.std(ddof=1))


def mean_interval(values: np.ndarray, confidence: float) -> Interval:
    """Student's interval from independent values, leaving out NaN."""
    values = defined(values)
    mean, sd = moments(values)
    return Interval(mean, sd / math.sqrt(max(len(values), 1)), max(len(values) - 1, 0), confidence)


def grouped_interval(totals: np.ndarray, weights: np.ndarray, confidence: float) -> Interval:
    """The interval for Σtotals / Σweights, from independent groups such as antithetic pairs or batches.

    With equal weights this is Student's interval from the groups' means.
    """
    totals, weights = totals[weights > 0], weights[weights > 0]
    count = len(weights)
    mean = float(totals.sum() / weights.sum()) if count else math.nan
    if count < 2:
        return Interval(mean, math.nan, 0, confidence)
    squares = np.square(totals - mean * weights).sum()
    return Interval(mean, float(math.sqrt(squares * count / (count - 1)) / weights.sum()), count - 1, confidence)
