"""A workbook's document properties: who saved it last, and the list of its sheets' titles."""

from workbook.formulas.addresses import quoted
from workbook.spreadsheet.editing.markup import Element, add, new_root, remove
from workbook.spreadsheet.editing.package import Package
from workbook.spreadsheet.links import SCHEMAS, escaped, unescaped

_CORE = f"{{{SCHEMAS}/package/2006/metadata/core-properties}}"


def last_editor(package: Package) -> str | None:
    """Who saved the file last."""
    cores = map(package.view, package.linked("", "core-properties"))
    return next((core.findtext(_CORE + "lastModifiedBy") for core in cores), None)


def set_last_editor(package: Package, name: str) -> None:
    if not package.linked("", "core-properties"):
        kind = f"{SCHEMAS}/package/2006/relationships/metadata/core-properties"
        content_type = "application/vnd.openxmlformats-package.core-properties+xml"
        package.add_part("", kind, "docProps/core.xml", content_type, new_root(_CORE + "coreProperties"))
    core = package.edit(package.linked("", "core-properties")[0])
    remove(core.findall(_CORE + "lastModifiedBy"))
    add(core, "lastModifiedBy", name)


def add_title(package: Package, sheet: str, first: bool) -> None:
    """Worksheets are the first group of titles, whatever the language calls them."""
    for titles, counts in _title_lists(package):
        titles.insert(0 if first else int(counts[0].text), add(titles, "lpstr", escaped(sheet)))
        counts[0].text = str(int(counts[0].text) + 1)
        titles.set("size", str(len(titles)))


def remove_titles(package: Package, sheet: str) -> None:
    """Remove a sheet's title, and those of the names that belong to it."""
    owned = (f"{sheet}!", f"{quoted(sheet)}!")
    for titles, counts in _title_lists(package):
        groups = [count for count in counts for _ in range(int(count.text))]
        for title, count in list(zip(titles, groups, strict=True)):
            if (text := unescaped(title.text or "")) == sheet or text.startswith(owned):
                titles.remove(title)
                count.text = str(int(count.text) - 1)
        titles.set("size", str(len(titles)))


def _title_lists(package: Package) -> list[tuple[Element, list[Element]]]:
    """The titles and the size of each group of them, if the file has them and they agree."""
    lists = []
    for part in package.linked("", "extended-properties"):
        if b"TitlesOfParts" in package.read(part):
            root = package.edit(part)
            titles, counts = root.find("{*}TitlesOfParts/*"), root.findall("{*}HeadingPairs//{*}i4")
            numbered = counts and all((count.text or "").isdecimal() for count in counts)
            if titles is not None and numbered and sum(int(count.text) for count in counts) == len(titles):
                lists.append((titles, counts))
    return lists
