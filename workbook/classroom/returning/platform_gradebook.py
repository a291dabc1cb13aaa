"""What goes back to a platform: the teacher's own gradebook export filled in."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path

from workbook.classroom.collecting.attempts import Ledger
from workbook.classroom.directory import Directory
from workbook.classroom.listing import read_listing
from workbook.classroom.platforms import export_of
from workbook.classroom.returning.gradebook import Line
from workbook.classroom.roster import person_at
from workbook.errors import WorkbookError
from workbook.files.grid import header_key
from workbook.files.numbers import parse_number, readings
from workbook.files.output import inert
from workbook.marking.report.sentences import figure, rounded_part

# What a platform itself puts where there is no mark yet.
_NO_MARK = re.compile(r"[-–—]*|(needs|ready for) (grading|marking)(\(.*\))?|in progress(\(.*\))?", re.IGNORECASE)


class PlatformGradebook:
    """Raises WorkbookError if the file is no platform's export, or the column for the marks cannot be told."""

    def __init__(
        self, path: str | PathLike[str], column: str | None, titles: Iterable[str], encoding: str | None = None
    ) -> None:
        self._listing = listing = read_listing(path, encoding=encoding)
        export = export_of(listing)
        if export is None or not export.id_columns:
            raise WorkbookError(
                f"{path}: this is not a gradebook export from Canvas, Moodle (the grading worksheet), "
                f"Blackboard or Brightspace. {listing.choices()}"
            )
        self._export = export
        self._column = self._chosen(column, titles)
        listing.check(export.rows, [self._column, export.id_columns[0]])
        self._maximum = self._read_maximum(export.maxima[self._column])
        self._exported_at = datetime.fromtimestamp(Path(path).stat().st_mtime, UTC).isoformat(timespec="seconds")
        self._people = {row: person_at(listing, export, row, export.id_columns[0]) for row in export.rows}
        tabs = listing.grid.delimiter == "\t" and Path(path).suffix.lower() in (".xls", ".txt", ".tsv")
        self.name = f"{export.platform}-gradebook{Path(path).suffix.lower() if tabs else '.csv'}"

    def _read_maximum(self, text: str) -> float | None:
        """Moodle never groups thousands, and the others never write a maximum with three decimals, as in `1,000`."""
        numbers = readings(text)
        if len(numbers) < 2 or self._export.platform == "moodle":
            return parse_number(text)
        if re.fullmatch(r"\d,\d00", text) and not self._has_decimal_commas():
            return max(numbers)
        raise WorkbookError(
            f'{self._listing.file}: the maximum "{text}" of "{self._listing.headers[self._column]}" could be '
            f"{numbers[0]:g} or {numbers[1]:g}. Write it there without a thousands separator or needless decimals."
        )

    def _has_decimal_commas(self) -> bool:
        maxima = self._export.maxima
        marks = (self._listing.cell(row, column) for row in self._export.rows for column in maxima)
        pattern = r"\d+,\d+" if self._export.platform == "moodle" else r"[\d. ]+,\d\d?"
        return any(re.fullmatch(pattern, text) for text in (*maxima.values(), *marks))

    def _chosen(self, wanted: str | None, titles: Iterable[str]) -> int:
        headers = {column: self._listing.headers[column] for column in self._export.maxima}
        if not headers:
            raise WorkbookError(
                f"{self._listing.file}: it has no column for marks. Add the assignment, and export again."
            )
        if wanted is None and len(headers) == 1:
            return next(iter(headers))
        bare = {
            column: re.split(r" ?[(（]\d+[)）]$| \[| Points Grade", header)[0] for column, header in headers.items()
        }
        for key in map(header_key, [wanted] if wanted else titles):
            exact = [column for column in headers if key in (header_key(headers[column]), header_key(bare[column]))]
            found = exact or [
                column for column in headers if re.search(rf"{re.escape(key)}(?!\d)", header_key(bare[column]))
            ]
            if len(found) == 1:
                return found[0]
        listed = ", ".join(f'"{header}"' for header in headers.values())
        fault = f'"{wanted}" is not one column of marks' if wanted else "say with --column where the marks go"
        raise WorkbookError(f"{self._listing.file}: {fault}. The columns are {listed}.")

    def teach(self, directory: Directory) -> None:
        """Let the ids in the export stand for the students of the roster."""
        for student, row in self._rows(directory).items():
            directory.learn(student, (self._people[row].id, *self._people[row].aliases))

    def _rows(self, directory: Directory) -> dict[str, int]:
        """Each student's row, where one fits them better than any other."""
        claims: dict[str, list[tuple[int, int]]] = {}
        for row, person in self._people.items():
            top = directory.votes((person.id, *person.aliases), [person.name]).most_common(2)
            if top and (len(top) == 1 or top[0][1] > top[1][1]):
                claims.setdefault(top[0][0], []).append((top[0][1], row))
        ranked = {student: sorted(each, reverse=True) for student, each in claims.items()}
        return {student: each[0][1] for student, each in ranked.items() if len(each) == 1 or each[0][0] > each[1][0]}

    def filled(self, lines: list[Line], directory: Directory, ledger: Ledger, force: bool) -> tuple[bytes, list[str]]:
        """The export with the marks in it, and warnings. A mark entered on the platform is kept, unless `force`."""
        listing, column = self._listing, self._column
        rows = [self._as_text(cells) for cells in listing.grid.rows]
        places = self._rows(directory)
        free = {account: row for row, account in self._export.accounts.items() if row not in places.values()}
        absent, kept, commas = [], [], self._has_decimal_commas()
        waiting = [line.student.id for line in lines if line.awaits_marks]
        for line in (line for line in lines if line.score and not line.awaits_marks):
            student = line.student.id
            row = places.get(student, free.get(line.counted.account) if line.counted else None)
            if row is None:
                absent.append(student)
                continue
            mark, present = self._scaled(line, commas), listing.cell(row, column)
            ours = ledger.exported.setdefault(student, [])
            is_ours = present == mark or {*readings(present)} & {*ours, *readings(mark)}
            entered = not is_ours and not _NO_MARK.fullmatch(present)
            if entered and line.manual is None and not force:
                kept.append(student)
                continue
            if (given := parse_number(mark)) is not None and given not in ours:
                ours.append(given)
            rows[row] += [""] * (max(column, self._export.modified or 0) + 1 - len(rows[row]))
            rows[row][column] = inert(mark)
            if self._export.modified is not None:
                # Moodle skips a row that is older than its own record, and takes a dash or a foreign date for 1970.
                rows[row][self._export.modified] = self._exported_at
        warnings = [
            f"{listing.file}: {words} {', '.join(students[:10])}{', ...' * (len(students) > 10)}"
            for words, students in (
                ("answers in words await your marks in answers.csv, so no mark is filled in for", waiting),
                ("no row was found for", absent),
                ("the marks already there are kept (--force replaces them) for", kept),
            )
            if students
        ]
        if not self._maximum:
            warnings.append(f'{listing.file}: "{listing.headers[column]}" states no maximum, so marks are not scaled.')
        return listing.grid.encode(rows), [*listing.warnings, *warnings]

    def _as_text(self, cells: list[str]) -> list[str]:
        """Only what a spreadsheet would run is changed. The lone dash that Moodle puts for no date is not."""
        return [inert(cell) if len(cell.strip()) > 1 else cell for cell in cells]

    def _scaled(self, line: Line, commas: bool) -> str:
        """The mark out of the column's maximum, with the decimal mark that the export uses."""
        if line.share is None:
            return line.score
        most = self._maximum or line.max_score
        mark = figure(rounded_part(line.share * most, most))
        return mark.replace(".", ",") if commas else mark
