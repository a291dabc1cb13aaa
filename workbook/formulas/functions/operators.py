"""Arithmetic and comparison signs. They are entries of the function table like any other."""

import math
from typing import Any

import numpy as np

from workbook.formulas import arrays, values
from workbook.formulas.arrays import Array
from workbook.formulas.facts import ANY_TEXT, LOGICAL, Facts, Kind, between, of_value
from workbook.formulas.functions.criteria import SIGNS
from workbook.formulas.table import Shortcut, Topic
from workbook.formulas.values import Fault

topic = Topic("Operators")


def _sign(signature: str, doc: str, **fields: Any) -> None:
    topic.define(signature, doc, **{"elementwise": True, "spreads": True, **fields})


def _negated(a: Facts) -> Facts:
    return between(-a.high, -a.low, whole=a.whole, decimal=a.decimal)


def _sum(a: Facts, b: Facts) -> Facts:
    return between(a.low + b.low, a.high + b.high, whole=a.whole and b.whole, decimal=a.decimal and b.decimal)


def _product(a: Facts, b: Facts) -> Facts:
    corners = [x * y if x and y else 0.0 for x in (a.low, a.high) for y in (b.low, b.high)]
    return between(min(corners), max(corners), whole=a.whole and b.whole, decimal=a.decimal and b.decimal)


def _quotient(a: Facts, b: Facts) -> Facts:
    if b.holds(0) or not math.isfinite(b.low + b.high):
        return between(0 if a.low >= 0 and b.low >= 0 else -math.inf, math.inf, fallible=b.holds(0))
    corners = [x / y for x in (a.low, a.high) for y in (b.low, b.high)]
    return between(min(corners), max(corners), decimal=a.decimal and b.low == b.high and b.low in (2, 10, 100, 1000))


def _cannot_cancel(a: Facts, b: Facts) -> bool:
    return (a.whole and b.whole) or min(a.low, b.low) >= 0 or max(a.high, b.high) <= 0


def _far_apart(a: Facts, b: Facts) -> bool:
    return a.low > b.high + abs(b.high) * 1e-9 or a.high < b.low - abs(b.low) * 1e-9


def _added(a: float, b: float) -> float:
    total = a + b
    return 0.0 if -1.0 < total < 1.0 and abs(total) <= abs(b) * values.NEAR else total


_sign(
    "+(a, b)",
    "Adds.",
    cell=_added,
    array=lambda a, b: arrays.difference(a, -b),
    infer=_sum,
    shortcuts=(Shortcut(_cannot_cancel, "({0} + {1})", "{0} + {1}", np.add),),
)
_sign(
    "-(a, b)",
    "Subtracts. Numbers that agree to 15 digits give exactly 0.",
    cell=values.difference,
    array=arrays.difference,
    infer=lambda a, b: _sum(a, _negated(b)),
    shortcuts=(Shortcut(lambda a, b: _cannot_cancel(a, _negated(b)) or _far_apart(a, b), "({0} - {1})", "{0} - {1}"),),
)
_sign("*(a, b)", "Multiplies.", cell="({0} * {1})", array="{0} * {1}", infer=_product)
_sign("/(a, b)", "Divides.", cell="({0} / {1})", array="{0} / {1}", infer=_quotient)
_sign("negative(a)", "-a. As in Excel, -2^2 is 4.", cell="(-{0})", array="-{0}", infer=_negated)
_sign(
    "%(a)",
    "Divides by 100.",
    cell="({0} / 100.0)",
    array="{0} / 100.0",
    infer=lambda a: between(a.low / 100, a.high / 100),
)


def _raised(base: Array, exponent: Array) -> Array:
    # numpy has its own ways with a lone exponent of 2, 1/2 or -1; full arrays keep cells and columns alike.
    shape = np.broadcast(base, exponent).shape
    base, exponent = (np.broadcast_to(each, shape).flatten() for each in (base, exponent))
    return np.power(base, exponent).reshape(shape)


def _power(base: Array, exponent: Array) -> Array:
    if np.ndim(exponent) == 0:
        return base * base if exponent == 2 else _raised(base, exponent)
    return np.where(exponent == 2, base * base, _raised(base, exponent))


def _power_of_cell(base: float, exponent: float) -> float:
    result = base * base if exponent == 2 else float(np.power(np.array([base]), np.array([exponent]))[0])
    if not math.isfinite(result) or base == exponent == 0:
        if base == exponent == 0 or (base < 0 and not exponent.is_integer()):
            values.doubt(f"{base:.10g} is raised to the power {exponent:.10g}", "whether that is an error")
        raise Fault("#NUM!", f"{base:.10g} to the power {exponent:.10g} is not defined")
    return result


def _power_facts(a: Facts, b: Facts) -> Facts:
    if 0 < a.low == a.high < 1e9 and b.low == b.high and abs(b.low) <= 32:
        return of_value(_power_of_cell(float(a.low), float(b.low)))
    square = b.low == b.high == 2
    whole = a.whole and b.whole and b.low >= 0
    return between(0 if square or a.low >= 0 else -math.inf, math.inf, whole=whole, fallible=not square)


for _name, _topic in (("^", topic), ("POWER", Topic("Mathematics"))):
    _topic.define(
        f"{_name}(base, exponent)",
        "Raises to a power. 0^0 is an error, as in Excel.",
        cell=_power_of_cell,
        array=lambda a, b: np.where((a == 0) & (b == 0), np.nan, _power(a, b)),
        infer=_power_facts,
        elementwise=True,
        shortcuts=(Shortcut(lambda a, b: b.low == b.high == 2, None, "{0} * {0}"),),
    )

topic.define(
    "&(text a, text b)",
    "Joins text.",
    cell=lambda a, b: a + b if len(a) + len(b) <= values.LONGEST_TEXT else values.within_a_cell(a + b),
    infer=lambda a, b: ANY_TEXT,
    elementwise=True,
)


def exact(a: Facts, b: Facts) -> bool:
    """True if no two of their numbers can differ by rounding error alone."""
    return (a.whole and b.whole) or any(Kind.NUMBER not in x.kinds or x.low == x.high == 0 for x in (a, b))


def _equal_only_if_the_same(a: Facts, b: Facts) -> bool:
    """True if neither rounding error, nor capitals, nor TRUE for 1 can come into it."""
    both = a | b
    if Kind.TEXT in a.kinds & b.kinds and not (both.texts and len(set(map(str.lower, both.texts))) == len(both.texts)):
        return False
    return exact(a, b) and Kind.LOGICAL not in both.kinds


def _numbers_or_blanks(a: Facts, b: Facts) -> bool:
    return a.kinds | b.kinds == Kind.NUMBER | Kind.BLANK


def _order_of_cells(a: Any, b: Any) -> float:
    """An empty cell counts as the 0, "" or FALSE that suits the other side."""
    if a is None:
        return 0.0 if b is None else values.order(type(b)(), b)
    return values.order(a, type(a)() if b is None else b)


_CLEAR = "abs({0} - {1}) > abs({1}) * 1e-14 or not {0} - {1}"
"""Holds for two numbers that are the same, or too far apart for any spreadsheet to call them equal."""


def _comparison(sign: str, python: str, doc: str, near: str) -> None:
    """`near` is the array form, with SLACK for how far apart equal numbers may be."""
    plain, general = f"{{0}} {python} {{1}}", f"(order({{0}}, {{1}}) {python} 0)"
    equality, floats = sign in ("=", "<>"), "type({0}) is type({1}) is float"
    clear = f"not {floats} or {_CLEAR}" if equality else f"{floats} and ({_CLEAR})"
    topic.define(
        f"{sign}(value a, value b)",
        doc,
        cell=general,
        array=near.replace("SLACK", "abs({1}) * near"),
        infer=lambda a, b: LOGICAL,
        elementwise=True,
        shortcuts=(
            Shortcut(lambda a, b: exact(a, b) and a.numeric and b.numeric, f"({plain})", plain),
            Shortcut(lambda a, b: equality and _equal_only_if_the_same(a, b), f"({plain})"),
            Shortcut(exact, None, plain),
            Shortcut(lambda a, b: a.numeric and b.numeric, f"({plain} if {_CLEAR} else {general})"),
            Shortcut(_numbers_or_blanks, f"({plain} if {clear} else {general})"),
            Shortcut(lambda a, b: not (a.kinds | b.kinds) & ~ANY_TEXT.kinds, f"({{0}}.lower() {python} {{1}}.lower())"),
            Shortcut(lambda a, b: b.low >= 0, None, near.replace("SLACK", "{1} * near")),
        ),
    )
    holds = SIGNS[sign]
    topic.widen(f"{sign}(value a, value b)", lambda a, b: holds(_order_of_cells(a, b), 0))


_comparison("=", "==", "Equal to 15 digits. Text ignores case.", "abs({0} - {1}) <= SLACK")
_comparison("<>", "!=", "Not equal.", "abs({0} - {1}) > SLACK")
_comparison("<", "<", "Less. Text and blank rank above every number.", "{1} - {0} > SLACK")
_comparison("<=", "<=", "Less or equal.", "{0} - {1} <= SLACK")
_comparison(">", ">", "Greater.", "{0} - {1} > SLACK")
_comparison(">=", ">=", "Greater or equal.", "{1} - {0} <= SLACK")

COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
