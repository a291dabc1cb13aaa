"""The `workbook` command: argument handling and display only.

Each module of COMMANDS has `register(commands)`, which adds its parsers and sets `action` on each.
They import pandas and the rest inside their actions, so that `--help` answers at once.
"""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from workbook import __version__
from workbook.cli.display import warnings_shown
from workbook.cli.slips import Parser, mistaken_model
from workbook.errors import MENDABLE, in_words

COMMANDS = ("app", "models", "run", "build", "check", "verify", "inspect", "experiments", "fit")


def make_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="workbook",
        description="Set a simulation exercise in Excel, mark what comes back, and run the same model at length.",
        epilog="Start with: workbook app. For a command's options: workbook COMMAND --help",
    )
    parser.add_argument("--version", action="version", version=f"workbook {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        importlib.import_module(f"workbook.cli.{name}").register(commands)
    parser.commands = tuple(commands.choices)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. The status is 0 for work done, 1 for a disagreement, and 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A legacy Windows console cannot show every name.
    parser, arguments = make_parser(), sys.argv[1:] if arguments is None else arguments
    if not arguments:
        parser.print_help(sys.stderr)
        return 2
    options = parser.parse_args(arguments)
    try:
        with warnings_shown():
            status: int = options.action(options) or 0
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except MENDABLE as error:
        print(mistaken_model(options) or in_words(error), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. No file was left half written.", file=sys.stderr)
        return 130
    return status
