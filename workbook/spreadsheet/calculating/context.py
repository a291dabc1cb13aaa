"""Where a formula stands, and what that tells about its parts before any of them is calculated.

Outside an array formula, Excel takes from a range the one cell in the formula's own row or column, unless a function
asks for an array. `arrays` is false there.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Self

from workbook.formulas.addresses import LAST_COLUMN
from workbook.formulas.functions import FUNCTIONS, Function
from workbook.formulas.tree import CONSTANTS, Node, constant
from workbook.formulas.values import Fault
from workbook.spreadsheet.calculating.arguments import ONE_VALUE
from workbook.spreadsheet.calculating.choices import CHOICES, as_ifs
from workbook.spreadsheet.calculating.spreading import attempted
from workbook.spreadsheet.calculating.store import Column, Store
from workbook.spreadsheet.calculating.variables import Box, BoxOfOne

POINTING = ("OFFSET", "INDIRECT")
"""Given an array, they give an array of references."""


@dataclass(frozen=True)
class Context:
    store: Store
    sheet: str
    column: int
    arrays: bool = False
    size: tuple[int, int] = (1, 1)
    """The height and width of the cells that the formula was entered in."""
    scope: Mapping[str, Box] = field(default_factory=dict)
    """The variables of the LETs and LAMBDAs around it."""

    def with_arrays(self) -> Self:
        return self if self.arrays else replace(self, arrays=True)

    def cells_of(self, node: Node) -> Column | None:
        """The column of an address that lies in one."""
        if node.kind != "area" or node.value.left != node.value.right:
            return None
        sheets = attempted(self.store.trees.sheets, node.value.sheet, self.sheet)
        if isinstance(sheets, Fault) or len(sheets) > 1:
            return None
        return self.store.column(sheets[0], node.value.left.seen_from(self.column, LAST_COLUMN))

    def plain(self, node: Node) -> Node:
        """Without a name that stands for cells, or a function that is short for others."""
        if node.kind == "name" and node.value.lower() not in self.scope:
            meaning = self.store.trees.meaning(node.value, self.sheet)
            return meaning if meaning and meaning.kind in ("area", "structured", *CONSTANTS) else node
        if node.calls("IFS", "SWITCH") and len(node.args) > 1:
            return self.plain(as_ifs(node))
        return node.with_args(*node.args, constant(False)) if node.calls("IF") and len(node.args) == 2 else node

    def single(self, node: Node) -> bool:
        """True if it is sure to give one value."""
        node = self.plain(node)
        if node.kind in ("area", "structured"):
            return not self.arrays or (node.kind == "area" and node.value.is_cell)
        if node.kind == "name":
            return isinstance(self.scope.get(node.value.lower()), BoxOfOne)
        if node.kind != "call":
            return node.kind in (*CONSTANTS, "error", "empty")
        if node.value in CHOICES:
            return all(map(self.single, node.args))
        function = entry(node.value)
        if function is None or function.many or not function.cell or node.value.lower() in self.scope:
            return False
        return all(
            self.single(each) if kind in ONE_VALUE else not may_point(each) for kind, each in typed_arguments(node)
        )


def entry(name: str) -> Function | None:
    """The entry of the function table that a workbook's call uses."""
    function = FUNCTIONS.get(name)
    return (function.wider or function) if function and function.in_sheets else None


@lru_cache(maxsize=4096)
def typed_arguments(node: Node) -> list[tuple[str, Node]]:
    """The arguments with their parameters' types, the unwritten `here` among them."""
    function: Any = entry(node.value)
    unwritten = [Node("empty")] * (bool(function.parameters) and function.parameters[0].type == "here")
    arguments = [*unwritten, *node.args]
    if not function.accepts(len(arguments)):
        return [("number", each) for each in arguments]
    return [(function.parameter(place).type, each) for place, each in enumerate(arguments)]


def may_point(node: Node) -> bool:
    """True if it may give an array of references."""
    return node.calls(*POINTING) or node.kind == "name"
