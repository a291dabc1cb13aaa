"""Options that several commands share."""

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

from workbook import api

if TYPE_CHECKING:
    from workbook.spec import Model

Commands: TypeAlias = "argparse._SubParsersAction[Any]"

PICTURE_ENDINGS = (".png", ".svg", ".pdf")


def whole_number(least: int) -> Callable[[str], int]:
    """An argument type for whole numbers from `least` up."""

    def convert(text: str) -> int:
        try:
            number = int(text)
        except ValueError:
            raise argparse.ArgumentTypeError(f'"{text}" is not a whole number') from None
        if number < least:
            raise argparse.ArgumentTypeError(f"it must be at least {least}")
        return number

    return convert


def setting(text: str) -> tuple[str, str]:
    """Split NAME=VALUE."""
    name, sign, value = text.partition("=")
    if not sign or not name.strip():
        raise argparse.ArgumentTypeError(f'"{text}" is not of the form NAME=VALUE')
    return name.strip(), value.strip()


def file_ending(*endings: str) -> Callable[[str], str]:
    """An argument type for the name of a file to write."""

    def check(text: str) -> str:
        if not text.lower().endswith(endings):
            raise argparse.ArgumentTypeError(f'"{text}" must end in {" or ".join(endings)}')
        return text

    return check


def add_command(
    commands: Commands, name: str, summary: str, action: Callable[[argparse.Namespace], int | None]
) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
    parser.set_defaults(action=action)
    return parser


def add_sheet(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--sheet", metavar="S", help="the sheet to make the model of, if it is a workbook")


def add_variant(parser: argparse.ArgumentParser) -> None:
    """Add MODEL, --sheet, --seed, --rows and --set."""
    parser.add_argument(
        "model", metavar="MODEL", help="a workbook of your own, a model file, or a template from `workbook list`"
    )
    add_sheet(parser)
    parser.add_argument("--seed", type=whole_number(0), metavar="N", help="draw fresh random numbers from this seed")
    parser.add_argument(
        "--rows", type=whole_number(1), metavar="N", help="rows of the first table, or its cap if it ends by itself"
    )
    parser.add_argument(
        "--set",
        type=setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a parameter; repeat it for several",
    )


def model_of(options: argparse.Namespace) -> "Model":
    return api.load(options.model, options.sheet)


def given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Those of the options that were given, as keywords."""
    return {name: value for name in names if (value := getattr(options, name)) is not None}


def variant_of(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords that `add_variant`'s options stand for."""
    return {"seed": options.seed, "rows": options.rows, "parameters": dict(options.set)}


def add_marks_by(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--marks-by",
        choices=("rules", "cells"),
        help="mark each column's rule, out of 100, or give a mark for each cell",
    )


def add_encoding(parser: "argparse._ActionsContainer", file: str) -> None:
    parser.add_argument("--encoding", metavar="NAME", help=f"the code page of {file}, such as cp1250, if it is misread")


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace files that are already there")
