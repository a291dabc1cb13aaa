"""The zip that Gradescope builds an autograder from. It holds this package itself, which need not be on PyPI."""

import importlib.metadata
import io
import zipfile
from pathlib import Path

import workbook
from workbook.classroom.assignment import FILE, Assignment
from workbook.compute import Variant, run_variant
from workbook.errors import WorkbookError
from workbook.marking import full_marks

_USUAL_POINTS = 100
_SETUP = """#!/usr/bin/env bash
# Gradescope runs this once. The package is in package/; only the libraries that it uses are fetched.
set -euo pipefail
cd "$(dirname "$0")"
python=python3
if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    python=python3.11
fi
if ! "$python" -c 'import ensurepip'; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y "$python" "$python-venv"
fi
"$python" -m venv venv
venv/bin/python -m pip install -r requirements.txt
"""
_RUN = """#!/usr/bin/env bash
# Gradescope runs this in /autograder for each submission.
set -euo pipefail
python=source/venv/bin/python
[ -x "$python" ] || python=python3
PYTHONPATH="$PWD/source/package" exec "$python" -X utf8 -P -c 'from workbook.classroom.gradescope import grade; grade()'
"""


def points_of(assignment: Assignment) -> float:
    """What a perfect workbook scores, without the answers in words, whatever its variant and whoever is on the roster.

    Gradescope has one total, and variants can differ in their number of cells. This is that of the model's own numbers.
    """
    terms = assignment.terms
    try:
        run = run_variant(terms.model, Variant(None, terms.rows, terms.parameters))
    except WorkbookError:
        return _USUAL_POINTS
    in_words = sum(each.marks for each in terms.exercise.questions)
    return round(full_marks(run, terms.exercise) - in_words, 2) or _USUAL_POINTS


def autograder_zip(assignment_text: str) -> bytes:
    """The same assignment and release give the same bytes."""
    package = Path(workbook.__file__).parent
    needs = [each for each in importlib.metadata.requires("simulation-workbook") or () if "extra" not in each]
    texts = {"setup.sh": _SETUP, "run_autograder": _RUN, FILE: assignment_text, "requirements.txt": "\n".join(needs)}
    members = {name: text.encode() for name, text in texts.items()}
    for path in sorted(package.rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            members[f"package/workbook/{path.relative_to(package).as_posix()}"] = path.read_bytes()
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in members.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, so that the scripts can be run even when the zip was made on Windows.
            entry.external_attr = (0o100755 if data.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return file.getvalue()
