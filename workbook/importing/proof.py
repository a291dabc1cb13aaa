"""Holding a model's run against the cells of the sheet."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from workbook.compute.runs import Run
from workbook.formulas.addresses import Cell
from workbook.importing.draft import Draft, DraftScalar, Entry
from workbook.importing.original import is_error
from workbook.spec.schedule import dependencies, schedule
from workbook.spreadsheet.rules.plane import as_number, is_blank


class Difference(NamedTuple):
    cell: Cell
    saved: Any
    found: Any


def agree(saved: Any, found: Any) -> bool:
    if saved == found or (is_error(saved) and is_error(found)):
        return True
    a, b = (float(each) if isinstance(each, bool) else as_number(each) for each in (saved, found))
    if a is not None and b is not None:
        return math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-9)
    return (is_blank(saved) and found == "") or (isinstance(saved, str) and saved.strip() == found)


def entries_of(draft: Draft) -> dict[str, Entry]:
    """The columns and results that the sheet has, by their keys in the model."""
    columns = {column.key: column for table in draft.tables for column in table.used if column.cells}
    return {**columns, **{each.name: each for each in draft.scalars.values() if each.formula}}


def compared(entry: Entry, run: Run, saved: Callable[[Cell], Any]) -> Iterator[Difference]:
    """Every cell of an entry, whether it agrees or not."""
    if isinstance(entry, DraftScalar):
        yield Difference(entry.cell, saved(entry.cell), run.value(entry.name))
    else:
        yield from (
            Difference(cell, saved(cell), found) for cell, found in zip(entry.cells, run.cells(entry.key), strict=True)
        )


def culprits(draft: Draft, run: Run) -> Iterator[tuple[Entry, Difference]]:
    """The entries that differ from what the sheet's own formulas give, although all that they read agrees."""
    entries, needs, spoilt = entries_of(draft), dependencies(run.model), set[str]()
    for step in schedule(run.model):
        if any(need in spoilt for key in step.rest for need in needs[key]):
            spoilt.update(step.rest)
            continue
        firsts = []
        for key in (key for key in step.rest if key in entries and entries[key].cell not in draft.concessions.given_up):
            cells = enumerate(compared(entries[key], run, draft.original.value))
            wrong = ((at, each) for at, each in cells if not (agree(*each[1:]) or is_error(each.saved)))
            if found := next(wrong, None):
                firsts.append((found[0], (step.rest if found[0] else step.first).index(key), key, found[1]))
        if firsts:
            spoilt.update(step.rest)
            yield entries[min(firsts)[2]], min(firsts)[3]
