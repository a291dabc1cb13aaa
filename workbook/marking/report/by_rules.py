"""The share of its weight that each column and result loses. A wrong rule loses all of it, and a stray slip little."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from statistics import fmean

from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.judgement import Judgement
from workbook.marking.key import Spot
from workbook.marking.model_rules import needs_of
from workbook.marking.report.unearned import unearned
from workbook.spec import Model


def shares_lost(
    judgement: Judgement, asked: Mapping[str, Iterable[int]], owed: Mapping[str, int], habits: Collection[str]
) -> dict[str, float]:
    """At one site. `habits` are the columns that were worked by a mistaken rule, without formulas."""
    key, marked = judgement.evidence.key, judgement.evidence.placement.marked
    faults: dict[str, dict[Spot, str]] = defaultdict(dict)
    for spot, kind in (judgement.kinds | dict.fromkeys(unearned(judgement), "missing")).items():
        faults[spot[0]][spot] = kind
    shares = {}
    for name, rows in asked.items():
        filled = [at for at in rows if key.at((name, at)) != ""]
        there = sum(at in marked.get(name, ()) for at in filled)
        count = len(filled) + owed.get(name, 0)
        if count or faults[name]:
            lost = 1.0 if name in habits else _share_of_faults(judgement, name, faults[name], max(there, 1))
            shares[name] = (lost * there + count - there) / count if count else lost
    return shares


def _share_of_faults(judgement: Judgement, name: str, faults: dict[Spot, str], count: int) -> float:
    """The first slip costs its cell, and each other two, so that a column that is half wrong has nothing left."""
    if not faults:
        return 0.0
    evidence, marking = judgement.evidence, judgement.evidence.model.marking
    of_rule = _faults_of_the_rule(evidence, name, faults)
    if {faults[spot] for spot in of_rule} - {"fragile"}:
        return 1.0
    kinds = Counter(kind for spot, kind in faults.items() if spot not in of_rule)
    slips = kinds["wrong"] + kinds["error"]
    cells: float = max(2 * slips - 1, 0) + kinds["missing"]
    cells += kinds["typed"] * (1 - marking.typed) + kinds["fragile"] * (1 - marking.fragile)
    return min(1.0, cells / count + (1 - marking.fragile) * bool(of_rule))


def _faults_of_the_rule(evidence: Evidence, name: str, faults: dict[Spot, str]) -> set[Spot]:
    """Those of a formula that fills at least half the column. To fail in the first row alone is a slip."""
    spots = [(name, at) for at in evidence.placement.marked.get(name, ()) if evidence.key.has((name, at))]
    copies = evidence.copies(spot for spot in spots if not evidence.is_constant(spot))
    rules = [each for each in copies.values() if len(each) > 1 and 2 * len(each) >= len(spots)]
    failing = {spot for each in rules for spot in each if faults.get(spot) in ("wrong", "error", "fragile")}
    later = {spot for spot in failing if spot[1]}
    return later and later | {spot for spot in failing if faults[spot] == "fragile"}


def shares_inherited(model: Model, names: Iterable[str], shares: Mapping[str, float]) -> dict[str, float]:
    """A column that an own layout does without fares as those do that take on its work."""
    readers: dict[str, set[str]] = defaultdict(set)
    for reader in (*model.columns, *model.results):
        for read in needs_of(model)[reader]:
            readers[read].add(reader)
    inherited = {}
    for name in names:
        seen, nearest = {name}, readers[name] - {name}
        while nearest and nearest.isdisjoint(shares):
            seen |= nearest
            nearest = {reader for each in nearest for reader in readers[each]} - seen
        heirs = nearest & shares.keys()
        if heirs:
            inherited[name] = fmean(shares[each] for each in heirs & model.columns.keys() or heirs)
    return inherited
