"""Rectangles of values as functions need them: by rows, by columns, and laid over each other."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from workbook.formulas.ranges import Range
from workbook.formulas.references import as_range, shape_of
from workbook.formulas.values import Fault, defined
from workbook.formulas.work import reserve, spend

MISSING = Fault("#N/A", "its arrays have different sizes")


def lines_of(cells: Range, across: bool = False) -> list[list[Any]]:
    """The rows or, going across, the columns."""
    spend(len(cells))
    if across:
        return [cells[place :: cells.width] for place in range(cells.width)]
    return [cells[start : start + cells.width] for start in range(0, len(cells), cells.width)]


def from_lines(lines: Sequence[Sequence[Any]], across: bool = False) -> Range:
    """The array of these rows or, going across, of these columns."""
    if not lines or not lines[0]:
        raise Fault("#CALC!", "its array is empty")
    reserve(len(lines), len(lines[0]))
    if across:
        return Range(chain.from_iterable(zip(*lines, strict=True)), len(lines))
    return Range(chain.from_iterable(lines), len(lines[0]))


def padded(cells: Range, height: int, width: int, filling: Any = None) -> Range:
    if (cells.height, cells.width) == (height, width):
        return cells
    reserve(height, width)
    rows = [row + [filling] * (width - len(row)) for row in lines_of(cells)]
    return Range([*chain.from_iterable(rows), *[filling] * (width * (height - len(rows)))], width)


def aligned(*things: Any) -> list[Range]:
    """The values of references or arrays of one shape. Whole columns are all cut short at the same place."""
    ranges = [as_range(defined(thing)) for thing in things]
    if len(ranges) == 1:
        return ranges
    if len(set(map(shape_of, things))) > 1:
        raise Fault("#VALUE!", "its ranges have different sizes")
    height, width = max(cells.height for cells in ranges), max(cells.width for cells in ranges)
    return [padded(cells, height, width) for cells in ranges]


def cells_in(pieces: Iterable[Any]) -> list[Any]:
    """Every value of some ranges and single values."""
    cells = [cell for piece in pieces for cell in (piece if isinstance(piece, Range) else (piece,))]
    spend(len(cells))
    return cells
