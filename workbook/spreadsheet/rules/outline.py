"""What is known of a workbook once it is read as rules."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from workbook.formulas.addresses import Area, Cell
from workbook.formulas.tree import Node

Role = Literal["table", "lookup", "what-if"]


@dataclass(frozen=True, eq=False)
class RuledColumn:
    cells: list[Cell]
    """One for each row of its table, empty ones too."""
    headers: tuple[str, ...]
    """The texts over it, the nearest first."""
    kind: Literal["counter", "draw", "rule", "data", "empty"]
    """A `draw` has RAND or its kin in its rule, and `data` is typed."""
    rule: Node | None = None
    """The formula that most of its cells have, as any of them would parse it."""
    example: Cell | None = None
    """The first cell that follows the rule."""
    first: tuple[Cell, ...] = ()
    """The cells before that, which start the column in their own way."""
    last: tuple[Cell, ...] = ()
    """The cells at its end that are left empty, as when the rule looks at the row below."""
    breaks: tuple[Cell, ...] = ()
    """Any others that do not follow the rule."""

    @property
    def header(self) -> str:
        return " ".join(" ".join(reversed(self.headers)).split())


@dataclass(frozen=True, eq=False)
class RuledTable:
    """With `across`, its rows run from left to right on the sheet, and its columns are the sheet's rows."""

    sheet: str
    columns: list[RuledColumn]
    across: bool = False
    role: Role = "table"
    has_start_row: bool = False
    """True if its first row holds only the state before row 1."""
    title: str = ""

    @property
    def rows(self) -> int:
        return len(self.columns[0].cells)

    @property
    def weight(self) -> int:
        """How many of its cells are calculated."""
        return self.rows * sum(column.kind in ("rule", "draw") for column in self.columns)

    @property
    def area(self) -> Area:
        return (*self.columns[0].cells[0][1:], *self.columns[-1].cells[-1][1:])


@dataclass(frozen=True)
class Labelled:
    """A cell outside the tables, with the words that stand by it."""

    cell: Cell
    label: str


@dataclass(frozen=True, eq=False)
class Rules:
    tables: list[RuledTable]
    inputs: list[Labelled]
    """Constants that formulas read, and formulas that read only those."""
    draws: list[Labelled]
    """Random cells outside the tables."""
    results: list[Labelled]
    """Formulas that draw on a table or a random cell."""

    @cached_property
    def places(self) -> dict[Cell, tuple[RuledTable, RuledColumn, int]]:
        """The table, the column and the index of the row of each cell in a table."""
        return {
            cell: (table, column, at)
            for table in self.tables
            for column in table.columns
            for at, cell in enumerate(column.cells)
        }
