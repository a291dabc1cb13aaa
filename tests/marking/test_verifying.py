"""Marking files and folders, and handing them back."""

import io
import subprocess
import sys

import openpyxl
import pytest

import workbook
from workbook.marking import feedback
from workbook.spreadsheet.reading import read


def test_a_workbook_is_marked_as_its_own_variant_and_a_bad_file_stops_nothing(tmp_path):
    built = workbook.build("car-factory", tmp_path, seed=4, rows=6, parameters={"production": 38}, worked_rows=1)
    (tmp_path / "broken.xlsx").write_bytes(built.solution.read_bytes()[:999])
    (tmp_path / "~$lock.xlsx").write_bytes(b"x")
    broken, exercise, solution = workbook.verify("car-factory", tmp_path)
    assert (broken.status, exercise.score, solution.findings) == ("unreadable", 0, [])
    assert solution.score == solution.max_score == exercise.max_score and broken.reasons


def test_an_exercise_of_another_model_goes_to_review(tmp_path):
    [other] = workbook.verify("bank-teller", workbook.build("bank-teller-59", tmp_path).solution)
    [unlike] = workbook.verify("grocery", workbook.build("lcg", tmp_path).solution)
    assert other.status == unlike.status == "review" and 'built from "bank-teller-59"' in other.reasons[-1]


def test_feedback_is_the_students_workbook_with_its_faults_shown(work, tmp_path):
    original = tmp_path / "ann.xlsx"
    original.write_bytes(data := work().put(I22=81, M3="my note").saved())
    workbook.verify("grocery", original, output=tmp_path / "out")
    book = openpyxl.load_workbook(tmp_path / "out" / "ann-feedback.xlsx")
    cell = book["Customers"]["I22"]
    assert (book.sheetnames[0], book.active.title, book["Customers"]["M3"].value) == ("Feedback", "Feedback", "my note")
    assert "= 80" in cell.comment.text and cell.fill.start_color != book["Customers"]["I21"].fill.start_color
    assert book["Feedback"]["A2"].value == "207 of 208 marks" and original.read_bytes() == data

    workbook.verify("grocery", original, output=tmp_path / "out", answers=False)
    book = openpyxl.load_workbook(tmp_path / "out" / "ann-feedback.xlsx")
    assert not any("80" in str(words) for words in (book["Customers"]["I22"].comment.text, *book["Feedback"].values))


def test_feedback_never_replaces_a_teachers_own_file(work, tmp_path):
    (tmp_path / "ann.xlsx").write_bytes(work().saved())
    (tmp_path / "ann-feedback.xlsx").write_bytes(mine := work().put(A1="mine").saved())
    with pytest.raises(workbook.WorkbookError, match="already there"):
        workbook.verify("grocery", tmp_path / "ann.xlsx", output=tmp_path)
    assert (tmp_path / "ann-feedback.xlsx").read_bytes() == mine


def test_feedback_keeps_stored_values_and_text_stays_text(work, tmp_path):
    book = read(workbook.build("grocery", tmp_path).solution)
    returned = read(feedback(book, work().marked()))
    assert returned.sheets["Customers"].values == book.sheets["Customers"].values
    text = read(b"name,x\n=1+1,2\n")
    sheets = openpyxl.load_workbook(io.BytesIO(feedback(text, work().marked(b"name,x\n=1+1,2\n")))).worksheets
    assert (sheets[1]["A2"].value, sheets[1]["A2"].data_type) == ("=1+1", "s")


def test_a_record_that_claims_the_table_was_given_goes_to_review(work, tmp_path):
    sheet = work(solution=False)
    [record] = [cell for cell in sheet.book["Problem"]["A"] if str(cell.value).startswith("Variant")]
    record.value = record.value.replace("}", ', "given": ["customers"]}')
    (tmp_path / "ann.xlsx").write_bytes(sheet.saved())
    [done] = workbook.verify("grocery", tmp_path / "ann.xlsx")
    assert done.status == "review" and "is said to give it" in done.reasons[0]


def test_feedback_without_answers_has_none(work):
    sheet = work(solution=False).put(D5=0, C6=1234)
    book = read(sheet.saved())
    done = sheet.marked()
    for answers in (True, False):
        returned = openpyxl.load_workbook(io.BytesIO(feedback(book, done, answers=answers)))
        words = [cell.comment.text for each in returned for row in each for cell in row if cell.comment]
        words += [row[2] for row in returned["Feedback"].values if row[2]]
        assert any(sign in each for each in words for sign in (" = ", "gives", "should be")) == answers


def test_marking_without_feedback_does_not_import_openpyxl():
    code = "import sys, workbook.marking; sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
