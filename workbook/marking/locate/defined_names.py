"""Where the names that we defined in an exercise point, after a student has had it."""

from typing import NamedTuple

from workbook.formulas.addresses import Cell, parse_area
from workbook.spreadsheet.book import Book


class NamedArea(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def corner(self) -> Cell:
        return self.sheet, self.top, self.left


def unquoted(sheet: str) -> str:
    """A sheet's name, from how an address has it."""
    return sheet[1:-1].replace("''", "'") if len(sheet) > 2 and sheet[0] == sheet[-1] == "'" else sheet


def named_area(book: Book, name: str) -> NamedArea | None:
    """None if the name is gone, or its cells are."""
    sheet, _, cells = book.names.get(name, "").rpartition("!")
    try:
        area = NamedArea(unquoted(sheet), *parse_area(cells))
    except ValueError:
        return None
    return area if area.sheet in book.sheets else None
