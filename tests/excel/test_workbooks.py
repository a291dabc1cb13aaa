import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest

import workbook
from tests.packages import parts_of
from workbook.classroom.setting.paper import pages_of
from workbook.cli import main
from workbook.compute import Variant, run, run_variant
from workbook.excel import audit, layout_of, render
from workbook.excel.building import exercise_of
from workbook.excel.names import Namer
from workbook.excel.record import find_record
from workbook.spec import loads


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def test_formulas_read_as_a_teacher_would_write_them():
    sheet = opened(render(run("grocery"), solution=True))["Customers"]
    assert [sheet[cell].value for cell in ("F7", "G7", "G8")] == [
        "=LOOKUP(IF(E7=0,100,E7),service_from,service_value)",
        "=MAX(D7,I6)",
        "=MAX(D8,I7)",
    ]
    assert (sheet["B8"].value, sheet["B8"].number_format, sheet.freeze_panes) == (15, "000", "B5")


def test_stored_values_show_without_recalculating():
    solution = render(run("grocery"), solution=True)
    assert pd.read_excel(io.BytesIO(solution), "Customers", header=3)["Waiting time in queue"].sum() == 51
    ranges = [cell.value for cell in opened(solution, data_only=True)["Distributions"]["F"][16:22]]
    assert ranges == ["01-10", "11-30", "31-60", "61-85", "86-95", "96-00"]


@pytest.mark.parametrize("name", ["grocery", "bank-teller", "newspaper", "checkout-events"])
def test_the_exercise_holds_no_answer(name):
    done = run(name, seed=5)
    layout, exercise = layout_of(done), render(done, solution=False)
    book, stored = opened(exercise), audit.stored_values(exercise)
    for block in (block for block in layout.blocks.values() if block.table.role != "chart"):
        for key, at in ((key, at) for key in block.columns for at in range(block.size.room)):
            sheet, row, column = block.cell(key, at)
            assert layout.is_given(key, at) or book[sheet].cell(row, column).value is None
        if block.table.until:  # Not even where the table ends.
            assert stored[block.cell(block.counter.key, block.size.room - 1)] == block.size.room
    assert not any(stored[layout.scalar_cells[result]] for result in done.model.results)
    assert not any(re.fullmatch(r"\d+-\d+", str(value)) for value in stored.values())
    assert all(sheet.sheet_state == "visible" for sheet in book)
    assert not any("chart" in part for part in zipfile.ZipFile(io.BytesIO(exercise)).namelist())


def test_an_exercise_shows_no_error_and_the_teacher_chooses_what_is_given(libreoffice):
    done = run("grocery")
    choices = [(2, []), (2, ["distributions"]), (0, ["wait", "average_wait"])]
    books = [render(done, solution=False, exercise=exercise_of(done.model, *choice)) for choice in choices]
    worked, live, columns, teller = audit.by_libreoffice([*books, render(run("bank-teller"), solution=False)])
    for found in (worked, live):
        assert [found["Customers", row, 9] for row in (5, 6, 7)] == [4, 9, None]
    assert opened(books[1])["Customers"]["F6"].value.startswith("=LOOKUP")
    assert (columns["Customers", 8, 8], columns["Results", 5, 2], columns["Customers", 8, 7]) == (3, 2.55, None)
    assert not [value for found in (worked, live, columns, teller) for value in found.values() if str(value)[0] == "#"]


CHANGES = [
    ("grocery", {}, {"service_table.probability": [0.3, 0, 0.3, 0.25, 0.1, 0.05]}),
    ("grocery", {}, {"gap_digits": [0, 125, 126, 1] * 5}),
    ("bank-teller", {"stop_time": 61}, {}),
    ("bank-teller", {"stop_time": 9}, {"gap_table.probability": [0.7, 0.1, 0.1, 0.1]}),
    ("bank-teller", {}, {"service_digits": [0, 24, 25, 99] * 3}),
    ("able-baker", {"callers": 19}, {}),
    ("able-baker", {"callers": 2}, {"service_digits": [0, 30, 31]}),
    ("car-factory", {"production": 38}, {"demand_table.probability": [0.5, 0.1, 0.1, 0.1, 0.1, 0.1]}),
    ("car-factory", {}, {"demand_digits": [0, 10, 11]}),
]


def test_the_workbook_follows_a_change_of_its_inputs(libreoffice):
    books, expectations = [], []
    for name, parameters, numbers in CHANGES:
        built = run(name, seed=2)
        layout, book = layout_of(built), opened(render(built, solution=True))
        inputs = {stream: list(built.numbers(stream, count)) for stream, count in layout.stream_lengths.items()}
        cells = {layout.scalar_cells[each]: value for each, value in parameters.items()}
        for stream, values in numbers.items():
            inputs[stream][: len(values)] = map(float, values)
            cells |= {cell: inputs[stream][index] for index, cell in layout.stream_cells[stream].items()}
        for (sheet, row, column), value in cells.items():
            book[sheet].cell(row, column, value)
        book.save(file := io.BytesIO())
        books.append(file.getvalue())
        changed = run_variant(built.model, Variant(parameters=parameters), inputs)
        assert changed.results != built.results
        expectations.append(audit.expected_cells(changed, layout))
    for change, expected, found in zip(CHANGES, expectations, audit.by_libreoffice(books), strict=True):
        assert audit.differences(expected, found) == [], change


def replaced(data, old, new):
    file, source = io.BytesIO(), zipfile.ZipFile(io.BytesIO(data))
    assert any(old in source.read(part) for part in source.namelist())
    with zipfile.ZipFile(file, "w") as target:
        for part in source.namelist():
            target.writestr(part, source.read(part).replace(old, new))
    return file.getvalue()


def test_the_comparison_can_fail(libreoffice):
    """A planted stored value is seen, and does not survive recalculation. A planted formula is seen by both engines."""
    done = run("grocery")
    solution, expected = render(done, solution=True), audit.expected_cells(done)
    value = replaced(solution, b"<f>I24-D24</f><v>3</v>", b"<f>I24-D24</f><v>999</v>")
    formula = replaced(solution, b"<f>G24-D24</f>", b"<f>G24-D23</f>")
    assert [(each.cell, each.found) for each in audit.differences(expected, audit.stored_values(value))] == [
        ("J24", 999)
    ]
    clean, planted = audit.by_libreoffice([value, formula])
    assert audit.differences(expected, clean) == []
    for found in (planted, audit.by_formulas(formula)):
        assert [each.cell for each in audit.differences(expected, found) if each.sheet == "Customers"] == ["H24"]


AWKWARD = """
title: =1+1
story: =HYPERLINK("x")
parameters: {u1: 2, c: 3, s: 5, S: 7, R1C1: 11, λ: 13, sum: 17, seed1: 19, word: =A1, Print_Area: 1}
tables:
  History: {rows: 1, columns: {r: {label: =2+2, formula: u1 * c * s * S * R1C1 * λ * sum * seed1}, w: 'word & "''{}"'}}
  history: {label: 'a/b: [the] very long name of a table''s sheet', rows: 1, columns: {r: SUM(History.r)}}
results: {rc: SUM(history.r) * Print_Area}
charts: {c: {kind: bar, y: History.r, title: =Results!B5}}
"""


def test_names_that_excel_cannot_take_simply_work_and_text_stays_text(libreoffice):
    done = run(loads(AWKWARD))
    assert done.results == {"rc": 9699690}
    opinions = audit.check(done)
    assert all(opinion.checked > 5 and not opinion.differences for opinion in opinions)
    book = opened(render(done, solution=True))
    assert {book["Problem"][cell].data_type for cell in ("A1", "A4", "B24")} == {"s"}


LABELLED = """
parameters: {price: 4, cost: {value: 1, label: "Cost at {price}"}}
distributions: {demand: {values: [1, 2], probabilities: [0.5, 0.5], label: "Demand at {price}"}}
streams: {u: {label: "Numbers at {price}"}}
tables:
  t:
    label: Days at {price}
    rows: price
    columns: {u: {draw: u}, x: {formula: 'PICK(demand, u) * price', label: "Takings at {price}"}}
results: {total: SUM(t.x)}
checks: {gain: {formula: cost < price, label: "The cost is below {price}"}}
charts: {c: {kind: line, y: t.x, title: "Chart at {price}"}}
"""


@pytest.mark.parametrize("live", [False, True])
def test_every_label_shows_its_parameter(live):
    done = run(loads(LABELLED))
    exercise = exercise_of(done.model, one_page=True, live=live)
    parts = parts_of(render(done, solution=True, exercise=exercise))
    for text in (parts["xl/sharedStrings.xml"], parts["xl/charts/chart1.xml"], *pages_of(done, exercise).values()):
        assert b"Takings at 4" in text and b"{price}" not in text


def test_a_workbook_records_its_variant():
    done = run("car-factory", seed=0, rows=4, parameters={"production": "39"})
    record = find_record(audit.stored_values(render(done, solution=False)).values())
    assert (record.model, record.variant) == ("car-factory", Variant(0, 4, {"production": 39}))


def test_build_never_overwrites_other_contents_unasked(tmp_path):
    built = workbook.build("grocery", tmp_path)
    workbook.build("grocery", tmp_path)
    built.solution.write_bytes(b"my notes")
    before = built.exercise.read_bytes()
    with pytest.raises(workbook.WorkbookError, match="--force"):
        workbook.build("grocery", tmp_path, seed=1)
    assert (built.solution.read_bytes(), built.exercise.read_bytes()) == (b"my notes", before)
    assert workbook.build("grocery", tmp_path, seed=1, force=True).exercise.read_bytes() != before


def test_check_blames_formulas_only_where_libreoffice_agrees_with_pandas(libreoffice, tmp_path, capsys, monkeypatch):
    path = tmp_path / "half.yaml"
    path.write_text("parameters: {x: 1.005}\nresults:\n  r: ROUND(x, 2)")
    monkeypatch.setattr(audit, "by_formulas", lambda _: {("Results", 5, 2): 1.0})
    assert main(["check", str(path)]) == 0
    assert "this engine's own" in capsys.readouterr().out
    monkeypatch.setattr(audit, "by_libreoffice", lambda _: [{("Results", 5, 2): 1.0}])
    assert main(["check", str(path)]) == 1
    monkeypatch.setattr(libreoffice, "find", lambda: None)
    assert main(["check", str(path)]) == 1
    assert "this engine's own" not in capsys.readouterr().out


def test_concat_is_written_as_google_sheets_can_take_it():
    sheet = opened(render(run(loads("""results: {r: 'CONCAT("a", 1, "b")'}""")), solution=True))["Results"]
    assert sheet["B5"].value == '=_xlfn.TEXTJOIN("",TRUE,"a",1,"b")'


def test_nesting_past_excels_limit_is_refused():
    def nested(depth):
        formula = "NOT(" * depth + "x" + ")" * depth
        check = f"IFS({'x = 2, TRUE, ' * 31}TRUE, {formula})"
        return run(loads(f"parameters: {{x: {1 - depth % 2}}}\nresults: {{r: x}}\nchecks:\n  c: {check}"))

    assert render(nested(31), solution=True)  # A check stands inside an IF and an IFERROR.
    with pytest.raises(workbook.WorkbookError, match="nests more than the 64"):
        render(nested(32), solution=True)


def test_ranges_keep_the_names_that_they_have_in_workbooks_already_handed_out():
    assert [Namer().range(name) for name in ("rate", "time", "days", "count")] == ["rate", "time", "days", "count_"]
