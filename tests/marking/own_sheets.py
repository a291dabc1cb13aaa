"""Making and marking sheets in a student's own layout. The right values come from the model's own run."""

import io

import openpyxl

from workbook.compute import run
from workbook.marking import mark
from workbook.spreadsheet.book import Book, Sheet
from workbook.spreadsheet.reading import read


def columns_of(name, seed=11, **options):
    """A model's first table for other random numbers, as lists by column."""
    done = run(name, seed=seed, **options)
    table = next(done.model.tables_of())
    return {key: [None if n == "" else n for n in done.cells(column.key)] for key, column in table.columns.items()}


def put(sheet, rows, top=1, left=1):
    for row, cells in enumerate(rows, top):
        for column, cell in enumerate(cells, left):
            if cell is not None:
                where = sheet.formulas if str(cell).startswith("=") else sheet.values
                where[row, column] = float(cell) if type(cell) is int else cell
    return sheet


def table(columns, sheet=None, **where):
    return put(sheet or Sheet("S"), [list(columns), *zip(*columns.values(), strict=True)], **where)


def results(name, sheet, top, seed=11, **options):
    done = run(name, seed=seed, **options)
    return put(sheet, [[each.label, done.value(key)] for key, each in done.model.results.items()], top)


def laid_out(columns, headers=None):
    return [["My homework"], [], headers or list(columns), *zip(*columns.values(), strict=True)]


def with_formulas(begin):
    columns = columns_of("grocery")
    rows = [["No", "RN", "IAT", "AT", "RN", "ST", "TSB", "TSE", "Wait"]]
    for at in range(20):
        r = at + 2
        gap = f"=ROUNDUP(B{r}/125,0)" if at else None
        service = f"=1+(E{r}>10)+(E{r}>30)+(E{r}>60)+(E{r}>85)+(E{r}>95)"
        rows.append([at + 1, (columns["gap_rn"][at] or 1000) if at else None, gap, f"=D{r - 1}+C{r}" if at else 0])
        rows[-1] += [columns["service_rn"][at] or 100, service, begin(r) if at else 0, f"=G{r}+F{r}", f"=G{r}-D{r}"]
    return rows


def _through_a_file(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(list(row))
    book.save(file := io.BytesIO())
    return read(file.getvalue()).sheets["Sheet"]


def marked(name, *sheets, by_hand=True, **options):
    """Each sheet is a Sheet, or a list of rows."""
    sheets, given = [each if isinstance(each, Sheet) else _through_a_file(each) for each in sheets], run(name)
    book = Book({each.name: each for each in sheets})
    return mark(book, given, given.model.exercise, file="", by_hand=by_hand, **options)


def cells(done):
    return [finding.cell for finding in done.findings]


def doubts(done):
    """Besides that the sheet has no results."""
    return [reason for reason in done.reasons if "results that were asked for" not in reason]
