"""What a model may say without meaning it. It can be read and run, so these are warnings."""

import re
from collections.abc import Iterator
from itertools import pairwise

from workbook.formulas.source import Span
from workbook.formulas.tree import Node
from workbook.spec.document import PROSE, Item
from workbook.spec.knowledge import Knowledge
from workbook.spec.model import PLACEHOLDER, Model
from workbook.spec.problems import closest
from workbook.spec.schedule import schedule

_Slip = tuple[Span, str]
_SUMMARIES = ("SUM", "AVERAGE", "MIN", "MAX", "MEDIAN")


def slips(model: Model) -> list[str]:
    """Each with its file and line."""
    found = [slip for item in _items(model.document) for slip in _in_item(item, model)]
    formulas = [column.rest for table in model.tables_of() for column in table.columns.values()]
    formulas += [result.formula for result in model.scalars.values()]
    knowledge = Knowledge(model, schedule(model))
    for node in (node for formula in formulas for node in formula.walk() if node.calls(*_SUMMARIES)):
        found += [*_one_cell(node, knowledge), *_split_numbers(node)]
    return list(dict.fromkeys(f"{span.source.name}:{span.line}: {words}" for span, words in found))


def _items(item: Item) -> Iterator[Item]:
    """Every single value under a key."""
    if isinstance(item.value, dict):
        for each in item.value.values():
            yield from _items(each)
    elif isinstance(item.value, str):
        yield item
    elif item.name in PROSE:
        yield from (each for listed in item.value for each in _items(Item(listed.value, listed.span, item.key)))


def _in_item(item: Item, model: Model) -> Iterator[_Slip]:
    source, span = item.span.source.text, item.span
    plain = not source.startswith(("'", '"', ">", "|"), span.start)
    if item.name in (*PROSE, "text", "answer", "unit") and plain and source.startswith(" #", span.end):
        lost = source[span.end + 1 : span.end + 41].partition("\n")[0].strip()
        yield span, f""""{lost}" is taken for a comment. To keep it, put the whole value in 'single quotes'."""
    for name in PLACEHOLDER.findall(item.value) if item.name == "label" else ():
        if name not in model.parameters and len(name) > 2 and (meant := closest(name, model.parameters)):
            yield span, f'"{{{name}}}" in this label is no parameter. Did you mean "{{{meant}}}"?'
    if item.name == "each" and ".." not in item.value:
        listed = re.split(r"\s+in\s+", item.text(), maxsplit=1)[-1]
        if listed in model.parameters or re.search(r"\d *(?:[-–:.]|to) *\w", listed):
            members = ", ".join(re.findall(r"\w+", listed))
            yield span, f'this family has the members {members}. To count from one number to another, write "1..3".'


def _one_cell(node: Node, knowledge: Knowledge) -> Iterator[_Slip]:
    """Of a cell that can be blank, SUM is a way to get 0."""
    cell = node.args[0]
    if len(node.args) == 1 and cell.kind == "cell" and cell.span and cell.span.part:
        column = knowledge.model.columns[cell.value]
        written = cell.span.text[slice(*cell.span.part)] == column.name  # Not a family that has but one member.
        if written and knowledge.column(column.key).numeric:
            advice = f"Write {column.key} for the whole column, or ABOVE({column.name}) for the cells above."
            yield cell.span, f"{node.value}({column.name}) is of this row's cell alone. {advice}"


def _split_numbers(node: Node) -> Iterator[_Slip]:
    """`1,000` and `0,5` are two arguments. So are those of `MIN(x+1,100)`, where that is meant."""
    for left, right in pairwise(node.args):
        if right.kind != "number" or right.span is None or right.span.part is None:
            continue
        start, end = right.span.part
        before, digits = right.span.text[:start], right.span.text[start:end]
        head = re.search(r"([*/] *)?(?<![\w.])(\d+),$", before)
        if head is None or not digits.isdigit():
            continue
        thousands = len(digits) == 3 and (left.kind == "number" or digits.startswith("0"))
        if thousands or (head[1] and head[2] == "0"):
            advice = "Write decimals with a point, and thousands without a separator."
            yield right.span, f'"{head[2]},{digits}" is two arguments of {node.value}. {advice}'
