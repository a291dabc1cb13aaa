"""Telling row 1 from the rest. PREV and ABOVE have nothing to look at there, so each column gets two formulas."""

from typing import Any

from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.tree import BLANK, Node, constant
from workbook.spec.model import Column

_NOTHING = Node("nothing")


def _in_later_rows(formula: Node) -> Node:
    return formula.rewritten(lambda node: node.with_args() if node.kind == "prev" else without_blanks(node))


def _in_first_row(formula: Node) -> Node:
    return formula.rewritten(_at_the_top)


def _at_the_top(node: Node) -> Node:
    if node.kind == "prev":
        return node.args[0] if node.args else BLANK
    if node.kind == "above":
        return _NOTHING
    if node.kind == "each" and any(each.kind == "above" or each is _NOTHING for each in node.walk()):
        return _NOTHING
    if node.kind != "call" or FUNCTIONS[node.value].elementwise:
        return node
    function = FUNCTIONS[node.value]
    types = [function.parameter(place).type for place in range(len(node.args))]
    args = [
        BLANK if arg is _NOTHING and kind in ("numbers", "pieces") else arg
        for arg, kind in zip(node.args, types, strict=True)
    ]
    return _of_nothing(node) if _NOTHING in args else without_blanks(node.with_args(*args))


def _of_nothing(node: Node) -> Node:
    value = FUNCTIONS[node.value].on_nothing
    return Node("call", "NA", (), node.span) if value is None else constant(value, node.span)


def without_blanks(node: Node) -> Node:
    """Spread an aggregate's groups that are not plain cells, and drop its blanks: Excel's MAX(1, "") is an error."""
    if node.kind != "call" or not node.args or FUNCTIONS[node.value].parameter(0).type != "numbers":
        return node
    args: list[Node] = []
    for arg in node.args:
        loose = arg.kind == "group" and any(item.kind not in ("cell", "prev", "scalar") for item in arg.args)
        args += [item for item in (arg.args if loose else [arg]) if item != BLANK]
    return node.with_args(*args) if args else _of_nothing(node)


def make_column(formula: Node, first: Node | None = None, **fields: Any) -> Column:
    return Column(first=_in_first_row(first or formula), rest=_in_later_rows(formula), **fields)
