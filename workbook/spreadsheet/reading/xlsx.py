"""An .xlsx or .xlsm file as a Book: its list of sheets, and the parts that they share."""

import re
from xml.etree.ElementTree import Element

from workbook.files.archive import Archive
from workbook.formulas.addresses import parse_area
from workbook.spreadsheet.book import Book, Sheet, Table, Unreadable
from workbook.spreadsheet.links import (
    LINK_ID,
    MAIN,
    TRUE,
    Link,
    Spellings,
    listing_of,
    ordinary,
    parse_links,
    spellings_of,
    unescaped,
)
from workbook.spreadsheet.reading.cells import SheetReader, rich_text
from workbook.spreadsheet.reading.formats import BUILT_IN
from workbook.spreadsheet.reading.parts import Stream, tree

_START = re.compile(r"'?([^'!]+)'?!\$([A-Z]{1,3})\$")


def read_xlsx(archive: Archive, data: bytes, most_cells: int, unread: str = "") -> Book:
    """Raises Unreadable; a damaged part may also raise LookupError, ValueError or ParseError."""
    spellings = spellings_of(archive.members)
    package = _links(archive, spellings, "")
    part = next((link.target for link in package if link.kind == "officeDocument"), "xl/workbook.xml")
    if part.endswith(".bin"):
        raise Unreadable("it is a binary .xlsb workbook. Save it as an Excel Workbook (.xlsx).")
    if part not in archive.members or part.startswith(("word/", "ppt/")):
        raise Unreadable("it is not a workbook, but another kind of document or a zip of files")
    index, links = tree(archive.read(part)), _links(archive, spellings, part)
    book = Book(
        _sheets(archive, spellings, index, links, most_cells, unread),
        _names(index),
        xlsx=data,
        iterates=_is_set(index, "calcPr", "iterate"),
        date_1904=_is_set(index, "workbookPr", "date1904"),
    )
    if not book.sheets:
        raise Unreadable("it has no worksheets")
    if _is_set(index, "calcPr", "fullCalcOnLoad"):
        _drop_placeholders(book)
    return book


def _sheets(
    archive: Archive, spellings: Spellings, index: Element, links: list[Link], most_cells: int, unread: str
) -> dict[str, Sheet]:
    reader = SheetReader(
        [rich_text(item) for item in Stream(_optional(archive, links, "sharedStrings"), most_cells).items(MAIN + "si")],
        _formats(tree(_optional(archive, links, "styles"))),
        _spill_marks(tree(_optional(archive, links, "sheetMetadata"))),
        most_cells,
    )
    parts, sheets = {link.id: link.target for link in links if link.kind == "worksheet"}, {}
    skipped = _START.match(_names(index).get(unread, "")) if unread else None
    for element in index.iter(MAIN + "sheet"):
        if part := parts.get(element.get(LINK_ID, "")):
            sheet = Sheet(unescaped(element.attrib["name"]), hidden=element.get("state", "visible") != "visible")
            xml = archive.read(part)
            if skipped and skipped[1] == sheet.name:
                xml = re.sub(rf'(?s)<c r="{skipped[2]}\d+".*?(?=</row>|\Z)'.encode(), b"", xml)
            sheets[sheet.name] = reader.read(xml, sheet)
            tables = dict.fromkeys(link.target for link in _links(archive, spellings, part) if link.kind == "table")
            sheet.tables = [_table(tree(archive.read(table))) for table in tables]
    return sheets


def _names(index: Element) -> dict[str, str]:
    order, names = [unescaped(sheet.attrib["name"]) for sheet in index.iter(MAIN + "sheet")], {}
    for element in index.iter(MAIN + "definedName"):
        scope = element.get("localSheetId")
        names[(f"{order[int(scope)]}!" if scope else "") + element.attrib["name"]] = element.text or ""
    return names


def _is_set(index: Element, tag: str, option: str) -> bool:
    return any(element.get(option) in TRUE for element in index.findall(MAIN + tag))


def _links(archive: Archive, spellings: Spellings, part: str) -> list[Link]:
    """Links out of the file are left out."""
    if (listing := listing_of(part, spellings)) not in archive.members:
        return []
    links = parse_links(ordinary(archive.read(listing)), part, spellings)
    return [link for link in links if not link.external]


def _optional(archive: Archive, links: list[Link], kind: str) -> bytes:
    parts = (link.target for link in links if link.kind == kind and link.target in archive.members)
    return next(map(archive.read, parts), b"") or b"<absent/>"


def _formats(styles: Element) -> dict[str, str]:
    """The number format of each cell style that has another than General, by the style's number."""
    codes = {str(number): code for number, code in BUILT_IN.items()}
    for group in styles.findall(MAIN + "numFmts"):
        codes |= {item.get("numFmtId", ""): item.get("formatCode", "") for item in group.iter(MAIN + "numFmt")}
    formats = {}
    for group in styles.findall(MAIN + "cellXfs"):
        for index, item in enumerate(group):
            style = next(item.iter(MAIN + "xf"), item)  # Some programs wrap a style in alternatives.
            if (code := codes.get(style.get("numFmtId", "0"), "")).lower() not in ("", "general"):
                formats[str(index)] = code
    return formats


def _spill_marks(metadata: Element) -> set[str]:
    """The values of a cell's `cm` that make its array formula one that spills."""
    kinds = {str(number): kind.get("name") for number, kind in enumerate(metadata.iter(MAIN + "metadataType"), 1)}
    return {
        str(number)
        for blocks in metadata.findall(MAIN + "cellMetadata")
        for number, block in enumerate(blocks, 1)
        if any(kinds.get(record.get("t", "")) == "XLDAPR" for record in block)
    }


def _drop_placeholders(book: Book) -> None:
    """A program that cannot calculate stores 0 for every formula, and asks Excel to recalculate."""
    if all(sheet.values.get(cell, 0.0) == 0.0 for sheet in book.sheets.values() for cell in sheet.formulas):
        for sheet in book.sheets.values():
            for cell in sheet.formulas:
                sheet.values.pop(cell, None)


def _table(element: Element) -> Table:
    return Table(
        name=element.get("displayName") or element.attrib["name"],
        area=parse_area(element.attrib["ref"]),
        columns=tuple(unescaped(column.attrib["name"]) for column in element.iter(MAIN + "tableColumn")),
        header_rows=int(element.get("headerRowCount", 1)),
        totals_rows=int(element.get("totalsRowCount", 0)),
    )
