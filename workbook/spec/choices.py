"""PICK, IFS and SWITCH, written out as the LOOKUPs and IFs that every spreadsheet has."""

from workbook.formulas.parser import MOST_DEPTH, expand
from workbook.formulas.tree import Node, constant
from workbook.spec.distributions import Distribution
from workbook.spec.problems import refusal, suggestion
from workbook.spec.resolver import Resolver


def _ifs(scope: Resolver, node: Node) -> Node:
    return _chain(scope.singles(node.args), node)


def _switch(scope: Resolver, node: Node) -> Node:
    subject, *rest = scope.singles(node.args)
    for place in range(0, len(rest) - 1, 2):
        rest[place] = Node("call", "=", (subject, rest[place]), rest[place].span)
    return _chain(rest, node)


def _pick(scope: Resolver, node: Node) -> Node:
    target, rest, known = node.args[0], node.args[1:], scope.names.distributions
    if target.calls("IF", "CHOOSE") and len(target.args) > 2:
        picks = (node.with_args(each, *rest) for each in target.args[1:])
        return scope.call(target.with_args(target.args[0], *picks))
    if target.kind != "name" or target.value not in known:
        hint = suggestion(str(target.value), known, "Write PICK(distribution, random number).")
        if target.value in known:
            hint = "Write its name without quotes."
        raise scope.refuse(target, f'unknown distribution "{target.value}"', hint)
    distribution = known[target.value]
    number, *case = scope.singles(rest)
    if distribution is None:
        return number
    number = _picking_number(scope, distribution, number, rest[0])
    if None in distribution.cases:
        if case:
            raise scope.refuse(node, f'"{distribution.name}" has no cases', "Leave out the third argument.")
        return distribution.cases[None](number)
    if not case:
        hint = f"Write PICK({distribution.name}, random number, column that chooses)."
        raise scope.refuse(node, f'"{distribution.name}" has several cases', hint)
    parts: list[Node] = []
    for value, pick in distribution.cases.items():
        parts += expand("a = b", node.span, a=case[0], b=constant(value or 0.0)), pick(number)
    return _chain(parts, node)


def _picking_number(scope: Resolver, distribution: Distribution, number: Node, parsed: Node) -> Node:
    """A drawn number must be of the distribution's kind. A computed u is rounded, as the bounds are."""
    stream = scope.names.drawn.get(number.value, "") if number.kind in ("cell", "prev") else ""
    if distribution.ignored and stream not in scope.names.streams:
        message = f'"{distribution.name}" ignores {distribution.ignored.words}, but is not given digits from a stream'
        raise scope.refuse(parsed, message, 'Pick by a column that has "draw".')
    if stream not in scope.names.streams:
        by_u = distribution.tables and not distribution.digits
        return expand("ROUND(u, 10)", number.span, u=number) if by_u else number
    if scope.names.streams[stream] != distribution.digits:
        has, needs = _described(scope.names.streams[stream]), _described(distribution.digits)
        message = f'"{distribution.name}" is looked up by {needs}, but stream "{stream}" gives {has}'
        hint = 'Give both the same "digits".' if distribution.tables else 'Draw it from a stream without "digits".'
        raise scope.refuse(parsed, message, hint)
    scope.names.ignored.setdefault(stream, {})[distribution.ignored] = parsed.span
    return number


def _described(digits: int | None) -> str:
    return f"{digits} digit{'s' * (digits > 1)}" if digits else "numbers between 0 and 1"


def _chain(parts: list[Node], whole: Node) -> Node:
    """Nested IFs from tests and values in turn, with perhaps a last default."""
    if len(parts) > 2 * MOST_DEPTH:
        assert whole.span is not None
        raise refusal(
            whole.span,
            f"{whole.value} has more than {MOST_DEPTH} cases",
            "Put them in a table, and use INDEX with MATCH.",
        )
    node = parts[-1] if len(parts) % 2 else Node("call", "NA", (), whole.span)
    for test, value in reversed(list(zip(parts[::2], parts[1::2], strict=False))):
        node = value if test == constant(True) else Node("call", "IF", (test, value, node), whole.span)
    return node


CHOICES = {"IFS": _ifs, "SWITCH": _switch, "PICK": _pick}
