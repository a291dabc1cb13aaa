"""Answering the compiled loop's questions with the cell form."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from workbook.compute.cell_code import CellCode
from workbook.compute.frame import Frame
from workbook.compute.native.loop_code import Question
from workbook.compute.native.routines import HUGE
from workbook.compute.supply import supply_of
from workbook.formulas.arrays import BLANK, Array, NeedsCells
from workbook.formulas.facts import Kind
from workbook.formulas.ranges import Range
from workbook.formulas.tree import Node
from workbook.spec.knowledge import Knowledge


class _QuestionCode(CellCode):
    def __init__(self, knowledge: Knowledge, question: Question) -> None:
        super().__init__(knowledge)
        self.question, self.first = question, question.first

    def expression(self, node: Node) -> str:
        if node not in self.question.details:
            return super().expression(node)
        code, facts = f"details[{self.question.details.index(node)}]", self.knowledge.of(node, self.first)
        return code if facts.numeric else f"decode({code}, {Kind.LOGICAL in facts.kinds})"

    def cell(self, node: Node) -> str:
        """ABOVE, since other cells are details."""
        return f"{self.input(node)}(at)"


class Answerer:
    """`columns` holds those that ABOVE is taken of, as far as they are filled."""

    def __init__(self, frame: Frame, questions: Sequence[Question], columns: Mapping[str, Array]) -> None:
        self.frame, self.questions, self.columns = frame, questions, columns
        self.computations: dict[int, tuple[Callable[..., Any], tuple[Node, ...]]] = {}
        self.arguments: dict[tuple[int, int], list[Any]] = {}
        self.inputs: dict[tuple[Node, int], Any] = {}

    def answer(self, number: int, at: int, lane: int, details: Sequence[float]) -> float:
        """A value's code, or NaN for an error. Raises NeedsCells for a value that has no code."""
        if (number, lane) not in self.arguments:
            self.prepare(number, lane)
        try:
            value = self.computations[number][0](at, at + 1.0, details, *self.arguments[number, lane])
        except (ArithmeticError, ValueError):
            return np.nan
        if type(value) is not float:
            return self.frame.vocabulary.encode(value)
        if not abs(value) < HUGE:
            raise NeedsCells
        return value

    def prepare(self, number: int, lane: int) -> None:
        if number not in self.computations:
            code = _QuestionCode(self.frame.program.knowledge, self.questions[number])
            code.objects["decode"] = self.decode
            body = [f"return {code.expression(self.questions[number].call)}"]
            self.computations[number] = code.function(["at", "row", "details"], body), tuple(code.inputs)
        for node in (nodes := self.computations[number][1]):
            if (node, lane) not in self.inputs:
                self.inputs[node, lane] = self.input(node, lane)
        self.arguments[number, lane] = [self.inputs[node, lane] for node in nodes]

    def decode(self, code: float, logical: bool) -> Any:
        return self.frame.vocabulary.texts[code] if code >= BLANK else code != 0 if logical else code

    def input(self, node: Node, lane: int) -> Any:
        if node.kind == "draw":
            return supply_of(self.frame, node.value).one_by_one(lane)
        if node.kind != "above":
            return self.frame.lane(node.value, lane)
        column, cells = self.columns[node.value], Range()
        codes = column[:, lane % column.shape[1]].data
        logical = Kind.LOGICAL in self.frame.program.knowledge.column(node.value).kinds

        def above(at: int) -> Range:
            for place in range(len(cells), at):
                cells.append(self.decode(codes[place], logical))
            return cells

        return above
