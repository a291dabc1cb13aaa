"""What every analysis hands back: tables, warnings, a plot, a workbook and JSON."""

import io
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from workbook.errors import WorkbookError
from workbook.files.output import write_file
from workbook.formulas.functions.text import shown
from workbook.spec.model import Labelled
from workbook.spec.quantities import is_clock

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURES = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
"""The kinds of picture, each with the metadata that keeps the date out of its file."""


class Outcome(ABC):
    """What an analysis found."""

    title: str
    summary: pd.DataFrame
    warnings: list[str]

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""

    def __repr__(self) -> str:
        return "\n".join([self.title, repr(self.summary), *(f"Warning: {warning}" for warning in self.warnings)])


class Report(Outcome):
    """matplotlib and XlsxWriter are slow to import, so each kind of report imports them only when asked."""

    @abstractmethod
    def plot(self) -> "Figure":
        """A figure of its own, unknown to pyplot."""

    @abstractmethod
    def _workbook(self) -> bytes: ...

    def save(self, path: str | PathLike[str], *, force: bool = False) -> None:
        """Write the workbook (.xlsx) or the plot (.png, .svg or .pdf).

        Raises WorkbookError if the file is there with other contents, unless `force`.
        """
        write_file(path, self.to_bytes(path), force=force)

    def to_bytes(self, path: str | PathLike[str]) -> bytes:
        """What `save` would write to `path`."""
        suffix = Path(path).suffix.lower()
        if suffix == ".xlsx":
            return self._workbook()
        if suffix not in PICTURES:
            raise WorkbookError(f"{path}: the name must end in .xlsx for a workbook, or .png, .svg or .pdf for a plot")
        import matplotlib

        picture = io.BytesIO()
        with matplotlib.rc_context({"svg.hashsalt": "workbook"}):
            self.plot().savefig(picture, format=suffix[1:], dpi=130, metadata=PICTURES[suffix])
        return picture.getvalue()


def plain(value: Any) -> Any:
    """`value` in JSON's own types: a table is a list of its rows, and what is not a finite number is None."""
    if isinstance(value, pd.DataFrame):
        return plain(value.to_dict("records"))
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def note_on_time(subject: Labelled, values: np.ndarray) -> list[str]:
    """A note for a time, whose figures would otherwise be taken for minutes or hours."""
    if not is_clock(subject.format) or np.isnan(values).all():
        return []
    mean = abs(float(np.nanmean(values)))
    return [f"{subject.name} is a time, so its figures are shares of a day: {mean:.5g} is {shown(mean, '[h]:mm:ss')}."]
