"""The options of an exercise. A model, a keyword, a workbook's record and an assignment all write them alike."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from workbook.errors import WorkbookError
from workbook.formulas.facts import Kind
from workbook.formulas.values import Value
from workbook.language import ENGLISH, language_of
from workbook.spec.knowledge import Knowledge
from workbook.spec.model import MARKS_BY, Exercise, Model, Question
from workbook.spec.problems import suggestion
from workbook.spec.quantities import parse_quantity
from workbook.spec.schedule import dependencies, needed_by, schedule

FEWEST_RUNS, MOST_RUNS = 2, 10_000
MOST_QUESTIONS, LONGEST_QUESTION = 20, 1000

_FLAGS = {"true": True, "yes": True, "false": False, "no": False}
_WITH_MARKS = re.compile(r"(.*?)\s*\[([\d.]+)(?: marks?)?\]", re.DOTALL)


def _flag(value: Value) -> bool:
    if str(value).lower() not in _FLAGS:
        raise ValueError(f'must be true or false, not "{value}"')
    return _FLAGS[str(value).lower()]


def _marks_by(value: Value) -> str:
    if value not in MARKS_BY:
        raise ValueError(f'must be rules or cells, not "{value}"')
    return str(value)


def _runs(value: Value) -> int:
    number = parse_quantity(str(value))
    if number is None or not (number == 0 or (number.is_integer() and FEWEST_RUNS <= number <= MOST_RUNS)):
        raise ValueError(f'must be a whole number from {FEWEST_RUNS} to {MOST_RUNS:,}, not "{value}"')
    return int(number)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | Mapping)


def _names(value: Any) -> tuple[str, ...]:
    names = value if _is_list(value) else re.findall(r"[^\s,;]+", str(value))
    return tuple(dict.fromkeys(map(str, names)))


def _questions(value: Any) -> tuple[Question, ...]:
    listed = list(value) if _is_list(value) else [value] if value else []
    if len(listed) > MOST_QUESTIONS:
        raise ValueError(f"may be {MOST_QUESTIONS} at most")
    return tuple(map(_question, listed))


def _question(value: Any) -> Question:
    """From "Why? [3]", or from its `text`, `marks` and `answer`."""
    if isinstance(value, str):
        match = _WITH_MARKS.fullmatch(value.strip())
        value = {"text": match[1], "marks": match[2]} if match else {"text": value}
    fields = vars(value) if isinstance(value, Question) else value
    if not isinstance(fields, Mapping) or "text" not in fields or fields.keys() - {"text", "marks", "answer"}:
        raise ValueError('must be a list, each a sentence in quotes or the keys "text", "marks" and "answer"')
    words, marks = str(fields["text"]).strip(), parse_quantity(str(fields.get("marks", 1)))
    if not 0 < len(words) <= LONGEST_QUESTION:
        raise ValueError(f"must each have from 1 to {LONGEST_QUESTION:,} characters")
    if marks is None or not 0 < marks <= 1e6:
        raise ValueError(f'must each have marks above 0, not "{fields["marks"]}"')
    return Question(words, marks, str(fields.get("answer", "")).strip())


OPTIONS: dict[str, Callable[[Any], Any]] = {
    "live": _flag,
    "replications": _runs,
    "replicate": _names,
    "one_page": _flag,
    "questions": _questions,
    "marks_by": _marks_by,
    "language": language_of,
}
"""Each option's reader. It raises ValueError with words that follow the option's name."""


def with_options(exercise: Exercise, options: Mapping[str, Any]) -> Exercise:
    """An option that is None stays as it is. Raises WorkbookError for a bad one."""
    for name, value in options.items():
        if name not in OPTIONS:
            raise WorkbookError(f'The option "{name}" is unknown. {suggestion(name, OPTIONS)}'.strip())
        try:
            exercise = exercise if value is None else replace(exercise, **{name: OPTIONS[name](value)})
        except ValueError as error:
            raise WorkbookError(f'"{name}" {error}.') from None
    return exercise


def options_of(exercise: Exercise, answers: bool = True) -> dict[str, Any]:
    """The options that are in use, as plain data."""
    keys = ("text", "marks", "answer") if answers else ("text", "marks")
    questions = [{key: value for key in keys if (value := getattr(each, key))} for each in exercise.questions]
    options = {name: getattr(exercise, name) for name in OPTIONS} | {"replicate": list(exercise.replicate)}
    return {name: value for name, value in (options | {"questions": questions}).items() if value and value != ENGLISH}


def as_recorded(exercise: Exercise, worked_rows: int, given: tuple[str, ...], options: Mapping[str, Any]) -> Exercise:
    """A model's exercise as it was once built, whatever the model now says of it."""
    return with_options(Exercise(worked_rows, given, exercise.instructions), options)


def random_streams(model: Model) -> set[str]:
    """The streams in use whose numbers a seed changes."""
    return {each.stream for each in model.columns.values() if each.stream and model.streams[each.stream].is_random}


@lru_cache(maxsize=256)
def depends_on_chance(model: Model, key: str) -> bool:
    """True if a random number can reach a result or column."""
    streams, needed = random_streams(model), needed_by(dependencies(model), [key])
    return any(model.columns[each].stream in streams for each in needed & model.columns.keys())


def _random_results(model: Model) -> list[str]:
    """The results that are numbers, and depend on a random number."""
    knowledge = Knowledge(model, schedule(model))
    numeric = (name for name in model.results if Kind.NUMBER in knowledge.scalar(name).kinds)
    return [name for name in numeric if depends_on_chance(model, name)]


def replicated(model: Model, exercise: Exercise) -> list[str]:
    """The results in the table of runs. Raises WorkbookError if they cannot be replicated."""
    if not exercise.replications:
        return []
    possible = _random_results(model)
    if not possible:
        raise WorkbookError(f"{model.file}: no result depends on a random number, so there is nothing to replicate.")
    for name in (name for name in exercise.replicate if name not in possible):
        advice = suggestion(name, possible, f"Those are: {', '.join(possible)}.")
        raise WorkbookError(f'{model.file}: "{name}" is no result whose number is random. {advice}')
    return list(exercise.replicate) or possible[:1]


def check_options(model: Model, exercise: Exercise) -> None:
    """Raises WorkbookError if the options do not suit the model, or each other."""
    marks, out_of = sum(each.marks for each in exercise.questions), model.marking.out_of
    if exercise.is_live and not random_streams(model):
        raise WorkbookError(f"{model.file}: the model draws no random numbers, so its workbook cannot be live.")
    if exercise.replicate and not exercise.replications:
        raise WorkbookError('"replicate" chooses the results of a table of runs, so it needs "replications".')
    if out_of and marks >= out_of:
        raise WorkbookError(
            f'{model.file}: the questions have {marks:g} marks, which leaves none of the {out_of:g} in "out_of".'
        )
