"""The sheet of replications: a what-if data table of runs, with their summary and histogram as formulas."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from workbook.compute import Run, Variant, chunk_size, simulate
from workbook.excel.arrangement import CLASSES, HEADER_ROW
from workbook.excel.charts import draw_histogram
from workbook.excel.columns import result_format
from workbook.excel.layout import Layout
from workbook.excel.pen import Pen
from workbook.excel.printer import Printer, literal
from workbook.formulas.addresses import Cell, address
from workbook.formulas.values import Fault, Value
from workbook.language import noted, say
from workbook.spec import Model
from workbook.spreadsheet import editing

SUMMARY = (
    noted("Mean of the runs"),
    noted("Sample standard deviation of the runs"),
    noted("Half-width of the 95% interval for the mean, by Student's t"),
    noted("Lower limit of the interval"),
    noted("Upper limit of the interval"),
)

_HOW = noted(
    "At the foot of this sheet, let {links} refer to the results in their headers. Then select {table}, choose Data, "
    "What-If Analysis, Data Table, and give {blank} as the column input cell. Work out the summary from the runs. "
    "In the histogram, count the runs above the class before, up to and including the upper end."
)
_ALIKE = noted("All the runs are alike. Excel draws new numbers for each row of a data table; LibreOffice does not.")
_WIDTHS = 36, 20


def simulated(model: Model, variant: Variant, count: int) -> dict[str, list[float]]:
    """The results of replications 1 to `count`, with NaN where one is undefined."""
    size = chunk_size(model, variant)
    batches = [simulate(model, variant, range(top, min(top + size, count + 1))) for top in range(1, count + 1, size)]
    return {name: np.concatenate([each.results[name] for each in batches]).tolist() for name in batches[0].results}


def t_quantile(count: int) -> float:
    """For a 95% interval from so many runs."""
    from scipy.special import stdtrit

    return float(stdtrit(count - 1, 0.975))


def upper_ends(runs: Sequence[float]) -> list[float]:
    least, most = min(runs), max(runs)
    return [*(least + (most - least) * number / CLASSES for number in range(1, CLASSES)), most]


@dataclass(frozen=True)
class ReplicationsWriter:
    pen: Pen
    run: Run
    layout: Layout
    solution: bool

    @property
    def sheet(self) -> str:
        return self.layout.places.replications

    def write(self) -> None:
        pen, layout, names = self.pen, self.layout, self.layout.replicated
        pen.add_sheet(self.sheet, self.sheet, landscape=len(names) > 2)
        columns = max(2 * len(names) + 1, 4)
        pen.widths |= {(self.sheet, column): _WIDTHS[column > 1] for column in range(1, columns + 1)}
        first, last, blank = _corners(layout)
        links = _span((self.sheet, first[1] - 1, first[2]), (self.sheet, first[1] - 1, last[2]))
        how = say(_HOW, links=links, table=_span((self.sheet, first[1] - 1, 1), last), blank=address(blank))
        pen.wrapped((self.sheet, 2, 1), columns, how, "prose")
        runs = layout.names["runs", names[0]][0]
        alike = f'=IF(COUNT({runs})>1,IF(MAX({runs})=MIN({runs}),{literal(say(_ALIKE))},""),"")'
        pen.put((self.sheet, 3, 1), "", "alarm", formula=alike)
        self.labels(first, blank)
        count = layout.exercise.replications
        outcomes = simulated(self.run.model, self.run.variant, count) if self.solution else {}
        for name in names:
            self.result(name, outcomes.get(name, [math.nan] * count))

    def labels(self, first: Cell, blank: Cell) -> None:
        pen, layout, told = self.pen, self.layout, partial(self.run.model.told, values=self.run.parameters)
        headers = [told(self.run.model.results[name].header) for name in layout.replicated]
        classes = layout.replication_cells["classes", layout.replicated[0]]
        pairs = [
            say(words, result=each)
            for each in headers
            for words in (noted("{result}: upper end"), noted("Runs in the class"))
        ]
        pen.headers(self.sheet, HEADER_ROW, dict(enumerate([say("Summary"), *headers], 1)))
        pen.headers(self.sheet, classes[0][1] - 1, dict(enumerate([say("Class of the histogram"), *pairs], 1)))
        pen.headers(self.sheet, first[1] - 2, dict(enumerate([say("Run"), *headers], 1)))
        for row, words in (
            *enumerate(map(say, SUMMARY), HEADER_ROW + 1),
            (blank[1], say("Input cell, which stays empty")),
        ):
            pen.wrapped((self.sheet, row, 1), 1, words, "label")
        pen.put(blank, None, "given")
        pen.put((self.sheet, first[1] - 1, 1), say("The run now shown"), "given")
        for top, count in ((classes[0][1], CLASSES), (first[1], layout.exercise.replications)):
            for number in range(count):
                pen.put((self.sheet, top + number, 1), number + 1.0, "given")

    def answer(self, cell: Cell, value: Value | Fault | None, shown: str, formula: str | None = None) -> None:
        self.pen.put(cell, value if self.solution else None, "answer", shown, formula if self.solution else None)

    def result(self, name: str, outcomes: list[float]) -> None:
        result, cells = self.run.model.results[name], self.layout.replication_cells["runs", name]
        now, source = self.run.value(name), self.layout.names["scalar", name][0]
        shown = result_format(result, now, live=True)
        fails = Printer(self.layout).facts(result.formula).fallible
        link = f'=IFERROR({source},"")' if fails else f"={source}"
        self.answer((self.sheet, cells[0][1] - 1, cells[0][2]), "" if isinstance(now, Fault) else now, shown, link)
        for cell, outcome in zip(cells, outcomes, strict=True):
            self.answer(cell, None if math.isnan(outcome) else outcome, shown)
        runs = [each for each in outcomes if not math.isnan(each)]
        finer = result.format or ("0.00" if type(now) is float and abs(now) >= 10 else "0.0000")
        self.summary(name, runs, finer)
        self.histogram(name, runs, finer)

    def summary(self, name: str, runs: list[float], shown: str) -> None:
        cells, all_runs = self.layout.replication_cells["summary", name], self.layout.names["runs", name][0]
        mean, spread, half = map(address, cells[:3])
        formulas = (
            f"=AVERAGE({all_runs})",
            f"=_xlfn.STDEV.S({all_runs})",
            f"=_xlfn.T.INV.2T(0.05,COUNT({all_runs})-1)*{spread}/SQRT(COUNT({all_runs}))",
            f"={mean}-{half}",
            f"={mean}+{half}",
        )
        for cell, value, formula in zip(cells, _summary(runs), formulas, strict=True):
            self.answer(cell, value, shown, formula)

    def histogram(self, name: str, runs: list[float], shown: str) -> None:
        classes, counts = (self.layout.replication_cells[part, name] for part in ("classes", "counts"))
        all_runs, below = self.layout.names["runs", name][0], 0
        ends = upper_ends(runs) if runs else []
        least, most = f"MIN({all_runs})", f"MAX({all_runs})"
        for number, (end, count) in enumerate(zip(classes, counts, strict=True)):
            value = ends[number] if runs else ""
            formula = most if end is classes[-1] else f"{least}+({most}-{least})*A{end[1]}/{CLASSES}"
            self.pen.put(end, value, "given", shown, f'=IF(COUNT({all_runs})=0,"",{formula})')
            within = sum(each <= ends[number] + abs(ends[number]) * 2**-48 for each in runs)
            above = f"-SUM({_span(counts[0], counts[number - 1], '$')})" * (number > 0)
            formula = f"=SUMPRODUCT(ISNUMBER({all_runs})*({all_runs}<={address(end)})){above}"
            self.answer(count, float(within - below), "General", formula)
            below = within
        if self.solution:
            self.chart(name, shown)

    def chart(self, name: str, shown: str) -> None:
        layout, place = self.layout, self.layout.replicated.index(name)
        label = self.run.model.told(self.run.model.results[name].label, self.run.parameters)
        classes, counts = (layout.names[part, name][1] for part in ("classes", "counts"))
        corner = self.sheet, _corners(layout)[0][1] - 2 + 16 * place, len(layout.replicated) + 2
        draw_histogram(self.pen, corner, label, classes, counts, shown)


def _summary(runs: list[float]) -> list[float | Fault]:
    undefined = Fault("#DIV/0!", "there are too few runs")
    if len(runs) < 2:
        return [runs[0] if runs else undefined, *[undefined] * 4]
    mean, spread = statistics.fmean(runs), statistics.stdev(runs)
    half = t_quantile(len(runs)) * spread / math.sqrt(len(runs))
    return [mean, spread, half, mean - half, mean + half]


def _span(first: Cell, last: Cell, anchor: str = "") -> str:
    start = address(first).replace(str(first[1]), f"{anchor}{first[1]}")
    return start if first == last and not anchor else f"{start}:{address(last)}"


def _corners(layout: Layout) -> tuple[Cell, Cell, Cell]:
    """The first and last cells of the data table, and its input cell."""
    first, last = (layout.replication_cells["runs", layout.replicated[end]][end] for end in (0, -1))
    return first, last, (first[0], first[1] - 4, 2)


def with_data_table(workbook: bytes, layout: Layout) -> bytes:
    """XlsxWriter has written the runs as plain numbers, since it cannot write a data table."""
    package, (first, last, blank) = editing.open_package(workbook), _corners(layout)
    editing.make_data_table(package, first[0], (first[1], first[2], last[1], last[2]), blank[1:])
    return package.to_bytes()
