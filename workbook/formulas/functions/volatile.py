"""Functions that give another value each time. A calculated workbook keeps the values that they were saved with."""

import datetime
import math
from typing import Any

from workbook.formulas.ranges import Range
from workbook.formulas.references import Reference
from workbook.formulas.table import OMITTED, Topic
from workbook.formulas.values import Fault
from workbook.formulas.work import reserve

topic = Topic("Random numbers and the clock")

RANDOM = ("RAND", "RANDBETWEEN", "RANDARRAY")
VOLATILE = (*RANDOM, "NOW", "TODAY")


def _between(here: Reference, low: float, high: float) -> float:
    if low > high:
        raise Fault("#NUM!", "its bottom is above its top")
    low, high = math.ceil(low), max(math.ceil(low), math.floor(high))
    return float(low + int(here.cells.draw() * (high - low + 1)))


def _array(here: Reference, *given: Any) -> Range:
    rows, columns, low, high, whole = (
        usual if each is OMITTED else each for each, usual in zip(given, (1, 1, 0.0, 1.0, False), strict=True)
    )
    if rows < 1 or columns < 1 or low > high:
        raise Fault("#VALUE!", "there is no such array")
    reserve(rows, columns)
    count = range(int(rows) * int(columns))
    return Range(
        [_between(here, low, high) if whole else low + here.cells.draw() * (high - low) for _ in count], int(columns)
    )


def _now() -> float:
    return (datetime.datetime.now() - datetime.datetime(1899, 12, 30)) / datetime.timedelta(days=1)


topic.for_sheets("RAND(here here)", "A number u.", lambda here: here.cells.draw())
topic.for_sheets("RANDBETWEEN(here here, low, high)", "A whole number.", _between)
topic.for_sheets(
    "RANDARRAY(here here, rows=?, columns=?, low=?, high=?, logical whole=?)", "An array of them.", _array, many=True
)
topic.for_sheets("NOW()", "The date and time.", _now)
topic.for_sheets("TODAY()", "The date.", lambda: float(int(_now())))
