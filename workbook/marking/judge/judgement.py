"""Judging one site, step by step."""

from dataclasses import dataclass, field
from functools import cached_property

from workbook.marking.follow_through import Trial, Verdict
from workbook.marking.givens import Altered
from workbook.marking.judge.as_it_stands import fairest_trial
from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.fragile import Probing, probe
from workbook.marking.judge.fragile_draws import fragile_draws
from workbook.marking.judge.probes import Probes
from workbook.marking.judge.typed import typed_cells
from workbook.marking.key import Spot
from workbook.marking.sampling import Misfit, misdrawn

_KINDS = {Verdict.WRONG: "wrong", Verdict.MISSING: "missing", Verdict.ERROR: "error"}


@dataclass(frozen=True)
class Judgement:
    evidence: Evidence
    trial: Trial
    """The work as it stands."""
    typed: list[Spot] = field(default_factory=list)
    """Right constants where a formula is needed. One that is empty, for a blank, is reported as missing."""
    fragile: dict[Spot, Trial] = field(default_factory=dict)
    """Each with a trial on other inputs in which it failed."""
    misdrawn: dict[Spot, Misfit] = field(default_factory=dict)
    """Formulas that draw their own random numbers, from the wrong distribution."""
    probes: Probes | None = None

    @cached_property
    def kinds(self) -> dict[Spot, str]:
        """The kind of finding for each cell at fault."""
        kinds = {spot: _KINDS[self.trial.verdicts[spot]] for spot in self.trial.faulty()}
        kinds |= dict.fromkeys(self.misdrawn, "wrong")
        kinds |= dict.fromkeys(self.fragile, "fragile")
        return kinds | {spot: "missing" if self.evidence.at(spot) is None else "typed" for spot in self.typed}

    @cached_property
    def altered(self) -> Altered:
        """The inputs and other given cells that were changed."""
        placement, key = self.evidence.placement, self.evidence.key
        others = {placement.cell(spot): (spot[0], key.at(spot)) for spot in self.trial.altered}
        return self.evidence.altered | {
            cell: each for cell, each in others.items() if cell not in self.evidence.altered
        }


def judge(evidence: Evidence, probes: Probes | None) -> Judgement:
    """Follow the work through. Unless it is by hand, then try its formulas on the probes, and look for typed cells."""
    evidence, trial = fairest_trial(evidence)
    drawn = misdrawn(evidence.model, evidence.contents.calculator, evidence.placement, trial.own)
    if evidence.standard.by_hand:
        return Judgement(evidence, trial, misdrawn=drawn)
    probing = probe(evidence, trial, probes) if probes else Probing()
    probing |= Probing(fragile_draws(evidence, trial, probes) if probes else {})
    typed = typed_cells(evidence, trial, probes, probing)
    fragile = {spot: probing.fragile[spot] for spot in sorted(probing.fragile.keys() - typed)}
    return Judgement(evidence, trial, sorted(typed), fragile, drawn, probes)
