"""Each kind of layout that students make."""

import csv
import datetime
import io
import random

import openpyxl
import pytest

from tests.marking.own_sheets import cells, columns_of, doubts, laid_out, marked, put, results, table, with_formulas
from tests.own_layouts import outcome
from workbook import verify
from workbook.compute import run
from workbook.errors import WorkbookError
from workbook.marking import mark
from workbook.spec import loads
from workbook.spreadsheet.book import Sheet
from workbook.spreadsheet.reading import read


def test_a_whole_exercise_is_marked_and_a_part_never_earns_full_marks():
    whole = marked("grocery", results("grocery", table(columns_of("grocery")), 24))
    assert (whole.status, whole.score) == ("marked", whole.max_score)
    no_results = marked("grocery", table(columns_of("grocery")))
    assert (no_results.status, no_results.score, no_results.max_score) == ("review", whole.score - 7, whole.score)
    short = marked("grocery", results("grocery", table(columns_of("grocery", rows=10)), 14, rows=10))
    assert (short.status, cells(short), short.score, short.max_score) == ("marked", [], whole.score - 80, whole.score)
    columns = columns_of("grocery")
    del columns["idle"]
    implied = marked("grocery", results("grocery", table(columns), 24))  # A result does its work.
    assert implied.score == implied.max_score
    del columns["in_system"]
    lacking = marked("grocery", table(columns))
    assert lacking.max_score - lacking.score == 7 + 20 + 20


def test_a_count_of_cells_outside_a_class_is_out_of_what_was_found_and_says_so(tmp_path):
    run("grocery").tables["customers"].to_csv(tmp_path / "own.csv", index=False)
    [cells], [rules] = (verify("grocery", tmp_path / "own.csv", by_hand=True, marks_by=n) for n in ("cells", "rules"))
    assert (cells.status, cells.score, cells.max_score) == ("review", 159, 159)
    assert "out of what was found" in cells.reasons[-1] and rules.score < 85


def test_a_line_of_units_and_dashes_is_no_row():
    columns = columns_of("grocery")
    sheet = put(Sheet("S"), [list(columns), [*"-" * 10, "min"], *zip(*columns.values(), strict=True)])
    done = marked("grocery", sheet)
    assert (cells(done), done.mapping["customers.idle"]) == ([], "S!K3:K22")


def test_the_last_events_belong_to_the_table_though_they_draw_no_number():
    done = outcome("exponential-queue", 22)
    assert (done.blamed, done.submission.mapping["events.clock"]) == ([], "Work!E5:E34")


def test_replications_side_by_side_are_each_marked_on_their_own_numbers():
    second, sheet = columns_of("newspaper", 12), table(columns_of("newspaper"))
    second["salvage"][4] += 1
    done = marked("newspaper", table(second, sheet, left=10))
    assert (cells(done), done.checked) == (["Q6"], 240)


def test_another_policy_and_another_exercise_are_left_alone():
    other = table(columns_of("newspaper", parameters={"papers": 50}), Sheet("Extra"))
    put(other, [["Total profit", 1.0]], 24)
    mine = table({f"k{n}": each for n, each in enumerate(columns_of("newspaper").values())}, top=14)
    table(columns_of("able-baker"), mine)
    done = marked("newspaper", other, mine)
    assert (cells(done), done.mapping["days.profit"], "total_profit" in done.mapping) == ([], "S!I15:I34", False)


def test_costs_may_be_negative_but_waits_may_not():
    columns = columns_of("newspaper")
    assert cells(marked("newspaper", table(columns | {"lost_profit": [-n for n in columns["lost_profit"]]}))) == []
    columns = columns_of("grocery")
    done = marked("grocery", table(columns | {"wait": [-n for n in columns["wait"]]}))
    assert len(cells(done)) == sum(n > 0 for n in columns["wait"]) > 0


def test_a_server_coded_1_or_2_and_one_column_for_both_service_times():
    columns = columns_of("able-baker", rows=20)
    columns["server"] = [1 + (each == "Baker") for each in columns["server"]]
    both = zip(columns.pop("able_service"), columns.pop("baker_service"), strict=True)
    columns["Service time"] = [able or baker for able, baker in both]
    done = marked("able-baker", table(columns))
    assert cells(done) == [] and done.mapping["calls.able_service"] == done.mapping["calls.baker_service"]
    row = columns["server"].index(2)
    columns["Service time"][row] += 1
    assert cells(marked("able-baker", table(columns))) == [f"O{row + 2}"] and "calls.server" in done.mapping


@pytest.mark.parametrize("more", [0, 1])
def test_a_countdown_to_the_delivery_in_place_of_its_day(more):
    columns = columns_of("periodic-review")
    left = [due - day - 1 + more for due, day in zip(columns.pop("due"), columns["day"], strict=True)]
    del columns["lead"], columns["latest_order"]
    columns["Days until order arrives"] = [each if each >= 0 else None for each in left]
    done = marked("periodic-review", table(columns))
    assert cells(done) == [] and {"days.received", "days.shortage"} <= done.mapping.keys()


def test_a_column_of_something_else_is_not_forced_into_a_role():
    columns = columns_of("grocery")
    waits = columns.pop("wait")
    columns |= {
        "Waits?": [float(n > 0) for n in waits],
        "Cumulative waiting time": [sum(waits[: n + 1]) for n in range(20)],
    }
    done = marked("grocery", table(columns))
    assert cells(done) == [] and "Waiting time in queue" in done.absent


@pytest.mark.parametrize(("worked", "copy"), ["CD", "DC"])
def test_the_worked_column_is_told_from_a_copy_of_its_numbers(tmp_path, worked, copy):
    columns = "{u: {draw: u}, gap: 1 + u, clock: 'PREV(clock, 0) + gap'}"
    streams = "streams: {u: {digits: 2}}"
    (model := tmp_path / "m.yaml").write_text(f"{streams}\ntables: {{t: {{rows: 12, columns: {columns}}}}}")
    numbers, sheet = columns_of(model), put(Sheet("S"), [["u", "gap", "p", "q"]])
    for row, (u, clock) in enumerate(zip(numbers["u"], numbers["clock"], strict=True), 2):
        pair = {worked: f"=N({worked}{row - 1})+B{row}", copy: clock}
        put(sheet, [[u, f"=1+A{row}", pair["C"], pair["D"]]], row)
    assert marked(model, sheet).mapping["t.clock"] == f"S!{worked}2:{worked}13"


def test_a_table_of_counts_under_familiar_headers_gets_no_findings():
    arrivals = [n * n % 3 for n in range(40)]
    queue = [sum(arrivals[:n]) - n // 2 for n in range(40)]
    columns = {"Minute": list(range(40)), "Arrivals": arrivals, "Waiting in queue": queue, "In service": [1] * 40}
    done = marked("grocery", table(columns))
    assert (done.status, done.findings, done.score) == ("review", [], 0)


@pytest.mark.parametrize("name", ["grocery", "newspaper", "periodic-review", "car-factory"])
def test_generated_layouts_blame_no_right_cell(name):
    for each in (outcome(name, seed) for seed in (1, 2, 3)):
        assert (each.blamed, each.missed) == ([], set()) and each.submission.checked > 40


def test_rows_that_were_begun_or_filled_too_far_are_not_blamed():
    columns = columns_of("grocery")
    begun = {
        key: cells if key in ("customer", "gap_rn", "service_rn") else [*cells[:12], *[None] * 8]
        for key, cells in columns.items()
    }
    done = marked("grocery", table(begun))
    assert (cells(done), done.score, done.max_score) == ([], 12 * 8 - 1, 20 * 8 - 1 + 7)
    further = put(table(columns), [[f"=G{row}-D{row}", f"=G{row}+F{row}"] for row in range(2, 42)], 2, 8)
    assert cells(marked("grocery", further)) == []


def test_a_table_without_headers_or_a_counter_and_with_every_other_column_empty():
    columns = columns_of("grocery")
    del columns["customer"]
    sheet = put(
        Sheet("S"), [[each for cell in row for each in (cell, None)] for row in zip(*columns.values(), strict=True)], 3
    )
    sheet.values[9, 13] += 1
    done = marked("grocery", sheet)
    assert (cells(done), done.checked) == (["M9"], 159)


def test_a_slip_that_is_not_carried_forward_does_not_hide_its_column():
    columns = columns_of("daily-demand")
    columns["demand"][1] += 2
    assert cells(marked("daily-demand", table(columns))) == ["D3"]


@pytest.mark.parametrize(
    "name", ["grocery", "able-baker", "newspaper", "car-factory", "periodic-review", "bank-teller"]
)
def test_shuffled_columns_with_foreign_headers_are_found_by_how_they_relate(name):
    columns = columns_of(name, **({"rows": 20} if name == "able-baker" else {}))
    order = random.Random(1).sample(list(columns), len(columns))
    headers = [f"Spalte {n}" for n in range(len(order))] if name != "bank-teller" else [each.upper() for each in order]
    done = marked(name, laid_out({key: columns[key] for key in order}, headers))
    assert cells(done) == [] and len(done.mapping) >= len(order) - 1 and done.checked > 50


def test_times_of_day_and_a_table_that_runs_across():
    columns = columns_of("grocery")
    for key in ("arrival", "begin", "end"):
        columns[key] = [datetime.time(9 + int(each) // 60, int(each) % 60) for each in columns[key]]
    columns["wait"][3] += 1
    assert cells(marked("grocery", laid_out(columns))) == ["H7"]
    assert cells(marked("grocery", [[key, *values] for key, values in columns.items()])) == ["E8"]


def test_a_csv_with_semicolons_and_decimal_commas():
    columns, file = columns_of("newspaper"), io.StringIO()
    written = [
        [f"{cell:.2f}".replace(".", ",") if isinstance(cell, float) else cell for cell in row]
        for row in laid_out(columns)
    ]
    written[5][-1] = "99,5"
    csv.writer(file, delimiter=";").writerows(written)
    done = mark(read(file.getvalue().encode("utf-16")), given := run("newspaper"), given.model.exercise, file="")
    assert (done.status, [each.found for each in done.findings]) == ("review", ["99,5"])


def test_formulas_in_an_own_layout_are_tried_on_other_digits():
    assert cells(marked("grocery", with_formulas(lambda r: f"=MAX(D{r},H{r - 1})"), by_hand=False)) == []
    done = marked("grocery", with_formulas(lambda r: f"=D{r}"), by_hand=False)
    assert {finding.kind for finding in done.findings} == {"wrong", "fragile"} and {
        cell[0] for cell in cells(done)
    } == {"G"}


def test_the_teacher_can_correct_the_mapping():
    columns = columns_of("grocery") | {"idle": [50 + n * n % 7 for n in range(20)]}
    rows = laid_out(columns, [*list(columns)[:-1], "???"])
    assert "Idle time of server" in marked("grocery", rows).absent
    assert len(cells(marked("grocery", rows, mapping={"idle": "K"}))) == 20
    assert "Waiting time in queue" in marked("grocery", rows, mapping={"wait": "none", "end": "Sheet!I4:I23"}).absent
    with pytest.raises(WorkbookError, match='Did you mean "idle"'):
        marked("grocery", rows, mapping={"idel": "K"})


def test_a_workbook_about_something_else_goes_to_review():
    chance = random.Random(0)
    rows = [["Rent", "Food", "Fun", "Bus"], *([chance.randint(1, 900) for _ in range(4)] for _ in range(12))]
    done = marked("grocery", rows)
    assert (done.status, done.score, done.findings) == ("review", 0, []) and "No table" in done.reasons[0]


def test_a_cycle_may_be_written_only_on_its_first_day():
    columns = columns_of("periodic-review")
    columns["cycle"] = [None if at % 5 else cycle for at, cycle in enumerate(columns["cycle"])]
    done = marked("periodic-review", laid_out(columns))
    assert cells(done) == [] and "days.cycle" in done.mapping


def test_a_row_of_starting_values_is_not_the_first_row():
    given = run(loads("tables: {t: {rows: 9, columns: {n: ROW(), gain: 'PREV(sum, 512) / 2', sum: gain * 3}}}"))
    book = openpyxl.Workbook()
    for row in [["n", "Gain", "Sum"], [0, None, 512], *([n, 512 * 1.5**n / 3, 512 * 1.5**n] for n in range(1, 10))]:
        book.active.append(row)
    book.save(file := io.BytesIO())
    done = mark(read(file.getvalue()), given, given.model.exercise, file="", by_hand=True)
    assert (cells(done), done.mapping["t.sum"]) == ([], "Sheet!C3:C11")


def test_an_unfinished_table_has_missing_cells_and_not_fewer_rows():
    columns = columns_of("grocery")
    for key in list(columns)[5:]:
        columns[key][12:] = [None] * 8
    done = marked("grocery", laid_out(columns))
    assert (doubts(done), [each.kind for each in done.findings]) == ([], ["missing"] * 48)


def test_a_second_table_is_not_passed_over_in_silence():
    first, second = laid_out(columns_of("grocery")), laid_out(columns_of("grocery", 12))
    for rows in ([*first, *second], [[*a, None, *b] for a, b in zip(first, second, strict=True)]):
        done = marked("grocery", rows)
        assert cells(done) == [] and "2 replications were marked." in done.notes


def test_a_plainly_headed_column_that_is_all_wrong_needs_no_review():
    columns = columns_of("grocery")
    columns["in_system"] = [each + 1 for each in columns["in_system"]]
    done = marked("grocery", laid_out(columns))
    assert (doubts(done), len(cells(done))) == ([], 20)


@pytest.mark.parametrize("between", [["Next cycle"], ["Subtotal", *[None] * 4, 9, 20], "headers", "alongside"])
def test_a_table_goes_on_where_the_numbering_of_its_rows_does(between):
    columns = columns_of("periodic-review")
    columns["ending"][24] += 1
    headers, *rows = [list(columns), *zip(*columns.values(), strict=True)]
    if between == "alongside":
        sheet = put(put(Sheet("S"), [headers, *rows[:15]]), [headers, *rows[15:]], left=16)
    else:
        line = headers if between == "headers" else between
        sheet = put(Sheet("S"), [headers, *rows[:5], line, *rows[5:20], line, *rows[20:]])
    done = marked("periodic-review", sheet)
    assert ("V11" if between == "alongside" else "G28") in cells(done)
    assert done.checked == marked("periodic-review", table(columns)).checked


def test_the_time_to_the_next_arrival_may_stand_a_row_early():
    columns = columns_of("grocery")
    columns |= {key: [*columns[key][1:], None] for key in ("gap_rn", "gap")}
    columns["gap_rn"][4] = (columns["gap_rn"][4] + 500) % 1000
    assert cells(marked("grocery", table(columns))) == ["C6"]


def test_a_flag_may_be_in_words():
    columns = columns_of("bank-teller")
    columns["status"] = ["Busy" if each else "Idle" for each in columns["status"]]
    done = marked("bank-teller", table(columns))
    assert cells(done) == [] and "events.status" in done.mapping


@pytest.mark.parametrize("used", [False, True])
def test_a_count_in_place_of_its_worth_is_wrong_only_if_later_columns_use_it_so(used):
    columns = columns_of("newspaper")
    unmet, worth = [max(each - 70, 0) for each in columns["demand"]], columns["lost_profit"]
    profits = [profit + (a - b) * used for profit, a, b in zip(columns["profit"], worth, unmet, strict=True)]
    done = marked("newspaper", table(columns | {"lost_profit": unmet, "profit": profits}))
    assert [cell[0] for cell in cells(done)] == ["G"] * used * sum(map(bool, unmet))


@pytest.mark.parametrize(
    ("name", "seed"), [("periodic-review", 108), ("exponential-queue", 104), ("daily-demand", 105)]
)
def test_crossed_chains_of_columns_and_short_tables_are_made_out_without_headers(name, seed):
    done = outcome(name, seed)
    assert (done.blamed, done.missed) == ([], set())
    assert done.judged == sum(count for _, _, count in done.layout.worked.values())


@pytest.mark.parametrize(
    ("name", "seed"),
    [
        pytest.param("bank-teller", 203, id="a running total and another column's digits, for missing digits"),
        pytest.param("periodic-review", 303, id="a flag, for missing digits"),
        pytest.param("bank-teller", 424, id="a column that is largely 0, for missing digits"),
        pytest.param("bank-teller", 313, id="a column of three numbers, for the events' words"),
        pytest.param("daily-demand", 302, id="a total on another sheet, for a result"),
        pytest.param("perishable-retailer", 302, id="two columns that differ only in row 1"),
        pytest.param("single-server-delays", 311, id="counts that begin as the given data's do"),
        pytest.param("coin-game", 326, id="a running count that begins like row numbers"),
    ],
)
def test_a_coincidence_gets_no_right_cell_blamed(name, seed):
    done = outcome(name, seed)
    assert done.blamed == [] and done.judged >= 20
