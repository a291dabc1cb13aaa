"""The plain helpers that Google Sheets has and Excel lacks."""

import re
from typing import Any

from workbook.formulas.functions import search
from workbook.formulas.functions.aggregates import sum_of
from workbook.formulas.functions.criteria import SIGNS
from workbook.formulas.functions.grids import cells_in, from_lines
from workbook.formulas.functions.pairs import pairs_in
from workbook.formulas.functions.shaping import take
from workbook.formulas.functions.text import joined
from workbook.formulas.ranges import Range
from workbook.formulas.table import FUNCTIONS, Topic
from workbook.formulas.values import difference, key_of, spelled_number

topic = Topic("Google Sheets")


def _compare(sign: str, a: Any, b: Any) -> bool:
    """An empty cell is the other value's own kind of nothing."""
    a, b = (type(other)() if own is None else own for own, other in ((a, b), (b, a)))
    return bool(SIGNS[sign](search.compared(a, b), 0))


def _split(text: str, separator: str, by_each: bool, skip_blank: bool) -> Range:
    parts = re.split(f"[{re.escape(separator)}]", text) if by_each and separator else text.split(separator)
    kept = [part for part in parts if part or not skip_blank]
    return from_lines([[part if (number := spelled_number(part)) is None else number for part in kept]])


def _weighted(cells: Range, weights: Range) -> float:
    pairs = pairs_in(cells, weights)
    return sum_of([value * weight for value, weight in pairs]) / sum_of([weight for _, weight in pairs])


for _signature, _sign, _cell in (
    ("ADD(a, b)", "a + b", lambda a, b: difference(a, -b)),
    ("MINUS(a, b)", "a - b", difference),
    ("MULTIPLY(a, b)", "a * b", lambda a, b: a * b),
    ("DIVIDE(a, b)", "a / b", lambda a, b: a / b),
    ("POW(a, b)", "a ^ b", lambda a, b: FUNCTIONS["POWER"].cell(a, b)),  # type: ignore[misc, operator]
    ("UMINUS(a)", "-a", lambda a: -a),
    ("UPLUS(a)", "+a", lambda a: a),
    ("UNARY_PERCENT(a)", "a%", lambda a: a / 100),
):
    topic.for_sheets(_signature, f"{_sign}.", _cell)
for _name, _sign in {"EQ": "=", "NE": "<>", "GT": ">", "GTE": ">=", "LT": "<", "LTE": "<="}.items():
    topic.for_sheets(f"{_name}(value a, value b)", f"a {_sign} b.", lambda a, b, sign=_sign: _compare(sign, a, b))
topic.for_sheets(
    "ISBETWEEN(value x, value low, value high, logical with_low=TRUE, logical with_high=TRUE)",
    "True between two bounds.",
    lambda x, low, high, first, last: _compare(">" + "=" * first, x, low) and _compare("<" + "=" * last, x, high),
)
topic.for_sheets(
    "SPLIT(text text, text separator, logical by_each=TRUE, logical skip_blank=TRUE)", "Its parts.", _split, many=True
)
topic.for_sheets("JOIN(text separator, pieces text)", "Joins.", lambda mark, *x: joined(mark, False, *x), repeat=1)
topic.for_sheets(
    "COUNTUNIQUE(any x)",
    "How many different values there are.",
    lambda *pieces: float(len({key_of(cell) for cell in cells_in(pieces) if cell not in (None, "")})),
    repeat=1,
)
topic.for_sheets("AVERAGE.WEIGHTED(array values, array weights)", "The weighted mean.", _weighted)
topic.for_sheets("ARRAY_CONSTRAIN(reference cells, rows, columns)", "Its first cells.", take, tolerant=True, many=True)
