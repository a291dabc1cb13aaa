"""A worksheet's XML. Its rows are parsed a block at a time and only when needed, since a sheet may have a million."""

import math
import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from html import escape
from itertools import takewhile

from lxml import etree

from workbook.formulas.addresses import Position, area_address, column_letters, parse_area
from workbook.spreadsheet.editing.markup import Element, add, child, drop_attributes, number_in, parse, written
from workbook.spreadsheet.links import MAIN, TRUE

_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr", "sheetProtection"),
    *("protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate", "customSheetViews", "mergeCells"),
    *("phoneticPr", "conditionalFormatting", "dataValidations", "hyperlinks", "printOptions", "pageMargins"),
    *("pageSetup", "headerFooter", "rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors"),
    *("smartTags", "drawing", "legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls"),
    *("webPublishItems", "tableParts", "extLst"),
)
_BLOCK = 32_000  # Bytes.
_OPENING = re.compile(rb"<((?:[\w.-]+:)?sheetData)(?:\s[^>]*)?(?<!/)>")
_ROW = re.compile(rb"""<(?:[\w.-]+:)?row(?=[\s/>])(?:[^>]*\sr=["'](\d+))?""")
_USUAL_ENCODING = re.compile(rb"""(\xef\xbb\xbf)?(<\?xml[^>]*["']utf-8["']|<\w\w)""", re.IGNORECASE)


@dataclass
class _Block:
    first_row: int
    xml: bytes
    parsed: Element = None
    rows: dict[int, Element] = field(default_factory=dict)


@dataclass
class Worksheet:
    """`root` has everything but the rows."""

    root: Element
    blocks: list[_Block]
    _indexed: tuple[Element, dict[str, Element]] = (None, {})  # The row that was last looked into, and its cells.

    def section(self, name: str) -> Element:
        """A child of the root, which is added if absent."""
        return child(self.root, name, _ORDER)

    def row(self, number: int) -> Element:
        """The row, which is added if absent."""
        block = self._opened(self.blocks[bisect_right(self.blocks, number, key=lambda each: each.first_row) - 1])
        if number not in block.rows:
            block.rows[number] = _last_into_place(add(block.parsed, "row", r=number), number, _row_number)
        return block.rows[number]

    def cell(self, position: Position) -> Element:
        """The cell. If absent it is added, in the style that its row or column gave its place."""
        row, address = self.row(position[0]), f"{column_letters(position[1])}{position[0]}"
        if row is not self._indexed[0]:
            self._indexed = row, {cell.get("r", "").upper(): cell for cell in row}
        cells = self._indexed[1]
        if address not in cells:
            drop_attributes(row, "spans")
            self._widen(position)
            cell = add(row, "c", r=address, s=self._style_at(row, position[1]))
            cells[address] = _last_into_place(cell, position[1], _column_number)
        return cells[address]

    def cells(self, positions: Iterable[Position]) -> dict[Position, Element]:
        """Each `cell`. They are found row by row, which is much the fastest."""
        return {position: self.cell(position) for position in sorted(positions)}

    def elements(self, name: str, holding: re.Pattern[bytes]) -> Iterator[Element]:
        """The rows' elements of that name. Rows whose XML does not match `holding` may be passed over."""
        for block in self.blocks:
            if block.parsed is not None or holding.search(block.xml):
                yield from list(self._opened(block).parsed.iter(MAIN + name))

    def to_bytes(self) -> bytes:
        self.section("sheetData").text = ""
        xml = written(self.root)
        opening = _OPENING.search(xml)
        assert opening is not None
        return b"".join([xml[: opening.end()], *map(_rows_of, self.blocks), xml[opening.end() :]])

    def _opened(self, block: _Block) -> _Block:
        if block.parsed is None:
            holder, row = self.section("sheetData"), block.first_row - 1
            tag = f"{holder.prefix}:sheetData" if holder.prefix else "sheetData"
            spaces = "".join(f" xmlns{f':{key}' if key else ''}={_quoted(uri)}" for key, uri in holder.nsmap.items())
            block.parsed = parse(f"<{tag}{spaces}>".encode() + block.xml + f"</{tag}>".encode())
            for element in block.parsed.iterchildren(MAIN + "row"):
                row = number_in(element, "r", row + 1)
                block.rows[row] = _addressed(element, row)
        return block

    def _style_at(self, row: Element, column: int) -> str | None:
        if row.get("customFormat") in TRUE:
            return row.get("s")
        columns = self.root.iterfind(f"{MAIN}cols/{MAIN}col")
        styles = (each.get("style") for each in columns if number_in(each, "min") <= column <= number_in(each, "max"))
        return next(styles, None)

    def _widen(self, position: Position) -> None:
        for stated in self.root.findall(MAIN + "dimension"):
            try:
                area = parse_area(stated.get("ref", ""))
            except ValueError:
                self.root.remove(stated)
            else:
                (top, left), (bottom, right) = map(min, area[:2], position), map(max, area[2:], position)
                stated.set("ref", area_address((top, left, bottom, right)))


def parse_worksheet(xml: bytes) -> Worksheet:
    """Raises Unreadable."""
    if b"<!" in xml or not _USUAL_ENCODING.match(xml):  # Then a pattern could not tell markup from text.
        xml = written(parse(xml))
    opening = _OPENING.search(xml)
    if opening is None:
        return Worksheet(parse(xml), [_Block(1, b"")])
    blocks, first_row, start, end = [], 1, opening.end(), xml.rfind(b"</" + opening[1])
    while row := _ROW.search(xml, start + _BLOCK, end):
        blocks.append(_Block(first_row, xml[start : row.start()]))
        first_row, start = int(row[1] or _row_after(blocks[-1])), row.start()
    return Worksheet(parse(xml[: opening.end()] + xml[end:]), [*blocks, _Block(first_row, xml[start:end])])


def _row_after(block: _Block) -> int:
    following = block.first_row
    for stated in _ROW.findall(block.xml):
        following = int(stated or following) + 1
    return following


def position_of(cell: Element) -> Position:
    return parse_area(cell.get("r"))[:2]


def _addressed(row: Element, number: int) -> Element:
    """A row and its cells may leave out their addresses, but then nothing can be put between them."""
    row.set("r", str(number))
    previous = None
    for cell in row.iterchildren(MAIN + "c"):
        if not cell.get("r"):
            column = 1 if previous is None else position_of(previous)[1] + 1
            cell.set("r", area_address((number, column, number, column)))
        previous = cell
    return row


def _row_number(row: Element) -> float:
    return number_in(row, "r")


def _column_number(cell: Element) -> float:
    return position_of(cell)[1] if cell.tag == MAIN + "c" else math.inf


def _last_into_place(element: Element, number: int, number_of: Callable[[Element], float]) -> Element:
    later = list(takewhile(lambda each: number_of(each) > number, element.itersiblings(preceding=True)))
    if later:
        later[-1].addprevious(element)
    return element


def _rows_of(block: _Block) -> bytes:
    if block.parsed is None or not len(block.parsed):
        return block.xml
    xml = etree.tostring(block.parsed, encoding="utf-8")
    return xml[xml.index(b">") + 1 : xml.rindex(b"<")]


def _quoted(text: str) -> str:
    return f'"{escape(text)}"'
