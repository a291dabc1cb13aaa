"""What has been computed so far, for some replications side by side. Each is called a lane.

A column is held as an array or as Ranges, whichever made it, and converted when a step wants the other.
What is the same in all replications has a single lane.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from workbook.compute import memory
from workbook.compute.program import Program
from workbook.compute.variant import Setup, Variant
from workbook.errors import WorkbookError
from workbook.formulas.arrays import BLANK, Array, Stack, Vocabulary
from workbook.formulas.facts import Kind
from workbook.formulas.ranges import Range
from workbook.formulas.values import Fault, Value
from workbook.spec import Model
from workbook.spec.schedule import Step

Redraw = Callable[[Model, Variant, Array], "Frame"]
"""Runs the small model that turns numbers u into a stream's values."""

_UNDEFINED = Fault("#VALUE!", "it is undefined")


class Frame:
    def __init__(
        self,
        program: Program,
        setup: Setup,
        redraw: Redraw,
        replications: range = range(1),
        antithetic: bool = False,
        inputs: Mapping[str, Sequence[Value]] | None = None,
    ) -> None:
        self.program, self.model, self.setup = program, program.model, setup
        self.redraw = redraw
        self.replications, self.antithetic, self.inputs = replications, antithetic, inputs or {}
        self.vocabulary, self.memory = Vocabulary(), memory.Memory(reuse=len(replications) > 1)
        self.arrays: dict[str, Array] = {}
        self.lanes: dict[str, list[Any]] = {name: [value] for name, value in setup.parameters.items()}
        self.lengths: dict[str, Array] = {}
        """The rows in each lane, for tables with `until`."""
        self.done: set[Step] = set()
        self.supplies: dict[str, Any] = {}
        self.failed = np.zeros(len(replications), bool)
        self.capped: dict[str, Array] = {}
        self.error: WorkbookError | None = None
        self._stacks: dict[str, Stack] = {}

    def has(self, key: str) -> bool:
        return key in self.arrays or key in self.lanes

    def width(self, key: str) -> int:
        return len(self.replications) if len(self.replications) > 1 and key in self.program.random else 1

    def rows(self, table: str, lane: int | None = None) -> int:
        """The rows of one lane, or of the longest."""
        if table not in self.lengths:
            return self.setup.sizes[table].rows
        lengths = self.lengths[table]
        return int(lengths.max() if lane is None else lengths[lane % len(lengths)])

    def rows_that_fit(self, bytes_a_row: int) -> int:
        """How many rows of further columns there is memory for."""
        columns = (lanes for key, lanes in self.lanes.items() if key in self.model.columns)
        held = memory.IN_LIST * sum(len(cells or ()) for lanes in columns for cells in lanes)
        held += sum(cells.nbytes for cells in self.arrays.values())
        return max(memory.MOST_BYTES - held, 0) // bytes_a_row

    def make_room(self, table: str, bytes_a_row: int) -> None:
        """Raises WorkbookError if there is no memory for further columns of a table."""
        if self.is_long(table) and self.rows(table) > self.rows_that_fit(bytes_a_row):
            raise self.too_long(table)

    def is_long(self, table: str) -> bool:
        """False where memory is not worth counting."""
        return self.setup.sizes[table].rows * memory.IN_LIST * len(self.model.columns) > memory.MOST_BYTES // 2

    def too_long(self, table: str) -> WorkbookError:
        return WorkbookError(
            f'{self.model.file}: {self.setup.sizes[table].rows:,} rows of table "{table}" need more than the '
            f"{memory.MOST_BYTES / 1e9:g} GB of memory that a run may take. "
            "Ask for fewer rows; `workbook replicate` can make many shorter runs."
        )

    def ragged(self, table: str) -> Array | None:
        """The lanes' lengths, if they differ."""
        lengths = self.lengths.get(table)
        return lengths if lengths is not None and lengths.min() < lengths.max() else None

    def array(self, key: str) -> Array:
        """A column as rows by lanes, or a result or parameter by lanes."""
        if key not in self.arrays:
            self.arrays[key] = self._encoded(key)
        return self.arrays[key]

    def give_away(self, key: str) -> Array:
        """The codes of a column with one lane, to be written over. A long one is forgotten, to save its copy."""
        if len(self.arrays[key]) < memory.LONG_COLUMN:
            return self.arrays[key][:, 0].copy()
        self._stacks.pop(key, None)
        return self.arrays.pop(key)[:, 0]

    def _encoded(self, key: str) -> Array:
        lanes, encode = self.lanes[key], self.vocabulary.encode
        if key not in self.model.columns:
            return np.array(encode(lanes[0]) if len(lanes) == 1 else [encode(value) for value in lanes])
        self.make_room(self.model.columns[key].table, memory.IN_ARRAY * len(lanes))
        wordy = self.program.knowledge.column(key).wordy
        cells = np.full((self.rows(self.model.columns[key].table), len(lanes)), np.nan)
        for lane, column in enumerate(lanes):
            cells[: len(column), lane] = self.vocabulary.codes(column, wordy)
        return cells

    def stack(self, key: str) -> Stack:
        if key not in self._stacks:
            cells, lengths = self.array(key), self.ragged(self.model.columns[key].table)
            if lengths is None:
                self._stacks[key] = Stack(cells, self.program.knowledge.column(key).numeric)
            else:
                tail = cells[lengths.min() :]
                tail[np.arange(lengths.min(), len(cells))[:, None] >= lengths] = BLANK
                self._stacks[key] = Stack(cells, lengths=lengths.astype(float))
        return self._stacks[key]

    def lane(self, key: str, lane: int = 0) -> Any:
        """A column's Range, or the value or Fault of a result or parameter."""
        if key not in self.lanes:
            self.lanes[key] = [None] * self.width(key)
        lanes = self.lanes[key]
        if lanes[lane % len(lanes)] is None:
            lanes[lane % len(lanes)] = self._decoded(key, lane % len(lanes))
        return lanes[lane % len(lanes)]

    def part(self, key: str, rows: slice, lane: int = 0) -> list[Value]:
        """Some cells of a column, without the cost of converting all."""
        if key not in self.arrays:
            return list(self.lanes[key][lane][rows])
        cells = self.arrays[key][: self.rows(self.model.columns[key].table, lane), lane]
        return self.vocabulary.decode(cells[rows], Kind.LOGICAL in self.program.knowledge.column(key).kinds)

    def _decoded(self, key: str, lane: int) -> Any:
        if key in self.model.columns:
            self.make_room(self.model.columns[key].table, memory.IN_LIST)
            return Range(self.part(key, slice(None), lane))
        cell = self.arrays[key].reshape(-1)[lane : lane + 1]
        return (
            _UNDEFINED
            if np.isnan(cell[0])
            else self.vocabulary.decode(cell, Kind.LOGICAL in self.program.knowledge.scalar(key).kinds)[0]
        )

    def fail(self, key: str, lanes: Any, error: WorkbookError | None = None) -> None:
        """Mark lanes as failed. A fault in what they all share fails them all."""
        if self.width(key) > 1:
            self.failed[lanes] = True
        elif np.size(np.arange(1)[lanes]):
            self.failed[:] = True
        self.error = self.error or error
