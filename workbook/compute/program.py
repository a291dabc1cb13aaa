"""A compiled model: its steps, and the code of each, generated when it is first needed."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property, lru_cache

import numpy as np

from workbook.compute.array_code import Kernel, kernel
from workbook.compute.cell_code import CellStep, cell_step
from workbook.compute.code import shortcuts
from workbook.compute.lowering import lower
from workbook.compute.native.loop_code import Loop, loop_of
from workbook.compute.variant import Setup
from workbook.formulas.arrays import NeedsCells
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.tree import Node
from workbook.formulas.values import Value
from workbook.spec import Model
from workbook.spec.knowledge import Knowledge
from workbook.spec.schedule import Step, dependencies, formulas_of, needed_by, schedule


class Program:
    def __init__(self, model: Model, parameters: dict[str, Value] | None, seeded: bool) -> None:
        self.model, self.steps = _lowered(model)
        self.knowledge = Knowledge(self.model, self.steps, parameters, seeded)
        self.graph = dependencies(self.model)
        self._cell_steps: dict[tuple[Step, tuple[Node, ...]], CellStep] = {}
        self._loops: dict[tuple[Step, frozenset[str], bool], Loop | None] = {}
        self.spent: Counter[Step] = Counter()
        """The nanoseconds that each step is reckoned to have taken in forms slower than its compiled loop."""
        self._kernels: dict[Step, tuple[Kernel, ...] | None] = {}

    def steps_for(self, keys: Iterable[str]) -> list[Step]:
        needed = needed_by(self.graph, keys)
        return [step for step in self.steps if step.first[0] in needed]

    def handed_on(self, steps: Iterable[Step]) -> set[str]:
        """The columns and results that one of these steps takes from another."""
        needs = {need for step in steps for key in step.first for need in self.graph[key] if need not in step.first}
        return needs - {table.until.key for table in self.model.tables.values() if table.until}

    @cached_property
    def random(self) -> set[str]:
        """The columns and results that differ from one replication to the next."""
        found: set[str] = set()
        for step in self.steps:
            nodes = (node for key in step.first for formula in formulas_of(self.model, key) for node in formula.walk())
            streams = [self.model.streams[node.stream] for node in nodes if node.stream]
            drawn = any(each.endless(seeded=True) for each in streams)
            if drawn or any(need in found for key in step.first for need in self.graph[key]):
                found.update(step.first)
        return found

    def can_fail(self, key: str) -> bool:
        column = self.model.columns[key]
        return any(self.knowledge.of(column.formula(first), first).fallible for first in (True, False))

    def cell_step(self, step: Step, ahead: tuple[Node, ...] = ()) -> CellStep:
        if (step, ahead) not in self._cell_steps:
            self._cell_steps[step, ahead] = cell_step(self.knowledge, step, ahead)
        return self._cell_steps[step, ahead]

    def kernels(self, step: Step) -> tuple[Kernel, ...]:
        """One for a result, or those of row 1 and of later rows. Raises NeedsCells if arrays cannot do the step."""
        if step not in self._kernels:
            self._kernels[step] = None
            if step.table is None:
                self._kernels[step] = (kernel(self.knowledge, [("", self.model.scalars[step.first[0]].formula)]),)
            else:
                orders = ((True, step.first), (False, step.rest))
                self._kernels[step] = tuple(
                    kernel(self.knowledge, [(key, self.model.columns[key].formula(first)) for key in keys], first)
                    for first, keys in orders
                )
        if (kernels := self._kernels[step]) is None:
            raise NeedsCells
        return kernels

    def size(self, step: Step) -> int:
        return sum(self.model.columns[key].rest.size for key in step.rest)

    def has_kernels(self, step: Step) -> bool:
        try:
            return bool(self.kernels(step))
        except NeedsCells:
            return False

    def loop(self, step: Step, wanted: set[str], width: int = 1) -> Loop:
        """Raises NeedsCells if a compiled loop cannot do the step."""
        key = step, frozenset(wanted.intersection(step.rest)), width > 1
        if key not in self._loops:
            self._loops[key] = None
            with suppress(RecursionError):
                self._loops[key] = loop_of(self.knowledge, self.random if width > 1 else None, *key[:2])
        if (loop := self._loops[key]) is None:
            raise NeedsCells
        return loop

    def scan(self, step: Step) -> tuple[np.ufunc, Kernel] | None:
        """If the step is a running sum, maximum or minimum: its ufunc, and the kernel of the terms."""
        key, formula = step.rest[0], self.model.columns[step.rest[0]].rest
        terms = [each for each in formula.args if each != Node("prev", key)]
        if len(step.rest) > 1 or formula.kind != "call" or (len(formula.args), len(terms)) != (2, 1):
            return None
        plain = all(self.knowledge.of(each).numeric for each in formula.args)
        if not plain or any(node.value == key or node.kind == "above" for node in terms[0].walk()):
            return None
        found = shortcuts(FUNCTIONS[formula.value], formula, self.knowledge.arguments(formula, False))
        ufunc = next((each.scan for each in found if each.scan), None)
        return ufunc and (ufunc, kernel(self.knowledge, [("", terms[0])]))


@lru_cache(maxsize=64)
def _lowered(model: Model) -> tuple[Model, list[Step]]:
    lowered = lower(model)
    steps, graph, constants = schedule(lowered), dependencies(lowered), set[str]()
    for key in (step.first[0] for step in steps if step.table is None):
        if lowered.scalars[key].role == "working" and constants.issuperset(graph[key]):
            constants.add(key)
    return lowered, sorted(steps, key=lambda step: step.first[0] not in constants)  # So that any loop may use them.


@lru_cache(maxsize=64)
def _compiled(model: Model, parameters: tuple[tuple[str, Value], ...] | None, seeded: bool) -> Program:
    return Program(model, None if parameters is None else dict(parameters), seeded)


def general_program(model: Model) -> Program:
    """The program for any parameters and inputs, which is compiled only once."""
    return _compiled(model, None, False)


def tuned_program(setup: Setup) -> Program:
    """The program for these parameters alone. Knowing them, it leaves out more guards."""
    return _compiled(setup.model, tuple(setup.parameters.items()), setup.variant.seed is not None)
