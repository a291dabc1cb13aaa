"""Functions of where cells are: they take references, and most give one."""

import re
from typing import Any

from workbook.formulas.addresses import LAST_COLUMN, LAST_ROW, column_letters
from workbook.formulas.functions import lookup
from workbook.formulas.functions.maths import floor_of_cell
from workbook.formulas.ranges import Range
from workbook.formulas.references import Areas, Reference, as_range, shape_of
from workbook.formulas.table import OMITTED, Topic
from workbook.formulas.values import Fault, defined

topic = Topic("References")

_R1C1 = re.compile(r"(?<![\w'])(?=[RC])(R(?:\[(-?\d+)\]|(\d+))?)?(C(?:\[(-?\d+)\]|(\d+))?)?(?![\w'!])", re.IGNORECASE)


def _as_reference(thing: Any) -> Reference:
    if not isinstance(defined(thing), Reference):
        raise Fault("#VALUE!", "it needs cells")
    found: Reference = thing
    return found


def _whole(number: float) -> int:
    return int(floor_of_cell(number)) if number >= 0 else -int(floor_of_cell(-number))


def _index(array: Any, row: float, column: Any, area: float) -> Any:
    areas = array if isinstance(array, Areas) else [defined(array)]
    if min(row, 0 if column is OMITTED else column, area - 1) < 0:
        raise Fault("#VALUE!", "it asks for a place below 1")
    if int(area) > len(areas):
        raise Fault("#REF!", f"it asks for area {area:g} of {len(areas)}")
    array = areas[int(area) - 1]
    (height, width), down, across = shape_of(array), _whole(row), 0 if column is OMITTED else _whole(column)
    if height == 1 and column is OMITTED:
        down, across = 0, down
    if down > height or across > width:
        raise Fault("#REF!", "it asks for a cell outside its range")
    if isinstance(array, Reference):
        return array.part(max(down - 1, 0), max(across - 1, 0), 1 if down else height, 1 if across else width)
    cells = as_range(array).row(down - 1) if down else as_range(array)
    return cells.column(across - 1) if across else cells


def _offset(start: Any, down: float, across: float, height: Any, width: Any) -> Reference:
    start = _as_reference(start)
    height, width = (
        usual if each is OMITTED else _whole(each) or (each > 0)
        for each, usual in ((height, start.height), (width, start.width))
    )
    if not (height and width):
        raise Fault("#REF!", "it asks for no cells")
    return start.part(_whole(down) + min(height + 1, 0), _whole(across) + min(width + 1, 0), abs(height), abs(width))


def _rows(here: Reference, cells: Any) -> Any:
    area = here if cells is OMITTED else _as_reference(cells)
    return float(area.top) if area.height == 1 else Range(float(area.top + n) for n in range(_in_use(area).height))


def _columns(here: Reference, cells: Any) -> Any:
    area = here if cells is OMITTED else _as_reference(cells)
    count = _in_use(area).width
    return float(area.left) if count == 1 else Range((float(area.left + n) for n in range(count)), count)


def _in_use(area: Reference) -> Reference:
    return area.cells.in_use(area) if area.height == LAST_ROW or area.width == LAST_COLUMN else area


def _spanned(a: Any, b: Any) -> Reference:
    a, b = _as_reference(a), _as_reference(b)
    if a.sheet != b.sheet:
        raise Fault("#VALUE!", "its corners are on different sheets")
    top, left = min(a.top, b.top), min(a.left, b.left)
    return Reference(a.sheet, top, left, max(a.bottom, b.bottom), max(a.right, b.right), a.cells)


def _shared(a: Any, b: Any) -> Reference:
    a, b = _as_reference(a), _as_reference(b)
    top, left, bottom, right = max(a.top, b.top), max(a.left, b.left), min(a.bottom, b.bottom), min(a.right, b.right)
    if a.sheet != b.sheet or top > bottom or left > right:
        raise Fault("#NULL!", "its ranges have no cell in common")
    return Reference(a.sheet, top, left, bottom, right, a.cells)


def _union(*parts: Any) -> Areas:
    return Areas(_as_reference(area) for part in parts for area in (part if isinstance(part, Areas) else [part]))


def _trimmed(array: Any, rows: Any = 3.0, columns: Any = 3.0) -> Any:
    """A mode's first bit trims empty rows or columns at the start, and its second those at the end."""
    if not isinstance(array, Reference):
        return array
    cells, ends = array.read(), []
    filled = [divmod(place, cells.width) for place, cell in enumerate(cells) if cell is not None]
    if not filled:
        raise Fault("#REF!", "all its cells are empty")
    for mode, size, places in zip((rows, columns), shape_of(array), zip(*filled, strict=True), strict=True):
        bits = 3 if mode is OMITTED else int(mode)
        ends.append((min(places) if bits & 1 else 0, max(places) + 1 if bits & 2 else size))
    (top, bottom), (left, right) = ends
    return array.part(top, left, bottom - top, right - left)


def _address(row: float, column: float, style: Any, a1: Any, sheet: Any) -> str:
    style = 1 if style is OMITTED else int(style)
    if not (1 <= row < LAST_ROW + 1 and 1 <= column < LAST_COLUMN + 1 and 1 <= style <= 4):
        raise Fault("#VALUE!", "there is no such address")
    fixed_row, fixed_column = style in (1, 2), style in (1, 3)
    if a1 is False:
        parts = (("R", int(row), fixed_row), ("C", int(column), fixed_column))
        written = "".join(f"{letter}{n}" if fixed else f"{letter}[{n}]" for letter, n, fixed in parts)
    else:
        written = f"{'$' * fixed_column}{column_letters(int(column))}{'$' * fixed_row}{int(row)}"
    if sheet is OMITTED:
        return written
    return f"{sheet}!{written}" if re.fullmatch(r"\w*", sheet) else "'{}'!{}".format(sheet.replace("'", "''"), written)


def in_a1_style(text: str, here: Reference) -> str:
    """An address such as `R[-1]C3`, as it is usually written."""

    def corner(found: re.Match[str]) -> str:
        row = str(found[3] or here.top + int(found[2] or 0)) if found[1] else ""
        column = int(found[6] or here.left + int(found[5] or 0))
        written = (column_letters(column) if found[4] and 0 < column <= LAST_COLUMN else "") + row
        return written if (found[1] and found[4]) or ":" in text else f"{written}:{written}"

    return _R1C1.sub(corner, text)


def _formula_text(cells: Any) -> str:
    if (formula := _as_reference(cells).cells.formula(cells.corner)) is None:
        raise Fault("#N/A", "the cell has no formula")
    return re.sub(r"_xl\w\w\.", "", formula)


lookup.topic.widen("INDEX(reference array, row, column=?, area=1)", _index, many=True)
lookup.topic.widen("ROWS(reference array)", lambda array: float(shape_of(defined(array))[0]))
lookup.added.widen("ROW(here here, reference cells=?)", _rows, many=True)
topic.for_sheets("COLUMNS(reference array)", "How many columns.", lambda array: float(shape_of(defined(array))[1]))
topic.for_sheets("AREAS(reference cells)", "How many rectangles.", lambda cells: float(len(_union(cells))))
topic.for_sheets("ADDRESS(row, column, style=?, logical a1=?, text sheet=?)", "An address as text.", _address)
topic.for_sheets("ISREF(reference thing)", "True for cells.", lambda thing: isinstance(thing, Reference | Areas))
topic.for_sheets("FORMULATEXT(reference cell)", "A cell's formula.", _formula_text)
topic.for_sheets(
    "ISFORMULA(reference cell)",
    "True if it has one.",
    lambda at: _as_reference(at).cells.formula(at.corner) is not None,
)
topic.for_sheets("union(reference cells)", "Several ranges in brackets.", _union, many=True, repeat=1)
topic.define("SINGLE(value cells)", "The sign @.", in_models=False)
for _signature, _doc, _cell in (
    ("COLUMN(here here, reference cells=?)", "The numbers of columns.", _columns),
    ("OFFSET(reference start, down, across, height=?, width=?)", "Cells at a distance from others.", _offset),
    (
        "INDIRECT(here here, text address, logical a1=TRUE)",
        "The cells that a text names.",
        lambda here, text, a1: here.cells.resolve(text, here, a1),
    ),
    (":(reference a, reference b)", "The rectangle between two corners.", _spanned),
    ("intersection(reference a, reference b)", "A space between ranges.", _shared),
    ("ANCHORARRAY(reference cell)", "The sign #.", lambda cell: _as_reference(cell).cells.spill(cell.corner)),
    ("TRIMRANGE(reference cells, rows=?, columns=?)", "Without the empty rows and columns around it.", _trimmed),
    ("_TRO_LEADING(reference cells)", "The sign `.:`.", lambda cells: _trimmed(cells, 1, 1)),
    ("_TRO_TRAILING(reference cells)", "The sign `:.`.", lambda cells: _trimmed(cells, 2, 2)),
    ("_TRO_ALL(reference cells)", "The sign `.:.`.", _trimmed),
):
    topic.for_sheets(_signature, _doc, _cell, many=True)
