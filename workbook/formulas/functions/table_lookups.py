"""MATCH and the lookups in all the forms that a workbook may use."""

from typing import Any

from workbook.formulas.functions import search
from workbook.formulas.functions.lookup import not_found, topic
from workbook.formulas.ranges import Range
from workbook.formulas.references import Reference, as_range, shape_of
from workbook.formulas.table import OMITTED
from workbook.formulas.values import Fault, defined
from workbook.formulas.work import Unsupported


def _place(wanted: Any, cells: Range, direction: float) -> int:
    wanted = 0.0 if wanted is None else wanted
    if direction:
        place = search.by_halving(wanted, cells, 1 if direction > 0 else -1)
    else:
        place = next(iter(search.equal(wanted, cells)), None)
    if place is None:
        raise not_found(wanted)
    return place


def _match(wanted: Any, cells: Range, direction: float) -> float:
    if cells.width > 1 and cells.height > 1:
        raise Fault("#N/A", "MATCH is given more than one row or column")
    return _place(wanted, cells, direction) + 1.0


def _line(number: float, count: int) -> int:
    if not 1 <= number < count + 1:
        raise Fault("#VALUE!" if number < 1 else "#REF!", f"it asks for row or column {number:g} of {count}")
    return int(number) - 1


def _vlookup(wanted: Any, table: Range, column: float, in_order: bool) -> Any:
    return defined(table[_place(wanted, table.column(0), in_order) * table.width + _line(column, table.width)])


def _hlookup(wanted: Any, table: Range, row: float, in_order: bool) -> Any:
    return defined(table[_place(wanted, table.row(0), in_order) + _line(row, table.height) * table.width])


def _lookup(wanted: Any, keys: Range, results: Any = OMITTED) -> Any:
    across = keys.width > keys.height
    place = _place(wanted, keys.row(0) if across else keys.column(0), 1)
    if results is OMITTED:
        return defined((keys.row(keys.height - 1) if across else keys.column(keys.width - 1))[place])
    height, width = shape_of(results)
    if height > 1 and width > 1:
        raise Fault("#N/A", "LOOKUP is given more than one row or column of results")
    if place < height * width:
        cells = as_range(results)
        return defined(cells[place]) if place < len(cells) else None
    if not isinstance(results, Reference):
        raise not_found(wanted)
    return defined(_beyond(results, place))


def _beyond(results: Reference, place: int) -> Any:
    """Excel reads on past the end of a range of results that is too short."""
    return results.cells.value((results.part(0, place) if results.width > 1 else results.part(place, 0)).corner)


def _modern_place(wanted: Any, keys: Any, match: Any, order: Any) -> int | None:
    match, order = 0 if match is OMITTED else int(match), 1 if order is OMITTED else int(order)
    if match == 3:
        raise Unsupported("searches by a regular expression, which we do not calculate")
    if min(shape_of(keys)) > 1:
        raise Fault("#VALUE!", "it searches more than one row or column")
    if match not in (-1, 0, 1, 2) or order not in (-2, -1, 1, 2) or match == abs(order) == 2:
        raise Fault("#VALUE!", "it has no such way of searching")
    cells = as_range(defined(keys))
    if abs(order) == 2:
        return search.nearest_by_halving(wanted, cells, match, order // 2)
    places = search.nearest(wanted, cells, match) if match % 2 else search.equal(wanted, cells, match == 2)
    return places[0 if order > 0 else -1] if places else None


def _xmatch(wanted: Any, keys: Any, match: Any = OMITTED, order: Any = OMITTED) -> float:
    if (place := _modern_place(wanted, keys, match, order)) is None:
        raise not_found(wanted)
    return place + 1.0


def _xlookup(wanted: Any, keys: Any, results: Any, otherwise: Any = OMITTED, *modes: Any) -> Any:
    (rows, columns), (height, width) = shape_of(defined(keys)), shape_of(defined(results))
    across = columns > 1 or (rows == 1 and height > 1)
    if (columns != width) if across else (rows != height):
        raise Fault("#VALUE!", "its keys and its results have different sizes")
    place = _modern_place(wanted, keys, *(*modes, OMITTED, OMITTED)[:2])
    if place is None:
        if otherwise is OMITTED:
            raise not_found(wanted)
        return otherwise
    if isinstance(results, Reference):
        return results.part(0, place, height, 1) if across else results.part(place, 0, 1, width)
    found = as_range(results).column(place) if across else as_range(results).row(place)
    return found if len(found) > 1 else defined(found[0])


topic.widen("MATCH(value wanted, range cells, type=1)", _match, tolerant=True)
topic.widen("LOOKUP(value wanted, range keys, reference results=?)", _lookup, tolerant=True)
topic.widen("VLOOKUP(value wanted, range table, column, logical sorted=TRUE)", _vlookup, tolerant=True)
topic.for_sheets(
    "HLOOKUP(value wanted, range table, row, logical sorted=TRUE)", "VLOOKUP, across.", _hlookup, tolerant=True
)
topic.widen(
    "XLOOKUP(value wanted, reference column, reference results, reference otherwise=?, match=?, search=?)",
    _xlookup,
    tolerant=True,
    many=True,
)
topic.for_sheets(
    "XMATCH(value wanted, reference column, match=?, search=?)", "The place of a value.", _xmatch, tolerant=True
)
