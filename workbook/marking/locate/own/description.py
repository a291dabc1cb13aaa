"""The Location of a layout of the student's own: its sites, how it was read, and what was taken on trust."""

import math
from collections.abc import Iterator
from itertools import pairwise

from workbook.formulas.addresses import area_address, span_address
from workbook.language import noted, say
from workbook.marking.answers import as_number, is_blank, shown
from workbook.marking.locate.location import Location, Site
from workbook.marking.locate.own.own_key import lacking_numbers
from workbook.marking.locate.own.shortfall import columns_to_find, doubts_of_shortfall, notes_of_shortfall, owed_by
from workbook.marking.locate.own.workings import Working
from workbook.marking.model_rules import subject_of
from workbook.marking.placement import place, place_of_span
from workbook.marking.views import Clock, Dial, Renumbered, seen_through
from workbook.spreadsheet.rules import RuledTable

_FEWEST_TO_DOUBT = 8
_RARELY = 1e-5
"""Honest random numbers are doubted this often."""


def described(workings: list[Working], unlike: list[RuledTable]) -> Location:
    first, model = workings[0], workings[0].around.model
    placed = {name for working in workings for name in working.placement.cells}
    absent = [column.label for column in columns_to_find(model) if column.key not in placed]
    absent += [result.label for name, result in model.results.items() if name not in placed]
    owed = owed_by(first, placed)
    notes = [say("The layout is the student's own."), *_readings(first), *notes_of_shortfall(first, owed)]
    notes += [say("{count} replications were marked.", count=len(workings))] * (len(workings) > 1)
    notes += [each.reason for each in first.premises if each.views]
    doubts = [doubt for working in workings for doubt in (*_of_numbers(working), *_of_premises(working))]
    doubts += doubts_of_shortfall(first, owed)
    for table in unlike[:3]:
        where = f"{table.sheet}!{area_address(table.area)}"
        words = noted("A table with the same headers, at {where}, was not marked. Choose with --map.", where=where)
        if any(match.failing for match in first.matches):
            doubts.append(str(words))
        else:
            notes.append(say(words))
    sites = [Site(each.placement, each.key, _is_redrawable(each)) for each in workings]
    return Location(sites, notes, list(dict.fromkeys(doubts)), absent, owed)


def _is_redrawable(working: Working) -> bool:
    placement = working.placement
    drawn = {column.key for column in columns_to_find(working.around.model) if column.stream}
    plain = not (placement.has_clock or placement.skipped or any(each.streams for each in working.premises))
    return bool(drawn) and placement.data == drawn and plain


def _of_premises(working: Working) -> Iterator[str]:
    return (f"{each.reason} The work was followed through from there." for each in working.premises if not each.views)


def _of_numbers(working: Working) -> Iterator[str]:
    model, placement, calculator = working.around.model, working.placement, working.around.calculator
    found = placement.found(calculator.contents)
    for spot in lacking_numbers(model, placement, found)[:1]:
        yield f"{place(placement.cell(spot))} has no random number, so its use stands unjudged."
    data = [column for column in columns_to_find(model) if column.key in placement.data]
    if unjudged := [each.label for each in data if not each.stream and each.key not in placement.sampled]:
        yield f"Nothing on the sheet explains these columns, so they stand unjudged: {', '.join(unjudged)}."
    for column in (each for each in data if each.stream and not working.streams_known):
        stream, cells = model.streams[column.stream or ""], placement.cells[column.key]
        numbers = [
            number for each in found[column.key] if not is_blank(each) and (number := as_number(each)) is not None
        ]
        numbers = [n for n in numbers if n] if "" in working.given.values[column.key] else numbers  # 0 for a blank.
        scale = 10 ** (stream.digits or 0)
        drawn = stream.recorded or stream.source or cells[-1] in calculator.volatile
        if not drawn and _are_not_random([(number - bool(stream.digits) / 2) / scale % 1 for number in numbers]):
            yield f"The numbers in {place_of_span(cells)} are plainly not random."


def _are_not_random(shares: list[float]) -> bool:
    """True if they are in order, go in equal steps, or crowd together beyond all chance."""
    count = len(shares)
    if count < _FEWEST_TO_DOUBT:
        return False
    steps = [round((b - a) % 1, 9) for a, b in pairwise(shares)]
    distance = max(max(share - at / count, (at + 1) / count - share) for at, share in enumerate(sorted(shares)))
    crowded = 2 * math.exp(-2 * count * distance**2) < _RARELY  # Massart's bound.
    repeating = any(shares[period:] == shares[:-period] for period in range(1, count // 3 + 1))
    return crowded or repeating or len(set(steps)) == 1 or shares in (sorted(shares), sorted(shares, reverse=True))


def _readings(working: Working) -> Iterator[str]:
    placement, values = working.placement, working.around.calculator.contents
    for name, view in placement.views.items():
        cells = placement.cells[name]
        example = next(
            filter(None, (values.get(cell) for cell in reversed(cells) if not is_blank(values.get(cell)))), None
        )
        own = "." in name and working.around.model.tables[name.partition(".")[0]].role == "table"
        if example and own and not isinstance(view, Clock | Dial | Renumbered):
            reading = say("{theirs} counts as {ours}", theirs=shown(example), ours=shown(seen_through(view, example)))
            yield say(
                '{cells} was read as "{label}": {reading}.',
                cells=span_address(cells),
                label=subject_of(working.around.model, name).label,
                reading=reading,
            )
