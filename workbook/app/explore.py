"""Step 6: run or replicate the model."""

import io
import math
from dataclasses import dataclass, field
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for

from workbook.app import forms
from workbook.app.jobs import Job
from workbook.app.projects import jobs, project
from workbook.compute import Run, run
from workbook.compute.export import csv_files
from workbook.files.output import csv_bytes
from workbook.spec import Model
from workbook.spec.loader import with_parameters
from workbook.spec.slips import slips

steps = Blueprint("explore", __name__)

_ROWS_SHOWN, _MOST_CHARTS = 25, 4
_SUMMARY = {"mean": "Mean", "low": "95% interval from", "high": "to", "sd": "Standard deviation"}
_SUMMARY |= {"min": "Least", "median": "Median", "max": "Most"}


@dataclass
class Exploration:
    """Tables as a title, headers and rows of text; and files to download, of which pictures are shown too."""

    tables: list[tuple[str, list[str], list[list[str]]]] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)


@steps.get("/a/<name>/explore")
def show(name: str) -> str:
    found = project(name)
    last = found.choices.get("explore", {})
    fields = forms.parameter_fields(found.model, last.get("parameters", found.choices.get("parameters")))
    page = {"model": found.model, "fields": fields, "last": last, "job": found.job("explore")}
    return render_template("explore.html", project=found, step="explore", **page)


@steps.post("/a/<name>/explore")
def start(name: str) -> Any:
    found = project(name)
    model, count = found.model, forms.whole_number("n", "The number of replications", 2)
    variant = {
        "seed": forms.whole_number("seed", "The seed"),
        "rows": forms.whole_number("rows", "The number of rows", 1),
    }
    replicating = "replicate" in request.form
    if variant["rows"] and variant["seed"] is None and not replicating:
        variant["seed"] = 1  # The given numbers would run out.
    keywords: dict[str, Any] = variant | {"parameters": forms.changed_parameters(model)}
    found.choose(explore=keywords | {"n": count})

    def work(job: Job) -> None:
        job.result = _replicated(model, count, keywords, job) if replicating else _one_run(run(model, **keywords), job)

    jobs().start(found.path, Job("explore", "Replicating" if replicating else "Running"), work)
    return redirect(url_for(".show", name=name), 303)


def _one_run(done: Run, job: Job) -> Exploration:
    model, found = done.model, Exploration(files=csv_files(done))
    results = [
        [model.told(n.header, done.parameters), n.shown(_short(done.value(key)))] for key, n in model.results.items()
    ]
    if results:
        found.tables.append(("Results", ["Result", "Value"], results))
    for table in model.tables_of():
        columns = [[n.shown(cell) for cell in done.part(n.key, slice(_ROWS_SHOWN))] for n in table.columns.values()]
        count, headers = done.rows(table.name), [model.told(n.header, done.parameters) for n in table.columns.values()]
        part = f"the first {_ROWS_SHOWN} of " if count > _ROWS_SHOWN else ""
        title = f"{table.label}: {part}{count:,} rows"
        found.tables.append((title, headers, [*map(list, zip(*columns, strict=True))]))
    for chart in list(model.charts)[:_MOST_CHARTS]:
        done.plot(chart).savefig(picture := io.BytesIO(), format="png", dpi=110)
        found.files[f"{model.name}-{chart}.png"] = picture.getvalue()
    job.remarks = [*slips(model), *done.warnings]
    return found


def _replicated(model: Model, count: int | None, keywords: dict[str, Any], job: Job) -> Exploration:
    from workbook.stats import replicate

    runs = replicate(model, count, progress=job.progress, **keywords)
    model, parameters = with_parameters(model, keywords["parameters"])
    values = runs.values.reset_index()
    rows = [
        _summary_row(model, parameters, name, figures) for name, *figures in runs.summary[list(_SUMMARY)].itertuples()
    ]
    headers = ["Result", *_SUMMARY.values()]
    stem = f"{model.name}-replications"
    files = {file: runs.to_bytes(file) for file in (f"{stem}.png", f"{stem}.xlsx")}
    files[f"{stem}.csv"] = csv_bytes([values.columns, *values.itertuples(index=False)])
    job.remarks = runs.warnings
    return Exploration([(f"{len(values):,} replications", headers, rows)], files)


def _short(value: Any) -> Any:
    return float(f"{value:.6g}") if isinstance(value, float) and abs(value) < 1e5 else value


def _summary_row(model: Model, parameters: dict[str, Any], name: str, figures: list[float]) -> list[str]:
    result = model.results[name]
    shown = result.shown if result.has_unit else _figure
    return [model.told(result.header, parameters), *("" if math.isnan(n) else shown(float(n)) for n in figures)]


def _figure(value: float) -> str:
    return f"{value:.4g}" if abs(value) < 1000 else f"{value:,.0f}"


@steps.get("/a/<name>/explore/<file>")
def download(name: str, file: str) -> Any:
    job = project(name).job("explore")
    if not (job and job.result and file in job.result.files):
        abort(404)
    return send_file(io.BytesIO(job.result.files[file]), download_name=file, as_attachment=not file.endswith(".png"))
