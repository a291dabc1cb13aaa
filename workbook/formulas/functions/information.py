"""What a workbook's cells hold: tests of their kind, counts of them, and AND and OR over ranges."""

from collections.abc import Callable
from typing import Any

from workbook.formulas.functions import aggregates, logic
from workbook.formulas.functions.grids import cells_in
from workbook.formulas.ranges import Range
from workbook.formulas.references import as_range, first_of, shape_of
from workbook.formulas.values import ERROR_CODES, Fault, cell_number, defined, spelled_number

topic = logic.topic

_TYPES = {str: 2.0, bool: 4.0, Fault: 16.0}


def _is_number(given: Any) -> bool:
    """Given directly, whatever can be turned into a number counts as one."""
    return spelled_number(given) is not None if isinstance(given, str) else not isinstance(given, Fault)


def _count(*pieces: Any) -> float:
    return float(sum(len(each.numbers()) if isinstance(each, Range) else _is_number(each) for each in pieces))


def _count_filled(*pieces: Any) -> float:
    return float(sum(each.filled() if isinstance(each, Range) else 1 for each in pieces))


def _truths(given: Any) -> list[bool]:
    if isinstance(given, Range):
        return [bool(cell) for cell in cells_in([given.checked()]) if isinstance(cell, float | bool)]
    if isinstance(given, str):
        return [given.upper() == "TRUE"] if given.upper() in ("TRUE", "FALSE") else []
    return [bool(defined(given))]


def _combined(combine: Callable[[Any], bool]) -> Callable[..., bool]:
    def cell(*pieces: Any) -> bool:
        if set(map(type, pieces)) == {bool}:
            return combine(pieces)
        if not (truths := [truth for piece in pieces for truth in _truths(piece)]):
            raise Fault("#VALUE!", "it is given no condition")
        return combine(truths)

    return cell


def _error_type(value: Any) -> float:
    if not isinstance(value, Fault) or value.code not in ERROR_CODES:
        raise Fault("#N/A", "ERROR.TYPE is given no error")
    return float(ERROR_CODES[value.code])


def _of_first(convert: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """N and T go through an array, but take only the first of a range of cells."""

    def one(value: Any) -> Any:
        return value if isinstance(value, Fault) else convert(value)

    def cell(thing: Any) -> Any:
        return (
            Range(map(one, as_range(thing)), thing.width) if isinstance(thing, Range) else defined(one(first_of(thing)))
        )

    return cell


def strict_number(value: Any) -> float:
    """Some functions take a text that spells a number, and yet refuse TRUE and FALSE."""
    if isinstance(value, bool):
        raise Fault("#VALUE!", "it is given TRUE or FALSE for a number")
    return cell_number(value)


aggregates.topic.widen("COUNT(any x)", _count, repeat=1, tolerant=True)
aggregates.topic.widen("COUNTA(any x)", _count_filled, repeat=1, tolerant=True)
for _name, _combine in logic.COMBINATIONS.items():
    topic.widen(f"{_name}(any test)", _combined(_combine), repeat=1)
topic.widen(
    "N(reference value)",
    _of_first(lambda x: float(x) if isinstance(x, float | bool) else 0.0),
    many=True,
    tolerant=True,
)
topic.for_sheets(
    "T(reference value)",
    "The text itself, or else a blank.",
    _of_first(lambda x: x if isinstance(x, str) else ""),
    many=True,
    tolerant=True,
)
topic.for_sheets("TRUE()", "TRUE.", lambda: True)
topic.for_sheets("FALSE()", "FALSE.", lambda: False)
topic.for_sheets("ISBLANK(attempt value)", "True for an empty cell.", lambda value: value is None)
topic.for_sheets("ISLOGICAL(attempt value)", "True for TRUE and FALSE.", lambda value: type(value) is bool)
topic.for_sheets("ISNONTEXT(attempt value)", "True for all but text.", lambda value: type(value) is not str)
topic.for_sheets(
    "ISERR(attempt value)", "True for errors but #N/A.", lambda value: type(value) is Fault and value.code != "#N/A"
)
topic.for_sheets("ERROR.TYPE(attempt value)", "The number of an error.", _error_type)
topic.for_sheets(
    "TYPE(reference value)",
    "The number of a value's kind.",
    lambda thing: 64.0 if shape_of(thing) != (1, 1) else _TYPES.get(type(first_of(thing)), 1.0),
    tolerant=True,
)
