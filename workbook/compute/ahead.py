"""The arithmetic in a recurrence that needs none of its cells, or only a number drawn, computed ahead on arrays."""

from collections.abc import Iterator

import numpy as np

from workbook.compute.array_code import kernel, suits_arrays
from workbook.compute.by_arrays import fill, steady
from workbook.compute.frame import Frame
from workbook.compute.memory import Growing
from workbook.formulas.arrays import SLAB, Array, NeedsCells
from workbook.formulas.tree import Node
from workbook.spec.schedule import Step


def for_cells(frame: Frame, step: Step) -> dict[Node, Array]:
    """Calls with their values from row 2 on, in a single lane. One that has an error anywhere is left to cells."""
    calls = (each for key in step.rest for each in _independent(frame, step, frame.model.columns[key].rest))
    terms = {node: down_rows(frame, step, node)[1:, 0] for node in dict.fromkeys(calls)}
    return {node: cells for node, cells in terms.items() if np.isfinite(cells).all()}


def _independent(frame: Frame, step: Step, node: Node) -> Iterator[Node]:
    if all(each.value not in step.rest for each in node.walk()) and suits_arrays(frame.program.knowledge, node):
        yield node
    else:
        for argument in node.args:
            yield from _independent(frame, step, argument)


def down_rows(frame: Frame, step: Step, call: Node) -> Array:
    """A call's value in each row but the first. NaN where arrays cannot give it."""
    cells = np.empty((frame.rows(str(step.table)), frame.width(step.first[0])))
    try:
        fill(frame, kernel(frame.program.knowledge, [("", call)]), cells, 1, len(cells))
    except NeedsCells:
        cells[:] = np.nan
    return cells


def down_stream(frame: Frame, call: Node, numbers: Array, values: Growing) -> Array:
    """A call's value if its one cell holds each of a stream's numbers in turn. It adds to the `values` so far."""
    code = kernel(frame.program.knowledge, [("", call)])

    def block(top: int, bottom: int) -> Array:
        try:
            given = (numbers[top:bottom] if each.kind == "cell" else steady(frame, each) for each in code.inputs)
            return code.compute(*given)[0]
        except NeedsCells:
            return np.nan

    values.extend(len(numbers), max(1, SLAB // values.cells.shape[1]), block)
    return values.cells
