"""Sums, counts, averages and other summaries. All of them skip blanks and text."""

import math
import operator
from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from workbook.formulas.arrays import BLANK, Array, NeedsCells, Stack, tally, total
from workbook.formulas.facts import COUNT, ZERO, Facts, between, union
from workbook.formulas.ranges import Range
from workbook.formulas.table import Shortcut, Topic
from workbook.formulas.values import NEAR, Fault
from workbook.formulas.work import spend

topic = Topic("Aggregates")

NUMBERS_A_STEP = 10


def numbers_in(*pieces: Any) -> list[float]:
    if len(pieces) == 1 and isinstance(pieces[0], Range):
        spend(len(pieces[0]) / NUMBERS_A_STEP)
        return pieces[0].numbers()
    numbers: list[float] = []
    for piece in pieces:
        if type(piece) is float:
            numbers.append(piece)
        elif isinstance(piece, Range):
            spend(len(piece) / NUMBERS_A_STEP)
            numbers += piece.numbers()
    return numbers


def _alone(pieces: tuple[Any, ...]) -> bool:
    """True for one range with numbers. It keeps its own summary, so a running total costs one step a row."""
    return len(pieces) == 1 and isinstance(pieces[0], Range) and bool(pieces[0].numbers())


def _sum(*pieces: Any) -> float:
    return cancelled(*pieces[0].summary()[:2]) if _alone(pieces) else sum_of(numbers_in(*pieces))


def _average(*pieces: Any) -> float:
    return _sum(*pieces) / len(pieces[0].numbers()) if _alone(pieces) else mean_of(numbers_in(*pieces))


def _extreme(pick: Callable[..., float], place: int) -> Callable[..., float]:
    def cell(*pieces: Any) -> float:
        numbers = []
        for piece in pieces:
            if type(piece) is float:
                numbers.append(piece)
            elif isinstance(piece, Range) and piece.numbers():
                numbers.append(piece.summary()[place])
        return pick(numbers) if numbers else 0.0

    return cell


def _least_of_cells(*cells: Any) -> float:
    least = None
    for cell in cells:
        if type(cell) is float and (least is None or cell < least):
            least = cell
    return 0.0 if least is None else least


def _greatest_of_cells(*cells: Any) -> float:
    most = None
    for cell in cells:
        if type(cell) is float and (most is None or cell > most):
            most = cell
    return 0.0 if most is None else most


def _stacked(*pieces: Any) -> Stack:
    if not any(isinstance(piece, Stack) for piece in pieces):
        return Stack.of(*pieces)
    if len(pieces) > 1:
        raise NeedsCells
    return pieces[0]


def sum_of(numbers: list[float]) -> float:
    """Add from the top down. Terms that cancel give exactly 0."""
    result = reduce(operator.add, numbers, 0.0)
    return cancelled(result, min(numbers, default=0.0)) if abs(result) < 1 else result


def cancelled(result: float, least: float) -> float:
    return 0.0 if abs(result) < 1 and abs(result) <= -least * NEAR else result


def sum_facts(*facts: Facts) -> Facts:
    each = union(*facts).numbers_only()
    low, high = (0 if each.low >= 0 else -math.inf), (0 if each.high <= 0 else math.inf)
    return between(low, high, whole=each.whole, decimal=each.decimal)


def mean_facts(*facts: Facts) -> Facts:
    return between(0 if union(*facts).low >= 0 else -math.inf, math.inf, fallible=True)


def mean_of(numbers: list[float]) -> float:
    if not numbers:
        raise Fault("#DIV/0!", "there is nothing to average")
    return sum_of(numbers) / len(numbers)


def _mean(stack: Stack) -> Array:
    return stack.sum() / stack.count()


def _extreme_facts(pick: Callable[..., float]) -> Callable[..., Facts]:
    def infer(*facts: Facts) -> Facts:
        result = replace(union(*facts).numbers_only(), fallible=False)
        sure = [each for each in facts if each.numeric]
        if not sure:
            return result | ZERO
        if pick is max:
            return replace(result, low=max(each.low for each in sure))
        return replace(result, high=min(each.high for each in sure))

    return infer


def smallest(*pieces: Any) -> Array:
    least = reduce(np.minimum, (x.cells.min(axis=0, initial=BLANK) if isinstance(x, Stack) else x for x in pieces))
    return least * (least < BLANK)


def largest(*pieces: Any) -> Array:
    most = reduce(
        np.maximum,
        (
            x.filled(-BLANK).max(axis=0, initial=-BLANK) if isinstance(x, Stack) else np.where(x >= BLANK, -BLANK, x)
            for x in pieces
        ),
    )
    return most * (most > -BLANK)


def _several_numbers(*facts: Facts) -> bool:
    return len(facts) > 1 and all(each.numeric for each in facts)


def _two_numbers(*facts: Facts) -> bool:
    return len(facts) == 2 and _several_numbers(*facts)


def _three_numbers(*facts: Facts) -> bool:
    return len(facts) == 3 and _several_numbers(*facts)


topic.define(
    "SUM(numbers x)",
    "The total.",
    repeat=1,
    cell=_sum,
    array=lambda *pieces: _stacked(*pieces).sum(),
    infer=sum_facts,
    on_nothing=0.0,
)
topic.define(
    "AVERAGE(numbers x)",
    "The mean.",
    repeat=1,
    cell=_average,
    array=lambda *pieces: _mean(_stacked(*pieces)),
    infer=mean_facts,
)
topic.define(
    "COUNT(numbers x)",
    "How many are numbers.",
    repeat=1,
    cell=lambda *pieces: float(sum(len(x.numbers()) if isinstance(x, Range) else type(x) is float for x in pieces)),
    array=lambda *pieces: reduce(
        np.add, (x.count() if isinstance(x, Stack) else (x < BLANK).astype(float) for x in pieces)
    ),
    infer=lambda *_: COUNT,
    on_nothing=0.0,
)
topic.define(
    "MIN(numbers x)",
    "The smallest, or 0 if there are no numbers.",
    repeat=1,
    cell=_extreme(min, 1),
    array=smallest,
    infer=_extreme_facts(min),
    spreads=True,
    on_nothing=0.0,
    shortcuts=(
        Shortcut(_two_numbers, "({0} if {0} < {1} else {1})", np.minimum, np.minimum),
        Shortcut(_three_numbers, "(({0} if {0} < {2} else {2}) if {0} < {1} else {1} if {1} < {2} else {2})"),
        Shortcut(_several_numbers, min),
        Shortcut(lambda *facts: any(each.numeric for each in facts), None, lambda *items: reduce(np.minimum, items)),
        Shortcut(lambda *_: True, _least_of_cells),
    ),
)
topic.define(
    "MAX(numbers x)",
    "The largest, or 0 if there are no numbers.",
    repeat=1,
    cell=_extreme(max, 2),
    array=largest,
    infer=_extreme_facts(max),
    spreads=True,
    on_nothing=0.0,
    shortcuts=(
        Shortcut(_two_numbers, "({0} if {0} > {1} else {1})", np.maximum, np.maximum),
        Shortcut(_three_numbers, "(({0} if {0} > {2} else {2}) if {0} > {1} else {1} if {1} > {2} else {2})"),
        Shortcut(_several_numbers, max),
        Shortcut(lambda *_: True, _greatest_of_cells),
    ),
)
topic.define(
    "COUNTA(range column)",
    "How many cells are not blank.",
    excel="SUMPRODUCT(1*(LEN({0})>0))",
    cell=lambda cells: float(len(cells) - cells.count("")),
    array=lambda stack: tally(stack.cells != BLANK),
    infer=lambda _: COUNT,
    on_nothing=0.0,
)
topic.define(
    "COUNTBLANK(cells column)",
    "How many cells are blank.",
    cell=lambda cells: float(cells.count("")),
    infer=lambda _: COUNT,
    on_nothing=0.0,
)


def _statistic(signature: str, doc: str, compute: Callable[[Stack], Array], **fields: Any) -> None:
    """Add a summary from one computation on arrays, which serves a single cell too."""
    name = signature.partition("(")[0]

    def cell(*pieces: Any) -> float:
        result = float(compute(Stack(np.array(numbers_in(*pieces)).reshape(-1, 1), numeric=True))[0])
        if not math.isfinite(result):
            raise Fault("#DIV/0!", f"{name} has too few numbers")
        return result

    topic.define(signature, doc, repeat=1, cell=cell, array=lambda *pieces: compute(_stacked(*pieces)), **fields)


def _deviations(stack: Stack) -> Array:
    return np.where(stack.cells < BLANK, stack.cells - _mean(stack), 0.0)


def _variance(lost: int) -> Callable[[Stack], Array]:
    return lambda stack: total(np.square(_deviations(stack))) / np.maximum(stack.count() - lost, 0)


def _skew(stack: Stack) -> Array:
    n, scores = stack.count(), _deviations(stack) / np.sqrt(_variance(1)(stack))
    return total(scores * scores * scores) * n / ((n - 1) * np.maximum(n - 2, 0))


def _product(stack: Stack) -> Array:
    return np.multiply.reduce(stack.filled(1.0), axis=0) * (stack.count() > 0)


_statistic("PRODUCT(numbers x)", "The product.", _product, on_nothing=0.0)
_statistic("SUMSQ(numbers x)", "The sum of squares.", lambda stack: total(np.square(stack.filled(0.0))), on_nothing=0.0)
_statistic("DEVSQ(numbers x)", "The sum of squared deviations.", lambda stack: _variance(0)(stack) * stack.count())
_statistic("VAR.S(numbers x)", "The sample variance.", _variance(1), newer=True, also="VAR")
_statistic("VAR.P(numbers x)", "The population variance.", _variance(0), newer=True, also="VARP")
_statistic(
    "STDEV.S(numbers x)", "The sample standard deviation.", lambda x: np.sqrt(_variance(1)(x)), newer=True, also="STDEV"
)
_statistic(
    "STDEV.P(numbers x)",
    "The population standard deviation.",
    lambda x: np.sqrt(_variance(0)(x)),
    newer=True,
    also="STDEVP",
)
_statistic("AVEDEV(numbers x)", "The mean distance from the mean.", lambda x: total(np.abs(_deviations(x))) / x.count())
_statistic("SKEW(numbers x)", "The sample skewness.", _skew)
