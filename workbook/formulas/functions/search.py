"""The searches behind MATCH and every lookup. Places count from 0, and None means that nothing was found."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from workbook.formulas.ranges import Range
from workbook.formulas.values import NEAR, Fault, difference, key_of
from workbook.formulas.work import spend

_KINDS = {float: 0, str: 1, bool: 2, Fault: 3, type(None): 4}


def has_wildcards(value: Any) -> bool:
    return isinstance(value, str) and any(sign in value for sign in "*?~")


@lru_cache(maxsize=1000)
def wildcards(pattern: str) -> re.Pattern[str]:
    """Matches text like `pattern`, in which `*` is anything, `?` one character, and `~` escapes these."""
    runs = [""]
    for token in re.findall(r"~[*?~]|.", pattern, re.DOTALL):
        if token == "*":
            runs.append("")
        else:
            runs[-1] += "." if token == "?" else re.escape(token[-1])
    middle = "".join(f"(?>.*?{run})" for run in runs[1:-1])  # Atomic, so that many stars cannot take for ever.
    return re.compile(runs[0] + middle + (f".*{runs[-1]}" if runs[1:] else ""), re.IGNORECASE | re.DOTALL)


def fits(text: str, pattern: str) -> bool:
    spend(len(text) * len(pattern) / 200)
    return wildcards(pattern).fullmatch(text) is not None


def sorting_key(cell: Any) -> tuple[int, Any]:
    """Numbers come first, then texts, FALSE and TRUE, errors, and empty cells."""
    kind = _KINDS[type(cell)]
    return kind, key_of(cell) if kind < 3 else 0


def compared(a: Any, b: Any) -> float:
    if type(a) is float and type(b) is float:
        return difference(a, b)
    a, b = sorting_key(a), sorting_key(b)
    return (a > b) - (a < b)


def equal(wanted: Any, cells: Range, wild: bool = True) -> Sequence[int]:
    """The places of all the cells that equal a value, or fit its wildcards."""
    if wild and has_wildcards(wanted):
        spend(len(cells))
        return [place for place, cell in enumerate(cells) if type(cell) is str and fits(cell, wanted)]
    return cells.places_of(wanted)


def among_numbers(wanted: float, cells: Range) -> int | None:
    """The last number that is not above the one wanted, if the numbers ascend."""
    count = bisect_right(cells.numbers(), wanted + abs(wanted) * NEAR)
    return cells.place_of_number(count - 1) if count else None


def by_halving(wanted: Any, cells: Range, direction: int = 1) -> int | None:
    """The last cell that is not past the one wanted. Cells of another kind are stepped over.

    Where the cells are not in order, it ends where Excel's own binary search does.
    """
    kind = type(wanted)
    if kind is float and direction > 0 and cells.ascends():
        return among_numbers(wanted, cells)
    low, high, found = 0, len(cells) - 1, None
    while low <= high:
        place = middle = (low + high) // 2
        while place <= high and type(cells[place]) is not kind:
            place += 1
        spend(place - middle)
        gap = compared(cells[place], wanted) * direction if place <= high else 1
        if gap == 0:
            return _end_of_run(cells, place, direction)
        if gap < 0:
            found, low = place, place + 1
        else:
            high = middle - 1
    return found


def _end_of_run(cells: Range, start: int, step: int) -> int:
    place = start
    while 0 <= place + step < len(cells) and compared(cells[place + step], cells[start]) == 0:
        place += step
    spend(abs(place - start))
    return place


def nearest(wanted: Any, cells: Range, side: int) -> Sequence[int]:
    """The places of the cells equal to a value or else, in any order, of the next below (-1) or above it (1)."""
    if found := cells.places_of(wanted):
        return found
    if type(wanted) is float:
        ascending = cells.ascending()
        place = bisect_left(ascending, wanted) - (side < 0)
        if 0 <= place < len(ascending):
            return cells.places_of(ascending[place])
    spend(len(cells))
    beyond = [cell for cell in cells if type(cell) is not Fault and compared(cell, wanted) * side > 0]
    return cells.places_of((min if side > 0 else max)(beyond, key=sorting_key)) if beyond else ()


def nearest_by_halving(wanted: Any, cells: Range, side: int, direction: int) -> int | None:
    """Like `nearest`, in cells that ascend (1) or descend (-1). On side 0, only an equal cell will do."""
    low, high, found = 0, len(cells) - 1, None
    while low <= high:
        middle = (low + high) // 2
        gap = compared(cells[middle], wanted)
        if gap == 0:
            found = middle
        if gap * direction < 0 or (gap == 0 and direction < 0):
            low = middle + 1
        else:
            high = middle - 1
    if found is not None or side == 0:
        return found
    place = low if side == direction else high
    return place if 0 <= place < len(cells) else None
