"""gradebook.csv: a line for each student. The teacher may change it, and a rerun keeps those changes."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path

from workbook.classroom.assignment import Assignment, Student
from workbook.classroom.collecting.attempts import Attempt, Ledger, by_student, doubts_between
from workbook.classroom.directory import Directory
from workbook.classroom.listing import Listing, read_listing
from workbook.errors import WorkbookError
from workbook.files.numbers import parse_number, sure_number
from workbook.files.output import csv_bytes, inert
from workbook.marking import full_marks
from workbook.marking.questions import AWAITING, awarded, earned
from workbook.marking.report.findings import Answer
from workbook.marking.report.sentences import figure

FILE = "gradebook.csv"
STATUSES = ("marked", "review", "unreadable", "missing")

CHECKED = "checked"
"""What a teacher types as the status to accept a doubtful mark."""
REMARK = "feedback"
"""The header of a column that the teacher may add, whose words go to the student."""
_HEADERS = ("id", "name", "score", "max_score", "status", "late", "automatic_score", "file", "notes")


@dataclass
class Line:
    student: Student
    full_marks: Callable[[], float]
    """Asked only if there is no file, since it takes a run."""
    attempts: list[Attempt]
    """The first is the one that counts."""
    reasons: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    manual: str | None = None
    """The teacher's own mark: a number, or a word such as EX."""
    settled: bool = False
    """True if the teacher set that mark with the present file before them."""
    answers: list[Answer] = field(default_factory=list)
    """Those in words of the file that counts, with the teacher's marks."""
    checked: bool = False
    """True if the teacher has accepted the automatic mark of the present file."""

    @property
    def awaits_marks(self) -> bool:
        return not self.settled and any(each.score is None for each in self.answers)

    @property
    def counted(self) -> Attempt | None:
        return self.attempts[0] if self.attempts else None

    @cached_property
    def max_score(self) -> float:
        return self.counted.max_score if self.counted else self.full_marks()

    @property
    def status(self) -> str:
        if self.settled:
            return "marked"
        if self.counted is None:
            return "missing"
        if self.checked and not self.awaits_marks and self.counted.status != "unreadable":
            return "marked"
        return "review" if self.reasons and self.counted.status == "marked" else self.counted.status

    @property
    def automatic(self) -> str:
        if self.counted is None or self.counted.status == "unreadable":
            return ""
        return figure(self.counted.score + earned(self.answers))

    @property
    def score(self) -> str:
        return self.automatic if self.manual is None else self.manual

    @property
    def share(self) -> float | None:
        """The score as a part of full marks, if it is a number."""
        number = parse_number(self.score)
        if number is not None and self.manual is None and self.counted:
            number = self.counted.score + earned(self.answers)
        return number / self.max_score if number is not None and self.max_score else None

    @property
    def late(self) -> bool:
        return self.counted is not None and self.counted.late


@dataclass
class Edits:
    """What the teacher has put in the gradebook."""

    scores: dict[str, str] = field(default_factory=dict)
    automatic: dict[str, str] = field(default_factory=dict)
    """Ours, as their copy has them. It may be older than the last run, if Excel had it open."""
    headers: list[str] = field(default_factory=lambda: ["comment"])
    """Those of their own columns."""
    cells: dict[str, list[str]] = field(default_factory=dict)
    rows: list[list[str]] = field(default_factory=list)
    """Those that are no student's."""
    warnings: tuple[str, ...] = ()
    checked: set[str] = field(default_factory=set)

    @property
    def remarks(self) -> dict[str, str]:
        place = next((n for n, header in enumerate(self.headers) if header.lower() == REMARK), None)
        return {} if place is None else {key: _as_typed(own[place]) for key, own in self.cells.items() if own[place]}


def read_edits(path: Path, assignment: Assignment, encoding: str | None = None) -> Edits:
    """Raises WorkbookError if the gradebook's ids and scores can no longer be told."""
    listing = read_listing(path, "id", encoding)
    columns = listing.named(*_HEADERS)
    if not {"id", "score"} <= columns.keys():
        raise WorkbookError(f'{path}: the column "id" or "score" is gone. Put it back, or delete the file.')
    width = max(map(len, listing.grid.rows))
    added = [column for column in range(width) if column not in columns.values()]
    added = [column for column in added if any(listing.cell(row, column) for row in (listing.header, *listing.body))]
    edits = Edits(headers=[listing.cell(listing.header, column) for column in added])
    directory, edits.warnings = Directory(assignment.students.values()), listing.warnings
    for row in listing.body:
        score = listing.cell(row, columns["score"])
        check_commas(score, f"{listing.place(row)}: ")
        own = [listing.cell(row, column) for column in added]
        student = student_at(listing, row, columns, assignment, directory)
        if student in edits.scores:
            raise WorkbookError(f'{listing.place(row)}: "{student}" has a second line. Keep only one.')
        if student is None:
            edits.rows.append([*(listing.cell(row, columns.get(header, width)) for header in _HEADERS), *own])
        else:
            edits.scores[student], edits.cells[student] = _as_typed(score), own
            edits.checked |= {student} if listing.cell(row, columns.get("status", width)).lower() == CHECKED else set()
            edits.automatic[student] = listing.cell(row, columns.get("automatic_score", width))
    return edits


def check_commas(score: str, place: str = "") -> None:
    """Raises WorkbookError for a score such as 1,000, whose comma may or may not be the decimal mark."""
    if sure_number(score) != parse_number(score):
        raise WorkbookError(f'{place}"{score}" could be two numbers. Type it without the comma.')


def student_at(
    listing: Listing, row: int, columns: dict[str, int], assignment: Assignment, directory: Directory
) -> str | None:
    """Excel drops an id's leading zeros and rounds a long one, so the name and the file may have to help."""
    key, name = (_as_typed(listing.cell(row, columns[each])) if each in columns else "" for each in ("id", "name"))
    if key in assignment.students and (assignment.students[key].name == name or not directory.find((), [name])):
        return key
    found = directory.find([key], [name])
    if len(found) != 1 and key in assignment.students:
        return key
    if len(found) != 1 and (found or "E+" in key):
        raise WorkbookError(f'{listing.place(row)}: whose line this is cannot be told from "{key}". Type the id again.')
    return found[0] if found else None


def _as_typed(cell: str) -> str:
    return cell[1:] if inert(cell[1:]) == cell else cell


def _same_mark(one: str, other: str) -> bool:
    first, second = parse_number(one), parse_number(other)
    return one == other if first is None or second is None else abs(first - second) < 0.005


def take_edits(edits: Edits, ledger: Ledger) -> None:
    """Note each score that differs from the one we wrote. Emptying the cell gives the mark back to us."""
    counted = {student: group[0].key for student, group in by_student(ledger.attempts.values()).items()}
    ledger.checked |= {student: counted[student] for student in edits.checked & counted.keys()}
    for student, score in edits.scores.items():
        if score and _same_mark(score, ledger.written.get(student, "")):
            continue
        if not score or _same_mark(score, edits.automatic[student]):
            ledger.by_teacher.pop(student, None)
        else:
            number = None if "%" in score else parse_number(score)
            ledger.by_teacher[student] = [score if number is None else figure(number), counted.get(student, "")]


def lines_of(assignment: Assignment, ledger: Ledger) -> list[Line]:
    groups, named = by_student(ledger.attempts.values()), defaultdict(list)
    for attempt in ledger.attempts.values():
        named[attempt.also_named].append(f"{attempt.file} has this student's id, but another's numbers.")
    lines = []
    for key, student in assignment.students.items():
        group = groups.get(key, [])
        line = Line(student, partial(_full_marks, assignment, key), group, notes=named[key])
        if group:
            line.checked = ledger.checked.get(key) == group[0].key
            line.reasons = [] if line.checked and group[0].standing else [*group[0].reasons, *doubts_between(group)]
            line.answers = awarded([Answer(**each) for each in group[0].answers], ledger.answer_marks.get(key, {}))
        if len(group) > 1:
            others = ", ".join("unreadable" if each.standing == 0 else figure(each.score) for each in group[1:])
            line.notes.append(f"{len(group)} files. Those that do not count: {others}.")
        if key in ledger.by_teacher:
            _set_by_teacher(line, *ledger.by_teacher[key])
        line.reasons += [f"{AWAITING} Give them in answers.csv."] * line.awaits_marks
        lines.append(line)
    return lines


def _full_marks(assignment: Assignment, student: str) -> float:
    return full_marks(assignment.run(student), assignment.terms.exercise, assignment.terms.master)


def _set_by_teacher(line: Line, mark: str, seen: str) -> None:
    share = parse_number(mark) if "%" in mark else None
    line.manual = mark if share is None else figure(share * line.max_score)
    line.settled = seen == (line.counted.key if line.counted else "")
    line.notes.append("You set this mark.")
    if not line.settled:
        line.reasons.append("This file came after you set the mark. Empty the score to use the automatic one.")


def gradebook_csv(lines: list[Line], edits: Edits) -> bytes:
    rows = [
        [
            *(line.student.id, line.student.name, line.score, figure(line.max_score), line.status),
            *("late" * line.late, line.automatic, line.counted.file if line.counted else ""),
            " ".join([*line.reasons, *line.notes]),
            *edits.cells.get(line.student.id, [""] * len(edits.headers)),
        ]
        for line in lines
    ]
    return csv_bytes([[*_HEADERS, *edits.headers], *rows, *edits.rows])
