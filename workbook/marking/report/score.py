"""Marks, by rule or by counting cells."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from workbook.excel import Layout
from workbook.marking.asked import asked_in
from workbook.marking.judge.judgement import Judgement
from workbook.marking.key import Key
from workbook.marking.model_rules import subject_of
from workbook.marking.report.by_rules import shares_inherited, shares_lost
from workbook.marking.report.sentences import rounded_part
from workbook.marking.report.unearned import unearned, unknown
from workbook.marking.report.weights import weights_of
from workbook.spec import Model

BY_RULES_OUT_OF = 100.0
RUNS = "(replications)"
"""The subject of marks lost on a table of runs."""
_RUNS_TO_THE_REST = 0.25


@dataclass(frozen=True)
class Tally:
    """Marks before they are scaled: weights, or cells."""

    earned: float
    most: float
    lost: Mapping[str, float]
    """By column, result and changed input."""


def marks_by(layout: Layout) -> str:
    return layout.exercise.marks_by or layout.model.marking.by


def untouched(layout: Layout, key: Key) -> Tally:
    """The marks of an exercise in which nothing was found."""
    asked = asked_in(layout)
    by_rules = marks_by(layout) == "rules"
    most = weights_of(layout.model, asked) if by_rules else _worth(layout.model, key, asked)
    return Tally(0, sum(most.values()), {})


def tally(
    layout: Layout, judgements: Sequence[Judgement], owed: Mapping[str, int], habits: Sequence[Collection[str]]
) -> Tally:
    """`habits` has, for each site, the columns that were worked by a mistaken rule without formulas."""
    if marks_by(layout) == "rules":
        return _by_rules(layout, judgements, owed, habits)
    sites = [_by_cells(judgement, _asked(layout, judgement)) for judgement in judgements]
    lacking = {name: subject_of(layout.model, name).marks * count for name, count in owed.items()}
    most = sum(each.most for each in sites) + sum(lacking.values())
    return Tally(sum(each.earned for each in sites), most, _added(lacking, *(each.lost for each in sites)))


def with_replications(layout: Layout, marks: Tally, earned: float, most: float) -> Tally:
    """Add a table of runs that earned so much by its cells. By rule, it has a fixed part of the total."""
    if not most:
        return marks
    scale = _RUNS_TO_THE_REST * marks.most / most if marks_by(layout) == "rules" and marks.most else 1
    lost = _added(marks.lost, {RUNS: (most - earned) * scale})
    return Tally(marks.earned + earned * scale, marks.most + most * scale, lost)


def scaled(layout: Layout, score: float, most: float) -> tuple[float, float]:
    """The score and the maximum as they are given out. Work with a fault never rounds to full marks."""
    out_of = layout.model.marking.out_of or (BY_RULES_OUT_OF if marks_by(layout) == "rules" else None)
    if out_of and most:
        score, most = score * out_of / most, out_of
    return rounded_part(float(max(score, 0)), most), round(float(most), 2)


def share_lost(model: Model, kind: str) -> float:
    """Of a cell's marks, by the kind of its finding."""
    return 1 - {"typed": model.marking.typed, "fragile": model.marking.fragile}.get(kind, 0)


def checked(judgement: Judgement) -> int:
    """The number of cells judged."""
    evidence, placement = judgement.evidence, judgement.evidence.placement
    judged = {spot for spot in placement.asked_cells.values() if spot in judgement.kinds or evidence.key.has(spot)}
    sampled = {(name, at) for name, rows in placement.sampled.items() for at in rows}
    return len((judged | sampled) - unknown(evidence))


def _asked(layout: Layout, judgement: Judgement) -> Mapping[str, frozenset[int]]:
    placement = judgement.evidence.placement
    return asked_in(layout) if placement.ours else placement.marked


def _added(*amounts: Mapping[str, float]) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for name, amount in (pair for each in amounts for pair in each.items()):
        totals[name] += amount
    return {name: total for name, total in totals.items() if total > 1e-12}


def _worth(model: Model, key: Key, asked: Mapping[str, Iterable[int]]) -> dict[str, float]:
    filled = {name: sum(key.at((name, at)) != "" for at in rows) for name, rows in asked.items()}
    return {name: subject_of(model, name).marks * count for name, count in filled.items()}


def _by_cells(judgement: Judgement, asked: Mapping[str, Iterable[int]]) -> Tally:
    """Each cell with something in the key is worth its column's marks. A fault where the key is blank costs as much."""
    evidence, model = judgement.evidence, judgement.evidence.model
    shares = {spot: share_lost(model, kind) for spot, kind in judgement.kinds.items()}
    shares |= dict.fromkeys(unearned(judgement), 1)
    most, there = _worth(model, evidence.key, asked), _worth(model, evidence.key, evidence.placement.marked)
    lost = _added(
        {name: marks - there.get(name, 0) for name, marks in most.items()},
        *({name: subject_of(model, name).marks * share} for (name, _), share in shares.items()),
        *({owner: 1} for owner, _ in judgement.altered.values()),
    )
    return Tally(max(sum(most.values()) - sum(lost.values()), 0), sum(most.values()), lost)


def _by_rules(
    layout: Layout, judgements: Sequence[Judgement], owed: Mapping[str, int], habits: Sequence[Collection[str]]
) -> Tally:
    """Replications share each weight. What has nothing to judge in this variant is left out of the total."""
    model, asked = layout.model, asked_in(layout)
    sites = [shares_lost(each, _asked(layout, each), owed, own) for each, own in zip(judgements, habits, strict=True)]
    shares = {name: fmean(each[name] for each in sites if name in each) for site in sites for name in site}
    shares = dict.fromkeys(owed, 1.0) | shares
    placed = {name for each in judgements for name in each.evidence.placement.cells}
    shares |= shares_inherited(model, asked.keys() - shares.keys() - placed, shares)
    weights = weights_of(model, shares)
    most = sum(weights.values())
    a_cell = most / max(sum(map(checked, judgements)), 1)
    lost = _added(
        {name: weight * shares[name] for name, weight in weights.items()},
        *({owner: a_cell} for each in judgements for owner, _ in each.altered.values()),
    )
    return Tally(max(most - sum(lost.values()), 0), most, lost)
