"""Marking what a class handed in, on every core, and writing all that the teacher needs from it."""

import contextlib
import os
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from workbook.classroom.assignment import Assignment, read_assignment
from workbook.classroom.collecting import attempts
from workbook.classroom.collecting.attempts import Attempt, Ledger, by_student, doubts_between, read_ledger
from workbook.classroom.collecting.examiner import Examiner, Outcome, Ruling
from workbook.classroom.collecting.identity import Identifier, Senders
from workbook.classroom.collecting.intake import Intake, as_sent, attempt_of, is_stray
from workbook.classroom.collecting.uploads import Upload, Uploads
from workbook.classroom.directory import Directory
from workbook.classroom.folder import Folder
from workbook.classroom.platforms import STEPS
from workbook.classroom.returning import answers as answers_file
from workbook.classroom.returning.gradebook import STATUSES, Edits, lines_of
from workbook.classroom.returning.marks import Marks, absorb_edits, editable
from workbook.classroom.returning.platform_gradebook import PlatformGradebook, read_export
from workbook.classroom.returning.writing import check_files, write_marks
from workbook.errors import WorkbookError
from workbook.files.text import codec_named
from workbook.marking.locate.pins import read_pins
from workbook.marking.many_files import PathLike, seconds_for
from workbook.marking.report.findings import Submission
from workbook.spec.exercise import with_options


class MarkedClass(list[Submission]):
    """A Submission for each file marked now, and what came of the class as a whole."""

    def __init__(self) -> None:
        self.counts: dict[str, int] = {}
        """How many students are marked, to review, unreadable and missing, with those of earlier runs."""
        self.ignored: list[str] = []
        self.platforms: list[str] = []
        """Those that have something to take back."""
        self.files: list[Path] = []
        self.warnings: list[str] = []


def verify_class(
    assignment: PathLike,
    paths: PathLike | Sequence[PathLike],
    output: PathLike | None = None,
    *,
    gradebook: PathLike | None = None,
    column: str | None = None,
    encoding: str | None = None,
    student: str | None = None,
    due: datetime | None = None,
    by_hand: bool = False,
    marks_by: str | None = None,
    language: str | None = None,
    mapping: Mapping[str, str] | None = None,
    answers: bool = True,
    force: bool = False,
    workers: int | None = None,
    timeout: float | None = None,
    progress: Callable[[int, int], None] | None = None,
    only: Collection[str] | None = None,
) -> MarkedClass:
    """Mark files, folders and zips. With `output`, add them to the gradebook, report and feedback in that folder.

    With `only`, just the attempts with those keys are marked again, and a `mapping` holds for them from then on.
    Raises WorkbookError, and changes nothing, for a bad argument or an output file that may not be replaced.
    """
    if gradebook and output is None:
        raise WorkbookError("--gradebook writes a file, so it needs a folder: add -o DIR.")
    if column and not gradebook:
        raise WorkbookError("--column is a column of the platform's export, so it needs --gradebook.")
    set_work = read_assignment(assignment).marked_by(marks_by)
    language = with_options(set_work.terms.exercise, {"language": language}).language
    encoding, directory = encoding and codec_named(encoding), Directory(set_work.students.values())
    titles = set_work.title, set_work.terms.name
    export = read_export(gradebook, column, titles, directory, encoding) if gradebook else None
    folder = None if output is None else Folder(output, force)
    sitting = _Sitting(set_work, Ledger(set_work.id), folder, export, encoding)
    sitting.resume()
    read_pins(set_work.terms.model, mapping)
    sender = None if student is None else _one_student(student, set_work, directory)
    listed = [paths] if isinstance(paths, str | os.PathLike) else paths
    with Uploads() as uploads, folder or contextlib.nullcontext():
        uploads.gather([Path(path) for path in listed], [Path(path) for path in (assignment, gradebook) if path])
        if not uploads.found and only is None:
            raise WorkbookError(f"{', '.join(map(str, listed))}: there are no files to mark")
        senders = Senders(directory, [upload.sender for upload in uploads.found if upload.sender])
        intake = Intake(set_work, Identifier(set_work), senders, sitting.ledger, encoding)
        found = uploads.found if only is None else intake.picked(uploads.found, only, mapping)
        examiner = Examiner(
            set_work,
            intake.identifier,
            by_hand=by_hand,
            mapping=mapping,
            answers=answers,
            writes=output is not None,
            answer_marks=sitting.ledger.answer_marks,
            rulings=sitting.rulings(),
            language=language,
        )
        example, tasks = set_work.example(), (intake.task(upload, sender) for upload in found)
        outcomes = examiner.outcomes(tasks, workers, timeout or seconds_for(example.model, example.variant))
        for done, (index, key, outcome) in enumerate(outcomes, 1):
            sitting.take(index, found[index], key, outcome, due)
            if progress:
                progress(done, len(found))
        return sitting.finish()


def _one_student(key: str, assignment: Assignment, directory: Directory) -> str:
    found = [key] if key in assignment.students else directory.find([key]) or directory.find((), [key])
    if len(found) != 1:
        raise WorkbookError(f'"{key}" is not the id of one student in this assignment.')
    return found[0]


@dataclass(frozen=True)
class _Marked:
    submission: Submission
    attempt: Attempt
    feedback: Path | None


@dataclass
class _Sitting:
    """One run of marking, which carries on from those that the folder remembers."""

    assignment: Assignment
    ledger: Ledger
    folder: Folder | None
    export: PlatformGradebook | None
    encoding: str | None
    _edits: Edits = field(default_factory=Edits)
    _before_edits: dict[str, list[str]] = field(default_factory=dict)
    _batch: int = 1
    _marked: dict[int, _Marked] = field(default_factory=dict)
    _result: MarkedClass = field(default_factory=MarkedClass)

    def resume(self) -> None:
        """Whatever in the folder can refuse the run does so here, before any file is marked."""
        if self.folder:
            self.folder.absorb(attempts.FILE)
            self.ledger = read_ledger(self.folder.path, self.assignment.id, self.folder.force)
            self._batch += max((attempt.batch for attempt in self.ledger.attempts.values()), default=0)
            self._before_edits = dict(self.ledger.by_teacher)
            self._edits = absorb_edits(self.folder, self.assignment, self.ledger, self.encoding)
            check_files(self.folder, self.assignment, self.export)

    def rulings(self) -> dict[str, Ruling]:
        """What the teacher has said of each file that counts, by its key."""
        remarks = self._edits.remarks
        return {
            line.counted.key: Ruling(
                line.manual if line.settled else None, remarks.get(line.student.id, ""), line.checked
            )
            for line in lines_of(self.assignment, self.ledger)
            if line.counted and (line.settled or line.checked or line.student.id in remarks)
        }

    def take(self, index: int, upload: Upload, key: str, outcome: Outcome, due: datetime | None) -> None:
        if is_stray(upload, outcome):
            self._result.ignored.append(upload.name)
            return
        earlier = self.ledger.attempts.get(key)
        attempt = attempt_of(upload, key, outcome, earlier, self._batch)
        if upload.sender:
            attempt = as_sent(attempt, upload.sender, due, bool(earlier and earlier.late))
        draft = self.folder.draft(outcome.feedback) if self.folder and outcome.feedback else None
        self._marked[index] = _Marked(outcome.submission, attempt, draft)

    def finish(self) -> MarkedClass:
        result, ledger, folder = self._result, self.ledger, self.folder
        if folder and any(map(folder.was_saved_since, editable(self.assignment))):
            ledger.by_teacher = self._before_edits
            self._edits = absorb_edits(folder, self.assignment, ledger, self.encoding)
            result.warnings.append(
                "The marks that you saved meanwhile are kept. Mark again to have them in the feedback."
            )
        marked = [self._marked[index] for index in sorted(self._marked)]
        ledger.attempts |= {each.attempt.key: each.attempt for each in marked}
        groups = by_student(ledger.attempts.values())
        for each in marked:
            _annotate(each.submission, each.attempt, groups.get(each.attempt.student or "", []))
            result.append(each.submission)
        marks = Marks(lines_of(self.assignment, ledger), ledger.unclaimed(self.assignment.students), self._edits)
        result.counts = {status: sum(line.status == status for line in marks.lines) for status in STATUSES}
        result.warnings += _warnings(marks, folder is not None)
        result.ignored.sort()
        if folder:
            drafts = {each.attempt.key: each.feedback for each in marked if each.feedback}
            names, warnings = write_marks(folder, self.assignment, ledger, marks, drafts, result.ignored, self.export)
            result.warnings += warnings
            result.platforms = [each for each in STEPS if any(name.startswith(f"{each}-") for name in names)]
            result.files = [folder.path / name for name in names]
        return result


def _warnings(marks: Marks, has_folder: bool) -> Iterator[str]:
    yield from marks.edits.warnings
    if marks.unclaimed:
        yield f"{len(marks.unclaimed)} of the files could not be told to be any student's."
    if len({line.counted.marks_by for line in marks.lines if line.counted and line.counted.standing}) > 1:
        yield "Some files were marked by rules and others by cells. Mark them all again."
    if waiting := sum(line.awaits_marks for line in marks.lines):
        advice = f"Give them in {answers_file.FILE}, and mark again." if has_folder else "Add -o DIR to give them."
        yield f"The answers in words of {waiting} of the students await your marks. {advice}"


def _annotate(submission: Submission, attempt: Attempt, group: list[Attempt]) -> None:
    if attempt.late:
        submission.notes.append("It was handed in late.")
    if group and group[0].key != attempt.key:
        submission.notes.append(f"Another file counts for this student: {group[0].file}.")
    elif group:
        for doubt in doubts_between(group):
            submission.doubt(doubt)
