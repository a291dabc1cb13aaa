"""Where each part of an imported model stands in the teacher's file."""

from dataclasses import dataclass
from typing import NamedTuple

from workbook.formulas.addresses import Cell
from workbook.importing.draft import Draft, DraftColumn
from workbook.importing.writing import stream_names


class Draws(NamedTuple):
    """A column of the model that holds random numbers."""

    stream: str
    cells: list[Cell]
    """One for each row of its table."""
    inside: bool
    """False if the numbers are those cells' own values. True if the cells' formulas draw them and go on to use them."""
    turn: int
    """For numbers inside a formula, which of its draws they are, from 0. Branches of one IF share their turns."""


@dataclass(frozen=True)
class Origins:
    """Columns and draws go by "table.column". A column that the sheet lacks is in `draws` or nowhere."""

    parameters: dict[str, Cell]
    results: dict[str, Cell]
    columns: dict[str, list[Cell]]
    """One cell for each row. A start row is not among them."""
    draws: dict[str, Draws]
    distributions: dict[str, dict[str, list[Cell]]]
    """The cells of "values", "probabilities" and "bounds", and any others that are "read", as far as there are any."""


def origins_of(draft: Draft) -> Origins:
    columns, streams = [column for table in draft.tables for column in table.used], stream_names(draft)

    def draws(column: DraftColumn) -> Draws:
        cells = column.cells or (column.owner.cells if isinstance(column.owner, DraftColumn) else [column.cell])
        return Draws(streams.get(column, column.key), cells, column.turn is not None, column.turn or 0)

    return Origins(
        parameters={each.name: cell for cell, each in draft.scalars.items() if not each.formula},
        results={each.name: cell for cell, each in draft.scalars.items() if each.formula},
        columns={column.key: column.cells for column in columns if column.cells},
        draws={column.key: draws(column) for column in columns if column.chance},
        distributions={each.name: each.cells for each in draft.distributions},
    )
