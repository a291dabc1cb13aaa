"""Writing each student's exercise and solution, on every core if they are many."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from functools import partial
from typing import TypeVar

from workbook.classroom.assignment import Assignment, Student, Terms
from workbook.classroom.folder import Folder
from workbook.compute import Run
from workbook.errors import WorkbookError
from workbook.excel import layout_of
from workbook.excel.building import render
from workbook.files.isolation import Casualty, map_isolated
from workbook.handouts import rendering as handouts

_WORTH_WORKERS = 20_000  # Cells. Fewer are written before other processes have started.

Made = TypeVar("Made")


def write_workbooks(
    assignment: Assignment,
    folder: Folder,
    basis: Assignment | None,
    runs: Mapping[str, Run],
    workers: int | None,
    progress: Callable[[int, int], None] | None,
) -> None:
    """Workbooks that are already there for the same variant are left alone, even if the teacher has edited them.

    `runs` are those at hand, by the student's id.
    """
    solutions = (True,) if assignment.one_file else (False, True)
    before = basis.students if basis and basis.terms == assignment.terms and not folder.force else {}

    def is_there(student: Student, solution: bool) -> bool:
        same = student.id in before and before[student.id].name == student.name
        return same and folder.holds(student.workbook(solution))

    waiting = [each for each in assignment.students.values() if not all(is_there(each, kind) for kind in solutions)]
    runs = {} if _takes_workers(assignment, waiting, workers) else runs  # A run cannot go to another process.
    job = partial(_render, assignment.terms, assignment.id, solutions, runs)
    for done, (student, files) in enumerate(for_each(assignment, waiting, workers, job), 1):
        for solution, data in zip(solutions, files, strict=True):
            if not is_there(student, solution):
                folder.write(student.workbook(solution), data)
        if progress:
            progress(done, len(waiting))


def for_each(
    assignment: Assignment, students: list[Student], workers: int | None, job: Callable[[Student], Made]
) -> Iterator[tuple[Student, Made]]:
    """In any order. Raises WorkbookError if a worker dies."""
    if not _takes_workers(assignment, students, workers):
        yield from zip(students, map(job, students), strict=True)
        return
    with closing(map_isolated(job, students, workers=workers, seconds=3600, memory=8_000_000_000)) as outcomes:
        for index, made in outcomes:
            if isinstance(made, Casualty):
                raise WorkbookError(f"The workbooks of {students[index]} could not be built: {made.cause}")
            yield students[index], made


def _takes_workers(assignment: Assignment, students: list[Student], workers: int | None) -> bool:
    return workers != 1 and len(students) * layout_of(assignment.example()).cell_count >= _WORTH_WORKERS


def _render(
    terms: Terms, assignment: str, solutions: tuple[bool, ...], runs: Mapping[str, Run], student: Student
) -> list[bytes]:
    run = runs.get(student.id) or terms.run(student.seed, student.parameters)
    if terms.master:
        own = partial(handouts.render, terms.master, run, terms.exercise, student=student.id, assignment=assignment)
        return [own(solution=solution) for solution in solutions]
    one = partial(render, run, exercise=terms.exercise, student=student.id, student_name=student.name)
    return [one(solution=solution, assignment=assignment) for solution in solutions]
