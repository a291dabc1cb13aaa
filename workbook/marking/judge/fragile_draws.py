"""Trying the cells of a live workbook that draw only in some rows. They keep their saved numbers on any probe."""

from workbook.marking.answers import is_blank
from workbook.marking.follow_through import Trial
from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.feeding import fed_with, settings
from workbook.marking.judge.probes import Probes
from workbook.marking.key import Spot
from workbook.marking.model_rules import rule_at


def fragile_draws(evidence: Evidence, trial: Trial, probes: Probes) -> dict[Spot, Trial]:
    """Those that give no number, on other inputs, in a row that needs one. Each has a trial in which it failed."""
    placement, faulty = evidence.placement, set(trial.faulty())
    spots = [
        spot
        for spot in sorted(placement.drawn - faulty)
        if rule_at(evidence.model, spot).calls("IF") and placement.cell(spot) in placement.asked_cells
    ]
    fragile: dict[Spot, Trial] = {}
    for key in probes.first if spots else ():
        needed = [spot for spot in spots if key.at(spot) != "" and spot not in fragile]
        if failed := [spot for spot, value in fed_with(evidence, key, needed).items() if is_blank(value)]:
            cells = settings(evidence, key, list(placement.spots.values()))
            found = placement.found(cells | {placement.cell(spot): "" for spot in failed})
            fragile |= dict.fromkeys(failed, evidence.followed(key, found))
    return fragile
