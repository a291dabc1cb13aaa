"""Canvas: `lastfirst[_LATE]_user_attachment_file`, and a gradebook with a row of points possible."""

import re

from workbook.classroom.listing import Listing
from workbook.classroom.platforms.shapes import Export, Sender

_NAMED = re.compile(r"(?P<name>[^_]*)_(?P<late>LATE_|late_)?(?P<user>\d{1,20})_(?P<attachment>\d{1,20})_.+\.\w+")
_ANONYMOUS = re.compile(r"(?P<late>LATE_)?anon_(?P<user>[^\W_]+)_(?P<attachment>\d{1,20})_.+\.\w+")
_LEADING = "student|lastname|firstname|id|sisuserid|sisloginid|integrationid|rootaccount|section"
_NOT_MARKS = f"{_LEADING}|notes|.*(current|final|override)(score|points|grade|status)"

steps = {
    "set": [
        "Create an assignment with an online submission, and allow file uploads of type xlsx.",
        "Canvas cannot give each student a different file: attach one exercise for the whole class, "
        "or send each student their own from the students folder.",
        "Export the gradebook from Grades to have a roster that Canvas will recognise.",
    ],
    "mark": [
        "On the assignment's page, choose Download Submissions, and mark that zip as it is.",
        "In Grades, choose Export Entire Gradebook, and give that file as the gradebook.",
    ],
    "return": [
        "In Grades, choose Import, and upload canvas-gradebook.csv.",
        "On the assignment's page, choose Re-Upload Submissions, and upload canvas-feedback.zip.",
    ],
}


def sender(name: str) -> Sender | None:
    if match := _ANONYMOUS.fullmatch(name):
        return Sender("canvas", f"anon {match['user']}", sequence=int(match["attachment"]), late=bool(match["late"]))
    if match := _NAMED.fullmatch(name):
        user, late = match["user"], bool(match["late"])
        return Sender("canvas", user, (user,), (match["name"],), int(match["attachment"]), late=late)
    return None


def export(listing: Listing) -> Export | None:
    """With its columns in another order, it is known by its points possible or its SIS ids."""
    ids, names = listing.columns("id"), listing.columns("student") or listing.columns("firstname", "lastname")
    if not (len(ids) == 1 and names and listing.columns("section")):
        return None
    called = {row: " ".join(listing.cell(row, column) for column in names).strip().casefold() for row in listing.body}
    points = next((row for row, name in called.items() if name == "points possible"), None)
    in_order = max(names) < ids[0] == len(names)
    if not in_order and points is None and not listing.columns("sis(user|login)id"):
        return None
    rows = [row for row, name in called.items() if name not in ("", "points possible", "student, test", "test student")]
    others = listing.columns(_NOT_MARKS)
    maxima = {
        column: "" if points is None else listing.cell(points, column)
        for column, header in enumerate(listing.headers)
        if header and column not in others
    }
    accounts = {row: listing.cell(row, ids[0]) for row in rows}
    leading = listing.columns(*_LEADING.split("|"))
    return Export("canvas", rows, [*ids, *listing.id_columns()], maxima, names, accounts, leading=leading)
