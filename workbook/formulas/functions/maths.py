"""Rounding, remainders, logarithms, trigonometry and counting."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from workbook.formulas import arrays, values
from workbook.formulas.arrays import Array
from workbook.formulas.facts import Facts, between
from workbook.formulas.table import Shortcut, Topic
from workbook.formulas.values import Fault

rounding = Topic("Rounding")
topic = Topic("Mathematics")

EXACT = 2.0**53
"""Whole numbers from here up are no longer all floats."""
_NUDGE = 2.0**-49
_TENS = [float(10**exponent) for exponent in range(309)]
_POWERS = np.array(_TENS)


def special() -> Any:
    """scipy.special, imported on first use because most models never need it."""
    import scipy.special

    return scipy.special


def floor(x: Array) -> Array:
    """Round down the decimal value: 0.29 * 100 is stored just under 29, and still gives 29."""
    return np.floor(x + np.minimum(np.abs(x) * _NUDGE, 0.01))


def floor_of_cell(x: float) -> float:
    nudge = abs(x) * _NUDGE
    return float(math.floor(x + (nudge if nudge < 0.01 else 0.01)))


def _to_digits(whole: Callable[[Array], Array]) -> Callable[[Array, Array], Array]:
    """Round the size of a number at some decimal place, by a rule for whole numbers."""

    def compute(x: Array, digits: Array) -> Array:
        scale = _POWERS.take(np.abs(digits).astype(np.intp), mode="clip")
        up, down = np.where(digits >= 0, scale, 1.0), np.where(digits >= 0, 1.0, scale)
        size = np.abs(x) * up / down
        return np.where(size < 1e15, np.copysign(whole(size) / up * down, x), x)

    return compute


def round_cell(x: float, digits: float, nudge: float = 0.5, direction: int = 1) -> float:
    """To the nearest. With no nudge it goes towards zero, and in the other direction away from it."""
    scale = _TENS[int(abs(digits))] if abs(digits) < len(_TENS) else _TENS[-1]
    size = abs(x) * scale if digits >= 0 else abs(x) / scale
    if size >= 1e15:
        return x
    whole = floor_of_cell(direction * size + nudge)
    return math.copysign(whole / scale if digits >= 0 else whole * scale, x)


def _rounded(x: Facts, digits: Facts) -> Facts:
    high = max(x.high, 0) + 1 if digits.low >= 0 else math.inf
    return between(0 if x.low >= 0 else -math.inf, high, whole=x.whole or digits.high <= 0, decimal=True)


def _small(x: Facts, scale: float = 1) -> bool:
    """True if it needs neither a sign nor the limit on its nudge."""
    return x.low >= 0 and x.high * scale < 1e12


def _floor_of_small(x: Array) -> Array:
    return np.floor(x + x * _NUDGE)


def _round_small(x: Array, digits: Array) -> Array:
    scale = _POWERS[int(digits.flat[0])]
    return _floor_of_small(x * scale + 0.5) / scale


rounding.numeric(
    "ROUND(x, digits=0)",
    "Halves go away from zero, on the decimal value: 1.005 gives 1.01.",
    _to_digits(lambda size: floor(size + 0.5)),
    cell=round_cell,
    infer=_rounded,
    shortcuts=(
        Shortcut(lambda x, n: n.whole and 0 <= n.low == n.high < 15 and _small(x, 10**n.high), None, _round_small),
    ),
)
rounding.numeric(
    "ROUNDDOWN(x, digits=0)",
    "Towards zero.",
    _to_digits(floor),
    cell=partial(round_cell, nudge=0.0),
    infer=_rounded,
    also="TRUNC",
)
rounding.numeric(
    "ROUNDUP(x, digits=0)",
    "Away from zero.",
    _to_digits(lambda size: -floor(-size)),
    cell=partial(round_cell, nudge=0.0, direction=-1),
    infer=_rounded,
)
rounding.numeric(
    "INT(x)",
    "Down to a whole number.",
    floor,
    cell=floor_of_cell,
    spreads=True,
    infer=lambda x: between(float(np.floor(x.low)), float(floor(x.high)), whole=True),
    shortcuts=(Shortcut(_small, None, _floor_of_small),),
)


def _multiple(x: Facts, step: Facts) -> Facts:
    return between(0 if x.low >= 0 else -math.inf, math.inf, whole=step.whole, decimal=step.decimal, fallible=True)


def to_multiple(direction: int, x: Any, step: Any) -> Any:
    """Down (-1) or up (1), for cells and arrays alike."""
    steps = -direction * x / step
    return -direction * (floor_of_cell(steps) if type(steps) is float else floor(steps)) * step


def _away_from_zero(x: Array, odd: int) -> Array:
    return np.where(x < 0, -1.0, 1.0) * (np.ceil((np.abs(x) + odd) / 2) * 2 - odd)


for _name, _doc, _direction in (("FLOOR", "Down", -1), ("CEILING", "Up", 1)):
    for _spelling in (_name, f"{_name}.MATH"):
        rounding.numeric(
            f"{_spelling}(x, step=1)",
            f"{_doc} to a multiple of a positive step.",
            partial(to_multiple, _direction),
            lambda x, step: step > 0,
            infer=_multiple,
            excel=_name,
        )
for _name, _odd in (("EVEN", 0), ("ODD", 1)):
    rounding.numeric(
        f"{_name}(x)",
        f"Away from zero, to an {_name.lower()} number.",
        partial(_away_from_zero, odd=_odd),
        infer=lambda x: between(-math.inf, math.inf, whole=True),
    )
rounding.numeric(
    "MROUND(x, step)",
    "To the nearest multiple of a step of the same sign.",
    lambda x, step: np.where(step == 0, 0.0, floor(x / step + 0.5) * step),
    lambda x, step: x * step >= 0,
    infer=_multiple,
    elementwise=False,
)


def _whole_mod(a: Array, b: Array) -> Array:
    return a - b * np.floor(a / b)


def _mod(a: Array, b: Array) -> Array:
    whole = (a == np.floor(a)) & (b == np.floor(b))
    rest = np.where(whole, _whole_mod(a, b), arrays.difference(a, b * floor(a / b)))
    return np.where(np.abs(a) < EXACT, rest, np.nan)


def mod_of_cell(a: float, b: float) -> float:
    if abs(a) >= EXACT:
        values.doubt(f"MOD is given {a:.3g}", "the remainder of so large a number")
        raise Fault("#NUM!", f"MOD of {a:.3g} loses digits in a spreadsheet; split the multiplier at 65536")
    return a % b if a.is_integer() and b.is_integer() else values.difference(a, b * floor_of_cell(a / b))


def _mod_facts(a: Facts, b: Facts) -> Facts:
    risky = b.holds(0) or max(-a.low, a.high) >= EXACT
    whole = a.whole and b.whole
    return between(min(b.low, 0), max(b.high - whole, 0), whole=whole, decimal=a.decimal and b.decimal, fallible=risky)


topic.define(
    "MOD(x, divisor)",
    "The remainder, with the divisor's sign. An error from 2^53 up, where digits are lost.",
    cell=mod_of_cell,
    array=_mod,
    infer=_mod_facts,
    spreads=True,
    elementwise=True,
    shortcuts=(
        Shortcut(lambda a, b: a.whole and b.whole and not _mod_facts(a, b).fallible, "({0} % {1})", _whole_mod),
    ),
)
topic.numeric(
    "QUOTIENT(x, divisor)",
    "The whole part of a division.",
    lambda a, b: np.copysign(floor(np.abs(a / b)), a / b),
    infer=lambda a, b: between(-math.inf, math.inf, whole=True, fallible=True),
    elementwise=False,
)
topic.numeric(
    "ABS(x)",
    "The size of a number.",
    np.abs,
    cell=abs,
    spreads=True,
    infer=lambda x: between(0, max(-x.low, x.high), whole=x.whole, decimal=x.decimal),
)
topic.numeric("SIGN(x)", "-1, 0 or 1.", np.sign, infer=lambda x: between(-1, 1, whole=True))
topic.numeric(
    "SQRT(x)", "The square root.", np.sqrt, spreads=True, infer=lambda x: between(0, math.inf, fallible=x.low < 0)
)
topic.numeric(
    "EXP(x)", "e to a power.", np.exp, spreads=True, infer=lambda x: between(0, math.inf, fallible=x.high > 700)
)


def _logarithm(x: Facts) -> Facts:
    return between(0 if x.low >= 1 else -745, 0 if x.high <= 1 else 710, fallible=x.low <= 0)


topic.numeric("LN(x)", "The natural logarithm.", np.log, spreads=True, infer=_logarithm)
topic.numeric("LOG10(x)", "The logarithm to base 10.", np.log10, spreads=True, infer=_logarithm)
topic.numeric(
    "LOG(x, base=10)", "The logarithm to a base.", lambda x, base: np.log(x) / np.log(base), lambda x, base: base > 0
)
topic.define(
    "PI()", "3.14159…", cell=lambda: math.pi, array=lambda: np.float64(math.pi), infer=lambda: between(math.pi, math.pi)
)
topic.numeric("SIN(x)", "The sine of radians.", np.sin, infer=lambda x: between(-1, 1))
topic.numeric("COS(x)", "The cosine of radians.", np.cos, infer=lambda x: between(-1, 1))
topic.numeric("TAN(x)", "The tangent of radians.", np.tan)
topic.numeric("ASIN(x)", "The arcsine.", np.arcsin)
topic.numeric("ACOS(x)", "The arccosine.", np.arccos)
topic.numeric("ATAN(x)", "The arctangent.", np.arctan)
topic.numeric(
    "ATAN2(x, y)",
    "The angle of the point (x, y).",
    lambda x, y: np.arctan2(y + 0.0, x),
    lambda x, y: (x != 0) | (y != 0),
)
topic.numeric("SINH(x)", "The hyperbolic sine.", np.sinh)
topic.numeric("COSH(x)", "The hyperbolic cosine.", np.cosh)
topic.numeric("TANH(x)", "The hyperbolic tangent.", np.tanh)
topic.numeric("RADIANS(degrees)", "Degrees as radians.", np.radians)
topic.numeric("DEGREES(radians)", "Radians as degrees.", np.degrees)


def counted(*_: Facts) -> Facts:
    return between(0, math.inf, whole=True, fallible=True)


def _euclid(ufunc: np.ufunc) -> Callable[[Array, Array], Array]:
    return lambda a, b: ufunc(a.astype(np.int64), b.astype(np.int64)).astype(float)


def _natural(a: Array, b: Array) -> Array:
    return (a >= 0) & (b >= 0) & (a < EXACT) & (b < EXACT)


topic.numeric(
    "FACT(n)", "The factorial.", lambda n: np.round(special().gamma(floor(n) + 1)), lambda n: n >= 0, infer=counted
)
topic.numeric(
    "COMBIN(n, k)",
    "The ways to choose k of n.",
    lambda n, k: np.round(special().binom(floor(n), floor(k))),
    lambda n, k: (k >= 0) & (floor(k) <= n),
    infer=counted,
)
topic.numeric(
    "PERMUT(n, k)",
    "The ways to put k of n in order.",
    lambda n, k: np.round(special().poch(floor(n) - floor(k) + 1, floor(k))),
    lambda n, k: (k >= 0) & (floor(k) <= n),
    infer=counted,
)
topic.numeric("GCD(a, b)", "The greatest common divisor.", _euclid(np.gcd), _natural, infer=counted, elementwise=False)
topic.numeric("GAMMA(x)", "The gamma function.", lambda x: special().gamma(x), newer=True)
topic.numeric("GAMMALN(x)", "The logarithm of the gamma function.", lambda x: special().gammaln(x), lambda x: x > 0)
