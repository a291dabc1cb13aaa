"""Finding the cells and sheets of a master that would give answers away, besides the answers themselves."""

from dataclasses import dataclass

from workbook.errors import WorkbookError
from workbook.formulas.addresses import Cell, positions
from workbook.handouts.cell_map import in_words
from workbook.handouts.master import Master
from workbook.handouts.telltales import Telltales, telltales_of
from workbook.spreadsheet.book import Sheet
from workbook.spreadsheet.editing import Package
from workbook.spreadsheet.editing.access import hidden_columns
from workbook.spreadsheet.editing.pivots import pivot_areas
from workbook.spreadsheet.flow import Filled, fed_by
from workbook.spreadsheet.rules import read_rules


@dataclass(frozen=True)
class Leaks:
    sheets: dict[str, str]
    """With words for what each is."""
    cells: dict[str, set[Cell]]
    """On the other sheets, under words for what they are."""
    needed: frozenset[Cell]
    """The model's cells, and all that they read."""
    telltales: Telltales


def leaks_in(master: Master, package: Package) -> Leaks:
    calculator, cell_map = master.calculator, master.cell_map
    calculator.reset()
    needed = cell_map.everything | calculator.upstream(cell_map.everything)
    drawn = {cell for cells in cell_map.numbers.values() for cell in cells if calculator.contents.get(cell) is not None}
    columns = {cell for key, cells in cell_map.cells.items() if "." in key for cell in cells}
    stated = [calculator.contents.get(cell) for cell in needed - drawn - columns if not calculator.tree(cell)]
    telltales = telltales_of(master, stated)
    _refuse_hidden_key(master, needed, telltales)
    formulas = calculator.trees.of.keys() - needed
    typed = {
        cell: value for cell, value in calculator.contents.items() if not (cell in needed or calculator.tree(cell))
    }
    copies, worked = telltales.copies_in(typed), (_worked(master) - needed if formulas else set())
    found = {
        "formulas that use the answers": fed_by(
            Filled(cell_map.asked | cell_map.unmarked), formulas, calculator.references
        ),
        "other worked tables": worked,
        "typed answers": copies,
        "pivot tables": _pivots(master, package) - needed,
        "hidden cells": _hidden(master, package, needed),
    }
    following = fed_by(Filled(set().union(*found.values())), formulas, calculator.references)
    found["other worked tables"] |= following - found["formulas that use the answers"]
    sheets = _sheets(master, {cell[0] for cell in needed}, worked, copies)
    cells, seen = {}, set[Cell]()
    for what, each in found.items():
        cells[what] = {cell for cell in each - seen if cell[0] not in sheets}
        seen |= each
    reading_removed = Filled(cell for cell in calculator.contents if cell[0] in sheets)
    orphans = {cell for cell in fed_by(reading_removed, formulas, calculator.references) if cell[0] not in sheets}
    cells["formulas that use a removed sheet"] = orphans - seen
    return Leaks(sheets, {what: each for what, each in cells.items() if each}, needed, telltales)


def _refuse_hidden_key(master: Master, needed: frozenset[Cell], telltales: Telltales) -> None:
    """Cells that the model reads cannot be removed, and would be shown to students."""
    calculator, drawn = master.calculator, {cell for cells in master.cell_map.numbers.values() for cell in cells}
    hidden = (
        cell for cell in needed - drawn if calculator.book.sheets[cell[0]].hidden and cell[0] != master.cell_map.sheet
    )
    typed = {
        cell: value
        for cell in hidden
        if not calculator.tree(cell) and type(value := calculator.contents.get(cell)) is float
    }
    if keys := telltales.copies_in(typed):
        raise WorkbookError(
            f"Your formulas read a hidden copy of the answers, {in_words(keys)}. "
            "Delete the formulas that check against it. If it is data that students need, unhide its sheet."
        )


def _worked(master: Master) -> set[Cell]:
    """Formulas of any table that is calculated, data tables, and whatever still draws."""
    calculator = master.calculator
    tables = [table for table in read_rules(calculator).tables if table.role != "lookup" and table.weight]
    cells = {cell for table in tables for column in table.columns if column.kind != "counter" for cell in column.cells}
    drawing = {
        cell
        for cell in calculator.volatile
        if not any(node.calls("TODAY", "NOW") for node in calculator.trees.nodes(cell))
    }
    return {cell for cell in cells if calculator.tree(cell)} | drawing


def _pivots(master: Master, package: Package) -> set[Cell]:
    sheets = master.calculator.book.sheets
    return {(name, *at) for name in sheets for area in pivot_areas(package, name) for at in positions(area)}


def _hidden(master: Master, package: Package, used: frozenset[Cell]) -> set[Cell]:
    """Rows and columns that the model uses will be shown, so their labels stay."""
    calculator, found = master.calculator, set()
    for name, sheet in calculator.book.sheets.items():
        rows = sheet.hidden_rows - {cell[1] for cell in used if cell[0] == name}
        columns = hidden_columns(package, name) - {cell[2] for cell in used if cell[0] == name}
        found |= {(name, *at) for at in {*sheet.values, *sheet.formulas} if at[0] in rows or at[1] in columns}
    return found


def _sheets(master: Master, needed: set[str], worked: set[Cell], copies: set[Cell]) -> dict[str, str]:
    """A sheet of text or data stays, as does one with a remark to clear."""
    found = {}
    for name, sheet in master.calculator.book.sheets.items():
        if name in needed or name == master.cell_map.sheet:
            continue
        if sheet.hidden:
            found[name] = "hidden"
        elif any(cell[0] == name for cell in worked):
            found[name] = "another worked table"
        elif sum(cell[0] == name and type(sheet.values[cell[1:]]) is float for cell in copies) >= 5:
            found[name] = "a copy of the answers"
        elif _is_pasted_run(master, sheet):
            found[name] = "a solved copy"
    return found


def _is_pasted_run(master: Master, sheet: Sheet) -> bool:
    """It has the model's words in their places and values for answers, though perhaps from other random numbers."""
    home, cell_map = master.calculator.book.sheets[master.cell_map.sheet], master.cell_map
    words = {at: each for at, each in home.values.items() if isinstance(each, str) and at not in home.formulas}
    answers = [cell[1:] for cell in cell_map.asked if cell[0] == cell_map.sheet]
    alike = sum(sheet.values.get(at) == each for at, each in words.items())
    return 2 * alike > len(words) and 3 * sum(at in sheet.values for at in answers) > len(answers)
