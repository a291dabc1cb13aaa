"""Setting and clearing cells, which keep their styles."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from workbook.formulas.addresses import Area, Position, address, parse_area, positions, shifted
from workbook.formulas.values import LONGEST_TEXT, Content, Fault
from workbook.spreadsheet.editing.markup import Element, add, add_text, drop_attributes, number_in, remove
from workbook.spreadsheet.editing.package import Package
from workbook.spreadsheet.editing.worksheet import Worksheet, position_of
from workbook.spreadsheet.links import MAIN, escaped, unescaped

_TIED = re.compile(rb"shared|array|dataTable")


@dataclass(frozen=True)
class Formula:
    """A formula as a file holds it, with any `_xlfn.` prefixes, and the value to store beside it."""

    text: str
    value: Content | None = None


def set_cells(package: Package, sheet: str, contents: Mapping[Position, Content | Formula | None]) -> None:
    """Text stays text, whatever it starts with, and None clears a cell.

    Cells that shared a changed cell's formula keep theirs. An array formula or a data table cannot be changed in part,
    so the rest of it is cleared.
    """
    part = package.part_of(sheet)
    worksheet = package.worksheet(part)
    cells = worksheet.cells(contents)
    lost = _release(worksheet, cells)
    for position, cell in cells.items():
        _write(cell, contents[position])
    _drop_column_formulas(package, part, lost)
    if lost or any(isinstance(content, Formula) for content in contents.values()):
        drop_calculation_order(package)


def clear_cells(package: Package, sheet: str, cells: Iterable[Position]) -> None:
    """Empty cells, as `set_cells` does."""
    set_cells(package, sheet, dict.fromkeys(cells))


def make_data_table(package: Package, sheet: str, area: Area, column_input: Position) -> None:
    """Turn cells into a what-if data table of the formulas above them. Their numbers stay as its stored values."""
    cell = package.worksheet(package.part_of(sheet)).cell(area[:2])
    formula = add(cell, "f")
    span, source = f"{address((sheet, *area[:2]))}:{address((sheet, *area[2:]))}", address((sheet, *column_input))
    formula.attrib.update({"t": "dataTable", "ref": span, "dt2D": "0", "dtr": "0", "r1": source, "ca": "1"})
    cell.insert(0, formula)
    drop_calculation_order(package)


def store_values(package: Package, sheet: str, values: Mapping[Position, Content | None]) -> None:
    """Change the values that are stored beside formulas, and leave the formulas as they are."""
    worksheet = package.worksheet(package.part_of(sheet))
    for position, cell in worksheet.cells(values).items():
        remove(each for each in cell if each.tag != MAIN + "f")
        drop_attributes(cell, "t", "vm")
        _store(cell, values[position])


def drop_calculation_order(package: Package) -> None:
    """Excel calls a file damaged if this list names a cell without a formula, and makes a new one if it is absent."""
    package.unlink_kinds(package.workbook, "calcChain")


def _release(worksheet: Worksheet, changing: Mapping[Position, Element]) -> list[Position]:
    """Untie the cells that are about to change from all others, and say which of them had formulas."""
    lost = [position for position, cell in changing.items() if cell.find(MAIN + "f") is not None]
    tied = {
        position_of(each.getparent()): each
        for each in worksheet.elements("f", _TIED)
        if each.get("t", "normal") != "normal"
    }
    masters: dict[str, tuple[str, Position]] = {}
    for at, formula in tied.items():
        if formula.get("t") in ("array", "dataTable") and "ref" in formula.attrib:
            filled = positions(parse_area(formula.get("ref")))
            if any(position in changing for position in filled):
                lost.append(at)
                for position in filled:
                    _write(worksheet.cell(position), None)
        elif formula.get("t") == "shared" and formula.text and at in changing:
            masters[formula.get("si")] = formula.text, at
    for (row, column), formula in tied.items():
        if formula.get("t") == "shared" and formula.get("si") in masters:
            text, (top, left) = masters[formula.get("si")]
            formula.text = shifted(text, row - top, column - left)
            drop_attributes(formula, "t", "si", "ref")
    return lost


def _drop_column_formulas(package: Package, part: str, lost: list[Position]) -> None:
    """An Excel table remembers the formula of a column, and would give it away."""
    for table in package.linked(part, "table") if lost else ():
        root = package.view(table)
        top, left, bottom, right = parse_area(root.get("ref"))
        totals = bottom if number_in(root, "totalsRowCount") else None
        for row, column in lost:
            if top <= row <= bottom and left <= column <= right:
                for entry in package.edit(table).findall(f"{MAIN}tableColumns/*")[column - left :][:1]:
                    remove(entry.findall(MAIN + ("totalsRowFormula" if row == totals else "calculatedColumnFormula")))
                    drop_attributes(entry, *["totalsRowFunction"] * (row == totals))


def _write(cell: Element, content: Content | Formula | None) -> None:
    del cell[:]
    drop_attributes(cell, "t", "cm", "vm")
    if isinstance(content, Formula):
        add(cell, "f", content.text.removeprefix("="))
        _store(cell, content.value)
    elif isinstance(content, str):
        cell.set("t", "inlineStr")
        add_text(add(cell, "is"), escaped(content[:LONGEST_TEXT]))
    else:
        _store(cell, content)


def _store(cell: Element, value: Content | None) -> None:
    if value is None:
        return
    if isinstance(value, Fault):
        kind, text = "e", value.code
    elif isinstance(value, bool):
        kind, text = "b", str(int(value))
    elif isinstance(value, str):
        kind, text = "str", escaped(value[:LONGEST_TEXT])
    else:
        kind, text = ("n", repr(float(value)).removesuffix(".0")) if math.isfinite(value) else ("e", "#NUM!")
    cell.set("t", kind)
    add(cell, "v", text)


def keep_value_only(cell: Element) -> None:
    """Take a cell's formula away, and leave the value that was saved with it."""
    remove(cell.findall(MAIN + "f"))
    drop_attributes(cell, "cm")
    if cell.get("t") == "str":
        text = cell.findtext(MAIN + "v")
        _write(cell, None if text is None else unescaped(text))
