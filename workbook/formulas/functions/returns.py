"""Rates of return and of interest, and depreciation."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from workbook.formulas.functions.finance import future_value, net_present, topic
from workbook.formulas.ranges import Range
from workbook.formulas.table import FUNCTIONS
from workbook.formulas.values import Fault, cell_number, doubt
from workbook.formulas.work import spend

_RATES_TRIED = (-0.999999, -0.99, -0.9, -0.5, -0.2, 0.0, 0.2, 0.5, 1.0, 3.0, 10.0, 100.0, 1e4)


def _by_newton(balance: Callable[[float], float], rate: float) -> float | None:
    for _ in range(60):
        nudge = (1 + rate) * 1e-6
        slope = (balance(rate + nudge) - balance(rate - nudge)) / (2 * nudge)
        if not slope or not math.isfinite(slope):
            break
        rate -= (step := balance(rate) / slope)
        if not -1 < rate < math.inf:
            break
        if abs(step) < 1e-13 * (1 + abs(rate)):
            return rate
    return None


def _by_bracketing(balance: Callable[[float], float], guess: float) -> float | None:
    from scipy.optimize import brentq

    for low, high in sorted(pairwise(_RATES_TRIED), key=lambda ends: abs(ends[0] - guess)):
        if balance(low) * balance(high) <= 0:
            return float(brentq(balance, low, high, xtol=1e-15, disp=False))
    return None


def _root(balance: Callable[[float], float], guess: float, persists: bool) -> float:
    """The rate at which a balance is 0. Where Newton's method fails, Excel's IRR persists and its RATE does not."""
    if guess <= -1:
        raise Fault("#VALUE!", "its guess is a rate of -100% or less")
    if (rate := _by_newton(balance, guess)) is None:
        doubt(f"a rate is sought far from the guess {guess:g}", "whether they find it; give a closer guess")
        rate = _by_bracketing(balance, guess) if persists else None
    if rate is None:
        raise Fault("#NUM!", f"it finds no rate near {guess:g} that balances these payments")
    return rate


def _worth(rate: float, payments: Sequence[float], times: Any) -> float:
    spend(len(payments) / 10)
    with np.errstate(all="ignore"):
        return float(np.sum(np.array(payments) * (1 + rate) ** -np.array(times, dtype=float)))


def _return(payments: Sequence[float], times: Any, guess: float) -> float:
    if not payments or not min(payments) < 0 < max(payments):
        raise Fault("#NUM!", "a rate of return needs money both paid and received")
    return _root(lambda rate: _worth(rate, payments, times), guess, persists=True)


def _rate(periods: float, payment: float, present: float, future: float, advance: float, guess: float) -> float:
    if periods <= 0 or not min(payment, present, future) < 0 < max(payment, present, future):
        doubt("RATE is given payments that no rate balances", "whether that is an error")
        raise Fault("#NUM!", "a rate needs some periods, and money both paid and received")

    def balance(rate: float) -> float:
        with np.errstate(all="ignore"):
            return future - float(future_value(np.float64(rate), periods, payment, present, advance))

    return _root(balance, guess, persists=False)


def _dated(payments: Range, dates: Range) -> tuple[list[float], list[float]]:
    """The payments, and the years from the first to each."""
    days = [int(cell_number(cell)) for cell in dates]
    if len(payments) != len(days) or min(days) < max(days[0], 0):
        raise Fault("#NUM!", "it needs a date for each payment, and none before the first")
    return list(map(cell_number, payments)), [(day - days[0]) / 365 for day in days]


def _modified_return(cells: Range, borrowing: float, lending: float) -> float:
    payments = cells.numbers()
    gains = net_present(lending, Range(max(each, 0.0) for each in payments)) * (1 + lending) ** len(payments)
    costs = net_present(borrowing, Range(max(-each, 0.0) for each in payments)) * (1 + borrowing)
    return math.pow(1 / (costs / gains), 1 / (len(payments) - 1)) - 1


def _cumulative(name: str) -> Callable[..., float]:
    def cell(rate: float, periods: float, present: float, first: float, last: float, advance: float) -> float:
        if min(rate, periods, present) <= 0 or not 1 <= first <= last <= periods or advance not in (0, 1):
            raise Fault("#NUM!", "it needs a loan above 0, and periods within its term")
        spend(last - first)
        part: Any = FUNCTIONS[name].array
        return math.fsum(part(rate, np.arange(int(first), int(last) + 1.0), periods, present, 0.0, advance))

    return cell


def _double_declining(cost: float, salvage: float, life: float, period: float, factor: float) -> float:
    if min(cost, salvage) < 0 or factor <= 0 or not 0 < period <= life:
        raise Fault("#NUM!", "it needs a period within the asset's life")
    rate = min(factor / life, 1.0)
    worth = cost * math.pow(1 - rate, max(period - 1, 0))
    return max(min(worth * rate, worth - salvage), 0.0)


def _fixed_declining(cost: float, salvage: float, life: float, period: float, months: float) -> float:
    if min(cost, salvage) < 0 or not 1 <= months < 13 or not 0 < period <= life + 1:
        raise Fault("#NUM!", "it needs a period within the asset's life")
    rate, share = round(1 - math.pow(salvage / cost, 1 / life), 3), int(months) / 12
    if period < 2:
        return cost * rate * share
    return cost * (1 - rate * share) * (1 - rate) ** (int(period) - 2) * rate * (1 - share if period > life else 1)


def _compounding(convert: Callable[[float, int], float]) -> Callable[[float, float], float]:
    return lambda rate, times: convert(rate, int(times)) if rate > 0 and times >= 1 else math.nan


topic.define(
    "IRR(range payments, guess=0.1)",
    "The rate at which payments in periods 0, 1 and so on are worth 0 today.",
    cell=lambda cells, guess: _return(cells.numbers(), range(len(cells.numbers())), guess),
)
topic.define("RATE(periods, payment, present, future=0, type=0, guess=0.1)", "The rate of each period.", cell=_rate)
topic.define("MIRR(range payments, borrowing, lending)", "The modified rate of return.", cell=_modified_return)
topic.numeric("SLN(cost, salvage, life)", "Straight-line depreciation.", lambda cost, left, life: (cost - left) / life)
_IN_SHEETS: dict[str, tuple[str, Callable[..., float]]] = {
    "XNPV(rate, array payments, array dates)": (
        "The value of dated payments.",
        lambda rate, *flows: _worth(rate, *_dated(*flows)),
    ),
    "XIRR(array payments, array dates, guess=0.1)": (
        "The return of dated payments.",
        lambda payments, dates, guess: _return(*_dated(payments, dates), guess),
    ),
    "CUMIPMT(rate, periods, present, first, last, type)": ("The interest of some periods.", _cumulative("IPMT")),
    "CUMPRINC(rate, periods, present, first, last, type)": ("The principal of some periods.", _cumulative("PPMT")),
    "ISPMT(rate, period, periods, present)": ("Interest, repaid evenly.", lambda r, k, n, loan: loan * r * (k / n - 1)),
    "EFFECT(rate, times)": ("The effective rate.", _compounding(lambda rate, n: (1 + rate / n) ** n - 1)),
    "NOMINAL(rate, times)": ("The nominal rate.", _compounding(lambda rate, n: n * ((1 + rate) ** (1 / n) - 1))),
    "RRI(periods, present, future)": (
        "The rate of growth.",
        lambda n, now, then: math.pow(then / now, 1 / max(n, 0)) - 1,
    ),
    "PDURATION(rate, present, future)": (
        "The periods of growth.",
        lambda rate, now, then: (math.log(then) - math.log(now)) / math.log1p(rate) if rate > 0 else math.nan,
    ),
    "FVSCHEDULE(present, array rates)": (
        "The value after changing rates.",
        lambda present, rates: present * math.prod(1 + cell_number(rate) for rate in rates),
    ),
    "SYD(cost, salvage, life, period)": (
        "Sum-of-years depreciation.",
        lambda cost, left, life, k: (
            (cost - left) * (life - k + 1) * 2 / (life * (life + 1)) if 0 < k <= life else math.nan
        ),
    ),
    "DDB(cost, salvage, life, period, factor=2)": ("Double-declining depreciation.", _double_declining),
    "DB(cost, salvage, life, period, months=12)": ("Fixed-declining depreciation.", _fixed_declining),
}
for _signature, (_doc, _cell) in _IN_SHEETS.items():
    topic.for_sheets(_signature, _doc, _cell)
