"""Arithmetic on long arrays, which numpy does, against the same formulas written cell by cell."""

import pytest

from tests.spreadsheet.test_calculator import at, book_of
from tests.spreadsheet.test_todays_formulas import entered
from workbook.formulas.values import Fault
from workbook.spreadsheet.book import Book, Sheet
from workbook.spreadsheet.calculating import Calculator


@pytest.mark.parametrize("sign", ["+", "-", "*", "/", "=", "<>", "<", "<=", ">", ">="])
def test_a_sign_on_long_arrays_gives_what_it_does_cell_by_cell(sign):
    kinds = [0.0, 0.3, 0.1 + 0.2, -0.3, 7.0, 1e308, 1.0, True, False, "2", "", "word", None, Fault("#N/A")]
    pairs = [(a, b) for a in kinds for b in kinds]
    sheet, rows = Sheet("S"), range(1, len(pairs) + 1)
    for row, pair in zip(rows, pairs, strict=True):
        sheet.values |= {(row, column): each for column, each in enumerate(pair, 1) if each is not None}
        sheet.formulas[row, 3] = f"=A{row}{sign}B{row}"
    book = entered(Book({"S": sheet}), f"D1:D{len(pairs)}", f"=A1:A{len(pairs)}{sign}B1:B{len(pairs)}")
    singly, together = (Calculator(book).values([("S", row, column) for row in rows]) for column in (3, 4))
    assert [(type(each), each) for each in together] == [(type(each), each) for each in singly]


@pytest.mark.parametrize(
    "term",
    ["--({b}>{a})", "ISNUMBER({b})*({b}<={a})", "ABS({a}-({b}=0.3))/3", "IF({b}>{a},{b},-1)", "--(({b}>2)=TRUE)"],
)
def test_a_running_sum_of_products_gives_what_its_terms_add_up_to(term):
    kinds = ["End", 0.3, 0.1 + 0.2, None, 7.0, True, -1.7, 2.5]
    cells = {f"B{row}": kinds[(row - 1) % 8] for row in range(1, 41) if kinds[(row - 1) % 8] is not None}
    cells |= {f"C{row}": "=" + term.format(a="$A$1", b=f"B{row}") for row in range(1, 41)}
    cells |= {f"D{row}": f"=SUMPRODUCT({term.format(a='$A$1', b=f'B$1:B{row}')})" for row in range(1, 41)}
    cells |= {f"E{row}": f"=SUM(C$1:C{row})" for row in range(1, 41)}
    calculator = Calculator(book_of(A1=0.3, **cells))
    for settings in ({}, {at("B5"): 0.1, at("A1"): 2.0}, {at("B30"): Fault("#N/A")}):
        calculator.set(settings)
        together, singly = (calculator.values([("S", row, column) for row in range(1, 41)]) for column in (4, 5))
        assert together == singly and type(together[28]) is float
