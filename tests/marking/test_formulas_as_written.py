"""Right formulas in people's idioms keep their marks. Constants in disguise, and results nearly right, do not."""

from dataclasses import replace
from pathlib import Path

import pytest
import yaml

from tests.rewriting import rewritten, solution_of
from workbook.marking import mark
from workbook.spreadsheet.book import Table

IDIOMS = yaml.safe_load(Path(__file__).with_name("idioms.yaml").read_text("utf-8"))
SERVICES = [int(each) for each in solution_of("grocery")[0].cells("customers.service")]
ROWS = list(enumerate(SERVICES, 5))
LIST = ";".join(map(str, SERVICES))


def kinds(submission):
    return {finding.cell: finding.kind for finding in submission.findings}


@pytest.mark.parametrize(("template", "changes"), [(name, each) for name, all in IDIOMS.items() for each in all])
def test_a_right_solution_gets_full_marks_without_review(marked_with, template, changes):
    done = marked_with(template, changes)
    assert [group[0].message for group in done.grouped()] + done.reasons == []
    assert done.score == done.max_score


def test_structured_references_are_followed_on_other_inputs():
    run, book = solution_of("grocery")
    book = rewritten(book, {"Customers!H5:H24": "=[@g]-[@d]", "Results!B5": "=AVERAGE(Queue[h])"})
    book.sheets["Customers"] = replace(
        book.sheets["Customers"], tables=[Table("Queue", (4, 1, 24, 11), (*"abcdefghijk",))]
    )
    done = mark(book, run, run.model.exercise, file="")
    assert (done.status, done.score) == ("marked", done.max_score)


@pytest.mark.parametrize(
    ("formulas", "more"),
    [
        ("=Hidden!A1", {"Hidden!A1:A20": SERVICES}),
        ("=M5+0*E5", {"Customers!M5:M24": "=Hidden!A1/2", "Hidden!A1:A20": [2 * each for each in SERVICES]}),
        ("=INDEX(answers,A5)", {"answers": f"{{{LIST}}}"}),
        (f"=INDEX({{{LIST}}},ROW()-4)", {}),
        (f'=VALUE(MID("{LIST.replace(";", "")}",A5,1))', {}),
        ("=VLOOKUP(A5,Hidden!A:B,2,0)", {"Hidden!A1:A20": "=ROW()", "Hidden!B1:B20": SERVICES}),
        ([f"={value}+0*E{row}" for row, value in ROWS], {}),
        ([f"=IF(E{row}>=0,{value},{value})" for row, value in ROWS], {}),
        ([f'=IF(E{row}="","",{value})' for row, value in ROWS], {}),
        ([f"=A{row}+{value - row + 4}" for row, value in ROWS], {}),
    ],
)
def test_a_column_of_constants_in_disguise_is_typed(marked_with, formulas, more):
    done = marked_with("grocery", {"Customers!F5:F24": formulas, **more})
    assert kinds(done) == {f"F{row}": "typed" for row, _ in ROWS}


@pytest.mark.parametrize(
    ("template", "place", "formula", "kind"),
    [
        ("grocery", "Customers!F12", "=4+E12-E12", "typed"),
        ("grocery", "Customers!H6", "=0*G6", "typed"),
        ("grocery", "Results!B8", f"={sum(SERVICES)}/20*Customers!F5/Customers!F5", "typed"),
        ("grocery", "Results!B8", f"=IF(COUNT(Customers!F5:F24)=20,{sum(SERVICES) / 20},0)", "typed"),
        ("time-average", "Results!B5", "=20+0*Record!C5", "typed"),
        ("grocery", "Customers!H6", "=MAX(0,D5-I6)", "fragile"),
        ("confidence-interval", "Results!B9", "=T.INV.2T(0.05,B5-1)", "fragile"),
        ("ks-uniform", "Results!B10", '=IF(B8>5,"Reject","Do not reject")', "fragile"),
        ("grocery", "Results!B5", "=SUM(Customers!H5:H23)/20", "fragile"),
        ("able-baker", "Results!B12", "=MAX(INDEX(Calls!K5:N30,callers,0))", "fragile"),
        ("lcg", "Results!B5", "=MIN(Numbers!F5:F24)", "fragile"),
    ],
)
def test_one_cell_that_is_right_only_for_now(marked_with, template, place, formula, kind):
    assert kinds(marked_with(template, {place: formula})) == {place.partition("!")[2]: kind}


def test_an_honest_formula_that_always_gives_zero_is_not_called_typed(marked_with):
    assert set(kinds(marked_with("grocery", {"Customers!H6:H24": "=G6-G6"})).values()) == {"wrong", "fragile"}
