"""The type check. It refuses what can never work, and what spreadsheets would compute differently from each other."""

from collections.abc import Iterator

from workbook.formulas.facts import Facts, Kind
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.operators import COMPARISONS
from workbook.formulas.functions.text import TEXT_FORMAT
from workbook.formulas.table import RANGE_TYPES
from workbook.formulas.tree import CONSTANTS, RANGES, Node
from workbook.spec.knowledge import Knowledge
from workbook.spec.model import Model
from workbook.spec.problems import Problems

Complaint = tuple[Node, str, str]

MOST_LOOSE_BLANKS = 4
_MOST_STEPS_BACK = 10
_USE_NUMBERS = "Use IF(test, 1, 0), or multiply by 1: spreadsheets disagree on whether TRUE is a number."
_NO_NUMBER = "To join texts, use &. To count them, use COUNTIF. Write a clock time or an amount without quotes."
_COUNTING = ("COUNTA", "COUNTBLANK", "INDEX", "LAST", "ROWS", "MATCH", "LOOKUP")


def check_kinds(model: Model, knowledge: Knowledge, problems: Problems) -> None:
    formulas = [
        (f'column "{c.name}"', c.span, c.formula(first), first)
        for c in model.columns.values()
        for first in (True, False)
    ]
    formulas += [
        (f'{result.role} "{name}"', result.span, result.formula, False) for name, result in model.scalars.items()
    ]
    for where, span, formula, first in formulas:
        for node in formula.walk():
            for culprit, message, hint in _complaints(node, knowledge, first) if node.kind == "call" else ():
                problems.add(culprit.span or node.span or span, f"{message} in {where}", hint)
    for column in model.columns.values():
        if _mixed(knowledge.column(column.key)) and not any(
            _mixed(knowledge.of(column.formula(first), first)) for first in (True, False)
        ):
            problems.add(column.span, f'column "{column.name}" mixes TRUE or FALSE with other values', _USE_NUMBERS)
    for name, result in model.scalars.items():
        if result.role in ("check", "requirement") and knowledge.scalar(name).kinds != Kind.LOGICAL:
            problems.add(
                result.span,
                f'{result.role} "{name}" must be true or false',
                "Write a comparison, such as average_wait > 0.",
            )
    for stream in model.streams.values():
        if stream.source and not knowledge.column(stream.source).numeric:
            hint = "Feed it from a column with a number on every row. INDEX with MATCH can gather the accepted ones."
            problems.add(
                stream.span,
                f'"{stream.source}" can hold blanks or text, so it cannot feed stream "{stream.name}"',
                hint,
            )


def _mixed(facts: Facts) -> bool:
    return Kind.LOGICAL in facts.kinds and bool(facts.kinds & (Kind.NUMBER | Kind.TEXT))


def is_reference(node: Node) -> bool:
    """True if a spreadsheet sees cells here, and so skips their blanks."""
    return node.kind in ("cell", "prev", "scalar", *RANGES)


def _complaints(node: Node, knowledge: Knowledge, first: bool) -> Iterator[Complaint]:
    function, facts = FUNCTIONS[node.value], [knowledge.of(each, first) for each in node.args]
    for place, argument in enumerate(node.args):
        yield from _of_argument(node, function.parameter(place).type, argument, facts[place], knowledge.model)
    if _mixed(knowledge.of(node, first)) and not any(map(_mixed, facts)):
        hint = "Give IF its third argument." if node.calls("IF") and node.args[2].span is None else _USE_NUMBERS
        yield node, f"{function.name} mixes TRUE or FALSE with other values", hint
    pairs = [facts] if node.value in COMPARISONS else [facts[:2]] if node.calls("MATCH", "LOOKUP") else []
    pairs += [facts[place - 1 : place + 1] for place, each in enumerate(node.args) if each.kind == "criterion"]
    if any(_mixed(a | b) for a, b in pairs):
        chained = node.calls(*COMPARISONS) and node.args[0].calls("<", "<=", ">", ">=")
        hint = "For a < x < b, write AND(a < x, x < b)." if chained else _USE_NUMBERS
        yield node, "TRUE or FALSE is compared with something else", hint
    if node.calls("<", "<=", ">", ">=") and all(
        Kind.TEXT in each.kinds and Kind.NUMBER not in each.kinds for each in facts
    ):
        yield (
            node,
            "texts are put in order",
            "Their order depends on a spreadsheet's language. Compare numbers instead.",
        )
    if node.calls("TEXT") and not (node.args[1].kind == "text" and TEXT_FORMAT.fullmatch(node.args[1].value)):
        yield node.args[1], "TEXT does not know this format", 'It takes formats such as "00", "0.00", "#,##0" and "0%".'
    if node.args and function.parameter(0).type == "numbers":
        loose = sum(each.wordy and not is_reference(argument) for argument, each in zip(node.args, facts, strict=True))
        if loose > MOST_LOOSE_BLANKS:
            yield (
                node,
                f"too many arguments of {function.name} are formulas that can be blank",
                "Give each a column of its own.",
            )


def _of_argument(node: Node, kind: str, argument: Node, facts: Facts, model: Model) -> Iterator[Complaint]:
    name = node.value
    if facts.kinds == Kind.TEXT and kind in ("number", "numbers", "array") and name not in ("VALUE", "COUNT"):
        yield argument, "text stands where a number is needed", _source_of_text(argument, model)
    if facts.kinds == Kind.TEXT and kind == "logical":
        yield argument, "text stands where a condition is needed", 'Write a comparison, such as event = "Stop".'
    summed = kind in ("numbers", "array") or (kind in RANGE_TYPES and name not in _COUNTING and "IF" not in name)
    summed |= (
        name.endswith(("IF", "IFS"))
        and not name.startswith("COUNT")
        and argument is node.args[0 if name.endswith("S") else -1]
    )
    if Kind.LOGICAL in facts.kinds and (
        (summed and name != "IF") or kind in ("text", "pieces") or name in ("ISNUMBER", "TEXT", "VALUE")
    ):
        yield argument, f"{name} is given TRUE or FALSE", _USE_NUMBERS
    if argument.kind == "group" and kind in RANGE_TYPES:
        kinds = {item.kind for item in argument.args}
        if not (
            kinds <= {"cell"} or kinds <= {"prev"} or (kinds <= set(CONSTANTS) and kind != "cells") or name == "INDEX"
        ):
            yield argument, f"{name} needs real cells here", 'In row 1 there are none above: give the column a "first".'


def _source_of_text(node: Node, model: Model) -> str:
    """Name the input that was read as text, since the slip is more often there than in the formula."""
    for _ in range(_MOST_STEPS_BACK):
        if node.kind in ("cell", "prev", "whole"):
            node = model.columns[node.value].rest
        elif node.calls("LOOKUP"):
            node = node.args[-1]
    if node.kind == "scalar" and node.value in model.parameters:
        return (
            f'Parameter "{node.value}" is the text "{model.parameters[node.value].value}". Write a plain number, with '
            'any unit under "unit". What is worked out from other parameters goes under "results".'
        )
    if node.stream and (given := model.streams[node.stream].given):
        return f'"{node.stream}" holds text, such as "{given[0]}". Write plain numbers, with commas between them.'
    return _NO_NUMBER
