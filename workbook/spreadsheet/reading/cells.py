"""The cells of an .xlsx file's sheets. One pass gives both formulas and stored values."""

import math
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from workbook.formulas.addresses import (
    LAST_COLUMN,
    LAST_ROW,
    Position,
    column_letters,
    parse_area,
    positions,
    shifted,
    size,
)
from workbook.formulas.values import Content, Fault
from workbook.spreadsheet.book import Sheet, Unreadable, check_cell_count, check_merged_count
from workbook.spreadsheet.links import MAIN, TRUE, unescaped
from workbook.spreadsheet.reading.formats import shows_time
from workbook.spreadsheet.reading.parts import Stream, serial

_FORMULA, _VALUE, _INLINE, _TEXT, _RUN = (MAIN + tag for tag in ("f", "v", "is", "t", "r"))
_USUAL_COLUMNS = {column_letters(column): column for column in range(1, 257)}
_MAX_FORMULA = 16_384  # Characters: twice what Excel allows.
_MAX_FORMULA_TEXT = 50_000_000  # Characters in all, once shared formulas are written out.


def rich_text(item: Element) -> str:
    """The text of a string, without its fonts and its guides to pronunciation."""
    return unescaped(item.findtext(_TEXT, "") + "".join([run.findtext(_TEXT, "") for run in item.findall(_RUN)]))


@dataclass
class SheetReader:
    """Reads one workbook's sheets, counting towards the limits on the whole. Empty cells do not count."""

    strings: list[str]
    formats: dict[str, str]
    spill_marks: set[str]
    most_cells: int
    cells: int = 0
    merged: int = 0
    formula_text: int = 0
    shared: dict[str, tuple[str, Position]] = field(default_factory=dict)

    def read(self, xml: bytes, sheet: Sheet) -> Sheet:
        """Fill `sheet` from its part."""
        stream, row, self.shared = Stream(xml, self.most_cells), 0, {}
        for element in stream.items(MAIN + "row", within=MAIN + "sheetData"):
            row = int(element.get("r") or row + 1)
            if not 0 < row <= LAST_ROW:
                raise ValueError(f"row {row} is outside the sheet")
            if len(element) > LAST_COLUMN:
                raise ValueError(f"row {row} has more cells than a sheet has columns")
            if element.get("hidden") in TRUE:
                sheet.hidden_rows.add(row)
            if len(element):
                self._row(element, row, sheet)
        sheet.merged = [parse_area(element.attrib["ref"]) for element in stream.rest.iter(MAIN + "mergeCell")]
        self.merged += sum(map(size, sheet.merged))
        check_merged_count(self.merged)
        sheet.times = {position for position, code in sheet.formats.items() if shows_time(code)}
        return sheet

    def _row(self, cells: Element, row: int, sheet: Sheet) -> None:
        digits, column = str(row), 0
        for cell in cells:
            address = cell.get("r")
            column = _USUAL_COLUMNS.get(address.removesuffix(digits), 0) if address else column + 1
            position = (row, column) if column or not address else parse_area(address)[:2]
            column = position[1]
            if not len(cell):
                continue
            self.cells += 1
            if (value := self._value(cell)) is not None:
                sheet.values[position] = value
            if (formula := cell.find(_FORMULA)) is not None:
                self._formula(formula, position, sheet)
                if position in sheet.arrays and cell.get("cm") in self.spill_marks:
                    sheet.spills.add(position)
            if code := self.formats.get(cell.get("s", "0")):
                sheet.formats[position] = code
        check_cell_count(self.cells, self.most_cells)

    def _value(self, cell: Element) -> Content | None:
        kind, text = cell.get("t", "n"), cell.findtext(_VALUE)
        if kind == "n" and text:
            return number if math.isfinite(number := float(text)) else Fault("#NUM!")
        if kind == "inlineStr" and (inline := cell.find(_INLINE)) is not None:
            return rich_text(inline)
        if kind in ("str", "inlineStr"):
            return None if text is None else unescaped(text)
        if not text:
            return None
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return text in TRUE
        return serial(text) if kind == "d" else Fault(text)

    def _formula(self, element: Element, at: Position, sheet: Sheet) -> None:
        kind, filled = element.get("t"), [at]
        if kind == "shared":
            text = self._shared(element, at)
        else:
            text = _data_table(element) if kind == "dataTable" else element.text or ""
        if not text:
            return
        if kind in ("array", "dataTable"):
            area = parse_area(element.attrib["ref"]) if "ref" in element.attrib else (*at, *at)
            self.cells += size(area) - 1
            check_cell_count(self.cells, self.most_cells)
            filled = positions(area)
            sheet.arrays.update(dict.fromkeys(filled, area))
        self.formula_text += len(text) * len(filled)
        if len(text) > _MAX_FORMULA or self.formula_text > _MAX_FORMULA_TEXT:
            raise Unreadable(
                f"its formulas are over the limit of {_MAX_FORMULA:,} characters each or {_MAX_FORMULA_TEXT:,} in all"
            )
        text = "=" + text.removeprefix("=")
        for position in filled:
            sheet.formulas[position] = text

    def _shared(self, element: Element, at: Position) -> str:
        if element.text:
            self.shared[element.attrib["si"]] = element.text, at
            return element.text
        text, (row, column) = self.shared[element.attrib["si"]]
        return shifted(text, at[0] - row, at[1] - column)


def _data_table(element: Element) -> str:
    first, second = ("#REF!" if element.get(f"del{n}") in TRUE else element.get(f"r{n}", "#REF!") for n in "12")
    if element.get("dt2D") in TRUE:
        return f"TABLE({first},{second})"
    return f"TABLE({first},)" if element.get("dtr") in TRUE else f"TABLE(,{first})"
