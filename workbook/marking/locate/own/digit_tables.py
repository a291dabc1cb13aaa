"""The student's own tables of random-digit assignment: the distribution that each shows, and which column is what."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

from workbook.formulas.addresses import Cell
from workbook.marking.answers import LOOSELY, as_number, as_value, is_blank, is_error
from workbook.marking.key import Key
from workbook.marking.views import Linear, RangeEnd, View, seen_through
from workbook.spec import Model
from workbook.spec.model import Table
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.rules import RuledColumn, RuledTable

MOST_ROWS = 60
_MOSTLY = 0.6
_SCALES = (1.0, 10.0, 100.0, 1000.0, 10000.0)


@dataclass(frozen=True)
class Shown:
    """A distribution that stands on the sheet."""

    cells: list[Cell]
    values: list[Any]
    chances: list[float]
    stated: bool
    """True if the chances are listed, and false if they are worked back from cumulative ones or from ranges."""


@dataclass(frozen=True)
class Bounds:
    """A column of the student's that is one of a distribution's cumulative, from and to."""

    key: str
    cells: list[Cell]
    view: View | None
    share: float


def _values(calculator: Calculator, column: RuledColumn) -> list[Any]:
    return [calculator.contents.get(cell) for cell in column.cells]


def distributions_in(calculator: Calculator, table: RuledTable) -> Iterator[Shown]:
    columns = {column: _values(calculator, column) for column in table.columns} if table.rows <= MOST_ROWS else {}
    listed = {column: chances for column, values in columns.items() if (chances := _listed_chances(values))}
    implied = {column: chances for column, values in columns.items() if (chances := _implied_chances(values))}
    for column, chances in (listed or implied).items():
        for other, found in columns.items():
            values = [as_value(each) for each in found[: len(chances)] if not (is_blank(each) or is_error(each))]
            if other not in listed and other is not column and len(set(values)) == len(chances):
                yield Shown(column.cells[: len(chances)], values, chances, bool(listed))


def _leading_numbers(values: list[Any]) -> list[float]:
    numbers = [as_number(each) if as_number(each) is not None else RangeEnd(1, 0).end_of(each) for each in values]
    return [each for each in numbers[: [*numbers, None].index(None)] if each is not None]


def _listed_chances(values: list[Any]) -> list[float]:
    numbers = _leading_numbers(values)
    return (
        numbers if len(numbers) > 1 and min(numbers) >= 0 and max(numbers) < 1 and abs(sum(numbers) - 1) < 1e-9 else []
    )


def _implied_chances(values: list[Any]) -> list[float]:
    """From the upper ends of the ranges, or else from their lower ends."""
    numbers = _leading_numbers(values)
    if len(numbers) < 2 or any(a > b for a, b in pairwise(numbers)):
        return []
    scale = next((each for each in _SCALES if numbers[-1] <= each), 0.0)
    if scale and numbers[-1] in (scale, scale - 1) and numbers[0] > 0:
        ends = [number + scale - numbers[-1] for number in numbers]
    elif scale and (numbers[0] == 0 or (numbers[0] == 1 and scale > 10)):
        ends = [*(number - numbers[0] for number in numbers[1:]), scale]
    else:
        return []
    return [round((high - low) / scale, 9) for low, high in pairwise([0.0, *ends])]


def is_near(shown: Shown, values: list[Any], chances: list[float]) -> bool:
    """True if it is this distribution or, where it shows only bounds, this one with a slip."""
    theirs, ours = (
        [(v, round(p, 9)) for v, p in zip(*pair, strict=True) if p]
        for pair in ((shown.values, shown.chances), (values, chances))
    )
    if theirs == ours or shown.stated or [v for v, _ in theirs] != [v for v, _ in ours]:
        return theirs == ours
    sums = (accumulate(p for _, p in odds) for odds in (theirs, ours))
    return sum(abs(a - b) > 1e-9 for a, b in zip(*sums, strict=True)) == 1 < len(ours) - 2


def bounds_in(
    calculator: Calculator, model: Model, key: Key, tables: list[RuledTable], searched: set[Cell]
) -> list[Bounds]:
    """`searched` has the first cells of the ranges in which the student's lookups search."""
    offers = [
        offer
        for table in tables
        for distribution in model.tables_of("distribution")
        if table.rows <= MOST_ROWS and "from" in distribution.columns
        for offer in _offers(calculator, model, key, table, distribution, searched)
    ]

    def merit(offer: Bounds) -> tuple[float, float]:
        """Of two columns that fit alike, that one comes first which could less well be something else."""
        others = (each.share for each in offers if each.cells[0] == offer.cells[0] and each.key != offer.key)
        return offer.share, -max(others, default=0)

    chosen: dict[str, Bounds] = {}
    for offer in sorted(offers, key=merit, reverse=True):
        if offer.key not in chosen and not any(offer.cells[0] == each.cells[0] for each in chosen.values()):
            chosen[offer.key] = offer
    return list(chosen.values())


def _offers(
    calculator: Calculator, model: Model, key: Key, table: RuledTable, distribution: Table, searched: set[Cell]
) -> Iterator[Bounds]:
    """Nothing, unless the table lists this distribution's values, and its chances or at least its bounds."""
    values, chances = (key.values[f"{distribution.name}.{name}"] for name in ("value", "probability"))
    count = max(at for at, chance in enumerate(chances) if chance) + 1
    columns = {column: _values(calculator, column)[:count] for column in table.columns}

    def same(wanted: list[Any]) -> list[RuledColumn]:
        return [
            each for each, found in columns.items() if len(found) == count and all(map(LOOSELY.accepts, found, wanted))
        ]

    listing, stated = same(values), same(chances)
    others = any(_listed_chances(found) for column, found in columns.items() if column not in stated)
    if not listing or (others and not stated) or not all(chances[:count]):
        return
    for column in (each for each in columns if each not in (listing[0], *stated[:1])):
        for name, view in _readings(model, distribution):
            right = key.values[f"{distribution.name}.{name}"]
            seen = [seen_through(view, each) for each in columns[column]]
            agreeing = sum(_agrees(found, wanted, distribution) for found, wanted in zip(seen, right, strict=False))
            used = name == "from" and column.cells[0] in searched and stated and _spans(seen, right, distribution)
            if agreeing == count or (agreeing >= max(_MOSTLY * count, 2) and (stated or count - agreeing == 1)) or used:
                yield Bounds(
                    f"{distribution.name}.{name}", column.cells[:count], view, agreeing / count + 0.01 * (view is None)
                )


def _agrees(found: Any, wanted: float, distribution: Table) -> bool:
    number, top = as_number(found), 10 ** (distribution.digits or 0)
    return number is not None and (abs(number - wanted) < 1e-6 or (number == 0 and wanted == top > 1))


def _spans(seen: list[Any], right: list[float], distribution: Table) -> bool:
    """True if it starts where the ranges do, and reaches about as far."""
    last, top = as_number(seen[-1]), 10 ** (distribution.digits or 0)
    return _agrees(seen[0], right[0], distribution) and last is not None and 0.3 * right[len(seen) - 1] < last <= top


def _readings(model: Model, distribution: Table) -> Iterator[tuple[str, View | None]]:
    """Bounds may be digits from 0 or from 1, more digits than the model's, or numbers u."""
    yield from (("cumulative", view) for view in (None, Linear(100)))
    top, first = 10.0 ** (distribution.digits or 0), float(bool(distribution.digits) and not model.from_zero)
    for scale in _SCALES:
        for start in (0.0, 1.0) if scale > 1 else (0.0,):
            step = scale / top
            lower = Linear(step, start - first * step)
            yield "from", None if lower == Linear(1) else lower
            if distribution.digits and scale > 1:
                upper = Linear(step, start - 1 + (1 - first) * step)
                yield "to", None if upper == Linear(1) else upper
                yield "to", RangeEnd(upper.scale, upper.shift)
