"""Running a program's steps, each in whichever way is fastest for its size."""

from collections.abc import Callable, Sequence

import numpy as np

from workbook.compute import by_arrays
from workbook.compute.by_cells import compute_by_cells, rows_until_end
from workbook.compute.by_loop import compute_in_loop
from workbook.compute.frame import Frame
from workbook.compute.memory import IN_ARRAY, LONG_COLUMN
from workbook.compute.native.machine import compiler
from workbook.compute.plan import Plan, with_followers
from workbook.formulas.arrays import LONGEST_SEARCH, NeedsCells
from workbook.formulas.values import Fault, text
from workbook.spec.problems import refusal
from workbook.spec.schedule import Step

FEW_CELLS = 300
"""Up to here, a plain loop beats the overhead of arrays."""
FEW_LANES = 12
"""The same, for the replications of a recurrence."""
_FEW_CLASSES = 60
"""Up to here, a pass through a long column for each row beats making an index of it."""
_A_LANE = 20
"""Beginning another replication costs a plain loop as much as this many cells."""
WORTH_COMPILING = 50_000_000
"""About what it takes to load the compiler and compile a small loop, in nanoseconds. So are the costs below."""
_IN_CELLS, _IN_ARRAYS, _AN_ARRAY = 40, 1, 700
"""One node of a formula: for a cell, for a cell of an array, and for the array itself."""
_A_QUESTION = 1500
_NODES_AS_COSTLY = 100
"""Compiling a step of this size takes as long again."""
_TRIAL_ROWS = 500


def execute(frame: Frame, keys: Sequence[str], tried: Sequence[str] = ()) -> None:
    """Compute these columns and results, and what they need. Failures are marked in the frame, not raised.

    Those that are only `tried` are computed to see whether they fail, and need not be kept.
    """
    steps = frame.program.steps_for([*tried, *keys])
    plan = Plan(set(keys), steps, {*keys, *frame.program.handed_on(steps)})
    with np.errstate(all="ignore"):
        for step in steps:
            if frame.failed.all():
                return
            if step not in frame.done or not all(frame.has(key) for key in step.first if key in plan.wanted):
                _compute(frame, step, plan)
                frame.done.add(step)
                _enforce(frame, step)


def _compute(frame: Frame, step: Step, plan: Plan) -> None:
    key = step.first[0]
    for form in (_as_result,) if step.table is None else _forms(frame, step):
        try:
            form(frame, step, plan)
        except NeedsCells:
            continue
        if len(frame.failed) > 1 or not (frame.failed[0] or (step.table is None and np.isnan(frame.arrays[key]))):
            return
        frame.failed[0] = False  # The other forms know that it failed; cells know why.
        break
    compute_by_cells(frame, step)


def _as_result(frame: Frame, step: Step, plan: Plan) -> None:
    key = step.first[0]
    needs = frame.program.graph[key]
    if frame.width(key) == 1 and not any(_only_in_array(frame, need) for need in needs):
        raise NeedsCells
    by_arrays.compute_result(frame, step)


def _only_in_array(frame: Frame, key: str) -> bool:
    """True also for a column whose lists are too long to be worth reading."""
    if key not in frame.model.columns or frame.rows(frame.model.columns[key].table) < LONG_COLUMN:
        return key in frame.arrays and key not in frame.lanes
    return True


def _forms(frame: Frame, step: Step) -> tuple[Callable[[Frame, Step, Plan], None], ...]:
    """The forms to try before cells, fastest first. Each raises NeedsCells if it does not suit."""
    table, width = frame.model.tables[str(step.table)], frame.width(step.first[0])
    if _sums_up_another_table(frame, step):
        return (_row_by_row,)
    if frame.rows(table.name) * width + _A_LANE * (width - 1) <= FEW_CELLS:
        return ()
    if not step.until:
        frame.make_room(table.name, IN_ARRAY * (width if width > 1 else len(step.rest)))
    if _searched(frame, step) > LONGEST_SEARCH:
        return (_in_loop,)
    return (_as_column, _in_loop) if width <= FEW_LANES else (_as_column, _in_loop, _row_by_row)


def _searched(frame: Frame, step: Step) -> int:
    """The rows of the longest column that arrays would read through for each row of the step."""
    kernels = frame.program.kernels(step) if frame.program.has_kernels(step) else ()
    keys = (x.value for each in kernels if each.searches for x in each.inputs if x.kind in ("whole", "above"))
    return max((frame.rows(frame.model.columns[key].table) for key in keys), default=0)


def _sums_up_another_table(frame: Frame, step: Step) -> bool:
    """True for a step such as the frequencies of a histogram."""
    needs = (frame.model.columns.get(need) for key in step.rest for need in frame.program.graph[key])
    long = any(each and frame.rows(each.table) > LONGEST_SEARCH for each in needs)
    return long and frame.rows(str(step.table)) <= _FEW_CLASSES and _searched(frame, step) > LONGEST_SEARCH


def _as_column(frame: Frame, step: Step, plan: Plan) -> None:
    if len(step.rest) > 1 or step.until:
        raise NeedsCells
    scan = None
    if step.recurs or any(node.kind == "above" for node in frame.program.kernels(step)[1].inputs):
        scan = frame.program.scan(step)
        if scan is None:
            raise NeedsCells
    by_arrays.compute_column(frame, step, scan)


def _in_loop(frame: Frame, step: Step, plan: Plan) -> None:
    program, width = frame.program, frame.width(step.first[0])
    size, a_row = program.size(step), _cost_of_a_row(frame, step)
    if not _repays(frame, step, a_row * width, WORTH_COMPILING * (1 + size / _NODES_AS_COSTLY)):
        raise NeedsCells
    if program.loop(step, set()).left_to_cells > size / 2 or compiler() is None:
        raise NeedsCells
    joined, followers, wanted = with_followers(frame, step, plan)
    if (loop := program.loop(joined, wanted, width)).run is None:
        raise NeedsCells
    compute_in_loop(frame, joined, loop, a_row / _A_QUESTION)
    frame.done.update(followers)
    plan.wanted -= set(joined.rest) - wanted


def _cost_of_a_row(frame: Frame, step: Step) -> float:
    """For one lane, in the form that would be used in place of the loop."""
    program, width = frame.program, frame.width(step.first[0])
    if width > FEW_LANES and program.has_kernels(step) and (searched := _searched(frame, step)) <= LONGEST_SEARCH:
        return program.size(step) * (_IN_ARRAYS + _AN_ARRAY / width) + searched * _IN_ARRAYS
    return program.size(step) * _IN_CELLS


def _repays(frame: Frame, step: Step, a_row: float, compiling: float) -> bool:
    """True once a step has cost, or is about to cost, as much in slower forms as compiling it does."""
    rows, spent = frame.rows(str(step.table)), frame.program.spent
    if step.until and frame.width(step.first[0]) == 1 and spent[step] < compiling <= spent[step] + a_row * rows:
        rows = rows_until_end(frame, step, min(rows, _TRIAL_ROWS)) or rows  # Its cap may be far beyond its end.
    spent[step] += int(a_row * rows)
    return spent[step] >= compiling


def _row_by_row(frame: Frame, step: Step, plan: Plan) -> None:
    by_arrays.Recurrence(frame, step, plan.wanted).run()


def _enforce(frame: Frame, step: Step) -> None:
    """Fail the replications that break a check, or a cap that must not be reached."""
    key = step.first[0]
    if step.table is not None:
        table = frame.model.tables[step.table]
        if table.until and step.until and table.at_cap == "error" and frame.capped[table.name].any():
            frame.fail(key, frame.capped[table.name], refusal(table.until.span, cap_message(frame, table.name)))
    elif (check := frame.model.scalars[key]).role == "check" and (broken := np.atleast_1d(frame.array(key) != 1)).any():
        value = frame.lane(key, int(broken.argmax()))
        owner = f'distribution "{check.table}"' if check.table else "the model"
        values = ", ".join(
            f"{name} = {text(value)}"
            for name, value in frame.setup.parameters.items()
            if name in frame.setup.variant.parameters
        )
        hint = (
            f"It cannot be worked out: {value.cause}." if isinstance(value, Fault) else values and f"You set {values}."
        )
        frame.fail(key, broken, refusal(check.span, f"a check of {owner} fails: {check.label}", hint))


def cap_message(frame: Frame, table: str) -> str:
    advice = "Ask for more rows." if table == next(frame.model.tables_of()).name else 'Raise its "rows".'
    return (
        f'table "{table}" reached its cap of {frame.setup.sizes[table].rows:,} rows before "until" held, '
        f"so it is cut short. {advice}"
    )
