"""Step 4: go through the doubtful files and the answers in words."""

from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for

from workbook.app.grids import Grid, grid_of, with_values
from workbook.app.jobs import Job
from workbook.app.mark import start_marking
from workbook.app.projects import Project, jobs, project
from workbook.classroom.collecting.attempts import Attempt
from workbook.classroom.returning.amending import Amendment, amend
from workbook.classroom.returning.feedback import feedback_name
from workbook.classroom.returning.gradebook import Line
from workbook.classroom.returning.marks import Marks, marks_in
from workbook.errors import WorkbookError
from workbook.formulas.addresses import parse_area
from workbook.spreadsheet.reading import read

steps = Blueprint("review", __name__)

_DOUBTFUL = ("review", "unreadable")


@steps.get("/a/<name>/review")
def show(name: str) -> str:
    found = project(name)
    marks = found.marks_so_far
    doubtful = [(place, line) for place, line in enumerate(marks.lines) if line.status in _DOUBTFUL]
    return render_template("review.html", project=found, step="review", marks=marks, doubtful=doubtful)


def _entry(found: Project, place: int) -> tuple[Marks, Line | None, Attempt | None]:
    """The students come first, and then the files that are nobody's."""
    marks = marks_in(found.marks, found.assignment)
    if place >= len(marks.lines) + len(marks.unclaimed):
        abort(404)
    line = marks.lines[place] if place < len(marks.lines) else None
    return marks, line, line.counted if line else marks.unclaimed[place - len(marks.lines)]


def _next_doubtful(marks: Marks, place: int, step: int = 1) -> int | None:
    places = [n for n, line in enumerate(marks.lines) if line.status in _DOUBTFUL]
    places += range(len(marks.lines), len(marks.lines) + len(marks.unclaimed))
    return next((each for each in places[::step] if (each - place) * step > 0), None)


@steps.get("/a/<name>/review/<int:place>")
def one(name: str, place: int) -> str:
    found = project(name)
    marks, line, attempt = _entry(found, place)
    model = found.assignment.terms.model
    columns = {n.key: n.label for table in model.tables_of() for n in table.columns.values() if not n.counts_rows}
    page: dict[str, Any] = {"line": line, "attempt": attempt, "place": place, "job": found.job("review")}
    page |= {"before": _next_doubtful(marks, place, -1), "after": _next_doubtful(marks, place)}
    page |= {"subjects": columns | {key: each.label for key, each in model.results.items()}}
    page |= {"grids": _grids(found, line, attempt) if attempt else [], "remark": line and marks.remark(line)}
    page |= {"left": sum(each.status in _DOUBTFUL for each in marks.lines) + len(marks.unclaimed)}
    return render_template("student.html", project=found, step="review", **page)


def _grids(found: Project, line: Line | None, attempt: Attempt) -> list[Grid]:
    """From the feedback file, which is the student's own behind our summary. The sheet with most findings is first."""
    try:
        book = read(found.inside(f"{found.marks.name}/{feedback_name(line.student if line else None, attempt)}"))
    except WorkbookError:
        return []
    book = with_values(book)
    looks: dict[str, dict[Any, str]] = {name: {} for name in book.sheets}
    for kind, sheet, cell in (cell for finding in attempt.findings for cell in finding["cells"]):
        looks.setdefault(sheet, {})[parse_area(cell)[:2]] = kind
    sheets = [sheet for sheet in list(book.sheets.values())[1:13] if not sheet.hidden or looks[sheet.name]]
    first = max(sheets, key=lambda sheet: (len(looks[sheet.name]), len(sheet.values)), default=None)
    return [grid_of(sheet, looks[sheet.name]) for sheet in sorted(sheets, key=lambda sheet: sheet is not first)]


@steps.post("/a/<name>/review/<int:place>")
def save(name: str, place: int) -> Any:
    found, form = project(name), request.form
    with jobs().lock:
        jobs().check_idle(found.path)
        marks, line, _ = _entry(found, place)
        if line is None or form.get("student") != line.student.id:
            raise WorkbookError("The class has changed since this page was opened. Look at the student again.")
        answers = {
            each.key: (form.get(f"mark:{each.key}", ""), form.get(f"comment:{each.key}", "")) for each in line.answers
        }
        amend(found.marks, found.assignment, line, Amendment(form.get("score", ""), form.get("remark", ""), answers))
    after = _next_doubtful(marks, place)
    return redirect(url_for(".show", name=name) if after is None else url_for(".one", name=name, place=after), 303)


@steps.post("/a/<name>/review/<int:place>/again")
def again(name: str, place: int) -> Any:
    """Mark one file again, with a column pointed at or with its student named."""
    found, form = project(name), request.form
    _, line, attempt = _entry(found, place)
    if attempt is None or not found.received:
        raise WorkbookError("The file itself is not in this folder. Drop the download in under Mark first.")
    mapping = {**attempt.corrections, form["subject"]: form.get("where", "")} if "subject" in form else None
    student = form.get("owner", "").strip().rpartition("(")[2].rstrip(")") or None
    start_marking(found, Job("review", "Marking"), only={attempt.key}, mapping=mapping, student=student)
    return redirect(url_for(".one", name=name, place=place) if line else url_for(".show", name=name), 303)
