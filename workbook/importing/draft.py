"""A model in the making. Asking for a cell gives it a name, and puts it in line to be translated."""

from collections import deque
from dataclasses import dataclass, field
from typing import Any

from workbook.formulas.addresses import Cell, address, column_letters
from workbook.formulas.tree import BLANK, Node, call
from workbook.formulas.values import Value
from workbook.importing.chances import Chance
from workbook.importing.naming import free_name, label_from, name_from
from workbook.importing.original import Original
from workbook.spreadsheet.rules import RuledColumn, RuledTable
from workbook.spreadsheet.rules.captions import label_of
from workbook.spreadsheet.rules.plane import is_words


@dataclass
class Concessions:
    """What earlier drafts showed to be needed. A column is known by its last cell."""

    plain: set[Cell] = field(default_factory=set)
    """Columns and cells that keep their lookups in place of PICK, and the saved ranges in place of those worked out."""
    apart: dict[Cell, str] = field(default_factory=dict)
    """Columns whose cells are each a result, with the reason."""
    guarded: dict[Cell, str] = field(default_factory=dict)
    """Columns that are blank where the sheet would show an error, with an example."""
    given_up: dict[Cell, str] = field(default_factory=dict)
    """Columns and cells that keep their saved values or are left out, with the reason."""
    emptied: set[Cell] = field(default_factory=set)
    """Columns whose saved values a model cannot hold either."""
    tied: set[Cell] = field(default_factory=set)
    """Columns that are read whole, so that their single cells are no parameters."""
    joined: set[Cell] = field(default_factory=set)
    """Columns whose tables go row by row with the main one, and so are part of it."""
    mended: set[Cell] = field(default_factory=set)
    """The cells in whose place their column's rule stands."""


@dataclass(eq=False)
class DraftTable:
    name: str
    label: str
    rows: int
    ruled: RuledTable | None = None
    columns: list["DraftColumn"] = field(default_factory=list)

    @property
    def used(self) -> list["DraftColumn"]:
        return [column for column in self.columns if column.used]


@dataclass(eq=False)
class DraftColumn:
    table: DraftTable
    name: str
    label: str
    cells: list[Cell] = field(default_factory=list)
    """Empty for a column that the sheet does not have."""
    ruled: RuledColumn | None = None
    owner: "Entry | None" = None
    """What it was added for."""
    used: bool = False
    formula: Node | None = None
    first: Node | None = None
    when: Node | None = None
    data: list[Value] | None = None
    chance: Chance | None = None
    """What a seed draws in place of its data."""
    turn: int | None = None
    """For the random numbers inside its owner's formula: which of its draws they are."""

    @property
    def cell(self) -> Cell:
        return self.owner.cell if self.owner else self.cells[-1]

    @property
    def key(self) -> str:
        return f"{self.table.name}.{self.name}"


@dataclass(eq=False)
class DraftScalar:
    """A result if it has a formula, and otherwise a parameter."""

    name: str
    label: str
    cell: Cell
    formula: Node | None = None


Entry = DraftColumn | DraftScalar


def owner_of(entry: Entry) -> Entry:
    """The sheet's own column or cell that an entry is, or was added for."""
    return owner_of(entry.owner) if isinstance(entry, DraftColumn) and entry.owner else entry


@dataclass(eq=False)
class DraftDistribution:
    name: str
    label: str
    values: list[Value]
    probabilities: list[float]
    digits: int | None
    cells: dict[str, list[Cell]]
    """Those of its values, probabilities and bounds, as far as the sheet has them."""


@dataclass(eq=False)
class Draft:
    original: Original
    concessions: Concessions
    tables: list[DraftTable] = field(default_factory=list)
    places: dict[Cell, tuple[DraftColumn, int]] = field(default_factory=dict)
    starts: dict[Cell, DraftColumn] = field(default_factory=dict)
    """The cells of start rows, which are not rows of the model."""
    scalars: dict[Cell, DraftScalar] = field(default_factory=dict)
    distributions: list[DraftDistribution] = field(default_factory=list)
    from_zero: bool | None = None
    odd: dict[Cell, bool] = field(default_factory=dict)
    """The cells that break a pattern: True for those that look like slips."""
    frozen: dict[Cell, str] = field(default_factory=dict)
    """Formulas that work out an address, with the one that the model keeps to."""
    followed: set[Cell] = field(default_factory=set)
    """Columns and cells for which the model works out a range as their formulas do."""
    in_step: set[Cell] = field(default_factory=set)
    """Columns of other tables that were seen to go row by row with the main one."""
    waiting: deque[Entry] = field(default_factory=deque)
    names: set[str] = field(default_factory=set)
    """Those of parameters, results and columns."""
    added: dict[Any, DraftColumn] = field(default_factory=dict)

    def use(self, column: DraftColumn) -> DraftColumn:
        if not column.used:
            column.used = True
            self.waiting.append(column)
        return column

    def table_name(self, *wishes: str) -> str:
        """Tables and distributions share their names."""
        return free_name(wishes, {each.name for each in self.tables} | {each.name for each in self.distributions})

    def column_name(self, table: DraftTable, *wishes: str) -> str:
        taken = {each.name for each in table.columns} | {each.name for each in self.scalars.values()}
        self.names.add(name := free_name(wishes, taken))
        return name

    def scalar(self, cell: Cell) -> DraftScalar:
        if cell not in self.scalars:
            label, original = self._label(cell), self.original
            short = name_from(label)
            wishes = [
                name_from(original.defined_names.get(cell, "")),
                short,
                short and f"{short}_value",
            ]
            self.names.add(name := free_name([*wishes, f"{short or 'cell'}_{address(cell).lower()}"], self.names))
            self.scalars[cell] = DraftScalar(name, label or f"Cell {original.place(cell)}", cell)
            self.waiting.append(self.scalars[cell])
        return self.scalars[cell]

    def _label(self, cell: Cell) -> str:
        original = self.original
        if cell in self.starts:
            table, _, at = original.rules.places[cell]
            word = original.value(table.columns[0].cells[at])
            return label_from(f"{self.starts[cell].label}, {word if is_words(word) else 'start'}")
        if cell not in self.places:
            own = original.labels.get(cell) or label_of(cell, original.calculator.contents, self.places)
            return label_from(own or self._described(cell))
        column, at = self.places[cell]
        beside = original.value(next(each for each in column.table.columns if each.cells).cells[at])
        headed = column.ruled is not None and column.ruled.header
        if not headed and (own := label_of(cell, original.calculator.contents, ())):
            return label_from(own)
        return label_from(f"{column.label} {beside if isinstance(beside, str) else at + 1}")

    def _described(self, cell: Cell) -> str:
        """Such as "Average wait" for an unlabelled AVERAGE of that column."""
        calculator = self.original.calculator
        tree, read = calculator.tree(cell), calculator.references(cell)
        place = self.places.get((read[0].sheet, read[0].bottom, read[0].right)) if len(read) == 1 else None
        return (
            f"{tree.value.title()} {place[0].label}"
            if place and tree and tree.kind == "call" and tree.value.isalpha()
            else ""
        )

    def add_column(
        self, table: DraftTable, key: Any, words: tuple[str, str], owner: Entry, **fields: Any
    ) -> DraftColumn:
        """A column that the sheet does not have, with `words` for its name and label. One `key` gives one column."""
        if (table, key) not in self.added:
            column = DraftColumn(table, self.column_name(table, words[0]), words[1], owner=owner, used=True, **fields)
            if column.formula and owner.cell in self.concessions.guarded:
                column.formula = call("IFERROR", column.formula, BLANK)
            place = table.columns.index(owner) if isinstance(owner, DraftColumn) and owner.table is table else None
            table.columns.insert(len(table.columns) if place is None else place, column)
            self.added[table, key] = column
        return self.added[table, key]

    def add_table(self, name: str, label: str, rows: int) -> DraftTable:
        """A table that the sheet does not have. One label gives one table."""
        if not any(each.label == label and not each.ruled for each in self.tables):
            self.tables.append(DraftTable(self.table_name(name), label, rows))
        return next(each for each in self.tables if each.label == label and not each.ruled)

    def take_in(self, table: DraftTable, ruled: RuledColumn, cells: list[Cell], *wishes: str) -> DraftColumn:
        """Add a column of the sheet to a table."""
        letter = column_letters(cells[0][2]) if cells[0][2] == cells[-1][2] else str(cells[0][1])
        name = self.column_name(
            table, *wishes, name_from(ruled.header), f"column_{letter.lower()}" * (not name_from(ruled.header))
        )
        column = DraftColumn(table, name, label_from(ruled.header) or f"Column {letter}", cells, ruled)
        table.columns.append(column)
        self.places |= {cell: (column, at) for at, cell in enumerate(cells)}
        return column


def named(name: str) -> Node:
    return Node("name", name)
