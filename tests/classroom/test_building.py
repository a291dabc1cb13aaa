import io
import zipfile

import openpyxl
import pandas as pd
import pytest

from workbook import WorkbookError
from workbook.classroom import build_class, is_assignment
from workbook.classroom.assignment import read_assignment
from workbook.spec import loads, templates

COIN = """
title: Coin
streams: {rn: {digits: 1}}
tables: {t: {rows: 1, columns: {digit: {draw: rn}, double: digit * 2}}}
"""
PRICES = """
title: Prices
parameters:
  price: {value: 1, vary: {from: 0.1, to: 0.4, step: 0.1}}
  item: {value: "no", vary: ["no", tea]}
tables: {t: {rows: 3, columns: {cost: ROW() * price}}}
"""


def build(tmp_path, ids, model="grocery", folder="class", **options):
    (tmp_path / "roster.csv").write_text("id\n" + "".join(f"{each}\n" for each in ids), encoding="utf-8")
    return build_class(
        loads(model) if "\n" in str(model) else model, tmp_path / "roster.csv", tmp_path / folder, **options
    )


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def first_digits(built):
    return {key: int(pd.read_excel(path, 1, header=3).iloc[0, 0]) for key, path in built.exercises.items()}


def test_layout_and_secrecy(course):
    assert {"assignment.yaml", "students/00107.xlsx", "solutions/00107.xlsx"} < contents(
        course.assignment.parent
    ).keys()
    assignment = read_assignment(course.assignment)
    with zipfile.ZipFile(io.BytesIO(course.blank("00107"))) as file:
        inside = b"".join(map(file.read, file.namelist())).decode()
    assert assignment.id in inside
    assert assignment.secret[:12] not in inside
    assert is_assignment(course.assignment)
    assert not any(map(is_assignment, ["grocery", templates()["grocery"], course.folder]))


def test_a_seed_repeats_whatever_the_order_and_no_seed_does_not(tmp_path):
    runs = [("a", "123", 5), ("b", "321", 5), ("c", "123", None), ("d", "123", None)]
    files = [build(tmp_path, ids, folder=name, seed=seed).exercises["2"].read_bytes() for name, ids, seed in runs]
    assert files[0] == files[1]
    assert len(set(files)) == 3


def test_newcomers_change_nobody_even_when_variants_are_scarce(tmp_path):
    build(tmp_path, "56789", COIN)
    before = contents(tmp_path / "class" / "students")
    built = build(tmp_path, "0123456789", COIN)
    assert before.items() < contents(tmp_path / "class" / "students").items()
    assert sorted(first_digits(built).values()) == list(range(10))
    with pytest.raises(WorkbookError, match="only 10 different fair variants"):
        build(tmp_path, "0123456789x", COIN)


def test_requirements_and_checks_are_met(tmp_path):
    model = COIN + "require: [SUM(t.digit) > 5]\nchecks: [SUM(t.digit) < 9]\n"
    assert sorted(first_digits(build(tmp_path, "abc", model)).values()) == [6, 7, 8]
    with pytest.raises(WorkbookError, match='did not meet the requirement "SUM'):
        build(tmp_path, "a", COIN + "require: [SUM(t.digit) > 9]\n", folder="never")
    assert not (tmp_path / "never").exists()


def test_parameters_vary_through_every_combination(tmp_path):
    built = build(tmp_path, "abcdefgh", PRICES)
    sheets = [openpyxl.load_workbook(path)["Problem"] for path in built.exercises.values()]
    wanted = {(price, item) for price in (0.1, 0.2, 0.3, 0.4) for item in ("no", "tea")}
    assert {(sheet["B16"].value, sheet["B17"].value) for sheet in sheets} == wanted
    with pytest.raises(WorkbookError, match="only 4 different"):
        build(tmp_path, "abcde", PRICES, folder="set", parameters={"item": "tea"})


def test_a_check_and_its_alarm_name_each_students_own_parameters(tmp_path):
    model = PRICES + "checks: {sold: {formula: price > 0, label: 'Some {item} is sold'}}\n"
    paths = build(tmp_path, "ab", model, parameters={"price": 1}).solutions.values()
    for sheet in (openpyxl.load_workbook(path)["Problem"] for path in paths):
        words = f"Some {sheet['B17'].value} is sold"
        assert words in sheet["A3"].value and sheet["A19"].value == f"Check: {words}"


def test_awkward_ids_get_files_of_their_own(tmp_path):
    ids = ["ab", "AB", "a/b", "a:b", "a_b", "../x", "CON", "=1+1", "<<"]
    built = build(tmp_path, ids)
    assert list(read_assignment(built.assignment).students) == ids
    assert len({path.name.casefold() for path in (tmp_path / "class" / "students").iterdir()}) == len(ids)
    assert built.exercises["a_b"].name == "a_b.xlsx"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["class", "roster.csv"]


def test_the_assignment_outlives_its_model(tmp_path):
    model = tmp_path / "mine.yaml"
    model.write_text("extends: grocery\n")
    built = build(tmp_path, ["007", "8"], model, rows=5, worked_rows=2)
    before = contents(tmp_path / "class" / "solutions")
    model.write_text("extends: grocery\ntitle: Changed\n")
    with pytest.raises(WorkbookError, match="another model, seed or options"):
        build(tmp_path, ["007", "8", "9"], model, rows=5, worked_rows=2)
    again = build(tmp_path, ["7", "9"], built.assignment)  # Excel has dropped the zeros, and 8 has left.
    assert sorted(again.solutions) == ["007", "8", "9"]
    assert again.warnings == ["1 no longer on the roster stay in the assignment: 8"]
    assert before.items() < contents(tmp_path / "class" / "solutions").items()
    assert len(pd.read_excel(again.solutions["9"], "Customers", header=3)) == 5


def test_force_mends_a_model_and_keeps_the_numbers(tmp_path):
    before = first_digits(build(tmp_path, "abcdefg", COIN))
    assert first_digits(build(tmp_path, "abcdefg", COIN.replace("* 2", "* 3"), force=True)) == before


def test_a_teachers_files_are_kept(tmp_path):
    built = build(tmp_path, "a")
    built.exercises["a"].write_bytes(b"edited")
    (built.exercises["a"].parent / "c.xlsx").write_bytes(b"mine")
    build(tmp_path, "ab")
    before = contents(tmp_path / "class")
    assert before["students/a.xlsx"] == b"edited"
    with pytest.raises(WorkbookError, match=r"c\.xlsx: the file is not one that we wrote"):
        build(tmp_path, "abc")
    assert contents(tmp_path / "class") == before


def test_workers_write_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setattr("workbook.classroom.setting.workbooks._WORTH_WORKERS", 0)
    for workers in (1, 2):
        build(tmp_path, range(5), COIN, f"by{workers}", seed=1, workers=workers)
    assert contents(tmp_path / "by1") == contents(tmp_path / "by2")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format: 1\n", "format: 99\n", "yaml:3: a later release"),
        ("  seed: ", "  seed: x", "is not a seed"),
        ("file: '00107'", "file: ../x", "cannot be the name of a file"),
        ("\nstudents:", "\npupils:", '"students" is missing'),
    ],
)
def test_a_damaged_assignment_is_refused(course, tmp_path, old, new, message):
    (tmp_path / "a.yaml").write_text(course.assignment.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(WorkbookError, match=message):
        read_assignment(tmp_path / "a.yaml")
