"""One element of an array formula, as the ordinary formula that would stand in its cell."""

from collections.abc import Callable

from workbook.formulas.addresses import Address, Cell, Edge
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.parser import expand
from workbook.formulas.table import RANGE_TYPES
from workbook.formulas.tree import Node, call, constant
from workbook.importing.rewriting import shape
from workbook.spreadsheet.trees import anchored

_WHOLE = (*RANGE_TYPES, "numbers", "pieces", "reference", "any")


def _takes_range(node: Node, place: int) -> bool:
    """True if a call takes this argument whole."""
    function = FUNCTIONS.get(node.value) if node.kind == "call" else None
    if function is None or not function.accepts(len(node.args)) or not function.parameters:
        return True
    if node.calls("VLOOKUP", "HLOOKUP"):
        return place == 1
    return node.calls("AND", "OR") or function.parameter(place).type in _WHOLE


def per_element(node: Node, change: Callable[[Node], Node]) -> Node:
    """Change each range that stands where one value is needed, and each call that makes an array."""
    if (node.kind == "area" and not node.value.is_cell) or node.calls("FREQUENCY", "SEQUENCE", "RANDARRAY"):
        return change(node)
    if node.kind != "call":
        return node
    parts = (each if _takes_range(node, at) else per_element(each, change) for at, each in enumerate(node.args))
    return node.with_args(*parts)


def ranges_in(node: Node) -> list[Node]:
    """What `per_element` would change."""
    found: list[Node] = []

    def noted(each: Node) -> Node:
        found.append(each)
        return each

    per_element(node, noted)
    return found


def element(tree: Node, home: Cell, cell: Cell) -> Node:
    """What the array formula that starts at `home` gives in one of its cells."""

    def nth(node: Node, back: int = 0) -> Node:
        (top, left, _, _), (height, width) = node.value.area(*home[1:]), shape(node, home)
        row = Edge(top - home[1] - back, False) if height > 1 else Edge(top, True)
        column = Edge(left - home[2] - back * (height == 1), False) if width > 1 else Edge(left, True)
        return Node("area", Address(node.value.sheet, row, column, row, column))

    def one(node: Node) -> Node:
        if node.kind == "area":
            return nth(node)
        a, b, c, d, e = (*node.args, *[Node("empty")] * 5)[:5]
        if node.calls("RANDARRAY"):
            low, high = (constant(usual) if x.kind == "empty" else x for x, usual in ((c, 0), (d, 1)))
            scaled = expand("low + RAND() * (high - low)", None, low=low, high=high)
            return call("RANDBETWEEN", low, high) if e.value else call("RAND") if len(node.args) < 3 else scaled
        if node.calls("SEQUENCE") and b.value in (None, 1):
            start, step = (constant(1) if x.kind == "empty" else x for x in (c, d))
            return expand("start + (ROW() - top) * step", None, start=start, step=step, top=constant(home[1]))
        if node.calls("FREQUENCY") and b.kind == "area":
            at = cell[1] - home[1]
            up_to, before = (
                'COUNTIF(data, "<=" & bin)' if at < max(shape(b, home)) else "COUNT(data)",
                ' - COUNTIF(data, "<=" & before)',
            )
            return expand(up_to + before * (at > 0), None, data=a, bin=nth(b), before=nth(b, 1))
        return node

    return per_element(anchored(tree, home), one)


def intersected(tree: Node, home: Cell) -> Node:
    """In an ordinary formula, a column that stands for one value means its cell in the formula's row."""

    def crossing(node: Node) -> Node:
        if node.kind != "area" or shape(node, home) == (1, 1):
            return node
        here = Edge(0, False)
        edges = {"top": here, "bottom": here} if shape(node, home)[1] == 1 else {"left": here, "right": here}
        return Node("area", node.value._replace(**edges))

    return per_element(tree, crossing)
