"""Random numbers, RAND inside formulas, and assignment tables in a layout of the student's own."""

import pytest

from tests.marking.own_sheets import cells, columns_of, doubts, laid_out, marked, put, table
from tests.own_layouts import outcome
from workbook.spec import loads
from workbook.spreadsheet.book import Sheet


def test_digits_listed_apart_from_the_second_customer_on():
    columns = columns_of("grocery")
    lists = table({"RD": [*columns.pop("gap_rn")[1:], 5, 77]}, Sheet("Digits"))
    table({"RD": columns.pop("service_rn")}, lists, left=5)
    columns["gap"][6] += 1
    done = marked("grocery", table(columns), lists)
    assert cells(done) == ["B8"] and done.mapping["customers.service_rn"] == "Digits!E2:E21"


def queue_with(service):
    rows = [["No", "Gap", "Arrival", "Service time", "Begin", "End"], [1, None, 0, service, 0, "=E2+D2"]]
    rows += [
        [r - 1, "=RANDBETWEEN(1,8)", f"=C{r - 1}+B{r}", service, f"=MAX(C{r},F{r - 1})", f"=E{r}+D{r}"]
        for r in range(3, 22)
    ]
    return marked("grocery", put(Sheet("S"), rows), by_hand=False)


@pytest.mark.parametrize(
    ("service", "right"),
    [
        ("=MATCH(RAND(),{0,0.1,0.3,0.6,0.85,0.95})", True),
        ("=7-MATCH(RANDBETWEEN(1,100),{1,6,16,41,71,91})", True),
        ("=IF(RAND()<0.6,MATCH(RAND()*6,{0,1,3}),3+MATCH(RAND()*8,{0,5,7}))", True),
        ("=MATCH(RAND(),{0,0.1,0.3,0.57,0.85,0.95})", False),
        ("=IF(RAND()<0.1,1,IF(RAND()<0.3,2,IF(RAND()<0.6,3,IF(RAND()<0.85,4,IF(RAND()<0.95,5,6)))))", False),
        ("=RANDBETWEEN(1,6)", False),
    ],
)
def test_a_formula_with_rand_inside_is_judged_by_its_distribution(service, right):
    done = queue_with(service)
    assert cells(done) == ([] if right else [f"D{row}" for row in range(2, 22)])
    assert done.checked == 19 + 20 * 4


def test_the_message_for_a_wrong_distribution_gives_the_true_chances():
    message = queue_with("=MATCH(RAND(),{0,0.1,0.3,0.45,0.85,0.95})").findings[0].message
    assert "gives 3 with a chance of about 15%, where that should be 30%" in message


@pytest.mark.parametrize(
    ("formula", "blamed"), [("=-{mean}*LN(RAND())", 0), ("=ROUND(-{mean}*LN(1-RAND()),2)", 0), ("=2*{mean}*RAND()", 12)]
)
def test_a_continuous_distribution_inside_a_formula(tmp_path, formula, blamed):
    columns = "{u: {draw: u}, gap: -3 * LN(u), clock: 'PREV(clock, 0) + gap'}"
    (model := tmp_path / "m.yaml").write_text(f"streams: {{u: {{}}}}\ntables: {{t: {{rows: 12, columns: {columns}}}}}")
    rows = [["Gap", "Clock"], *([formula.format(mean=3), f"=SUM(A$2:A{row})"] for row in range(2, 14))]
    done = marked(model, put(Sheet("S"), rows), by_hand=False)
    assert (len(cells(done)), done.checked) == (blamed, 24)


@pytest.mark.parametrize(
    ("bounds", "blamed"),
    [
        (["01-10", "11-30", "31-60", "61-85", "86-95", "96-00"], []),
        ([0, 0.1, 0.3, 0.6, 0.85, 0.95], []),
        (["01-10", "11-30", "31-65", "66-85", "86-95", "96-00"], ["P4"]),
        ([1, 11, 31, 16, 86, 96], ["P5"]),
    ],
)
def test_the_students_own_assignment_table_is_judged(bounds, blamed):
    assignment = {"Minutes": [1, 2, 3, 4, 5, 6], "Chance": [0.1, 0.2, 0.3, 0.25, 0.1, 0.05], "Digits": bounds}
    done = marked("grocery", table(assignment, table(columns_of("grocery")), left=14))
    assert cells(done) == blamed and done.checked == 159 + 6


@pytest.mark.parametrize("digits", [[50] * 20, list(range(5, 105, 5)), [12, 87] * 10])
def test_numbers_that_are_plainly_not_random_go_to_review(digits):
    columns = columns_of("grocery") | {"service_rn": digits}
    columns["service"] = [1 + sum(n > bound for bound in (10, 30, 60, 85, 95)) for n in digits]
    for at, (arrival, service) in enumerate(zip(columns["arrival"], columns["service"], strict=True)):
        free = columns["end"][at - 1] if at else 0
        begin = columns["begin"][at] = max(arrival, free)
        columns["wait"][at], columns["idle"][at] = begin - arrival, begin - free
        columns["end"][at], columns["in_system"][at] = begin + service, begin + service - arrival
    assert any("plainly not random" in reason for reason in marked("grocery", table(columns)).reasons)


@pytest.mark.parametrize("name", ["bank-teller", "periodic-review", "dump-trucks"])
def test_zeros_for_blanks_are_not_taken_as_random_digits(name):
    columns = {key: [0 if each is None else each for each in values] for key, values in columns_of(name, 4).items()}
    done = marked(name, laid_out(columns))
    assert (doubts(done), cells(done)) == ([], [])


def test_random_numbers_are_data_where_their_generator_is_not_on_the_sheet():
    model = loads("""
streams: {u: {from: maker.number}}
tables:
  maker: {rows: 8, columns: {number: 'MOD(ROW() * 0.37, 1)'}}
  t: {rows: 8, columns: {n: ROW(), chance: {draw: u}, gap: -LN(chance), clock: 'PREV(clock, 0) + gap'}}""")
    rows = [[n, 2.0**-n, f"=-LN(B{n + 1})", f"=SUM(C$2:C{n + 1})"] for n in range(1, 9)]
    done = marked(model, [["n", "Chance", "Gap", "Clock"], *rows])
    assert (cells(done), done.checked) == ([], 16)


@pytest.mark.parametrize(("name", "drawn", "last"), [("grocery", "service_rn", "K"), ("newspaper", "newsday_rn", "I")])
def test_a_random_number_left_out_blames_nothing_after_it(name, drawn, last):
    columns = columns_of(name)
    columns[drawn][6] = None
    list(columns.values())[-1][9] += 1
    done = marked(name, laid_out(columns))
    assert (done.status, cells(done)) == ("review", [f"{last}13"]) and "10 has no random number" in done.reasons[0]


def test_cumulative_percentages_are_told_from_the_upper_bounds_that_they_equal():
    assignment = {"Minutes": [1, 2, 3, 4, 5, 6], "Cum": [10, 30, 60, 85, 95, 100], "To": [10, 30, 60, 85, 95, 0]}
    done = marked("grocery", table(assignment, table(columns_of("grocery")), left=14))
    assert (cells(done), done.mapping["service_table.to"]) == ([], "S!P2:P7")


def test_an_unrelated_list_that_mostly_fits_the_picks_is_not_taken_for_their_numbers():
    done = outcome("bearings", 131)
    assert done.blamed == [] and "bearings.delay_rn" not in done.submission.mapping
