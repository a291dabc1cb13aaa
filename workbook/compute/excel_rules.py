"""A model as Excel would compute it, to notice where its cells would part from ours and LibreOffice's.

Excel keeps the speck of a difference that is not a formula's last operation, looks up exact binary values, and takes
exact remainders. These rules come from Microsoft's pages and from users' reports. They were not tried in Excel.
"""

import math
import operator
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.lookup import not_found
from workbook.formulas.ranges import Range
from workbook.formulas.table import Form
from workbook.formulas.tree import Node
from workbook.formulas.values import Fault, Value, doubt
from workbook.spec import Model
from workbook.spec.model import Column
from workbook.spec.steadying import steadied

_LARGEST_QUOTIENT = 1.1259e12
_SPECK = "a difference of numbers that are equal to 15 digits; ROUND it"
_SEARCH = "a lookup of a number that is equal to a key only to 15 digits; ROUND both"
_REMAINDER = "the MOD of fractions, and of a quotient from 1.1259e12 up; scale them to small whole numbers"


def _ours(name: str, *arguments: Any) -> Any:
    compute: Any = FUNCTIONS[name].cell
    return compute(*arguments)


def _match(wanted: Value, cells: Range, kind: float = 1.0) -> float:
    place: float = _ours("MATCH", wanted, cells, kind)
    found = cells[int(place) - 1]
    if type(wanted) is not float or found == wanted or (found - wanted) * kind < 0:
        return place
    doubt(f"{wanted!r} is looked up beside {found!r}", _SEARCH)
    places = [at for at, cell in enumerate(cells, 1) if type(cell) is float]
    places = [at for at in places if cells[at - 1] == wanted or (cells[at - 1] - wanted) * kind < 0]
    if not places:
        raise not_found(wanted)
    return float(places[-1 if kind else 0])


def _mod(a: float, b: float) -> float:
    ours, too_large = _ours("MOD", a, b), abs(a / b) >= _LARGEST_QUOTIENT
    if too_large or differ(ours, a % b):
        doubt(f"MOD is given {a:.15g} and {b:.15g}", _REMAINDER)
    if too_large:
        raise Fault("#NUM!", "the quotient of MOD is too large")
    return a % b


_IN_EXCEL: dict[str, Form] = {
    "+": operator.add,
    "-": operator.sub,
    "MOD": _mod,
    "MATCH": _match,
    "LOOKUP": lambda wanted, keys, values: _ours("INDEX", values, _match(wanted, keys)),
}
FUNCTIONS.update(
    {
        f"excel's {name}": replace(
            FUNCTIONS[name],
            name=f"excel's {name}",
            cell=cell,
            array=None,
            shortcuts=(),
            wider=None,
            in_models=False,
            in_sheets=False,
        )
        for name, cell in _IN_EXCEL.items()
    }
)


@lru_cache(maxsize=32)
def in_excel(model: Model, varying: frozenset[str]) -> Model:
    """The model with the formulas of its workbook. Those of the `varying` tables stand inside an IF, after row 1."""

    def converted(key: str, formula: Node, first: bool, inside: bool) -> Node:
        formula = steadied(model, key, formula, first, inside)
        if formula.calls("+", "-") and not inside:
            return formula.with_args(*(each.rewritten(_by_its_rules) for each in formula.args))
        return formula.rewritten(_by_its_rules)

    def column(old: Column) -> Column:
        return replace(
            old,
            first=converted(old.key, old.first, True, False),
            rest=converted(old.key, old.rest, False, old.table in varying),
        )

    tables = {
        table.name: replace(
            table,
            columns={name: column(each) for name, each in table.columns.items()},
            until=table.until and column(table.until),
        )
        for table in model.tables_of()
    }
    scalars = {
        name: replace(each, formula=converted(name, each.formula, False, False)) for name, each in model.scalars.items()
    }
    return replace(model, tables={**model.tables, **tables}, scalars=scalars)


def _by_its_rules(node: Node) -> Node:
    return replace(node, value=f"excel's {node.value}") if node.calls(*_IN_EXCEL) else node


def differ(ours: Value | Fault, theirs: Value | Fault) -> bool:
    """True if two cells differ by more than a speck."""
    if type(ours) is float and type(theirs) is float:
        return not math.isclose(ours, theirs, rel_tol=1e-9, abs_tol=1e-10)
    return ours != theirs and not (isinstance(ours, Fault) and isinstance(theirs, Fault))


def cause_among(doubts: Mapping[str, str]) -> str:
    """Why the runs part, from what the one by Excel's rules noted."""
    matter = next((each for each in doubts if each in (_SEARCH, _REMAINDER)), None)
    return f"{doubts[matter]}. Spreadsheets disagree on {matter}." if matter else f"Spreadsheets disagree on {_SPECK}."
