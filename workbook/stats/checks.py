"""Refusing an analysis's bad arguments in words."""

import math
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any, NamedTuple

from workbook.errors import WorkbookError
from workbook.files.numbers import clock_time, sure_number
from workbook.spec.model import Model
from workbook.spec.problems import suggestion
from workbook.spec.schedule import dependencies


def whole(value: Any, least: int, what: str) -> int:
    if isinstance(value, bool) or not isinstance(value, Real) or not (isinstance(value, Integral) or value % 1 == 0):
        raise WorkbookError(f"{what} must be a whole number, not {value!r}")
    number = int(value)  # type: ignore[call-overload]
    if number < least:
        raise WorkbookError(f"{what} must be at least {least}, not {number}")
    return number


def confidence_level(value: Any) -> float:
    """A level given as 0.95 or as 95."""
    level = float(value) if isinstance(value, Real) else math.nan
    if 0.5 <= level < 1 or 50 <= level < 100:
        return level if level < 1 else round(level / 100, 12)
    advice = f". For a test at the {100 * level:g}% level, give {1 - level:g}." if 0 < level <= 0.2 else ""
    raise WorkbookError(f"the confidence level must be at least 0.5 and below 1, such as 0.95, not {value!r}{advice}")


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


def result_named(model: Model, name: str) -> str:
    """The result that `name` spells. One who names a column is told of the results that sum it up."""
    keys = [key for key, column in model.columns.items() if name in (key, column.name)]
    if not keys or name.lower() in map(str.lower, model.results):
        return one_of(name, model.results, "result", model.name)
    graph = dependencies(model)
    summaries = [result for result in model.results if keys[0] in graph[result]]
    advice = f"Choose from: {', '.join(summaries)}." if summaries else f"Add one such as AVERAGE({keys[0]})."
    raise WorkbookError(
        f'{model.name}: "{name}" is a column, and this needs a result: one value for each run. {advice}'
    )


def refuse_result(model: Model, column: str | None) -> None:
    """Raises WorkbookError if a result is named where a column is needed."""
    if column and column in model.results and all(column != each.name for each in model.columns.values()):
        read = [key for key in dict.fromkeys(dependencies(model)[column]) if key in model.columns]
        advice = f" It is worked out from {', '.join(read)}." if read else ""
        raise WorkbookError(f'{model.name}: "{column}" is a result, and this needs a column: a value a row.{advice}')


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
    """Read 0.05, "0.05", "2%", or a time such as "0:01"."""
    text = str(value).strip()
    size = clock_time(text) if ":" in text else sure_number(text.removesuffix("%"))
    if size is None or size <= 0:
        raise WorkbookError(f'the {what} must be a number above 0 or a percentage, such as 0.05 or 2%, not "{text}"')
    return Margin(size / 100, True) if text.endswith("%") else Margin(size, False)
