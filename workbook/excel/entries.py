"""What each cell of a table holds in the solution and in the exercise. It is the same for every run of one layout."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from workbook.compute import Run
from workbook.excel.formulas import formulas_of, waiting
from workbook.excel.layout import Block, Layout
from workbook.excel.live import redrawing
from workbook.formulas.tree import BLANK, CONSTANTS
from workbook.formulas.values import Value
from workbook.spec.model import Column

_MOST_KEPT = 50_000  # Cells. The entries of a larger workbook are worked out afresh each time.


@dataclass(frozen=True, slots=True)
class Entry:
    """A cell that shows the run's own value."""

    style: str
    formula: str | None = None

    def stored(self, run: Run, value: Value) -> Value | None:
        """What is saved in the cell, for which the run has this value."""
        return value


@dataclass(frozen=True, slots=True, kw_only=True)
class _Withheld(Entry):
    instead: Value | None

    def stored(self, run: Run, value: Value) -> Value | None:
        return self.instead


@dataclass(frozen=True, slots=True, kw_only=True)
class _Listed(Entry):
    """It shows a number of a list, even in a row that the run does not reach."""

    stream: str
    length: int
    index: int

    def stored(self, run: Run, value: Value) -> Value | None:
        return run.numbers(self.stream, self.length)[self.index]


_LEFT_OPEN = _Withheld("answer", instead=None)


def entries_of(layout: Layout, column: Column, solution: bool) -> Sequence[Entry]:
    """From the top. A class's workbooks share them."""
    kept = _kept(layout, solution) if layout.cell_count <= _MOST_KEPT else {}
    if column.key not in kept:
        kept[column.key] = list(_entries(layout, column, solution))
    return kept[column.key]


@lru_cache(maxsize=8)
def _kept(layout: Layout, solution: bool) -> dict[str, list[Entry]]:
    return {}


def _entries(layout: Layout, column: Column, solution: bool) -> Iterator[Entry]:
    block, formulas = layout.blocks[column.table], formulas_of(layout)
    is_distribution = block.table.role == "distribution"
    for index in range(block.size.room):
        node, given = column.formula(index == 0), layout.is_given(column.key, index) or block.table.role == "chart"
        style = "given" if given else "answer"
        if layout.inline_place(column, index) is not None:
            yield Entry("input", redrawing(layout, column.stream))
        elif not (given or solution):
            yield _LEFT_OPEN
        elif is_distribution and node.calls("CHOOSE") and node.args[index + 1].kind in CONSTANTS:
            yield Entry("input")
        elif index == 0 and (node.kind in CONSTANTS or column is block.counter):
            yield Entry(style)
        elif solution or node == BLANK:
            yield Entry(style, formulas.of_cell(block, column, index, exercise=not solution))
        else:
            formula = formulas.of_cell(block, column, index, exercise=True)
            yield _before_any_answer(layout, block, column, index, formula)


def _before_any_answer(layout: Layout, block: Block, column: Column, index: int, formula: str) -> Entry:
    """A given cell of the exercise. It may not show where a table ends, nor be an error for want of the student's."""
    node, blank = column.formula(index == 0), _Withheld("given", waiting(formula), instead="")
    if block.table.until and column is block.counter:
        return _Withheld("given", formula, instead=index + 1.0)
    if block.table.until and node.kind == "dealt" and node.stream in layout.listed:
        stream, step, offset = node.value
        length, at = layout.stream_lengths[stream], step * (index + 1) + offset - 1
        return _Listed("given", formula, stream=stream, length=length, index=at) if at < length else blank
    if layout.reads_only_given(node, index):
        return Entry("given", formula)
    if block.table.role == "distribution":
        return _Withheld("given", formula, instead="") if column.name == "range" else Entry("given")
    return blank if layout.exercise.is_live else Entry("given")
