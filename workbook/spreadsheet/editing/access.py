"""Showing and hiding cells, and opening them to typing."""

from collections.abc import Collection

from workbook.spreadsheet.editing.markup import Element, drop_attributes, number_in, remove
from workbook.spreadsheet.editing.package import Package
from workbook.spreadsheet.links import MAIN, TRUE, unescaped


def hidden_columns(package: Package, sheet: str) -> set[int]:
    hidden = (each for each in _columns(package, sheet) if each.get("hidden") in TRUE)
    return {column for each in hidden for column in _span(each)}


def reveal(package: Package, sheet: str, rows: Collection[int], columns: Collection[int]) -> None:
    """Show a sheet, and these rows and columns of it. Columns that were hidden together are shown together."""
    for entry in package.edit(package.workbook).iter(MAIN + "sheet"):
        if unescaped(entry.get("name", "")) == sheet:
            drop_attributes(entry, "state")
    for row in rows:
        drop_attributes(package.worksheet(package.part_of(sheet)).row(row), "hidden")
    for each in _columns(package, sheet):
        if each.get("hidden") in TRUE and any(column in _span(each) for column in columns):
            drop_attributes(each, "hidden")
            each.set("width", each.get("width") if float(each.get("width", 0)) else "10")


def hide_row(package: Package, sheet: str, row: int) -> None:
    package.worksheet(package.part_of(sheet)).row(row).set("hidden", "1")


def unprotect(package: Package, sheet: str) -> bool:
    """True if the sheet was protected."""
    found = package.edit(package.part_of(sheet)).findall(MAIN + "sheetProtection")
    remove(found)
    return any(each.get("sheet") in TRUE for each in found)


def _columns(package: Package, sheet: str) -> list[Element]:
    return package.edit(package.part_of(sheet)).findall(f"{MAIN}cols/{MAIN}col")


def _span(columns: Element) -> range:
    return range(number_in(columns, "min"), number_in(columns, "max") + 1)
