"""How closely each cell must agree with the key, given its column and what its own formula does."""

import math
from dataclasses import dataclass, field

from workbook.formulas.addresses import Cell
from workbook.formulas.tree import Node, constant
from workbook.marking.answers import Standard, Timing, decimals_needed, shows_clock
from workbook.marking.contents import Contents
from workbook.marking.key import Key, Spot
from workbook.marking.locate.headers import statistics_in
from workbook.marking.model_rules import subject_of
from workbook.marking.placement import Placement
from workbook.marking.views import Clock
from workbook.spec import Model
from workbook.spec.model import Column
from workbook.spec.schedule import formulas_of
from workbook.spreadsheet.reading.formats import shows_duration

_ROUNDING = ("ROUND", "ROUNDUP", "ROUNDDOWN", "MROUND", "TRUNC", "INT", "FLOOR", "CEILING", "FIXED", "TEXT", "DOLLAR")
_SOONEST_NEVER = 99.0


@dataclass(frozen=True)
class Standards:
    """Called with a spot, it gives that cell's standard."""

    model: Model
    contents: Contents
    placement: Placement
    key: Key
    by_hand: bool
    lenient: bool = True
    """True if 0 may stand for a blank, and a blank for 0."""
    _known: dict[tuple[str, Node | None], Standard] = field(default_factory=dict, init=False)
    _of_columns: dict[tuple[str, bool], Standard] = field(default_factory=dict, init=False)

    def __call__(self, spot: Spot) -> Standard:
        name, cell = spot[0], self.placement.cell(spot)
        formula = name, self.contents.trees.get(cell)
        if (standard := self._known.get(formula)) is None:
            rounding = self.by_hand or any(node.calls(*_ROUNDING) for node in self._nodes(cell))
            if (name, rounding) not in self._of_columns:
                self._of_columns[name, rounding] = self._of(name, rounding)
            standard = self._known[formula] = self._of_columns[name, rounding]
        return standard

    def _nodes(self, cell: Cell) -> list[Node]:
        """Those of its formula, and of the helper cells behind it."""
        if cell not in self.contents.trees:
            return []
        spots, trees = self.placement.spots, self.contents.trees
        behind = (each for each in self.contents.calculator.upstream([cell], spots) if each not in spots)
        helpers = {trees[each]: each for each in behind if each in trees}
        return [node for each in (cell, *helpers.values()) for node in self.contents.nodes(each)]

    def _of(self, name: str, rounding: bool) -> Standard:
        model, right = self.model, self.key.values[name]
        subject, column = subject_of(model, name), model.columns.get(name)
        formulas = formulas_of(model, name)
        texts = [node.value for formula in formulas for node in formula.walk() if node.kind == "text"]
        texts += (values := right if column else [right])
        numbers = [each for each in values if type(each) is float]
        model_rounds = any(node.calls("ROUND", "ROUNDUP", "ROUNDDOWN") for node in formulas[-1].walk())
        by_default = subject.tolerance is None and (column is None or model.tables[column.table].role == "table")
        timing = self._timing(name)
        by_default &= timing is None or name in self.placement.views  # A model's 0.01 is not meant for days.
        return Standard(
            tolerance=model.marking.tolerance if by_default else subject.tolerance,
            timing=timing,
            rounding=rounding and (self.by_hand or not model_rounds),
            lenient=self.lenient,
            modulus=10**digits if column and (digits := _digits_of(model, column)) else None,
            words=frozenset(each.lower() for each in texts if isinstance(each, str) and each),
            share=column is None and (self.by_hand or not self.placement.ours or self._is_percentage(name)),
            decimals=max(map(decimals_needed, filter(None, numbers)), default=2),
            never=max([_SOONEST_NEVER, *(2 * each for each in numbers)])
            if _is_in_event_list(model, name)
            else math.inf,
        )

    def _timing(self, name: str) -> Timing | None:
        view, looks = self.placement.views.get(name), subject_of(self.model, name).format.lower()
        if isinstance(view, Clock):
            return Timing(view.per_day / 1440, view.per_day / 2 if view.origin else None)
        if not shows_clock(looks):
            return None
        of_day = looks.startswith("h") and not shows_duration(looks)
        return Timing(1 / 86400 if ":ss" in looks else 1 / 1440, 0.5 if of_day else None)

    def _is_percentage(self, name: str) -> bool:
        """True if the model calls a result a share, or the student's formula multiplies by 100."""
        result, nodes = subject_of(self.model, name), self._nodes(self.placement.cell((name, 0)))
        is_share = "%" in result.format or "probability" in statistics_in(result.label)
        return is_share or any(node.calls("*") and constant(100) in node.args for node in nodes)


def _is_in_event_list(model: Model, name: str) -> bool:
    """True if the least of it and others, in the row above, is what happens next."""
    nodes = (node for column in model.columns.values() for node in column.rest.walk() if node.calls("MIN"))
    return any(each.kind == "prev" and each.value == name for node in nodes for each in node.walk())


def _digits_of(model: Model, column: Column) -> int | None:
    if column.name in ("from", "to") and model.tables[column.table].digits:
        return model.tables[column.table].digits
    return model.streams[column.stream].digits if column.stream else None
