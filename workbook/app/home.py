"""The first page: the assignments so far, and a new one from a template or a dropped file."""

from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

from flask import Blueprint, current_app, redirect, render_template, request, send_from_directory, url_for

from workbook.api import WORKBOOK_ENDINGS
from workbook.app import forms
from workbook.app.projects import new_project, projects
from workbook.errors import WorkbookError
from workbook.spec import load, templates
from workbook.spec.amending import own_copy
from workbook.spec.catalogue import title_of

steps = Blueprint("home", __name__)

_MOST_MODEL_BYTES = 50_000_000


@cache
def _gallery() -> list[tuple[str, list[tuple[str, str]]]]:
    """Queues first, since that is where a course begins."""
    topics = groupby(templates().items(), key=lambda each: each[1].parent.name)
    listed = [(topic, [(name, title_of(path)) for name, path in members]) for topic, members in topics]
    return sorted(listed, key=lambda each: (each[0] != "queues", each[0] != "inventory", each[0] == "experiments"))


@steps.get("/")
def show() -> str:
    return render_template("home.html", projects=projects(), gallery=_gallery(), folder=current_app.config["FOLDER"])


@steps.get("/pictures/<name>.png")
def picture(name: str) -> Any:
    installed, in_checkout = Path(__file__).with_name("pictures"), Path(__file__).parents[2] / "docs" / "pictures"
    return send_from_directory(installed if installed.is_dir() else in_checkout, f"{name}.png", max_age=3600)


@steps.post("/new")
def new() -> Any:
    if files := forms.dropped("file"):
        name, data = forms.name_of(files[0]), files[0].read(_MOST_MODEL_BYTES + 1)
        if not name.lower().endswith((*WORKBOOK_ENDINGS, ".yaml", ".yml")) or len(data) > _MOST_MODEL_BYTES:
            raise WorkbookError(f"{name}: drop in a workbook (.xlsx, .xls or .ods) or a model (.yaml) of up to 50 MB.")
        made = new_project(Path(name).stem, name, data)
    elif (template := request.form.get("template")) in templates():
        made = new_project(template, f"{template}.yaml", own_copy(load(template)).encode())
    else:
        raise WorkbookError("Choose a template, or drop in a file.")
    return redirect(url_for("choose.show", name=made.name), 303)
