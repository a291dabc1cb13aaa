"""A formula as an expression of the compiled loop. A call that no routine covers becomes a question."""

import numpy as np

from workbook.compute.code import Code, shortcuts
from workbook.compute.native import range_routines, routines
from workbook.compute.native.routines import HUGE
from workbook.compute.native.tracing import Routine, traced
from workbook.compute.native.ufuncs import inner_loop
from workbook.formulas.arrays import NeedsCells
from workbook.formulas.facts import Facts, Kind
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.operators import COMPARISONS, exact
from workbook.formulas.tree import RANGES, Node
from workbook.spec.knowledge import Knowledge

SIGNS = {sign: {"=": "==", "<>": "!="}.get(sign, sign) for sign in COMPARISONS}
_PATTERNS = {
    **{name: str(FUNCTIONS[name].cell) for name in ("negative", "%", "IF", "NOT", "sure", "*")},
    "/": "quotient({0}, {1})",
    "IFERROR": "rescued(lambda: {0}, lambda: {1})",
    "ISNUMBER": "rescued(lambda: {0} < BLANK, lambda: False)",
    "ISTEXT": "rescued(lambda: {0} >= BLANK, lambda: False)",
    "ISERROR": "rescued(lambda: {0} == math.inf, lambda: True)",
    "ISEVEN": "(not odd({0}))",
    "ISODD": "odd({0})",
    "N": "or_zero({0})",
    "NA": "failure()",
    "INT": "floor_of_cell({0})",
}
_ROUNDINGS = {"ROUND": "0.5, 1", "ROUNDUP": "0.0, -1", "ROUNDDOWN": "0.0, 1", "TRUNC": "0.0, 1"}
"""The nudge and the direction of each."""
_AGGREGATES = {
    **{"SUM": "total", "AVERAGE": "average", "COUNT": "count", "MIN": "smallest", "MAX": "largest"},
    **{"PRODUCT": "product", "SUMSQ": "squares"},
}
_COMBINATIONS = {"AND": " & ", "OR": " | ", "XOR": " ^ "}
_OF_ANY_KIND = ("IF", "CHOOSE", "IFERROR", "ISERROR", "ISTEXT", "N", "INDEX", "ROWS", *COMPARISONS)
"""The functions whose routines need not tell TRUE from 1."""
_NUMERALS = ("number", "logical")
_ABSORBED = HUGE * 2.0**-60
"""Adding less than this to a number under HUGE, however often, leaves it there."""


class NoRoutine(Exception):
    """The call must be asked of the cell form."""


class FormulaCode(Code):
    """Subclasses say how a cell is reached, how a range is searched, and how a question is put."""

    def __init__(self, knowledge: Knowledge) -> None:
        super().__init__(**vars(routines) | vars(range_routines))
        self.knowledge, self.first = knowledge, False
        self.left_to_cells = 0
        """The size of the calls that must be asked afresh in each row."""
        self.is_costly = False
        """True once it calls a C function."""

    def leaf(self, node: Node) -> str:
        raise NotImplementedError

    def search(self, node: Node) -> str:
        """A call that is given a range. Raises NoRoutine."""
        raise NotImplementedError

    def question(self, node: Node, often: bool = False) -> str:
        """Where it may be asked `often`, its answers are kept if they can be."""
        raise NotImplementedError

    def can_keep_answers(self, node: Node) -> bool:
        raise NotImplementedError

    def ahead(self, node: Node) -> str | None:
        """Where a costly call's value is found, if it can be computed ahead."""
        raise NotImplementedError

    def facts(self, node: Node) -> Facts:
        return self.knowledge.of(node, self.first)

    def expression(self, node: Node) -> str:
        """Raises NeedsCells if codes cannot tell its values apart."""
        facts = self.facts(node)
        if Kind.LOGICAL | Kind.NUMBER in facts.kinds or (node.kind == "number" and abs(node.value) >= HUGE):
            raise NeedsCells
        if node.kind in _NUMERALS:
            return f"({node.value!r})"
        if node.kind != "call":
            return self.leaf(node)
        counted = self.left_to_cells
        try:
            code, routine = self.call(node), self.routine(node)
            ahead = self.ahead(node) if node.calls("^", "POWER") or (routine and routine.is_costly) else None
        except NoRoutine:
            self.left_to_cells = counted
            code, ahead = self.question(node, often=True), self.ahead(node)
            if ahead or not self.can_keep_answers(node):
                self.left_to_cells = counted + (0 if ahead else node.size)
        return f"either(lambda: {ahead}, lambda: {code})" if ahead else code

    def argument(self, node: Node, place: int) -> str:
        argument = node.args[place]
        if argument.kind in (*RANGES, "criterion"):
            raise NoRoutine
        converted = FUNCTIONS[node.value].parameter(place).type in ("number", "logical")
        code = self.expression(argument)
        return f"number({code})" if converted and self.facts(argument).wordy else code

    def or_asked(self, code: str, node: Node, often: bool = False) -> str:
        return f"either(lambda: {code}, lambda: {self.question(node, often)})"

    def routine(self, node: Node) -> Routine | None:
        """The routine that is made from a function's numpy computation, unless one is written for it."""
        if node.value in (*_PATTERNS, *_ROUNDINGS):
            return None
        return traced(node.value, tuple(float(x.value) if x.kind in _NUMERALS else None for x in node.args))

    def call(self, node: Node) -> str:
        given = zip(node.args, map(FUNCTIONS[node.value].parameter, range(len(node.args))), strict=True)
        kinds = [self.facts(each).kinds for each, parameter in given if parameter.type not in ("number", "logical")]
        if node.value not in _OF_ANY_KIND and any(Kind.LOGICAL in each for each in kinds):
            raise NoRoutine
        if any(each.kind in RANGES for each in node.args):
            return self.search(node)
        if node.value in COMPARISONS:
            return self.comparison(node)
        if node.calls("^", "POWER") and inner_loop(np.power):
            return self.or_asked(f"power({', '.join(self.arguments(node))}, {self.bind(np.power)})", node)
        if routine := self.routine(node):
            self.is_costly |= routine.is_costly
            changing = (place for place, each in enumerate(node.args) if each.kind not in _NUMERALS)
            return self.apply(routine, [self.argument(node, place) for place in changing])
        if node.calls("MOD"):
            whole = all(each.whole for each in self.knowledge.arguments(node, self.first))
            return self.or_asked(f"{'whole_' * whole}mod({', '.join(self.arguments(node))})", node)
        if node.value in _ROUNDINGS:
            return self.or_asked(self.rounding(node), node)
        return f"modest({self.plain(node)})" if self.may_overflow(node) else self.plain(node)

    def rounding(self, node: Node) -> str:
        (x, digits), places = self.arguments(node), node.args[1]
        known = places.kind == "number" and abs(places.value) <= 22
        scale = float(10 ** int(abs(places.value))) if known else f"ten_to({digits})"
        return f"rounded({x}, {digits}, {scale}, {_ROUNDINGS[node.value]})"

    def may_overflow(self, node: Node) -> bool:
        """True for arithmetic that can take numbers under HUGE past it."""
        if _size(self.facts(node)) < HUGE:
            return False
        if node.calls("+", "-", "SUM", "AVERAGE"):
            return sum(_size(each) >= _ABSORBED for each in self.knowledge.arguments(node, self.first)) > 1
        return node.calls("*", "/", "PRODUCT", "SUMSQ")

    def arguments(self, node: Node) -> list[str]:
        return [self.argument(node, place) for place in range(len(node.args))]

    def plain(self, node: Node) -> str:
        """A call whose routine is never unsure."""
        name = node.value
        if name == "MEDIAN" and [each.numeric for each in map(self.facts, node.args)] == [True] * 3:
            return f"middle({', '.join(self.arguments(node))})"
        if name not in (*_PATTERNS, *_AGGREGATES, *_COMBINATIONS, "+", "-", "CHOOSE"):
            raise NoRoutine
        codes, facts = self.arguments(node), self.knowledge.arguments(node, self.first)
        if name in _PATTERNS:
            return _PATTERNS[name].format(*codes)
        if name in ("MIN", "MAX") and len(codes) == 2 and all(each.numeric for each in facts):
            return f"{name.lower()}({', '.join(codes)})"
        if name in _AGGREGATES:
            return f"{_AGGREGATES[name]}({', '.join(codes)})"
        if name in _COMBINATIONS:
            return f"({_COMBINATIONS[name].join(f'({each} != 0)' for each in codes)})"
        if name == "CHOOSE":
            return f"chosen(math.floor({codes[0]}), {', '.join(f'lambda: {each}' for each in codes[1:])})"
        if shortcuts(FUNCTIONS[name], node, facts):
            return f"({codes[0]} {name} {codes[1]})"
        return f"difference({codes[0]}, {'-' * (name == '+')}{codes[1]})"

    def comparison(self, node: Node) -> str:
        left, right = map(self.facts, node.args)
        if Kind.LOGICAL in left.kinds | right.kinds and left.kinds | right.kinds != Kind.LOGICAL:
            raise NoRoutine
        (a, b), sign = self.arguments(node), SIGNS[node.value]
        alphabetical = left.wordy and right.wordy and sign not in ("==", "!=")
        if exact(left, right) and not alphabetical:
            return f"({a} {sign} {b})"
        return self.or_asked(f"{'ordered_' * alphabetical}gap(mail, {a}, {b}) {sign} 0", node)


def _size(facts: Facts) -> float:
    return max(-facts.low, facts.high)
