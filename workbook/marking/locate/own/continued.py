"""Following a table past a title, a subtotal or its own headers, and into a second half that stands alongside.

It goes on only where the numbering of its rows does, so that replications stay apart.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from workbook.formulas.addresses import Cell
from workbook.marking.answers import as_number
from workbook.marking.locate.headers import NAMED, resemblance
from workbook.marking.locate.own.digit_tables import distributions_in
from workbook.spec import Model
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.rules import RuledColumn, RuledTable, Rules
from workbook.spreadsheet.rules.patterns import ruled_column

Row = list[Cell]

_MOST_ROWS_BETWEEN = 5
_MOST_TABLES = 60


def with_tables_continued(calculator: Calculator, rules: Rules, model: Model) -> Rules:
    """The tables that were read from the later rows of another are dropped."""
    tables: list[RuledTable] = []
    taken: set[Cell] = set()
    for table in rules.tables[:_MOST_TABLES]:
        if any(not taken.isdisjoint(column.cells) for column in table.columns):
            continue
        if table.role == "table" and not table.across and (rows := _later_rows(calculator, rules, model, table)):
            columns = list(_whole_columns(calculator, rules, table, rows))
            table = replace(table, columns=columns)
            taken.update(*(column.cells for column in columns))
        tables.append(table)
    return replace(rules, tables=tables + rules.tables[_MOST_TABLES:]) if taken else rules


def _whole_columns(calculator: Calculator, rules: Rules, table: RuledTable, later: list[Row]) -> Iterator[RuledColumn]:
    """A column that subtotals carry through is read as a table of its own, and cuts off those to its right."""
    (top, left, _, right), columns = table.area, list(table.columns)
    while (place := rules.places.get((table.sheet, top, right + 1))) and place[2] == 0 and not place[0].across:
        columns.append(place[1])
        right += 1
    starts = [*table.columns[0].cells, *(row[0] for row in later)]
    for column in columns:
        cells = [(sheet, row, first + column.cells[0][2] - left) for sheet, row, first in starts]
        yield ruled_column(calculator, cells, column.headers)


def _later_rows(calculator: Calculator, rules: Rules, model: Model, table: RuledTable) -> list[Row]:
    """One of its first columns must count every row, or be one of the model's and count in steps, as cycles do."""
    if any(each.stated for each in distributions_in(calculator, table)):
        return []  # Its values may happen to end where those of the next distribution begin.
    for at, column in enumerate(table.columns[:2]):
        numbers = [as_number(calculator.contents.get(cell)) for cell in column.cells]
        steps = {0, 1} if _is_the_models(column, model) else {1}
        if not all(a is not None and b is not None and b - a in steps for a, b in pairwise(numbers)):
            continue
        for offered in (_rows_below(calculator, table, at), _rows_alongside(rules, table)):
            if rows := list(_counting_on(calculator, offered, at, numbers[-1] or 0, steps)):
                return rows
    return []


def _counting_on(
    calculator: Calculator, rows: Iterator[Row], counter: int, last: float, steps: set[int]
) -> Iterator[Row]:
    for count, row in enumerate(rows):
        number = as_number(calculator.contents.get(row[counter]))
        if number is None or number - last not in (steps if count else {1}):
            return
        last = number
        yield row


def _rows_below(calculator: Calculator, table: RuledTable, counter: int) -> Iterator[Row]:
    """Those that are numbered, and filled well enough to be no title."""
    row = latest = table.area[2]
    while (row := row + 1) <= latest + _MOST_ROWS_BETWEEN + 1:
        cells = [(table.sheet, row, column.cells[-1][2]) for column in table.columns]
        filled = sum(cell in calculator.contents for cell in cells)
        if 3 * filled > len(cells) and as_number(calculator.contents.get(cells[counter])) is not None:
            latest = row
            yield cells


def _rows_alongside(rules: Rules, table: RuledTable) -> Iterator[Row]:
    """Those of the later tables on its sheet that have the same headers."""
    headers = [column.headers[:1] for column in table.columns]
    for other in rules.tables[rules.tables.index(table) + 1 : _MOST_TABLES] if any(headers) else ():
        if other.sheet == table.sheet and [column.headers[:1] for column in other.columns] == headers:
            yield from map(list, zip(*(column.cells for column in other.columns), strict=True))


def _is_the_models(column: RuledColumn, model: Model) -> bool:
    columns = (each for table in model.tables_of() for each in table.columns.values() if not each.counts_rows)
    return any(resemblance(column.header, each) >= NAMED for each in columns)
