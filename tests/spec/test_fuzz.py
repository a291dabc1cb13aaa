"""Damaged models and random formulas. The only failure allowed is an error that names a line."""

import os
import random
import re

import pytest

from workbook.compute import run
from workbook.excel import render
from workbook.formulas.functions import FUNCTIONS
from workbook.spec import ModelError, as_text, load, loads, templates
from workbook.spec.slips import slips

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
SCRAPS = [
    *'()[]{},:"#&*!|>-=.%^ \n\t',
    "1e999",
    "-1",
    "0",
    "",
    "[]",
    "{}",
    "λ",
    "remove",
    "PREV(",
    "k",
    "TRUE",
    "1..3",
    "*a",
]
ATOMS = [
    "a",
    "b",
    "w",
    "t.a",
    "t.w",
    "ABOVE(a)",
    "PREV(a)",
    "PREV(f, p)",
    "f",
    "f[a]",
    "p",
    "0",
    "2",
    "-1.5",
    '""',
    '">0"',
]
ATOMS += ["TRUE", "{1, 2}", "1e308", "d", "t.a * 2", "r", "f[2]", "t.f[1]"]
FRAME = """
parameters: {p: 2}
distributions: {d: {values: 1 2}}
tables:
  t:
    rows: 3
    columns:
      a: ROW()
      b: {when: a > 1, formula: a / 3}
      w: IF(a = 1, "x", "y")
      f: {each: k in 1..2, formula: k * a}
      z: |
        FORMULA
results: {r: SUM(t.a)}
"""


def survives(text):
    try:
        model = loads(text)
        if all(table.rows.kind != "number" or table.rows.value < 300 for table in model.tables.values()):
            render(run(model), solution=True)
        slips(model)
    except ModelError as error:
        assert re.match(r"\S+\.yaml:\d+: .*\n.*\n +\^", str(error), re.DOTALL), text
        return False
    except Exception as error:
        error.add_note(text)
        raise
    return True


def damaged(text, chance):
    pieces = re.findall(r"\w+|\W", text)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(pieces))
        pieces[at : at + chance.choice((0, 1, 1, 4))] = [chance.choice(chance.choice((SCRAPS, pieces)))]
    return "".join(pieces)


@pytest.mark.parametrize("seed", range(2 * ROUNDS))
@pytest.mark.sweep
def test_damaged_templates(seed):
    chance = random.Random(seed)
    names = [name for name in templates() if name not in ("mm1-delays", "s-s-inventory")]
    texts = [re.sub(r"(?ms)^story:.*?(?=^\w)", "", as_text(load(name))) for name in chance.sample(names, 12)]
    outcomes = [survives(damaged(text, chance)) for text in texts for _ in range(12)]
    assert 0 < sum(outcomes) < len(outcomes)


def formula(chance, depth):
    if depth == 0 or chance.random() < 0.3:
        return chance.choice(ATOMS)
    function = FUNCTIONS[
        chance.choice(sorted(name for name, each in FUNCTIONS.items() if each.in_models and name != "sure"))
    ]
    parts = [formula(chance, depth - 1) for _ in range(max(function.least, 0) + chance.choice((0, 0, 0, 1, 2)))]
    if not function.name.isupper():
        return f"({function.name.replace('negative', '-').join(parts)})"
    return f"{function.name}({', '.join(parts)})"


@pytest.mark.parametrize("seed", range(2 * ROUNDS))
@pytest.mark.sweep
def test_random_formulas(seed):
    chance = random.Random(seed)
    formulas = [formula(chance, chance.choice((1, 1, 2))) for _ in range(500)]
    formulas = [f"IFERROR({each}, 0)" if chance.random() < 0.5 else each for each in formulas]
    outcomes = [survives(FRAME.replace("FORMULA", each)) for each in formulas]
    assert 0 < sum(outcomes) < len(outcomes)
