"""Judging the summary and histogram of a student's own runs, as they stand and on other runs."""

import math
import statistics
from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle, pairwise
from typing import Any

from workbook.excel.replications import SUMMARY, t_quantile, upper_ends
from workbook.formulas.addresses import Cell
from workbook.language import say
from workbook.marking.answers import Standard, as_number, is_blank, is_error, shown
from workbook.marking.replications.sheet import Flaw, Replicated

_CLOSELY = Standard(rounding=True)
_NORMAL, _ENOUGH_FOR_NORMAL = 1.96, 30
_AS_IN_A_TABLE = 0.003
"""How far a quantile that was looked up may be from the true one, as a share of it."""

Values = Mapping[Cell, Any]


def summary_flaws(work: Replicated, reference: Sequence[float], by_hand: bool) -> list[Flaw]:
    """`reference` has runs of the model's, to feed the formulas with."""
    contents = work.contents
    labels = dict(zip(work.summary, map(say, SUMMARY), strict=True))
    labels |= {cell: say("Runs in class {number}", number=number) for number, cell in enumerate(work.counts, 1)}
    have_runs = sum(as_number(work.at(cell)) is not None for cell in work.runs) > 1
    now = _misses(work, contents.values) if have_runs else {}
    fed = dict(zip([work.link, *work.runs], cycle(reference)))
    cells = [*labels, *work.classes]
    then = {} if by_hand else _misses(work, fed | dict(zip(cells, contents.recalculated(fed, cells), strict=True)))
    flaws = []
    for cell, label in labels.items():
        where, found = f"{work.label} ({label})", work.at(cell)
        if not work.contents.holds(cell):
            flaws.append(Flaw(cell, "missing", say("{where}: the cell is empty.", where=where)))
        elif cell in now and (by_hand or cell in then or not is_error(found)):
            values = {"where": where, "found": shown(found), "answer": shown(now[cell])}
            message = say("{where}: you have {found}, but your runs give {answer}.", **values)
            discreet = say("{where}: you have {found}, which your runs do not give.", **values)
            flaws.append(Flaw(cell, "error" if is_error(found) else "wrong", message, now[cell], discreet))
        elif contents.is_constant(cell) and not have_runs:
            flaws.append(Flaw(cell, "wrong", say("{where}: there are no runs for this to follow from.", where=where)))
        elif contents.is_constant(cell) and not by_hand:
            flaws.append(
                Flaw(cell, "typed", say("{where}: it is typed in. Use a formula, so that it follows F9.", where=where))
            )
        elif cell in then and cell not in contents.unsupported:
            kind = "fragile" if have_runs else "wrong"
            flaws.append(Flaw(cell, kind, say("{where}: the formula goes wrong on other runs.", where=where)))
    return flaws


def _misses(work: Replicated, values: Values) -> dict[Cell, float]:
    """The cells that do not follow, with what would. The run now shown may be counted among the runs, or not."""
    ways = [
        [number for cell in cells if (number := as_number(values.get(cell))) is not None]
        for cells in (work.runs, [work.link, *work.runs])
    ]
    if len(ways[0]) < 2:
        return {}
    misses = [dict([*_of_summary(work, values, runs), *_of_counts(work, values, runs)]) for runs in ways]
    return {cell: right for cell, right in misses[0].items() if cell in misses[1]}


def _of_summary(work: Replicated, values: Values, runs: list[float]) -> Iterator[tuple[Cell, float]]:
    """Each figure may follow from the runs, or from the student's figures above it."""
    mean, spread, root = statistics.fmean(runs), statistics.stdev(runs), math.sqrt(len(runs))
    quantiles = [t_quantile(len(runs)), *[_NORMAL] * (len(runs) >= _ENOUGH_FOR_NORMAL)]
    half = quantiles[0] * spread / root
    own_mean, own_spread, own_half = (
        right if (number := as_number(values.get(cell))) is None else number
        for cell, right in zip(work.summary, (mean, spread, half), strict=False)
    )
    halves = [quantile * each / root for each in (own_spread, spread) for quantile in quantiles]
    lower, upper = ([a + sign * b for a in (own_mean, mean) for b in (own_half, *halves)] for sign in (-1, 1))
    slack = _AS_IN_A_TABLE * half
    rights = ([mean], 0), ([spread], 0), (halves, slack), (lower, slack), (upper, slack)
    for cell, (accepted, tolerance) in zip(work.summary, rights, strict=True):
        found, standards = values.get(cell), (_CLOSELY, Standard(tolerance))
        undefined = is_error(found) and spread < 1e-12 and cell not in work.summary[:2]  # As CONFIDENCE.T is.
        if not (undefined or any(each.accepts(found, right) for each in standards for right in accepted)):
            yield cell, accepted[0]


def _of_counts(work: Replicated, values: Values, runs: list[float]) -> Iterator[tuple[Cell, float]]:
    """A run on the border of two classes may count in either, but not in both."""
    ends = [values.get(cell) for cell in work.classes]
    ends = ends if all(type(each) is float for each in ends) else list(upper_ends(runs))
    found = [0.0 if is_blank(each := values.get(cell)) else as_number(each) for cell in work.counts]
    near, twice = 1e-12 * max(map(abs, runs)), sum(each or 0 for each in found) > len(runs)
    borders: list[Any] = [-math.inf, *ends]
    for cell, count, (low, high) in zip(work.counts, found, pairwise(borders), strict=True):
        right = sum(low + near < each <= high + near for each in runs)
        least = sum(low + near < each < high - near for each in runs)
        most = right if twice else sum(low - near <= each <= high + near for each in runs)
        if count is None or not least <= count <= most:
            yield cell, float(right)
