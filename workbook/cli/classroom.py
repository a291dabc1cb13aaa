"""The options and the display of `build` and `verify` for a whole class."""

import argparse
import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from workbook.cli.display import printable, warn
from workbook.cli.options import add_encoding
from workbook.errors import WorkbookError

if TYPE_CHECKING:
    from workbook.classroom.setting.building import BuiltClass
    from workbook.classroom.verifying import MarkedClass

BUILD_OPTIONS = ("id_column", "encoding", "gradescope", "one_file")
VERIFY_OPTIONS = ("gradebook", "column", "student", "due")


def add_build_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for a class")
    group.add_argument(
        "--roster", type=Path, metavar="FILE", help="give each student in this CSV or xlsx file their own numbers"
    )
    group.add_argument("--id-column", metavar="HEADER", help="the roster's column of ids, if it is not found")
    add_encoding(group, "a CSV roster")
    group.add_argument(
        "--one-file",
        action=argparse.BooleanOptionalAction,
        help="write one exercise for all, in which each student types their id",
    )
    group.add_argument("--gradescope", action="store_true", help="also write a Gradescope autograder")


def add_verify_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for a class, with its assignment.yaml as MODEL")
    group.add_argument(
        "--gradebook",
        type=Path,
        metavar="FILE",
        help="fill in a copy of this export from Canvas, Moodle, Blackboard or Brightspace",
    )
    group.add_argument("--column", metavar="HEADER", help="the export's column for these marks, if it has several")
    group.add_argument("--student", metavar="ID", help="the student who handed in these files")
    group.add_argument(
        "--due", type=_moment, metavar="TIME", help='call files late that the platform dates after "2025-03-14 17:00"'
    )


def _moment(text: str) -> datetime:
    """A date alone means the end of that day."""
    try:
        return datetime.fromisoformat(text if len(text) > len("2025-03-14") else f"{text} 23:59:59")
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" is not of the form 2025-03-14 or "2025-03-14 17:00"') from None


def _steps(platforms: list[str], stage: str) -> list[str]:
    from workbook.classroom.platforms import STEPS

    return [
        line for name in platforms for line in (f"In {name.title()}:", *(f"  {each}" for each in STEPS[name][stage]))
    ]


def refuse_options(options: argparse.Namespace, names: tuple[str, ...], needed: str) -> None:
    for name in (name for name in names if getattr(options, name)):
        raise WorkbookError(f"--{name.replace('_', '-')} is for a class, so it needs {needed}.")


def show_built(built: "BuiltClass") -> None:
    count, handout = len(built.exercises), built.exercise or built.assignment.with_name("students")
    print(f"{count:,} student{'s' * (count != 1)}: hand out {handout}, keep the rest to yourself.")
    for line in (*(f"Wrote {path}" for path in (built.assignment, *built.extras)), *_steps(built.platforms, "set")):
        print(line)


def show_marked(marked: "MarkedClass") -> None:
    """It follows the list of files, where a long one cannot push it off the screen."""
    sys.stdout.flush()
    counts = ", ".join(f"{count:,} {status}" for status, count in marked.counts.items() if count)
    lines = [f"Students: {counts}."]
    if marked.ignored:
        lines.append(f"Not submissions: {', '.join(marked.ignored[:5])}{', ...' * (len(marked.ignored) > 5)}")
    for line in (*lines, *(f"Wrote {path}" for path in marked.files), *_steps(marked.platforms, "return")):
        print(printable(line), file=sys.stderr)
    warn(map(printable, marked.warnings))
