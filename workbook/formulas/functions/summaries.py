"""Summaries of numbers that few sheets use: other means, the A forms that count text, and sums over pairs."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import Any

from workbook.formulas.functions.aggregates import mean_of, numbers_in, sum_of, topic
from workbook.formulas.functions.grids import cells_in
from workbook.formulas.functions.pairs import pairs_in
from workbook.formulas.ranges import Range
from workbook.formulas.table import FUNCTIONS, OMITTED
from workbook.formulas.values import Fault, doubt
from workbook.formulas.work import spend


def summary(name: str, numbers: list[float]) -> float:
    """What an aggregate of the table gives."""
    compute: Any = FUNCTIONS[name].cell
    return float(compute(Range(numbers)))


def _counting_text(name: str) -> Callable[..., float]:
    return lambda *pieces: summary(
        name, [0.0 if isinstance(cell, str) else float(cell) for cell in cells_in(pieces) if cell is not None]
    )


def _positive(pieces: tuple[Any, ...]) -> list[float]:
    if min(numbers := numbers_in(*pieces), default=0) <= 0:
        doubt("GEOMEAN or HARMEAN is given a number that is not above 0", "whether that is an error")
        raise Fault("#NUM!", "this mean is only of numbers above 0")
    return numbers


def _moment(power: int, spread: str, numbers: list[float]) -> float:
    """The sum of the standard scores, each raised to a power."""
    mean, deviation = mean_of(numbers), summary(spread, numbers)
    if len(numbers) < power:
        raise Fault("#DIV/0!", "it has too few numbers")
    return math.fsum(((each - mean) / deviation) ** power for each in numbers)


def _kurtosis(*pieces: Any) -> float:
    n = len(numbers := numbers_in(*pieces))
    return (_moment(4, "STDEV.S", numbers) * n * (n + 1) / (n - 1) - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3))


def _trimmed_mean(cells: Range, share: float) -> float:
    ascending = cells.ascending()
    spend(len(ascending) / 10)
    if not ascending or not 0 <= share < 1:
        raise Fault("#NUM!", "TRIMMEAN needs numbers, and a share from 0 to below 1")
    dropped = int(len(ascending) * share / 2 + 1e-12)
    return mean_of(ascending[dropped : len(ascending) - dropped])


def _frequency(cells: Range, bounds: Range) -> Range:
    """A bound that comes twice counts its numbers the first time."""
    limits = bounds.numbers() or [0.0]
    places = [*sorted(range(len(limits)), key=limits.__getitem__), len(limits)]
    ascending, counts = sorted(limits), [0.0] * len(places)
    spend(len(cells) + len(limits))
    for number in cells.numbers():
        counts[places[bisect_left(ascending, number)]] += 1
    return Range(counts)


def _probability(values: Range, chances: Range, low: float, high: Any) -> float:
    pairs = pairs_in(values, chances)
    if abs(math.fsum(chance for _, chance in pairs) - 1) > 1e-7 or not all(0 <= chance <= 1 for _, chance in pairs):
        raise Fault("#NUM!", "its probabilities do not add up to 1")
    return sum_of([chance for value, chance in pairs if low <= value <= (low if high is OMITTED else high)])


for _name in ("AVERAGE", "MIN", "MAX", "VAR", "VARP", "STDEV", "STDEVP"):
    topic.for_sheets(f"{_name}A(numbers x)", f"{_name}, with text as 0.", _counting_text(_name), repeat=1)
for _name, _doc, _cell in (
    ("GEOMEAN", "The geometric mean.", lambda *x: math.exp(mean_of([math.log(each) for each in _positive(x)]))),
    ("HARMEAN", "The harmonic mean.", lambda *x: 1 / mean_of([1 / each for each in _positive(x)])),
    ("KURT", "The sample excess kurtosis.", _kurtosis),
):
    topic.define(f"{_name}(numbers x)", _doc, cell=_cell, repeat=1)
topic.for_sheets(
    "SKEW.P(numbers x)",
    "The population skewness.",
    lambda *x: _moment(3, "STDEV.P", numbers_in(*x)) / len(numbers_in(*x)),
    repeat=1,
)
topic.define("TRIMMEAN(range column, share)", "The mean without this share of the extremes.", cell=_trimmed_mean)
topic.for_sheets("FREQUENCY(array cells, array bounds)", "The counts of classes.", _frequency, many=True)
topic.for_sheets("PROB(array values, array chances, low, high=?)", "The chance of an interval.", _probability)
topic.for_sheets(
    "PERCENTOF(numbers part, numbers all)",
    "One total over another.",
    lambda part, whole: sum_of(numbers_in(part)) / sum_of(numbers_in(whole)),
)
for _name, _doc, _term in (
    ("SUMXMY2", "squared differences", lambda x, y: (x - y) * (x - y)),
    ("SUMX2MY2", "differences of squares", lambda x, y: x * x - y * y),
    ("SUMX2PY2", "sums of squares", lambda x, y: x * x + y * y),
):
    topic.for_sheets(
        f"{_name}(range x, range y)",
        f"The sum of the {_doc}, row by row.",
        lambda xs, ys, term=_term: sum_of([term(x, y) for x, y in pairs_in(xs, ys)]),
    )
