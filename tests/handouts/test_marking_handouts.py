"""From a teacher's file to a marked class."""

import io
import re

import openpyxl
import pytest

import workbook
from tests.handouts.teachers import filled_in, pretzels
from tests.importing.handmade import described, written
from workbook.classroom.assignment import read_assignment
from workbook.cli import main
from workbook.marking import mark
from workbook.spreadsheet.reading import read

FULL = 3 * 12 + 1


def class_of(folder, data, students="ann bob cyd", **options):
    (folder / "own.xlsx").write_bytes(data)
    (folder / "roster.csv").write_text("\n".join(["id", *students.split()]))
    built = workbook.build(folder / "own.xlsx", folder / "class", roster=folder / "roster.csv", seed=1, **options)
    (folder / "own.xlsx").unlink()
    return built


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return class_of(tmp_path_factory.mktemp("class"), pretzels(giving_away=False))


def work(built, changes=None, student="ann"):
    return filled_in(built.exercises[student].read_bytes(), built.solutions[student].read_bytes(), changes)


def marked(built, data, student="ann"):
    assignment = read_assignment(built.assignment)
    run, terms = assignment.run(student), assignment.terms
    return mark(read(data), run, terms.exercise, file="work", own_numbers=False, master=terms.master)


def perfect(submission):
    """How many cells were judged, if all earned their marks."""
    return submission.status == "marked" and submission.score == submission.max_score and submission.checked


def faults(submission):
    return {(each.kind, each.cell) for each in submission.findings}


def test_a_class_is_marked_after_the_original_has_gone(built, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "first.xlsx").write_bytes(work(built, student="bob"))
    (tmp_path / "in" / "cyd.xlsx").write_bytes(work(built, {(9, 4): "=C9"}))
    copied, own = workbook.verify(built.assignment, tmp_path / "in", output=tmp_path / "out", workers=1)
    assert (own.student, perfect(own)) == ("bob", FULL)
    assert (copied.student, copied.status, faults(copied)) == ("ann", "review", {("wrong", "D9")})
    assert len(list((tmp_path / "out").rglob("*.xlsx"))) >= 2


def test_a_late_student_is_added_from_the_assignment_alone(built, tmp_path):
    (tmp_path / "roster.csv").write_text("id\nann\ndee\n")
    again = workbook.build(built.assignment, tmp_path, roster=tmp_path / "roster.csv")
    assert again.exercises["ann"].read_bytes() == built.exercises["ann"].read_bytes()
    assert perfect(marked(again, work(again, student="dee"), "dee")) == FULL


def test_typed_fragile_and_altered_cells(built):
    solved = read(built.solutions["ann"]).sheets["Stand"].values
    changes = {
        (8, 4): solved[8, 4],
        (10, 4): "=MIN(C10,$B$3)*3.37",
        (12, 3): "=IF(B12<0.3,17,IF(B12<0.8,29,43))",
        (15, 2): 0.5,
    }
    expected = {("typed", "D8"), ("fragile", "D10"), ("fragile", "C12"), ("input-changed", "B15")}
    assert faults(marked(built, work(built, changes))) == expected


def edited(data, edit):
    book = openpyxl.load_workbook(io.BytesIO(data))
    edit(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


def rebuilt(book):
    """Rows and a column put in by a program that leaves names as they were. The work is done afterwards."""
    sheet = book["Stand"]
    sheet.title = "Meins"
    sheet.insert_rows(12)
    sheet.insert_rows(5, 2)
    sheet.insert_cols(4)
    sheet["J3"], sheet["J4"], sheet["B23"] = "=J2+I2", "=J3+I3", "=SUM(E9:E21)"
    for row in {*range(9, 22)} - {14}:
        sheet[f"C{row}"], sheet[f"D{row}"] = f"=LOOKUP(B{row},$J$2:$J$4,$H$2:$H$4)", f"=MIN(C{row},$B$3)"
        sheet[f"E{row}"], sheet[f"F{row}"] = f"=D{row}*$B$2", f'=IF(C{row}>$B$3,"Sold out","Some left")'
    sheet["E17"] = "=D17"


def test_inserted_rows_and_columns_on_a_renamed_sheet(built):
    submission = marked(built, edited(built.exercises["ann"].read_bytes(), rebuilt))
    assert (submission.status, submission.own_layout, faults(submission)) == ("marked", False, {("wrong", "E17")})
    assert 0.9 < submission.score / submission.max_score < 1


def test_a_result_that_was_cut_and_pasted_is_followed_by_its_name(built):
    def moved(book):
        book["Stand"].move_range("A20:B20", -10, 8)
        [name] = (each for each in book.defined_names.values() if each.attr_text.endswith("$B$20"))
        name.attr_text = "Stand!$J$10"

    submission = marked(built, edited(work(built), moved))
    assert (perfect(submission), submission.mapping["summe"]) == (FULL, "Stand!J10")


def test_work_on_a_copy_of_the_sheet(built):
    def copied(book):
        book.copy_worksheet(book["Stand"])
        for cell in (cell for row in book["Stand"]["C7:E18"] for cell in row):
            cell.value = None

    assert perfect(marked(built, edited(work(built), copied))) == FULL


def test_a_deleted_column_earns_nothing_and_is_named(built):
    submission = marked(built, edited(work(built), lambda book: book["Stand"].delete_cols(4)))
    assert submission.absent == ["Erlös"] and submission.status == "review"


@pytest.mark.filterwarnings("ignore:(?s).*shows an error")
@pytest.mark.parametrize("name", ["weekly-review", "one-trial", "generator", "results-on-top", "named-tables"])
def test_the_teachers_own_formulas_earn_full_marks_on_each_students_numbers(tmp_path, name):
    built = class_of(tmp_path, written(described()[name].lines), "ann bob")
    first, second = ([*read(each).sheets["Sheet1"].values.items()][:-1] for each in built.solutions.values())
    submission = marked(built, work(built))
    assert first != second and perfect(submission)


@pytest.mark.filterwarnings("ignore:(?s).*can fail")
def test_no_numbers_are_dealt_or_tried_on_which_the_teachers_formula_fails(tmp_path):
    """One variant in four draws a 0, where the model is blank."""
    lines = ["A1 Day | Guests | Share", "A2:A7 1.. | =RANDBETWEEN(0,20) | =60/B2"]
    built = class_of(tmp_path, written(lines), "a b c d e f g h i j")
    assert [perfect(marked(built, work(built, student=each), each)) for each in built.exercises] == [6] * 10


@pytest.mark.filterwarnings("ignore:(?s).*saved values")
def test_a_column_that_the_model_lacks_is_cleared_and_has_no_marks(tmp_path):
    lines = ["A1 Day | Sold | Twice | Code", "A2:A7 1.. | =RANDBETWEEN(1,20) | =2*B2 | =DEC2HEX(C2)"]
    built = class_of(tmp_path, written(lines), "ann")
    assert (2, 4) not in read(built.exercises["ann"]).sheets["Sheet1"].values
    assert perfect(marked(built, work(built))) == 6 and any(
        "D2:D7" in note and "no marks" in note for note in built.notes
    )


def test_a_live_exercise_leaves_the_draws_to_the_student(tmp_path):
    lines = ["A1 Day | U | Die | Size | Worth", "A2:A9 1.. | =RAND() | =RANDBETWEEN(1,6) | =-3*LN(RAND()) | =B2*C2+D2"]
    built = class_of(tmp_path, written(lines), "ann", live=True)
    blank = read(built.exercises["ann"]).sheets
    assert (2, 2) not in blank["Sheet1"].values and (5, 2) not in blank["Random numbers"].values
    assert blank["Sheet1"].formulas[2, 3] == "=RANDBETWEEN(1,6)"
    assert perfect(marked(built, work(built))) == perfect(marked(built, built.solutions["ann"].read_bytes())) == 4 * 8
    assert {each.cell for each in marked(built, work(built, {(4, 2): 0.25, (6, 5): "=B6"})).findings} == {"B4", "E6"}


def test_a_sheet_with_nothing_random_is_set_to_all_alike(tmp_path):
    built = class_of(tmp_path, written(["A1 Rate | 0.05", "A3 Year | Sum", "A4:A12 1.. | =100*(1+$B$1)^A4"]))
    (tmp_path / "x.xlsx").write_bytes(work(built, student="cyd"))
    [submission] = workbook.verify(built.assignment, tmp_path / "x.xlsx")
    assert "same exercise" in built.warnings[0] and (submission.student, perfect(submission)) == ("cyd", 9)


def test_the_commands_without_a_class(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.xlsx").write_bytes(pretzels())
    assert main(["build", "own.xlsx", "--sheet", "Stand", "--seed", "4", "--set", "preis=5"]) == 0
    assert 'Removed the sheet "Lösung"' in capsys.readouterr().out
    assert main(["verify", "own.xlsx", "--sheet", "Stand", "own-solution.xlsx", "own-exercise.xlsx"]) == 0
    said = capsys.readouterr().out
    assert re.search(r"own-solution.xlsx: (\d+) of \1\n\nown-exercise.xlsx: 0 of \1\n", said)


def test_a_damaged_copy_is_refused_with_its_line(built, tmp_path):
    (tmp_path / "assignment.yaml").write_text(built.assignment.read_text("utf-8")[:-2000], "utf-8")
    with pytest.raises(workbook.WorkbookError, match=r"assignment.yaml:\d+.*copy of your workbook is damaged"):
        read_assignment(tmp_path / "assignment.yaml")
