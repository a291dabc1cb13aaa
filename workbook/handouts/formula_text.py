"""A teacher's formula written out again, with a cell in place of each number that it drew."""

import re
from collections.abc import Callable

from workbook.formulas.addresses import Address, Cell, Edge, column_letters, quoted
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.tree import CONSTANTS, Node
from workbook.importing.chances import with_draws
from workbook.importing.original import Original
from workbook.importing.writing import formula_text

_AS_WRITTEN = (*CONSTANTS, "call", "area", "name", "group", "empty", "error")
_PREFIXED = re.compile(r"((?:_xl\w\w\.)+)([\w.]+)\(")


def drawing_tree(original: Original, cell: Cell, rule: Node | None = None) -> Node:
    """A cell's formula, or a `rule` in its place, with the draws that the model has for it.

    It keeps the teacher's names and functions where it can.
    """
    written, plain = rule or original.calculator.trees.of[cell], original.plain(cell, rule).tree
    odd = any(node.kind not in _AS_WRITTEN or node.calls("LET", "SINGLE", "ANCHORARRAY") for node in written.walk())
    if odd or cell in original.calculator.trees.arrays:
        return plain
    tree = with_draws(written, lambda node: original.settled(node, cell))[0]
    return tree if draws_in(tree) == draws_in(plain) else plain


def draws_in(tree: Node) -> set[Node]:
    return {node for node in tree.walk() if node.kind == "draw"}


def written_at(tree: Node, cell: Cell, like: str, number_of: Callable[[Node], Cell]) -> str:
    """The formula for a cell. Its functions have the prefixes that they have in the formula `like`."""
    prefixes = {name.upper(): prefix for prefix, name in _PREFIXED.findall(like)}

    def spelt(node: Node) -> Node:
        if node.kind == "draw":
            sheet, row, column = number_of(node)
            return Node("name", f"{quoted(sheet)}!{column_letters(column)}{row}")
        if node.kind == "area":
            return Node("name", _address(node.value, cell))
        if node.kind == "group":
            items, width = [*map(formula_text, node.args)], node.value or len(node.args)
            rows = (",".join(items[start : start + width]) for start in range(0, len(items), width))
            return Node("name", "{" + ";".join(rows) + "}")
        if node.kind in ("empty", "error"):
            return Node("name", node.value or "")
        if node.kind == "call":
            newer = node.value in FUNCTIONS and FUNCTIONS[node.value].excel == f"_xlfn.{node.value}"
            return Node("call", prefixes.get(node.value, "_xlfn." * newer) + node.value, node.args)
        return node

    return "=" + formula_text(tree.rewritten(spelt))


def _address(address: Address, home: Cell) -> str:
    def corner(row: Edge, column: Edge) -> str:
        top, left, *_ = Address(None, row, column, row, column).area(*home[1:])
        return f"{'$' * column.fixed}{column_letters(left)}{'$' * row.fixed}{top}"

    corners = [corner(address.top, address.left), *[corner(address.bottom, address.right)] * (not address.is_cell)]
    return (f"{quoted(address.sheet)}!" if address.sheet and address.sheet != home[0] else "") + ":".join(corners)
