"""A list of numbers from wherever the user has it: a sequence, a file, a generator or a model's column."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbook import compute, spec
from workbook.errors import WorkbookError
from workbook.spec.problems import closest
from workbook.spec.quantities import shares_of_a_day
from workbook.spreadsheet.reading.columns import read_column
from workbook.stats.checks import one_of, refuse_result, whole

Source = spec.Model | str | PathLike[str] | Iterable[float] | Callable[[], float] | float

GENERATED = 10_000
LARGEST = 1e100
_MODEL_ENDINGS = (".yaml", ".yml")


class Observations(NamedTuple):
    name: str
    values: np.ndarray
    warnings: list[str]


def observe(
    source: Source,
    column: str | None = None,
    sheet: str | None = None,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    encoding: str | None = None,
    timed: bool = False,
) -> Observations:
    """The numbers in order, without blanks. `rows` is a model's rows, and otherwise how many numbers to take.

    If they are `timed`, a time such as 8:30 is read as a model reads it: as a share of a day.
    Raises WorkbookError if there are none, or one is not a finite number.
    """
    if isinstance(source, spec.Model) or (isinstance(source, str | PathLike) and _is_model(Path(source))):
        model = spec.load(source)
        refuse_result(model, column)
        run = compute.run(model, seed=seed, rows=rows, parameters=parameters)
        table, column = find_column(model.name, run.tables, column)
        return _numbers(f"{model.name}, {column}", run.tables[table][column], list(run.warnings))
    if parameters:
        raise WorkbookError("parameters can be set only for a model, and these numbers do not come from one")
    limit = None if rows is None else whole(rows, 1, "rows")
    if isinstance(source, str | PathLike):
        name = str(source) if column is None else f"{source}, {column}"
        if timed:
            cells, notes, doubts = read_column(source, column, sheet, encoding)
            if times := shares_of_a_day(cells):
                return _numbers(name, times[:limit], notes + doubts)
        values, notes, doubts = read_column(source, column, sheet, encoding, measured=True)
        return _numbers(name, values[:limit], notes + doubts)
    if callable(source):
        return _numbers("the generator", [source() for _ in range(limit or GENERATED)], [])
    if isinstance(source, Iterator):
        drawn = list(itertools.islice(source, limit or GENERATED))
        cut = limit is None and len(drawn) == GENERATED
        return _numbers("the generator", drawn, [f"Only the first {GENERATED:,} numbers were taken."] * cut)
    if isinstance(source, pd.DataFrame):
        frame = source.rename(columns=str)
        source = frame[find_column("the data", {"data": frame}, column)[1]]
    if isinstance(source, Mapping) or np.ndim(source) > 1:  # type: ignore[arg-type]
        raise WorkbookError("the data must be one list of numbers")
    numbers: list[Any] = list(source) if isinstance(source, Iterable) else [source]
    numbers = (timed and shares_of_a_day(numbers)) or numbers
    return _numbers(str(getattr(source, "name", None) or "the data"), numbers[:limit], [])


def _is_model(path: Path) -> bool:
    """A bare name that is no file, and like no template, is taken for data, and reported as a missing file."""
    if path.suffix or path.is_file():
        return path.suffix.lower() in _MODEL_ENDINGS
    like_a_template = closest(str(path), spec.templates()) is not None
    return like_a_template or any(Path(f"{path}{ending}").is_file() for ending in _MODEL_ENDINGS)


def find_column(place: str, tables: Mapping[str, Iterable[str]], column: str | None) -> tuple[str, str]:
    """The table and column that `column` names. The table may be left out where only one has such a column."""
    known = {f"{table}.{name}": (table, name) for table, names in tables.items() for name in names}
    matches = [full for full, (_, name) in known.items() if column in (None, name, full)]
    if len(matches) > 1:
        names = [known[full][1] if len(tables) == 1 else full for full in matches]
        raise WorkbookError(f"{place}: say which column to use: {', '.join(names)}")
    if matches:
        return known[matches[0]]
    if "." in str(column):
        return known[one_of(str(column), known, "column", place)]
    return find_column(place, tables, one_of(str(column), {name: 0 for _, name in known.values()}, "column", place))


def _numbers(name: str, cells: Iterable[Any], warnings: list[str]) -> Observations:
    filled = pd.Series(cells).dropna()
    if not pd.api.types.is_numeric_dtype(filled):
        for cell in filled:
            if not isinstance(cell, Real | np.bool_):
                raise WorkbookError(f'{name}: "{cell}" is not a number')
    values = filled.to_numpy(dtype=float)
    if not len(values):
        raise WorkbookError(f"{name}: there are no numbers")
    if np.abs(values).max() > LARGEST:
        raise WorkbookError(f"{name}: {values[np.abs(values).argmax()]:g} is too large to work with")
    return Observations(name, values, warnings)
