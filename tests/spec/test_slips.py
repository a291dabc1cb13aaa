"""Models that can be run, and yet may not say what their writer meant."""

import pytest

import workbook
from workbook.spec import load, loads, templates
from workbook.spec.slips import slips

SHOP = """\
title: Shop
parameters: {{servers: 2}}
tables:
  days:
    rows: 3
    columns:
      sold: ROW()
      some: {{when: sold > 1, formula: sold}}
      x:
        {}
"""


@pytest.mark.parametrize(
    ("slip", "words", "meant"),
    [
        ("label: Till #2", '"#2" is taken for a comment', "label: 'Till #2'"),
        ("format: #,##0", '"#,##0" is taken for a comment', "format: 0.0  # tenths"),
        ("label: Of {server}", 'Did you mean "{servers}"?', "label: Of {servers}"),
        ("each: k in 1-3", "has the members 1, 3", "each: k in 1, 3"),
        ("each: k in servers", "has the members servers", "each: k in 1..servers"),
        ("formula: sold / SUM(sold)", "Write days.sold for the whole column", "formula: sold / SUM(days.sold)"),
        ("formula: MAX(sold)", "this row's cell alone", "formula: MAX(some)"),
        ("formula: MIN(sold, 1,500)", '"1,500" is two arguments', "formula: MIN(sold+1,500)"),
        ("formula: MAX(1, sold * 0,5)", '"0,5" is two arguments', "formula: MAX(sold-10,5)"),
    ],
)
def test_a_slip_is_warned_of_and_what_was_meant_is_not(slip, words, meant):
    rest = "" if slip.startswith("formula") else "\n        formula: 1"
    [warning] = slips(loads(SHOP.format(slip + rest), "shop"))
    assert warning.startswith("shop.yaml:10: ") and words in warning
    assert slips(loads(SHOP.format(meant + rest))) == []


@pytest.mark.parametrize("for_a_class", [False, True])
def test_building_warns_of_a_story_that_is_cut_short(tmp_path, for_a_class):
    (tmp_path / "class.csv").write_text("id,name\n1,Ada\n")
    model = loads(SHOP.format("formula: 1") + "story: Till #2 is shut.", "shop")
    built = workbook.build(model, tmp_path / "out", roster=tmp_path / "class.csv" if for_a_class else None)
    assert any(each.startswith('shop.yaml:11: "#2 is shut." is taken for a comment') for each in built.warnings)


def test_no_template_has_a_slip():
    assert [slip for name in templates() for slip in slips(load(name))] == []
