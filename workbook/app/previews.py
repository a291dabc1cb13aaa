"""An assignment's exercise and solution on the model's own numbers, before there is a class."""

from dataclasses import dataclass
from functools import lru_cache
from tempfile import TemporaryDirectory
from typing import Any

from workbook import api
from workbook.app.grids import Grid, grid_of
from workbook.app.projects import Project, stamp
from workbook.spreadsheet.reading import read


@dataclass(frozen=True)
class Preview:
    """`grids` and `files` each have an "exercise" and a "solution"."""

    grids: dict[str, list[Grid]]
    files: dict[str, bytes]
    remarks: list[str]


def preview_of(found: Project) -> Preview:
    """Raises WorkbookError if the model cannot be built."""
    source, choices = found.source, found.choices
    model = source if found.is_workbook else found.model
    return _built(model, source and stamp(source), choices.get("sheet"), tuple(choices.get("parameters", {}).items()))


@lru_cache(maxsize=8)
def _built(model: Any, stamp: object, sheet: str | None, parameters: Any) -> Preview:
    with TemporaryDirectory(prefix="workbook-") as folder:
        built = api.build(model, folder, parameters=dict(parameters), sheet=sheet)
        exercise, solution = read(built.exercise), read(built.solution)
        files = {"exercise": built.exercise.read_bytes(), "solution": built.solution.read_bytes()}
    grids: dict[str, list[Grid]] = {"exercise": [], "solution": []}
    for name, solved in solution.sheets.items():
        if (blank := exercise.sheets.get(name)) and not blank.hidden:
            answers = dict.fromkeys(solved.formulas.keys() - blank.formulas.keys() - blank.values.keys(), "answer")
            grids["exercise"].append(grid_of(blank, answers))
            grids["solution"].append(grid_of(solved, answers))
    return Preview(grids, files, [*built.notes, *built.warnings])
