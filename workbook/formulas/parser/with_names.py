"""A model's formulas, and the patterns in which the loader writes its own."""

import re
from functools import lru_cache

from workbook.formulas.addresses import TEXT
from workbook.formulas.parser.grammar import NUMBER, SPLIT_IT, Grammar, ParseError, Token, tokens_of
from workbook.formulas.source import Source, Span
from workbook.formulas.tree import Node

MOST_CHARACTERS = 8000

_TOKEN = re.compile(
    rf"""(?P<space>\s+)
      | (?P<number>{NUMBER})
      | (?P<text>{TEXT})
      | (?P<name>[^\W\d]\w*(?:\.\w+)*)
      | (?P<foreign>==|!=|=>|=<|\*\*|&&)
      | (?P<sign><=|>=|<>|[-+*/^&%=<>(),\[\]{{}}])
      | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_HINTS = {
    "==": "Write = to compare.",
    "!=": "Write <> for not equal.",
    "=>": "Write >=.",
    "=<": "Write <=.",
    "**": "Write ^ for a power.",
    "&&": "Write AND(a, b).",
    "|": "Write OR(a, b).",
    ";": "Separate arguments with commas, and write decimals with a point.",
    ",": "Write decimals with a point, and thousands without a separator.",
    **dict.fromkeys("[@", "Write a column's bare name for this row's cell, and table.column for all of it."),
    '"': "The text has no closing quote. If it holds \" #\", put the whole formula in 'single quotes'.",
    **dict.fromkeys("$:!", "Use names in place of cell addresses: table.column is a whole column."),
    **dict.fromkeys("'“”„‘’", 'Text goes in straight double quotes: "Able".'),
    **dict.fromkeys("−–×÷≤≥≠", "Use the keyboard's signs: - * / <= >= <>."),
}


class _WithNames(Grammar):
    def named(self, name: Token) -> Node:
        opening = self.next
        if self.accept("["):
            return Node("member", name.text, self.listed(opening, "]"), name.span)
        return super().named(name)

    def hint(self) -> str:
        token = self.next
        if token.text.upper() in ("AND", "OR"):
            return f"Write {token.text.upper()}(a, b)."
        if token.text == "," and self.tokens[self.at - 1].text in (",", "("):
            return 'An argument cannot be left empty. Write 0, or "" for a blank.'
        if token.text in ("<", ">", "<=", ">=", "<>", "=") and self.tokens[self.at - 1].text == ",":
            return f'A criterion goes in quotes: "{token.text}0", or "{token.text}" & limit.'
        if token.text == ")":
            return "Is a value or an opening bracket missing?"
        if token.kind in ("name", "number", "text") or token.text == "(":
            return "Is a sign or a comma missing before it?"
        return _HINTS.get(token.text, "")


def parse(text: str, span: Span) -> Node:
    """A model's formula. Raises ParseError."""
    if len(text) > MOST_CHARACTERS:
        raise ParseError(span, f"the formula is longer than {MOST_CHARACTERS:,} characters", SPLIT_IT)
    return _WithNames(tokens_of(_TOKEN, text, span)).formula()


@lru_cache(maxsize=256)
def _pattern(text: str) -> Node:
    return parse(text, Span(Source("", text), 0, len(text)))


def expand(pattern: str, span: Span | None, /, **names: Node) -> Node:
    """One of our own formulas, with trees put in for its names. Errors in it point at `span`."""

    def filled(node: Node) -> Node:
        if node.kind == "name":
            return names[node.value]
        arguments = tuple(
            Node("each", None, (each,), span) if node.calls("SUMPRODUCT") and each.kind == "call" else each
            for each in node.args
        )
        return Node(node.kind, node.value, arguments, span)

    return _pattern(pattern).rewritten(filled)
