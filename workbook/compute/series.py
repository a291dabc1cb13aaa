"""Cells and columns as users of Python and pandas expect them."""

import numpy as np

from workbook.compute.frame import Frame
from workbook.formulas.arrays import BLANK, SLAB, Array
from workbook.formulas.facts import Kind
from workbook.formulas.functions.maths import EXACT
from workbook.formulas.values import Fault, Value

_BLANKED = np.array([0.0, np.nan])
"""What is added to a number, and to a blank. np.where is slower where they come in no order."""


def plain(value: Value | Fault) -> int | float | str | bool | None:
    """A cell as JSON and Python users expect it: None for a blank or an error, and whole numbers as int."""
    if isinstance(value, Fault) or value == "":
        return None
    return int(value) if type(value) is float and value.is_integer() and abs(value) < EXACT else value


def series(frame: Frame, key: str) -> Array:
    """A column in the narrowest type that holds it. A blank is NaN, or None among text."""
    facts, codes = frame.program.knowledge.column(key), frame.arrays.get(key)
    if codes is not None and facts.kinds == Kind.LOGICAL:
        return codes[:, 0] != 0
    if codes is not None and not facts.kinds & (Kind.NUMBER | Kind.LOGICAL) and codes.max() > BLANK:
        return frame.vocabulary.spelled(codes[:, 0])
    if facts.kinds & (Kind.TEXT | Kind.LOGICAL):
        cells = [cell if type(cell) is str and cell else plain(cell) for cell in frame.lane(key)]
        if any(isinstance(cell, str | bool) for cell in cells):
            return np.array(cells, bool if facts.kinds == Kind.LOGICAL else object)
    if codes is None:
        listed = [np.nan if cell == "" else cell for cell in frame.lane(key)] if facts.wordy else frame.lane(key)
        numbers = np.fromiter(listed, float, len(listed))
    else:
        numbers = codes[:, 0]
    whole = _as_integers(numbers)
    return _as_floats(numbers, facts.wordy) if whole is None else whole


def _as_integers(numbers: Array) -> Array | None:
    whole = np.empty(len(numbers), np.int64)
    for top in range(0, len(numbers), SLAB):
        part = numbers[top : top + SLAB]
        if not (part.min() > -EXACT and part.max() < EXACT and (np.floor(part) == part).all()):
            return None
        whole[top : top + SLAB] = part
    return whole


def _as_floats(numbers: Array, wordy: bool) -> Array:
    """Adding 0 leaves no -0.0."""
    if not wordy:
        return np.add(numbers, 0.0, out=numbers)
    floats = np.empty(len(numbers))
    for top in range(0, len(numbers), SLAB):
        part = numbers[top : top + SLAB]
        np.add(part, _BLANKED.take((part >= BLANK).view(np.uint8)), out=floats[top : top + SLAB])
    return floats
