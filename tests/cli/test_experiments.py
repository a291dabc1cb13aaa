import itertools
import json
import subprocess
import sys

import openpyxl
import pytest

from workbook import stats
from workbook.cli import display, main


def run(capsys, command):
    try:
        status = main(command.split())
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


def test_replicate_prints_the_functions_figures_as_json(capsys):
    status, out, err = run(capsys, "replicate mm1 -n 50 --seed 2 --rows 30 --set mean_service=0.7 --json")
    found = json.loads(out)
    assert (status, err, found["replications"]) == (0, "", 50)
    assert found["results"] == stats.replicate("mm1", 50, seed=2, rows=30, parameters={"mean_service": 0.7}).results


def test_replicate_imports_nothing_slow():
    script = "import sys, workbook.cli as c; c.main('replicate mm1 -n 9'.split()); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "workbook.stats" in modules
    assert not {"scipy.stats", "matplotlib", "xlsxwriter"} & set(modules)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("replicate mm1 --precision average_wait=5% --antithetic --confidence 90%", "90% confidence interval"),
        ("steady-state mm1 wait --rows 3000 --warmup 300", "first 300 of 3,000 rows deleted"),
        ("compare mm1 --vary mean_service=0.1:0.6:0.1 --minimize average_wait -n 30", "best is mean_service=0.1:"),
        ("compare mm1 --design mean_gap=2,mean_service=1 --design mean_gap=1 --result utilization", "in 0 of the 1"),
        ("compare mm1 --against service-shapes --minimize average_wait -n 30", "best is mm1"),
        ("validate mm1 average_wait 2.1 2.4 1.9 -n 30", "does not agree"),
    ],
)
def test_each_command_answers_in_words_json_and_a_workbook(capsys, tmp_path, monkeypatch, command, words):
    monkeypatch.chdir(tmp_path)
    status, out, _ = run(capsys, command + " --workbook out.xlsx")
    assert status == 0
    assert words in out
    assert openpyxl.load_workbook("out.xlsx").sheetnames[0] == "Summary"
    assert json.loads(run(capsys, command + " --json")[1])["replications"] > 1


def test_validate_reads_a_file(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "days.csv").write_text("day;wait\n1;0,4\n2;0,6\n3;0,5\n")
    found = json.loads(run(capsys, "validate mm1 average_wait days.csv --column wait --json")[1])
    assert (found["observed"]["mean"], found["verdict"]) == (pytest.approx(0.5), "consistent")


def test_a_file_in_the_way_is_kept_and_the_answer_still_printed(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plot.png").write_text("mine")
    status, out, err = run(capsys, "replicate mm1 -n 9 --plot plot.png")
    assert (status, (tmp_path / "plot.png").read_text()) == (2, "mine")
    assert "average_wait" in out
    assert "--force" in err


def test_long_work_shows_progress_beside_the_json(capsys, monkeypatch):
    monkeypatch.setattr(display, "monotonic", itertools.count(step=60).__next__)
    _, out, err = run(capsys, "replicate mm1 -n 20 --json")
    assert json.loads(out)["replications"] == 20
    assert "20 of 20 replications" in err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("replicate mm1 -n 0", "at least 1"),
        ("replicate mm1 --limit 50", "use -n"),
        ("replicate mm1 --precision 1 --precision 2", "RESULT=WIDTH"),
        ("replicate mm1 --plot plot.doc", "must end in"),
        ("steady-state mm1 wiat", 'Did you mean "wait"'),
        ("compare mm1 --vary mean_gap=1:2:0 --result utilization", "FROM:TO:STEP"),
        ("compare mm1 --vary mean_gap=1 --vary mean_gap=2 --result utilization", "varied twice"),
        ("validate mm1 average_wait 1,2,3", "spaces between"),
        ("validate mm1 average_wait absent.csv", "absent.csv"),
    ],
)
def test_bad_options_exit_with_2(capsys, command, message):
    status, out, err = run(capsys, command)
    assert (status, out) == (2, "")
    assert message in err
