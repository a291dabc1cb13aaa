"""Editing an .xlsx file in place. A part that no edit concerns stays byte for byte as it was.

    package = open_package(data)
    set_cells(package, "Queue", {(2, 3): 4.0, (2, 4): Formula("=C2*2", 8.0), (2, 5): None})
    data = package.to_bytes()

Sheets are named as `reading` names them. Each function takes all of a sheet's cells at once, which is much the fastest.
Any of them raises Unreadable if a part that it needs is damaged.
"""

from workbook.spreadsheet.editing.cells import Formula, clear_cells, make_data_table, set_cells, store_values
from workbook.spreadsheet.editing.macros import remove_macros
from workbook.spreadsheet.editing.notes import Note, add_notes
from workbook.spreadsheet.editing.outside import remove_links
from workbook.spreadsheet.editing.package import Package, open_package
from workbook.spreadsheet.editing.properties import last_editor, set_last_editor
from workbook.spreadsheet.editing.sheets import Page, add_front_sheet, add_last_sheet, free_name, remove_sheet
from workbook.spreadsheet.editing.strings import drop_unused_strings
from workbook.spreadsheet.editing.styles import Font, Look, restyle

__all__ = [
    "Font",
    "Formula",
    "Look",
    "Note",
    "Package",
    "Page",
    "add_front_sheet",
    "add_last_sheet",
    "add_notes",
    "clear_cells",
    "drop_unused_strings",
    "free_name",
    "last_editor",
    "make_data_table",
    "open_package",
    "remove_links",
    "remove_macros",
    "remove_sheet",
    "restyle",
    "set_cells",
    "set_last_editor",
    "store_values",
]
