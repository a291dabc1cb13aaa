"""Which version of a model is meant: its seed, its rows and its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from numbers import Integral
from typing import Any

from workbook.errors import WorkbookError
from workbook.formulas.values import Value
from workbook.spec import Model, with_parameters
from workbook.spec.model import MOST_ROWS
from workbook.spec.sizes import Size, rows_parameter, sizes_of


@dataclass(frozen=True)
class Variant:
    """With no seed, streams use their given numbers. `rows` is for the first table."""

    seed: int | None = None
    rows: int | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, least, most in (("seed", 0, 10**40), ("rows", 1, MOST_ROWS)):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, Integral) and least <= int(value) <= most):
                limit = f"from 1 to {most:,}" if name == "rows" else "from 0 up"
                raise WorkbookError(f"{name} must be a whole number {limit}, not {value!r}.")
            object.__setattr__(self, name, None if value is None else int(value))
        object.__setattr__(self, "parameters", dict(self.parameters or {}))


@dataclass(frozen=True)
class Setup:
    """A variant made definite: the model in its shape, every parameter's value, and every table's size."""

    model: Model
    variant: Variant
    parameters: dict[str, Value]
    sizes: dict[str, Size]


def set_up(model: Model, variant: Variant) -> Setup:
    """Raises WorkbookError if the variant does not suit the model."""
    settings = dict(variant.parameters)
    if variant.rows is not None and next(model.tables_of(), None) is None:
        raise WorkbookError(f"{model.file}: the model has no table, so its rows cannot be set.")
    if variant.rows is not None and (name := rows_parameter(model)):
        settings[name] = variant.rows
    model, parameters = with_parameters(model, settings)
    return Setup(model, variant, parameters, dict(_sizes(model, tuple(parameters.items()), variant.rows)))


@lru_cache(maxsize=64)
def _sizes(model: Model, parameters: tuple[tuple[str, Value], ...], rows: int | None) -> dict[str, Size]:
    """Each chunk of an experiment asks for them again."""
    return sizes_of(model, dict(parameters), rows)
