"""Marking what a class handed in, on every core, and writing all that the teacher needs from it."""

import contextlib
import hashlib
import os
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from pathlib import Path, PurePosixPath

from workbook.classroom.assignment import Assignment, read_assignment
from workbook.classroom.collecting import attempts
from workbook.classroom.collecting.attempts import Attempt, Ledger, by_student, doubts_between, read_ledger
from workbook.classroom.collecting.details import findings_of, mistakes_of
from workbook.classroom.collecting.examiner import Examiner, Outcome, Ruling, Task
from workbook.classroom.collecting.identity import Identifier, Senders
from workbook.classroom.collecting.uploads import Upload, Uploads
from workbook.classroom.directory import Directory
from workbook.classroom.folder import Folder
from workbook.classroom.parcels import reply_name, zip_files
from workbook.classroom.platforms import STEPS
from workbook.classroom.returning import answers as answers_file
from workbook.classroom.returning import gradebook, report
from workbook.classroom.returning.amending import feedback_name
from workbook.classroom.returning.gradebook import Edits, Line, gradebook_csv, lines_of, read_edits, take_edits
from workbook.classroom.returning.platform_gradebook import PlatformGradebook
from workbook.errors import WorkbookError
from workbook.files.isolation import Casualty, map_isolated
from workbook.files.text import as_unicode, codec_named
from workbook.marking.locate.pins import read_pins
from workbook.marking.many_files import PathLike, seconds_for
from workbook.marking.questions import AWAITING, earned
from workbook.marking.report.findings import Submission
from workbook.spec.exercise import with_options
from workbook.spreadsheet.reading import is_workbook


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


@dataclass(frozen=True)
class _Marked:
    submission: Submission
    attempt: Attempt
    feedback: Path | None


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
    folder = None if output is None else Folder(output, force)
    work = _Work(set_work, folder, gradebook, column, encoding and codec_named(encoding))
    read_pins(work.assignment.terms.model, mapping)
    sender = None if student is None else work.one_student(student)
    with Uploads() as uploads, work.folder or contextlib.nullcontext():
        listed = [paths] if isinstance(paths, str | os.PathLike) else paths
        uploads.gather([Path(path) for path in listed], [Path(path) for path in (assignment, gradebook) if path])
        if not uploads.found and only is None:
            raise WorkbookError(f"{', '.join(map(str, listed))}: there are no files to mark")
        work.meet(uploads.found)
        found = uploads.found if only is None else work.picked(uploads.found, only, mapping)
        examiner = Examiner(work.assignment, work.identifier, by_hand, mapping, answers, output is not None)
        examiner = replace(examiner, answer_marks=work.answer_marks, rulings=work.rulings(), language=language)
        sample = work.assignment.run(next(iter(work.assignment.students)))
        timeout = timeout or seconds_for(sample.model, sample.variant)
        examined = _examined(found, lambda upload: work.task(upload, sender), examiner, workers, timeout)
        for done, (index, key, outcome) in enumerate(examined, 1):
            work.take(index, found[index], key, outcome, due)
            if progress:
                progress(done, len(found))
        return work.finish()


def _examined(
    uploads: list[Upload], task_of: Callable[[Upload], Task], examiner: Examiner, workers: int | None, timeout: float
) -> Iterator[tuple[int, str, Outcome]]:
    """Each upload's index, key and outcome. Only the files being marked are in memory."""
    begun: dict[int, Task] = {}

    def tasks() -> Iterator[Task]:
        for index, task in enumerate(map(task_of, uploads)):
            begun[index] = replace(task, data=b"")
            yield task

    with contextlib.closing(map_isolated(examiner, tasks(), workers=workers, seconds=timeout)) as outcomes:
        for index, outcome in outcomes:
            task = begun.pop(index)
            yield (
                index,
                task.key,
                examiner.unreadable(task, outcome.cause) if isinstance(outcome, Casualty) else outcome,
            )


class _Work:
    """One run of marking. Whatever can refuse it does so here, before any file is marked."""

    def __init__(
        self,
        assignment: Assignment,
        folder: Folder | None,
        export: PathLike | None,
        column: str | None,
        encoding: str | None,
    ):
        self.assignment, self.folder, self._encoding = assignment, folder, encoding
        self._directory = Directory(assignment.students.values())
        self._ledger, self._edits = Ledger(assignment.id), Edits()
        self._export = (
            PlatformGradebook(export, column, (assignment.title, assignment.terms.name), encoding) if export else None
        )
        if self._export:
            self._export.teach(self._directory)
        if folder:
            self._resume(folder)
        self._batch = 1 + max((attempt.batch for attempt in self._ledger.attempts.values()), default=0)
        self._marked: dict[int, _Marked] = {}
        self._result = MarkedClass()
        self.identifier, self.answer_marks = Identifier(assignment), self._ledger.answer_marks

    def _resume(self, folder: Folder) -> None:
        folder.absorb(attempts.FILE)
        self._ledger = read_ledger(folder.path, self.assignment.id, folder.force)
        self._before_edits = dict(self._ledger.by_teacher)
        self._take_edits(folder)
        asks = bool(self.assignment.terms.exercise.questions)
        for name in (
            gradebook.FILE,
            report.FILE,
            *[answers_file.FILE] * asks,
            *([self._export.name] if self._export else []),
        ):
            folder.check(name)

    def _take_edits(self, folder: Folder) -> None:
        if self._ledger.written and (folder.path / gradebook.FILE).is_file():
            folder.absorb(gradebook.FILE)
            self._edits = read_edits(folder.path / gradebook.FILE, self.assignment, self._encoding)
            self._ledger.by_teacher = dict(self._before_edits)
            take_edits(self._edits, self._ledger)
        asks = bool(self.assignment.terms.exercise.questions)
        if asks and self._ledger.written and (folder.path / answers_file.FILE).is_file():
            folder.absorb(answers_file.FILE)
            answers_file.take_marks(folder.path / answers_file.FILE, self.assignment, self._ledger)

    def one_student(self, key: str) -> str:
        found = (
            [key] if key in self.assignment.students else self._directory.find([key]) or self._directory.find((), [key])
        )
        if len(found) != 1:
            raise WorkbookError(f'"{key}" is not the id of one student in this assignment.')
        return found[0]

    def meet(self, uploads: list[Upload]) -> None:
        self._senders = Senders(self._directory, [upload.sender for upload in uploads if upload.sender])

    def picked(self, uploads: list[Upload], keys: Collection[str], mapping: Mapping[str, str] | None) -> list[Upload]:
        earlier = [self._ledger.attempts[key] for key in keys if key in self._ledger.attempts]
        for attempt in earlier if mapping else ():
            attempt.corrections = dict(mapping or {})
        names = {attempt.file for attempt in earlier}
        return [upload for upload in uploads if upload.name in names and self.task(upload, None).key in keys]

    def rulings(self) -> dict[str, Ruling]:
        """What the teacher has said of each file that counts, by its key."""
        remarks = self._edits.remarks
        return {
            line.counted.key: Ruling(
                line.manual if line.settled else None, remarks.get(line.student.id, ""), line.checked
            )
            for line in lines_of(self.assignment, self._ledger)
            if line.counted and (line.settled or line.checked or line.student.id in remarks)
        }

    def task(self, upload: Upload, student: str | None) -> Task:
        """The teacher's word on who handed a file in holds for later runs too."""
        sender = upload.sender
        try:
            data, fault = upload.contents(), ""
        except WorkbookError as error:
            data, fault = b"", getattr(error, "cause", str(error).removeprefix(f"{upload.file}: "))
        digest = hashlib.sha256(data or upload.name.encode(errors="replace")).hexdigest()[:24]
        name = sender.path if sender else upload.name
        key = f"{digest} {name if sender else (self.identifier.named(name), PurePosixPath(name).name)}"
        if student:
            self._ledger.assigned[key] = student
        senders = self._senders.students(sender) if sender else []
        if self._ledger.assigned.get(key) in self.assignment.students:
            senders = [self._ledger.assigned[key]]
        data = as_unicode(data, self._encoding) if self._encoding and not is_workbook(data) else data
        corrections = self._ledger.attempts[key].corrections if key in self._ledger.attempts else {}
        return Task(key, upload.file, name, senders, upload.seems_work, data, fault, corrections)

    def take(self, index: int, upload: Upload, key: str, outcome: Outcome, due: datetime | None) -> None:
        submission, identity, sender = outcome.submission, outcome.identity, upload.sender
        unreadable = submission.status == "unreadable"
        if unreadable and not upload.seems_work and not (sender and submission.student):
            self._result.ignored.append(upload.name)
            return
        earlier = self._ledger.attempts.get(key)
        reasons, score = (
            [each for each in submission.reasons if each != AWAITING],
            submission.score - earned(submission.answers),
        )
        status = submission.status if reasons else "marked"
        attempt = Attempt(
            *(key, upload.name, submission.student, status, round(score, 2), submission.max_score),
            reasons=reasons,
            answers=[asdict(each) for each in outcome.unmarked],
            notes=list(submission.notes),
            standing=0 if unreadable else 1 if not identity.recognised else 2 if identity.doubts else 3,
            batch=earlier.batch if earlier else self._batch,
            modified=upload.modified,
            seems_work=upload.seems_work,
            also_named=identity.also_named,
            mistakes=mistakes_of(submission),
            details=outcome.details,
            findings=findings_of(submission),
            own_layout=submission.own_layout,
            mapping=submission.mapping,
            corrections=earlier.corrections if earlier else {},
            marks_by=submission.marks_by,
        )
        if sender:
            attempt.platform, attempt.account = sender.platform, sender.account
            attempt.order = (sender.time - datetime.min).total_seconds() if sender.time else sender.sequence
            overdue = sender.time > due.replace(tzinfo=None) if due and sender.time else bool(earlier and earlier.late)
            attempt.late = sender.late or overdue
            attempt.reply = reply_name(sender.platform, sender.path) if sender.takes_feedback else ""
        draft = self.folder.draft(outcome.feedback) if self.folder and outcome.feedback else None
        self._marked[index] = _Marked(submission, attempt, draft)

    def finish(self) -> MarkedClass:
        if self.folder and any(map(self.folder.was_saved_since, (gradebook.FILE, answers_file.FILE))):
            self._take_edits(self.folder)
            self._result.warnings.append(
                "The marks that you saved meanwhile are kept. Mark again to have them in the feedback."
            )
        self._result.warnings += self._edits.warnings
        marked = [self._marked[index] for index in sorted(self._marked)]
        self._ledger.attempts |= {each.attempt.key: each.attempt for each in marked}
        groups = by_student(self._ledger.attempts.values())
        for each in marked:
            _annotate(each.submission, each.attempt, groups.get(each.attempt.student or "", []))
        lines = lines_of(self.assignment, self._ledger)
        result, counts = self._result, Counter(line.status for line in lines)
        result += [each.submission for each in marked]
        result.counts = {status: counts[status] for status in gradebook.STATUSES}
        result.ignored.sort()
        unclaimed = [each for each in self._ledger.attempts.values() if each.student not in self.assignment.students]
        if unclaimed:
            result.warnings.append(f"{len(unclaimed)} of the files could not be told to be any student's.")
        if len({line.counted.marks_by for line in lines if line.counted and line.counted.standing}) > 1:
            result.warnings.append("Some files were marked by rules and others by cells. Mark them all again.")
        if waiting := sum(line.awaits_marks for line in lines):
            advice = f"Give them in {answers_file.FILE}, and mark again." if self.folder else "Add -o DIR to give them."
            result.warnings.append(f"The answers in words of {waiting} of the students await your marks. {advice}")
        if self.folder:
            self._write(self.folder, lines, unclaimed, {each.attempt.key: each.feedback for each in marked})
        return result

    def _write(
        self, folder: Folder, lines: list[Line], unclaimed: list[Attempt], drafts: dict[str, Path | None]
    ) -> None:
        names = [gradebook.FILE, report.FILE]
        folder.write(gradebook.FILE, gradebook_csv(lines, self._edits))
        report.write_report(draft := folder.draft(), self.assignment, lines, unclaimed, self._result.ignored)
        folder.place(report.FILE, draft)
        if self.assignment.terms.exercise.questions:
            folder.write(answers_file.FILE, answers_file.answers_csv(lines))
            names.append(answers_file.FILE)
        names += self._write_feedback(folder, lines, unclaimed, drafts)
        if self._export:
            data, warnings = self._export.filled(lines, self._directory, self._ledger, folder.force)
            folder.write(self._export.name, data)
            names.append(self._export.name)
            if doubtful := sum(line.status == "review" and not line.awaits_marks for line in lines):
                warnings.append(f"{self._export.name} includes marks that await review: {doubtful}.")
            self._result.warnings += warnings
        self._ledger.written = {line.student.id: line.score for line in lines}
        folder.write(attempts.FILE, self._ledger.encoded())
        self._result.platforms = [each for each in STEPS if any(name.startswith(f"{each}-") for name in names)]
        self._result.files = [folder.path / name for name in names]

    def _write_feedback(
        self, folder: Folder, lines: list[Line], unclaimed: list[Attempt], drafts: dict[str, Path | None]
    ) -> list[str]:
        """A workbook to which the teacher has added remarks is kept, while the same file still counts."""
        wanted = {feedback_name(line.student, line.counted): line.counted for line in lines if line.counted}
        wanted |= {feedback_name(None, each): each for each in unclaimed}
        replies: dict[str, dict[str, Path]] = {}
        for name, attempt in wanted.items():
            if draft := drafts.get(attempt.key):
                if self._ledger.feedback.get(name) == attempt.key and folder.is_teachers(name):
                    self._result.warnings.append(f"{folder.path / name} is kept, because you have changed it.")
                else:
                    folder.place(name, draft)
                self._ledger.feedback[name] = attempt.key
            if attempt.reply and self._ledger.feedback.get(name) == attempt.key and folder.latest(name).is_file():
                replies.setdefault(f"{attempt.platform}-feedback.zip", {})[attempt.reply] = folder.latest(name)
        if apart := [
            name
            for name, attempt in wanted.items()
            if attempt.platform == "canvas" and not attempt.reply and drafts.get(attempt.key)
        ]:
            self._result.warnings.append(
                "Canvas would show a workbook under the name of a file that is not .xlsx, and it would not open. "
                f"Attach these to a comment yourself: {', '.join(apart[:10])}{', ...' * (len(apart) > 10)}"
            )
        for name, files in replies.items():
            zip_files(draft := folder.draft(), files)
            folder.place(name, draft)
        return [*["feedback"] * bool(self._ledger.feedback), *replies]


def _annotate(submission: Submission, attempt: Attempt, group: list[Attempt]) -> None:
    if attempt.late:
        submission.notes.append("It was handed in late.")
    if group and group[0].key != attempt.key:
        submission.notes.append(f"Another file counts for this student: {group[0].file}.")
    elif group:
        for doubt in doubts_between(group):
            submission.doubt(doubt)
