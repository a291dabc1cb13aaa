"""A student's answer: what it says however it is written, and whether that is what was expected."""

import math
import re
from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from workbook.files.numbers import stated_number, stated_readings
from workbook.formulas.values import Fault, Value, text
from workbook.language import say
from workbook.marking.wording import figures_in, meant, says_none
from workbook.spreadsheet.reading.formats import shows_time

_NOTHING = re.compile(r"[\s\-–—−_.*/∞]*|\s*[$£€]\s*-\s*|n/?a|none|nil|x|inf(inity)?", re.IGNORECASE)
_MOST_CHOICES = 40
_TOKENS = re.compile(r"-?\d+(?:\.\d+)?|[^\W\d_]+")
_TRUTHS = {"true": True, "yes": True, "y": True, "false": False, "no": False, "n": False}


def as_number(found: Any) -> float | None:
    """The number in a cell, even one kept as text: `1,5`, `8:30`, `3 min`, `82/19` or `51/20 = 2.55`."""
    return found if type(found) is float else stated_number(found) if isinstance(found, str) else None


def shows_clock(format: str) -> bool:
    """True for a number format with minutes in it."""
    return ":" in format and shows_time(format)


def is_blank(found: Any) -> bool:
    """True for an empty cell, and for the dashes that people write for nothing."""
    return found is None or (isinstance(found, str) and _NOTHING.fullmatch(found) is not None)


def is_error(found: Any) -> bool:
    return isinstance(found, Fault)


def as_value(found: Any, words: Container[str] = ()) -> Value:
    """A cell as the model's formulas should see it. One of the `words`, in small letters, is no blank or number."""
    if isinstance(found, str) and found.strip().lower() in words:
        return found.strip()
    if (number := as_number(found)) is not None:
        return number
    return "" if is_blank(found) else found.strip() if isinstance(found, str) else found


def _figures(found: str) -> tuple[tuple[float, ...], ...]:
    return (readings,) if (readings := stated_readings(found)) else figures_in(found)


def nearest_value(found: Any, expected: Any) -> Value:
    """The same where a number is expected: `3 cars` is 3, and `6,290` is 6.29 or 6290, whichever is more like it."""
    figures = _figures(found) if isinstance(found, str) and type(expected) is float else ()
    if not figures:
        return as_value(found)
    return min(figures[0], key=lambda each: abs(math.log(abs(each / expected) or 1e-300)) if expected else 0)


def shown(value: Any, digits: int | None = None, exactly: bool = False) -> str:
    """With six figures, but always the cents of a large amount. `exactly` gives fifteen."""
    if value is None or value == "":
        return say("nothing") if value is None else say("a blank")
    if type(value) is float:
        if value.is_integer() and abs(value) < 1e15:
            return f"{int(value):0{digits or 1}}"
        return f"{value:.{15 if exactly else min(max(6, len(f'{abs(value):.0f}') + 2), 15)}g}"
    return value.code if hasattr(value, "code") else f'"{value[:60]}"' if isinstance(value, str) else text(value)


def _decimals(number: float) -> int:
    return next((places for places in range(10) if abs(number - round(number, places)) <= 1e-12 * abs(number)), 10)


def decimals_needed(number: float) -> int:
    """Two below 1, one below 100, and none from there up."""
    return 2 if abs(number) < 1 else 1 if abs(number) < 100 else 0


def _sensibly_rounded(found: float, expected: float, enough: int) -> bool:
    """True if `found` is `expected` to as many decimals as it needs, or as are `enough`.

    From two decimals on, the last digit may be one off, as after cutting it or rounding a step on the way.
    """
    places = max(_decimals(found), min(decimals_needed(expected), enough))
    exact = _decimals(expected)
    slack = 1.0 if places >= 2 and exact > places + 1 else 0.5
    return exact > places and abs(found - expected) <= slack * 10.0**-places * (1 + 1e-9)


def _tokens(words: str) -> list[Any]:
    return sorted(
        (round(float(each), 2), "") if each[-1].isdigit() else (math.inf, each)
        for each in _TOKENS.findall(words.lower())
    )


@dataclass(frozen=True)
class Timing:
    """How a column of times is read. Both are in the model's units."""

    step: float
    """A minute, or a second where the format shows seconds."""
    dial: float | None = None
    """Half a day, for times of day: 1:30 may be in the afternoon, or after midnight."""

    def unwound(self, number: float, expected: float) -> float:
        """A time as it was read off a clock, put in the half day that was expected if that is a later one."""
        return number + max(round((expected - number) / self.dial), 0) * self.dial if self.dial else number

    def accepts(self, number: float, expected: float, rounding: bool) -> bool:
        """With `rounding`, the seconds may be rounded or cut."""
        if not rounding:
            return abs(number - expected) <= 1e-3 * self.step
        steps, wanted = self.unwound(number, expected) / self.step, expected / self.step
        return abs(steps - wanted) <= 0.501 or abs(steps - math.floor(wanted + 1e-3)) <= 1e-3


@dataclass(frozen=True)
class Standard:
    """How closely the cells of one column must agree."""

    tolerance: float | None = None
    rounding: bool = False
    lenient: bool = False
    """True if 0 may stand for a blank, a blank for 0, and "A" for "Able"."""
    modulus: int | None = None
    """For random digits, where 00 and 100 are the same."""
    words: frozenset[str] = frozenset()
    """The texts that the column can hold, in small letters."""
    share: bool = False
    """True if it may be given as a percentage."""
    timing: Timing | None = None
    decimals: int = 2
    """Enough for the student's own numbers. No more are asked of their ROUND on other inputs."""
    never: float = math.inf
    """In an event list, a time from here on, such as 9999, is a blank."""

    def to_go_on_from(self, found: Any, expected: Any) -> Any:
        """After a right answer: a rounded number as the student has it, and else the model's."""
        value = nearest_value(found, expected)
        if not (isinstance(value, float) and isinstance(expected, float)):
            return expected
        if self.timing:
            value = self.timing.unwound(value, expected)
            return value if abs(value - expected) > 1e-3 * self.timing.step else expected
        rounded = 1e-9 < abs(value - expected) < 0.6 + (self.tolerance or 0)
        return value if rounded and not self.modulus and not (self.share and value > 1 >= expected) else expected

    def word_for(self, found: Any, choices: Sequence[Value]) -> Value | None:
        """The one of a column's `choices` that a cell would be right for, such as "Baker" for "B"."""
        spelt = (each for each in choices if str(each).lower() == str(found).strip().lower())
        loosely = (each for each in choices[:_MOST_CHOICES] if self.accepts(found, each))
        return next(chain(spelt, loosely), None)

    def accepts(self, found: Any, expected: Value | Fault) -> bool:
        if isinstance(expected, Fault):
            return is_error(found) or (
                found is not None and (is_blank(found) or found == 0 or as_number(found) is None)
            )
        if found is None or is_error(found):
            return found is None and expected == ""
        if isinstance(expected, bool):
            return (
                _TRUTHS.get(found.strip().lower(), as_number(found)) if isinstance(found, str) else found
            ) == expected
        if isinstance(expected, str):
            return self._accepts_text(found, expected) if expected.strip() else self._stands_for_blank(found)
        figures = _figures(found) if isinstance(found, str) else ((float(found),),)
        if not figures:
            nothing = expected == 0 and self.lenient and (is_blank(found) or says_none(found))
            return nothing or _TRUTHS.get(found.strip().lower()) == expected
        scales = (1, 100) if self.share and not self.timing and 0 < expected <= 1 else (1,)
        return all(
            any(self._accepts_number(number / scale, expected) for number in readings for scale in scales)
            for readings in figures
        )

    def _accepts_number(self, number: float, expected: float) -> bool:
        error = abs(number - expected)
        if self.modulus and abs(error - self.modulus) < 1e-6 and min(abs(number), abs(expected)) < 1e-6:
            return True
        if self.tolerance is not None:
            return error <= self.tolerance + 1e-9 * max(1, abs(expected))
        if self.timing:
            return self.timing.accepts(number, expected, self.rounding)
        close = min(1e-7 * abs(expected), 1e-3) if abs(expected) < 1e12 else 1e-14 * abs(expected)
        return error <= close + 1e-9 or (self.rounding and _sensibly_rounded(number, expected, self.decimals))

    def _stands_for_blank(self, found: Any) -> bool:
        """Among numbers, any word does: "idle", or "no order"."""
        if not isinstance(found, str):
            return found >= self.never or (found == 0 and self.lenient and not self.modulus)
        if self.words:
            return is_blank(found) and found.strip().lower() not in self.words
        return not any(map(str.isdigit, found)) or (as_number(found) or 0) >= self.never

    def _accepts_text(self, found: Any, expected: str) -> bool:
        wanted = expected.strip().lower()
        if isinstance(found, bool) and wanted in _TRUTHS:
            return found == _TRUTHS[wanted]
        if not isinstance(found, str):
            return bool(found == as_number(expected))
        if (written := found.strip().lower()) == wanted:
            return True
        if _tokens(written) == _tokens(wanted) != []:
            return True
        return written not in self.words and meant(written, self.words | {wanted}) == wanted


LOOSELY = Standard(rounding=True, lenient=True, share=True)
"""For telling what a cell is meant to be, before it is judged."""
