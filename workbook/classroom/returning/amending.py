"""Changing a mark. The change goes where a teacher would type it, in the CSV files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from workbook.classroom.assignment import Assignment
from workbook.classroom.directory import Directory
from workbook.classroom.listing import Listing, read_listing
from workbook.classroom.returning import answers, gradebook
from workbook.classroom.returning.gradebook import CHECKED, REMARK, Line, student_at
from workbook.errors import WorkbookError
from workbook.files.numbers import parse_number
from workbook.files.output import inert, write_files


@dataclass(frozen=True)
class Amendment:
    score: str
    """Empty for the automatic one."""
    remark: str
    answers: Mapping[str, tuple[str, str]]
    """The mark and the comment for each answer in words, by its key."""


def amend(folder: Path, assignment: Assignment, line: Line, amendment: Amendment) -> None:
    """Also says that the teacher has looked at the file. Raises WorkbookError, and changes nothing, for a bad mark."""
    for each in line.answers:
        _check(amendment.answers.get(each.key, ("", ""))[0], each.max_score, words=False)
    _check(amendment.score, line.max_score, words=True)
    gradebook.check_commas(amendment.score.strip())
    cells = {"score": amendment.score.strip(), "status": CHECKED, REMARK: amendment.remark.strip()}
    files = {folder / gradebook.FILE: _changed(folder / gradebook.FILE, assignment, line, lambda *_: cells)}

    def of_answer(listing: Listing, row: int) -> dict[str, str]:
        given = amendment.answers.get(listing.cell(row, listing.columns("key")[0]))
        return {"mark": given[0].strip(), "comment": given[1].strip()} if given else {}

    if line.answers:
        files[folder / answers.FILE] = _changed(folder / answers.FILE, assignment, line, of_answer)
    write_files(files, force=True)


def _check(mark: str, most: float, words: bool) -> None:
    number = parse_number(mark)
    fits = number is not None and 0 <= number <= (1 if "%" in mark else most)
    if mark.strip() and not fits and not (words and mark.strip().isalpha()):
        raise WorkbookError(
            f'The mark must be from 0 to {most:g}{", or a word such as EX" * words}, not "{mark[:40]}".'
        )


def _changed(
    path: Path, assignment: Assignment, line: Line, cells_for: Callable[[Listing, int], Mapping[str, str]]
) -> bytes:
    """The file with some cells of a student's rows set, by their headers. A column that it lacks is added."""
    listing, directory = read_listing(path, "id"), Directory(assignment.students.values())
    rows = [list(row) for row in listing.grid.rows]
    columns = listing.named("id", "name", "score", "status", "mark", "comment", REMARK)
    for row in (n for n in listing.body if student_at(listing, n, columns, assignment, directory) == line.student.id):
        for name, text in cells_for(listing, row).items():
            if name not in columns and text:
                columns[name] = max(map(len, rows))
                rows = [[*each, *[""] * (columns[name] + 1 - len(each))] for each in rows]
                rows[listing.header][columns[name]] = name
            if name in columns:
                rows[row] += [""] * (columns[name] + 1 - len(rows[row]))
                rows[row][columns[name]] = inert(text)
    return listing.grid.encode(rows)
