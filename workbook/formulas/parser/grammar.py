"""The signs, brackets, constants and calls that every formula has."""

import math
import re
from dataclasses import dataclass

from workbook.errors import WorkbookError
from workbook.formulas.source import Problem, Span
from workbook.formulas.tree import Node, constant

MOST_DEPTH = 60
SPLIT_IT = "Move a part to a column of its own."
"""The advice for a formula that is too large."""
PRECEDENCE = {
    "=": 1,
    "<>": 1,
    "<": 1,
    "<=": 1,
    ">": 1,
    ">=": 1,
    "&": 2,
    "+": 3,
    "-": 3,
    "*": 4,
    "/": 4,
    "^": 5,
    "%": 6,
    "negative": 7,
}
NAME = re.compile(r"[^\W\d]\w*")
NUMBER = r"(?:[0-9]+\.(?!\.)[0-9]*|\.[0-9]+|[0-9]+)(?:[eE][-+]?[0-9]+)?"
STORED_PREFIX = re.compile(r"^(?:_xl(?:fn|ws|pm|op|udf|eta)\.)+", re.IGNORECASE)

_MOST_NESTING = 80
"""Excel allows 64 functions inside each other."""


class ParseError(WorkbookError):
    """The first thing in a text that is no formula."""

    def __init__(self, span: Span, message: str, hint: str = "") -> None:
        super().__init__(span, message, hint)
        self.problem = Problem(span, message, hint)

    def __str__(self) -> str:
        return str(self.problem)


@dataclass(frozen=True, slots=True)
class Token:
    kind: str
    text: str
    span: Span
    spaced: bool = False
    """True if a space stands before it."""


def tokens_of(pattern: re.Pattern[str], text: str, span: Span) -> list[Token]:
    def place(start: int, end: int) -> Span:
        return span if span.part or span.text != text else span.within(start, end)

    return [
        *(
            Token(match.lastgroup or "", match[0], place(*match.span()), text[match.start() - 1].isspace())
            for match in pattern.finditer(text)
            if match.lastgroup != "space"
        ),
        Token("end", "", place(len(text), len(text) + 1)),
    ]


class Grammar:
    """Signs, brackets, constants and calls. A subclass reads the other operands."""

    most_depth = MOST_DEPTH

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.at = 0
        self.nesting = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def accept(self, sign: str) -> bool:
        found = self.next.text == sign
        self.at += found
        return found

    def hint(self) -> str:
        return ""

    def unexpected(self) -> ParseError:
        token = self.next
        if token.kind == "end":
            return ParseError(token.span, "the formula ends too soon")
        shown = token.text if token.kind == "text" else f'"{token.text}"'
        return ParseError(token.span, f"unexpected {shown}", self.hint())

    def formula(self) -> Node:
        self.accept("=")
        node = self.expression()
        if self.next.kind != "end":
            raise self.unexpected()
        return node

    def expression(self, above: int = 0) -> Node:
        self.nesting += 1
        self.check_depth(self.nesting, _MOST_NESTING)
        node = self.signed()
        while self.next.kind == "sign" and PRECEDENCE.get(self.next.text, 0) > above:
            sign = self.take()
            right = () if sign.text == "%" else (self.expression(PRECEDENCE[sign.text]),)
            node = self.joined(sign.text, sign, node, *right)
        self.nesting -= 1
        return node

    def joined(self, name: str, sign: Token, *arguments: Node) -> Node:
        node = Node("call", name, arguments, sign.span)
        self.check_depth(node.depth, self.most_depth)
        return node

    def check_depth(self, depth: int, most: int) -> None:
        if depth > (most := min(most, self.most_depth)):
            raise ParseError(self.next.span, f"the formula goes more than {most} steps deep", SPLIT_IT)

    def signed(self) -> Node:
        if self.next.text not in ("-", "+"):
            return self.operand()
        sign, inner = self.take(), self.expression(PRECEDENCE["negative"])
        if sign.text == "+":
            return inner
        if inner.kind == "number":
            return constant(-inner.value, sign.span)
        return Node("call", "negative", (inner,), sign.span)

    def operand(self) -> Node:
        if self.next.kind not in ("number", "text", "name") and self.next.text not in ("(", "{"):
            raise self.unexpected()
        token = self.take()
        if token.kind == "number":
            if not math.isfinite(float(token.text)):
                raise ParseError(token.span, "this number is too large")
            return constant(float(token.text), token.span)
        if token.kind == "text":
            return constant(token.text[1:-1].replace('""', '"'), token.span)
        if token.kind == "name":
            return self.named(token)
        return self.braced(token) if token.text == "{" else self.bracketed(token)

    def braced(self, opening: Token) -> Node:
        return Node("group", None, self.listed(opening, "}"), opening.span)

    def bracketed(self, opening: Token) -> Node:
        inner = self.expression()
        self.close(opening, ")")
        return inner

    def named(self, name: Token) -> Node:
        opening, word = self.next, STORED_PREFIX.sub("", name.text).upper()
        arguments = self.listed(opening, ")") if self.accept("(") else None
        if word in ("TRUE", "FALSE") and not arguments:
            return constant(word == "TRUE", name.span)
        if arguments is None:
            return Node("name", name.text, (), name.span)
        return Node("call", word, arguments, name.span)

    def item(self) -> Node:
        return self.expression()

    def listed(self, opening: Token, closing: str) -> tuple[Node, ...]:
        items = [] if closing == self.next.text == ")" else [self.item()]
        while self.accept(","):
            items.append(self.item())
        self.close(opening, closing)
        return tuple(items)

    def close(self, opening: Token, closing: str) -> None:
        if self.next.kind == "end":
            raise ParseError(opening.span, "this bracket is never closed", f"Add {closing} where it should end.")
        if not self.accept(closing):
            raise self.unexpected()
