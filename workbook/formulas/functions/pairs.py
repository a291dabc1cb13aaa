"""Summaries of columns side by side: correlation, the least-squares line, and SUMPRODUCT."""

import math
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np

from workbook.formulas.arrays import BLANK, Array, NeedsCells, Stack, total
from workbook.formulas.facts import between, union
from workbook.formulas.functions.aggregates import NUMBERS_A_STEP, cancelled, sum_of, topic
from workbook.formulas.functions.grids import aligned
from workbook.formulas.ranges import Range, same_size
from workbook.formulas.values import NEAR, Fault, attempt
from workbook.formulas.work import spend


def pairs_in(first: Range, second: Range) -> list[tuple[float, float]]:
    """The rows where both columns hold numbers."""
    same_size(first, second, code="#N/A")
    spend(len(first))
    return [pair for pair in zip(first, second, strict=True) if type(pair[0]) is type(pair[1]) is float]


def _centred(numbers: Array) -> tuple[float, Array]:
    """The mean, and the distances from it."""
    if not len(numbers):
        raise Fault("#DIV/0!", "no row has a number in both columns")
    mean = cancelled(float(total(numbers)), numbers.min()) / len(numbers)
    gaps = numbers - mean
    return mean, gaps * (np.abs(gaps) > abs(mean) * NEAR)


def _paired(signature: str, doc: str, compute: Callable[..., float], **fields: Any) -> None:
    """Add a summary of the rows where both columns hold numbers, from their means and sums of products."""

    def of_numbers(y: Array, x: Array, *others: float) -> float:
        (mean_y, y), (mean_x, x) = _centred(y), _centred(x)
        sums = {name: math.fsum(terms.data) for name, terms in (("xx", x * x), ("xy", x * y), ("yy", y * y))}
        return compute(*others, n=len(x), mean_x=mean_x, mean_y=mean_y, **sums)

    def cell(*arguments: Any) -> float:
        return of_numbers(*np.array(pairs_in(*arguments[-2:])).reshape(-1, 2).T, *arguments[:-2])

    def array(*stacks: Any) -> Array:
        if len(stacks) > 2 or {(each.cells.ndim, len(each.cells)) for each in stacks} != {(2, len(stacks[0].cells))}:
            raise NeedsCells
        lanes = zip(*np.broadcast_arrays(*(each.cells.T for each in stacks)), strict=True)
        pairs = ((y[both], x[both]) for y, x in lanes for both in [np.maximum(y, x) < BLANK])
        found = [attempt(partial(of_numbers, *each)) for each in pairs]
        return np.array([np.nan if isinstance(each, Fault) else each for each in found])

    topic.define(signature, doc, cell=cell, array=array, **fields)


_paired("CORREL(range a, range b)", "The correlation.", lambda xx, xy, yy, **_: xy / math.sqrt(xx * yy), also="PEARSON")
_paired("RSQ(range y, range x)", "The square of the correlation.", lambda xx, xy, yy, **_: xy * xy / (xx * yy))
_paired("COVARIANCE.S(range a, range b)", "The sample covariance.", lambda n, xy, **_: xy / (n - 1), newer=True)
_paired(
    "COVARIANCE.P(range a, range b)", "The population covariance.", lambda n, xy, **_: xy / n, newer=True, also="COVAR"
)
_paired("SLOPE(range y, range x)", "The slope of the least-squares line.", lambda xx, xy, **_: xy / xx)
_paired(
    "INTERCEPT(range y, range x)",
    "Where that line meets x = 0.",
    lambda mean_x, mean_y, xx, xy, **_: mean_y - mean_x * xy / xx,
)
_paired(
    "FORECAST(at, range y, range x)",
    "The value of that line at some x.",
    lambda at, mean_x, mean_y, xx, xy, **_: mean_y + (at - mean_x) * xy / xx,
    also="FORECAST.LINEAR",
)
_paired(
    "STEYX(range y, range x)",
    "The standard error about that line.",
    lambda n, xx, xy, yy, **_: math.sqrt(max(yy - xy * xy / xx, 0) / (n - 2)),
)


def _sumproduct(*ranges: Range) -> float:
    same_size(*ranges)
    spend(len(ranges) * len(ranges[0]) / NUMBERS_A_STEP)
    factors = [[cell if type(cell) is float else 0.0 for cell in cells] for cells in ranges]
    return sum_of(factors[0] if len(factors) == 1 else list(map(math.prod, zip(*factors, strict=True))))


def _sumproduct_of_arrays(*stacks: Stack) -> Array:
    if len({stack.cells.ndim for stack in stacks}) > 1 or len({len(stack.cells) for stack in stacks}) > 1:
        raise NeedsCells
    return Stack(reduce(np.multiply, (stack.filled(0.0) for stack in stacks)), numeric=True).sum()


topic.define(
    "SUMPRODUCT(array column)",
    "Multiplies columns row by row, and adds. It takes arithmetic on columns too: `(t.a > 0) * t.b`.",
    repeat=1,
    cell=_sumproduct,
    array=_sumproduct_of_arrays,
    infer=lambda *facts: between(
        0 if union(*facts).low >= 0 else -math.inf, math.inf, whole=union(*facts).whole, fallible=True
    ),
    on_nothing=0.0,
)
topic.widen("SUMPRODUCT(array cells)", lambda *arrays: _sumproduct(*aligned(*arrays)), repeat=1)
