"""Refusing an analysis's bad arguments in words."""

from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any, NamedTuple

from workbook.errors import WorkbookError
from workbook.files.numbers import sure_number
from workbook.spec.problems import suggestion


def whole(value: Any, least: int, what: str) -> int:
    if isinstance(value, bool) or not isinstance(value, Real) or not (isinstance(value, Integral) or value % 1 == 0):
        raise WorkbookError(f"{what} must be a whole number, not {value!r}")
    number = int(value)  # type: ignore[call-overload]
    if number < least:
        raise WorkbookError(f"{what} must be at least {least}, not {number}")
    return number


def confidence_level(value: Any) -> float:
    """A level given as 0.95 or as 95."""
    if isinstance(value, int | float) and (0.5 <= value < 1 or 50 <= value < 100):
        return value if value < 1 else round(value / 100, 12)
    raise WorkbookError(f"the confidence level must be at least 0.5 and below 1, such as 0.95, not {value!r}")


def check_intervals(title: str, intervals: int | None, count: int) -> None:
    """The intervals that a user asks for in a chi-square test of `count` numbers."""
    if intervals is not None and whole(intervals, 2, "intervals") > count:
        raise WorkbookError(f"{title}: {intervals} intervals are too many for {count} numbers")


def one_of(name: str, names: Iterable[str], what: str, place: str) -> str:
    """The one of `names` that `name` spells, in any case."""
    known = list(names)
    if name in known:
        return name
    alike = [each for each in known if each.lower() == str(name).lower()]
    if len(alike) == 1:
        return alike[0]
    advice = suggestion(str(name), known, f"Choose from: {', '.join(known)}." if known else "There are none.")
    raise WorkbookError(f'{place}: no {what} "{name}". {advice}')


class Margin(NamedTuple):
    """A distance, in a result's own units or as a share of it."""

    size: float
    relative: bool

    def around(self, value: float) -> float:
        return self.size * abs(value) if self.relative else self.size

    def of_truth(self, estimate: float) -> float:
        """The distance from an estimate. A share is of the true value, which may be the smaller."""
        return self.around(estimate) / (1 + self.size * self.relative)


def margin(value: float | str, what: str) -> Margin:
    """Read 0.05, "0.05" or "2%"."""
    text = str(value).strip()
    size = sure_number(text.removesuffix("%"))
    if size is None or size <= 0:
        raise WorkbookError(f'the {what} must be a number above 0 or a percentage, such as 0.05 or 2%, not "{text}"')
    return Margin(size / 100, True) if text.endswith("%") else Margin(size, False)
