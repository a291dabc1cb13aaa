"""A formula's tree as Excel text. `rewrites` knows the calls whose plain form would not do."""

from dataclasses import dataclass, replace
from functools import lru_cache

from workbook.excel import rewrites
from workbook.excel.layout import Block, Layout, absolute
from workbook.formulas.addresses import column_letters, quoted
from workbook.formulas.facts import Facts
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.criteria import SIGNS
from workbook.formulas.parser import PRECEDENCE
from workbook.formulas.tree import CONSTANTS, ROW, Node, call, constant
from workbook.formulas.values import text
from workbook.spec import Model
from workbook.spec.knowledge import Knowledge
from workbook.spec.model import Stream
from workbook.spec.schedule import schedule

THIS_ROW, ROW_ABOVE = "\ud800", "\ud801"
"""They stand for row numbers until a formula is filled down. No file can hold these characters."""

_ATOM = 9
_LONGEST_TEXT = 250


def filled(pattern: str, row: int) -> str:
    return pattern.replace(THIS_ROW, str(row)).replace(ROW_ABOVE, str(row - 1))


@lru_cache(maxsize=32)
def _knowledge(model: Model) -> Knowledge:
    return Knowledge(model, schedule(model))


def literal(value: float | str | bool) -> str:
    """A constant as a formula has it. Excel limits the length of a text, so a long one is joined from parts."""
    if isinstance(value, str):
        parts = [value[at : at + _LONGEST_TEXT] for at in range(0, max(len(value), 1), _LONGEST_TEXT)]
        written = "&".join('"' + part.replace('"', '""') + '"' for part in parts)
        return written if len(parts) == 1 else f"({written})"
    return text(value) if isinstance(value, bool) else repr(value).removesuffix(".0").upper()


def random_number(model: Model, stream: Stream) -> str:
    """The formula that draws one of a stream's numbers."""
    if stream.digits:
        return f"RANDBETWEEN({model.digit_range(stream)[0]},{model.digit_range(stream)[-1]})"
    scale = 10**stream.decimals
    return "RAND()" if stream.decimals >= Stream.decimals else f"RANDBETWEEN(1,{scale - 1})/{scale}"


@dataclass(frozen=True)
class Printer:
    layout: Layout
    block: Block | None = None
    first: bool = False
    caught: bool = False
    """True where an error does not stop the run, so the workbook must have an error exactly where we do."""
    live_only: bool = False
    """True where the spare rows of a table would be counted."""
    afar: bool = False
    """True if the formula stands on another sheet than the block's cells."""

    def facts(self, node: Node) -> Facts:
        return _knowledge(self.layout.model).of(node, self.first)

    def __call__(self, node: Node, above: int = 0) -> str:
        """The text of a formula, in brackets unless it binds tighter than `above`."""
        written, precedence = self.call(node) if node.kind == "call" else self.leaf(node)
        return written if precedence > above else f"({written})"

    def name(self, kind: str, key: str) -> str:
        return self.layout.names[kind, key][0]

    def column(self, key: str) -> str:
        block = self.layout.block_of(key)
        return f"{quoted(block.sheet)}!" * self.afar + column_letters(block.columns[key])

    def leaf(self, node: Node) -> tuple[str, int]:
        if node.kind in CONSTANTS:
            return literal(node.value), PRECEDENCE["-"] if node.kind == "number" and node.value < 0 else _ATOM
        if node.kind == "each":
            return replace(self, live_only=True)(node.args[0]), 1
        return str(getattr(self, f"_{node.kind}")(node)), _ATOM

    def _cell(self, node: Node) -> str:
        return self.column(node.value) + THIS_ROW

    def _prev(self, node: Node) -> str:
        return self.column(node.value) + ROW_ABOVE

    def _above(self, node: Node) -> str:
        top = self.layout.block_of(node.value).header_row + 1
        return f"{self.column(node.value)}${top}:{self._range_end(node, 'prev')}"

    def _row(self, node: Node) -> str:
        assert self.block and self.block.counter
        return self.column(self.block.counter.key) + THIS_ROW

    def _scalar(self, node: Node) -> str:
        if ("scalar", node.value) in self.layout.names:
            return self.name("scalar", node.value)
        return replace(self, block=None, first=False)(self.layout.model.scalars[node.value].formula, _ATOM - 1)

    def rows_in_use(self, key: str) -> str | None:
        block = self.layout.block_of(key)
        return f"COUNT({self.name('column', block.counter.key)})" if block.size.varies and block.counter else None

    def _whole(self, node: Node) -> str:
        name, rows = self.name("column", node.value), self.rows_in_use(node.value)
        return f"INDEX({name},1):INDEX({name},{rows})" if rows and self.live_only else name

    def _group(self, node: Node) -> str:
        if node.args[0].kind in CONSTANTS:
            return "{" + ",".join(self(item) for item in node.args) + "}"
        if node.args[0].kind == "scalar":
            return ",".join(self(item) for item in node.args)
        return f"{self(node.args[0])}:{self._range_end(node.args[-1], node.args[-1].kind)}"

    def _range_end(self, node: Node, kind: str) -> str:
        return replace(self, afar=False)(replace(node, kind=kind))

    def _criterion(self, node: Node) -> str:
        operand, sign = node.args[0], "" if node.value == "=" else node.value
        if operand.kind == "text":
            return literal((sign or "=" * operand.value.startswith(tuple(SIGNS))) + operand.value)
        is_whole = sign and operand.kind in CONSTANTS and float(operand.value).is_integer()
        if is_whole:  # ">0.5" would depend on the language.
            return literal(sign + text(operand.value))
        if sign or (node.value and operand.kind not in CONSTANTS):
            return f"{literal(node.value)}&{self(operand, PRECEDENCE['&'])}"
        return self(operand)

    def _dealt(self, node: Node) -> str:
        name, step, offset = node.value
        place = ROW if step == 1 else call("*", constant(step), ROW)
        place = call("+" if offset > 0 else "-", place, constant(abs(offset))) if offset else place
        return self._draw(Node("draw", name, (constant(step + offset) if self.first else place,)))

    def _draw(self, node: Node) -> str:
        stream = self.layout.model.streams[node.value]
        if stream.name in self.layout.drawn:
            return random_number(self.layout.model, stream)
        place = self(node.args[0])
        numbers = self.name("column", stream.source) if stream.source else self.name("stream", stream.name)
        drawn = f"INDEX({numbers},{place})"
        if stream.source and self.rows_in_use(stream.source):  # A spare row must give an error, and not its blank.
            drawn = f"(1*{drawn})"
        return f'IFERROR({drawn},"")' if stream.then_blank else drawn

    def call(self, node: Node) -> tuple[str, int]:
        name = node.value
        if (simpler := rewrites.simpler(node, self.facts)) is not None:
            return self.call(simpler) if simpler.kind == "call" else self.leaf(simpler)
        if name == "negative" and node.args[0].calls("negative"):
            return self.call(call("*", constant(1), node.args[0].args[0]))  # Some engines misread --.
        if name == "negative":
            return "-" + self(node.args[0], PRECEDENCE[name]), PRECEDENCE["*"]
        if name == "%":
            return self(node.args[0], PRECEDENCE[name]) + "%", PRECEDENCE[name]
        if name in PRECEDENCE:
            left = PRECEDENCE[name] - (name != "^" and name not in SIGNS)
            return self(node.args[0], left) + name + self(node.args[1], PRECEDENCE[name]), PRECEDENCE[name]
        if other := rewrites.equivalent(node, self.facts):
            return self(other, _ATOM - 1), _ATOM
        return self.of_varying_table(node) or self.index(node) or self.plain(node), _ATOM

    def plain(self, node: Node) -> str:
        function = FUNCTIONS[node.value]
        pattern = function.excel if function.excel and "{" in function.excel else None
        inner = replace(
            self, live_only=rewrites.counts_spare_rows(node, self.facts) or (self.live_only and function.elementwise)
        )
        arguments = []
        for place, argument in enumerate(node.args):
            kind = function.parameter(place).type
            if node.calls("AND", "OR", "XOR") and self.facts(argument).wordy:  # Excel would skip a blank.
                argument = call("NOT", call("NOT", argument))
            arguments.append(
                replace(inner, caught=self.caught or kind == "attempt")(argument, PRECEDENCE["&"] if pattern else 0)
            )
        return pattern.format(*arguments) if pattern else f"{function.excel or function.name}({','.join(arguments)})"

    def of_varying_table(self, node: Node) -> str | None:
        if not node.calls("LAST", "ROWS"):
            return None
        cells = node.args[0]
        if cells.kind == "group":
            return self(cells.args[-1] if node.calls("LAST") else constant(len(cells.args)), _ATOM - 1)
        if cells.kind == "above":
            return self._prev(cells) if node.calls("LAST") else None
        rows, block = self.rows_in_use(cells.value), self.layout.block_of(cells.value)
        if node.calls("ROWS"):
            return rows
        if rows:
            return f"INDEX({self.name('column', cells.value)},{rows})"
        return absolute([block.cell(cells.value, block.size.room - 1)])

    def index(self, node: Node) -> str | None:
        """Excel's INDEX takes 0 for the whole range, and would find the spare rows."""
        if not node.calls("INDEX"):
            return None
        cells, place = node.args
        if cells.kind == "group" and {item.kind for item in cells.args} not in ({"cell"}, {"prev"}):
            return self.plain(call("CHOOSE", place, *cells.args))
        rows = self.rows_in_use(cells.value) if cells.kind == "whole" else None
        known, written = self.facts(place).as_number(), self(place, PRECEDENCE["<"])
        tests = [f"{written}<1"] * (known.low < 1) + [f"{written}>={rows}+1"] * bool(rows and known.high > 1)
        if not (self.caught and tests):
            return None
        return f"IF({tests[0] if len(tests) == 1 else 'OR(' + ','.join(tests) + ')'},NA(),{self.plain(node)})"
