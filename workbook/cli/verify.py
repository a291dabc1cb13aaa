"""`workbook verify`."""

import argparse
import shutil
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

from workbook import api
from workbook.cli import classroom
from workbook.cli.display import Meter, print_json, printable
from workbook.cli.options import (
    Commands,
    add_command,
    add_encoding,
    add_force,
    add_marks_by,
    add_sheet,
    given,
    setting,
    whole_number,
)

if TYPE_CHECKING:
    from workbook.marking import Submission

_MOST_MESSAGES = 30
_OPTIONS = ("sheet", "by_hand", "marks_by", "language", "output", "workers", "timeout", "encoding", "force")


def register(commands: Commands) -> None:
    parser = add_command(commands, "verify", "mark students' spreadsheets", verify_files)
    parser.add_argument(
        "model", metavar="MODEL", help="what the exercise was built from; for a class, its assignment.yaml"
    )
    add_sheet(parser)
    parser.add_argument(
        "paths", nargs="+", type=Path, metavar="PATH", help="files or folders; for a class, also a platform's zip"
    )
    parser.add_argument("--by-hand", action="store_true", help="accept typed values and sensible rounding")
    add_marks_by(parser)
    parser.add_argument("--language", metavar="CODE", help="the language of feedback on work that records none")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="DIR",
        help="write feedback here; for a class, also the gradebook and a report",
    )
    parser.add_argument(
        "--hide-answers", action="store_true", help="feedback says what is wrong, but not what is right"
    )
    parser.add_argument(
        "--map",
        type=setting,
        action="append",
        default=[],
        metavar="NAME=PLACE",
        help="say where a column or result is: arrival=D, idle=none",
    )
    parser.add_argument("--json", action="store_true", help="print the marks and findings as JSON")
    parser.add_argument("--workers", type=whole_number(1), metavar="N", help="processes to use; by default one a core")
    parser.add_argument(
        "--timeout",
        type=whole_number(1),
        metavar="SECONDS",
        help="the time allowed for one file: 60, and more for a long table",
    )
    add_encoding(parser, "the CSV files")
    add_force(parser)
    classroom.add_verify_options(parser)


def verify_files(options: argparse.Namespace) -> None:
    from workbook.classroom import is_assignment
    from workbook.classroom.verifying import MarkedClass

    if not is_assignment(options.model):
        classroom.refuse_options(options, classroom.VERIFY_OPTIONS, f"its assignment.yaml in place of {options.model}")
    keywords = given(options, *_OPTIONS, *classroom.VERIFY_OPTIONS)
    keywords |= {"mapping": dict(options.map), "answers": not options.hide_answers}
    with Meter("files") as meter:
        submissions = api.verify(options.model, options.paths, progress=meter, **keywords)
    if options.json:
        print_json({"submissions": [submission.to_json() for submission in submissions]})
    else:
        brief = isinstance(submissions, MarkedClass) and bool(options.output) and len(submissions) > 1
        for submission in submissions:
            _show(submission, brief)
    if isinstance(submissions, MarkedClass):
        classroom.show_marked(submissions)


def _show(submission: "Submission", brief: bool) -> None:
    from workbook.marking.report.findings import cells_in_words
    from workbook.marking.report.sentences import figure

    owner = f" ({submission.student})" if submission.student else ""
    marks = f"{figure(submission.score)} of {figure(submission.max_score)}"
    outcome = {"marked": marks, "review": f"{marks}, to review", "unreadable": "unreadable"}[submission.status]
    print(printable(f"{submission.file}{owner}: {outcome}"))
    for reason in submission.reasons:
        _line("!", reason)
    if brief:
        return
    for note in submission.notes:
        _line("", note)
    for each in submission.answers:
        earned = "not marked, of" if each.score is None else f"{each.score:g} of"
        _line(f"Question {each.number} ({earned} {each.max_score:g})", textwrap.shorten(each.answer, 400))
    if submission.own_layout:
        _line("Found", "; ".join(f"{name.rpartition('.')[2]} = {place}" for name, place in submission.mapping.items()))
    if submission.absent:
        _line("Absent", "; ".join(submission.absent))
    if submission.marks_by == "rules" and submission.losses:
        _line("", submission.losses_in_words())
    groups = submission.grouped()
    for group in groups[:_MOST_MESSAGES]:
        _line(f"{group[0].sheet}!{cells_in_words(group, 3)}", group[0].message)
    if len(groups) > _MOST_MESSAGES:
        _line("", f"…and {len(groups) - _MOST_MESSAGES} more: see --json, or the feedback from -o.")
    print()


def _line(head: str, words: str) -> None:
    width = min(shutil.get_terminal_size((110, 24)).columns, 110)
    print(
        textwrap.fill(
            printable(f"{head}  {words}".strip()),
            width,
            initial_indent="  ",
            subsequent_indent="      ",
            break_on_hyphens=False,
        )
    )
