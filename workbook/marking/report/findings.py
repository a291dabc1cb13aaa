"""What marking gives: a Submission, with its score and its findings."""

import hashlib
from dataclasses import asdict, dataclass, field
from typing import Any

from workbook.language import ENGLISH, say
from workbook.marking.report.sentences import figure

Plain = int | float | str | bool | None


@dataclass(frozen=True)
class Finding:
    """One faulty cell. Cells that share a cause, such as one formula filled down, share their message."""

    kind: str
    sheet: str
    cell: str
    expected: Plain
    found: Plain
    message: str
    discreet: str
    """The message without the right answer."""
    subject: str
    """The model's "table.column", result or input."""
    label: str
    mistake: str = ""
    """The name of a usual mistake that fits, such as "missing MAX"."""

    def to_json(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "discreet"}


def cells_in_words(findings: list[Finding], most: int = 6) -> str:
    """Such as "G6:G9, G12"."""
    runs: list[list[str]] = []
    for cell in (finding.cell for finding in findings):
        letters = cell.rstrip("0123456789")
        if runs and runs[-1][-1] == f"{letters}{int(cell[len(letters) :]) - 1}":
            runs[-1][1:] = [cell]
        else:
            runs.append([cell])
    return ", ".join(map(":".join, runs[:most])) + ", …" * (len(runs) > most)


@dataclass(frozen=True)
class Excerpt:
    """A table, or the results, as the student has them: for each row and header, a cell's address and its text."""

    label: str
    sheet: str
    headers: list[str]
    rows: list[list[tuple[str, str]]]


@dataclass(frozen=True)
class Answer:
    """An answer in words."""

    number: int
    question: str
    answer: str
    cell: str | None
    """Where its box is. None if that was not found."""
    max_score: float
    score: float | None = None
    """None until the teacher marks it."""
    comment: str = ""

    @property
    def key(self) -> str:
        """It changes if the answer does."""
        digest = hashlib.sha256(ascii(self.answer if self.cell else None).encode()).hexdigest()
        return f"q{self.number}-{digest[:8]}"


@dataclass(frozen=True)
class Loss:
    """The marks that one column, result or changed input has cost."""

    subject: str
    header: str
    """What the student's sheet calls it, or the model if the sheet lacks it."""
    marks: float


@dataclass
class Submission:
    file: str
    student: str | None = None
    status: str = "marked"
    """marked, review or unreadable."""
    score: float = 0
    max_score: float = 0
    marks_by: str = "cells"
    losses: list[Loss] = field(default_factory=list)
    checked: int = 0
    findings: list[Finding] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    """Why it needs review, or is unreadable."""
    notes: list[str] = field(default_factory=list)
    own_layout: bool = False
    """True if it is not our exercise, but a table of the student's own making."""
    mapping: dict[str, str] = field(default_factory=dict)
    """Where each column and result was found, such as "Sheet1!D4:D23"."""
    absent: list[str] = field(default_factory=list)
    """The columns and results that were not found."""
    excerpts: list[Excerpt] = field(default_factory=list, repr=False)
    answers: list[Answer] = field(default_factory=list)
    language: str = ENGLISH
    """That of its messages, notes and feedback. Its reasons are the teacher's, and in English."""

    def doubt(self, *reasons: str) -> None:
        """Ask the teacher to look at it, if there is any reason."""
        self.reasons += [reason for reason in dict.fromkeys(reasons) if reason not in self.reasons]
        self.status = "review" if reasons and self.status == "marked" else self.status

    def grouped(self) -> list[list[Finding]]:
        """The findings, with those that share a message together."""
        groups: dict[tuple[str, str], list[Finding]] = {}
        for finding in self.findings:
            groups.setdefault((finding.sheet, finding.message), []).append(finding)
        return list(groups.values())

    def losses_in_words(self, most: int = 12) -> str:
        """Empty if no marks were lost."""
        largest = sorted(self.losses, key=lambda loss: -loss.marks)
        listed = [f"{loss.header} ({figure(loss.marks)})" for loss in largest[:most]] + ["…"] * (len(largest) > most)
        return say("Marks were lost on: {list}.", list="; ".join(listed)) if listed else ""

    def to_json(self) -> dict[str, Any]:
        fields = {key: value for key, value in vars(self).items() if key not in ("excerpts", "language")}
        return fields | {
            "findings": [finding.to_json() for finding in self.findings],
            "losses": list(map(asdict, self.losses)),
            "answers": list(map(asdict, self.answers)),
        }
