"""Workbooks that LibreOffice calculated, as models. The expected values are those that it saved."""

import pytest

import workbook
from tests.importing.handmade import described, written
from tests.importing.round_trip import shortfalls
from workbook.formulas.addresses import address, parse_area, positions
from workbook.importing import import_workbook
from workbook.importing.naming import name_from
from workbook.spreadsheet.reading import read

DESCRIBED = described()


def same(saved, found):
    if isinstance(saved, str) and isinstance(found, float):
        saved = float(saved)
    return found == (
        "" if saved is None else pytest.approx(saved, rel=1e-9, abs=1e-9) if type(saved) is float else saved
    )


def imported_from(folder, *lines):
    (folder / "mine.xlsx").write_bytes(written(lines))
    return import_workbook(folder / "mine.xlsx")


@pytest.mark.parametrize("name", DESCRIBED)
def test_the_model_gives_the_saved_values_and_a_seed_changes_them(name, books):
    expected = DESCRIBED[name].expected
    imported = import_workbook(books[name], *expected.get("sheet", ()))
    report, origins, run = imported.report, imported.origins, workbook.run(imported.model)
    saved = read(books[name]).sheets[report.sheet].values
    found = {cell: run.value(result) for result, cell in origins.results.items()}
    assert {*expected.get("results", ())} <= {address(cell) for cell in found}
    for key, cells in origins.columns.items():
        found |= dict(zip(cells, run.cells(key), strict=True))
    for area in (*expected.get("columns", ()), *expected.get("results", ())):
        assert [at for at in positions(parse_area(area)) if not same(saved.get(at), found[report.sheet, *at])] == []
    assert [address(each.cell) for each in report.odd] == expected.get("odd", [])
    assert [address(each.cells[0]) for each in report.left_out] == expected.get("omitted", [])
    assert bool(report.differences) == ("differs" in expected)
    assert all(words in imported.text for words in expected.get("says", ()))
    seeded = workbook.run(imported.model, seed=3)
    assert any(run.cells(key) != seeded.cells(key) for key in origins.draws) == ("fixed" not in expected)


def test_the_model_follows_the_rule_and_says_what_then_differs(books):
    imported = import_workbook(books["slips"])
    days = workbook.run(imported.model).tables["days"]
    assert list(days.takings) == list(3 * days.sold)
    differing = {address(each.cell) for each in imported.report.differences}
    assert differing == {"D9", "D15", *(f"E{row}" for row in range(9, 24))}
    assert "D9, D15 break the pattern" in imported.text


def test_replications_agree_with_theory(books):
    """The profit is 500, but -250 with chance 0.3 and 125 with chance 0.2."""
    summary = workbook.replicate(books["bookstore"], 300, seed=1).summary
    assert summary.loc["mean_profit", "mean"] == pytest.approx(200, abs=10)


def test_a_parameter_and_the_rows_can_be_changed(books):
    run = workbook.run(books["bookstore"], seed=2, rows=500, parameters={"order_quantity": 100})
    assert list(run.tables["replications"].profit) == [250] * 500


def test_origins_lead_back_to_the_cells(books):
    origins = import_workbook(books["bookstore"]).origins
    assert origins.parameters["unit_price"] == ("Sheet1", 2, 2)
    assert origins.results["mean_profit"] == ("Sheet1", 9, 5)
    parts = {part: address(cells[0]) for part, cells in origins.distributions["demand_table"].items()}
    assert parts == {"bounds": "D2", "values": "E2", "probabilities": "F2"}
    draws = origins.draws["replications.demand_rn"]
    assert draws.inside and draws.cells == origins.columns["replications.demand"]
    own = import_workbook(books["grocery"]).origins.draws["customers.service_random_digits"]
    assert not own.inside and address(own.cells[0]) == "E15"


def test_a_lookup_that_reads_a_parameter_is_no_distribution(tmp_path):
    lines = ["A1 Low | 0.2", "D1 From | Size", "D2 0 | 1", "D3 =B1 | 2", "D4 0.9 | 3", "A6 Day | U | Size"]
    imported = imported_from(tmp_path, *lines, "A7:A36 1.. | =RAND() | =VLOOKUP(B7,$D$2:$E$4,2)")
    days = workbook.run(imported.model, parameters={"low": 0.8}).tables["days"]
    assert list(days["size"]) == [1 if u < 0.8 else 2 if u < 0.9 else 3 for u in days.u]


def test_a_column_that_can_fail_is_guarded_and_named(tmp_path):
    imported = imported_from(tmp_path, "A1 Day | Draw | Share", "A2:A6 1.. | =RANDBETWEEN(0,30) | =1/B2")
    assert 'With other random numbers "Share" can fail' in imported.text
    days = workbook.run(imported.model, seed=1, rows=300).tables["days"]
    assert list(days.share.isna()) == list(days.draw == 0) and days.share.isna().any()


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Time between\narrivals (min)", "time_between_arrivals"),
        ("Ganancia del día", "ganancia_dia"),
        ("Время ожидания", "время_ожидания"),
        ("I.A.T", "iat"),
        ("5th percentile", "percentile_5th"),
        ("TRUE", "true_"),
        ("???", ""),
    ],
)
def test_names_come_from_headers(header, name):
    assert name_from(header) == name


@pytest.mark.parametrize("template", ["grocery", "multi-server", "newspaper", "lcg"])
def test_a_template_comes_back_from_its_solution(template, tmp_path):
    assert shortfalls(template, tmp_path) == []


def test_a_table_that_is_counted_or_that_looks_up_is_no_lookup_table(tmp_path):
    lines = ["A1 From | Size", "A2:A4 1; 31; 71 | 5; 6; 9", "A6 Day | Digits | Size", "F6 Size | Days | Day 2"]
    lines += ["A7:A16 1.. | 12; 80; 45; 99 | =VLOOKUP(B7,$A$2:$B$4,2)"]
    lines += ["F7:F9 5; 6; 9 | =COUNTIF($C$7:$C$16,F7) | =INDEX($C$7:$C$16,F7)"]
    assert list(imported_from(tmp_path, *lines).origins.draws) == ["days.digits"]


def test_a_range_that_a_formula_works_out_follows_the_parameters(books):
    run = workbook.run(books["windows"], seed=1, rows=80, parameters={"n": 41, "window": 3, "warm_up": 7})
    days = run.tables["days"]
    assert list(days.highest[10:]) == list(days.price.rolling(3).max()[10:])
    expected = [days.price[:41].std(), days.price[7:].mean(), days.price[7:41].median()]
    assert [run.value(name) for name in ("first_n", "warm", "between")] == pytest.approx(expected)


def test_a_table_that_a_cell_names_is_chosen_anew_on_other_numbers(books):
    days = workbook.run(books["named-tables"], seed=1, rows=100).tables["days"]
    good, poor = (days.u.lt(0.5).map({True: 5, False: 9}), days.u.lt(0.7).map({True: 1, False: 2}))
    assert list(days.demand) == list(good.where(days.type == "Good", poor))
