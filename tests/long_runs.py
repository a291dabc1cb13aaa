"""Models that can run long, how to make them do so, and what to compare."""

from functools import partial
from pathlib import Path

from workbook.compute import run
from workbook.errors import WorkbookError
from workbook.formulas.values import Fault
from workbook.spec import load, loads

QUEUE = """
parameters: {load: 0.5}
streams: {a: , s: }
tables:
  t:
    rows: 30001
    columns:
      u: {draw: a}
      v: {draw: s}
      arrival: PREV(arrival, 0) - LN(u)
      begin: MAX(arrival, PREV(end, 0))
      end: begin - load * LN(v)
      wait: begin - arrival
results:
  average_wait: AVERAGE(t.wait)
"""

INVENTORY = """
parameters: {reorder_point: 8, quantity: 20}
distributions:
  demands: {values: 0 1 2 3 4, probabilities: 0.1 0.25 0.35 0.21 0.09}
  lead_times: {values: 1 2 3, probabilities: 0.6 0.3 0.1}
streams: {a: , b: }
tables:
  days:
    rows: 30
    columns:
      u: {draw: a}
      demand: PICK(demands, u)
      opening: PREV(closing, 12) + IF(PREV(due, 0) = 1, quantity, 0)
      closing: MAX(opening - demand, 0)
      lost: MAX(demand - opening, 0)
      v: {when: "AND(closing <= reorder_point, PREV(due, 0) <= 1)", draw: b}
      due: IF(ISNUMBER(v), PICK(lead_times, v), MAX(PREV(due, 0) - 1, 0))
results:
  average_stock: AVERAGE(days.closing)
  lost_sales: SUM(days.lost)
"""

_ARRIVAL, _DUE = "arrival: PREV(arrival, 0) - LN(u); ", "due: ROW() + PICK(few, u); "
SPELLINGS = {
    "a queue that rounds": _ARRIVAL + "end: MROUND(MAX(arrival, PREV(end, 0)) + v, 0.25)",
    "a queue that balks": _ARRIVAL + 'ahead: COUNTIF(ABOVE(end), ">" & arrival); '
    'end: {when: ahead < 5, formula: "MAX(arrival, MAX(ABOVE(end))) + 1.5 * v"}',
    "a queue counted with SUMPRODUCT": _ARRIVAL + "end: MAX(arrival, PREV(end, 0)) + v; "
    "ahead: SUMPRODUCT(--(ABOVE(end) > arrival))",
    "three servers by LARGE": _ARRIVAL + "end: MAX(arrival, IF(ROW() > 3, LARGE(ABOVE(end), 3), 0)) + 2.5 * v",
    "servers with names": _ARRIVAL + """who: '"Server " & IF(PREV(end, 0) <= arrival, 1, 2)'; """
    'end: MAX(arrival, PREV(end, 0)) + IF(who = "Server 1", v, v / 2)',
    "arrivals by the hour": "clock: PREV(clock, 0) + IF(HOUR(PREV(clock, 0)) < 12, u, v / 2) / 24",
    "clock times": "clock: PREV(clock, 0) + TIME(0, PICK(few, u), 0)",
    "deliveries by SUMIF": _DUE + "ordered: IF(PREV(stock, 9) < 5, 4, 0); "
    "stock: MAX(0, PREV(stock, 9) + SUMIF(ABOVE(due), ROW(), ABOVE(ordered)) - PICK(few, v))",
    "stock on order": _DUE + 'coming: SUMIF(ABOVE(due), ">" & ROW(), ABOVE(ordered)); '
    "ordered: IF(PREV(stock, 9) + coming < 5, 4, 0); "
    "stock: MAX(0, PREV(stock, 9) + PREV(ordered, 0, 2) - PICK(few, v))",
    "weather in words": 'sky: IF(LEFT(PREV(sky, "sun"), 1) = "s", IF(u < 0.8, "sun", "rain"), "sun")',
    "a chain by XLOOKUP": "state: XLOOKUP(PREV(state, 1), few.value, few.value, 1) + IF(u < 0.3, 0, 1)",
    "holidays from a list": "cash: PREV(cash, 0) + IF(ISNA(MATCH(ROW(), {8, 16, 24}, 0)), u - v, 0)",
    "a walk between walls": "place: MEDIAN(0, PREV(place, 5) + u - v, 10)",
    "a price": "price: PREV(price, 100) * EXP(NORM.S.INV(u) / 1000)",
    "changing volatility": "change: NORM.INV(u, 0, SQRT(0.1 + 0.8 * PREV(change, 0) ^ 2))",
    "machines that fail": "working: MIN(50, PREV(working, 20) - BINOM.INV(PREV(working, 20), 0.1, u) + 2)",
    "a running interval": "mean: AVERAGE(ABOVE(u), u); width: IF(ROW() > 1, STDEV.S(ABOVE(u), u) / SQRT(ROW()), 0)",
}
"""Models as other people might write them. u and v are drawn."""


def spelled(columns):
    lines = "".join(f"      {each}\n" for each in ["u: {draw: a}", "v: {draw: b}", *columns.split("; ")])
    head = "distributions: {few: {values: 1 2 3 4, probabilities: 0.1 0.4 0.3 0.2}}\nstreams: {a: , b: }"
    return loads(f"{head}\ntables:\n  t:\n    rows: 10\n    columns:\n{lines}")


_LENGTHS = {
    "bank-teller": ("stop_time", 3.25),
    "bank-teller-59": ("stop_time", 3.25),
    "checkout-events": ("stop_time", 2.25),
    "dump-trucks": ("stop_time", 5),
    "exponential-queue": ("stop_time", 1),
    "exponential-queue-rates": ("stop_time", 0.25),
    "finite-queue": ("stop_time", 0.5),
    "mm1-delays": ("delays", 0.5),
    "s-s-inventory": ("months", 0.05),
    "single-server-delays": ("delays", 0.5),
}
"""For tables with `until`: the parameter that sets their length, and about how much of it makes a row."""


def _options(name, rows):
    if name not in _LENGTHS:
        return {"rows": rows}
    parameter, a_row = _LENGTHS[name]
    return {"parameters": {parameter: round(a_row * rows)}}


def long_templates():
    """The name of each template that has no natural end, its model, and the options of `run` for so many rows."""
    for path in sorted((Path(__file__).parents[1] / "templates").rglob("*.yaml")):
        model = load(path)
        if path.stem in _LENGTHS or not next(model.tables_of()).until:
            yield path.stem, model, partial(_options, path.stem)


def outcome(model, **options):
    """Every cell and result of a run, or else its error."""
    try:
        done = run(model, **options)
    except WorkbookError as error:
        return str(error)
    results = {name: isinstance(done.value(name), Fault) or done.value(name) for name in model.results}
    keys = (key for key, column in model.columns.items() if model.tables[column.table].role != "chart")
    return {key: list(done.cells(key)) for key in keys} | results
