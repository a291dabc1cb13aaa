"""A stretch of one column whose ends a formula works out, as in `AVERAGE(OFFSET(C3, 0, 0, n))`."""

from typing import NamedTuple

from workbook.formulas.addresses import Address
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.tree import Node, call, constant
from workbook.importing.conditionals import OVER_ROWS, conditional_call
from workbook.importing.draft import DraftColumn, named
from workbook.importing.references import ROW, Site, Translate, plus, row_numbers, term_column, whole
from workbook.importing.rewriting import displaced, shape
from workbook.spec.folding import folded

_FARTHEST_ABOVE = 200
_NOTHING = Node("empty")


class Place(NamedTuple):
    """A column, and the model's formula for the number of one of its rows."""

    column: DraftColumn
    row: Node


def place_of(site: Site, anchor: Address) -> Place | None:
    """A cell, counted in the rows of the column that it is in, or is above. From row 1, that is the longest."""
    places, targets = site.draft.places, site.targets(anchor)
    sheet, row, left = targets[-1]
    below = {step: place for step in range(_FARTHEST_ABOVE) if (place := places.get((sheet, row + step, left)))}
    if not below:
        return None
    near = max(below, key=lambda step: (below[step][0].table.rows * (row == 1), -step))
    column, at = below[near]
    return Place(column, constant(at - near + 1) if targets[0] == targets[-1] else plus(ROW, at - near - site.rows[-1]))


def further(row: Node, distance: Node) -> Node:
    if row.kind == "number":
        return folded(plus(distance, row.value))
    if distance.kind == "number":
        return plus(row, distance.value)
    return call("-", row, distance.args[0]) if distance.calls("negative") else call("+", row, distance)


def feeds_back(site: Site, column: DraftColumn) -> bool:
    """True if a column draws on the formula's own cells."""
    read = site.draft.original.calculator.upstream(column.cells[-1:])
    return column is site.owner or not read.isdisjoint(site.cells[site.rows[0] :])


def summary(site: Site, node: Node, translate: Translate) -> Node | None:
    """The model's formula for SUM or its kin of one such stretch. None for any other call."""
    function = FUNCTIONS.get(node.value) if node.kind == "call" and len(node.args) == 1 else None
    if not (function and function.parameters and function.parameter(0).type == "numbers"):
        return None
    ends = _ends(site, node.args[0], translate) if site.table is None or node.calls(*OVER_ROWS) else None
    if ends is None:
        return None
    draft, (column, first), (other, last) = site.draft, *ends
    if other is not column or column.cell in draft.concessions.apart or feeds_back(site, column):
        return None
    draft.original.refuse_what_if(column.cell)
    if site.table:
        tests = [call("&", constant(">="), first), call("&", constant("<="), last)]
        return conditional_call(f"{node.value}IF", [row_numbers(site, column.table)] * 2, tests, whole(draft, column))
    when = call("AND", call(">=", ROW, first), call("<=", ROW, last))
    return call(node.value, named(term_column(site, column.table, named(draft.use(column).name), when).key))


def _ends(site: Site, node: Node, translate: Translate) -> tuple[Place, Place] | None:
    if node.calls(":"):
        first, last = (_cell(site, each, translate) for each in node.args)
        return (first, last) if first and last else None
    if not (node.calls("OFFSET") and node.args[2:] and node.args[0].kind == "area"):
        return None
    height, width = (
        constant(own) if size.kind == "empty" else folded(size)
        for size, own in zip((*node.args[3:], _NOTHING, _NOTHING), shape(node.args[0], site.home), strict=False)
    )
    start = _moved(site, node.args[:3], translate) if width == constant(1) else None
    if start is None:
        return None
    rows = _whole_number(site, height, translate)
    if height.calls("negative") or (height.kind == "number" and height.value < 0):  # It reaches back.
        return start._replace(row=further(start.row, folded(plus(rows, 1)))), start
    return start, start._replace(row=further(start.row, folded(plus(rows, -1))))


def _cell(site: Site, node: Node, translate: Translate) -> Place | None:
    if node.kind == "area":
        found = place_of(site, node.value) if node.value.is_cell else None
        if found and found.row == constant(found.column.table.rows):  # The last row stays the last.
            return found._replace(row=call("ROWS", row_numbers(site, found.column.table)))
        return found
    if not (node.calls("INDEX", "OFFSET") and node.args and node.args[0].kind == "area"):
        return None
    if node.calls("INDEX") and len(node.args) == 2 and shape(node.args[0], site.home)[1] == 1:
        return _moved(site, (node.args[0], plus(node.args[1], -1), _NOTHING), translate)
    is_offset = node.calls("OFFSET") and len(node.args) == 3 and node.args[0].value.is_cell
    return _moved(site, node.args[:3], translate) if is_offset else None


def _moved(site: Site, offset: tuple[Node, ...], translate: Translate) -> Place | None:
    """The cell so far down and right from the corner of an address."""
    anchor, down, right = offset
    if (across := folded(right)).kind not in ("number", "empty"):
        return None
    start = place_of(site, displaced(anchor, 0, int(across.value or 0), (1, 1), site.home).value)
    return start and start._replace(row=further(start.row, _whole_number(site, down, translate)))


def _whole_number(site: Site, node: Node, translate: Translate) -> Node:
    """A spreadsheet drops the fraction of a distance, which products and quotients may have."""
    number = folded(translate(site, node, "number"))
    return call("ROUNDDOWN", number, constant(0)) if any(each.calls("*", "/") for each in number.walk()) else number
