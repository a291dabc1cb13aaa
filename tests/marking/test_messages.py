"""What is said of a fault is true of the student's own sheet."""

from dataclasses import replace

import pytest

from tests.marking.own_sheets import columns_of, marked, table
from tests.mutations import Study
from tests.named_mistakes import is_reproduced
from tests.rewriting import rewritten
from workbook.marking import mark
from workbook.spec import loads

CLINIC = """
parameters: {opening: {value: 12/24, format: 'h:mm'}, fee: {value: 1234.5, format: '$#,##0.00'}}
tables:
  t:
    rows: 4
    columns:
      patient: ROW()
      arrival: {formula: opening + 30.4 * patient / 1440, format: 'h:mm'}
      bill: {formula: fee * patient, format: '$#,##0.00'}"""


@pytest.mark.parametrize(
    ("written", "right"), [("13:01", True), ("13:00", True), ("1:01", True), ("13:02", False), (0.54, False)]
)
def test_a_clock_time_is_judged_to_the_minute(work, written, right):  # It is 13:00:48.
    assert work(loads(CLINIC), values=True).put("t", B6=written).faults(by_hand=True) == (
        {} if right else {"B6": "wrong"}
    )


def test_times_and_money_are_shown_in_their_formats(work):
    done = work(loads(CLINIC), values=True).put("t", B6=13.25 / 24, C6=2400).marked(by_hand=True)
    time, money = done.findings
    assert (time.found, time.expected) == ("13:15", "13:00:48") and "you have 13:15" in time.message
    assert "you have $2,400.00" in money.message and "$1,234.50 × 2 = $2,469.00" in money.message
    assert ("B6", "13:15") in done.excerpts[0].rows[1]


def test_an_own_layout_is_told_of_in_its_own_headers_and_times_of_day():
    columns = columns_of("grocery")
    columns["end"][19] += 2
    right = int(columns["end"][19]) - 2
    for name in ("arrival", "begin", "end"):
        columns[name] = [f"{8 + int(each) // 60}:{int(each) % 60:02}" for each in columns[name]]
    columns["in_system"][19] += 2
    done = marked("grocery", table({"Leaves at" if key == "end" else key: cells for key, cells in columns.items()}))
    [finding] = done.findings
    should = f"{8 + right // 60}:{right % 60:02}"
    assert finding.message.startswith(f"Leaves at, I21: you have {columns['end'][19]}, but it should be {should}.")
    assert finding.expected == should and "Leaves at" in done.excerpts[0].headers


def test_a_column_that_is_not_on_the_sheet_is_not_named():
    columns = columns_of("grocery")
    del columns["begin"]
    columns["wait"][12] += 20
    [finding] = marked("grocery", table(columns)).findings
    assert "[" not in finding.message + finding.discreet and "begins" not in finding.message + finding.discreet


def test_an_empty_cell_is_never_right_but_typed(work):
    sheet = work("able-baker")
    row = 5 + next(at for at, each in enumerate(sheet.run.cells("calls.baker_end")) if at > 2 and each == "")
    column = next(
        cell.column_letter for cell in sheet.book["Calls"][4] if "Baker" in cell.value and "end" in cell.value
    )
    [finding] = sheet.put("Calls", **{f"{column}{row}": None}).marked().findings
    assert finding.kind == "missing" and "is empty" in finding.message and "typed" not in finding.message


def test_a_typed_value_that_only_follows_is_not_called_right(work):
    messages = {each.cell: each.message for each in work().put(G24=100, H24=100 - 82).marked().findings}
    assert "follows from your other cells" in messages["H24"]


def test_carrying_forward_is_said_only_of_a_fault_that_is_carried(work):
    sheet = work(values=True).put(I24=99, J24=99 - 82, H9=7)
    said = {each.cell: "carry" in each.message for each in sheet.marked(by_hand=True).findings}
    assert said == {"I24": True, "H9": False}


def test_a_table_cut_short_is_told_of(work):
    sheet = work("bank-teller", values=True)
    stop = sheet.book["Events"].cell(4 + sheet.run.rows("events"), 3).value
    for row in sheet.book["Events"].iter_rows(min_row=8, min_col=2):
        for cell in row:
            cell.value = None
    done = sheet.put("Events", B7=999, C7=stop).marked(by_hand=True)
    assert done.max_score - done.score > 20 and any("rows. The others earn nothing" in each for each in done.notes)


def test_no_cause_is_guessed_from_a_coincidence(work):
    assert work(values=True).put("Results", B5=4).marked(by_hand=True).findings[0].mistake == ""  # As is 56 / 14.
    arrival = work().run.cells("customers.arrival")[2]
    [finding] = work().put(G7=f"={arrival}*A7/3").marked().findings
    assert (finding.found, finding.mistake) == (arrival, "")


def test_a_formula_that_is_right_only_in_its_first_row_has_not_slid(marked_with):
    findings = marked_with("bank-teller", {"Events!E6:E15": '=IF(A6="","",E5)'}).findings
    assert findings and {each.mistake for each in findings} == {""}


def test_near_numbers_are_told_apart(work):
    [finding] = work().put("Results", B10="=51/11+0.000001").marked().findings
    assert "4.63636463636" in finding.message and "4.63636363636" in finding.message


def test_the_check_of_named_mistakes_can_tell_a_true_one_from_a_false():
    study = Study("grocery")
    book = rewritten(study.book, {"Customers!G6:G24": "=D6"})
    findings = mark(book, study.run, study.exercise, file="", own_numbers=False).findings
    wrong = [each for each in findings if each.kind == "wrong"]
    assert is_reproduced(study, book, wrong)
    assert not is_reproduced(study, book, [replace(each, mistake="MIN and MAX swapped", found=-1) for each in wrong])
    assert not is_reproduced(study, book, [replace(each, mistake="subtraction reversed") for each in wrong])
