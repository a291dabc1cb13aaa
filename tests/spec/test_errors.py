"""The mistakes that teachers make in a model file, and what they are told."""

import pytest

from workbook.errors import WorkbookError
from workbook.spec import ModelError, load, loads

QUEUE = """\
format: 1
story: Follow {n} customers.
parameters:
  n: 3
distributions:
  gaps:
    digits: 2
    values: [1, 2]
    probabilities: [0.4, 0.6]
streams:
  digits:
    digits: 2
    given: 15 07 93
tables:
  queue:
    rows: 3
    columns:
      rn: {draw: digits}
      gap: PICK(gaps, rn)
      arrival: PREV(arrival, 0) + gap
      wait:
        formula: 9 - arrival
results:
  longest: MAX(queue.wait)
"""


def error_of(*changes):
    text = QUEUE
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    with pytest.raises(ModelError) as caught:
        loads(text, "queue")
    return caught.value


def test_an_error_shows_its_line_a_caret_and_a_suggestion():
    assert str(error_of("9 - arrival", "9 - arival")) == (
        'queue.yaml:22: unknown name "arival" in column "wait"\n'
        "    formula: 9 - arival\n"
        "                 ^^^^^^\n"
        'Did you mean "arrival"?'
    )


@pytest.mark.parametrize(
    "written", [">\n          9 -\n          arival + 1", "'9 -\n          \n          arival + 1'"]
)
def test_the_caret_finds_a_name_on_a_later_line_of_a_formula(written):
    assert str(error_of("9 - arrival", written)).splitlines()[:3] == [
        'queue.yaml:24: unknown name "arival" in column "wait"',
        "    arival + 1" + "'" * written.endswith("'"),
        "    ^^^^^^",
    ]


def test_all_errors_of_a_file_come_together_and_each_only_once():
    error = error_of(
        *("0.6]", "0.5]"), *("93", "935"), *("rows", "row"), *("9 - arrival", "9 - arival + nn"), *("MAX(", "MAXX(")
    )
    assert [problem.span.line for problem in error.problems] == [9, 13, 16, 22, 22, 24]


def test_a_circle_is_reported_beside_an_unrelated_error():
    error = error_of("PREV(arrival, 0)", "wait", "{n}", "{m}")
    assert "arrival needs wait needs arrival" in str(error) and 'unknown parameter "m"' in str(error)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("probabilities", "probabilites", 9, 'Did you mean "probabilities"?'),
        ("0.6]", "0.5]", 9, "add up to 0.9, not 1"),
        ("0.4, 0.6", "0.405, 0.595", 9, "Use 3 digits"),
        ("0.4, 0.6", "0,4, 0,6", 9, "Write decimals with a point"),
        ("0.4, 0.6", "1.2, -0.2", 9, "at least 0"),
        ("[1, 2]\n    probabilities: [0.4, 0.6]", "[1, 2, 3]", 7, "equal chance of 1/3"),
        ("15 07", "1507", 13, '1507 is too long for stream "digits"'),
        ("15 07", "15 O7", 13, "not made of digits"),
        ("    digits: 2\n    given", "    digits: 3\n    given", 19, "looked up by 2 digits"),
        ("gap: PICK(gaps, rn)", "gap: {formula: PICK(gaps, rn), label: Gap}", 19, "split at its commas"),
        ("PICK(gaps,", "PICK(gap_s,", 19, 'Did you mean "gaps"?'),
        ("draw: digits", "draw: digit", 18, 'unknown stream "digit"'),
        ("PICK(gaps, rn)", "PICK(gaps; rn)", 19, "Separate arguments with commas"),
        ("PICK(gaps, rn)", "PICK(gaps, rn", 19, "never closed"),
        ("PICK(gaps, rn)", "ROUND(rn, 1, 2)", 19, "Write ROUND(x, [digits])"),
        ("PICK(gaps, rn)", "RAND()", 19, "come from a stream"),
        ("PICK(gaps, rn)", "$A$1", 19, "names in place of cell addresses"),
        ("PICK(gaps, rn)", "IF(rn == 1, 1, 2)", 19, "Write = to compare"),
        ("9 - arrival", '"Start"', 22, 'write ="Start"'),
        ("9 - arrival", 'arrival + "late"', 22, "text stands where a number is needed"),
        ("9 - arrival", "IF(arrival > 1, 1)", 22, "third argument"),
        ("9 - arrival", "arrival > 1", 24, "MAX is given TRUE or FALSE"),
        ("9 - arrival", "queue.arrival", 22, "a range stands where one value is needed"),
        ("9 - arrival", "SUM(queue.wait)", 22, "ABOVE(wait)"),
        ("9 - arrival", "PREV(arrival + 1)", 22, "bare name of a column"),
        ("9 - arrival", "longest", 24, "circle"),
        ("MAX(queue.wait)", "MAX(wait)", 24, 'Did you mean "queue.wait"'),
        ("MAX(queue.wait)", 'COUNTIF(queue.wait, ">n")', 24, 'write ">" & n'),
        ("MAX(queue.wait)", "SUM(queue.wait * 2)", 24, "SUMPRODUCT"),
        ("      wait:", "      gap:", 21, "given twice"),
        ("      wait:", "      wait time:", 21, '"wait_time"'),
        ("    rows: 3", "\trows: 3", 16, "not tabs"),
        ("rows: 3", "rows: 2.5", 16, "whole number"),
        ("rows: 3", "rows: 1e12", 16, "50,000,000"),
        ("format: 1", "format: 2", 1, "later version"),
        ("format: 1", "ranges: 0-100", 1, "01-00 or 00-99"),
        ("format: 1", "extends: grocry", 1, 'Did you mean "grocery"?'),
        ("n: 3", "n: 0,5", 4, "with a point"),
    ],
)
def test_a_usual_mistake_is_named_at_its_line(old, new, line, words):
    problems = [problem for problem in error_of(old, new).problems if words in str(problem)]
    assert line in [problem.span.line for problem in problems]


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}, *a{n - 1}]\n" for n in range(1, 19))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ALIASES, "more than 200,000 values"),
        ("story: " + "[" * 50 + "]" * 50, "20 levels"),
        ("results: {y: " + "(" * 500 + "1" + ")" * 500 + "}", "60 steps deep"),
        ("results: {y: " + "1+" * 500 + "1}", "60 steps deep"),
        ("results: {y: " + "1+" * 5000 + "1}", "8,000 characters"),
        ("results: {y: {each: k in 1..10^9, formula: k}}", "200 members"),
        ("", "not a model"),
        ("\x00\x01", "not a text file"),
    ],
    ids=range(8),
)
def test_a_file_beyond_the_limits_is_refused(text, words):
    with pytest.raises(ModelError, match=words):
        loads(text)


def test_a_huge_or_missing_file_is_refused(tmp_path):
    (tmp_path / "huge.yaml").write_text("#" * 10_100_000)
    for name, words in (("huge.yaml", "limit"), ("absent.yaml", "no model file")):
        with pytest.raises(WorkbookError, match=words):
            load(tmp_path / name)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("n: 3", "n: 1,250,000.50", "thousands without a separator"),
        ("n: 3", "n: {value: 3, format: .2f}", '".2f" is not a number format'),
        ("n: 3", """n: {value: 3, format: '0 "min'}""", "is not a number format"),
        ("digits: 2", "digits:\xa02", "no-break space"),
        ("9 - arrival", "Sunny", 'For text, write ="Sunny".'),
        ("9 - arrival", "IF(gap > 1, , 2)", "cannot be left empty"),
        ("MAX(queue.wait)", "OR(queue.wait)", "COUNTIF(queue.wait, TRUE) > 0"),
    ],
)
def test_a_habit_from_excel_or_python_gets_advice(old, new, words):
    assert words in str(error_of(old, new))


@pytest.mark.parametrize(
    "code", ["General", "0.0E+00", "$#,##0.00_);[Red]($#,##0.00)", '0.0 "min"', "h:mm AM/PM", "# ?/?"]
)
def test_excels_own_number_formats_are_taken(code):
    assert loads(QUEUE.replace("n: 3", f"n: {{value: 3, format: '{code}'}}")).parameters["n"].format == code


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("Follow {n}", "Part 1: follow {n}", 2, "story: 'Part 1: follow {n} customers.'"),
        ("Follow {n}", "{n}", 2, "story: '{n} customers.'"),
        ("Follow {n} customers.", "'Bob's shop'", 2, "story: 'Bob''s shop'"),
        ("customers.", "customers.\nHow long do they wait?", 3, "indent it further"),
        ("customers.", "customers.\n  Note: none leaves.", 3, "indented under line 2"),
        ("Follow", '"Follow', 2, "quote is never closed"),
        ("n: 3", "n: 3\n  m = 2", 5, 'Write "m: "'),
        ("n: 3", "m:2\n  n: 3", 4, 'Write "m: "'),
        ("[1, 2]", "[1, 2", 8, "bracket is never closed"),
        ("[1, 2]", "[1,\n      %]", 9, "cannot start any token"),
        ("      wait:", "     wait:", 21, "does not line up"),
        ("format: 1", "```yaml", 1, "Take it out"),
        ("format: 1", "{\\rtf1\\ansi", 1, "plain text"),
    ],
)
def test_a_slip_of_yaml_is_explained_at_its_own_line(old, new, line, words):
    [problem] = error_of(old, new).problems
    assert problem.span.line == line and words in str(problem)


VALUES = "digits: 2\n    values: [1, 2]\n    probabilities: [0.4, 0.6]"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("results:", "exercise: {question: Why}\nresults:", 'Did you mean "questions"?'),
        ("story:", "description:", 'Did you mean "story"?'),
        (VALUES, "type: exponential\n    mean: 2", 'Did you mean "family"?'),
        (VALUES, "family: uniform\n    min: 1\n    high: 2", 'Did you mean "low"?'),
        (VALUES, "family: exponential\n    mean: 2", 'a stream without "digits"'),
        (VALUES, "1: 0.4\n    2: 0.6", "Write two lists"),
        ("results:\n", "    results:\n    ", "left margin"),
        ("  queue:\n    rows: 3\n", "  rows: 3\n  queue:\n", "Give the table a name"),
        ("[1, 2]", "[1 2]", 'Its values are read as "1 2"'),
        ("[1, 2]", "[1 min, 2 min]", '"gaps.value" holds text, such as "1 min"'),
        ("0.4, 0.6", "0.4, 1", "cumulative"),
        ("0.4, 0.6", "01-40, 41-00", "range of digits"),
        ("PICK(gaps, rn)", "[1, 2, 3]", 'write "data:"'),
        ("PICK(gaps, rn)", "1 2 3", 'write "data:"'),
        ("PICK(gaps, rn)", 'PICK("gaps", rn)', "without quotes"),
        ("PICK(gaps, rn)", "gaps(rn)", "Write PICK(gaps, random number)"),
        ("9 - arrival", "gap(1 + n)", "gap * (…)"),
        ("9 - arrival", "arrival[-1]", "PREV(arrival)"),
        ("9 - arrival", "IF(1 < gap < 3, 1, 0)", "AND(a < x, x < b)"),
        ("MAX(", "MEAN(", 'Did you mean "AVERAGE"?'),
        ("MAX(", "SOMA(", 'Did you mean "SUM"?'),
        ("queue.wait", "queue[wait]", "write queue.wait"),
        ("MAX(queue.wait)", "COUNTIF(queue.wait, >0)", "criterion goes in quotes"),
    ],
)
def test_a_first_model_gets_advice_that_fits(old, new, words):
    assert words in str(error_of(old, new))


def test_a_parameter_that_was_read_as_text_is_named():
    assert 'Parameter "n" is the text "3 minutes"' in str(
        error_of("n: 3", "n: 3 minutes", "9 - arrival", "n - arrival")
    )
