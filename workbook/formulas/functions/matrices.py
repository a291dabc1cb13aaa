"""Matrices, and least squares on several columns."""

import math
from functools import partial
from typing import Any

import numpy as np

from workbook.formulas.arrays import Array
from workbook.formulas.functions.grids import MISSING, from_lines
from workbook.formulas.functions.sorting import topic
from workbook.formulas.ranges import Range
from workbook.formulas.table import OMITTED
from workbook.formulas.values import Fault
from workbook.formulas.work import reserve, spend

_PRODUCTS_A_STEP = 200


def _matrix(cells: Range, square: bool = False) -> Array:
    if len(cells.numbers()) < len(cells) or (square and cells.height != cells.width):
        raise Fault("#VALUE!", f"it needs a {'square ' * square}matrix with a number in every cell")
    spend(len(cells) * (1 + square * cells.width / _PRODUCTS_A_STEP))
    return np.array(cells).reshape(-1, cells.width)


def _cells(matrix: Array) -> Range:
    if not np.isfinite(matrix).all():
        raise OverflowError
    return Range(matrix.ravel().tolist(), matrix.shape[1])


def _product(first: Range, second: Range) -> Range:
    if first.width != second.height:
        raise Fault("#VALUE!", "MMULT needs as many columns in one matrix as rows in the other")
    reserve(first.height, second.width)
    spend(len(first) * second.width / _PRODUCTS_A_STEP)
    return _cells(np.einsum("ij,jk->ik", _matrix(first), _matrix(second)))


def _identity(size: float) -> Range:
    if size < 1:
        raise Fault("#VALUE!", "its matrix is empty")
    reserve(size, size)
    return _cells(np.eye(int(size)))


def _observations(known: Range, given: Any, logarithms: bool) -> tuple[Array, Array]:
    """y, and x with a row for each y and a column for each variable."""
    y = _matrix(known).ravel()
    if logarithms and y.min() <= 0:
        raise Fault("#NUM!", "it takes the logarithm of a number that is not above 0")
    x: Array = np.arange(1.0, len(y) + 1) if given is OMITTED else _matrix(given)
    x = x.reshape(-1, 1) if x.size == len(y) else x if known.width == 1 else x.T
    if len(x) != len(y):
        raise Fault("#REF!", "its x and y have different sizes")
    spend(x.size * x.shape[1] ** 2 / _PRODUCTS_A_STEP)
    return np.log(y) if logarithms else y, x


def _fit(y: Array, x: Array, constant: bool) -> tuple[Array, float, list[int]]:
    """The slopes, the intercept and the columns used. One that the others explain gets a slope of 0."""
    centred = x - x.mean(axis=0) * constant
    used: list[int] = []
    for column in range(x.shape[1]):
        if np.linalg.matrix_rank(centred[:, [*used, column]]) > len(used):
            used.append(column)
    slopes = np.zeros(x.shape[1])
    slopes[used] = np.linalg.lstsq(centred[:, used], y - y.mean() * constant, rcond=None)[0]
    return slopes, float(y.mean() - x.mean(axis=0) @ slopes) if constant else 0.0, used


def _fit_statistics(y: Array, x: Array, constant: bool) -> list[list[Any]]:
    slopes, intercept, used = _fit(y, x, constant)
    middle, degrees = x[:, used].mean(axis=0) * constant, float(len(y) - len(used) - constant)
    left, whole = np.sum((y - x @ slopes - intercept) ** 2), np.sum((y - y.mean() * constant) ** 2)
    variance = left / degrees if degrees else np.float64(0)
    inverse = np.linalg.inv((x[:, used] - middle).T @ (x[:, used] - middle))
    errors = np.zeros(len(slopes))
    errors[used] = np.sqrt(variance * inverse.diagonal())
    of_intercept = math.sqrt(variance * (1 / len(y) + middle @ inverse @ middle)) if constant else MISSING
    ratio = float((whole - left) / len(used) / variance) if variance and used else Fault("#NUM!", "the fit is exact")
    rows: list[list[Any]] = [[float(1 - left / whole) if whole else 1.0, math.sqrt(variance)], [ratio, degrees]]
    rows.append([float(whole - left), float(left)])
    return [[*errors[::-1].tolist(), of_intercept], *(row + [MISSING] * (len(slopes) - 1) for row in rows)]


def _estimates(logarithms: bool, known: Range, given: Any, constant: Any, statistics: bool) -> Range:
    y, x = _observations(known, given, logarithms)
    slopes, intercept, _ = _fit(y, x, bool(constant))
    first = [math.exp(each) if logarithms else each for each in (*slopes[::-1].tolist(), intercept)]
    return from_lines([first, *(_fit_statistics(y, x, bool(constant)) if statistics else ())])


def _predictions(logarithms: bool, known: Range, given: Any, new: Any, constant: Any) -> Range:
    y, x = _observations(known, given, logarithms)
    slopes, intercept, _ = _fit(y, x, bool(constant))
    if new is OMITTED:
        line = (x @ slopes).reshape(-1, known.width)
    elif len(slopes) == 1:
        line = _matrix(new) * slopes[0]
    else:
        line = _matrix(new) @ slopes[:, None] if known.width == 1 else slopes[None] @ _matrix(new)
    return _cells(np.exp(line + intercept) if logarithms else line + intercept)


topic.for_sheets("MMULT(array a, array b)", "The matrix product.", _product, many=True)
topic.for_sheets("MINVERSE(array a)", "The inverse.", lambda a: _cells(np.linalg.inv(_matrix(a, True))), many=True)
topic.for_sheets("MDETERM(array a)", "The determinant.", lambda a: float(np.linalg.det(_matrix(a, True))))
topic.for_sheets("MUNIT(size)", "The identity matrix.", _identity, many=True)
for _logarithms, _estimate, _predict in ((False, "LINEST", "TREND"), (True, "LOGEST", "GROWTH")):
    topic.for_sheets(
        f"{_estimate}(array y, array x=?, logical constant=?, logical statistics=FALSE)",
        "The coefficients of a least-squares fit.",
        partial(_estimates, _logarithms),
        many=True,
    )
    topic.for_sheets(
        f"{_predict}(array y, array x=?, array new=?, logical constant=?)",
        "The values of a least-squares fit.",
        partial(_predictions, _logarithms),
        many=True,
    )
