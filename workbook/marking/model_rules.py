"""What a model says of a column or result: its rule, what that reads, and when it applies."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from workbook.formulas.tree import BLANK, Node
from workbook.marking.key import Spot
from workbook.spec import Model
from workbook.spec.model import Marked
from workbook.spec.schedule import Step, formulas_of, reads, schedule

READING = ("cell", "prev", "above", "whole", "scalar")
"""The kinds of node that read a column, result or parameter."""


def subject_of(model: Model, name: str) -> Marked:
    """The column or result."""
    return model.columns.get(name) or model.scalars[name]


def rule_at(model: Model, spot: Spot) -> Node:
    """The model's formula for a cell."""
    column = model.columns.get(spot[0])
    return column.formula(spot[1] == 0) if column else model.scalars[spot[0]].formula


def condition_of(rule: Node) -> Node | None:
    """The test of its `when`."""
    return rule.args[0] if rule.calls("IF") and rule.args[2] == BLANK else None


@lru_cache(maxsize=32)
def steps_of(model: Model) -> list[Step]:
    return [step for step in schedule(model) if step.table is None or model.tables[step.table].role != "chart"]


@lru_cache(maxsize=32)
def needs_of(model: Model) -> Mapping[str, frozenset[str]]:
    """The columns and results that each one reads."""
    return {
        name: frozenset(read for formula in formulas_of(model, name) for read, _ in reads(model, formula))
        for name in (*model.columns, *model.scalars)
    }


def words_of(model: Model, name: str, values: Iterable[Any] = ()) -> list[str]:
    """The texts in the lists that a column or result takes from, and among some `values` of it."""
    nodes = formulas_of(model, name)[-1].walk()
    streams = (model.streams.get(node.value if node.kind == "whole" else node.stream or "") for node in nodes)
    listed = (each for stream in streams if stream for each in stream.given or ())
    return [word for word in dict.fromkeys((*listed, *values)) if isinstance(word, str) and word]
