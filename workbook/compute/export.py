"""A run's tables as CSV."""

from codecs import BOM_UTF8
from collections.abc import Iterator
from itertools import chain
from typing import Any

from workbook.compute.runs import Run
from workbook.compute.series import plain
from workbook.files.output import csv_bytes
from workbook.spec.model import Table

_BATCH = 10_000


def batches(run: Run, table: Table) -> Iterator[Iterator[tuple[Any, ...]]]:
    """A table's rows, so many at a time that a long one is never in memory twice."""
    for top in range(0, run.rows(table.name), _BATCH):
        parts = (run.part(column.key, slice(top, top + _BATCH)) for column in table.columns.values())
        yield zip(*(map(plain, part) for part in parts), strict=True)


def csv_pieces(run: Run, table: Table) -> Iterator[bytes]:
    for rows in chain([[tuple(table.columns)]], batches(run, table)):
        yield csv_bytes(rows).removeprefix(BOM_UTF8)


def csv_files(run: Run) -> dict[str, bytes]:
    """Each table, and the results, by the name of its file."""
    stem, tables = run.model.name, run.model.tables_of()
    files = {f"{stem}-{table.name}.csv": b"".join([BOM_UTF8, *csv_pieces(run, table)]) for table in tables}
    return files | {f"{stem}.results.csv": csv_bytes([("result", "value"), *run.results.items()])}
