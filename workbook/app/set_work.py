"""Step 2: set the exercise to a class."""

from contextlib import suppress
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for

from workbook import api
from workbook.app import forms
from workbook.app.jobs import Job
from workbook.app.platforms import PLATFORMS, steps_on
from workbook.app.projects import Project, jobs, project
from workbook.classroom.assignment import FILE
from workbook.errors import WorkbookError
from workbook.language import LANGUAGES

steps = Blueprint("set", __name__)

_SWITCHES = ("one_file", "live", "one_page", "paper", "handout")
_OF_THE_ROSTER = ("id_column", "encoding")
_FOR_STUDENTS = ("exercise.xlsx", "students", "*-handout*.zip", "paper/exercises.html")
_FOR_TEACHER = ("solutions", "paper/keys.html", "gradescope.zip", FILE)


@steps.get("/a/<name>/set")
def show(name: str) -> str:
    found = project(name)
    platform = found.choices.get("platform", "")
    files = [found.files_in(found.path, patterns) for patterns in (_FOR_STUDENTS, _FOR_TEACHER)]
    page: dict[str, Any] = {"roster": found.chosen_file("roster"), "files": files, "languages": LANGUAGES}
    page |= {"platforms": PLATFORMS, "platform": platform, "todo": steps_on(platform, "set")}
    options: dict[str, Any] = {"one_file": not found.is_workbook}
    with suppress(WorkbookError):  # Building says what is wrong with the model.
        page["has_handout"] = found.model.handout is not None
        exercise = found.model.exercise
        options |= {"live": exercise.is_live, "one_page": exercise.one_page, "language": exercise.language}
    page["options"] = options | found.choices.get("options", {})
    return render_template("set.html", project=found, step="set", job=found.job("set"), **page)


@steps.post("/a/<name>/set")
def build(name: str) -> Any:
    found = project(name)
    jobs().check_idle(found.path)
    forms.choose_dropped(found, "roster", "rosters")
    adding = "adding" in request.form
    if not adding:
        found.choose(options=_options(), platform=request.form.get("platform", ""))
        found.choose(**{field: request.form.get(field, "").strip() for field in _OF_THE_ROSTER})
    if (roster := found.chosen_file("roster")) is None:
        raise WorkbookError("Drop in a roster: a list of ids and names, or your platform's gradebook export.")
    model, keywords = (found.path / FILE, {}) if adding or not found.source else (found.source, _keywords(found))
    keywords |= {field: found.choices.get(field) or None for field in _OF_THE_ROSTER}
    keywords["force"] = "force" in request.form

    def work(job: Job) -> None:
        built = api.build(model, found.path, roster=roster, progress=job.progress, **keywords)
        job.remarks = [*built.notes, *built.warnings]

    jobs().start(found.path, Job("set", "Building"), work)
    return redirect(url_for(".show", name=name), 303)


def _options() -> dict[str, Any]:
    form = request.form
    options: dict[str, Any] = {switch: switch in form for switch in _SWITCHES}
    options["marks_by"] = "cells" if form.get("marks_by") == "cells" else "rules"
    options["worked_rows"] = forms.whole_number("worked_rows", "The number of worked rows")
    options["replications"] = forms.whole_number("replications", "The number of replications")
    options["language"] = form.get("language") or None
    options["given"] = ["distributions"] * bool(form.get("given"))
    marks = forms.whole_number("question_marks", "The marks for a question", 1) or 2
    asked = [line.strip() for line in form.get("questions", "").splitlines() if line.strip()]
    options["questions"] = [{"text": text, "marks": marks} for text in asked]
    return {key: value for key, value in options.items() if value or value == 0}


def _keywords(found: Project) -> dict[str, Any]:
    choices = found.choices
    keywords = {**choices["options"], "parameters": choices.get("parameters", {}), "sheet": choices.get("sheet")}
    return keywords | {"gradescope": choices.get("platform") == "gradescope"}
