import csv
import io
import os
import zipfile
from datetime import datetime

import openpyxl
import pytest

from workbook import WorkbookError
from workbook.classroom import verify_class
from workbook.files.isolation import Casualty


def verify(course, paths, output=None, **options):
    return verify_class(course.assignment, paths, output, workers=1, **options)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def write(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return path


@pytest.fixture(scope="module")
def canvas(course, tmp_path_factory):
    """Ann hands in twice and a PDF, Bo is late, Cy hands in Ann's file, and Di nothing."""
    folder = tmp_path_factory.mktemp("canvas")
    members = {
        "leeann_501_9002_final.xlsx": course.solved("00107"),
        "leeann_501_9001_draft.xlsx": course.blank("00107"),
        "leeann_501_9003_notes.pdf": b"%PDF-1.4",
        "diazbo_LATE_502_9004_my work.xlsx": course.edited("20233", {"I21": 999}, anonymous=True),
        "youngcy_503_9005_mine.xlsx": course.solved("00107"),
        "__MACOSX/._leeann_501_9002_final.xlsx": b"\0\5",
        "~$lock.xlsx": b"\0",
        "../../readme.txt": b"Hello",
        "broken.xlsx": b"PK\3\4",
    }
    marked = verify(course, course.zipped(folder / "download.zip", members), folder / "out")
    return marked, folder / "out"


def test_a_canvas_download(course, canvas):
    marked, out = canvas
    lines = course.gradebook(out)
    assert {key: (line["status"], line["late"]) for key, line in lines.items()} == {
        "00107": ("marked", ""),
        "20233": ("marked", "late"),
        "30512": ("review", ""),
        "40981": ("missing", ""),
    }
    assert lines["00107"]["score"] == lines["00107"]["max_score"] == lines["40981"]["max_score"]
    assert float(lines["20233"]["score"]) == float(lines["20233"]["max_score"]) - 1
    assert lines["40981"]["score"] == ""
    assert "numbers set to Ann Lee" in lines["30512"]["notes"]
    assert [each.student for each in marked] == ["00107", "00107", "00107", "20233", "30512", None]
    assert marked.ignored == ["readme.txt"]
    assert marked.counts == {"marked": 2, "review": 1, "unreadable": 0, "missing": 1}


def test_feedback_goes_back_under_the_platforms_names_and_names_nobody_else(canvas):
    with zipfile.ZipFile(canvas[1] / "canvas-feedback.zip") as archive:
        names = ["leeann_501_9002_final.xlsx", "diazbo_LATE_502_9004_my work.xlsx", "youngcy_503_9005_mine.xlsx"]
        assert archive.namelist() == names
        front = openpyxl.load_workbook(io.BytesIO(archive.read(names[2]))).worksheets[0]
    assert "Ann" not in str(list(front.values))


def test_moodle_blackboard_and_brightspace_names(course, tmp_path, in_process):
    own_zip = course.zipped(tmp_path / "own.zip", {"work/a.xlsx": course.solved("40981")}).read_bytes()
    members = {
        "Ann Lee_20233_assignsubmission_file/a.xlsx": course.solved("00107"),  # Not Bo's id, though it looks so.
        "Ann Lee_20233_assignsubmission_onlinetext/onlinetext.html": b"<p>Hi</p>",
        "HW_1_b_diaz_attempt_2025-03-15-08-00-00_a.xlsx": course.solved("20233"),
        "HW_1_b_diaz_attempt_2025-03-14-08-00-00_a.xlsx": course.blank("20233"),
        "HW_1_b_diaz_attempt_2025-03-15-08-00-00.txt": b"Name: Bo",
        "7-3 - Cy Young - Mar 14, 2025 100 PM/a.xlsx": course.solved("30512"),
        "7-3 - Cy Young - Mar 14, 2025 1100 AM/a.xlsx": course.blank("30512"),
        "Di Park_9_assignsubmission_file/all.zip": own_zip,
        "index.html": b"<html>",
    }
    download = course.zipped(tmp_path / "all.zip", members)
    marked = verify(course, download, tmp_path / "out", due=datetime(2025, 3, 14, 17))
    lines = course.gradebook(tmp_path / "out").values()
    assert [(line["status"], line["score"] == line["max_score"]) for line in lines] == [("marked", True)] * 4
    assert [line["late"] for line in lines] == ["", "late", "", ""]
    assert (len(marked), marked.ignored) == (6, [])
    with zipfile.ZipFile(tmp_path / "out" / "moodle-feedback.zip") as archive:
        assert archive.namelist() == [
            "Ann Lee_20233_assignsubmission_file/a.xlsx",
            "Di Park_9_assignsubmission_file/all.xlsx",
        ]


def test_two_unknown_accounts_with_one_students_numbers(course, tmp_path, in_process):
    members = {f"anon_{who}_1_a.xlsx": course.solved("00107") for who in ("aB3", "xY9")}
    verify(course, course.zipped(tmp_path / "all.zip", members), tmp_path / "out")
    assert "Files from 2 accounts" in course.gradebook(tmp_path / "out")["00107"]["notes"]


def test_without_a_folder_nothing_is_written_and_our_own_files_are_not_marked(course, tmp_path, in_process):
    before = contents(course.assignment.parent)
    with pytest.raises(WorkbookError, match="no files to mark"):
        verify(course, course.assignment.parent)
    (only,) = verify(course, course.built.solutions["30512"])
    assert (only.student, only.status, only.score) == ("30512", "marked", only.max_score)
    assert contents(course.assignment.parent) == before


def test_changed_numbers_are_findings(course, tmp_path, in_process):
    (only,) = verify(course, write(tmp_path / "x.xlsx", course.edited("00107", {"B9": 1})))
    assert (only.student, [(each.kind, each.cell) for each in only.findings]) == ("00107", [("input-changed", "B9")])


def test_a_late_student_and_the_teachers_changes(course, tmp_path, in_process):
    out = tmp_path / "out"
    for student in ("00107", "20233"):
        write(tmp_path / "in" / f"{student}.xlsx", course.solved(student))
    verify(course, tmp_path / "in", out)
    lines = course.gradebook(out)
    lines["00107"] |= {"id": "107", "score": "12,5", "Remark": "Très bien"}  # As a French Excel would save it.
    lines["40981"] |= {"score": "EX"}
    with open(out / "gradebook.csv", "w", encoding="cp1252", newline="") as file:
        writer = csv.DictWriter(file, lines["00107"], delimiter=";")
        writer.writeheader()
        writer.writerows(reversed(lines.values()))
    (out / "feedback" / "20233.xlsx").write_bytes(b"with my remarks")

    assert len(verify(course, write(tmp_path / "late.xlsx", course.solved("30512")), out)) == 1
    verify(course, tmp_path / "in", out)
    lines = course.gradebook(out)
    full = lines["00107"]["max_score"]
    assert [line["score"] for line in lines.values()] == ["12.5", full, full, "EX"]
    assert (lines["00107"]["automatic_score"], lines["00107"]["Remark"]) == (full, "Très bien")
    assert (out / "feedback" / "20233.xlsx").read_bytes() == b"with my remarks"

    verify(course, write(tmp_path / "again.xlsx", course.edited("00107", {"I21": 999})), out, force=True)
    assert [course.gradebook(out)["00107"][key] for key in ("score", "status")] == ["12.5", "review"]
    (out / "gradebook.csv").write_bytes((out / "gradebook.csv").read_bytes().replace(b",12.5,", b",,"))
    verify(course, tmp_path / "again.xlsx", out)
    assert float(course.gradebook(out)["00107"]["score"]) == float(full) - 1


def test_the_teacher_can_say_whose_a_file_is(course, tmp_path, in_process):
    path = write(tmp_path / "in" / "scan.xlsx", b"%PDF")
    assert verify(course, path.parent, tmp_path / "out")[0].student is None
    verify(course, path, tmp_path / "out", student="Di Park")
    assert verify(course, path.parent, tmp_path / "out").warnings == []
    assert course.gradebook(tmp_path / "out")["40981"]["status"] == "unreadable"
    with pytest.raises(WorkbookError, match='"nobody" is not the id'):
        verify(course, path, student="nobody")


def test_of_loose_files_the_newer_counts(course, tmp_path, in_process):
    os.utime(write(tmp_path / "in" / "a.xlsx", course.edited("00107", {"I21": 999})), (2e9, 2e9))
    write(tmp_path / "in" / "b.xlsx", course.solved("00107"))
    verify(course, tmp_path / "in", tmp_path / "in")
    assert len(verify(course, tmp_path / "in", tmp_path / "in")) == 2  # The outputs are not taken for work.
    assert course.gradebook(tmp_path / "in")["00107"]["file"] == "a.xlsx"


def test_a_teachers_own_gradebook_is_not_replaced(course, tmp_path, in_process):
    write(tmp_path / "gradebook.csv", b"id,score\n00107,3\n")
    with pytest.raises(WorkbookError, match="not one that we wrote"):
        verify(course, course.built.solutions["00107"], tmp_path)
    assert contents(tmp_path) == {tmp_path / "gradebook.csv": b"id,score\n00107,3\n"}


def test_another_assignments_folder_is_refused(new_course, canvas):
    other = new_course(seed=2)
    with pytest.raises(WorkbookError, match="marks of another assignment"):
        verify(other, other.built.solutions["00107"], canvas[1])


def test_an_interruption_changes_nothing(course, canvas):
    def interrupt(done, total):
        raise KeyboardInterrupt

    before = contents(canvas[1])
    with pytest.raises(KeyboardInterrupt):
        verify(course, course.assignment.parent / "solutions", canvas[1], progress=interrupt)
    assert contents(canvas[1]) == before


def test_a_file_that_kills_its_worker_costs_only_itself(course, tmp_path, monkeypatch):
    def first_crashes(function, items, **limits):
        yield from ((n, function(item) if n else Casualty("the program crashed on it")) for n, item in enumerate(items))

    monkeypatch.setattr("workbook.classroom.collecting.examiner.map_isolated", first_crashes)
    verify(course, course.assignment.parent / "solutions", tmp_path)
    first, *rest = course.gradebook(tmp_path).values()
    assert (first["status"], first["score"], first["notes"]) == ("unreadable", "", "The program crashed on it.")
    assert [line["status"] for line in rest] == ["marked"] * 3


def test_hostile_names_stay_text(new_course, tmp_path, in_process):
    course = new_course(roster="id,name\n=1+1,@SUM(A1)\n../x,<script>\n")
    members = {f"=cmd{n}.xlsx": course.solved(key) for n, key in enumerate(course.built.solutions)}
    for _ in range(2):
        verify(course, course.zipped(tmp_path / "all.zip", members), tmp_path / "out")
    lines = course.gradebook(tmp_path / "out")
    assert [(key, line["name"], line["file"]) for key, line in lines.items()] == [
        ("'=1+1", "'@SUM(A1)", "'=cmd0.xlsx"),
        ("../x", "<script>", "'=cmd1.xlsx"),
    ]
    assert sorted(path.name for path in (tmp_path / "out" / "feedback").iterdir()) == ["=1+1.xlsx", "_x.xlsx"]


def test_an_older_copy_saved_over_the_gradebook_sets_no_marks(course, tmp_path, in_process):
    out = tmp_path / "out"
    verify(course, write(tmp_path / "a.xlsx", course.edited("00107", {"I21": 999})), out)
    older = (out / "gradebook.csv").read_bytes()
    verify(course, write(tmp_path / "b.xlsx", course.solved("00107")), out)
    (out / "gradebook.csv").write_bytes(older)
    verify(course, tmp_path / "b.xlsx", out)
    line = course.gradebook(out)["00107"]
    assert line["score"] == line["max_score"]


def test_a_renamed_csv_in_the_students_own_layout(course, tmp_path, in_process):
    table = openpyxl.load_workbook(course.built.solutions["30512"], data_only=True)["Customers"]
    text = "\n".join(";".join("" if cell is None else str(cell) for cell in row) for row in list(table.values)[3:])
    (only,) = verify(course, write(tmp_path / "mine.csv", text.encode()), tmp_path / "out", by_hand=True)
    assert (only.student, only.findings) == ("30512", [])
    line = course.gradebook(tmp_path / "out")["30512"]
    assert float(line["max_score"]) - float(line["score"]) == 7 and "not found" in line["notes"]
