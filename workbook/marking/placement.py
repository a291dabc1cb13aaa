"""Where a model's cells stand in a student's workbook, and how to read them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from workbook.formulas.addresses import Cell, address, span_address
from workbook.marking.key import Spot
from workbook.marking.views import Clock, View, seen_through, written_as


def place(cell: Cell) -> str:
    return f"{cell[0]}!{address(cell)}"


def place_of_span(cells: list[Cell]) -> str:
    return f"{cells[0][0]}!{span_address(cells)}"


@dataclass
class Placement:
    """`cells` has a list for each column that was found, and a list of one for each parameter and result."""

    ours: bool
    """True for our exercise, false for a layout of the student's own."""
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    asked: dict[str, frozenset[int]] = field(default_factory=dict)
    """The rows of each column and result that are the student's to work out."""
    numbers: dict[str, dict[int, Cell]] = field(default_factory=dict)
    """The cells of each stream's given numbers, by index."""
    views: dict[str, View] = field(default_factory=dict)
    optional: set[str] = field(default_factory=set)
    """Columns with cells that are neither given nor judged."""
    data: set[str] = field(default_factory=set)
    """Columns that are taken as they are: the student's own random numbers, and what nothing on the sheet explains."""
    named: set[str] = field(default_factory=set)
    """In an own layout, the columns and results whose header or label says what they are."""

    skipped: dict[str, frozenset[int]] = field(default_factory=dict)
    """Rows that count as empty in a column, because its cells there serve another purpose."""
    sampled: dict[str, frozenset[int]] = field(default_factory=dict)
    """Cells of `data` whose formulas draw their own random numbers, and are judged by their distribution."""
    drawn: frozenset[Spot] = frozenset()
    """In a live exercise, the cells that draw a number of their own. Any number is right where one is needed."""
    unused: frozenset[Cell] = frozenset()
    """Those of them that count as blank, since their row needs no number and nothing uses it."""

    def with_cells(self, name: str, cells: list[Cell], view: View | None, named: bool) -> "Placement":
        """The same with one more column or result, all of it asked."""
        return replace(
            self,
            cells=self.cells | {name: cells},
            asked=self.asked | {name: frozenset(range(len(cells)))},
            views=self.views | ({name: view} if view else {}),
            named=self.named | ({name} if named else set()),
        )

    @property
    def marked(self) -> dict[str, frozenset[int]]:
        """The rows that earn marks."""
        return self.sampled | self.asked if self.ours else self.asked | self.sampled

    def cell(self, spot: Spot) -> Cell:
        return self.cells[spot[0]][spot[1]]

    def has(self, spot: Spot) -> bool:
        return 0 <= spot[1] < len(self.cells.get(spot[0], ()))

    @cached_property
    def spots(self) -> dict[Cell, Spot]:
        return {
            cell: (key, at)
            for key, cells in self.cells.items()
            for skipped in [self.skipped.get(key, ())]
            for at, cell in enumerate(cells)
            if at not in skipped
        }

    @cached_property
    def asked_cells(self) -> dict[Cell, Spot]:
        return {cell: spot for cell, spot in self.spots.items() if spot[1] in self.asked.get(spot[0], ())}

    @property
    def has_clock(self) -> bool:
        """True if some column holds times of day, whose formulas we cannot feed with the model's numbers."""
        return any(isinstance(view, Clock) for view in self.views.values())

    def written(self, key: str, value: Any) -> Any:
        """A model's value as the student's sheet would hold it."""
        return written_as(self.views.get(key), value)

    def found(self, values: Mapping[Cell, Any]) -> dict[str, list[Any]]:
        """What the student has for each column, in the model's units. None is an empty cell."""
        found = {key: [values.get(cell) for cell in cells] for key, cells in self.cells.items()}
        for key, view in self.views.items():
            found[key] = [seen_through(view, cell) for cell in found[key]]
        for key, rows in self.skipped.items():
            found[key] = [None if at in rows else cell for at, cell in enumerate(found[key])]
        return found
