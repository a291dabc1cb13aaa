"""ROW, PREV, NEXT and ABOVE, written out as the cells that they stand for."""

from dataclasses import replace

from workbook.formulas.parser import expand
from workbook.formulas.tree import BLANK, ROW, Node, constant
from workbook.spec.folding import folded
from workbook.spec.resolver import Resolver

_DISTANT = {
    "PREV": ("above", "IF(row > n, INDEX(cells, row - n), edge)"),
    "NEXT": ("whole", "IF(row + n > ROWS(cells), edge, INDEX(cells, row + n))"),
}


def _row(scope: Resolver, node: Node) -> Node:
    return replace(ROW, span=node.span)


def _distant(scope: Resolver, node: Node) -> Node:
    """NEXT, and PREV with a number of rows, as an INDEX into the column."""
    target, given = scope.own_column(node), scope.singles(node.args[1:])
    edge, rows = (*given, *(BLANK, constant(1))[len(given) :])
    if target.kind != "cell":
        raise scope.refuse(node.args[0], f"{node.value} needs a single column here")
    if (rows := folded(rows)).kind == "number" and (rows.value < 1 or not rows.value.is_integer()):
        raise scope.refuse(node.args[2], f"{node.value} needs a whole number of rows, from 1")
    kind, pattern = _DISTANT[node.value]
    cells = Node(kind, target.value, (), node.span)
    return expand(pattern, node.span, row=_row(scope, node), n=rows, cells=cells, edge=edge)


def _prev(scope: Resolver, node: Node) -> Node:
    if node.args[2:] not in ((), (constant(1),)):
        return _distant(scope, node)
    start = tuple(scope.single(each) for each in node.args[1:2])
    target = scope.own_column(node)

    def shifted(cells: Node) -> Node:
        return cells.rewritten(lambda cell: Node("prev", cell.value, start, cell.span) if cell.kind == "cell" else cell)

    return target.with_args(shifted(target.args[0]), target.args[1]) if target.kind == "call" else shifted(target)


def _above(scope: Resolver, node: Node) -> Node:
    target = scope.own_column(node)
    if target.kind != "cell":
        raise scope.refuse(node.args[0], "ABOVE needs a single column")
    return Node("above", target.value, (), node.span)


OTHER_ROWS = {"ROW": _row, "PREV": _prev, "NEXT": _distant, "ABOVE": _above}
