"""Finding the cells that are right, but typed in where a formula was asked for."""

from workbook.formulas.tree import CONSTANTS
from workbook.formulas.values import Fault
from workbook.marking.follow_through import Trial, Verdict
from workbook.marking.judge.dependence import changeable, untried
from workbook.marking.judge.disguises import disguised
from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.fragile import Probing
from workbook.marking.judge.probes import Probes
from workbook.marking.key import Spot
from workbook.marking.model_rules import rule_at
from workbook.spec.folding import folded


def typed_cells(evidence: Evidence, trial: Trial, probes: Probes | None, probing: Probing) -> set[Spot]:
    """Right constants, bare or in disguise, where some input of the sheet could change the answer."""
    key, varying = evidence.key, changeable(evidence.model)
    asked = [spot for spot in evidence.placement.asked_cells.values() if spot[0] in varying and key.has(spot)]
    asked = [spot for spot in asked if spot not in evidence.placement.drawn]
    bare = {spot for spot in asked if evidence.is_constant(spot)}
    formulas = [spot for spot in asked if spot not in bare and spot not in evidence.uncertain]
    constants = bare | disguised(evidence, formulas, probes, probing)
    blanks = [spot for spot in asked if key.at(spot) == ""] if constants else []
    if 2 * sum(spot not in constants for spot in blanks) <= len(blanks):
        constants -= {*blanks} & bare  # A student may leave blanks empty. But a gap among formulas is one to be filled.
    return {
        spot
        for spot in constants
        if trial.verdicts.get(spot, Verdict.CARRIED) is Verdict.CARRIED and not _may_be_typed(evidence, probes, spot)
    }


def _may_be_typed(evidence: Evidence, probes: Probes | None, spot: Spot) -> bool:
    """A constant of the model's may be. So may a first wait or a last bound, which is always the same."""
    model, right = evidence.model, evidence.key.at(spot)
    column = model.columns.get(spot[0])
    if isinstance(right, Fault) or (
        column and not evidence.placement.ours and model.tables[column.table].role != "table"
    ):
        return True  # Nobody asked for the probabilities of a layout of the student's own to be live.
    if probes and probes.steady.get(spot) == right and type(right) is float and spot[0] not in untried(model):
        return True
    if right == "" or _is_at_an_end(evidence, spot):
        keys = (*probes.first, *probes.further) if probes else ()
        if all(evidence.standard(spot).accepts(key.at(spot), right) for key in keys if key.has(spot)):
            return True
    return spot[1] == 0 and folded(rule_at(model, spot)).kind in CONSTANTS


def _is_at_an_end(evidence: Evidence, spot: Spot) -> bool:
    column = evidence.model.columns.get(spot[0])
    if column and spot[1] and evidence.model.tables[column.table].role == "distribution":
        return not any(evidence.key.values[f"{column.table}.probability"][spot[1] + 1 :])
    return column is not None and spot[1] == 0
