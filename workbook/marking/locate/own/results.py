"""Which of the numbers around a student's tables are the model's results."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from workbook.formulas.addresses import Cell
from workbook.formulas.values import Fault
from workbook.marking.answers import LOOSELY, as_number, is_blank
from workbook.marking.key import Key
from workbook.marking.locate.headers import resemblance, statistics_in
from workbook.marking.locate.own.surroundings import Entry, Surroundings
from workbook.marking.locate.pins import Pin
from workbook.marking.views import Clock, Dial, Linear, View, seen_through
from workbook.spec.model import Result

_SAYS_SO, HINTS, _HINTS_AT_A_WHOLE_NUMBER = 0.85, 0.4, 0.6
_MERIT_OF_A_SUMMARY = 2.8
"""Less than that of a number with the right label and value, and more than that of a hint."""
_MERIT_OF_A_VALUE = 0.1
"""A round number with nothing else to speak for it. It counts only in a list with another result."""
_STATISTICS = {"SUM": "total", "AVERAGE": "average"}
_SUMMARY_ROWS = 3
_NOT_SIMULATED = re.compile(r"theor|expected|analytic|exact", re.IGNORECASE)


class Found(NamedTuple):
    merit: float
    name: str
    cell: Cell
    named: bool
    """True if its label says what it is, whatever its value."""
    view: View | None = None


def results_in(
    around: Surroundings, keys: tuple[Key, Key], unknown: Collection[str], pins: Mapping[str, Pin]
) -> list[Found]:
    """A number is a result if its label says so, or if its value fits and cannot be a coincidence.

    `keys` has the right values, and those that follow from the student's own cells.
    """
    offers = []
    for name, result in around.model.results.items():
        if name in pins:
            offers += [Found(math.inf, name, cell, True)] if (cell := pins[name].cell(around.own[0].sheet)) else []
        elif name not in unknown:
            offers += _offers(around, result, tuple(key.values[name] for key in keys))
    chosen: dict[str, Found] = {}
    for offer in sorted(offers, key=lambda offer: -offer.merit):
        free = offer.name not in chosen and all(offer.cell != each.cell for each in chosen.values())
        sure = offer.merit > _MERIT_OF_A_VALUE or _has_company(offer, offers, len(around.model.results))
        if free and sure and (offer.name in pins or around.could_be_a_result(offer.cell)):
            chosen[offer.name] = offer
    return list(chosen.values())


def _has_company(offer: Found, offers: list[Found], reach: int) -> bool:
    sheet, row, column = offer.cell
    others = (each.cell for each in offers if each.name != offer.name)
    return any((cell[0], cell[2]) == (sheet, column) and 0 < abs(cell[1] - row) <= reach for cell in others)


def _offers(around: Surroundings, result: Result, expected: tuple[Any, ...]) -> Iterator[Found]:
    views = [around.placement.views.get(node.value) for node in result.formula.walk() if node.kind == "whole"]
    units = [view for view in views if isinstance(view, Dial) or (isinstance(view, Linear) and not view.shift)]
    for entry in around.outcomes:
        if not _NOT_SIMULATED.search(entry.label) or _NOT_SIMULATED.search(result.label) or _is_formula(around, entry):
            timed = entry.cell[1:] in around.calculator.book.sheets[entry.cell[0]].times
            clocks = [Clock(0.0, 1440.0), *(view for view in views if isinstance(view, Clock))]
            readings: list[View | None] = [*clocks] if timed else [None, *units, *(clocks if clocks[1:] else ())]
            offers = [_offer(around, entry, result, expected, view) for view in readings]
            if (best := max(offers, key=lambda offer: offer.merit)).merit:
                yield best
    if under := _summary_under(around, result):
        view = views[0]
        yield Found(
            _MERIT_OF_A_SUMMARY, result.name, under, True, Clock(0.0, view.per_day) if isinstance(view, Clock) else view
        )


def _is_formula(around: Surroundings, entry: Entry) -> bool:
    return around.calculator.tree(entry.cell) is not None and around.draws_on_tables(entry.cell)


def _offer(around: Surroundings, entry: Entry, result: Result, expected: tuple[Any, ...], view: View | None) -> Found:
    likeness, number = resemblance(entry.label, result), seen_through(view, entry.number)
    theirs, ours = statistics_in(entry.label), statistics_in(result.label)
    another = bool(theirs and ours and not theirs & ours)
    named = likeness >= _SAYS_SO and not another
    elsewhere = all(table.sheet != entry.cell[0] for table in around.own) and len(entry.label.split()) < 2
    if number is not None and any(not isinstance(each, Fault) and LOOSELY.accepts(number, each) for each in expected):
        telling = len(f"{number:.6g}".lstrip("0.-").replace(".", "")) > 2
        hinted = not another and likeness >= (_HINTS_AT_A_WHOLE_NUMBER if number.is_integer() else HINTS)
        hinted &= named or not (elsewhere and number.is_integer())  # Any sheet may have a "Total" of 3.
        worked_so = not another and _reads_its_columns(around, entry.cell, result)
        if telling or hinted or (number and worked_so):
            merit = 2 + likeness + 0.7 * worked_so - 0.01 * (not entry.plainly)
            return Found(merit, result.name, entry.cell, named, view)
        if number and entry.plainly and not (another or elsewhere or entry.cell in around.read):
            return Found(_MERIT_OF_A_VALUE, result.name, entry.cell, named, view)
    unsure = (elsewhere or around.rivals) and not _is_formula(around, entry)
    return Found(likeness if named and entry.plainly and not unsure else 0.0, result.name, entry.cell, named, view)


def _reads_its_columns(around: Surroundings, cell: Cell, result: Result) -> bool:
    """True if the formula draws on the same columns as the model's, in whatever language it is labelled."""
    spots = around.placement.spots
    theirs = {spots[each][0] for each in around.calculator.upstream([cell], spots) if each in spots}
    ours = {node.value for node in result.formula.walk() if node.kind == "whole"}
    return bool(ours) and ours <= theirs


def _summary_under(around: Surroundings, result: Result) -> Cell | None:
    """For a result that is one column's sum or average, the cell under that column in a row of totals or averages."""
    formula, placement, values = result.formula, around.placement, around.calculator.contents
    if not (formula.calls(*_STATISTICS) and len(formula.args) == 1 and formula.args[0].value in placement.cells):
        return None
    if formula.args[0].value in placement.skipped:
        return None
    first, *_, (sheet, bottom, column) = placement.cells[formula.args[0].value]
    leftmost = min((table.area[1] for table in around.own if table.sheet == sheet), default=column) - 1
    for row in range(bottom + 1, bottom + 1 + _SUMMARY_ROWS) if first[2] == column else ():
        words = [each for left in range(leftmost, column) if isinstance(each := values.get((sheet, row, left)), str)]
        label = next((each for each in reversed(words) if as_number(each) is None and not is_blank(each)), "")
        tree = around.calculator.tree((sheet, row, column))
        bare = len(label.split()) == 1 and statistics_in(label) == {_STATISTICS[formula.value]}
        otherwise = tree is not None and tree.calls("SUM", "AVERAGE", "MAX", "COUNTIF") and tree.value != formula.value
        sums_it = tree and tree.calls(formula.value) and _reads_its_columns(around, (sheet, row, column), result)
        if (bare or sums_it) and not otherwise and as_number(values.get((sheet, row, column))) is not None:
            return sheet, row, column
    return None
