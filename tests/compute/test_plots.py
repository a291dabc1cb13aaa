"""A run's charts in matplotlib."""

from workbook.compute import run
from workbook.spec import loads

MODEL = """
parameters: {price: 4}
tables: {t: {rows: 6000, columns: {day: ROW(), takings: "PREV(takings, 0) + price"}}}
charts: {takings: {kind: line, x: t.day, y: t.takings, title: "At {price} each"}}
"""


def test_a_chart_names_its_parameters_and_shows_a_long_run_whose_tables_were_taken():
    done = run(loads(MODEL), parameters={"price": 5})
    done.tables["t"].loc[:, "takings"] = 0
    [axes] = done.plot().axes
    assert axes.get_title() == "At 5 each"
    assert list(axes.lines[0].get_ydata()) == list(range(5, 30001, 5))
