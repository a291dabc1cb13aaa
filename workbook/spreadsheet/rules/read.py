"""The steps of reading a workbook as rules."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from workbook.formulas.addresses import Cell
from workbook.formulas.functions.volatile import RANDOM
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.calculating.what_if import is_what_if
from workbook.spreadsheet.flow import Filled, fed_by
from workbook.spreadsheet.rules.captions import captions_of, label_of
from workbook.spreadsheet.rules.extents import FEWEST_ROWS, Extent, extents_in
from workbook.spreadsheet.rules.outline import Labelled, Role, RuledColumn, RuledTable, Rules
from workbook.spreadsheet.rules.patterns import ruled_column
from workbook.spreadsheet.rules.plane import Plane, as_number, is_blank, is_words, planes_of

_SUMMARIES = ("COUNT", "COUNTIF", "COUNTIFS", "FREQUENCY", "AVERAGE", "AVERAGEIF", "PERCENTILE", "SMALL", "LARGE")
"""A table that another reads with these is summed up there, and not looked up."""


def read_rules(calculator: Calculator) -> Rules:
    ranges = _ranges_read(calculator)
    tables = [table for table in _oriented(calculator) if _is_table(calculator, table, ranges)]
    tables = _with_roles(calculator, tables)
    order = list(calculator.book.sheets)
    tables.sort(key=lambda table: (order.index(table.sheet), table.area))
    return _with_loose_cells(calculator, Rules(tables, [], [], []))


def _tables_in(plane: Plane) -> Iterator[RuledTable]:
    for extent in extents_in(plane):
        headers, title = captions_of(plane, extent)
        columns = [
            ruled_column(plane.calculator, [plane.cell(line, strip) for line in extent.lines], over)
            for strip, over in zip(extent.strips, headers, strict=True)
        ]
        yield RuledTable(
            plane.sheet, columns, plane.turned, has_start_row=_has_start_row(plane, extent, columns), title=title
        )


def _has_start_row(plane: Plane, extent: Extent, columns: list[RuledColumn]) -> bool:
    """It is numbered 0 or not at all, and has less in it than the row after."""
    first, second = ([plane.value(line, strip) for strip in extent.strips] for line in extent.lines[:2])
    counter = next((at for at, column in enumerate(columns) if column.kind == "counter"), None)
    filled = [sum(not is_blank(value) for value in row) for row in (first, second)]
    ruled = [column for column in columns if column.rule and column.kind != "counter"]
    unruled = bool(ruled) and all(column.first for column in ruled)
    if counter is not None:
        return as_number(second[counter]) == 1 and (
            unruled or filled[0] < filled[1] or as_number(first[counter]) is None
        )
    return unruled and filled[0] * 2 <= filled[1]


def _strength(table: RuledTable) -> int:
    """How much speaks for reading its cells in this direction."""
    ruled = sum(table.rows - len(each.breaks) - len(each.first) - 1 for each in table.columns if each.rule)
    counted = table.rows * any(each.kind == "counter" for each in table.columns)
    return ruled + counted + sum(bool(each.headers) for each in table.columns) * table.rows // 4


def _oriented(calculator: Calculator) -> list[RuledTable]:
    """Tables run down, unless more speaks for reading the same cells across."""
    down = [table for plane in planes_of(calculator) for table in _tables_in(plane)]
    sure = {cell for table in down if table.rows > 30 for column in table.columns for cell in column.cells}
    owners = {cell: table for table in down for column in table.columns for cell in column.cells}
    for table in (table for plane in planes_of(calculator, True, sure) for table in _tables_in(plane)):
        rivals = {owners[cell] for column in table.columns for cell in column.cells if cell in owners}
        filled = [column for column in table.columns if column.kind != "empty"]
        headed = sum(bool(column.headers) for column in filled) * 2 > len(filled) > 1
        patterned = any(column.kind != "data" for column in filled)
        stronger = _strength(table) > sum(map(_strength, rivals)) * (1 if patterned else 2)
        if headed and stronger and table.rows > FEWEST_ROWS:
            down = [*(each for each in down if each not in rivals), table]
    return down


def _examples(calculator: Calculator) -> list[Cell]:
    """One copy of each formula in each column."""
    return [*{(tree, cell[0], cell[2]): cell for cell, tree in calculator.trees.of.items()}.values()]


def _ranges_read(calculator: Calculator) -> set[Cell]:
    """The corners of the ranges that formulas read."""
    areas = {area for cell in _examples(calculator) for area in calculator.references(cell) if not area.is_cell}
    return {
        (area.sheet, row, column)
        for area in areas
        for row in (area.top, area.bottom)
        for column in (area.left, area.right)
    }


def _is_table(calculator: Calculator, table: RuledTable, ranges: set[Cell]) -> bool:
    """A list of labelled inputs or results is none."""

    def is_text(column: RuledColumn) -> bool:
        return sum(is_words(calculator.contents.get(cell)) for cell in column.cells) * 2 > table.rows

    ruled = [each for each in table.columns if each.rule and len(each.breaks) + len(each.first) <= table.rows / 2]
    typed = [each for each in table.columns if each.kind == "data" and not is_text(each)]
    counted = any(each.kind == "counter" for each in table.columns)
    if any(not ranges.isdisjoint(each.cells) for each in (*ruled, *typed)):
        return True
    if table.rows < FEWEST_ROWS:
        return bool(typed and len(ruled) + len(typed) > 1 and all(each.headers for each in typed))
    if any(each.kind != "counter" for each in ruled) or len(typed) + counted > 1:
        return True
    return bool(typed) and table.rows > 4 and not any(label_of(n, calculator.contents, ()) for n in typed[0].cells[1:3])


def _with_roles(calculator: Calculator, tables: list[RuledTable]) -> list[RuledTable]:
    """Another's rule reads a lookup table at the same place on every row. It draws and looks up nothing itself."""
    owners = {cell: table for table in tables for column in table.columns for cell in column.cells}
    filled, looked_up, fed = Filled(owners), set(), set()
    for table in tables:
        for column in (each for each in table.columns if each.example):
            first, last = (
                {*calculator.references(cell)}
                for cell in (column.example or column.cells[0], column.cells[-1 - len(column.last)])
            )
            others = {area: {owners[cell] for cell in filled.within(area)} - {table} for area in first}
            if not any(node.calls(*_SUMMARIES) for node in calculator.trees.nodes(column.example or column.cells[0])):
                looked_up |= {other for area, found in others.items() if area in last for other in found}
                fed |= {table} if any(others[area] for area in first if not area.is_cell) else set()
            fed |= {table} if column.kind == "draw" or any(others[area] for area in first - last) else set()
    looked_up |= {table for table in tables if any(_adds_up_to_1(calculator, each) for each in table.columns)}
    lookups = {table for table in looked_up - fed if table.rows <= 200 and not _recurs(table)}

    def role(table: RuledTable) -> Role:
        what_if = any(each.example and is_what_if(calculator.trees, each.example) for each in table.columns)
        return "what-if" if what_if else "lookup" if table in lookups else "table"

    return [replace(table, role=role(table)) for table in tables]


def _adds_up_to_1(calculator: Calculator, column: RuledColumn) -> bool:
    numbers = [as_number(calculator.contents.get(cell)) or 0.0 for cell in column.cells[:200]]
    return (
        min(numbers) >= 0 and max(numbers) < 1 and numbers.count(0) * 2 < len(numbers) and abs(sum(numbers) - 1) < 1e-9
    )


def _recurs(table: RuledTable) -> bool:
    """A distribution has few rules: cumulative probabilities and the bounds of ranges."""
    return sum(each.kind == "rule" for each in table.columns) > max(
        5, 2 * sum(each.kind == "data" for each in table.columns)
    )


def _with_loose_cells(calculator: Calculator, rules: Rules) -> Rules:
    places, contents = rules.places, calculator.contents
    formulas = [cell for cell in calculator.trees.of if cell not in places and cell in contents]
    draws = [cell for cell in formulas if any(node.calls(*RANDOM) for node in calculator.trees.nodes(cell))]
    sources = {cell for cell, (table, _, _) in places.items() if table.role != "lookup"} | {*draws}
    results = fed_by(Filled(sources), formulas, calculator.references) - {*draws}
    loose = Filled(contents.keys() - places.keys())
    areas = {area for cell in {*_examples(calculator), *formulas} for area in calculator.references(cell)}
    inputs = {cell for area in areas for cell in loose.within(area) if area.is_cell or not is_words(contents[cell])}
    if not sources:
        results = {*formulas} - inputs
    order = list(calculator.book.sheets)

    def labelled(cells: Collection[Cell]) -> list[Labelled]:
        in_order = sorted(cells, key=lambda cell: (order.index(cell[0]), *cell[1:]))
        return [Labelled(cell, _label(calculator, rules, cell)) for cell in in_order]

    return Rules(rules.tables, labelled(inputs - results - {*draws}), labelled(draws), labelled(results))


def _label(calculator: Calculator, rules: Rules, cell: Cell) -> str:
    """In a row of totals, it is that row's word and the column's header."""
    (sheet, row, at), contents, tree = cell, calculator.contents, calculator.tree(cell)
    place = next((rules.places[near] for up in (1, 2, 3) if (near := (sheet, row - up, at)) in rules.places), None)
    if (
        place
        and tree
        and any(area.holds(place[1].cells[-1]) and area.height > 1 for area in calculator.references(cell))
    ):
        beside = (contents.get((sheet, row, left)) for left in range(at - 1, max(place[0].area[1] - 2, 0), -1))
        word = next(
            (str(each) for each in beside if is_words(each)),
            tree.value.title() * tree.calls("SUM", "AVERAGE") if tree.kind == "call" else "",
        )
        if len(word.split()) < 2:
            return f"{word.strip(' =:')} {place[1].header}".strip()
    return label_of(cell, contents, rules.places)
