"""Plain answers to the usual slips on a command line."""

import argparse
import difflib
import os
import re
from typing import Any, NoReturn

from workbook.api import WORKBOOK_ENDINGS

_OTHER_WORDS = {"mark": "verify", "grade": "verify", "set": "build", "import": "new", "help": "--help"}


class Parser(argparse.ArgumentParser):
    """Says what is wrong first, and points to the help in place of listing every option."""

    commands: tuple[str, ...] = ()

    def error(self, message: str) -> NoReturn:
        if unknown := re.match(r"argument COMMAND: invalid choice: '(.*?)'", message):
            word = unknown[1].lower()
            close = _OTHER_WORDS.get(word) or next(iter(difflib.get_close_matches(word, self.commands)), None)
            message = f'there is no command "{unknown[1]}".' + f' Did you mean "{close}"?' * bool(close)
        elif re.match(r"unrecognized arguments: [^-]", message):
            message += '\nA name with spaces needs quotes, as in "week 3.xlsx".'
        self.exit(2, f"{self.prog}: {message}\nSee: {self.prog} --help\n")


def mistaken_model(options: argparse.Namespace) -> str | None:
    """After a command has failed: what to say instead, if its MODEL was plainly meant for something else."""
    model: Any = getattr(options, "model", None)
    if model is None:
        return None
    from workbook.classroom import is_assignment
    from workbook.spec import templates

    if is_assignment(model) and not (getattr(options, "roster", None) or "paths" in options):
        return f"{model} is a class's assignment, which only `verify` and `build --roster` take. Give its model."
    if model in templates() or any(os.path.isfile(model + ending) for ending in ("", ".yaml", ".yml")):
        return None
    meant = [model + ending for ending in WORKBOOK_ENDINGS] + [os.path.join(model, "assignment.yaml")]
    return next((f'There is no model "{model}". Did you mean "{n}"?' for n in meant if os.path.isfile(n)), None)
