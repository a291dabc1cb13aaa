"""What `workbook inspect` reports: a workbook's rules, and each formula's saved value beside ours."""

import os
from collections.abc import Iterable
from typing import Any

from workbook.errors import WorkbookError
from workbook.files.isolation import Casualty, map_isolated
from workbook.formulas.addresses import Cell, address, area_address, span_address
from workbook.formulas.values import Fault
from workbook.spreadsheet.book import Book, Unreadable
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.flow import Filled, fed_by
from workbook.spreadsheet.reading import read
from workbook.spreadsheet.rules import Labelled, RuledColumn, RuledTable, read_rules

_SECONDS, _MEMORY = 300, 2_000_000_000


def inspect(file: str | os.PathLike[str], sheet: str | None = None) -> dict[str, Any]:
    """A workbook's `tables`, `inputs`, `draws`, `results` and formula `cells`, as the command's JSON has them.

    Raises WorkbookError if the file cannot be read, or has no such sheet.
    """
    [(_, report)] = map_isolated(_inspected, [(os.fspath(file), sheet)], workers=1, seconds=_SECONDS, memory=_MEMORY)
    if isinstance(report, Casualty):
        raise WorkbookError(f"{os.fspath(file)}: {report.cause.rstrip('.')}.")
    return report


def _inspected(task: tuple[str, str | None]) -> dict[str, Any]:
    try:
        return _report_on(read(task[0]), task[1])
    except Unreadable as error:
        raise WorkbookError(error.cause) from None


def _report_on(book: Book, sheet: str | None = None) -> dict[str, Any]:
    sheets = [book.sheet_called(sheet)] if sheet is not None else list(book.sheets)
    calculator = Calculator(book)
    rules, reasons = read_rules(calculator), _reasons(calculator)

    def loose(cells: Iterable[Labelled]) -> list[dict[str, Any]]:
        return [{"label": n.label, **_cell(calculator, n.cell)} for n in cells if n.cell[0] in sheets]

    return {
        "tables": [_table(calculator, table) for table in rules.tables if table.sheet in sheets],
        "inputs": loose(rules.inputs),
        "draws": loose(rules.draws),
        "results": loose(rules.results),
        "cells": [
            _cell(calculator, cell)
            | {"saved": _plain(calculator.saved(cell)), "unsupported": reasons.get(cell)}
            | {"volatile": cell in calculator.volatile, "differs": calculator.disagrees(cell)}
            for cell in calculator.trees.of
            if cell[0] in sheets
        ],
        "notes": book.notes,
    }


def _reasons(calculator: Calculator) -> dict[Cell, str]:
    """A formula that stands on one which has neither our value nor a saved one is unknown too."""
    reasons = {cell: f"The formula {reason}." for cell, reason in calculator.unsupported.items()}
    unknown = Filled(cell for cell in reasons if calculator.saved(cell) is None)
    after = fed_by(unknown, calculator.trees.of, calculator.references) if reasons else ()
    return dict.fromkeys(after, "The formula reads a cell that we cannot calculate.") | reasons


def _plain(value: Any) -> Any:
    if type(value) is float and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return value.code if isinstance(value, Fault) else value


def _cell(calculator: Calculator, cell: Cell) -> dict[str, Any]:
    formula, value = calculator.book.sheets[cell[0]].formulas.get(cell[1:]), calculator.contents.get(cell)
    return {"sheet": cell[0], "cell": address(cell), "formula": formula, "value": _plain(value)}


def _table(calculator: Calculator, table: RuledTable) -> dict[str, Any]:
    return {
        "sheet": table.sheet,
        "range": area_address(table.area),
        "title": table.title,
        "role": table.role,
        "rows": table.rows,
        "across": table.across,
        "start_row": table.has_start_row,
        "columns": [_column(calculator, column) for column in table.columns],
    }


def _column(calculator: Calculator, column: RuledColumn) -> dict[str, Any]:
    return {
        "range": span_address(column.cells),
        "header": column.header,
        "kind": column.kind,
        "rule": column.example and _cell(calculator, column.example),
        "first": [_cell(calculator, cell) for cell in column.first],
        "breaks": [_cell(calculator, cell) for cell in column.breaks],
    }
