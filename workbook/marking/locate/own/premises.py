"""Noticing that a student's own layout starts from other premises than the model.

A parameter, a distribution, a numbering of digits or an opening time is theirs only if their sheet shows it, if their
table could be using it, and if it accounts for cells that would otherwise be wrong without making right ones wrong.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from workbook.formulas.addresses import Cell
from workbook.formulas.tree import constant
from workbook.language import say
from workbook.marking.answers import as_number, shown
from workbook.marking.key import Key, Spot
from workbook.marking.locate.headers import resemblance
from workbook.marking.locate.own.digit_tables import distributions_in, is_near
from workbook.marking.locate.own.surroundings import Surroundings
from workbook.marking.placement import place, place_of_span
from workbook.marking.views import Dial, Renumbered, Share, View

_NAMES_IT = 0.6
_BEYOND_CHANCE = 3
"""The cells that a number must account for if its label does not name the parameter."""
_CELLS_TO_SPEND = 60_000
_OPENING_TIMES = range(5 * 60, 22 * 60, 30)
_FROM_ZERO = re.compile(r"\s*0+\s*(?:[-–—]|to)\s*\d+\s*", re.IGNORECASE)
_FROM_ONE = re.compile(r"\s*[1-9]\d*\s*(?:[-–—]|to)\s*1?0{2,}\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Premise:
    """One departure from the model, with the reason that the teacher is given."""

    subject: str
    reason: str
    least_gain: int = 1
    parameters: dict[str, float] = field(default_factory=dict)
    streams: dict[str, list[Any]] = field(default_factory=dict)
    views: dict[str, View] = field(default_factory=dict)

    def applied(self, given: Key) -> Key:
        rows = {name.partition(".")[0]: len(numbers) for name, numbers in self.streams.items()}
        return Key(given.values | self.parameters, {**given.streams, **self.streams}, given.rows | rows)


def adopted(around: Surroundings, given: Key, faults_under: Callable[[list[Premise]], set[Spot]]) -> list[Premise]:
    """Those that the work follows, best first."""
    chosen: list[Premise] = []
    faults = faults_under(chosen)
    if not faults:
        return chosen
    offers = [*_numberings(around), *_dials(around), *_distributions(around, given), *_parameters(around, given)]
    offers.sort(key=lambda offer: offer.least_gain)
    del offers[max(4, _CELLS_TO_SPEND // (len(around.placement.spots) + 1)) :]
    while faults and offers:
        outcomes = [(faults_under([*chosen, offer]), offer) for offer in offers]
        outcomes = [(left, offer) for left, offer in outcomes if _explains(offer, faults - left, left - faults)]
        if not outcomes:
            break
        faults, best = min(outcomes, key=lambda outcome: len(outcome[0]))
        chosen.append(best)
        offers = [offer for offer in offers if offer.subject != best.subject]
    return chosen


def _explains(offer: Premise, mended: set[Spot], spoiled: set[Spot]) -> bool:
    return len(mended) - len(spoiled) >= offer.least_gain and len(spoiled) <= len(mended) // 5


def _parameters(around: Surroundings, given: Key) -> Iterator[Premise]:
    """None that the sheet shows at the model's value, since a formula may just read the wrong one."""
    model, ours = around.model, given.parameters(around.model)
    listed = [each for each in around.entries if each.number is not None and each.plainly]
    listed = [each for each in listed if not around.draws_on_tables(each.cell)]
    for name, parameter in model.parameters.items():
        named = [entry for entry in listed if resemblance(entry.label, parameter) >= _NAMES_IT]
        if type(ours[name]) is not float or parameter.fixed or any(each.number == ours[name] for each in named):
            continue
        for entry in listed:
            read = entry.cell in around.read
            at_hand = around.is_near(entry.cell) and (entry in named or not around.has_formulas)
            alike = entry.number not in ours.values() and (entry.number or 0.0).is_integer() >= ours[name].is_integer()
            if (read or at_hand) and (entry in named or alike):
                theirs = f'"{parameter.label}" is {shown(entry.number)} in {place(entry.cell)}'
                reason = f"{theirs}, where the model has {shown(ours[name])}."
                yield Premise(name, reason, 1 if entry in named else _BEYOND_CHANCE, {name: entry.number or 0.0})


def _distributions(around: Surroundings, given: Key) -> Iterator[Premise]:
    """None that is one of the model's, since a lookup may just use the wrong one."""
    tables = list(around.model.tables_of("distribution"))
    ours = [[given.values[f"{table.name}.{name}"] for name in ("value", "probability")] for table in tables]
    found = [each for table in around.small_tables for each in distributions_in(around.calculator, table)]
    known = {each.cells[0] for each in found if any(is_near(each, *odds) for odds in ours)}
    for table, each in product(tables, (each for each in found if each.cells[0] not in known)):
        streams = {name: column.stream for name, column in table.columns.items() if column.stream}
        sort = type(given.values[f"{table.name}.value"][0])
        if "value" in streams and all(type(value) is sort for value in each.values):
            reason = f'"{table.label}" has another distribution in {place_of_span(each.cells)}.'
            theirs = {stream: each.values if name == "value" else each.chances for name, stream in streams.items()}
            yield Premise(table.name, reason, streams=theirs)


def _dials(around: Surroundings) -> Iterator[Premise]:
    """A clock that starts at a time of day, such as 480 or 8.00, where the model's starts at 0."""
    placement = around.placement
    numbers = {
        key: [number for each in cells if (number := as_number(each)) is not None]
        for key, cells in placement.found(around.calculator.contents).items()
        if key not in placement.views and key not in placement.data
    }
    for key, clock in numbers.items():
        if not (clock and clock == sorted(clock) and around.model.columns[key].first == constant(0)):
            continue
        times = [name for name, each in numbers.items() if min(filter(None, each), default=0) >= clock[0]]
        for hour in (60, 100, 1):
            if (origin := Dial(0, hour).read(clock[0])) in _OPENING_TIMES:
                reason = say(
                    "The clock starts at {start}, as {cell} shows, where the model's starts at 0.",
                    start=f"{origin // 60:.0f}:{origin % 60:02.0f}",
                    cell=place(placement.cells[key][0]),
                )
                yield Premise(key, reason, views=dict.fromkeys(times, Dial(origin, hour)))


def _numberings(around: Surroundings) -> Iterator[Premise]:
    """Ranges from 00 where the model's start at 01, or the reverse."""
    model, placement = around.model, around.placement
    counts = {
        key: 10**digits
        for key in placement.data - placement.views.keys()
        if (stream := model.columns[key].stream) and (digits := model.streams[stream].digits)
    }
    sign = next(_signs(around, [placement.cells[key][-1] for key in counts]), None)
    if sign and counts:
        theirs, ours = ("01-00", "00-99")[:: 1 if model.from_zero else -1]
        reason = say(
            "The digit ranges run {theirs}, as {cell} shows, where the model's run {ours}.",
            theirs=theirs,
            cell=place(sign),
            ours=ours,
        )
        yield Premise("", reason, views={key: Renumbered(n, -1 if model.from_zero else 1) for key, n in counts.items()})
        if not model.from_zero:
            reason = say(
                "The digits can be 0, as {cell} shows, and 0 is taken as the bottom of the first range.",
                cell=place(sign),
            )
            yield Premise("", reason, views={key: Share(count, count, False, True) for key, count in counts.items()})


def _signs(around: Surroundings, draws: list[Cell]) -> Iterator[Cell]:
    calculator, lowest = around.calculator, float(around.model.from_zero)
    yield from (cell for cell in draws if cell in calculator.volatile and calculator.fed(cell, [0.0]) == lowest)
    written = _FROM_ONE if around.model.from_zero else _FROM_ZERO
    for column in (column for table in around.small_tables for column in table.columns):
        values = [calculator.contents.get(cell) for cell in column.cells]
        yield from (
            n for n, each in zip(column.cells, values, strict=True) if type(each) is str and written.fullmatch(each)
        )
        if as_number(values[0]) == lowest and (as_number(values[-1]) or 0) > 2 * len(values):
            yield column.cells[0]
    texts = (cell for cell, each in calculator.contents.items() if type(each) is str and written.fullmatch(each))
    yield from (cell for cell in texts if around.is_near(cell))
