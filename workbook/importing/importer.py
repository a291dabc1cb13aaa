"""The steps of an import: read the rules, draft a model, run it, and concede whatever does not come out right."""

import os
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path

from workbook.compute import run
from workbook.compute.runs import Run
from workbook.errors import WorkbookError
from workbook.importing.choosing import chosen_sheet
from workbook.importing.draft import Concessions, Draft, Entry, owner_of
from workbook.importing.drafting import concede, drafted
from workbook.importing.original import Original
from workbook.importing.origins import Origins, origins_of
from workbook.importing.proof import culprits
from workbook.importing.report import Report, report_of, shown
from workbook.importing.writing import Line, text_of, written
from workbook.spec import Model, ModelError, loads
from workbook.spreadsheet.book import Unreadable
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.reading import read
from workbook.spreadsheet.rules import read_rules

_MOST_DRAFTS = 150
_MOST_SEEDS, _CELLS_TO_TRY = 20, 100_000


@dataclass(frozen=True)
class Imported:
    text: str
    """The model file."""
    model: Model
    report: Report
    origins: Origins


def import_workbook(path: str | os.PathLike[str], sheet: str | None = None, name: str | None = None) -> Imported:
    """Make a model of one sheet and what it reads. It is called `name`, or after the file.

    Raises WorkbookError if the file cannot be read, has no formulas, or has several candidates and no `sheet` is given.
    """
    name = name or Path(path).stem
    try:
        calculator = Calculator(read(path))
        rules = read_rules(calculator)
        draft, outcome = _proved(Original(calculator, rules, chosen_sheet(calculator, rules, sheet)), name)
    except Unreadable as error:
        raise WorkbookError(f"{path}: {error.cause}") from None
    draft, outcome = _without_slips(draft, name) or (draft, outcome)
    report = report_of(draft, outcome)
    text = text_of(written(draft, [f"Made from {Path(path).name}.", *report.lines()]))
    return Imported(text, loads(text, name), report, origins_of(draft))


def _proved(original: Original, name: str) -> tuple[Draft, Run]:
    """A draft that gives what the sheet's own formulas give, slips included, and that runs with other seeds."""
    concessions = Concessions()
    for _ in range(_MOST_DRAFTS):
        draft = drafted(original, concessions)
        lines, before = written(draft), deepcopy(concessions)
        try:
            outcome = run(loads(text_of(lines), name))
        except ModelError as error:
            faults = _blamed(error, lines)
        else:
            faults = {
                entry: f"would give {shown(each.found)} in {original.place(each.cell)}, not {shown(each.saved)}"
                for entry, each in culprits(draft, outcome)
            }
            if not faults and not _guard(draft, outcome.model, lines):
                return draft, outcome
        for entry, reason in faults.items():
            concede(draft, entry, reason)
        if concessions == before:
            concessions.plain |= {column.cell for table in draft.tables for column in table.used}
        if concessions == before:
            break
    reasons = [f"{original.place(cell)} {reason}" for cell, reason in concessions.given_up.items()]
    raise Unreadable(
        f'no model could be made of sheet "{original.sheet}"' + "".join(f": {each}" for each in reasons[:1]) + "."
    )


def _blamed(error: ModelError, lines: list[Line]) -> dict[Entry, str]:
    found = {}
    for problem in error.problems:
        if entry := lines[min(problem.span.line, len(lines)) - 1].entry:
            found[owner_of(entry)] = f"cannot be written in a model ({problem.message})"
    return found


def _guard(draft: Draft, model: Model, lines: list[Line]) -> bool:
    """Try some seeds. True if a column failed, as the sheet's would now and then, and is guarded from now on."""
    cells = sum(table.rows * len(table.used) for table in draft.tables)
    draws = any(column.chance for table in draft.tables for column in table.used)
    for seed in range(draws * max(1, min(_MOST_SEEDS, _CELLS_TO_TRY // max(cells, 1)))):
        try:
            run(model, seed=seed)
        except ModelError as error:
            fresh = [each.cell for each in _blamed(error, lines) if each.cell not in draft.concessions.guarded]
            draft.concessions.guarded |= dict.fromkeys(fresh, error.problems[0].message.rstrip("."))
            return bool(fresh)
    return False


def _without_slips(draft: Draft, name: str) -> tuple[Draft, Run] | None:
    """The same with each column's rule in place of its slips, if there are any and it runs so."""
    if not (slips := {cell for cell, slip in draft.odd.items() if slip}):
        return None
    mended = drafted(draft.original, replace(deepcopy(draft.concessions), mended=slips))
    try:
        return mended, run(loads(text_of(written(mended)), name))
    except ModelError:
        return None
