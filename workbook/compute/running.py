"""Aggregates of ABOVE, carried forward from row to row in working columns. Read afresh, they take quadratic time.

A working column is computed on every row, wanted or not, so it must never fail. That is why PRODUCT is not carried.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce

from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.parser import expand
from workbook.formulas.tree import Node, by_row, call, constant, over_ranges, values_and_tests
from workbook.spec import Model
from workbook.spec.knowledge import Knowledge
from workbook.spec.model import Column
from workbook.spec.rows import make_column
from workbook.spec.schedule import schedule

_BEFORE = Node("before")
"""In the formula of a working column: its cell in the row above."""
_TERMS = {"SUM": "N(x)", "SUMSQ": "N(x) * N(x)", "COUNTA": 'IF(x = "", 0, 1)', "COUNTBLANK": 'IF(x = "", 1, 0)'}
"""What a cell adds to each total."""
_SPREADS = {
    "VAR.S": "squares / MAX(n - 1, 0)",
    "VAR.P": "squares / n",
    "STDEV.S": "SQRT(squares / MAX(n - 1, 0))",
    "STDEV.P": "SQRT(squares / n)",
}
_ONE_MORE_SQUARE = "IF(ISNUMBER(x), (N(x) - total / MAX(n, 1)) ^ 2 * (n / (n + 1)), 0)"
"""What a cell adds to the squared deviations of n numbers with this total, by Youngs and Cramer's method."""
_SIGNS = {"=": (">=", "<="), **{sign: (sign,) for sign in ("<>", "<", "<=", ">", ">=")}}
"""The criteria that pass the same numbers as each comparison. The criterion = has another rule for near ones."""
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Running:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.columns: dict[Node, Column] = {}
        """The working columns, by the aggregate that each carries."""
        self.owner: Column
        """The column whose formula is being rewritten."""

    @cached_property
    def knowledge(self) -> Knowledge:
        return Knowledge(self.model, schedule(self.model))

    def rewritten(self, node: Node) -> Node:
        if node.kind != "call" or not node.args:
            return node
        if FUNCTIONS[node.value].parameter(0).type == "numbers":
            node = node.with_args(*(x for each in node.args for x in (each.args if each.kind == "group" else (each,))))
        if node.calls("SUMPRODUCT"):
            node = self.with_criteria(node)
        above = [each for each in node.args if each.kind == "above"]
        others = [each for each in node.args if each.kind != "above"]
        if node.calls("COUNT") and (above or len(others) > 1):
            start = [self.total(call("COUNT", *above), [_count(_cell(each)) for each in above])] if above else []
            return reduce(_plus, [*start, *map(_count, others)])
        if not above:
            return node
        if others and others[0].kind == "criterion":
            return node if any(map(by_row, others)) else self.of_passing(node)
        return self.aggregate(node, above, others)

    def aggregate(self, node: Node, above: list[Node], others: list[Node]) -> Node:
        name = FUNCTIONS[node.value].name
        if name in _TERMS:
            terms = [expand(_TERMS[name], None, x=_cell(each)) for each in above]
            total = self.total(call(name, *above), terms)
            return call("SUM", total, *(others if name == "SUM" else [call(name, *others)])) if others else total
        if name == "AVERAGE":
            return call("/", self.rewritten(call("SUM", *node.args)), self.rewritten(call("COUNT", *node.args)))
        if name in ("MIN", "MAX"):
            return node.with_args(*(self.extreme(name, each) for each in above), *others)
        if name in _SPREADS and len(above) == 1 and all(each.kind in ("cell", "prev") for each in others):
            count = self.rewritten(call("COUNT", *node.args))
            return expand(_SPREADS[name], None, squares=self.squares(above[0], others), n=count)
        return node

    def extreme(self, name: str, above: Node) -> Node:
        formula = expand(f"IF(ISNUMBER(x), {name}(before, x), before)", None, before=_BEFORE, x=_cell(above))
        return self.carried(call(name, above), formula, "")

    def squares(self, above: Node, others: Sequence[Node]) -> Node:
        """The sum of squared deviations."""

        def one_more(cell: Node, *earlier: Node) -> Node:
            total, count = (self.rewritten(call(name, above, *earlier)) for name in ("SUM", "COUNT"))
            return expand(_ONE_MORE_SQUARE, None, x=cell, total=total, n=count)

        term = one_more(_cell(above))
        start = self.carried(call("DEVSQ", above), _plus(_BEFORE, term), 0)
        return reduce(_plus, [start, *(one_more(each, *others[:place]) for place, each in enumerate(others))])

    def of_passing(self, node: Node) -> Node:
        """For criteria that are the same on every row."""
        if any(each.kind not in ("above", "criterion") for each in node.args):
            return node
        if node.calls("COUNTIF", "COUNTIFS", "SUMIF", "SUMIFS"):
            return self.total(node, [_in_one_row(node)])
        if not node.calls("AVERAGEIF", "AVERAGEIFS"):
            return node
        values, tests = values_and_tests(node)
        passes = expand("IF(ISNUMBER(x), n, 0)", None, x=_cell(values), n=_in_one_row(call("COUNTIFS", *tests)))
        return call("/", self.of_passing(call("SUMIFS", values, *tests)), self.total(call("COUNT", node), [passes]))

    def with_criteria(self, node: Node) -> Node:
        """A SUMPRODUCT that only counts or adds what passes tests, as COUNTIFS or SUMIFS, which use indexes."""
        values, tests = [], []
        for factor in (x for each in node.args for x in _factors(each.args[0] if each.kind == "each" else each)):
            if factor.kind == "above":
                values.append(factor)
                continue
            if not factor.calls(*_SIGNS):
                return node
            sign, (cells, bound) = factor.value, factor.args
            if bound.kind == "above":
                sign, cells, bound = _MIRRORED.get(sign, sign), bound, cells
            if cells.kind != "above" or over_ranges(bound) or not self.numeric(bound):
                return node
            tests += [x for each in _SIGNS[sign] for x in (cells, Node("criterion", each, (bound,)))]
        bare = any(each.kind == "each" and each.args[0].calls(*_SIGNS) for each in node.args)  # TRUE is not 1 there.
        if bare or not tests or len(values) > 1 or not all(map(self.numeric, (*values, *tests[::2]))):
            return node
        return call("SUMIFS" if values else "COUNTIFS", *values, *tests)

    def numeric(self, node: Node) -> bool:
        working = any(each.kind == "prev" and each.value not in self.model.columns for each in node.walk())
        return not working and self.knowledge.of(node).numeric

    def total(self, aggregate: Node, terms: Sequence[Node]) -> Node:
        return self.carried(aggregate, reduce(_plus, terms, _BEFORE), 0)

    def carried(self, aggregate: Node, formula: Node, start: float | str) -> Node:
        """The cell above in a working column with this formula, which brings in one more row."""
        if aggregate not in self.columns:
            name, table = f"#{len(self.columns)}", self.owner.table
            before = Node("prev", f"{table}.{name}", (constant(start),))
            formula = formula.rewritten(lambda node: before if node == _BEFORE else self.started(node))
            self.columns[aggregate] = make_column(formula, name=name, table=table, label="", span=self.owner.span)
        return Node("prev", self.columns[aggregate].key)

    def started(self, node: Node) -> Node:
        """A working column that another reads is a total, and so starts from 0."""
        return node.with_args(constant(0)) if node.kind == "prev" else node


def _cell(above: Node) -> Node:
    return Node("cell", above.value)


def _in_one_row(node: Node) -> Node:
    return node.with_args(*(Node("group", None, (_cell(x),)) if x.kind == "above" else x for x in node.args))


def _factors(node: Node) -> Iterator[Node]:
    """What is multiplied, less the 1 and the two minus signs that make numbers of TRUE and FALSE."""
    if node.calls("*"):
        yield from (factor for each in node.args for factor in _factors(each))
    elif node.calls("negative") and node.args[0].calls("negative"):
        yield from _factors(node.args[0].args[0])
    elif node != constant(1):
        yield node


def _plus(a: Node, b: Node) -> Node:
    return call("+", a, b)


def _count(item: Node) -> Node:
    """A cell's count shares its test with any ISNUMBER of it."""
    return expand("IF(ISNUMBER(x), 1, 0)", None, x=item) if item.kind in ("cell", "prev") else call("COUNT", item)
