"""Aggregates of ABOVE are carried forward. Each row must still hold what reading all the cells above would give."""

import statistics

import pytest

from workbook.compute import run
from workbook.compute.lowering import lower
from workbook.spec import loads


def passing(rows, test, name="x"):
    return [row[name] for row in rows if row[name] != "" and test(row)]


def numbers(rows, name="x"):
    return passing(rows, bool, name)


CARRIED = {
    "STDEV.S(ABOVE(x))": lambda above, _: statistics.stdev(numbers(above)),
    "STDEV(ABOVE(x), x)": lambda above, row: statistics.stdev(numbers([*above, row])),
    "STDEV.P(ABOVE(far))": lambda above, _: statistics.pstdev(numbers(above, "far")),
    "VAR.S(x, ABOVE(x), k)": lambda above, row: statistics.variance([*numbers([*above, row]), row["k"]]),
    "VAR.P(ABOVE(x))": lambda above, _: statistics.pvariance(numbers(above)),
    "SUMSQ(ABOVE(x), k)": lambda above, row: sum(x * x for x in numbers(above)) + row["k"] ** 2,
    "COUNTA(ABOVE(x))": lambda above, _: len(numbers(above)),
    "COUNTBLANK(ABOVE(x))": lambda above, _: len(above) - len(numbers(above)),
    'AVERAGEIF(ABOVE(x), ">0")': lambda above, _: statistics.fmean(x for x in numbers(above) if x > 0),
    "AVERAGEIF(ABOVE(k), 2, ABOVE(x))": lambda above, _: statistics.fmean(passing(above, lambda row: row["k"] == 2)),
    "SUMPRODUCT(--(ABOVE(k) > 1), ABOVE(u))": lambda above, _: sum(passing(above, lambda row: row["k"] > 1, "u")),
}
SEARCHED = {
    "SUMPRODUCT(1 * (ABOVE(k) = k))": lambda above, row: sum(each["k"] == row["k"] for each in above),
    "SUMPRODUCT((u >= ABOVE(u)) * (ABOVE(k) <> k) * ABOVE(far))": lambda above, row: sum(
        each["far"] for each in above if row["u"] >= each["u"] and each["k"] != row["k"]
    ),
    "SUMPRODUCT(--(ABOVE(x) > u))": lambda above, row: sum(each["x"] == "" or each["x"] > row["u"] for each in above),
    "MEDIAN(ABOVE(x))": lambda above, _: statistics.median(numbers(above)),
}


def model_with(formula):
    return loads(f"""
streams: {{a: }}
tables:
  t:
    rows: 400
    columns:
      u: {{draw: a}}
      k: MOD(INT(u * 100), 4)
      x: IF(OR(ROW() < 3, k = 0), "", 4 * u - 2)
      far: 1e6 + u
      y: 'IFERROR({formula}, -7)'
""")


@pytest.mark.parametrize("formula", CARRIED | SEARCHED)
def test_each_row_sums_up_the_rows_above(formula):
    done = run(model_with(formula), seed=4)
    rows = [{name: done.cells(f"t.{name}")[at] for name in ("u", "k", "x", "far")} for at in range(400)]
    for at in [*range(1, 12), 200, 399]:
        try:
            expected = (CARRIED | SEARCHED)[formula](rows[:at], rows[at])
        except statistics.StatisticsError:
            expected = -7
        assert done.cells("t.y")[at] == pytest.approx(expected, rel=1e-8), at


@pytest.mark.parametrize("formula", CARRIED)
def test_no_row_reads_all_those_above(formula):
    columns = lower(model_with(formula)).columns.values()
    assert not [node for column in columns for node in column.rest.walk() if node.kind == "above"]
