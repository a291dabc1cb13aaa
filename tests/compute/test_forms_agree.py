"""Cells and arrays must give the same bits, and fail in the same replications."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.long_runs import QUEUE, outcome
from tests.random_models import random_model
from workbook.compute import Variant, engine, run, simulate
from workbook.spec import loads


@pytest.mark.parametrize("seed", range(100, 130))
@pytest.mark.sweep
def test_whole_columns_equal_cells(seed, monkeypatch):
    model = random_model(seed)
    by_cells = outcome(model, seed=seed)
    monkeypatch.setattr(engine, "FEW_CELLS", 0)
    monkeypatch.setattr("workbook.compute.runs.WORTH_TUNING", 0)
    assert outcome(model, seed=seed) == by_cells


@pytest.mark.parametrize("seed", range(200, 230))
@pytest.mark.sweep
def test_replications_side_by_side_equal_replications_alone(seed):
    model = random_model(seed)
    together = simulate(model, Variant(seed), range(50))
    alone = [simulate(model, Variant(seed), range(number, number + 1)) for number in range(0, 50, 3)]
    assert together.failed[::3].tolist() == [each.failed[0] for each in alone]
    assert together.unfinished[::3].tolist() == [each.unfinished[0] for each in alone]
    for name, values in together.results.items():
        np.testing.assert_array_equal(values[::3], [each.results[name][0] for each in alone], name)


@pytest.mark.parametrize("compiling", [0, math.inf], ids=["compiled", "plain"])
@pytest.mark.parametrize("load", [0.5, 1.5])
def test_a_long_queue_equals_lindleys_recurrence_to_the_last_bit(load, compiling, monkeypatch):
    monkeypatch.setattr(engine, "WORTH_COMPILING", compiling)
    table = run(loads(QUEUE), seed=1, parameters={"load": load}).tables["t"]
    clock, end, waits = 0.0, 0.0, []
    for gap, service in zip(np.log(table.u.to_numpy()), np.log(table.v.to_numpy()), strict=True):
        clock -= gap
        waits.append(max(clock, end) - clock)
        end = max(clock, end) - load * service
    assert table.wait.tolist() == waits


@pytest.mark.parametrize("step", ["1", "0.1"])
def test_an_exact_match_in_a_long_column_finds_the_first_equal_cell(step):
    model = loads(f"""
tables:
  t:
    rows: 900
    columns:
      key: IF(MOD(ROW(), 7) = 0, "", MOD(ROW() * 37, 400) * {step})
      place: IFERROR(MATCH(ROUND(ROW() * {step}, 1), t.key, 0), 0)
""")
    keys = [None if row % 7 == 0 else row * 37 % 400 for row in range(1, 901)]
    assert run(model).cells("t.place") == [keys.index(row) + 1 if row in keys else 0 for row in range(1, 901)]


@pytest.mark.parametrize("lanes", [1, 3])
def test_a_histogram_and_a_correlation_of_a_long_run_equal_numpys(lanes):
    model = loads("""
streams: {a: , b: }
tables:
  t:
    rows: 6000
    columns: {u: {draw: a}, v: {when: u > 0.1, draw: b}, k: "POISSON.INV(u, 3.5)", n: "BINOM.INV(40, 0.3, u)"}
  classes:
    rows: 9
    columns: {count: "COUNTIF(t.k, ROW() - 1)", mean: "AVERAGEIFS(t.v, t.k, ROW())"}
results: {slope: "SLOPE(t.v, t.k)"}
""")
    keys = ["t.u", "t.v", "t.k", "t.n", "classes.count", "classes.mean"]
    batch = simulate(model, Variant(2), range(lanes), columns=keys)
    u, v, k, n, counts, means = (batch.columns[key][:, -1] for key in keys)
    assert (k == stats.poisson.ppf(u, 3.5)).all() and (n == stats.binom.ppf(u, 40, 0.3)).all()
    assert counts.tolist() == np.bincount(k.astype(int))[:9].tolist()
    assert means == pytest.approx([np.nanmean(v[k == each]) for each in range(1, 10)])
    assert batch.results["slope"][-1] == pytest.approx(np.polyfit(k[u > 0.1], v[u > 0.1], 1)[0])
