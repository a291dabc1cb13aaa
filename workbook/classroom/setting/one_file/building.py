"""Making the one file: a student's exercise, with a lookup in each cell where another's would differ."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from workbook.classroom.assignment import Assignment, Student
from workbook.classroom.setting.one_file import sheets
from workbook.classroom.setting.one_file.codes import coder_for, keys_of
from workbook.classroom.setting.one_file.differences import Reading, differences_of, in_common, reading_of
from workbook.classroom.setting.one_file.rendering import renderer_for
from workbook.classroom.setting.variants import derived
from workbook.compute import Variant
from workbook.errors import WorkbookError
from workbook.excel.arrangement import PROBLEM
from workbook.excel.printer import literal
from workbook.excel.record import find_record
from workbook.formulas.addresses import Cell
from workbook.formulas.values import Content
from workbook.handouts.cell_map import by_sheet
from workbook.language import say, speaking
from workbook.spreadsheet import editing
from workbook.spreadsheet.book import Book
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.editing import Formula, Package
from workbook.spreadsheet.editing.charts import refresh_charts
from workbook.spreadsheet.flow import Filled, fed_by
from workbook.spreadsheet.reading import read

ONE_FILE = "exercise.xlsx"

ForEach = Callable[[Callable[[Student], Reading]], Iterable[tuple[Student, Reading]]]
"""Does a job for every student, in any order."""


def shared_exercise(assignment: Assignment, for_each: ForEach) -> bytes:
    """The same assignment gives the same bytes. Raises WorkbookError if its students cannot share a file."""
    with speaking(assignment.terms.exercise.language):
        return _shared(assignment, for_each)


def _shared(assignment: Assignment, for_each: ForEach) -> bytes:
    keys, renderer = keys_of(assignment.students.values()), renderer_for(assignment)
    order = sorted(assignment.students, key=lambda student: derived(assignment.secret, "row", student))
    first = assignment.students[order[0]]
    readings = ((student.id, reading) for student, reading in for_each(partial(reading_of, renderer)))
    found = differences_of(reading_of(renderer, first), renderer.inputs(first), readings, len(order))
    data, _ = renderer.render(first, found.needs)
    book, package = read(data), editing.open_package(data)
    _check_names(book, assignment.terms.name)
    rows = [found.rows[student] for student in order]
    before: dict[Cell, Content] = dict(zip(found.cells, map(in_common, zip(*rows, strict=True)), strict=True))
    home = assignment.terms.master.cell_map.sheet if assignment.terms.master else say(PROBLEM)
    edits: dict[Cell, Content | Formula] = dict(_without_variant(book))
    edits |= {cell: Formula(sheets.lookup(n), value) for n, (cell, value) in enumerate(before.items(), 1)}
    start = sheets.add_start_sheet(package, edits.get((say(PROBLEM), 1, 1), assignment.title), home)
    edits |= _waiting(package, book, found.cells)
    if not assignment.terms.master:
        edits |= _reminders(package, book, {say(PROBLEM), *(cell[0] for cell in edits)}, start)
    for sheet, own in by_sheet(edits).items():
        editing.set_cells(package, sheet, own)
    refresh_charts(package, lambda _: ())
    editing.drop_unused_strings(package)
    coder, places = coder_for(assignment.secret, keys), {student: row for row, student in enumerate(order, 1)}
    rows_of = {coder.code(key): places[student] for key, student in keys.items()}
    sheets.add_class_sheet(package, coder, rows_of, [list(before.values()), *rows])
    return package.to_bytes()


def _check_names(book: Book, model: str) -> None:
    taken = {name.rpartition("!")[2].lower() for name in book.names}
    for name in taken.intersection((sheets.ID, sheets.ROW, sheets.TABLE)):
        raise WorkbookError(f'{model}: one file needs the name "{name}" for itself. Give yours another.')


def _without_variant(book: Book) -> Iterator[tuple[Cell, str]]:
    """The record, without the seed and parameters of the student whose exercise this was."""
    for name, sheet in book.sheets.items():
        for at, value in sheet.values.items():
            if record := find_record([value]):
                yield (name, *at), replace(record, variant=Variant()).line()


def _waiting(package: Package, book: Book, lookups: list[Cell]) -> dict[Cell, Formula]:
    """The given formulas that draw on a student's numbers stay blank until there are some.

    An array formula cannot be rewritten, so it only loses the value that was saved with it.
    """
    calculator = Calculator(book)
    fed = sorted(fed_by(Filled(lookups), calculator.trees.of, calculator.references).difference(lookups))
    arrays = {cell: "" for cell in fed if cell[1:] in book.sheets[cell[0]].arrays}
    for sheet, own in by_sheet(arrays).items():
        editing.store_values(package, sheet, own)
    return {cell: _unless_known(book, cell, "") for cell in fed if cell not in arrays}


def _reminders(package: Package, book: Book, names: Iterable[str], start: str) -> dict[Cell, Formula]:
    """A sentence under the title of each of these sheets of ours, until there is an id."""
    cells = [(name, 3 if name == say(PROBLEM) else 2, 1) for name in sorted(names)]
    for cell in (cell for cell in cells if cell[1:] not in book.sheets[cell[0]].values):
        editing.restyle(package, cell[0], {cell[1:]: sheets.ALARM})
    return {cell: _unless_known(book, cell, say(sheets.REMINDER, sheet=start)) for cell in cells}


def _unless_known(book: Book, cell: Cell, shown: str) -> Formula:
    """What the cell holds, which is a formula or a short text, once the id is known."""
    sheet = book.sheets[cell[0]]
    formula = sheet.formulas.get(cell[1:]) or "=" + literal(str(sheet.values.get(cell[1:], "")))
    return Formula(f"=IF({sheets.ROW}=0,{literal(shown)},{formula[1:]})", shown)
