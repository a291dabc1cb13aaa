"""`workbook build`."""

import argparse
from pathlib import Path

from workbook import api
from workbook.cli import classroom
from workbook.cli.display import Meter, printable, warn
from workbook.cli.options import (
    Commands,
    add_command,
    add_force,
    add_marks_by,
    add_variant,
    given,
    variant_of,
    whole_number,
)
from workbook.language import LANGUAGES

_OPTIONS = ("sheet", "worked_rows", "given", "handout", "marks_by", "force")
_EXERCISE_OPTIONS = ("live", "replications", "replicate", "questions", "one_page", "language", "paper")


def register(commands: Commands) -> None:
    parser = add_command(commands, "build", "write the exercise and the solution as Excel workbooks", build_workbooks)
    add_variant(parser)
    parser.add_argument(
        "-o", "--output", type=Path, default=Path(), metavar="DIR", help="the folder to write to; by default here"
    )
    parser.add_argument(
        "--worked-rows", type=whole_number(0), metavar="N", help="give the first N rows of each table, worked"
    )
    parser.add_argument(
        "--given",
        action="append",
        default=[],
        metavar="NAME",
        help='give this table, distribution, column or result worked out; or all "distributions"',
    )
    parser.add_argument("--handout", action="store_true", help="use the model's smaller size for handing out")
    _add_exercise_options(parser)
    add_marks_by(parser)
    add_force(parser)
    classroom.add_build_options(parser)


def _add_exercise_options(parser: argparse.ArgumentParser) -> None:
    flag = argparse.BooleanOptionalAction
    parser.add_argument("--live", action=flag, help="random numbers are RAND or RANDBETWEEN, so F9 gives a new run")
    parser.add_argument(
        "--replications", type=whole_number(0), metavar="N", help="add a data table of N runs; it implies --live"
    )
    parser.add_argument(
        "--replicate", action="append", metavar="RESULT", help="a result for that table, if not the first random one"
    )
    parser.add_argument(
        "--question",
        action="append",
        dest="questions",
        metavar="TEXT",
        help='ask a question in words, for you to mark: "Which policy, and why? [3]" has 3 marks',
    )
    parser.add_argument("--one-page", action=flag, help="put inputs, tables, totals and results on one sheet")
    parser.add_argument(
        "--language", metavar="CODE", help=f"the language of instructions and feedback: {', '.join(LANGUAGES)}"
    )
    parser.add_argument("--paper", action="store_true", help="also write the exercise and its key as pages to print")


def build_workbooks(options: argparse.Namespace) -> None:
    keywords = variant_of(options) | given(options, *_OPTIONS, *_EXERCISE_OPTIONS)
    with Meter("students") as meter:
        if options.roster:
            keywords |= given(options, "roster", *classroom.BUILD_OPTIONS) | {"progress": meter}
        else:
            classroom.refuse_options(options, classroom.BUILD_OPTIONS, "--roster")
        built = api.build(options.model, options.output, **keywords)
    for note in built.notes:
        print(printable(note))
    if options.roster:
        classroom.show_built(built)
    else:
        for path in (built.exercise, built.solution, *built.extras):
            print(f"Wrote {path}")
    warn(map(printable, built.warnings))
