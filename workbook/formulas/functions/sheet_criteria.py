"""COUNTIF and its kin on a workbook's cells, which may be empty, hold errors, or spell numbers.

Their columns come unread, to show the true size of a whole column. A Range of the values does as well.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from workbook.formulas.functions import criteria, search
from workbook.formulas.functions.criteria import SIGNS, Criterion, topic
from workbook.formulas.functions.grids import aligned
from workbook.formulas.ranges import Range
from workbook.formulas.references import Reference, References, shape_of
from workbook.formulas.table import OMITTED
from workbook.formulas.values import ERROR_CODES, Fault, spelled_number
from workbook.formulas.work import Unsupported


class CellCriterion(Criterion):
    """An operand of None stands for an empty cell, and "" for that or an empty text."""

    def holds(self, cell: Any) -> bool:
        if self.sign == "=" and self.operand == "":
            return cell is None or cell == ""
        if self.sign == "=" and type(cell) is str and type(self.operand) is float:
            cell = spelled_number(cell)
        if type(cell) is type(self.operand) is not float:
            if self.sign not in ("=", "<>"):
                return SIGNS[self.sign](search.compared(cell, self.operand), 0)
            if type(cell) is not str:
                return (cell == self.operand) == (self.sign == "=")
        return super().holds(cell)

    def equals_in(self, cells: Range) -> Sequence[int]:
        found = cells.places_of(self.operand)
        if type(self.operand) is float:
            others = cells.places_spelling(self.operand)
        else:
            others = cells.places_of(None) if self.operand == "" else []
        return sorted(found + others) if others else found


@lru_cache(maxsize=4096, typed=True)
def _read(test: Any) -> Criterion:
    if not isinstance(test, str) or not test:
        return CellCriterion("=", 0.0 if test is None else test)
    sign, rest = criteria.signed(test)
    if not rest:
        return CellCriterion(sign, None if sign in ("=", "<>") else float("nan"))
    if rest.upper() in ERROR_CODES:
        return CellCriterion(sign or "=", Fault(rest.upper()))
    number = spelled_number(rest)
    return CellCriterion(
        sign or "=", {"TRUE": True, "FALSE": False}.get(rest.upper(), rest) if number is None else number
    )


def _tests(ranges: Sequence[Range], tests: Sequence[Any]) -> list[Any]:
    return [each for cells, test in zip(ranges, tests, strict=True) for each in (cells, _read(test))]


def _count(*arguments: Any) -> float:
    tests = _tests(aligned(*arguments[::2]), arguments[1::2])
    height, width = shape_of(arguments[0])
    unread = height * width - len(tests[0])
    return criteria.count_passing(*tests) + (unread and unread * all(test.holds(None) for test in tests[1::2]))


def _summary(of_numbers: Callable[[list[float]], float]) -> Callable[..., float]:
    def cell(values: Any, *arguments: Any) -> float:
        cells, *ranges = aligned(values, *arguments[::2])
        passing = [cells[place] for place in criteria.places_passing(*_tests(ranges, arguments[1::2]))]
        numbers = [each for each in passing if type(each) is float]
        if len(numbers) < len(passing):
            Range(passing).checked()
        return of_numbers(numbers)

    return cell


def _of_one_test(of_many: Callable[..., float]) -> Callable[..., float]:
    def cell(column: Any, test: Any, values: Any = OMITTED) -> float:
        if isinstance(values, Range | Reference) and shape_of(values) != shape_of(column):
            if not isinstance(values, Reference):
                raise Unsupported("tests and adds up ranges of different sizes")
            values = values.part(0, 0, *shape_of(column))  # Only its corner counts.
        return of_many(column if values is OMITTED else values, column, test)

    return cell


def _widen(signature: str, compute: Callable[..., float], repeat: int = 0) -> None:
    def cell(*arguments: Any) -> Any:
        if References not in map(type, arguments):
            return compute(*arguments)
        several = min((each for each in arguments if type(each) is References), key=len)
        calls = ([each[n] if type(each) is References else each for each in arguments] for n in range(len(several)))
        return Range((compute(*call) for call in calls), several.width)

    topic.widen(signature, cell, repeat=repeat, tolerant=True, many=True)


_widen("COUNTIF(reference column, attempt test)", _count)
_widen("COUNTIFS(reference column, attempt test)", _count, 2)
topic.widen("COUNTBLANK(reference column)", lambda cells: _count(cells, ""), tolerant=True)
for _name, _of_numbers in criteria.SUMMARIES.items():
    _widen(f"{_name}IFS(reference column, reference column, attempt test)", _summary(_of_numbers), 2)
    if _name in ("SUM", "AVERAGE"):
        _widen(f"{_name}IF(reference column, attempt test, reference column=?)", _of_one_test(_summary(_of_numbers)))
