"""Step 1: see the chosen model's exercise and solution, and change it."""

import io
from functools import lru_cache
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for

from workbook.app import forms
from workbook.app.previews import preview_of
from workbook.app.projects import Project, jobs, project, stamp
from workbook.errors import WorkbookError
from workbook.files.output import write_file
from workbook.files.text import read_text
from workbook.spec import ModelError, loads
from workbook.spec.amending import chance_lists, with_entries
from workbook.spec.loader import with_parameters
from workbook.spreadsheet.reading import read

steps = Blueprint("choose", __name__)


@steps.get("/a/<name>/")
def show(name: str, refused: str = "") -> str:
    """If the form's values are `refused`, they are shown again as they were typed."""
    found, page = project(name), dict[str, Any](trouble=refused, typed=request.form)
    source = found.source
    if source and found.is_workbook:
        page["sheets"] = _sheets_with_formulas(source, stamp(source))
    elif source:
        page["text"] = read_text(source)
    try:
        page["model"] = model = found.model
        page["fields"] = forms.parameter_fields(
            model, forms.changed_parameters(model) or found.choices.get("parameters")
        )
        page["chances"] = chance_lists(model) if "text" in page else []
        page["report"] = list(imported.report.lines()) if (imported := found.imported) else []
        page["preview"] = preview_of(found)
    except ModelError as error:
        page["problems"] = error.problems[:20]
    except WorkbookError as error:
        page["trouble"] = str(error).replace(f"{source}: ", "").partition("\n  --sheet")[0]
    return render_template("choose.html", project=found, step="choose", **page)


@lru_cache(maxsize=8)
def _sheets_with_formulas(path: Path, stamp: object) -> list[str]:
    try:
        return [name for name, sheet in read(path).sheets.items() if sheet.formulas]
    except WorkbookError:
        return []


@steps.get("/a/<name>/<any(exercise, solution):kind>.xlsx")
def download(name: str, kind: str) -> Any:
    data = preview_of(project(name)).files[kind]
    return send_file(io.BytesIO(data), download_name=f"{name}-{kind}.xlsx", as_attachment=True)


@steps.post("/a/<name>/change")
def change(name: str) -> Any:
    """A model's text is saved even with faults, which the page then shows."""
    found = project(name)
    source = found.source or abort(404)
    jobs().check_idle(found.path)
    if "sheet" in request.form:
        found.choose(sheet=request.form["sheet"], parameters={})
    elif request.form.get("stamp") != str(stamp(source)):
        raise WorkbookError(f"{source.name} was changed elsewhere after this page was opened. Here it is as it is now.")
    elif "text" in request.form:
        write_file(source, request.form["text"].replace("\r\n", "\n").encode(), force=True)
    elif refused := _apply(found, source):
        return show(name, refused)
    return redirect(url_for(".show", name=name), 303)


def _apply(found: Project, source: Path) -> str:
    """Why the parameters and probabilities cannot be taken, if they cannot."""
    model, parameters = found.model, forms.changed_parameters(found.model)
    try:
        with_parameters(model, parameters)
        if found.is_workbook:
            found.choose(parameters=parameters)
        else:
            chances = {each.path: request.form.getlist(f"chances:{each.key}") for each in chance_lists(model)}
            loads(text := with_entries(model, parameters, chances), model.name)
            write_file(source, text.encode(), force=True)
    except ModelError as error:
        return "\n".join(f"Nothing was changed: {each.message}. {each.hint}" for each in error.problems[:5])
    except WorkbookError as error:
        return f"Nothing was changed: {str(error).removeprefix(f'{model.file}: ')}"
    return ""


steps.add_app_template_global(stamp)
