"""Carrying out a step in its compiled loop, and giving the loop what it pauses for."""

from typing import Any

import numpy as np

from workbook.compute.ahead import down_rows, down_stream
from workbook.compute.frame import Frame
from workbook.compute.memory import IN_ARRAY, Growing
from workbook.compute.native import range_routines, routines
from workbook.compute.native.assembly import FIELDS
from workbook.compute.native.loop_code import LAST_ROW, OWN_ARRAYS, Loop
from workbook.compute.native.routines import DETAILS, HUGE, LANE, REASON, ROW, ROWS, SUBJECT, WATCHING
from workbook.compute.questions import Answerer
from workbook.compute.supply import Seeded, supply_of
from workbook.formulas.arrays import BLANK, SLAB, Array, NeedsCells, Stack
from workbook.formulas.tree import Node
from workbook.formulas.values import CLOSE_CALLS, doubts
from workbook.spec.schedule import Step

_CELLS_A_CALL = 2**18
"""The loop returns this often, so that Ctrl-C is heard."""
_FREE_QUESTIONS = 500
_NODES_A_QUESTION = 40
"""Computing a call of this size takes the cell form as long as being asked."""


def compute_in_loop(frame: Frame, step: Step, loop: Loop, affordable: float) -> None:
    """Raises NeedsCells if the loop gives up, or asks more than the `affordable` questions a row."""
    passage = _Passage(frame, step, loop)
    passage.prepare()
    passage.go(affordable)
    passage.finish()


def _ordered(stack: Stack) -> Array:
    cells, ordered = stack.cells, np.empty((stack.cells.shape[1], range_routines.SORTED + len(stack.cells)))
    count, rising = (cells < BLANK).sum(axis=0), (cells[1:] >= cells[:-1]).all(axis=0)
    ordered[:, range_routines.COUNT], ordered[:, range_routines.ASCENDS] = count, rising & (count == stack.length)
    ordered[:, range_routines.SORTED :] = cells.T if rising.all() else np.sort(cells.T)
    return ordered.T


class _Passage:
    """One pass down a table."""

    def __init__(self, frame: Frame, step: Step, loop: Loop) -> None:
        self.frame, self.step, self.loop, self.table = frame, step, loop, str(step.table)
        self.width, self.rows = frame.width(step.first[0]), frame.rows(self.table)
        self.mail = np.zeros(DETAILS + max((len(each.details) for each in loop.questions), default=0) + 1)
        self.answers = np.full(loop.answers + 1, np.nan)
        self.state = np.zeros((self.width, LAST_ROW + len(step.rest)))
        self.descriptions = np.zeros((len(OWN_ARRAYS) + len(loop.inputs), FIELDS), np.int64)
        self.given: dict[int, tuple[Array, Array]] = {}
        """Keeps alive what the descriptions point to."""
        self.columns: dict[str, Array] = {}
        self.mapped: dict[Node, Growing] = {}

    def give(self, number: int, cells: Array, lengths: Any = None) -> None:
        """Describe an array of rows by lanes. One with a single lane serves all."""
        layout = self.loop.arrays[number]
        cells = np.ascontiguousarray(cells, float) if layout.shared else cells.astype(float, copy=False)
        lengths = np.array(len(cells) if lengths is None else lengths, float, ndmin=1)
        assert {cells.shape[1], len(lengths)} <= {1, 1 if layout.shared else self.width}
        self.given[number] = cells, lengths
        steps = cells.strides[0] // 8, cells.strides[1] // 8 * (cells.shape[1] > 1)
        self.descriptions[number] = cells.ctypes.data, *steps, lengths.ctypes.data, len(lengths) > 1
        if layout.shared:
            self.descriptions[number].view(float)[3] = lengths[0]
        if layout.constant:
            self.descriptions[number].view(float)[0] = cells[0, 0]

    def prepare(self) -> None:
        frame = self.frame
        if frame.is_long(self.table):
            made = sum(
                node.kind in ("ordered", "peaks", "ahead") or node.value in self.step.rest for node in self.loop.inputs
            )
            self.rows = min(self.rows, frame.rows_that_fit(IN_ARRAY * self.width * max(made, 1)))
            if self.rows < frame.rows(self.table) and not (self.step.until and self.rows):
                raise NeedsCells
        if self.width > 1:
            self.state[frame.failed, :2] = routines.FAILED, 1
        self.give(0, self.mail[:, None])
        self.give(1, self.answers[:, None])
        self.give(2, self.state.T, frame.lengths.get(self.table, self.rows))
        for number, node in enumerate(self.loop.inputs, len(OWN_ARRAYS)):
            self.give(number, *self.array(node))

    def array(self, node: Node) -> tuple[Array, Any]:
        frame = self.frame
        if node.kind == "ordered" and node.args[0].kind == "whole":
            return _ordered(frame.stack(node.args[0].value)), None
        if node.kind == "places":
            return frame.stack(node.value).by_size[1], None
        if node.kind in ("ordered", "peaks"):
            ordered = np.empty((self.width, range_routines.SORTED + self.rows))
            ordered[:, range_routines.COUNT], ordered[:, range_routines.ASCENDS] = 0, True
            return ordered.T, None
        if node.kind == "whole":
            own = node.value in self.step.rest
            self.columns[node.value] = frame.memory.empty(self.rows, self.width) if own else frame.array(node.value)
            return self.columns[node.value], None if own else frame.lengths.get(frame.model.columns[node.value].table)
        if node.kind == "draw":
            stack = supply_of(frame, node.value).stack(min(self.rows // 8, SLAB // self.width) + 1)
            return stack.cells, stack.lengths
        if node.kind == "ahead":
            return down_rows(frame, self.step, node.args[0]), None
        if node.kind == "mapped":
            numbers = self.array(Node("draw", node.value))[0]
            values = self.mapped.setdefault(node, Growing(frame.memory, self.width))
            return down_stream(frame, node.args[0], numbers, values), None
        if node.kind == "beyond":
            supply = supply_of(frame, node.value)
            value = np.array(0.0 if isinstance(supply, Seeded) else BLANK if supply.stream.then_blank else np.nan)
        else:
            value = np.array(frame.vocabulary.encode(node.value)) if node.kind == "text" else frame.array(node.value)
            if ((np.abs(value) >= HUGE) & (value < BLANK)).any():
                raise NeedsCells
        return value.reshape(1, -1), None

    def go(self, affordable: float) -> None:
        mail: Any = self.mail.data  # A memoryview is quicker to index.
        state = self.state[:, 0]
        run, address, noted = self.loop.run, self.descriptions.ctypes.data, doubts.get()
        answerer, asked = Answerer(self.frame, self.loop.questions, self.columns), 0.0
        free = _FREE_QUESTIONS + min(self.rows * self.width // 100, routines.SLOTS)  # Kept answers repay theirs.
        mail[routines.LANES] = self.width
        for start in range(0, self.rows, height := max(1, _CELLS_A_CALL // self.width)):
            mail[ROW], mail[LANE], mail[ROWS] = start, 0, min(start + height, self.rows)
            while True:
                mail[WATCHING] = noted is not None and CLOSE_CALLS not in noted
                run(address)
                if mail[REASON] == routines.FINISHED:
                    break
                subject = int(mail[SUBJECT])
                if mail[REASON] == routines.NUMBERS:
                    self.draw_more(self.loop.inputs[subject].value, int(mail[DETAILS]))
                    continue
                if mail[REASON] == routines.TOO_LARGE:
                    raise NeedsCells
                asked += 1 + self.loop.questions[subject].call.size / _NODES_A_QUESTION
                if asked > free + affordable * mail[ROW] * self.width:
                    raise NeedsCells
                self.answers[int(mail[routines.ANSWER])] = answerer.answer(
                    subject, int(mail[ROW]), int(mail[LANE]), mail[DETAILS:]
                )
            if (state != routines.GOING).all():
                return

    def draw_more(self, stream: str, count: int) -> None:
        supply_of(self.frame, stream).stack(count)
        for number, node in enumerate(self.loop.inputs, len(OWN_ARRAYS)):
            if node.kind in ("draw", "mapped") and node.value == stream:
                self.give(number, *self.array(node))

    def finish(self) -> None:
        frame, going, failed = self.frame, *(self.state[:, 0] == each for each in (routines.GOING, routines.FAILED))
        if self.width == 1 and failed[0]:
            raise NeedsCells  # Cells can say why.
        if self.step.until:
            if going.any() and self.rows < frame.rows(self.table):
                raise frame.too_long(self.table)
            frame.lengths[self.table] = np.where(going, self.rows, self.state[:, 1]).astype(int)
            frame.capped[self.table] = going
        done = np.where(going, self.rows, self.state[:, 1] - failed)
        for key in self.columns.keys() & self.step.rest:
            cells = frame.arrays[key] = self.columns[key][: frame.rows(self.table)]
            if (least := int(done.min())) < len(cells):  # What was never written must not look like a code.
                cells[least:][np.arange(least, len(cells))[:, None] >= done] = np.nan
        frame.fail(self.step.first[0], failed)
