"""The marks as they stand in a folder: our ledger, with what the teacher has typed in the CSV files since."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from workbook.classroom.assignment import Assignment
from workbook.classroom.collecting import attempts
from workbook.classroom.collecting.attempts import Attempt, Ledger, read_ledger
from workbook.classroom.folder import Folder
from workbook.classroom.returning import answers, gradebook
from workbook.classroom.returning.gradebook import Edits, Line, lines_of, read_edits, take_edits


@dataclass(frozen=True)
class Marks:
    lines: list[Line] = field(default_factory=list)
    unclaimed: list[Attempt] = field(default_factory=list)
    edits: Edits = field(default_factory=Edits)
    is_amended: bool = False
    """True if the teacher has changed something since the other files of the folder were written."""

    def remark(self, line: Line) -> str:
        return self.edits.remarks.get(line.student.id, "")


def editable(assignment: Assignment) -> list[str]:
    """The files in which the teacher may change marks."""
    return [gradebook.FILE, answers.FILE] if assignment.terms.exercise.questions else [gradebook.FILE]


@lru_cache(maxsize=2)
def _ledger(folder: Path, assignment: str, written: int) -> Ledger:
    return read_ledger(folder, assignment, force=False)


def marks_in(folder: Path, assignment: Assignment) -> Marks:
    """With all that the teacher has changed since the last run. Raises WorkbookError for a file that cannot be read."""
    written = (folder / attempts.FILE).stat().st_mtime_ns
    kept = _ledger(folder, assignment.id, written)
    typed = {name: deepcopy(getattr(kept, name)) for name in ("by_teacher", "checked", "answer_marks")}
    ledger, names = replace(kept, **typed), [name for name in editable(assignment) if (folder / name).is_file()]
    edits = _taken(folder, names, assignment, ledger, None)
    is_amended = any((folder / name).stat().st_mtime_ns > written for name in names)
    return Marks(lines_of(assignment, ledger), ledger.unclaimed(assignment.students), edits, is_amended)


def absorb_edits(folder: Folder, assignment: Assignment, ledger: Ledger, encoding: str | None) -> Edits:
    """Note the teacher's changes in the ledger, so that a run may replace the files that hold them."""
    names = [name for name in editable(assignment) if ledger.written and (folder.path / name).is_file()]
    for name in names:
        folder.absorb(name)
    return _taken(folder.path, names, assignment, ledger, encoding)


def _taken(folder: Path, names: list[str], assignment: Assignment, ledger: Ledger, encoding: str | None) -> Edits:
    edits = read_edits(folder / gradebook.FILE, assignment, encoding) if gradebook.FILE in names else Edits()
    take_edits(edits, ledger)
    if answers.FILE in names:
        answers.take_marks(folder / answers.FILE, assignment, ledger)
    return edits
