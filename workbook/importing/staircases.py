"""Lookups and nested IFs that turn a random number into one of a few values, read as distributions."""

import re
from collections.abc import Callable
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from workbook.formulas.addresses import Cell
from workbook.formulas.functions.criteria import SIGNS
from workbook.formulas.tree import CONSTANTS, Node, constant
from workbook.formulas.values import Value
from workbook.importing.chances import UNIT, Chance
from workbook.importing.draft import DraftDistribution
from workbook.importing.naming import label_from, name_from
from workbook.importing.references import Site
from workbook.importing.stretches import cells_of, motion
from workbook.spec.folding import folded
from workbook.spec.quantities import parse_quantity


class Staircase(NamedTuple):
    """A function of `key` that changes only at its `bounds`. It gives None where the sheet gives no value."""

    key: Node
    bounds: list[float]
    value: Callable[[float], Any]
    cells: dict[str, list[Cell]]


def staircase(site: Site, node: Node) -> Staircase | None:
    return _of_lookup(site, node) if node.calls("LOOKUP") else _of_tests(site, node) if node.calls("IF") else None


def _of_lookup(site: Site, node: Node) -> Staircase | None:
    original, lists, cells = site.draft.original, [], {}
    for part, each in zip(("bounds", "values"), node.args[1:], strict=False):
        if each.kind == "area" and not any(motion(site, each.value)):
            cells[part] = list(cells_of(site, each.value)[:500])
            lists.append([original.value(cell) for cell in cells[part]])
        elif each.kind == "group":
            lists.append([item.value for item in each.args])
    rows = [at for at, key in enumerate(lists[0]) if isinstance(key, float)] if len(lists) == 2 else []
    if not rows or rows[-1] >= len(lists[1]):
        return None
    cells = {part: [each[at] for at in rows] for part, each in cells.items()}
    keys, values = [round(lists[0][at], 10) for at in rows], [lists[1][at] for at in rows]
    if keys != sorted(keys) or not all(original.is_settled(cell) for each in cells.values() for cell in each):
        return None
    return Staircase(node.args[0], keys, lambda x: [None, *values][sum(key <= x for key in keys)], cells)


def _of_tests(site: Site, node: Node) -> Staircase | None:
    tree = site.draft.original.settled(node, site.home)
    keys = {each for each in tree.walk() if not each.args and each.kind not in CONSTANTS}
    if len(keys) != 1:
        return None
    [key], tree = keys, folded(tree)
    tests = [each for each in tree.walk() if each.calls(*SIGNS) and key in each.args]
    bounds = [other.value for test in tests for other in test.args if other.kind == "number"]
    if not len(tests) == len(bounds) == sum(each == key for each in tree.walk()):
        return None

    def value(x: float) -> Any:
        found = tree.rewritten(lambda each: constant(x) if each == key else _decided(each))
        return found.value if found.kind in ("number", "text") else None

    areas = [each for each in node.walk() if each.kind == "area" and each != key]
    read = list(dict.fromkeys(site.targets(each.value)[0] for each in areas))
    return Staircase(key, sorted({round(each, 10) for each in bounds}), value, {"read": read} if read else {})


def _decided(node: Node) -> Node:
    if node.calls("AND", "OR") and all(each.kind == "logical" for each in node.args):
        return constant((all if node.calls("AND") else any)(each.value for each in node.args))
    if node.calls("IF") and len(node.args) == 2:
        node = node.with_args(*node.args, constant(False))
    return folded(node) if node.args else node


def distribution(site: Site, steps: Staircase, chance: Chance) -> DraftDistribution | None:
    """The distribution whose PICK gives the same value for every number that can be drawn, if there is one."""
    draft, digits = site.draft, chance.digits
    if digits and draft.from_zero in (None, chance.low == 0):
        cuts = {whole + more for whole in map(int, steps.bounds) for more in (0, 1)}
        edges = sorted({chance.low, chance.high + 1, *(cut for cut in cuts if chance.low < cut <= chance.high)})
        parts = [(steps.value(float(low)), (high - low) / 10**digits) for low, high in pairwise(edges)]
    elif chance._replace(decimals=None) == UNIT:
        edges = sorted({0.0, 1.0, *(each for each in steps.bounds if 0 < each < 1)})
        parts = [(steps.value((low + high) / 2), high - low) for low, high in pairwise(edges)]
        on_edges = [steps.value(each) for each in edges]
        if chance != UNIT and on_edges != [value for value, _ in (*parts, parts[-1])]:
            return None
    else:
        return None
    runs = [(value, round(sum(share for _, share in run), 10)) for value, run in groupby(parts, lambda each: each[0])]
    values, probabilities = [value for value, _ in runs], [share for _, share in runs]
    if len(runs) < (2 if steps.cells else 3) or not all(map(_can_be_written, values)):
        return None
    draft.from_zero = chance.low == 0 if digits else draft.from_zero
    return _added(site, values, probabilities, digits, _cells(site, steps, values, probabilities))


def _can_be_written(value: Any) -> bool:
    if isinstance(value, str):
        return value == value.strip() != "" and parse_quantity(value) is None and value[0] != "="
    return type(value) is float


def _cells(site: Site, steps: Staircase, values: list[Value], probabilities: list[float]) -> dict[str, list[Cell]]:
    """Where the sheet has the values and the probabilities, in the table that the formula reads."""
    original, found = site.draft.original, dict(steps.cells)
    for table in {original.rules.places[cell][0] for cells in steps.cells.values() for cell in cells}:
        for column in table.columns:
            held = [original.value(cell) for cell in column.cells]
            if held == values:
                found.setdefault("values", column.cells)
            if [round(each, 10) if isinstance(each, float) else None for each in held] == probabilities:
                found["probabilities"] = column.cells
    if [original.value(cell) for cell in found.get("values", ())] != values:
        found["read"] = [*found.get("read", ()), *found.pop("values", ())]
    return {part: cells for part, cells in found.items() if cells}


def _added(
    site: Site, values: list[Value], probabilities: list[float], digits: int | None, cells: dict[str, list[Cell]]
) -> DraftDistribution:
    draft = site.draft
    for each in draft.distributions:
        if (each.values, each.probabilities, each.digits, each.cells) == (values, probabilities, digits, cells):
            return each
    place = draft.original.rules.places.get(cells["values"][0]) if "values" in cells else None
    header = label_from(place[1].header if place else "")
    label = site.owner.label if re.fullmatch(r"(column|value|x)?\d*", header, re.IGNORECASE) else header
    wishes = (f"{name}_table" for name in (name_from(label), site.owner.name) if name)
    draft.distributions.append(
        DraftDistribution(draft.table_name(*wishes), label, values, probabilities, digits, cells)
    )
    return draft.distributions[-1]
