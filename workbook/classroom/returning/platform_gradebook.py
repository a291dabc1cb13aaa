"""What goes back to a platform: the teacher's own gradebook export filled in."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path

from workbook.classroom.collecting.attempts import Ledger
from workbook.classroom.directory import Directory
from workbook.classroom.listing import Listing, read_listing
from workbook.classroom.platforms import Export, export_of
from workbook.classroom.returning.gradebook import Line
from workbook.classroom.roster import Person, person_at, some_of
from workbook.errors import WorkbookError
from workbook.files.grid import header_key
from workbook.files.numbers import parse_number, readings
from workbook.files.output import inert
from workbook.marking.report.sentences import figure, rounded_part

# What a platform itself puts where there is no mark yet.
_NO_MARK = re.compile(r"[-–—]*|(needs|ready for) (grading|marking)(\(.*\))?|in progress(\(.*\))?", re.IGNORECASE)


@dataclass(frozen=True)
class PlatformGradebook:
    name: str
    """That of the filled copy."""
    listing: Listing
    export: Export
    column: int
    """Where the marks go."""
    maximum: float | None
    exported_at: str
    rows: dict[str, int]
    """Each student's."""

    def filled(self, lines: list[Line], ledger: Ledger, force: bool) -> tuple[bytes, list[str]]:
        """The export with the marks in it, and warnings. A mark entered on the platform is kept, unless `force`."""
        listing, export, rows = self.listing, self.export, [_as_text(cells) for cells in self.listing.grid.rows]
        free = {account: row for row, account in export.accounts.items() if row not in self.rows.values()}
        absent, kept, commas = [], [], _has_decimal_commas(listing, export)
        for line in (line for line in lines if line.score and not line.awaits_marks):
            student = line.student.id
            row = self.rows.get(student, free.get(line.counted.account) if line.counted else None)
            if row is None:
                absent.append(student)
                continue
            mark, ours = self._scaled(line, commas), ledger.exported.setdefault(student, [])
            if line.manual is None and not force and _is_entered(listing.cell(row, self.column), mark, ours):
                kept.append(student)
                continue
            if (given := parse_number(mark)) is not None and given not in ours:
                ours.append(given)
            rows[row] = self._with_mark(rows[row], mark)
        rows[listing.header :] = [_starting_with(export.leading, cells) for cells in rows[listing.header :]]
        waiting = [line.student.id for line in lines if line.awaits_marks]
        return listing.grid.encode(rows), list(self._warnings(waiting, absent, kept))

    def _with_mark(self, cells: list[str], mark: str) -> list[str]:
        cells = _padded(cells, max(self.column, self.export.modified or 0) + 1)
        cells[self.column] = inert(mark)
        if self.export.modified is not None:
            # Moodle skips a row that is older than its own record, and takes a dash or a foreign date for 1970.
            cells[self.export.modified] = self.exported_at
        return cells

    def _scaled(self, line: Line, commas: bool) -> str:
        """The mark out of the column's maximum, with the decimal mark that the export uses."""
        if line.share is None:
            return line.score
        most = self.maximum or line.max_score
        mark = figure(rounded_part(line.share * most, most))
        return mark.replace(".", ",") if commas else mark

    def _warnings(self, waiting: list[str], absent: list[str], kept: list[str]) -> Iterator[str]:
        file = self.listing.file
        yield from self.listing.warnings
        if waiting:
            cause = "answers in words await your marks in answers.csv"
            yield f"{file}: {cause}, so no mark is filled in for {some_of(waiting)}"
        if absent:
            yield f"{file}: no row was found for {some_of(absent)}"
        if kept:
            yield f"{file}: the marks already there are kept (--force replaces them) for {some_of(kept)}"
        if not self.maximum:
            yield f'{file}: "{self.listing.headers[self.column]}" states no maximum, so marks are not scaled.'


def read_export(
    path: str | PathLike[str], column: str | None, titles: Iterable[str], directory: Directory, encoding: str | None
) -> PlatformGradebook:
    """The `directory` learns the export's ids. Without a `column`, the marks go in one that has one of the `titles`.

    Raises WorkbookError if the file is no platform's export, or the column for the marks cannot be told.
    """
    listing = read_listing(path, encoding=encoding)
    export = export_of(listing)
    if export is None or not export.id_columns:
        raise WorkbookError(
            f"{path}: this is not a gradebook export from Canvas, Moodle (the grading worksheet), "
            f"Blackboard or Brightspace. {listing.choices()}"
        )
    chosen = _chosen(listing, export, column, titles)
    listing.check(export.rows, [chosen, export.id_columns[0]])
    people = {row: person_at(listing, export, row, export.id_columns[0]) for row in export.rows}
    for student, row in _rows(people, directory).items():
        directory.learn(student, (people[row].id, *people[row].aliases))
    exported_at = datetime.fromtimestamp(Path(path).stat().st_mtime, UTC).isoformat(timespec="seconds")
    ending = Path(path).suffix.lower()
    tabs = listing.grid.delimiter == "\t" and ending in (".xls", ".txt", ".tsv")
    name, maximum = f"{export.platform}-gradebook{ending if tabs else '.csv'}", _maximum(listing, export, chosen)
    return PlatformGradebook(name, listing, export, chosen, maximum, exported_at, _rows(people, directory))


def _maximum(listing: Listing, export: Export, column: int) -> float | None:
    """Moodle never groups thousands, and the others never write a maximum with three decimals, as in `1,000`."""
    text = export.maxima[column]
    numbers = readings(text)
    if len(numbers) < 2 or export.platform == "moodle":
        return parse_number(text)
    if re.fullmatch(r"\d,\d00", text) and not _has_decimal_commas(listing, export):
        return max(numbers)
    raise WorkbookError(
        f'{listing.file}: the maximum "{text}" of "{listing.headers[column]}" could be '
        f"{numbers[0]:g} or {numbers[1]:g}. Write it there without a thousands separator or needless decimals."
    )


def _has_decimal_commas(listing: Listing, export: Export) -> bool:
    maxima = export.maxima
    marks = (listing.cell(row, column) for row in export.rows for column in maxima)
    pattern = r"\d+,\d+" if export.platform == "moodle" else r"[\d. ]+,\d\d?"
    return any(re.fullmatch(pattern, text) for text in (*maxima.values(), *marks))


def _chosen(listing: Listing, export: Export, wanted: str | None, titles: Iterable[str]) -> int:
    headers = {column: listing.headers[column] for column in export.maxima}
    if not headers:
        raise WorkbookError(f"{listing.file}: it has no column for marks. Add the assignment, and export again.")
    if wanted is None and len(headers) == 1:
        return next(iter(headers))
    bare = {column: re.split(r" ?[(（]\d+[)）]$| \[| Points Grade", header)[0] for column, header in headers.items()}
    for key in map(header_key, [wanted] if wanted else titles):
        exact = [column for column in headers if key in (header_key(headers[column]), header_key(bare[column]))]
        found = exact or [
            column for column in headers if re.search(rf"{re.escape(key)}(?!\d)", header_key(bare[column]))
        ]
        if len(found) == 1:
            return found[0]
    listed = ", ".join(f'"{header}"' for header in headers.values())
    fault = f'"{wanted}" is not one column of marks' if wanted else "say with --column where the marks go"
    raise WorkbookError(f"{listing.file}: {fault}. The columns are {listed}.")


def _rows(people: dict[int, Person], directory: Directory) -> dict[str, int]:
    """Each student's row, where one fits them better than any other."""
    claims: dict[str, list[tuple[int, int]]] = {}
    for row, person in people.items():
        top = directory.votes((person.id, *person.aliases), [person.name]).most_common(2)
        if top and (len(top) == 1 or top[0][1] > top[1][1]):
            claims.setdefault(top[0][0], []).append((top[0][1], row))
    ranked = {student: sorted(each, reverse=True) for student, each in claims.items()}
    return {student: each[0][1] for student, each in ranked.items() if len(each) == 1 or each[0][0] > each[1][0]}


def _as_text(cells: list[str]) -> list[str]:
    """Only what a spreadsheet would run is changed. The lone dash that Moodle puts for no date is not."""
    return [inert(cell) if len(cell.strip()) > 1 else cell for cell in cells]


def _is_entered(present: str, mark: str, ours: list[float]) -> bool:
    """True if a cell has a mark that is neither the new one nor one of `ours` from before."""
    return not (present == mark or {*readings(present)} & {*ours, *readings(mark)} or _NO_MARK.fullmatch(present))


def _padded(cells: list[str], width: int) -> list[str]:
    return [*cells, *[""] * (width - len(cells))]


def _starting_with(columns: list[int], cells: list[str]) -> list[str]:
    if columns == list(range(len(columns))) or not any(cells):
        return cells
    cells = _padded(cells, max(columns) + 1)
    return [*(cells[column] for column in columns), *(cell for at, cell in enumerate(cells) if at not in columns)]
