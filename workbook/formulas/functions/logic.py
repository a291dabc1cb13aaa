"""Conditions, choices and tests of what a cell holds."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from workbook.formulas.arrays import BLANK, Array
from workbook.formulas.facts import LOGICAL, ZERO, Facts, Kind, between, only, union
from workbook.formulas.table import Shortcut, Topic
from workbook.formulas.values import Fault, Value, defined

topic = Topic("Logic")

COMBINATIONS: dict[str, Callable[[Any], bool]] = {"AND": all, "OR": any, "XOR": lambda tests: sum(tests) % 2 == 1}


def _certain(*facts: Facts) -> Facts:
    return replace(union(*facts), fallible=False)


def _logical(*_: Facts) -> Facts:
    return LOGICAL


def _not_available() -> Value:
    raise Fault("#N/A", "it has no value: no case fits, or ABOVE has no cells yet")


def _choice(index: float, count: int) -> int:
    if not 1 <= index < count + 1:
        raise Fault("#VALUE!", f"CHOOSE has no choice number {index:g}")
    return int(index) - 1


def _choose(index: Array, *choices: Array) -> Array:
    index = np.floor(index)
    return np.select([index == place for place in range(1, len(choices) + 1)], choices, np.nan)


def _in_a_row(sign: str, count: int) -> Shortcut:
    pattern = f" {sign} ".join(f"{{{place}}}" for place in range(count))
    return Shortcut(lambda *tests: len(tests) == count, f"({pattern})", pattern)


def _is_missing(value: Any) -> bool:
    return isinstance(value, Fault) and value.code == "#N/A"


topic.define(
    "IF(logical test, lazy then, lazy otherwise=FALSE)",
    "Computes only the branch that it takes.",
    cell="({1} if {0} else {2})",
    array=np.where,
    infer=lambda test, then, otherwise: _certain(then, otherwise),
    shortcuts=(
        Shortcut(
            lambda _, a, b: (
                a.numeric and b.numeric and a.low == a.high == 1 and b.low == b.high == 0 and not (a | b).fallible
            ),
            None,
            "{0}.astype(float)",
        ),
    ),
)
topic.define("IFS(logical test, value then)", "The value after the first test that holds.", repeat=2)
topic.define(
    "SWITCH(value subject, value case, value then)", "The value after the matching case, or a last default.", repeat=1
)
topic.define(
    "CHOOSE(index, lazy choice)",
    "The choice with this number, from 1.",
    repeat=1,
    cell=lambda index, *choices: choices[_choice(index, len(choices))](),
    array=_choose,
    infer=lambda index, *choices: replace(union(*choices), fallible=index.low < 1 or index.high > len(choices)),
)
topic.define(
    "IFERROR(attempt value, lazy otherwise)",
    "The value, unless it is an error.",
    cell=lambda value, otherwise: otherwise() if isinstance(value, Fault) else value,
    array=lambda value, otherwise: np.where(np.isnan(value), otherwise, value),
    infer=_certain,
)
topic.define(
    "IFNA(attempt value, lazy otherwise)",
    "The value, unless it is #N/A.",
    newer=True,
    cell=lambda value, otherwise: otherwise() if _is_missing(value) else defined(value),
    infer=lambda value, otherwise: replace(value | otherwise, fallible=value.fallible),
)
for _name, _doc, _ufunc, _sign in (
    ("AND", "True if all hold. Every test is computed.", np.logical_and, "&"),
    ("OR", "True if any holds. Every test is computed.", np.logical_or, "|"),
    ("XOR", "True if an odd number hold.", np.logical_xor, "^"),
):
    topic.define(
        f"{_name}(logical test)",
        _doc,
        repeat=1,
        newer=_name == "XOR",
        cell=lambda *tests, combine=COMBINATIONS[_name]: combine(tests),
        array=lambda *tests, ufunc=_ufunc: reduce(ufunc, tests),
        infer=_logical,
        shortcuts=tuple(_in_a_row(_sign, count) for count in (2, 3, 4)),
    )
topic.define("NOT(logical test)", "The opposite.", cell="(not {0})", array="~{0}", infer=_logical)
topic.define(
    "ISNUMBER(attempt value)",
    "False for a blank, text or an error.",
    cell="(type({0}) is float)",
    array=lambda value: value < BLANK,
    infer=_logical,
    elementwise=True,
)
topic.define(
    "ISTEXT(attempt value)",
    "True for text, and for a blank.",
    cell="(type({0}) is str)",
    array=lambda value: value >= BLANK,
    infer=_logical,
    elementwise=True,
)
topic.define(
    "ISERROR(attempt value)",
    "True for an error.",
    cell=lambda value: isinstance(value, Fault),
    array=np.isnan,
    infer=_logical,
)
topic.define("ISNA(attempt value)", "True for #N/A.", cell=_is_missing, infer=_logical)
for _name, _rest in (("EVEN", 0), ("ODD", 1)):
    topic.define(
        f"IS{_name}(x)",
        f"True if the whole part is {_name.lower()}.",
        cell=f"(int({{0}}) % 2 == {_rest})",
        array=lambda x, rest=_rest: np.trunc(x) % 2 == rest,
        infer=_logical,
    )
topic.define(
    "N(value value)",
    "The number itself, 1 for TRUE, and 0 for anything else.",
    cell=lambda value: 0.0 if isinstance(value, str) else float(value),
    array=lambda value: value * (value < BLANK),
    spreads=True,
    infer=lambda value: _certain(
        value.numbers_only(), between(0, 1, whole=True) if Kind.LOGICAL in value.kinds else ZERO
    ),
    shortcuts=(Shortcut(lambda value: value.numeric, "{0}", "{0}"),),
)
topic.define(
    "NA()", "The error #N/A.", cell=_not_available, array=lambda: np.float64("nan"), infer=lambda: only(Kind(0), True)
)
topic.define(
    "sure(value value)",
    "A cell in a branch where it is known to be a number. Only the compiler writes this.",
    cell="{0}",
    array="{0}",
    spreads=True,
    infer=lambda value: value.numbers_only(),
)
