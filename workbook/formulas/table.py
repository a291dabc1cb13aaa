"""The function table, and the shape of one entry in it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from workbook.formulas.facts import RISKY_NUMBER, Facts
from workbook.formulas.values import Fault

Form = Callable[..., Any] | str
"""A computation: a Python function, or a pattern of code such as "({0} + {1})"."""

RANGE_TYPES = ("range", "cells", "array")
OMITTED: Any = ...
"""Stands for an optional argument that was left out, or left empty between commas."""


@dataclass(frozen=True)
class Parameter:
    """One argument of a function. Its type says what is accepted, and how it is handed over:

    number, text, logical  one value, converted
    value                  one value of any kind
    lazy                   one value, computed only if it is needed
    attempt                one value, or the error that computing it gave
    numbers                one value or a range; text and blanks are skipped
    pieces                 one value or a range, as text
    range, cells           a range; `cells` must be real cells, not a list in braces
    array                  a range, or arithmetic on ranges
    criterion              a test such as ">0"

    In a workbook, an array given for one value is gone through cell by cell, and the results are an array.
    An empty cell is None as a `value` or an `attempt`. A range may be a rectangle, and may be one value.
    These types are for workbooks alone:

    reference              whatever was given, unread: a Reference, Areas, a Range, one value or a Fault.
                           One that is named `column` is only ever read, so a running range may come as a Range
    any                    a Range, if it was given cells or an array; otherwise one value or a Fault
    function               a LAMBDA, as a Python function
    here                   a Reference to the formula's own cells. It comes first, and is never written
    """

    type: str
    name: str
    default: Any = None
    """None if it must be given. `name=?` makes it OMITTED."""


@dataclass(frozen=True)
class Shortcut:
    """Cheaper forms that give the very same answer whenever `applies(*facts of the arguments)` holds."""

    applies: Callable[..., bool]
    cell: Form | None = None
    array: Form | None = None
    scan: np.ufunc | None = None
    """The ufunc whose `accumulate` runs this function down a column."""


class Numeric(NamedTuple):
    """A function of numbers as one numpy computation. It is an error outside its domain, and where it is not finite."""

    compute: Callable[..., Any]
    domain: Callable[..., Any] | None


@dataclass(frozen=True)
class Function:
    name: str
    parameters: tuple[Parameter, ...]
    doc: str
    topic: str
    cell: Form | None = None
    """Computes one cell. None for what the model loader rewrites, such as PREV."""
    array: Form | None = None
    """Computes many cells. Without it, columns that use the function go cell by cell."""
    numeric: Numeric | None = None
    """What both forms come from, if they do. The compiled loop can then compute it too."""
    infer: Callable[..., Facts] = field(default=lambda *_: RISKY_NUMBER)
    """The facts of the result from those of the arguments. `fallible` speaks of this function alone."""
    repeat: int = 0
    """How many of the last parameters may be repeated."""
    excel: str | None = None
    """Its name in a file, or a pattern such as "SUMPRODUCT({0})", if that is not its own name."""
    shortcuts: tuple[Shortcut, ...] = ()
    spreads: bool = False
    """True if the array form passes its arguments' errors on by itself."""
    elementwise: bool = False
    """True if Excel applies it to each cell of a range inside SUMPRODUCT."""
    on_nothing: float | None = None
    """Its value over ABOVE() in row 1, where there are no cells. None is an error."""
    in_models: bool = True
    in_sheets: bool = True
    wider: "Function | None" = None
    """The entry that a workbook uses, where Excel takes more forms of the call than a model may."""
    tolerant: bool = False
    """True if errors inside its ranges are handed to it. Otherwise the first is its result."""
    many: bool = False
    """True if it can give a Range or a Reference, and not only one value."""

    @property
    def least(self) -> int:
        return sum(parameter.default is None for parameter in self.parameters)

    def accepts(self, count: int) -> bool:
        extra = count - len(self.parameters)
        return count >= self.least and (extra <= 0 or (self.repeat > 0 and extra % self.repeat == 0))

    def parameter(self, place: int) -> Parameter:
        extra = place - len(self.parameters)
        return self.parameters[place if extra < 0 else extra % self.repeat - self.repeat]

    @property
    def usage(self) -> str:
        names = [each.name if each.default is None else f"[{each.name}]" for each in self.parameters]
        return f"{self.name}({', '.join(names + ['…'] * bool(self.repeat))})"


FUNCTIONS: dict[str, Function] = {}

_DEFAULTS: dict[str, Any] = {"?": OMITTED, "TRUE": True, "FALSE": False, '""': ""}


def _parameter(written: str) -> Parameter:
    declared, _, default = written.partition("=")
    kind, name = declared.split() if " " in declared.strip() else ("number", declared.strip())
    return Parameter(
        kind, name, None if not default else _DEFAULTS[default] if default in _DEFAULTS else float(default)
    )


def _declared(signature: str) -> tuple[str, tuple[Parameter, ...]]:
    name, _, written = signature[:-1].partition("(")
    return name, tuple(_parameter(each) for each in written.split(",") if each)


class Topic:
    """A section of the function reference. Its methods add entries to the table."""

    def __init__(self, title: str) -> None:
        self.title = title

    def define(self, signature: str, doc: str, *, newer: bool = False, also: str = "", **fields: Any) -> None:
        """Add a function, from a signature such as "MATCH(value wanted, range column, type=1)".

        A parameter with no type is a number. `newer` marks those that Excel stores with the prefix `_xlfn.`,
        and `also` lists other names for the same function.
        """
        name, parameters = _declared(signature)
        if newer:
            fields["excel"] = f"_xlfn.{name}"
        for spelling in (name, *also.split()):
            FUNCTIONS[spelling] = Function(name, parameters, doc, self.title, **fields)

    def for_sheets(self, signature: str, doc: str, cell: Callable[..., Any], **fields: Any) -> None:
        """Add a function that workbooks can use, and models cannot."""
        self.define(signature, doc, cell=cell, in_models=False, **fields)

    def widen(self, signature: str, cell: Callable[..., Any], **fields: Any) -> None:
        """Let workbooks call a function of the table in more ways. `cell` should stand on the same computation."""
        name, parameters = _declared(signature)
        narrow = FUNCTIONS[name]
        wider = Function(name, parameters, narrow.doc, narrow.topic, cell, **fields)
        FUNCTIONS.update({key: replace(each, wider=wider) for key, each in FUNCTIONS.items() if each.name == name})

    def numeric(
        self,
        signature: str,
        doc: str,
        compute: Callable[..., Any],
        domain: Callable[..., Any] | None = None,
        **fields: Any,
    ) -> None:
        """Add a function of numbers from one numpy computation, which serves cells and arrays alike."""
        name = signature.partition("(")[0]

        def array(*arguments: Any) -> Any:
            result = compute(*map(np.asarray, arguments))
            return result if domain is None else np.where(domain(*arguments), result, np.nan)

        def cell(*arguments: float) -> float:
            inside = domain is None or domain(*arguments)
            result = float(compute(*map(np.float64, arguments))) if inside else math.nan
            if not math.isfinite(result):
                raise Fault("#NUM!", f"{name}({', '.join(f'{each:.10g}' for each in arguments)}) is not defined")
            return result

        forms = {"cell": cell, "array": array, "numeric": Numeric(compute, domain)}
        self.define(signature, doc, **{**forms, "elementwise": True, **fields})
