"""Formulas that draw a stream's numbers afresh whenever the workbook is recalculated."""

from functools import lru_cache

from workbook.compute import Variant, run_variant
from workbook.excel.layout import Layout, layout_of
from workbook.excel.printer import THIS_ROW, Printer
from workbook.formulas.tree import Node, constant
from workbook.spec import Model
from workbook.spec.exercise import random_streams
from workbook.spec.model import REDRAWN, Exercise

_LONGEST = 2000


def redrawing(layout: Layout, stream: str | None) -> str | None:
    """The formula that stands for each of a stream's recorded values in a live workbook, if there is one."""
    redraw = layout.model.streams[stream].redraw if stream and layout.exercise.is_live else None
    return redrawing_formula(redraw) if redraw else None


@lru_cache(maxsize=32)
def redrawing_formula(redraw: Model) -> str | None:
    """One formula for a value of recorded data. None if it would need its number u twice, or a long list."""
    run = run_variant(redraw, Variant(0))
    layout = layout_of(run)

    def spelled_out(node: Node) -> Node:
        return Node("group", None, tuple(map(constant, run.cells(node.value)))) if node.kind == "whole" else node

    printer = Printer(layout, layout.blocks["data"])
    written = printer(redraw.columns[REDRAWN].rest.rewritten(spelled_out))
    u = printer.column("data.u") + THIS_ROW
    if written.count(u) != 1 or layout.counts or len(written) > _LONGEST:
        return None
    return "=" + written.replace(u, "RAND()")


def live_warnings(model: Model, exercise: Exercise) -> list[str]:
    """What F9 cannot do."""
    streams = [model.streams[name] for name in sorted(random_streams(model)) if exercise.is_live]
    return [
        f'{model.file}: "{each.label}" stays as it is on F9, since no short formula draws it. '
        "Draw a number u in a column of its own, and PICK the value with it."
        for each in streams
        if each.redraw and not redrawing_formula(each.redraw)
    ]
