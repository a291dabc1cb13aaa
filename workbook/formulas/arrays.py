"""Many cells at once, as float arrays whose last axis is the replication.

A number is itself, TRUE is 1, and an error is NaN. Blank and text are codes from BLANK upwards, so they
rank above every number, as in Excel, and a comparison or MIN needs no special case for them.
"""

import struct
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from workbook.formulas.values import NEAR, NUMERAL, Fault, Value

Array = Any
"""A numpy array, or a numpy scalar that stands for every cell."""

BLANK = 2.0**1000
CODE_STEP = 2.0**990

_NEAR = np.array(NEAR)

LONGEST_SEARCH = 500
"""The most cells that arrays read through for each row."""

SLAB = 2**15
"""Cells computed at a time, so that the arrays in between stay in the processor's cache."""


class NeedsCells(Exception):
    """Arrays cannot say this exactly. The caller computes it cell by cell instead."""


class Vocabulary:
    """The codes of the texts met in one run."""

    def __init__(self) -> None:
        self._codes = {"": BLANK}
        self._spellings = {""}
        self.texts = {BLANK: ""}

    def encode(self, value: Value | Fault) -> float:
        """Raises NeedsCells for what a code would hide: text that reads as a number, or differs only in case."""
        if isinstance(value, Fault):
            return np.nan
        if not isinstance(value, str):
            if value >= BLANK:
                raise NeedsCells
            return float(value)
        if value not in self._codes:
            if value.lower() in self._spellings or NUMERAL.fullmatch(value):
                raise NeedsCells
            code = BLANK + len(self._codes) * CODE_STEP
            self._codes[value], self.texts[code] = code, value
            self._spellings.add(value.lower())
        return self._codes[value]

    def codes(self, cells: list[Value], wordy: bool) -> Array:
        """`encode` for many cells. Only if they are `wordy` may any be text or blank."""
        texts = [cell for cell in cells if type(cell) is str] if wordy else []
        if texts:
            known = {text: self.encode(text) for text in dict.fromkeys(texts)}
            cells = [known[cell] if type(cell) is str else cell for cell in cells]
        codes = np.frombuffer(struct.Struct(f"{len(cells)}d").pack(*cells[:]))  # Far quicker than numpy's own ways.
        if np.count_nonzero(np.abs(codes) < BLANK) + len(texts) < len(cells):
            raise NeedsCells
        return codes

    def places(self, codes: Array) -> Array:
        """Where the text of each code stands among `texts`."""
        places = np.empty(len(codes), np.intp)
        for top in range(0, len(codes), SLAB):
            places[top : top + SLAB] = (codes[top : top + SLAB] - BLANK) * (1 / CODE_STEP)
        return places

    def decode(self, codes: Array, logical: bool) -> list[Any]:
        cells = codes.tolist()
        if logical:
            return [self.texts[cell] if cell >= BLANK else cell != 0 for cell in cells]
        if (codes >= BLANK).any():
            return [self.texts.get(cell, cell) for cell in cells]
        return cells


@dataclass(frozen=True)
class Stack:
    """A range: cells along the first axis. Past a replication's length, they are blank."""

    cells: Array
    numeric: bool = False
    """True if every cell is known to be a number."""
    lengths: Array | None = None

    @staticmethod
    def of(*items: Array) -> "Stack":
        return Stack(np.stack(np.broadcast_arrays(*(np.atleast_1d(item) for item in items))).astype(float, copy=False))

    @property
    def length(self) -> Array:
        return np.float64(len(self.cells)) if self.lengths is None else self.lengths

    def live(self) -> Array:
        """Which cells lie within their replication's length."""
        return np.True_ if self.lengths is None else np.arange(len(self.cells))[:, None] < self.lengths

    def filled(self, filler: float) -> Array:
        """The cells, with `filler` for each that is no number."""
        return self.cells if self.numeric else np.where(self.cells >= BLANK, filler, self.cells)

    def count(self) -> Array:
        return np.float64(len(self.cells)) if self.numeric else tally(self.cells < BLANK)

    def sum(self, marks: Array | None = None) -> Array:
        """The total of the numbers, or of the marked cells. Terms that cancel give exactly 0."""
        marks = marks if marks is not None or self.numeric else self.cells < BLANK
        cells = self.cells if marks is None else np.broadcast_to(self.cells, np.broadcast(self.cells, marks).shape)
        result = total(cells) if marks is None else _marked_total(cells, marks)
        small = (np.abs(result) < 1) & (result != 0)
        if small.any():
            terms = cells[:, small] if marks is None else cells[:, small] * marks[:, small]
            result[small] *= np.abs(result[small]) > -terms.min(axis=0) * NEAR
        return result

    @cached_property
    def ascending(self) -> Array:
        """A column of ascending numbers that is the same in every replication. Raises NeedsCells if this is none."""
        column = self.cells.reshape(-1)
        if len(column) != len(self.cells) or column[-1] >= BLANK or (np.diff(column) < 0).any():
            raise NeedsCells
        return column

    @cached_property
    def by_size(self) -> tuple[Array, Array]:
        """The cells in ascending order, and the place of each, from 1. Equal ones keep their order."""
        order = np.argsort(self.cells, axis=0, kind="stable")
        return np.take_along_axis(self.cells, order, axis=0), order + 1.0

    @cached_property
    def after_error(self) -> Array:
        """The cells, with an error at place 0."""
        return np.append(np.nan, self.cells)


def total(cells: Array) -> Array:
    """Add from the top down. numpy adds a lone column pairwise, which would make results depend on chunking."""
    if len(cells) and cells[0].size == 1:
        return 0.0 - np.subtract.reduce(cells, axis=0, initial=0.0)  # The same bits, and it must go in order.
    return np.add.reduce(np.ascontiguousarray(cells), axis=0)


def _marked_total(cells: Array, marks: Array) -> Array:
    result, height = np.zeros(cells.shape[1:]), max(1, SLAB // max(1, cells[:1].size))
    for top in range(0, len(cells), height):
        terms = cells[top : top + height] * marks[top : top + height]
        terms[0] += result
        result = total(terms)
    return result


def tally(marks: Array) -> Array:
    return np.add.reduce(marks.view(np.uint8), axis=0, dtype=np.int32).astype(float)


def numbers(cells: Array) -> Array:
    """Cells as arithmetic sees them: blank and text are errors."""
    return np.where(cells < BLANK, cells, np.nan)


def truth(cells: Array) -> Array:
    return cells if cells.dtype == bool else cells != 0


def real(cells: Array) -> Array:
    return cells.astype(float, copy=False)


def finite(cells: Array) -> Array:
    infinite = np.isinf(cells)
    return np.where(infinite, np.nan, cells) if np.count_nonzero(infinite) else cells


def spoil(cells: Array, source: Array) -> Array:
    """Put an error wherever the source has one."""
    return cells + source * 0.0


def difference(a: Array, b: Array) -> Array:
    gap = a - b
    return gap * (np.abs(gap) > slack(b))


def slack(cells: Array) -> Array:
    """How far another number may be, and still count as equal."""
    return np.abs(cells) * _NEAR


@lru_cache(maxsize=16)
def _strides(lanes: int) -> tuple[Array, Array]:
    return np.array(float(lanes)), np.arange(-lanes, 0.0)


def gather(cells: Array, places: Array) -> Array:
    """Take one cell for each replication. Places are whole, from 1. Raises IndexError for one past the end."""
    if cells.size == len(cells):
        return cells.reshape(-1).take((places - 1).astype(np.intp))
    if cells.ndim == 2 and cells.flags.c_contiguous:
        step, starts = _strides(cells.shape[1])
        return cells.take((places * step + starts).astype(np.intp))
    return cells[((places - 1).astype(np.intp), *np.indices(cells.shape[1:], sparse=True))]
