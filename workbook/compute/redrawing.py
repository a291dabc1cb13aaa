"""Drawing new values for a stream of recorded data, which is itself a run of a small model."""

from dataclasses import replace

from workbook.compute.engine import execute
from workbook.compute.frame import Frame
from workbook.compute.program import general_program
from workbook.compute.variant import Variant, set_up
from workbook.formulas.arrays import Array
from workbook.spec import Model


def redrawn(model: Model, variant: Variant, numbers: Array) -> Frame:
    """A run of `model` with a row for each number u. Raises WorkbookError if it cannot be computed."""
    setup = set_up(model, replace(variant, rows=len(numbers), parameters={}))
    frame = Frame(general_program(setup.model), setup, redrawn, inputs={"u": numbers})
    execute(frame, [*setup.model.columns, *setup.model.scalars])
    if frame.error is not None:
        raise frame.error
    return frame
