"""Reasons for the teacher to look at what was judged, and notes on how it was counted."""

from collections.abc import Iterator

from workbook.excel import Layout
from workbook.formulas.addresses import span_address
from workbook.language import say
from workbook.marking.answers import is_error, shown
from workbook.marking.follow_through import Verdict
from workbook.marking.judge.judgement import Judgement
from workbook.marking.model_rules import subject_of
from workbook.marking.placement import place
from workbook.marking.report.unearned import cut_short, hollow, unknown
from workbook.spec.model import Column


def doubts_of(judgement: Judgement, layout: Layout) -> Iterator[str]:
    if judgement.evidence.placement.ours:
        if judgement.probes is None and not judgement.evidence.standard.by_hand:
            yield "The formulas could not be tried on other inputs."
        yield from _of_given_cells(judgement, layout)
    else:
        yield from _of_mostly_wrong_columns(judgement)
    yield from _of_recalculation(judgement)


def notes_of(judgement: Judgement) -> Iterator[str]:
    """A word on all that earns nothing and has no finding."""
    evidence, placement = judgement.evidence, judgement.evidence.placement
    if hollow(judgement) - judgement.kinds.keys():
        yield say("Zeros or blanks that only agree with other zeros or blanks earn no marks.")
    for table in cut_short(judgement):
        cells = [
            each[0] for key, each in placement.cells.items() if key.startswith(f"{table}.") and key in placement.asked
        ]
        if cells:
            yield say(
                'The table on "{sheet}" has {rows} of its {wanted} rows. The others earn nothing.',
                sheet=cells[0][0],
                rows=judgement.trial.own.rows[table],
                wanted=evidence.key.rows[table],
            )
    if spots := unknown(evidence):
        yield say(
            "Cells that we cannot calculate and that have no saved value, such as {cell}, have no marks yet.",
            cell=place(placement.cell(min(spots))),
        )


def _of_recalculation(judgement: Judgement) -> Iterator[str]:
    evidence, trial, contents = judgement.evidence, judgement.trial, judgement.evidence.contents
    if causes := list(dict.fromkeys(evidence.uncertain.values())):
        more = f" There are {len(causes)} such formulas." * (len(causes) > 1)
        saved = (
            "Saved values were used." if causes[0] in contents.stored else "With no saved value, it has no mark yet."
        )
        yield f"The formula in {place(causes[0])} {contents.unsupported[causes[0]]}.{more} {saved}"
    if evidence.disagreeing:
        cell, count = evidence.disagreeing[0], len(evidence.disagreeing)
        theirs, ours = shown(contents.stored[cell]), shown(contents.values.get(cell))
        more = f" {count} cells differ in this way." * (count > 1)
        yield f"{place(cell)} was saved as {theirs}, but we recalculate it as {ours}.{more}"
    astray = [spot for spot in trial.verdicts if is_error(evidence.at(spot)) or spot in trial.proven]
    if astray and not (judgement.kinds or judgement.altered or evidence.standard.by_hand or evidence.uncertain):
        where = place(evidence.placement.cell(astray[0]))
        yield f"{where} is not the key's value, though its formula is right and no cell before it is wrong."


def _of_given_cells(judgement: Judgement, layout: Layout) -> Iterator[str]:
    """The workbook's own record says what was given, and a student can edit it."""
    evidence = judgement.evidence
    for cell, spot in evidence.placement.spots.items():
        if cell in evidence.values or cell in judgement.altered:
            continue
        subject = evidence.model.columns.get(spot[0]) or evidence.model.results.get(spot[0])
        worked = subject and subject.marks and not getattr(subject, "counts_rows", False)
        if worked and layout.is_given(*spot) and evidence.key.at(spot) != "":
            yield f"{place(cell)} is empty, though the exercise is said to give it."
            return


def _of_mostly_wrong_columns(judgement: Judgement) -> Iterator[str]:
    """In an own layout, they are so wrong that we may have taken them for what they are not."""
    model, placement, trial = judgement.evidence.model, judgement.evidence.placement, judgement.trial
    for name, asked in placement.asked.items():
        wrong = sum(trial.verdicts.get((name, at)) is Verdict.WRONG for at in asked)
        if len(asked) > 2 and wrong > len(asked) * _believable(model.columns[name], name in placement.named):
            what = f'Most of {span_address(placement.cells[name])} is wrong as "{subject_of(model, name).label}".'
            yield f"{what} It may be another column, or use other data than the model."


def _believable(column: Column, named: bool) -> float:
    """The share of wrong cells that leaves no doubt. The student may have had another distribution or parameter."""
    kinds = {node.kind for node in column.rest.walk()}
    return 0.5 if not named or "whole" in kinds else 0.85 if "scalar" in kinds else 1.0
