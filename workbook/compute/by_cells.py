"""Carrying out a step cell by cell, one replication after another."""

import math
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from workbook.compute.ahead import for_cells
from workbook.compute.frame import Frame
from workbook.compute.memory import LONG_COLUMN
from workbook.compute.spooling import Spool, cells_down
from workbook.compute.supply import RunOut, supply_of
from workbook.formulas.ranges import Range
from workbook.formulas.tree import Node
from workbook.formulas.values import Fault, attempt
from workbook.spec.problems import ModelError, refusal
from workbook.spec.schedule import Step

_TOO_LARGE = Fault("#NUM!", "the number is too large")


def _input(frame: Frame, node: Node, lane: int) -> Any:
    if node.kind == "draw":
        return supply_of(frame, node.value).one_by_one(lane)
    return cells_down(frame, node.value, lane) if node.kind == "cell" else frame.lane(node.value, lane)


def _inputs(frame: Frame, nodes: tuple[Node, ...], lane: int) -> list[Any]:
    return [_input(frame, node, lane) for node in nodes]


def compute_by_cells(frame: Frame, step: Step) -> None:
    width = frame.width(step.first[0])
    alive = [lane for lane in range(width) if width == 1 or not frame.failed[lane]]
    for key in step.first:
        frame.arrays.pop(key, None)
    if step.table is None:
        code = frame.program.cell_step(step)
        values = frame.lanes[step.first[0]] = [_TOO_LARGE] * width
        for lane in alive:
            value: Any = attempt(partial(code.compute, *_inputs(frame, code.inputs, lane)))
            values[lane] = _TOO_LARGE if isinstance(value, float) and not math.isfinite(value) else value
        return
    for key in step.rest:
        frame.lanes[key] = [Range() for _ in range(width)]
    if step.until:
        frame.lengths.pop(step.table, None)
    for lane in alive:
        if error := _fill(frame, step, lane):
            frame.fail(step.first[0], [lane], error)
    if step.until:
        _note_ends(frame, step, step.until)


def _note_ends(frame: Frame, step: Step, until: str) -> None:
    table = str(step.table)
    ends = frame.lanes[until] if until in frame.lanes else frame.arrays[until].T
    frame.lengths[table] = np.array([max(len(cells), 1) for cells in ends])
    frame.capped[table] = np.array([not (len(cells) and cells[-1]) for cells in ends])
    for key in frame.lanes.keys() & step.rest:
        for cells, length in zip(frame.lanes[key], frame.lengths[table], strict=True):
            del cells[length:]


def rows_until_end(frame: Frame, step: Step, most: int) -> int | None:
    """Try the first lane of a table with `until`. None if it has neither ended nor failed in so many rows."""
    code, columns = frame.program.cell_step(step), [Range() for _ in step.rest]
    with suppress(ArithmeticError, ValueError):
        code.compute([range(1, most)], (), *columns, *_inputs(frame, code.inputs, 0))
    return len(columns[-1]) if len(columns[-1]) < most else None


def _fill(frame: Frame, step: Step, lane: int) -> ModelError | None:
    long = frame.rows(str(step.table)) >= LONG_COLUMN and not step.until
    ahead = for_cells(frame, step) if long and step.recurs and frame.width(step.first[0]) == 1 else {}
    code, spool = frame.program.cell_step(step, tuple(ahead)), Spool(frame, step, lane)
    columns = {key: frame.lanes[key][lane] for key in step.rest}
    terms, inputs = [iter(each.data) for each in ahead.values()], _inputs(frame, code.inputs, lane)
    try:
        code.compute(spool.blocks(), terms, *columns.values(), *inputs)
    except (ArithmeticError, ValueError) as error:
        row = min(map(spool.length, columns))
        key = next(key for key in (step.rest if row else step.first) if spool.length(key) == row)
        return _overflow(frame, columns, spool) or _located(frame, key, row, Fault.of(error))
    failure = _overflow(frame, columns, spool)
    spool.finish()
    return failure


def _overflow(frame: Frame, columns: dict[str, Range], spool: Spool) -> ModelError | None:
    for key, cells in columns.items():
        if not (frame.program.knowledge.column(key).numeric and math.isfinite(sum(cells))):
            for infinity in (math.inf, -math.inf):
                if infinity in cells:
                    return _located(frame, key, spool.length(key) - len(cells) + cells.index(infinity), _TOO_LARGE)
    return None


def _located(frame: Frame, key: str, row: int, fault: Fault) -> ModelError:
    column, hint = frame.model.columns[key], ""
    if isinstance(fault, RunOut):
        stream = frame.model.streams[str(column.stream)]
        fresh = stream.endless(seeded=True)
        hint = "Give it more numbers" + ", or ask for a seed" * fresh + ', or let it go on with "after: blank".'
        if stream.name == key:
            hint = 'Give the column more "data", or the table fewer rows.'
    elif "blank" in fault.cause:
        hint = 'Test with ISNUMBER first, use N(x) for 0, or leave this cell blank too with "when".'
        if row == 0 and any(node.kind == "prev" for node in column.rest.walk()):
            hint = 'Give PREV a start, as in PREV(x, 0), or the column a "first".'
    return refusal(column.span, f'table "{column.table}", column "{column.name}", row {row + 1}: {fault.cause}', hint)
