"""Feeding a student's formulas with a key's values, so that no other cell's fault can show in them."""

from collections.abc import Iterable, Sequence
from typing import Any

from workbook.formulas.addresses import Cell
from workbook.marking.follow_through import Trial
from workbook.marking.judge.evidence import Evidence
from workbook.marking.key import Key, Spot


def settings(evidence: Evidence, key: Key, spots: Sequence[Spot]) -> dict[Cell, Any]:
    """The cells to set so that the workbook has a key's random numbers, and its values at some spots."""
    placement = evidence.placement
    cells = {cell: key.streams[name][n] for name, each in placement.numbers.items() for n, cell in each.items()}
    blanks, where = evidence.blanks, placement.cells
    for (name, at), value in zip(spots, key.each(spots), strict=True):
        cells[where[name][at]] = blanks.get(name, "") if value == "" else placement.written(name, value)
    return cells


def fed_with(evidence: Evidence, key: Key, spots: Sequence[Spot]) -> dict[Spot, Any]:
    """What the formulas at some spots give when every cell is as in the key.

    Nothing on a sheet with times of day, whose formulas we cannot feed with the model's numbers.
    """
    placement = evidence.placement
    if not spots or placement.has_clock:
        return {}
    as_they_are = placement.data if key is evidence.key else ()
    right = settings(evidence, key, [spot for spot in placement.spots.values() if spot[0] not in as_they_are])
    cells = [placement.cell(spot) for spot in spots]
    values = evidence.contents.alone({cell: evidence.values.get(cell) for cell in placement.spots} | right, cells)
    found = placement.found(dict(zip(cells, values, strict=True)))
    drawn = {spot: _drawn_afresh(evidence, key, spot) for spot in placement.drawn.intersection(spots)}
    return {spot: found[spot[0]][spot[1]] for spot in spots} | drawn


def _drawn_afresh(evidence: Evidence, key: Key, spot: Spot) -> Any:
    """Any number is as good as the key's."""
    value = evidence.contents.calculator.fed(evidence.placement.cell(spot), [0.5])
    return key.at(spot) if type(value) is float and key.at(spot) != "" else value


def in_isolation(evidence: Evidence, trial: Trial, suspects: Iterable[Spot]) -> dict[Spot, Any]:
    """The same for the suspects of a trial. Nothing, if every other cell is right already."""
    lone = len(trial.verdicts) == 1 and not (trial.altered or (trial.key is evidence.key and evidence.altered))
    if lone and not trial.blurs_a_blank(evidence.placement.asked_cells.values()):
        return {}
    spots = [spot for spot in suspects if not evidence.is_constant(spot) and spot not in evidence.uncertain]
    return fed_with(evidence, trial.key, spots)
