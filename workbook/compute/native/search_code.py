"""The calls of the compiled loop that are given a range: lookups, ranks, and aggregates with criteria."""

from collections.abc import Sequence

from workbook.compute.code import tuple_of
from workbook.compute.native.formula_code import SIGNS, FormulaCode, NoRoutine
from workbook.formulas.facts import Kind
from workbook.formulas.functions.criteria import criterion
from workbook.formulas.functions.search import has_wildcards
from workbook.formulas.tree import CONSTANTS, Node, constant, values_and_tests

_SUMMARIES = {
    "COUNT": "found",
    "SUM": "modest(sum)",
    "AVERAGE": "modest(quotient(sum, found))",
    "MIN": "least",
    "MAX": "most",
}
_OF_PASSING = {name + ending: name for name in _SUMMARIES for ending in ("IF", "IFS")}

Test = tuple[Node, str, str]
"""A range, a sign, and the code of what its cells are compared with."""


class SearchCode(FormulaCode):
    def cells(self, node: Node) -> str:
        if node.kind == "group":
            return tuple_of(map(self.expression, node.args))
        if node.kind not in ("whole", "above"):
            raise NoRoutine
        return self.expression(node)

    def ordered(self, node: Node) -> str:
        if node.kind not in ("whole", "above"):
            raise NoRoutine
        return self.input(Node("ordered", None, (node,)))

    def search(self, node: Node) -> str:
        name, args = node.value, node.args
        if name == "ROWS" and args[0].kind != "group":
            return f"len({self.cells(args[0])})"
        if name == "INDEX":
            return self.indexed(args[0], self.argument(node, 1))
        if name in _OF_PASSING:
            return self.or_asked(self.of_passing(node), node, often=all(each.kind != "group" for each in args))
        if name in ("SMALL", "LARGE"):
            code = f"ranked({self.ordered(args[0])}, {self.argument(node, 1)}, {name == 'LARGE'})"
        elif name == "LOOKUP" or (name == "MATCH" and args[2] == constant(1)):
            code = f"last_not_above({self.argument(node, 0)}, {self.ordered(args[1])})"
            code = self.indexed(args[2], code, "cell_beside") if name == "LOOKUP" else code
        elif name == "MATCH" and args[2] == constant(0):
            code = self.exact_match(args[0], args[1])
        else:
            raise NoRoutine
        return self.or_asked(code, node)

    def indexed(self, cells: Node, place: str, routine: str = "cell_at") -> str:
        return f"{'item_at' if cells.kind == 'group' else routine}({self.cells(cells)}, {place})"

    def exact_match(self, wanted: Node, cells: Node) -> str:
        code, numeric = self.sought(wanted), self.facts(wanted).numeric
        if cells.kind == "group":
            return f"place_among_items({code}, {self.cells(cells)})"
        if cells.kind == "whole" and numeric:
            return f"{self.input(Node('places', cells.value))}[first_equal({code}, {self.ordered(cells)})]"
        start = self.first_reaching("wanted", cells) if numeric else "0"
        return f"(lambda wanted: place_among_cells(wanted, {self.cells(cells)}, {start}))({code})"

    def first_reaching(self, number: str, cells: Node) -> str:
        """The rows that a search for a number, or for larger ones, can skip. Times mostly rise, so few are left."""
        return (
            f"first_reaching({number}, {self.input(Node('peaks', None, (cells,)))})" if cells.kind == "above" else "0"
        )

    def sought(self, node: Node) -> str:
        """What is to be found. Text might hold wildcards."""
        if Kind.TEXT in self.facts(node).kinds and (node.kind != "text" or has_wildcards(node.value)):
            raise NoRoutine
        return self.expression(node)

    def test(self, cells: Node, node: Node) -> Test:
        [operand], sign = node.args, node.value or "="
        if operand.kind == "text" and operand.value:
            read = criterion(node.value, operand.value)
            if sign not in ("=", "<>") or (read.sign, read.operand) != (sign, operand.value):
                raise NoRoutine
            return cells, sign, self.sought(operand)
        if self.facts(operand).kinds & ~(Kind.NUMBER | Kind.BLANK):
            raise NoRoutine
        return cells, sign, f"surely_number({self.expression(operand)})"

    def of_passing(self, node: Node) -> str:
        name, (values, pairs) = _OF_PASSING[node.value], values_and_tests(node)
        tests = [self.test(*pair) for pair in zip(pairs[::2], pairs[1::2], strict=True)]
        if name == "COUNT" and len(tests) == 1 and values.kind != "group" and tests[0][1] not in ("=", "<>"):
            _, sign, operand = tests[0]
            return f"count_beyond({self.ordered(values)}, {operand}, {'>' in sign}, {'=' in sign})"
        named = [(cells, sign, f"operand{n}") for n, (cells, sign, _) in enumerate(tests)]
        if values.kind == "group":
            code = self.side_by_side(name, values, named)
        else:
            code = self.down_rows(name, values, named, [each.args[0].kind != "text" for each in pairs[1::2]])
        return f"(lambda {', '.join(each[2] for each in named)}: {code})({', '.join(each[2] for each in tests)})"

    def side_by_side(self, name: str, values: Node, tests: Sequence[Test]) -> str:
        """This is also how an aggregate of ABOVE is carried forward."""
        groups, simple = [values, *(each[0] for each in tests)], (*CONSTANTS, "cell", "prev")
        if any(each.kind != "group" or len(each.args) != len(values.args) for each in groups):
            raise NoRoutine
        if name not in ("COUNT", "SUM") or any(item.kind not in simple for each in groups for item in each.args):
            raise NoRoutine
        rows = zip(*([self.expression(item) for item in each.args] for each in groups), strict=True)
        return f"modest(total({', '.join(_term(name, cells, tests) for cells in rows)}))"

    def down_rows(self, name: str, values: Node, tests: Sequence[Test], numeric: Sequence[bool]) -> str:
        ranges = [values, *(each[0] for each in tests)]
        if len({(each.kind, str(each.value).partition(".")[0]) for each in ranges}) > 1:
            raise NoRoutine
        term, start = _term(name, [f"{self.cells(each)}[place]" for each in ranges], tests), "0"
        for (cells, sign, operand), number in zip(tests, numeric, strict=True):
            if number and sign in ("=", ">", ">="):
                start = f"max({start}, {self.first_reaching(operand, cells)})"
        summary = f"lambda sum, found, least, most: {_SUMMARIES[name]}"
        return f"down_rows({start}, len({self.cells(values)}), lambda place: {term}, {summary})"


def _term(name: str, cells: Sequence[str], tests: Sequence[Test]) -> str:
    """What one row gives, from its value and then the cell of each test."""
    marks = [_passes(cell, sign, operand) for cell, (_, sign, operand) in zip(cells[1:], tests, strict=True)]
    return f"({'1.0' if name == 'COUNT' else cells[0]} if {' & '.join(marks)} else BLANK)"


def _passes(cell: str, sign: str, operand: str) -> str:
    mark = f"(clear_gap({cell}, {operand}) {SIGNS[sign]} 0)"
    return f"({mark} & ({cell} < BLANK))" if sign in (">", ">=") else mark
