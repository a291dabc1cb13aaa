"""Step 5: the gradebook and the feedback, for the platform."""

from collections import Counter
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for

from workbook.app import forms
from workbook.app.jobs import Job
from workbook.app.mark import start_marking
from workbook.app.platforms import steps_on
from workbook.app.projects import jobs, project, stamp
from workbook.classroom.collecting import attempts
from workbook.classroom.returning import answers, gradebook
from workbook.classroom.returning.marks import marks_in

steps = Blueprint("return", __name__)

_FILES = ("*-gradebook.*", "*-feedback.zip", gradebook.FILE, "feedback", "report.html", answers.FILE)


@steps.get("/a/<name>/return")
def show(name: str) -> str:
    found = project(name)
    marks, job = found.marks_so_far, found.job("return")
    is_ready = job and job.result == stamp(found.marks / attempts.FILE) and not (job.running or marks.is_amended)
    counts = Counter(line.status for line in marks.lines)
    page = {"counts": counts, "files": found.files_in(found.marks, _FILES), "behind": not is_ready}
    page |= {"todo": steps_on(found.choices.get("platform", ""), "return"), "export": found.chosen_file("export")}
    return render_template("return.html", project=found, step="return", job=job, **page)


@steps.post("/a/<name>/return")
def prepare(name: str) -> Any:
    """Feedback is written afresh for those to whom the teacher has given a mark or a remark."""
    found = project(name)
    jobs().check_idle(found.path)
    forms.choose_dropped(found, "export", "exports")
    found.choose(column=request.form.get("column", "").strip())
    marks, export = marks_in(found.marks, found.assignment), found.chosen_file("export")
    touched = {n.counted.key for n in marks.lines if n.counted and (n.manual or n.answers or marks.remark(n))}
    column = (found.choices["column"] or None) if export else None
    force = "force" in request.form
    start_marking(found, Job("return", "Preparing"), only=touched, gradebook=export, column=column, force=force)
    return redirect(url_for(".show", name=name), 303)
