"""Spills, LAMBDA and their kin. LibreOffice 7.4 lacks them, so each value is worked out by hand from A1:B5."""

import pytest

from tests.spreadsheet.test_calculator import at, book_of, shown
from workbook.formulas.addresses import parse_area, positions
from workbook.formulas.values import Fault
from workbook.spreadsheet.book import Sheet
from workbook.spreadsheet.calculating import Calculator

DATA = {f"A{n}": float(n) for n in range(1, 6)} | {f"B{n}": 10.0 * n for n in range(1, 6)}


def entered(book, area, formula, spills=True):
    sheet, area = book.sheets["S"], parse_area(area)
    sheet.formulas |= dict.fromkeys(positions(area), formula)
    sheet.arrays |= dict.fromkeys(positions(area), area)
    sheet.spills |= {area[:2]} if spills else set()
    return book


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("A1:A3*B1", [10, 20, 30]),
        ("ROUND(B1:B3/3,A1:A3)", [3.3, 6.67, 10]),
        ("INDEX(B1:B5,MATCH(A3:A5,A1:A5,0))", [30, 40, 50]),
        ('CHOOSE(A1:A3,"x","y",B1:B3)', ["x", "y", 30]),
        ('IFS(A1:A3=1,"one",A1:A3=2,"two")', ["one", "two", Fault("#N/A")]),
        ('SWITCH(A1:A3,1,"one",2,"two","many")', ["one", "two", "many"]),
        ("IFERROR(6/(A1:A3-2),0)", [-6, 0, 6]),
        ("A1:A3+B1:B2", [11, 22, Fault("#N/A")]),
        ('COUNTIF(A1:A5,"<="&A2:A4)', [2, 3, 4]),
        ("SUBTOTAL(9,OFFSET(A1,0,0,ROW(A1:A3)))", [1, 3, 6]),
        ("N(OFFSET(B1,{4;0;2},0))", [50, 10, 30]),
        ("SCAN(0,A1:A3,LAMBDA(a,b,a+b))", [1, 3, 6]),
        ("SCAN(0,A1:A3,LAMBDA(a,b,a+OFFSET(b,0,1)))", [10, 30, 60]),
        ("MAP(A1:A3,B1:B3,LAMBDA(a,b,MAX(a*12,b+3)))", [13, 24, 36]),
        ("BYROW(A1:B3,LAMBDA(r,SUM(r)))", [11, 22, 33]),
        ("BYROW(A1:B3,_xleta.SUM)", [11, 22, 33]),
        ("MAKEARRAY(3,1,LAMBDA(r,c,r*r+c))", [2, 5, 10]),
        ("LET(x,A1:A3,y,x*2,x+y)", [3, 6, 9]),
        ("LET(x,A1+1,LET(x,A1:A3*x,x+1))", [3, 5, 7]),
        ("LET(x,1/0,y,A2*2,IFERROR(x+y,y))", [4]),
        ("LET(add,LAMBDA(a,LAMBDA(b,a+b)),add(10)(A1:A3))", [11, 12, 13]),
        ("LAMBDA(a,[b],IF(ISOMITTED(b),a,a+b))(7)", [7]),
        ("factorial(A5)", [120]),
        ("REDUCE(1,A1:A5,LAMBDA(a,b,a*b))", [120]),
        ("SUM((A1:A2,B1:B2))+INDEX((A1:A5,B1:B5),2,1,2)", [53]),
        ("SUM(A1:B2 B2:B5)", [20]),
        ("ROWS(A2:.A999)+ROWS(TRIMRANGE(A:A))", [9]),
        ("AGGREGATE(14,6,B1:B5/(A1:A5<4),{1;3})", [30, 10]),
        ('INDIRECT("B"&A2)+INDIRECT("R3C2",FALSE)+SUM(INDIRECT("keys"))', [65]),
        ('INDIRECT("nothing")', [Fault("#REF!")]),
        ("SUM(S:T!A1)", [8]),
        ("@B1:B5", [10]),
    ],
)
def test_a_spilled_formula(formula, expected):
    names = {"keys": "S!$A$1:$A$5", "factorial": "LAMBDA(n,IF(n<2,1,n*factorial(n-1)))"}
    book = entered(book_of(names=names, **DATA), "D1", f"={formula}")
    book.sheets["T"] = Sheet("T", values={(1, 1): 7.0})
    calculator = Calculator(book)
    assert shown(calculator, *(f"D{n + 1}" for n in range(len(expected) + 1))) == [*expected, None]
    assert calculator.unsupported == {}


def test_a_spill_follows_its_inputs_until_something_is_in_its_way():
    book = entered(book_of(A1=2.0, B5="x", C1="=SUM(B1#)", C2="=COUNT(B:B)"), "B1:B2", "=SEQUENCE(A1)")
    calculator = Calculator(book)
    for count, expected in ((4, [10, 4]), (1, [1, 1]), (5, [Fault("#SPILL!"), 0])):
        calculator.set({at("A1"): float(count)})
        assert shown(calculator, "C1", "C2") == expected


def test_an_array_formula_of_the_old_kind_fills_just_its_cells():
    book = entered(entered(book_of(**DATA), "D1:E3", "=A1:A2*2", False), "F2:F3", "=ROW()", False)
    assert shown(Calculator(book), "E1", "D2", "D3", "F3") == [2, 4, Fault("#N/A"), 3]


def test_the_formula_inside_googles_wrapper_is_calculated():
    wrapper = '=IFERROR(__xludf.DUMMYFUNCTION("{}"),0)'.format
    spilled = wrapper('""COMPUTED_VALUE""')
    cells = {"D1": wrapper('SORT(FILTER(B1:B,A1:A>1,"&"A1:A<5),1,FALSE)'), "D2": spilled, "D3": spilled}
    calculator = Calculator(book_of(E1=wrapper('QUERY(A1:B5,""select A"")'), **DATA, **cells))
    calculator.set({at("B2"): 99.0})
    assert shown(calculator, "D1", "D2", "D3") == [99, 40, 30]
    assert list(calculator.unsupported) == [at("E1")]


def test_data_tables():
    book = book_of(A1=2.0, A2=3.0, A3="=A1*10+A2", C1="=A3", D1=5.0, E1=6.0, C2=7.0, H1="=A3", G2=4.0, G3=9.0)
    book.sheets["S"].formulas[1, 10] = "=MULTIPLE.OPERATIONS(A3,A1,G3)"
    calculator = Calculator(entered(entered(book, "D2:E2", "=TABLE(A1,A2)", False), "H2:H3", "=TABLE(,A1)", False))
    assert shown(calculator, "D2", "E2", "H2", "H3", "J1", "A3") == [57, 67, 43, 93, 93, 23]
    calculator.set({at("A2"): 1.0})
    assert shown(calculator, "D2", "H3") == [57, 91]


def test_a_data_table_of_random_runs_keeps_them():
    book = book_of({"A1": 0.5, "C2": 0.1, "C3": 0.7}, A1="=RAND()", C1="=A1", D1="=SUM(C2:C3)")
    calculator = Calculator(entered(book, "C2:C3", "=TABLE(,Z1)", False))
    assert shown(calculator, "D1") == [pytest.approx(0.8)]
    assert calculator.volatile == {at("A1"), at("C2"), at("C3")}


def test_subtotals_skip_each_other_and_hidden_rows():
    book = book_of(**DATA, A6="=SUBTOTAL(9,A1:A5)", C1="=SUBTOTAL(9,A1:A6)", C2="=SUBTOTAL(109,A1:A6)")
    book.sheets["S"].hidden_rows.add(2)
    assert shown(Calculator(book), "C1", "C2") == [15, 13]


def test_a_long_chain_is_calculated_from_either_end():
    cells = {f"A{row}": f"=A{row + 1}+1" for row in range(1, 5001)}
    cells |= {f"B{row}": f"=SUM(A$1:A{row})" for row in range(1, 5001)}
    assert shown(Calculator(book_of(**cells)), "A1", "B5000") == [5000, 5000 * 5001 / 2]
    assert shown(Calculator(book_of(**cells, A5001="=A1")), "A1") == [Fault("#CIRC!")]


def test_a_formula_alone_and_fed():
    calculator = Calculator(
        book_of({"C1": 3.0}, A1=1.0, B1="=A1+1", B2="=B1+1", C1="=RANDBETWEEN(1,6)+B2*(RAND()>0.5)")
    )
    calculator.set({at("B1"): 10.0, at("B2"): 50.0})
    assert calculator.alone([at("B1"), at("B2"), at("C1")]) == [2, 11, 3]
    assert [calculator.fed(at("C1"), draws) for draws in ([0.0], [0.99, 0.1], [0.99])] == [1, 6, 56]


def test_the_flow_of_data_is_followed_through_computed_addresses():
    calculator = Calculator(book_of(**DATA, D1='=INDIRECT("B"&A2)', D2="=D1+ROW(A5)"))
    assert calculator.upstream([at("D2")]) == {at("D1"), at("A2"), at("B2")}
    assert calculator.upstream([at("D2")], stops={at("D1")}) == {at("D1")}


def test_a_data_table_as_libreoffice_saves_it():
    assert shown(Calculator(book_of(A1=2.0, A3="=A1*10", B1=7.0, C1="=TABLE($A$3,$A$1,B1)")), "C1") == [70]


def test_switch_draws_its_subject_once():
    calculator = Calculator(book_of(A1="=SWITCH(RANDBETWEEN(1,3),1,10,2,20,3,30)+RANDBETWEEN(1,2)"))
    assert calculator.sample(at("A1"), [(0.5, 0.0), (0.9, 0.0), (0.0, 0.9)]) == [21, 31, 12]
