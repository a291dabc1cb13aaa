"""From an upload to the task of marking it, and from the outcome to the attempt that is remembered."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from pathlib import PurePosixPath

from workbook.classroom.assignment import Assignment
from workbook.classroom.collecting.attempts import Attempt, Ledger
from workbook.classroom.collecting.details import findings_of, mistakes_of
from workbook.classroom.collecting.examiner import Outcome, Task
from workbook.classroom.collecting.identity import Identifier, Senders
from workbook.classroom.collecting.uploads import Upload
from workbook.classroom.parcels import reply_name
from workbook.classroom.platforms import Sender
from workbook.errors import WorkbookError
from workbook.files.text import as_unicode
from workbook.marking.questions import AWAITING, earned
from workbook.spreadsheet.reading import is_workbook


@dataclass(frozen=True)
class Intake:
    """Knows each upload again by its key. What the teacher has said of one goes in the ledger, for later runs too."""

    assignment: Assignment
    identifier: Identifier
    senders: Senders
    ledger: Ledger
    encoding: str | None

    def picked(self, uploads: list[Upload], keys: Collection[str], mapping: Mapping[str, str] | None) -> list[Upload]:
        """The uploads of some earlier attempts, for which the `mapping` holds from now on."""
        earlier = [self.ledger.attempts[key] for key in keys if key in self.ledger.attempts]
        for attempt in earlier if mapping else ():
            attempt.corrections = dict(mapping or {})
        names = {attempt.file for attempt in earlier}
        return [upload for upload in uploads if upload.name in names and self.task(upload, None).key in keys]

    def task(self, upload: Upload, student: str | None) -> Task:
        """`student` is the teacher's word on who handed it in."""
        sender = upload.sender
        try:
            data, fault = upload.contents(), ""
        except WorkbookError as error:
            data, fault = b"", getattr(error, "cause", str(error).removeprefix(f"{upload.file}: "))
        digest = hashlib.sha256(data or upload.name.encode(errors="replace")).hexdigest()[:24]
        name = sender.path if sender else upload.name
        key = f"{digest} {name if sender else (self.identifier.named(name), PurePosixPath(name).name)}"
        if student:
            self.ledger.assigned[key] = student
        senders = self.senders.students(sender) if sender else []
        if self.ledger.assigned.get(key) in self.assignment.students:
            senders = [self.ledger.assigned[key]]
        data = as_unicode(data, self.encoding) if self.encoding and not is_workbook(data) else data
        corrections = self.ledger.attempts[key].corrections if key in self.ledger.attempts else {}
        return Task(key, upload.file, name, senders, upload.seems_work, data, fault, corrections)


def is_stray(upload: Upload, outcome: Outcome) -> bool:
    """True for a file that is no workbook, and that no student is known to have handed in as their work."""
    submission = outcome.submission
    return submission.status == "unreadable" and not upload.seems_work and not (upload.sender and submission.student)


def attempt_of(upload: Upload, key: str, outcome: Outcome, earlier: Attempt | None, batch: int) -> Attempt:
    """`earlier` is what is remembered of the same file."""
    submission, identity = outcome.submission, outcome.identity
    unreadable, reasons = submission.status == "unreadable", [each for each in submission.reasons if each != AWAITING]
    return Attempt(
        key=key,
        file=upload.name,
        student=submission.student,
        status=submission.status if reasons else "marked",
        score=round(submission.score - earned(submission.answers), 2),
        max_score=submission.max_score,
        reasons=reasons,
        answers=[asdict(each) for each in outcome.unmarked],
        notes=list(submission.notes),
        standing=0 if unreadable else 1 if not identity.recognised else 2 if identity.doubts else 3,
        batch=earlier.batch if earlier else batch,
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


def as_sent(attempt: Attempt, sender: Sender, due: datetime | None, was_late: bool) -> Attempt:
    """With all that the platform tells of it."""
    overdue = sender.time > due.replace(tzinfo=None) if due and sender.time else was_late
    return replace(
        attempt,
        platform=sender.platform,
        account=sender.account,
        order=(sender.time - datetime.min).total_seconds() if sender.time else sender.sequence,
        late=sender.late or overdue,
        reply=reply_name(sender.platform, sender.path) if sender.takes_feedback else "",
    )
