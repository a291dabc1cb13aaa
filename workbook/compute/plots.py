"""Drawing a model's charts with matplotlib, from the same points as the workbook's."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from workbook.errors import WorkbookError
from workbook.formulas.ranges import Range
from workbook.formulas.values import Value, text
from workbook.spec.model import Chart, Model
from workbook.spec.problems import suggestion

Cells = Callable[[str], Range]

_MOST_TICKS = 25


def plot(model: Model, parameters: Mapping[str, Value], cells: Cells, name: str | None = None) -> Figure:
    """Raises WorkbookError if the model has no such chart."""
    charts = model.charts
    if not charts:
        raise WorkbookError(f'{model.file}: the model declares no "charts".')
    if name is not None and name not in charts:
        raise WorkbookError(f'{model.file}: there is no chart "{name}". {suggestion(name, charts)}'.strip())
    chosen = [_worded(chart, model, parameters) for chart in ([charts[name]] if name else charts.values())]
    figure = Figure(figsize=(8, 3.4 * len(chosen)), layout="constrained")
    for axes, chart in zip(figure.subplots(len(chosen), squeeze=False)[:, 0], chosen, strict=True):
        (_bars if chart.kind == "bar" else _points)(axes, cells, chart)
        axes.set(title=chart.label, xlabel=chart.x_label, ylabel=chart.y_label)
        axes.spines[["top", "right"]].set_visible(False)
        if len(chart.series) > 1:
            axes.legend(frameon=False)
    return figure


def _worded(chart: Chart, model: Model, parameters: Mapping[str, Value]) -> Chart:
    """With its words as matplotlib is to be given them."""

    def told(words: str) -> str:
        return _literal(model.told(words, parameters))

    labels: dict[str, Any] = {name: told(getattr(chart, name)) for name in ("label", "x_label", "y_label")}
    return replace(chart, series={key: told(label) for key, label in chart.series.items()}, **labels)


def _literal(words: str) -> str:
    return words.replace("$", r"\$")


def _points(axes: Any, cells: Cells, chart: Chart) -> None:
    for number, (key, label) in enumerate(chart.series.items(), 1):
        joined = chart.kind == "line" or (chart.guide and number == len(chart.series))
        axes.plot(cells(chart.x), cells(key), "-" if joined else "o", markersize=4, label=label)


def _bars(axes: Any, cells: Cells, chart: Chart) -> None:
    labels = [_literal(text(cell)) for cell in cells(chart.x)]
    while len(labels) > 1 and not labels[-1]:
        labels.pop()
    places, width = np.arange(len(labels)), 0.85 / len(chart.series)
    for number, (key, label) in enumerate(chart.series.items()):
        axes.bar(
            places + (number - (len(chart.series) - 1) / 2) * width,
            cells(key)[: len(labels)],
            width,
            label=label,
        )
    every = -(-len(labels) // _MOST_TICKS)
    axes.set_xticks(places[::every], labels[::every])
