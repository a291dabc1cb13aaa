"""What is kept of a marked file's findings, for the class report and the app."""

from typing import Any

from workbook.classroom.pages import template
from workbook.excel.arrangement import DISTRIBUTIONS
from workbook.language import in_any_language
from workbook.marking.report.findings import Excerpt, Finding, Submission, cells_in_words

KINDS = {
    "wrong": "Wrong value",
    "missing": "Left empty",
    "typed": "Typed, not a formula",
    "fragile": "Fails on other inputs",
    "error": "Spreadsheet error",
    "input-changed": "Given number changed",
}
_MOST_ROWS, _MOST_FINDINGS, _LONGEST_CELL = 40, 25, 40


def mistakes_of(submission: Submission) -> list[list[str]]:
    return [
        list(each) for each in dict.fromkeys((f.label, f.kind, f.mistake) for f in map(_chief, submission.grouped()))
    ]


def findings_of(submission: Submission) -> list[dict[str, Any]]:
    """As an Attempt keeps them."""
    return [
        {"where": cells_in_words(group, 3), "message": group[0].message}
        | {"cells": [[each.kind, each.sheet, each.cell] for each in group[: 5 * _MOST_ROWS]]}
        for group in submission.grouped()[: 2 * _MOST_FINDINGS]
    ]


def _chief(group: list[Finding]) -> Finding:
    """One bad formula is one mistake, though it is wrong in some rows and right by luck in others."""
    return min(group, key=lambda finding: finding.kind == "fragile")


def details_of(submission: Submission) -> str:
    """One student's findings and tables, as a piece of the report."""
    faults = {(finding.sheet, finding.cell): finding for finding in submission.findings}
    groups = submission.grouped()
    return template("details.html").render(
        kinds=KINDS,
        groups=[(_chief(group), cells_in_words(group, 3)) for group in groups[:_MOST_FINDINGS]],
        more=len(groups) - _MOST_FINDINGS,
        tables=[(each, _rows_shown(each, faults)) for each in submission.excerpts if _worth_showing(each, faults)],
    )


def _worth_showing(excerpt: Excerpt, faults: dict[tuple[str, str], Finding]) -> bool:
    """Sound distributions are the same for everyone."""
    cells = ((excerpt.sheet, cell) for row in excerpt.rows for cell, _ in row)
    return excerpt.sheet not in in_any_language(DISTRIBUTIONS) or not faults.keys().isdisjoint(cells)


def _rows_shown(excerpt: Excerpt, faults: dict[tuple[str, str], Finding]) -> list[Any]:
    """Of a long table, the rows around its faults. None stands for rows left out."""
    rows = [[(text[:_LONGEST_CELL], faults.get((excerpt.sheet, cell))) for cell, text in row] for row in excerpt.rows]
    if len(rows) <= _MOST_ROWS:
        return rows
    faulty = [index for index, row in enumerate(rows) if any(fault for _, fault in row)]
    near = sorted({*range(5), *(max(0, index - back) for index in faulty for back in (0, 1))})[:_MOST_ROWS]
    shown: list[Any] = []
    for index, following in zip(near, [*near[1:], len(rows)], strict=True):
        shown += [rows[index], *[None] * (following > index + 1)]
    return shown
