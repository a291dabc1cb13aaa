"""Locating a model in a workbook: as our own exercise if it is one, and otherwise in a layout of the student's own."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace

from workbook.compute import Run, Variant, run_variant
from workbook.errors import WorkbookError
from workbook.excel import Layout
from workbook.handouts.master import MasterLayout
from workbook.marking.asked import asked_in
from workbook.marking.contents import Contents
from workbook.marking.givens import givens_of
from workbook.marking.key import Key
from workbook.marking.locate.exercise import ExerciseLocator
from workbook.marking.locate.handout import HandoutLocator
from workbook.marking.locate.location import Location, Site
from workbook.marking.locate.own.continued import with_tables_continued
from workbook.marking.locate.own.description import described
from workbook.marking.locate.own.tables import TableSearch
from workbook.marking.locate.own.workings import workings_in
from workbook.marking.locate.pins import Pin
from workbook.marking.locate.saved_run import saved_run
from workbook.marking.placement import Placement
from workbook.spec import Model

_MOST_SHEETS = 30


def locate(contents: Contents, run: Run, layout: Layout, pins: Mapping[str, Pin], own_numbers: bool) -> Location:
    """With `own_numbers`, the workbook may hold another variant than the run's, and gets the key of that."""
    given = Key.of(run, layout)
    locator = (
        HandoutLocator(contents, run, layout, pins)
        if isinstance(layout, MasterLayout)
        else ExerciseLocator(contents, run, layout, pins)
    )
    placement, live = locator.locate(), layout.exercise.is_live
    if not locator.recognised():
        own = _own_layout(contents, run.model, given, pins, own_numbers or live, ())
        return own or Location([] if asked_in(layout) else [Site(Placement(ours=True), given)])
    asked = (cell for cell, spot in placement.asked_cells.items() if spot[0] in _table_columns(run.model))
    if not any(map(contents.holds, asked)):
        numbers = (cell for cells in placement.numbers.values() for cell in cells.values())
        ours = {cell[0] for cell in (*placement.spots, *numbers)}
        if elsewhere := _own_layout(contents, run.model, given, pins, own_numbers or live, ours):
            doubt = "The exercise's own table is empty. A table on another sheet was marked instead."
            return replace(elsewhere, doubts=[*elsewhere.doubts, doubt])
    site = Site(placement, given, _has_every_input(layout, placement))
    if live:
        site, doubts = saved_run(contents, run, layout, site, own_numbers)
    else:
        key, doubts = _their_variant(contents, run, layout, site, own_numbers)
        site = replace(site, key=key)
    if locator.lost:
        doubts.insert(0, f"These parts were not found, and earn nothing: {', '.join(locator.lost)}.")
    return Location([site] if placement.asked_cells or not asked_in(layout) else [], [], doubts, locator.lost)


def _table_columns(model: Model) -> set[str]:
    return {column.key for table in model.tables_of() for column in table.columns.values()}


def _has_every_input(layout: Layout, placement: Placement) -> bool:
    numbers = all(len(placement.numbers.get(name, ())) == len(cells) for name, cells in layout.stream_cells.items())
    return numbers and layout.model.parameters.keys() <= placement.cells.keys()


def _their_variant(
    contents: Contents, run: Run, layout: Layout, site: Site, own_numbers: bool
) -> tuple[Key, list[str]]:
    """A few altered inputs are findings. More mean another variant, or random numbers of the student's own."""
    inputs, altered = givens_of(run.model, site.placement, site.key, contents.values)
    drawn = sum(len(cells) for name, cells in site.placement.numbers.items() if "." not in name)
    parameters = inputs.parameters(run.model)
    if len(altered) <= max(3, drawn / 2) and (not own_numbers or parameters == run.parameters):
        return site.key, []
    doubts = [f"{len(altered)} of the given numbers are not those of this variant."]
    with suppress(WorkbookError):
        if own_numbers:
            theirs = run_variant(run.model, Variant(None, run.variant.rows, parameters), inputs.streams)
            return Key.of(theirs, layout), doubts
    return site.key, doubts


def _own_layout(
    contents: Contents, model: Model, given: Key, pins: Mapping[str, Pin], own_numbers: bool, ours: Collection[str]
) -> Location | None:
    """Looks on every sheet but `ours`."""
    calculator, sheets = contents.calculator, [name for name in contents.book.sheets if name not in ours]
    rules = with_tables_continued(calculator, contents.rules, model)
    search = TableSearch(calculator, rules, model, pins, sheets[:_MOST_SHEETS])
    workings, unlike = workings_in(search, given)
    if not workings or not _table_columns(model) & workings[0].placement.marked.keys():
        return None
    location = described(workings, unlike)
    if not (own_numbers or workings[0].streams_known):
        location.doubts.append("The random numbers are not those that this student was given.")
    return location
