"""Where the parts of a model stand in a master."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any, TypeVar

from workbook.formulas.addresses import (
    Cell,
    Position,
    column_letters,
    parse_area,
    positions,
    quoted,
    size,
    span_address,
)
from workbook.spreadsheet.book import MAX_CELLS

_Content = TypeVar("_Content")


@dataclass(frozen=True)
class CellMap:
    sheet: str
    """The one that the model was made of."""
    cells: Mapping[str, list[Cell]]
    """A list for each "table.column", and a list of one for each parameter and result."""
    numbers: Mapping[str, list[Cell]]
    """The cell of each number of a stream, in order."""
    asked: frozenset[Cell]
    """The cells whose formulas a student is to write, unless the exercise gives them."""
    unmarked: frozenset[Cell]
    """Cells that are cleared as those are, but carry no marks, since their formulas fail or are not the model's."""

    @cached_property
    def everything(self) -> frozenset[Cell]:
        return frozenset(cell for cells in (*self.cells.values(), *self.numbers.values()) for cell in cells)

    @cached_property
    def parts(self) -> dict[str, list[Cell]]:
        """The lists of `cells` and then of `numbers`, each under the hidden name that a handout has for it."""
        lists = [*self.cells.values(), *self.numbers.values()]
        return {f"_marked_{count}": cells for count, cells in enumerate(lists, 1)}

    def names(self) -> dict[str, str]:
        """What those names stand for. A spreadsheet keeps them up to date when a student moves cells."""
        return {
            name: f"{quoted(cells[0][0])}!"
            + ":".join(dict.fromkeys(f"${column_letters(column)}${row}" for _, row, column in (cells[0], cells[-1])))
            for name, cells in self.parts.items()
            if cells
        }

    def plain(self) -> dict[str, Any]:
        """As texts, lists and mappings. Cells are written as `Sheet!B2:B9`."""
        return {
            "sheet": self.sheet,
            "cells": {key: _written(cells) for key, cells in self.cells.items()},
            "numbers": {name: _written(cells) for name, cells in self.numbers.items()},
            "asked": _written(down_the_columns(self.asked)),
            "unmarked": _written(down_the_columns(self.unmarked)),
        }


def read_cell_map(fields: Any) -> CellMap:
    """The reverse of `plain`. Raises ValueError if something is amiss."""
    try:
        return CellMap(
            str(fields["sheet"]),
            {key: _read(each) for key, each in fields["cells"].items()},
            {name: _read(each) for name, each in fields["numbers"].items()},
            frozenset(_read(fields["asked"])),
            frozenset(_read(fields["unmarked"])),
        )
    except (KeyError, TypeError, AttributeError):
        raise ValueError("a part of it is missing") from None


def down_the_columns(cells: frozenset[Cell] | set[Cell]) -> list[Cell]:
    return sorted(cells, key=lambda cell: (cell[0], cell[2], cell[1]))


def stretches(cells: list[Cell]) -> list[list[Cell]]:
    """Cells in their order, cut wherever one is not just below the one before it."""
    cuts = [at for at, (a, b) in enumerate(pairwise(cells), 1) if b != (a[0], a[1] + 1, a[2])]
    return [cells[start:end] for start, end in pairwise([0, *cuts, len(cells)]) if cells]


def in_words(cells: frozenset[Cell] | set[Cell], most: int = 8) -> str:
    """Such as `B2:B9, D4 of "Queue"`."""
    phrases = []
    for sheet, own in groupby(down_the_columns(cells), key=lambda cell: cell[0]):
        spans = [span_address(each) for each in stretches(list(own))]
        phrases.append(", ".join(spans[:most]) + " and more" * (len(spans) > most) + f' of "{sheet}"')
    return "; ".join(phrases)


def _written(cells: list[Cell]) -> list[str]:
    return [f"{each[0][0]}!{span_address(each)}" for each in stretches(cells)]


def _read(spans: list[str]) -> list[Cell]:
    areas = [(sheet, parse_area(written)) for sheet, _, written in (each.rpartition("!") for each in spans)]
    if sum(size(area) for _, area in areas) > MAX_CELLS:
        raise ValueError("it names too many cells")
    return [(sheet, *position) for sheet, area in areas for position in positions(area)]


def by_sheet(contents: Mapping[Cell, _Content]) -> dict[str, dict[Position, _Content]]:
    sheets: dict[str, dict[Position, _Content]] = {}
    for (sheet, row, column), content in contents.items():
        sheets.setdefault(sheet, {})[row, column] = content
    return sheets
