"""Collecting all that is wrong with a model file."""

import difflib
from collections.abc import Iterable

from workbook.errors import WorkbookError
from workbook.formulas.source import Problem, Span

MOST_SHOWN = 50


class ModelError(WorkbookError):
    """Everything that is wrong with a model, each with its line."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = sorted(
            set(problems), key=lambda p: (p.span.source.name, p.span.start, p.span.part or (), p.message)
        )

    def __str__(self) -> str:
        more = len(self.problems) - MOST_SHOWN
        return "\n\n".join([*map(str, self.problems[:MOST_SHOWN]), *([f"…and {more} more."] if more > 0 else [])])


def refusal(span: Span, message: str, hint: str = "") -> ModelError:
    return ModelError(Problem(span, message, hint))


class Problems:
    """Collects errors, so that a file's are reported together. `with problems:` keeps one and carries on."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, span: Span, message: str, hint: str = "") -> None:
        self.found.append(Problem(span, message, hint))
        if len(self.found) > 10 * MOST_SHOWN:
            self.raise_any()

    def raise_any(self) -> None:
        if self.found:
            raise ModelError(*self.found)

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if not isinstance(error, ModelError) or len(self.found) > 10 * MOST_SHOWN:
            return False
        self.found += error.problems
        return True


def closest(word: str, known: Iterable[str]) -> str | None:
    """The one of `known` that the word may be a misspelling of."""
    spellings = {name.lower(): name for name in known}
    close = difflib.get_close_matches(word.lower()[:100], spellings, n=1)
    return spellings[close[0]] if close else None


def suggestion(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """'Did you mean …?' if something known is close."""
    meant = closest(word, known)
    return otherwise if meant is None else f'Did you mean "{meant}"?'
