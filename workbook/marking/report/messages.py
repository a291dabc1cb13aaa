"""Turning causes into findings that a student can learn from. Cells with one cause get one message."""

from collections.abc import Iterator

from workbook.formulas.addresses import address
from workbook.language import say
from workbook.marking.answers import is_error
from workbook.marking.follow_through import Verdict
from workbook.marking.givens import as_input
from workbook.marking.judge.judgement import Judgement
from workbook.marking.model_rules import subject_of
from workbook.marking.report.carrying import is_carried_forward
from workbook.marking.report.causes import Cause
from workbook.marking.report.draw_messages import draw_statement, drawing_formula, misdrawn_findings
from workbook.marking.report.findings import Finding
from workbook.marking.report.sentences import paragraph
from workbook.marking.report.showing import Showing
from workbook.marking.report.worked_example import WorkedExample

Versions = tuple[str, str]
"""A message with the right answer, and without."""


def findings_of(judgement: Judgement, causes: list[Cause]) -> list[Finding]:
    return [
        *_changed_inputs(judgement),
        *misdrawn_findings(judgement),
        *(finding for cause in causes for finding in _of_cause(judgement, cause)),
    ]


def _of_cause(judgement: Judgement, cause: Cause) -> Iterator[Finding]:
    evidence, name, diagnosis = judgement.evidence, cause.spots[0][0], cause.diagnosis
    showing, versions = Showing(evidence), _worded(judgement, cause)
    for spot in sorted(cause.spots):
        cell, expected = evidence.placement.cell(spot), judgement.trial.due(spot)
        yield Finding(
            judgement.kinds[spot],
            cell[0],
            address(cell),
            showing.plain(name, evidence.placement.written(name, expected)),
            showing.plain(name, evidence.values.get(cell)),
            *versions,
            name,
            showing.label(name),
            diagnosis.mistake.name if diagnosis and spot in diagnosis.explained else "",
        )


def _worded(judgement: Judgement, cause: Cause) -> Versions:
    evidence, spots, diagnosis = judgement.evidence, cause.spots, cause.diagnosis
    kind = judgement.kinds[spots[0]]
    if kind == "typed":
        return (_typed(judgement, cause),) * 2
    telling = [
        spot for spot in spots if judgement.kinds[spot] == kind and (kind != "missing" or evidence.key.at(spot) != "")
    ]
    telling = [spot for spot in telling if not diagnosis or spot in diagnosis.explained] or telling or spots
    spot = telling[kind == "missing" and len(telling) > 2 and telling[0][1] == 0]  # Row 1 is a poor example.
    example = WorkedExample(evidence, judgement.fragile.get(spot, judgement.trial), spot)
    lead = _lead(judgement, cause)
    where = address(evidence.placement.cell(spot)) if lead else Showing(evidence).where(spot)
    if formula := drawing_formula(evidence, spot[0]):
        return (paragraph(lead, draw_statement(formula, example, kind, where)),) * 2
    statements = {"missing": _missing, "fragile": _fragile}.get(kind, _wrong)(example, where)
    elsewhere = kind != "fragile" and spots[-1] in judgement.fragile
    carried = kind in ("wrong", "error") and is_carried_forward(judgement, spots)
    ending = paragraph(
        say("On other inputs the same formula fails in other rows too.") * elsewhere,
        say(diagnosis.mistake.advice) if diagnosis and spot in diagnosis.explained else "",
        evidence.model.told(subject_of(evidence.model, spot[0]).hint, evidence.key.values),
        say("Cells that only carry this forward lose no further marks.") * carried,
    )
    return paragraph(lead, statements[0], ending), paragraph(lead, statements[1], ending)


def _lead(judgement: Judgement, cause: Cause) -> str:
    """What is amiss with several cells, before the example of one."""
    first, evidence = cause.spots[0], judgement.evidence
    count = sum((spot in judgement.fragile) == (first in judgement.fragile) for spot in cause.spots)
    values = {"header": Showing(evidence).header(first[0]), "count": count}
    if count == 1:
        return ""
    if judgement.kinds[first] == "missing":
        return say("{header}: {count} cells are empty.", **values)
    if judgement.kinds[first] == "fragile":
        return say("{header}: one formula, in {count} cells, holds only for these inputs.", **values)
    if evidence.is_constant(first):
        return say("{header}: {count} cells are wrong.", **values)
    return say("{header}: one formula goes wrong in {count} cells.", **values)


def _typed(judgement: Judgement, cause: Cause) -> str:
    """A value that only follows from an earlier slip is not called right."""
    spot, showing = cause.spots[0], Showing(judgement.evidence)
    right = all(judgement.trial.verdicts.get(each) is not Verdict.CARRIED for each in cause.spots)
    values = {"header": showing.header(spot[0]), "count": len(cause.spots)}
    values |= {"where": showing.where(spot), "found": showing.found(spot)}
    if len(cause.spots) > 1 and right:
        statement = say("{header}: {count} cells are right, but typed in.", **values)
    elif len(cause.spots) > 1:
        statement = say("{header}: {count} cells are typed in.", **values)
    elif right:
        statement = say("{where}: {found} is right, but typed in.", **values)
    else:
        statement = say("{where}: {found} follows from your other cells, but is typed in.", **values)
    disguise = say(
        "The formula in {cell} does not work it out from the inputs.",
        cell=address(showing.evidence.placement.cell(spot)),
    )
    advice = say("Use a formula, so that the work follows when the numbers change.")
    return paragraph(statement, disguise * (not judgement.evidence.is_constant(spot)), advice)


def _missing(example: WorkedExample, where: str) -> Versions:
    empty = say("{where} is empty.", where=where)
    if example.expected == "":
        words = paragraph(empty, say("That suits these numbers, but others could need a value here. Use a formula."))
        return words, words
    answer = say("It should be {answer}.", answer=example.answer())
    return paragraph(empty, answer, example.working()), paragraph(empty, example.sources())


def _wrong(example: WorkedExample, where: str) -> Versions:
    showing, spot = example.showing, example.spot
    exactly = showing.found(spot) == example.answer()
    values = {"where": where, "found": showing.found(spot, exactly), "answer": example.answer(exactly)}
    if is_error(example.evidence.at(spot)):
        told = say("{where} shows {found}, but should be {answer}.", **values)
        return paragraph(told, example.working()), paragraph(say("{where} shows {found}.", **values), example.sources())
    if not exactly and (equation := example.equation()):
        told = say("{where}: you have {found}, but {equation}.", equation=equation, **values)
    else:
        told = paragraph(say("{where}: you have {found}, but it should be {answer}.", **values), example.working())
    return told, paragraph(say("{where}: you have {found}, which is not right.", **values), example.sources())


def _fragile(example: WorkedExample, where: str) -> Versions:
    name, at = example.spot
    found, value = example.trial.found[name][at], example.showing.value
    exactly = value(name, found) == example.answer()
    lead, blind = say("{where}: it is right now, but goes wrong on other inputs.", where=where), _blind_to(example)
    there = say(
        "There it gives {found} in place of {answer}.",
        found=value(name, found, exactly),
        answer=example.answer(exactly),
    )
    return paragraph(lead, there, example.working(), blind), paragraph(lead, blind)


def _blind_to(example: WorkedExample) -> str:
    """Say which changed input the formula does not read. Only in our own exercise are these changed."""
    evidence = example.evidence
    model, placement = evidence.model, evidence.placement
    for node in example.formula.walk() if placement.ours else ():
        name = node.value.partition(".")[0] if node.kind == "whole" else node.value
        if node.kind == "scalar" and name in model.parameters and name in placement.cells:
            keys = [name]
            words = say('It does not follow a change of "{label}".', label=model.parameters[name].label)
        elif node.kind == "whole" and model.tables[name].role == "distribution":
            keys = [f"{name}.{each}" for each in ("probability", "frequency", "cumulative", "from", "to")]
            words = say(
                'It does not follow a change of the probabilities of "{label}".', label=model.tables[name].label
            )
        else:
            continue
        changed = example.trial.key.values[keys[0]] != evidence.key.values[keys[0]]
        cells = [each for key in keys for each in placement.cells.get(key, ())]
        if changed and not evidence.contents.reaches(placement.cell(example.spot), cells):
            return words
    return ""


def _changed_inputs(judgement: Judgement) -> Iterator[Finding]:
    evidence, showing = judgement.evidence, Showing(judgement.evidence)
    for cell, (owner, right) in judgement.altered.items():
        column = evidence.placement.spots.get(cell, ("", 0))[0]
        found, label = evidence.values.get(cell), showing.label(column if column in evidence.model.columns else owner)
        exactly = showing.content(owner, right) == showing.content(owner, found)
        given, theirs = (showing.content(owner, each, exactly) for each in (right, found))
        followed = as_input(found, right) is not None
        message = paragraph(
            say("{label}: the exercise gave {given}, and you have {found}.", label=label, given=given, found=theirs),
            say("Your work is followed through from there.") * followed,
        )
        values = showing.plain(owner, right), showing.plain(owner, found)
        yield Finding("input-changed", cell[0], address(cell), *values, message, message, owner, label)
