"""Step 3: mark what the class handed in."""

from collections import Counter
from collections.abc import Collection
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for

from workbook.app import forms
from workbook.app.jobs import Job
from workbook.app.platforms import steps_on
from workbook.app.projects import Project, jobs, project, stamp
from workbook.classroom import verify_class
from workbook.classroom.assignment import FILE
from workbook.classroom.collecting import attempts
from workbook.errors import WorkbookError

steps = Blueprint("mark", __name__)


@steps.get("/a/<name>/mark")
def show(name: str) -> str:
    found = project(name)
    counts = Counter(line.status for line in found.marks_so_far.lines)
    page = {"counts": counts, "received": [path.name for path in found.received]}
    page |= {"todo": steps_on(found.choices.get("platform", ""), "mark"), "choices": found.choices}
    return render_template("mark.html", project=found, step="mark", job=found.job("mark"), **page)


@steps.post("/a/<name>/mark")
def mark(name: str) -> Any:
    """New files are marked alone, and add to the marks. With none, or on other terms, all are marked again."""
    found = project(name)
    jobs().check_idle(found.path)
    terms = {key: key in request.form for key in ("by_hand", "hide_answers")}
    same_terms = found.is_marked and all(bool(found.choices.get(key)) == value for key, value in terms.items())
    found.choose(**terms)
    new = [forms.keep(file, found.handed_in) for file in forms.dropped("files")]
    if not found.received:
        raise WorkbookError("Drop in the platform's download, or the students' files.")
    start_marking(found, Job("mark", "Marking"), paths=new if same_terms else [])
    return redirect(url_for(".show", name=name), 303)


def start_marking(found: Project, job: Job, paths: Collection[Any] = (), **keywords: Any) -> None:
    """On the terms that the teacher last chose."""
    choices, output = found.choices, found.marks
    paths = list(paths) or found.received
    keywords |= {"by_hand": bool(choices.get("by_hand")), "answers": not choices.get("hide_answers")}

    def work(job: Job) -> None:
        marked = verify_class(found.path / FILE, paths, output, progress=job.progress, **keywords)
        job.remarks = list(marked.warnings)
        if marked.ignored:
            job.remarks.append(f"Not submissions: {', '.join(marked.ignored[:8])}.")
        job.result = stamp(output / attempts.FILE)

    jobs().start(found.path, job, work)
