"""The site's guards, and that it shares its files with the commands."""

import csv
import html
import io
import re
import textwrap

import openpyxl
import pytest

import workbook
from tests.app.conftest import BASE, ROSTER, Teacher
from workbook.app.site import make_site
from workbook.classroom.assignment import read_assignment


def gradebook(folder):
    with open(folder / "marks" / "gradebook.csv", encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize("path", ["/", "/?token=wrong", "/?token=é", "/static/app.js", "/a/x/files/assignment.yaml"])
def test_nothing_is_served_without_the_token(tmp_path, path):
    assert make_site(tmp_path, "secret", 8123).test_client().get(path, base_url=BASE).status_code == 401


def test_the_host_and_the_origin_are_checked(teacher):
    assert teacher.get("/").status_code == 200
    assert teacher.get("/?token=secret", headers={"Host": "school.example:8123"}).status_code == 403
    for headers in ({"Origin": "http://127.0.0.1:9"}, {"Origin": "null"}, {}):
        refused = teacher.client.post("/new", base_url=BASE, data={"template": "grocery"}, headers=headers)
        assert refused.status_code == 403
    assert list(teacher.folder.iterdir()) == []


def test_uploads_are_limited_and_stay_inside_the_folder(teacher, tmp_path):
    teacher.post("/new", file=("../../evil.yaml", b"title: Mine"))
    assert [path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.yaml")] == ["course/evil/evil.yaml"]
    (tmp_path / "private.txt").write_text("mine")
    (teacher.folder / "evil" / "link").symlink_to(tmp_path)
    for name in ("../../private.txt", "%2e%2e/%2e%2e/private.txt", "link/private.txt", ".workbook-app.json", "link"):
        assert teacher.get(f"/a/evil/files/{name}").status_code == 404
    teacher.client.application.config["MAX_CONTENT_LENGTH"] = 1000
    data = {"file": (io.BytesIO(b"x" * 2000), "big.yaml")}
    assert teacher.client.post("/new", base_url=BASE, data=data, headers={"Origin": BASE}).status_code == 413


def changed(teacher, **fields):
    stamp = html.unescape(re.search(r'name="stamp" value="([^"]*)"', teacher.get("/a/grocery/").text)[1])
    return teacher.post("/a/grocery/change", stamp=stamp, **fields)


def test_parameters_and_probabilities_are_changed_in_the_model_file_and_errors_are_placed(teacher):
    teacher.post("/new", template="grocery")
    path, chances = teacher.folder / "grocery" / "grocery.yaml", ["0,5", "0.1", "0.1", "0.1", "0.1", "0.1"]
    fields = {"chances:distributions/gap_table/probabilities": ["0.2", "0.05", *["0.125"] * 6]}
    changed(teacher, **fields, **{"chances:distributions/service_table/probabilities": chances})
    assert list(workbook.run(path).cells("service_table.probability")) == [0.5, *[0.1] * 5]
    assert list(workbook.run(path).cells("gap_table.probability")) == [0.2, 0.05, *[0.125] * 6]
    page = changed(teacher, **{"chances:distributions/service_table/probabilities": ["0.77"] * 6})
    assert "add up to 4.62" in page and 'value="0.77"' in page and "0.77" not in path.read_text("utf-8")
    text = path.read_text("utf-8").replace("begin - arrival", "begin - arival")
    page = changed(teacher, text=text)
    assert f">Line {text[: text.index('arival')].count(chr(10)) + 1}<" in page and "Did you mean" in page
    assert path.read_text("utf-8") == text
    assert "changed elsewhere" in teacher.post("/a/grocery/change", stamp="old", text="title: Lost")


def test_a_teacher_can_switch_between_the_page_and_the_commands(teacher, tmp_path):
    (tmp_path / "roster.csv").write_bytes(ROSTER)
    folder = teacher.folder / "week"
    built = workbook.build("grocery", folder, roster=tmp_path / "roster.csv", seed=1, questions=["Why? [4]"])
    book = openpyxl.load_workbook(built.solutions["233"])
    book["Customers"]["I22"] = "<script>alert(1)</script>"
    book.save(tmp_path / "233.xlsx")
    workbook.verify(built.assignment, built.solutions["107"], output=folder / "marks")
    teacher.post("/a/week/mark", files=("233.xlsx", (tmp_path / "233.xlsx").read_bytes()))
    page = teacher.get("/a/week/review/1").text
    assert "&lt;script&gt;alert(1)" in page and "<script>alert" not in page and "<b>Bo</b>" not in page

    assert "must be from 0 to" in teacher.post("/a/week/review/1", student="233", score="9999")
    teacher.post("/a/week/review/1", student="233", score="100", remark="=See me")
    again = Teacher(teacher.folder)  # As after stopping the app.
    again.post("/a/week/return")
    workbook.verify(built.assignment, built.solutions["512"], output=folder / "marks")
    lines = gradebook(folder)
    assert (lines["233"]["score"], lines["233"]["status"], lines["512"]["file"]) == ("100", "marked", "512.xlsx")
    summary = [
        cell.value for [cell] in openpyxl.load_workbook(folder / "marks/feedback/233.xlsx").worksheets[0]["A1:A6"]
    ]
    assert "Your teacher says: =See me" in summary and any(str(each).startswith("100 of") for each in summary)


def test_a_file_that_is_nobodys_is_given_to_a_student(teacher):
    teacher.post("/new", template="grocery")
    teacher.post("/a/grocery/set", roster=("class.csv", ROSTER))
    assert "1 of the files" in teacher.post("/a/grocery/mark", files=("work.csv", b"a,b\n1,2\n3,4\n"))
    assert "Whose is this?" in teacher.get("/a/grocery/review/3").text
    teacher.post("/a/grocery/review/3/again", owner="Cy Young (512)")
    assert gradebook(teacher.folder / "grocery")["512"]["file"] == "work.csv"


def test_exploring_gives_the_table_of_the_same_run(teacher):
    teacher.post("/new", template="newspaper")
    teacher.post("/a/newspaper/explore", seed="3", rows="40", run="", **{"parameter:papers": "60"})
    rows = list(
        csv.DictReader(io.StringIO(teacher.get("/a/newspaper/explore/newspaper-days.csv").data.decode("utf-8-sig")))
    )
    expected = workbook.run("newspaper", seed=3, rows=40, parameters={"papers": 60}).tables["days"]
    assert [float(row["profit"]) for row in rows] == list(expected["profit"])
    assert "must be a whole number" in teacher.post("/a/newspaper/explore", rows="many")


def test_a_longer_run_gets_fresh_numbers_and_times_are_summed_up_as_times(teacher):
    model = """
    parameters: {opens: 8:30, late: 0:10}
    streams: {u: {given: 0.5}}
    tables: {days: {rows: 1, columns: {u: {draw: u}, first: opens + late}}}
    results: {start: {formula: MAX(days.first), label: "Start if {late} late"}}
    """
    teacher.post("/new", file=("shop.yaml", textwrap.dedent(model).encode()))
    assert "Days: 9 rows" in teacher.post("/a/shop/explore", rows="9", run="")
    assert "<td>Start if 0:10 late</td><td>8:40</td>" in teacher.post("/a/shop/explore", n="5", replicate="")


def test_the_exercise_and_the_solution_can_be_had_without_a_class(teacher):
    teacher.post("/new", template="grocery")
    exercise, solution = (
        openpyxl.load_workbook(io.BytesIO(teacher.get(f"/a/grocery/{kind}.xlsx").data))["Customers"]["I5"].value
        for kind in ("exercise", "solution")
    )
    assert (exercise, solution) == (None, "=G5+F5")


def test_a_models_replications_are_kept_and_the_autograder_is_not_handed_out(teacher):
    teacher.post("/new", file=("shop.yaml", b"extends: grocery\nexercise: {replications: 20}"))
    assert 'name="live" checked' in teacher.get("/a/shop/set").text
    page = teacher.post("/a/shop/set", roster=("class.csv", ROSTER), live="on", platform="gradescope")
    assert read_assignment(teacher.folder / "shop" / "assignment.yaml").terms.exercise.replications == 20
    assert page.index("files/gradescope.zip") > page.index("Keep to yourself")


def test_what_is_unticked_or_chosen_on_the_page_holds(teacher):
    teacher.post("/new", file=("shop.yaml", b"extends: grocery\nexercise: {live: true, language: es}"))
    page, path = teacher.get("/a/shop/set").text, teacher.folder / "shop" / "assignment.yaml"
    assert 'name="live" checked' in page and 'value="es" selected' in page
    roster = b"id,Seat,name\n1,A7,Ann\n"
    teacher.post("/a/shop/set", roster=("class.csv", roster), id_column="Seat", one_file="on", language="en")
    assignment = read_assignment(path)
    assert assignment.one_file and (assignment.terms.exercise.live, assignment.terms.exercise.language) == (False, "en")
    teacher.post("/a/shop/set", roster=("class.csv", roster + b"2,B2,Bo\n"), adding="")
    assert list(read_assignment(path).students) == ["A7", "B2"]
    page = teacher.post("/a/shop/set", id_column="Seat")
    assert "Add students who joined late&#34;. To replace it, tick" in page and "--force" not in page
    teacher.post("/a/shop/set", id_column="Seat", force="on")
    assert not read_assignment(path).one_file
