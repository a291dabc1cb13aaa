"""How much memory a run may take, and reusing one chunk's arrays for the next.

Fresh memory from the system costs more than the arithmetic done in it.
"""

import threading
from collections.abc import Callable

import numpy as np

from workbook.formulas.arrays import Array

MOST_BYTES = 2_000_000_000
"""What the columns of one run may take. Past this, an ordinary laptop starts to swap."""
IN_ARRAY, IN_LIST = 8, 40
"""The bytes of one cell."""
LONG_COLUMN = 5000
"""From this many rows, it pays to keep a column in an array alone."""

_MOST_KEPT = 4_000_000
"""Cells that a thread keeps between chunks: 32 MB."""

_PAGE = 512
"""The cells of a page. Columns begin at different places in theirs, or they would crowd one spot in the cache."""

_kept = threading.local()


class Memory:
    """Hands out arrays. After `release`, none of them may be used."""

    def __init__(self, reuse: bool) -> None:
        self.spare: list[Array] = vars(_kept).pop("arrays", []) if reuse else []
        self.used: list[Array] = []

    def empty(self, rows: int, lanes: int) -> Array:
        size = rows * lanes + _PAGE
        fitting = [place for place, each in enumerate(self.spare) if size <= len(each) <= 4 * size]
        self.used.append(self.spare.pop(fitting[-1]) if fitting else np.empty(size))
        return self.used[-1][len(self.used) * 24 % _PAGE :][: rows * lanes].reshape(rows, lanes)

    def release(self) -> None:
        arrays = self.used + self.spare
        within = np.cumsum([len(each) for each in arrays]) <= _MOST_KEPT
        _kept.arrays = [each for each, fits in zip(arrays, within, strict=True) if fits]


class Growing:
    """Rows by lanes, to which rows can be added at a steady cost for each."""

    def __init__(self, memory: Memory, lanes: int) -> None:
        self._memory = memory
        self.cells = self._room = np.empty((0, lanes))

    def extend(self, rows: int, height: int, block: Callable[[int, int], Array]) -> None:
        """Grow to so many rows. `block` gives those from one index up to another, at most `height` at a time."""
        have = len(self.cells)
        if rows > len(self._room):
            shape = max(rows, 4 * have), self._room.shape[1]
            self._room = np.empty(shape) if have else self._memory.empty(*shape)  # What is outgrown should be freed.
            self._room[:have] = self.cells
        for top in range(have, rows, height):
            self._room[top : min(top + height, rows)] = block(top, min(top + height, rows))
        self.cells = self._room[: max(have, rows)]
