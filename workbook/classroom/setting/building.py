"""Building a class's workbooks and its assignment.yaml from a model and a roster."""

import os
import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from workbook.classroom.assignment import FILE, Assignment, is_assignment, parse_assignment, read_assignment
from workbook.classroom.folder import Folder
from workbook.classroom.parcels import write_handout
from workbook.classroom.roster import Roster, read_roster
from workbook.classroom.setting.autograder import autograder_zip, points_of
from workbook.classroom.setting.enrolling import enrolled
from workbook.classroom.setting.one_file.building import ONE_FILE, shared_exercise
from workbook.classroom.setting.paper import write_pages
from workbook.classroom.setting.terms import Wishes, terms_and_basis
from workbook.classroom.setting.variants import Dealer, derived
from workbook.classroom.setting.workbooks import for_each, write_workbooks
from workbook.errors import WorkbookError
from workbook.excel import layout_of
from workbook.excel.cautions import cautions
from workbook.excel.live import live_warnings
from workbook.handouts import rendering as handouts
from workbook.handouts.building import refuse_for_own_layout
from workbook.handouts.mastering import Mastered
from workbook.spec import ModelLike, load
from workbook.spec.slips import slips

_PAGES = {"paper/exercises.html": False, "paper/keys.html": True}
_AUTOGRADER = "gradescope.zip"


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
    wishes = Wishes(seed, rows, parameters or {}, worked_rows, given, options)
    terms, basis = terms_and_basis(model, wishes, earlier, force)
    if terms.master:
        refuse_for_own_layout({"paper": paper})
    dealer = Dealer(terms, _secret(seed, basis))
    if earlier and not force and (earlier.terms, earlier.secret) != (terms, dealer.secret):
        raise WorkbookError(
            f"{folder.path / FILE}: this folder holds an assignment with another model, seed or options. "
            "To add students to it, give that file as the model. To replace it, use --force."
        )
    one_file = bool(basis and basis.one_file) if one_file is None else one_file
    basis = basis if basis and basis.secret == dealer.secret else None
    students, warnings = enrolled(people, dealer, basis)
    identity = f"{derived(dealer.secret, 'assignment', terms.name):064x}"[:12]
    assignment = Assignment(identity, dealer.secret, terms, students, one_file)
    with folder:
        if earlier:
            folder.absorb(FILE)
        if one_file:
            shared = shared_exercise(assignment, partial(for_each, assignment, list(students.values()), workers))
            folder.write(ONE_FILE, shared)
        extras = _write_assignment(assignment, folder, paper, gradescope)
        write_workbooks(assignment, folder, basis, dealer.runs, workers, progress)
        extras += write_handout(assignment, people, folder)
    warnings += _warnings(assignment, earlier, people, folder.path)
    if not (isinstance(model, Mastered) or is_assignment(model)):
        warnings += slips(load(model))
    notes = handouts.notes_on(model, assignment.example(), terms.exercise) if isinstance(model, Mastered) else []
    return _built(assignment, folder.path, people.platform, extras, warnings, notes)


def _secret(seed: int | None, basis: Assignment | None) -> str:
    if seed is not None:
        return f"{derived(str(seed), 'secret'):064x}"
    return basis.secret if basis else secrets.token_hex(32)


def _write_assignment(assignment: Assignment, folder: Folder, paper: bool, gradescope: bool) -> list[str]:
    """Write all but the workbooks, and name the extras. One that was asked for before is kept up to date."""
    text, extras = assignment.text(), []
    parse_assignment(text, FILE)  # Beyond the reader's limits, it is better to fail now than when marking.
    folder.write(FILE, text.encode())
    for name, key in _PAGES.items():
        if paper or folder.holds(name):
            write_pages(assignment, draft := folder.draft(), key=key)
            folder.place(name, draft)
            extras.append(name)
    if gradescope or folder.holds(_AUTOGRADER):
        folder.write(_AUTOGRADER, autograder_zip(text))
        extras.append(_AUTOGRADER)
    return extras


def _warnings(assignment: Assignment, earlier: Assignment | None, people: Roster, folder: Path) -> Iterator[str]:
    terms, shared_before = assignment.terms, earlier.students if earlier and earlier.one_file else {}
    if assignment.one_file and shared_before and (added := len(assignment.students.keys() - shared_before.keys())):
        yield f"Hand out {folder / ONE_FILE} again: its earlier copies lack the new students ({added:,})."
    yield from people.warnings
    yield from live_warnings(terms.model, terms.exercise)
    if not terms.master:
        example = assignment.example()
        yield from cautions(example, layout_of(example, terms.exercise))


def _built(
    assignment: Assignment, folder: Path, platform: str, extras: list[str], warnings: list[str], notes: list[str]
) -> BuiltClass:
    shared, students = folder / ONE_FILE if assignment.one_file else None, assignment.students.values()
    exercises = {each.id: shared or folder / each.workbook(solution=False) for each in students}
    solutions = {each.id: folder / each.workbook(solution=True) for each in students}
    platforms = [platform] if platform else []
    if _AUTOGRADER in extras:
        notes = [*notes, f"On Gradescope, give the autograder {points_of(assignment):g} points."]
        platforms.append("gradescope")
    paths = [folder / name for name in extras]
    return BuiltClass(folder / FILE, exercises, solutions, paths, warnings, notes, shared, platforms)
