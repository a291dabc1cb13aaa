"""Telling the results from the other numbers around a table of the student's own."""

import pytest

from tests.marking.own_sheets import cells, columns_of, laid_out, marked, put, table, with_formulas


def test_a_slip_in_an_own_layout_is_found_beside_a_totals_row_and_a_result():
    columns = columns_of("grocery")
    columns["end"][7] += 2
    columns["in_system"][7] += 2
    totals = ["Total", *(sum(filter(None, values)) for values in list(columns.values())[1:])]
    rows = [*laid_out(columns), totals, [], ["Avg. waiting time", None, 99.5], ["Average service time", totals[5] / 20]]
    done = marked("grocery", rows)
    assert cells(done) == ["I11", "C26"] and done.mapping["customers.end"] == "Sheet!I4:I23"
    assert "average_service" in done.mapping and "Average time in system" in done.absent


def test_a_wrong_total_under_its_column_is_found():
    columns = columns_of("newspaper")
    totals = ["Total", *[None] * 4, *(sum(values) for values in list(columns.values())[5:])]
    totals[5] += 5
    done = marked("newspaper", [*laid_out(columns), totals])
    assert (cells(done), done.absent) == (["F24"], [])


def test_other_figures_are_not_taken_for_results():
    rows = with_formulas(lambda r: f"=MAX(D{r},H{r - 1})")
    rows += [[], ["Average service time (theory)", 3.2], ["Longest waiting time", "=MAX(I2:I21)"]]
    assert cells(marked("grocery", rows, by_hand=False)) == []


@pytest.mark.parametrize("slip", [0, 1])
def test_a_result_may_have_its_working_before_it_or_stand_in_one_text(slip):
    columns = columns_of("grocery")
    wait, service = sum(columns["wait"]), sum(columns["service"])
    sums = [["Average waiting time", wait, "/", 20, wait / 20 + slip], [f"Average service time = {service / 20} min"]]
    done = marked("grocery", put(table(columns), sums, 24))
    assert (len(cells(done)), done.mapping["average_service"]) == (slip, "S!A25")
    assert slip or done.mapping["average_wait"] == "S!E24"


def test_round_numbers_under_foreign_labels_count_only_in_a_list_with_another_result():
    columns = columns_of("periodic-review")
    total, days = sum(columns["ending"]), sum(each > 0 for each in columns["shortage"])
    alone = marked("periodic-review", put(table(columns), [["Tage", days]], 29))
    listed = marked("periodic-review", put(table(columns), [["Bestand", total], ["Tage", days]], 29))
    assert (len(alone.absent), len(listed.absent)) == (3, 1)


def test_an_input_is_not_taken_for_the_result_that_its_label_is_like():
    done = marked("bearings", put(table(columns_of("bearings")), [["Cost of a minute of downtime", 5]], left=10))
    assert cells(done) == [] and "downtime_cost" not in done.mapping


def test_a_sum_of_another_column_is_not_the_total_of_the_one_that_it_stands_under():
    sheet = put(table(columns_of("daily-demand")), [["Nachfrage", "=SUM(D2:D6)"]], 8, 5)
    done = marked("daily-demand", sheet)
    assert (cells(done), done.mapping["total_demand"]) == ([], "S!F8")
