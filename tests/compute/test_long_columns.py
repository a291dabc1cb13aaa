"""The cell form pours a long column into an array a block at a time. The blocks are made small here."""

import math

import pytest

from tests.long_runs import long_templates, outcome
from tests.random_models import random_model
from workbook.compute import by_cells, engine, memory, run, spooling
from workbook.errors import WorkbookError
from workbook.spec import loads


def in_blocks_of(rows, monkeypatch):
    monkeypatch.setattr(engine, "WORTH_COMPILING", math.inf)
    monkeypatch.setattr(spooling, "BLOCK", rows)
    for module in (memory, spooling, by_cells, engine):
        monkeypatch.setattr(module, "LONG_COLUMN", rows)


@pytest.fixture
def small_blocks(monkeypatch):
    in_blocks_of(10, monkeypatch)
    monkeypatch.setattr(spooling, "_MOST_TEXTS", 3)


def table(*columns, until=""):
    lines = "".join(f"      {each}\n" for each in columns)
    return loads(f"tables:\n  t:\n    rows: 400\n    {until}\n    columns:\n{lines}")


@pytest.mark.parametrize("seed", range(300, 330))
@pytest.mark.sweep
def test_blocks_change_no_cell_of_a_random_model(seed, monkeypatch):
    model = random_model(seed)
    whole = outcome(model, seed=seed)
    in_blocks_of(4, monkeypatch)
    assert outcome(model, seed=seed) == whole


def test_blocks_change_no_cell_of_a_template(monkeypatch):
    runs = [(model, options(45)) for _, model, options in long_templates()]
    whole = [outcome(model, seed=1, **options) for model, options in runs]
    in_blocks_of(7, monkeypatch)
    assert [outcome(model, seed=1, **options) for model, options in runs] == whole


@pytest.mark.parametrize("last", [1, 9, 10, 11, 20, 21, 399, 400])
def test_a_table_may_end_anywhere_in_a_block(small_blocks, last):
    done = run(table("a: PREV(a, 0) + 2", until=f"until: a = {2 * last}"))
    assert done.tables["t"].a.tolist() == list(range(2, 2 * last + 1, 2))
    assert not done.warnings


@pytest.mark.parametrize("row", [10, 11, 37, 400])
def test_an_error_in_a_later_block_names_its_row(small_blocks, row):
    with pytest.raises(WorkbookError, match=f'column "b", row {row}: '):
        run(table("a: PREV(a, 0) + 1 + 0 * PREV(b, 0)", f"b: 1 / (a - {row})"))


def test_a_number_that_outgrows_the_codes_is_kept_until_it_is_too_large(small_blocks):
    model = table("a: PREV(a, 1) * 8")
    assert run(model, rows=341).tables["t"].a.tolist() == [8.0**power for power in range(1, 342)]
    with pytest.raises(WorkbookError, match="row 342: the number is too large"):
        run(model)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ('IF(ROW() < 25, "same", "no. " & ROW())', lambda row: "same" if row < 25 else f"no. {row}"),
        ('IF(ROW() < 25, "word", "WORD")', lambda row: "word" if row < 25 else "WORD"),
        ('IF(ROW() < 25, "word", "12")', lambda row: "word" if row < 25 else "12"),
    ],
)
def test_cells_that_codes_cannot_hold_come_back_as_they_were(small_blocks, formula, expected):
    done = run(table(f"a: 'IF(PREV(a, 0) = -1, 0, {formula})'"))
    assert [repr(cell) for cell in done.tables["t"].a] == [repr(expected(row)) for row in range(1, 401)]


def test_changing_a_dataframe_changes_nothing_else(small_blocks):
    done = run(table("a: PREV(a, 0) + 1", "b: a / 2", 'c: IF(a > 2, "many", "")'))
    frame = done.tables["t"]
    frame.loc[0, ["a", "b"]] = 99
    assert list(done.cells("t.b")) == [row / 2 for row in range(1, 401)]
    assert done.part("t.a", slice(3)) == [1, 2, 3]
    assert done.part("t.c", slice(3)) == ["", "", "many"]
    assert frame.a.tolist() == [99, *range(2, 401)]


def test_a_column_that_is_whole_only_at_first_keeps_its_numbers():
    done = run(table("a: IF(ROW() < 70000, ROW(), 0.5)"), rows=70000)
    assert done.tables["t"].a.tolist() == [*range(1, 70000), 0.5]


@pytest.mark.parametrize(
    ("cell", "other", "equal"),
    [('"end"', '"End"', True), ('"End"', '"End"', True), ('"Ends"', '"End"', False), ('LOWER("END")', '"End"', True)],
)
def test_text_ignores_case_in_a_long_run_too(small_blocks, cell, other, equal):
    model = table(f"a: 'IF(PREV(b, 0) >= 0, {cell}, \"\")'", f"b: 'PREV(b, 0) + IF(a = {other}, 1, 0)'")
    assert run(model, rows=6000).cells("t.b")[-1] == 6000 * equal
