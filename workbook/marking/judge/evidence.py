"""What there is to judge at one site: the student's values and inputs, and what we cannot be sure of."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from workbook.formulas.addresses import Cell
from workbook.formulas.tree import Node
from workbook.marking.contents import Contents
from workbook.marking.follow_through import Trial, follow
from workbook.marking.givens import Altered, givens_of
from workbook.marking.judge.standards import Standards
from workbook.marking.key import Key, Spot
from workbook.marking.locate.location import Site
from workbook.marking.placement import Placement
from workbook.spec import Model


@dataclass(frozen=True)
class Evidence:
    model: Model
    contents: Contents
    placement: Placement
    key: Key
    standard: Standards
    values: Mapping[Cell, Any]
    """As we recalculate them, or as they were saved where only that is right."""
    found: dict[str, list[Any]]
    """The same for each column and result, in the model's units."""
    inputs: Key
    """The parameters and random numbers as the student has them."""
    altered: Altered
    disagreeing: list[Cell]
    """Cells that were saved with another value than we calculate."""
    uncertain: dict[Spot, Cell]
    """The cells that we cannot recalculate, each with the formula that stops us: its own, or a helper cell's."""

    def at(self, spot: Spot) -> Any:
        return self.found[spot[0]][spot[1]]

    def is_constant(self, spot: Spot) -> bool:
        return self.contents.is_constant(self.placement.cell(spot))

    def copies(self, spots: Iterable[Spot]) -> dict[tuple[str, Node], list[Spot]]:
        """Cells with formulas, by their column and formula."""
        copies: dict[tuple[str, Node], list[Spot]] = defaultdict(list)
        for spot in spots:
            copies[spot[0], self.contents.trees[self.placement.cell(spot)]].append(spot)
        return copies

    def followed(self, key: Key, found: Mapping[str, list[Any]], inputs: Key | None = None) -> Trial:
        return follow(self.model, self.placement, self.standard, key, found, inputs)

    def strict(self) -> "Evidence":
        """The same, where 0 and a blank may not stand for each other."""
        return replace(self, standard=replace(self.standard, lenient=False))

    @cached_property
    def model_cells(self) -> frozenset[Cell]:
        """The cells that stand for something of the model's. The others are the student's helpers."""
        numbers = (cell for cells in self.placement.numbers.values() for cell in cells.values())
        return frozenset((*self.placement.spots, *numbers))

    @cached_property
    def blanks(self) -> dict[str, Any]:
        """How the student writes a blank in each column, since their formulas may look for just that."""
        ways: dict[str, Counter[Any]] = defaultdict(Counter)
        for spot in self.placement.asked_cells.values():
            if self.key.at(spot) == "" and self.key.has(spot):
                found = self.at(spot)
                if found == 0 or self.standard(spot).accepts(found, ""):
                    ways[spot[0]][found] += 1
        usual = {name: counts.most_common(1)[0][0] for name, counts in ways.items()}
        return {name: way for name, way in usual.items() if way != 0 or self.standard.lenient}


def gather(model: Model, contents: Contents, site: Site, by_hand: bool) -> Evidence:
    placement, key = site.placement, site.key
    standard = Standards(model, contents, placement, key, by_hand)
    disagreeing = [cell for cell in placement.asked_cells if contents.calculator.disagrees(cell)]
    saved_right = {
        cell: contents.stored[cell]
        for cell in disagreeing
        if (spot := placement.spots[cell])[0] not in placement.views
        and standard(spot).accepts(contents.stored[cell], key.at(spot))
    }
    values = contents.values | saved_right | dict.fromkeys(placement.unused, "")
    inputs, altered = givens_of(model, placement, key, values)
    found, uncertain = placement.found(values), _uncertain(contents, placement)
    return Evidence(model, contents, placement, key, standard, values, found, inputs, altered, disagreeing, uncertain)


def _uncertain(contents: Contents, placement: Placement) -> dict[Spot, Cell]:
    asked, unsupported = placement.asked_cells, contents.unsupported
    found = {asked[cell]: cell for cell in unsupported if cell in asked}
    helpers = unsupported.keys() - placement.spots.keys()
    for cell, spot in asked.items() if helpers else ():
        if spot not in found and (causes := helpers & contents.calculator.upstream([cell], placement.spots)):
            found[spot] = min(causes)
    return found
