"""A workbook's formulas as trees, and what its names and tables stand for. Nothing is calculated here."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from workbook.formulas.addresses import Address, Area, Cell, Edge, Position, positions, shifted
from workbook.formulas.parser import ParseError, parse_in_cell
from workbook.formulas.tree import Node, Structured
from workbook.formulas.values import Fault
from workbook.formulas.work import Unsupported
from workbook.spreadsheet import google
from workbook.spreadsheet.book import Book, Sheet, Table

Extent = tuple[str, int, int, int, int]
"""A sheet, and an area of it."""

_MEASURES = ("ROW", "ROWS", "COLUMN", "COLUMNS")


@dataclass(eq=False)
class Trees:
    """Copies of one formula have the same tree. One that cannot be parsed has a node of the kind `unparsed`."""

    book: Book
    of: dict[Cell, Node] = field(default_factory=dict)
    arrays: dict[Cell, Area] = field(default_factory=dict)
    """The area of the array formula that fills a cell. Its tree is seen from that area's first cell."""
    spills: set[Cell] = field(default_factory=set)
    _expanded: dict[tuple[Node, str], list[Node]] = field(default_factory=dict, repr=False)

    @cached_property
    def _sheets(self) -> dict[str, str]:
        return {name.lower(): name for name in self.book.sheets}

    @cached_property
    def _names(self) -> dict[str, str]:
        return {name.lower(): formula for name, formula in self.book.names.items()}

    @cached_property
    def _tables(self) -> dict[str, tuple[str, Table]]:
        return {each.name.lower(): (name, each) for name, sheet in self.book.sheets.items() for each in sheet.tables}

    def home(self, cell: Cell) -> Cell:
        """The cell from which its tree's addresses are counted."""
        area = self.arrays.get(cell)
        return (cell[0], area[0], area[1]) if area else cell

    def sheets(self, written: str | None, own: str) -> list[str]:
        """The sheet that an address names, or the run of them. Raises #REF! if there is none."""
        if written is None or written == "[0]":
            return [own]
        ends = [self._sheets.get(each.lower()) for each in written.split(":")]
        if ends[0] is None or ends[-1] is None:
            raise Fault("#REF!", f'there is no sheet "{written}"')
        order = list(self.book.sheets)
        first, last = sorted((order.index(ends[0]), order.index(ends[-1])))
        return order[first : last + 1]

    def meaning(self, name: str, sheet: str) -> Node | None:
        """The tree of a defined name, as seen from A1, or of a table's name."""
        bare = name.rpartition("!")[2].lower()
        keys = (name.lower() if "!" in name else f"{sheet.lower()}!{bare}", bare)
        formula = next((self._names[key] for key in keys if key in self._names), None)
        if formula is not None:
            return _parsed(formula, (1, 1))
        return Node("structured", Structured(bare, frozenset({"#data"}), ())) if bare in self._tables else None

    def part_of_table(self, part: Structured, cell: Cell) -> Extent:
        """Raises a Fault if the table has no such part, and Unsupported if there is no such table."""
        found = self._tables.get(part.table.lower()) if part.table else self._table_at(cell)
        if found is None:
            raise Unsupported(f'refers to a table "{part.table or ""}" that the file does not define')
        sheet, table = found
        top, left, bottom, right = table.area
        first, last = top + table.header_rows, bottom - table.totals_rows
        bands = {"#all": (top, bottom), "#headers": (top, first - 1), "#data": (first, last)}
        bands |= {"#totals": (last + 1, bottom), "#this row": (cell[1], cell[1])}
        rows = [bands[each] for each in part.rows if bands[each][0] <= bands[each][1]]
        headers = [" ".join(header.lower().split()) for header in table.columns]
        wanted = [" ".join(header.lower().split()) for header in part.columns]
        if not rows or set(wanted) - set(headers):
            raise Fault("#REF!", f'the table "{table.name}" has no such part')
        if "#this row" in part.rows and not first <= cell[1] <= last:
            raise Fault("#VALUE!", f'this row is not one of the table "{table.name}"')
        columns = [left + headers.index(header) for header in wanted] or [left, right]
        return sheet, min(rows)[0], min(columns), max(end for _, end in rows), max(columns)

    def _table_at(self, cell: Cell) -> tuple[str, Table] | None:
        sheet, row, column = cell
        for table in self.book.sheets[sheet].tables:
            if table.area[0] <= row <= table.area[2] and table.area[1] <= column <= table.area[3]:
                return sheet, table
        return None

    def nodes(self, cell: Cell) -> list[Node]:
        """Every node of a cell's formula, and of the names that it uses. What is only measured is left out."""
        key = self.of[cell], cell[0]
        if key not in self._expanded:
            self._expanded[key] = list(self._walk(*key))
        return self._expanded[key]

    def _walk(self, tree: Node, sheet: str) -> Iterator[Node]:
        pending, seen = [tree], set()
        while pending:
            node = pending.pop()
            yield node
            if not (node.calls(*_MEASURES) and all(each.kind == "area" for each in node.args)):
                pending += reversed(node.args)
            if node.kind in ("name", "call") and node.value not in seen:
                seen.add(node.value)
                pending += filter(None, [self.meaning(node.value, sheet)])

    def extents(self, node: Node, home: Cell) -> list[Extent]:
        """The cells that an address or a part of a table points at from `home`. For any other node, none."""
        try:
            if node.kind == "area":
                area: Area = node.value.area(*home[1:])
                return [(sheet, *area) for sheet in self.sheets(node.value.sheet, home[0])]
            return [self.part_of_table(node.value, home)] if node.kind == "structured" else []
        except (Fault, Unsupported):
            return []


def trees_of(book: Book) -> Trees:
    trees = Trees(book)
    for name, sheet in book.sheets.items():
        trees.of |= {(name, *at): tree for at, tree in _parsed_formulas(sheet)}
        trees.arrays |= {(name, *at): area for at, area in sheet.arrays.items()}
        trees.spills |= {(name, *at) for at in sheet.spills}
        _unwrap(trees, [(name, *at) for at, formula in sheet.formulas.items() if "DUMMYFUNCTION" in formula])
    return trees


def anchored(tree: Node, home: Cell) -> Node:
    """With $ and a sheet throughout, so that two formulas that read the same cells are equal."""

    def fixed(node: Node) -> Node:
        if node.kind != "area":
            return node
        edges = (Edge(number, True) for number in node.value.area(*home[1:]))
        return Node("area", Address(node.value.sheet or home[0], *edges))

    return tree.rewritten(fixed)


def _parsed(formula: str, home: Position) -> Node:
    try:
        return parse_in_cell(formula, home)
    except ParseError as error:
        return Node("unparsed", error.problem.message)


def _parsed_formulas(sheet: Sheet) -> Iterator[tuple[Position, Node]]:
    """Most formulas are copies of one above them, which is quicker to see than to parse them."""
    latest: dict[int, tuple[str, int, Node]] = {}
    known: dict[Node, Node] = {}
    for at, formula in sheet.formulas.items():
        row, column = sheet.arrays[at][:2] if at in sheet.arrays else at
        original, top, tree = latest.get(column, ("", 0, None))
        if tree is None or shifted(original, row - top, 0) != formula:
            tree = _parsed(formula, (row, column))
            tree = known.setdefault(tree, tree)
            latest[column] = formula, row, tree
        yield at, tree


def _unwrap(trees: Trees, cells: list[Cell]) -> None:
    inner: dict[Cell, Node | None] = {}
    for cell in cells:
        try:
            inner[cell] = google.unwrapped(trees.of[cell], cell[1:])
        except ParseError as error:
            inner[cell] = Node("unparsed", error.problem.message)
    free = {cell for cell, tree in inner.items() if tree == google.SPILLED}
    for (sheet, top, left), tree in sorted(inner.items(), reverse=True):
        if tree is None or tree == google.SPILLED:
            continue
        bottom, right = top, left
        while (sheet, top, right + 1) in free:
            right += 1
        while all((sheet, bottom + 1, column) in free for column in range(left, right + 1)):
            bottom += 1
        filled = [(sheet, *at) for at in positions((top, left, bottom, right))]
        free -= set(filled)
        trees.of |= dict.fromkeys(filled, tree)
        trees.arrays |= dict.fromkeys(filled, (top, left, bottom, right))
        trees.spills.add((sheet, top, left))
