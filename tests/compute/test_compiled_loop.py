"""The compiled loop must give the cell form's bits, errors and warnings, and be loaded only when it repays."""

import math
import subprocess
import sys
from contextlib import contextmanager
from unittest.mock import patch

import numpy as np
import pytest

from tests.long_runs import INVENTORY, SPELLINGS, long_templates, outcome, spelled
from tests.random_models import random_model
from workbook.compute import Variant, engine, memory, run, runs, simulate
from workbook.compute.native.tracing import traced
from workbook.compute.questions import Answerer
from workbook.errors import WorkbookError
from workbook.formulas.functions import FUNCTIONS
from workbook.spec import load, loads

pytest.importorskip("llvmlite")


@contextmanager
def compiling():
    """Compile every recurrence, however short. Gives the steps that a loop then saw through."""
    finished, compute = [], engine.compute_in_loop

    def watched(frame, step, *rest):
        compute(frame, step, *rest)
        finished.append(step)

    with (
        patch.multiple(engine, FEW_CELLS=0, WORTH_COMPILING=0, compute_in_loop=watched),
        patch.object(runs, "WORTH_TUNING", 0),
    ):
        yield finished


def by_cells():
    return patch.object(engine, "FEW_CELLS", math.inf)


def assert_same_batches(model, variant, count=14):
    with by_cells():
        expected = simulate(model, variant, range(count), antithetic=True)
    with compiling():
        batch = simulate(model, variant, range(count), antithetic=True)
    assert batch.reason == expected.reason
    np.testing.assert_equal(
        (batch.results, batch.failed, batch.unfinished), (expected.results, expected.failed, expected.unfinished)
    )


@pytest.mark.parametrize("seed", range(302, 305))
def test_random_models(seed):
    model = random_model(seed)
    expected = outcome(model, seed=seed)
    with compiling():
        assert outcome(model, seed=seed) == expected
    assert_same_batches(model, Variant(seed))


@pytest.mark.parametrize(("model", "options"), [pytest.param(*rest, id=name) for name, *rest in long_templates()])
def test_templates(model, options):
    with by_cells():
        expected = outcome(model, seed=3, **options(120))
    with compiling():
        assert outcome(model, seed=3, **options(120)) == expected


@pytest.mark.parametrize(
    ("name", "parameters"), [("dump-trucks", {}), ("bank-teller", {}), ("s-s-inventory", {"months": 3})]
)
def test_replications_of_event_tables(name, parameters):
    assert_same_batches(load(name), Variant(5, parameters=parameters))


def recurrence(formulas, rows=450):
    """One step, in which each formula is given x, a number of either sign, k, a small count, and t, a text or blank.

    r is drawn outside the step, and d inside it, in some rows.
    """
    own = "".join(f"\n      c{n}: '{formula}'" for n, formula in enumerate(formulas))
    tie = " + ".join(f"N(PREV(c{n}))" for n in range(len(formulas)))
    return loads(f"""
streams: {{u: , v: }}
tables:
  keys: {{rows: 30, columns: {{low: ROW() / 4 - 3, mixed: "MOD(ROW() * 7, 11)"}}}}
  main:
    rows: {rows}
    columns:
      r: {{draw: u}}
      x: 8 * r - 4 + 0 * ({tie})
      k: INT(x * x) - 2
      n: PREV(n, 0) + MAX(0, MIN(k, 2))
      d: {{when: k > 0, draw: v}}
      t: IF(k > 5, "b", IF(k > 0, "Able", "")){own}
""")


ROUTINES = {
    "numpy's": "LN(x); EXP(x); LOG10(x); SIN(x * 99); COS(x); TAN(x); ATAN(x); SINH(x); COSH(x); TANH(x); SQRT(x); "
    "NORM.S.INV(x); x ^ k; ABS(x) ^ 0.5; x ^ -1; POWER(k, x); k ^ k",
    "ahead": "LN(r - 0.3) + x; GAMMA.INV(r, 2, 3) * x; NORM.INV(r, PREV(r), ROW() - 9) - x; LN(d - 0.3); "
    "NORM.INV(d, 5, 2); d ^ 0.3; LN(N(d) + 1); GAMMALN(N(d) + ROW())",
    "rounding": "ROUND(x * 99, k); ROUNDUP(x * 99, -1); TRUNC(x, 2.7); ROUND(x, 30); FLOOR(x, k); CEILING(x, 0.3); "
    "MOD(k, k - 3); MOD(x, k); MOD(k * 2^51, 7); SIGN(k); --ISODD(x); --ISEVEN(k); x / k; CHOOSE(x, 1 / k, 2, NA())",
    "searches": "LOOKUP(x, keys.low, keys.mixed); MATCH(k / 4, keys.low); MATCH(k, keys.mixed, 0); "
    "MATCH(k, ABOVE(k), 0); INDEX(ABOVE(x), k * 9.5); SMALL(ABOVE(x), k); LARGE(ABOVE(k), ROW() / 2); "
    "LARGE(keys.mixed, k); MATCH(x, {1, 2, 3}); ROWS(ABOVE(x)); MATCH(x, ABOVE(k)); "
    "MATCH(INT(ROW() / 3) + k, ABOVE(n), 0)",
    "criteria": 'COUNTIF(ABOVE(x), ">" & x); COUNTIF(ABOVE(k), ">=" & k); COUNTIF(ABOVE(k), "<" & k); '
    'COUNTIF(keys.mixed, "<=" & k); COUNTIF(ABOVE(k), k); COUNTIF(keys.mixed, "<>" & k); COUNTIF(ABOVE(t), "b"); '
    'SUMIF(ABOVE(k), ">1", ABOVE(x)); COUNTIFS(ABOVE(t), "<>b", ABOVE(k), "<3"); COUNTIF(ABOVE(t), "A*")',
    "passing": 'SUMIF(ABOVE(n), n - k, ABOVE(x)); SUMIF(ABOVE(n), ">" & n - 9, ABOVE(d)); COUNTIF(ABOVE(d), ">" & d); '
    'AVERAGEIF(ABOVE(n), ">=" & n - k, ABOVE(x)); COUNTIFS(ABOVE(n), ">" & n - 5, ABOVE(t), "b", ABOVE(x), "<" & x); '
    'MINIFS(ABOVE(x), ABOVE(n), n); MAXIFS(ABOVE(d), ABOVE(k), "<>" & k); SUMIF(keys.mixed, k, keys.low); '
    'AVERAGEIFS(ABOVE(x), ABOVE(t), "b"); SUMPRODUCT((ABOVE(n) = n) * ABOVE(x)); MATCH(d, ABOVE(d), 0)',
    "kept answers": 'LEN(UPPER(t) & "-" & k); GCD(ABS(k), 12); BINOM.DIST(k, 9, 0.3, TRUE); WEEKDAY(45000 + k); '
    'FIND("b", t); IFNA(MATCH(k, keys.mixed, 0), -1); --ISNA(MATCH(1 / k, keys.low, 0)); BITAND(n, 5); '
    "MEDIAN(x, k, r); MEDIAN(x, d, k); PRODUCT(x, d, k); PRODUCT(d, t); SUMSQ(x, d); NPV(k / 100, keys.low)",
    "text": '--(t = PREV(t)); --(t > x); LEN(t & k); IF(k > 9, t & "!", t); --ISTEXT(t); N(t); '
    "MAX(t, PREV(t)); AVERAGE(t, x, k); --((k > 1) = (x > 1)); --XOR(k, x > 0, x > 2); GAMMA(x)",
}


@pytest.mark.parametrize("formulas", ROUTINES.values(), ids=ROUTINES)
def test_each_routine_inside_and_outside_its_domain(formulas, monkeypatch):
    monkeypatch.setattr(engine, "_A_QUESTION", 1)
    model = recurrence([f"IFERROR({each}, -7)" for each in formulas.split("; ")])
    with by_cells():
        expected, warnings = outcome(model, seed=1), run(model, seed=1).warnings
    with compiling() as finished:
        assert outcome(model, seed=1) == expected
        assert run(model, seed=1).warnings == warnings
    assert any("main.c0" in step.rest and "main.x" in step.rest for step in finished)


TRACED = [
    (name, constants)
    for name, function in FUNCTIONS.items()
    if function.numeric and function.in_models and name == function.name
    for flag in ((0.0, 1.0) if function.parameters[-1].name == "cumulative" else (None,))
    for constants in [(*[None] * (len(function.parameters) - 1), flag)]
]


@pytest.mark.parametrize("share", range(6))
def test_every_function_of_numbers_inside_and_outside_its_domain(share):
    arguments = ["IF(MOD(ROW(), 2) = 0, r, x)", "IF(MOD(ROW(), 3) = 0, N(d), k)", "IF(MOD(ROW(), 5) < 3, r / 2, x + 2)"]
    calls = [
        f"{name}({', '.join((arguments * 2)[n] if each is None else str(each) for n, each in enumerate(constants))})"
        for name, constants in TRACED[share::6]
        if traced(name, constants)
    ]
    model = recurrence([f"IFERROR(MAX(-1e9, MIN({each}, 1e9)), -7)" for each in calls], rows=300)
    with by_cells():
        expected = outcome(model, seed=1)
    with compiling() as finished:
        assert outcome(model, seed=1) == expected
    assert any("main.c0" in step.rest and "main.x" in step.rest for step in finished)
    assert all(len(set(expected[f"main.c{n}"])) > 1 for n in range(len(calls)))


@pytest.mark.parametrize("columns", SPELLINGS.values(), ids=SPELLINGS)
def test_however_a_model_is_written_the_loop_seldom_pauses(columns):
    model = spelled(columns)
    with by_cells():
        expected = outcome(model, seed=1, rows=1500)
    with (
        compiling(),
        patch.object(Answerer, "answer", autospec=True, side_effect=Answerer.answer) as answer,
        patch.object(engine, "compute_by_cells", side_effect=engine.compute_by_cells) as cells,
    ):
        assert outcome(model, seed=1, rows=1500) == expected
    assert answer.call_count < 60
    assert "t" not in {call.args[1].table for call in cells.call_args_list}


def test_an_answer_is_not_kept_for_another_replication():
    columns = """{a: {draw: u}, b: "MOD(PREV(b, 0) + 1, 3)", c: "NPV(b / 10 + 0 * PREV(c, 0), t.a)"}"""
    model = loads(f"streams: {{u: }}\ntables: {{t: {{rows: 9, columns: {columns}}}}}\nresults: {{all: SUM(t.c)}}")
    assert_same_batches(model, Variant(1))


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("1 / (k - 9)", "divides by zero"),
        ("IF(ROW() > 99, t, 0) + 1", "arithmetic on"),
        ("PREV(c0, 1) * 1000", "row 103: the number is too large"),
    ],
)
def test_an_error_is_explained(formula, cause):
    with by_cells():
        expected = outcome(recurrence([formula]), seed=1)
    with compiling():
        assert outcome(recurrence([formula]), seed=1) == expected
    assert cause in expected


def test_a_number_as_large_as_a_code_stays_a_number():
    model = loads("""tables: {t: {rows: 1010, columns: {a: 'IF(ROW() > 0, PREV(a, 1) + PREV(a, 1), "")'}}}""")
    with compiling():
        assert run(model).cells("t.a")[-1] == 2.0**1010


def test_a_close_comparison_is_warned_of():
    model = recurrence(["--(1 + 0 * x = 1 + 4e-15)"], rows=20)
    with compiling() as finished:
        assert "is compared with" in run(model).warnings[0]
    assert finished


def test_a_table_with_until_is_refused_only_once_it_fills_the_memory(monkeypatch):
    monkeypatch.setattr(memory, "MOST_BYTES", 1_000_000)
    text = "tables: {t: {rows: 900000, until: a = %d, columns: {a: 'PREV(a, 0) + 1'}}}"
    with compiling():
        assert run(loads(text % 40_000)).rows("t") == 40_000
        with pytest.raises(WorkbookError, match="need more than"):
            run(loads(text % 0))


def test_without_the_compiler_a_long_run_gives_the_same():
    with compiling() as finished:
        expected = outcome(loads(INVENTORY), seed=2, rows=6000)
        finished.clear()
        with patch.object(engine, "compiler", lambda: None):
            assert outcome(loads(INVENTORY), seed=2, rows=6000) == expected
    assert not finished


def test_the_compiler_is_loaded_only_for_long_work():
    script = """
import sys, workbook
workbook.run("multi-server", rows=2000), workbook.run("bank-teller", seed=1, rows=1_000_000)
assert "llvmlite" not in sys.modules
workbook.run("multi-server", rows=200_000)
assert "llvmlite" in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
