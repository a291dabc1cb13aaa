"""Families of columns or results: `each: k in 1..servers` stands for one entry a server."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from workbook.formulas.parser import NAME
from workbook.formulas.tree import Node, constant
from workbook.formulas.values import Value, text
from workbook.spec.document import Item
from workbook.spec.folding import folded
from workbook.spec.labels import checked_name, words
from workbook.spec.names import Names
from workbook.spec.problems import refusal
from workbook.spec.scope import Scope

MOST_MEMBERS = 200
_WORDED = ("label", "hint", "rule", "aliases", "draw")


@dataclass(frozen=True)
class Member:
    """An entry of the file, or one member of the family that it stands for."""

    item: Item
    family: str | None = None
    index: Mapping[str, Value] = field(default_factory=dict)


def with_values(formula: Node, values: Mapping[str, Value]) -> Node:
    return folded(
        formula.rewritten(
            lambda node: constant(values[node.value]) if node.kind == "scalar" and node.value in values else node
        )
    )


def members_of(item: Item, values: Mapping[str, Value], shaping: set[str]) -> list[Member]:
    """Adds the parameters that decide the family's size to `shaping`."""
    name = checked_name(item)
    if not isinstance(item.value, dict) or "each" not in item.value:
        return [Member(item)]
    each = item.value["each"]
    match = re.fullmatch(rf"({NAME.pattern})\s+in\s+(.+)", each.text(), re.DOTALL)
    if match is None:
        raise refusal(
            each.place, '"each" is not understood', 'Write "each: k in 1..servers", or "each: k in Able, Baker".'
        )
    letter, indexes = match[1], _indexes(each, match[2], values, shaping)
    members = []
    for index in indexes:
        entries = {
            key: _filled(value, letter, text(index)) if key in _WORDED else value for key, value in item.value.items()
        }
        label = item.value.get("label", Item(words(name), each.span, each.key))
        if f"{{{letter}}}" not in label.text():
            entries["label"] = replace(label, value=f"{label.text()} {text(index)}")
        key = replace(item.key or item.span, text=f"{name}_{text(index)}")
        members.append(Member(Item(entries, item.span, key), name, {letter: index}))
    return members


def _filled(item: Item, letter: str, index: str) -> Item:
    if isinstance(item.value, list):
        return replace(item, value=[_filled(each, letter, index) for each in item.value])
    return replace(item, value=item.text().replace(f"{{{letter}}}", index))


def _indexes(each: Item, written: str, values: Mapping[str, Value], shaping: set[str]) -> list[Value]:
    if ".." not in written:
        listed = list(dict.fromkeys(Item(word, each.span).constant() for word in re.findall(r"\w+", written)))
        if len(listed) > MOST_MEMBERS:
            raise refusal(each.place, f"a family has from 1 to {MOST_MEMBERS} members, and this has {len(listed)}")
        return listed
    bounds = []
    for part in written.split("..", 1):
        formula = Scope(Names(scalars=set(values)), '"each"').formula(replace(each, value=part))
        shaping.update(node.value for node in formula.walk() if node.kind == "scalar")
        bound = with_values(formula, values)
        if bound.kind != "number" or not bound.value.is_integer() or bound.value < 0:
            raise refusal(each.place, f'"{part.strip()}" must come to a whole number here')
        bounds.append(int(bound.value))
    if not 1 <= bounds[1] - bounds[0] + 1 <= MOST_MEMBERS:
        raise refusal(
            each.place, f"a family has from 1 to {MOST_MEMBERS} members, and this runs from {bounds[0]} to {bounds[1]}"
        )
    return [float(index) for index in range(bounds[0], bounds[1] + 1)]
