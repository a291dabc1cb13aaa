"""Grouping faulty cells by their cause: one formula filled down, one mistaken rule, or a slip on its own."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from workbook.marking.judge.judgement import Judgement
from workbook.marking.key import Spot
from workbook.marking.report.diagnosis import Diagnosis, of_formula, of_values
from workbook.spec import Model

_MANY_SLIPS = 5
_MOST_DIAGNOSED = 100


@dataclass(frozen=True)
class Cause:
    spots: list[Spot]
    """Cells of one column, or a result. Those that are at fault now come before those that are fragile."""
    diagnosis: Diagnosis | None = None


def causes_of(judgement: Judgement) -> list[Cause]:
    """In the order in which the work is done, so that a cause comes before its effects."""
    model, order = judgement.evidence.model, list(judgement.evidence.placement.cells)
    groups: dict[tuple[str, Hashable], list[Spot]] = {}
    for spot in sorted(judgement.kinds.keys() - judgement.misdrawn.keys(), key=lambda n: (n in judgement.fragile, n)):
        groups.setdefault((spot[0], _in_common(judgement, spot)), []).append(spot)
    causes: list[Cause] = []
    for (name, common), spots in groups.items():
        drawn = name in judgement.evidence.placement.sampled
        if common in ("typed", "missing") or drawn or len(causes) > _MOST_DIAGNOSED:
            causes.append(Cause(spots))
        else:
            causes += _of_slips(judgement, spots) if common == "slip" else [Cause(spots, of_formula(judgement, spots))]
    first = {id(cause): min(cause.spots) for cause in causes}
    return sorted(causes, key=lambda n: (_stage(model, (spot := first[id(n)])[0]), spot[1], order.index(spot[0])))


def habits_in(causes: list[Cause]) -> set[str]:
    """The columns that were worked by a mistaken rule, without formulas."""
    return {cause.spots[0][0] for cause in causes if cause.diagnosis and cause.diagnosis.habitual}


def _in_common(judgement: Judgement, spot: Spot) -> Hashable:
    """What the faults of a column that share a message have in common: their kind, or their formula."""
    evidence, kind = judgement.evidence, judgement.kinds[spot]
    if kind in ("typed", "missing"):
        return kind
    return "slip" if evidence.is_constant(spot) else evidence.contents.trees[evidence.placement.cell(spot)]


def _of_slips(judgement: Judgement, spots: list[Spot]) -> Iterator[Cause]:
    if len(spots) > 1 and (diagnosis := of_values(judgement, spots)):
        yield Cause([spot for spot in spots if spot in diagnosis.explained], diagnosis)
        spots = [spot for spot in spots if spot not in diagnosis.explained]
    if len(spots) >= _MANY_SLIPS:
        yield Cause(spots)
    else:
        yield from (Cause([spot], of_values(judgement, [spot])) for spot in spots)


def _stage(model: Model, key: str) -> tuple[int, int]:
    table = model.tables.get(key.partition(".")[0]) if "." in key else None
    return (2, 0) if table is None else (table.role == "table", list(model.tables).index(table.name))
