"""Marking one workbook: locate the model in it, judge each site that is found, and report."""

from collections.abc import Mapping

import numpy as np

from workbook.compute import Run
from workbook.excel import Layout
from workbook.handouts.master import Master, layout_for
from workbook.language import ENGLISH, say, speaking
from workbook.marking.contents import Contents
from workbook.marking.judge.evidence import gather
from workbook.marking.judge.judgement import Judgement, judge
from workbook.marking.judge.probes import probes_for
from workbook.marking.key import Key
from workbook.marking.locate.location import Site
from workbook.marking.locate.pins import pins_in, read_pins
from workbook.marking.locate.search import locate
from workbook.marking.placement import place, place_of_span
from workbook.marking.questions import add_answers, with_questions
from workbook.marking.replications import mark_replications, replications_worth
from workbook.marking.report.causes import causes_of, habits_in
from workbook.marking.report.doubts import doubts_of, notes_of
from workbook.marking.report.excerpts import excerpts_of
from workbook.marking.report.findings import Loss, Submission
from workbook.marking.report.messages import findings_of
from workbook.marking.report.score import RUNS, Tally, checked, marks_by, scaled, tally, untouched, with_replications
from workbook.marking.report.sentences import rounded_part
from workbook.marking.report.showing import Showing
from workbook.marking.report.unearned import rows_lacking
from workbook.spec.model import Exercise
from workbook.spreadsheet.book import Book


def full_marks(run: Run, exercise: Exercise, master: Master | None = None) -> float:
    """What a perfect exercise earns."""
    layout = layout_for(run, exercise, master)
    marks = with_replications(layout, untouched(layout, Key.of(run, layout)), 0, replications_worth(layout))
    return with_questions(run.model, exercise, *scaled(layout, 0, marks.most))[1]


def mark(
    book: Book,
    run: Run,
    exercise: Exercise,
    *,
    file: str,
    by_hand: bool = False,
    mapping: Mapping[str, str] | None = None,
    own_numbers: bool = True,
    master: Master | None = None,
    language: str | None = None,
    for_gradebook: bool = True,
) -> Submission:
    """Mark a workbook against a run. With `own_numbers`, it may hold another variant, and is then marked as that.

    `master` is what the exercise was made of, if that was a teacher's own file.
    Findings and notes are in the exercise's language. `language` replaces that if it is English.
    Unless it is `for_gradebook`, a provisional count of cells is out of the columns and results that were found.
    """
    contents, layout = Contents(book), layout_for(run, exercise, master)
    values_suffice = by_hand or not book.has_formulas
    language = language if language and exercise.language == ENGLISH else exercise.language
    submission = Submission(file, marks_by=marks_by(layout), language=language)
    pins, misplaced = pins_in(book, read_pins(run.model, mapping))
    with np.errstate(all="ignore"), speaking(language):
        location = locate(contents, run, layout, pins, own_numbers)
        judgements = [_judged(contents, run, layout, site, values_suffice) for site in location.sites]

        submission.notes, submission.absent = [*map(say, book.notes), *location.notes], location.absent
        submission.doubt(*misplaced, *location.doubts)
        owed = location.owed | _unfinished_rows(submission, judgements, run)
        if location.doubts and not for_gradebook and marks_by(layout) == "cells":
            owed = _without_what_is_absent(submission, owed, judgements)
        marks, for_runs = _report(submission, judgements, layout, owed), 0.0
        if judgements:
            placement = judgements[0].evidence.placement
            for_runs = mark_replications(submission, contents, run, layout, placement, values_suffice)
        _award(submission, layout, with_replications(layout, marks, for_runs, replications_worth(layout)), judgements)
        add_answers(submission, contents, run, layout)
        if exercise.is_live and any(each.kind in ("wrong", "missing") for each in submission.findings):
            submission.notes.append(
                say("The numbers quoted are those of the run that was saved. The sheet draws new ones.")
            )
    if not judgements:
        submission.max_score = full_marks(run, exercise, master)
        submission.doubt(f'No table like that of "{run.model.title}" was found. Point at its columns with --map.')
    if values_suffice and not by_hand:
        submission.doubt("The file has only values, so it was marked as work by hand. Formulas could not be checked.")
    return submission


def _judged(contents: Contents, run: Run, layout: Layout, site: Site, by_hand: bool) -> Judgement:
    probes = None if by_hand else probes_for(site, layout, run.variant.rows)
    return judge(gather(run.model, contents, site, by_hand), probes)


def _unfinished_rows(submission: Submission, judgements: list[Judgement], run: Run) -> dict[str, int]:
    """The cells owed by event tables that stop before the run is over. Each table gets a note."""
    owed: dict[str, int] = {}
    for judgement in judgements[:1]:
        placement = judgement.evidence.placement
        for table, count in rows_lacking(judgement, run).items():
            names = [name for name in placement.marked if name.startswith(f"{table}.")]
            owed |= dict.fromkeys(names, count)
            last = place(placement.cells[names[0]][-1])
            note = say("The table stops at {cell}, before the run is over. The rows it lacks earn nothing.", cell=last)
            submission.notes.append(note)
    return owed


def _without_what_is_absent(
    submission: Submission, owed: dict[str, int], judgements: list[Judgement]
) -> dict[str, int]:
    found = {name for judgement in judgements for name in judgement.evidence.placement.cells}
    if owed.keys() - found:
        submission.doubt("The score is out of what was found. In a gradebook, or by rule, it is out of the whole.")
    return {name: count for name, count in owed.items() if name in found}


def _report(submission: Submission, judgements: list[Judgement], layout: Layout, owed: Mapping[str, int]) -> Tally:
    """Add the findings of all the sites, and return their marks."""
    habits = []
    for judgement in judgements:
        evidence, placement = judgement.evidence, judgement.evidence.placement
        causes = causes_of(judgement)
        habits.append(habits_in(causes))
        submission.own_layout |= not placement.ours
        submission.findings += findings_of(judgement, causes)
        submission.excerpts += excerpts_of(evidence, judgement.trial)
        submission.notes += [note for note in notes_of(judgement) if note not in submission.notes]
        with speaking(ENGLISH):
            submission.doubt(*doubts_of(judgement, layout))
    submission.checked = sum(map(checked, judgements))
    submission.mapping = _mapping(judgements)
    return tally(layout, judgements, owed, habits)


def _award(submission: Submission, layout: Layout, marks: Tally, judgements: list[Judgement]) -> None:
    score, most = scaled(layout, marks.earned, marks.most)
    submission.score, submission.max_score = with_questions(layout.model, layout.exercise, score, most)
    submission.losses = _losses(judgements, marks, with_questions(layout.model, layout.exercise, most, most)[0])


def _losses(judgements: list[Judgement], marks: Tally, out_of: float) -> list[Loss]:
    """Where more was lost than there was to earn, each bears its part."""
    lost, showings = sum(marks.lost.values()), [Showing(each.evidence) for each in judgements]
    if not (lost and marks.most and judgements):
        return []
    scale, losses = out_of / marks.most * (marks.most - marks.earned) / lost, []
    for name, amount in marks.lost.items():
        showing = next((each for each in showings if name in each.evidence.placement.cells), showings[0])
        header = say("Replications") if name == RUNS else showing.header(name)
        losses.append(Loss(name, header, rounded_part(amount * scale, out_of)))
    return losses


def _mapping(judgements: list[Judgement]) -> dict[str, str]:
    places: dict[str, list[str]] = {}
    for evidence in (judgement.evidence for judgement in judgements):
        for name, cells in evidence.placement.cells.items():
            if name in evidence.key.values:
                places.setdefault(name, []).append(place_of_span(cells))
    return {name: ", ".join(dict.fromkeys(each)) for name, each in places.items()}
