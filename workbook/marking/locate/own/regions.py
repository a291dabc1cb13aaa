"""The tables of a student's workbook, as strips of cells that a model's columns could be."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from workbook.files.numbers import clock_time
from workbook.formulas.addresses import Cell
from workbook.marking.answers import as_number
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.rules import RuledColumn, RuledTable, Rules
from workbook.spreadsheet.rules.patterns import ruled_column

_MOST_COLUMNS, _FEWEST_ROWS = 60, 3


@dataclass(frozen=True, eq=False)
class Strip:
    """One column of the student's."""

    column: RuledColumn
    cells: list[Cell]
    values: list[Any]
    timed: bool
    reads: frozenset[RuledColumn] | None
    """The other columns that its rule reads. None if it is typed."""

    @cached_property
    def headers(self) -> tuple[str, ...]:
        """The text just above it, alone and with each line over that. A unit in brackets may stand between."""
        texts = self.column.headers
        joined = tuple(" ".join(texts[count::-1]) for count in range(len(texts)))
        return joined + (texts[1:2] if texts and len(texts[0]) < 12 and texts[0].startswith("(") else ())

    @cached_property
    def numbers(self) -> list[float]:
        return [number for value in self.values if (number := as_number(value)) is not None]


@dataclass(frozen=True, eq=False)
class Region:
    table: RuledTable
    strips: list[Strip]

    @property
    def rows(self) -> int:
        return len(self.strips[0].cells)


def strip_of(calculator: Calculator, rules: Rules, column: RuledColumn, cells: list[Cell]) -> Strip:
    values, times = [calculator.contents.get(cell) for cell in cells], calculator.book.sheets[cells[0][0]].times
    timed = any(cell[1:] in times for cell in cells) or any(
        type(n) is str and clock_time(n) is not None for n in values
    )
    reads = None
    if column.example:
        middle = next(cell for cell in reversed(column.cells) if cell not in (*column.last, *column.breaks))
        places = (rules.places[cell] for cell in calculator.upstream([middle], rules.places) if cell in rules.places)
        reads = frozenset(read for table, read, _ in places if table.role != "lookup") - {column}
    return Strip(column, cells, values, timed, reads)


def _finished_rows(calculator: Calculator, columns: list[RuledColumn]) -> int:
    """Rows may go on with nothing worked in them, or with formulas filled down past the last typed numbers."""

    def filled(some: list[RuledColumn]) -> list[int]:
        rows = zip(*(each.cells for each in some), strict=True)
        return [sum(calculator.contents.get(cell, "") != "" for cell in row) for row in rows]

    counts, typed = filled(columns), filled([each for each in columns if each.kind == "data"])
    usual, end = max(counts[:10]), len(counts)
    fullest = max((sum(filled([each])) for each in columns if each.kind == "data"), default=0)
    last_typed = max((row for row, count in enumerate(typed, 1) if count), default=0)
    # In an event table, each column of numbers has gaps, and the last events may need none.
    always_typed = bool(typed) and min(typed[1:6]) > 0 and fullest >= 0.9 * last_typed - 1
    while end > _FEWEST_ROWS and (counts[end - 1] * 5 <= usual * 2 or (always_typed and not typed[end - 1])):
        end -= 1
    return end


def regions_of(calculator: Calculator, rules: Rules, table: RuledTable) -> Iterator[Region]:
    """A first row that may hold only the state at the start is tried both ways."""
    columns = sorted(table.columns, key=lambda column: column.kind == "empty")[:_MOST_COLUMNS]
    counters = [[as_number(calculator.contents.get(cell)) for cell in each.cells[1:3]] for each in columns]
    unsure = table.rows > 3 and (table.has_start_row or [1, 2] in counters)
    end = _finished_rows(calculator, columns)
    for start in (0,) if not unsure else (1, 0):
        yield Region(table, [strip_of(calculator, rules, n, n.cells[start:end]) for n in table.columns if n in columns])


def pinned_table(calculator: Calculator, rules: Rules, sheet: str, rows: range) -> RuledTable | None:
    """Whatever stands in the rows that the teacher points at."""
    numbers = sorted({cell[2] for cell in calculator.contents if cell[0] == sheet and cell[1] in rows})
    columns = []
    for number in numbers:
        cells = [(sheet, row, number) for row in rows]
        place = rules.places.get(cells[len(cells) // 2])
        columns.append(ruled_column(calculator, cells, place[1].headers if place else ()))
    return RuledTable(sheet, columns) if columns else None
