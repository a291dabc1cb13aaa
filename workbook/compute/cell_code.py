"""Generating Python that goes cell by cell. This form is the reference: it is lazy, and its errors say why."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import Any

from workbook.compute.code import Code, shortcuts, tuple_of
from workbook.formulas import values
from workbook.formulas.facts import Facts, Kind
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.criteria import criterion
from workbook.formulas.functions.lookup import match_among
from workbook.formulas.ranges import Range, same_size
from workbook.formulas.tree import CONSTANTS, RANGES, Node, constant
from workbook.spec.knowledge import Knowledge
from workbook.spec.schedule import Step

_FEW_ITEMS = 8
_DEEPEST_NAMED = 10
"""Naming arguments takes more brackets, and Python allows only so many."""


def _each(compute: Callable[..., values.Value], *ranges: Range) -> Range:
    same_size(*ranges)
    return Range(map(compute, *ranges))


class CellCode(Code):
    """Turns a formula into one Python expression. Subclasses say how a cell is reached.

    Its inputs are `whole` nodes (a Range), `scalar` nodes (a value or a Fault),
    and `draw` nodes (a function of the place).
    """

    def __init__(self, knowledge: Knowledge) -> None:
        super().__init__(order=values.order, attempt=values.attempt, defined=values.defined, Range=Range)
        self.objects |= {"number": values.number, "logical": values.logical, "text": values.text}
        self.knowledge = knowledge
        self.first = False
        self._elements: dict[Node, str] = {}
        self._temporaries = count()

    def cell(self, node: Node) -> str:
        raise NotImplementedError

    def column(self, key: str) -> str:
        return self.input(Node("whole", key))

    def expression(self, node: Node) -> str:
        match node.kind:
            case "call":
                return self.call(node)
            case "number" | "logical":
                return f"({node.value!r})" if node.value < 0 else repr(node.value)
            case "text":
                return self.bind(node.value)
            case "scalar":
                name, computed = self.input(node), node.value in self.knowledge.model.scalars
                return f"({name} if type({name}) is float else defined({name}))" if computed else name
            case "whole":
                return self.input(node)
            case "row":
                return "row"
            case "group":
                return f"Range({tuple_of(map(self.expression, node.args))})"
            case "each":
                return self.each(node.args[0])
            case "criterion":
                return self.apply(criterion, [self.bind(node.value), self.expression(node.args[0])])
            case "draw":
                return f"{self.input(node.with_args())}({self.expression(node.args[0])})"
            case "dealt":
                return f"{self.input(Node('draw', node.stream))}({node.value[1]} * row + {node.value[2]})"
        return self.cell(node)

    def each(self, node: Node) -> str:
        outer, self._elements = self._elements, {}
        body = self.expression(node)
        elements, self._elements = self._elements, outer
        return self.apply(_each, [f"lambda {', '.join(elements.values())}: {body}", *map(self.expression, elements)])

    def call(self, node: Node) -> str:
        function = FUNCTIONS[node.value]
        if node.calls("MATCH") and node.args[1].kind == "group" and node.args[2] == constant(0):
            return self.match(node.args[0], node.args[1])
        if node.calls("INDEX") and node.args[0].kind == "group":  # A tuple serves, and is quicker to make.
            place = self.converted("number", self.expression(node.args[1]), node.args[1])
            return self.apply(FUNCTIONS["INDEX"].cell, [tuple_of(map(self.expression, node.args[0].args)), place])
        codes = [
            self._elements.setdefault(each, f"e{len(self._elements)}")
            if each.kind in RANGES and function.elementwise
            else self.expression(each)
            for each in node.args
        ]
        kinds = [function.parameter(place).type for place in range(len(codes))]
        codes = [self.converted(*each) for each in zip(kinds, codes, node.args, strict=True)]
        forms = [each.cell for each in shortcuts(function, node, self.knowledge.arguments(node, self.first))]
        shallow = node.depth <= _DEEPEST_NAMED
        form: Any = next((each for each in forms if each and (shallow or not _repeated(each, codes))), function.cell)
        if not isinstance(form, str):
            codes = [f"lambda: {code}" if kind == "lazy" else code for kind, code in zip(kinds, codes, strict=True)]
        return self.named_first(form, codes) if _repeated(form, codes) else self.apply(form, codes)

    def match(self, wanted: Node, group: Node) -> str:
        """An exact MATCH among cells side by side. The first that is near the number wanted is usually that number."""
        codes = [self.expression(each) for each in (wanted, *group.args)]
        numeric = all(self.knowledge.of(each, self.first).numeric for each in (wanted, group))
        if not numeric or len(codes) > _FEW_ITEMS or max(wanted.depth, group.depth) > _DEEPEST_NAMED:
            return self.apply(match_among, codes)
        form = general = self.apply(match_among, [f"{{{n}}}" for n in range(len(codes))])
        for n in reversed(range(1, len(codes))):
            far = f"abs({{{n}}} - {{0}}) > abs({{0}}) * {values.CLOSE}"
            form = f"({n}.0 if {{{n}}} == {{0}} else {form} if {far} else {general})"
        return self.named_first(form, codes)

    def named_first(self, form: str, codes: list[str]) -> str:
        """Compute the arguments once and in order, for a pattern that repeats them."""
        names = [f"t{next(self._temporaries)}" if "(" in code else code for code in codes]
        tests = [f"({name} := {code}) is None" for name, code in zip(names, codes, strict=True) if name != code]
        return f"(None if {' or '.join(tests)} else {form.format(*names)})" if tests else form.format(*names)

    def converted(self, kind: str, code: str, node: Node) -> str:
        facts: Facts = self.knowledge.of(node, self.first)
        sure = {
            "number": facts.numeric,
            "logical": facts.kinds == Kind.LOGICAL,
            "text": not facts.kinds & (Kind.NUMBER | Kind.LOGICAL),
        }
        if kind == "attempt" and not code.isidentifier() and node.kind not in CONSTANTS:
            return f"attempt(lambda: {code})"
        if kind == "number" and facts.kinds == Kind.LOGICAL:
            return f"(1.0 if {code} else 0.0)"
        return code if sure.get(kind, True) else f"{kind}({code})"


def _repeated(form: Any, codes: list[str]) -> bool:
    """True for a pattern that repeats an argument which is more than a name or a number."""
    return isinstance(form, str) and any(form.count(f"{{{n}}}") > 1 and "(" in code for n, code in enumerate(codes))


@dataclass(frozen=True)
class CellStep:
    """For a result, `compute(*inputs)` is its value.

    For columns, `compute(blocks, terms, *ranges, *inputs)` adds row 1 to the ranges, and then a row for each item of
    each block. `terms` has an iterator for each call that was computed ahead, with its values from row 2 on. An input
    that is a `cell` node is an iterator too, down that column.
    """

    compute: Callable[..., Any]
    inputs: tuple[Node, ...]


class _Loop(CellCode):
    """One pass down the rows, with this row's cells and the last row's in local variables."""

    def __init__(self, knowledge: Knowledge, step: Step, ahead: tuple[Node, ...]) -> None:
        super().__init__(knowledge)
        self.step, self.ahead = step, ahead
        self.numbers = {key: number for number, key in enumerate(step.rest)}
        self.read: dict[str, set[int]] = {"cell": set(), "prev": set(), "above": set()}

    def call(self, node: Node) -> str:
        return f"ahead{self.ahead.index(node)}" if node in self.ahead and not self.first else super().call(node)

    def cell(self, node: Node) -> str:
        self.read[node.kind].add(number := self.numbers.setdefault(node.value, len(self.numbers)))
        return f"{node.kind}{number}"

    def row(self, first: bool) -> list[str]:
        self.first, lines = first, []
        for key in self.step.first if first else self.step.rest:
            number, column = self.numbers[key], self.knowledge.model.columns[key]
            lines += [f"cell{number} = {self.expression(column.formula(first))}", f"keep{number}(cell{number})"]
        if self.step.until:
            lines.append(f"if cell{self.numbers[self.step.until]}: return")
        prev, above = (sorted(self.read[kind]) for kind in ("prev", "above"))
        return lines + [f"prev{n} = cell{n}" for n in prev] + [f"above{n}.append(cell{n})" for n in above]

    def finished(self) -> CellStep:
        later, top, own = self.row(False), self.row(True), range(len(self.step.rest))
        feeds = {f"cell{n}": self.input(Node("cell", key)) for key, n in self.numbers.items() if n not in own}
        body = [f"keep{number} = out{number}.append" for number in own]
        body += [f"above{number} = Range()" for number in sorted(self.read["above"])]
        body += [f"{name} = next({feed})" for name, feed in feeds.items()]
        feeds = {"_": "block"} | feeds | {f"ahead{n}": f"terms[{n}]" for n in range(len(self.ahead))}
        counted = any("row" in line for line in later)
        body += ["row = 1.0", *top, "for block in blocks:"]
        body += [f"    for {', '.join(feeds)}, in zip({', '.join(feeds.values())}):"]
        body += [f"        {line}" for line in ["row += 1.0"] * counted + later]
        parameters = ["blocks", "terms", *(f"out{number}" for number in own)]
        return CellStep(self.function(parameters, body), tuple(self.inputs))


def cell_step(knowledge: Knowledge, step: Step, ahead: tuple[Node, ...]) -> CellStep:
    if step.table:
        return _Loop(knowledge, step, ahead).finished()
    code = CellCode(knowledge)
    expression = code.expression(knowledge.model.scalars[step.first[0]].formula)
    return CellStep(code.function([], [f"return {expression}"]), tuple(code.inputs))
