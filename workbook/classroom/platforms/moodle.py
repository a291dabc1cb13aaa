"""Moodle: `Full Name_participant_assignsubmission_file`, and the offline grading worksheet in any language.

The participant's number is not the user's id, so it is never looked up as one.
"""

import re

from workbook.classroom.listing import Listing
from workbook.classroom.platforms.shapes import Export, Sender
from workbook.files.output import safe_name
from workbook.files.totals import labels_total

_NAME = re.compile(r"(?P<name>.*?)_(?P<participant>\d+)_assignsubmission_(?P<plugin>[a-z]+)")
_IDENTIFIER = re.compile(r"(\D{3,}?) ?(\d+)")

steps = {
    "set": [
        'In the assignment\'s settings, under Feedback types, tick "Offline grading worksheet" and "Feedback files".',
        'Among the submissions\' actions, choose "Download grading worksheet", and use that file as the roster.',
        "If the class shares one exercise, attach it to the assignment. "
        'Otherwise choose "Upload multiple feedback files in a zip", and upload moodle-handout.zip: '
        "each student finds their own workbook under Feedback.",
    ],
    "mark": [
        'Choose "Download all submissions", and mark that zip as it is.',
        "Download the grading worksheet again, and give it as the gradebook.",
    ],
    "return": [
        'Choose "Upload grading worksheet", and upload moodle-gradebook.csv.',
        'Tick "Allow updating records that have been modified more recently in Moodle than in the spreadsheet", '
        "or Moodle may skip every grade.",
        'Then choose "Upload multiple feedback files in a zip", and upload moodle-feedback.zip.',
    ],
}


def sender(name: str) -> Sender | None:
    match = _NAME.match(name)
    if match is None:
        return None
    account = f"Participant {match['participant']}"
    return Sender("moodle", account, (account,), (match["name"],), receipt=match["plugin"] != "file")


def export(listing: Listing) -> Export | None:
    """Only in English, where its headers are known, may its columns be in another order."""
    in_english = listing.columns("maximumgrade", "lastmodifiedgrade")
    own = listing.named("identifier").get("identifier", 0) if in_english else 0
    rows = [row for row in listing.body if not labels_total(listing.cell(row, own) or listing.cell(row, 0))]
    identifiers = {row: match for row in rows if (match := _IDENTIFIER.fullmatch(listing.cell(row, own)))}
    if not rows or len(identifiers) < len(rows) or len({match[1] for match in identifiers.values()}) > 1:
        return None
    grade = _grade_column(listing, rows)
    if grade is None:
        return None
    maximum_columns = listing.columns("maximumgrade") or ([] if listing.columns("grade") else [grade + 1])
    maximum = listing.cell(rows[0], maximum_columns[0]) if maximum_columns else ""
    accounts = {row: f"Participant {match[2]}" for row, match in identifiers.items()}
    ids = [*(column for column in listing.id_columns() if column != own), own]
    dates = _dates(listing)
    modified = listing.columns("lastmodifiedgrade") or (dates[-1:] if not listing.columns("grade") else [])
    names = listing.name_columns() or [1]
    return Export("moodle", rows, ids, {grade: maximum}, names, accounts, next(iter(modified), None))


def folder_for(name: str, account: str) -> str:
    """Where a zip of feedback has a participant's files. Moodle splits the name at its underscores."""
    return f"{safe_name(name).replace('_', ' ').strip() or 'Participant'}_{account.split()[-1]}_assignsubmission_file"


def _dates(listing: Listing) -> list[int]:
    """The columns "Last modified (submission)" and "Last modified (grade)", in any language."""
    return [column for column, header in enumerate(listing.headers) if column > 3 and header.endswith((")", "）"))]


def _grade_column(listing: Listing, rows: list[int]) -> int | None:
    """In another language, it is known by standing before the maximum, and by the two "Last modified (...)"."""
    if listing.columns("identifier") and listing.columns("grade"):
        return listing.columns("grade")[0]
    for column in reversed(range(3, max(_dates(listing), default=0))):
        cells = {listing.cell(row, column) for row in rows}
        if len(cells) == 1 and re.fullmatch(r"\d+([.,]\d+)?", cells.pop()):
            return column - 1
    return None
