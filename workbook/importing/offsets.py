"""Addresses that a formula works out, with OFFSET or INDIRECT."""

import re
from itertools import takewhile

from workbook.formulas.addresses import Address, Edge, area_address, column_number
from workbook.formulas.parser import expand
from workbook.formulas.tree import Node, call, constant
from workbook.importing.draft import named
from workbook.importing.original import Untranslatable
from workbook.importing.references import Site, Translate, Use, fixed_cell, plus, whole
from workbook.importing.rewriting import displaced, rewritten, shape
from workbook.importing.spans import feeds_back, further, place_of, summary
from workbook.spec.folding import folded

_MOST_STEPS = 30
_SPAN = re.compile(r"([A-Z]{1,3})([0-9]{1,7}|\?):\1([0-9]{1,7}|\?)")
_NOTHING = Node("empty")


def with_addresses(site: Site, tree: Node, translate: Translate) -> Node:
    """A formula whose only OFFSETs go from one cell up or down a column. Raises Untranslatable."""

    def followed(node: Node) -> Node:
        if node.calls("INDIRECT"):
            found = _as_named(site, node.args[0]) or _as_span(site, node.args[0])
        else:
            found = Node("ready", ready) if (ready := summary(site, node, translate)) else None
        if found:
            site.draft.followed.add(site.owner.cell)
        return found or node

    def resolved(node: Node) -> Node:
        if node.calls("INDIRECT"):
            return _as_offset(site, node) or _as_saved(site, node)
        if node.calls("OFFSET") and node.args[2:]:
            return _choices(site, node) or _as_saved(site, node)
        return _as_saved(site, node) if node.calls(":") else node

    if not any(node.calls("OFFSET", "INDIRECT", ":") for node in tree.walk()):
        return tree
    if site.owner.cell not in site.draft.concessions.plain:
        tree = tree.rewritten(followed)
    return rewritten(tree.rewritten(resolved), site.home)


def _as_named(site: Site, text: Node) -> Node | None:
    """A text that spells the name of a range chooses among the named ranges of that width."""
    original = site.draft.original
    seen = {name.removeprefix(f"{site.home[0]}!"): area for name, area in original.named_areas.items()}
    ranges = {name: area for name, area in seen.items() if not (area.value.is_cell or "!" in name)}
    saved = str(original.calculator.fed(site.home, [0.5], text)).lower()
    chosen = next((area for name, area in ranges.items() if name.lower() == saved), None)
    if chosen is None or text.kind == "text":
        return chosen
    names = [name for name, area in ranges.items() if shape(area, site.home)[1] == shape(chosen, site.home)[1]]
    place = call("MATCH", text, Node("group", len(names), tuple(map(constant, names))), constant(0))
    return call("CHOOSE", place, *(ranges[name] for name in names))


def _as_span(site: Site, text: Node) -> Node | None:
    """`"E4:E" & n` goes from one cell of a column to another."""
    parts = _joined_parts(text)
    rows = iter(part for part in parts if part.kind != "text")
    span = _SPAN.fullmatch(
        "".join(part.value.replace("$", "").upper() if part.kind == "text" else "?" for part in parts)
    )
    if not span:
        return None
    column = column_number(span[1])
    return call(":", *(_cell_in(site, column, next(rows) if n == "?" else constant(int(n))) for n in span.groups()[1:]))


def _joined_parts(text: Node) -> list[Node]:
    return [part for each in text.args for part in _joined_parts(each)] if text.calls("&", "CONCATENATE") else [text]


def _as_offset(site: Site, node: Node) -> Node | None:
    """`INDIRECT("E" & n)` and `INDIRECT(ADDRESS(n, 5))`."""
    [text, *_], column = node.args, None
    if text.calls("&", "CONCATENATE") and len(text.args) == 2 and text.args[0].kind == "text":
        letters = text.args[0].value.replace("$", "")
        row, column = text.args[1], column_number(letters) if letters.isalpha() else None
    elif text.calls("ADDRESS") and len(text.args) == 2:
        across = folded(text.args[1].rewritten(lambda each: constant(site.home[2]) if each == call("COLUMN") else each))
        row, column = text.args[0], int(across.value) if across.kind == "number" else None
    return None if column is None else _cell_in(site, column, row)


def _cell_in(site: Site, column: int, row: Node) -> Node:
    """The cell in row n is n - 1 down from the top of its column."""
    top = Address(site.home[0], *[Edge(1, True), Edge(column, True)] * 2)
    return call("OFFSET", Node("area", top), plus(row, -1), constant(0))


def _choices(site: Site, node: Node) -> Node | None:
    """An OFFSET of a known size goes along a column, or is a choice among the cells that it can reach."""
    anchor, down, right, *sizes = (folded(each) for each in (*node.args, _NOTHING, _NOTHING)[:5])
    rows, columns, height, width = (
        int(x.value or 0) if x.kind in ("number", "empty") else None for x in (down, right, *sizes)
    )
    if anchor.kind != "area" or height is None or width is None:
        return None
    start = displaced(anchor, rows or 0, columns or 0, (height, width), site.home)
    if columns is not None and start.value.is_cell:
        return call("OFFSET", start, down if rows is None else constant(0), constant(0))
    if columns is not None:
        return call("CHOOSE", plus(down, 1), *_within_reach(site, start, (1, 0), 0))
    choices = _within_reach(site, start, (0, 1), rows is None)
    if rows is None and not start.value.is_cell:
        return None
    return call(
        "CHOOSE", plus(right, 1), *(call("OFFSET", x, down, constant(0)) if rows is None else x for x in choices)
    )


def _within_reach(site: Site, start: Node, step: tuple[int, int], below: int) -> list[Node]:
    """A range, and its copies step by step for as long as their corner, or the cell `below` that, is filled."""
    sheet, row, column = site.targets(start.value)[0]
    corners = ((sheet, row + n * step[0] + below, column + n * step[1]) for n in range(2, _MOST_STEPS))
    count = 2 + len([*takewhile(lambda cell: site.draft.original.value(cell) is not None, corners)])
    return [displaced(start, n * step[0], n * step[1], (0, 0), site.home) for n in range(count)]


def _as_saved(site: Site, node: Node) -> Node:
    """The cells that it points at in the saved sheet, if they stand still or move with the rows."""
    calculator, homes = site.draft.original.calculator, [site.cells[site.rows[at]] for at in (0, -1)]
    measures = [
        call("MIN", call("ROW", node)),
        call("MIN", call("COLUMN", node)),
        call("ROWS", node),
        call("COLUMNS", node),
    ]
    found = [[calculator.fed(home, [0.5], each) for each in measures] for home in homes]
    if not all(isinstance(number, float) for each in found for number in each):
        raise Untranslatable(f"uses {node.value}")
    first, last = ((int(a), int(b), int(a + height - 1), int(b + width - 1)) for a, b, height, width in found)
    read = (each for each in calculator.references(homes[0]) if (each.top, each.left) == first[:2])
    anchor = next(
        (each.value.sheet for each in node.walk() if each.kind == "area" and not node.calls("INDIRECT")), None
    )
    edges = (
        Edge(a, True) if a == b else Edge(a - own, False)
        for a, b, own in zip(first, last, homes[0][1:] * 2, strict=True)
    )
    site.draft.frozen[homes[0]] = area_address(first)
    return Node("area", Address(anchor or next((each.sheet for each in read), homes[0][0]), *edges))


def offset(site: Site, node: Node, use: Use, translate: Translate) -> Node:
    """As INDEX in the column that its anchor is in, or is above."""
    draft, distance = site.draft, translate(site, node.args[1], "number")
    if (start := place_of(site, node.args[0].value)) is None:
        raise Untranslatable("works out an address outside the tables")
    column, place = start.column, further(start.row, distance)
    sheet, top, left = column.cells[0]
    above = (sheet, top - 1, left)
    before = fixed_cell(site, above, use) if above in draft.starts else constant("" if use == "raw" else 0)
    recurs = column.table is site.table and feeds_back(site, column)
    cells = call("ABOVE", named(draft.use(column).name)) if recurs else whole(draft, column)
    found = expand("IF(n < 1, before, INDEX(x, n))", None, n=place, before=before, x=cells)
    return call("N", found) if use == "number" else found
