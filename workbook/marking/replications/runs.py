"""Judging a table of runs: that it replicates the right cell, and that the model could have given its numbers."""

import math
from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence

from workbook.formulas.addresses import Cell, address
from workbook.formulas.work import Unsupported
from workbook.language import noted, say
from workbook.marking.answers import LOOSELY, as_number, is_blank, is_error, shown
from workbook.marking.replications.sheet import Flaw, Replicated
from workbook.marking.report.sentences import percent
from workbook.spreadsheet.calculating.what_if import is_what_if, what_if_at

FALSE_ALARMS = 1e-6
"""The most often that right runs are called implausible."""


def link_flaw(work: Replicated, results: Mapping[str, Cell], name: str) -> Flaw | None:
    """The cell above the runs must be the result, or work it out again."""
    link, own = work.link, results.get(name)
    if not work.contents.holds(link):
        words = noted("{label}: the cell above the runs is empty. Let it refer to that result.")
        return Flaw(link, "missing", say(words, label=work.label))
    if link not in work.contents.formulas:
        words = noted("{label}: the cell above the runs is typed in, so no run can change it.")
        return Flaw(link, "typed", say(words, label=work.label))
    if own is None or _gives_the_result(work, own, set(results.values())):
        return None
    words = noted("{label}: another cell is replicated. This one must refer to {sheet}!{cell}.")
    return Flaw(link, "wrong", say(words, label=work.label, sheet=own[0], cell=address(own)))


def _gives_the_result(work: Replicated, own: Cell, results: set[Cell]) -> bool:
    calculator, found, value = work.contents.calculator, work.at(work.link), work.at(own)
    if value is None or is_error(value):
        alike = is_blank(found) or is_error(found) or found == 0
    else:
        alike = LOOSELY.accepts(found, value)
    read, behind = calculator.upstream([work.link], results), calculator.upstream([own])
    works_it_out = not (read & results) - behind and not read.isdisjoint(calculator.volatile | behind)
    return alike and (own in read or works_it_out)


def in_data_table(work: Replicated) -> list[Cell]:
    return [cell for cell in work.runs if is_what_if(work.contents.calculator.trees, cell)]


def table_flaw(work: Replicated, result: Cell | None, model_cells: Collection[Cell]) -> Flaw | None:
    """`model_cells` are those that a data table may not overwrite."""
    empty = [cell for cell in work.runs if not work.contents.holds(cell)]
    if empty:
        words = noted("{label}: {empty} of the {count} runs are missing. Make a data table of them.")
        return Flaw(empty[0], "missing", say(words, label=work.label, empty=len(empty), count=len(work.runs)))
    for cell in in_data_table(work):
        try:
            target, inputs = what_if_at(work.contents.calculator.trees, cell)
        except Unsupported:
            return Flaw(cell, "error", say("{label}: the data table's input cell is gone.", label=work.label))
        if target not in (work.link, result):
            words = noted(
                "{label}: the data table replicates {cell}. Select the row above the runs too, and give a column input."
            )
            return Flaw(cell, "wrong", say(words, label=work.label, cell=address(target)))
        if any(each in model_cells for each in inputs):
            words = noted(
                "{label}: the data table writes the run's number into the model. Its input must be an empty cell."
            )
            return Flaw(cell, "wrong", say(words, label=work.label))
    return None


def numbers_of(work: Replicated) -> list[float]:
    return [number for cell in work.runs if (number := as_number(work.at(cell))) is not None]


def are_stuck(runs: Sequence[float], reference: Sequence[float]) -> bool:
    """True if all the runs are the same, and the model's would not be."""
    if len(runs) < 2 or min(runs) != max(runs):
        return False
    share = (sum(math.isclose(each, runs[0], abs_tol=1e-9) for each in reference) + 10) / (len(reference) + 10)
    return share ** (len(runs) - 1) < FALSE_ALARMS


def implausibility(work: Replicated, runs: Sequence[float], reference: Sequence[float]) -> Flaw | None:
    """The two-sample Kolmogorov-Smirnov test, which assumes no shape. Rounded runs are given their rounding."""
    if not (runs and reference):
        return None
    theirs, ours = sorted(runs), sorted(reference)
    step = 0.5 * 10.0 ** -next((n for n in range(9) if all(round(each, n) == each for each in runs)), 8)

    def shares(value: float, shift: float = 0) -> tuple[float, float]:
        return bisect_right(theirs, value) / len(theirs), bisect_right(ours, value + shift) / len(ours)

    gaps = [(a - b, value) for value in theirs for a, b in [shares(value, step)]]
    gaps += [(b - a, value + step) for value in ours for a, b in [shares(value + step, -step)]]
    gap, where = max(gaps)
    if gap <= math.sqrt(math.log(2 / FALSE_ALARMS) / 2 * (1 / len(theirs) + 1 / len(ours))):
        return None
    discreet = say("{label}: these runs are not such as the model gives.", label=work.label)
    words = noted("{yours} of yours are at most {value}, against {models} of the model's.")
    yours, models = map(percent, shares(where))
    detail = say(words, yours=yours, value=shown(where), models=models)
    return Flaw(work.runs[0], "wrong", f"{discreet} {detail}", discreet=discreet)
