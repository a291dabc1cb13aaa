"""One replicated result as a student has it, and what can be amiss with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from workbook.excel import Layout
from workbook.formulas.addresses import Cell
from workbook.marking.contents import Contents
from workbook.marking.locate.defined_names import NamedArea, named_area


@dataclass(frozen=True)
class Flaw:
    cell: Cell
    kind: str
    """That of its finding."""
    message: str
    expected: float | None = None
    discreet: str = ""
    """The message without the right answer, if it has one."""


@dataclass(frozen=True)
class Replicated:
    contents: Contents
    label: str
    runs: list[Cell]
    summary: list[Cell]
    classes: list[Cell]
    counts: list[Cell]

    @property
    def link(self) -> Cell:
        """The cell above the runs, which a data table replicates."""
        sheet, row, column = self.runs[0]
        return sheet, row - 1, column

    def at(self, cell: Cell) -> Any:
        return self.contents.values.get(cell)


def located(contents: Contents, layout: Layout, name: str, label: str) -> Replicated | None:
    """By the names of its parts, which follow rows that are put in, or else where the exercise had them."""
    parts = []
    for part in ("runs", "summary", "classes", "counts"):
        home, area = layout.replication_cells[part, name], named_area(contents.book, layout.names[part, name][0])
        if area and area.bottom - area.top < 2 * len(home) + 50:
            parts.append(_cells_in(contents, area, len(home)))
        elif home[0][0] in contents.book.sheets:
            parts.append(home)
        else:
            return None
    return Replicated(contents, label, *parts)


def _cells_in(contents: Contents, area: NamedArea, count: int) -> list[Cell]:
    """Rows that were put in have no label."""
    rows: Sequence[int] = range(area.top, area.bottom + 1)
    if len(rows) != count:
        rows = [row for row in rows if (area.sheet, row, 1) in contents.values]
    return [(area.sheet, row, area.left) for row in (rows if len(rows) == count else range(area.top, area.top + count))]
