"""Marking our own exercise. In the grocery sheet, columns B to K are: digits, gap, arrival, digits, service,
begin, wait, end, time in system and idle time, and customer n is in row n + 4."""

import io
import zipfile

import pytest

from tests.mutations import study
from tests.random_models import random_runs
from workbook.excel import render
from workbook.marking import mark
from workbook.spec import loads
from workbook.spreadsheet.reading import read


def lost(submission):
    return submission.max_score - submission.score


def test_one_slip_costs_once_and_is_explained_with_the_students_numbers(work):
    done = work().put(I22=81).marked()
    [finding] = done.findings
    assert (finding.kind, finding.cell, finding.expected, finding.found, lost(done)) == ("wrong", "I22", 80, 81, 1)
    assert finding.message.startswith("Time service ends, customer 18: you have 81, but G22 + F22 = 77 + 3 = 80.")
    assert "80" not in finding.discreet and "G22, F22" in finding.discreet


@pytest.mark.parametrize(
    ("cells", "kind"),
    [
        ({"F12": None}, "missing"),
        ({"F12": "=1/0"}, "error"),
        ({"D12": "=I24"}, "wrong"),
        ({"F12": 4}, "typed"),
        ({"F12": "=2+2"}, "typed"),
        ({"G12": "=D12"}, "fragile"),
        ({"E12": 5}, "input-changed"),
        ({"E12": None}, "input-changed"),
        ({"H12": "many"}, "wrong"),
        ({"G5": '=""'}, "wrong"),
    ],
)
def test_each_kind_is_charged_to_its_own_cell_alone(work, cells, kind):
    done = work().put(**cells).marked()
    assert {finding.cell: finding.kind for finding in done.findings} == dict.fromkeys(cells, kind)
    assert (done.status, lost(done)) == ("marked", 0.5 if kind == "fragile" else 1)


def test_a_slip_in_the_digit_ranges_is_followed_through(work):
    assert work().put("Distributions", C18=0.35).faults() == {"C18": "wrong"}


def test_a_slip_in_an_event_table_may_end_it_sooner_or_later(work):
    for clock in (19, 3):
        assert work("bank-teller").put("Events", J7=clock + 15).faults() == {"J7": "wrong"}


@pytest.mark.parametrize(
    ("column", "formula"),
    [
        ("G", "=IF(I{1}>D{0},I{1},D{0})"),
        ("H", "=MAX(0,I{1}-D{0})"),
        ("J", "=H{0}+F{0}"),
        ("D", "=SUM(C$6:C{0})"),
        ("F", '=INDEX(Distributions!$A$17:$A$22,1+COUNTIF(Distributions!$E$17:$E$22,"<"&MOD(E{0}-1,100)+1))'),
        ("K", '=IF(D{0}>I{1},D{0}-I{1},"-")'),
    ],
)
def test_an_equivalent_formula_is_right_even_below_a_slip(work, column, formula):
    assert work().fill(column, formula).faults() == {}
    assert work().fill(column, formula).put(G9=40, F7=9).faults() == {"G9": "wrong", "F7": "wrong"}


def test_what_can_only_be_one_number_may_be_typed(work):
    assert work().put(D5=0, G5=0, H5=0, K5=0).put("Distributions", D17=1, E22=100, C22=1).faults() == {}


def test_pasted_values_are_typed_unless_the_work_is_by_hand(work):
    pasted = work(values=True)
    assert pasted.marked().score < 0.06 * pasted.marked().max_score
    assert set(pasted.faults().values()) == {"typed"} and lost(pasted.marked(by_hand=True)) == 0


@pytest.mark.parametrize("name", ["grocery", "car-factory", "bank-teller"])
@pytest.mark.parametrize("nothing", [0, "-"])
def test_a_sheet_of_zeros_or_dashes_earns_nothing(work, name, nothing):
    empty = work(name, solution=False)
    for finding in empty.marked().findings:
        empty.put(finding.sheet, **{finding.cell: nothing})
    done = empty.marked(by_hand=True)
    assert done.score <= 0.02 * done.max_score


@pytest.mark.parametrize(
    ("column", "formula", "mistake"),
    [
        ("G", "=D{0}", "missing MAX"),
        ("F", "=LOOKUP(E{0},service_from,service_value)", "00 read as zero"),
        ("F", "=LOOKUP(MAX(IF(E{0}=0,100,E{0})-1,1),service_from,service_value)", "boundary off by one"),
        ("F", "=LOOKUP(IF(E{0}=0,100,E{0}),gap_from,gap_value)", "wrong distribution"),
        ("K", "=G{0}-I{0}", "wrong row"),
        ("H", "=D{0}-G{0}", "subtraction reversed"),
    ],
)
def test_a_bad_formula_filled_down_is_one_message_that_names_the_mistake(work, column, formula, mistake):
    [group] = work().fill(column, formula).marked().grouped()
    assert len(group) > 3 and {(finding.cell[0], finding.mistake) for finding in group} == {(column, mistake)}


def test_a_range_that_slid_and_a_wrong_divisor_are_named(work):
    slid = {
        f"F{r}": f"=LOOKUP(IF(E{r}=0,100,E{r}),Distributions!D{r + 12}:D{r + 17},service_value)" for r in range(5, 25)
    }
    [group] = work().put(**slid).marked().grouped()
    assert group[0].mistake == "range slid" and "F5" not in [finding.cell for finding in group]
    [finding] = work().put("Results", B9="=SUM(Customers!C5:C24)/20").marked().findings
    assert finding.mistake == "wrong divisor" and "82 / 19" in finding.message and "divide by 20" in finding.message


def test_a_parameter_typed_into_a_formula_is_fragile(work):
    sheet = work(loads("parameters: {price: 4}\ntables: {t: {rows: 3, columns: {n: ROW(), cost: price * n}}}"))
    done = sheet.fill("B", "=4*A{0}", range(5, 8), "t").marked()
    assert [each.kind for each in done.findings] == ["fragile"] * 3
    assert 'does not follow a change of "Price"' in done.findings[0].message


def test_marks_tolerances_and_hints_come_from_the_model(work):
    model = loads("""
parameters: {p: 1}
results:
  a: {formula: p / 3, marks: 3, tolerance: 0.1}
  b: {formula: p / 7, hint: Think of a week.}
marking: {out_of: 20}""")
    done = work(model).put("Results", B5=0.4, B6=0.2).marked(by_hand=True)
    assert (done.score, done.max_score) == (15, 20) and done.findings[0].message.endswith("Think of a week.")


def test_spare_rows_may_be_left_empty(work):
    sheet = work("bank-teller")
    for row in sheet.book["Events"].iter_rows(min_row=16, min_col=2):
        for cell in row:
            cell.value = None
    assert sheet.put("Results", B5="=SUM(Events!N5:N15)/stop_time").faults() == {}


def test_a_function_that_we_cannot_evaluate_goes_to_review(work):
    for cells in ({"H9": "=BESSELJ(G9,1)-D9"}, {"H9": "=M9", "M9": "=MYWAIT(G9)"}):
        done = work().put(**cells).marked()
        assert (done.status, done.findings) == ("review", []) and "The formula in Customers!" in done.reasons[0]


def test_saved_values_that_we_cannot_reproduce_go_to_review(work):
    sheet, file = work(), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(render(sheet.run, solution=True))) as source, zipfile.ZipFile(file, "w") as target:
        for part in source.namelist():
            target.writestr(part, source.read(part).replace(b"<f>G6-D6</f>", b"<f>G6-D6-C5</f>"))
    done = sheet.marked(file.getvalue())
    assert (done.status, lost(done)) == ("review", 0) and "H6 was saved as 0" in done.reasons[0]


@pytest.mark.parametrize("name", ["grocery", "bank-teller", "newspaper", "lcg", "multi-server", "ks-uniform"])
@pytest.mark.sweep
def test_planted_mistakes_are_found_and_equivalent_rewrites_lose_nothing(name):
    mistakes, rewrites = study(name, 8, 5, marks_by="rules" if len(name) % 2 else "cells")
    assert [each for each in mistakes if each.untrue or each.unexplained or not each.lost] == []
    assert [each for each in mistakes if not each.found or each.elsewhere] == []
    assert [each for each in rewrites if each.lost or each.status != "marked"] == []


def test_a_value_that_cannot_happen_needs_no_digit_range(work):
    sheet = work("newspaper", values=True)
    rows = [row[0].row for row in sheet.book["Distributions"].iter_rows() if row[5].value == "none"]
    sheet.put("Distributions", **{f"D{rows[0]}": "-", f"E{rows[0]}": "-", f"D{rows[1]}": None, f"E{rows[2]}": 0})
    assert lost(sheet.marked(by_hand=True)) == 0


def test_solutions_of_models_that_nobody_wrote_get_full_marks():
    for run in random_runs([16, 36, 39, 42]):
        done = mark(read(render(run, solution=True)), run, run.model.exercise, file="")
        assert (done.status, done.findings) == ("marked", []), run.model.name


def test_a_right_count_is_not_blamed_for_blanks_that_stand_for_zeros(work):
    model = loads("""
streams: {d: {digits: 1, given: 4 8 2 7 6}}
tables: {days: {rows: 5, columns: {digit: {draw: d}, odd: "MOD(digit, 2)"}}}
results: {days_counted: COUNT(days.odd)}
""")
    done = work(model).fill("B", '=IF(MOD(A{0},2)=1,1,"")', range(5, 10), "Days").marked()
    wrong = [(each.sheet, each.cell) for each in done.findings if each.kind == "wrong"]
    assert wrong == [("Days", f"B{row}") for row in (5, 6, 7, 9)]
