"""Putting an array's rows in order, and picking some of them."""

from collections import Counter
from typing import Any

from workbook.formulas.functions.grids import from_lines, lines_of
from workbook.formulas.functions.search import sorting_key
from workbook.formulas.ranges import Range
from workbook.formulas.table import OMITTED, Topic
from workbook.formulas.values import Fault, cell_number, defined, logical
from workbook.formulas.work import spend

topic = Topic("Arrays")


def _in_order(lines: list[list[Any]], keys: list[tuple[list[Any], Any]]) -> list[list[Any]]:
    """Each key has a cell for each line, and a direction. Ties keep their order, and empty cells come last."""
    places = list(range(len(lines)))
    for cells, direction in reversed(keys):
        if direction not in (1, -1) or len(cells) != len(lines):
            raise Fault("#VALUE!", "it has no such way of sorting")
        spend(3 * len(cells))
        places.sort(key=list(map(sorting_key, cells)).__getitem__, reverse=direction < 0)
        places.sort(key=[cell is None for cell in cells].__getitem__)
    return [lines[place] for place in places]


def _whole_numbers(given: Any) -> list[int]:
    return [1] if given is OMITTED else [int(cell_number(cell)) for cell in given]


def _sort(cells: Range, by: Any = OMITTED, order: Any = OMITTED, across: bool = False) -> Range:
    lines, numbers, directions = lines_of(cells, across), _whole_numbers(by), _whole_numbers(order)
    directions *= len(numbers) if len(directions) == 1 else 1
    if len(numbers) != len(directions) or not all(1 <= number <= len(lines[0]) for number in numbers):
        raise Fault("#VALUE!", "it sorts by a column that the array lacks")
    spend(len(numbers) * len(lines))
    keys = [([line[n - 1] for line in lines], direction) for n, direction in zip(numbers, directions, strict=True)]
    return from_lines(_in_order(lines, keys), across)


def _sort_by(cells: Range, *rest: Any) -> Range:
    keys, orders = rest[::2], (*rest[1::2], OMITTED)
    if any(key is OMITTED or min(key.height, key.width) > 1 or key.width != keys[0].width for key in keys):
        raise Fault("#VALUE!", "it sorts by more than one row or column")
    across = keys[0].width > 1
    pairs = [(list(key), _whole_numbers(order)[0]) for key, order in zip(keys, orders, strict=False)]
    return from_lines(_in_order(lines_of(cells, across), pairs), across)


def _filter(cells: Range, marks: Range, otherwise: Any = OMITTED) -> Any:
    across = (marks.height, marks.width) != (cells.height, 1)
    if across and (marks.height, marks.width) != (1, cells.width):
        raise Fault("#VALUE!", "FILTER's test has another size than its array")
    lines = zip(lines_of(cells, across), marks.checked(), strict=True)
    kept = [line for line, mark in lines if mark is not None and logical(mark)]
    return from_lines(kept, across) if kept or otherwise is OMITTED else defined(otherwise)


def unique(cells: Range, across: bool = False, only_once: bool = False) -> Range:
    lines = lines_of(cells, across)
    keys = [tuple(cell if type(cell) is Fault else sorting_key(cell) for cell in line) for line in lines]
    firsts, counts = dict(zip(reversed(keys), reversed(lines), strict=True)), Counter(keys)
    return from_lines([firsts[key] for key, count in counts.items() if count == 1 or not only_once], across)


for _signature, _doc, _cell, _repeat in (
    ("SORT(array cells, array by=?, array order=?, logical across=FALSE)", "Its rows in order.", _sort, 0),
    ("SORTBY(array cells, array by, array order=?)", "Its rows in the order of other columns.", _sort_by, 1),
    ("FILTER(array cells, array test, any otherwise=?)", "The rows that pass.", _filter, 0),
    ("UNIQUE(array cells, logical across=FALSE, logical once=FALSE)", "Each different row.", unique, 0),
):
    topic.for_sheets(_signature, _doc, _cell, repeat=_repeat, tolerant=True, many=True)
