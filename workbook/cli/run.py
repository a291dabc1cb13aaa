"""`workbook run`."""

import argparse
import io
import json
import shutil
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from workbook.cli.display import print_columns, printable, warn
from workbook.cli.options import (
    PICTURE_ENDINGS,
    Commands,
    add_command,
    add_force,
    add_variant,
    file_ending,
    model_of,
    variant_of,
)
from workbook.errors import WorkbookError

if TYPE_CHECKING:
    from workbook.compute import Run
    from workbook.spec.model import Column, Table

_ENDS = 20
"""A long table shows this many rows at each end."""


def register(commands: Commands) -> None:
    parser = add_command(commands, "run", "compute a model's tables and results", run_model)
    add_variant(parser)
    shown = parser.add_mutually_exclusive_group()
    shown.add_argument("--json", action="store_true", help="print everything as JSON")
    shown.add_argument(
        "--csv", nargs="?", const="", metavar="TABLE", help="print one table as CSV; by default the first"
    )
    shown.add_argument("--all", action="store_true", help="show every row of a long table")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="DIR", help="also write each table, and the results, as CSV files"
    )
    parser.add_argument(
        "--plot",
        type=file_ending(*PICTURE_ENDINGS),
        metavar="FILE",
        help="draw the model's charts, as .png, .svg or .pdf",
    )
    add_force(parser)


def run_model(options: argparse.Namespace) -> None:
    from workbook.compute import run
    from workbook.compute.export import csv_files, csv_pieces
    from workbook.files.output import write_files
    from workbook.spec.slips import slips

    outcome = run(model_of(options), **variant_of(options))
    chosen = None if options.csv is None else _chosen(outcome, options.csv)
    files = {options.output / name: data for name, data in csv_files(outcome).items()} if options.output else {}
    if options.plot:
        outcome.plot().savefig(picture := io.BytesIO(), format=options.plot[-3:].lower(), dpi=120)
        files[Path(options.plot)] = picture.getvalue()
    write_files(files, force=options.force)
    if options.json:
        sys.stdout.writelines(_json(outcome))
    elif chosen:
        sys.stdout.writelines(piece.decode().replace("\r\n", "\n") for piece in csv_pieces(outcome, chosen))
    else:
        _show(outcome, options.all)
    for path in files:
        print(f"Wrote {path}", file=sys.stderr)
    warn([*slips(outcome.model), *outcome.warnings])


def _chosen(run: "Run", name: str) -> "Table":
    tables = [table for table in run.model.tables_of() if name in ("", table.name)]
    if not tables:
        raise WorkbookError(
            f'{run.model.file}: there is no table "{name}". It has: '
            f"{', '.join(t.name for t in run.model.tables_of()) or 'none'}."
        )
    return tables[0]


def _json(run: "Run") -> Iterator[str]:
    """The pieces of {"tables": {TABLE: [ROW]}, "results": …, "warnings": …}."""
    from workbook.compute.export import batches

    dumps = partial(json.dumps, allow_nan=False)
    yield '{"tables": {'
    for place, table in enumerate(run.model.tables_of()):
        yield f"{', ' if place else ''}{dumps(table.name)}: ["
        for number, rows in enumerate(batches(run, table)):
            yield (", " if number else "") + dumps([dict(zip(table.columns, row, strict=True)) for row in rows])[1:-1]
        yield "]"
    yield f'}}, "results": {dumps(run.results)}, "warnings": {dumps(run.warnings)}}}\n'


def _show(run: "Run", everything: bool) -> None:
    print(printable(run.model.told(run.model.title, run.parameters)), end="\n\n")
    width = shutil.get_terminal_size((160, 24)).columns
    for table in run.model.tables_of():
        print(f"{printable(table.label)}: {run.rows(table.name):,} rows")
        print_columns([_column(run, column, everything) for column in table.columns.values()], width)
    longest = max(map(len, run.results), default=0)
    for name in run.results:
        label = run.model.told(run.model.results[name].header, run.parameters)
        label = "" if label.lower() == name.replace("_", " ").lower() else label
        print(printable(f"{name:{longest}}  {_result(run, name):>10}  {label}").rstrip())


def _result(run: "Run", name: str) -> str:
    from workbook.formulas.functions.text import shown

    value, result = run.results[name], run.model.results[name]
    if value is None:
        return "undefined"
    if result.has_unit:
        return result.shown(run.value(name))
    return f"{value:.6g}" if isinstance(value, float) else shown(run.value(name))


def _column(run: "Run", column: "Column", everything: bool) -> list[str]:
    from workbook.excel.writer import column_format
    from workbook.formulas.functions.text import shown

    if everything or run.rows(column.table) <= 3 * _ENDS:
        some: Sequence[Any] = run.cells(column.key)
    else:
        some = [*run.part(column.key, slice(_ENDS)), "…", *run.part(column.key, slice(-_ENDS, None))]
    number_format = column_format(run, column, some)
    return [column.name, *(shown(cell, number_format) for cell in some)]
