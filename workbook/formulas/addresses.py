"""Cell addresses as Excel writes them, and finding them in a formula's text."""

import re
from functools import lru_cache
from typing import NamedTuple

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

Position = tuple[int, int]  # Row and column, from 1.
Area = tuple[int, int, int, int]  # First row, first column, last row, last column.
Cell = tuple[str, int, int]  # Sheet, row, column.

_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]{1,7}"
_COLUMN, _ROW, _TO = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}", r"\.?:\.?"  # A point trims the empty cells on its side.
ADDRESS = rf"(?:{_CELL}(?:{_TO}{_CELL})?|{_COLUMN}{_TO}{_COLUMN}|{_ROW}:{_ROW})(?![\w.(!\[])"
TEXT = r'"(?:[^"]|"")*+"'
QUOTED = r"'(?:[^']|'')++'"
BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\]"

_ADDRESSES = re.compile(rf"{TEXT}|{QUOTED}|{BRACKETS}|(?<![\w.$])({ADDRESS})")
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)(\d{1,7}))?")


@lru_cache(maxsize=LAST_COLUMN)
def column_letters(column: int) -> str:
    """`AB` for 28."""
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    """28 for `AB`."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


@lru_cache(maxsize=20_000)
def parse_area(address: str) -> Area:
    """The area of `B2`, `$B$2:C9`, `B:C` or `2:9`. Raises ValueError if it is not on a sheet."""
    rows, columns = [], []
    for corner in address.split(":"):
        parts = _CORNER.fullmatch(corner)
        if parts is None or not corner:
            raise ValueError(f"{address} is not an address")
        rows += [int(parts[4])] if parts[4] else [1, LAST_ROW]
        columns += [column_number(parts[2])] if parts[2] else [1, LAST_COLUMN]
    if min(rows) < 1 or max(rows) > LAST_ROW or max(columns) > LAST_COLUMN:
        raise ValueError(f"{address} is outside the sheet")
    return min(rows), min(columns), max(rows), max(columns)


def positions(area: Area) -> list[Position]:
    """Every cell of `area`, row by row."""
    top, left, bottom, right = area
    return [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]


def size(area: Area) -> int:
    top, left, bottom, right = area
    return (bottom - top + 1) * (right - left + 1)


def address(cell: Cell) -> str:
    """Such as `B2`."""
    return f"{column_letters(cell[2])}{cell[1]}"


def area_address(area: Area) -> str:
    """Such as `B2:C9`, or `B2` for one cell."""
    return ":".join(dict.fromkeys(f"{column_letters(column)}{row}" for row, column in (area[:2], area[2:])))


def span_address(cells: list[Cell]) -> str:
    """From the first of some cells to the last, such as `B2:B9`."""
    return area_address((*cells[0][1:], *cells[-1][1:]))


def quoted(sheet: str) -> str:
    """A sheet's name as a formula has it."""
    return "'" + sheet.replace("'", "''") + "'"


class Edge(NamedTuple):
    """A row or column in an address: its number if it is `fixed` with $, or else its distance from the formula's."""

    number: int
    fixed: bool

    def seen_from(self, home: int, last: int) -> int:
        """Addresses wrap round the sheet's edge, as they do in names."""
        return self.number if self.fixed else (home + self.number - 1) % last + 1


class Address(NamedTuple):
    """An address as a formula holds it, which is the same in every cell that the formula is copied to.

    `sheet` is None for the formula's own, and "First:Last" for several.
    """

    sheet: str | None
    top: Edge
    left: Edge
    bottom: Edge
    right: Edge

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    def area(self, row: int, column: int) -> Area:
        """What it points at from a cell."""
        top, bottom = self.top.seen_from(row, LAST_ROW), self.bottom.seen_from(row, LAST_ROW)
        left, right = self.left.seen_from(column, LAST_COLUMN), self.right.seen_from(column, LAST_COLUMN)
        return min(top, bottom), min(left, right), max(top, bottom), max(left, right)


def parse_address(written: str, home: Position, sheet: str | None = None) -> Address:
    """`B2`, `$B$2:C9`, `B:C` or `2:9`, as a formula at `home` holds it. Raises ValueError if it is not on a sheet."""
    parse_area(written)
    corners, edges = written.split(":"), []
    for corner, ends in ((corners[0], (1, 1)), (corners[-1], (LAST_ROW, LAST_COLUMN))):
        fixed_column, letters, fixed_row, row = _parts(corner)
        numbers = int(row or 0), column_number(letters)
        for number, fixed, end, own in zip(numbers, (fixed_row, fixed_column), ends, home, strict=True):
            edges.append(Edge(number or end, True) if fixed or not number else Edge(number - own, False))
    return Address(sheet, *edges)


def _parts(corner: str) -> tuple[str, ...]:
    parts = _CORNER.fullmatch(corner)
    assert parts is not None
    return parts.groups("")


@lru_cache(maxsize=4096)
def _copier(formula: str) -> tuple[str, tuple[tuple[int, bool], ...]]:
    """A formula with {} for each row and column that moves when it is copied, and what stood there."""
    moving: list[tuple[int, bool]] = []

    def opened(corner: re.Match[str]) -> str:
        fixed_column, letters, fixed_row, row = _parts(corner[0])
        if letters and not fixed_column:
            moving.append((column_number(letters), False))
            letters = "{}"
        if row and not fixed_row:
            moving.append((int(row), True))
            row = "{}"
        return f"{fixed_column}{letters}{fixed_row}{row}"

    escaped = formula.replace("{", "{{").replace("}", "}}")
    pattern = _ADDRESSES.sub(lambda found: re.sub("[^.:]+", opened, found[1]) if found[1] else found[0], escaped)
    return pattern, tuple(moving)


def shifted(formula: str, down: int, across: int) -> str:
    """`formula` as it reads when copied `down` and `across`."""
    pattern, moving = _copier(formula)
    return pattern.format(
        *[
            (number + down - 1) % LAST_ROW + 1 if is_row else column_letters((number + across - 1) % LAST_COLUMN + 1)
            for number, is_row in moving
        ]
    )
