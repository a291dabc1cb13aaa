"""Finding the cells of an exercise that was made of a teacher's own file, from the map of where they stood.

If the student's program has moved the exercise's hidden names, those are followed. Otherwise each sheet's rows and
columns are lined up with the exercise's by the words and numbers that it gave.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from workbook.compute import Run
from workbook.formulas.addresses import Cell, Position
from workbook.handouts.cell_map import by_sheet
from workbook.handouts.master import MasterLayout
from workbook.marking.asked import asked_in
from workbook.marking.contents import Contents
from workbook.marking.locate.alignment import Alignment, Grid, aligned
from workbook.marking.locate.defined_names import NamedArea, named_area
from workbook.marking.locate.pins import Pin
from workbook.marking.placement import Placement

_MOST_SHEETS = 30
_MOSTLY = 0.8


@dataclass
class HandoutLocator:
    contents: Contents
    run: Run
    layout: MasterLayout
    pins: Mapping[str, Pin]
    placement: Placement = field(default_factory=lambda: Placement(ours=True))
    lost: list[str] = field(default_factory=list)
    """The labels of what could not be found."""

    def locate(self) -> Placement:
        cell_map, model, placement = self.layout.cell_map, self.layout.model, self.placement
        found, asked = [self.now(name) for name in cell_map.parts], asked_in(self.layout)
        for key, cells in zip(cell_map.cells, found, strict=False):
            if key in self.pins and self.pins[key].column:
                cells = self.pins[key].moved(cells or cell_map.cells[key])
            if cells:
                placement.cells[key] = cells
            elif key in asked:
                self.lost.append((model.columns.get(key) or model.results[key]).label)
        numbers = zip(cell_map.numbers, found[len(cell_map.cells) :], strict=True)
        placement.numbers = {
            name: dict(enumerate(cells)) for name, cells in numbers if cells and name not in self.layout.drawn
        }
        placement.asked = {key: rows for key, rows in asked.items() if key in placement.cells}
        placement.skipped = {key: rows for key in placement.cells if (rows := self.unused_rows(key))}
        return placement

    def recognised(self) -> bool:
        home = self.alignments[self.layout.cell_map.sheet]
        return bool(self.placement.asked) and (home.share >= 0.5 or bool(self.named))

    def unused_rows(self, key: str) -> frozenset[int]:
        """Where the teacher has nothing, a dash or a formula without marks. A student may put anything there."""
        cell_map, values = self.layout.cell_map, self.layout.master.calculator.contents
        rights = self.run.cells(key) if "." in key else [self.run.value(key)]
        return frozenset(
            at
            for at, (cell, right) in enumerate(zip(cell_map.cells[key], rights, strict=False))
            if cell in cell_map.unmarked
            or (cell not in cell_map.asked and right in ("", "-") and type(values.get(cell)) is not float)
        )

    def now(self, name: str) -> list[Cell]:
        """Where a part's cells are. A row that was deleted is taken to be an empty one below all the others."""
        cells = self.layout.cell_map.parts[name]
        if not cells:
            return []
        alignment, (_, top, left), (_, bottom, right) = self.alignments[cells[0][0]], cells[0], cells[-1]
        if self.names_moved and name in self.named:
            sheet, new_top, new_left, new_bottom, new_right = self.named[name]
            if (new_bottom - new_top, new_right - new_left) == (bottom - top, right - left):
                return [(sheet, row + new_top - top, column + new_left - left) for _, row, column in cells]
        found = [alignment.of(*cell[1:]) for cell in cells]
        if not any(found) or alignment.share == 0:
            return []
        end = max(row for row, _ in self.grids[alignment.sheet]) + 1
        return [new or (alignment.sheet, end + row, column) for new, (_, row, column) in zip(found, cells, strict=True)]

    @cached_property
    def named(self) -> dict[str, NamedArea]:
        """What the hidden names stand for now."""
        return {name: area for name in self.layout.cell_map.parts if (area := named_area(self.contents.book, name))}

    @cached_property
    def names_moved(self) -> bool:
        """False too if the names were left behind on a sheet of which the student worked on a copy."""
        parts, home = self.layout.cell_map.parts, self.layout.cell_map.sheet
        sheets = {area.sheet for name, area in self.named.items() if parts[name][0][0] == home}
        moved = any(area[1:] != (*parts[name][0][1:], *parts[name][-1][1:]) for name, area in self.named.items())
        return moved and self.alignments[home].sheet in sheets

    @cached_property
    def grids(self) -> dict[str, dict[Position, Any]]:
        return by_sheet({cell: _plain(value) for cell, value in self.contents.values.items() if value != ""})

    @cached_property
    def alignments(self) -> dict[str, Alignment]:
        """For each sheet of the map, the student's that is most like it. Of copies, it is the one with the work."""
        cell_map = self.layout.cell_map
        wanted: dict[str, dict[Position, None]] = {cell_map.sheet: {}} | by_sheet(dict.fromkeys(cell_map.everything))
        drawn, found = {cell for cells in cell_map.numbers.values() for cell in cells}, {}
        for name, cells in wanted.items():
            landmarks = self.landmarks.get(name, {})
            found[name] = self.best(name, landmarks, [*cells])
            if found[name].share < _MOSTLY:  # Other random numbers than the exercise's would line up by chance.
                firm = {at: value for at, value in landmarks.items() if (name, *at) not in drawn}
                found[name] = self.best(name, firm, [*cells]) if firm else found[name]
        return found

    @cached_property
    def landmarks(self) -> dict[str, dict[Position, Any]]:
        """What the exercise had typed in it, and the numbers of its rows."""
        master, columns = self.layout.master, self.layout.model.columns
        cells, calculator = master.cell_map.cells, master.calculator
        counters = {cell for key in cells if key in columns and columns[key].counts_rows for cell in cells[key]}
        given = {
            cell: each for cell, each in calculator.contents.items() if cell in counters or not calculator.tree(cell)
        }
        given |= master.inputs(self.run)
        return by_sheet({cell: _plain(value) for cell, value in given.items() if cell not in self.layout.drawing})

    def best(self, name: str, landmarks: Grid, wanted: list[Position]) -> Alignment:
        found = [aligned(landmarks, wanted, sheet, grid) for sheet, grid in list(self.grids.items())[:_MOST_SHEETS]]
        likest = max((each.share for each in found), default=0)
        asked = [at for at in wanted if (name, *at) in self.layout.cell_map.asked]

        def merit(each: Alignment) -> tuple[float, ...]:
            work = sum(self.contents.holds(cell) for at in asked if (cell := each.of(*at)))
            return round(work / max(len(asked), 1), 1), each.sheet == name, each.share

        return max(
            (each for each in found if each.share >= _MOSTLY * likest), key=merit, default=Alignment(name, {}, {})
        )


def _plain(value: Any) -> Any:
    """As another program would still have it."""
    return round(value, 9) if type(value) is float else " ".join(value.split()) if isinstance(value, str) else value
