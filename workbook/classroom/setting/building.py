"""Building a class's workbooks and its assignment.yaml from a model and a roster."""

import os
import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from workbook.classroom.assignment import (
    FILE,
    Assignment,
    Student,
    Terms,
    is_assignment,
    parse_assignment,
    read_assignment,
)
from workbook.classroom.directory import loosely
from workbook.classroom.folder import Folder
from workbook.classroom.parcels import write_handout
from workbook.classroom.roster import Person, read_roster
from workbook.classroom.setting.autograder import autograder_zip, points_of
from workbook.classroom.setting.one_file.building import ONE_FILE, shared_exercise
from workbook.classroom.setting.paper import write_pages
from workbook.classroom.setting.variants import Dealer, as_setting, derived
from workbook.compute.variant import Variant, set_up
from workbook.errors import WorkbookError
from workbook.excel import layout_of
from workbook.excel.building import exercise_of, render
from workbook.excel.cautions import cautions
from workbook.excel.live import live_warnings
from workbook.files.isolation import Casualty, map_isolated
from workbook.files.output import safe_name
from workbook.handouts import rendering as handouts
from workbook.handouts.building import refuse_for_own_layout
from workbook.handouts.mastering import Mastered
from workbook.spec import Model, ModelLike, as_text, load, loads, templates
from workbook.spec.exercise import options_of

_WORTH_WORKERS = 20_000  # Cells. Fewer are written before other processes have started.
_PAGES = {"paper/exercises.html": False, "paper/keys.html": True}
_AUTOGRADER = "gradescope.zip"

Made = TypeVar("Made")


@dataclass(frozen=True)
class BuiltClass:
    assignment: Path
    exercises: dict[str, Path]
    """By the student's id, as `solutions` is."""
    solutions: dict[str, Path]
    extras: list[Path]
    """The printable pages, the autograder and Moodle's handout."""
    warnings: list[str]
    notes: list[str] = field(default_factory=list)
    """What was changed and removed, where the workbooks were made of the teacher's own file."""
    exercise: Path | None = None
    """The one file that the class shares, if it does. All the `exercises` are then this."""
    platforms: list[str] = field(default_factory=list)
    """Those that it was built for."""


def build_class(
    model: "ModelLike | Mastered",
    roster: str | os.PathLike[str],
    output: str | os.PathLike[str] = ".",
    *,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    worked_rows: int | None = None,
    given: Sequence[str] = (),
    id_column: str | None = None,
    encoding: str | None = None,
    paper: bool = False,
    gradescope: bool = False,
    one_file: bool | None = None,
    force: bool = False,
    workers: int | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> BuiltClass:
    """Write students/ID.xlsx, solutions/ID.xlsx and assignment.yaml. `model` may be an earlier assignment.yaml.

    With `one_file`, exercise.xlsx takes the place of students/. If it is None, that is as the assignment had it.
    Students already in the folder's assignment keep their numbers. Raises WorkbookError, and writes nothing, for a bad
    roster, too few fair variants, or (without `force`) a folder that holds another assignment or changed files.
    """
    people, folder = read_roster(roster, id_column, encoding), Folder(output, force)
    earlier = read_assignment(folder.path / FILE) if is_assignment(folder.path / FILE) else None
    if is_assignment(model):
        chosen = any(value is not None for value in (seed, worked_rows, *options.values()))
        if chosen or rows or parameters or given:
            raise WorkbookError(f"{model}: an assignment has its own seed, rows, parameters, given cells and options")
        basis: Assignment | None = read_assignment(str(model))
    else:
        basis = earlier
        if earlier and not force and isinstance(model, str) and _is_reworded(model, earlier.terms):
            model = loads(earlier.terms.model_text, earlier.terms.name)
    terms = (
        basis.terms if basis and is_assignment(model) else _terms(model, rows, parameters, worked_rows, given, options)
    )
    if terms.master:
        refuse_for_own_layout({"paper": paper})
    secret = f"{derived(str(seed), 'secret'):064x}" if seed is not None else basis.secret if basis else None
    if earlier and not force and (earlier.terms, earlier.secret) != (terms, secret):
        raise WorkbookError(
            f"{folder.path / FILE}: this folder holds an assignment with another model, seed or options. "
            "To add students to it, give that file as the model. To replace it, use --force."
        )
    one_file = bool(basis and basis.one_file) if one_file is None else one_file
    basis = basis if basis and basis.secret == secret else None
    assignment, warnings = _dealt(terms, secret or secrets.token_hex(32), people, basis)
    assignment = replace(assignment, one_file=one_file)
    with folder:
        if earlier:
            folder.absorb(FILE)
        if one_file:
            for_each = partial(_for_each, assignment, list(assignment.students.values()), workers)
            folder.write(ONE_FILE, shared_exercise(assignment, for_each))
        extras = _write(assignment, folder, paper, gradescope)
        _write_workbooks(assignment, folder, basis if basis and basis.terms == terms else None, workers, progress)
        extras += write_handout(assignment, people, folder)
    exercises, solutions = (
        {each.id: folder.path / _workbooks(each)[kind] for each in assignment.students.values()} for kind in (0, 1)
    )
    shared = folder.path / ONE_FILE if one_file else None
    exercises = dict.fromkeys(exercises, shared) if shared else exercises
    if shared and earlier and earlier.one_file and (added := len(assignment.students.keys() - earlier.students.keys())):
        warnings.append(f"Hand out {shared} again: its earlier copies lack the new students ({added:,}).")
    warnings += [*people.warnings, *live_warnings(terms.model, terms.exercise)]
    if not terms.master:
        example = assignment.run(next(iter(exercises)))
        warnings += cautions(example, layout_of(example, terms.exercise))
    notes = (
        handouts.notes_on(model, assignment.run(next(iter(exercises))), terms.exercise)
        if isinstance(model, Mastered)
        else []
    )
    notes += [f"On Gradescope, give the autograder {points_of(assignment):g} points."] if _AUTOGRADER in extras else []
    paths = [folder.path / name for name in extras]
    platforms = [each for each in (people.platform, "gradescope" * (_AUTOGRADER in extras)) if each]
    return BuiltClass(folder.path / FILE, exercises, solutions, paths, warnings, notes, shared, platforms)


def _is_reworded(template: str, terms: Terms) -> bool:
    """True if the terms are that template's, as some release worded it. The class then keeps its wording."""

    def workings(model: Model) -> list[Any]:
        return [
            {key: (each.first, each.rest) for key, each in model.columns.items()},
            {name: (each.value, each.vary) for name, each in model.parameters.items()},
            {name: each.given for name, each in model.streams.items()},
            {name: each.formula for name, each in model.results.items()},
        ]

    return template == terms.name and template in templates() and workings(load(template)) == workings(terms.model)


def _terms(
    source: "ModelLike | Mastered",
    rows: int | None,
    parameters: Mapping[str, Any] | None,
    worked: int | None,
    given: Sequence[str],
    options: Mapping[str, Any],
) -> Terms:
    model, master = (source.model, source.master) if isinstance(source, Mastered) else (load(source), None)
    if master:
        refuse_for_own_layout({"rows": rows, **options})
    values = set_up(model, Variant(None, rows, parameters or {})).parameters
    exercise = exercise_of(model, worked, given, **options)
    settings = {name: as_setting(values[name]) for name in parameters or {}}
    return Terms(
        model.name.strip(),
        as_text(model),
        rows,
        settings,
        exercise.worked_rows,
        exercise.given,
        options=options_of(exercise),
        master=master,
    )


def _dealt(terms: Terms, secret: str, people: list[Person], basis: Assignment | None) -> tuple[Assignment, list[str]]:
    """Those who had a variant come first, and the rest in order of id, so the roster's order changes nothing."""
    earlier = dict(basis.students) if basis else {}
    listed = _with_earlier_ids(people, earlier)
    everyone: dict[str, Person] = listed | {key: each for key, each in earlier.items() if key not in listed}
    dealer, students = Dealer(terms, secret), {}
    files = {each.file.casefold() for each in earlier.values()}
    for key in sorted(everyone, key=lambda key: (key not in earlier, safe_name(key) != key, key)):
        person, old = everyone[key], earlier.get(key)
        if old and basis and basis.terms == terms:
            dealer.keep(old)
            seed, parameters = old.seed, old.parameters
        else:
            seed, parameters = dealer.deal(key, old)
        file = old.file if old else _free_name(key, files)
        aliases = tuple(dict.fromkeys((*(old.aliases if old else ()), *person.aliases)))
        name = person.name or (old.name if old else "")
        students[key] = Student(key, name, aliases, file=file, seed=seed, parameters=parameters)
    warnings = ["The sheet has no random numbers, so all students get the same exercise."] * dealer.all_alike
    if gone := [key for key in earlier if key not in listed]:
        warnings.append(f"{len(gone)} no longer on the roster stay in the assignment: {', '.join(gone[:10])}")
    for key, warning in list(dealer.warnings.items())[:1]:
        warnings.append(f"{len(dealer.warnings)} of the variants have a warning. That of {key} is: {warning}")
    identity = f"{derived(secret, 'assignment', terms.name):064x}"[:12]
    return Assignment(identity, secret, terms, {key: students[key] for key in everyone}), warnings


def _with_earlier_ids(people: list[Person], earlier: Mapping[str, Student]) -> dict[str, Person]:
    """Student 007 is the same student after Excel has saved the roster with 7."""
    present = {person.id for person in people}
    absent = {loosely(key): key for key in earlier if key not in present}
    people = [
        each if each.id in earlier else replace(each, id=absent.pop(loosely(each.id), each.id)) for each in people
    ]
    return {person.id: person for person in people}


def _free_name(student: str, taken: set[str]) -> str:
    """A file name that differs from those taken even where letter case does not count."""
    name, count = safe_name(student), 1
    while name.casefold() in taken:
        count += 1
        name = f"{safe_name(student[:30])}~{count}"
    taken.add(name.casefold())
    return name


def _write(assignment: Assignment, folder: Folder, paper: bool, gradescope: bool) -> list[str]:
    """Write all but the workbooks, and name the extras. One that was asked for before is kept up to date."""
    text, extras = assignment.text(), []
    parse_assignment(text, FILE)  # Beyond the reader's limits, it is better to fail now than when marking.
    folder.write(FILE, text.encode())
    for name, key in _PAGES.items():
        if paper or (name in folder.written and (folder.path / name).exists()):
            write_pages(assignment, draft := folder.draft(), key=key)
            folder.place(name, draft)
            extras.append(name)
    if gradescope or (_AUTOGRADER in folder.written and (folder.path / _AUTOGRADER).exists()):
        folder.write(_AUTOGRADER, autograder_zip(text))
        extras.append(_AUTOGRADER)
    return extras


def _workbooks(student: Student) -> tuple[str, str]:
    return f"students/{student.file}.xlsx", f"solutions/{student.file}.xlsx"


def _write_workbooks(
    assignment: Assignment,
    folder: Folder,
    unchanged: Assignment | None,
    workers: int | None,
    progress: Callable[[int, int], None] | None,
) -> None:
    """Workbooks that are already there for the same variant are left alone, even if the teacher has edited them."""

    kinds = (True,) if assignment.one_file else (False, True)  # Whether each is the solution.

    def needed(student: Student) -> list[str]:
        old = unchanged.students.get(student.id) if unchanged else None
        same = old is not None and old.name == student.name
        return [
            name
            for name in (_workbooks(student)[kind] for kind in kinds)
            if not (same and name in folder.written and (folder.path / name).is_file() and not folder.force)
        ]

    waiting = [student for student in assignment.students.values() if needed(student)]
    job = partial(_render, assignment.terms, assignment.id, kinds)
    for done, (student, files) in enumerate(_for_each(assignment, waiting, workers, job), 1):
        for kind, data in zip(kinds, files, strict=True):
            if (name := _workbooks(student)[kind]) in needed(student):
                folder.write(name, data)
        if progress:
            progress(done, len(waiting))


def _for_each(
    assignment: Assignment, students: list[Student], workers: int | None, job: Callable[[Student], Made]
) -> Iterator[tuple[Student, Made]]:
    blocks = layout_of(assignment.run(next(iter(assignment.students)))).blocks.values()
    cells = len(students) * sum(block.size.room * len(block.columns) for block in blocks)
    if cells < _WORTH_WORKERS or workers == 1:
        yield from zip(students, map(job, students), strict=True)
        return
    with closing(map_isolated(job, students, workers=workers, seconds=3600, memory=8_000_000_000)) as outcomes:
        for index, made in outcomes:
            if isinstance(made, Casualty):
                raise WorkbookError(f"The workbooks of {students[index]} could not be built: {made.cause}")
            yield students[index], made


def _render(terms: Terms, assignment: str, kinds: tuple[bool, ...], student: Student) -> list[bytes]:
    run = terms.run(student.seed, student.parameters)
    if terms.master:
        own = partial(handouts.render, terms.master, run, terms.exercise, student=student.id, assignment=assignment)
        return [own(solution=solution) for solution in kinds]
    one = partial(render, run, exercise=terms.exercise, student=student.id, student_name=student.name)
    return [one(solution=solution, assignment=assignment) for solution in kinds]
