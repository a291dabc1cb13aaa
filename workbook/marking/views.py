"""How a student's column shows what the model's holds: as times of day, as numbers u, in cents, or in codes."""

import math
import re
from dataclasses import dataclass
from typing import Any

from workbook.marking.answers import as_number, as_value

_RANGE = re.compile(r"\s*\d+\s*(?:[-–—~]+|to|a|à)\s*(\d+)\s*")


@dataclass(frozen=True)
class Linear:
    """The student has `scale` times the model's number, plus `shift`: cents, a cost as a negative, digits for a u."""

    scale: float
    shift: float = 0.0

    def read(self, number: float) -> float:
        return round((number - self.shift) / self.scale, 12) + 0.0

    def write(self, number: float) -> float:
        return round(number * self.scale + self.shift, 12)


@dataclass(frozen=True)
class RangeEnd(Linear):
    """A range of digits in one cell, such as `11-30`, which stands for its upper end."""

    def end_of(self, found: Any) -> float | None:
        written = _RANGE.fullmatch(found) if isinstance(found, str) else None
        return (float(written[1]) or 10.0 ** len(written[1])) if written else None


@dataclass(frozen=True)
class Coded:
    """Each code, such as 1 or 2, with the model's word or flag that it stands for."""

    pairs: tuple[tuple[Any, Any], ...]


@dataclass(frozen=True)
class Clock:
    """Times of day or durations, where the model counts minutes or some other unit from 0."""

    origin: float
    per_day: float

    def read(self, number: float) -> float:
        return round((number - self.origin) * self.per_day, 5)

    def write(self, number: float) -> float:
        return number / self.per_day + self.origin


@dataclass(frozen=True)
class Dial:
    """Times of day as plain numbers. Five past eight is 485, 805 or 8.05, where an `hour` is 60, 100 or 1."""

    origin: float
    """In minutes from midnight."""
    hour: float

    def read(self, number: float) -> float:
        hours, rest = divmod(round(number, 9), self.hour)
        return round(60 * hours + rest / self._minute - self.origin, 6)

    def write(self, number: float) -> float:
        hours, minutes = divmod(number + self.origin, 60)
        return round(hours * self.hour + minutes * self._minute, 9)

    @property
    def _minute(self) -> float:
        return 0.01 if self.hour == 1 else 1.0


@dataclass(frozen=True)
class Share:
    """Numbers from 0 to `scale`, such as RAND's, where the model has `count` random digits."""

    scale: float
    count: int
    from_zero: bool
    closed_above: bool
    """True if a number on a boundary belongs to the range below it."""

    def read(self, number: float) -> float:
        exact = round(number / self.scale * self.count, 9)
        rank = min(max(math.ceil(exact) - 1 if self.closed_above else math.floor(exact), 0), self.count - 1)
        return float((rank + (not self.from_zero)) % self.count)

    def write(self, digits: float) -> float:
        return ((digits - (not self.from_zero)) % self.count + 0.5) / self.count * self.scale


@dataclass(frozen=True)
class Renumbered:
    """Random digits whose ranges start at 0 where the model's start at 1, or the reverse."""

    count: int
    step: int

    def read(self, number: float) -> float:
        return (number + self.step) % self.count

    def write(self, digits: float) -> float:
        return (digits - self.step) % self.count or float(self.count * (self.step < 0))


View = Clock | Dial | Share | Linear | Renumbered | Coded


def seen_through(view: View | None, found: Any) -> Any:
    """A student's cell in the model's terms."""
    if view is None:
        return found
    if isinstance(view, Coded):
        code = as_value(found)
        return dict(view.pairs).get(code.lower() if isinstance(code, str) else code, found)
    number = view.end_of(found) if isinstance(view, RangeEnd) else as_number(found)
    return found if number is None else view.read(number)


def written_as(view: View | None, value: Any) -> Any:
    """A model's value as the student's sheet would hold it."""
    if isinstance(view, Coded):
        return next((code for code, word in view.pairs if word == value), value)
    return view.write(value) if view and type(value) is float else value
