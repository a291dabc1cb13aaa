"""The tree of a formula. Both back ends read this one shape.

kind                   value                  arguments
number, text, logical  the constant
call                   the function's name    its arguments
cell, prev             "table.column"         for prev, until rows are told apart: its start
above, whole           "table.column"
scalar                 a parameter or result
row
group                                         cells side by side, or a list in braces
each                                          arithmetic on ranges, inside SUMPRODUCT
criterion              its sign, or ""        what it compares with
draw                   the stream             the place in it, from 1
dealt                  (stream, step, offset): the place is step * ROW() + offset

The parser also gives `name` and `member`, which the loader resolves. A workbook's formula has constants, calls,
names, and these:

area                   an Address
structured             a Structured
group                  its width              an array in braces, row by row
error                  its code
empty                                         (an argument left out between commas)
invoke                                        a LAMBDA, then what it is called with
external               the text               (cells or a name of another workbook)

Its signs for ranges are calls too: ":", "union", "intersection", ANCHORARRAY for `#` and SINGLE for `@`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.source import Span
from workbook.formulas.values import Value

CONSTANTS = ("number", "text", "logical")
RANGES = ("above", "whole", "group", "each")


class Structured(NamedTuple):
    """A part of an Excel table, such as `Sales[[#This Row],[Price]]`. With no `table`, it is the formula's own."""

    table: str | None
    rows: frozenset[str]
    """Some of "#all", "#data", "#headers", "#totals" and "#this row"."""
    columns: tuple[str, ...]
    """None, one, or the first and last of several."""


@dataclass(frozen=True, slots=True)
class Node:
    kind: str
    value: Any = None
    args: tuple["Node", ...] = ()
    span: Span | None = field(default=None, compare=False, repr=False)
    size: int = field(init=False, compare=False, repr=False)
    depth: int = field(init=False, compare=False, repr=False)
    _hash: int = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", 1 + sum(argument.size for argument in self.args))
        object.__setattr__(self, "depth", 1 + max((argument.depth for argument in self.args), default=0))
        object.__setattr__(self, "_hash", hash((self.kind, self.value, self.args)))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Node, (self.kind, self.value, self.args, self.span)  # A text's hash differs between processes.

    def with_args(self, *args: "Node") -> "Node":
        return Node(self.kind, self.value, args, self.span)

    def calls(self, *names: str) -> bool:
        return self.kind == "call" and self.value in names

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.args)

    def rewritten(self, change: Callable[["Node"], "Node"]) -> "Node":
        """Apply a change to every node, from the leaves up."""
        return change(self.with_args(*(argument.rewritten(change) for argument in self.args)) if self.args else self)

    @property
    def stream(self) -> str | None:
        """The stream that this node draws from."""
        return self.value if self.kind == "draw" else self.value[0] if self.kind == "dealt" else None


def constant(value: Value | int, span: Span | None = None) -> Node:
    if isinstance(value, bool | str):
        return Node("logical" if isinstance(value, bool) else "text", value, (), span)
    return Node("number", float(value), (), span)


def call(name: str, *args: Node) -> Node:
    return Node("call", name, args, next((argument.span for argument in args if argument.span), None))


def over_ranges(node: Node) -> bool:
    """True for a range, and for arithmetic on ranges."""
    return node.kind in RANGES or (
        node.kind == "call" and FUNCTIONS[node.value].elementwise and any(map(over_ranges, node.args))
    )


def by_row(node: Node) -> bool:
    """True if it can differ from one row to the next."""
    return any(each.kind in ("cell", "prev", "above", "row", "draw", "dealt") for each in node.walk())


def values_and_tests(node: Node) -> tuple[Node, tuple[Node, ...]]:
    """For a call such as SUMIF or COUNTIFS: the range that it sums up, then each range with its criterion."""
    if node.value.endswith("IF") or node.calls("COUNTIFS"):
        own = node.value.endswith("IF") and len(node.args) == 3
        return node.args[2 * own], node.args[: len(node.args) - own]
    return node.args[0], node.args[1:]


BLANK = constant("")
ROW = Node("row")
