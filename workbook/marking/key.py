"""The key: the right value of every cell of a model, for one set of inputs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from workbook.compute import Run
from workbook.excel import Layout
from workbook.formulas.values import Value
from workbook.spec import Model

Spot = tuple[str, int]
"""A cell of the model: "table.column" and the index of a row, or a parameter or result and 0."""


@dataclass
class Key:
    """The right values for some inputs: a Range for each column, and a value for each parameter and result."""

    values: dict[str, Any]
    streams: Mapping[str, Sequence[Value]]
    rows: dict[str, int]

    @staticmethod
    def of(run: Run, layout: Layout) -> "Key":
        tables = [table for table in run.model.tables.values() if table.role != "chart"]
        values = {column.key: run.cells(column.key) for table in tables for column in table.columns.values()}
        scalars = {name: run.value(name) for name in (*run.parameters, *run.model.scalars)}
        streams = {name: run.numbers(name, count) for name, count in layout.stream_lengths.items()}
        return Key(values | scalars, streams, {table.name: run.rows(table.name) for table in tables})

    def has(self, spot: Spot) -> bool:
        """False for a row past the end of its table."""
        return "." not in spot[0] or spot[1] < self.rows[spot[0].partition(".")[0]]

    def at(self, spot: Spot) -> Any:
        """Blank past the end of a table. A column that the model does not have is the workbook's row number."""
        if spot[0] not in self.values:
            return float(spot[1] + 1) if self.has(spot) else ""
        value = self.values[spot[0]]
        return value if not isinstance(value, list) else value[spot[1]] if spot[1] < len(value) else ""

    def each(self, spots: Iterable[Spot]) -> list[Any]:
        """As `at`, and quicker for many."""
        columns = {name: each for name, each in self.values.items() if isinstance(each, list)}
        return [
            cells[at] if (cells := columns.get(name)) and at < len(cells) else self.at((name, at)) for name, at in spots
        ]

    def parameters(self, model: Model) -> dict[str, Any]:
        return {name: self.values[name] for name in model.parameters}
