"""The parameters and random numbers of our exercise as a student has them, and which of them were altered."""

from collections.abc import Mapping
from typing import Any

from workbook.formulas.addresses import Cell
from workbook.formulas.values import Value
from workbook.marking.answers import Standard, as_value
from workbook.marking.key import Key
from workbook.marking.placement import Placement
from workbook.spec import Model

Altered = dict[Cell, tuple[str, Any]]
"""For each cell, what it belongs to, and its right value."""


def as_input(found: Any, right: Any) -> Value | None:
    """What stands in place of a given value, if it is of the same kind, so that the work can go on from it."""
    value = found.strip() if isinstance(found, str) and isinstance(right, str) else as_value(found)
    return value if type(value) is type(right) else None


def givens_of(model: Model, placement: Placement, key: Key, values: Mapping[Cell, Any]) -> tuple[Key, Altered]:
    """The key with the student's inputs in place of its own, and the cells where the two differ."""
    altered: Altered = {}

    def taken(cell: Cell, owner: str, right: Any, standard: Standard) -> Any:
        found = values.get(cell)
        if found == right or standard.accepts(found, right):
            return right
        altered[cell] = owner, right
        return right if (value := as_input(found, right)) is None else value

    theirs, streams = dict(key.values), {name: list(numbers) for name, numbers in key.streams.items()}
    for name in model.parameters:
        if name in placement.cells:
            theirs[name] = taken(placement.cell((name, 0)), name, theirs[name], Standard())
    for name, cells in placement.numbers.items():
        digits = model.streams[name].digits
        standard = Standard(modulus=10**digits if digits else None)
        for index, cell in cells.items():
            streams[name][index] = taken(cell, name, streams[name][index], standard)
    return Key(theirs, streams, key.rows), altered
