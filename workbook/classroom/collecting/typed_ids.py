"""Whose work a copy of the one file is. The id typed in it counts as the record of a student's own file does."""

from collections.abc import Sequence
from dataclasses import replace

from workbook.classroom.assignment import Assignment
from workbook.classroom.collecting.identity import Identifier, Identity
from workbook.classroom.collecting.settling import class_sheets, settled, typed_id
from workbook.classroom.setting.one_file import sheets
from workbook.classroom.setting.one_file.codes import keys_of, tidied
from workbook.excel.record import find_record
from workbook.spreadsheet.book import Book

_LONGEST_SHOWN = 60


def identified(
    book: Book, assignment: Assignment, identifier: Identifier, name: str, senders: Sequence[str]
) -> tuple[Book, Identity]:
    """The workbook to mark, and whose it is. Any other workbook than a class's one file is left as it is."""
    everyones = class_sheets(book)
    record = find_record(v for each in book.sheets.values() if each.name not in everyones for v in each.values.values())
    ours = record is not None and record.assignment == assignment.id and record.student is None
    if not (ours or everyones or {sheets.ROW, sheets.TABLE} <= book.names.keys()):
        return book, identifier.identify(book, name, senders)
    if not (ours or (record is None and assignment.one_file)):
        book = settled(book, None).book
        return book, identifier.identify(book, name, senders)
    typed = typed_id(book)
    student = keys_of(assignment.students.values()).get(tidied(typed))
    own = settled(book, student or (senders[0] if senders else identifier.named(name)))
    book = _recording(own.book, student)
    identity = identifier.identify(book, name, senders)
    identity.recognised |= ours
    if student and own.follows_id:
        identity.variant = student
    if student and {identity.student, identity.variant} != {student}:
        identity.doubts.append(f"The id typed in it is that of {assignment.students[student]}.")
    elif not student and (typed or own.follows_id or identity.doubts):
        identity.doubts.insert(0, _unknown(typed, assignment, identity.variant if own.follows_id else None))
    return book, identity


def _unknown(typed: str, assignment: Assignment, instead: str | None) -> str:
    fault = (
        f'The id typed in it, "{typed[:_LONGEST_SHOWN]}", is not in the class.' if typed else "No id is typed in it."
    )
    return f"{fault} It is marked on the numbers of {assignment.students[instead]}." if instead else fault


def _recording(book: Book, student: str | None) -> Book:
    """With a record that names the student, or with none."""
    copies = {}
    for name, sheet in book.sheets.items():
        records = {at: record for at, value in sheet.values.items() if (record := find_record([value]))}
        lines = {at: replace(record, student=student).line() if student else "" for at, record in records.items()}
        copies[name] = replace(sheet, values=sheet.values | lines)
    return replace(book, sheets=copies)
