"""Cells and columns as users of Python and pandas expect them."""

import numpy as np

from workbook.compute.frame import Frame
from workbook.formulas.arrays import BLANK, SLAB, Array, Vocabulary
from workbook.formulas.facts import Facts, Kind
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
    """A column in the narrowest type that holds it. A blank is NaN, or None among text.

    The frame may no longer have the column afterwards.
    """
    facts, coded = frame.program.knowledge.column(key), key in frame.arrays
    if coded and facts.kinds == Kind.LOGICAL:
        return frame.give_away(key) != 0
    if coded and not facts.kinds & (Kind.NUMBER | Kind.LOGICAL) and frame.arrays[key].max() > BLANK:
        return _as_texts(frame.give_away(key), frame.vocabulary)
    if facts.kinds & (Kind.TEXT | Kind.LOGICAL):
        cells = [cell if type(cell) is str and cell else plain(cell) for cell in frame.lane(key)]
        if any(isinstance(cell, str | bool) for cell in cells):
            return np.array(cells, bool if facts.kinds == Kind.LOGICAL else object)
    if coded:
        numbers = frame.give_away(key)
    else:
        listed = [np.nan if cell == "" else cell for cell in frame.lane(key)] if facts.wordy else frame.lane(key)
        numbers = np.fromiter(listed, float, len(listed))
    return numbers.view(np.int64) if _made_integers(numbers, facts) else _as_floats(numbers, facts.wordy)


def _as_texts(codes: Array, vocabulary: Vocabulary) -> Array:
    """pandas chooses its type for text from the few distinct ones, and need not look at every cell."""
    import pandas as pd

    texts = pd.Series([each or None for each in vocabulary.texts.values()])
    return texts.array.take(vocabulary.places(codes))


def _made_integers(numbers: Array, facts: Facts) -> bool:
    """If all are whole, write them over themselves as integers."""
    integers = numbers.view(np.int64)
    for top in range(0, len(numbers), SLAB):
        part = numbers[top : top + SLAB]
        within = (facts.low > -EXACT or part.min() > -EXACT) and part.max() < EXACT
        if not (within and (facts.whole or (np.floor(part) == part).all())):
            numbers[:top] = integers[:top]
            return False
        integers[top : top + SLAB] = part
    return True


def _as_floats(numbers: Array, wordy: bool) -> Array:
    """In place. Adding 0 leaves no -0.0."""
    for top in range(0, len(numbers), SLAB):
        part = numbers[top : top + SLAB]
        part += _BLANKED.take((part >= BLANK).view(np.uint8)) if wordy else 0.0
    return numbers
