"""Choosing, among a workbook's tables, the one that works a table of the model, and its replications."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from workbook.formulas.addresses import Cell
from workbook.formulas.tree import BLANK
from workbook.marking.answers import LOOSELY, as_number
from workbook.marking.key import Key
from workbook.marking.locate.headers import resemblance
from workbook.marking.locate.own.abstaining import is_an_attempt, without_guesses
from workbook.marking.locate.own.fits import FEW_SLIPS, Choice, Fits
from workbook.marking.locate.own.matching import Matcher
from workbook.marking.locate.own.options import options_for
from workbook.marking.locate.own.regions import Region, Strip, pinned_table, regions_of, strip_of
from workbook.marking.locate.pins import Pin
from workbook.spec import Model
from workbook.spec.model import Table
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.rules import RuledTable, Rules

_TABLES_TRIED = 6
_MOST_REPLICATIONS = 30
_MOST_STRIPS_APART = 24


@dataclass(frozen=True)
class Match:
    """One of the student's tables, as one of the model's."""

    region: Region
    matcher: Matcher
    choice: Choice

    @property
    def failing(self) -> set[str]:
        """The columns that follow another rule than the model's, and have no mere slips."""
        fits = {key: self.matcher.fits.of(key, self.choice) for key in self.choice.keys() - self.matcher.fits.drawn}
        return {key for key, fit in fits.items() if fit and fit.share < FEW_SLIPS}

    @property
    def columns(self) -> list[str]:
        return [key for key, option in self.choice.items() if option]

    @property
    def is_convincing(self) -> bool:
        """True if it has the model's rules, its recorded data and its length."""
        fits = self.matcher.fits
        data = [fit for key in fits.drawn - fits.unknown if (fit := fits.of(key, self.choice))]
        long_enough = bool(fits.table.until) or self.region.rows == fits.key.rows[fits.table.name]
        return long_enough and not self.failing and all(fit.share >= FEW_SLIPS for fit in data)

    @property
    def strength(self) -> tuple[float, ...]:
        """Columns that follow count for it, however they are headed and however long the table is."""
        fits = [fit for key in self.choice if (fit := self.matcher.fits.of(key, self.choice))]
        columns = sum(fit.share**3 for fit in fits if fit.telling) + 0.3 * len(self.columns)
        wanted = self.matcher.fits.key.rows[self.matcher.fits.table.name]
        length = min(self.region.rows, wanted) / max(self.region.rows, wanted)
        starts = sum(fit.starts_alike for fit in fits)
        return round(columns + 0.5 * length + 0.2 * starts, 1), self.matcher.merit(self.choice)

    def spare_strips(self) -> list[Strip]:
        used = {option.strip.column for option in self.choice.values() if option}
        return [
            each
            for each in self.region.strips
            if each.column not in used and each.column.kind not in ("counter", "empty")
        ]


@dataclass(frozen=True)
class TableSearch:
    calculator: Calculator
    rules: Rules
    model: Model
    pins: Mapping[str, Pin]
    sheets: Collection[str]

    def best(self, table: Table, key: Key, taken: Collection[RuledTable]) -> Match | None:
        free = [each for each in self.candidates(table) if each not in taken]
        best: Match | None = None
        for candidate in self.likeliest(table, key, free):
            if best and best.is_convincing and len(best.columns) >= min(len(candidate.columns), len(best.choice)):
                continue  # It cannot do better.
            matches = [best, *(self.matched(table, key, region) for region in self.regions(candidate))]
            best = max(filter(None, matches), key=lambda match: match.strength, default=None)
        return best and self.with_strips_apart(best, [each for each in free if each is not best.region.table])

    def pins_of(self, table: Table) -> dict[str, Pin]:
        return {column.key: self.pins[column.key] for column in table.columns.values() if column.key in self.pins}

    def candidates(self, table: Table) -> list[RuledTable]:
        pins = self.pins_of(table).values()
        sheets = [name for name in self.sheets if all(pin.sheet in (None, name) for pin in pins)]
        if rows := next((pin.rows for pin in pins if pin.rows), None):
            return [found for name in sheets if (found := pinned_table(self.calculator, self.rules, name, rows))]
        return [each for each in self.rules.tables if each.sheet in sheets and each.role != "what-if"]

    def likeliest(self, table: Table, key: Key, candidates: list[RuledTable]) -> list[RuledTable]:
        def promise(candidate: RuledTable) -> float:
            headers = [each.header for each in candidate.columns[:60]]
            named = sum(max(resemblance(header, column) for header in headers) for column in table.columns.values())
            length = min(candidate.rows / key.rows[table.name], 1)
            return (named + min(len(headers), len(table.columns))) * (1 + length) / (1 + (candidate.role == "lookup"))

        ranked = sorted(candidates, key=promise, reverse=True)
        return [each for each in ranked[:_TABLES_TRIED] if promise(each) > 0.35 * promise(ranked[0])]

    def regions(self, table: RuledTable) -> Iterator[Region]:
        return regions_of(self.calculator, self.rules, table)

    def matched(self, table: Table, key: Key, region: Region) -> Match | None:
        pins, options = self.pins_of(table), {}
        for column in table.columns.values():
            if column.key in pins:
                strips = [each for each in region.strips if each.cells[0][2] == pins[column.key].column]
            else:
                strips = [n for n in region.strips if n.cells[0][2] not in {pin.column for pin in pins.values()}]
                strips += self.a_row_early(strips) if column.first == BLANK else []
            options[column.key] = list(options_for(self.model, column, strips, key, column.key in pins))
        fits = Fits(self.model, table, key, region.rows, _uses_given_numbers(table, key, region))
        matcher = Matcher(fits, options, frozenset(name for name, pin in pins.items() if pin.column))
        choice = without_guesses(matcher, matcher.best())
        draws = [fit for name in fits.drawn if (fit := fits.of(name, choice))]
        if fits.streams_known and any(fit.share < FEW_SLIPS for fit in draws):  # A column began alike by chance.
            matcher = replace(matcher, fits=Fits(self.model, table, key, region.rows, False))
            choice = without_guesses(matcher, matcher.best())
        return Match(region, matcher, choice) if is_an_attempt(matcher, choice) else None

    def a_row_early(self, strips: list[Strip]) -> list[Strip]:
        """The time to the next customer may stand where the model has the time since the last, which row 1 lacks."""
        begun = [each for each in strips if as_number(each.values[0]) and each.column.kind != "counter"]
        moved = ((each.column, [_before(each.cells), *each.cells[:-1]]) for each in begun if len(each.cells) > 1)
        return [
            strip_of(self.calculator, self.rules, column, cells) for column, cells in moved if min(cells[0][1:]) > 0
        ]

    def with_strips_apart(self, match: Match, others: list[RuledTable]) -> Match:
        """Draws may stand in a table of their own. They are taken from it only if the picks follow from them."""
        fits, lacking = match.matcher.fits, [key for key, n in match.choice.items() if not n and key not in self.pins]
        read = {column for strip in match.region.strips for column in strip.reads or ()}
        strips = [strip for table in others for strip in self.aligned(table, match.region.rows)]
        strips.sort(key=lambda strip: (strip.column not in read, strip.cells[0][0] != match.region.table.sheet))
        options = {key: [each] if each else [] for key, each in match.choice.items()}
        for key in lacking:
            usable = [each for each in strips[: _MOST_STRIPS_APART * 3] if key in fits.drawn or each.column in read]
            options[key] = [
                replace(n, likeness=0.0, apart=True)
                for n in options_for(self.model, self.model.columns[key], usable, fits.key, False)
            ]
        if not any(options[key] for key in lacking):
            return match
        matcher = replace(match.matcher, options=options)
        return replace(match, choice=without_guesses(matcher, matcher.improved(match.choice)))

    def aligned(self, table: RuledTable, rows: int) -> Iterator[Strip]:
        """A list may be longer than is needed, begin with a row 0, or begin at the second customer."""
        for column in table.columns if table.rows >= max(rows - 1, 2) and table.role == "table" else ():
            for start in range(3) if column.kind in ("draw", "data", "rule") else ():
                if len(cells := [_before(column.cells), *column.cells][start : start + rows]) == rows:
                    yield strip_of(self.calculator, self.rules, column, cells)

    def replications(self, first: Match, taken: Collection[RuledTable]) -> tuple[list[Match], list[RuledTable]]:
        """The tables like it that have other random numbers and the same rules, and those like it that do not."""
        fits, own = first.matcher.fits, first.region.table
        twins = [each for each in self.candidates(fits.table) if each not in taken and _is_twin(each, own)]
        same: list[Match] = []
        different: list[RuledTable] = []
        for twin in twins[:_MOST_REPLICATIONS]:
            match = self.like(first, twin) if twin.rows == own.rows else None
            alike = match and match.failing <= first.failing and _draws(match) not in map(_draws, [first, *same])
            if match and alike and not self.pins_of(fits.table):
                same.append(match)
            else:
                different.append(twin)
        return same, different + twins[_MOST_REPLICATIONS:]

    def like(self, first: Match, twin: RuledTable) -> Match | None:
        """The same columns in the same places."""
        region = next((each for each in self.regions(twin) if each.rows == first.region.rows), None)
        if region is None or any(n and n.strip not in first.region.strips for n in first.choice.values()):
            return None
        fits, places = first.matcher.fits, dict(zip(first.region.strips, region.strips, strict=True))
        options = {
            key: list(options_for(self.model, self.model.columns[key], [places[option.strip]], fits.key, True))
            if option
            else []
            for key, option in first.choice.items()
        }
        kept = frozenset(key for key, option in first.choice.items() if option)
        matcher = Matcher(Fits(self.model, fits.table, fits.key, region.rows, False), options, kept)
        return Match(region, replace(matcher, pinned=frozenset()), matcher.improved(matcher.by_headers()))


def _before(cells: list[Cell]) -> Cell:
    """Above a column, or to the left of one that runs across."""
    (sheet, row, column), across = cells[0], cells[0][1] == cells[1][1]
    return (sheet, row, column - 1) if across else (sheet, row - 1, column)


def _is_twin(one: RuledTable, other: RuledTable) -> bool:
    if len(one.columns) != len(other.columns):
        return False
    same = sum(a.headers[:1] == b.headers[:1] != () for a, b in zip(one.columns, other.columns, strict=True))
    return same >= 0.7 * len(one.columns)


def _draws(match: Match) -> list[list[object]]:
    """The columns that follow from no other."""
    fits, choice = match.matcher.fits, match.choice
    return [n.strip.values for key, n in choice.items() if n and (key in fits.drawn or fits.of(key, choice) is None)]


def _uses_given_numbers(table: Table, key: Key, region: Region) -> bool:
    """True if some column begins just as a varied column of the key does."""
    for column in table.columns.values() if any(each.stream for each in table.columns.values()) else ():
        right = key.values[column.key][:6]
        steps = {round(b - a, 9) for a, b in pairwise(map(as_number, right)) if a is not None and b is not None}
        starts = (strip.values[: len(right)] for strip in region.strips if len(strip.values) >= len(right))
        if len(set(right)) > 3 and len(steps) > 1 and any(all(map(LOOSELY.accepts, n, right)) for n in starts):
            return True
    return False
