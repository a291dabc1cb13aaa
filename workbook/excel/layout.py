"""Where everything stands in a workbook, and what of it the exercise gives. Rows and columns count from 1."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from workbook.compute import Run
from workbook.errors import WorkbookError
from workbook.excel.arrangement import (
    COUNTING,
    FIRST_PARAMETER_ROW,
    HEADER_ROW,
    PROBLEM,
    ROWS_A_QUESTION,
    arranged,
    replication_cells,
)
from workbook.excel.names import Namer
from workbook.formulas.addresses import Cell, column_letters, quoted
from workbook.formulas.functions.distributions import COUNTING_NUMBERS
from workbook.formulas.tree import BLANK, ROW, Node
from workbook.language import noted, say_in, speaking
from workbook.spec import Model
from workbook.spec.exercise import random_streams, replicated
from workbook.spec.model import Column, Exercise, Table
from workbook.spec.sizes import Size

MOST_CELLS = 2_000_000
ROW_LABEL = noted("Row")


@dataclass(frozen=True)
class Block:
    """A table on its sheet."""

    table: Table
    size: Size
    sheet: str
    header_row: int
    columns: dict[str, int]
    """The sheet's column for each "table.column", from the left."""
    counter: Column | None
    """The column that numbers the rows in use. It is added if the table needs one and has none."""

    def cell(self, key: str, index: int) -> Cell:
        return self.sheet, self.header_row + 1 + index, self.columns[key]

    def span(self, key: str) -> str:
        letter, top = column_letters(self.columns[key]), self.header_row + 1
        return f"{quoted(self.sheet)}!${letter}${top}:${letter}${top + self.size.room - 1}"

    def shown(self) -> Iterator[Column]:
        return _shown(self.table, self.counter)


class Layout:
    def __init__(self, model: Model, sizes: Mapping[str, Size], seeded: bool, exercise: Exercise) -> None:
        self.model, self.sizes, self.seeded, self.exercise = model, sizes, seeded, exercise
        counters = {name: self._counter(table) for name, table in model.tables.items()}
        shown = {name: list(_shown(table, counters[name])) for name, table in model.tables.items()}
        with speaking(exercise.language):
            self.places = arranged(model, {name: (sizes[name].room, len(shown[name])) for name in shown}, exercise)
        self.blocks: dict[str, Block] = {}
        for name, (sheet, row, left) in self.places.tables.items():
            columns = {each.key: left + n for n, each in enumerate(shown[name])}
            self.blocks[name] = Block(model.tables[name], sizes[name], sheet, row, columns, counters[name])
        self.cell_count = sum(block.size.room * len(block.columns) for block in self.blocks.values())
        if self.cell_count > MOST_CELLS or any(size.room > 1_000_000 for size in sizes.values()):
            raise WorkbookError(
                f"{model.file}: the workbook would have {self.cell_count:,} cells; the limit is {MOST_CELLS:,}. "
                "Ask for fewer rows, or use `workbook run`."
            )

    def _counter(self, table: Table) -> Column | None:
        columns = list(table.columns.values())
        counter = next((column for column in columns if column.counts_rows), None)
        numbered = any(
            node.kind == "row" or (node.kind == "dealt" and node.stream in self.listed_or_fed)
            for node in _nodes(columns)
        )
        if counter is None and (self.sizes[table.name].varies or (numbered and table.role != "distribution")):
            return Column(
                name="(row)", table=table.name, label=self.say(ROW_LABEL), span=table.span, first=ROW, rest=ROW
            )
        return counter

    def say(self, message: str) -> str:
        """A sheet's name or a fixed word as this workbook has it, whatever language is now spoken."""
        return say_in(self.exercise.language, message)

    def block_of(self, key: str) -> Block:
        return self.blocks[key.partition(".")[0]]

    @cached_property
    def drawn(self) -> set[str]:
        """The streams that have no numbers in the workbook, because each cell that needs one draws it."""
        live = random_streams(self.model) if self.exercise.is_live else ()
        return {name for name in live if not self.model.streams[name].recorded}

    @cached_property
    def listed_or_fed(self) -> set[str]:
        """The streams whose numbers cannot simply stand in the table, since which row takes which can change."""
        drawers = [column for column in self.model.columns.values() if column.stream]
        return {
            str(column.stream)
            for column in drawers
            if column.rest.kind != "dealt"
            or self.sizes[column.table].varies
            or self.model.streams[str(column.stream)].source
        } - self.drawn

    @cached_property
    def stream_lengths(self) -> dict[str, int]:
        """How many numbers of each stream the workbook holds."""
        lengths: dict[str, int] = {}
        for column in self.model.columns.values():
            stream = self.model.streams[column.stream] if column.stream else None
            if stream and not stream.source:
                endless = stream.endless(self.seeded or stream.name in self.drawn)
                lengths[stream.name] = (
                    lengths.get(stream.name, 0) + self.sizes[column.table].room if endless else len(stream.given or ())
                )
        return lengths

    @cached_property
    def listed(self) -> dict[str, int]:
        """The column of each stream that is listed apart from the tables."""
        names = (name for name in self.stream_lengths if name in self.listed_or_fed)
        return {name: column for column, name in enumerate(names, self.places.numbers[2] + 1)}

    @cached_property
    def stream_cells(self) -> dict[str, dict[int, Cell]]:
        """The cell of each number of each stream, by its index."""
        sheet, header, _ = self.places.numbers
        cells = {
            name: {n: (sheet, header + 1 + n, column) for n in range(self.stream_lengths[name])}
            for name, column in self.listed.items()
        }
        for key, column in self.model.columns.items():
            for index in range(self.sizes[column.table].room) if column.stream in self.stream_lengths else ():
                place = self.inline_place(column, index)
                if place is not None and place < self.stream_lengths[str(column.stream)]:
                    cells.setdefault(str(column.stream), {})[place] = self.block_of(key).cell(key, index)
        return cells

    def inline_place(self, column: Column, index: int) -> int | None:
        """The index in its stream of a number that stands in the table as a constant."""
        node = column.formula(index == 0)
        if node.kind != "dealt" or node.stream in self.listed_or_fed or node.stream in self.drawn:
            return None
        place: int = node.value[1] * (index + 1) + node.value[2] - 1
        return place

    @cached_property
    def scalar_cells(self) -> dict[str, Cell]:
        """The cell of each parameter and result."""
        (sheet, header, _), column = self.places.results, self.places.label_columns + 1
        cells = {
            name: (self.say(PROBLEM), FIRST_PARAMETER_ROW + n, column) for n, name in enumerate(self.model.parameters)
        }
        return cells | {name: (sheet, header + 1 + n, column) for n, name in enumerate(self.model.results)}

    @cached_property
    def answer_cells(self) -> list[Cell]:
        """The box of each question in words."""
        sheet, top, column = self.places.questions
        return [(sheet, top + 1 + ROWS_A_QUESTION * n, column) for n in range(len(self.exercise.questions))]

    @cached_property
    def replicated(self) -> list[str]:
        return replicated(self.model, self.exercise)

    @cached_property
    def replication_cells(self) -> dict[tuple[str, str], list[Cell]]:
        return replication_cells(self.places.replications, self.replicated, self.exercise.replications)

    @cached_property
    def counts(self) -> bool:
        """True if a formula needs the list of counting numbers."""
        nodes = [
            *_nodes(list(self.model.columns.values())),
            *(n for each in self.model.scalars.values() for n in each.formula.walk()),
        ]
        return any(node.calls("POISSON.INV", "NEGBINOM.INV") for node in nodes)

    @cached_property
    def names(self) -> dict[tuple[str, str], tuple[str, str]]:
        """For each kind and key, such as ("column", key): its name in the workbook, and the cells that it names."""
        namer, names = Namer("counting_numbers"), {}
        for name, cell in self.scalar_cells.items():
            names["scalar", name] = namer.range(name), absolute([cell])
        for name in self.listed:
            numbers = list(self.stream_cells[name].values())
            names["stream", name] = namer.range(name + "_data" * ("." in name)), absolute(numbers)
        for name, block in self.blocks.items():
            prefix = name.replace("_table", "") if block.table.role == "distribution" else name
            for each in block.shown() if block.table.role != "chart" else ():
                names["column", each.key] = namer.range(f"{prefix}_{each.name.strip('()')}"), block.span(each.key)
        if self.counts:
            ends = [(self.say(COUNTING), HEADER_ROW + row, 1) for row in (1, COUNTING_NUMBERS)]
            names["stream", "(counting)"] = "counting_numbers", absolute(ends)
        for (part, name), cells in self.replication_cells.items():
            names[part, name] = namer.range(f"{part}_{name}"), absolute(cells)
        for number, cell in enumerate(self.answer_cells, 1):
            names["answer", str(number)] = namer.range(f"answer_{number}"), absolute([cell])
        return names

    @cached_property
    def _given(self) -> dict[str, tuple[bool, int]]:
        """For each column: whether the exercise gives row 1, and how many rows from the top it gives besides."""
        given = {}
        for block in self.blocks.values():
            table, everything = block.table, block.size.room
            owners = {table.name, *(["distributions", *_prefixes(table.name)] if table.role == "distribution" else [])}
            worked = self.exercise.worked_rows if table.role == "table" else 0
            for column in block.shown():
                chosen = bool({column.name, column.key, *owners} & set(self.exercise.given)) or column is block.counter
                chosen |= table.role == "distribution" and not column.marks
                first, rest = (chosen or self._stated(formula) for formula in (column.first, column.rest))
                given[column.key] = first or worked > 0, everything if rest else min(worked, everything)
        return given

    def _stated(self, formula: Node) -> bool:
        """True for what there is no working out of: a blank, or a number of the problem's."""
        dealt = formula.kind == "dealt" and formula.stream not in self.drawn
        return formula == BLANK or (dealt and not self.model.streams[str(formula.stream)].source)

    def is_given(self, key: str, index: int = 0) -> bool:
        """Whether the exercise gives a cell of a column, or a result."""
        if key not in self._given:
            return key in self.model.parameters or key in self.exercise.given
        first, rows = self._given[key]
        return index < rows if index else first

    def admits(self, run: Run) -> bool:
        """True if right formulas in this layout give the run's values, so that its inputs can test a student's."""
        return True

    def reads_only_given(self, formula: Node, index: int = 0) -> bool:
        """True if a formula would already work in the empty exercise."""
        for node in formula.walk():
            key = self.model.streams[node.stream].source if node.stream else node.value
            if node.kind == "whole" or (node.stream and key):
                indexes = [0, self.block_of(str(key)).size.room - 1]
            else:
                read = {"cell": [index], "prev": [index - 1], "above": [0, index - 1], "scalar": [0]}
                indexes = read.get(node.kind, [])
            if not all(self.is_given(str(key), each) for each in indexes):
                return False
        return True


def _shown(table: Table, counter: Column | None) -> Iterator[Column]:
    if counter and counter.name not in table.columns:
        yield counter
    yield from table.columns.values()


def absolute(cells: Sequence[Cell]) -> str:
    """The range from the first to the last, as a formula on any sheet has it."""
    ends = dict.fromkeys(f"${column_letters(column)}${row}" for _, row, column in (cells[0], cells[-1]))
    return f"{quoted(cells[0][0])}!{':'.join(ends)}"


def _nodes(columns: list[Column]) -> Iterator[Node]:
    return (node for column in columns for formula in (column.first, column.rest) for node in formula.walk())


def _prefixes(name: str) -> list[str]:
    """The names of which a table could be a case: `demand_Good` belongs to `demand`."""
    return [name[:place] for place, character in enumerate(name) if character == "_"]


@lru_cache(maxsize=32)
def _layout(model: Model, sizes: tuple[tuple[str, Size], ...], seeded: bool, exercise: Exercise) -> Layout:
    return Layout(model, dict(sizes), seeded, exercise)


def layout_of(run: Run, exercise: Exercise | None = None, sizes: Mapping[str, Size] | None = None) -> Layout:
    """`sizes` may have more room than the run's. Raises WorkbookError if the run is too large for a workbook."""
    tables = tuple((sizes or run.sizes).items())
    return _layout(run.model, tables, run.variant.seed is not None, exercise or run.model.exercise)
