"""Generating numpy code for one row of many replications, or for many rows at once.

Both branches of an IF are computed, and an error is a NaN that counts only if its branch is taken.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from workbook.compute.code import Code, shortcuts
from workbook.formulas import arrays
from workbook.formulas.arrays import BLANK, Array, NeedsCells, Stack
from workbook.formulas.facts import Kind
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.criteria import Criterion
from workbook.formulas.functions.operators import COMPARISONS
from workbook.formulas.functions.search import has_wildcards
from workbook.formulas.tree import RANGES, Node, by_row, over_ranges
from workbook.formulas.values import NEAR
from workbook.spec.knowledge import Knowledge


@dataclass(frozen=True)
class Kernel:
    """`compute(*inputs)` gives a tuple, with an array for each formula."""

    compute: Callable[..., tuple[Array, ...]]
    inputs: tuple[Node, ...]
    searches: bool
    """True if each row reads through a column, which is too slow on a long one."""


def _stack_like(cells: Array, source: Stack) -> Stack:
    cells = arrays.real(cells)
    return (
        Stack(cells) if source.lengths is None else Stack(np.where(source.live(), cells, BLANK), lengths=source.lengths)
    )


class _ArrayCode(Code):
    def __init__(self, knowledge: Knowledge, first: bool) -> None:
        super().__init__(
            numbers=arrays.numbers, truth=arrays.truth, real=arrays.real, finite=arrays.finite, spoil=arrays.spoil
        )
        self.objects["near"] = np.array(NEAR)
        self.knowledge, self.first = knowledge, first
        self.lines: list[str] = []
        self.names: dict[Node, str] = {}
        self.computed: dict[str, str] = {}
        self.searches = False

    def let(self, code: str) -> str:
        """Name a value, computing each distinct one once."""
        if code not in self.computed:
            self.computed[code] = f"t{len(self.computed)}"
            self.lines.append(f"{self.computed[code]} = {code}")
        return self.computed[code]

    def value(self, node: Node) -> str:
        if node not in self.names:
            self.names[node] = self.translated(node)
        return self.names[node]

    def translated(self, node: Node) -> str:
        match node.kind:
            case "call":
                return self.call(node)
            case "number" | "logical":
                if node.value >= BLANK:
                    raise NeedsCells
                return self.bind(np.array(node.value))
            case "group":
                if self.knowledge.of(node, self.first).fallible:
                    raise NeedsCells
                return self.let(self.apply(Stack.of, [self.value(each) for each in node.args]))
            case "each":
                ranges = [each for each in node.args[0].walk() if each.kind in RANGES]
                if by_row(node) or any(each.kind != "whole" for each in ranges):
                    raise NeedsCells
                return self.let(self.apply(_stack_like, [self.value(node.args[0]), self.value(ranges[0])]))
            case "criterion":
                return self.criterion(node)
            case "draw":
                return self.let(f"{self.input(node.with_args())}({self.value(node.args[0])})")
        return self.input(node)

    def criterion(self, node: Node) -> str:
        operand = node.args[0]
        facts = self.knowledge.of(operand, self.first)
        if has_wildcards(operand.value) or facts.fallible or (Kind.TEXT in facts.kinds and operand.kind != "text"):
            raise NeedsCells
        if node.value in ("=", "<>") and Kind.BLANK in facts.kinds and operand.kind != "text":
            raise NeedsCells
        return self.let(self.apply(Criterion, [self.bind(node.value or "="), f"real({self.value(operand)})"]))

    def call(self, node: Node) -> str:
        function, facts = FUNCTIONS[node.value], self.knowledge.arguments(node, self.first)
        form = next((each.array for each in shortcuts(function, node, facts) if each.array), function.array)
        tables = {each.value.partition(".")[0] for each in node.walk() if each.kind in ("whole", "above")}
        if form is None or (
            len(tables) > 1 and sum(each.kind in RANGES for each in node.args) + node.calls("SUMPRODUCT") > 1
        ):
            raise NeedsCells
        if by_row(node) and any(each.kind in ("whole", "above") for each in node.args):
            indexed = node.calls("MATCH") and node.args[1].kind == "whole"
            self.searches |= not (indexed or node.calls("INDEX", "LOOKUP"))
        codes, risky = [], []
        for place, argument in enumerate(node.args):
            kind = function.parameter(place).type
            code = self.converted(kind, argument, function.elementwise)
            if facts[place].fallible and kind not in ("attempt", "lazy", "array") and not function.spreads:
                risky.append(code)
            codes.append(self.let(f"truth({code})") if kind == "logical" else code)
        result = self.let(self.apply(form, codes))
        if function.infer(*facts).fallible and not node.calls("INDEX", "LOOKUP", "MATCH"):
            result = self.let(f"finite({result})")
        for source in risky:
            result = self.let(f"spoil({result}, {source})")
        return result

    def converted(self, kind: str, node: Node, elementwise: bool) -> str:
        code, facts = self.value(node), self.knowledge.of(node, self.first)
        if node.kind in (*RANGES, "criterion"):
            if not elementwise:
                return code
            code = f"{code}.cells"
        if kind in ("number", "logical") and facts.wordy:
            return self.let(f"numbers({code})")
        return self.let(f"real({code})") if Kind.LOGICAL in facts.kinds and kind != "logical" else code


def kernel(knowledge: Knowledge, formulas: Sequence[tuple[str, Node]], first: bool = False) -> Kernel:
    """Compile formulas, each of which may read the cells of those before it.

    Raises NeedsCells if arrays cannot do it.
    """
    code = _ArrayCode(knowledge, first)
    outputs: list[Any] = []
    for key, formula in formulas:
        outputs.append(code.value(formula))
        code.names[Node("cell", key)] = outputs[-1]
    compute = code.function([], [*code.lines, f"return ({', '.join(outputs)},)"])
    return Kernel(compute, tuple(code.inputs), code.searches)


def suits_arrays(knowledge: Knowledge, node: Node) -> bool:
    """True for a call in later rows that gives a number, and that arrays compute quickly with no warning lost."""
    if node.kind != "call" or over_ranges(node) or not knowledge.of(node).numeric:
        return False
    if any(each.kind in ("above", "draw", "each", "group") or each.calls(*COMPARISONS) for each in node.walk()):
        return False
    try:
        return not kernel(knowledge, [("", node)]).searches
    except NeedsCells:
        return False
