"""Making up other inputs that fit a student's sheet: random numbers, chances and parameters."""

import random
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

from workbook.compute import Variant, run_variant
from workbook.errors import WorkbookError
from workbook.excel import Layout
from workbook.formulas.values import Value
from workbook.marking.key import Key
from workbook.spec import Model
from workbook.spec.model import REDRAWN, Parameter, Stream, Table


@dataclass(frozen=True)
class Candidates:
    layout: Layout
    model: Model
    parameters: dict[str, Any]
    rows: int | None
    settings_too: bool
    random: random.Random

    @cached_property
    def weights(self) -> dict[str, Table]:
        """The streams that hold a distribution's chances."""
        return {
            column.stream: table
            for table in self.model.tables_of("distribution")
            for column in table.columns.values()
            if column.stream and column.name in ("probability", "frequency")
        }

    @cached_property
    def scalable(self) -> list[str]:
        """The parameters that a bold candidate can change."""
        free = (name for name, each in self.model.parameters.items() if not (each.fixed or each.choices))
        return [name for name in free if self.settings_too and type(self.parameters[name]) is float]

    def candidate(self, attempt: int, bold: bool = False) -> Key | None:
        """None if the model cannot run on it, or needs more rows than the sheet has.

        A `bold` one has a parameter that is several times larger or smaller.
        """
        changing = self.settings_too and attempt % 3 > 0
        inputs = {
            name: self.other_weights(name)
            for name in self.weights
            if changing and name in self.layout.stream_cells and self.random.random() < 0.8
        }
        share = self.random.choice((0.3, 0.6, 1.0)) * changing
        parameters = {
            name: self.other_value(self.model.parameters[name], value) if self.random.random() < share else value
            for name, value in self.parameters.items()
        }
        if bold:
            name = self.scalable[attempt % len(self.scalable)]
            parameters[name] = self.scaled_value(self.model.parameters[name], self.parameters[name])
        for name, count in self.layout.stream_lengths.items():
            if name not in inputs:
                inputs[name] = self.other_numbers(self.model.streams[name], count, attempt, inputs)
        try:
            run = run_variant(self.model, Variant(None, self.rows, parameters), inputs)
        except WorkbookError:
            return None
        sizes = self.layout.sizes
        fits = all(
            run.rows(t.name) <= sizes[t.name].room if sizes[t.name].varies else run.rows(t.name) == sizes[t.name].rows
            for t in self.model.tables_of()
        )
        return Key.of(run, self.layout) if fits and not run.cut_short and self.layout.admits(run) else None

    def other_weights(self, name: str) -> list[Value]:
        """Other chances that fit the digits. What cannot happen stays so, since a student may have left it out."""
        given, table = self.model.streams[name].given or (), self.weights[name]
        units = table.usable or 10 ** (table.digits or 2)
        possible = sum(weight != 0 for weight in given)
        if possible > units:
            return list(given)
        cuts = sorted(self.random.sample(range(1, units), possible - 1))
        counts = iter(high - low for low, high in pairwise([0, *cuts, units]))
        return [
            0.0 if weight == 0 else next(counts) / units if name.endswith("probability") else next(counts) * 3.0
            for weight in given
        ]

    def other_value(self, parameter: Parameter, value: Value) -> Value:
        """A value of the same sort: a whole number stays whole, and a share stays between 0 and 1."""
        if parameter.fixed:
            return value
        if parameter.choices or isinstance(value, bool):
            return self.random.choice(parameter.choices or (True, False))
        if isinstance(value, str):
            return value
        if value.is_integer():
            step = self.random.choice((-1, 1)) * self.random.randint(1, max(2, round(abs(value) * 0.3)))
            other = value + (step if (value + step) * value > 0 else abs(step) * (-1 if value < 0 else 1))
        else:
            other = float(f"{value * self.random.uniform(0.6, 1.4):.3g}")
            other = (1 + value) / 2 if value < 1 <= other else other
        return _within_bounds(parameter, other)

    def scaled_value(self, parameter: Parameter, value: float) -> float:
        other = value * self.random.choice((0.25, 0.5, 2, 4))
        if value.is_integer():
            return _within_bounds(parameter, float(round(other)) or value)
        return _within_bounds(parameter, (1 + value) / 2 if value < 1 <= other else other)

    def other_numbers(self, stream: Stream, count: int, attempt: int, inputs: dict[str, list[Value]]) -> list[Value]:
        if stream.recorded:
            if not stream.redraw:
                return list(stream.given or ())
            return list(run_variant(stream.redraw, Variant(attempt, count)).cells(REDRAWN))
        scale = stream.usable or 10 ** (stream.digits or min(stream.decimals, 4))
        style = self.random.choice(("edges", "edges", "edges", "even", "even", "low", "high"))
        edges = self.edges(stream, scale, inputs) if style == "edges" else []
        power = {"low": 3.0, "high": 1 / 3}.get(style, 1.0)
        ranks = [1 + int(self.random.random() ** power * (scale - 1)) for _ in range(count)]
        if len(edges) > 3:
            rounds = [self.random.sample(edges, len(edges)) for _ in range(0, count, len(edges))]
            ranks = [edge for each in rounds for edge in each][:count]
        elif edges:
            ranks = [self.random.choice(edges) if self.random.random() < 0.2 else rank for rank in ranks]
        if stream.usable and not self.model.from_zero:
            return [float(rank % scale or scale) for rank in ranks]
        if stream.digits:
            return [
                float(rank % scale if self.settings_too or self.model.from_zero else rank % scale or 1)
                for rank in ranks
            ]
        return [min(max(rank, 1), scale - 1) / scale for rank in ranks]

    def edges(self, stream: Stream, scale: int, inputs: dict[str, list[Value]]) -> list[int]:
        """Both sides of every boundary of the distributions that this stream could pick from."""
        edges = {0, 1, scale - 1}
        for name, table in self.weights.items():
            weights: Any = inputs.get(name) or self.model.streams[name].given
            if table.digits == stream.digits:
                below = -1 if self.model.from_zero or not stream.digits else 0
                bounds = [round(part / sum(weights) * scale) + below for part in accumulate(weights)][:-1]
                edges |= {bound + side for bound in bounds for side in (0, 1)}
        return sorted({edge % scale for edge in edges})


def _within_bounds(parameter: Parameter, other: float) -> float:
    low, high = (other if bound is None else bound for bound in (parameter.least, parameter.most))
    return float(max(low, min(other, high)) if low <= high else low if other < low else high)
