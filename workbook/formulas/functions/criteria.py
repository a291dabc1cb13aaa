"""The IF and IFS forms of the aggregates, and their criteria such as ">0" or "Able"."""

import math
import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from workbook.formulas import arrays
from workbook.formulas.arrays import BLANK, Array, NeedsCells, Stack, tally
from workbook.formulas.facts import COUNT, ZERO, Facts
from workbook.formulas.functions import aggregates
from workbook.formulas.functions.search import fits, has_wildcards
from workbook.formulas.ranges import Range, same_size
from workbook.formulas.table import Topic
from workbook.formulas.values import NEAR, NUMERAL, Value, difference, doubt
from workbook.formulas.work import spend

topic = Topic("Aggregates with criteria")

SIGNS = {"<=": operator.le, ">=": operator.ge, "<>": operator.ne, "<": operator.lt, ">": operator.gt, "=": operator.eq}
SUMMARIES: dict[str, Callable[[list[float]], float]] = {
    "SUM": aggregates.sum_of,
    "AVERAGE": aggregates.mean_of,
    "MIN": lambda numbers: min(numbers, default=0.0),
    "MAX": lambda numbers: max(numbers, default=0.0),
}
_FEW = 16
"""Up to this many cells, looking at each beats sorting them."""


@dataclass(frozen=True)
class Criterion:
    sign: str
    operand: Any

    def holds(self, cell: Value) -> bool:
        if type(cell) is not type(self.operand):
            return self.sign == "<>"
        if isinstance(cell, str):
            found = fits(cell, str(self.operand))
            return found if self.sign == "=" else self.sign == "<>" and not found
        return SIGNS[self.sign](difference(float(cell), float(self.operand)), 0)

    def equals_in(self, cells: Range) -> Sequence[int]:
        """The places of the cells that pass an `exact` test."""
        return cells.places_of(self.operand)

    @property
    def exact(self) -> bool:
        """True if an index of the range can answer it."""
        return self.sign == "=" and not has_wildcards(self.operand)

    @property
    def bounds(self) -> bool:
        """True if the range's numbers, in order of size, can answer it."""
        return type(self.operand) is float and self.sign not in ("=", "<>") and not math.isnan(self.operand)


def signed(test: str) -> tuple[str, str]:
    """The sign with which a criterion begins, if any, and the rest."""
    sign = next((each for each in SIGNS if test.startswith(each)), "")
    return sign, test[len(sign) :]


def criterion(sign: str, operand: Value) -> Criterion:
    """Read a criterion as Excel does. With no sign, the operand's own text may begin with one."""
    if isinstance(operand, str):
        if not sign:
            sign, operand = signed(operand)
        if not operand and sign in ("=", "<>"):
            doubt(f'the criterion "{sign}" is joined to a blank', "which cells pass; test for the blank with IF first")
            operand = math.nan  # Excel looks for empty cells, and a blank formula is none.
        elif NUMERAL.fullmatch(operand):
            operand = float(operand)
        elif operand.endswith("%") and NUMERAL.fullmatch(operand[:-1]):
            operand = float(operand[:-1]) / 100
        elif operand.upper() in ("TRUE", "FALSE"):
            operand = operand.upper() == "TRUE"
    return Criterion(sign or "=", operand)


def places_passing(*tests: Any) -> Sequence[int]:
    """The rows that pass every (range, criterion) pair. An index answers the test that the fewest rows pass."""
    same_size(*tests[::2])
    pairs = list(zip(tests[::2], tests[1::2], strict=True))
    places: Sequence[int] = range(len(tests[0]))
    indexed = [n for n, (_, test) in enumerate(pairs) if test.exact or (test.bounds and len(places) > _FEW)]
    if indexed:
        fewest = indexed[0] if len(indexed) == 1 else min(indexed, key=lambda n: _indexed_count(*pairs[n]))
        cells, test = pairs.pop(fewest)
        places = test.equals_in(cells) if test.exact else sorted(cells.places_by_size()[slice(*_stretch(cells, test))])
    spend(len(places) * (len(pairs) + 0.2))
    for cells, test in pairs:
        places = [place for place in places if test.holds(cells[place])]
    return places


def _stretch(cells: Range, test: Criterion) -> tuple[int, int]:
    """Where the numbers that pass a bound start and stop, in ascending order."""
    ascending, slack = cells.ascending(), min(abs(test.operand) * NEAR, 0.5)
    if test.sign in ("<", ">="):
        below = bisect_left(ascending, test.operand - slack)
    else:
        below = bisect_right(ascending, test.operand + slack)
    return (0, below) if "<" in test.sign else (below, len(ascending))


def _indexed_count(cells: Range, test: Criterion) -> int:
    return len(test.equals_in(cells) if test.exact else range(*_stretch(cells, test)))


def count_passing(*tests: Any) -> float:
    alone = len(tests) == 2 and (tests[1].exact or tests[1].bounds)
    return float(_indexed_count(*tests) if alone else len(places_passing(*tests)))


def _passing(cells: Range, *tests: Any) -> list[float]:
    same_size(cells, tests[0])
    return [cells[place] for place in places_passing(*tests) if type(cells[place]) is float]


def _marks(*tests: Any) -> Array:
    if len({(stack.cells.ndim, len(stack.cells)) for stack in tests[::2]}) > 1:
        raise NeedsCells
    return reduce(np.logical_and, map(_mark, tests[::2], tests[1::2]))


def _mark(stack: Stack, test: Criterion) -> Array:
    if np.ndim(test.operand) >= stack.cells.ndim:
        raise NeedsCells
    if np.ndim(test.operand) == 0 and (test.operand == 0 or test.operand >= BLANK):
        marks = SIGNS[test.sign](stack.cells, test.operand)
    else:
        marks = SIGNS[test.sign](arrays.difference(stack.cells, test.operand), 0)
    if test.sign in ("=", "<>"):
        return marks if stack.lengths is None else marks & stack.live()
    marks = marks if stack.numeric or "<" in test.sign else marks & (stack.cells < BLANK)
    return marks if np.all(test.operand < BLANK) else marks & (test.operand < BLANK)


def _of_passing(name: str, stack: Stack, *tests: Any) -> Array:
    marks = _marks(*tests)
    if marks.ndim != stack.cells.ndim or len(marks) != len(stack.cells):
        raise NeedsCells
    marks = marks if stack.numeric else marks & (stack.cells < BLANK)
    if name in ("SUM", "AVERAGE"):
        return stack.sum(marks) / (tally(marks) if name == "AVERAGE" else 1.0)
    return (aggregates.smallest if name == "MIN" else aggregates.largest)(Stack(np.where(marks, stack.cells, BLANK)))


def _conditional(name: str, word: str, infer: Callable[[Facts], Facts], **fields: Any) -> None:
    of_cells = SUMMARIES[name]
    topic.define(
        f"{name}IFS(cells values, cells column, criterion test)",
        f"The {word} of the values in the rows that pass every test.",
        repeat=2,
        cell=lambda *arguments: of_cells(_passing(*arguments)),
        array=lambda *arguments: _of_passing(name, *arguments),
        infer=lambda values, *_: infer(values),
        **fields,
    )
    if name in ("SUM", "AVERAGE"):
        topic.define(
            f'{name}IF(cells column, criterion test, cells values="")',
            f"The {word} of the values, or of the column itself, in the rows that pass.",
            cell=lambda column, test, values=None: of_cells(
                _passing(column if values is None else values, column, test)
            ),
            array=lambda column, test, values=None: _of_passing(name, values or column, column, test),
            infer=lambda column, test, values=None: infer(values or column),
            **fields,
        )


def _extreme(values: Facts) -> Facts:
    return replace(values.numbers_only() | ZERO, fallible=False)


for _name, _repeat, _doc in (
    ("COUNTIF", 0, 'How many cells pass a test such as `">0"`, `"Able"` or `"<=" & limit`.'),
    ("COUNTIFS", 2, "How many rows pass every test."),
):
    topic.define(
        f"{_name}(cells column, criterion test)",
        _doc,
        repeat=_repeat,
        cell=count_passing,
        array=lambda *tests: tally(_marks(*tests)),
        infer=lambda *_: COUNT,
        on_nothing=0.0,
    )
_conditional("SUM", "total", aggregates.sum_facts, on_nothing=0.0)
_conditional("AVERAGE", "mean", aggregates.mean_facts)
_conditional("MIN", "smallest", _extreme, newer=True, on_nothing=0.0)
_conditional("MAX", "largest", _extreme, newer=True, on_nothing=0.0)
