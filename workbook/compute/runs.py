"""One run of a model, and what it gives."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from workbook.compute.engine import cap_message, execute
from workbook.compute.excel_rules import cause_among, differ, in_excel
from workbook.compute.frame import Frame
from workbook.compute.memory import IN_ARRAY
from workbook.compute.program import general_program, tuned_program
from workbook.compute.redrawing import redrawn
from workbook.compute.series import plain, series
from workbook.compute.supply import supply_of
from workbook.compute.variant import Variant, set_up
from workbook.errors import WorkbookError
from workbook.formulas.arrays import Array
from workbook.formulas.ranges import Range
from workbook.formulas.values import Fault, Value, doubts, text
from workbook.spec import Model, ModelLike, load
from workbook.spec.model import Table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

WORTH_TUNING = 5000
"""From this many rows, compiling for the very parameters pays for itself."""
WORTH_REPEATING = 5000
"""Up to this many cells, a run is repeated by Excel's rules before it gives its warnings."""


def _instead(theirs: Value | Fault, ours: Value | Fault) -> str:
    return ", not ".join(each.code if isinstance(each, Fault) else text(each) or "blank" for each in (theirs, ours))


class Run:
    """The outcome of a run.

    `tables`, `results`, `warnings` and `plot` are for users; the rest serves workbooks and marking.
    """

    def __init__(self, frame: Frame, noted: dict[str, str] | None = None) -> None:
        self._frame = frame
        self._doubts = {} if noted is None else noted
        self.model, self.variant = frame.setup.model, frame.setup.variant
        self.parameters, self.sizes = frame.setup.parameters, frame.setup.sizes
        for table in (table for table in self.model.tables_of() if not table.until):  # Refuse before the work.
            frame.make_room(table.name, IN_ARRAY * len(table.columns))
        columns = [key for key, column in self.model.columns.items() if self.model.tables[column.table].role != "chart"]
        self._compute([*columns, *self.model.scalars])

    def __repr__(self) -> str:
        return f"<Run of {self.model.name}: {self.results}>"

    def _compute(self, keys: Sequence[str]) -> None:
        token = doubts.set(self._doubts)
        try:
            execute(self._frame, keys)
        finally:
            doubts.reset(token)
        if self._frame.failed[0]:
            assert self._frame.error is not None
            raise self._frame.error

    def _having(self, key: str) -> Frame:
        """A chart's column is computed when it is first needed. One that `tables` took is computed again."""
        if not self._frame.has(key):
            self._compute([key])
        return self._frame

    @cached_property
    def tables(self) -> dict[str, "pd.DataFrame"]:
        """The model's tables. A blank is NaN, or None among text. Changing them changes nothing else."""
        import pandas as pd

        def columns(table: Table) -> dict[str, Array]:
            return {name: series(self._having(each.key), each.key) for name, each in table.columns.items()}

        return {table.name: pd.DataFrame(columns(table), copy=False) for table in self.model.tables_of()}

    @cached_property
    def results(self) -> dict[str, Any]:
        """Each result by name. One that is undefined, such as the average of nothing, is None."""
        return {name: plain(self.value(name)) for name in self.model.results}

    @cached_property
    def warnings(self) -> list[str]:
        """What a user should know before trusting the numbers."""
        notes = [cap_message(self._frame, table) for table in self.cut_short]
        notes += [
            f'result "{name}" is undefined: {value.cause}.'
            for name in self.model.results
            if isinstance(value := self.value(name), Fault)
        ]
        notes += [f"{example}. Spreadsheets disagree on {matter}." for matter, example in self._doubts.items()]
        small = sum(self.rows(table.name) * len(table.columns) for table in self.model.tables_of()) <= WORTH_REPEATING
        return [f"{self.model.file}: {note}" for note in notes] + (self.partings if small else [])

    @cached_property
    def partings(self) -> list[str]:
        """A warning, if the workbook would have other cells under Excel's rules for numbers that are nearly equal."""
        model = in_excel(self.model, frozenset(name for name, size in self.sizes.items() if size.varies))
        setup = replace(self._frame.setup, model=model)
        noted: dict[str, str] = {}
        try:
            other = Run(Frame(general_program(model), setup, redrawn, inputs=self._frame.inputs), noted)
            where = next(self._differences(other), None)
        except WorkbookError as error:
            where = f"the run would fail ({str(error).splitlines()[0].partition(': ')[2]})"
        return [f"{self.model.file}: in Excel, {where}. {cause_among(noted)}"] if where else []

    def _differences(self, other: "Run") -> Iterator[str]:
        """Row by row, since the first is most often the cause of the rest."""
        for table in self.model.tables_of():
            keys = [column.key for column in table.columns.values()]
            for row in range(min(self.rows(table.name), other.rows(table.name))):
                for key in (key for key in keys if differ(self.cells(key)[row], other.cells(key)[row])):
                    yield f'row {row + 1} of "{key}" would be {_instead(other.cells(key)[row], self.cells(key)[row])}'
            if self.rows(table.name) != other.rows(table.name):
                yield f'table "{table.name}" would have {other.rows(table.name)} rows, not {self.rows(table.name)}'
        for name in (name for name in self.model.results if differ(self.value(name), other.value(name))):
            yield f'result "{name}" would be {_instead(other.value(name), self.value(name))}'

    def plot(self, chart: str | None = None) -> "Figure":
        """Draw one of the model's charts, or all of them."""
        from workbook.compute.plots import plot

        return plot(self.model, self.parameters, self.cells, chart)

    @property
    def cut_short(self) -> list[str]:
        """The tables that reached their cap when they should have ended."""
        return [
            table
            for table, capped in self._frame.capped.items()
            if capped[0] and self.model.tables[table].at_cap != "stop"
        ]

    @property
    def unmet(self) -> list[str]:
        """The labels of the model's requirements that this run does not meet."""
        return [
            each.label
            for name, each in self.model.scalars.items()
            if each.role == "requirement" and self.value(name) is not True
        ]

    def rows(self, table: str) -> int:
        return self._frame.rows(table)

    def cells(self, key: str) -> Range:
        """A column by "table.column", with "" for blank."""
        cells: Range = self._having(key).lane(key)
        return cells

    def part(self, key: str, rows: slice) -> list[Value]:
        """Some cells of a column of the model's own tables. A long run has no memory for all at once."""
        return self._having(key).part(key, rows)

    def value(self, name: str) -> Value | Fault:
        value: Value | Fault = self._frame.lane(name)
        return value

    def numbers(self, stream: str, count: int) -> Sequence[Value]:
        """The first numbers of a stream without end, or all those of any other."""
        source = self.model.streams[stream].source
        return supply_of(self._having(source) if source else self._frame, stream).listed(count)


def run_variant(model: Model, variant: Variant, inputs: Mapping[str, Sequence[Value]] | None = None) -> Run:
    """`inputs` replaces the numbers of some streams."""
    setup = set_up(model, variant)
    long = not inputs and any(setup.sizes[table.name].rows >= WORTH_TUNING for table in setup.model.tables_of())
    return Run(Frame(tuned_program(setup) if long else general_program(setup.model), setup, redrawn, inputs=inputs))


def run(
    model: ModelLike, *, seed: int | None = None, rows: int | None = None, parameters: Mapping[str, Any] | None = None
) -> Run:
    """Compute a model's tables and results.

    Raises WorkbookError for a bad option, and for a cell that cannot be computed, naming its table, column and row.
    """
    return run_variant(load(model), Variant(seed, rows, parameters or {}))
