"""Building the exercise and the solution of one variant out of a teacher's file."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from workbook.compute import run
from workbook.errors import WorkbookError
from workbook.excel.building import Built, exercise_of, seed_for
from workbook.files.output import safe_name, write_files
from workbook.handouts.mastering import OTHER_WAY, Mastered
from workbook.handouts.rendering import notes_on, render
from workbook.spec import Model

_FOR_OUR_LAYOUT = ("rows", "paper", "replications", "replicate", "one_page", "questions")


def refuse_for_own_layout(options: Mapping[str, Any]) -> None:
    """Raises WorkbookError if an option is in use that would add to the teacher's sheet, or reshape it."""
    if name := next((name for name in _FOR_OUR_LAYOUT if options.get(name)), None):
        raise WorkbookError(f'"{name}" cannot apply to an exercise that keeps your own layout. {OTHER_WAY}')


def build(
    mastered: Mastered,
    output: str | os.PathLike[str] = ".",
    *,
    seed: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    worked_rows: int | None = None,
    given: Sequence[str] = (),
    force: bool = False,
    **options: Any,
) -> Built:
    """Write NAME-exercise.xlsx and NAME-solution.xlsx in a folder. With no seed, they have the file's own numbers.

    Raises WorkbookError, and writes neither, for an option that cannot apply or a file that is in the way.
    """
    refuse_for_own_layout(options)
    model, master = mastered.model, mastered.master
    others = {name: value for name, value in options.items() if name not in _FOR_OUR_LAYOUT}
    exercise = exercise_of(model, worked_rows, given, **others)
    outcome = run(
        model, seed=seed_for(model, exercise, seed), parameters={**_varied(model, seed), **(parameters or {})}
    )
    if fault := master.fault(outcome):
        raise WorkbookError(f"{model.name}: on these numbers {fault}. Try another seed, or other parameters.")
    paths = [Path(output) / f"{safe_name(model.name)}-{kind}.xlsx" for kind in ("exercise", "solution")]
    write_files({path: render(master, outcome, exercise, solution=path is paths[1]) for path in paths}, force=force)
    return Built(paths[0], paths[1], outcome.warnings, notes=notes_on(mastered, outcome, exercise))


def _varied(model: Model, seed: int | None) -> dict[str, Any]:
    """A sheet with a generator of its own takes other numbers only through that generator's seed."""
    varying = {name: each.vary for name, each in model.parameters.items() if each.vary}
    return {} if seed is None else {name: values[seed % len(values)] for name, values in varying.items()}
