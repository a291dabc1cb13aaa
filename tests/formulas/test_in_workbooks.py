"""Every function on arguments of every kind: it gives a value or an error, and never does unbounded work."""

import random

import pytest

from tests.spreadsheet.test_calculator import at, book_of
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.lacking import LACKING, why_lacking
from workbook.formulas.ranges import Range
from workbook.formulas.values import Fault
from workbook.spreadsheet.calculating import Calculator

CELLS = {"A1": 1.0, "A2": 2.0, "A3": 2.0, "B1": "x", "B2": True, "C1": "=1/0", "C2": -4.5, "D1": 3.0, "D2": 7.0}
USUAL = ("1", "2", "3", "0", "0.5", "A1:A3", "D1:D2")
ODD = (
    "",
    "-1",
    "1E+300",
    "-1E+9",
    "1E-300",
    '""',
    '"a*"',
    '"5"',
    "TRUE",
    "NA()",
    "Z9",
    "A1:D3",
    "A1:B3",
    "Z1:Z3",
    "A:A",
)
ODD += ("{1,2;3,5}", '{"a",1}', "(A1:A2,D1:D2)", "LAMBDA(x,x)", "OFFSET(A1,{0;1},0)")


def calls(name, chance, count):
    function = FUNCTIONS[name].wider or FUNCTIONS[name]
    sizes = [size for size in range(len(function.parameters) + 3) if function.accepts(size)]
    for _ in range(count):
        given = (chance.choice(ODD if chance.random() < 0.4 else USUAL) for _ in range(chance.choice(sizes)))
        yield f"={name}({','.join(given)})"


def test_any_arguments_give_a_value_or_an_error():
    chance = random.Random(1)
    formulas = [call for name in sorted(FUNCTIONS) if name.isupper() for call in calls(name, chance, 8)]
    calculator = Calculator(book_of(**CELLS, **{f"F{row}": each for row, each in enumerate(formulas, 1)}))
    found = calculator.values([at(f"F{row}") for row in range(1, len(formulas) + 1)])
    assert {type(value) for value in found} - {type(None)} == {float, str, bool, Fault}


@pytest.mark.parametrize(
    "formula",
    [
        "SEQUENCE(1E+6,1E+4)",
        "EXPAND(1,1E+6,1E+4)",
        "MUNIT(1E+5)",
        "WRAPROWS(1,1E+9)",
        "MMULT(SEQUENCE(1E+5),SEQUENCE(1,1E+5))",
        "VSTACK(SEQUENCE(1E+5),SEQUENCE(1,1E+4))",
        "WORKDAY(1,1E+9)",
        "CUMIPMT(0.1,1E+12,1,1,1E+12,0)",
    ],
)
def test_too_much_work_is_declined(formula):
    assert list(Calculator(book_of(A1=f"=SUM({formula})")).unsupported) == [at("A1")]


def test_what_we_lack_is_named_and_is_not_in_the_table():
    assert not {name for names in LACKING.values() for name in names} & set(FUNCTIONS)
    assert why_lacking("BESSELI") == "uses the engineering function BESSELI, which we do not calculate"
    assert why_lacking("SUMM") is None


def test_a_growing_range_gives_what_a_fresh_one_gives():
    chance, growing, numbers = random.Random(2), Range(), []
    for _ in range(200):
        numbers.append(chance.uniform(-9, 9))
        growing += [chance.choice(["", None]), numbers[-1]]
        total = 0.0
        for number in numbers:
            total += number
        found = [FUNCTIONS[name].cell(growing) for name in ("SUM", "AVERAGE", "MIN", "MAX")]
        assert found == [total, total / len(numbers), min(numbers), max(numbers)]
