"""Naming a usual mistake, which is done only for the cells whose values it gives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from workbook.compute.rules import Worksheet
from workbook.formulas.tree import Node, call
from workbook.formulas.values import Fault
from workbook.language import say
from workbook.marking.answers import as_number, is_error
from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.feeding import fed_with
from workbook.marking.judge.judgement import Judgement
from workbook.marking.key import Key, Spot
from workbook.marking.model_rules import rule_at
from workbook.marking.report.showing import Showing
from workbook.marking.report.usual_mistakes import BOUNDARY, SLID, ZERO, Mistake, mistaken_forms
from workbook.marking.report.worked_example import WorkedExample

_MOST_ROWS_COMPARED, _MOST_PROBES = 200, 4
_BY_CHANCE = ("wrong row", "wrong distribution")
"""A slip of the pen can easily equal what these give."""


@dataclass(frozen=True)
class Diagnosis:
    mistake: Mistake
    explained: frozenset[Spot]
    habitual: bool = False
    """True if values without formulas follow the mistaken rule more often than not, where it makes a difference."""


def of_formula(judgement: Judgement, spots: Sequence[Spot]) -> Diagnosis | None:
    """The mistake that gives what one formula gives: in its faulty cells, in its right ones, and on other inputs."""
    evidence = judgement.evidence
    if any(_slid(judgement, spot) for spot in spots[:3]):
        return Diagnosis(SLID, frozenset(spots))
    if diagnosis := _wrong_divisor(judgement, spots[0]):
        return diagnosis
    rule, spots = _of_one_rule(evidence, spots)
    trees, cell = evidence.contents.trees, evidence.placement.cell
    copies = [spot for spot in _others(judgement, spots, rule) if trees.get(cell(spot)) == trees[cell(spots[0])]]
    for mistake, formula in mistaken_forms(Showing(evidence), rule):
        if (
            all(_gives(judgement, mistake, formula, [*spots, *copies]))
            and (mistake.name != "wrong row" or _reads_the_row(evidence, spots[0], rule, formula))
            and _holds_on_probes(judgement, mistake, formula, spots[:20])
        ):
            return Diagnosis(mistake, frozenset(spots))
    return None


def of_values(judgement: Judgement, spots: Sequence[Spot]) -> Diagnosis | None:
    """The mistake that gives all these typed values of one column, or that the column follows as a habit."""
    if diagnosis := _wrong_divisor(judgement, spots[0]):
        return diagnosis
    rule, ruled = _of_one_rule(judgement.evidence, spots)
    others, found = _others(judgement, ruled, rule), []
    for mistake, formula in mistaken_forms(Showing(judgement.evidence), rule):
        explained = {n for n, fits in zip(ruled, _gives(judgement, mistake, formula, ruled), strict=True) if fits}
        if len(explained) > (mistake.name in _BY_CHANCE):
            against = len(ruled) - len(explained) + sum(not n for n in _gives(judgement, mistake, formula, others))
            habitual = len(explained) > max(against, 1)
            if habitual or len(explained) == len(spots):
                found.append((len(explained) - against, Diagnosis(mistake, frozenset(explained), habitual)))
    return max(found, key=lambda each: each[0])[1] if found else None


def _of_one_rule(evidence: Evidence, spots: Sequence[Spot]) -> tuple[Node, list[Spot]]:
    """The first row may have a rule of its own."""
    rule = rule_at(evidence.model, max(spots))
    return rule, [spot for spot in spots if spot[1] or rule_at(evidence.model, spot) == rule]


def _others(judgement: Judgement, spots: list[Spot], rule: Node) -> list[Spot]:
    """The filled cells of the column that are not among these, and have the same rule."""
    evidence, name, taken = judgement.evidence, spots[0][0], set(spots)
    if name not in evidence.model.columns:
        return []
    rows = range(min(judgement.trial.own.rows[evidence.model.columns[name].table], _MOST_ROWS_COMPARED))
    others = [(name, at) for at in rows if at in evidence.placement.asked.get(name, ()) and (name, at) not in taken]
    return [
        spot for spot in others if spot[1] and evidence.at(spot) is not None and rule_at(evidence.model, spot) == rule
    ]


def _gives(judgement: Judgement, mistake: Mistake, formula: Node, spots: Sequence[Spot]) -> Iterator[bool]:
    """For each cell, whether the mistaken formula gives its value, in the trial that it is judged by."""
    evidence, rules = judgement.evidence, {}
    for spot in spots:
        trial = judgement.fragile.get(spot, judgement.trial)
        if id(trial) not in rules:
            rules[id(trial)] = Worksheet(evidence.model, trial.own.values, trial.own.streams).rule(formula)
        yield _agree(evidence, spot, mistake, trial.found[spot[0]][spot[1]], rules[id(trial)](spot[1]))


def _agree(evidence: Evidence, spot: Spot, mistake: Mistake, found: Any, value: Any) -> bool:
    if isinstance(value, Fault):
        return is_error(found) and mistake in (ZERO, BOUNDARY)
    return (spot[1] > 0 or mistake.name != "wrong row") and _is_the_same(evidence, spot, found, value)


def _is_the_same(evidence: Evidence, spot: Spot, found: Any, value: Any) -> bool:
    """A tolerance that is kind to right answers would let in false causes."""
    return replace(evidence.standard(spot), tolerance=None).accepts(found, value)


def _holds_on_probes(judgement: Judgement, mistake: Mistake, formula: Node, spots: list[Spot]) -> bool:
    evidence = judgement.evidence

    def holds(key: Key) -> bool:
        rule = Worksheet(evidence.model, key.values, key.streams).rule(formula)
        fed = fed_with(evidence, key, [spot for spot in spots if key.has(spot) and spot not in evidence.uncertain])
        return all(
            isinstance(value, Fault) or _agree(evidence, spot, mistake, found, value)
            for spot, found in fed.items()
            for value in [rule(spot[1])]
        )

    keys = judgement.probes.first if judgement.probes else []
    in_a_row = spots[0][0] in evidence.model.columns
    return all(map(holds, [key for key in keys if in_a_row or key.rows == evidence.key.rows][:_MOST_PROBES]))


def _reads_the_row(evidence: Evidence, spot: Spot, rule: Node, formula: Node) -> bool:
    placement, nodes = evidence.placement, set(formula.walk()) - set(rule.walk())
    new = {(node.value, spot[1] - (node.kind == "prev")) for node in nodes if node.kind in ("cell", "prev")}
    cells = [placement.cell(each) for each in new if placement.has(each)]
    return evidence.contents.reaches(placement.cell(spot), cells, placement.spots)


def _wrong_divisor(judgement: Judgement, spot: Spot) -> Diagnosis | None:
    """Some whole number fits almost any rounded quotient, so it must be one that the student could have meant."""
    if spot[0] in judgement.evidence.model.columns:
        return None
    example = WorkedExample(judgement.evidence, judgement.fragile.get(spot, judgement.trial), spot)
    node, found = example.taken(example.formula)[0], as_number(example.trial.found[spot[0]][0])
    if node.calls("AVERAGE", "AVERAGEIF", "AVERAGEIFS"):
        total = example.value(Node("call", node.value.replace("AVERAGE", "SUM"), node.args))
    else:
        total = example.value(node.args[0]) if node.calls("/") else None
    right = example.value(node)
    if not (found and total and right and type(total) is type(right) is float):
        return None
    ranges = [each for each in node.walk() if each.kind == "whole"]
    counts = [example.value(call(name, each)) for each in ranges for name in ("COUNT", "SUM", "MAX")]
    counts += [example.trial.own.rows[each.value.partition(".")[0]] for each in ranges]
    counts += [sum(cell not in ("", 0) for cell in example.trial.own.values[each.value]) for each in ranges]
    whole = [each for each in (round(total / right, 9), *counts) if type(each) in (int, float) and each % 1 == 0]
    near = {count + step for count in whole for step in (-1, 0, 1)}
    for divisor in sorted({round(each) for each in near if each > 1.5}, key=lambda each: abs(total / each - found)):
        if divisor != round(total / right) and _is_the_same(judgement.evidence, spot, found, total / divisor):
            advice = say("It seems to divide by {divisor}. Check what it should be divided by.", divisor=divisor)
            return Diagnosis(Mistake("wrong divisor", advice), frozenset([spot]))
    return None


def _slid(judgement: Judgement, spot: Spot) -> bool:
    """True if the same formula is right further up, where it reads an input that it has here moved off."""
    evidence = judgement.evidence
    contents, cells = evidence.contents, evidence.placement.cells[spot[0]]
    here = cells[spot[1]]
    above = next((cell for cell in cells[: spot[1]] if contents.trees.get(cell) == contents.trees[here]), None)
    if above is None or evidence.placement.spots.get(above) in judgement.kinds:
        return False
    wholes = {node.value for node in rule_at(evidence.model, spot).walk() if node.kind == "whole"}
    for was, now in zip(contents.calculator.references(above), contents.calculator.references(here), strict=False):
        owner = evidence.placement.spots.get((was.sheet, was.top, was.left), ("", 0))[0]
        alike = (now.sheet, now.left, now.height) == (was.sheet, was.left, was.height)
        column = evidence.model.columns.get(owner)
        rolls = column and evidence.model.tables[column.table].role == "table" and owner not in wholes
        is_scalar = bool(owner) and "." not in owner
        stands = is_scalar or (was.height > 1 and not rolls)
        if alike and now.top - was.top == here[1] - above[1] and stands:
            return True
    return False
