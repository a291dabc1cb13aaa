"""Rewriting a model so that its time grows with its rows and no faster.

What is the same on every row becomes a working result, computed once. `running.py` carries aggregates of ABOVE forward.
"""

from dataclasses import replace
from functools import partial

from workbook.compute.running import Running
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.tree import CONSTANTS, Node, by_row, call, over_ranges
from workbook.spec import Model
from workbook.spec.model import Column, Result


def lower(model: Model) -> Model:
    return _Lowering(model).lowered()


class _Lowering:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.results: dict[Node, Result] = {}
        self.running = Running(model)
        self.owner: Column | Result

    def lowered(self) -> Model:
        columns = {key: self.column(column) for key, column in self.model.columns.items()}
        scalars = {name: self.result(result) for name, result in self.model.scalars.items()}
        tables = {}
        for name, table in self.model.tables.items():
            own = [columns[each.key] for each in table.columns.values()] + [
                each for each in self.running.columns.values() if each.table == name
            ]
            tables[name] = replace(
                table, columns={each.name: each for each in own}, until=table.until and columns[table.until.key]
            )
        return replace(self.model, tables=tables, scalars=scalars | {each.name: each for each in self.results.values()})

    def column(self, column: Column) -> Column:
        self.owner = self.running.owner = column
        formulas = (column.formula(first).rewritten(partial(self.narrowed, first=first)) for first in (True, False))
        formulas = (formula.rewritten(_any_error) for formula in formulas)
        first, rest = (self.hoisted(formula.rewritten(self.running.rewritten)) for formula in formulas)
        return replace(column, first=first, rest=rest)

    def result(self, result: Result) -> Result:
        self.owner = result
        return replace(result, formula=self.within(result.formula.rewritten(self.running.rewritten)))

    def narrowed(self, node: Node, first: bool) -> Node:
        """Behind `IF(ISNUMBER(x)`, or behind the very test that draws x, arithmetic on x needs no guard."""
        if not node.calls("IF"):
            return node
        test, then, otherwise = node.args

        def sure(cell: Node) -> bool:
            if cell.kind != "cell" or test == call("ISNUMBER", cell):
                return cell.kind == "cell"
            formula = self.model.columns[cell.value].formula(first)
            stream = self.model.streams.get(formula.args[1].stream or "") if formula.calls("IF") else None
            return stream is not None and formula.args[0] == test and not (stream.then_blank or stream.recorded)

        def marked(use: Node) -> Node:
            if use.kind != "call" or not use.args or FUNCTIONS[use.value].parameter(0).type != "number":
                return use
            return use.with_args(*(call("sure", each) if sure(each) else each for each in use.args))

        return node.with_args(test, then.rewritten(marked), otherwise)

    def within(self, node: Node) -> Node:
        return node.with_args(*map(self.hoisted, node.args))

    def hoisted(self, node: Node) -> Node:
        if node.kind != "call" or by_row(node) or over_ranges(node):
            return self.within(node)
        if node not in self.results:
            formula = self.within(node)
            self.results[node] = Result(
                name=f"#{len(self.results)}", label="", span=self.owner.span, formula=formula, role="working"
            )
        return Node("scalar", self.results[node].name)


def _any_error(node: Node) -> Node:
    """Only cells tell one error from another. That is needless where #N/A is the only one that can come."""
    if not (node.calls("ISNA", "IFNA") and node.args[0].calls("MATCH")):
        return node
    plain = (*CONSTANTS, "cell", "prev", "row", "above", "whole", "group")
    safe = all(each.kind in plain for argument in node.args[0].args for each in argument.walk())
    return call(node.value.replace("NA", "ERROR"), *node.args) if safe else node
