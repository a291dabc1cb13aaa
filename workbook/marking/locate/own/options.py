"""Each way in which a strip could be read as a model's column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, permutations
from typing import Any

from workbook.formulas.ranges import Range
from workbook.formulas.values import Value
from workbook.marking.answers import as_number, as_value, is_blank, is_error
from workbook.marking.key import Key
from workbook.marking.locate.headers import NAMED, resemblance
from workbook.marking.locate.own.regions import Strip
from workbook.marking.model_rules import condition_of, words_of
from workbook.marking.views import Clock, Coded, Linear, Share, View, seen_through
from workbook.spec import Model
from workbook.spec.model import Column
from workbook.spec.schedule import formulas_of

_PER_DAY = {"h": 24.0, "s": 86400.0, "d": 1.0}
_IN_ITS_WORDS = 0.7
"""The likeness of a strip that holds the column's own words, whatever its header."""
_EARLIEST_CLOCK = 0.04
"""A column of times that begins before one in the morning holds durations."""


@dataclass(frozen=True, eq=False)
class Option:
    """A strip, read as one column of the model."""

    strip: Strip
    view: View | None
    values: list[Any]
    """In the model's units."""
    likeness: float
    """How well its header fits."""
    shape: int
    """How many traits it shares with the key's column, less those that it does not."""
    words: frozenset[str]
    """The texts that the column can hold, in small letters."""
    partial: bool = False
    """True if it counts only in the rows where the column's `when` holds, as one service time for two servers does."""
    apart: bool = False
    """True if it stands in another table."""

    @cached_property
    def plain(self) -> Range:
        """As the model's rules should see it."""
        return Range("" if is_error(each) else as_value(each, self.words) for each in self.values)

    def excludes(self, other: "Option") -> bool:
        return self.strip.column is other.strip.column and not (self.partial and other.partial)


def options_for(model: Model, column: Column, strips: list[Strip], key: Key, pinned: bool) -> Iterator[Option]:
    starts = [min(strip.numbers) for strip in strips if strip.timed and strip.numbers]
    origin = min((start for start in starts if start > _EARLIEST_CLOCK), default=0.0)
    right = list(key.values[column.key])
    words = frozenset(map(str.lower, words_of(model, column.key, right)))
    for strip in strips:
        likeness = max((resemblance(header, column) for header in strip.headers), default=0.0)
        values = strip.values
        if len(said := {str(each).lower() for each in values if not is_blank(each)}) > 1 and said <= words:
            likeness = max(likeness, _IN_ITS_WORDS)
        if "" in right[1:] and not any(map(is_blank, values[1:])):  # Its zeros stand for the gaps.
            values = ["" if as_number(each) == 0 else each for each in values]
        for view in _views(model, column, strip, right, origin) or [None] * pinned:
            seen = [seen_through(view, each) for each in values]
            if pinned or likeness >= NAMED or _could_be(column, strip, seen, right):
                shape = sum(1 if a == b else -1 for a, b in zip(_traits(seen), _traits(right), strict=True)) // 2
                yield Option(strip, view, seen, likeness, shape, words)
                if condition_of(column.rest) and not column.stream and _is_fuller(seen, right):
                    with_zeros = [seen_through(view, each) for each in strip.values]
                    yield Option(strip, view, with_zeros, likeness, shape, words, partial=True)


def _traits(values: list[Any]) -> tuple[bool, ...]:
    """Whether it rises, has gaps, has zeros, holds whole numbers, and holds only 0 and 1."""
    numbers = [number for value in values[1:30] if (number := as_number(value)) is not None]
    gaps, rises = any(map(is_blank, values[1:30])), numbers == sorted(numbers)
    return rises, gaps, 0 in numbers, all(each.is_integer() for each in numbers), set(numbers) <= {0, 1}


def _could_be(column: Column, strip: Strip, values: list[Any], right: list[Any]) -> bool:
    filled = [as_value(value) for value in values if not is_error(value) and as_value(value) != ""]
    counts = any(strip.numbers == [float(n) for n in range(start, len(values) + start)] for start in (0, 1))
    if column.counts_rows or counts:
        return filled[:4] == right[:4] and counts
    numeric = sum(type(each) is float for each in filled) * 2 > len(filled)
    should_be = sum(type(each) is float for each in right) * 2 >= sum(each != "" for each in right)
    return bool(filled) and (numeric == should_be or any(isinstance(each, bool) for each in right))


def _is_fuller(values: list[Any], right: list[Any]) -> bool:
    shares = [sum(not is_blank(each) for each in cells) / len(cells) for cells in (values, right)]
    return shares[0] > min(1.25 * shares[1], 0.9)


def _views(model: Model, column: Column, strip: Strip, right: list[Any], origin: float) -> list[View | None]:
    numbers, wanted = strip.numbers, [each for each in right if type(each) is float]
    if strip.timed and numbers:
        start = origin if min(numbers) > _EARLIEST_CLOCK else 0.0
        clock = Clock(start, _PER_DAY.get(column.unit[:1].lower(), 1440.0))
        return [clock] if max(wanted, default=1) > 1 else [None, clock]
    stream = model.streams[column.stream] if column.stream else None
    if stream and numbers and not (stream.recorded or stream.source):
        return _random_views(numbers, stream.digits, model.from_zero)
    if not wanted:
        return [None, *_codes(strip, words_of(model, column.key, right))]
    views: list[View | None] = [None]
    if not numbers and set(wanted) == {0, 1}:  # Such as Busy and Idle.
        views += _codes(strip, [0.0, 1.0])
    if numbers and max(numbers) <= 0 > min(numbers) and min(wanted) >= 0 and _is_taken_off(model, column):
        views.append(Linear(-1))
    if numbers and 30 < max(map(abs, numbers)) / (max(map(abs, wanted)) or 1e9) < 300:  # Cents, or percentages.
        views.append(Linear(100))
    if counts_down(strip.values) and (condition_of(column.rest) or counts_down(right)):
        views += [Linear(1, 1), Linear(1, -1)]
    return views


def _random_views(numbers: list[float], digits: int | None, from_zero: bool) -> list[View | None]:
    if min(numbers) < 0:
        return []
    whole, most = all(number.is_integer() for number in numbers), max(numbers)
    scale = 1.0 if most <= 1 else next((10.0**n for n in range(1, 11) if most <= 10**n), 0.0)
    if not digits:
        return [None] if scale == 1 else [Linear(scale)] if scale and (whole or scale <= 1000) else []
    count = 10**digits
    if whole and scale == count:
        return [None]
    sides = (True, False) if whole and min(numbers) > 0 else (False, True)
    shares: list[View | None] = [Share(scale, count, from_zero, above) for above in sides if scale]
    return [None, *shares] if whole and most <= count and len(numbers) < 6 else shares


def _codes(strip: Strip, words: Sequence[Value]) -> Iterator[View]:
    """Such as 1 and 2 for Able and Baker, or the same words in another language."""
    values = [as_value(each) for each in strip.values if not is_blank(each) and not is_error(each)]
    codes = list(dict.fromkeys(each.lower() if isinstance(each, str) else each for each in values))
    if 1 < len(codes) <= len(words) <= 4 and not set(codes) & {str(word).lower() for word in words}:
        yield from (Coded(tuple(zip(codes, each, strict=True))) for each in permutations(words, len(codes)))


def _is_taken_off(model: Model, column: Column) -> bool:
    """True for a cost: the model subtracts it, or a total that it is part of. Only that may be shown as negative."""
    formulas = {name: formulas_of(model, name)[-1] for name in (*model.columns, *model.results)}
    taken = [node.args[1] for formula in formulas.values() for node in formula.walk() if node.calls("-")]
    keys = {node.value for each in taken for node in each.walk() if node.kind in ("cell", "whole")}
    totals = [formulas[key] for key in keys if formulas[key].calls("+", "SUM")]
    parts = {node.value for total in totals for node in total.walk() if node.kind == "cell"}
    return column.key in keys | parts or "cost" in column.label.lower()


def counts_down(values: list[Any]) -> bool:
    """True if, like the days until a delivery, a number above 0 is nearly always followed by the one below it."""
    steps = [(a, b) for a, b in pairwise(map(as_number, values)) if a is not None and a > 0]
    return (
        len(steps) > 2
        and max(steps, key=lambda step: step[0])[0] > 1
        and sum((b or 0) == a - 1 for a, b in steps) >= 0.8 * len(steps)
    )
