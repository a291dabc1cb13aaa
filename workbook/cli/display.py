"""Showing tables, JSON, warnings and progress in a terminal."""

import contextlib
import json
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from time import monotonic
from typing import Any

from workbook.api import ModelDiffers


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"Warning: {message}", file=sys.stderr)


@contextlib.contextmanager
def warnings_shown() -> Iterator[None]:
    """Shows how a model differs from its workbook as our other warnings are shown, without a line of Python."""
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *more: Any) -> None:
        if category is ModelDiffers:
            warn(map(printable, str(message).splitlines()))
        else:
            usual(message, category, *more)

    with warnings.catch_warnings(action="default", category=ModelDiffers):
        warnings.showwarning = show  # type: ignore[assignment]
        yield


def print_json(data: Any) -> None:
    print(json.dumps(data, allow_nan=False))


def printable(text: str) -> str:
    """A user's text, with nothing in it that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def print_columns(columns: Sequence[Sequence[str]], width: int) -> None:
    """Print columns, each with its header first. Those that do not fit follow in further bands, behind the first."""
    padded = [[printable(cell).rjust(max(map(len, column))) for cell in column] for column in columns]
    bands = [[padded[0]]]
    for column in padded[1:]:
        if len(bands[-1]) > 1 and sum(len(each[0]) + 2 for each in bands[-1]) + len(column[0]) > width:
            bands.append([padded[0]])
        bands[-1].append(column)
    for band in bands:
        header, *lines = ("  ".join(cells).rstrip() for cells in zip(*band, strict=True))
        print(header, "  ".join("-" * len(column[0]) for column in band), *lines, "", sep="\n")


class Meter:
    """Shows progress once the work has taken a while: on one line at a terminal, and now and then in a log."""

    def __init__(self, things: str) -> None:
        self._things = things
        self._terminal = sys.stderr.isatty()
        self._due = monotonic() + (1 if self._terminal else 3)
        self._first: tuple[float, int] | None = None
        self._width = 0

    def __call__(self, done: int, planned: int) -> None:
        now = monotonic()
        start, before = self._first = self._first or (now, done)  # The first step also pays for starting up.
        if now < self._due:
            return
        line = f"{done:,} of {planned:,} {self._things}"
        if done > before:
            line += f", about {(now - start) * (planned - done) / (done - before):.0f} s to go"
        print(line.ljust(self._width), end="\r" if self._terminal else "\n", file=sys.stderr, flush=True)
        self._due = now + (0.2 if self._terminal else 10)
        self._width = max(self._width, len(line)) if self._terminal else 0

    def __enter__(self) -> "Meter":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            print(" " * self._width, end="\r", file=sys.stderr, flush=True)
