"""Finding our exercise's cells after a student has had it."""

import pytest

from tests.marking.own_sheets import columns_of, laid_out
from workbook.compute import run
from workbook.marking import mark
from workbook.spreadsheet.reading import read


def test_rows_and_columns_inserted_and_sheets_renamed(work):
    sheet = work(values=True).put(I22=81)
    table = sheet.book["Customers"]
    table.insert_rows(10), table.insert_rows(5), table.insert_rows(1, 2), table.insert_cols(5), table.insert_cols(1)
    table["B13"], table["F6"], table["F8"], table.title = "my notes", "helper", 77, "Sim"
    sheet.book["Results"].insert_cols(2), sheet.book["Distributions"].insert_rows(7)
    sheet.book.move_sheet("Sim", -2)
    done = sheet.marked(by_hand=True)
    assert (done.status, [(each.sheet, each.cell) for each in done.findings]) == ("marked", [("Sim", "K26")])


def test_reworded_headers_and_numbers_as_text(work):
    sheet = work().put(G4="Start", H4=None, B8="015", E5="'84").put("Distributions", B17="0,10")
    assert sheet.put(E5="84").put("Distributions", B17=0.1).faults() == {}
    by_hand = (
        work(values=True).put(B8="015", H8=" 3 ").put("Distributions", C17="0,1", E22="00").put("Results", B5="2,55")
    )
    assert by_hand.faults(by_hand=True) == {}


def test_a_workbook_without_its_record_is_marked_on_its_own_numbers(work):
    sheet = work(seed=9).put(I22=1)
    del sheet.book["Problem"]
    done = mark(read(sheet.saved()), given := run("grocery"), given.model.exercise, file="")
    assert (done.status, [finding.cell for finding in done.findings]) == ("review", ["I22"])


def test_a_deleted_sheet_is_absent_and_earns_nothing(work):
    sheet = work()
    del sheet.book["Results"]
    done = sheet.marked()
    assert (done.status, len(done.absent), done.max_score - done.score) == ("review", 7, 7)


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
def test_saved_by_libreoffice(work, libreoffice, tmp_path, kind):
    sheet = work("able-baker")
    (tmp_path / "work.xlsx").write_bytes(sheet.put("Results", B5=99).saved())
    [saved] = libreoffice.convert([tmp_path / "work.xlsx"], kind, tmp_path / "out")
    done = sheet.marked(saved.read_bytes())
    assert (done.status, [finding.cell for finding in done.findings]) == ("marked", ["B5"])


def test_work_on_a_new_sheet_of_our_exercise_is_found(work):
    sheet, columns = work(solution=False), columns_of("grocery", seed=None)
    columns["wait"][4] += 1
    mine = sheet.book.create_sheet("Mine")
    for row in laid_out(columns):
        mine.append(list(row))
    done = sheet.marked(by_hand=True)
    assert (done.status, [(each.sheet, each.cell) for each in done.findings]) == ("review", [("Mine", "H8")])


def test_a_row_zero_put_into_our_exercise(work):
    sheet = work(values=True).put(I22=81)
    sheet.book["Customers"].insert_rows(5)
    assert sheet.put(A5=0, D5=0, I5=0).faults(by_hand=True) == {"I23": "wrong"}


@pytest.mark.parametrize(("name", "title"), [("able-baker", "Calls"), ("bank-teller", "Events")])
def test_a_row_inserted_where_the_spare_rows_are_cleared(work, name, title):
    sheet = work(name, values=True)
    sheet.book[title].insert_rows(7)
    assert sheet.faults(by_hand=True) == {}


def test_a_mapping_to_a_sheet_that_is_not_there_is_reported(work):
    assert work().marked(mapping={"wait": "customers!H"}).status == "marked"
    done = work().marked(mapping={"wait": "Queue!H"})
    assert (done.status, done.findings) == ("review", []) and 'no sheet "Queue"' in done.reasons[0]
