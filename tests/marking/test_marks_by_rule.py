"""Marks by rule. In the grocery sheet, column G is the time service begins, and customer n is in row n + 4."""

import json

import pytest

import workbook
from tests.classroom.conftest import Course, in_process  # noqa: F401
from tests.marking.own_sheets import columns_of, results, table
from workbook.classroom import verify_class
from workbook.classroom.gradescope import grade
from workbook.compute import run
from workbook.errors import WorkbookError
from workbook.excel.building import exercise_of
from workbook.marking import full_marks, mark
from workbook.marking.as_recorded import Job
from workbook.marking.report.sentences import percent, rounded_part
from workbook.marking.report.weights import weights_of
from workbook.spec import as_text, load, loads
from workbook.spreadsheet.book import Book
from workbook.spreadsheet.reading import read

SUMS = """
tables: {t: {rows: 10, columns: {n: ROW(), a: 2 * n + p, b: 'MAX(a, 9)'}}}
parameters: {p: 1}
results: {total: SUM(t.b)}
marking: {by: rules, weights: {a: 30, b: 50, total: 20}}"""
WHOLE = range(5, 15)


def by_rules(sheet, **options):
    exercise = exercise_of(sheet.run.model, marks_by="rules")
    return mark(read(sheet.saved()), sheet.run, exercise, file="", own_numbers=False, **options)


def own(*sheets, name="grocery"):
    done = run(name)
    exercise = exercise_of(done.model, marks_by="rules")
    return mark(Book({each.name: each for each in sheets}), done, exercise, file="", by_hand=True)


def without_a_queue(columns):
    ends = [arrival + service for arrival, service in zip(columns["arrival"], columns["service"], strict=True)]
    idle = [0, *(arrival - end for arrival, end in zip(columns["arrival"][1:], ends, strict=False))]
    changed = {"begin": columns["arrival"], "wait": [0] * 20, "end": ends, "in_system": columns["service"]}
    return columns | changed | {"idle": idle}


@pytest.mark.parametrize("weighted", [True, False])
def test_on_grocery_no_queue_or_no_results_cost_much_and_a_slip_little(work, weighted):
    model = load("grocery") if weighted else loads(as_text(load("grocery")).partition("\nmarking:")[0])
    assert bool(model.marking.weights) == weighted
    assert by_rules(work(model).fill("G", "=D{0}")).score <= 85
    assert by_rules(work(model).put("Results", **{f"B{row}": None for row in range(5, 12)})).score <= 85
    for sheet, cell in [("Customers", "G9"), ("Results", "B5"), ("Distributions", "C18")]:
        assert 97 < by_rules(work(model).put(sheet, **{cell: 0.35})).score < 100


@pytest.mark.parametrize(
    ("column", "formula", "rows", "score"),
    [
        ("C", "=B{0}", WHOLE, 50),  # It is right in 7 rows of 10.
        ("B", "=2*A{0}+1", WHOLE, 85),
        ("B", "=99+A{0}", [7], 97),
        ("B", "=99+A{0}", [7, 9], 91),
        ("B", "={0}*A{0}*9", range(5, 11), 70),
    ],
)
def test_a_wrong_rule_costs_its_weight_a_fragile_one_half_and_slips_up_to_it(work, column, formula, rows, score):
    done = work(loads(SUMS)).fill(column, formula, rows, "t").marked()
    assert (done.score, done.max_score, done.marks_by) == (score, 100, "rules")
    assert [each.marks for each in done.losses] == [100 - score]


def test_empty_and_typed_cells_cost_their_part(work):
    assert work(loads(SUMS)).put("t", C13=None, C14=None).marked().score == 90
    assert work(loads(SUMS)).put("t", C14=21).marked().score == 95
    assert work(loads(SUMS.replace("by:", "typed: 0.4, by:"))).put("t", C14=21).marked().score == 97


def test_by_hand_a_mistake_that_explains_the_column_costs_its_weight_and_once_it_is_a_slip(work):
    habit = work(loads(SUMS), values=True).put("t", C5=3, C6=5, C7=7, C12=40).marked(by_hand=True)
    assert habit.score == 50
    assert {each.cell: each.mistake for each in habit.findings} == {"C12": ""} | dict.fromkeys(
        ["C5", "C6", "C7"], "missing MAX"
    )
    assert work(loads(SUMS), values=True).put("t", C6=5).marked(by_hand=True).score == 95


def test_the_total_is_the_same_for_every_variant():
    variants = [run("bank-teller", seed=1), run("bank-teller", seed=2), run("multi-server", parameters={"servers": 2})]
    assert {full_marks(each, exercise_of(each.model, marks_by="rules")) for each in variants} == {100}


def test_own_layouts_share_the_total_and_a_part_earns_its_part():
    whole = own(results("grocery", table(columns_of("grocery")), 24))
    assert (whole.score, whole.max_score) == (100, 100)
    assert own(table(columns_of("grocery"))).score == 80
    short = own(results("grocery", table(columns_of("grocery", rows=10)), 14, rows=10))
    assert 55 < short.score < 62 and short.max_score == 100
    twice = own(table(columns_of("grocery", 12), table(columns_of("grocery")), left=14))
    assert (twice.score, twice.max_score) == (80, 100)


def test_ignoring_the_queue_in_an_own_layout_costs_the_rule_with_or_without_its_column():
    columns = without_a_queue(columns_of("grocery"))
    assert [each.subject for each in own(table(columns)).losses if "." in each.subject] == ["customers.begin"]
    assert own(table(columns)).score <= 80 - 15
    del columns["begin"]
    assert own(table(columns)).score <= 80 - 15


def test_an_event_table_that_stops_before_the_end_earns_its_part():
    columns = columns_of("bank-teller")
    whole, half = (
        own(table({key: cells[:rows] for key, cells in columns.items()}), name="bank-teller") for rows in (10, 5)
    )
    assert 0.35 * whole.score < half.score < 0.6 * whole.score
    assert [any("before the run is over" in each for each in done.notes) for done in (whole, half)] == [False, True]


def test_zeros_that_follow_from_work_keep_their_marks(work):
    model = loads(SUMS.replace("'MAX(a, 9)'", "'MAX(a - 99, 0)'"))
    assert work(model, values=True).put("t", B6=8).marked(by_hand=True).score == 97


def test_the_choice_is_recorded_and_verify_overrules_it(tmp_path):
    built = workbook.build("grocery", tmp_path, marks_by="rules")
    book, plain = read(built.solution), read(workbook.build("grocery", tmp_path / "plain").solution)
    model = load("grocery")
    jobs = [
        (Job(model), book),
        (Job(model, marks_by="cells"), book),
        (Job(model), plain),
        (Job(model, marks_by="rules"), plain),
    ]
    assert [job.marked(each, "").max_score == 100 for job, each in jobs] == [True, False, False, True]
    with pytest.raises(WorkbookError, match="must be rules or cells"):
        workbook.verify("grocery", built.solution, marks_by="rows")


@pytest.mark.parametrize("marks_by", ["rules", None])
def test_a_part_never_exports_as_full_marks(tmp_path, in_process, marks_by):  # noqa: F811
    course = Course(tmp_path, marks_by=marks_by)
    rows = read(course.solved("30512")).sheets["Customers"].values
    lines = [";".join(str(rows.get((row, column), "")) for column in range(1, 12)) for row in range(4, 19)]
    for folder in ("submission", "source"):
        (tmp_path / folder).mkdir()
    (tmp_path / "submission" / "30512.csv").write_text("\n".join(lines))
    verify_class(course.assignment, tmp_path / "submission", tmp_path / "out", by_hand=True)
    book = course.gradebook(tmp_path / "out")
    assert 0.5 < float(book["30512"]["score"]) / float(book["30512"]["max_score"]) < 0.75
    assert not marks_by or {line["max_score"] for line in book.values()} == {"100"}
    (tmp_path / "source" / "assignment.yaml").write_bytes(course.assignment.read_bytes())
    (tmp_path / "submission_metadata.json").write_text('{"users": [{"sid": "30512"}]}')
    grade(tmp_path)
    test = json.loads((tmp_path / "results" / "results.json").read_text())["tests"][0]
    share = float(book["30512"]["score"]) / float(book["30512"]["max_score"])
    assert test["score"] / test["max_score"] == pytest.approx(share, abs=1e-3) and "Marks were lost" in test["output"]


def test_nothing_rounds_to_all_or_to_nothing():
    shares = (207 / 208, 0.99999, 1, 0.004, 1e-6, 0, 0.5)
    assert [percent(each) for each in shares] == ["99.5%", "99.9%", "100%", "0.4%", "0.1%", "0%", "50%"]
    assert (rounded_part(9.999, 10), rounded_part(0.001, 10)) == (9.99, 0.01)


def test_weights_name_families_and_outlive_what_a_model_removes():
    model = load("multi-server")
    assert [weights_of(model, model.columns)[f"customers.free_{n}"] for n in (1, 2, 3)] == [2, 2, 2]
    shorter = loads(
        "extends: grocery\ntables: {customers: {columns: {idle: remove}}}\n"
        "results: {probability_idle: remove}\nrequire: {idling: remove}"
    )
    assert loads(as_text(shorter)).marking.weights == shorter.marking.weights
    with pytest.raises(WorkbookError, match='Did you mean "total"'):
        loads(SUMS.replace("total: 20", "totl: 20"))
