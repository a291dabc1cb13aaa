"""Which strips of a sheet are the columns of one table, once its lines are known.

Strips join from either side while they fit those lines, and from further off if formulas tie them in row by row.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from workbook.spreadsheet.rules.plane import is_words
from workbook.spreadsheet.rules.runs import MOST_FIRST_ROWS, Run, Survey

_WIDEST_GAP = 2
_FARTHEST = 400
_FEWEST_ROWS_ACROSS_A_GAP = 8
"""Shorter tables, such as distributions, often stand side by side."""


class _Ties(NamedTuple):
    """The strips that a strip's rules read."""

    row_by_row: set[int]
    looked_up: set[int]


@dataclass(frozen=True)
class Band:
    """Some lines, right across the sheet."""

    survey: Survey
    lines: list[int]
    header: int | None

    def runs(self, strip: int) -> list[Run]:
        return [
            run for run in self.survey.runs.get(strip, ()) if run.top <= self.lines[-1] and run.bottom >= self.lines[0]
        ]

    def header_of(self, strip: int) -> str | None:
        found = self.survey.plane.value(self.header or 0, strip)
        return found if is_words(found) else None

    def strips_around(self, seed: int) -> list[int]:
        strips = self.block(seed)
        while more := self.tied_to(strips) or self.beyond_a_gap(strips):
            strips = sorted({*strips, *more})
        return strips

    @cached_property
    def ties(self) -> dict[int, _Ties]:
        return {strip: self.ties_of(strip) for strip in list(self.survey.runs)[:_FARTHEST]}

    def ties_of(self, strip: int) -> _Ties:
        ties, plane = _Ties(set(), set()), self.survey.plane
        for run in (run for run in self.runs(strip) if run.kind == "rule" and run.length * 2 > len(self.lines)):
            earlier, later = plane.reads(run.top, strip), plane.reads(run.bottom, strip)
            spilled = plane.cell(run.top, strip) in plane.calculator.trees.arrays
            for first, left, last, right in later:
                read = range(left, min(right, left + 50) + 1)
                if (first, left, last, right) not in earlier or (spilled and last == run.bottom):
                    ties.row_by_row.update(read if abs(last - run.bottom) <= 2 else ())
                elif self.lines[0] <= last < self.lines[-1] - 1:
                    ties.looked_up.update(read)
        return ties

    @cached_property
    def apart(self) -> set[int]:
        """Strips that hold a lookup table or inputs here."""
        ties = self.ties.values()
        ruled = {strip for strip, each in self.ties.items() if each.row_by_row}
        return {n for each in ties for n in each.looked_up} - {n for each in ties for n in each.row_by_row} - ruled

    def fits(self, strip: int) -> bool:
        """True if the strip could be a column over these lines. Under a header, it may be sparse or go on further."""
        lines, plane = self.lines, self.survey.plane
        if strip < 1 or strip in self.apart or any((line, strip) in self.survey.taken for line in lines):
            return False
        for run in self.runs(strip):
            # Results often stand right under a column.
            totals = max(3, len(lines) // 2) if run.kind == "numbers" else 1
            longer = run.bottom - lines[-1] > totals and self.header_of(strip) is None
            if longer or lines[0] - run.top > MOST_FIRST_ROWS + 1:
                return False
        cells = [(line, value) for line in lines if (value := plane.value(line, strip)) is not None]
        words = [value for line, value in cells if is_words(value) and plane.tree(line, strip) is None]
        headed = self.header_of(strip) is not None or (self.header, strip) in plane.merged
        if len(words) * 2 > len(cells):
            return len(cells) >= 0.9 * len(lines) or (headed and len(set(words)) * 2 <= len(words) + 1)
        return len(cells) >= 0.6 * len(lines) or (headed and len(words) * 8 <= len(cells))

    def block(self, start: int) -> list[int]:
        """The strips that touch. A new table begins where the first headers come again."""
        left = right = start
        while self.fits(left - 1):
            left -= 1
        while self.fits(right + 1):
            right += 1
        first, second = self.header_of(left), self.header_of(left + 1)
        again = [n for n in range(left + 2, right) if first and self.header_of(n) == first]
        cuts = [n for n in again if self.header_of(n + 1) == second or self.survey.counts(n, self.lines)]
        return list(
            range(max([left, *(n for n in cuts if n <= start)]), min([right + 1, *(n for n in cuts if n > start)]))
        )

    def tied_to(self, strips: list[int]) -> list[int]:
        tied = {each for strip in strips if strip in self.ties for each in self.ties[strip].row_by_row}
        tied |= {strip for strip, ties in self.ties.items() if not ties.row_by_row.isdisjoint(strips)}
        for strip in sorted(tied - {*strips}):
            filled = sum(self.survey.plane.value(line, strip) is not None for line in self.lines)
            if filled * 2 > len(self.lines) and (self.lines[-1], strip) not in self.survey.taken:
                return self.block(strip) if self.fits(strip) else [strip]
        return []

    def beyond_a_gap(self, strips: list[int]) -> list[int]:
        """More columns of the same length after an empty one or two, unless they are a table of their own."""
        headers = {self.header_of(strip) for strip in strips} - {None}
        near = [strip for gap in range(2, _WIDEST_GAP + 2) for strip in (strips[0] - gap, strips[-1] + gap)]
        for start in near if len(self.lines) >= _FEWEST_ROWS_ACROSS_A_GAP else ():
            runs = [run for run in self.runs(start) if run.length * 2 > len(self.lines)]
            if any(abs(run.bottom - self.lines[-1]) <= 1 for run in runs) and self.fits(start):
                others = self.block(start)
                own = any(self.survey.counts(n, self.lines) or self.header_of(n) in headers for n in others)
                if not own and (self.header is None or any(map(self.header_of, others))):
                    return others
        return []
