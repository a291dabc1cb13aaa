"""Adding and removing sheets. Names and views count sheets by their place, so those are renumbered."""

import itertools
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from workbook.errors import WorkbookError
from workbook.formulas.addresses import QUOTED, TEXT, Area, Cell, Position, address, area_address, quoted
from workbook.spreadsheet.editing.cells import drop_calculation_order
from workbook.spreadsheet.editing.freezing import freeze, freeze_pivots
from workbook.spreadsheet.editing.markup import Element, add, drop_attributes, new_root, number_in, remove
from workbook.spreadsheet.editing.package import SPREADSHEET, Package
from workbook.spreadsheet.editing.properties import add_title, remove_titles
from workbook.spreadsheet.links import LINK_ID, MAIN, escaped

_LONGEST_NAME = 31
_SELECTED = re.compile(rb"""tabSelected=["'][1t]""")
_SHEET_NAMES = re.compile(rf"{TEXT}|(?<![\w.\]])({QUOTED}|[\w.]++(?::[\w.]++)?)!")


@dataclass(frozen=True)
class Page:
    """The layout of a sheet that is for reading: it has no gridlines, and prints one page wide."""

    widths: Sequence[float] = ()
    heights: Mapping[int, float] = field(default_factory=dict)
    merged: Sequence[Area] = ()
    jumps: Mapping[Position, Cell] = field(default_factory=dict)
    """Where a click on a cell leads."""


def add_front_sheet(package: Package, name: str, page: Page) -> str:
    """Add an empty first sheet, at which the workbook opens. Returns its name, which is numbered if `name` is taken."""
    _deselect(package)
    name = add_last_sheet(package, name, page)
    package.edit(package.part_of(name)).find(f"{MAIN}sheetViews/{MAIN}sheetView").set("tabSelected", "1")
    workbook = package.edit(package.workbook)
    listed = workbook.find(MAIN + "sheets")
    listed.insert(0, listed[-1])
    _renumber_names(workbook, 0, 1)
    for view in workbook.iter(MAIN + "workbookView"):
        drop_attributes(view, "activeTab", "firstSheet")
    remove_titles(package, name)
    add_title(package, name, first=True)
    return name


def add_last_sheet(package: Package, name: str, page: Page) -> str:
    """Add an empty sheet after the others. Returns its name, which is numbered if `name` is taken."""
    name = free_name(name, package.sheets())
    link = package.add_part(
        package.workbook, "worksheet", "xl/worksheets/sheet{}.xml", f"{SPREADSHEET}.worksheet+xml", _laid_out(page)
    )
    for row, height in page.heights.items():
        package.worksheet(link.target).row(row).attrib.update({"ht": f"{min(height, 409):g}", "customHeight": "1"})
    listed = package.edit(package.workbook).find(MAIN + "sheets")
    number = max((number_in(each, "sheetId") for each in listed), default=0) + 1
    entry = add(listed, "sheet", name=escaped(name), sheetId=number)
    entry.set(LINK_ID, link.id)
    add_title(package, name, first=False)
    return name


def free_name(name: str, taken: Iterable[str]) -> str:
    """A name like `name` that a sheet may have, and that none of `taken` is."""
    name = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", name)[:_LONGEST_NAME].strip("'") or "Sheet"
    used = {each.casefold() for each in taken}
    numbered = (f"{name[: _LONGEST_NAME - 6]} ({number})" for number in itertools.count(2))
    return next(each for each in itertools.chain([name], numbered) if each.casefold() not in used)


def remove_sheet(package: Package, name: str) -> None:
    """Remove a sheet and all that is on it. Formulas and charts that used it are left as their saved values.

    Raises KeyError if there is no such sheet, and WorkbookError if no other is visible.
    """
    link, place = package.sheets()[name], list(package.sheets()).index(name)
    workbook = package.edit(package.workbook)
    listed = workbook.find(MAIN + "sheets")
    others = [each for each in listed if each is not listed[place]]
    visible = [number for number, each in enumerate(others) if each.get("state", "visible") == "visible"]
    if not visible:
        raise WorkbookError(f'the sheet "{name}" cannot be removed, because no other sheet is visible')
    remove(
        [
            listed[place],
            *(each for each in workbook.iter(MAIN + "definedName") if number_in(each, "localSheetId", -1) == place),
        ]
    )
    _renumber_names(workbook, place, -1)
    for view in workbook.iter(MAIN + "workbookView"):
        active = number_in(view, "activeTab") - (number_in(view, "activeTab") > place)
        view.set("activeTab", str(active if active in visible else visible[0]))
        drop_attributes(view, "firstSheet")
    package.unlink(package.workbook, [link])
    _forget(package, name, [package.view(each).get("displayName", "") for each in package.linked(link.target, "table")])


def _forget(package: Package, name: str, tables: list[str]) -> None:
    freeze(package, lambda formula: _mentions(formula, name), tables)
    freeze_pivots(
        package, lambda source: any(each.get("sheet") == name or each.get("name") in tables for each in source)
    )
    for part in package.worksheets():
        if b"location=" in package.read(part):
            jumps = package.edit(part).iter(MAIN + "hyperlink")
            remove(each for each in jumps if LINK_ID not in each.attrib and _mentions(each.get("location", ""), name))
    drop_calculation_order(package)
    remove_titles(package, name)


def _mentions(formula: str, sheet: str) -> bool:
    written = (
        each[1:-1].replace("''", "'") if each.startswith("'") else each for each in _SHEET_NAMES.findall(formula)
    )
    return any(sheet.casefold() in each.casefold().split(":") for each in written)


def _renumber_names(workbook: Element, start: int, step: int) -> None:
    for name in workbook.iter(MAIN + "definedName"):
        if (place := number_in(name, "localSheetId", -1)) >= start:
            name.set("localSheetId", str(place + step))


def _deselect(package: Package) -> None:
    """Sheets that are selected together are edited together."""
    for link in package.sheets().values():
        if link.target in package.parts and _SELECTED.search(package.read(link.target)):
            for view in package.edit(link.target).iter(MAIN + "sheetView"):
                drop_attributes(view, "tabSelected")


def _laid_out(page: Page) -> Element:
    root = new_root(MAIN + "worksheet")
    add(add(root, "sheetPr"), "pageSetUpPr", fitToPage=1)
    add(add(root, "sheetViews"), "sheetView", showGridLines=0, workbookViewId=0)
    columns, _, merged, jumps = (add(root, name) for name in ("cols", "sheetData", "mergeCells", "hyperlinks"))
    for number, width in enumerate(page.widths, 1):
        add(columns, "col", min=number, max=number, width=width, customWidth=1)
    for area in page.merged:
        add(merged, "mergeCell", ref=area_address(area))
    for position, cell in page.jumps.items():
        add(
            jumps,
            "hyperlink",
            ref=area_address((*position, *position)),
            location=escaped(f"{quoted(cell[0])}!{address(cell)}"),
        )
    remove(each for each in (columns, merged, jumps) if not len(each))
    add(root, "pageSetup", orientation="landscape", fitToHeight=0)
    return root
