"""The findings and marks of the sheet of replications."""

import math
from collections.abc import Mapping
from functools import lru_cache

from workbook.compute import Run, Variant
from workbook.compute.series import plain
from workbook.excel import Layout
from workbook.excel.arrangement import CLASSES, SUMMARY_ROWS
from workbook.excel.replications import simulated
from workbook.formulas.addresses import address
from workbook.formulas.values import Value
from workbook.language import noted, say
from workbook.marking.contents import Contents
from workbook.marking.placement import Placement
from workbook.marking.replications import runs
from workbook.marking.replications.sheet import Flaw, Replicated, located
from workbook.marking.replications.summary import summary_flaws
from workbook.marking.report.findings import Finding, Submission
from workbook.marking.report.score import share_lost
from workbook.spec import Model

_TABLE_MARKS, _COUNT_MARKS = 5.0, 0.5
_MARKS = 1 + _TABLE_MARKS + SUMMARY_ROWS + CLASSES * _COUNT_MARKS
_MOST_REFERENCE, _FEWEST_REFERENCE, _CELLS_TO_SPEND = 2000, 200, 5_000_000
_STUCK = (
    "The data table is right, but all its runs are the same, as LibreOffice makes them. "
    "It was given its marks, though the runs could not be checked."
)


def replications_worth(layout: Layout) -> float:
    return sum(_MARKS * layout.model.results[name].marks for name in layout.replicated)


def mark_replications(
    submission: Submission, contents: Contents, run: Run, layout: Layout, placement: Placement, by_hand: bool
) -> float:
    """Add their findings to a submission that has those of the model, and return the marks earned."""
    model, earned = run.model, 0.0
    sound = all(each.kind == "typed" and each.subject not in model.columns for each in submission.findings)
    results = {name: placement.cell((name, 0)) for name in model.results if name in placement.cells}
    for name in layout.replicated:
        work = located(contents, layout, name, model.told(model.results[name].label, run.parameters))
        if work is None:
            submission.absent.append(layout.places.replications)
            submission.doubt(f'The sheet "{layout.places.replications}" was not found, and earns nothing.')
            break
        reference = _reference(layout, run.variant.rows, tuple(run.parameters.items()))[name]
        link = runs.link_flaw(work, results, name)
        link = None if by_hand and link and link.kind == "typed" else link
        table = runs.table_flaw(work, results.get(name), placement.spots)
        if table is None and sound and link is None:
            table = _of_numbers(submission, work, reference)
        flaws = [link, table or (None if by_hand else _of_typing(work)), *summary_flaws(work, reference, by_hand)]
        submission.findings += [_finding(work, name, flaw) for flaw in flaws if flaw]
        submission.checked += 2 + SUMMARY_ROWS + CLASSES
        earned += model.results[name].marks * (_MARKS - sum(_cost(model, work, flaw) for flaw in flaws if flaw))
    return earned


@lru_cache(maxsize=32)
def _reference(layout: Layout, rows: int | None, settings: tuple[tuple[str, Value], ...]) -> Mapping[str, list[float]]:
    """Runs of the model, the same for every student with these parameters."""
    cells = sum(block.size.room * len(block.columns) for block in layout.blocks.values())
    count = max(_FEWEST_REFERENCE, min(_MOST_REFERENCE, _CELLS_TO_SPEND // max(cells, 1)))
    outcomes = simulated(layout.model, Variant(1, rows, dict(settings)), count)
    return {name: [each for each in outcomes[name] if not math.isnan(each)] for name in layout.replicated}


def _of_numbers(submission: Submission, work: Replicated, reference: list[float]) -> Flaw | None:
    """Asked only of a sound model, since the runs of any other merely carry its faults forward."""
    numbers, tabled = runs.numbers_of(work), bool(runs.in_data_table(work))
    if tabled and not numbers:
        submission.notes.append(say("The data table was saved without its values, so its runs could not be checked."))
    elif not numbers:
        return Flaw(work.runs[0], "wrong", say("{label}: the runs are not numbers.", label=work.label))
    elif runs.are_stuck(numbers, reference):
        if not tabled:
            return Flaw(
                work.runs[0],
                "wrong",
                say("{label}: all the runs are the same run. Use a data table.", label=work.label),
            )
        submission.doubt(_STUCK)
    else:
        return runs.implausibility(work, numbers, reference)
    return None


def _of_typing(work: Replicated) -> Flaw | None:
    typed = [cell for cell in work.runs if cell not in work.contents.formulas]
    words = noted("{label}: the runs are plain values. Make a data table of them, so that F9 gives new ones.")
    return Flaw(typed[0], "typed", say(words, label=work.label)) if typed else None


def _cost(model: Model, work: Replicated, flaw: Flaw) -> float:
    marks = _TABLE_MARKS if flaw.cell in work.runs else _COUNT_MARKS if flaw.cell in work.counts else 1
    return marks * share_lost(model, flaw.kind)


def _finding(work: Replicated, name: str, flaw: Flaw) -> Finding:
    cell = flaw.cell
    expected, found = (None if each is None else plain(each) for each in (flaw.expected, work.at(cell)))
    label = f"Replications: {work.label}"
    return Finding(
        flaw.kind, cell[0], address(cell), expected, found, flaw.message, flaw.discreet or flaw.message, name, label
    )
