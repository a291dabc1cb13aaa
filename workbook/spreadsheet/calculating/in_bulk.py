"""Signs on long arrays, with numpy. A running `SUMPRODUCT(--(B$2:B9>A10))` is millions of comparisons."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial, reduce
from typing import Any, NamedTuple

import numpy as np

from workbook.formulas.arrays import total
from workbook.formulas.functions.aggregates import NUMBERS_A_STEP, cancelled
from workbook.formulas.ranges import Range
from workbook.formulas.values import Fault
from workbook.formulas.work import spend
from workbook.spreadsheet.calculating.spreading import attempted

_ARITHMETIC: dict[str, Any] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
_ARITHMETIC |= {"negative": np.negative, "ABS": np.abs}
_COMPARISONS: dict[str, Any] = {"=": np.equal, "<>": np.not_equal, "<": np.less, "<=": np.less_equal}
_COMPARISONS |= {">": np.greater, ">=": np.greater_equal}
OPERATIONS = {*_ARITHMETIC, *_COMPARISONS, "ISNUMBER"}

_NUMBER, _EMPTY, _TRUTH, _TEXT, _OTHER = range(5)
_KINDS = {float: _NUMBER, type(None): _EMPTY, bool: _TRUTH, str: _TEXT}
_FEWEST = 24
_CLOSE = 1e-13


class Mirror(NamedTuple):
    """Cells for numpy: their kinds, and the numbers that arithmetic takes them for. Text and errors are NaN."""

    kinds: Any
    numbers: Any


class Mirrored(Range):
    """A Range that keeps its Mirror, so that its cells are not gone through again by each sign and on each row."""

    mirror = Mirror(np.empty(0, np.int8), np.empty(0))


def in_bulk(name: str, once: Callable[..., Any], arguments: Sequence[Any]) -> Range | None:
    """What `once` gives for each cell, or None if this is no quicker way to it.

    `once` itself decides all but the plain cases: text in arithmetic, errors, and numbers that nearly tie.
    """
    arrays = [each for each in arguments if isinstance(each, Range)]
    if name not in OPERATIONS or not _are_long_and_alike(arrays):
        return None
    spend(len(arrays[0]) / NUMBERS_A_STEP)
    results, plain = _operated(name, [*map(_mirror, arguments)])
    places = (~plain).nonzero()[0].tolist()
    spend(len(places))
    cells = Mirrored(results.tolist(), arrays[0].width)
    decided: list[Any] = []
    if places:
        operands = ([x[at] for at in places] if isinstance(x, Range) else [x] * len(places) for x in arguments)
        decided = [*map(lru_cache(typed=True)(partial(attempted, once)), *operands)]
        for place, value in zip(places, decided, strict=True):
            cells[place] = value
    if Fault not in map(type, decided):
        results[places] = decided
        kinds = np.full(len(cells), _NUMBER if name in _ARITHMETIC else _TRUTH, np.int8)
        cells.mirror, cells._sound = Mirror(kinds, results.astype(float, copy=False)), len(cells)
    return cells


def sum_of_products(cell_by_cell: Callable[..., Any], *arrays: Any) -> Any:
    """SUMPRODUCT, to the same bits as `cell_by_cell` gives: it too adds from the top down."""
    if not (all(isinstance(each, Mirrored) for each in arrays) and _are_long_and_alike(arrays)):
        return cell_by_cell(*arrays)
    spend(len(arrays) * len(arrays[0]) / NUMBERS_A_STEP)
    terms = reduce(np.multiply, (np.where(kinds == _NUMBER, numbers, 0.0) for kinds, numbers in map(_mirror, arrays)))
    return cancelled(float(total(terms)), float(terms.min())) + 0.0


def _are_long_and_alike(arrays: Sequence[Range]) -> bool:
    return len({(len(each), each.width) for each in arrays}) == 1 and len(arrays[0]) >= _FEWEST


def _mirror(argument: Any) -> Mirror:
    """Of an array, or of one value."""
    cells = argument if isinstance(argument, Range) else [argument]
    known = cells.mirror if isinstance(cells, Mirrored) else Mirrored.mirror
    if new := cells[len(known.kinds) :]:
        kinds = np.array([_KINDS.get(type(each), _OTHER) for each in new], np.int8)
        numbers = [each if type(each) in (float, bool) else 0.0 if each is None else np.nan for each in new]
        known = Mirror(np.concatenate([known.kinds, kinds]), np.concatenate([known.numbers, numbers]))
        if isinstance(cells, Mirrored):
            cells.mirror = known
    return known


def _operated(name: str, operands: list[Mirror]) -> tuple[Any, Any]:
    """The results, and where they are sure to be right."""
    if name == "ISNUMBER":
        return operands[0].kinds == _NUMBER, np.full(len(operands[0].kinds), True)
    if name in _ARITHMETIC:
        numbers = [each.numbers for each in operands]
        results = _ARITHMETIC[name](*numbers)
        return results, np.isfinite(results) & _are_clear(*numbers) if name in ("+", "-") else np.isfinite(results)
    first, second = (each.kinds for each in operands)
    a, b = (np.where(each.kinds >= _TRUTH, np.inf, each.numbers) for each in operands)  # They rank above numbers.
    with_a_number = (np.minimum(first, second) == _NUMBER) & (np.maximum(first, second) != _OTHER)
    return _COMPARISONS[name](a, b), with_a_number & _are_clear(a, b)


def _are_clear(a: Any, b: Any) -> Any:
    """False where two numbers are close enough in size that they may count as equal."""
    gap = np.abs(np.abs(a) - np.abs(b))
    return (gap == 0) | (gap >= np.abs(b) * _CLOSE)
