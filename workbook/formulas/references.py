"""What a workbook's formula can hand to a function besides values: cells not yet read, and a LAMBDA."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from workbook.formulas.addresses import LAST_COLUMN, LAST_ROW, Cell
from workbook.formulas.ranges import Range
from workbook.formulas.values import Content, Fault


class Cells(Protocol):
    """The workbook that references point into."""

    def value(self, cell: Cell) -> Content | None: ...

    def read(self, reference: "Reference") -> Range: ...

    def formula(self, cell: Cell) -> str | None: ...

    def tree(self, cell: Cell) -> Any: ...

    def in_use(self, area: "Reference") -> "Reference": ...

    def draw(self) -> float:
        """The next number u, for RAND."""

    def is_hidden(self, sheet: str, row: int) -> bool: ...

    def spill(self, anchor: Cell) -> "Reference":
        """The cells that an array formula fills now."""

    def resolve(self, text: str, here: "Reference", a1: bool) -> "Reference":
        """The cells that a text names, for INDIRECT."""


@dataclass(slots=True, unsafe_hash=True)
class Reference:
    """A rectangle of cells. Taking a part of it, or measuring it, calculates none of them."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int
    cells: Cells = field(compare=False, repr=False)

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def corner(self) -> Cell:
        return self.sheet, self.top, self.left

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    def holds(self, cell: Cell) -> bool:
        return self.sheet == cell[0] and self.top <= cell[1] <= self.bottom and self.left <= cell[2] <= self.right

    def part(self, down: int, across: int, height: int = 1, width: int = 1) -> "Reference":
        """Counted from 0 at the corner. It may reach outside this rectangle, but raises #REF! outside the sheet."""
        top, left = self.top + down, self.left + across
        if not (1 <= top <= top + height - 1 <= LAST_ROW and 1 <= left <= left + width - 1 <= LAST_COLUMN):
            raise Fault("#REF!", "it points outside the sheet")
        return Reference(self.sheet, top, left, top + height - 1, left + width - 1, self.cells)

    def read(self) -> Range:
        """Its values, which must not be changed. Whole rows and columns are cut short where all cells are empty."""
        return self.cells.read(self)


class Areas(tuple[Reference, ...]):
    """Several rectangles, as in `(A1:A5, C1:C5)` or `Jan:Dec!B2`."""


class References(Range):
    """An array of References, as OFFSET gives for an array of heights. SUBTOTAL and SUMIF go through it one by one."""


@dataclass(frozen=True)
class Lambda:
    """A function written in a formula. Called with values, Ranges or References, it gives one of those or a Fault."""

    call: Callable[..., Any]


def as_range(thing: Any) -> Range:
    """The values of a reference, an array, or one value."""
    if isinstance(thing, Reference):
        return thing.read()
    if isinstance(thing, References):
        return Range(map(first_of, thing), thing.width)
    if isinstance(thing, Areas):
        raise Fault("#VALUE!", "it is given several ranges where one is needed")
    return thing if isinstance(thing, Range) else Range((first_of(thing),))


def first_of(thing: Any) -> Any:
    """The value in the top left corner of a reference or an array. One value is itself."""
    if isinstance(thing, Reference):
        return thing.cells.value(thing.corner)
    if isinstance(thing, Range):
        return first_of(thing[0]) if thing else Fault("#CALC!", "its array is empty")
    if isinstance(thing, Areas | Lambda):
        return Fault("#VALUE!" if isinstance(thing, Areas) else "#CALC!", "it gives no value")
    return thing


def shape_of(thing: Any) -> tuple[int, int]:
    """The height and width of a reference, an array, or one value."""
    return (thing.height, thing.width) if isinstance(thing, Reference | Range) else (1, 1)
