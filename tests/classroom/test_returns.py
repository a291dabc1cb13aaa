import csv
import io
import os

import pytest

from workbook import WorkbookError
from workbook.classroom.assignment import read_assignment
from workbook.classroom.collecting.attempts import Ledger
from workbook.classroom.directory import Directory
from workbook.classroom.returning.gradebook import Line
from workbook.classroom.returning.platform_gradebook import read_export

# Ann has 150 of 200, and Bo 25. Each export is given with {} where their marks go.
EXPORTS = {
    "canvas": (
        "Student,ID,SIS User ID,Section,Quiz (1),Grocery checkout (2),Current Score\n"
        "    Points Possible,,,,5.00,10.00,(read only)\n"
        '"Lee, Ann",20233,00107,A,4.00,{},80\n"Diaz, Roberto",502,20233,A,,{},\n"Young, Cy",503,30512,A,,,\n',
        ("7.5", "1.25"),
        "utf-8",
    ),
    "moodle": (
        '\ufeffIdentifier,"Full name",Status,Grade,"Maximum grade","Last modified (grade)"\r\n'
        '"Participant 1","Ann Lee",Submitted,{},100.00,DATE\r\n"Participant 2","Bo Díaz",Submitted,{},100.00,DATE\r\n',
        ("75", "12.5"),
        "utf-8",
    ),
    "moodle in German": (
        'ID,"Vollständiger Name",Status,Bewertung,Bestwertung,"Zuletzt geändert (Bewertung)"\n'
        'Teilnehmer/in1,"Ann Lee",Abgegeben,{},"20,00",DATE\nTeilnehmer/in2,"Bo Díaz",Abgegeben,{},"20,00",DATE\n',
        ("15", '"2,5"'),
        "utf-8",
    ),
    "moodle in French, without decimals": (
        'Identifiant,"Nom complet",Statut,Note,"Note maximale",Modifiable,"Modifié (travail)","Modifié (note)"\n'
        'Participant1,"Ann Lee",Remis,{},20,Oui,-,DATE\nParticipant2,"Bo Díaz",Remis,{},20,Oui,-,DATE\n',
        ("15", "2.5"),
        "utf-8",
    ),
    "canvas out of a thousand": (
        'Student,ID,Section,HW (2)\nPoints Possible,,,"1,000"\nAnn Lee,00107,A,{}\nBo Díaz,20233,A,{}\n',
        ("750", "125"),
        "utf-8",
    ),
    "blackboard": (
        '\ufeff"Last Name"\t"Username"\t"Total [Total Pts: up to 40 Score] |1"\t"HW [Total Pts: 40 Score] |1344236"\r\n'
        '"Lee"\t"alee"\t""\t"{}"\r\n"Díaz"\t"b_diaz"\t""\t"{}"\r\n',
        ("30", "5"),
        "utf-16-le",
    ),
    "brightspace": (
        "OrgDefinedId,HW Points Grade <Numeric MaxPoints:8 Weight:5>,End-of-Line Indicator\r\n"
        "#00107,{},#\r\n#20233,{},#\r\n",
        ("6", "1"),
        "cp1252",
    ),
}


@pytest.fixture
def fill(course, tmp_path):
    students = read_assignment(course.assignment).students

    def filled(data, column=None, ledger=None, manual=True, force=False):
        (tmp_path / "export.csv").write_bytes(data)
        os.utime(tmp_path / "export.csv", (86400, 86400))
        lines = [
            Line(students["00107"], lambda: 200, [], manual="150"),
            Line(students["20233"], lambda: 200, [], manual="25"),
        ]
        if not manual:
            lines = [Automatic(line.student, lambda: 200, [], notes=[line.manual]) for line in lines]
        export = read_export(tmp_path / "export.csv", column, ["Grocery checkout"], Directory(students.values()), None)
        return export.filled(lines, ledger or Ledger("id"), force)

    return filled


class Automatic(Line):
    @property
    def automatic(self):
        return self.notes[0]


@pytest.mark.parametrize("platform", EXPORTS)
def test_only_the_marks_change(fill, platform):
    text, marks, encoding = EXPORTS[platform]
    before, after = text.replace("DATE", "-"), text.replace("DATE", "1970-01-02T00:00:00+00:00")
    assert fill(before.format("", "").encode(encoding)) == (after.format(*marks).encode(encoding), [])


def rows_of(text, order=None):
    rows = list(csv.reader(text.lstrip("\ufeff").splitlines()))
    return [[row[at] for at in order] for row in rows] if order else rows


@pytest.mark.parametrize(
    ("platform", "given", "returned"),
    [
        ("canvas", (3, 4, 2, 5, 1, 0, 6), None),
        ("brightspace", (2, 0, 1), None),
        ("moodle", (4, 1, 5, 3, 0, 2), (4, 1, 5, 3, 0, 2)),
    ],
)
def test_a_reordered_export_goes_back_in_an_order_that_its_platform_takes(fill, platform, given, returned):
    text, marks, _ = EXPORTS[platform]
    csv.writer(reordered := io.StringIO()).writerows(rows_of(text.format("", "").replace("DATE", "-"), given))
    data, warnings = fill(reordered.getvalue().encode())
    expected = text.format(*marks).replace("DATE", "1970-01-02T00:00:00+00:00")
    assert (rows_of(data.decode()), warnings) == (rows_of(expected, returned), [])


def test_a_class_list_with_sections_is_not_taken_for_canvas(fill):
    with pytest.raises(WorkbookError, match="not a gradebook export"):
        fill(b"Section,ID,Student,Year\nA,00107,Ann Lee,2\n")


@pytest.mark.parametrize("word", ["B+", "complete", "EX", "Absent"])
def test_a_word_entered_on_the_platform_is_kept(fill, word):
    text, marks, _ = EXPORTS["canvas"]
    data, (warning,) = fill(text.format(word, "Needs Grading").encode(), manual=False)
    assert data.decode() == text.format(word, marks[1])
    assert "00107" in warning


def test_a_maximum_that_could_be_two_numbers_is_refused(fill):
    text = EXPORTS["canvas out of a thousand"][0].replace("1,000", "1.000")
    with pytest.raises(WorkbookError, match="could be 1 or 1000"):
        fill(text.format("", "").encode())


def test_a_mark_entered_on_the_platform_is_kept_but_ours_is_replaced(fill):
    text, marks, _ = EXPORTS["canvas"]
    export, ledger = text.format("9.00", "3.00").encode(), Ledger("id", exported={"20233": [3]})
    data, (warning,) = fill(export, ledger=ledger, manual=False)
    assert data.decode() == text.format("9.00", marks[1])
    assert "kept" in warning and "00107" in warning
    assert fill(export, manual=False, force=True)[0].decode() == text.format(*marks)


def test_choosing_the_column(fill):
    export = b"Student,ID,Section,HW 1 (7),HW 10 (8)\n=1+1,00107,A,,\n"
    data, warnings = fill(export.replace(b"=1+1", b"Ann =1"), "hw 1")
    assert data.endswith(b"00107,A,150,\n")
    assert warnings[0].endswith("no row was found for 20233")
    assert "not scaled" in warnings[1]
    assert b"\n'=1+1," in fill(export, "HW 10")[0]
    with pytest.raises(WorkbookError, match=r'--column .* "HW 1 \(7\)", "HW 10 \(8\)"'):
        fill(export)
    with pytest.raises(WorkbookError, match="not a gradebook export"):
        fill(b"id,name\n1,Ann\n")
