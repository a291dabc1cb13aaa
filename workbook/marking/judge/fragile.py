"""Finding the formulas that are right only for now, by recalculating the workbook on other inputs."""

from collections.abc import Collection
from dataclasses import dataclass, field

from workbook.formulas.addresses import Cell
from workbook.formulas.tree import Node
from workbook.formulas.values import Fault
from workbook.marking.answers import is_blank
from workbook.marking.follow_through import Trial
from workbook.marking.judge.dependence import fed_by_table
from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.feeding import in_isolation, settings
from workbook.marking.judge.probes import Probes
from workbook.marking.key import Key, Spot
from workbook.marking.model_rules import rule_at

_NOTHING_TO_AVERAGE = (Fault("#DIV/0!"), Fault("#CALC!"))


@dataclass(frozen=True)
class _Plan:
    tested: dict[Spot, Cell]
    copies: dict[tuple[str, Node], list[Spot]]
    supplied: list[Spot]
    """Inputs, and cells known to be at fault. They are given right values, so that no fault hides another."""
    unready: set[str]
    """Tables whose spare rows do not come alive. Only probes of the same length can judge their results."""


@dataclass(frozen=True)
class Probing:
    """What the probes showed."""

    fragile: dict[Spot, Trial] = field(default_factory=dict)
    """Each fragile cell, with a trial in which it failed."""
    moved: set[Spot] = field(default_factory=set)
    """The cells that took another value."""

    def __or__(self, other: "Probing") -> "Probing":
        return Probing(self.fragile | other.fragile, self.moved | other.moved)


def probe(evidence: Evidence, trial: Trial, probes: Probes) -> Probing:
    plan, so_far = _plan(evidence, trial), Probing()
    if not plan.tested:
        return so_far
    for key in probes.first:
        so_far |= _on_one(evidence, plan, key, so_far, plan.tested)
    results = {spot: cell for spot, cell in plan.tested.items() if spot[0] in evidence.model.results}
    for key in probes.for_results if results else ():
        so_far |= _on_one(evidence, plan, key, so_far, results)
    for key in probes.further:
        if not _has_suspect(evidence, plan, {*trial.faulty(), *so_far.fragile}):
            break
        so_far |= _on_one(evidence, plan, key, so_far, plan.tested)
    return so_far


def _plan(evidence: Evidence, trial: Trial) -> _Plan:
    placement, contents = evidence.placement, evidence.contents
    aside = {
        *trial.faulty(),
        *placement.drawn,
        *evidence.uncertain,
        *(placement.spots[cell] for cell in evidence.disagreeing),
    }
    if not placement.ours:  # A result known by its value alone may be something else, equal to it by chance.
        aside |= {(name, 0) for name in evidence.model.results.keys() - placement.named}
    asked = placement.asked_cells
    tested = {spot: cell for cell, spot in asked.items() if spot not in aside and not contents.is_constant(cell)}
    inline = {cell for cells in placement.numbers.values() for cell in cells.values()}
    supplied = [
        spot
        for cell, spot in placement.spots.items()
        if spot not in tested
        and cell not in inline
        and (
            cell in asked
            or cell not in contents.formulas
            or not placement.ours
            or spot[0] in placement.data
            or spot in placement.drawn
        )
    ]
    spare = (spot for spot in asked.values() if not evidence.key.has(spot) and spot not in placement.drawn)
    unready = {spot[0].partition(".")[0] for spot in spare if spot not in tested or not is_blank(evidence.at(spot))}
    return _Plan(tested, evidence.copies(tested), supplied, unready)


def _has_suspect(evidence: Evidence, plan: _Plan, faulty: set[Spot]) -> bool:
    """A formula that is filled down meets every situation in some row, and so needs few probes.

    One that stands alone must meet them in its own row, and so must one that has failed in another.
    """
    placement = evidence.placement
    failed = {(spot[0], evidence.contents.trees.get(placement.cell(spot))) for spot in faulty}
    for formula, spots in plan.copies.items():
        column = evidence.model.columns.get(formula[0])
        if column and (formula in failed or len(spots) < min(4, len(placement.asked[column.key]) - 1)):
            has_spare_rows = len(placement.cells[column.key]) > evidence.key.rows[column.table]
            starts_apart = column.first != column.rest or has_spare_rows
            if any(spot not in faulty and (spot[1] or not starts_apart) for spot in spots):
                return True
    return False


def _on_one(evidence: Evidence, plan: _Plan, key: Key, so_far: Probing, judged: Collection[Spot]) -> Probing:
    """What one probe adds to what is known of the `judged` cells."""
    placement, given = evidence.placement, settings(evidence, key, [*plan.supplied, *so_far.fragile])
    tried = (
        {spot: cell for spot, cell in plan.tested.items() if spot not in so_far.fragile}
        if so_far.fragile
        else plan.tested
    )
    values, rights = evidence.contents.recalculated(given, list(tried.values())), key.each(tried)
    shown = dict(zip(tried, values, strict=True))
    moved = {spot for spot in tried.keys() - so_far.moved if shown[spot] not in (evidence.values.get(tried[spot]), "")}
    odd = zip(tried, values, rights, strict=True) if values != rights else ()
    if not placement.views and all(
        value == right or spot not in judged or evidence.standard(spot).accepts(value, right)
        for spot, value, right in odd
    ):
        return Probing({}, moved)
    trial = evidence.followed(key, placement.found(given | dict(zip(tried.values(), values, strict=True))))
    suspects = [
        spot for spot in trial.faulty() if spot in tried and spot in judged and _counts(evidence, plan, trial, spot)
    ]
    alone = in_isolation(evidence, trial, suspects)
    cleared = {spot for spot, value in alone.items() if evidence.standard(spot).accepts(value, key.at(spot))}
    cleared |= _beyond_us(evidence, suspects)
    return Probing({spot: trial for spot in suspects if spot not in cleared}, moved)


def _beyond_us(evidence: Evidence, spots: list[Spot]) -> set[Spot]:
    """Other inputs may lead a formula into a function that we lack."""
    contents, placement = evidence.contents, evidence.placement
    lacking = contents.unsupported.keys()
    cells = {spot: placement.cell(spot) for spot in spots if lacking}
    helpers = lacking - placement.spots.keys()
    return {spot for spot, cell in cells.items() if cell in lacking or contents.reaches(cell, helpers, placement.spots)}


def _counts(evidence: Evidence, plan: _Plan, trial: Trial, spot: Spot) -> bool:
    """False where a probe asks more of a cell than the exercise did."""
    (name, at), formula = spot, rule_at(evidence.model, spot)
    column = evidence.model.columns.get(name)
    if column and at >= trial.key.rows[column.table]:
        return False
    resized = {table for table in plan.unready if trial.key.rows[table] != evidence.key.rows[table]}
    if column is None and any(name in fed_by_table(evidence.model, table) for table in resized):
        return False
    if column and any(node.kind == "whole" and node.value.partition(".")[0] in resized for node in formula.walk()):
        return False
    if column:
        return not (column.table in plan.unready and at >= evidence.key.rows[column.table])
    found = trial.found[name][0]
    excused = found in _NOTHING_TO_AVERAGE or (trial.key.at(spot) == 0 and evidence.standard(spot).accepts(found, ""))
    guarded = excused and formula.calls("IF", "IFERROR")
    return not (guarded or isinstance(trial.key.at(spot), Fault))
