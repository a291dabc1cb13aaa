"""Answers in words: reading them from their boxes, and adding the marks that the teacher gives."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from workbook.compute import Run
from workbook.excel import Layout
from workbook.excel.arrangement import ROWS_A_QUESTION
from workbook.excel.questions import asked
from workbook.formulas.addresses import Cell
from workbook.formulas.functions.text import shown
from workbook.marking.contents import Contents
from workbook.marking.locate.defined_names import named_area
from workbook.marking.placement import place
from workbook.marking.report.findings import Answer, Submission
from workbook.spec import Model
from workbook.spec.model import Exercise

AWAITING = "Answers in words await the teacher's marks."

Marks = Mapping[str, Mapping[str, Any]]
"""The teacher's `score` and `comment` by `Answer.key`, so that they lapse when an answer changes."""

_LONGEST = 8000
_MOST_ROWS = 40


def with_questions(model: Model, exercise: Exercise, score: float, most: float) -> tuple[float, float]:
    """A score and its maximum once the questions count. They take their marks out of `out_of`, or else add to it."""
    marks = sum(each.marks for each in exercise.questions)
    if model.marking.out_of and most:
        return round(score * (most - marks) / most, 2), most
    return score, round(most + marks, 2)


def add_answers(submission: Submission, contents: Contents, run: Run, layout: Layout) -> None:
    """An empty box earns nothing. Every other answer waits, as does one whose box is not found."""
    headings = asked(run, layout)
    boxes = [_box(contents, layout, number, words) for number, words in enumerate(headings, 1)]
    for number, (question, box) in enumerate(zip(layout.exercise.questions, boxes, strict=True), 1):
        words = _written(contents, box, headings, layout.places.text_columns) if box else ""
        told, score = run.model.told(question.text, run.parameters), 0.0 if box and not words else None
        submission.answers.append(Answer(number, told, words, place(box) if box else None, question.marks, score))
    if any(each.score is None for each in submission.answers):
        submission.doubt(AWAITING)


def _box(contents: Contents, layout: Layout, number: int, heading: str) -> Cell | None:
    """Under its question, or where its name points."""
    area = named_area(contents.book, layout.names["answer", str(number)][0])
    under = ((sheet, row + 1, column) for (sheet, row, column), value in contents.stored.items() if value == heading)
    return area.corner if area else next(under, None)


def _written(contents: Contents, box: Cell, headings: list[str], columns: int) -> str:
    """What is in the box, and in the rows that run on from it up to the next question."""
    lines: list[str] = []
    for row in range(box[1], box[1] + _MOST_ROWS):
        cells = [contents.values.get((box[0], row, box[2] + n)) for n in range(columns)]
        line = " ".join(shown(each, "") for each in cells if each is not None).strip()
        if any(each in headings for each in cells) or (not line and row >= box[1] + ROWS_A_QUESTION - 1):
            break
        lines.append(line)
    return "\n".join(lines).strip()[:_LONGEST]


def awarded(answers: list[Answer], marks: Marks) -> list[Answer]:
    return [replace(each, **marks.get(each.key, {})) for each in answers]


def earned(answers: list[Answer]) -> float:
    return sum(each.score or 0 for each in answers)


def award(submission: Submission, marks: Marks) -> None:
    """Add the teacher's marks to a submission that has none yet."""
    submission.answers = awarded(submission.answers, marks)
    submission.score = round(submission.score + earned(submission.answers), 2)
    if AWAITING in submission.reasons and all(each.score is not None for each in submission.answers):
        submission.reasons.remove(AWAITING)
        submission.status = "review" if submission.reasons else "marked"
