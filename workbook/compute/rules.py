"""A model's formulas, one cell at a time, on values from elsewhere. Marking applies them to a student's own cells."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from workbook.compute.cell_code import CellCode
from workbook.formulas.facts import ANYTHING, Facts
from workbook.formulas.ranges import Range
from workbook.formulas.tree import CONSTANTS, Node
from workbook.formulas.values import Fault, Value
from workbook.spec import Model
from workbook.spec.knowledge import Knowledge


class _Unknown(Knowledge):
    """Any cell may hold anything."""

    def __init__(self, model: Model) -> None:
        super().__init__(model, ())

    def _leaf(self, node: Node, first: bool) -> Facts:
        return (
            super()._leaf(node, first)
            if node.kind in (*CONSTANTS, "row", "each", "group")
            else replace(ANYTHING, fallible=True)
        )


class _RuleCode(CellCode):
    def cell(self, node: Node) -> str:
        if node.kind == "above":
            return f"{self.input(node)}(at)"
        return f"{self.column(node.value)}[at{' - 1' * (node.kind == 'prev')}]"


@lru_cache(maxsize=8192)
def _compiled(model: Model, formula: Node) -> tuple[Callable[..., Value], tuple[Node, ...]]:
    code = _RuleCode(_Unknown(model))
    expression = code.expression(formula)
    return code.function(["at"], ["row = at + 1.0", f"return {expression}"]), tuple(code.inputs)


class Worksheet:
    """Values for a model's columns ("table.column"), parameters, results and streams.

    Columns may be filled in as work goes on.
    """

    def __init__(self, model: Model, values: Mapping[str, Any], streams: Mapping[str, Sequence[Value]]) -> None:
        self.model, self.values, self.streams = model, values, streams

    def rule(self, formula: Node) -> Callable[[int], Value | Fault]:
        """What a formula gives in the row with an index. It reads parameters and results now, and cells when called."""
        compute, nodes = _compiled(self.model, formula)
        inputs = [self._input(node) for node in nodes]

        def apply(at: int) -> Value | Fault:
            try:
                return compute(at, *inputs)
            except (ArithmeticError, ValueError, TypeError, IndexError, AttributeError) as error:
                return Fault.of(error)

        return apply

    def _input(self, node: Node) -> Any:
        if node.kind == "draw":
            return partial(self._draw, node.value)
        return _Above(self.values[node.value]) if node.kind == "above" else self.values[node.value]

    def _draw(self, name: str, place: float) -> Value:
        stream = self.model.streams[name]
        numbers = self.values[stream.source] if stream.source else self.streams[name]
        drawn: Value = "" if place > len(numbers) and stream.then_blank else numbers[int(place) - 1]
        return drawn


class _Above:
    """The cells above a row. Going down the rows, it keeps one growing Range."""

    def __init__(self, column: Sequence[Value]) -> None:
        self.column, self.cells = column, Range()

    def __call__(self, at: int) -> Range:
        if at < len(self.cells):
            self.cells = Range()
        self.cells += self.column[len(self.cells) : at]
        return self.cells
