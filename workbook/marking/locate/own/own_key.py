"""The key for a student's own random numbers, and which of their columns it lets us judge."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from workbook.formulas.addresses import Cell
from workbook.formulas.tree import BLANK, CONSTANTS
from workbook.marking.answers import LOOSELY, as_number, is_blank
from workbook.marking.follow_through import Trial, follow
from workbook.marking.key import Key, Spot
from workbook.marking.model_rules import needs_of
from workbook.marking.placement import Placement
from workbook.marking.sampling import hidden_draws
from workbook.spec import Model
from workbook.spreadsheet.calculating import Calculator


def sorted_out(
    model: Model, placement: Placement, calculator: Calculator, streams_known: bool
) -> tuple[Placement, set[str]]:
    """The placement, with which columns are data and which are asked; and what nothing on the sheet determines."""
    found, needs = placement.found(calculator.contents), needs_of(model)
    streams = {
        n.key: model.streams[n.stream] for table in model.tables_of() for n in table.columns.values() if n.stream
    }
    drawn = {key for key, stream in streams.items() if stream.source not in placement.cells}
    fixed = {key for key, stream in streams.items() if stream.source or (stream.recorded and not stream.redraw)}
    unknown = set() if streams_known else drawn - placement.cells.keys() - fixed
    while more := {key for key in needs.keys() - unknown - placement.cells.keys() if needs[key] & unknown}:
        unknown |= more
    placement = replace(placement, data={key for key in placement.cells if key in drawn or needs[key] & unknown})
    lacking, asked, sampled = lacking_numbers(model, placement, found), {}, {}
    starts_otherwise = any(
        model.columns[key].first == BLANK and not is_blank(found[key][0]) and as_number(found[key][0]) != 0
        for key in placement.cells.keys() - drawn
    )
    for key, cells in placement.cells.items():
        column = model.columns[key]
        skip_first = column.first == BLANK or (starts_otherwise and column.first.kind in CONSTANTS)
        rows = frozenset(range(skip_first, len(cells))) - placement.skipped.get(key, frozenset())
        if not column.marks or column.counts_rows or key in drawn:
            continue
        if key not in placement.data:
            asked[key] = rows - {at for source, at in lacking if source in needs[key] and not is_blank(found[key][at])}
        elif hidden_draws(model, placement, key) and (live := {n for n in rows if cells[n] in calculator.volatile}):
            sampled[key] = frozenset(live)
    return replace(placement, asked=asked, sampled=sampled), unknown


def lacking_numbers(model: Model, placement: Placement, found: Mapping[str, list[Any]]) -> list[Spot]:
    """Where a random number belongs, and there is none. What the student made of it cannot be judged."""
    return [
        (key, at)
        for key in sorted(placement.data)
        if (stream := model.columns[key].stream) and not model.streams[stream].recorded
        for at, cell in enumerate(found[key])
        if as_number(cell) is None and model.columns[key].formula(at == 0).stream
    ]


def own_key(model: Model, placement: Placement, values: Mapping[Cell, Any], given: Key) -> Key:
    """The right values for the student's data, with the parameters and distributions of `given`."""
    found = placement.found(values)
    for key in placement.data:
        stream = model.columns[key].stream
        if stream and (digits := model.streams[stream].digits):
            found[key] = [cell if (n := as_number(cell)) is None else n % 10**digits for cell in found[key]]
        if model.columns[key].first == BLANK:
            found[key][0] = None
    unasked = {
        key: [None if at in rows else cell for at, cell in enumerate(found[key])]
        for key, rows in placement.asked.items()
    }
    rows = given.rows | {model.columns[key].table: len(cells) for key, cells in placement.cells.items()}
    inputs = Key({name: given.values[name] for name in model.parameters}, given.streams, rows)
    bare = replace(placement, asked=dict.fromkeys(unasked, frozenset()))
    return follow(model, bare, lambda spot: LOOSELY, inputs, {key: found[key] for key in placement.data} | unasked).own


def loose_trial(model: Model, placement: Placement, values: Mapping[Cell, Any], key: Key) -> Trial:
    """The student's cells against a key, as work by hand."""
    return follow(model, placement, lambda spot: LOOSELY, key, placement.found(values))
