"""Removing everything in a workbook that could run, which makes an .xlsm file a plain .xlsx."""

import re

from workbook.formulas.addresses import TEXT
from workbook.spreadsheet.editing.boxes import EXCEL
from workbook.spreadsheet.editing.cutting import cut
from workbook.spreadsheet.editing.freezing import freeze
from workbook.spreadsheet.editing.markup import Element, drop_attributes, name_of, remove
from workbook.spreadsheet.editing.package import SPREADSHEET, Package
from workbook.spreadsheet.editing.sheets import remove_sheet
from workbook.spreadsheet.links import LINK_ID, MAIN, TRUE

_SHEETS = ("xlMacrosheet", "xlIntlMacrosheet", "dialogsheet")
_KINDS = ("vbaProject", "extensibility", "attachedToolbars", "control", "oleObject", "package")
_CALLS_MACRO = re.compile(rb"""macro=["'][^"']|FmlaMacro""")
_MACRO_FUNCTION = re.compile(r"(?<![\w.])(?:GET\.[A-Z.]+|EVALUATE|EXEC|FILES|DOCUMENTS)\(", re.IGNORECASE)


def remove_macros(package: Package) -> None:
    """Remove VBA, macro sheets, ribbons, ActiveX controls and embedded documents.

    Buttons stay and do nothing. The picture that stood for a control or a document stays too.
    """
    for name, link in package.sheets().items():
        if link.kind in _SHEETS:
            remove_sheet(package, name)
    _remove_names(package)
    for part, kind in package.reachable().items():
        if links := [link for link in package.links(part) if link.kind in _KINDS]:
            if kind == "worksheet":
                _remove_objects(package, part)
            cut(package, part, links)
        if kind in ("worksheet", "drawing", "vmlDrawing", "chartUserShapes") and _calls_macro(package.parts[part]):
            _unassign(package, part)
    package.set_content_type(package.workbook, f"{SPREADSHEET}.sheet.main+xml")


def _calls_macro(xml: bytes) -> bool:
    return b"acro" in xml and _CALLS_MACRO.search(xml) is not None


def _remove_names(package: Package) -> None:
    """Names are how the macros of Excel 4 are called, and may themselves call its functions."""
    macros = [each for each in package.edit(package.workbook).iter(MAIN + "definedName") if _is_macro(each)]
    if macros:
        freeze(package, lambda _: False, [each.get("name", "") for each in macros])
        remove(macros)


def _is_macro(name: Element) -> bool:
    flagged = any(name.get(flag) in TRUE for flag in ("xlm", "function", "vbProcedure"))
    if flagged and not name.get("name", "").startswith("_xl"):  # Excel flags its newer functions too.
        return True
    return _MACRO_FUNCTION.search(re.sub(TEXT, "", name.text or "")) is not None


def _remove_objects(package: Package, part: str) -> None:
    """Each object also has a hidden shape in the drawing, and a picture that may have links of its own."""
    ids = {link.id for link in package.links(part) if link.kind in _KINDS}
    objects = [
        each for each in package.edit(part).iter(MAIN + "oleObject", MAIN + "control") if each.get(LINK_ID) in ids
    ]
    shapes = {f"_x0000_s{each.get('shapeId')}" for each in objects}
    pictures = {inner.get(LINK_ID) for each in objects for inner in each}
    remove(objects)
    pictures -= {each.get(LINK_ID) for each in package.edit(part).iter()}
    package.unlink(part, [link for link in package.links(part) if link.id in pictures])
    for drawing in package.linked(part, "drawing"):
        twins = [each for each in package.edit(drawing).iter("{*}compatExt") if each.get("spid") in shapes]
        remove(each for twin in twins for each in twin.iterancestors() if name_of(each).endswith("Anchor"))


def _unassign(package: Package, part: str) -> None:
    root = package.edit(part)
    remove(root.iter(EXCEL + "FmlaMacro"))
    for element in root.iter():
        drop_attributes(element, "macro")
