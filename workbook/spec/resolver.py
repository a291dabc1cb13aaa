"""What a shorthand, such as PICK or VLOOKUP, needs of the scope that it stands in."""

from collections.abc import Sequence
from typing import Protocol

from workbook.formulas.tree import Node
from workbook.spec.names import Names
from workbook.spec.problems import ModelError


class Resolver(Protocol):
    @property
    def names(self) -> Names: ...

    def single(self, parsed: Node) -> Node: ...

    def singles(self, nodes: Sequence[Node]) -> list[Node]: ...

    def call(self, node: Node) -> Node: ...

    def own_column(self, node: Node) -> Node: ...

    def refuse(self, node: Node, message: str, hint: str = "") -> ModelError: ...
