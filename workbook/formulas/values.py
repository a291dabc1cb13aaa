"""Single cells as Python values: a float, a str, a bool, or "" for blank. An error is a Fault.

A workbook also has empty cells, which are None. A model has none.
"""

import math
import re
from collections.abc import Callable
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

from workbook.files.numbers import clock_time, parse_number
from workbook.formulas.serials import leading_date

Value = float | str | bool

BLANK = ""
LONGEST_TEXT = 32767
NEAR = 2.0**-48
"""Numbers whose relative difference is below this agree to 15 digits, and count as equal."""
CLOSE = 2e-14
"""Numbers whose relative difference is above this are equal by no rule of any spreadsheet."""

ERROR_CODES = {
    **{code: n for n, code in enumerate(("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"), 1)},
    **{"#SPILL!": 9, "#CALC!": 14},
}
"""With the number that ERROR.TYPE gives each."""

doubts: ContextVar[dict[str, str] | None] = ContextVar("doubts", default=None)
"""Collects what spreadsheets compute differently from each other, with the first example of each."""

CLOSE_CALLS = "whether numbers so close are equal; ROUND them first"

NUMERAL = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?\s*", re.ASCII)
_READ_BY_SOME = re.compile(r"\W*\d[\d\W]*|true|false", re.IGNORECASE)  # Such as 5%, $3, 1,000, 1/2 and 12:30.
_GROUPED_ELSEWHERE = re.compile(r"\d[ ']\d|[^ -~£¥€]")  # Such as 1 000, which is a number only in other languages.


class Fault(ArithmeticError):
    """A spreadsheet error such as #DIV/0!, with its cause in words. It is raised, or stands in a cell."""

    def __init__(self, code: str, cause: str = "") -> None:
        super().__init__(code, cause)
        self.code = code
        self.cause = cause

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fault) and other.code == self.code

    def __hash__(self) -> int:
        return hash(self.code)

    def __str__(self) -> str:
        return self.code

    @staticmethod
    def of(error: Exception) -> "Fault":
        """The Fault that one of Python's own arithmetic errors stands for."""
        if isinstance(error, Fault):
            return error
        if isinstance(error, ZeroDivisionError):
            return Fault("#DIV/0!", "it divides by zero")
        return Fault("#NUM!", "the number is too large")


Content = Value | Fault
"""What a cell that is not empty holds."""


def doubt(example: str, matter: str) -> None:
    """Note for the run's warnings that spreadsheets disagree on a matter."""
    if (noted := doubts.get()) is not None:
        noted.setdefault(matter, example)


def attempt(compute: Callable[[], Value]) -> Value | Fault:
    """Return an error instead of raising it, for functions such as IFERROR."""
    try:
        return compute()
    except (ArithmeticError, ValueError) as error:
        return Fault.of(error)


def defined(value: Any) -> Any:
    """Raise the error that an undefined result holds."""
    if isinstance(value, Fault):
        raise Fault(value.code, value.cause)
    return value


def number(value: Value) -> float:
    """A value as arithmetic sees it."""
    if not isinstance(value, str):
        return float(value)
    if NUMERAL.fullmatch(value):
        return float(value)
    if _READ_BY_SOME.fullmatch(value):
        doubt(f'the text "{value}" is used as a number', "whether it is one, as that depends on their language")
    raise _no_number(value)


def _no_number(words: str) -> Fault:
    return Fault("#VALUE!", f'it does arithmetic on the text "{words}"' if words else "it does arithmetic on a blank")


@lru_cache(maxsize=4096)
def spelled_number(words: str) -> float | None:
    """The number, time or date that Excel in English reads in a text, such as "1,000", "50%" or "2024-01-05"."""
    if dated := leading_date(words[:100]):
        time = clock_time(dated[1]) if dated[1] else 0.0
        return None if time is None else dated[0] + time
    if (time := clock_time(words[:100])) is not None:
        return time
    if _GROUPED_ELSEWHERE.search(words):
        return None
    bracketed = words.strip().startswith("(") and words.strip().endswith(")")
    return parse_number("-" + words.strip()[1:-1] if bracketed else words, ".")


def cell_number(value: Content | None) -> float:
    """A workbook's value as arithmetic sees it."""
    if not isinstance(value, str):
        return 0.0 if value is None else float(defined(value))
    found = spelled_number(value)
    if found is None:
        raise _no_number(value)
    return found


def logical(value: Value) -> bool:
    """A value as a condition sees it."""
    if isinstance(value, str):
        raise Fault("#VALUE!", f'it uses the text "{value}" as a condition' if value else "its condition is blank")
    return bool(value)


def text(value: Value) -> str:
    """A value as `&` sees it."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if abs(value) < 1e15 and value == int(value):
        return str(int(value))
    written = f"{value + 0.0:.15G}"
    if "E" in written and 1e-9 <= abs(value) < 1:
        return f"{value:.{14 - math.floor(math.log10(abs(value)))}f}".rstrip("0")
    if "E" in written:
        doubt(f"{written} is turned into text", "how to write so small or large a number; use ROUND or TEXT")
    return written


def room_for(length: float) -> None:
    """Raises #VALUE! if a text of this length would not fit in a cell."""
    if length > LONGEST_TEXT:
        raise Fault("#VALUE!", f"its text is longer than the {LONGEST_TEXT:,} characters that a cell holds")


def within_a_cell(words: str) -> str:
    room_for(len(words))
    return words


def difference(a: float, b: float) -> float:
    """a - b, and exactly 0 where only rounding error keeps them apart."""
    gap = a - b
    return 0.0 if -1.0 < gap < 1.0 and abs(gap) <= abs(b) * NEAR else gap


def order(a: Any, b: Any) -> float:
    """Negative, zero or positive as a is below, at or above b. Text ranks above numbers and ignores case."""
    if type(a) is float and type(b) is float:
        if a != b and abs(a - b) <= abs(b) * 1e-14 and (difference(a, b) == 0) != (f"{a:.14e}" == f"{b:.14e}"):
            doubt(f"{a!r} is compared with {b!r}", CLOSE_CALLS)
        return difference(a, b)
    a, b = _rank(a), _rank(b)
    return (a > b) - (a < b)


def _rank(value: Value) -> tuple[int, Value]:
    return (1, value.lower()) if isinstance(value, str) else (2 if isinstance(value, bool) else 0, value)


def key_of(value: Any) -> Any:
    """What an exact match compares."""
    if type(value) is float:
        return value if value.is_integer() else float(f"{value:.14e}")
    return value.lower() if isinstance(value, str) else (value,)  # In a tuple, TRUE is not 1.
