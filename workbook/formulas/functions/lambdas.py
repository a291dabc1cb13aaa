"""The functions that apply a LAMBDA over an array. LET and LAMBDA themselves are the compiler's."""

from collections.abc import Callable, Iterable
from typing import Any

from workbook.formulas.ranges import Range
from workbook.formulas.references import Lambda, Reference, as_range, first_of, shape_of
from workbook.formulas.table import Topic
from workbook.formulas.values import Fault, defined
from workbook.formulas.work import reserve

topic = Topic("LET and LAMBDA")

Call = Callable[..., Any]


def _one(thing: Any) -> Any:
    return first_of(thing) if shape_of(thing) == (1, 1) else Fault("#CALC!", "an array cannot hold arrays")


def _items(thing: Any) -> Iterable[Any]:
    """Cells are handed over as references, since a LAMBDA may OFFSET from them."""
    if not isinstance(thing, Reference):
        return as_range(thing)
    height, width = _size(thing)
    return (thing.part(down, across) for down in range(height) for across in range(width))


def _size(thing: Any) -> tuple[int, int]:
    cells = as_range(thing)
    return cells.height, cells.width


def _map(*given: Any) -> Range:
    *arrays, function = given
    if not isinstance(defined(function), Lambda) or len(set(map(_size, arrays))) != 1:
        raise Fault("#VALUE!", "MAP needs arrays of one size, and then a LAMBDA")
    return Range([_one(function.call(*each)) for each in zip(*map(_items, arrays), strict=True)], _size(arrays[0])[1])


def _scan(start: Any, array: Any, function: Call) -> Range:
    return Range([start := _one(function(start, item)) for item in _items(array)], _size(array)[1])


def _reduce(start: Any, array: Any, function: Call) -> Any:
    for item in _items(array):
        start = function(start, item)
    return start


def _by_row(array: Any, function: Call) -> Range:
    height, width = _size(array)
    row = (lambda n: array.part(n, 0, 1, width)) if isinstance(array, Reference) else as_range(array).row
    return Range([_one(function(row(place))) for place in range(height)])


def _by_column(array: Any, function: Call) -> Range:
    height, width = _size(array)
    column = (lambda n: array.part(0, n, height, 1)) if isinstance(array, Reference) else as_range(array).column
    return Range([_one(function(column(place))) for place in range(width)], width)


def _make(rows: float, columns: float, function: Call) -> Range:
    if rows < 1 or columns < 1:
        raise Fault("#VALUE!", "there is no such array")
    reserve(rows, columns)
    places = ((row + 1.0, column + 1.0) for row in range(int(rows)) for column in range(int(columns)))
    return Range([_one(function(*place)) for place in places], int(columns))


for _signature, _doc, _cell in (
    ("SCAN(reference start, reference array, function step)", "Each value of a running calculation.", _scan),
    ("REDUCE(reference start, reference array, function step)", "The last value of one.", _reduce),
    ("BYROW(reference array, function summary)", "One value for each row.", _by_row),
    ("BYCOL(reference array, function summary)", "One value for each column.", _by_column),
    ("MAKEARRAY(rows, columns, function cell)", "An array, from each cell's row and column.", _make),
):
    topic.for_sheets(_signature, _doc, _cell, many=True)
topic.for_sheets("MAP(reference array, reference next)", "A LAMBDA on each cell.", _map, many=True, repeat=1)
topic.define("LET(value name, value value, value result)", "Names a value.", in_models=False)
topic.define("LAMBDA(value parameter, value result)", "A function.", in_models=False)
topic.define("ISOMITTED(value parameter)", "True if a LAMBDA was not given it.", in_models=False)
