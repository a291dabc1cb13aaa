"""Whether any cell really carries a fault forward."""

from workbook.compute.rules import Worksheet
from workbook.formulas.ranges import Range
from workbook.marking.answers import is_error
from workbook.marking.follow_through import Verdict
from workbook.marking.judge.judgement import Judgement
from workbook.marking.key import Spot
from workbook.marking.model_rules import needs_of, rule_at

_MOST_TRIED = 50


def is_carried_forward(judgement: Judgement, spots: list[Spot]) -> bool:
    """True if an unblamed cell reads one of these, of one column, and would be different if they were right."""
    evidence, trial, name = judgement.evidence, judgement.trial, spots[0][0]
    faults = [spot for spot in spots if spot in trial.expected and spot not in judgement.fragile]
    mended = _mended(judgement, faults)
    before, after = (Worksheet(evidence.model, each, trial.own.streams) for each in (trial.own.values, mended))
    errors = [evidence.placement.cell(spot) for spot in faults if is_error(evidence.at(spot))]
    for spot in _readers(judgement, name, [at for _, at in faults[:_MOST_TRIED]]):
        rule = rule_at(evidence.model, spot)
        if is_error(evidence.at(spot)):
            if evidence.contents.reaches(evidence.placement.cell(spot), errors, evidence.placement.spots):
                return True
        elif before.rule(rule)(spot[1]) != after.rule(rule)(spot[1]):
            return True
    return False


def _mended(judgement: Judgement, spots: list[Spot]) -> dict[str, object]:
    trial, values = judgement.trial, dict(judgement.trial.own.values)
    for name in {name for name, _ in spots if "." in name}:
        values[name] = Range(values[name])
    for name, at in filter(trial.follows, spots):
        if "." in name:
            values[name][at] = trial.expected[name, at]
        else:
            values[name] = trial.expected[name, at]
    return values


def _readers(judgement: Judgement, name: str, rows: list[int]) -> list[Spot]:
    """The cells that follow from the student's own, and whose rules may read these rows of a column."""
    model, verdicts = judgement.evidence.model, judgement.trial.verdicts
    near = dict.fromkeys((*(at + step for at in rows for step in (0, 1)), *range(_MOST_TRIED)))
    return [
        (reader, at)
        for reader in judgement.evidence.placement.asked
        if name in needs_of(model)[reader]
        for at in near
        if verdicts.get((reader, at)) is Verdict.CARRIED
        and (reader, at) not in judgement.kinds
        and judgement.evidence.at((reader, at)) is not None
    ]
