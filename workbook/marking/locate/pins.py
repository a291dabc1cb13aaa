"""The teacher's corrections to a mapping: `arrival=D`, `arrival=Sheet1!D4:D23`, `average_wait=K14` or `idle=none`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from workbook.errors import WorkbookError
from workbook.formulas.addresses import Cell, column_number
from workbook.marking.locate.defined_names import unquoted
from workbook.spec import Model
from workbook.spec.problems import suggestion
from workbook.spreadsheet.book import MAX_CELLS, Book, Unreadable

_PLACE = re.compile(r"(?:(.+)!)?([A-Z]{1,3})(?:([1-9]\d{0,6})(?::\2([1-9]\d{0,6}))?)?", re.IGNORECASE)


@dataclass(frozen=True)
class Pin:
    """With no column, it says that the sheet does not have this."""

    sheet: str | None = None
    column: int | None = None
    rows: range | None = None

    def cell(self, home: str) -> Cell | None:
        """That of a result. It is on the `home` sheet unless another is named."""
        return (self.sheet or home, self.rows[0], self.column) if self.rows and self.column else None

    def moved(self, cells: list[Cell]) -> list[Cell]:
        """A column of our exercise, in the place that the teacher says."""
        shift = self.rows[0] - cells[0][1] if self.rows else 0
        return [(self.sheet or sheet, row + shift, self.column or column) for sheet, row, column in cells]


def read_pins(model: Model, mapping: Mapping[str, str] | None) -> dict[str, Pin]:
    """Raises WorkbookError for an unknown name, or a place that is none."""
    keys = {column.key: column.key for table in model.tables_of() for column in table.columns.values()}
    keys = {key.partition(".")[2]: key for key in reversed(keys)} | keys | {name: name for name in model.results}
    pins = {}
    for name, place in (mapping or {}).items():
        if name not in keys:
            raise WorkbookError(
                f'{model.file}: there is no column or result "{name}" to map. {suggestion(name, keys)}'.strip()
            )
        match = _PLACE.fullmatch(place.replace("$", "").strip())
        rows = range(int(match[3]), int(match[4] or match[3]) + 1) if match and match[3] else None
        fitting = len(rows or ()) == 1 if keys[name] in model.results else rows is None or 1 < len(rows) <= MAX_CELLS
        if place.strip().lower() not in ("none", "") and not (match and fitting):
            raise WorkbookError(
                f'"{name}={place}" is no place for it. Write a column as D or Sheet1!D4:D23, a result as K14, or none.'
            )
        pins[keys[name]] = Pin(match[1] and unquoted(match[1]), column_number(match[2]), rows) if match else Pin()
    return pins


def pins_in(book: Book, pins: Mapping[str, Pin]) -> tuple[dict[str, Pin], list[str]]:
    """The pins with their sheets as this workbook spells them, and a doubt for each that names none of them."""
    found, doubts = {}, []
    for name, pin in pins.items():
        try:
            found[name] = replace(pin, sheet=pin.sheet and book.sheet_called(pin.sheet))
        except Unreadable as error:
            doubts.append(f'The mapping of "{name}" was not used: there is {error.cause}')
    return found, doubts
