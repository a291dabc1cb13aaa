"""The cells that earn nothing though no finding blames them."""

from workbook.compute import Run
from workbook.marking.answers import as_number, is_blank
from workbook.marking.follow_through import Verdict
from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.judgement import Judgement
from workbook.marking.key import Spot
from workbook.marking.model_rules import needs_of

_NEARLY_WHOLE = 0.7
"""A table that a slip ends early is forgiven its last rows if it has this share of them."""


def unearned(judgement: Judgement) -> set[Spot]:
    evidence, short = judgement.evidence, cut_short(judgement)
    ended = {spot for spot, verdict in judgement.trial.verdicts.items() if verdict is Verdict.ENDED}
    spots = hollow(judgement) | unknown(evidence) | {spot for spot in ended if spot[0].partition(".")[0] in short}
    return {spot for spot in spots if evidence.key.at(spot) != ""}


def cut_short(judgement: Judgement) -> list[str]:
    """The tables that end so much sooner than the key's that their last rows are not forgiven."""
    theirs = judgement.trial.own.rows
    return [table for table, rows in judgement.evidence.key.rows.items() if theirs[table] < _NEARLY_WHOLE * rows]


def rows_lacking(judgement: Judgement, run: Run) -> dict[str, int]:
    """How many rows an own layout's table stops short by. The model's own run says about how long it would be."""
    rows = judgement.evidence.key.rows
    return {
        table: max(run.rows(table) - rows[table], 1)
        for table in _unfinished(judgement)
        if rows[table] < run.sizes[table].room
    }


def _unfinished(judgement: Judgement) -> list[str]:
    """The tables of an own layout that stop before their `until` comes true, by the key and by their own cells."""
    evidence, tables = judgement.evidence, []
    for table in () if evidence.placement.ours else evidence.model.tables_of():
        if table.until and any(each.key in evidence.placement.marked for each in table.columns.values()):
            ends = [key.values.get(table.until.key) or [True] for key in (evidence.key, judgement.trial.own)]
            tables += [table.name] * all(each[-1] is False and True not in each for each in ends)
    return tables


def unknown(evidence: Evidence) -> set[Spot]:
    """Cells that we cannot calculate, and that have no saved value."""
    return {spot for spot, cell in evidence.uncertain.items() if cell not in evidence.contents.stored}


def hollow(judgement: Judgement) -> set[Spot]:
    """Zeros and blanks that merely agree with other zeros and blanks. They are no mistake, and no work either."""
    evidence, trial = judgement.evidence, judgement.trial
    asked, verdicts = evidence.placement.asked, trial.verdicts
    faulty = {key for key, _ in trial.faulty()}
    if not faulty:
        return set()
    flat = {key for key, rows in asked.items() if all(_is_nothing(evidence.found[key][at]) for at in rows)}
    while worked := {key for key in flat - faulty if _comes_of_work(evidence, key, flat)}:
        flat -= worked
    spots = {(key, at) for key in flat for at in asked[key]}
    return {spot for spot in spots - trial.proven if spot in verdicts or evidence.is_constant(spot)}


def _comes_of_work(evidence: Evidence, name: str, flat: set[str]) -> bool:
    """True for zeros that follow from other cells than `flat` ones, or that the inputs alone rightly give."""
    asked = evidence.placement.asked
    sources = needs_of(evidence.model)[name].intersection(asked) - {name}
    return bool(sources - flat) if sources else all(evidence.key.at((name, at)) in ("", 0) for at in asked[name])


def _is_nothing(found: object) -> bool:
    return is_blank(found) or as_number(found) == 0
