"""The slips of someone who asks a statistical question for the first time."""

import numpy as np
import pytest

from workbook import spec
from workbook.cli import main
from workbook.errors import WorkbookError
from workbook.stats import compare, fit, replicate, steady_state, validate

VISITS = """
distributions: {length: {values: 0:10 0:20}}
streams: {u: {}}
tables: {visits: {rows: 5, columns: {u: {draw: u}, took: 'PICK(length, u)', end: 'PREV(end, 8:00) + took'}}}
results: {usual: AVERAGE(visits.took)}
"""
MINUTE = 1 / 1440


@pytest.mark.parametrize("written", ["0:14 0:16 0:15", "0:14:00 0:16:00 0:15:00", "12:14am 12:16am 12:15am"])
def test_observed_times_are_read_as_the_model_reads_its_own(written, tmp_path):
    (tmp_path / "seen.csv").write_text("\n".join(["took", *written.split()]))
    for observed in (tmp_path / "seen.csv", written.split()):
        report = validate(spec.loads(VISITS), "usual", observed, tolerance="0:06")
        assert report.observed.tolist() == pytest.approx([14 * MINUTE, 16 * MINUTE, 15 * MINUTE])
        assert (report.tolerance, report.verdict) == (pytest.approx(6 * MINUTE), "close enough")


def test_times_can_be_typed_after_the_command(tmp_path, capsys):
    (tmp_path / "visits.yaml").write_text(VISITS)
    main(["validate", str(tmp_path / "visits.yaml"), "usual", "0:14", "0:16"])
    assert "The data show no difference" in capsys.readouterr().out


def test_the_figures_of_a_time_are_said_to_be_shares_of_a_day():
    model = spec.loads(VISITS.replace("0:10 0:20", "0:36 0:36"))
    for report in (replicate(model, 5), steady_state(model, "took", rows=100)):
        assert any(each.endswith("shares of a day: 0.025 is 0:36:00.") for each in report.warnings)


def test_observations_in_another_unit_are_remarked_on(mm1):
    assert "same unit" in validate(mm1, "utilization", [52, 48], 50).warnings[0]
    assert validate(mm1, "utilization", [0.52, 0.48], 50).warnings == []


def test_replicating_recorded_data_is_said_to_show_nothing():
    model = spec.loads("tables: {t: {columns: {x: {data: 1 2 3}}}}\nresults: {total: SUM(t.x)}")
    assert "All replications are alike" in replicate(model, 5).warnings[0]


def test_a_varied_parameter_is_not_shown_as_set(day):
    assert compare(day, vary={"shift": [1, 2]}, parameters={"shift": 5}, result="value", n=2).title == "day"


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: validate("mm1", "wait", [1, 2]), "is a column.*Choose from: average_wait"),
        (lambda: replicate("mm1", precision={"gap": 1}), r"Add one such as AVERAGE\(customers.gap\)"),
        (lambda: steady_state("mm1", "average_wait"), "is a result.*from customers.wait"),
        (lambda: replicate("mm1", confidence=0.05), "5% level, give 0.95"),
        (lambda: replicate("mm1", parameters=[0.5]), "set by name"),
        (lambda: compare("mm1", vary=["mean_gap"], result="average_wait"), "give vary as"),
    ],
)
def test_a_question_put_wrongly_is_told_how_to_put_it(ask, words):
    with pytest.raises(WorkbookError, match=words):
        ask()


def test_times_of_arrival_and_a_lost_decimal_point_are_remarked_on():
    gaps = np.random.default_rng(1).exponential(3, 40)
    assert fit(gaps, families="normal").warnings == []
    assert "fit the gaps" in fit(gaps.cumsum(), families="normal").warnings[-1]
    assert fit([*gaps, 512, 1], families="normal").warnings[0].startswith("512 (value 41) is far above the rest")
