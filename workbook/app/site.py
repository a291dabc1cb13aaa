"""Putting the steps together as one site, and what is shown when something goes wrong."""

from pathlib import Path
from typing import Any

from flask import Flask, Response, flash, redirect, render_template, request, url_for
from werkzeug.exceptions import HTTPException

from workbook.app import choose, explore, files, hand_back, home, mark, review, set_work
from workbook.app.advice import OUR_FAULT, on_a_page
from workbook.app.guard import MOST_UPLOADED, guard
from workbook.app.jobs import Jobs
from workbook.errors import MENDABLE, in_words
from workbook.marking.report.sentences import figure

_REFUSALS = {
    401: "Open this page by the link that `workbook app` printed. The link is new each time the app starts.",
    403: "This page answers only to itself, at the link that `workbook app` printed.",
}
_TROUBLES = {
    404: "There is nothing here. It may have been moved or renamed in the folder.",
    413: f"That is larger than the limit of {MOST_UPLOADED / 1e9:g} GB. Drop it in several parts.",
    500: OUR_FAULT,
}


def make_site(folder: Path, token: str, port: int) -> Flask:
    site = Flask(__name__, template_folder="pages")
    site.config.update(SECRET_KEY=token, SESSION_COOKIE_NAME=f"workbook-notes-{port}", SESSION_COOKIE_SAMESITE="Strict")
    site.config.update(MAX_CONTENT_LENGTH=MOST_UPLOADED, MAX_FORM_MEMORY_SIZE=8_000_000, MAX_FORM_PARTS=6000)
    site.config.update(FOLDER=folder.resolve(), JOBS=Jobs())
    site.jinja_env.trim_blocks = site.jinja_env.lstrip_blocks = True
    site.jinja_env.filters |= {"figure": figure, "on_a_page": on_a_page}
    guard(site, token, port)
    for module in (home, choose, set_work, mark, review, hand_back, explore, files):
        site.register_blueprint(module.steps)
    for kind in MENDABLE:
        site.register_error_handler(kind, _bad_input)
    site.register_error_handler(HTTPException, _refused)
    return site


def _bad_input(error: Exception) -> Any:
    words = in_words(error)
    if request.method == "GET":
        return render_template("trouble.html", words=words), 400
    flash(words[:1500], "error")
    came_from = request.referrer if (request.referrer or "").startswith(request.host_url) else None
    return redirect(came_from or url_for("home.show"), 303)


def _refused(error: HTTPException) -> Any:
    if error.code in _REFUSALS:
        return Response(_REFUSALS[error.code], error.code, mimetype="text/plain")
    return render_template("trouble.html", words=_TROUBLES.get(error.code or 0, error.description)), error.code
