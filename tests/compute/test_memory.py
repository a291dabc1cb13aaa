"""A run fits in its memory, or is refused. The limit is lowered here, so that the tests are quick."""

import gc
import json
import math
import weakref

import pytest

from workbook.cli import main
from workbook.compute import engine, memory, run
from workbook.errors import WorkbookError
from workbook.spec import loads


@pytest.fixture
def little_memory(monkeypatch):
    monkeypatch.setattr(memory, "MOST_BYTES", 1_000_000)


def table(columns, until=""):
    return loads(f"tables: {{t: {{rows: 50000, {until} columns: {{{columns}}}}}}}")


@pytest.mark.parametrize(
    "model",
    [
        table("a: ROW(), b: a + 1, c: b + 1"),
        table("""a: 'ROW() & "th"' """),
        table("a: ROW(), b: a + 1, c: b + 1", "until: c < 0,"),
    ],
)
def test_too_long_a_run_is_refused(little_memory, model):
    with pytest.raises(WorkbookError, match='50,000 rows of table "t" need more than'):
        run(model)


def test_what_fits_is_not_refused(little_memory):
    assert run(table("a: ROW(), b: 2 * a")).tables["t"].b.sum() == 50000 * 50001
    assert run(table("a: ROW(), b: 2 * a", "until: a = 70,")).rows("t") == 70


def test_a_long_table_is_printed_without_a_second_copy(little_memory, tmp_path, capsys):
    path = tmp_path / "long.yaml"
    path.write_text("tables: {t: {rows: 25001, columns: {a: ROW(), b: a / 2}}}\nresults: {top: MAX(t.a)}")
    rows = [{"a": a, "b": a / 2} for a in range(1, 25002)]
    assert main(["run", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"tables": {"t": rows}, "results": {"top": 25001}, "warnings": []}
    assert main(["run", str(path), "--csv", "-o", str(tmp_path)]) == 0
    lines = ["a,b", *(f"{row['a']},{row['b']:.10g}" for row in rows)]
    assert capsys.readouterr().out.splitlines() == lines
    assert (tmp_path / "long-t.csv").read_text("utf-8-sig").splitlines() == lines
    assert main(["run", str(path)]) == 0
    assert "25001  12500.5" in capsys.readouterr().out


@pytest.mark.parametrize("compiling", [0, math.inf], ids=["compiled", "plain"])
@pytest.mark.parametrize("name", ["mm1", "dump-trucks", "s-s-inventory"])
def test_a_run_that_is_dropped_frees_its_memory_at_once(name, compiling, monkeypatch):
    monkeypatch.setattr(engine, "WORTH_COMPILING", compiling)
    gc.disable()
    try:
        done = run(name, seed=1, rows=6000)
        frame = weakref.ref(done._frame)
        assert done.tables
        del done
        assert frame() is None
    finally:
        gc.enable()
