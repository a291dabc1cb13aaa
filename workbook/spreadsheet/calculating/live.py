"""A workbook's live cells: their compiled formulas, their values so far, and the spills among them."""

import random
from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from workbook.formulas.addresses import LAST_COLUMN, LAST_ROW, Area, Cell, positions
from workbook.formulas.functions.addressing import in_a1_style
from workbook.formulas.parser import ParseError, parse_in_cell
from workbook.formulas.ranges import Range
from workbook.formulas.references import Reference, as_range, first_of
from workbook.formulas.tree import Node
from workbook.formulas.values import Content, Fault
from workbook.formulas.work import Unsupported, reserve
from workbook.spreadsheet.calculating.arguments import Compute
from workbook.spreadsheet.calculating.compiler import Compiler
from workbook.spreadsheet.calculating.evaluation import Evaluation
from workbook.spreadsheet.calculating.in_bulk import Mirrored
from workbook.spreadsheet.calculating.spreading import attempted, stretched
from workbook.spreadsheet.calculating.store import Column
from workbook.spreadsheet.trees import Extent, Trees

_READ_WHOLE = 2000
"""A range with more rows or columns than this is cut short at the workbook's last."""
_MOST_KEPT_CELLS = 2_000_000
_MOST_SPILL_ROUNDS = 8


class LiveCells:
    """The Store that compiled formulas read. Cells in `unsupported` keep their saved values."""

    def __init__(self, trees: Trees) -> None:
        self.trees, self.book = trees, trees.book
        self.evaluation = Evaluation(self.give_up, self.book.iterates)
        self.active = self.evaluation.active
        self.generation = 0
        self.unsupported: dict[Cell, str] = {}
        self.noted: dict[Cell, dict[Reference, None]] = {}
        """The addresses that formulas worked out on the workbook's own inputs, by the formula's home."""
        self.draws: Iterator[float] = iter(random.Random(0).random, 1.0)
        self._columns: dict[tuple[str, int], Column] = {}
        self._compiled: dict[tuple[Node, str, int, Any], Compute | str] = {}
        self._ranges: dict[Extent, Range] = {}
        self._kept_cells = 0
        self._results: dict[Cell, Range | None] = {}
        self._owners = {cell: trees.home(cell) for cell in trees.arrays}
        self._changed = self._grew = False

    def column(self, sheet: str, number: int) -> Column:
        if (sheet, number) not in self._columns:
            self._columns[sheet, number] = Column(sheet, number, self.evaluation.calculate)
        return self._columns[sheet, number]

    def saved(self, cell: Cell) -> Content | None:
        return self.book.sheets[cell[0]].values.get(cell[1:])

    def keep(self, cell: Cell, value: Content | None) -> Content | None:
        """From now on the cell holds this value, and its formula is not calculated."""
        self.column(cell[0], cell[2]).constants[cell[1]] = value
        return value

    def give_up(self, cell: Cell, reason: str) -> Content | None:
        if self.saved(cell) != Fault("#NAME?"):  # Then the program that saved it could not do it either.
            self.unsupported[cell] = reason
        return self.keep(cell, self.saved(cell))

    def install(self, cell: Cell) -> None:
        """Give a cell its formula."""
        tree, area = self.trees.of[cell], self.trees.arrays.get(cell)
        home = self.trees.home(cell) if area else cell
        size = area and ((1, 1) if home in self.trees.spills else (area[2] - area[0] + 1, area[3] - area[1] + 1))
        rule = self._rule(tree, cell[0], home[2], size)
        if isinstance(rule, str):
            self.give_up(cell, rule)
        else:
            self.column(cell[0], cell[2]).rules[cell[1]] = partial(self._member, home, rule, cell[2]) if area else rule

    def _rule(self, *key: Any) -> Compute | str:
        """A formula compiled once for all its copies, or the reason why it cannot be."""
        if (rule := self._compiled.get(key)) is None:
            rule = self._compiled[key] = self._compile(*key)
        return rule

    def _compile(self, tree: Node, sheet: str, column: int, size: Any) -> Compute | str:
        compiler = Compiler(self, sheet, column, bool(size), size or (1, 1))
        try:
            compute = compiler.value(tree)
        except Unsupported as reason:
            return str(reason)
        except RecursionError:
            return "is nested more deeply than we allow"

        def shown(row: int) -> Any:
            if type(value := compute(row)) is float:
                return value
            return 0.0 if (value := first_of(value)) is None else value

        return compute if size or (tree.calls("+", "-", "*", "/") and compiler.single(tree)) else shown

    def restart(self, settings: Mapping[Cell, Content | None]) -> None:
        """Forget what was calculated, and put values in place of what some cells hold."""
        self._changed = bool(settings)
        for _ in range(_MOST_SPILL_ROUNDS):
            self.generation, self._grew = self.generation + 1, False
            self._ranges, self._results, self._kept_cells = {}, {}, 0
            for column in self._columns.values():
                column.forget()
            for (sheet, row, number), value in settings.items():
                self.column(sheet, number)[row] = value
            self.evaluation.each(self.trees.spills, self.value, self.value)  # They may cover more cells now.
            if not self._grew:
                break

    def value(self, cell: Cell) -> Any:
        column = self._columns.get((cell[0], cell[2]))
        return None if column is None else column[cell[1]]

    def own_value(self, cell: Cell) -> Any:
        """What the cell's formula gives, whatever the cell holds."""
        rule = self.column(cell[0], cell[2]).rules.get(cell[1])
        if rule is None:
            return self.saved(cell)
        self.value(cell)  # So that a formula that reads its own column finds this cell known.
        return self.evaluation.calculate(cell, rule)

    def afresh(self, cell: Cell) -> Any:
        """The same, without what is kept of its array."""
        anchor = self.trees.home(cell)
        kept = self._results.pop(anchor, None)
        try:
            return self.own_value(cell)
        finally:
            self._results.pop(anchor, None)
            self._results |= {anchor: kept} if kept else {}

    def instead(self, cell: Cell, tree: Node) -> Any:
        """What another formula would give in a cell. None if we cannot calculate it."""
        rule = self._rule(tree, cell[0], cell[2], None)
        return None if isinstance(rule, str) else self.evaluation.calculate(cell, rule)

    def _member(self, anchor: Cell, compute: Compute, column: int, row: int) -> Any:
        result = self._result(anchor, compute)
        down, across = row - anchor[1], column - anchor[2]
        if down >= result.height or across >= result.width:
            return None
        return 0.0 if (value := result[down * result.width + across]) is None else value

    def _result(self, anchor: Cell, compute: Compute) -> Range:
        if anchor in self._results:
            return self._results[anchor] or Range([self.evaluation.circular()])
        self._results[anchor] = None
        try:
            result = as_range(attempted(compute, anchor[1]))
        finally:
            del self._results[anchor]
        if anchor in self.trees.spills:
            result = result if self._has_room(anchor, result, compute) else Range([Fault("#SPILL!")])
        else:
            top, left, bottom, right = self.trees.arrays[anchor]
            result = Range(stretched(result, bottom - top + 1, right - left + 1), right - left + 1)
        self._results[anchor] = result
        return result

    def _has_room(self, anchor: Cell, result: Range, compute: Compute) -> bool:
        """A spill takes the further cells that it needs, if they are free."""
        sheet, top, left = anchor
        area: Area = top, left, top + result.height - 1, left + result.width - 1
        more = [(sheet, *at) for at in positions(area) if self._owners.get((sheet, *at)) != anchor]
        if area[2] > LAST_ROW or area[3] > LAST_COLUMN:
            return False
        if any(cell in self._owners or cell in self.trees.of or self.saved(cell) is not None for cell in more):
            return False
        for cell in more:
            self._owners[cell], self._grew = anchor, True
            self.column(sheet, cell[2]).rules[cell[1]] = partial(self._member, anchor, compute, cell[2])
        if more:
            self.__dict__.pop("_last", None)
        return True

    def spill(self, anchor: Cell) -> Reference:
        if self._owners.get(anchor) != anchor:
            raise Fault("#REF!", "nothing spills from that cell")
        self.value(anchor)
        whole = Reference(anchor[0], *self.trees.arrays[anchor], self)
        result = self._results.get(anchor)
        return whole.part(0, 0, result.height, result.width) if result else whole

    @cached_property
    def _last(self) -> tuple[int, int]:
        rows = [max(each) for column in self._columns.values() for each in (column.constants, column.rules) if each]
        return max(rows, default=1), max((number for _, number in self._columns), default=1)

    def in_use(self, area: Reference) -> Reference:
        """Ranges of one size are cut to one size, so that they still pair up."""
        height = min(area.height, self._last[0]) if area.height > _READ_WHOLE else area.height
        width = min(area.width, self._last[1]) if area.width > _READ_WHOLE else area.width
        return area if (height, width) == (area.height, area.width) else area.part(0, 0, height, width)

    def read(self, reference: Reference) -> Range:
        key = reference.sheet, reference.top, reference.left, reference.bottom, reference.right
        if (cells := self._ranges.get(key)) is None:
            area = self.in_use(reference)
            reserve(area.height, area.width)
            rows, nothing = range(area.top, area.bottom + 1), Column("", 0, self.evaluation.calculate)
            columns = [self._columns.get((area.sheet, each), nothing) for each in range(area.left, area.right + 1)]
            cells = Mirrored([column[row] for row in rows for column in columns], area.width)
            self._kept_cells += len(cells)
            if self._kept_cells > _MOST_KEPT_CELLS:
                self._ranges, self._kept_cells = {}, len(cells)
            self._ranges[key] = cells
        return cells

    def formula(self, cell: Cell) -> str | None:
        return self.book.sheets[cell[0]].formulas.get(cell[1:])

    def tree(self, cell: Cell) -> Node | None:
        return self.trees.of.get(cell)

    def is_hidden(self, sheet: str, row: int) -> bool:
        return row in self.book.sheets[sheet].hidden_rows

    def draw(self) -> float:
        return next(self.draws)

    def note(self, reference: Reference) -> None:
        if self.active and not self._changed:
            self.noted.setdefault(self.trees.home(next(reversed(self.active))), {})[reference] = None

    def resolve(self, text: str, here: Reference, a1: bool) -> Reference:
        try:
            tree = parse_in_cell(text if a1 else in_a1_style(text, here), (here.top, here.left))
        except ParseError:
            tree = Node("empty")
        if tree.kind == "external":
            raise Unsupported("reads another workbook")
        found = Compiler(self, here.sheet, here.left, True).thing(
            tree if tree.kind in ("area", "name", "structured") or tree.calls("ANCHORARRAY", ":") else Node("empty")
        )
        if not isinstance(reference := attempted(found, here.top), Reference):
            raise Fault("#REF!", f'"{text[:60]}" names no cells')
        return reference
