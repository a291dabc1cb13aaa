"""Finding cells by place or by value, and the functions that the model format adds."""

import math
from bisect import bisect_right
from dataclasses import replace

import numpy as np

from workbook.formulas.arrays import BLANK, LONGEST_SEARCH, Array, NeedsCells, Stack, gather, slack, tally
from workbook.formulas.facts import COUNT, Facts, between
from workbook.formulas.functions import search
from workbook.formulas.functions.maths import floor_of_cell
from workbook.formulas.ranges import Range
from workbook.formulas.table import Shortcut, Topic
from workbook.formulas.values import CLOSE, NEAR, Fault, Value, doubt, order, text

added = Topic("Added to Excel's")
topic = Topic("Lookup and rank")

added.define("ROW()", "The table's row number, from 1.")
added.define(
    'PREV(value column, value start="", rows=1)',
    "The cell above, or so many `rows` up. Where there is none it is `start`, or blank without one.",
)
added.define(
    'NEXT(value column, value end="", rows=1)',
    "The cell below, or so many `rows` down. Where there is none it is `end`, or blank without one.",
)
added.define("ABOVE(value column)", "All the cells above, as a range.")
added.define(
    'PICK(value distribution, number, value case="")', "The value that random digits, or a number u, stand for."
)
added.define(
    "LAST(range column)",
    "The cell in the table's last row.",
    cell="{0}[-1]",
    array=lambda stack: stack.cells[-1] if stack.lengths is None else index_array(stack, stack.lengths),
    infer=lambda column: column,
)


def _cell_at(cells: Range, place: float) -> Value:
    if not 1 <= place < len(cells) + 1:
        raise Fault("#REF!", f"it asks for cell {place:g} of {len(cells)}")
    if (whole := int(place)) == place:
        return cells[whole - 1]
    return cells[min(int(floor_of_cell(place)), len(cells)) - 1]


def index_array(stack: Stack, place: Array) -> Array:
    inside = (place >= 1) & (place < stack.length + 1)
    whole = np.floor(np.where(inside, np.minimum(place * (1 + NEAR / 2), stack.length), 1))
    return np.where(inside, gather(stack.cells, whole), np.nan)


def not_found(wanted: Value | None) -> Fault:
    return Fault("#N/A", f"it finds no match for {text('' if wanted is None else wanted) or 'a blank'}")


def _match(wanted: Value, cells: Range, kind: float = 1.0) -> float:
    place = next(iter(search.equal(wanted, cells)), None) if kind == 0 else _not_past(wanted, cells, kind)
    if place is None:
        raise not_found(wanted)
    return place + 1.0


def match_among(wanted: Value, *items: Value) -> float:
    """An exact MATCH among a few cells. For a number that nearly ties with none, they do not repay an index."""
    if type(wanted) is float:
        place, slack = 1.0, abs(wanted) * CLOSE
        for item in items:
            if type(item) is float and -slack <= item - wanted <= slack:
                if item == wanted:
                    return place
                break
            place += 1.0
        else:
            raise not_found(wanted)
    return _match(wanted, Range(items), 0.0)


def _looked_up(wanted: Value, keys: Range, values: Range) -> Value:
    if type(wanted) is float and keys.rising == len(keys):
        count = bisect_right(keys, wanted + abs(wanted) * NEAR)
        if 0 < count <= len(values):
            return values[count - 1]
    return _cell_at(values, _match(wanted, keys))


def _not_past(wanted: Value, cells: Range, direction: float) -> int | None:
    """Where a search of a sorted column ends."""
    if direction > 0 and type(wanted) is float:
        place, in_order = search.among_numbers(wanted, cells), cells.ascends()
    else:
        alike = [place for place, cell in enumerate(cells) if type(cell) is type(wanted)]
        places = [place for place in alike if order(cells[place], wanted) * direction <= 0]
        place, in_order = places[-1] if places else None, places == alike[: len(places)]
    if not in_order:
        doubt(
            "MATCH or LOOKUP searches a column that is not in order",
            "what such a search finds; for an equal cell, write MATCH(x, column, 0)",
        )
    return place


def _count_up_to(column: Array, wanted: Array) -> Array:
    wanted = wanted + slack(wanted)
    if len(column) > 16 or np.ndim(wanted) == 0:
        return np.searchsorted(column, wanted, side="right")
    passed = wanted >= column.reshape(-1, *[1] * wanted.ndim)  # On a short list, counting beats a search.
    return np.add.reduce(passed.view(np.uint8), axis=0, dtype=np.uint8)


def _lookup(wanted: Array, keys: Stack, values: Stack) -> Array:
    if values.cells.size != keys.cells.size:
        raise NeedsCells
    return values.after_error.take(_count_up_to(keys.ascending, wanted))


def _match_by_halving(wanted: Array, stack: Stack) -> Array:
    """An exact MATCH in a column that all replications share. Cells decide where numbers nearly tie."""
    (numbers, places), margin = (each[:, 0] for each in stack.by_size), np.abs(wanted) * CLOSE
    start, stop = np.searchsorted(numbers, wanted - margin), np.searchsorted(numbers, wanted + margin, side="right")
    found = (start < stop) & np.isfinite(wanted)
    if np.any(found & ((numbers.take(start, mode="clip") != wanted) | (numbers.take(stop - 1) != wanted))):
        raise NeedsCells
    return np.where(found, places.take(start, mode="clip"), np.nan)


def _match_array(wanted: Array, stack: Stack, kind: Array) -> Array:
    if np.ndim(kind) or kind < 0 or np.any(wanted >= BLANK):
        raise NeedsCells
    if kind > 0:
        count = _count_up_to(stack.ascending, wanted).astype(float)
        return np.where(count > 0, count, np.nan)
    if stack.cells.ndim == 2 and stack.cells.shape[1] == 1 and len(stack.cells) > 16:
        return _match_by_halving(wanted, stack)
    if len(stack.cells) > LONGEST_SEARCH and np.size(wanted) > 1:
        raise NeedsCells
    if np.ndim(wanted) >= stack.cells.ndim or (len(stack.cells) > 64 and np.size(wanted) > stack.cells[0].size):
        raise NeedsCells
    marks = np.abs(stack.cells - wanted) <= slack(wanted)
    return np.where(tally(marks) > 0, marks.argmax(axis=0) + 1.0, np.nan)


def risky(facts: Facts) -> Facts:
    return replace(facts, fallible=True)


PLACE = between(1, math.inf, whole=True, fallible=True)

topic.define(
    "INDEX(range column, place)",
    "The cell at a place, from 1.",
    cell=_cell_at,
    array=index_array,
    infer=lambda column, _: risky(column),
)
topic.define(
    "MATCH(value wanted, range column, type=1)",
    "The place of the first equal cell (type 0), or of the last not above it in an ascending column (1).",
    cell=_match,
    array=_match_array,
    infer=lambda *_: PLACE,
)
topic.define(
    "LOOKUP(value wanted, range keys, range values)",
    "The value beside the last key that is not above the one wanted. The keys must ascend.",
    cell=_looked_up,
    array=lambda wanted, keys, values: np.where(wanted < BLANK, _lookup(wanted, keys, values), np.nan),
    infer=lambda wanted, keys, values: risky(values),
    shortcuts=(Shortcut(lambda wanted, *_: wanted.numeric, None, _lookup),),
)
topic.define(
    "VLOOKUP(value wanted, range table, column, logical sorted=TRUE)",
    "Searches a table's first column as MATCH does, and gives that row's cell in the column with this number.",
)
topic.define(
    'XLOOKUP(value wanted, range keys, range values, value otherwise="", match=0)',
    "The value beside the equal key, or else the next below (match -1) or above (1). The keys need no order.",
)
topic.define(
    "ROWS(range column)",
    "How many rows there are.",
    cell="float(len({0}))",
    array=lambda stack: stack.length,
    infer=lambda _: COUNT,
    on_nothing=0.0,
)
