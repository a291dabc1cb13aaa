"""Seeing through constants in disguise: `=Hidden!F5`, `=7+0*E5`, `=IF(E5>=0,7,7)` or `=INDEX({4,1,4},A5)`.

An honest formula can stand still too, if it is wrong or has a parameter typed into it. So a formula counts as a
constant only if it reads nothing of the model's, or stands still and has its answers written in it, or is deaf to
all that it reads.
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from workbook.formulas.addresses import Cell
from workbook.formulas.tree import CONSTANTS
from workbook.marking.answers import as_value, is_error
from workbook.marking.contents import POSITIONS
from workbook.marking.judge.dependence import changeable
from workbook.marking.judge.evidence import Evidence
from workbook.marking.judge.feeding import fed_with
from workbook.marking.judge.fragile import Probing
from workbook.marking.judge.probes import Probes
from workbook.marking.key import Key, Spot
from workbook.spec.schedule import formulas_of

_SEVERAL = 3
_MOST_PROBES = 12
_SCALES = (1.0, 100.0, 1e6, -1.0, -1e6)


@dataclass(frozen=True)
class _Copies:
    """The cells of one column that share a formula."""

    evidence: Evidence
    spots: list[Spot]

    @cached_property
    def cells(self) -> list[Cell]:
        return list(map(self.evidence.placement.cell, self.spots))

    @cached_property
    def answers(self) -> set[Any]:
        return {_rounded(self.evidence.values.get(cell)) for cell in self.cells}

    @cached_property
    def _sources(self) -> frozenset[Cell]:
        return self.evidence.contents.calculator.upstream(self.cells, self.evidence.model_cells)

    @cached_property
    def helpers(self) -> frozenset[Cell]:
        return self._sources - self.evidence.model_cells

    @cached_property
    def inputs(self) -> list[Cell]:
        """The cells of the model's that it reads, and that can change. A row's number cannot."""
        spots, varying = self.evidence.placement.spots, changeable(self.evidence.model)
        return sorted(cell for cell in self._sources - self.helpers if cell not in spots or spots[cell][0] in varying)

    @cached_property
    def written(self) -> list[Any]:
        """The constants in the formula, and in the helper cells behind it."""
        contents = self.evidence.contents
        formulas = {contents.trees[cell]: cell for cell in (self.cells[0], *self.helpers) if cell in contents.trees}
        found = [node.value for cell in formulas.values() for node in contents.nodes(cell) if node.kind in CONSTANTS]
        return [
            *map(_rounded, found),
            *(_rounded(contents.values.get(c)) for c in self.helpers if contents.is_constant(c)),
        ]

    @property
    def room(self) -> int:
        """How many answers its constants could hold. A text can hold one in each digit."""
        texts = (node.value for node in self.evidence.contents.nodes(self.cells[0]) if node.kind == "text")
        return max(len(self.written), sum(each.isdigit() for text in texts for each in text))

    @property
    def reads_nothing(self) -> bool:
        """True if it reads no cell of the model's, and does not ask where it stands."""
        contents = self.evidence.contents
        return self._sources == self.helpers and not any(
            node.calls(*POSITIONS) for cell in (self.cells[0], *self.helpers) for node in contents.nodes(cell)
        )

    @cached_property
    def carries_answers(self) -> bool:
        written = {*self.written, *(-each for each in self.written if type(each) is float)}
        return self.answers - {""} <= written

    @cached_property
    def is_stock(self) -> bool:
        """True if its answers are such as an honest formula has in it: 0, the model's constants, or a parameter."""
        model, key = self.evidence.model, self.evidence.key
        nodes = (node for formula in formulas_of(model, self.spots[0][0]) for node in formula.walk())
        stock = [
            0.0,
            1.0,
            "",
            *(node.value for node in nodes if node.kind in CONSTANTS),
            *key.parameters(model).values(),
        ]
        return self.answers <= set(map(_rounded, stock))

    @property
    def is_filled_down(self) -> bool:
        name = self.spots[0][0]
        rows = sum(self.evidence.key.has((name, at)) for at in self.evidence.placement.asked[name])
        return len(self.spots) >= max(_SEVERAL, rows - 1)

    @cached_property
    def is_deaf(self) -> bool:
        """True if it gives the same whatever is put into the cells that it reads."""
        now = [_rounded(self.evidence.values.get(cell)) for cell in self.cells]
        outcomes = (self.evidence.contents.alone(shake, self.cells) for shake in self._shakes())
        return all(list(map(_rounded, outcome)) == now for outcome in outcomes)

    def _shakes(self) -> Iterator[dict[Cell, Any]]:
        chance, nodes = random.Random(0), self.evidence.contents.nodes(self.cells[0])
        for scale in _SCALES if self.inputs else ():
            yield {cell: scale * chance.random() for cell in self.inputs}
        for text in [node.value for node in nodes if node.kind == "text" and node.value][:4]:
            yield dict.fromkeys(self.inputs, text)

    def stands_still(self, keys: Iterable[Key]) -> bool:
        """True if it gives the same on other inputs, with every cell that it reads right."""
        spots = self.spots[:: len(self.spots) // 50 + 1]
        for key in keys:
            values = fed_with(self.evidence, key, [spot for spot in spots if key.has(spot)])
            if any(_rounded(value) != _rounded(self.evidence.at(spot)) for spot, value in values.items()):
                return False
        return True


def _rounded(value: Any) -> Any:
    value = value.code if is_error(value) else as_value(value)
    return float(f"{value:.10g}") if type(value) is float else value.lower() if isinstance(value, str) else value


def disguised(evidence: Evidence, spots: list[Spot], probes: Probes | None, probing: Probing) -> set[Spot]:
    """Those of some cells with formulas that are constants all the same."""
    columns: dict[str, list[_Copies]] = defaultdict(list)
    for (name, _), copies in evidence.copies(spots).items():
        if probing.moved.isdisjoint(copies) or not probing.fragile.keys().isdisjoint(copies):
            columns[name].append(_Copies(evidence, copies))
    return {spot for column in columns.values() for spot in _in_column(evidence, column, probes, probing)}


def _in_column(evidence: Evidence, column: list[_Copies], probes: Probes | None, probing: Probing) -> set[Spot]:
    failing = [each for each in column if not probing.fragile.keys().isdisjoint(each.spots)]
    still = [each for each in column if _is_still(each, probes, probing)]
    constant = still if _is_a_list(still) else [each for each in still if _is_pasted(each)]
    if _spells_out_each_row(evidence, failing):
        constant = [*constant, *(each for each in failing if not each.is_filled_down)]
    if sum(len(each.spots) for each in constant) >= _SEVERAL:  # Among these, a 0 of the same make is pasted too.
        constant = [*constant, *(e for e in column if not e.is_filled_down and e.carries_answers and e.is_deaf)]
    found = {spot for each in constant for spot in each.spots}
    behind_helpers = (spot for each in failing if each.helpers and len(each.spots) > 1 for spot in each.spots)
    return found | {
        spot for spot in {*behind_helpers} & probing.fragile.keys() - found if _Copies(evidence, [spot]).reads_nothing
    }


def _is_still(copies: _Copies, probes: Probes | None, probing: Probing) -> bool:
    """In a layout of the student's own, a cell that we take for a helper may be an input. There only a probe tells."""
    failed = {id(key): key for spot in copies.spots if spot in probing.fragile for key in [probing.fragile[spot].key]}
    if not copies.inputs:
        return copies.evidence.placement.ours or bool(failed)
    if failed and probes:
        unmoved = probing.moved.isdisjoint(copies.spots)
        return unmoved and copies.stands_still([*probes.first, *failed.values()][:_MOST_PROBES])
    return copies.carries_answers and not copies.is_stock and copies.is_deaf


def _is_a_list(still: list[_Copies]) -> bool:
    """True if a column's still cells differ, and have a constant for each row or a formula for each value."""
    later = [each for each in still if each.spots[-1][1]]
    count, answers = sum(len(each.spots) for each in later), {answer for each in later for answer in each.answers}
    if count < _SEVERAL or len(answers) < 2:
        return False
    return len(later) > 1 or later[0].room >= max(count - 1, len(answers))


def _is_pasted(copies: _Copies) -> bool:
    if copies.reads_nothing:
        return True
    if copies.carries_answers and not copies.is_stock:
        return True
    if len(copies.answers) > 1 or (copies.is_filled_down and copies.is_stock and copies.inputs):
        return False
    if not copies.inputs:  # It reads only what cannot change, as `=T.INV.2T(0.05, n - 1)` does.
        return copies.carries_answers
    return copies.is_deaf and (copies.carries_answers or not copies.is_stock)


def _spells_out_each_row(evidence: Evidence, failing: list[_Copies]) -> bool:
    """True for `=IF(E5=84,4,0)`, `=IF(E6=10,1,0)` and so on, and for `=D5+8`, `=D6+6` from a typed start."""
    apart = [each for each in failing if not each.is_filled_down]
    if len(apart) < _SEVERAL:
        return False
    if all(each.carries_answers for each in apart) and len({frozenset(each.written) for each in apart}) >= _SEVERAL:
        return True
    name, spots = apart[0].spots[0][0], evidence.placement.spots
    sources = evidence.contents.calculator.upstream([cell for each in apart for cell in each.cells])
    return evidence.placement.ours and all(
        cell in spots and spots[cell][0] == name for cell in sources & evidence.model_cells
    )
