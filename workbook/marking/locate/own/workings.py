"""Placing a model on a layout of the student's own, with their own random numbers."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce

from workbook.formulas.addresses import Cell
from workbook.formulas.tree import Node
from workbook.marking.key import Key, Spot
from workbook.marking.locate.headers import NAMED
from workbook.marking.locate.own.digit_tables import bounds_in
from workbook.marking.locate.own.own_key import loose_trial, own_key, sorted_out
from workbook.marking.locate.own.premises import Premise, adopted
from workbook.marking.locate.own.results import results_in
from workbook.marking.locate.own.surroundings import Surroundings
from workbook.marking.locate.own.tables import Match, TableSearch
from workbook.marking.placement import Placement
from workbook.marking.sampling import misdrawn
from workbook.spreadsheet.rules import RuledTable

_SEARCHES = ("VLOOKUP", "HLOOKUP", "LOOKUP", "MATCH")


@dataclass(frozen=True)
class Working:
    """One working of the model: its placement, the key for its own numbers, and how it was found."""

    matches: list[Match]
    around: Surroundings
    key: Key
    given: Key
    """The model's own inputs, with the student's premises."""
    premises: list[Premise] = field(default_factory=list)

    @property
    def placement(self) -> Placement:
        return self.around.placement

    @property
    def streams_known(self) -> bool:
        """True if the student used the numbers that the model gives."""
        return any(match.matcher.fits.streams_known for match in self.matches)


def workings_in(search: TableSearch, given: Key) -> tuple[list[Working], list[RuledTable]]:
    """The model's workings in a workbook, and the tables that look like one but were not taken for one."""
    matches = _matches(search, given)
    if not matches:
        return [], []
    premises = _premises(search, matches, given)
    if premises:  # They may explain columns that nothing did.
        theirs = _with(given, premises)
        matches = _matches(search, replace(theirs, values=_settled(search, given, theirs))) or matches
    taken = [match.region.table for match in matches]
    again, unlike = search.replications(matches[0], taken) if len(matches) == 1 else ([], [])
    groups = sorted([matches, *([match] for match in again)], key=lambda group: _position(search, group[0]))
    tables = [*taken, *(match.region.table for match in again), *unlike]
    workings = [_working(search, group, given, premises, tables, first=group is groups[0]) for group in groups]
    return workings, unlike


def _position(search: TableSearch, match: Match) -> int:
    tables = search.rules.tables
    return tables.index(match.region.table) if match.region.table in tables else 0


def _matches(search: TableSearch, given: Key) -> list[Match]:
    """A later table is held against the student's own earlier ones."""
    matches: list[Match] = []
    key = given
    for table in search.model.tables_of():
        if match := search.best(table, key, [each.region.table for each in matches]):
            matches.append(match)
            if len(matches) < len(list(search.model.tables_of())):
                placement = _placed(search, matches)[0]
                own = loose_trial(
                    search.model, placement, search.calculator.contents, _key(search, placement, given)
                ).own
                key = replace(given, values=given.values | {name: own.values[name] for name in placement.cells})
    return matches


def _settled(search: TableSearch, given: Key, theirs: Key) -> dict[str, object]:
    """The model's values under the student's premises."""
    return {**given.values, **_key(search, Placement(ours=False), theirs).values}


def _with(given: Key, premises: list[Premise]) -> Key:
    return reduce(lambda key, premise: premise.applied(key), premises, given)


def _key(search: TableSearch, placement: Placement, given: Key) -> Key:
    return own_key(search.model, placement, search.calculator.contents, given)


def _placed(
    search: TableSearch, matches: list[Match], premises: list[Premise] | None = None
) -> tuple[Placement, set[str]]:
    """The placement of the tables, and the columns and results that nothing on the sheet determines."""
    placement = Placement(ours=False)
    for match in matches:
        for name, option in ((name, option) for name, option in match.choice.items() if option):
            placement.cells[name] = option.strip.cells
            placement.views |= {name: option.view} if option.view else {}
            placement.named |= {name} if option.likeness >= NAMED or name in search.pins else set()
            if option.partial:
                placement.skipped[name] = match.matcher.fits.rows_off(name, match.choice) or frozenset()
    for premise in premises or ():
        placement.views |= {name: view for name, view in premise.views.items() if name in placement.cells}
    known = any(match.matcher.fits.streams_known for match in matches)
    return sorted_out(search.model, placement, search.calculator, known)


def _premises(search: TableSearch, matches: list[Match], given: Key) -> list[Premise]:
    def faults_under(premises: list[Premise]) -> set[Spot]:
        placement = _placed(search, matches, premises)[0]
        key = _key(search, placement, _with(given, premises))
        trial = loose_trial(search.model, placement, search.calculator.contents, key)
        return {*trial.faulty(), *misdrawn(search.model, search.calculator, placement, trial.own)}

    tables = [match.region.table for match in matches]
    around = Surroundings(search.calculator, search.rules, search.model, _placed(search, matches)[0], tables, [])
    return adopted(around, given, faults_under)


def _working(
    search: TableSearch,
    matches: list[Match],
    given: Key,
    premises: list[Premise],
    tables: list[RuledTable],
    first: bool,
) -> Working:
    """The assignment tables count with the `first` of several replications."""
    (placement, unknown), given = _placed(search, matches, premises), _with(given, premises)
    own = [match.region.table for match in matches]
    around = Surroundings(
        search.calculator, search.rules, search.model, placement, own, [n for n in tables if n not in own]
    )
    key = _key(search, placement, given)
    followed = loose_trial(search.model, placement, search.calculator.contents, key).own
    for found in results_in(around, (key, followed), unknown, search.pins):
        placement = placement.with_cells(found.name, [found.cell], found.view, found.named)
    for bounds in bounds_in(search.calculator, search.model, key, around.small_tables, {*_searched(around)}):
        if first and placement.spots.keys().isdisjoint(bounds.cells):
            placement = placement.with_cells(bounds.key, bounds.cells, bounds.view, True)
    return Working(matches, replace(around, placement=placement), key, given, premises)


def _searched(around: Surroundings) -> Iterator[Cell]:
    """The first cell of each range in which the tables' lookups search for the last bound not above a number."""
    trees = around.calculator.trees
    for cell in (cells[-1] for cells in around.placement.cells.values() if cells[-1] in trees.of):
        for node in (node for node in trees.nodes(cell) if node.calls(*_SEARCHES) and len(node.args) > 1):
            keys: Node = node.args[1]
            keys = (trees.meaning(keys.value, cell[0]) if keys.kind == "name" else None) or keys
            yield from (extent[:3] for extent in trees.extents(keys, trees.home(cell)))
