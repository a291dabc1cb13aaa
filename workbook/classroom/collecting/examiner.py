"""All that is done to one file, in a worker process: read it, tell whose it is, mark it and write its feedback."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace

from workbook.classroom.assignment import Assignment
from workbook.classroom.collecting.details import details_of
from workbook.classroom.collecting.identity import Identifier, Identity
from workbook.classroom.collecting.settling import read_work
from workbook.classroom.collecting.typed_ids import identified
from workbook.compute import Run
from workbook.files.isolation import Casualty, map_isolated
from workbook.files.numbers import parse_number
from workbook.language import say, speaking
from workbook.marking import feedback, full_marks, mark
from workbook.marking.as_recorded import unreadable
from workbook.marking.questions import Marks, award
from workbook.marking.report.findings import Answer, Submission
from workbook.spreadsheet.book import Unreadable


@dataclass(frozen=True)
class Task:
    key: str
    file: str
    name: str
    senders: list[str]
    seems_work: bool
    data: bytes = b""
    fault: str = ""
    """Why there is no data."""
    corrections: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Ruling:
    """What the teacher has said of a file, which its feedback should say too."""

    mark: str | None = None
    remark: str = ""
    checked: bool = False

    def on(self, submission: Submission) -> Submission:
        number, settled = parse_number(self.mark or ""), self.checked or self.mark is not None
        with speaking(submission.language):
            notes = [say("Your teacher has set the mark to {mark}.", mark=self.mark)] * (self.mark is not None)
            notes += [say("Your teacher says: {remark}", remark=self.remark)] * bool(self.remark)
        return replace(
            submission,
            score=submission.score if number is None else number,
            status="marked" if settled else submission.status,
            notes=[*notes, *submission.notes],
        )


@dataclass
class Outcome:
    submission: Submission
    identity: Identity = field(default_factory=Identity)
    details: str = ""
    feedback: bytes | None = None
    unmarked: list[Answer] = field(default_factory=list)
    """The answers in words, without the teacher's marks."""


@dataclass(frozen=True)
class Examiner:
    assignment: Assignment
    identifier: Identifier
    by_hand: bool
    mapping: Mapping[str, str] | None
    answers: bool
    writes: bool
    """Whether feedback and the report are wanted."""
    answer_marks: Mapping[str, Marks]
    rulings: Mapping[str, Ruling]
    language: str | None
    """That of the feedback, if the assignment has none but English."""

    def __call__(self, task: Task) -> Outcome:
        if task.fault:
            return self._unreadable(task, task.fault)
        try:
            book = read_work(task.data)
        except Unreadable as error:
            return self._unreadable(task, error.cause)
        book, identity = identified(book, self.assignment, self.identifier, task.name, task.senders)
        if not (task.seems_work or identity.recognised):
            return self._unreadable(task, "it is not a workbook")
        submission = mark(
            book,
            self._run(identity.variant),
            self.assignment.terms.exercise,
            file=task.file,
            by_hand=self.by_hand,
            mapping=self.mapping or task.corrections,
            own_numbers=identity.variant is None,
            master=self.assignment.terms.master,
            language=self.language,
        )
        submission.student = identity.student
        outcome = Outcome(submission, identity, unmarked=submission.answers)
        award(submission, self.answer_marks.get(identity.student or "", {}))
        if self.writes and submission.status != "unreadable":
            # Before the doubts are added: they name other students, and are for the teacher alone.
            outcome.feedback = feedback(book, self.rulings.get(task.key, Ruling()).on(submission), answers=self.answers)
            outcome.details = details_of(submission)
        for doubt in identity.doubts:
            submission.doubt(doubt)
        submission.reasons.sort(key=lambda reason: reason not in identity.doubts)
        submission.excerpts = []  # A large class's would not fit in memory.
        return outcome

    def outcomes(
        self, tasks: Iterable[Task], workers: int | None, seconds: float
    ) -> Iterator[tuple[int, str, Outcome]]:
        """Each task's index, key and outcome, in any order. Only the files being marked are in memory."""
        begun: dict[int, Task] = {}

        def noted() -> Iterator[Task]:
            for index, task in enumerate(tasks):
                begun[index] = replace(task, data=b"")
                yield task

        with closing(map_isolated(self, noted(), workers=workers, seconds=seconds)) as outcomes:
            for index, made in outcomes:
                task = begun.pop(index)
                yield index, task.key, self._unreadable(task, made.cause) if isinstance(made, Casualty) else made

    def _run(self, student: str | None) -> Run:
        return self.assignment.run(student) if student else self.assignment.example()

    def _unreadable(self, task: Task, cause: str) -> Outcome:
        student = task.senders[0] if task.senders else self.identifier.named(task.name)
        most = full_marks(self._run(student), self.assignment.terms.exercise, self.assignment.terms.master)
        return Outcome(replace(unreadable(task.file, cause), student=student, max_score=most))
