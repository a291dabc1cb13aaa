"""A formula as an expression of the compiled loop. A call that no routine covers becomes a question."""

import numpy as np

from workbook.compute.code import Code, shortcuts
from workbook.compute.native import range_routines, routines
from workbook.compute.native.routines import HUGE
from workbook.compute.native.ufuncs import inner_loop
from workbook.formulas.arrays import NeedsCells
from workbook.formulas.facts import Facts, Kind
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.criteria import criterion
from workbook.formulas.functions.operators import COMPARISONS, exact
from workbook.formulas.functions.search import has_wildcards
from workbook.formulas.tree import CONSTANTS, RANGES, Node, constant
from workbook.spec.knowledge import Knowledge

_SIGNS = {sign: {"=": "==", "<>": "!="}.get(sign, sign) for sign in COMPARISONS}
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
    "ABS": "abs({0})",
    "SIGN": "sign({0})",
    "SQRT": "finite(math.sqrt({0}))",
    **dict.fromkeys(("FLOOR", "FLOOR.MATH"), "to_multiple(-1, {0}, {1})"),
    **dict.fromkeys(("CEILING", "CEILING.MATH"), "to_multiple(1, {0}, {1})"),
}
_ROUNDINGS = {"ROUND": "0.5, 1", "ROUNDUP": "0.0, -1", "ROUNDDOWN": "0.0, 1", "TRUNC": "0.0, 1"}
"""The nudge and the direction of each."""
_AGGREGATES = {"SUM": "total", "AVERAGE": "average", "COUNT": "count", "MIN": "smallest", "MAX": "largest"}
_COMBINATIONS = {"AND": " & ", "OR": " | ", "XOR": " ^ "}
_UFUNCS: dict[str, np.ufunc] = {
    **{"EXP": np.exp, "LN": np.log, "LOG10": np.log10, "SIN": np.sin, "COS": np.cos, "TAN": np.tan},
    **{"ATAN": np.arctan, "SINH": np.sinh, "COSH": np.cosh, "TANH": np.tanh},
}
_OF_ANY_KIND = ("IF", "CHOOSE", "IFERROR", "ISERROR", "ISTEXT", "N", "INDEX", "ROWS", *COMPARISONS)
"""The functions whose routines need not tell TRUE from 1."""
_ABSORBED = HUGE * 2.0**-60
"""Adding less than this to a number under HUGE, however often, leaves it there."""


class _NoRoutine(Exception):
    pass


class FormulaCode(Code):
    """Subclasses say how a cell is reached, and how a question is put."""

    def __init__(self, knowledge: Knowledge) -> None:
        super().__init__(**vars(routines) | vars(range_routines))
        self.knowledge, self.first = knowledge, False
        self.left_to_cells = 0
        """The size of the calls that have no routine."""

    def leaf(self, node: Node) -> str:
        raise NotImplementedError

    def question(self, node: Node) -> str:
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
        if node.kind in ("number", "logical"):
            return f"({node.value!r})"
        if node.kind != "call":
            return self.leaf(node)
        try:
            code = self.call(node)
            ahead = self.ahead(node) if node.calls(*_UFUNCS, "^", "POWER") else None
        except _NoRoutine:
            code, ahead = self.question(node), self.ahead(node)
            self.left_to_cells += 0 if ahead else node.size
        return f"either(lambda: {ahead}, lambda: {code})" if ahead else code

    def argument(self, node: Node, place: int) -> str:
        argument = node.args[place]
        if argument.kind in (*RANGES, "criterion"):
            raise _NoRoutine
        converted = FUNCTIONS[node.value].parameter(place).type in ("number", "logical")
        code = self.expression(argument)
        return f"number({code})" if converted and self.facts(argument).wordy else code

    def or_asked(self, code: str, node: Node) -> str:
        return f"either(lambda: {code}, lambda: {self.question(node)})"

    def call(self, node: Node) -> str:
        given = zip(node.args, map(FUNCTIONS[node.value].parameter, range(len(node.args))), strict=True)
        kinds = [self.facts(each).kinds for each, parameter in given if parameter.type not in ("number", "logical")]
        if node.value not in _OF_ANY_KIND and any(Kind.LOGICAL in each for each in kinds):
            raise _NoRoutine
        if any(each.kind in RANGES for each in node.args):
            return self.search(node)
        if node.value in COMPARISONS:
            return self.comparison(node)
        if node.calls("^", "POWER") and inner_loop(np.power):
            return self.or_asked(f"power({', '.join(self.arguments(node))}, {self.bind(np.power)})", node)
        if node.value in _UFUNCS and inner_loop(ufunc := _UFUNCS[node.value]):
            return f"finite({self.apply(ufunc, self.arguments(node))})"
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
        return node.calls("*", "/")

    def arguments(self, node: Node) -> list[str]:
        return [self.argument(node, place) for place in range(len(node.args))]

    def plain(self, node: Node) -> str:
        """A call whose routine is never unsure."""
        name = node.value
        if name not in (*_PATTERNS, *_AGGREGATES, *_COMBINATIONS, "+", "-", "CHOOSE"):
            raise _NoRoutine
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
            raise _NoRoutine
        (a, b), sign = self.arguments(node), _SIGNS[node.value]
        alphabetical = left.wordy and right.wordy and sign not in ("==", "!=")
        if exact(left, right) and not alphabetical:
            return f"({a} {sign} {b})"
        return self.or_asked(f"{'ordered_' * alphabetical}gap(mail, {a}, {b}) {sign} 0", node)

    def cells(self, node: Node) -> str:
        if node.kind == "group":
            return f"({''.join(self.expression(each) + ', ' for each in node.args)})"
        if node.kind not in ("whole", "above"):
            raise _NoRoutine
        return self.expression(node)

    def ordered(self, node: Node) -> str:
        if node.kind not in ("whole", "above"):
            raise _NoRoutine
        return self.input(Node("ordered", None, (node,)))

    def search(self, node: Node) -> str:
        name, args = node.value, node.args
        if name == "ROWS" and args[0].kind != "group":
            return f"len({self.cells(args[0])})"
        if name == "INDEX":
            return self.indexed(args[0], self.argument(node, 1))
        if name in ("SMALL", "LARGE"):
            code = f"ranked({self.ordered(args[0])}, {self.argument(node, 1)}, {name == 'LARGE'})"
        elif name == "LOOKUP" or (name == "MATCH" and args[2] == constant(1)):
            code = f"last_not_above({self.argument(node, 0)}, {self.ordered(args[1])})"
            code = self.indexed(args[2], code, "cell_beside") if name == "LOOKUP" else code
        elif name == "MATCH" and args[2] == constant(0) and args[1].kind == "whole" and self.facts(args[0]).numeric:
            places = self.input(Node("places", args[1].value))
            code = f"{places}[first_equal({self.expression(args[0])}, {self.ordered(args[1])})]"
        elif name == "MATCH" and args[2] == constant(0) and args[1].kind == "above" and self.facts(args[0]).numeric:
            rising = self.input(Node("ordered", "while rising", (args[1],)))
            code = f"place_above({self.expression(args[0])}, {rising}, {self.cells(args[1])})"
        elif name == "MATCH" and args[2] == constant(0):
            routine = "place_among_items" if args[1].kind == "group" else "place_among_cells"
            code = f"{routine}({self.sought(args[0])}, {self.cells(args[1])})"
        elif name in ("COUNTIF", "COUNTIFS") and len(args) == 2 and args[0].kind != "group":
            code = self.counted(args[0], *self.test(args[1]))
        elif name in ("COUNTIF", "COUNTIFS", "SUMIF", "SUMIFS"):
            code = self.of_passing(node)
        else:
            raise _NoRoutine
        return self.or_asked(code, node)

    def indexed(self, cells: Node, place: str, routine: str = "cell_at") -> str:
        return f"{'item_at' if cells.kind == 'group' else routine}({self.cells(cells)}, {place})"

    def sought(self, node: Node) -> str:
        """What is to be found. Text might hold wildcards."""
        if Kind.TEXT in self.facts(node).kinds and (node.kind != "text" or has_wildcards(node.value)):
            raise _NoRoutine
        return self.expression(node)

    def test(self, node: Node) -> tuple[str, str]:
        """A criterion's sign, and what it compares with."""
        [operand], sign = node.args, node.value or "="
        if operand.kind == "text" and operand.value:
            read = criterion(node.value, operand.value)
            if sign not in ("=", "<>") or (read.sign, read.operand) != (sign, operand.value):
                raise _NoRoutine
        elif not self.facts(operand).numeric:
            raise _NoRoutine
        return sign, self.sought(operand)

    def counted(self, cells: Node, sign: str, operand: str) -> str:
        if sign in ("=", "<>"):
            equal = f"count_equal({self.cells(cells)}, {operand})"
            return equal if sign == "=" else f"len({self.cells(cells)}) - {equal}"
        return f"count_beyond({self.ordered(cells)}, {operand}, {'>' in sign}, {'=' in sign})"

    def of_passing(self, node: Node) -> str:
        """Counts and sums over cells side by side, which is how those of ABOVE are carried forward."""
        groups = [each for each in node.args if each.kind != "criterion"]
        simple = (*CONSTANTS, "cell", "prev")
        if any(each.kind != "group" or len(each.args) != len(groups[0].args) for each in groups) or any(
            item.kind not in simple for each in groups for item in each.args
        ):
            raise _NoRoutine
        tests = [(node.args[n - 1], *self.test(each)) for n, each in enumerate(node.args) if each.kind == "criterion"]
        terms = []
        for place, value in enumerate(groups[-1 if node.calls("SUMIF") else 0].args):
            marks = [_passes(self.expression(group.args[place]), sign, operand) for group, sign, operand in tests]
            term = self.expression(value) if node.value.startswith("SUM") else "1.0"
            terms.append(f"{term} if {' * '.join(marks)} else BLANK")
        return f"modest(total({', '.join(terms)}))"


def _size(facts: Facts) -> float:
    return max(-facts.low, facts.high)


def _passes(cell: str, sign: str, operand: str) -> str:
    return f"(clear_gap({cell}, {operand}) {_SIGNS[sign]} 0{f' and {cell} < BLANK' * (sign in ('>', '>='))})"
