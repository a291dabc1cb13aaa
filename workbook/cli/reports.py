"""Showing and saving the report of an experiment or a fit."""

import argparse
import json
import math
import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

from workbook.cli.options import PICTURE_ENDINGS, add_encoding, add_force, file_ending
from workbook.files.numbers import sure_number

if TYPE_CHECKING:
    import pandas as pd

    from workbook.stats.report import Report

_Report = TypeVar("_Report", bound="Report")


def add_outputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--confidence", type=_level, default=0.95, metavar="LEVEL", help="confidence level (0.95)")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--plot", type=file_ending(*PICTURE_ENDINGS), metavar="FILE", help="save a .png, .svg or .pdf")
    parser.add_argument(
        "--workbook", type=file_ending(".xlsx"), metavar="FILE", help="save an .xlsx with live formulas"
    )
    add_force(parser)


def add_column(parser: argparse.ArgumentParser, sheet: str = "--sheet") -> None:
    parser.add_argument("--column", metavar="NAME", help="the column to read, if there are several")
    parser.add_argument(sheet, metavar="NAME", help="the sheet to read (the first with the data)")
    add_encoding(parser, "a CSV file")


def _level(text: str) -> float:
    level = sure_number(text.removesuffix("%"))
    if level is None:
        raise argparse.ArgumentTypeError(f'"{text}" is not a level such as 0.95 or 95%')
    return level


def deliver(report: _Report, options: argparse.Namespace, paragraphs: Callable[[_Report], Iterable[str]]) -> None:
    """Print the report before saving it, so that a file in the way does not cost the answer."""
    from workbook.files.output import write_files

    print(json.dumps(report.to_dict(), indent=2) if options.json else "\n\n".join(paragraphs(report)), flush=True)
    for warning in report.warnings:
        print(f"\nWarning: {warning}", file=sys.stderr)
    paths = [path for path in (options.plot, options.workbook) if path]
    write_files({path: report.to_bytes(path) for path in paths}, force=options.force)
    for path in paths:
        print(f"Wrote {path}", file=sys.stderr)


def table(frame: "pd.DataFrame") -> str:
    """Aligned columns, with the index and other text to the left."""
    columns = [["", *map(str, frame.index)], *([name, *map(_text, cells)] for name, cells in frame.items())]
    left = [True, *(isinstance(cells.iloc[0], str) for _, cells in frame.items())]
    padded = [
        [(text.ljust if flush else text.rjust)(max(map(len, column))) for text in column]
        for column, flush in zip(columns, left, strict=True)
    ]
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return str(value)
    if math.isnan(value):
        return "-"
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e15 else f"{value + 0:.5g}"
