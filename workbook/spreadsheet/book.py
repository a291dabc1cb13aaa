"""A workbook as plain data: the stored values and formulas of each sheet, whatever file they came from."""

from dataclasses import dataclass, field

from workbook.errors import WorkbookError
from workbook.formulas.addresses import Area, Position
from workbook.formulas.values import Content

# What `reading.read` accepts, besides the limits on any zip file in `files.archive`.
MAX_BYTES = 50_000_000
MAX_CELLS = 500_000
MAX_MERGED_CELLS = 2_000_000


class Unreadable(WorkbookError):
    """A file that cannot be read as a workbook. `cause` says why, without naming the file."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause


@dataclass(frozen=True)
class Table:
    """An Excel table. `area` includes its header and totals rows."""

    name: str
    area: Area
    columns: tuple[str, ...]
    header_rows: int = 1
    totals_rows: int = 0


@dataclass
class Sheet:
    """One sheet. A cell that is empty, or has a formula but no stored value, is absent from `values`.

    Dates and times are Excel's serial numbers, and their cells are in `times`. Formulas begin with `=`.
    An array formula is in `formulas` at every cell that it fills, and `arrays` gives each of those its area.
    `spills` has the first cell of each array formula whose area follows the size of its result.
    A what-if data table is the array formula `=TABLE(row input, column input)`, as Excel shows it.
    """

    name: str
    values: dict[Position, Content] = field(default_factory=dict)
    formulas: dict[Position, str] = field(default_factory=dict)
    times: set[Position] = field(default_factory=set)
    merged: list[Area] = field(default_factory=list)
    hidden: bool = False
    tables: list[Table] = field(default_factory=list)
    arrays: dict[Position, Area] = field(default_factory=dict)
    spills: set[Position] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    formats: dict[Position, str] = field(default_factory=dict)
    """The number format of each filled cell that has another than General."""


@dataclass
class Book:
    """A workbook.

    `names` maps each defined name to its formula, without the `=`; one that belongs to a sheet is keyed `Sheet!name`.
    `notes` tell the teacher how the file was read.
    `has_formulas` is false when only values could be read. `xlsx` is the file as .xlsx or .xlsm, if we have it so.
    `iterates` is true if the workbook asks for circular references to be calculated by iteration.
    `date_1904` is true if its dates count from 1904, and so are 1,462 less than usual.
    """

    sheets: dict[str, Sheet]
    names: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    has_formulas: bool = True
    xlsx: bytes | None = field(default=None, repr=False)
    iterates: bool = False
    date_1904: bool = False

    def sheet_called(self, name: str) -> str:
        """The sheet that a person means by a name. Raises Unreadable if there is none."""
        matches = [each for each in self.sheets if each.strip().lower() == name.strip().lower()]
        if not matches:
            listed = ", ".join(f'"{each}"' for each in self.sheets)
            raise Unreadable(f'no sheet "{name}". The sheets are {listed}.')
        return name if name in matches else matches[0]


def check_cell_count(count: int, most: int) -> None:
    """Raises Unreadable if a workbook of `count` cells is too large."""
    if count > most:
        raise Unreadable(f"it has more than the limit of {most:,} cells")


def check_merged_count(count: int) -> None:
    """Raises Unreadable if `count` merged cells are too many."""
    if count > MAX_MERGED_CELLS:
        raise Unreadable(f"its merged ranges cover more than the limit of {MAX_MERGED_CELLS:,} cells")
