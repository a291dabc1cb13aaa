"""Loans and investments. As in Excel, money paid out is negative, and `type` is 1 for payments in advance."""

import math

import numpy as np

from workbook.formulas.arrays import Array
from workbook.formulas.functions.aggregates import numbers_in
from workbook.formulas.ranges import Range
from workbook.formulas.table import Topic
from workbook.formulas.values import Fault

topic = Topic("Finance")


def _growth(rate: Array, periods: Array) -> Array:
    return np.exp(periods * np.log1p(rate))


def _annuity(rate: Array, periods: Array, advance: Array) -> Array:
    """What a payment of 1 in each period has grown to by the end."""
    return np.where(rate == 0, periods, np.expm1(periods * np.log1p(rate)) / rate * (1 + rate * (advance != 0)))


def future_value(rate: Array, periods: Array, payment: Array, present: Array, advance: Array) -> Array:
    return -(present * _growth(rate, periods) + payment * _annuity(rate, periods, advance))


def _present(rate: Array, periods: Array, payment: Array, future: Array, advance: Array) -> Array:
    return -(future + payment * _annuity(rate, periods, advance)) / _growth(rate, periods)


def _payment(rate: Array, periods: Array, present: Array, future: Array, advance: Array) -> Array:
    return -(future + present * _growth(rate, periods)) / _annuity(rate, periods, advance)


def _interest(rate: Array, period: Array, periods: Array, present: Array, future: Array, advance: Array) -> Array:
    owed = future_value(rate, period - 1, _payment(rate, periods, present, future, advance), present, advance)
    return np.where(advance == 0, owed * rate, owed * rate / (1 + rate) * (period != 1))


def _principal(rate: Array, period: Array, *loan: Array) -> Array:
    return _payment(rate, *loan) - _interest(rate, period, *loan)


def _periods(rate: Array, payment: Array, present: Array, future: Array, advance: Array) -> Array:
    level = payment * (1 + rate * (advance != 0)) / rate
    return np.where(
        rate == 0, -(present + future) / payment, np.log((level - future) / (level + present)) / np.log1p(rate)
    )


def _within_term(rate: Array, period: Array, periods: Array, *_: Array) -> Array:
    return (period >= 1) & (period <= periods)


def net_present(rate: float, *payments: Range) -> float:
    if rate == -1:
        raise Fault("#DIV/0!", "NPV is given a rate of -100%")
    return math.fsum(each * (1 + rate) ** -period for period, each in enumerate(numbers_in(*payments), 1))


topic.numeric("FV(rate, periods, payment, present=0, type=0)", "The value after the last period.", future_value)
topic.numeric("PV(rate, periods, payment, future=0, type=0)", "The value today.", _present)
topic.numeric("PMT(rate, periods, present, future=0, type=0)", "The payment of each period.", _payment)
topic.numeric(
    "IPMT(rate, period, periods, present, future=0, type=0)", "The interest in one payment.", _interest, _within_term
)
topic.numeric(
    "PPMT(rate, period, periods, present, future=0, type=0)", "The principal in one payment.", _principal, _within_term
)
topic.numeric("NPER(rate, payment, present, future=0, type=0)", "The number of periods.", _periods)
topic.define(
    "NPV(rate, range payments)",
    "The value today of payments at the ends of periods 1, 2 and so on.",
    repeat=1,
    cell=net_present,
    on_nothing=0.0,
)
topic.widen("NPV(rate, numbers payments)", net_present, repeat=1)
