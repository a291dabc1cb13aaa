"""Numbers by their rank: the k-th smallest, quantiles, and the commonest."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from functools import partial
from typing import Any

import numpy as np

from workbook.formulas.arrays import Array, Stack
from workbook.formulas.facts import Facts
from workbook.formulas.functions import aggregates
from workbook.formulas.functions.lookup import PLACE, index_array, not_found, risky, topic
from workbook.formulas.functions.maths import floor_of_cell, round_cell
from workbook.formulas.ranges import Range
from workbook.formulas.values import Fault, doubt


def _ranked(cells: Range, k: float, from_top: bool) -> float:
    ascending = cells.ascending()
    if not k.is_integer():
        doubt(f"SMALL or LARGE is given the rank {k!r}", "a rank that is not whole; ROUND it first")
        raise Fault("#NUM!", f"the rank {k!r} is not a whole number; ROUND it first")
    if not 1 <= k <= len(ascending):
        raise Fault("#NUM!", f"it asks for rank {k:g} among {len(ascending)} numbers")
    return ascending[-int(k) if from_top else int(k) - 1]


def _ranked_array(stack: Stack, k: Array, from_top: bool) -> Array:
    ascending, count = Stack(np.sort(stack.cells, axis=0)), stack.count()
    place = np.where((k >= 1) & (k <= count) & (k == np.floor(k)), count + 1 - k if from_top else k, 0.0)
    return index_array(ascending, place)


def _percentile(ascending: list[float], share: float) -> float:
    if not ascending or not 0 <= share <= 1:
        raise Fault("#NUM!", "there is no such percentile")
    place = share * (len(ascending) - 1)
    below = int(place)
    return ascending[below] + (place - below) * (ascending[min(below + 1, len(ascending) - 1)] - ascending[below])


def _median(*pieces: Any) -> float:
    alone = len(pieces) == 1 and isinstance(pieces[0], Range)
    return _percentile(pieces[0].ascending() if alone else sorted(aggregates.numbers_in(*pieces)), 0.5)


def _rank(x: float, cells: Range, upwards: float, sharing: float = 0.0) -> float:
    ascending = cells.ascending()
    below, up_to = bisect_right(ascending, math.nextafter(x, -math.inf)), bisect_right(ascending, x)
    if below == up_to:
        raise not_found(x)
    return 1.0 + (below if upwards else len(ascending) - up_to) + sharing * (up_to - below - 1)


def _inner_percentile(cells: Range, share: float) -> float:
    count = len(cells.numbers())
    place = round(share * (count + 1) - 1, 12)
    if not 0 <= place <= count - 1:
        raise Fault("#NUM!", "there is no such percentile")
    return _percentile(cells.ascending(), place and place / (count - 1))


def _percent_rank(inner: bool, cells: Range, x: float, digits: float) -> float:
    ascending = cells.ascending()
    if not ascending or digits < 1:
        raise Fault("#NUM!", "it needs numbers, and at least one digit")
    if not ascending[0] <= x <= ascending[-1]:
        raise not_found(x)
    place = bisect_left(ascending, x)
    between = 0.0 if ascending[place] == x else (ascending[place] - x) / (ascending[place] - ascending[place - 1])
    span = len(ascending) + (1 if inner else -1)
    return round_cell((place - between + inner) / span, digits, nudge=0.0) if span else 1.0


def _modes(*pieces: Any) -> list[float]:
    """The commonest numbers, in the order in which they first come."""
    counts = Counter(aggregates.numbers_in(*pieces))
    if (most := max(counts.values(), default=0)) < 2:
        raise Fault("#N/A", "no number comes twice")
    return [number for number, count in counts.items() if count == most]


def _mode(*pieces: Any) -> float:
    modes = _modes(*pieces)
    if modes[0] != min(modes):
        doubt(f"MODE finds {modes[0]:g} and {min(modes):g} equally often", "which of them it gives")
    return modes[0]


def _ranked_in_sheet(from_top: bool, cells: Range, k: float) -> float:
    """Excel counts a rank that is not whole from the bottom, and rounds that down."""
    return _ranked(cells, -floor_of_cell(-k) if from_top and k >= 1 else floor_of_cell(k), from_top)


def _one_of(column: Facts, _: Facts) -> Facts:
    return risky(column.numbers_only())


topic.define(
    "SMALL(range column, k)",
    "The k-th smallest number.",
    cell=lambda cells, k: _ranked(cells, k, False),
    array=lambda stack, k: _ranked_array(stack, k, False),
    infer=_one_of,
)
topic.define(
    "LARGE(range column, k)",
    "The k-th largest number.",
    cell=lambda cells, k: _ranked(cells, k, True),
    array=lambda stack, k: _ranked_array(stack, k, True),
    infer=_one_of,
)
topic.define(
    "RANK(x, cells column, ascending=0)",
    "The rank of a number. Ties share the best.",
    cell=_rank,
    infer=lambda *_: PLACE,
    also="RANK.EQ",
)
topic.define(
    "MEDIAN(numbers x)",
    "The middle number.",
    repeat=1,
    cell=_median,
)
topic.define(
    "PERCENTILE(range column, share)",
    "A quantile, interpolated, for a share from 0 to 1.",
    cell=lambda cells, share: _percentile(cells.ascending(), share),
    also="PERCENTILE.INC",
)
topic.define(
    "QUARTILE(range column, quarter)",
    "A quartile, from 0 to 4.",
    cell=lambda cells, quarter: _percentile(cells.ascending(), math.floor(quarter) / 4),
    also="QUARTILE.INC",
)
topic.define(
    "MODE(numbers x)",
    "The commonest number. Of several, Excel gives the first and LibreOffice the smallest, so a run warns of a tie.",
    repeat=1,
    cell=_mode,
    also="MODE.SNGL",
)
topic.define(
    "RANK.AVG(x, cells column, ascending=0)",
    "The rank of a number. Ties share their mean.",
    cell=partial(_rank, sharing=0.5),
    newer=True,
)
topic.widen("SMALL(array cells, k)", partial(_ranked_in_sheet, False))
topic.widen("LARGE(array cells, k)", partial(_ranked_in_sheet, True))
topic.for_sheets(
    "MODE.MULT(numbers x)", "All the commonest numbers.", lambda *x: Range(_modes(*x)), repeat=1, many=True
)
topic.for_sheets("PERCENTILE.EXC(array cells, share)", "A quantile, of n + 1 gaps.", _inner_percentile)
topic.for_sheets(
    "QUARTILE.EXC(array cells, quarter)", "Likewise.", lambda cells, n: _inner_percentile(cells, math.floor(n) / 4)
)
topic.for_sheets(
    "PERCENTRANK(array cells, x, digits=3)", "The share below.", partial(_percent_rank, False), also="PERCENTRANK.INC"
)
topic.for_sheets("PERCENTRANK.EXC(array cells, x, digits=3)", "Likewise, of n + 1 gaps.", partial(_percent_rank, True))
