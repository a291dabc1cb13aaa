"""What counts as the same answer, however it is written."""

import pytest

from workbook.compute import run
from workbook.marking import mark
from workbook.marking.answers import Standard, as_number
from workbook.spec import loads
from workbook.spreadsheet.reading import read

SALES = """
tables: {days: {rows: 6, columns: {day: ROW(), revenue: 3145 * day, so_far: 'PREV(so_far, 0) + revenue'}}}
results: {total: SUM(days.revenue)}"""


@pytest.mark.parametrize(
    ("written", "number"),
    [("2.55 min", 2.55), ("51/20", 2.55), ("51 / 20 = 2,55", 2.55), ("≈ 4.6", 4.6), ("($1.30)", -1.3)]
    + [(text, None) for text in ("N = 5", "(3)", "01-10", "1/0", "1/2/2024", "2 servers", "min")],
)
def test_a_number_with_its_unit_or_working_is_that_number(written, number):
    assert as_number(written) == number


def test_results_in_words_and_as_percentages(work):
    by_hand = work(values=True).put("Results", B5="2.55 min", B8="3.35 time units", B9="82/20", B10="≈ 4.64")
    assert by_hand.faults(by_hand=True) == {"B9": "wrong"}
    assert work().put("Results", B6='=COUNTIF(customers_wait,">0")/20*100').faults() == {}
    assert work().put("Results", B5="=AVERAGE(customers_wait)*100").faults() == {"B5": "wrong"}


def test_zeros_may_be_left_empty_by_hand_if_all_are(work):
    sheet = work("newspaper", values=True)
    zeros = [cell.coordinate for cell in sheet.book["Days"]["G"] if cell.value == 0]
    assert sheet.put("Days", **dict.fromkeys(zeros[:2])).faults(by_hand=True) == dict.fromkeys(zeros[:2], "missing")
    assert sheet.put("Days", **dict.fromkeys(zeros)).faults(by_hand=True) == {}
    assert sheet.put("Days", G9=None).faults(by_hand=True) == {"G9": "missing"}


@pytest.mark.parametrize(
    ("found", "expected"),
    [("Si", "Sí"), ("±0.49", 0.49), ("Do not reject H0", "Do not reject"), ("6,290", 6290.0), ("6.290", 6290.0)],
)
def test_an_answer_is_read_as_it_was_meant(found, expected):
    standard = Standard(words=frozenset({"sí", "no", "reject", "do not reject"}))
    assert standard.accepts(found, expected) and not standard.accepts(
        found, "Reject" if expected == str(expected) else 629.0
    )


def test_an_empty_first_cell_is_right_where_the_rule_does_not_apply(work):
    assert work().put(K5=None).faults() == {}


@pytest.mark.parametrize("mark_of_thousands", ",.")
@pytest.mark.parametrize("slip", [0, 100])
def test_work_goes_on_from_the_right_reading_of_grouped_digits(mark_of_thousands, slip):
    revenues = [3145 * day + slip * (day == 2) for day in range(1, 7)]
    rows = [f"{day};{each:,};{sum(revenues[:day]):,}" for day, each in enumerate(revenues, 1)]
    text = "\n".join(["Day;Revenue;So far", *rows, ";;", f"Total;{sum(revenues):,};"]).replace(",", mark_of_thousands)
    done = run(loads(SALES))
    submission = mark(read(text.encode()), done, done.model.exercise, file="", by_hand=True)
    assert [each.cell for each in submission.findings] == ["B3"] * bool(slip)
    assert (submission.score, submission.max_score) == (13 - bool(slip), 13)


@pytest.mark.parametrize(
    ("answer", "meant"),
    [
        ("We cannot reject the null hypothesis", "do not reject"),
        ("H0 is not rejected.", "do not reject"),
        ("Reject H0, so the numbers are not uniform", "reject"),
        ("Accept H1", "reject"),
        ("Reject or do not reject", None),
        ("Si", "sí"),
        ("not Able", None),
        ("Able or Baker", None),
        ("end of loading", "end loading"),
    ],
)
def test_an_answer_in_words_means_one_of_the_columns_words_at_most(answer, meant):
    words = frozenset({"reject", "do not reject", "sí", "able", "baker", "end", "end loading"})
    assert {word for word in words if Standard(words=words).accepts(answer, word)} == {meant} - {None}


@pytest.mark.parametrize(("written", "right"), [(4.64, True), (4.6, True), ("4,636", True), (5, False), (4.7, False)])
def test_sensible_rounding_is_accepted_by_hand(work, written, right):
    assert work(values=True).put("Results", B10=written, B6="55%").faults(by_hand=True) == (
        {} if right else {"B10": "wrong"}
    )


@pytest.mark.parametrize(
    ("written", "right"),
    [(each, True) for each in ("Wq = 0.55", "about 0.55", "0.55 (55%)", "0.55m", "USD 0.55", "0.55 min/job", "0.55...")]
    + [(each, False) for each in ("0.55 or 0.6", "not 0.55", "less than 0.55", "p <= 0.55", "-0.55 cars", "0.55 = 3")],
)
def test_a_phrase_is_right_if_it_gives_just_the_right_number(written, right):
    assert Standard().accepts(written, 0.55) == right


def test_nothing_and_fractions_in_words():
    standard = Standard(lenient=True)
    assert all(standard.accepts(each, 0.0) and not standard.accepts(each, 2.0) for each in ("no wait", "$ -", "zero"))
    assert standard.accepts("3 7/20", 3.35) and not standard.accepts("many", 0.0)


def test_work_goes_on_from_a_wrong_number_or_word_as_it_was_meant(work):
    assert work(values=True).put(I24="99 on the clock", J24=99 - 82).faults(by_hand=True) == {"I24": "wrong"}
    model = loads("""
tables: {t: {rows: 4, columns: {n: ROW(), server: 'IF(n > 2, "Baker", "Able")', fee: 'IF(server = "Baker", 5, 7)'}}}""")
    assert work(model, values=True).put("t", B5="B", C5=5).faults(by_hand=True) == {"B5": "wrong"}


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("A3", "arrival"),
        ("Dep 2", "departure"),
        ("Customer arrives", "arrival"),
        ("Depature", "departure"),
        ("dependent", None),
        ("3", None),
    ],
)
def test_a_word_may_be_numbered_inflected_or_misspelt(written, meant):
    words = frozenset({"arrival", "departure", "independent"})
    assert {word for word in words if Standard(words=words).accepts(written, word)} == {meant} - {None}
    assert not Standard(words=frozenset({"server 1"})).accepts("server 3", "server 1")


def test_only_in_an_event_list_and_far_off_does_a_time_mean_never(work):
    assert work("bank-teller", values=True).put("Events", L5=9999, L9="idle").faults(by_hand=True) == {}
    sheet = work("bank-teller", values=True).put("Events", L5=36, K5=9999)
    assert sheet.faults(by_hand=True) == {"L5": "wrong", "K5": "wrong"}
