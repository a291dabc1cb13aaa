"""What an imported model needs before it can be set as an exercise."""

from dataclasses import replace
from typing import Any

import yaml

from workbook.compute import run
from workbook.formulas.addresses import Cell
from workbook.handouts.checks import without_checks
from workbook.importing import Imported, Origins
from workbook.importing.naming import free_name
from workbook.importing.origins import Draws
from workbook.spec import Model, loads
from workbook.spreadsheet.calculating import Calculator

_STATING = ("draw", "data", "redraw")
_MOST_SEEDS = 2_000


def adapted(imported: Imported, calculator: Calculator) -> tuple[Model, Origins]:
    """The model with a number for every row that may draw one, and with its own generator's seed left to `vary`."""
    document, draws = imported.model.document.plain(), dict(imported.origins.draws)
    origins = without_checks(document, imported.origins, calculator, imported.report.sheet)
    for key, each in origins.draws.items():
        if not each.inside and any(_draws_only_sometimes(calculator, cell) for cell in each.cells):
            del draws[key]
            draws |= _drawn_in_every_row(document, imported.model, key, each)
    if not draws:
        for name, values in _generator_seeds(imported.model).items():
            if (stated := document.get("parameters", {}).get(name)) is not None:
                fields = stated if isinstance(stated, dict) else {"value": stated}
                document["parameters"][name] = fields | {"vary": values}
    model = loads(yaml.safe_dump(document, sort_keys=False, allow_unicode=True), imported.model.name)
    return model, replace(origins, draws=draws)


def _draws_only_sometimes(calculator: Calculator, cell: Cell) -> bool:
    tree = calculator.tree(cell)
    return tree is not None and cell in calculator.volatile and any(node.calls("IF") for node in tree.walk())


def _drawn_in_every_row(document: Any, model: Model, key: str, draws: Draws) -> dict[str, Draws]:
    """Which rows draw is an answer. So each row is given a number, and the column takes it or leaves it."""
    column = model.columns[key]
    table = document["tables"][column.table]
    taken = {*table["columns"], *model.parameters, *model.scalars}
    name, fields = free_name([f"{column.name}_given"], taken), table["columns"][column.name]
    source = {each: fields.pop(each) for each in _STATING if each in fields} | {"label": f"{column.label}, given"}
    source |= {"first": ""} if "first" in fields else {}
    fields["formula"] = name
    table["columns"][name] = source
    used = run(model).cells(key)["first" in fields :]
    spare = iter((model.streams[str(column.stream)].given or ())[sum(each != "" for each in used) :])
    numbers = [next(spare) if each == "" else each for each in used]
    digits = model.streams[str(column.stream)].digits
    written = " ".join(f"{each:0{digits}.0f}" if digits else repr(each) for each in numbers)
    if "draw" in source:
        document["streams"][source["draw"]]["given"] = written
    else:
        source["data"] = written
    return {f"{column.table}.{name}": draws._replace(inside=True)}


def _generator_seeds(model: Model) -> dict[str, list[str]]:
    """A whole number that only starts a column of remainders is the seed of a congruential generator.

    Other seeds are as odd or even as the teacher's, on which the period may depend.
    """
    values, seeds = run(model), {}
    for key, column in model.columns.items():
        later = {node.value for each in model.columns.values() for node in each.rest.walk() if node.kind == "scalar"}
        starting = {node.value for node in column.first.walk() if node.kind == "scalar"} - later
        rules = [each.rest for each in model.tables[column.table].columns.values()]
        if not any(rule.calls("MOD") for rule in rules) or not (column.rest.calls("MOD") or column.rest.kind == "prev"):
            continue
        largest = max((each for each in values.cells(key) if type(each) is float), default=0)
        for name in sorted(starting & model.parameters.keys()):
            seed = model.parameters[name].value
            if type(seed) is float and seed.is_integer() and largest > 2:
                seeds[name] = [str(each) for each in range(2 - int(seed) % 2, int(largest) + 1, 2)[-_MOST_SEEDS:]]
    return seeds
