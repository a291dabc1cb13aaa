"""Making arrays, and cutting, joining and reshaping them."""

from functools import partial
from itertools import chain
from typing import Any

from workbook.formulas.functions.grids import MISSING, cells_in, from_lines, lines_of, padded
from workbook.formulas.functions.sorting import topic
from workbook.formulas.ranges import Range
from workbook.formulas.references import Reference, as_range, shape_of
from workbook.formulas.table import OMITTED
from workbook.formulas.values import Fault, cell_number, defined
from workbook.formulas.work import reserve


def _sequence(*given: Any) -> Range:
    rows, columns, start, step = (1.0 if each is OMITTED else each for each in given)
    height, width = int(rows), int(columns)
    if height < 1 or width < 1:
        raise Fault("#VALUE!" if min(height, width) < 0 else "#CALC!", "its array is empty")
    reserve(height, width)
    return Range([start + place * step for place in range(height * width)], width)


def _taken(size: int, count: Any) -> range:
    return range(size) if count is OMITTED else range(size)[: int(count)] if count > -1 else range(size)[int(count) :]


def _left(size: int, count: Any) -> range:
    return range(size) if count is OMITTED else range(size)[int(count) :] if count > -1 else range(size)[: int(count)]


def _cut(keep: Any, thing: Any, rows: Any, columns: Any = OMITTED) -> Any:
    """A part of a reference is a reference too."""
    height, width = shape_of(defined(thing))
    down, across = keep(height, rows), keep(width, columns)
    if not down or not across:
        raise Fault("#CALC!", "its array is empty")
    if isinstance(thing, Reference):
        return thing.part(down.start, across.start, len(down), len(across))
    return from_lines([row[across.start : across.stop] for row in lines_of(as_range(thing))[down.start : down.stop]])


def _stack(across: bool, *arrays: Range) -> Range:
    lines = [line for cells in arrays for line in lines_of(cells, across)]
    length = max(map(len, lines))
    reserve(len(lines), length)
    return from_lines([line + [MISSING] * (length - len(line)) for line in lines], across)


def _in_a_line(across: bool, cells: Range, skip: float = 0.0, by_columns: bool = False) -> Range:
    if int(skip) not in range(4):
        raise Fault("#VALUE!", "it has no such way of skipping cells")
    skipped = [kind for bit, kind in ((1, type(None)), (2, Fault)) if int(skip) & bit]
    kept = [cell for cell in chain.from_iterable(lines_of(cells, by_columns)) if type(cell) not in skipped]
    return from_lines([kept], not across)


def _wrap(across: bool, cells: Range, count: float, filling: Any) -> Range:
    if min(cells.height, cells.width) > 1 or count < 1:
        raise Fault("#NUM!" if count < 1 else "#VALUE!", "it wraps only one row or column, into lines of 1 or more")
    length = int(count)
    reserve(length)
    spare = [MISSING if filling is OMITTED else filling] * (-len(cells) % length)
    return from_lines(lines_of(Range(cells + spare, length)), across)


def _choose(across: bool, cells: Range, *numbers: Range) -> Range:
    lines, places = lines_of(cells, across), [int(cell_number(number)) for number in cells_in(numbers)]
    if not all(1 <= abs(place) <= len(lines) for place in places):
        raise Fault("#VALUE!", "it chooses a row or column that the array lacks")
    return from_lines([lines[place - (place > 0)] for place in places], across)


def _expand(cells: Range, rows: Any, columns: Any, filling: Any) -> Range:
    height, width = cells.height if rows is OMITTED else int(rows), cells.width if columns is OMITTED else int(columns)
    if height < cells.height or width < cells.width:
        raise Fault("#VALUE!", "EXPAND cannot make an array smaller")
    return padded(cells, height, width, MISSING if filling is OMITTED else filling)


def _add(signature: str, doc: str, cell: Any, repeat: int = 0) -> None:
    topic.for_sheets(signature, doc, cell, repeat=repeat, tolerant=True, many=True)


take = partial(_cut, _taken)

_add("SEQUENCE(rows=?, columns=?, start=?, step=?)", "Numbers in equal steps.", _sequence)
_add("TRANSPOSE(array cells)", "Its rows as columns.", lambda cells: from_lines(lines_of(cells), across=True))
_add("TAKE(reference cells, rows=?, columns=?)", "Its first or last rows.", take)
_add("DROP(reference cells, rows=?, columns=?)", "All but its first or last rows.", partial(_cut, _left))
_add("EXPAND(array cells, rows=?, columns=?, attempt filling=?)", "It, made larger.", _expand)
_add("FLATTEN(array cells)", "All their cells in one column.", lambda *arrays: Range(cells_in(arrays)), 1)
for _across, _stacking, _line, _lines in ((False, "V", "COL", "ROWS"), (True, "H", "ROW", "COLS")):
    _add(f"{_stacking}STACK(array cells)", "Arrays joined.", partial(_stack, _across), 1)
    _add(f"TO{_line}(array cells, skip=0, logical down=FALSE)", "In one line.", partial(_in_a_line, _across))
    _add(f"WRAP{_lines}(array cells, count, attempt filling=?)", "A line cut up.", partial(_wrap, _across))
    _add(f"CHOOSE{_lines}(array cells, array number)", "Some of its lines.", partial(_choose, _across), 1)
