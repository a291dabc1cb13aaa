"""Leaving saved values in place of the formulas that depend on something which is being removed."""

import html
import re
from collections.abc import Callable, Collection

from workbook.formulas.addresses import QUOTED, TEXT
from workbook.spreadsheet.editing.cells import drop_calculation_order, keep_value_only
from workbook.spreadsheet.editing.cutting import cut
from workbook.spreadsheet.editing.markup import Element, add, drop_attributes, name_of, remove
from workbook.spreadsheet.editing.package import Package
from workbook.spreadsheet.editing.worksheet import Worksheet
from workbook.spreadsheet.links import MAIN

Test = Callable[[str], bool]

_TAGS = ("f", "formula", "formula1", "formula2", "calculatedColumnFormula", "totalsRowFormula")
_ATTRIBUTES = ("textlink", "fmlaLink", "fmlaRange", "fmlaTxbx")
_FORMULAS = re.compile(
    rb"[<:](?:f|formula[12]?|calculatedColumnFormula|totalsRowFormula)(?:\s[^>]*)?>(?:<!\[CDATA\[(.*?)\]\]>|([^<]+))"
)
_HAS_FORMULA = re.compile(rb"[<:]f[\s>/]")
_IN_ATTRIBUTES = re.compile(rb'(?:textlink|fmla\w+)="([^"]+)')
_WORDS = re.compile(rf"{TEXT}|{QUOTED}|([\w.\\?]++)(?!!)")
_RULES = ("cfRule", "dataValidation", "sparkline")


def freeze(package: Package, depends: Test, names: Collection[str] = ()) -> None:
    """Freeze each formula of which `depends` is true, or that uses one of `names`, or a name that does either.

    Cells and charts keep their saved values. Such a name becomes #REF!, and a rule or a sparkline is removed.
    """
    lost = _with_names(package, depends, {name.casefold() for name in names})
    for part, kind in package.reachable().items():
        if kind in ("worksheet", "chart", "table", "drawing", "ctrlProp") and any(
            map(lost, _formulas(package, part, kind))
        ):
            if kind == "worksheet":
                _freeze_cells(package.worksheet(part), lost)
                drop_calculation_order(package)
            _freeze_others(package.edit(part), lost)


def _with_names(package: Package, depends: Test, names: set[str]) -> Test:
    def lost(formula: str) -> bool:
        return depends(formula) or (bool(names) and not names.isdisjoint(_WORDS.findall(formula.casefold())))

    defined = list(package.edit(package.workbook).iter(MAIN + "definedName"))
    while broken := [each for each in defined if lost(each.text or "")]:
        for each in broken:
            each.text = "#REF!"
            names.add(each.get("name", "").casefold())
        defined = [each for each in defined if each.text != "#REF!"]
    return lost


def _formulas(package: Package, part: str, kind: str) -> set[str]:
    """Found without parsing, as nearly every part has nothing to freeze."""
    xml = package.read(part)
    if b"\0" in xml[:4]:
        xml = xml.decode("utf-16", errors="replace").encode()
    found = _IN_ATTRIBUTES.findall(xml) if kind in ("drawing", "ctrlProp") else map(b"".join, _FORMULAS.findall(xml))
    return {html.unescape(each.decode(errors="replace")) for each in found}


def _freeze_cells(worksheet: Worksheet, lost: Test) -> None:
    formulas = list(worksheet.elements("f", _HAS_FORMULA))
    groups = {each.get("si") for each in formulas if each.get("t") == "shared" and each.text and lost(each.text)}
    for formula in formulas:
        if lost(formula.text or "") or (formula.get("t") == "shared" and formula.get("si") in groups):
            keep_value_only(formula.getparent())


def _freeze_others(root: Element, lost: Test) -> None:
    for element in list(root.iter()):
        drop_attributes(element, *(name for name in _ATTRIBUTES if lost(element.get(name, ""))))
        if name_of(element) in _TAGS and lost(element.text or ""):
            if name_of(element.getparent()) in ("numRef", "strRef", "multiLvlStrRef"):
                _freeze_series(element.getparent())
            else:
                remove([next((each for each in element.iterancestors() if name_of(each) in _RULES), element)])


def _freeze_series(reference: Element) -> None:
    """A chart has a copy of the cells that it draws, which can stand in their place."""
    holder, kind = reference.getparent(), name_of(reference).removesuffix("Ref")
    saved = reference.findall(f"{{*}}{kind}Cache/*")
    holder.remove(reference)
    if name_of(holder) == "tx" and name_of(holder.getparent()) == "ser":
        add(holder, "v", reference.findtext(".//{*}v", ""))
    elif name_of(holder) == "tx" or kind == "multiLvlStr":
        remove([holder])
    else:
        add(holder, f"{kind}Lit").extend(saved)


def freeze_pivots(package: Package, depends: Callable[[Element], bool]) -> None:
    """Leave as plain cells each pivot table whose source `depends` is true of."""
    links = [link for link in package.links(package.workbook) if link.kind == "pivotCacheDefinition"]
    lost = [link for link in links if any(map(depends, _sources(package, link.target)))]
    if not lost:
        return
    caches = {link.target for link in lost}
    for part in package.worksheets():
        tables = [link for link in package.links(part) if link.kind == "pivotTable"]
        package.unlink(
            part, [each for each in tables if caches & {*package.linked(each.target, "pivotCacheDefinition")}]
        )
    cut(package, package.workbook, lost)


def _sources(package: Package, cache: str) -> list[Element]:
    return package.view(cache).findall(MAIN + "cacheSource") if cache in package.parts else []
