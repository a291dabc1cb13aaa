"""What each part of the model format means, on models small enough to work out by hand."""

import pickle

import numpy as np
import pytest
from scipy import stats

from workbook.compute import run
from workbook.errors import WorkbookError
from workbook.spec import as_text, load, loads


def columns(text, table="t", **options):
    frame = run(loads(text), **options).tables[table].astype(object)
    return frame.where(frame.notna(), None).to_dict("list")


def test_every_scalar_is_read_as_text():
    found = columns("""
distributions: {d: {digits: 3, values: [no, yes], probabilities: [15/1000, 98.5%]}}
streams: {s: {digits: 3, given: [015, 016, 000]}}
tables: {t: {rows: 3, columns: {rn: {draw: s}, x: 'PICK(d, rn)'}}}""")
    assert found == {"rn": [15, 16, 0], "x": ["no", "yes", "yes"]}


@pytest.mark.parametrize(("ranges", "picked"), [("01-00", [3, 1, 1, 3, 3]), ("00-99", [1, 1, 3, 3, 3])])
def test_digit_ranges_skip_a_value_that_cannot_happen(ranges, picked):
    assert (
        picked
        == columns(f"""
ranges: {ranges}
distributions: {{d: {{digits: 2, values: 1 2 3, probabilities: 0.3 0 0.7}}}}
streams: {{s: {{digits: 2, given: 00 01 30 31 99}}}}
tables: {{t: {{rows: 5, columns: {{rn: {{draw: s}}, x: 'PICK(d, rn)'}}}}}}""")["x"]
    )


def test_u_on_a_boundary_takes_the_next_value_though_the_sum_drifts():
    assert columns("""
distributions: {d: {values: 1 2 3 4, probabilities: 0.1 0.1 0.1 0.7}}
streams: {s: {given: 0.1 0.299999 0.3}}
tables: {t: {rows: 3, columns: {u: {draw: s}, x: 'PICK(d, u)'}}}""")["x"] == [2, 3, 4]


SHARED = """
streams: {s: {digits: 1, given: 1 2 3 4 5 6 7, after: blank}}
tables:
  t: {rows: 3, columns: {a: {draw: s, first: 9}, b: {draw: s, when: ROW() <> 2}}}
  later: {rows: 4, columns: {c: {draw: s}}}
"""


def test_a_shared_stream_goes_row_by_row_and_table_after_table():
    assert columns(SHARED) == {"a": [9, 2, 3], "b": [1, None, 4]}
    assert columns(SHARED, "later") == {"c": [5, 6, 7, None]}


def test_running_out_names_the_stream():
    with pytest.raises(WorkbookError, match=r'table "later", column "c", row 4: stream "s" has run out after 7'):
        run(loads(SHARED.replace(", after: blank", "")))


def test_arithmetic_on_a_blank_names_its_cell_unless_the_branch_is_not_taken():
    model = "tables: {t: {rows: 3, columns: {a: {formula: 1, when: ROW() < 3}, b: 'FORMULA'}}}"
    assert columns(model.replace("FORMULA", "IF(ISNUMBER(a), a + 1, MAX(a, -1))"))["b"] == [2, 2, -1]
    with pytest.raises(WorkbookError, match='table "t", column "b", row 3: it does arithmetic on a blank'):
        run(loads(model.replace("FORMULA", "a + 1")))


def test_until_ends_a_table_and_a_cap_warns():
    model = "tables: {t: {rows: 9, until: x >= 0.3, columns: {x: 'PREV(x, 0) + 0.1'}}}\nresults: {n: ROWS(t.x)}"
    assert run(loads(model)).results == {"n": 3} and not run(loads(model)).warnings
    assert "cap of 2 rows" in run(loads(model), rows=2).warnings[0]
    assert not run(loads(model.replace("rows: 9", "rows: 2, at_cap: stop"))).warnings
    with pytest.raises(WorkbookError, match="cap of 2 rows"):
        run(loads(model.replace("rows: 9", "rows: 2, at_cap: error")))


def test_a_comparison_on_which_spreadsheets_differ_is_warned_of():
    model = "tables: {t: {rows: 100, columns: {x: 'PREV(x, 0) + 0.1', done: x >= 10}}}"
    assert "9.99999999999998 is compared with 10" in run(loads(model)).warnings[0]


def test_an_undefined_result_is_none_with_a_warning():
    done = run(
        loads("tables: {t: {rows: 2, columns: {x: 0}}}\nresults: {m: 'AVERAGEIF(t.x, \">0\")', z: 'IFERROR(m, 7)'}")
    )
    assert done.results == {"m": None, "z": 7} and "nothing to average" in done.warnings[0]


def test_results_feed_later_tables_and_tables_feed_streams():
    model = """
streams: {fed: {from: t.square}}
tables:
  t: {rows: 4, columns: {square: ROW() ^ 2}}
  shares: {rows: ROWS(t.square) - 1, columns: {x: {draw: fed}, share: x / total}}
results: {total: SUM(t.square)}"""
    assert columns(model, "shares", rows=3) == {"x": [1, 4], "share": [1 / 14, 4 / 14]}


def test_a_family_follows_its_parameter():
    model = """
parameters: {servers: 2}
tables:
  t:
    rows: 4
    columns:
      chosen: MATCH(MIN(PREV(load, 0)), PREV(load, 0), 0)
      load: {each: k in 1..servers, formula: 'PREV(load[k], 0) + IF(chosen = k, ROW(), 0)'}
      own: load[chosen]"""
    assert columns(model) == {
        "chosen": [1, 2, 1, 2],
        "load_1": [1, 1, 4, 4],
        "load_2": [0, 2, 2, 6],
        "own": [1, 2, 4, 6],
    }
    assert columns(model, parameters={"servers": 3})["load_3"] == [0, 0, 3, 3]


def test_another_column_chooses_the_distribution():
    assert columns("""
distributions: {d: {digits: 1, values: 10 20, probabilities: {Sun: 0.2 0.8, Light rain: 0.9 0.1}}}
tables: {t: {columns: {day: {data: [Sun, Light rain]}, x: 'PICK(d, 5, day)'}}}""")["x"] == [20, 10]


def test_an_interpolated_distribution_equals_numpys_interpolation():
    found = columns("""
distributions: {d: {values: 0 1 4 5, probabilities: 0.2 0.5 0.3, interpolate: true}}
streams: {s: }
tables: {t: {rows: 50, columns: {u: {draw: s}, x: 'PICK(d, u)'}}}""")
    assert found["x"] == pytest.approx(np.interp(found["u"], [0, 0.2, 0.7, 1], [0, 1, 4, 5]))


def test_recorded_data_stays_under_a_seed_unless_it_can_be_redrawn():
    model = "tables: {t: {columns: {kept: {data: 1 2}, x: {data: 3 4, redraw: {family: exponential, mean: 2}}}}}"
    assert columns(model) == {"kept": [1, 2], "x": [3, 4]} and columns(model, seed=1)["kept"] == [1, 2]
    redrawn = columns(model.replace("kept: {data: 1 2}, ", ""), seed=1, rows=2000)["x"]
    assert stats.kstest(redrawn, stats.expon(scale=2).cdf).pvalue > 0.01


def test_a_model_with_its_data_and_its_parent_can_stand_alone(tmp_path):
    (tmp_path / "times.csv").write_text("Monday\n\nNo;Gap\n1;0,5\n2;1,25\n", "utf-16")
    (tmp_path / "base.yaml").write_text("""
parameters: {k: {value: 2, label: Factor}}
tables: {t: {columns: {gap: {data: {file: times.csv, column: gap}}, old: 1, y: {label: Why, formula: gap}}}}""")
    (tmp_path / "child.yaml").write_text("""
extends: base
parameters: {k: 4}
tables: {t: {columns: {y: k * gap, old: remove, half: {formula: gap / 2, after: gap}}}}""")
    model = load(tmp_path / "child.yaml")
    assert (model.columns["t.y"].label, model.parameters["k"].label) == ("Why", "Factor")
    for same in (model, loads(as_text(model)), pickle.loads(pickle.dumps(model))):
        assert run(same).tables["t"].to_dict("tight")["data"] == [[0.5, 0.25, 2], [1.25, 0.625, 5]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_model_reads_alike_however_it_is_saved(tmp_path, encoding):
    (tmp_path / "m.yaml").write_bytes("title: Café\r\nresults:\r\n  y: 1 + 1\r\n".encode(encoding))
    assert load(tmp_path / "m.yaml").title == "Café" and run(tmp_path / "m.yaml").results == {"y": 2}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"q": 1}, 'no parameter "q"'),
        ({"p": "abc"}, "must be a number"),
        ({"p": -1}, "at least 0"),
        ({"p": 2}, "check"),
    ],
)
def test_a_bad_setting_is_refused(settings, words):
    model = loads(
        "parameters: {p: {value: 0.5, min: 0}}\ndistributions: {d: {values: 1 2, probabilities: [p, "
        "1 - p]}}\nresults: {y: p}"
    )
    with pytest.raises(WorkbookError, match=words):
        run(model, parameters=settings)


def test_a_lone_dash_is_text():
    assert columns('tables: {t: {rows: 2, columns: {gap: {first: "-", formula: ROW()}}}}') == {"gap": ["-", 2]}


def test_a_loan_gives_the_payment_of_the_annuity_formula():
    results = run(loads("results:\n  payment: PMT(8% / 12, 10, 10000)\n  free: PMT(0, 10, 10000)")).results
    assert results == {"payment": pytest.approx(-10000 * (0.08 / 12) / (1 - (1 + 0.08 / 12) ** -10)), "free": -1000}
