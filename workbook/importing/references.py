"""A reference to one cell in a model's words: a name, PREV, NEXT, INDEX or LAST."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, Literal

from workbook.formulas.addresses import Address, Cell
from workbook.formulas.parser import expand
from workbook.formulas.tree import BLANK, Node, call, constant
from workbook.formulas.values import NUMERAL, spelled_number
from workbook.importing.draft import Draft, DraftColumn, DraftTable, Entry, named
from workbook.importing.original import Untranslatable, is_error
from workbook.spreadsheet.rules.patterns import ruled_column
from workbook.spreadsheet.rules.plane import is_words

Use = Literal["number", "value", "raw"]
"""How an empty cell is seen: as 0 by arithmetic, as 0 among numbers, or as blank by aggregates and text."""

ROW = call("ROW")
_MOST_OUTSIDE = 30


@dataclass(frozen=True)
class Site:
    """Where a formula stands: in some rows of a table, or in one cell outside."""

    draft: Draft
    owner: Entry
    cells: list[Cell]
    rows: Sequence[int] = (0,)
    table: DraftTable | None = None

    @property
    def home(self) -> Cell:
        return self.cells[self.rows[0]]

    def area(self, address: Address, at: int = 0) -> tuple[int, int, int, int]:
        """What an address points at from the first of the rows, or with -1 from the last."""
        return address.area(*self.cells[self.rows[at]][1:])

    def targets(self, address: Address) -> list[Cell]:
        """The cell that each row reads."""
        sheet, (top, left, _, _), (_, row, column) = str(address.sheet), self.area(address), self.home
        down, across = not address.top.fixed, not address.left.fixed
        homes = (self.cells[at] for at in self.rows)
        return [(sheet, top + down * (r - row), left + across * (c - column)) for _, r, c in homes]


Translate = Callable[[Site, Node, Use], Node]


def plus(node: Node, number: float) -> Node:
    if node.calls("+", "-") and node.args[1].kind == "number" and node.args[1].value.is_integer() and number:
        return plus(node.args[0], number + node.args[1].value * (1 if node.calls("+") else -1))
    return call("+" if number > 0 else "-", node, constant(abs(number))) if number else node


def whole(draft: Draft, column: DraftColumn) -> Node:
    """A column of a lookup table that became a distribution is that distribution's."""
    for each in draft.distributions if not column.used else ():
        for part, name in (("values", "value"), ("probabilities", "probability")):
            if each.cells.get(part) == column.cells:
                return named(f"{each.name}.{name}")
    return named(draft.use(column).key)


def row_numbers(site: Site, table: DraftTable) -> Node:
    """The table's column of 1, 2, 3, which is added if it has none."""
    own = next((each for each in table.used if each.formula == ROW and not each.first), None)
    return named((own or site.draft.add_column(table, ROW, ("row", "Row"), site.owner, formula=ROW)).key)


def term_column(site: Site, table: DraftTable, formula: Node, when: Node | None) -> DraftColumn:
    """A column that is added for a formula to sum up."""
    words = f"{site.owner.name}_term", f"{site.owner.label}, term"
    return site.draft.add_column(table, (formula, when), words, site.owner, formula=formula, when=when)


def reference(site: Site, address: Address, use: Use) -> Node:
    targets = site.targets(address)
    return fixed_cell(site, targets[0], use) if targets[0] == targets[-1] else _moving(site, targets, use)


def fixed_cell(site: Site, cell: Cell, use: Use) -> Node:
    draft, value = site.draft, site.draft.original.value(cell)
    if value is None and draft.original.calculator.tree(cell) is None:
        return BLANK if use == "raw" else constant(0)
    draft.original.refuse_what_if(cell)
    column, at = draft.places.get(cell, (None, 0))
    if column is None or column.cell in draft.concessions.apart:
        return _as_used(_loose(site, cell), [value], use)
    if column.table is site.table and at <= site.rows[0]:
        return _as_used(_earlier(site, draft.use(column), at), [value], use)
    if not (column.table.used or column.cell in draft.concessions.tied):
        return _as_used(_loose(site, cell), [value], use)
    cells = whole(draft, column)
    last = at == column.table.rows - 1 and column.table.ruled is not None and column.table.ruled.role == "table"
    return _as_used(call("LAST", cells) if last else call("INDEX", cells, constant(at + 1)), [value], use)


def _loose(site: Site, cell: Cell) -> Node:
    draft, original = site.draft, site.draft.original
    value, tree = original.value(cell), original.calculator.tree(cell)
    given_up = cell in draft.concessions.given_up and cell not in draft.places
    if given_up and (is_error(value) or (site.table is None and cell in original.outcomes)):
        raise Untranslatable(f"reads {original.place(cell)}, which is left out")
    if tree is None and is_error(value):
        return call("NA")
    if given_up and value is None:
        raise Untranslatable(f"reads {original.place(cell)}, which we cannot calculate and which has no saved value")
    is_setting = isinstance(value, str) and value.replace(" ", "").isalpha() and original.labels.get(cell)
    if (tree is None or given_up) and (
        not is_setting if isinstance(value, str) else cell in draft.starts and value == 0
    ):
        return constant(value)
    if tree is not None and cell in draft.starts and (plain := original.plain(cell).tree).kind == "area":
        alone = replace(site, cells=[cell], rows=(0,), table=None)
        if (target := alone.targets(plain.value)[0]) not in draft.starts:
            return fixed_cell(alone, target, "value")
    return named(draft.scalar(cell).name)


def _earlier(site: Site, column: DraftColumn, at: int) -> Node:
    """One cell of the formula's own table, in its first row or above."""
    name = named(column.name)
    above = expand("INDEX(ABOVE(x), n)", None, x=name, n=constant(at + 1))
    if len(site.rows) == 1:
        return {0: name, 1: call("PREV", name)}.get(site.rows[0] - at, above)
    if at < site.rows[0]:
        return above
    if column.ruled and column.ruled.rule is None:
        return call("INDEX", named(column.key), constant(at + 1))
    return call("IF", call("=", ROW, constant(at + 1)), name, above)


def _moving(site: Site, targets: list[Cell], use: Use) -> Node:
    draft = site.draft
    if not any(cell in draft.places for cell in targets):
        if not any(cell in draft.original.calculator.contents for cell in targets):
            return BLANK if use == "raw" else constant(0)
        _take_in(site, targets)
    places = [(row, draft.places.get(cell)) for row, cell in zip(site.rows, targets, strict=True)]
    found = {(place[0], place[1] - row) for row, place in places if place}
    if len(found) != 1:
        raise Untranslatable("reads another column on each row")
    [(column, shift)] = found
    draft.original.refuse_what_if(column.cell)
    outside = [(row, cell) for (row, place), cell in zip(places, targets, strict=True) if not place]
    if any(0 <= row + shift < column.table.rows for row, _ in outside):
        raise Untranslatable("reads cells between the rows of a table")
    before, after = (_outside(site, [n for n in outside if (n[0] + shift < 0) == side], use) for side in (True, False))
    if abs(shift) > 1 and column.table is site.table and not outside and _is_all_numbers(draft, column):
        before = after = constant(0)  # No row reads it, and so the loader knows that none reads a blank.
    values = [draft.original.value(cell) for cell in targets if cell in draft.places]
    return _as_used(_shifted(site, draft.use(column), shift, before, after), values, use)


def _is_all_numbers(draft: Draft, column: DraftColumn) -> bool:
    return all(type(draft.original.value(cell)) is float for cell in column.cells)


def _take_in(site: Site, targets: list[Cell]) -> None:
    """Cells beside the table that it reads row by row are one of its columns."""
    assert site.table is not None
    down, across = targets[0][1] - site.home[1], targets[0][2] - site.home[2]
    cells = [(targets[0][0], row + down, column + across) for _, row, column in site.cells]
    straight = all(cells[row] == cell for row, cell in zip(site.rows, targets, strict=True))
    if not straight or min(cells[0][1:]) < 1 or any(cell in site.draft.places for cell in cells):
        raise Untranslatable("reads cells that belong to no table, row by row")
    over = site.draft.original.value((cells[0][0], cells[0][1] - 1, cells[0][2]))
    ruled = ruled_column(site.draft.original.calculator, cells, (over,) if is_words(over) else ())
    site.draft.take_in(site.table, ruled, cells)


def _outside(site: Site, cells: list[tuple[int, Cell]], use: Use) -> Node | None:
    """What the rows at an end read beyond the table: a start row, a header or nothing."""
    draft = site.draft
    headers = {cell for _, cell in cells if is_words(draft.original.value(cell)) and cell not in draft.starts}
    nodes = [(row, BLANK if cell in headers else fixed_cell(site, cell, use)) for row, cell in cells]
    runs = [(node, [*run][-1][0]) for node, run in groupby(nodes, key=lambda each: each[1])]
    if len(runs) > _MOST_OUTSIDE:
        raise Untranslatable("reads cells that belong to no table, row by row")
    found = runs[-1][0] if runs else None
    for node, last in reversed(runs[:-1]):
        found = call("IF", call("<=", ROW, constant(last + 1)), node, found or BLANK)
    return found


def _shifted(site: Site, column: DraftColumn, shift: int, before: Node | None, after: Node | None) -> Node:
    if column.table is site.table:
        edge = (before if shift < 0 else after) or BLANK
        rest = (edge, constant(abs(shift))) if abs(shift) > 1 else () if edge == BLANK else (edge,)
        return call("PREV" if shift < 0 else "NEXT", named(column.name), *rest) if shift else named(column.name)
    cells, place = named(column.key), plus(ROW, shift)
    node = call("INDEX", cells, place)
    main = site.draft.tables[0]
    if site.table and site.table.rows == column.table.rows and main in (site.table, column.table) and shift in (0, -1):
        site.draft.in_step.add(column.cell if site.table is main else site.cells[-1])
    node = node if after is None else call("IF", call(">", place, call("ROWS", cells)), after, node)
    return node if before is None else call("IF", call("<=", ROW, constant(-shift)), before, node)


def spelled(text: Node) -> Node:
    """The number that a text such as "5" or "8:30" spells, as arithmetic reads it."""
    return text if (number := spelled_number(text.value)) is None else constant(number)


def _as_used(node: Node, values: list[Any], use: Use) -> Node:
    """A model's blank is no 0, and its text no number, unless the formula says so."""
    texts = [value for value in values if isinstance(value, str)]
    if use == "number" and node.kind == "text":
        return spelled(node)
    if use == "number" and texts and all(NUMERAL.fullmatch(each) for each in texts):
        return call("VALUE", node)
    if None in values and (use == "number" or (use == "value" and not texts)):
        return call("N", node)
    return node
