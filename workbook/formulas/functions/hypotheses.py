"""The p-values of the classical tests."""

import math
from typing import Any

from workbook.formulas.functions.aggregates import mean_of
from workbook.formulas.functions.distributions import topic
from workbook.formulas.functions.maths import special
from workbook.formulas.functions.pairs import pairs_in
from workbook.formulas.functions.summaries import summary
from workbook.formulas.ranges import Range
from workbook.formulas.table import OMITTED
from workbook.formulas.values import Fault


def _chi_square(observed: Range, expected: Range) -> float:
    pairs, height, width = pairs_in(observed, expected), observed.height, observed.width
    if len(observed) < 2:
        raise Fault("#N/A", "a chi-square test needs two classes")
    degrees = (height - 1) * (width - 1) or len(observed) - 1
    return float(special().chdtrc(degrees, math.fsum((seen - due) ** 2 / due for seen, due in pairs)))


def _t_statistic(first: Range, second: Range, kind: int) -> tuple[float, float]:
    """With its degrees of freedom: for pairs (1), equal variances (2) or unequal ones (3)."""
    if kind == 1:
        gaps = [a - b for a, b in pairs_in(first, second)]
        return mean_of(gaps) / math.sqrt(summary("VAR.S", gaps) / len(gaps)), len(gaps) - 1
    a, b = first.numbers(), second.numbers()
    m, n, gap = len(a), len(b), mean_of(a) - mean_of(b)
    if kind == 2:
        pooled = (summary("DEVSQ", a) + summary("DEVSQ", b)) / (m + n - 2)
        return gap / math.sqrt(pooled * (1 / m + 1 / n)), m + n - 2
    u, v = summary("VAR.S", a) / m, summary("VAR.S", b) / n
    return gap / math.sqrt(u + v), (u + v) ** 2 / (u * u / (m - 1) + v * v / (n - 1))


def _t(first: Range, second: Range, tails: float, kind: float) -> float:
    if int(tails) not in (1, 2) or int(kind) not in (1, 2, 3):
        raise Fault("#NUM!", "a t test has 1 or 2 tails, and a type from 1 to 3")
    statistic, degrees = _t_statistic(first, second, int(kind))
    return int(tails) * float(special().stdtr(degrees, -abs(statistic)))


def _z(cells: Range, mean: float, deviation: Any) -> float:
    numbers = cells.numbers()
    deviation = summary("STDEV.S", numbers) if deviation is OMITTED else deviation
    return float(special().ndtr((mean - mean_of(numbers)) / deviation * math.sqrt(len(numbers))))


def _f(first: Range, second: Range) -> float:
    a, b = first.numbers(), second.numbers()
    ratio = 1 / (summary("VAR.S", b) / summary("VAR.S", a))
    return 2 * float(min(tail(len(a) - 1, len(b) - 1, ratio) for tail in (special().fdtr, special().fdtrc)))


topic.for_sheets("CHISQ.TEST(array observed, array expected)", "A chi-square test.", _chi_square, also="CHITEST")
topic.for_sheets("T.TEST(array a, array b, tails, type)", "A t test.", _t, also="TTEST")
topic.for_sheets("Z.TEST(array cells, mean, sd=?)", "A one-sided z test.", _z, also="ZTEST")
topic.for_sheets("F.TEST(array a, array b)", "A two-sided test of equal variances.", _f, also="FTEST")
