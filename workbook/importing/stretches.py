"""Where a range lies: its cells, whether it moves with the rows, and the column that it covers."""

from dataclasses import replace
from typing import NamedTuple

from workbook.formulas.addresses import Address, Cell, Edge, positions
from workbook.formulas.parser import expand
from workbook.formulas.tree import Node, call
from workbook.importing.draft import DraftColumn, named
from workbook.importing.naming import name_from
from workbook.importing.original import Untranslatable
from workbook.importing.references import ROW, Site, fixed_cell, plus, whole
from workbook.importing.rewriting import moved

MOST_LISTED = 200
"""How many cells may be named one by one."""


class Stretch(NamedTuple):
    """The part of a range that lies in one column, and the cells before and after it."""

    column: DraftColumn
    start: int
    stop: int
    before: list[Cell]
    after: list[Cell]

    @property
    def is_whole(self) -> bool:
        return self.stop - self.start == self.column.table.rows


def cells_of(site: Site, address: Address) -> list[Cell]:
    """From the site's first row. Whole columns and rows are cut short."""
    top, left, bottom, right = site.area(address)
    sheet = site.draft.original.calculator.book.sheets[str(address.sheet)]
    if (bottom - top + 1) * (right - left + 1) > 20_000:
        used = [*sheet.values, *sheet.formulas, (top, left)]
        bottom, right = min(bottom, max(row for row, _ in used)), min(right, max(column for _, column in used))
    return [(sheet.name, *at) for at in positions((top, left, bottom, right))]


def motion(site: Site, address: Address) -> tuple[bool, bool]:
    """Whether its start and its end move from row to row."""
    first, last = site.area(address), site.area(address, -1)
    return first[:2] != last[:2], first[2:] != last[2:]


def stretch_of(site: Site, cells: list[Cell]) -> Stretch | None:
    places = site.draft.places
    inside = [at for at, cell in enumerate(cells) if cell in places]
    if not inside:
        return None
    (column, start), (other, end) = places[cells[inside[0]]], places[cells[inside[-1]]]
    site.draft.original.refuse_what_if(column.cell)
    if other is not column or end - start + 1 != len(inside) or column.cell in site.draft.concessions.apart:
        return None
    return Stretch(column, start, end + 1, cells[: inside[0]], cells[inside[-1] + 1 :])


def strips(site: Site, address: Address) -> list[Address]:
    """A rectangle as lines that run as the table in it does."""
    top, left, bottom, right = site.area(address, -1)
    if top == bottom or left == right:
        return [address]
    place = site.draft.places.get((str(address.sheet), bottom, right))
    if place and place[0].table.ruled and place[0].table.ruled.across:
        return [
            address._replace(top=edge, bottom=edge) for edge in (moved(address.top, n) for n in range(bottom - top + 1))
        ]
    return [
        address._replace(left=edge, right=edge) for edge in (moved(address.left, n) for n in range(right - left + 1))
    ]


def as_address(cell: Cell, home: Cell) -> Node:
    """The address that reads `cell` from `home`, and moves with it."""
    row, column = Edge(cell[1] - home[1], False), Edge(cell[2] - home[2], False)
    return Node("area", Address(cell[0], row, column, row, column))


def listed(site: Site, cells: list[Cell]) -> Node:
    """Any line of cells, as a column of a small table."""
    draft, stretch = site.draft, stretch_of(site, cells)
    for cell in cells:
        draft.original.refuse_what_if(cell)
    where = draft.original.place(*cells)
    if stretch and not (stretch.before or stretch.after) and stretch.stop - stretch.start == len(cells):
        column, source = stretch.column, stretch.column.table
        if stretch.is_whole:
            return whole(draft, column)
        rows = f"rows {stretch.start + 1} to {stretch.stop}"
        table = draft.add_table(f"{source.name}_{name_from(rows)}", f"{source.label}, {rows}", len(cells))
        formula = call("INDEX", whole(draft, column), plus(ROW, stretch.start))
        return named(draft.add_column(table, column, (column.name, column.label), site.owner, formula=formula).key)
    table = draft.add_table("cells_" + name_from(where), f"Cells {where}", len(cells))
    values = [draft.original.value(cell) for cell in cells]
    typed = not any(map(draft.original.calculator.tree, cells)) and not any(cell in draft.scalars for cell in cells)
    if typed and len({type(value) for value in values}) == 1 and type(values[0]) in (float, str):
        return named(draft.add_column(table, where, ("value", "Value"), site.owner, data=values).key)
    return named(
        draft.add_column(table, where, ("value", "Value"), site.owner, formula=_by_row(site, cells, stretch)).key
    )


def _by_row(site: Site, cells: list[Cell], stretch: Stretch | None) -> Node:
    outside = replace(site, table=None)
    if stretch and len(stretch.before) == 1 and not stretch.after:
        rest = call("INDEX", whole(site.draft, stretch.column), plus(ROW, stretch.start - 1))
        return expand("IF(ROW() = 1, top, rest)", None, top=fixed_cell(outside, cells[0], "raw"), rest=rest)
    if len(cells) > MOST_LISTED:
        raise Untranslatable("reads a long range that is no column of a table")
    return call("CHOOSE", ROW, *(fixed_cell(outside, cell, "raw") for cell in cells))
