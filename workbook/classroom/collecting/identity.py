"""Weighing the evidence of whose work a file is. A conflict is put before the teacher; it is never a verdict."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from workbook.classroom.assignment import Assignment
from workbook.classroom.collecting.fingerprints import Fingerprints, Match
from workbook.classroom.directory import Directory
from workbook.classroom.platforms import Sender
from workbook.excel.record import Record, find_record
from workbook.spreadsheet.book import Book

# An id could be in a file's name by chance: as a count ("2.xlsx"), or among other words as a year or a short word.
_COUNT = re.compile(r"[1-9]\d{0,2}")
_COMMONPLACE = re.compile(r"0*\w{0,4}|[^\W\d]+")


@dataclass
class Identity:
    student: str | None = None
    """Under whom the file is listed."""
    variant: str | None = None
    """Whose numbers it is marked against."""
    doubts: list[str] = field(default_factory=list)
    recognised: bool = False
    """True if its contents show it to be work on this assignment."""
    also_named: str | None = None
    """Another student, whose id the file is named after."""


class Senders:
    """Tells which students a download's accounts are. The download as a whole shows if its ids are the roster's."""

    def __init__(self, directory: Directory, senders: Iterable[Sender]) -> None:
        self._directory = directory
        accounts = {(each.platform, each.account): bool(directory.find(each.keys)) for each in senders}
        self._known = Counter((platform, known) for (platform, _), known in accounts.items())

    def students(self, sender: Sender) -> list[str]:
        known, unknown = (self._known[sender.platform, each] for each in (True, False))
        if unknown > max(known, 2):  # Another system's ids: one that is also in the roster is so by chance.
            return self._directory.find((), sender.names)
        found = self._directory.find(sender.keys, sender.names)
        return found or (self._directory.find(sender.keys) if known > max(unknown, 1) else [])


class Identifier:
    def __init__(self, assignment: Assignment) -> None:
        self._assignment, self._fingerprints = assignment, Fingerprints(assignment)
        self._directory = Directory(assignment.students.values())
        self._files = {student.file.casefold(): student.id for student in assignment.students.values()}

    def identify(self, book: Book, name: str, senders: Sequence[str]) -> Identity:
        """`name` is the file's path, and `senders` are the students who may have handed it in, if that is known."""
        record = find_record(cell for sheet in book.sheets.values() for cell in sheet.values.values())
        ours = record is not None and record.assignment == self._assignment.id
        recorded = record.student if record and ours and record.student in self._assignment.students else None
        named = None if senders else self.named(name)
        matches = self._fingerprints.matches(book)
        claimed = [*senders] or [each for each in (recorded, named) if each]
        sure = [match for match in matches if match.sure]
        own = [
            match for match in matches if match.student in claimed and (match.likely or match.same * 2 > match.total)
        ]
        if sure:
            return self._by_numbers(sure, own, senders, recorded, named)
        likely = [match for match in matches if match.likely]
        if len(likely) == 1 and not own and recorded in (None, likely[0].student):
            return self._by_numbers(likely, own, senders, recorded, named)
        hinted = None if self._fingerprints.has_numbers else self._fingerprints.by_parameters(book)
        if own:
            return Identity(own[0].student, own[0].student, recognised=True)
        if hinted and (hinted in claimed or not claimed):
            return Identity(hinted, hinted, recognised=True)
        return self._without_numbers(record, recorded, senders, named, hinted)

    def named(self, path: str) -> str | None:
        """The student whose id or name a file, or its folder, is called by."""
        file = PurePosixPath(path)
        for part in (file.stem, *reversed(file.parts[:-1])):
            if part.casefold() in self._files:
                return self._files[part.casefold()]
            keys = [key for key in (part, *re.split(r"[\s_()-]+", part)) if not _COMMONPLACE.fullmatch(key)]
            if len(found := self._directory.find(keys) or self._directory.find((), [part])) == 1:
                return found[0]
        return None

    def _by_numbers(
        self, found: list[Match], own: list[Match], senders: Sequence[str], recorded: str | None, named: str | None
    ) -> Identity:
        holder = next((match for match in own if match.sure), found[0])
        owner = holder.student
        identity = Identity(owner, owner, recognised=True)
        if senders and owner not in senders:
            identity.student = senders[0]
            identity.doubts.append(
                f"It was handed in by {self._called(senders[0])}, but holds {self._evidence(holder)}. "
                "It is marked against those numbers."
            )
        elif named and named != owner and not _COUNT.fullmatch(named):
            identity.also_named = named
            identity.doubts.append(f"It is named after {self._called(named)}, but holds {self._evidence(holder)}.")
        if recorded and recorded != owner:
            identity.doubts.append(
                f"It began as the workbook of {self._called(recorded)}, but holds {self._evidence(holder)}."
            )
        identity.doubts += [f"It also holds {self._evidence(match)}." for match in found if match is not holder]
        return identity

    def _without_numbers(
        self, record: Record | None, recorded: str | None, senders: Sequence[str], named: str | None, hinted: str | None
    ) -> Identity:
        earlier = record.student if record and record.student in self._assignment.students else None
        student = (recorded if recorded in senders else senders[0]) if senders else recorded or named or earlier
        identity = Identity(student, student, recognised=recorded is not None)
        if recorded and recorded != student:
            identity.variant = recorded if hinted == recorded else student
            identity.doubts.append(
                f"It was handed in by {self._called(student)}, but began as the workbook of {self._called(recorded)}."
            )
        elif record and not recorded:
            identity.doubts.append(
                f'It is an exercise from another assignment ("{record.model[:60]}"), with other numbers.'
            )
        elif not recorded and self._fingerprints.has_numbers:
            whose = f"the numbers set to {self._called(student)}" if student else "any student's numbers"
            identity.doubts.append(f"It does not hold {whose}.")
        if student is None:
            identity.doubts.append("Whose work it is could not be told. Mark it again with --student ID.")
        return identity

    def _called(self, student: str | None) -> str:
        return str(self._assignment.students[str(student)])

    def _evidence(self, match: Match) -> str:
        return f"numbers set to {self._called(match.student)}: {match.same} of the {match.total} compared, in order"
