"""The cells in which the students' exercises differ, found by reading each one."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile

from workbook.classroom.assignment import Student
from workbook.classroom.setting.one_file.rendering import Needs, Renderer
from workbook.errors import WorkbookError
from workbook.excel.record import find_record
from workbook.formulas.addresses import Cell, address
from workbook.formulas.values import Content
from workbook.spreadsheet.reading import read

MOST_NUMBERS = 400_000
"""For the whole class. With the work itself, a file stays within what marking reads."""
MOST_EACH = 16_000
"""A sheet has few more columns."""

_STATED = ('=""', "=NA()")  # How a given blank or error is written.
_GAP = "…"


@dataclass(frozen=True)
class Reading:
    """One student's exercise, without the line that records its variant."""

    constants: dict[Cell, Content]
    formulas: dict[Cell, str]
    needs: Needs


@dataclass(frozen=True)
class Differences:
    cells: list[Cell]
    rows: dict[str, list[Content]]
    """What each student has in them."""
    needs: Needs


def reading_of(renderer: Renderer, student: Student) -> Reading:
    data, needs = renderer.render(student, Needs())
    sheets = read(data).sheets.items()
    written = {(name, *at): text for name, sheet in sheets for at, text in sheet.formulas.items()}
    values = {(name, *at): value for name, sheet in sheets for at, value in sheet.values.items()}
    formulas = {cell: text for cell, text in written.items() if text not in _STATED}
    constants = {cell: value for cell, value in values.items() if cell not in formulas and not find_record([value])}
    return Reading(constants, formulas, needs)


def differences_of(first: Reading, inputs: set[Cell], others: Iterable[tuple[str, Reading]], count: int) -> Differences:
    """The `inputs` count even if all have them alike. `others` are all the `count` students, the first too.

    Raises WorkbookError as soon as they are too many, or if formulas differ.
    """
    cells, needs, own = inputs - first.formulas.keys(), first.needs, {}
    for student, reading in others:
        if first.formulas != reading.formulas:
            cell, _ = min(first.formulas.items() ^ reading.formulas.items())
            raise WorkbookError(
                f"The formula in {cell[0]}!{address(cell)} differs from student to student, so they cannot share "
                "one file. Leave out --one-file."
            )
        own[student] = dict(_changes(first.constants, reading.constants))
        cells.update(own[student])
        needs |= reading.needs
        _check_size(len(cells), count)
    order = sorted(cells, key=lambda cell: (cell[0], cell[2], cell[1]))
    rows = {student: [each.get(cell, first.constants.get(cell, "")) for cell in order] for student, each in own.items()}
    return Differences(order, rows, needs)


def _changes(first: Mapping[Cell, Content], other: Mapping[Cell, Content]) -> Iterator[tuple[Cell, Content]]:
    for cell in first.keys() | other.keys():
        was, now = first.get(cell, ""), other.get(cell, "")
        if was != now or type(was) is not type(now):
            yield cell, now


def _check_size(each: int, students: int) -> None:
    if each > MOST_EACH:
        raise WorkbookError(
            f"Each student has {each:,} numbers of their own, and one file has room for {MOST_EACH:,}. "
            "Ask for fewer rows, or leave out --one-file."
        )
    if each * students > MOST_NUMBERS:
        raise WorkbookError(
            f"One file would hold {each:,} numbers for each of {students:,} students, and its limit is "
            f"{MOST_NUMBERS:,} in all. Split the roster into parts of at most {MOST_NUMBERS // each:,}, "
            "ask for fewer rows, or leave out --one-file."
        )


def in_common(values: Sequence[Content]) -> str:
    """What a cell shows before an id is typed: a sentence with gaps where the students' differ, or nothing."""
    texts = [each.split(" ") for each in set(values) if isinstance(each, str)]
    if len(texts) < len(set(values)) or len(texts) == 1:
        return ""
    if len(set(map(len, texts))) == 1:
        words = [same[0] if len(set(same)) == 1 else _GAP for same in zip(*texts, strict=True)]
    else:
        start = _same_start(texts)
        words = [*start, _GAP, *reversed(_same_start([each[len(start) :][::-1] for each in texts]))]
    return " ".join(words) if words.count(_GAP) * 2 <= len(words) else ""


def _same_start(texts: list[list[str]]) -> list[str]:
    return [same[0] for same in takewhile(lambda same: len(set(same)) == 1, zip(*texts, strict=False))]
