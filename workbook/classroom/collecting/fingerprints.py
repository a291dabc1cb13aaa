"""Whose random numbers a workbook holds, wherever they stand in it.

Short runs of each student's numbers are indexed. A workbook's rows and columns are looked up run by run, so the
work for one file hardly grows with the class. The few students so found are then compared number by number, and
the agreement is weighed in powers of ten against its happening by chance.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from workbook.classroom.assignment import Assignment
from workbook.compute import Run
from workbook.files.numbers import parse_number
from workbook.handouts.master import layout_for
from workbook.spec.exercise import random_streams
from workbook.spreadsheet.book import Book

Line = tuple[float | str, ...]
_Index = dict[int, dict[Line, list[tuple[int, int]]]]  # By its length, each run's lists and its start in them.

_LONGEST = 40  # The numbers kept of each list.
_LONGEST_RUN = 12
_RARITY = 2.0  # At any one place, one class in 10^2 has a long run by chance.
_SHORT_RUN = 4.0  # Where no long run is left whole, runs that come up once in 10^4 are tried.
_PLACES = 4.0  # A list could stand in about 10^4 places of a workbook.
_CANDIDATES = 12
_SURE = 6.0  # The odds against chance, after allowing for every place that was tried.
_LIKELY = 2.0
_ALTERED = 0.1  # The share of their numbers that a student is supposed to get wrong in copying.


@dataclass(frozen=True)
class Match:
    student: str
    same: int
    """How many of their numbers were found in order, of the `total` that were looked for."""
    total: int
    odds: float
    """In powers of ten, against a match so good with anybody by chance."""

    @property
    def sure(self) -> bool:
        return self.odds >= _SURE

    @property
    def likely(self) -> bool:
        return self.sure or (self.odds >= _LIKELY and self.same == self.total)


@dataclass(frozen=True)
class _List:
    """A stream's numbers in one order in which a sheet may show them: all together, or those of one column."""

    student: str
    stream: str
    whole: bool
    numbers: Line


class Fingerprints:
    def __init__(self, assignment: Assignment) -> None:
        self._lists: list[_List] = []
        self._parameters: dict[Line, list[str]] = defaultdict(list)
        self._students = len(assignment.students)
        for student in assignment.students.values():
            run = assignment.run(student.id)
            self._lists += _lists_of(student.id, run, assignment)
            self._parameters[_line(run.parameters[name] for name in student.parameters)].append(student.id)
        cells = layout_for(run, assignment.terms.exercise, assignment.terms.master).scalar_cells
        self._parameter_cells = [cells[name] for name in student.parameters]
        self._weights = {name: self._weight(run, name) for name in {each.stream for each in self._lists}}
        self._long = self._indexed(max(_SHORT_RUN, math.log10(self._students) + _RARITY))
        self._short = self._indexed(_SHORT_RUN)
        self._totals = _best_by_stream((each, len(each.numbers)) for each in self._lists)

    def _indexed(self, rarity: float) -> _Index:
        runs: _Index = defaultdict(dict)
        for index, each in enumerate(self._lists):
            if (weight := self._weights[each.stream]) > 0:
                length = min(math.ceil(rarity / weight), len(each.numbers), _LONGEST_RUN)
                for start, numbers in _runs_of(each.numbers, length):
                    runs[length].setdefault(numbers, []).append((index, start))
        return runs

    def _weight(self, run: Run, name: str) -> float:
        """How unlikely it is, in powers of ten, that one number agrees by chance."""
        stream = run.model.streams[name]
        if not stream.redraw:
            return stream.digits or stream.decimals
        counts = Counter(number for each in self._lists if each.stream == name for number in each.numbers)
        return math.log10(counts.total() / max(counts.values()))

    @property
    def has_numbers(self) -> bool:
        """False if the students differ only in their parameters."""
        return bool(self._short)

    def by_parameters(self, book: Book) -> str | None:
        """The one student whose parameters stand in a workbook laid out as ours."""
        cells = [(book.sheets.get(sheet), (row, column)) for sheet, row, column in self._parameter_cells]
        found = self._parameters.get(_line(sheet.values.get(place) for sheet, place in cells if sheet), [])
        return found[0] if cells and len(found) == 1 else None

    def matches(self, book: Book) -> list[Match]:
        """The students whose numbers may be in the workbook, likeliest first."""
        lines = list(dict.fromkeys(_lines_of(book)))
        found = self._matches(lines, self._long)
        return found if any(match.sure for match in found) else self._matches(lines, self._short)

    def _matches(self, lines: list[Line], runs: _Index) -> list[Match]:
        alignments: Counter[tuple[int, int, int]] = Counter()
        for place, line in enumerate(lines):
            for length, places in runs.items():
                for start, numbers in _runs_of(line, length):
                    for index, own in places.get(numbers, ()):
                        alignments[index, place, start - own] += 1
        votes: Counter[str] = Counter()
        for (index, _, _), count in alignments.items():
            votes[self._lists[index].student] += count * count  # Runs that line up count for more than scattered ones.
        candidates = dict(votes.most_common(_CANDIDATES))
        best: dict[int, tuple[float, int]] = {}
        for index, place, shift in alignments:
            if (each := self._lists[index]).student in candidates:
                agreement = _agreement(each.numbers, lines[place], shift, self._weights[each.stream])
                best[index] = max(best.get(index, agreement), agreement)
        weights, same = (_best_by_stream((self._lists[index], best[index][n]) for index in best) for n in (0, 1))
        tries = math.log10(self._students * max(1, sum(map(len, lines))))
        found = Counter(student for student, _ in {(self._lists[i].student, self._lists[i].stream) for i in best})
        matches = [
            # Each further list could have stood anywhere too, so it must pay for its own place.
            Match(each, int(same[each]), int(self._totals[each]), weights[each] - tries - _PLACES * (count - 1))
            for each, count in found.items()
        ]
        return sorted(matches, key=lambda match: (-match.odds, match.student))


def _lists_of(student: str, run: Run, assignment: Assignment) -> Iterator[_List]:
    layout, streams = layout_for(run, assignment.terms.exercise, assignment.terms.master), random_streams(run.model)
    for name in () if layout.exercise.is_live else sorted(streams):
        whole = run.numbers(name, min(len(layout.stream_cells.get(name, ())), _LONGEST) or 1)
        yield _List(student, name, True, _line(whole))
        columns = [key for key, column in run.model.columns.items() if column.stream == name]
        for key in columns if len(columns) > 1 else ():
            if numbers := _line(run.cells(key))[:_LONGEST]:
                yield _List(student, name, False, numbers)


def _best_by_stream(amounts: Iterable[tuple[_List, float]]) -> dict[str, float]:
    """Each student's total. A stream counts as a whole or column by column, whichever is more, but not twice."""
    ways: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for each, amount in amounts:
        ways[each.student, each.stream][each.whole] += amount
    totals: dict[str, float] = defaultdict(float)
    for (student, _), both in ways.items():
        totals[student] += max(both)
    return totals


def _agreement(numbers: Line, line: Line, shift: int, weight: float) -> tuple[float, int]:
    """The weight of the best stretch where a list lies along a line, and how many numbers agree in all."""
    best = stretch = 0.0
    same = 0
    for index in range(max(0, -shift), min(len(numbers), len(line) - shift)):
        agrees = numbers[index] == line[index + shift]
        stretch = max(0.0, stretch + (weight + math.log10(1 - _ALTERED) if agrees else math.log10(_ALTERED)))
        best, same = max(best, stretch), same + agrees
    return best, same


def _runs_of(line: Line, length: int) -> Iterator[tuple[int, Line]]:
    return ((start, line[start : start + length]) for start in range(len(line) - length + 1))


def _line(cells: Iterable[object]) -> Line:
    """Without blanks, and with numbers as numbers even where they were typed as text."""
    return tuple(cell for cell in map(_comparable, cells) if cell != "")


def _comparable(cell: object) -> float | str:
    if isinstance(cell, str):
        number = parse_number(cell) if any(map(str.isdigit, cell[:3])) else None
        return cell.strip(" -–—").casefold() if number is None else round(number, 10)
    return round(float(cell), 10) if isinstance(cell, int | float) else ""


def _lines_of(book: Book) -> Iterator[Line]:
    """Every column and every row."""
    for sheet in book.sheets.values():
        rows, columns = defaultdict(list), defaultdict(list)
        for (row, column), value in sorted(sheet.values.items()):
            if (cell := _comparable(value)) != "":
                rows[row].append(cell)
                columns[column].append(cell)
        yield from map(tuple, (*columns.values(), *rows.values()))
