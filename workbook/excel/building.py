"""Building the exercise and the solution of one variant."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from workbook.compute import Run, Variant, run
from workbook.compute.generator import DEFAULT_SEED
from workbook.compute.series import plain
from workbook.compute.variant import set_up
from workbook.errors import WorkbookError
from workbook.excel.cautions import cautions
from workbook.excel.layout import layout_of
from workbook.excel.live import live_warnings
from workbook.excel.record import Record
from workbook.excel.writer import Writer
from workbook.files.output import safe_name, write_files
from workbook.language import say, speaking
from workbook.spec import Model, ModelLike, load
from workbook.spec.exercise import check_options, options_of, random_streams, with_options
from workbook.spec.loader import in_language
from workbook.spec.model import Exercise
from workbook.spec.problems import suggestion
from workbook.spec.slips import slips

_KINDS = ("exercise", "solution")


@dataclass(frozen=True)
class Built:
    exercise: Path
    solution: Path
    warnings: list[str]
    extras: list[Path] = field(default_factory=list)
    """The pages to print."""
    notes: list[str] = field(default_factory=list, kw_only=True)
    """What was changed and removed, where the exercise was made of a teacher's own file."""


def exercise_of(model: Model, worked_rows: int | None = None, given: Sequence[str] = (), **options: Any) -> Exercise:
    """The model's exercise, with more of it given, and other options. Raises WorkbookError for a bad one."""
    given = (given,) if isinstance(given, str) else tuple(given)
    for name in given:
        if name not in model.givable:
            raise WorkbookError(
                f'{model.file}: there is no table, distribution, column or result "{name}" to give. '
                f"{suggestion(name, model.givable)}"
            )
    rows = model.exercise.worked_rows if worked_rows is None else worked_rows
    exercise = with_options(model.exercise, options)
    exercise = exercise.frozen if options.get("live") is False and not options.get("replications") else exercise
    exercise = replace(exercise, replicate=()) if options.get("replications") == 0 else exercise
    check_options(model, exercise)
    needed = ("distributions",) * bool(rows and exercise.is_live)  # Worked rows must follow F9 from the start.
    return replace(exercise, worked_rows=rows, given=tuple(dict.fromkeys((*exercise.given, *given, *needed))))


def handed_out(source: ModelLike, rows: int | None, parameters: Mapping[str, Any] | None) -> dict[str, Any]:
    """The rows and parameters of the model's size for handing out, under those asked for. Raises WorkbookError."""
    model = load(source)
    if model.handout is None:
        raise WorkbookError(f'{model.file}: the model has no "handout". Choose a size with --rows or --set.')
    return {"rows": rows or model.handout.rows, "parameters": {**model.handout.parameters, **(parameters or {})}}


def seed_for(model: Model, exercise: Exercise, seed: int | None) -> int | None:
    """A live workbook needs more numbers than a list with an end has, so it is seeded."""
    ending = any(model.streams[name].redraw or model.streams[name].then_blank for name in random_streams(model))
    return DEFAULT_SEED if seed is None and exercise.is_live and ending else seed


def record_of(run: Run, exercise: Exercise, student: str | None, assignment: str | None) -> Record:
    settings = {name: plain(run.parameters[name]) or run.parameters[name] for name in run.variant.parameters}
    return Record(
        run.model.name,
        Variant(run.variant.seed, run.variant.rows, settings),
        exercise.worked_rows,
        exercise.given,
        student,
        assignment,
        options_of(exercise, answers=False),
    )


def render(
    run: Run,
    *,
    solution: bool,
    exercise: Exercise | None = None,
    student: str | None = None,
    student_name: str = "",
    assignment: str | None = None,
) -> bytes:
    """One workbook, as the bytes of an .xlsx file. The same arguments give the same bytes."""
    exercise = exercise or run.model.exercise
    record = record_of(run, exercise, student, assignment)
    owner = f"{student_name} ({student})" if student_name and student else student
    with warnings.catch_warnings(), speaking(exercise.language):
        warnings.simplefilter("error", UserWarning)  # XlsxWriter warns of what it leaves out.
        return Writer(run, layout_of(run, exercise), solution).write(record, _subtitle(solution, owner))


def _subtitle(solution: bool, owner: str | None) -> str:
    if not owner:
        return say("Solution") if solution else say("Exercise")
    return say("Solution for {student}", student=owner) if solution else say("Exercise for {student}", student=owner)


def build(
    model: ModelLike,
    output: str | os.PathLike[str] = ".",
    *,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    worked_rows: int | None = None,
    given: Sequence[str] = (),
    force: bool = False,
    extras: Callable[[Run, Exercise], Mapping[str, bytes]] | None = None,
    **options: Any,
) -> Built:
    """Write NAME-exercise.xlsx and NAME-solution.xlsx in a folder. `extras` gives other files, by their endings.

    Raises WorkbookError, and writes neither, if one is already there with other contents and `force` is not set.
    """
    model = set_up(load(model), Variant(seed, rows, parameters or {})).model
    exercise = exercise_of(model, worked_rows, given, **options)
    model = in_language(model, exercise.language)
    outcome = run(model, seed=seed_for(model, exercise, seed), rows=rows, parameters=parameters)
    files = {f"{kind}.xlsx": render(outcome, solution=kind == "solution", exercise=exercise) for kind in _KINDS}
    files |= extras(outcome, exercise) if extras else {}
    paths = {Path(output) / f"{safe_name(model.name)}-{ending}": data for ending, data in files.items()}
    write_files(paths, force=force)
    first, second, *others = paths
    notes = [*slips(model), *outcome.warnings, *outcome.partings, *cautions(outcome, layout_of(outcome, exercise))]
    return Built(first, second, [*dict.fromkeys(notes), *live_warnings(model, exercise)], others)
