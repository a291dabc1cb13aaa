"""A thin layer over XlsxWriter: rows and columns from 1, styles by name, and text that always stays text."""

import datetime
import io
from typing import Any

import xlsxwriter

from workbook.excel.looks import STYLES, lines_of
from workbook.formulas.addresses import Cell
from workbook.formulas.values import Fault, Value
from workbook.language import say

_CREATED = datetime.datetime(2000, 1, 1)  # Fixed, so that the same variant gives the same bytes.


def _stored(value: Value | Fault | None) -> Value | int | None:
    """A formula's value as XlsxWriter takes it."""
    if isinstance(value, Fault):
        return value.code
    return int(value) if type(value) is float and value.is_integer() and abs(value) < 1e15 else value


class Pen:
    def __init__(self, title: str) -> None:
        self._file = io.BytesIO()
        self.book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self.book.set_properties({"title": title[:250], "created": _CREATED})
        self.sheets: dict[str, Any] = {}
        self.widths: dict[tuple[str, int], float] = {}
        self.heights: dict[tuple[str, int], float] = {}
        self._styles: dict[tuple[str, str], Any] = {}

    def style(self, name: str, number_format: str = "General") -> Any:
        look = self._styles.get((name, number_format))
        if look is None:
            look = self.book.add_format({**STYLES[name], "num_format": number_format})
            self._styles[name, number_format] = look
        return look

    def add_sheet(self, name: str, title: str, landscape: bool = False) -> Any:
        sheet = self.sheets[name] = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer("&L&A&R" + say("Page {page} of {pages}", page="&P", pages="&N"))
        if landscape:
            sheet.set_landscape()
        sheet.set_row(0, 24)
        self.put((name, 1, 1), title, "title")
        return sheet

    def put(
        self,
        cell: Cell,
        value: Value | Fault | None,
        style: str,
        number_format: str = "General",
        formula: str | None = None,
    ) -> None:
        """Write a constant, or a formula with its value. None leaves the cell empty."""
        sheet, row, column, look = self.sheets[cell[0]], cell[1] - 1, cell[2] - 1, self.style(style, number_format)
        if formula or value == "" or isinstance(value, Fault):
            sheet.write_formula(row, column, formula or ("=NA()" if value else '=""'), look, _stored(value))
        elif value is None:
            sheet.write_blank(row, column, None, look)
        elif isinstance(value, str):
            sheet.write_string(row, column, value[:32767], look)
        else:
            (sheet.write_boolean if isinstance(value, bool) else sheet.write_number)(row, column, value, look)

    def across(self, cell: Cell, columns: int, words: str, style: str, lines: int = 1) -> None:
        """Write text over several columns."""
        name, row, column = cell
        if columns > 1:
            self.sheets[name].merge_range(row - 1, column - 1, row - 1, column + columns - 2, "", self.style(style))
        self.put(cell, words or None, style)
        if lines > 1:
            self._heighten(name, row, 15 * lines + 4)

    def wrapped(self, cell: Cell, columns: int, words: str, style: str) -> None:
        """The same, in a row that is as high as the text needs."""
        self.across(cell, columns, words, style, lines_of(words, self.width(cell, columns) * 1.08))

    def headers(self, sheet: str, row: int, headers: dict[int, str]) -> None:
        for column, header in headers.items():
            self.put((sheet, row, column), header, "header")
            self._heighten(sheet, row, 15 * lines_of(header, self.width((sheet, row, column)) * 0.9 - 1) + 6)

    def width(self, cell: Cell, columns: int = 1) -> float:
        return sum(self.widths.get((cell[0], cell[2] + n), 9) for n in range(columns))

    def widen(self, cell: Cell, width: float) -> None:
        self.widths[cell[0], cell[2]] = max(self.widths.get((cell[0], cell[2]), 0), width)

    def _heighten(self, sheet: str, row: int, height: float) -> None:
        self.heights[sheet, row] = max(self.heights.get((sheet, row), 0), min(height, 409))

    def finished(self) -> bytes:
        for (sheet, column), width in self.widths.items():
            self.sheets[sheet].set_column(column - 1, column - 1, width)
        for (sheet, row), height in self.heights.items():
            self.sheets[sheet].set_row(row - 1, height)
        self.book.close()
        return self._file.getvalue()
