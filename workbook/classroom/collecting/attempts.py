"""What is remembered of each file that was marked, and which of a student's files counts.

The record stays in the output folder, so that marking one late file leaves the rest of the class in place.
"""

import json
from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from workbook.errors import WorkbookError

FILE = ".workbook-marks.json"
FORMAT = 1


@dataclass
class Attempt:
    key: str
    """The same whenever this file is marked again."""
    file: str
    student: str | None
    status: str
    score: float
    max_score: float
    reasons: list[str]
    notes: list[str]
    standing: int
    """0 if it is unreadable, 1 if it is not work on this assignment, 2 if it may be another's, 3 if it is sound."""
    batch: int
    """The run in which it was first seen."""
    modified: float
    seems_work: bool
    platform: str = ""
    account: str = ""
    order: float = 0
    """Its place in time, by the platform's word."""
    late: bool = False
    reply: str = ""
    """The name under which the platform takes its feedback."""
    also_named: str | None = None
    mistakes: list[list[str]] = field(default_factory=list)
    """The label, kind and usual mistake of each different fault."""
    details: str = ""
    """Its findings and tables, as HTML."""
    findings: list[dict[str, Any]] = field(default_factory=list)
    """For each cause: `where` in words, its `message`, and the kind, sheet and address of its `cells`."""
    own_layout: bool = False
    mapping: dict[str, str] = field(default_factory=dict)
    corrections: dict[str, str] = field(default_factory=dict)
    """Where the teacher has said that this file's columns are. It holds for later runs too."""
    answers: list[dict[str, Any]] = field(default_factory=list)
    """Those in words. The teacher's marks for them are in neither these nor the score."""
    marks_by: str = "cells"


@dataclass
class Ledger:
    assignment: str
    attempts: dict[str, Attempt] = field(default_factory=dict)
    written: dict[str, str] = field(default_factory=dict)
    """The score that the gradebook was last given for each student."""
    by_teacher: dict[str, list[str]] = field(default_factory=dict)
    """For each student whose mark the teacher set: that mark, and the key of the file that then counted."""
    exported: dict[str, list[float]] = field(default_factory=dict)
    """Every mark that we have put in a platform's gradebook for each student."""
    checked: dict[str, str] = field(default_factory=dict)
    """For each student, the key of the file whose doubts the teacher has settled without changing its mark."""
    assigned: dict[str, str] = field(default_factory=dict)
    """The student of each attempt, where the teacher named one."""
    feedback: dict[str, str] = field(default_factory=dict)
    """The key of the attempt that each feedback workbook was made from."""
    answer_marks: dict[str, dict[str, dict[str, Any]]] = field(default_factory=dict)
    """For each student, what the teacher gave their answers in words."""

    def unclaimed(self, students: Container[str | None]) -> list[Attempt]:
        return [each for each in self.attempts.values() if each.student not in students]

    def encoded(self) -> bytes:
        fields = vars(self) | {"attempts": [vars(attempt) for attempt in self.attempts.values()]}
        return json.dumps({"format": FORMAT, **fields}).encode()


def read_ledger(folder: Path, assignment: str, force: bool) -> Ledger:
    """Raises WorkbookError, unless `force`, if the folder holds marks that cannot be carried on."""
    try:
        fields = json.loads((folder / FILE).read_bytes())
        if fields.pop("format") != FORMAT:
            raise ValueError
        ledger = Ledger(**fields | {"attempts": {each["key"]: Attempt(**each) for each in fields["attempts"]}})
        if ledger.assignment == assignment:
            return ledger
        fault = "holds the marks of another assignment"
    except (FileNotFoundError, NotADirectoryError):
        return Ledger(assignment)
    except (ValueError, TypeError, KeyError, AttributeError):
        fault = f"has a record of marks, {FILE}, that cannot be read"
    if not force:
        raise WorkbookError(f"{folder}: this folder {fault}. Use another folder, or --force to start afresh.")
    return Ledger(assignment)


def by_student(attempts: Iterable[Attempt]) -> dict[str, list[Attempt]]:
    """Each student's attempts, with the one that counts first."""
    groups = defaultdict(list)
    for attempt in attempts:
        if attempt.student is not None:
            groups[attempt.student].append(attempt)
    for group in groups.values():
        standing = max(attempt.standing for attempt in group)
        counted = latest([attempt for attempt in group if attempt.standing == standing])
        group.sort(key=lambda attempt: attempt is not counted)
    return dict(groups)


def latest(attempts: list[Attempt]) -> Attempt:
    """A platform's word on time comes first, then the run, then the file's date. Of files sent together, the best."""
    newest = {}
    for attempt in sorted(attempts, key=lambda a: (a.order, a.batch, 0 if a.order else a.modified, a.score)):
        newest[attempt.platform] = attempt
    return max(newest.values(), key=lambda attempt: (attempt.batch, attempt.modified))


def doubts_between(group: list[Attempt]) -> list[str]:
    """What the teacher should know of a student's files taken together. The first is the one that counts."""
    counted, others = group[0], group[1:]
    doubts = []
    accounts = {each.account for each in group if each.platform == counted.platform and each.standing == 3}
    if len(accounts) > 1:
        files = ", ".join(sorted(each.file for each in group if each.account))
        doubts.append(f"Files from {len(accounts)} accounts hold this student's numbers: {files}.")
    if (last := latest(group)) is not counted and last.account and last.seems_work:
        doubts.append(f"A later file, {last.file}, does not count. {' '.join(last.reasons[:1])}")
    if not counted.score and any(each.score for each in others if each.standing == counted.standing):
        doubts.append("The latest file scores nothing, and an earlier one does better.")
    return doubts
