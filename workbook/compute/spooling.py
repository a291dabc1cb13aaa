"""Long columns in the cell form. They go from arrays to lists and back a block at a time, so that lists stay short."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from workbook.compute.frame import Frame
from workbook.compute.memory import IN_ARRAY, IN_LIST, LONG_COLUMN
from workbook.formulas.arrays import Array, NeedsCells
from workbook.formulas.facts import Kind
from workbook.formulas.values import Value
from workbook.spec.schedule import Step

BLOCK = 1000
"""So many rows of cells stay in the processor's cache."""
_MOST_TEXTS = 500
"""With more new texts than this in a block, codes save nothing."""


def cells_down(frame: Frame, key: str, lane: int) -> Iterator[Value]:
    rows = frame.rows(frame.model.columns[key].table, lane)
    if key in frame.lanes or rows <= LONG_COLUMN:
        return iter(frame.lane(key, lane))
    blocks = (slice(top, top + BLOCK) for top in range(0, rows, BLOCK))
    return chain.from_iterable(frame.part(key, block, lane % frame.width(key)) for block in blocks)


class Spool:
    """Takes cells out of the lists that a step is filling, for as long as codes can hold them."""

    def __init__(self, frame: Frame, step: Step, lane: int) -> None:
        self.frame, self.step, self.lane = frame, step, lane
        self.codes: dict[str, Array] = {}
        self.taken = 0
        """The rows that `codes` hold."""

    def length(self, key: str) -> int:
        return len(self.frame.lanes[key][self.lane]) + self.taken * (key in self.codes)

    def blocks(self) -> Iterator[range]:
        """The rows after the first. Raises WorkbookError once it is clear that they will not fit in memory."""
        frame, table, keys = self.frame, str(self.step.table), self.step.rest
        rows = frame.rows(table, self.lane)
        yield range(1, min(rows, LONG_COLUMN))
        if rows <= LONG_COLUMN:
            return
        room = frame.rows_that_fit(1) + IN_LIST * LONG_COLUMN * len(keys)
        if frame.width(keys[0]) == 1:
            fit, column = min(rows, room // (IN_ARRAY * len(keys))), frame.program.knowledge.column
            mixed = Kind.NUMBER | Kind.LOGICAL
            self.codes = {key: np.empty((fit, 1)) for key in keys if mixed not in column(key).kinds}
        for top in range(LONG_COLUMN, rows, BLOCK):
            self.take()
            bottom = min(top + BLOCK, rows)
            a_row = sum(IN_ARRAY if key in self.codes else IN_LIST for key in keys)
            if a_row * (bottom if self.step.until else rows) > room:  # `until` may hold long before the cap.
                raise frame.too_long(table)
            yield range(top, bottom)

    def take(self) -> None:
        vocabulary, count = self.frame.vocabulary, 0
        for key, codes in list(self.codes.items()):
            cells, facts = self.frame.lanes[key][0], self.frame.program.knowledge.column(key)
            count, known = len(cells), len(vocabulary.texts)
            try:
                codes[self.taken : self.taken + count, 0] = vocabulary.codes(cells, facts.wordy)
                if Kind.TEXT in facts.kinds and len(vocabulary.texts) > known + _MOST_TEXTS:
                    raise NeedsCells
                cells.clear()
            except NeedsCells:
                self.give_back(key)
        self.taken += count

    def give_back(self, key: str) -> None:
        logical = Kind.LOGICAL in self.frame.program.knowledge.column(key).kinds
        self.frame.lanes[key][0][:0] = self.frame.vocabulary.decode(self.codes.pop(key)[: self.taken, 0], logical)

    def finish(self) -> None:
        """Hand the frame its arrays."""
        self.take()
        for key, codes in self.codes.items():
            self.frame.arrays[key] = codes[: self.taken]
            del self.frame.lanes[key]
