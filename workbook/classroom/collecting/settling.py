"""Turning a copy of the one file into the file that its student would have had alone: with constants, and no class."""

import re
from dataclasses import dataclass, replace

from workbook.classroom.setting.one_file import sheets
from workbook.formulas.addresses import Cell, parse_area
from workbook.formulas.values import Content, Fault, text
from workbook.language import in_any_language
from workbook.marking.locate.defined_names import named_area
from workbook.spreadsheet.book import Book, Sheet
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.flow import Filled, fed_by
from workbook.spreadsheet.reading import read

_LOOKUP = re.compile(rf"=\s*INDEX\(\s*{sheets.TABLE}\s*,\s*{sheets.ROW}\s*\+\s*1\s*,\s*(\d+)\s*\)\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Settled:
    book: Book
    follows_id: bool = False
    """True if most of the numbers were still fetched for the id, and not typed or pasted over."""


def read_work(data: bytes) -> Book:
    """Any submission. The class's numbers are most of a copy of the one file, and are read only if it shows none."""
    book = read(data, unread=sheets.TABLE)
    row = named_area(book, sheets.ROW)
    shows_numbers = row is not None and book.sheets[row[0]].values.get(row[1:3])
    return book if shows_numbers or sheets.TABLE not in book.names else read(data)


def class_sheets(book: Book) -> set[str]:
    """Those that hold everyone's numbers, whatever they are now called."""
    named = {area[0]} if (area := named_area(book, sheets.TABLE)) and sheets.ROW in book.names else set()
    notes = set(in_any_language(sheets.CLASS_NOTE))
    return named | {name for name, sheet in book.sheets.items() if sheet.values.get((2, 1)) in notes}


def id_cell(book: Book) -> Cell | None:
    """By its name, or else beside its label."""
    if area := named_area(book, sheets.ID):
        return area[:3]
    labels = set(in_any_language(sheets.ID_LABEL))
    for name, sheet in book.sheets.items():
        for row, column in (at for at, value in sheet.values.items() if value in labels):
            return name, row, column + 1
    return None


def typed_id(book: Book) -> str:
    cell = id_cell(book)
    value = book.sheets[cell[0]].values.get(cell[1:], "") if cell else ""
    return value.code if isinstance(value, Fault) else text(value).strip()


def settled(book: Book, student: str | None) -> Settled:
    """With the numbers that the file was saved with, or if it showed none, with those that this id fetches."""
    columns = {
        (name, *at): match[1]
        for name, sheet in book.sheets.items()
        for at, formula in sheet.formulas.items()
        if (match := _LOOKUP.fullmatch(formula))
    }
    calculator, entry, row = Calculator(book), id_cell(book), named_area(book, sheets.ROW)
    values = {cell: calculator.saved(cell) for cell in columns}
    if not (columns and row):
        return Settled(_rewritten(book, values, set()))
    calculator.set({entry: student} if entry and student else {})
    saved, [fetched] = calculator.saved(row[:3]), calculator.values([row[:3]])
    stale: set[Cell] = set()
    if not saved:
        values, saved = dict(zip(columns, calculator.values(columns), strict=True)), fetched
        stale = fed_by(Filled([*columns, row[:3]]), calculator.trees.of, calculator.references) - calculator.volatile
    follows = bool(fetched) and saved == fetched and 2 * len(set(columns.values())) > _width(book)
    return Settled(_rewritten(book, values, stale), follows)


def _width(book: Book) -> int:
    try:
        _, left, _, right = parse_area(book.names.get(sheets.TABLE, "").rpartition("!")[2])
    except ValueError:
        return 0
    return right - left + 1


def _rewritten(book: Book, constants: dict[Cell, Content | None], stale: set[Cell]) -> Book:
    """The `stale` formulas lose their saved values, which were those for no id."""
    dropped = class_sheets(book)
    copies = {
        name: Sheet(name) if name in dropped else replace(sheet, values={**sheet.values}, formulas={**sheet.formulas})
        for name, sheet in book.sheets.items()
    }
    for cell in stale:
        copies[cell[0]].values.pop(cell[1:], None)
    for cell, value in constants.items():
        sheet = copies[cell[0]]
        sheet.values[cell[1:]] = "" if value is None else value
        sheet.formulas.pop(cell[1:], None)
        if value in (None, ""):
            sheet.formulas[cell[1:]] = '=""'
    return replace(book, sheets=copies, names=book.names | {sheets.ROW: "1"})
