"""Reading sheets as rules, and `workbook inspect`."""

import json

import openpyxl
import pytest
import xlsxwriter

import workbook
from tests.marking.own_sheets import put
from workbook.cli import main
from workbook.formulas.addresses import address, area_address
from workbook.spreadsheet.book import Book, Sheet
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.rules import read_rules

INPUTS = [["A van's stock"], ["Price", 4], ["Opening stock", "=B2*5"]]
ODDS = [["From", "Crates"], [0, 1], [0.3, 2], [0.8, 5]]
HEADERS = ["Day", "u", "Demand", "Stock", "Takings"]


def days(top, count=12):
    rows = [
        [n + 1, "=RAND()", f"=VLOOKUP(B{r},$G$7:$H$9,2)", f"=D{r - 1}-C{r}", f"=C{r}*$B$2"]
        for n, r in enumerate(range(top, top + count))
    ]
    return [HEADERS, [0, None, None, "=B3"], *rows]


def van():
    sheet = put(put(put(Sheet("S"), INPUTS), ODDS, 6, 7), days(8), 6)
    return put(sheet, [["Total", None, None, None, "=SUM(E8:E19)"], [], ["Takings a day", "=E20/12"]], 20)


def rules_of(sheet):
    return read_rules(Calculator(Book({"S": sheet})))


def areas(rules):
    return [(area_address(table.area), table.role) for table in rules.tables]


def test_a_table_with_its_start_row_lookup_inputs_and_results():
    rules = rules_of(van())
    assert areas(rules) == [("A7:E19", "table"), ("G7:H9", "lookup")]
    table = rules.tables[0]
    assert table.has_start_row and [each.header for each in table.columns] == HEADERS
    assert [each.kind for each in table.columns] == ["counter", "draw", "rule", "rule", "rule"]
    assert [address(cell) for cell in table.columns[3].first] == ["D7"]
    assert [(address(each.cell), each.label) for each in rules.inputs] == [("B2", "Price"), ("B3", "Opening stock")]
    assert [(address(n.cell), n.label) for n in rules.results] == [("E20", "Total Takings"), ("B22", "Takings a day")]


def test_cells_that_break_the_pattern_but_not_one_written_otherwise():
    sheet = van()
    sheet.formulas |= {(11, 5): "=C11+$B$2", (12, 5): "=$C12*B2"}
    del sheet.formulas[15, 4]
    sheet.values[15, 4] = 3.0
    [table, _] = rules_of(sheet).tables
    assert [address(cell) for column in table.columns for cell in column.breaks] == ["D15", "E11"]


def test_formulas_typed_one_by_one_without_dollars_are_one_rule():
    sheet = van()
    sheet.formulas |= {(row, 5): f"=C{row}*B2" for row in range(8, 20)}
    assert rules_of(sheet).tables[0].columns[4].breaks == ()


def typed(count, step=3):
    return [["No", "Gap", "Clock"], *([n, n * step % 7, n * n] for n in range(1, count + 1))]


def test_typed_tables_stacked_side_by_side_and_of_other_lengths():
    sheet = put(put(put(put(Sheet("S"), typed(8)), typed(8, 2), 1, 4), typed(40), 1, 9), typed(5), 13)
    put(sheet, [[None, sum(n * 3 % 7 for n in range(1, 9)), 204]], 10)
    assert [area for area, _ in areas(rules_of(sheet))] == ["A2:C9", "D2:F9", "I2:K41", "A14:C18"]


def test_a_table_that_runs_across():
    rows = [
        ["Year", 1, 2, 3, 4, 5],
        ["Sales", 7, 9, 4, 8, 6],
        ["So far", "=B2", *(f"={a}3+{b}2" for a, b in zip("BCDE", "CDEF", strict=True))],
    ]
    [table] = rules_of(put(Sheet("S"), rows)).tables
    assert (table.across, table.rows, [each.header for each in table.columns]) == (True, 5, ["Year", "Sales", "So far"])


def test_two_lines_of_headers():
    sheet = put(Sheet("S"), [[None, "Able", None, "Baker"], ["No", "start", "end", "start", "end"]])
    put(sheet, [[n, n, n + 2, n * 2, n * 3] for n in range(1, 7)], 3)
    [table] = rules_of(sheet).tables
    assert [each.header for each in table.columns] == ["No", "Able start", "Able end", "Baker start", "Baker end"]


def test_inspect_lists_what_it_cannot_reproduce(tmp_path, capsys):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("S")
        sheet.write_row("A1", ["Price", 4])
        for row, (formula, saved) in enumerate(
            [("=B1*2", 8), ("=B1*3", 13), ("=BESSELI(1,2)", 0.14), ("=1/0", "#DIV/0!")], 2
        ):
            sheet.write_formula(f"B{row}", formula, None, saved)
    assert main(["inspect", str(tmp_path / "a.xlsx"), "--json"]) == 0
    cells = json.loads(capsys.readouterr().out)["cells"]
    assert [(n["cell"], n["saved"], n["value"], n["differs"], bool(n["unsupported"])) for n in cells] == [
        ("B2", 8, 8, False, False),
        ("B3", 13, 12, True, False),
        ("B4", 0.14, 0.14, False, True),
        ("B5", "#DIV/0!", "#DIV/0!", False, False),
    ]
    main(["inspect", str(tmp_path / "a.xlsx")])
    assert "S!B3 was saved as 13, but =B1*3 gives 12" in capsys.readouterr().out


def test_what_stands_on_an_unknown_value_is_unknown_too(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["=BESSELI(1,2)", "=IFERROR(A1,0)+1", "=2"])
    book.save(tmp_path / "a.xlsx")
    assert [bool(each["unsupported"]) for each in workbook.inspect(tmp_path / "a.xlsx")["cells"]] == [True, True, False]
    with pytest.raises(workbook.WorkbookError, match=r'a\.xlsx: no sheet "Other". The sheets are "Sheet"'):
        workbook.inspect(tmp_path / "a.xlsx", "Other")
