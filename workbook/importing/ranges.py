"""A range in one piece, for functions that search or pair up cells: a column, ABOVE, or cells side by side."""

from workbook.formulas.addresses import Address, Cell
from workbook.formulas.tree import Node
from workbook.importing.draft import named
from workbook.importing.original import Untranslatable
from workbook.importing.pieces import pieces, window
from workbook.importing.references import Site, reference, whole
from workbook.importing.stretches import MOST_LISTED, cells_of, listed, motion, stretch_of


def aligned(site: Site, addresses: list[Address]) -> tuple[list[Node], int]:
    """Ranges of one call, cell for cell, and how many cells such as headers were dropped from the start of each."""
    groups = [side_by_side(site, n) or (copied(site, n) if all(motion(site, n)) else None) for n in addresses]
    if any(any(motion(site, each)) for each, group in zip(addresses, groups, strict=True) if not group):
        return _above(site, addresses)
    vectors = [cells_of(site, each) for each in addresses]
    stretches = [stretch_of(site, cells) for cells in vectors]
    if not any(groups) and all(
        each and each.is_whole and not _has_numbers(site, [*each.before, *each.after]) for each in stretches
    ):
        shapes = {(len(each.before), each.stop) for each in stretches if each}
        if len(shapes) == 1:
            return [whole(site.draft, each.column) for each in stretches if each], shapes.pop()[0]
    filled = [at for cells in vectors for at, cell in enumerate(cells) if site.draft.original.value(cell) is not None]
    count = max(filled, default=0) + 1
    return [group or listed(site, cells[:count]) for group, cells in zip(groups, vectors, strict=True)], 0


def side_by_side(site: Site, address: Address) -> Node | None:
    """Neighbouring columns of the formula's own row, or of the row above, in braces."""
    top, left, bottom, right = site.area(address)
    if (bottom - top + 1) * (right - left + 1) > MOST_LISTED or (len(site.rows) > 1 and not all(motion(site, address))):
        return None
    places = [site.draft.places.get(cell) for cell in cells_of(site, address)]
    last = site.draft.places.get(site.targets(address)[-1])
    own = last is not None and last[0].table is site.table and last[1] - site.rows[-1] in (0, -1)
    if not own or len({place and place[1] for place in places}) > 1:
        return None
    cells = [reference(site, each, "raw") for each in window(site, address)]
    plain = all(each.kind == "name" or all(start.kind == "number" for start in each.args[1:]) for each in cells)
    return Node("group", None, tuple(cells)) if plain else None


def copied(site: Site, address: Address) -> Node:
    """Any short range that moves with the rows, as columns side by side that are added for it."""
    assert site.table is not None
    cells, names = [piece.node for piece in pieces(site, address)], []
    for number, cell in enumerate(cells, 1):
        words = f"{site.owner.name}_part_{number}", f"{site.owner.label}, part {number}"
        names.append(site.draft.add_column(site.table, (*cells, number), words, site.owner, formula=cell).name)
    return Node("group", None, tuple(map(named, names)))


def _has_numbers(site: Site, cells: list[Cell]) -> bool:
    return any(isinstance(site.draft.original.value(cell), float) for cell in cells)


def _above(site: Site, addresses: list[Address]) -> tuple[list[Node], int]:
    found = [pieces(site, each) for each in addresses]
    if len({len(each) for each in found}) > 1 or not all(
        each[-1].is_range and all(piece.node.kind == "text" for piece in each[:-1]) for each in found
    ):
        raise Untranslatable("searches or ranks a range that moves from row to row")
    return [each[-1].node for each in found], len(found[0]) - 1
