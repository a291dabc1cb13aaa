"""Working out the facts of every formula of a model: its kinds, its bounds, and whether it can fail."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from workbook.formulas.facts import LOGICAL, Facts, Kind, between, of_value, only, union
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.tree import CONSTANTS, Node
from workbook.formulas.values import Value
from workbook.spec.model import MOST_ROWS, REDRAWN, Model, Stream
from workbook.spec.schedule import Step, schedule

_ROUNDS_BEFORE_WIDENING = 3


def as_argument(kind: str, facts: Facts) -> Facts:
    """The facts of a value once it is converted for a parameter of this type."""
    if kind == "number":
        return facts.as_number()
    return replace(LOGICAL, fallible=facts.fallible or facts.wordy) if kind == "logical" else facts


def _loosened(facts: Facts) -> Facts:
    """The facts of a cell that a user may overwrite with any other number."""
    return Facts(facts.kinds, decimal=True) if Kind.NUMBER in facts.kinds else facts


class Knowledge:
    """The facts that hold whatever the inputs are, or, given `parameters`, the sharper ones of a run with those."""

    def __init__(
        self, model: Model, steps: Sequence[Step], parameters: Mapping[str, Value] | None = None, seeded: bool = False
    ) -> None:
        self.model, self._sharp, self._seeded = model, parameters is not None, seeded
        self._scalars = {
            name: _loosened(of_value(each.value)) if parameters is None else of_value(parameters[name])
            for name, each in model.parameters.items()
        }
        self._cells: dict[tuple[str, bool], Facts] = {}
        self._streams: dict[str, Facts] = {}
        self._known: dict[tuple[Node, bool], Facts] = {}
        for step in steps:
            self._learn(step)

    def _learn(self, step: Step) -> None:
        if step.table is None:
            self._scalars[step.first[0]] = self.of(self.model.scalars[step.first[0]].formula)
            return
        for key in step.first:
            self._cells[key, True] = replace(self.of(self.model.columns[key].first, True), fallible=False)
        rounds, changed = 0, True
        while changed:
            rounds, changed = rounds + 1, False
            for key in step.rest:
                self._known.clear()
                old = self._cells.get((key, False))
                new = replace(self.of(self.model.columns[key].rest), fallible=False)
                new = new if old is None else old | new
                if old and rounds > _ROUNDS_BEFORE_WIDENING:
                    low = old.low if new.low == old.low else 0 if new.low >= 0 else -math.inf
                    new = replace(new, low=low, high=old.high if new.high == old.high else math.inf)
                changed |= step.recurs and new != old
                self._cells[key, False] = new
        self._known.clear()

    def column(self, key: str) -> Facts:
        top = self._cells[key, True]
        return top | self._cells.get((key, False), top)

    def scalar(self, name: str) -> Facts:
        return self._scalars[name]

    def stream(self, stream: Stream) -> Facts:
        if stream.source:
            return self.column(stream.source)
        if stream.name not in self._streams:
            self._streams[stream.name] = self._numbers(stream)
        return self._streams[stream.name]

    def _numbers(self, stream: Stream) -> Facts:
        if stream.recorded:
            facts = union(*map(of_value, set(stream.given or ())))
            if stream.redraw and self._sharp and self._seeded:
                return Knowledge(stream.redraw, schedule(stream.redraw), {}).column(REDRAWN)
            if stream.redraw:
                return _loosened(facts | (only(Kind.TEXT) if facts.wordy else facts))
            return facts if self._sharp else _loosened(facts)
        if stream.digits:
            return between(0, 10**stream.digits - 1, whole=True)
        margin = 10.0**-stream.decimals / 2 if self._seeded else 0
        return between(margin, 1 - margin, decimal=True)

    def of(self, node: Node, first: bool = False) -> Facts:
        """The facts of a formula in row 1, or in any later row. For a range, they are those of its cells."""
        if (node, first) not in self._known:
            self._known[node, first] = self._call(node, first) if node.kind == "call" else self._leaf(node, first)
        return self._known[node, first]

    def arguments(self, node: Node, first: bool) -> list[Facts]:
        function = FUNCTIONS[node.value]
        return [
            as_argument(function.parameter(place).type, self.of(each, first)) for place, each in enumerate(node.args)
        ]

    def _call(self, node: Node, first: bool) -> Facts:
        function, arguments = FUNCTIONS[node.value], self.arguments(node, first)
        own = function.infer(*arguments)
        passed_on = any(
            facts.fallible and function.parameter(place).type != "attempt" for place, facts in enumerate(arguments)
        )
        return replace(own, fallible=True) if passed_on else own

    def _leaf(self, node: Node, first: bool) -> Facts:
        if node.kind == "text" and node.value and self._sharp:
            return replace(of_value(node.value), texts=frozenset([node.value]))
        if node.kind in CONSTANTS:
            return of_value(node.value)
        if node.kind == "cell":
            return self._cells[node.value, first]
        if node.kind in ("prev", "above", "whole"):
            return self.column(node.value)
        if node.kind == "scalar":
            return self._scalars[node.value]
        if node.kind == "row":
            return between(1, 1 if first else 2 * MOST_ROWS, whole=True)
        if node.stream:
            return self._drawn(self.model.streams[node.stream])
        return union(*(self.of(each, first) for each in node.args))

    def _drawn(self, stream: Stream) -> Facts:
        facts = self.stream(stream)
        if stream.endless(self._seeded):
            return facts
        return facts | only(Kind.BLANK) if stream.then_blank else replace(facts, fallible=True)
