"""A range in pieces, for functions that mind no order: whole columns, ABOVE and single cells."""

from itertools import groupby
from typing import NamedTuple

from workbook.formulas.addresses import Address, Cell
from workbook.formulas.tree import BLANK, Node, call, constant
from workbook.importing.draft import named
from workbook.importing.naming import name_from
from workbook.importing.original import Untranslatable
from workbook.importing.references import ROW, Site, fixed_cell, reference, whole
from workbook.importing.rewriting import moved
from workbook.importing.stretches import MOST_LISTED, Stretch, cells_of, listed, motion, stretch_of, strips
from workbook.spreadsheet.rules.plane import is_blank


class Piece(NamedTuple):
    node: Node
    is_range: bool = False


def pieces(site: Site, address: Address) -> list[Piece]:
    """A range as smaller ranges and single cells, for a function that minds no order. Raises Untranslatable."""
    start_moves, end_moves = motion(site, address)
    if start_moves:
        return [Piece(reference(site, each, "raw")) for each in window(site, address)]
    return [piece for each in strips(site, address) for piece in (_running if end_moves else _standing)(site, each)]


def window(site: Site, address: Address) -> list[Address]:
    first, last = site.area(address), site.area(address, -1)
    height, width = first[2] - first[0] + 1, first[3] - first[1] + 1
    if (height, width) != (last[2] - last[0] + 1, last[3] - last[1] + 1) or height * width > MOST_LISTED:
        raise Untranslatable("reads a long range that moves from row to row")
    edges = ((moved(address.top, down), moved(address.left, right)) for down in range(height) for right in range(width))
    return [Address(address.sheet, row, column, row, column) for row, column in edges]


def _singles(site: Site, cells: list[Cell]) -> list[Piece]:
    """Empty cells and headers are blanks."""
    draft = site.draft

    def counts(cell: Cell) -> bool:
        typed_text = isinstance(draft.original.value(cell), str) and not draft.original.calculator.tree(cell)
        return not typed_text or cell in draft.places or cell in draft.starts

    return [Piece(fixed_cell(site, cell, "raw") if counts(cell) else BLANK) for cell in cells]


def _standing(site: Site, address: Address) -> list[Piece]:
    """A long range may go through several tables."""
    places, found = site.draft.places, []
    for _, run in groupby(cells_of(site, address), lambda cell: places[cell][0] if cell in places else None):
        cells = list(run)
        stretch = stretch_of(site, cells)
        own = stretch and stretch.column.table is site.table and stretch.stop <= site.rows[0] + 1
        if stretch and (stretch.is_whole or len(cells) > (MOST_LISTED if own else 3)):
            found.append(Piece(_masked(site, stretch), True))
        elif sum(site.draft.original.value(cell) is not None for cell in cells) > MOST_LISTED:
            found.append(Piece(listed(site, cells), True))
        else:
            found += _singles(site, cells)
    return found


def _masked(site: Site, stretch: Stretch) -> Node:
    """A column that is blank outside the stretch."""
    draft, column, start, stop = site.draft, *stretch[:3]
    left_out = [*column.cells[:start], *column.cells[stop:]]
    if all(is_blank(draft.original.value(cell)) and not draft.original.calculator.tree(cell) for cell in left_out):
        return whole(draft, column)
    tests = [call(">", ROW, constant(start))] * (start > 0) + [call("<=", ROW, constant(stop))] * (
        stop < column.table.rows
    )
    rows = f"from row {start + 1}" if stop == column.table.rows else f"rows {start + 1} to {stop}"
    words = f"{column.name}_{name_from(rows)}", f"{column.label}, {rows}"
    when = call("AND", *tests) if tests[1:] else tests[0]
    added = draft.add_column(
        column.table, stretch[:3], words, site.owner, formula=named(draft.use(column).name), when=when
    )
    return named(added.key)


def growing_end(site: Site, address: Address) -> Address:
    """The cell that a running range gains on each row."""
    first, last = site.area(address), site.area(address, -1)
    grows_at_bottom = address.top.fixed if first[2] != last[2] else address.left.fixed
    row, column = (address.bottom, address.right) if grows_at_bottom else (address.top, address.left)
    return Address(address.sheet, row, column, row, column)


def _running(site: Site, address: Address) -> list[Piece]:
    """A range that grows by a cell on each row."""
    assert site.table is not None
    end = growing_end(site, address)
    cells, targets = cells_of(site, address), site.targets(end)
    place = site.draft.places.get(targets[-1])
    if place and place[0].table is site.table and (shift := place[1] - site.rows[-1]) in (0, -1):
        inside = {*cells}
        skipped = [cell for cell in place[0].cells[: site.rows[0] + shift + 1] if cell not in inside]
        if all(is_blank(site.draft.original.value(cell)) for cell in skipped):
            name = named(site.draft.use(place[0]).name)
            before = _singles(site, [cell for cell in cells if site.draft.places.get(cell, (None,))[0] is not place[0]])
            return [*before, Piece(call("ABOVE", name), True), *[Piece(name)] * (shift == 0)]
    newest = reference(site, end, "raw")
    when = call(">", ROW, constant(site.rows[0])) if site.rows[0] else None
    words = (f"{place[0].name}_counted", f"{place[0].label}, counted") if place else ("counted", "Counted")
    name = named(site.draft.add_column(site.table, (newest, when), words, site.owner, formula=newest, when=when).name)
    return [*_singles(site, cells[:-1]), Piece(call("ABOVE", name), True), Piece(name)]
