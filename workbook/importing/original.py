"""The teacher's workbook, with each formula in a plain form: addresses for names, numbered draws, few functions."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from workbook.formulas.addresses import Address, Cell, Edge, span_address
from workbook.formulas.tree import CONSTANTS, Node, constant
from workbook.formulas.values import Fault
from workbook.importing.arrays import element, intersected
from workbook.importing.chances import drawing_first, with_draws
from workbook.importing.recovering import Recovery
from workbook.importing.rewriting import rewritten
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.calculating.what_if import is_what_if
from workbook.spreadsheet.rules import Rules

WHAT_IF = "is a what-if data table. `workbook replicate` and `workbook compare` do that job"
_MOST_NAMES_DEEP = 12
_LONGEST_SUMMARY = 4
_drawing_first = lru_cache(maxsize=256)(drawing_first)


class Untranslatable(Exception):
    """A formula says something that a model cannot. The reason completes "it ..."."""


class Plain(NamedTuple):
    tree: Node
    turns: int
    """How many random numbers it can draw."""


@dataclass(eq=False)
class Original:
    calculator: Calculator
    rules: Rules
    sheet: str
    _plain: dict[tuple[Any, ...], Plain] = field(default_factory=dict)

    @cached_property
    def recovery(self) -> Recovery:
        return Recovery(self.calculator, self._drawing)

    def _drawing(self, cell: Cell) -> Node | None:
        """A lone draw needs no help to get its number."""
        tree, turns = self.plain(cell)
        return _drawing_first(tree, turns) if turns > 1 or cell in self.calculator.trees.arrays else None

    @cached_property
    def labels(self) -> dict[Cell, str]:
        return {each.cell: each.label for each in (*self.rules.inputs, *self.rules.draws, *self.rules.results)}

    @cached_property
    def outcomes(self) -> set[Cell]:
        """The cells outside tables that draw, or read a table."""
        return {each.cell for each in (*self.rules.draws, *self.rules.results)}

    @cached_property
    def own_sheets(self) -> set[str]:
        """The sheet, and those that calculate no table of their own but sum up one of its."""
        tables = (each for each in self.rules.tables if each.role == "table" and each.weight)
        busy = {table.sheet for table in tables if table.rows > _LONGEST_SUMMARY}
        return {self.sheet, *filter(self._sums_up, self.calculator.book.sheets.keys() - busy - {self.sheet})}

    def _sums_up(self, sheet: str) -> bool:
        read = self.calculator.upstream([cell for cell in self.calculator.trees.of if cell[0] == sheet])
        return any(cell[0] == self.sheet and (cell in self.rules.places or cell in self.outcomes) for cell in read)

    @cached_property
    def named_areas(self) -> dict[str, Node]:
        """The address of each name that the teacher gave to cells."""
        trees, found = self.calculator.trees, {}
        for name in self.calculator.book.names:
            meaning, bare = trees.meaning(name, self.sheet), name.rpartition("!")[2]
            for sheet, *area in trees.extents(meaning, (self.sheet, 1, 1)) if meaning else ():
                if not bare.startswith(("_xl", "solver_")):
                    found[name] = Node("area", Address(sheet, *(Edge(number, True) for number in area)))
        return found

    @cached_property
    def defined_names(self) -> dict[Cell, str]:
        """Those of single cells."""
        cells = {name: area.value for name, area in self.named_areas.items() if area.value.is_cell}
        return {(at.sheet, at.top.number, at.left.number): name.rpartition("!")[2] for name, at in cells.items()}

    def value(self, cell: Cell) -> Any:
        """What the sheet's formulas give. Where we get an error, as in a circle, it is what was saved."""
        found = self.calculator.contents.get(cell)
        return saved if is_error(found) and (saved := self.calculator.saved(cell)) is not None else found

    def format(self, cell: Cell) -> str:
        return self.calculator.book.sheets[cell[0]].formats.get(cell[1:], "")

    def place(self, *cells: Cell) -> str:
        """Such as `B2` or `B2:B9`, and `Data!B2` on another sheet."""
        return place_from(self.sheet, *cells)

    def is_what_if(self, cell: Cell) -> bool:
        return is_what_if(self.calculator.trees, cell)

    def refuse_what_if(self, cell: Cell) -> None:
        """Raises Untranslatable if a formula that reads this cell reads a data table."""
        if self.is_what_if(cell):
            raise Untranslatable(f"reads {self.place(cell)}, which {WHAT_IF}")

    def is_settled(self, cell: Cell) -> bool:
        """True for a cell of a lookup table that reads nothing outside such tables."""
        places = self.rules.places
        if cell not in places or places[cell][0].role != "lookup":
            return False
        read = self.calculator.upstream([cell])
        return all(each in places and places[each][0].role == "lookup" for each in read)

    def settled(self, tree: Node, home: Cell) -> Node:
        """With constants for the settled cells that it reads on every row."""

        def known(node: Node) -> Node:
            if node.kind != "area" or not node.value.is_cell or not (node.value.top.fixed or node.value.left.fixed):
                return node
            cell = (node.value.sheet, *node.value.area(*home[1:])[:2])
            value = self.value(cell)
            return constant(value) if isinstance(value, float | str) and self.is_settled(cell) else node

        return tree.rewritten(known)

    def plain(self, cell: Cell, tree: Node | None = None) -> Plain:
        """A cell's formula, or another `tree` in its place. Raises Untranslatable."""
        trees = self.calculator.trees
        tree = tree or trees.of[cell]
        key = (tree, cell[0], cell[2], cell if cell in trees.arrays else None)
        if key not in self._plain:
            if self.is_what_if(cell):
                raise Untranslatable(WHAT_IF)
            home = trees.home(cell)
            tree = self._with_addresses(tree, home, 0)
            tree = element(tree, home, cell) if cell in trees.arrays else tree
            tree, turns = with_draws(tree, lambda node: self.settled(node, cell))
            self._plain[key] = Plain(intersected(rewritten(_without_let(tree), cell), cell), turns)
        return self._plain[key]

    def _with_addresses(self, tree: Node, home: Cell, depth: int) -> Node:
        trees = self.calculator.trees
        local = {each.value for node in tree.walk() if node.calls("LET") for each in node.args[:-1:2]}

        def resolved(node: Node) -> Node:
            if node.kind == "name" and node.value not in local:
                if (meaning := trees.meaning(node.value, home[0])) is None or depth > _MOST_NAMES_DEEP:
                    raise Untranslatable(f'uses the unknown name "{node.value}"')
                return self._with_addresses(meaning, home, depth + 1)
            if node.calls("ANCHORARRAY") and node.args[0].kind == "area":
                corner = (node.args[0].value.sheet, *node.args[0].value.area(*home[1:])[:2])
                edges = (Edge(number, True) for number in trees.arrays.get(corner, corner[1:] * 2))
                return Node("area", Address(corner[0], *edges))
            if node.kind in ("area", "structured"):
                return self._address(node, home)
            if node.kind == "external":
                raise Untranslatable("reads another workbook")
            if node.kind not in (*CONSTANTS, "call", "group", "empty", "error", "name"):
                raise Untranslatable("cannot be read" if node.kind == "unparsed" else "calls a LAMBDA")
            return node

        return tree.rewritten(resolved)

    def _address(self, node: Node, home: Cell) -> Node:
        extents = self.calculator.trees.extents(node, home)
        if len(extents) != 1:
            raise Untranslatable("reads several sheets at once" if extents else "reads cells that are not there")
        sheet, *area = extents[0]
        if node.kind == "area":
            return Node("area", node.value._replace(sheet=sheet))
        top, left, bottom, right = (Edge(number, True) for number in area)
        if "#this row" in node.value.rows:
            top = bottom = Edge(0, False)
        return Node("area", Address(sheet, top, left, bottom, right))


def _without_let(tree: Node) -> Node:
    def inlined(node: Node) -> Node:
        if not node.calls("LET"):
            return node
        body = node.args[-1]
        for name, meaning in reversed(list(zip(node.args[:-1:2], node.args[1::2], strict=False))):
            body = body.rewritten(lambda each, name=name, meaning=meaning: meaning if each == name else each)  # type: ignore[misc]
        return body

    return tree.rewritten(inlined)


def place_from(sheet: str, *cells: Cell) -> str:
    """The span of some cells, as seen from a sheet."""
    return f"{cells[0][0]}!" * (cells[0][0] != sheet) + span_address([*cells])


def is_error(value: Any) -> bool:
    return isinstance(value, Fault)
