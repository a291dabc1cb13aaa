"""What each column and result is worth when marks go by rule."""

from collections.abc import Collection

from workbook.marking.model_rules import condition_of
from workbook.spec import Model
from workbook.spec.model import Column

_DRAW, _ARITHMETIC, _CHOICE_OR_STATE, _CHOICE_ON_STATE = 1.0, 2.0, 3.0, 6.0
_DISTRIBUTION = 2.0
_RESULTS_TO_COLUMNS = 0.25
"""Results that have no weights of their own are worth at least this much of the columns, and 1 each."""
_CHOOSING = ("IF", "IFS", "MAX", "MIN", "LOOKUP", "MATCH", "CHOOSE")


def weights_of(model: Model, names: Collection[str]) -> dict[str, float]:
    """The model's own `marking.weights`, and for the rest a weight by the kind of rule."""
    set_down = model.marking.weights
    columns = {
        key: set_down.get(key, _by_kind(column) * column.marks)
        for key, column in model.columns.items()
        if column.marks and not column.counts_rows and column.name in model.tables[column.table].columns
    }
    for table in model.tables_of("distribution"):
        worked = [each.key for each in table.columns.values() if each.marks]
        columns |= {key: set_down.get(table.name, _DISTRIBUTION) / len(worked) for key in worked}
    usual = max(1, _RESULTS_TO_COLUMNS * sum(columns.get(name, 0) for name in names) / max(len(model.results), 1))
    weights = columns | {name: set_down.get(name, usual * result.marks) for name, result in model.results.items()}
    return {name: weight for name, weight in weights.items() if name in names}


def _by_kind(column: Column) -> float:
    """A rule that chooses, or that carries a state from row to row, has more to teach than a sum."""
    if column.stream:
        return _DRAW
    rule = column.rest.args[1] if condition_of(column.rest) else column.rest  # A `when` is no choice of substance.
    nodes = list(rule.walk())
    chooses = any(node.calls(*_CHOOSING) for node in nodes)
    carries = any(node.kind in ("prev", "above") for node in nodes)
    return (_ARITHMETIC, _CHOICE_OR_STATE, _CHOICE_ON_STATE)[chooses + carries]
