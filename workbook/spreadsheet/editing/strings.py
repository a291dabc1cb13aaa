"""The table of shared strings, where the text of a cleared cell or a removed sheet would otherwise live on."""

import re

from workbook.spreadsheet.editing.markup import remove
from workbook.spreadsheet.editing.package import Package
from workbook.spreadsheet.links import MAIN

_SHARED = re.compile(rb"""t\s*=\s*["']s["']""")


def drop_unused_strings(package: Package) -> None:
    """Remove the strings that no cell shows. The rest are numbered anew, in every sheet that has any."""
    for table in package.linked(package.workbook, "sharedStrings"):
        sheets = [package.worksheet(part) for part in package.worksheets() if _SHARED.search(package.read(part))]
        cells = (cell for sheet in sheets for cell in sheet.elements("c", _SHARED) if cell.get("t") == "s")
        uses = [value for cell in cells for value in cell.findall(MAIN + "v") if value.text]
        numbers = {old: new for new, old in enumerate(sorted({int(value.text) for value in uses}))}
        for value in uses:
            value.text = str(numbers[int(value.text)])
        strings = package.edit(table)
        remove(item for number, item in enumerate(strings.findall(MAIN + "si")) if number not in numbers)
        strings.attrib.update({"count": str(len(uses)), "uniqueCount": str(len(numbers))})
