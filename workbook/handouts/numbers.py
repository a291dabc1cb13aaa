"""Giving each random number a cell. One that a formula draws inside itself gets one on an added sheet."""

from dataclasses import dataclass, field
from functools import reduce

from workbook.compute import Run
from workbook.formulas.addresses import Cell, Position, address, span_address
from workbook.formulas.tree import Node
from workbook.handouts.cell_map import by_sheet
from workbook.handouts.chances import chance_of
from workbook.handouts.master import Master
from workbook.importing import Origins
from workbook.importing.chances import Chance
from workbook.importing.writing import literal
from workbook.language import noted, say
from workbook.spec import Model
from workbook.spreadsheet.editing import Font, Look, Note, Package, Page, add_last_sheet, add_notes, restyle, set_cells

SHEET = noted("Random numbers")

_HEADER_ROWS = 4
_INSTRUCTION = noted("Your random numbers. Refer to these cells wherever a formula needs one.")


@dataclass(frozen=True)
class Listed:
    """A column of the added sheet."""

    label: str
    chance: Chance
    users: list[Cell]
    cells: list[Cell]


@dataclass
class Numbers:
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    """For each stream."""
    columns: dict[str, list[Cell]] = field(default_factory=dict)
    """For each column of the model that stands on the added sheet."""
    listed: list[Listed] = field(default_factory=list)
    taken: dict[tuple[Cell, Node], Cell] = field(default_factory=dict)
    """The cell that stands for a draw of a formula."""


def numbers_of(run: Run, origins: Origins, trees: dict[Cell, Node], sheet: str) -> Numbers:
    """`trees` has the formulas that draw, and `sheet` is the name for the added one."""
    numbers, model = Numbers(), run.model
    for key, draws in origins.draws.items():
        column, values = model.columns[key], run.cells(key)
        if column.stream is None:
            continue
        rows = [at for at in range(len(draws.cells)) if values[at] != "" and _draws(column.formula(at == 0))]
        users, chance = [draws.cells[at] for at in rows], chance_of(model, key)
        draw = Node("draw", (draws.turn, chance))
        if not draws.inside or all(trees.get(cell) == draw for cell in users):
            numbers.cells[column.stream] = users
            continue
        numbers.columns[key] = [(sheet, _HEADER_ROWS + 1 + at, len(numbers.listed) + 2) for at in range(len(values))]
        cells = numbers.cells[column.stream] = [numbers.columns[key][at] for at in rows]
        numbers.taken |= {(user, draw): cell for user, cell in zip(users, cells, strict=True)}
        numbers.listed.append(Listed(_label(model, origins, users[0]) or column.label, chance, users, cells))
    return numbers


def _draws(formula: Node) -> bool:
    return any(node.stream for node in formula.walk())


def _label(model: Model, origins: Origins, cell: Cell) -> str:
    columns = (model.columns[key].label for key, cells in origins.columns.items() if cell in cells)
    results = (model.scalars[name].label for name, place in origins.results.items() if place == cell)
    return next(results, "") or next(columns, "")


def add_numbers_sheet(package: Package, sheet: str, listed: list[Listed]) -> None:
    """Add the sheet with its headers."""
    add_last_sheet(package, sheet, Page(widths=[7, *[24] * len(listed)]))
    rows = max(cell[1] for each in listed for cell in each.cells) - _HEADER_ROWS
    words: dict[Position, str | float] = {(1, 1): say(_INSTRUCTION), (_HEADER_ROWS, 1): say("No.")}
    words |= {(_HEADER_ROWS + count, 1): float(count) for count in range(1, rows + 1)}
    for column, each in enumerate(listed, 2):
        words[_HEADER_ROWS - 1, column] = each.label
        words[_HEADER_ROWS, column] = f"{span_address(each.users)}: {_described(each.chance)}"
    set_cells(package, sheet, words)
    headers = [at for at in words if at[0] in (_HEADER_ROWS - 1, _HEADER_ROWS)]
    restyle(package, sheet, dict.fromkeys(headers, Look("E7E6E6", Font(bold=True), wrapped=True)))


def point_to_numbers(package: Package, master: Master, cleared: frozenset[Cell]) -> None:
    """Put a note on the first empty cell of each column that needs numbers from the added sheet."""
    listed = {cell for cells in master.cell_map.numbers.values() for cell in cells if cell[0].startswith(say(SHEET))}
    notes = {}
    for cells in master.cell_map.cells.values():
        for cell in [cell for cell in cells if cell in cleared][:2]:
            if used := [each.corner for each in master.calculator.references(cell) if each.corner in listed]:
                notes[cell] = Note(_pointer(used, len(cells) > 1), (180, 40))
                break
    for sheet, own in by_sheet(notes).items():
        add_notes(package, sheet, own, say(SHEET))


def _pointer(used: list[Cell], onward: bool) -> str:
    cells = reduce(lambda others, last: say("{others} and {last}", others=others, last=last), map(address, used))
    words = noted('Use {cells} of "{sheet}", and so on down.') if onward else noted('Use {cells} of "{sheet}".')
    return say(words, cells=cells, sheet=used[0][0])


def _described(chance: Chance) -> str:
    words = noted("whole, {low} to {high}") if chance.whole else noted("{low} to {high}")
    return say(words, low=literal(chance.low), high=literal(chance.high))
