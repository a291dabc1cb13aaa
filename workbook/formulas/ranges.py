"""The values of many cells, with the indexes that searches and running totals need."""

import math
import operator
from bisect import insort
from collections.abc import Iterable
from functools import reduce
from typing import Any

from workbook.formulas.values import Fault, defined, difference, key_of, spelled_number


class Range(list):
    """A column of cells or, with a `width`, a rectangle of them row by row.

    It may grow, and keeps its indexes up to date, so a search on each row stays cheap.
    """

    _scanned = _indexed = _spelled = _sound = _looked = _empty = _summed = _ranked = 0
    _in_order = 1
    rising = 0
    """So many cells from the top are known to be ascending numbers."""
    _summary = (0.0, math.inf, -math.inf)

    def __init__(self, cells: Iterable[Any] = (), width: int = 1) -> None:
        super().__init__(cells)
        self.width = width
        self._numbers: list[float] = []
        self._places: list[int] = []
        self._ascending: list[float] = []
        self._by_size: list[int] = []
        self._found: dict[Any, list[int]] = {}
        self._spelling: dict[float, list[int]] = {}
        self._lines: dict[tuple[int, bool], Range] = {}

    @property
    def height(self) -> int:
        return len(self) // self.width

    def column(self, place: int) -> "Range":
        """Counted from 0. It is kept, and so are its indexes."""
        if self.width > 1 and len(self._lines.get((place, False), ())) != self.height:
            self._lines[place, False] = Range(self[place :: self.width])
        return self._lines[place, False] if self.width > 1 else self

    def row(self, place: int) -> "Range":
        """Counted from 0, and kept likewise."""
        if (place, True) not in self._lines:
            self._lines[place, True] = Range(self[place * self.width : (place + 1) * self.width], self.width)
        return self._lines[place, True]

    def checked(self) -> "Range":
        """Itself, if no cell holds an error. Otherwise it raises the first."""
        if self._sound < len(self):
            if Fault in map(type, self[self._sound :]):
                defined(next(cell for cell in self if type(cell) is Fault))
            self._sound = len(self)
        return self

    def numbers(self) -> list[float]:
        """The cells that hold numbers, in order."""
        if self._scanned == len(self):
            return self._numbers
        for place in range(self._scanned, len(self)):
            if type(cell := self[place]) is float:
                self._numbers.append(cell)
                self._places.append(place)
        self._scanned = len(self)
        return self._numbers

    def summary(self) -> tuple[float, float, float]:
        """The total of the numbers, added from the top down, the least and the greatest."""
        if new := self.numbers()[self._summed :]:
            total, least, most = self._summary
            self._summary = reduce(operator.add, new, total), min(least, *new), max(most, *new)
            self._summed += len(new)
        return self._summary

    def filled(self) -> int:
        """How many cells are not empty."""
        self._empty += self[self._looked :].count(None)
        self._looked = len(self)
        return len(self) - self._empty

    def place_of_number(self, count: int) -> int:
        """Where `numbers()[count]` stands among all the cells."""
        return self._places[count]

    def ascends(self) -> bool:
        """True if no number is below the one before it."""
        numbers = self.numbers()
        while self._in_order < len(numbers) and difference(numbers[self._in_order], numbers[self._in_order - 1]) >= 0:
            self._in_order += 1
        if len(numbers) == len(self):
            self.rising = min(self._in_order, len(self))
        return self._in_order >= len(numbers)

    def ascending(self) -> list[float]:
        if not self._ranked:
            self._ascending = sorted(self.numbers())
        else:
            for cell in self[self._ranked :]:
                if type(cell) is float:
                    insort(self._ascending, cell)
        self._ranked = len(self)
        return self._ascending

    def places_by_size(self) -> list[int]:
        """Where each of `ascending()` stands among all the cells."""
        self.numbers()
        if not self._by_size:
            self._by_size = sorted(self._places, key=self.__getitem__)
        for place in self._places[len(self._by_size) :]:
            insort(self._by_size, place, key=self.__getitem__)
        return self._by_size

    def places_of(self, value: Any) -> list[int]:
        """Where the cells equal to a value stand, from 0."""
        for place in range(self._indexed, len(self)):
            self._found.setdefault(key_of(self[place]), []).append(place)
        self._indexed = len(self)
        return self._found.get(key_of(value), [])

    def places_spelling(self, number: float) -> list[int]:
        """Where the texts that spell a number stand."""
        for place in range(self._spelled, len(self)):
            if type(cell := self[place]) is str and (found := spelled_number(cell)) is not None:
                self._spelling.setdefault(key_of(found), []).append(place)
        self._spelled = len(self)
        return self._spelling.get(key_of(number), [])


def same_size(*ranges: Range, code: str = "#VALUE!") -> None:
    if len({len(cells) for cells in ranges}) > 1:
        raise Fault(code, "its columns have different lengths")
