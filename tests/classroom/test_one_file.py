"""One exercise for a class. What it shows is compared with the separate files of the same seed."""

import io
import json
import re
import zipfile

import openpyxl
import pytest

import workbook
from tests.classroom.conftest import ROSTER, Course
from tests.handouts.teachers import pretzels
from tests.packages import parts_of
from workbook.classroom import build_class, verify_class
from workbook.classroom.assignment import read_assignment
from workbook.classroom.gradescope import grade
from workbook.classroom.roster import Person
from workbook.classroom.setting.one_file import codes, differences
from workbook.classroom.setting.one_file.rendering import renderer_for
from workbook.cli import main
from workbook.errors import WorkbookError
from workbook.excel import layout_of
from workbook.excel.record import Record, find_record
from workbook.excel.writer import Writer
from workbook.formulas.values import Fault
from workbook.handouts.cell_map import by_sheet
from workbook.handouts.mastering import make_master
from workbook.importing import import_workbook
from workbook.marking.as_recorded import Job
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.editing import Formula, open_package, set_cells
from workbook.spreadsheet.reading import read

ID = ("Start", 5, 2)
ANN, BO = "00107", "20233"
STALL = """
title: A stall for {days} days
story: "A pie sells for {price}, and the stall opens on {days} days. Find the takings."
parameters:
  days: {value: 8, vary: {from: 6, to: 12, step: 1}}
  price: {value: 2.5, format: '$0.00', vary: [2, 2.5, 3.25, 4.75]}
distributions:
  demand: {digits: 2, values: [10, 20, 30], probabilities: [0.2, 0.5, 0.3]}
streams:
  demand_digits: {digits: 2}
tables:
  sales:
    rows: days
    columns:
      digits: {draw: demand_digits}
      sold: PICK(demand, digits)
      takings: {formula: sold * price, label: "Takings at {price}", rule: "Each pie brings {price}."}
results:
  total: {formula: SUM(sales.takings), label: "Takings in {days} days"}
"""


def typed(data, student, cells=None):
    """As a script would leave it: with the saved values of the empty exercise."""
    package = open_package(data)
    for sheet, own in by_sheet({**({} if student is None else {ID: student}), **(cells or {})}).items():
        set_cells(package, sheet, {at: Formula(each) if str(each)[:1] == "=" else each for at, each in own.items()})
    return package.to_bytes()


def shown(data):
    """Every filled cell after recalculation, but for the record, the subtitle and the added sheets."""
    return {
        cell: value
        for cell, value in Calculator(read(data)).contents.items()
        if value != "" and not find_record([value]) and cell != ("Problem", 2, 1)
        if cell[0] not in ("Start", "Class numbers")
    }


def worked(course, student, entry=None, cells=None):
    """The one file with an id, and with the formulas of a student's solution."""
    answers = answers_for(course, student)
    return typed(course.blank(student), student if entry is None else entry, answers | (cells or {}))


def answers_for(course, student):
    """The solution's formulas for the exercise's empty cells, in tables with as much room as the exercise's."""
    assignment, blank, solved = read_assignment(course.assignment), read(course.blank(student)), course.solved(student)
    if assignment.one_file and not assignment.terms.master:
        run = assignment.run(student)
        layout = layout_of(run, assignment.terms.exercise, renderer_for(assignment).sizes)
        solved = Writer(run, layout, solution=True).write(Record("solution"), "")
    return {
        (name, *at): sheet.formulas.get(at, sheet.values.get(at))
        for name, sheet in read(solved).sheets.items()
        if name in blank.sheets
        for at in {*sheet.formulas, *sheet.values} - {*blank.sheets[name].formulas, *blank.sheets[name].values}
    }


def marked(course, data, name="work.xlsx", **options):
    (course.folder / name).write_bytes(data)
    [submission] = verify_class(course.assignment, course.folder / name, **options)
    return submission


def pair(folder, model, **options):
    """A class with one file, and the same with separate files."""
    if isinstance(model, bytes):
        (folder / "own.xlsx").write_bytes(model)
        model = make_master(folder / "own.xlsx", imported=import_workbook(folder / "own.xlsx", "Stand"))
    elif "\n" in model:
        (folder / "model.yaml").write_text(model)
        model = folder / "model.yaml"
    for name in ("one", "apart"):
        (folder / name).mkdir()
    return Course(folder / "one", model, one_file=True, **options), Course(folder / "apart", model, **options)


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("shared"), one_file=True, worked_rows=2)


CASES = {
    "given, from given cells": ("grocery", {"given": ["distributions", "gap", "arrival"], "worked_rows": 2}),
    "given, from the student's cells": ("grocery", {"given": ["wait", "average_wait"]}),
    "until": ("coin-game", {"worked_rows": 2}),
    "recorded data": ("ks-exponential", {"worked_rows": 1}),
    "words and rows vary": (STALL, {"worked_rows": 1}),
    "they vary on one page": (STALL, {"one_page": True}),
    "the teacher's file": (pretzels(), {"worked_rows": 2}),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.sweep
def test_an_id_shows_the_students_own_exercise_and_is_marked_alike(case, tmp_path, in_process):
    model, options = CASES[case]
    one, apart = pair(tmp_path, model, roster=f"id\n{ANN}\n{BO}\n", **options)
    own = [shown(apart.blank(student)) for student in (ANN, BO)]
    for student, theirs in zip((ANN, BO), own, strict=True):
        ours = shown(typed(one.blank(student), student))
        if model is STALL:  # The shared table has room for the longest.
            ours, theirs = ([value for _, value in sorted(each.items()) if value != "Total"] for each in (ours, theirs))
            assert set(theirs) <= set(ours)
        else:
            assert ours == theirs
    before = shown(one.blank(ANN))
    assert not any(isinstance(value, Fault) for value in before.values())
    numbers = {cell: value for cell, value in before.items() if type(value) is float}
    assert model is STALL or all(numbers.items() <= each.items() for each in own)
    for student in (ANN, BO) if model is STALL else (ANN,):
        got = marked(one, worked(one, student))
        assert (got.student, got.reasons, got.findings, got.score) == (student, [], [], got.max_score)


def test_the_file_has_no_id_name_seed_or_answer(tmp_path):
    one, _ = pair(tmp_path, STALL)
    assert not (tmp_path / "one" / "class" / "students").exists()
    text = b"".join(parts_of(one.blank(ANN)).values()).decode()
    for student in read_assignment(one.assignment).students.values():
        assert not any(re.search(rf"\b{word}\b", text) for word in (student.id, *student.name.split(), student.seed))
        assert student.aliases[0] not in text
    book = read(one.blank(ANN))
    saved = {value for sheet in book.sheets.values() for value in sheet.values.values()}
    totals = {read(one.solved(student)).sheets["Results"].values[5, 2] for student in one.built.solutions}
    assert min(totals) > 100 and not totals & saved
    assert not any(sheet.hidden for sheet in book.sheets.values())
    assert "A pie sells for … and the stall opens on … days. Find the takings." in saved
    assert "Each pie brings price." in text


@pytest.mark.parametrize("entry", ["107", 107.0, " 00107\xa0", "0 0107\n", "ALee"])
def test_an_id_may_be_typed_loosely(shared, entry):
    assert shown(typed(shared.blank(ANN), entry)) == shown(typed(shared.blank(ANN), ANN)) != shown(shared.blank(ANN))


@pytest.mark.parametrize("entry", ["108", "00170", "1070", "0", "*", "Ann Lee", Fault("#N/A")])
def test_a_wrong_id_shows_a_sentence_and_no_numbers(shared, entry):
    data = typed(shared.blank(ANN), entry)
    assert shown(data) == shown(shared.blank(ANN))
    assert "not in this class" in Calculator(read(data)).values([("Start", 7, 1)])[0]


def test_no_slip_of_one_character_gives_a_code_of_the_class():
    keys = codes.keys_of(Person(f"s{number * 1001:07}") for number in range(300))
    coder = codes.coder_for("secret", keys)
    known = set(map(coder.code, keys))
    slips = {key[:at] + digit + key[at + 1 :] for key in keys for at in range(8) for digit in "07"} - keys.keys()
    assert len(known) == 300 and known.isdisjoint(map(coder.code, slips))


def test_an_alias_never_takes_anothers_id():
    people = [Person("7", aliases=("8", "both", "a@x.edu")), Person("8", aliases=("BOTH",))]
    assert codes.keys_of(people) == {"7": "7", "8": "8", "a@x.edu": "7"}


def test_libreoffice_fetches_the_same_numbers_and_its_files_are_marked(libreoffice, tmp_path, in_process):
    roster = "id,name,email\n00107,Ann,Ann.Lee@example.edu\nÉİΣ-9,Bo,\n123456789012345678,Cy,\n"
    one, apart = pair(tmp_path, "grocery", roster=roster, worked_rows=2)
    entries = {107: ANN, "ann.lee@EXAMPLE.edu ": ANN, "éİσ-9": "ÉİΣ-9", "123456789012345678": "123456789012345678"}
    for number, (entry, student) in enumerate([*entries.items(), ("123456789012345679", ANN)]):
        book = openpyxl.load_workbook(io.BytesIO(worked(one, student)))  # It saves no values.
        book["Start"]["B5"] = entry
        book.save(tmp_path / f"{number}.xlsx")
    *saved, mistyped = libreoffice.convert(sorted(tmp_path.glob("?.xlsx")), "xlsx", tmp_path / "saved")
    for path, student in zip(saved, entries.values(), strict=True):
        theirs, right = (read(each).sheets["Customers"].values for each in (path, apart.solved(student)))
        assert [theirs[24, column] for column in range(1, 12)] == [right[24, column] for column in range(1, 12)]
        submission = marked(one, path.read_bytes())
        assert (submission.student, submission.status, submission.score) == (student, "marked", submission.max_score)
    assert "not in this class" in read(mistyped).sheets["Start"].values[7, 1]
    submission = marked(one, mistyped.read_bytes(), student=ANN)
    assert (submission.status, submission.score, len(submission.reasons)) == ("review", submission.max_score, 1)
    assert marked(one, (tmp_path / "0.xlsx").read_bytes()).score == submission.max_score


def test_the_file_is_valid(shared, invalid):
    assert invalid(shared.blank(ANN)) == []


@pytest.mark.usefixtures("in_process")
class TestMarking:
    def test_faults_cost_what_they_cost_in_a_file_of_ones_own(self, tmp_path):
        one, apart = pair(tmp_path, "grocery")
        right = read(apart.solved(ANN)).sheets["Customers"].values
        faults = {(9, 8): right[9, 8], (12, 7): "=D12", (14, 10): 99.0, (7, 5): right[7, 5] % 90 + 1}
        cells = {("Customers", *at): each for at, each in faults.items()}
        ours = marked(one, worked(one, ANN, cells=cells))
        theirs = marked(apart, typed(apart.blank(ANN), None, answers_for(apart, ANN) | cells))
        assert "input-changed" in {each.kind for each in ours.findings}
        assert (ours.score, ours.findings) == (theirs.score, theirs.findings)

    def test_a_classmates_id_goes_to_review(self, shared):
        submission = marked(shared, worked(shared, BO), student=ANN)
        assert (submission.student, submission.status, submission.findings) == (ANN, "review", [])
        assert "holds numbers set to Bo Díaz" in submission.reasons[0]
        assert submission.reasons[1] == "The id typed in it is that of Bo Díaz (20233)."

    @pytest.mark.parametrize(("entry", "words"), [("00170", '"00170", is not in the class'), ("", "No id is typed")])
    def test_an_id_spoilt_after_working_costs_no_marks(self, shared, entry, words):
        submission = marked(shared, worked(shared, ANN, entry), name="00107.xlsx")
        assert (submission.student, submission.status, submission.score) == (ANN, "review", submission.max_score)
        assert [words in each and "numbers of Ann Lee" in each for each in submission.reasons] == [True]

    def test_a_wrong_id_from_nobody_known_is_nobodys(self, shared):
        submission = marked(shared, worked(shared, ANN, "00170"))
        assert (submission.student, submission.status) == (None, "review")
        assert "not in the class" in submission.reasons[0] and "--student" in " ".join(submission.reasons)

    @pytest.mark.parametrize(("entry", "status"), [(ANN, "marked"), ("", "marked"), (BO, "review")])
    def test_pasted_numbers_tell_whose_work_it_is(self, shared, entry, status):
        submission = marked(shared, worked(shared, ANN, entry, _pasted(shared)))
        assert (submission.student, submission.status, submission.score) == (ANN, status, submission.max_score)

    def test_the_class_sheet_may_be_deleted_once_the_numbers_are_pasted(self, shared):
        book = openpyxl.load_workbook(io.BytesIO(worked(shared, ANN, ANN, _pasted(shared))))
        del book["Class numbers"]
        for name in ("your_row", "class_numbers"):
            book.defined_names[name].attr_text = "#REF!"
        book.save(data := io.BytesIO())
        submission = marked(shared, data.getvalue())
        assert (submission.student, submission.reasons, submission.score) == (ANN, [], submission.max_score)

    def test_a_file_of_values_is_not_taken_for_everybodys(self, shared):
        book = openpyxl.Workbook()
        for (sheet, row, column), value in Calculator(read(worked(shared, BO))).contents.items():
            (book[sheet] if sheet in book else book.create_sheet(sheet)).cell(row, column, value)
        book.save(data := io.BytesIO())
        submission = marked(shared, data.getvalue(), by_hand=True)
        assert (submission.student, submission.status, submission.score) == (BO, "marked", submission.max_score)

    def test_feedback_still_fetches_the_numbers(self, shared, tmp_path):
        marked(shared, worked(shared, ANN, cells={("Customers", 14, 10): 99.0}), output=tmp_path)
        values = shown((tmp_path / "feedback" / "00107.xlsx").read_bytes())
        assert values["Customers", 20, 9] == read(shared.solved(ANN)).sheets["Customers"].values[20, 9]

    def test_the_model_alone_cannot_mark_it(self, shared):
        submission = Job(workbook.load("grocery")).marked(read(worked(shared, ANN)), "work.xlsx")
        assert submission.status == "review" and "assignment.yaml" in submission.reasons[-1]

    def test_a_live_exercise_with_questions_is_known_by_its_id(self, new_course):
        course = new_course(one_file=True, live=True, questions=["Why? [2]"])
        submission = marked(course, worked(course, BO))
        assert (submission.student, submission.status, submission.score) == (BO, "marked", submission.max_score - 2)
        assert marked(course, worked(course, BO), student=ANN).status == "review"

    def test_gradescope(self, new_course, tmp_path):
        course = new_course(one_file=True, gradescope=True)
        zipfile.ZipFile(course.built.extras[0]).extract("assignment.yaml", tmp_path / "source")
        (tmp_path / "submission").mkdir()
        (tmp_path / "submission" / "exercise.xlsx").write_bytes(worked(course, ANN))
        (tmp_path / "submission_metadata.json").write_text(json.dumps({"users": [{"sid": ANN, "name": "Ann Lee"}]}))
        grade(tmp_path)
        results = json.loads((tmp_path / "results" / "results.json").read_text())
        assert results["score"] == results["tests"][0]["max_score"] and "provisional" not in results["output"]

    def test_students_can_be_added(self, new_course):
        course = new_course(one_file=True)
        blank, early = course.blank(ANN), worked(course, ANN)
        assert build_class("grocery", course.folder / "roster.csv", course.folder / "class").warnings == []
        assert course.blank(ANN) == blank
        (course.folder / "roster.csv").write_text(ROSTER + "55555,Ed Wu,ewu\n", encoding="utf-8")
        course.built = build_class(course.assignment, course.folder / "roster.csv", course.folder / "class")
        assert "Hand out" in course.built.warnings[0] and not (course.folder / "class" / "students").exists()
        assert shown(typed(course.blank(ANN), ANN)) == shown(typed(blank, ANN))
        for student, data in ((ANN, early), ("55555", worked(course, "55555"))):
            submission = marked(course, data)
            assert (submission.student, submission.status, submission.findings) == (student, "marked", [])


def _pasted(course):
    """Ann's values for the cells that fetch them."""
    sheets, values = read(course.blank(ANN)).sheets, shown(typed(course.blank(ANN), ANN))
    return {at: each for at, each in values.items() if "INDEX(class" in sheets[at[0]].formulas.get(at[1:], "")}


def test_a_class_of_one_must_type_the_id_too(new_course):
    course = new_course(roster="id\n00107\n", one_file=True)
    assert ("Customers", 6, 2) in shown(typed(course.blank(ANN), ANN)).keys() - shown(course.blank(ANN)).keys()


@pytest.mark.parametrize("ids", [("007", "7"), ("ab", "AB"), ("a b", "ab")])
def test_ids_that_a_sheet_takes_for_one_are_refused(new_course, tmp_path, ids):
    with pytest.raises(WorkbookError, match="cannot tell the ids"):
        new_course(roster="id\n" + "\n".join(ids), one_file=True)
    assert not (tmp_path / "class").exists()


def test_too_many_numbers_are_refused(new_course, monkeypatch):
    monkeypatch.setattr(differences, "MOST_NUMBERS", 120)
    with pytest.raises(WorkbookError, match=r"39 numbers for each of 4 students.*parts of at most 3"):
        new_course(one_file=True)


def test_columns_that_vary_are_refused(new_course, tmp_path):
    (tmp_path / "model.yaml").write_text("extends: multi-server\nparameters:\n  servers: {vary: [2, 3]}\n")
    with pytest.raises(WorkbookError, match='"servers" varies and sets the columns'):
        new_course(tmp_path / "model.yaml", one_file=True)


def test_the_command(tmp_path, capsys):
    (tmp_path / "roster.csv").write_text(ROSTER, encoding="utf-8")
    assert not main(["build", "grocery", "--roster", str(tmp_path / "roster.csv"), "--one-file", "-o", str(tmp_path)])
    assert f"hand out {tmp_path / 'exercise.xlsx'}" in capsys.readouterr().out
    assert main(["build", "grocery", "--one-file", "-o", str(tmp_path)])
    assert "needs --roster" in capsys.readouterr().err
