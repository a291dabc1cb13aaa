import io
import os
import subprocess
import sys
import zipfile

import pytest

from workbook import WorkbookError
from workbook.classroom import verify_class
from workbook.classroom.assignment import read_assignment
from workbook.classroom.folder import Folder
from workbook.classroom.returning.amending import Amendment, amend
from workbook.classroom.returning.marks import marks_in

pytestmark = pytest.mark.usefixtures("in_process")


def test_a_moodle_worksheet_gives_a_zip_of_each_students_own_file(new_course):
    course = new_course(
        roster="Identifier,Full name,ID number,Grade\nParticipant 51,Ann_Lee,007,\nParticipant 6,Bo/Díaz,12,\n"
    )
    with zipfile.ZipFile(course.folder / "class" / "moodle-handout.zip") as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == {
            "Ann Lee_51_assignsubmission_file/grocery.xlsx": course.blank("007"),
            "Bo Díaz_6_assignsubmission_file/grocery.xlsx": course.blank("12"),
        }


def test_canvas_gets_only_feedback_that_opens_under_the_submissions_name(course, tmp_path):
    inner = course.zipped(tmp_path / "inner.zip", {"work.xlsx": course.solved("20233")}).read_bytes()
    files = {"leeann_1_11_a.xlsx": course.solved("00107"), "diazbo_2_12_b.zip": inner}
    download = course.zipped(tmp_path / "in.zip", files | {"youngcy_3_13_c.xlsm": course.solved("30512")})
    marked = verify_class(course.assignment, download, tmp_path / "marks")
    with zipfile.ZipFile(tmp_path / "marks" / "canvas-feedback.zip") as archive:
        assert sorted(archive.namelist()) == sorted(files)
        assert zipfile.ZipFile(io.BytesIO(archive.read("diazbo_2_12_b.zip"))).namelist() == ["feedback.xlsx"]
    assert "feedback/30512.xlsx" in marked.warnings[0]
    assert marked.platforms == ["canvas"]


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_two_files_of_one_name_in_a_zip_are_both_marked(course, tmp_path):
    with zipfile.ZipFile(tmp_path / "in.zip", "w") as archive:
        for student in ("00107", "20233"):
            archive.writestr("work.xlsx", course.solved(student))
    assert [each.student for each in verify_class(course.assignment, tmp_path / "in.zip")] == ["00107", "20233"]


def test_a_mark_saved_while_marking_is_kept(course, tmp_path):
    work, book = course.built.solutions["00107"], tmp_path / "gradebook.csv"
    verify_class(course.assignment, work, tmp_path)

    def save(done, total):
        book.write_bytes(book.read_bytes().replace(b"Cy Young,,", b"Cy Young,21,"))

    verify_class(course.assignment, work, tmp_path, progress=save)
    assert [course.gradebook(tmp_path)["30512"][each] for each in ("score", "status")] == ["21", "marked"]
    book.write_bytes(book.read_bytes().replace(b"Cy Young,21,", b'Cy Young,"1,000",'))
    with pytest.raises(WorkbookError, match="could be two numbers"):
        verify_class(course.assignment, work, tmp_path)


def test_the_marks_stay_readable_after_a_bad_amendment_and_beside_a_teachers_own_file(course, tmp_path):
    verify_class(course.assignment, course.built.solutions["00107"], tmp_path)
    (tmp_path / "answers.csv").write_text("question,answer\n1,Few wait.\n")
    assignment = read_assignment(course.assignment)
    ann = marks_in(tmp_path, assignment).lines[0]
    with pytest.raises(WorkbookError, match="could be two numbers"):
        amend(tmp_path, assignment, ann, Amendment("7,125", "", {}))
    amend(tmp_path, assignment, ann, Amendment("7,5", "", {}))
    assert marks_in(tmp_path, assignment).lines[0].score == "7.5"


def test_a_file_saved_at_the_last_moment_is_not_replaced(tmp_path):
    (tmp_path / "marks").write_text("read")
    with pytest.raises(WorkbookError, match="saved during this run"), Folder(tmp_path, force=True) as folder:
        folder.absorb("marks")
        folder.write("marks", b"ours")
        (tmp_path / "marks").write_text("saved")
    assert (tmp_path / "marks").read_text() == "saved"


def test_the_drafts_of_an_ended_run_are_cleared_and_those_of_a_live_one_kept(tmp_path):
    with subprocess.Popen([sys.executable, "-S", "-c", ""]) as ended:
        pass
    dead, live = (tmp_path / f".workbook-drafts-{process}-{'0' * 16}" for process in (ended.pid, os.getpid()))
    for drafts in (dead, live):
        drafts.mkdir()
        (drafts / "1").touch()
    with Folder(tmp_path, force=False) as folder:
        assert folder.draft().parent.stat().st_mode == live.stat().st_mode  # As open as any new folder.
    assert live.exists() and not dead.exists()
