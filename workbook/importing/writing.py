"""A draft as the text of a model file, laid out as a person would write it."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import yaml

from workbook.formulas.addresses import Cell
from workbook.formulas.parser import PRECEDENCE
from workbook.formulas.tree import BLANK, Node, constant
from workbook.formulas.values import Value
from workbook.importing.chances import UNIT, Chance
from workbook.importing.draft import Draft, DraftColumn, DraftDistribution, DraftScalar, DraftTable, Entry
from workbook.importing.naming import free_name, label_from
from workbook.spec.labels import is_number_format, words

_WIDTH = 110
_ATOM = 9


class Line(NamedTuple):
    text: str
    entry: Entry | None = None
    """What to blame for a fault in it."""


def literal(value: Value) -> str:
    """A constant of a formula."""
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return str(value).upper() if isinstance(value, bool) else repr(value + 0.0).removesuffix(".0")


def formula_text(node: Node, above: int = 0) -> str:
    """In brackets unless it binds tighter than `above`."""
    name, binds = node.value, PRECEDENCE.get(node.value, _ATOM) if node.kind == "call" else _ATOM
    if node.kind == "group":
        text = "{" + ", ".join(map(formula_text, node.args)) + "}"
    elif node.kind != "call":
        text = name if node.kind == "name" else literal(name)
    elif name in ("negative", "%"):
        text = "-" * (name != "%") + formula_text(node.args[0], binds) + "%" * (name == "%")
    elif name in PRECEDENCE:
        text = f"{formula_text(node.args[0], binds - (binds > 1))} {name} {formula_text(node.args[1], binds)}"
    else:
        text = f"{name}({', '.join(map(formula_text, node.args))})"
    return text if binds > above else f"({text})"


def _quoted(text: str, in_braces: bool = False) -> str:
    """As it is, if YAML reads it so."""
    if not text.isprintable():
        return json.dumps(text, ensure_ascii=False)
    try:
        if text and yaml.load(f"[{text}]" if in_braces else f"- {text}", yaml.BaseLoader) == [text]:
            return text
    except yaml.YAMLError:
        pass
    return _in_quotes(text)


def _in_quotes(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _formula(node: Node) -> str:
    text = formula_text(node)
    return "=" * text.startswith('"') + text


def _value(value: Value) -> str:
    return value if isinstance(value, str) else literal(value)


def _listed(values: Iterable[Value]) -> str:
    values = list(values)
    written = {each: _quoted(_value(each), True) if isinstance(each, str) else literal(each) for each in {*values}}
    return "[" + ", ".join(written[each] for each in values) + "]"


def _entry(name: str, fields: dict[str, Any], depth: int, shorthand: str = "") -> Iterator[str]:
    """Texts are quoted where needed, numbers are spaced out over lines, and a tuple holds YAML that is ready."""
    indent, fields = "  " * depth, {key: each for key, each in fields.items() if each is not None}
    if list(fields) == [shorthand]:
        yield f"{indent}{name}: {_quoted(fields[shorthand])}"
        return
    if shorthand == "value":
        line = f"{indent}{name}: {{{', '.join(f'{key}: {_inline(each, True)}' for key, each in fields.items())}}}"
        if len(line) <= _WIDTH:
            yield line
            return
    yield f"{indent}{name}:"
    for key, each in fields.items():
        if not isinstance(each, list):
            yield f"{indent}  {key}: {_inline(each)}"
        elif len(text := " ".join(each)) < _WIDTH - 20:
            yield f"{indent}  {key}: {text}"
        else:
            yield f"{indent}  {key}: >"
            yield from (f"{indent}    {line}" for line in _wrapped(each))


def _inline(field: str | tuple[str], in_braces: bool = False) -> str:
    return field[0] if isinstance(field, tuple) else _quoted(field, in_braces)


def _wrapped(numbers: list[str]) -> Iterator[str]:
    count = max(1, (_WIDTH - 10) // (1 + max(map(len, numbers))))
    return (" ".join(numbers[at : at + count]) for at in range(0, len(numbers), count))


def _looks(draft: Draft, name: str, label: str, cell: Cell | None) -> dict[str, Any]:
    written = draft.original.format(cell) if cell else ""
    usable = (
        is_number_format(written)
        and written.isprintable()
        and written.lower() not in ("", "@", "general")
        and len(written) < 200
    )
    numeric = cell and isinstance(draft.original.value(cell), float)
    return {
        "label": None if label == words(name) else label,
        "format": (_in_quotes(written),) if usable and numeric else None,
    }


def stream_names(draft: Draft) -> dict[DraftColumn, str]:
    """Numbers u and digits from 0 come from streams. Other random numbers are data that a seed redraws."""
    names: dict[DraftColumn, str] = {}
    for column in (column for table in draft.tables for column in table.used):
        chance = column.chance
        if chance and (chance == UNIT or (chance.digits and chance.low == 0)) and column.data:
            names[column] = free_name([column.name, f"{column.table.name}_{column.name}"[:60]], {*names.values()})
    return names


def _stream(column: DraftColumn, name: str) -> Iterator[str]:
    assert column.chance and column.data
    digits = column.chance.digits
    given = [f"{each:0{digits}.0f}" if digits else literal(each) for each in column.data]
    return _entry(name, {"digits": digits and str(digits), "given": given}, 1)


def _redraw(chance: Chance) -> tuple[str]:
    family = "discrete_uniform" if chance.whole else "uniform"
    decimals = "" if chance.decimals is None else f", decimals: {chance.decimals}"
    return (f"{{family: {family}, low: {literal(chance.low)}, high: {literal(chance.high)}{decimals}}}",)


def _column(draft: Draft, column: DraftColumn, stream: str | None) -> Iterator[str]:
    numbers = (cell for cell in reversed(column.cells) if isinstance(draft.original.value(cell), float))
    fields = _looks(draft, column.name, column.label, next(numbers, None))
    fields["when"] = column.when and _formula(column.when)
    if stream:
        fields["draw"] = stream
    elif column.data is not None:
        wordy = any(isinstance(each, str) for each in column.data)
        fields["data"] = (_listed(column.data),) if wordy else [literal(each) for each in column.data]
        fields["redraw"] = column.chance and _redraw(column.chance)
    else:
        fields["formula"] = _formula(column.formula or BLANK)
    fields["first"] = column.first and (
        "" if column.first == BLANK else "-" if column.first == constant("-") else _formula(column.first)
    )
    return _entry(column.name, fields, 3, "formula")


def _table(draft: Draft, table: DraftTable, streams: dict[DraftColumn, str]) -> Iterator[Line]:
    label = None if table.label == words(table.name) else table.label
    yield from map(Line, [*_entry(table.name, {"label": label, "rows": str(table.rows)}, 1), "    columns:"])
    for column in table.used:
        yield from (Line(text, column) for text in _column(draft, column, streams.get(column)))


def _distribution(each: DraftDistribution) -> Iterator[str]:
    fields = {"label": each.label, "digits": each.digits and str(each.digits)}
    return _entry(
        each.name, fields | {"values": (_listed(each.values),), "probabilities": (_listed(each.probabilities),)}, 1
    )


def _scalar(draft: Draft, scalar: DraftScalar) -> Iterator[Line]:
    looks = _looks(draft, scalar.name, scalar.label, scalar.cell)
    if scalar.formula:
        lines = _entry(scalar.name, looks | {"formula": _formula(scalar.formula)}, 1, "formula")
    else:
        lines = _entry(scalar.name, {"value": _value(draft.original.value(scalar.cell))} | looks, 1, "value")
    return (Line(text, scalar) for text in lines)


def _title(draft: Draft) -> str:
    """A text alone in the first row that has anything, or else the sheet's name."""
    sheet = draft.original.calculator.book.sheets[draft.original.sheet]
    top = min((row for row, _ in sheet.values), default=0)
    texts = [value for (row, _), value in sheet.values.items() if row == top]
    return label_from(texts[0] if len(texts) == 1 and isinstance(texts[0], str) else "") or label_from(sheet.name)


def written(draft: Draft, remarks: Iterable[str] = ()) -> list[Line]:
    """The lines of the file, under some `remarks` as comments."""
    streams = stream_names(draft)
    scalars = sorted(draft.scalars.values(), key=lambda each: each.cell)
    sections = {
        "parameters": [line for each in scalars if not each.formula for line in _scalar(draft, each)],
        "distributions": [Line(text) for each in draft.distributions for text in _distribution(each)],
        "tables": [line for table in draft.tables if table.used for line in _table(draft, table, streams)],
        "results": [line for each in scalars if each.formula for line in _scalar(draft, each)],
        "marking": [Line("  by: rules")],
        "streams": [Line(text, column) for column, name in streams.items() for text in _stream(column, name)],
    }
    comments = (
        line for each in remarks for line in textwrap.wrap(re.sub(r"[^\S ]|[\x00-\x1f\x7f-\x9f]", " ", each), _WIDTH)
    )
    heading = [*(f"# {line}" for line in comments), "format: 1", f"title: {_quoted(_title(draft))}"]
    lines = [Line(text) for text in (*heading, *["ranges: 00-99"] * bool(draft.from_zero))]
    for name, section in sections.items():
        lines += [Line(""), Line(f"{name}:"), *section] if section else []
    return lines


def text_of(lines: list[Line]) -> str:
    return "".join(f"{line.text}\n" for line in lines)
