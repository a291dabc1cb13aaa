"""A student's tables as text, for a report to show beside the findings."""

from collections.abc import Iterator
from functools import lru_cache
from statistics import mode
from typing import Any

from workbook.excel.looks import number_format
from workbook.formulas.addresses import address
from workbook.formulas.functions.text import shown
from workbook.marking.follow_through import Trial
from workbook.marking.judge.evidence import Evidence
from workbook.marking.report.findings import Excerpt
from workbook.marking.report.showing import Showing
from workbook.spec.model import Table

_EXCERPT_ROWS = 60
"""A longer table shows these, and as many of its faulty rows."""


@lru_cache(maxsize=4096, typed=True)
def _text(value: Any, looks: str) -> str:
    return "" if value is None else shown(value, looks)[:80]


def excerpts_of(evidence: Evidence, trial: Trial) -> Iterator[Excerpt]:
    model, cells, showing = evidence.model, evidence.placement.cells, Showing(evidence)
    for table in (*model.tables_of("distribution"), *model.tables_of()):
        if keys := [column.key for column in table.columns.values() if column.key in cells]:
            yield _of_table(showing, trial, table, keys)
    if names := [name for name in model.results if name in cells]:
        rows = [[("", _header(showing, name)), *_entries(showing, name, [0])] for name in names]
        yield Excerpt("Results", cells[names[0]][0][0], ["Result", "Value"], rows)


def _of_table(showing: Showing, trial: Trial, table: Table, keys: list[str]) -> Excerpt:
    """Its columns that stand on one sheet."""
    cells = showing.evidence.placement.cells
    sheet = mode(cells[key][0][0] for key in reversed(keys))
    keys = [key for key in keys if cells[key][0][0] == sheet]
    count = min(len(cells[keys[0]]), max(trial.key.rows[table.name], trial.own.rows[table.name]))
    faulty = {at for key, at in trial.faulty() if key.startswith(f"{table.name}.") and _EXCERPT_ROWS <= at < count}
    rows = [*range(min(count, _EXCERPT_ROWS)), *sorted(faulty)[:_EXCERPT_ROWS]]
    across = zip(*(_entries(showing, key, rows) for key in keys), strict=True)
    return Excerpt(table.label, sheet, [_header(showing, key) for key in keys], list(map(list, across)))


def _header(showing: Showing, name: str) -> str:
    return showing.subject(name).label if showing.evidence.placement.ours else showing.header(name)


def _entries(showing: Showing, name: str, rows: list[int]) -> Iterator[tuple[str, str]]:
    """The address and text of some cells of a column, or of a result."""
    evidence, column = showing.evidence, showing.evidence.model.columns.get(name)
    digits = evidence.model.streams[column.stream].digits if column and column.stream else None
    looks = "0" * digits if digits else showing.subject(name).format or number_format(evidence.found[name])
    converted = name in evidence.placement.views or showing.is_time(name)
    for at in rows:
        content = evidence.values.get(cell := evidence.placement.cell((name, at)))
        as_found = converted and content is not None
        yield address(cell), showing.found((name, at)).strip('"') if as_found else _text(content, looks)
