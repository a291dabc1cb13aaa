"""Brightspace: folders named `person-assignment - Name - Dec 5, 2024 1149 AM`, and `Item Points Grade` columns."""

import contextlib
import re
from datetime import datetime

from workbook.classroom.listing import Listing
from workbook.classroom.platforms.shapes import Export, Sender

_NAME = re.compile(r"(?P<person>\d+)-\d+ - (?P<who>.+?) ?- (?P<when>[^-]*\d{4}.*)")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"(\d{4}),? (\d\d?)[:_]?(\d\d)\s?([ap]m)?")

steps = {
    "set": [
        "Create an assignment with file submissions, and link it to a numeric grade item.",
        "Brightspace cannot give each student a different file: attach one exercise for the whole class, "
        "or send each student their own from the students folder.",
        "Export from Grades, with both keys and the names, to have a roster that Brightspace will recognise.",
    ],
    "mark": [
        "In the assignment's submissions, select everyone, choose Download, and mark that zip as it is.",
        "Export the grade item from Grades as points, and give that file as the gradebook.",
    ],
    "return": [
        "In Grades, choose Import, and upload brightspace-gradebook.csv.",
        "In the assignment's submissions, choose Add Feedback Files, and upload brightspace-feedback.zip.",
    ],
}


def sender(name: str) -> Sender | None:
    match = _NAME.fullmatch(name)
    if match is None:
        return None
    username, _, rest = match["who"].partition(" ")
    return Sender("brightspace", match["person"], (username,), (match["who"], rest), time=_time(match["when"].lower()))


def _time(text: str) -> datetime | None:
    """The day may come before or after the month. `strptime` would read months in this computer's language."""
    clock = _TIME.search(text)
    date = text[: clock.start()] if clock else ""
    day, months = re.search(r"\d+", date), [number for number, month in enumerate(_MONTHS, 1) if month in date]
    if clock and day and months:
        hour = int(clock[2]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[2])
        with contextlib.suppress(ValueError, OverflowError):
            return datetime(int(clock[1]), months[0], int(day[0]), hour, int(clock[3]))
    return None


def export(listing: Listing) -> Export | None:
    ending = listing.columns("endoflineindicator")
    if not ending:
        return None
    maxima = {}
    for column in listing.columns(".+pointsgrade.*"):
        points = re.search(r"MaxPoints: ?([\d.,]+)", listing.headers[column], re.IGNORECASE)
        maxima[column] = points[1] if points else ""
    last = max(column for column, header in enumerate(listing.headers) if header)
    leading = [column for column in range(last + 1) if column not in ending]
    return Export("brightspace", listing.body, listing.id_columns(), maxima, listing.name_columns(), leading=leading)
