"""The lookups that a model writes out as INDEX and MATCH, and what it is told of functions that it lacks."""

import pytest

from workbook.compute import run
from workbook.spec import loads
from workbook.spec.problems import ModelError

TABLES = """tables:
  prices: {columns: {least: {data: 1 10 50}, price: {data: 9 8 6.5}, size: {data: s m l}, shelf: {data: 7 2 4}}}
"""


def model_of(formula):
    return loads(f"{TABLES}results:\n  r: ={formula}")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("VLOOKUP(49, prices, 2)", 8),
        ("VLOOKUP(50, prices, 3, FALSE)", "l"),
        ("IFNA(VLOOKUP(49, prices, 2, 0), -1)", -1),
        ("VLOOKUP(10, prices, MIN(prices.shelf))", 8),
        ('XLOOKUP("M", prices.size, prices.price)', 8),
        ('XLOOKUP("*", prices.size, prices.price, 0)', 0),
        ("XLOOKUP(5, prices.shelf, prices.price, 0, -1)", 6.5),
        ("XLOOKUP(5, prices.shelf, prices.price, 0, 1)", 9),
        ("XLOOKUP(8, prices.shelf, prices.price, 0, 1)", 0),
    ],
)
def test_a_lookup_finds_what_excel_would(formula, expected):
    assert run(model_of(formula)).results["r"] == expected


@pytest.mark.parametrize(
    ("formula", "words", "suggests"),
    [
        ("BESSELI(1, 1)", "the function BESSELI is not available", False),
        ("SUMX2PY2(1, 1)", "the function SUMX2PY2 is not available", False),
        ("SUMM(1)", 'unknown function "SUMM"', True),
        ("VLOOKUP(1, price, 2)", "VLOOKUP needs a table here", True),
        ("VLOOKUP(1, prices, 5)", 'table "prices" has no column 5', False),
        ("XLOOKUP(1, prices.least, prices.price, 0, 2)", "no way of searching", False),
    ],
)
def test_a_call_that_cannot_work_is_explained(formula, words, suggests):
    with pytest.raises(ModelError) as refusal:
        model_of(formula)
    assert words in str(refusal.value)
    assert ("Did you mean" in str(refusal.value)) == suggests
