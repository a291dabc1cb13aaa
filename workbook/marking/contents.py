"""What a student's cells hold, recalculated where we can and as saved where we must, and what their formulas read."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from workbook.excel.arrangement import POINTS
from workbook.formulas.addresses import Cell
from workbook.formulas.tree import Node
from workbook.language import in_any_language
from workbook.spreadsheet.book import Book
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.rules import Rules, read_rules

POSITIONS = ("ROW", "ROWS", "COLUMN", "COLUMNS")
_READING_KINDS = ("area", "structured", "external", "error", "unparsed")


def _without_chart_points(book: Book) -> Book:
    """Our sheet of chart points is much of the work of calculating. If nothing reads it, its saved values will do."""
    points = next((name for name in in_any_language(POINTS) if name in book.sheets), None)
    if points is None:
        return book
    names = [name.rpartition("!")[2] for name, formula in book.names.items() if points in formula]
    others = "\n".join(
        text for name, sheet in book.sheets.items() if name != points for text in sheet.formulas.values()
    )
    if any(word.lower() in others.lower() for word in (points, "INDIRECT", *names)):
        return book
    return replace(
        book, sheets=book.sheets | {points: replace(book.sheets[points], formulas={}, arrays={}, spills=set())}
    )


@dataclass(frozen=True)
class Contents:
    book: Book
    _reading: dict[Node, bool] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def calculator(self) -> Calculator:
        return Calculator(_without_chart_points(self.book))

    @cached_property
    def rules(self) -> Rules:
        return read_rules(self.calculator)

    @cached_property
    def formulas(self) -> dict[Cell, str]:
        return {(name, *at): text for name, sheet in self.book.sheets.items() for at, text in sheet.formulas.items()}

    @cached_property
    def trees(self) -> Mapping[Cell, Node]:
        """Each formula's tree, which is the same for all the cells that it was filled down to."""
        return self.calculator.trees.of

    @cached_property
    def stored(self) -> dict[Cell, Any]:
        """The values that the file was saved with."""
        return {(name, *at): value for name, sheet in self.book.sheets.items() for at, value in sheet.values.items()}

    @property
    def values(self) -> dict[Cell, Any]:
        """Every cell that is not empty."""
        return self.calculator.contents

    @property
    def unsupported(self) -> dict[Cell, str]:
        return self.calculator.unsupported

    def recalculated(self, settings: Mapping[Cell, Any], cells: Sequence[Cell]) -> list[Any]:
        """What cells show when others are set to these values."""
        return self._with(settings).values(cells)

    def alone(self, settings: Mapping[Cell, Any], cells: Sequence[Cell]) -> list[Any]:
        """What the cells' own formulas give while they too hold what is set."""
        return self._with(settings).alone(cells)

    def _with(self, settings: Mapping[Cell, Any]) -> Calculator:
        self.calculator.reset()
        self.calculator.set(settings)
        return self.calculator

    def holds(self, cell: Cell) -> bool:
        """True if it has a value or a formula."""
        return cell in self.stored or cell in self.formulas

    def nodes(self, cell: Cell) -> list[Node]:
        """The parts of a cell's formula, and of the names that it uses."""
        return self.calculator.trees.nodes(cell) if cell in self.trees else []

    def is_constant(self, cell: Cell) -> bool:
        """True for a typed value, and for a formula such as `=3+4` that reads nothing."""
        if (tree := self.trees.get(cell)) is None:
            return True
        if (reads := self._reading.get(tree)) is None:
            reads = self._reading[tree] = any(
                node.kind in _READING_KINDS or node.calls("INDIRECT", "TABLE", *POSITIONS) for node in self.nodes(cell)
            )
        return not (reads or cell in self.unsupported)

    def reaches(self, cell: Cell, targets: Iterable[Cell], barriers: Container[Cell] = ()) -> bool:
        """True if a formula reads one of the targets, directly or through helper cells that are not barriers."""
        return not self.calculator.upstream([cell], barriers).isdisjoint(targets)
