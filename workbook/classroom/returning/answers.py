"""answers.csv: the class's answers in words, question by question, with a column for the teacher's marks."""

from pathlib import Path

from workbook.classroom.assignment import Assignment
from workbook.classroom.collecting.attempts import Ledger
from workbook.classroom.directory import Directory
from workbook.classroom.listing import read_listing
from workbook.classroom.returning.gradebook import Line, student_at
from workbook.errors import WorkbookError
from workbook.files.numbers import parse_number
from workbook.files.output import csv_bytes
from workbook.marking.report.sentences import figure

FILE = "answers.csv"

_HEADERS = ("id", "name", "question", "answer", "mark", "max_mark", "comment", "key")
_NOT_FOUND = "(Its box was not found. Look in the file.)"


def take_marks(path: Path, assignment: Assignment, ledger: Ledger) -> None:
    """Note the teacher's marks and comments. Raises WorkbookError for a mark that is no number within its maximum.

    Each belongs to the answer that stood beside it, which its key tells even if a later file has come since.
    """
    listing, questions = read_listing(path, "id"), assignment.terms.exercise.questions
    columns = listing.named(*_HEADERS)
    if not {"id", "mark", "key"} <= columns.keys():
        raise WorkbookError(f'{path}: the column "id", "mark" or "key" is gone. Put it back, or delete the file.')
    directory, most = Directory(assignment.students.values()), {f"q{n}": q.marks for n, q in enumerate(questions, 1)}
    for row in listing.body:
        mark, key = listing.cell(row, columns["mark"]), listing.cell(row, columns["key"])
        student, maximum = student_at(listing, row, columns, assignment, directory), most.get(key.partition("-")[0])
        if student is None or maximum is None:
            if mark:
                raise WorkbookError(
                    f"{listing.place(row)}: whose answer this marks cannot be told. Restore its id and key."
                )
            continue
        number, comment = parse_number(mark), listing.cell(row, columns["comment"]) if "comment" in columns else ""
        number = number * maximum if number is not None and "%" in mark else number
        if mark and (number is None or not 0 <= number <= maximum):
            raise WorkbookError(f'{listing.place(row)}: the mark must be from 0 to {maximum:g}, not "{mark}".')
        ledger.answer_marks.setdefault(student, {})[key] = {"comment": comment} | ({"score": number} if mark else {})


def answers_csv(lines: list[Line]) -> bytes:
    answers = sorted(((line, each) for line in lines for each in line.answers), key=lambda pair: pair[1].number)
    rows = [
        [
            *(line.student.id, line.student.name, f"{each.number}. {each.question}"),
            each.answer if each.cell else _NOT_FOUND,
            *("" if each.score is None else figure(each.score), figure(each.max_score)),
            *(each.comment, each.key),
        ]
        for line, each in answers
    ]
    return csv_bytes([list(_HEADERS), *rows])
