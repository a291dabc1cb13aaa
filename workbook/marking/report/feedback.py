"""The student's own workbook, handed back with its faults coloured and commented, and a summary in front."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from workbook.errors import WorkbookError
from workbook.excel.looks import lines_of
from workbook.files.text import read_bytes
from workbook.formulas.addresses import Position, parse_area, positions
from workbook.language import noted, say, say_in, speaking
from workbook.marking.report.feedback_summary import COLOURS, add_summary
from workbook.marking.report.findings import Finding, Submission
from workbook.spreadsheet import editing
from workbook.spreadsheet.book import Book, Sheet, Unreadable
from workbook.spreadsheet.editing.copies import copy_of_values

_SIGNATURE = "workbook feedback"
_MOST_NOTES = 500
_ONLY_VALUES = noted("A part of your file is damaged, so this copy has only its values.")


def is_feedback(path: Path) -> bool:
    """True for a file that we wrote, and that nobody has saved since."""
    try:
        return editing.last_editor(editing.open_package(read_bytes(path))) == _SIGNATURE
    except WorkbookError:
        return False


def feedback(book: Book, submission: Submission, *, answers: bool = True) -> bytes:
    """An .xlsx file, without macros or links. Without `answers`, it says what is wrong but not what is right."""
    if book.xlsx:
        with suppress(Unreadable, LookupError, ValueError):  # Damage to a part that marking did not need.
            return _annotated(editing.open_package(book.xlsx), book, submission, answers)
        submission = replace(submission, notes=[*submission.notes, say_in(submission.language, _ONLY_VALUES)])
    return _annotated(copy_of_values(book), book, submission, answers)


def _annotated(package: editing.Package, book: Book, submission: Submission, answers: bool) -> bytes:
    own = package.sheets()  # In a copy of values, a name that no sheet may have is changed.
    titles = dict(zip(book.sheets, own, strict=False)) | {name: name for name in own}
    editing.remove_macros(package)
    editing.remove_links(package)
    with speaking(submission.language):
        for name, sheet in book.sheets.items():
            if findings := [each for each in submission.findings if each.sheet == name]:
                _flag(package, titles[name], sheet, findings, answers)
        add_summary(package, submission, titles, answers)
    editing.set_last_editor(package, _SIGNATURE)
    return package.to_bytes()


def _flag(package: editing.Package, title: str, sheet: Sheet, findings: list[Finding], answers: bool) -> None:
    cells: dict[Position, list[Finding]] = {}
    corners = {position: area[:2] for area in sheet.merged for position in positions(area)}
    for finding in findings:
        position = parse_area(finding.cell)[:2]
        cells.setdefault(corners.get(position, position), []).append(finding)
    editing.restyle(package, title, {at: editing.Look(fill=COLOURS[found[0].kind]) for at, found in cells.items()})
    editing.add_notes(
        package, title, {at: _note(cells[at], answers) for at in list(cells)[:_MOST_NOTES]}, say("Feedback")
    )


def _note(findings: list[Finding], answers: bool) -> editing.Note:
    words = "\n".join(dict.fromkeys(finding.message if answers else finding.discreet for finding in findings))
    return editing.Note(words, (285, 22 + 14 * lines_of(words, 50)))
