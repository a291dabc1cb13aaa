"""The compiled loop's routines for several cells: aggregates and searches. They too are only ever translated."""

import math
from collections.abc import Callable

from workbook.compute.native.routines import Cells, Failure, Several, Unsure, clear_gap, or_zero, quotient, shift, span
from workbook.formulas.arrays import BLANK
from workbook.formulas.functions.aggregates import cancelled
from workbook.formulas.functions.maths import floor_of_cell
from workbook.formulas.values import CLOSE, NEAR

LONGEST_SCAN = 400
"""Past this many cells, asking the cell form's index beats looking at each."""

# An ordered copy of a range holds a count, whether the range itself is all ascending numbers, and then its numbers.
# A range's peaks, the largest number so far in each row, are laid out in the same way.
COUNT, ASCENDS, SORTED = range(3)


def count(*items: float) -> float:
    found = 0.0
    for item in items:
        found += item < BLANK
    return found


def total(*items: float) -> float:
    result, least = 0.0, BLANK
    for item in items:
        result, least = result + or_zero(item), min(least, item)
    return cancelled(result, least)


def average(*items: float) -> float:
    return quotient(total(*items), count(*items))


def smallest(*items: float) -> float:
    least = BLANK
    for item in items:
        least = min(least, item)
    return or_zero(least)


def largest(*items: float) -> float:
    most = -BLANK
    for item in items:
        most = max(most, item if item < BLANK else -BLANK)
    return most if most > -BLANK else 0.0


def product(*items: float) -> float:
    result = 1.0
    for item in items:
        result *= item if item < BLANK else 1.0
    return result if count(*items) else 0.0


def squares(*items: float) -> float:
    result = 0.0
    for item in items:
        result += or_zero(item) * or_zero(item)
    return result


def middle(a: float, b: float, c: float) -> float:
    return max(min(a, b), min(max(a, b), c))


def down_rows(start: float, stop: float, term: Callable[[float], float], summary: Callable[..., float]) -> float:
    """A summary of each row's term. It is given their total, their count, the least and the greatest."""
    if stop - start > LONGEST_SCAN:
        raise Unsure
    result, found, least, most = 0.0, 0.0, BLANK, -BLANK
    for place in span(start, stop):
        item = term(place)
        result, found = result + or_zero(item), found + (item < BLANK)
        least, most = min(least, item), max(most, item if item < BLANK else -BLANK)
    return summary(cancelled(result, least), found, or_zero(least), most if found else 0.0)


def inside(place: float, length: float) -> float:
    if not 1 <= place < length + 1:
        raise Failure
    return min(floor_of_cell(place), length)


def cell_at(cells: Cells, place: float) -> float:
    return cells[inside(place, len(cells)) - 1]


def cell_beside(cells: Cells, place: float) -> float:
    """`cell_at`, for a place that a search has found."""
    if place > len(cells):
        raise Failure
    return cells[place - 1]


def item_at(items: Several, place: float) -> float:
    left, found = inside(place, len(items)), 0.0
    for item in items:
        left -= 1
        found = item if left == 0 else found
    return found


def place_among_items(wanted: float, items: Several) -> float:
    place, found = 0.0, math.inf
    for item in items:
        place += 1
        found = min(found, place if clear_gap(item, wanted) == 0 else math.inf)
    if found == math.inf:
        raise Failure
    return found


def place_among_cells(wanted: float, cells: Cells, start: float) -> float:
    for place in span(start, min(len(cells), start + LONGEST_SCAN)):
        if clear_gap(cells[place], wanted) == 0:
            return place + 1
    if len(cells) > start + LONGEST_SCAN:
        raise Unsure
    raise Failure


def rank(ordered: Cells, x: float, or_equal: bool) -> float:
    """How many numbers are below x. Times in a simulation mostly rise, so it looks at the last few first."""
    low, high = 0.0, ordered[COUNT]
    middle = high - 8
    while high - low > 8:
        if ordered[SORTED + middle] <= x if or_equal else ordered[SORTED + middle] < x:
            low = middle + 1
        else:
            high = middle
        middle = math.floor((low + high) / 2)
    found = low
    for place in span(SORTED + low, SORTED + high):
        found += ordered[place] <= x if or_equal else ordered[place] < x
    return found


def first_equal(wanted: float, ordered: Cells) -> float:
    """How many numbers are below one that is there."""
    start, stop = rank(ordered, wanted - abs(wanted) * CLOSE, False), rank(ordered, wanted + abs(wanted) * CLOSE, True)
    if start == stop:
        raise Failure
    if ordered[SORTED + start] != wanted or ordered[SORTED + stop - 1] != wanted:
        raise Unsure
    return start


def first_reaching(x: float, peaks: Cells) -> float:
    """How many rows come before the first whose number is near x or above it."""
    return rank(peaks, x - abs(x) * CLOSE, False)


def add_peak(peaks: Cells, x: float) -> None:
    rows = peaks[COUNT]
    peaks[SORTED + rows] = max(peaks[SORTED + rows - 1] if rows else -BLANK, x if x < BLANK else -BLANK)
    peaks[COUNT] = rows + 1


def insert(ordered: Cells, x: float) -> None:
    if x >= BLANK:
        ordered[ASCENDS] = False
        return
    place = rank(ordered, x, True)
    if place < ordered[COUNT]:
        ordered[ASCENDS] = False
        shift(ordered, SORTED + place, ordered[COUNT] - place)
    ordered[SORTED + place] = x
    ordered[COUNT] += 1


def ranked(ordered: Cells, k: float, from_top: bool) -> float:
    if k != math.floor(k):
        raise Unsure
    if not 1 <= k <= ordered[COUNT]:
        raise Failure
    return ordered[SORTED + (ordered[COUNT] - k if from_top else k - 1)]


def count_beyond(ordered: Cells, bound: float, above: bool, or_equal: bool) -> float:
    slack = min(abs(bound) * NEAR, 0.5)
    below = rank(ordered, bound - slack, False) if above == or_equal else rank(ordered, bound + slack, True)
    return ordered[COUNT] - below if above else below


def last_not_above(wanted: float, ordered: Cells) -> float:
    if wanted >= BLANK or not ordered[ASCENDS]:
        raise Unsure
    place = rank(ordered, wanted + abs(wanted) * NEAR, True)
    if place == 0:
        raise Failure
    return place
