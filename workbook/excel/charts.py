"""Native Excel charts, drawn from the cells of their points."""

import re
from typing import Any

from workbook.compute import Run
from workbook.excel.layout import Layout
from workbook.excel.pen import Pen
from workbook.formulas.addresses import Cell
from workbook.language import say
from workbook.spec.model import Chart

_COLOURS = ("#2F5597", "#C55A11", "#548235", "#7030A0", "#BF9000", "#2E9CA6")
_HEIGHT_IN_ROWS, _ROWS_A_PAGE = 17, 50


def _text(words: str) -> str:
    """XlsxWriter reads a name such as `Sheet!A1` as a reference. An invisible joiner keeps it text."""
    return re.sub(r"!(?=[$A-Z])", "!\u2060", words)


def write_charts(pen: Pen, run: Run, layout: Layout, top: int) -> None:
    sheet, charts = pen.sheets[layout.places.results[0]], layout.model.charts.values()
    for number, chart in enumerate(charts):
        options = {"description": run.model.told(chart.label, run.parameters)}
        sheet.insert_chart(top + number * _HEIGHT_IN_ROWS, 0, _drawn(pen, run, layout, chart), options)
    if not layout.exercise.one_page and len(charts) > 1 and top + len(charts) * _HEIGHT_IN_ROWS > _ROWS_A_PAGE:
        first_fits = top + _HEIGHT_IN_ROWS < _ROWS_A_PAGE
        sheet.set_h_pagebreaks([top + n * _HEIGHT_IN_ROWS for n in range(first_fits, len(charts), 2)])


def _drawn(pen: Pen, run: Run, layout: Layout, chart: Chart) -> Any:
    def named(words: str) -> dict[str, str]:
        return {"name": _text(run.model.told(words, run.parameters))}

    drawn = pen.book.add_chart(
        {"type": "column"} if chart.kind == "bar" else {"type": "scatter", "subtype": "straight"}
    )
    for place, (key, label) in enumerate(chart.series.items()):
        block = layout.block_of(key)
        cells = {"categories": f"={block.span(chart.x)}", "values": f"={block.span(key)}"}
        drawn.add_series({**named(label), **cells, **_look(chart, place)})
    axis = {"name_font": {"size": 10, "bold": False}, "label_position": "low", "num_format": "General"}
    grid = {"major_gridlines": {"visible": True, "line": {"color": "#E0E0E0"}}}
    drawn.set_title({**named(chart.label), "name_font": {"size": 12}})
    drawn.set_x_axis({**named(chart.x_label), **axis})
    drawn.set_y_axis({**named(chart.y_label), **axis, **grid, **_ticks(run, chart)})
    drawn.set_legend({"position": "bottom"} if len(chart.series) > 1 else {"none": True})
    drawn.set_size({"width": 640, "height": 20 * (_HEIGHT_IN_ROWS - 1)})
    return drawn


def draw_histogram(pen: Pen, corner: Cell, label: str, classes: str, counts: str, shown: str) -> None:
    drawn, font = pen.book.add_chart({"type": "column"}), {"size": 10, "bold": False}
    drawn.add_series({"categories": f"={classes}", "values": f"={counts}", "fill": {"color": _COLOURS[0]}, "gap": 10})
    drawn.set_title({"name": _text(label), "name_font": {"size": 12}})
    drawn.set_x_axis({"name": say("Upper end of the class"), "name_font": font, "num_format": shown})
    drawn.set_y_axis({"name": say("Runs"), "name_font": font, "major_gridlines": {"visible": False}})
    drawn.set_legend({"none": True})
    drawn.set_size({"width": 420, "height": 300})
    pen.sheets[corner[0]].insert_chart(corner[1] - 1, corner[2] - 1, drawn, {"description": label, "x_offset": 12})


def _ticks(run: Run, chart: Chart) -> dict[str, int]:
    """A count such as Q(t) has no halves."""
    heights = {cell for key in chart.series for cell in run.cells(key)}
    return {"major_unit": 1} if heights <= set(range(-2, 7)) else {}


def _look(chart: Chart, place: int) -> dict[str, Any]:
    colour = _COLOURS[place % len(_COLOURS)]
    if chart.kind == "bar":
        return {"fill": {"color": colour}, "gap": 20}
    if chart.kind == "line" or (chart.guide and place == len(chart.series) - 1):
        return {"line": {"color": colour, "width": 1.5}, "marker": {"type": "none"}}
    return {
        "line": {"none": True},
        "marker": {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"color": colour}},
    }
