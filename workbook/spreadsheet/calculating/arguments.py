"""Handing a workbook's values to an entry of the function table, as the type of each parameter says."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any

from workbook.formulas import values
from workbook.formulas.facts import ANY_NUMBER
from workbook.formulas.functions import Function
from workbook.formulas.ranges import Range
from workbook.formulas.references import Areas, Lambda, Reference, References, as_range, first_of
from workbook.formulas.table import Form
from workbook.formulas.values import Fault, cell_number, defined
from workbook.spreadsheet.calculating.in_bulk import in_bulk, sum_of_products
from workbook.spreadsheet.calculating.spreading import spread

Compute = Callable[[int], Any]
"""A compiled formula, or a part of one: from the row that it stands in to what it gives."""
Convert = Callable[[Any], Any]


def _text(value: Any) -> str:
    return "" if value is None else values.text(defined(value))


def logical(value: Any) -> bool:
    if type(value) is str and value.upper() in ("TRUE", "FALSE"):
        return value.upper() == "TRUE"
    return value is not None and values.logical(defined(value))


def _same(value: Any) -> Any:
    return value


ONE_VALUE: dict[str, Convert] = {
    "number": cell_number,
    "text": _text,
    "logical": logical,
    "value": defined,
    "attempt": _same,
}


def _any(thing: Any) -> Any:
    if isinstance(thing, Areas):
        return Range(cell for area in thing for cell in area.read())
    return as_range(thing) if isinstance(thing, Reference | Range) else first_of(thing)


def _function(thing: Any) -> Any:
    if not isinstance(defined(thing), Lambda):
        raise Fault("#VALUE!", "it needs a LAMBDA")
    return thing.call


def converter(kind: str, tolerant: bool) -> Convert:
    """For a parameter that takes more than one value."""

    def cells(thing: Any) -> Range:
        found = _any(thing) if kind == "range" and isinstance(thing, Areas) else as_range(defined(thing))
        return found if tolerant else found.checked()

    def pieces(thing: Any) -> Any:
        if type(thing) is float:
            return thing
        if isinstance(found := _any(thing), Range):
            return found if tolerant else found.checked()
        return cell_number(found) if kind == "numbers" else "" if found is None else defined(found)

    by_kind: dict[str, Convert] = {"any": _any, "reference": _same, "here": _same, "function": _function}
    return by_kind.get(kind, pieces if kind in ("numbers", "pieces") else cells)


@lru_cache(maxsize=512)
def _as_callable(form: Form) -> Callable[..., Any]:
    """The table's own patterns of code, such as "({0} * {1})", as functions."""
    if not isinstance(form, str):
        return form
    names = [f"x{place}" for place in range(9) if f"{{{place}}}" in form]
    compute: Callable[..., Any] = eval(f"lambda {', '.join(names)}: {form.format(*names)}", {"order": values.order})
    return compute


def quickest(function: Function, count: int) -> Any:
    """What calculates a call. MAX and MIN of two numbers are in most rows of most tables, and have a cheap form."""
    general: Any = _as_callable(function.cell)
    if function.name == "SUMPRODUCT":
        return partial(sum_of_products, general)
    if count != 2 or function.parameter(0).type != "numbers":
        return general
    forms = [each.cell for each in function.shortcuts if each.cell and each.applies(ANY_NUMBER, ANY_NUMBER)]
    quick = _as_callable(forms[0]) if forms else general
    return lambda a, b: quick(a, b) if type(a) is type(b) is float else general(a, b)


def applied(compute: Callable[..., Any], arguments: Sequence[Compute]) -> Compute:
    """A call whose arguments come ready."""
    if len(arguments) == 1:
        (a,) = arguments
        return lambda row: compute(a(row))
    if len(arguments) == 2:
        a, b = arguments
        return lambda row: compute(a(row), b(row))
    if len(arguments) == 3:
        a, b, c = arguments
        return lambda row: compute(a(row), b(row), c(row))
    return lambda row: compute(*[argument(row) for argument in arguments])


def applied_to_arrays(
    name: str,
    compute: Callable[..., Any],
    arguments: Sequence[Compute],
    pending: dict[int, tuple[Convert, type]],
    keep: bool,
) -> Compute:
    """A call of which some arguments may prove to be arrays.

    `pending` has, for each of those, its conversion and the class of array that is gone through cell by cell.
    """
    conversions = [(place, convert) for place, (convert, _) in pending.items()]
    classes = [(place, array) for place, (_, array) in pending.items()]

    def once(*given: Any) -> Any:
        ready = list(given)
        for place, convert in conversions:
            ready[place] = convert(ready[place])
        return compute(*ready)

    def call(row: int) -> Any:
        given = [argument(row) for argument in arguments]
        places = [place for place, array in classes if isinstance(given[place], array)]
        if not places:
            return once(*given)
        return (isinstance(given[places[0]], Range) and in_bulk(name, once, given)) or spread(once, given, places, keep)

    return call


def array_class(kind: str) -> type:
    return Range if kind in ONE_VALUE else References
