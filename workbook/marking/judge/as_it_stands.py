"""The verdicts on cells as they stand: which are right, which only carry a slip forward, and which are at fault."""

from collections import defaultdict
from itertools import pairwise

from workbook.formulas.tree import constant
from workbook.marking.answers import as_value, is_blank, is_error
from workbook.marking.follow_through import Trial, Verdict
from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.feeding import in_isolation
from workbook.marking.key import Spot

_AT_FAULT = (Verdict.WRONG, Verdict.ERROR, Verdict.ENDED)


def fairest_trial(evidence: Evidence) -> tuple[Evidence, Trial]:
    """The trial, and the evidence with the standards that it used.

    A 0 for a blank is harmless until later cells count it. Then it is itself the mistake, if that costs less.
    """
    trial = _trial(evidence)
    if not (trial.verdicts and trial.blurs_a_blank(evidence.placement.asked_cells.values())):
        return evidence, trial
    strict = evidence.strict()
    other = _trial(strict)
    explained = trial.faulty() or trial.altered or evidence.altered
    return (evidence, trial) if explained and len(trial.faulty()) < len(other.faulty()) else (strict, other)


def _trial(evidence: Evidence) -> Trial:
    trial = evidence.followed(evidence.key, evidence.found, evidence.inputs)
    for spot, cause in evidence.uncertain.items():
        if trial.verdicts.get(spot) in (Verdict.MISSING, Verdict.ERROR) or cause not in evidence.contents.stored:
            trial.verdicts.pop(spot, None)
    for spot in _needless_starts(evidence, trial):
        del trial.verdicts[spot]
    if evidence.standard.by_hand:
        trial.verdicts |= dict.fromkeys(_left_out(evidence, trial), Verdict.CARRIED)
    suspects = [
        spot
        for spot, verdict in trial.verdicts.items()
        if verdict in _AT_FAULT or is_blank(evidence.at(spot)) or evidence.at(spot) == 0
    ]
    alone = in_isolation(evidence, trial, suspects)
    trial.proven = {spot for spot in alone if evidence.standard(spot).accepts(alone[spot], evidence.key.at(spot))}
    for spot in (spot for spot in suspects if trial.verdicts[spot] in _AT_FAULT):
        if spot in trial.proven or (spot not in alone and _inherits_error(evidence, trial, spot)):
            trial.verdicts[spot] = Verdict.CARRIED
        elif trial.verdicts[spot] is Verdict.ERROR and spot in alone and not is_error(alone[spot]):
            trial.verdicts[spot] = Verdict.WRONG
    return trial


def _needless_starts(evidence: Evidence, trial: Trial) -> list[Spot]:
    """A column's rule may not apply in row 1, where the model writes 0. If the column is filled, that may be empty."""
    return [
        (name, 0)
        for name, column in evidence.model.columns.items()
        if trial.verdicts.get((name, 0)) is Verdict.MISSING
        and column.first == constant(0) != column.rest
        and 2 * sum(not is_blank(each) for each in evidence.found[name]) >= evidence.key.rows[column.table] - 1 > 0
    ]


def _left_out(evidence: Evidence, trial: Trial) -> list[Spot]:
    """On paper, people leave a shortage of 0 empty, or a cycle's number after its first day.

    It is a habit, and no gap, if they never write that 0 or that repeat.
    """
    empty: dict[str, list[int]] = defaultdict(list)
    for (name, at), verdict in trial.verdicts.items():
        if verdict is Verdict.MISSING:
            empty[name].append(at)
    left_out, key = [], evidence.key
    for name, rows in empty.items():
        written = [value for value in map(as_value, evidence.found[name][1:]) if value != ""]
        zeros = [at for at in rows if 0 in (trial.expected[name, at], key.at((name, at)))]
        repeats = [at for at in rows if at and key.at((name, at)) == key.at((name, at - 1))]
        if len(zeros) > 1 and len(written) > len(rows) - len(zeros) and 0 not in written:
            left_out += [(name, at) for at in zeros]
        elif repeats == rows and len(rows) > len(written) > 1 and all(a != b for a, b in pairwise(written)):
            left_out += [(name, at) for at in repeats]
    return left_out


def _inherits_error(evidence: Evidence, trial: Trial, spot: Spot) -> bool:
    placement = evidence.placement
    errors = (placement.cell(other) for other in trial.verdicts if other != spot and is_error(evidence.at(other)))
    return trial.verdicts[spot] is Verdict.ERROR and evidence.contents.reaches(
        placement.cell(spot), errors, placement.spots
    )
