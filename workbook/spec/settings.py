"""The sections that say how a model is set and marked: `exercise`, `marking` and `handout`."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

from workbook.spec.document import Item
from workbook.spec.exercise import OPTIONS
from workbook.spec.model import MARKS_BY, MOST_ROWS, Exercise, Handout, Marking
from workbook.spec.names import Names
from workbook.spec.problems import Problems, refusal, suggestion
from workbook.spec.weights import read_weights

_Readers = Mapping[str, Callable[[Item], Any]]


def _read(item: Item, readers: _Readers, problems: Problems) -> dict[str, Any]:
    return {key: readers[key](each) for key, each in item.fields(readers, problems).items()}


def givable_names(names: Names, parameters: Collection[str]) -> tuple[str, ...]:
    """The names of all that an exercise can give."""
    columns = [
        name for table, each in names.tables.items() for column in each for name in (f"{table}.{column}", column)
    ]
    return *names.tables, *names.distributions, *sorted(names.scalars - set(parameters)), *columns, "distributions"


def read_exercise(item: Item, givable: Collection[str], problems: Problems) -> Exercise:
    readers: _Readers = {
        "worked_rows": lambda rows: rows.whole(0, 1_000_000),
        "given": lambda names: tuple(_given(each, givable) for each in names.items()),
        "instructions": Item.text,
        **{
            name: partial(_option, name) for name in OPTIONS if name != "marks_by"
        },  # A model says that under `marking`.
    }
    return Exercise(**_read(item, readers, problems))


def _given(item: Item, givable: Collection[str]) -> str:
    if item.text() not in givable:
        message = f'there is no table, distribution, column or result "{item.text()}" to give'
        raise refusal(item.place, message, suggestion(item.text(), givable))
    return item.text()


def _option(name: str, item: Item) -> Any:
    try:
        return OPTIONS[name](item.plain())
    except ValueError as error:
        raise refusal(item.place, f'"{name}" {error}') from None


def read_marking(item: Item, names: Names, parameters: Collection[str], problems: Problems) -> Marking:
    readers: _Readers = {
        "by": lambda by: by.choice(*MARKS_BY),
        "tolerance": lambda error: error.number(0),
        "typed": lambda share: share.number(0, 1),
        "fragile": lambda share: share.number(0, 1),
        "out_of": lambda marks: marks.number(1e-6, 1e9),
        "weights": lambda weights: read_weights(weights, names, parameters),
    }
    return Marking(**_read(item, readers, problems))


def read_handout(item: Item, problems: Problems) -> Handout:
    fields = item.fields(("rows", "parameters"), problems)
    settings = fields["parameters"].entries() if "parameters" in fields else {}
    rows = fields["rows"].whole(1, MOST_ROWS) if "rows" in fields else None
    return Handout(rows, {name: each.text() for name, each in settings.items()})
