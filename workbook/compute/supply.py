"""Handing out a stream's numbers: one at a time for cells, or as arrays."""

import weakref
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from workbook.compute import generator
from workbook.compute.frame import Frame
from workbook.compute.memory import Growing
from workbook.formulas.arrays import BLANK, SLAB, Array, Stack, gather
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.values import Fault, Value
from workbook.spec.model import REDRAWN, Stream


class RunOut(Fault):
    """A stream has no more numbers."""


class Listed:
    """A stream with an end: given numbers, recorded data, or another table's column."""

    def __init__(self, frame: Frame, stream: Stream, given: Sequence[Value] | Array | None) -> None:
        self.frame, self.stream, self.given = frame, stream, given
        self._stack: Stack | None = None

    def listed(self, count: int, lane: int = 0) -> Sequence[Value]:
        if self.given is None:
            return self.frame.lane(str(self.stream.source), lane)
        return self.given.tolist() if isinstance(self.given, np.ndarray) else self.given

    def one_by_one(self, lane: int) -> Callable[[float], Value]:
        cells = self.listed(0, lane)

        def draw(place: float) -> Value:
            if place <= len(cells):
                return cells[int(place) - 1]
            if self.stream.then_blank:
                return ""
            raise RunOut("#REF!", f'stream "{self.stream.name}" has run out after {len(cells):,} numbers')

        return draw

    def stack(self, count: int = 0) -> Stack:
        if self.given is None:
            return self.frame.stack(str(self.stream.source))
        if self._stack is None:
            coded = isinstance(self.given, np.ndarray)
            codes = self.given if coded else [self.frame.vocabulary.encode(each) for each in self.given]
            self._stack = Stack(np.asarray(codes)[:, None])
        return self._stack

    def take(self, places: Array) -> Array:
        stack = self.stack()
        if stack.lengths is None:
            try:
                return gather(stack.cells, places)
            except IndexError:  # Some lane has run out.
                pass
        index: Any = FUNCTIONS["INDEX"].array
        cells = index(stack, places)
        return np.where(places > stack.length, BLANK, cells) if self.stream.then_blank else cells

    def deal(self, places: Array) -> Array:
        return self.take(places[:, None].astype(float))


class Seeded:
    """A stream without end."""

    def __init__(self, frame: Frame, stream: Stream) -> None:
        self.frame, self.stream = frame, stream
        numbers = np.arange(frame.replications.start, frame.replications.stop, frame.replications.step)
        seed = generator.DEFAULT_SEED if frame.setup.variant.seed is None else frame.setup.variant.seed
        self.starts = generator.starts(seed, stream.name, numbers // 2 if frame.antithetic else numbers)
        self.mirrored = numbers % 2 == 1 if frame.antithetic else None
        self._drawn = Growing(frame.memory, len(numbers))

    def _numbers(self, places: Array, lanes: slice) -> Array:
        stream, mirrored = self.stream, None if self.mirrored is None else self.mirrored[lanes]
        if stream.digits:
            ranks = generator.ranks(self.starts[lanes], places, stream.usable or 10**stream.digits, mirrored)
            return ranks if self.frame.model.from_zero else np.where(ranks == 10**stream.digits - 1, 0.0, ranks + 1)
        ranks = generator.ranks(self.starts[lanes], places, 10**stream.decimals - 1, mirrored)
        ranks += 1.0
        ranks /= 10.0**stream.decimals
        return ranks

    def _redrawn(self, numbers: Array) -> Frame:
        assert self.stream.redraw is not None
        return self.frame.redraw(self.stream.redraw, self.frame.setup.variant, numbers.reshape(-1))

    def listed(self, count: int, lane: int = 0) -> Sequence[Value]:
        return self._between(0, count, lane)

    def _between(self, start: int, stop: int, lane: int) -> Sequence[Value]:
        numbers = self._numbers(np.arange(start + 1, stop + 1), slice(lane, lane + 1))
        return self._redrawn(numbers).lane(REDRAWN) if self.stream.redraw else numbers[:, 0].tolist()

    def one_by_one(self, lane: int) -> Callable[[float], Value]:
        cells: list[Value] = []

        def draw(place: float) -> Value:
            if place > len(cells):
                cells.extend(self._between(len(cells), int(place) + min(3 * int(place) + 60, SLAB), lane))
            return cells[int(place) - 1]

        return draw

    def deal(self, places: Array) -> Array:
        """The same places in every lane, down the rows."""
        numbers = self._numbers(places, slice(None))
        if not self.stream.redraw:
            return numbers
        redrawn = self._redrawn(numbers)
        if redrawn.program.knowledge.column(REDRAWN).numeric:
            return redrawn.array(REDRAWN).reshape(numbers.shape)
        return np.array([self.frame.vocabulary.encode(each) for each in redrawn.lane(REDRAWN)]).reshape(numbers.shape)

    def stack(self, count: int) -> Stack:
        """At least the first so many numbers."""
        if count > len(self._drawn.cells):
            height = max(1, (8 if self.stream.redraw else 1) * SLAB // len(self.starts))  # A redraw is costly to start.
            rows = count + min(max(count, 64), max(4 * SLAB // len(self.starts), count // 16))
            self._drawn.extend(rows, height, lambda top, bottom: self.deal(np.arange(top + 1, bottom + 1)))
        return Stack(self._drawn.cells)

    def take(self, places: Array) -> Array:
        """A place of its own for each lane."""
        if (need := int(places.max())) > len(self._drawn.cells):
            self.stack(need)
        return gather(self._drawn.cells, places)


def supply_of(frame: Frame, name: str) -> Listed | Seeded:
    if name not in frame.supplies:
        stream, seeded = frame.model.streams[name], frame.setup.variant.seed is not None
        listed = name in frame.inputs or not stream.endless(seeded)
        owner = weakref.proxy(frame)  # Without a circle, its memory is freed as soon as it is dropped.
        frame.supplies[name] = (
            Listed(owner, stream, frame.inputs.get(name, stream.given)) if listed else Seeded(owner, stream)
        )
    supply: Listed | Seeded = frame.supplies[name]
    return supply
