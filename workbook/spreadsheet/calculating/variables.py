"""LET and LAMBDA. Each variable is a box that its compiled formula reads, filled while it is in scope."""

from collections.abc import Sequence
from typing import Any

from workbook.formulas.references import Lambda
from workbook.formulas.table import OMITTED
from workbook.formulas.values import Fault, defined
from workbook.formulas.work import spend
from workbook.spreadsheet.calculating.arguments import Compute
from workbook.spreadsheet.calculating.spreading import attempted

Box = list[Any]


class BoxOfOne(Box):
    """For a variable that is sure to hold one value, and no reference."""


def _within(boxes: Sequence[Box], contents: Sequence[Any], body: Compute, row: int) -> Any:
    before = [box[0] for box in boxes]
    for box, content in zip(boxes, contents, strict=True):
        box[0] = content
    try:
        return attempted(body, row)
    finally:
        for box, content in zip(boxes, before, strict=True):
            box[0] = content


def let(box: Box, value: Compute, body: Compute) -> Compute:
    return lambda row: _within([box], [attempted(value, row)], body, row)


def function(outer: Sequence[Box], parameters: Sequence[Box], body: Compute, steps: int) -> Compute:
    """A LAMBDA. It keeps what the `outer` variables held when it was made, and each call costs `steps`."""
    boxes = [*outer, *parameters]

    def made(row: int) -> Lambda:
        kept = [box[0] for box in outer]

        def call(*given: Any) -> Any:
            spend(steps)
            if len(given) > len(parameters):
                return Fault("#VALUE!", "a LAMBDA is given too many arguments")
            return _within(boxes, [*kept, *given, *[OMITTED] * (len(parameters) - len(given))], body, row)

        return Lambda(call)

    return made


def invoked(target: Compute, arguments: Sequence[Compute]) -> Compute:
    def compute(row: int) -> Any:
        if not isinstance(found := defined(target(row)), Lambda):
            raise Fault("#VALUE!", "it calls something that is no LAMBDA")
        return found.call(*[attempted(argument, row) for argument in arguments])

    return compute
