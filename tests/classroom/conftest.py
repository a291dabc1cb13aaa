import csv
import zipfile

import openpyxl
import pytest

from workbook.classroom import build_class

ROSTER = """id,name,username
00107,Ann Lee,alee
20233,Bo Díaz,b_diaz
30512,Cy Young,cyoung
40981,Di Park,dpark
"""


class Course:
    """A built class, and ways to make what its students would hand in."""

    def __init__(self, folder, model="grocery", roster=ROSTER, **options):
        (folder / "roster.csv").write_text(roster, encoding="utf-8")
        self.folder = folder
        self.built = build_class(model, folder / "roster.csv", folder / "class", **{"seed": 1, **options})
        self.assignment = self.built.assignment

    def solved(self, student):
        return self.built.solutions[student].read_bytes()

    def blank(self, student):
        return self.built.exercises[student].read_bytes()

    def edited(self, student, cells=None, anonymous=False):
        """Their solution, with some cells of the table changed, or all that names them removed."""
        book = openpyxl.load_workbook(self.built.solutions[student])
        for cell, value in (cells or {}).items():
            book["Customers"][cell] = value
        for row in book["Problem"].iter_rows() if anonymous else ():
            for cell in row:
                if student in str(cell.value):
                    cell.value = None
        book.save(path := self.folder / "edited.xlsx")
        return path.read_bytes()

    @staticmethod
    def zipped(path, members):
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in members.items():
                archive.writestr(name, data)
        return path

    @staticmethod
    def gradebook(folder):
        with open(folder / "gradebook.csv", encoding="utf-8-sig", newline="") as file:
            return {row["id"]: row for row in csv.DictReader(file)}


@pytest.fixture(scope="session")
def course(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("course"))


@pytest.fixture
def in_process(monkeypatch):
    """Mark without workers, which take a second to start."""

    def mapped(function, items, **limits):
        yield from enumerate(map(function, items))

    monkeypatch.setattr("workbook.classroom.collecting.examiner.map_isolated", mapped)


@pytest.fixture
def new_course(tmp_path):
    return lambda *arguments, **options: Course(tmp_path, *arguments, **options)
