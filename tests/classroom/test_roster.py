import openpyxl
import pytest

from workbook import WorkbookError
from workbook.classroom.directory import Directory
from workbook.classroom.roster import Person, read_roster

TWO = [("007", "Zoë Müller"), ("12", "Bo Li")]


def read(tmp_path, text, encoding="utf-8", **options):
    (tmp_path / "roster.csv").write_bytes(text.encode(encoding))
    return read_roster(tmp_path / "roster.csv", **options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac_roman"])
@pytest.mark.parametrize("separator", ",;\t")
def test_encodings_and_separators(tmp_path, encoding, separator):
    people = read(tmp_path, "id,name\r\n007,Zoë Müller\r\n12,Bo Li\r\n".replace(",", separator), encoding)
    assert [(each.id, each.name) for each in people] == TWO


@pytest.mark.parametrize(
    "text",
    [
        "Simulation 101\nSpring, week 3\n\nNo.,STUDENT ID,First name,Surname\n1, 007 ,Zoë,Müller\n,,,\n2,12,Bo,Li\n",
        "Nachname;Vorname;Matrikel-Nr.\nMüller;Zoë;007\nLi;Bo;12\n",
        "Nom;Prénom;N° étudiant\nMüller;Zoë;007\nLi;Bo;12\n",
        'name,student_id\nZoë Müller,"=""007"""\nname,student_id\nBo Li,\'12\n',
        "student,name\n007,Zoë Müller\n12,Bo Li\n",
        "007,Zoë Müller\n12,Bo Li\n",
        "Student,ID,SIS User ID,Section,HW (9)\n,,,,Manual Posting\n  Points Possible,,,,10\n"
        'Zoë Müller,007,x1,A,\nBo Li,12,,A,\n"Student, Test",99,,A,\n',
        "Last Name,First Name,Username,Student ID,HW [Total Pts: 10 Score] |13\nMüller,Zoë,007,,\nLi,Bo,12,5,\n",
        "OrgDefinedId,Last Name,First Name,HW Points Grade,End-of-Line Indicator\n#007,Müller,Zoë,,#\n#12,Li,Bo,,#\n",
        "Identifier,Full name,ID number,Grade\nParticipant 5,Zoë Müller,007,\nParticipant 6,Bo Li,12,\n",
    ],
)
def test_rosters_as_they_come(tmp_path, text):
    assert [(each.id, each.name) for each in read(tmp_path, text)] == TWO


def test_xlsx_keeps_the_zeros_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Class list"], [], ["Name", "ID"], ["Zoë Müller", 7], ["Bo Li", 12]):
        book.active.append(row)
    book.active["B4"].number_format = "000"
    book.save(tmp_path / "roster.xlsx")
    assert [(each.id, each.name) for each in read_roster(tmp_path / "roster.xlsx")] == TWO


def test_other_ids_become_aliases_and_the_column_can_be_chosen(tmp_path):
    text = "Code,ID,Email\nk1,7,ann@example.edu\n"
    assert read(tmp_path, text) == [Person("7", "", ("ann@example.edu",))]
    assert read(tmp_path, text, id_column="code") == [Person("k1", "", ("7", "ann@example.edu"))]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\n1,Ann\n2,Bo\n1,Cy\n", r'csv:4: the id "1" is a duplicate of that on line 2'),
        ("id,name\n1,Ann\n,Bo\n", r'csv:3: the id is missing for "Bo"'),
        ("id,name\n2.02301E+11,Ann\n", "csv:2: Excel has rounded"),
        ("name,group\nAnn,1\n", 'no column holds ids. The columns are "name", "group"'),
        ("id,name\n1,Lee, Ann\n2,Bo\n", "csv:2: this line has more cells"),
        ("id,name\n", "no students"),
        ("\n\n", "empty"),
        ("id\n" + "".join(f"{n}\n" for n in range(5001)), "limit of 5,000"),
    ],
    ids=range(8),
)
def test_faults_are_named(tmp_path, text, message):
    with pytest.raises(WorkbookError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("id,name\n007,Zoë Müller\n12,Bo Li\nTotal,2\n", ':4: the row "Total 2" is left out'),
        ("name,id\nZoë Müller,007\nBo Li,12\nCount,2\n", '"Count 2" is left out'),
        ("id,name\n007,Zoë Müller\n12,Bo Li\n\nPrinted on 3 May\n", '"Printed on 3 May" is left out'),
        ("id,group,Jina\n007,Lab,Zoë Müller\n12,Lab,Bo Li\n", 'names such as "Zoë Müller"'),
        ("id,first name,Sukunimi\n007,Zoë,Müller\n12,Bo,Li\n", 'names such as "Zoë Müller"'),
        ("id,Name,Surname\n007,Zoë,Müller\n12.0,Bo,Li\n", None),
        ("Öğrenci No;Adı;Soyadı\n007;Zoë;Müller\n12;Bo;Li\n", None),
    ],
)
def test_what_is_left_out_or_guessed_is_said(tmp_path, text, said):
    roster = read(tmp_path, text)
    assert [(each.id, each.name) for each in roster] == TWO
    assert said in roster.warnings[0] if said else not roster.warnings


def test_students_named_like_totals_stay(tmp_path):
    roster = read(tmp_path, "name,username\nSum Wong,sum\nMax,max\nMedia Ali,mali\n")
    assert [each.id for each in roster] == ["sum", "max", "mali"]


def test_a_later_sheet_with_formulas_never_calculated(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Spring term"])
    for title in ("Monday", "Friday"):
        sheet = book.create_sheet(title)
        for row in (["ID", "Name"], ["007", '="Zoë "&"Müller"'], ["=3*4", "Bo Li"]):
            sheet.append(row)
    book.save(tmp_path / "roster.xlsx")
    roster = read_roster(tmp_path / "roster.xlsx")
    assert [(each.id, each.name) for each in roster] == TWO
    assert '"Monday" is read, and not "Friday"' in roster.warnings[0]


def test_directory():
    people = [Person("007", "Amy Lee"), Person("8", "May Lee", ("mlee",)), Person("9", "Zoë Li"), Person("1", "Zoe Li")]
    directory = Directory(people)
    assert directory.find(["7"]) == ["007"]
    assert directory.find(["MLee@example.edu"]) == ["8"]
    assert directory.find([], ["leeamy"]) == ["007"]
    assert directory.find([], ["Li, Zoe"]) == ["1", "9"]
    assert directory.find(["9"], ["lizoe"]) == ["9"]
    assert directory.find(["8"], ["Carl Stranger"]) == []  # Another system's number 8.
