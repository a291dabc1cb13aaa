"""Deciding how data were recorded, as counts or as exact or rounded measurements, and which families to try."""

import math
from numbers import Real
from typing import NamedTuple

import numpy as np

from workbook.errors import WorkbookError
from workbook.stats import censored
from workbook.stats.checks import one_of
from workbook.stats.families import FAMILIES, Family
from workbook.stats.rounding import FEWEST_DISTINCT, REACH, Direction, Rounding, find_unit, fits_unit

WIDEST_COUNTS = 200
"""Whole numbers that range wider than this are more likely measurements than counts."""
TELLING = ("exponential", "gamma", "weibull", "lognormal")
"""The families that start at 0, and so can tell which way values were rounded."""
CLEARLY = 3
"""The gain in BIC that shows rounding up or down, and not to the nearest."""


class Candidates(NamedTuple):
    """`discrete` is the likelier kind. Both kinds are tried only with `rounding`, under which they compare."""

    families: list[Family]
    discrete: bool
    rounding: Rounding | None


def candidates(
    title: str,
    ordered: np.ndarray,
    chosen: list[Family],
    discrete: bool | None,
    rounded: str | None,
    unit: float | None,
) -> Candidates:
    """Raises WorkbookError if what was asked for contradicts itself or the data."""
    rounded = rounded and one_of(rounded, [*REACH, "no"], "way of rounding", title)
    kinds = {family.discrete for family in chosen} | ({discrete} if discrete is not None else set())
    kinds |= {False} if unit is not None or rounded in REACH else set()
    if len(kinds) > 1:
        raise WorkbookError(f"{title}: counts and measurements were both asked for. Choose one kind.")
    whole = bool((ordered % 1 == 0).all() and np.abs(ordered).max() < 1e12)
    if kinds == {True} and not whole:
        raise WorkbookError(f"{title}: a discrete family needs whole numbers, of at most 12 digits")
    narrow = whole and bool(np.ptp(ordered) <= WIDEST_COUNTS)
    counts = narrow and not kinds and len(np.unique(ordered)) >= FEWEST_DISTINCT
    unit = None if kinds == {True} or rounded == "no" else _unit(title, ordered, unit, counts, rounded in REACH)
    likelier = kinds.copy().pop() if kinds else narrow and (unit or 1) == 1
    kinds = kinds or ({True, False} if whole and unit == 1 else {likelier})
    families = chosen or [family for family in FAMILIES.values() if family.discrete in kinds]
    if unit is None:
        return Candidates(families, likelier, None)
    given = [direction for direction in REACH if direction == rounded]
    return Candidates(families, likelier, Rounding(unit, given[0] if given else _direction(ordered, unit, families)))


def _unit(title: str, ordered: np.ndarray, given: float | None, counts: bool, needed: bool) -> float | None:
    """Whole numbers without ties get the unit 1 if one is `needed`, or if they are to be compared with `counts`."""
    if given is not None:
        if not (isinstance(given, Real) and 0 < float(given) < math.inf):
            raise WorkbookError(f"the unit must be a number above 0, not {given!r}")
        if not fits_unit(ordered, given, 0.05):
            raise WorkbookError(f"{title}: the values are not all multiples of {given:g}")
        return float(given)
    found = find_unit(ordered) or (1.0 if counts or (needed and fits_unit(ordered, 1, 0)) else None)
    if needed and found is None:
        raise WorkbookError(f"{title}: the values show no unit that they were rounded to. Give it with --unit.")
    return found


def _direction(ordered: np.ndarray, unit: float, families: list[Family]) -> Direction:
    def least_bic(direction: Direction) -> float:
        rounding = Rounding(unit, direction)
        telling = [each for each in families if each.name in TELLING and not each.objection(rounding.spread(ordered))]
        heights = [(len(each.keys), censored.estimate(each, ordered, rounding)[1]) for each in telling]
        return min((math.log(len(ordered)) * count - 2 * height for count, height in heights), default=math.inf)

    if ordered[0] > 3 * unit:
        return "nearest"  # So far from 0, the directions differ by no more than a shift.
    return min(REACH, key=lambda direction: least_bic(direction) + CLEARLY * (direction != "nearest"))
