"""What stands around a student's working, and whether it belongs to that or to another exercise."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from workbook.formulas.addresses import Cell
from workbook.marking.answers import as_number, is_error
from workbook.marking.locate.headers import NAMED, resemblance
from workbook.marking.locate.own.digit_tables import MOST_ROWS
from workbook.marking.placement import Placement
from workbook.spec import Model
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.rules import RuledTable, Rules
from workbook.spreadsheet.rules.captions import label_of
from workbook.spreadsheet.rules.plane import is_words

_MOST_NUMBERS = 3000
_LONGEST_WORKING = 6
_SMALL = 3
"""A table of no more columns may be a list of inputs or results, and no exercise."""


@dataclass(frozen=True)
class Entry:
    """A number with a label. It is None if the cell shows an error."""

    cell: Cell
    label: str
    number: float | None
    plainly: bool = True
    """False if it is in one text with its label, or other numbers stand between them, as in a sum written out."""


@dataclass(frozen=True)
class Surroundings:
    calculator: Calculator
    rules: Rules
    model: Model
    placement: Placement
    own: list[RuledTable]
    """The tables that the model's were found in."""
    rivals: list[RuledTable]
    """Other workings of the same model."""

    @cached_property
    def in_tables(self) -> set[Cell]:
        cells = (cell for table in self.own for column in table.columns for cell in column.cells)
        return {*cells, *self.placement.spots}

    @cached_property
    def has_formulas(self) -> bool:
        cells = self.placement.asked_cells
        return sum(self.calculator.tree(cell) is not None for cell in cells) * 2 > len(cells)

    @cached_property
    def read(self) -> frozenset[Cell]:
        """What the formulas of its tables draw on."""
        ends = (cell for cells in self.placement.cells.values() for cell in (*cells[:3], *cells[-2:]))
        return self.calculator.upstream(ends, self.placement.spots)

    @cached_property
    def strangers(self) -> list[RuledTable]:
        """The tables of other exercises and workings."""
        others = [each for each in self.rules.tables if each not in self.own and each.role == "table"]
        worked = [each for each in others if each.rows > 5 and _is_worked(each) and not self.lists_results(each)]
        return [each for each in others if each in self.rivals or each in worked]

    def lists_results(self, table: RuledTable) -> bool:
        labels = [str(self.calculator.contents.get(cell)) for cell in table.columns[0].cells[:MOST_ROWS]]
        results = self.model.results.values()
        return 2 * sum(any(resemblance(label, each) >= NAMED for each in results) for label in labels) > table.rows

    @cached_property
    def small_tables(self) -> list[RuledTable]:
        """Those that could be its distributions. With formulas, those that it reads come first."""
        tables = [each for each in self.rules.tables if each not in self.own and each.rows <= MOST_ROWS]
        used = [table for table in tables if any(not self.read.isdisjoint(each.cells) for each in table.columns)]
        return [*used, *(each for each in tables if each not in used and self.is_near(each.columns[0].cells[0], each))]

    @cached_property
    def entries(self) -> list[Entry]:
        contents, taken = self.calculator.contents, {*self.in_tables}
        taken |= {cell for table in self.strangers for column in table.columns for cell in column.cells}
        numbers = (
            n for n, each in contents.items() if n not in taken and (as_number(each) is not None or is_error(each))
        )
        labelled = ((cell, self.label(cell, taken)) for cell in islice(numbers, _MOST_NUMBERS))
        entries = [Entry(cell, label, as_number(contents[cell])) for cell, label in labelled if label]
        texts = ((cell, each) for cell, each in contents.items() if isinstance(each, str) and cell not in taken)
        stated = filter(None, (_stated(cell, each) for cell, each in islice(texts, _MOST_NUMBERS)))
        return [*entries, *stated, *(each for entry in entries for each in self.further_along(entry, taken))]

    def further_along(self, entry: Entry, taken: set[Cell]) -> Iterator[Entry]:
        """The numbers after it in its row, up to the next label."""
        sheet, row, column = entry.cell
        for cell in ((sheet, row, column + step) for step in range(1, _LONGEST_WORKING + 1)):
            found = self.calculator.contents.get(cell)
            if (number := as_number(found)) is not None and cell not in taken:
                yield Entry(cell, entry.label, number, plainly=False)
            elif cell in taken or (is_words(found) and len(str(found).strip()) > 1):
                return

    def label(self, cell: Cell, taken: set[Cell]) -> str:
        """A header over a list of numbers is no label of the first."""
        contents, (sheet, row, column) = self.calculator.contents, cell
        heads_a_list = as_number(contents.get((sheet, row + 1, column))) is not None
        return label_of(cell, contents, _Also(taken, (sheet, row - 1, column)) if heads_a_list else taken)

    def is_near(self, cell: Cell, within: RuledTable | None = None) -> bool:
        """True on a sheet that has no other exercise, or if no other exercise's table is nearer."""
        ours = min((_distance(cell, table) for table in self.own if table.sheet == cell[0]), default=1e9)
        return all(ours <= _distance(cell, n) for n in self.strangers if n.sheet == cell[0] and n is not within)

    def draws_on_tables(self, cell: Cell) -> bool:
        return not self.calculator.upstream([cell], self.in_tables).isdisjoint(self.in_tables)

    def is_an_input(self, entry: Entry) -> bool:
        """True if it is typed, and its label is more like a parameter's than any result's."""
        as_input, as_result = (
            max((resemblance(entry.label, each) for each in subjects.values()), default=0)
            for subjects in (self.model.parameters, self.model.results)
        )
        return as_input > as_result and as_input >= NAMED and not self.calculator.tree(entry.cell)

    @cached_property
    def outcomes(self) -> list[Entry]:
        """The entries that are not plainly inputs."""
        return [each for each in self.entries if not self.is_an_input(each)]

    def could_be_a_result(self, cell: Cell) -> bool:
        """A formula must draw on these tables and on no other working. A typed number must stand by them."""
        sources = self.calculator.upstream([cell], self.rules.places)
        tables = {self.rules.places[each][0] for each in sources if each in self.rules.places}
        if tables:
            return not tables.isdisjoint(self.own) and tables.isdisjoint(self.strangers)
        return self.is_near(cell)


@dataclass(frozen=True)
class _Also:
    cells: set[Cell]
    one: Cell

    def __contains__(self, cell: object) -> bool:
        return cell == self.one or cell in self.cells


def _stated(cell: Cell, text: str) -> Entry | None:
    """Such as "Average wait = 51/20 = 2.55 min"."""
    label, *rest = re.split("=|: ", text)
    number = as_number(rest[-1]) if rest and is_words(label) else None
    return None if number is None else Entry(cell, label.strip(), number, plainly=False)


def _is_worked(table: RuledTable) -> bool:
    numeric = [each for each in table.columns if each.kind != "empty"]
    return len(numeric) > _SMALL or (len(numeric) == 2 and numeric[0].kind == "counter" and not numeric[1].breaks)


def _distance(cell: Cell, table: RuledTable) -> float:
    """What stands under a table belongs to it more than to the next one down."""
    (_, row, column), (top, left, bottom, right) = cell, table.area
    return max(3 * (top - 2 - row), row - bottom, 0) + 3 * max(left - column, column - right - 1, 0) + (column < left)
