"""Going through arrays cell by cell, where a function takes one value."""

import math
from collections.abc import Callable, Sequence
from itertools import repeat
from typing import Any

from workbook.formulas.ranges import Range
from workbook.formulas.references import Reference, References, first_of
from workbook.formulas.values import Fault
from workbook.formulas.work import reserve

NOT_AVAILABLE = Fault("#N/A", "its arrays differ in size")


def attempted(compute: Callable[..., Any], *arguments: Any) -> Any:
    """The result, or the error in its place."""
    try:
        result = compute(*arguments)
    except (ArithmeticError, ValueError) as error:
        return Fault.of(error).with_traceback(None)
    return Fault("#NUM!", "the number is too large") if type(result) is float and not math.isfinite(result) else result


def stretched(cells: Range, height: int, width: int) -> Sequence[Any]:
    """An array at another size. A lone row or column is repeated, and anything else is padded with #N/A."""
    if cells.width == width and len(cells) == height * width:
        return cells
    rows = [cells[start : start + cells.width] for start in range(0, len(cells), cells.width)]
    rows = [row * width if len(row) == 1 else [*row, *[NOT_AVAILABLE] * width][:width] for row in rows]
    rows = rows * height if len(rows) == 1 else [*rows, *[[NOT_AVAILABLE] * width] * height][:height]
    return [cell for row in rows for cell in row]


def spread(compute: Callable[..., Any], arguments: Sequence[Any], places: Sequence[int], keep: bool = False) -> Range:
    """`compute` for each cell of the arrays at `places`. With `keep`, references that it gives are left unread."""
    height, width = max(arguments[n].height for n in places), max(arguments[n].width for n in places)
    reserve(height, width)
    columns = [stretched(each, height, width) if n in places else repeat(each) for n, each in enumerate(arguments)]
    results = [attempted(compute, *cells) for cells in zip(*columns, strict=False)]
    if keep:
        return References(results, width)
    return Range([first_of(each) if isinstance(each, Range | Reference) else each for each in results], width)


def intersected(reference: Reference, row: int, column: int) -> Any:
    """What a formula that is no array formula takes from several cells: the one in its own row or column."""
    row, column = reference.top if reference.height == 1 else row, reference.left if reference.width == 1 else column
    if not reference.holds((reference.sheet, row, column)):
        return Fault("#VALUE!", "it is given several cells where one is needed")
    return reference.cells.value((reference.sheet, row, column))
