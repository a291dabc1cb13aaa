"""The first sheet: the story, what to do, the colour key and the parameters."""

from collections.abc import Callable

from workbook.compute import Run
from workbook.excel.arrangement import FIRST_PARAMETER_ROW, PROBLEM
from workbook.excel.instructions import instructions, rules_of
from workbook.excel.layout import Layout
from workbook.excel.looks import width_of
from workbook.excel.pen import Pen
from workbook.excel.prompts import fit_a_list
from workbook.excel.record import Record
from workbook.formulas.addresses import Cell
from workbook.formulas.values import text
from workbook.language import say
from workbook.spec.model import Parameter

_WIDTHS = (44, 16, 34)


def write_problem(
    pen: Pen, run: Run, layout: Layout, record: Record, subtitle: str, write_check: Callable[[str, Cell], None]
) -> None:
    model, places, sheet = run.model, layout.places, say(PROBLEM)
    if not layout.exercise.one_page:
        pen.widths |= {(sheet, column): width for column, width in enumerate(_WIDTHS, 1)}
    pen.put((sheet, 2, 1), subtitle, "note")
    steps = "\n".join(f"{number}. {step}" for number, step in enumerate(instructions(run, layout), 1))
    task = "\n".join(filter(None, (model.told(layout.exercise.instructions, run.parameters), steps)))
    for row, words in ((4, model.told(model.story, run.parameters)), (7, task)):
        pen.wrapped((sheet, row, 1), places.text_columns, words, "prose")
    pen.put((sheet, 6, 1), say("What to do"), "heading")
    pen.put((sheet, 9, 1), say("Colour key"), "heading")
    key = {"input": say("A number of the problem"), "given": say("Done for you"), "answer": say("For you to work out")}
    for row, (style, meaning) in enumerate(key.items(), 10):
        pen.across((sheet, row, 1), places.label_columns, meaning, style)
    row = _write_families(pen, layout, _write_parameters(pen, run, layout))
    for name, check in model.scalars.items():
        if check.role == "check" and not check.table and layout.reads_only_given(check.formula):
            words = say("Check: {label}", label=model.told(check.label, run.parameters))
            pen.wrapped((sheet, row, 1), places.label_columns, words, "label")
            write_check(name, (sheet, row, places.label_columns + 1))
            row += 1
    row = _write_rules(pen, run, layout, row)
    pen.put((sheet, row, 1), record.line(), "hidden", ";;;")
    pen.sheets[sheet].set_row(row - 1, None, None, {"hidden": True})


def _write_rules(pen: Pen, run: Run, layout: Layout, top: int) -> int:
    """Returns the next free row, as the next two do."""
    rules, sheet = rules_of(run), say(PROBLEM)
    if not rules:
        return top + 1
    pen.put((sheet, top + 1, 1), say("Rules"), "heading")
    for row, words in enumerate(rules, top + 2):
        pen.wrapped((sheet, row, 1), layout.places.text_columns, words, "prose")
    return top + len(rules) + 3


def _write_families(pen: Pen, layout: Layout, top: int) -> int:
    families, labels, sheet = layout.model.families, layout.places.label_columns, say(PROBLEM)
    if not families:
        return top
    pen.put((sheet, top, 1), say("Named distributions: a number u stands for the quantile at u"), "heading")
    for row, (label, words) in enumerate(families.items(), top + 1):
        pen.wrapped((sheet, row, 1), labels, label, "label")
        pen.wrapped((sheet, row, labels + 1), min(layout.places.text_columns - labels, 5), words, "label")
    return top + len(families) + 2


def _write_parameters(pen: Pen, run: Run, layout: Layout) -> int:
    if not run.parameters:
        return FIRST_PARAMETER_ROW - 2
    labels, sheet = layout.places.label_columns, say(PROBLEM)
    pen.put((sheet, FIRST_PARAMETER_ROW - 2, 1), say("Parameters"), "heading")
    for column, span, header in (
        (1, labels, say("Parameter")),
        (labels + 1, 1, say("Value")),
        (labels + 2, labels, say("Name in formulas")),
    ):
        pen.across((sheet, FIRST_PARAMETER_ROW - 1, column), span, header, "header")
    for name, parameter in run.model.parameters.items():
        cell, value = layout.scalar_cells[name], run.parameters[name]
        pen.wrapped((sheet, cell[1], 1), labels, run.model.told(parameter.header, run.parameters), "label")
        pen.put(cell, value, "given" if parameter.fixed else "input", parameter.format or "General")
        pen.widen(cell, width_of([value], parameter.format or "General"))
        called = layout.names["scalar", name][0] + f" ({say('fixed: it sets the columns')})" * parameter.fixed
        pen.wrapped((sheet, cell[1], labels + 2), labels, called, "label")
        if rule := _validation(parameter, value):
            pen.sheets[sheet].data_validation(cell[1] - 1, cell[2] - 1, cell[1] - 1, cell[2] - 1, rule)
    return FIRST_PARAMETER_ROW + len(run.parameters) + 1


def _validation(parameter: Parameter, value: object) -> dict[str, object] | None:
    choices = [text(each) for each in parameter.choices]
    if parameter.fixed:
        return {
            "validate": "decimal",
            "criteria": "==",
            "value": value,
            "error_message": say("Build the workbook again to change this."),
        }
    if choices and fit_a_list(choices):
        return {"validate": "list", "source": choices}
    if parameter.least is None and parameter.most is None:
        return None
    least, most = (
        bound if bound is not None else sign * 1e15 for bound, sign in ((parameter.least, -1), (parameter.most, 1))
    )
    return {"validate": "decimal", "criteria": "between", "minimum": least, "maximum": most}
