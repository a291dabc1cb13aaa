"""Findings for formulas that draw their own random numbers, but not as the model does."""

from collections.abc import Iterator

from workbook.excel.printer import random_number
from workbook.formulas.addresses import address
from workbook.language import say
from workbook.marking.answers import is_blank
from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.judgement import Judgement
from workbook.marking.report.findings import Finding
from workbook.marking.report.sentences import paragraph, percent
from workbook.marking.report.showing import Showing
from workbook.marking.report.worked_example import WorkedExample


def misdrawn_findings(judgement: Judgement) -> Iterator[Finding]:
    evidence, showing = judgement.evidence, Showing(judgement.evidence)
    for spot, misfit in judgement.misdrawn.items():
        name, cell = spot[0], evidence.placement.cell(spot)
        lead = say(
            "{header}: the formula draws from another distribution than the exercise's.", header=showing.header(name)
        )
        values = {
            "value": showing.value(name, misfit.value),
            "theirs": percent(misfit.theirs),
            "ours": percent(misfit.ours),
        }
        falls = getattr(evidence.placement.views.get(name), "scale", 1) < 0
        if not misfit.at_most:
            chances = say("It gives {value} with a chance of about {theirs}, where that should be {ours}.", **values)
        elif falls:
            chances = say(
                "It gives {value} or more with a chance of about {theirs}, where that should be {ours}.", **values
            )
        else:
            chances = say(
                "It gives {value} or less with a chance of about {theirs}, where that should be {ours}.", **values
            )
        found, versions = showing.plain(name, evidence.values.get(cell)), (paragraph(lead, chances), lead)
        yield Finding(
            "wrong", cell[0], address(cell), None, found, *versions, name, showing.label(name), "wrong distribution"
        )


def drawing_formula(evidence: Evidence, name: str) -> str | None:
    """For a column whose numbers a live exercise asks the student to draw."""
    live = evidence.placement.ours and name in evidence.placement.sampled
    model = evidence.model
    return random_number(model, model.streams[str(model.columns[name].stream)]) if live else None


def draw_statement(formula: str, example: WorkedExample, kind: str, where: str) -> str:
    """What is amiss with a cell that should draw."""
    found = example.trial.found[example.spot[0]][example.spot[1]]
    values = {"where": where, "found": example.showing.value(example.spot[0], found), "formula": formula}
    if example.expected == "" and found is not None and kind != "fragile":
        return say("{where}: you have {found}, but this row needs no random number.", **values)
    if example.expected == "":
        return say("{where}: on other inputs it does not draw in just the rows that need a number.", **values)
    if kind == "fragile" and is_blank(found):
        return say("{where}: on other inputs this row needs a random number, and the formula draws none.", **values)
    if kind == "fragile":
        return say("{where}: the formula draws no number of its own. Use {formula}.", **values)
    return say("{where}: you have {found}, but this row needs a number drawn by {formula}.", **values)
