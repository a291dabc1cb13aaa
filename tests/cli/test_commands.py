import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from workbook.cli import main
from workbook.compute import run
from workbook.excel import audit
from workbook.spec import templates


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        try:
            assert main(line.split()) == status
        except SystemExit as stop:
            assert stop.code == status
        return "".join(capsys.readouterr())

    return call


def test_list_shows_every_template(cli):
    listed = [line.split()[0] for line in cli("list").splitlines() if line.startswith("  ")]
    assert listed == list(templates())


@pytest.mark.parametrize("source", ["", "--from grocery", "--from bank-teller-59"])
def test_a_new_model_runs_and_is_not_overwritten(cli, source):
    cli(f"new mine {source}")
    assert json.loads(cli("run mine.yaml --json"))["results"]
    Path("mine.yaml").write_text("my work")
    assert "--force" in cli("new mine", status=2) and Path("mine.yaml").read_text() == "my work"


def test_run_gives_the_same_table_as_json_and_as_csv(cli):
    rows = json.loads(cli("run grocery --json"))["tables"]["customers"]
    assert (rows[0]["gap"], rows[3]["gap_rn"], sum(row["wait"] for row in rows)) == (None, 15, 51)
    Path("printed.csv").write_text(cli("run grocery --csv"))
    cli("run grocery -o out --plot out/chart.png")
    for file in ("printed.csv", "out/grocery-customers.csv"):
        assert pd.read_csv(file).equals(pd.DataFrame(rows))
    assert Path("out/chart.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("run grocry", 'Did you mean "grocery"'),
        ("run grocery --rows 21", "has run out"),
        ("run car-factory --set prodution=3", 'Did you mean "production"'),
        ("build grocery --seed 1 --rows 900000", "fewer rows"),
        ("build grocery --given wiat", 'Did you mean "wait"'),
        ("verify grocery absent.xlsx", "no such file"),
        ("verify grocery . --student 7", "for a class"),
        ("", "list the templates"),
        ("biuld grocery", 'Did you mean "build"'),
        ("mark grocery ann.xlsx", 'Did you mean "verify"'),
        ("build week 3.xlsx", "needs quotes"),
        ("new mine.xlsx", "--from mine.xlsx"),
        ("run grocery --plot plot.jpg", "must end in"),
    ],
)
def test_bad_input_has_status_2_and_a_message(cli, line, words):
    assert words in cli(line, status=2)


def test_a_model_that_was_meant_for_something_else(cli):
    Path("week").mkdir()
    Path("week/assignment.yaml").write_text("assignment: abc\nformat: 2\n")
    Path("mine.xlsx").touch()
    assert 'Did you mean "mine.xlsx"' in cli("build mine", status=2)
    assert f'Did you mean "{Path("week/assignment.yaml")}"' in cli("verify week mine.xlsx", status=2)
    assert "is a class's assignment" in cli("run week/assignment.yaml", status=2)


def test_check_has_status_1_for_a_disagreement(cli, monkeypatch):
    assert "formulas: all" in cli("check car-factory")
    other = audit.render(run("car-factory", parameters={"production": 39}), solution=True)
    monkeypatch.setattr(audit, "render", lambda *_, **__: other)
    assert "Days!" in cli("check car-factory", status=1)


def test_verify_prints_the_promised_json(cli):
    cli("build grocery --seed 3")
    exercise, solution = json.loads(cli("verify grocery . --json"))["submissions"]
    assert {"file", "student", "status", "score", "max_score", "checked", "findings"} <= solution.keys()
    assert {"kind", "sheet", "cell", "expected", "found", "message"} <= exercise["findings"][0].keys()
    assert (solution["score"], solution["checked"], exercise["score"]) == (208, 208, 0)


def test_the_wheel_works_outside_the_checkout(tmp_path):
    def python(*arguments, cwd=tmp_path):
        return subprocess.run([sys.executable, *arguments], cwd=cwd, check=True, capture_output=True, text=True).stdout

    python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=Path(__file__).parents[2])
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path)
    home = python("-c", "from workbook.spec import templates; print(templates()['grocery'])")
    assert Path(home.strip()).is_relative_to(tmp_path)
    python("-m", "workbook", "build", "grocery")
    assert "208 of 208" in python("-m", "workbook", "verify", "grocery", "grocery-solution.xlsx")
