"""A workbook's formulas: addresses, sheets, parts of tables, arrays and errors."""

import re
from functools import lru_cache

from workbook.formulas.addresses import ADDRESS, BRACKETS, QUOTED, TEXT, Position, parse_address
from workbook.formulas.parser.grammar import (
    NAME,
    NUMBER,
    PRECEDENCE,
    STORED_PREFIX,
    Grammar,
    ParseError,
    Token,
    tokens_of,
)
from workbook.formulas.source import Source, Span
from workbook.formulas.tree import CONSTANTS, Node, Structured

_WORD = r"(?:[^\W\d]|\\)[\w.?\\]*+"
_TOKEN = re.compile(
    rf"""(?P<space>\s+)
      | (?P<text>{TEXT})
      | (?P<error>(?i:\#(?:REF!|DIV/0!|N/A|NAME\?|NULL!|NUM!|VALUE!|SPILL!|CALC!|GETTING_DATA)))
      | (?P<area>{ADDRESS})
      | (?P<sheet>(?:{QUOTED}|\[[^\[\]]*+\][\w.]*+|[\w.]++(?::[\w.]++)?)!)
      | (?P<number>{NUMBER})
      | (?P<structured>(?:{_WORD})?{BRACKETS})
      | (?P<name>{_WORD})
      | (?P<sign><=|>=|<>|[-+*/^&%=<>(),;:@\#{{}}])
      | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_TRIMS = {":.": "_TRO_TRAILING", ".:": "_TRO_LEADING", ".:.": "_TRO_ALL"}
_SPECIFIER = re.compile(r"\[((?:'.|[^\[\]'])*+)\]|([^\[\],:\s][^\[\],:]*)")


class _WithAddresses(Grammar):
    most_depth = 300  # People do add a hundred cells with plus signs.

    def __init__(self, tokens: list[Token], home: Position) -> None:
        super().__init__(tokens)
        self.home = home

    def operand(self) -> Node:
        sign = self.next
        if self.accept("@"):
            return self.joined("SINGLE", sign, self.expression(PRECEDENCE["negative"]))
        node = self.span_of_cells()
        while self.next.spaced and node.kind not in CONSTANTS and self.next.kind in ("area", "sheet", "name"):
            node = self.joined("intersection", self.next, node, self.span_of_cells())
        return node

    def span_of_cells(self) -> Node:
        node = self.suffixed()
        while self.next.text == ":":
            node = self.joined(":", self.take(), node, self.suffixed())
        return node

    def suffixed(self) -> Node:
        node = self.simple()
        while True:
            sign = self.next
            if self.accept("#"):
                node = self.joined("ANCHORARRAY", sign, node)
            elif node.kind in ("call", "invoke") and not sign.spaced and self.accept("("):
                node = Node("invoke", None, (node, *self.listed(sign, ")")), sign.span)
                self.check_depth(node.depth, self.most_depth)
            else:
                return node

    def simple(self) -> Node:
        token = self.next
        if token.kind == "sheet":
            return self.on_sheet(self.take())
        if token.kind == "error":
            self.take()
            self.at += self.next.kind == "area" and not self.next.spaced  # A deleted sheet leaves #REF!A1.
            return Node("error", token.text.upper(), (), token.span)
        if token.kind == "area":
            return self.area(self.take(), None)
        return _structured(self.take()) if token.kind == "structured" else super().operand()

    def on_sheet(self, prefix: Token) -> Node:
        if self.next.kind not in ("area", "name", "error", "structured"):
            raise self.unexpected()
        sheet = prefix.text[1:-2].replace("''", "'") if prefix.text[0] == "'" else prefix.text[:-1]
        node = self.area(self.take(), sheet) if self.next.kind == "area" else self.simple()
        if "[" in sheet and sheet != "[0]":  # That is this workbook.
            return Node("external", sheet, (), prefix.span)
        return Node("name", f"{sheet}!{node.value}", (), node.span) if node.kind == "name" else node

    def area(self, token: Token, sheet: str | None) -> Node:
        try:
            node = Node("area", parse_address(token.text.replace(".", ""), self.home, sheet), (), token.span)
        except ValueError:  # Such as ZZZ1, which is past the last column and so is free to be a name.
            if NAME.fullmatch(token.text):
                return Node("name", token.text, (), token.span)
            raise ParseError(token.span, f"{token.text} is outside the sheet") from None
        trim = _TRIMS.get(re.sub("[^.:]", "", token.text))
        return Node("call", trim, (node,), token.span) if trim else node

    def named(self, name: Token) -> Node:
        node = super().named(name)
        return Node("name", STORED_PREFIX.sub("", node.value), (), node.span) if node.kind == "name" else node

    def item(self) -> Node:
        return Node("empty", None, (), self.next.span) if self.next.text in (",", ")") else self.expression()

    def bracketed(self, opening: Token) -> Node:
        items = [self.expression()]
        while self.accept(","):
            items.append(self.expression())
        self.close(opening, ")")
        return items[0] if len(items) == 1 else self.joined("union", opening, *items)

    def braced(self, opening: Token) -> Node:
        rows = [[self.expression()]]
        while self.next.text in (",", ";"):
            rows += [[]] if self.take().text == ";" else []
            rows[-1].append(self.expression())
        self.close(opening, "}")
        if len(set(map(len, rows))) > 1:
            raise ParseError(opening.span, "the rows of this array differ in length")
        return Node("group", len(rows[0]), tuple(item for row in rows for item in row), opening.span)


def _structured(token: Token) -> Node:
    table, _, inner = token.text[:-1].partition("[")
    rows = {"#this row"} if (inner := inner.strip()).startswith("@") else set()
    inner = inner.removeprefix("@")
    parts = [a or b for a, b in _SPECIFIER.findall(inner if inner.startswith("[") else f"[{inner}]") if a or b]
    rows |= {part.strip().lower() for part in parts if part.startswith("#")}
    columns = tuple(re.sub("'(.)", r"\1", part) for part in parts if not part.startswith("#"))
    if len(columns) > 2 or rows - {"#all", "#data", "#headers", "#totals", "#this row"}:
        raise ParseError(token.span, f"{token.text[:60]} is no part of a table")
    return Node("structured", Structured(table or None, frozenset(rows or {"#data"}), columns), (), token.span)


@lru_cache(maxsize=4096)
def parse_in_cell(text: str, home: Position = (1, 1)) -> Node:
    """A workbook's formula, as it stands at `home`. Every copy of it gives an equal tree. Raises ParseError."""
    span = Span(Source("formula", text), 0, len(text), text)
    return _WithAddresses(tokens_of(_TOKEN, text, span), home).formula()
