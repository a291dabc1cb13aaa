"""Signs on long arrays, with numpy. A running `SUMPRODUCT(--(B$2:B9>A10))` is millions of comparisons."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from workbook.formulas.ranges import Range
from workbook.formulas.work import reserve
from workbook.spreadsheet.calculating.spreading import attempted

_ARITHMETIC: dict[str, Any] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "negative": np.negative}
_COMPARISONS: dict[str, Any] = {"=": np.equal, "<>": np.not_equal, "<": np.less, "<=": np.less_equal}
_COMPARISONS |= {">": np.greater, ">=": np.greater_equal}
_FEWEST = 24
_CLOSE = 1e-13


def in_bulk(sign: str, once: Callable[..., Any], arguments: Sequence[Any]) -> Range | None:
    """What `once` gives for each cell, or None if this is no quicker way to it.

    `once` itself decides the cells that hold no number, give an error, or are close enough to count as equal.
    """
    arrays = [each for each in arguments if isinstance(each, Range)]
    operation = _ARITHMETIC.get(sign) or _COMPARISONS.get(sign)
    if not operation or len(arrays[0]) < _FEWEST or len({(len(each), each.width) for each in arrays}) > 1:
        return None
    reserve(len(arrays[0]))
    kinds: set[type] = {float, bool} if sign in _ARITHMETIC else {float}
    numbers = [_numbers(each if isinstance(each, Range) else [each], kinds) for each in arguments]
    with np.errstate(all="ignore"):
        results = operation(*numbers)
        plain = np.isfinite(results) & np.isfinite(sum(numbers))
        if sign in ("+", "-", *_COMPARISONS):
            gap = np.abs(np.abs(numbers[0]) - np.abs(numbers[1]))
            plain &= (gap == 0) | (gap > np.abs(numbers[1]) * _CLOSE)
    cells = results.tolist()
    for place in np.flatnonzero(~plain).tolist():
        cells[place] = attempted(once, *[each[place] if isinstance(each, Range) else each for each in arguments])
    return Range(cells, arrays[0].width)


def _numbers(cells: Sequence[Any], kinds: set[type]) -> Any:
    usable = cells if kinds.issuperset(map(type, cells)) else [n if type(n) in kinds else np.nan for n in cells]
    return np.fromiter(usable, float, len(cells))
