"""Compiled addresses: one cell, a rectangle, and a running range that grows as a formula goes down."""

from collections.abc import Callable
from typing import Any

from workbook.formulas.addresses import LAST_ROW, Address, Edge
from workbook.formulas.ranges import Range
from workbook.formulas.references import Areas, Reference
from workbook.formulas.values import cell_number
from workbook.spreadsheet.calculating.arguments import Compute
from workbook.spreadsheet.calculating.in_bulk import Mirrored
from workbook.spreadsheet.calculating.store import Column, Store


def cell_value(column: Column, edge: Edge) -> Compute:
    number = edge.number
    if edge.fixed:
        return lambda row: column[number]
    if number > LAST_ROW // 2:  # A name writes the row above as the sheet's last.
        return lambda row: column[edge.seen_from(row, LAST_ROW)]
    return lambda row: column[row + number]


def cell_as_number(column: Column, edge: Edge) -> Compute:
    if edge.fixed or edge.number > LAST_ROW // 2:
        read = cell_value(column, edge)
        return lambda row: value if type(value := read(row)) is float else cell_number(value)
    down = edge.number
    return lambda row: value if type(value := column[row + down]) is float else cell_number(value)


def reference(store: Store, sheets: list[str], address: Address, column: int) -> Compute:
    if len(sheets) > 1:
        return lambda row: Areas(Reference(sheet, *address.area(row, column), store) for sheet in sheets)
    if address.top.fixed and address.bottom.fixed:
        fixed = Reference(sheets[0], *address.area(1, column), store)
        return lambda row: fixed
    return lambda row: Reference(sheets[0], *address.area(row, column), store)


def kept(store: Store, compute: Compute) -> Compute:
    """What is the same in every row, such as a lookup's table, is read once until the cells change."""
    value, generation = None, -1

    def read(row: int) -> Any:
        nonlocal value, generation
        if generation != store.generation:
            value, generation = compute(row), store.generation
        return value

    return read


def running_range(store: Store, cells: Column, address: Address, sheet: str, column: int) -> Callable[[int], Any]:
    """Such as `A$2:A9`. One Range serves row after row with its totals, so the column takes linear time."""
    top, down = address.top.number, address.bottom.number
    kept, generation, user = Mirrored(), -1, 0

    def read(row: int) -> Range:
        nonlocal kept, generation, user
        bottom = row + down
        if not top <= bottom <= LAST_ROW // 2 or (user != row and (sheet, user, column) in store.active):
            return Reference(cells.sheet, *address.area(row, column), store).read()
        if generation != store.generation or len(kept) > bottom - top + 1:
            kept, generation = Mirrored(), store.generation
        user = row
        kept.extend([cells[each] for each in range(top + len(kept), bottom + 1)])
        return kept

    return read
