"""The calculator against LibreOffice, and its handling of inputs, names, tables and what it cannot calculate."""

import io
import random
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from workbook.formulas.addresses import parse_area
from workbook.formulas.values import Fault
from workbook.spreadsheet.book import Book, Sheet
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.reading import read

LINES = Path(__file__).with_name("engine_formulas.txt").read_text(encoding="utf-8").splitlines()
CASES = [line.partition(" -> ")[::2] for line in LINES if not line.startswith("# ")]
DATA = [
    [1, 10, 4, "-", 0.1, "5", 10, 20, 30],
    [2, 20, '=""', "Able", 0.2, 5, 1, 2, 3],
    [3, 30, 0, "Baker", 0.3, "x"],
    [3, 40, 9, "able", "=0.1+0.2"],
    [5, 50, None, "*"],
    [8, 60, 6],
]
NAMES = {"rate": "Data!$A$2", "rate_2": "Data!$A$2+1", "keys": "Data!$A$1:$A$6", "local": "1", "left_cell": "Data!XFD1"}
FIRST_ROW, COLUMN = 11, 12


def at(address, sheet="S"):
    return (sheet, *parse_area(address)[:2])


def book_of(stored=None, names=None, **cells):
    sheet = Sheet("S", values={at(address)[1:]: value for address, value in (stored or {}).items()})
    for address, content in cells.items():
        (sheet.formulas if str(content).startswith("=") else sheet.values)[at(address)[1:]] = content
    return Book({"S": sheet}, names=names or {})


def extents(book, address):
    return [(r.sheet, r.top, r.left, r.bottom, r.right) for r in Calculator(book).references(at(address))]


def shown(calculator, *addresses):
    return calculator.values([at(address) for address in addresses])


@pytest.fixture(scope="module")
def formula_table(tmp_path_factory):
    """A workbook of every case. openpyxl stores no values, so LibreOffice must calculate them."""
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.title = "Data"
    for row in DATA:
        sheet.append(row)
    for row, (formula, _) in enumerate(CASES, FIRST_ROW):
        sheet.cell(row, COLUMN - 1, row)
        sheet.cell(row, COLUMN, ArrayFormula(f"L{row}", f"={formula[1:-1]}") if formula[0] == "{" else f"={formula}")
    for title in ("Other", "It's 2"):
        other = workbook.create_sheet(title)
        for number in (7, 11, 13):
            other.append([number])
    for name, meaning in NAMES.items():
        workbook.defined_names[name] = DefinedName(name, attr_text=meaning)
    sheet.defined_names["local"] = DefinedName("local", attr_text="Data!$B$2")
    workbook["Other"].defined_names["local"] = DefinedName("local", attr_text="Other!$A$3")
    path = tmp_path_factory.mktemp("engine") / "formulas.xlsx"
    workbook.save(path)
    return path


def disagreements(path, expected):
    calculator = Calculator(read(path))
    assert calculator.unsupported == {}
    found = calculator.values([("Data", row, COLUMN) for row in expected])
    return [
        (CASES[row - FIRST_ROW][0], ours, theirs)
        for ours, (row, theirs) in zip(found, expected.items(), strict=True)
        if type(ours) is not type(theirs)
        or ours != (pytest.approx(theirs, rel=1e-10, abs=0) if type(theirs) is float else theirs)
    ]


def test_formulas_give_what_libreoffice_gives(formula_table, libreoffice, tmp_path):
    (converted,) = libreoffice.convert([formula_table], "xlsx", tmp_path)
    theirs = read(converted).sheets["Data"].values
    expected = {row: theirs[row, COLUMN] for row, (_, stated) in enumerate(CASES, FIRST_ROW) if not stated}
    assert disagreements(formula_table, expected) == []


def test_formulas_follow_excels_rules_where_libreoffice_does_not(formula_table):
    def value(text):
        if text in ("TRUE", "FALSE"):
            return text == "TRUE"
        return Fault(text) if text[0] == "#" else text.strip('"') if text[0] == '"' else float(text)

    expected = {row: value(stated) for row, (_, stated) in enumerate(CASES, FIRST_ROW) if stated}
    assert disagreements(formula_table, expected) == []


def test_set_overrides_constants_formulas_and_empty_cells_until_reset():
    calculator = Calculator(book_of(A1=1.0, A2="=A1*2", A3="=A2+SUM(B1:B9)"))
    calculator.set({at("A1"): 5, at("B7"): 100.0})
    assert shown(calculator, "A1", "A2", "A3") == [5, 10, 110]
    calculator.set({at("A2"): 7.0})
    assert shown(calculator, "A2", "A3") == [7, 107]
    calculator.set({at("A2"): None, at("B7"): Fault("#N/A")})
    assert shown(calculator, "A2", "A3") == [None, Fault("#N/A")]
    calculator.reset()
    assert shown(calculator, "A1", "A2", "A3", "B7") == [1, 2, 2, None]


def test_any_sequence_of_changes_gives_what_a_fresh_calculator_gives():
    cells = {"B1": 0.0, "C1": 0.0}
    for row in range(2, 40):
        cells[f"A{row}"] = float(row % 5)
        cells[f"B{row}"] = f"=B{row - 1}+A{row}"
        cells[f"C{row}"] = f"=MAX(B{row},INDEX(C$1:C$39,ROW()-1))+2"
        cells[f"D{row}"] = f'=IF(A{row}>3,"",COUNTIF(C$1:C{row - 1},">"&B{row}))'
        cells[f"E{row}"] = f"=SUM(D$1:INDEX(D$1:D$39,ROW()))+SUM(OFFSET(A{row},-1,0,2,1))"
    calculator, rng = Calculator(book_of(**cells)), random.Random(1)
    assert calculator.unsupported == {}
    for _ in range(25):
        changes = {address: float(rng.randrange(6)) for address in rng.sample(sorted(cells), 12)}
        calculator.reset()
        calculator.set({at(address): value for address, value in changes.items()})
        found = shown(calculator, *cells)
        assert found == shown(Calculator(book_of(**cells | changes)), *cells)
        assert not any(isinstance(value, Fault) for value in found)


def test_random_cells_keep_their_stored_values_or_their_first():
    calculator = Calculator(book_of({"A1": 42.0}, A1="=RANDBETWEEN(1,9)", A2="=RAND()", B1="=A1+A2+C1", C1=0.0))
    (drawn,) = shown(calculator, "A2")
    calculator.set({at("C1"): 1.0, at("A2"): 5.0})
    assert shown(calculator, "B1") == [48]
    calculator.reset()
    assert shown(calculator, "A1", "A2", "B1") == [42, drawn, 42 + drawn]
    assert 0 < drawn < 1
    assert calculator.volatile == {at("A1"), at("A2")}


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("=IFERROR(MYMACRO(1),2)", "MYMACRO"),
        ("=IFERROR(BESSELI(1,2),2)", "engineering"),
        ('=INDIRECT("[1]S!B1")', "another workbook"),
        ("=SUM(SEQUENCE(100000,100000))", "more than"),
        ("=REDUCE(0,SEQUENCE(9999),LAMBDA(a,b,a+SUM(SEQUENCE(99999))))", "more work"),
        ("=LET(f,LAMBDA(g,g(g)),f(f))", "deeply"),
        ("=[1]Sheet1!A1", "another workbook"),
        ("='C:\\work\\[other.xlsx]Sheet 1'!A1+1", "another workbook"),
        ("=1+", "parsed"),
        ('="open', "parsed"),
        ("=loop", "itself"),
        ("=wide0", "more work"),
        ("=Absent[x]", "Absent"),
        ("=" + "ABS(" * 900 + "1" + ")" * 900, ""),
    ],
    ids=lambda text: text[:20],
)
def test_what_cannot_be_calculated_is_frozen_and_explained(formula, reason):
    names = {"loop": "loop+1", "wide9": "1"} | {f"wide{n}": "+".join([f"wide{n + 1}"] * 9) for n in range(9)}
    calculator = Calculator(book_of({"A1": 6.0}, names, A1=formula, A2="=A1+1"))
    assert list(calculator.unsupported) == [at("A1")]
    assert reason in calculator.unsupported[at("A1")]
    assert shown(calculator, "A2") == [7]


def test_a_misspelt_function_is_the_students_own_error():
    calculator = Calculator(book_of({"A1": Fault("#NAME?")}, A1="=SUMM(1)"))
    assert (calculator.unsupported, shown(calculator, "A1")) == ({}, [Fault("#NAME?")])


def test_a_circular_reference_is_an_error():
    calculator = Calculator(
        book_of(A1="=B1+1", B1="=A1+1", C1="=C1", D1="=SUM(D1:D5)", E1="=SUM(E2:E3)", E2="=E1", F1="=1+1")
    )
    assert shown(calculator, "A1", "C1", "D1", "E1", "F1") == [Fault("#CIRC!")] * 4 + [2]


def test_a_formula_may_measure_or_index_a_range_that_holds_itself():
    calculator = Calculator(
        book_of(A1=4.0, A2="=ROWS(A$1:A2)", A3="=INDEX(A1:A4,2)+ROW(A3)", A4="=SUM(A1:INDEX(A1:A4,3))")
    )
    assert shown(calculator, "A2", "A3", "A4") == [2, 5, 11]


def test_tables_and_array_formulas():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as workbook:
        sheet = workbook.add_worksheet("S")
        columns = [{"header": "From #"}, {"header": "To"}, {"header": "Both", "formula": "=[@[From '#]]+[@To]"}]
        sheet.add_table("A1:C5", {"name": "T", "data": [[1, 10], [2, 20], [3, 30]], "columns": columns, "total_row": 1})
        formulas = ["SUM(T[Both])", "LOOKUP(2,T[[From '#]:[To]])", "ROWS(T[#All])", "SUM(T)", "T[[#Headers],[To]]"]
        sheet.write_column("E1", [f"={formula}" for formula in formulas])
        sheet.write_dynamic_array_formula("G1:G3", "=B2:B4-A2:A4")
        sheet.write_formula("H1", "=SUM(_xlfn.ANCHORARRAY(G1))")
    book = read(data.getvalue())
    calculator = Calculator(book)
    assert shown(calculator, "C3", "E1", "E2", "E3", "E4", "E5") == [22, 66, 20, 5, 132, "To"]
    calculator.set({at("B4"): 103.0})
    assert shown(calculator, "G1", "G2", "G3", "H1") == [9, 18, 100, 127]
    assert extents(book, "C3") == [("S", 3, 1, 3, 1), ("S", 3, 2, 3, 2)]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=5", []),
        ('="B2"&LOG10(1E5)', []),
        ("=B2+$B$2+s!C3:D4", [("S", 2, 2, 2, 2), ("S", 3, 3, 4, 4)]),
        ("=Twice", [("S", 1, 2, 3, 2)]),
        ("=SUM(B:B)", [("S", 1, 2, 9, 2)]),
    ],
)
def test_references(formula, expected):
    book = book_of(names={"twice": "2*SUM(keys)", "keys": "S!$B$1:$B$3"}, A1=formula, B9=1.0)
    assert extents(book, "A1") == expected
