"""Resolving the names and calls of a parsed formula: what each refers to, and whether it may stand there."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from workbook.formulas.functions import FUNCTIONS, Function
from workbook.formulas.functions.criteria import SIGNS, criterion
from workbook.formulas.parser import MOST_DEPTH, SPLIT_IT, ParseError, expand
from workbook.formulas.source import Problem
from workbook.formulas.table import RANGE_TYPES
from workbook.formulas.tree import BLANK, CONSTANTS, RANGES, Node, constant, over_ranges
from workbook.formulas.values import Value, text
from workbook.spec.advice import for_function
from workbook.spec.choices import CHOICES
from workbook.spec.document import Item
from workbook.spec.folding import folded
from workbook.spec.lookups import LOOKUPS
from workbook.spec.names import Names
from workbook.spec.other_rows import OTHER_ROWS
from workbook.spec.problems import ModelError, refusal
from workbook.spec.quantities import parse_formula
from workbook.spec.rows import without_blanks

MOST_NODES = 4000
_DASHES = ("-", "--", "–", "—")
"""What textbooks print in a cell that does not apply. Alone, it can only be text."""

_NUMBERS = re.compile(r"[\d.]+(?:[,; ]+[\d.]+)+")
_SHORTHANDS = CHOICES | LOOKUPS | OTHER_ROWS


@dataclass(frozen=True)
class Scope:
    """Where a formula stands."""

    names: Names
    where: str
    table: str | None = None
    column: str | None = None
    index: Mapping[str, Value] = field(default_factory=dict)

    def formula(self, item: Item) -> Node:
        """Raises ModelError with every fault of the formula."""
        if not item.text():
            raise refusal(item.place, f"the formula of {self.where} is empty")
        if item.text() in _DASHES:
            return constant(item.text(), item.span)
        if self.column and _NUMBERS.fullmatch(item.text()):
            hint = 'Write decimals with a point. For a column of data, write "data:" and the values on the line below.'
            raise refusal(item.place, f"several numbers stand where the formula of {self.where} is needed", hint)
        try:
            parsed = parse_formula(item.value, item.span)
        except ParseError as error:
            raise ModelError(error.problem) from None
        node = self.single(parsed)
        if node.depth > MOST_DEPTH + 4 or node.size > MOST_NODES:
            raise refusal(item.place, f"the formula of {self.where} is too large", SPLIT_IT)
        return node

    def refuse(self, node: Node, message: str, hint: str = "") -> ModelError:
        assert node.span is not None
        return refusal(node.span, f"{message} in {self.where}", hint)

    def single(self, parsed: Node) -> Node:
        node = self.resolved(parsed)
        if node.kind in RANGES:
            hint = (
                "Put it inside a function such as SUM, INDEX or LAST. "
                'Arithmetic on whole columns goes inside SUMPRODUCT, and a test of them is written COUNTIF(t.x, ">0").'
            )
            raise self.refuse(parsed, "a range stands where one value is needed", hint)
        return node

    def singles(self, nodes: Sequence[Node]) -> list[Node]:
        return self.all_of(nodes, lambda _, each: self.single(each))

    def all_of(self, nodes: Sequence[Any], resolve: Callable[[int, Any], Node]) -> list[Node]:
        """Resolve several nodes, and report the faults of all."""
        resolved: list[Node] = []
        problems: list[Problem] = []
        for place, node in enumerate(nodes):
            try:
                resolved.append(resolve(place, node))
            except ModelError as error:
                problems += error.problems
        if problems:
            raise ModelError(*problems)
        return resolved

    def resolved(self, node: Node) -> Node:
        if node.kind == "name":
            return self.name(node)
        if node.kind == "member":
            return self.member(node)
        if node.kind == "group" and any(item.kind not in CONSTANTS for item in node.args):
            return self.side_by_side(node)
        return self.call(node) if node.kind == "call" else node

    def side_by_side(self, node: Node) -> Node:
        """Cells in braces are one range of the workbook, so their columns must be neighbours."""
        cells, order = self.singles(node.args), self.names.tables.get(self.table or "", [])
        if {cell.kind for cell in cells} not in ({"cell"}, {"prev"}):
            hint = "It can also hold neighbouring columns of this table, or PREV of each."
            if len(cells) == 1:
                hint = "In a formula, a name needs no braces."
            raise self.refuse(node, "a list in braces holds more than constants", hint)
        names = [cell.value.partition(".")[2] for cell in cells]
        if names != order[order.index(names[0]) :][: len(names)]:
            raise self.refuse(node, "the columns in braces are not neighbours, from left to right")
        return node.with_args(*cells)

    def name(self, node: Node) -> Node:
        name, names = node.value, self.names
        key = f"{self.table}.{name}"
        if name in self.index:
            return constant(self.index[name], node.span)
        if name in names.tables.get(self.table or "", ()) and not (name == self.column and name in names.scalars):
            return Node("cell", key, (), node.span)
        for family, kind in ((key, "cell"), (name, "scalar")):
            if family in names.families and "." not in name:
                members = tuple(Node(kind, each, (), node.span) for each in names.families[family].values())
                return Node("group", None, members, node.span)
        if name in names.scalars:
            return Node("scalar", name, (), node.span)
        table, _, column = name.partition(".")
        unreadable = table in names.distributions and names.distributions[table] is None  # It has its own error.
        if column in names.tables.get(table, ()) or (column and unreadable):
            return Node("whole", name, (), node.span)
        raise self.refuse(node, f'unknown name "{name}"', names.advice(node, self.table))

    def member(self, node: Node) -> Node:
        name = node.value
        family = f"{self.table}.{name}" if f"{self.table}.{name}" in self.names.families else name
        if family not in self.names.families or len(node.args) != 1:
            message = f'"{name}" is no family with one index'
            raise self.refuse(node, message, self.names.advice_on_index(node, self.table))
        members, index = self.names.families[family], folded(self.single(node.args[0]))
        kind = "whole" if "." in name else "cell" if "." in family else "scalar"
        if index.kind in CONSTANTS:
            if index.value not in members and not self.index:
                raise self.refuse(node, f'"{name}" has no member {text(index.value)}')
            return Node(kind, members[index.value], (), node.span) if index.value in members else BLANK
        if kind == "whole":
            raise self.refuse(node, "a whole column of a family needs a constant index")
        if list(members) != list(range(1, len(members) + 1)):
            index = expand(
                "MATCH(index, all, 0)", node.span, index=index, all=Node("group", None, tuple(map(constant, members)))
            )
        return Node("call", "INDEX", (self.name(Node("name", name, (), node.span)), index), node.span)

    def call(self, node: Node) -> Node:
        function = FUNCTIONS.get(node.value)
        if function is None or not function.in_models:
            raise self.lacks(node)
        if not function.accepts(len(node.args)) or len(node.args) > 250:
            raise self.refuse(
                node,
                f"{function.name} cannot take {len(node.args)} argument{'s' * (len(node.args) != 1)}",
                f"Write {function.usage}.",
            )
        if function.name in OTHER_ROWS and self.table is None:
            raise self.refuse(
                node, f"{function.name} stands outside a table", "LAST and INDEX take one cell of a column."
            )
        if write_out := _SHORTHANDS.get(function.name):
            result = write_out(self, node)
        else:
            arguments = self.all_of(node.args, lambda place, each: self.argument(function, place, each))
            result = without_blanks(Node("call", function.name, _with_defaults(function, arguments), node.span))
        if result.size > MOST_NODES:
            raise self.refuse(node, "the formula is too large", SPLIT_IT)
        return folded(result) if self.index else result

    def lacks(self, node: Node) -> ModelError:
        if node.value not in FUNCTIONS and (hint := self.names.advice_on_call(node.value, self.table)):
            return self.refuse(node, f'unknown function "{node.value}"', hint)
        return self.refuse(node, *for_function(node.value))

    def argument(self, function: Function, place: int, parsed: Node) -> Node:
        kind = function.parameter(place).type
        if kind == "criterion":
            return self.criterion(self.single(parsed))
        if function.name in ("AND", "OR") and parsed.kind == "name" and self.name(parsed).kind in RANGES:
            test = "FALSE) = 0" if function.name == "AND" else "TRUE) > 0"
            hint = f"Count the cells: COUNTIF({parsed.value}, {test}."
            raise self.refuse(parsed, f"{function.name} is given a range", hint)
        if kind not in (*RANGE_TYPES, "numbers", "pieces"):
            return self.single(parsed)
        node = self.elementwise(parsed) if kind == "array" else self.resolved(parsed)
        if kind == "array" and node.kind == "call" and over_ranges(node):
            return Node("each", None, (node,), node.span)
        if kind in RANGE_TYPES and node.kind not in RANGES:
            hint = (
                f"Write {node.value} for the whole column, or ABOVE({parsed.value}) for the cells above."
                if node.kind == "cell"
                else ""
            )
            raise self.refuse(
                parsed, f"{function.name} needs a range here", hint or "A whole column is written table.column."
            )
        return node

    def elementwise(self, parsed: Node) -> Node:
        function = FUNCTIONS.get(parsed.value) if parsed.kind == "call" else None
        if function is None or not function.elementwise or not function.accepts(len(parsed.args)):
            return self.resolved(parsed)
        arguments = self.all_of(parsed.args, lambda _, each: self.elementwise(each))
        return Node("call", function.name, _with_defaults(function, arguments), parsed.span)

    def criterion(self, node: Node) -> Node:
        if node.kind == "text":
            if node.value in SIGNS:
                raise self.refuse(
                    node, f'spreadsheets disagree on the criterion "{node.value}"', "Use COUNT, COUNTA or COUNTBLANK."
                )
            test = criterion("", node.value)
            if node.value == "":
                return Node("criterion", "", (node,), node.span)
            if isinstance(test.operand, str) and test.sign not in ("=", "<>"):
                raise self.refuse(
                    node,
                    f'the criterion "{node.value}" compares with text',
                    f'For a name, write "{test.sign}" & {test.operand.strip()}.',
                )
            return Node("criterion", test.sign, (constant(test.operand, node.span),), node.span)
        if node.calls("&") and node.args[0].kind == "text" and node.args[0].value in SIGNS:
            return Node("criterion", node.args[0].value, node.args[1:], node.span)
        return Node("criterion", "", (node,), node.span)

    def own_column(self, node: Node) -> Node:
        """The cells that the first argument of a call such as PREV names, though a result has their name too."""
        target = replace(self, column=None).resolved(node.args[0])
        inner = target.args[0] if target.calls("INDEX") and node.args[0].kind == "member" else target
        cells = inner.args if inner.kind == "group" else (inner,)
        if target != BLANK and any(cell.kind != "cell" for cell in cells):
            raise self.refuse(
                node.args[0],
                f"{node.value} is given something other than a column's name",
                "Write the bare name of a column of this table. For anything else, add a column that holds it.",
            )
        return target


def _with_defaults(function: Function, arguments: list[Node]) -> tuple[Node, ...]:
    missing = function.parameters[len(arguments) :]
    return (
        *arguments,
        *(constant(each.default) for each in missing if each.default is not None and each.type not in RANGE_TYPES),
    )
