"""Carrying out a step on arrays: many rows at once, or, in a recurrence, one row of every replication at once."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from workbook.compute.array_code import Kernel
from workbook.compute.frame import Frame
from workbook.compute.supply import supply_of
from workbook.formulas.arrays import SLAB, Array, NeedsCells, Stack
from workbook.formulas.tree import Node
from workbook.spec.schedule import Step

Reader = Callable[[int, int], Any]
"""Gives a kernel's input for the rows from one index up to another."""


def reader(frame: Frame, node: Node) -> Reader:
    if node.kind in ("cell", "prev"):
        cells, back = frame.array(node.value), node.kind == "prev"
        return lambda start, stop: cells[start - back : stop - back]
    if node.kind == "row":
        return lambda start, stop: np.arange(start + 1.0, stop + 1.0)[:, None]
    if node.kind == "dealt":
        supply, (_, step, offset) = supply_of(frame, node.value[0]), node.value
        return lambda start, stop: supply.deal(np.arange(start + 1, stop + 1) * step + offset)
    value = steady(frame, node)
    return lambda start, stop: value


def steady(frame: Frame, node: Node) -> Any:
    """An input that is the same on every row."""
    if node.kind == "text":
        return np.array(frame.vocabulary.encode(node.value))
    if node.kind == "draw":
        return supply_of(frame, node.value).take
    if node.kind == "above":
        raise NeedsCells
    return frame.stack(node.value) if node.kind == "whole" else frame.array(node.value)


def compute_result(frame: Frame, step: Step) -> None:
    [kernel], name = frame.program.kernels(step), step.first[0]
    [value] = kernel.compute(*(steady(frame, node) for node in kernel.inputs))
    value = np.where(np.isinf(value), np.nan, value).reshape(-1)
    frame.arrays[name] = value.reshape(()) if frame.width(name) == 1 else np.broadcast_to(value, frame.width(name))


def fill(frame: Frame, kernel: Kernel, cells: Array, start: int, stop: int) -> Array:
    """Compute some rows of a column. Returns a sum that is finite only if every cell is."""
    readers, height, total = [reader(frame, node) for node in kernel.inputs], max(1, SLAB // cells.shape[1]), 0.0
    for top in range(start, stop, height):
        bottom = min(top + height, stop)
        [cells[top:bottom]] = kernel.compute(*(read(top, bottom) for read in readers))
        total += cells[top:bottom].sum() * 0.0
    return total


def compute_column(frame: Frame, step: Step, scan: tuple[np.ufunc, Kernel] | None = None) -> None:
    """A column that does not need its own earlier rows, or that only accumulates them."""
    key, (top, later) = step.first[0], frame.program.kernels(step)
    cells = frame.memory.empty(frame.rows(str(step.table)), frame.width(key))
    total = fill(frame, top, cells, 0, 1) + fill(frame, scan[1] if scan else later, cells, 1, len(cells))
    if scan and cells.shape[1] < 64:
        scan[0].accumulate(cells, axis=0, out=cells)
    elif scan:
        for above, row in pairwise(cells):
            scan[0](above, row, out=row)
    frame.arrays[key] = cells
    if not np.isfinite(total + cells[-1].sum()):
        faulty, lengths = ~np.isfinite(cells), frame.ragged(str(step.table))
        frame.fail(
            key, (faulty if lengths is None else faulty & (np.arange(len(cells))[:, None] < lengths)).any(axis=0)
        )


class Recurrence:
    """Columns that need their own earlier rows, for many replications at once."""

    def __init__(self, frame: Frame, step: Step, wanted: set[str]) -> None:
        self.frame, self.step, self.table = frame, step, str(step.table)
        self.top, self.later = frame.program.kernels(step)
        self.width, self.rows = frame.width(step.first[0]), frame.rows(self.table)
        self.until = step.rest.index(step.until) if step.until else None
        wanted = wanted | {node.value for node in self.later.inputs if node.kind == "above"}
        height = self.rows if self.until is None else min(self.rows, 2048)
        self.kept = {
            place: frame.memory.empty(height, self.width) for place, key in enumerate(step.rest) if key in wanted
        }
        self.risky = [place for place, key in enumerate(step.rest) if frame.program.can_fail(key)]
        self.lengths = frame.ragged(self.table)
        self.last: tuple[Array, ...] = ()

    def source(self, node: Node) -> Callable[[int], Any] | None:
        """How to get an input for one row. None if it never changes."""
        own = (
            self.step.rest.index(node.value)
            if node.kind in ("prev", "above") and node.value in self.step.rest
            else None
        )
        if node.kind == "above":
            outside = self.frame.array(node.value) if own is None else None
            return lambda at: Stack((self.kept[own] if outside is None else outside)[:at])  # type: ignore[index]
        if own is not None:
            return lambda at: self.last[own]
        if node.kind not in ("cell", "prev", "row", "dealt"):
            return None
        read, height = reader(self.frame, node), max(1, SLAB // self.width)
        start, block = 0, ()

        def from_block(at: int) -> Array:
            nonlocal start, block
            if at >= start + len(block):
                start, block = at, read(at, min(at + height, self.rows))
            return block[at - start]

        return from_block

    def feeder(self, kernel: Kernel) -> Callable[[int], tuple[Array, ...]]:
        sources = [self.source(node) for node in kernel.inputs]
        arguments = [
            None if source else steady(self.frame, node) for source, node in zip(sources, kernel.inputs, strict=True)
        ]
        changing = [(place, source) for place, source in enumerate(sources) if source]

        def compute(at: int) -> tuple[Array, ...]:
            for place, source in changing:
                arguments[place] = source(at)
            return kernel.compute(*arguments)

        return compute

    def run(self) -> None:
        first = dict(zip(self.step.first, self.feeder(self.top)(0), strict=True))
        self.last = tuple(np.broadcast_to(first[key], self.width) for key in self.step.rest)
        later, trouble = self.feeder(self.later), np.zeros(self.width)
        going, failed, lengths = ~self.frame.failed, np.zeros(self.width, bool), np.ones(self.width, int)
        for at in range(self.rows):
            if at:
                self.last = later(at)
            self.keep(at)
            for place in self.risky:
                np.maximum(trouble, self.last[place], out=trouble)  # This keeps a NaN.
            ends = self.ending(at)
            if ends is not None and np.count_nonzero(ends := np.logical_and(ends, going)):
                lengths[ends] = at + 1
                failed |= ends & self.faulty(trouble)
                going &= ~ends
                if not going.any():
                    break
            if at % 256 == 255 and not (going & ~np.isnan(trouble)).any():
                break
        lengths[going] = at + 1
        self.finish(failed | (going & self.faulty(trouble)), lengths, going)

    def ending(self, at: int) -> Array | None:
        """The lanes whose table ends with this row. None if all run to the last."""
        if self.until is not None:
            return self.last[self.until]
        return None if self.lengths is None else self.lengths == at + 1

    def faulty(self, trouble: Array) -> Array:
        return ~np.isfinite(trouble + sum(self.last) * 0.0)

    def keep(self, at: int) -> None:
        for place, cells in self.kept.items():
            if at == len(cells):
                cells = self.kept[place] = np.concatenate([cells, np.empty((min(at, self.rows - at), self.width))])
            cells[at] = self.last[place]

    def finish(self, failed: Array, lengths: Array, going: Array) -> None:
        if self.until is not None:
            self.frame.lengths[self.table], self.frame.capped[self.table] = lengths, going
        for place, cells in self.kept.items():
            self.frame.arrays[self.step.rest[place]] = cells[: self.frame.rows(self.table)]
        self.frame.fail(self.step.first[0], failed)
