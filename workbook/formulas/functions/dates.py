"""Dates and times of day. A date is a count of days, and a time is a part of one."""

import math
from calendar import isleap
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

import numpy as np

from workbook.formulas.facts import between
from workbook.formulas.functions.maths import floor_of_cell, round_cell
from workbook.formulas.serials import LAST_DAY, SECONDS_A_DAY, date_of, days_in, leading_date, serial_of
from workbook.formulas.table import OMITTED, Topic
from workbook.formulas.values import Fault, cell_number, doubt, spelled_number
from workbook.formulas.work import spend

topic = Topic("Dates and times")

_WEEK_STARTS = {1: 1, 2: 2, 3: 2, **{kind: kind - 9 for kind in range(11, 18)}}
"""For each of Excel's kinds of week, its first day as a serial number."""


def _day_and_second(moment: float) -> tuple[int, int]:
    """To the nearest second."""
    if not 0 <= moment < LAST_DAY + 1:
        doubt(f"{moment:g} is used as a date or time", "whether it is one")
        raise Fault("#NUM!", f"{moment:g} is no date or time")
    return divmod(math.floor(moment * SECONDS_A_DAY + 0.5), SECONDS_A_DAY)


def _day(moment: float) -> int:
    day = _day_and_second(moment)[0]
    if day > moment + 1e-9:
        doubt(f"{moment!r} is within half a second of midnight", "which day that is; take its INT first")
    return day


def _on_calendar(day: int) -> int:
    if day < 61:
        doubt(f"{day} is used as a date", "the days before March 1900")
    return day


def _part(place: int) -> Callable[[float], float]:
    return lambda moment: float(date_of(_on_calendar(_day(moment)))[place])


def _time(hour: float, minute: float, second: float) -> float:
    seconds = sum(round_cell(part, 0, nudge=0.0) * size for part, size in ((hour, 3600), (minute, 60), (second, 1)))
    if max(map(abs, (hour, minute, second))) >= 32768:
        doubt(f"TIME is given {hour:g}, {minute:g} and {second:g}", "parts above 32,767; divide by 24, 1440 or 86400")
    if seconds < 0 or max(hour, minute, second) >= 32768:
        raise Fault("#NUM!", "TIME is given less than no time, or a part above 32,767")
    return seconds % SECONDS_A_DAY / SECONDS_A_DAY


def _date(year: float, month: float, day: float) -> float:
    if not 1900 <= year < 9999 or max(abs(month), abs(day)) >= 32768 or min(month % 1 and month, day % 1 and day) < 0:
        doubt(f"DATE is given {year:g}, {month:g} and {day:g}", "which date that is")
    with suppress(ValueError, OverflowError):
        if 0 <= year < 10000:
            serial = serial_of(int(year) + 1900 * (year < 1900), int(floor_of_cell(month)), int(floor_of_cell(day)))
            return float(_on_calendar(serial))
    raise Fault("#NUM!", "the date is outside the years 1900 to 9999")


def _days_into_week(day: int, kind: float) -> int:
    if int(kind) not in _WEEK_STARTS:
        raise Fault("#NUM!", f"there is no week of type {kind:g}")
    return (day - _WEEK_STARTS[int(kind)]) % 7


def _weekday(moment: float, kind: float) -> float:
    return float(_days_into_week(_day(moment), kind) + (int(kind) != 3))


def _week(moment: float, kind: float) -> float:
    year, month, day = date_of(_day(moment))
    if kind == 21:
        return float(date(year, month, day).isocalendar().week)
    new_year = serial_of(year, 1, 1)
    return float((_day(moment) - new_year + _days_into_week(new_year, kind)) // 7 + 1)


def _months_later(moment: float, months: float, day: int = 0) -> float:
    year, month, own_day = date_of(_on_calendar(_day(moment)))
    month += int(months)
    return _date(year, month, min(day or own_day, days_in(year, month)))


def _date_difference(start: float, end: float, unit: str) -> float:
    first, last = _day(start), _day(end)
    (year, month, day), (end_year, end_month, end_day) = date_of(first), date_of(last)
    months = (end_year - year) * 12 + end_month - month - (end_day < day)
    spans = {"D": last - first, "M": months, "Y": months // 12, "YM": months % 12}
    spans |= {
        "MD": last - serial_of(year, month + months, day),
        "YD": last - serial_of(year + months // 12, month, day),
    }
    if first > last or unit.upper() not in spans:
        raise Fault("#NUM!", "DATEDIF needs its dates in order, and a unit such as D, M or Y")
    return float(spans[unit.upper()])


def _days_360(start: float, end: float, european: bool, for_years: bool = False) -> float:
    """DAYS360 and YEARFRAC differ on a span that starts on the last of February."""
    (year, month, day), (end_year, end_month, end_day) = date_of(_day(start)), date_of(_day(end))
    from_february = not european and (month, day) == (2, days_in(year, 2))
    if european or day >= 30 or (from_february and not for_years):
        end_day = min(end_day, 30)
    elif from_february and (end_month, end_day) == (2, days_in(end_year, 2)):
        end_day = 30
    return float((end_year - year) * 360 + (end_month - month) * 30 + end_day - (30 if from_february else min(day, 30)))


def _year_length(first: int, last: int) -> float:
    start, end = date_of(first), date_of(last)
    years = range(start[0], end[0] + 1)
    if len(years) == 1 or end > (start[0] + 1, *start[1:]):
        return 365 + sum(map(isleap, years)) / len(years)
    return 365 + any(isleap(year) and start <= (year, 2, 29) <= end for year in years)


def _years(start: float, end: float, basis: float) -> float:
    first, last = sorted((_day(start), _day(end)))
    if not 0 <= basis < 5:
        raise Fault("#NUM!", f"there is no way {basis:g} of counting days")
    if int(basis) in (0, 4):
        return _days_360(first, last, basis >= 4, for_years=True) / 360
    return (last - first) / {1: _year_length(first, last), 2: 360, 3: 365}[int(basis)]


def _is_working(weekend: Any, holidays: Any) -> Callable[[int], bool]:
    """A weekend is one of Excel's numbers for it, or seven digits from Monday with 1 for a day off."""
    if isinstance(weekend, str) and len(weekend) == 7 and set(weekend) in ({"0"}, {"0", "1"}):
        off = {(place + 2) % 7 for place, digit in enumerate(weekend) if digit == "1"}
    elif (code := 1 if weekend is OMITTED else int(cell_number(weekend))) in (*range(1, 8), *range(11, 18)):
        off = {code - 1, code % 7} if code < 8 else {(code - 10) % 7}
    else:
        raise Fault("#NUM!", "there is no such weekend")
    free = set() if holidays is OMITTED else {_day(cell_number(cell)) for cell in holidays if cell is not None}
    return lambda day: day % 7 not in off and day not in free


def _working_days(start: float, end: float, weekend: Any, holidays: Any) -> float:
    first, last = sorted((_day(start), _day(end)))
    spend(last - first)
    return float(sum(map(_is_working(weekend, holidays), range(first, last + 1))) * (1 if start <= end else -1))


def _working_day(start: float, days: float, weekend: Any, holidays: Any) -> float:
    works, day, left = _is_working(weekend, holidays), _day(start), abs(int(days))
    spend(7 * left)
    while left:
        day = _day(day + math.copysign(1, days))
        left -= works(day)
    return float(day)


def _spelled_moment(text: str, is_one: bool) -> float:
    if not is_one or (moment := spelled_number(text)) is None:
        raise Fault("#VALUE!", f'"{text}" is no date or time')
    return moment


def _clock_part(name: str, seconds: int, count: int) -> None:
    def of_many(time: Any) -> Any:
        parts = np.floor(np.floor(time * SECONDS_A_DAY + 0.5) / seconds)
        return parts - count * np.floor(parts / count)

    topic.numeric(
        f"{name}(time)",
        f"From 0 to {count - 1}.",
        of_many,
        lambda time: (time >= 0) & (time < LAST_DAY + 1),
        cell=lambda time: float(_day_and_second(time)[1] // seconds % count),
        infer=lambda _: between(0, count - 1, whole=True, fallible=True),
        elementwise=False,
    )


def _whole(signature: str, doc: str, cell: Callable[..., float], low: float, high: float) -> None:
    topic.define(signature, doc, cell=cell, infer=lambda *_: between(low, high, whole=True, fallible=True))


topic.define(
    "TIME(hour, minute, second)",
    "A time as a part of a day. Fractions and whole days are dropped.",
    cell=_time,
    infer=lambda *_: between(0, 1, fallible=True),
)
_clock_part("HOUR", 3600, 24)
_clock_part("MINUTE", 60, 60)
_clock_part("SECOND", 1, 60)
_whole("DATE(year, month, day)", "A date as a count of days. Months and days carry over.", _date, 0, LAST_DAY)
_whole("YEAR(date)", "The year.", _part(0), 1900, 9999)
_whole("MONTH(date)", "From 1 to 12.", _part(1), 1, 12)
_whole("DAY(date)", "The day of the month.", _part(2), 0, 31)
_whole("WEEKDAY(date, type=1)", "From 1 on Sunday, or with type 2 from 1 on Monday.", _weekday, 0, 7)
_whole("EDATE(date, months)", "The same day, some months later.", _months_later, 0, LAST_DAY)
_whole(
    "EOMONTH(date, months)",
    "The month's last day, some months later.",
    partial(_months_later, day=31),
    0,
    LAST_DAY,
)

topic.for_sheets("DAYS(end, start)", "The days between.", lambda end, start: float(_day(end) - _day(start)))
topic.for_sheets("DAYS360(start, end, logical european=FALSE)", "The days between, at 30 a month.", _days_360)
topic.for_sheets("DATEDIF(start, end, text unit)", "The whole days, months or years between.", _date_difference)
topic.for_sheets("YEARFRAC(start, end, basis=0)", "The years between.", _years)
topic.for_sheets("WEEKNUM(date, type=1)", "The week of the year.", _week)
topic.for_sheets("ISOWEEKNUM(date)", "The week of the year, by ISO 8601.", lambda moment: _week(moment, 21))
for _name, _second, _doc, _cell in (
    ("NETWORKDAYS", "end", "The working days between.", _working_days),
    ("WORKDAY", "days", "The date some working days later.", _working_day),
):
    topic.for_sheets(f"{_name}.INTL(start, {_second}, value weekend=?, range holidays=?)", _doc, _cell)
    topic.for_sheets(
        f"{_name}(start, {_second}, range holidays=?)", _doc, lambda a, b, free, cell=_cell: cell(a, b, OMITTED, free)
    )
topic.for_sheets(
    "DATEVALUE(text text)", "The date in a text.", lambda text: _spelled_moment(text, bool(leading_date(text))) // 1
)
topic.for_sheets(
    "TIMEVALUE(text text)",
    "The time in a text.",
    lambda text: _spelled_moment(text, bool(":" in text or text.upper().endswith("M") or leading_date(text))) % 1,
)
