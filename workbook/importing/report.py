"""What an import tells the teacher: how much agrees, which cells are odd, and what was left out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from workbook.compute.runs import Run
from workbook.formulas.addresses import Cell, area_address
from workbook.importing.draft import Draft
from workbook.importing.drafting import loose_formulas
from workbook.importing.original import WHAT_IF, Original, is_error, place_from
from workbook.importing.proof import Difference, agree, compared, entries_of
from workbook.spreadsheet.rules.plane import is_blank

_MOST_SHOWN = 10
_MOST_FROZEN = 3


class Odd(NamedTuple):
    """A cell that breaks its column's pattern."""

    cell: Cell
    content: str
    column: str
    replaced: bool
    """True if the model follows the column's rule there, and False if it keeps the cell's own content."""


class Omission(NamedTuple):
    cells: list[Cell]
    what: str
    """A sentence that names the cells, and says what became of them and why."""


@dataclass(frozen=True)
class Report:
    sheet: str
    compared: int
    differences: list[Difference]
    """The cells whose saved values the model does not give."""
    odd: list[Odd]
    left_out: list[Omission]
    cautions: list[str]
    """Where the model, on other numbers, would not do as the sheet does."""
    notes: list[str]

    @property
    def agreeing(self) -> int:
        return self.compared - len(self.differences)

    @property
    def is_faithful(self) -> bool:
        return not (self.differences or self.odd or self.left_out or self.cautions)

    def lines(self) -> Iterator[str]:
        share = f"{self.agreeing:,} of {self.compared:,}" if self.differences else f"All {self.compared:,}"
        yield f'{share} cells of the model agree with the values saved in sheet "{self.sheet}".'
        for column in dict.fromkeys((each.column, each.replaced) for each in self.odd):
            yield self._odd([each for each in self.odd if (each.column, each.replaced) == column])
        errors = [each.cell for each in self.differences if is_error(each.saved) and each.found == ""]
        others = [each for each in self.differences if not (is_error(each.saved) and each.found == "")]
        if errors:
            yield f"The model is blank where the sheet shows an error: {len(errors):,} {self._spans(errors)}."
        for each in others[:_MOST_SHOWN]:
            yield f"{self._place(each.cell)} was saved as {shown(each.saved)}; the model gives {shown(each.found)}."
        if rest := others[_MOST_SHOWN:]:
            yield f"{len(rest):,} more cells differ, {self._spans([each.cell for each in rest])}."
        yield from (each.what for each in self.left_out)
        yield from (*self.cautions, *self.notes)

    def _place(self, *cells: Cell) -> str:
        return place_from(self.sheet, *cells)

    def _odd(self, cells: list[Odd]) -> str:
        outcome = "follows the column's rule there" if cells[0].replaced else "keeps this as an exception"
        named = ", ".join(self._place(each.cell) for each in cells[:200]) + " and more" * (len(cells) > 200)
        verb = "breaks" if len(cells) == 1 else "break"
        such_as = f"with {cells[0].content}" + " and others" * (len({each.content for each in cells}) > 1)
        return f'{named} {verb} the pattern of "{cells[0].column}", {such_as}. The model {outcome}.'

    def _spans(self, cells: list[Cell]) -> str:
        columns: dict[tuple[str, int], list[Cell]] = {}
        for cell in cells:
            columns.setdefault((cell[0], cell[2]), []).append(cell)
        return "in " + ", ".join(self._place(*each) for each in columns.values())


def shown(value: Any) -> str:
    if value is None or value == "":
        return "a blank"
    return (
        f'"{value[:40]}"' if isinstance(value, str) else f"{value:.10g}" if type(value) is float else str(value).upper()
    )


def report_of(draft: Draft, run: Run) -> Report:
    original, calculator = draft.original, draft.original.calculator

    def saved(cell: Cell) -> Any:
        return original.value(cell) if (value := calculator.saved(cell)) is None else value

    cells = {each.cell: each for entry in entries_of(draft).values() for each in compared(entry, run, saved)}
    differences = [each for each in cells.values() if not agree(each.saved, each.found)]
    odd = [
        Odd(cell, _content(original, cell), draft.places[cell][0].label, cell in draft.concessions.mended)
        for cell in sorted(draft.odd)
    ]
    count = sum(each.saved is not None or each.found != "" for each in cells.values())
    return Report(
        original.sheet,
        count,
        differences,
        odd,
        [*_omissions(draft)],
        [*_cautions(draft)],
        [*_notes(draft, differences)],
    )


def _content(original: Original, cell: Cell) -> str:
    formula = original.calculator.book.sheets[cell[0]].formulas.get(cell[1:])
    return re.sub(r"_xl\w\w\.", "", formula)[:80] if formula else shown(original.value(cell))


def _named(original: Original, cells: list[Cell]) -> str:
    return ", ".join(map(original.place, cells[:20])) + f" and {len(cells) - 20:,} more" * (len(cells) > 20)


def _omissions(draft: Draft) -> Iterator[Omission]:
    original, given_up = draft.original, draft.concessions.given_up
    for column in (column for table in draft.tables for column in table.used if column.cells):
        if reason := given_up.get(column.cell):
            fate = "is left blank" if column.cell in draft.concessions.emptied else "keeps its saved values as data"
            what = f'"{column.label}" ({original.place(*column.cells)})'
            yield Omission(column.cells, f"{what} {fate}, because it {reason}.")
    for cell in (cell for cell in draft.scalars if cell in given_up):
        yield Omission(
            [cell], f"{original.place(cell)} keeps its saved value as a parameter, because it {given_up[cell]}."
        )
    reasons: dict[str, list[Cell]] = {}
    for cell in (cell for cell in loose_formulas(draft) if cell not in draft.scalars):
        reasons.setdefault(given_up.get(cell, "is one of too many formulas outside the tables"), []).append(cell)
    for reason, cells in reasons.items():
        yield Omission(cells, f"Left out {_named(original, cells)}: {'each' if cells[1:] else 'it'} {reason}.")
    what_ifs = sorted(
        cell for cell in original.calculator.trees.of if cell[0] == original.sheet and original.is_what_if(cell)
    )
    for area in dict.fromkeys(original.calculator.trees.arrays.get(cell, cell[1:] * 2) for cell in what_ifs):
        cells = [cell for cell in what_ifs if area[0] <= cell[1] <= area[2] and area[1] <= cell[2] <= area[3]]
        yield Omission(cells, f"Left out {area_address(area)}: it {WHAT_IF}.")


def _cautions(draft: Draft) -> Iterator[str]:
    for cell, example in draft.concessions.guarded.items():
        if cell in draft.places and cell not in draft.concessions.given_up:
            label = draft.places[cell][0].label
            yield f'With other random numbers "{label}" can fail: {example}. The model leaves such cells blank.'
    frozen = [(draft.original.place(cell), area) for cell, area in draft.frozen.items()]
    for place, area in frozen[:_MOST_FROZEN]:
        yield f"{place} works out which cells to read. The model keeps to those saved, {area}."
    if rest := [*draft.frozen][_MOST_FROZEN:]:
        yield f"The same holds for {_named(draft.original, rest)}."


def _notes(draft: Draft, differences: list[Difference]) -> Iterator[str]:
    original, columns = draft.original, [column for table in draft.tables for column in table.used if column.ruled]
    yield from original.calculator.book.notes
    if stale := [each.cell for each in differences if original.calculator.disagrees(each.cell)]:
        yield f"{original.place(stale[0])} was saved with another value than its own formula gives."
    starts = [n.cells[0] for n in columns if n.ruled and n.cells[0] in n.ruled.first and n.table is draft.tables[0]]
    if starts := [cell for cell in starts if not is_blank(original.value(cell))]:
        yield f"The first row is unlike the rest in {', '.join(map(original.place, starts[:30]))}."
    if typed := [column.label for column in columns if column.chance and column.ruled and column.ruled.kind == "data"]:
        yield f"Taken for random numbers, which a seed replaces: {', '.join(map(shown, typed))}."
