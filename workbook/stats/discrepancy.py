"""The model minus the real system, with an interval and a p-value, by the test that suits the observations."""

import math
from typing import NamedTuple

import numpy as np
import scipy
from scipy import special

from workbook.stats.estimates import Estimate, clopper_pearson, prediction, prediction_rank, zero_or_one
from workbook.stats.intervals import ROUNDING, Interval, mean_interval, moments

MANY = 30
"""From this many observations on, their own spread is known well enough."""


class Discrepancy(NamedTuple):
    """`difference.method` names the test."""

    difference: Estimate
    p: float


def discrepancy(model: Estimate, values: np.ndarray, seen: np.ndarray, known_mean: bool) -> Discrepancy:
    """`model` is the mean of the replications' `values`. With `known_mean`, `seen` is the system's true mean."""
    confidence = model.interval.confidence
    system = mean_interval(seen, confidence)
    gap = model.interval._replace(mean=model.interval.mean - system.mean)
    slack = ROUNDING * (abs(model.interval.mean) + abs(system.mean))
    if known_mean:
        return _known_proportion(model, gap, values, seen[0]) or _student(gap, slack, "known mean")
    if model.method == "proportion" and zero_or_one(seen):
        return _two_proportions(model, gap, values, seen)
    if len(seen) == 1 and prediction_rank(len(values), confidence):
        return _rank(gap, values, seen[0], slack)
    model_sd, seen_sd = moments(values)[1], moments(seen)[1]
    if seen_sd > 0 and (len(seen) >= MANY or varies_more(seen, values)):
        return _student(_welch(gap, system), slack, "welch")
    spread = max(model_sd, seen_sd) if len(seen) > 1 else model_sd
    error = math.hypot(gap.standard_error, spread / math.sqrt(len(seen)))
    return _student(gap._replace(standard_error=error), slack, "single runs")


def varies_more(seen: np.ndarray, values: np.ndarray) -> bool:
    """Whether the F test at 5% finds the observations more spread out than the replications."""
    critical = special.fdtri(len(seen) - 1, len(values) - 1, 0.95)
    return bool(moments(seen)[1] ** 2 > critical * moments(values)[1] ** 2)


def _student(gap: Interval, slack: float, method: str) -> Discrepancy:
    same = abs(gap.mean) <= slack
    p = same if same or not gap.standard_error else 2 * special.stdtr(gap.df, -abs(gap.mean) / gap.standard_error)
    return Discrepancy(Estimate(gap, gap.mean - gap.half_width, gap.mean + gap.half_width, method), float(p))


def _welch(gap: Interval, system: Interval) -> Interval:
    """The degrees of freedom are rounded down, as Excel's t functions would do."""
    error = math.hypot(gap.standard_error, system.standard_error)
    df = 1 / sum((each.standard_error / error) ** 4 / each.df for each in (gap, system))
    return gap._replace(standard_error=error, df=int(df + 1e-9))


def _rank(gap: Interval, values: np.ndarray, seen: float, slack: float) -> Discrepancy:
    """If the model is right, one observation is as likely to take one rank among the replications as another."""
    low, high, _ = prediction(values, gap.confidence)
    beyond = min(np.count_nonzero(values <= seen + slack), np.count_nonzero(values >= seen - slack))
    error = gap.standard_error * math.sqrt(len(values) + 1)
    difference = Estimate(gap._replace(standard_error=error), low - seen, high - seen, "rank")
    return Discrepancy(difference, min(2 * (int(beyond) + 1) / (len(values) + 1), 1.0))


def _known_proportion(model: Estimate, gap: Interval, values: np.ndarray, chance: float) -> Discrepancy | None:
    """The exact binomial test, if the model's mean is a proportion."""
    if model.method != "proportion":
        return None
    tails = scipy.stats.binom(len(values), min(max(chance, 0), 1))
    p = 2 * min(tails.cdf(values.sum()), tails.sf(values.sum() - 1), 0.5) * (0 <= chance <= 1)
    return Discrepancy(Estimate(gap, model.low - chance, model.high - chance, "binomial"), float(p))


def _two_proportions(model: Estimate, gap: Interval, values: np.ndarray, seen: np.ndarray) -> Discrepancy:
    """Fisher's exact test, and the two exact intervals combined as Newcombe does."""
    ones, share, mean = int(seen.sum()), float(seen.mean()), model.interval.mean
    low, high = clopper_pearson(ones, len(seen), gap.confidence)
    below, above = math.hypot(mean - model.low, high - share), math.hypot(model.high - mean, share - low)
    tails = scipy.stats.hypergeom(len(values) + len(seen), int(values.sum()) + ones, len(seen))
    error = math.hypot(gap.standard_error, math.sqrt(share * (1 - share) / len(seen)))
    difference = Estimate(gap._replace(standard_error=error), gap.mean - below, gap.mean + above, "fisher")
    return Discrepancy(difference, float(2 * min(tails.cdf(ones), tails.sf(ones - 1), 0.5)))
