"""Which rows under a header are those of our exercise's table, after a student has put some in or cleared some."""

from collections.abc import Container
from dataclasses import dataclass

from workbook.formulas.addresses import Cell
from workbook.marking.answers import as_number
from workbook.marking.contents import Contents

MOST_INSERTED = 50


@dataclass(frozen=True)
class RowsUnder:
    contents: Contents
    sheet: str
    header: int
    columns: list[int]
    titles: Container[Cell]
    """The cells that hold the title of some table."""

    def numbered(self, live: int, room: int, anchors: list[int]) -> list[int]:
        """The table's rows, without any that the student put in. Ours can be told by the `anchors` that we filled.

        Spare rows may have been cleared. Nothing, if rows are lost or one that looks like ours would be left out.
        """
        reach = range(self.header + 1, self.header + 1 + room + MOST_INSERTED)
        rows = [row for row in reach if any(self._is_ours(row, column) for column in anchors)]
        rows = (rows or [row for row in reach if self._holds_any(row, anchors)])[:room]
        if not rows or len(rows) < live:
            return []
        if len(rows) < room:
            rows = [*rows[:live], *range(rows[live - 1] + 1, reach.stop + room)][:room]
        skipped = set(range(reach.start, rows[-1])) - set(rows)
        return [] if any(map(self._looks_like_a_row, skipped)) else rows

    def spanned(self, count: int, spans: set[tuple[int, int]]) -> list[int]:
        """The rows that our defined names span, less empty ones that were put in, or else those under the header."""
        plain = list(range(self.header + 1, self.header + 1 + count))
        top, bottom = min(spans, default=(plain[0], plain[-1]))
        rows = range(top, bottom + 1)
        if len(rows) < count:
            return plain
        put_in = [row for row in rows if not self._holds_any(row, self.columns)][: len(rows) - count]
        return sorted({*rows} - {*put_in})[:count]

    def _holds_any(self, row: int, columns: list[int]) -> bool:
        return any(self.contents.holds((self.sheet, row, column)) for column in columns)

    def _is_ours(self, row: int, column: int) -> bool:
        cell = self.sheet, row, column
        return cell in self.contents.formulas or as_number(self.contents.stored.get(cell)) is not None

    def _looks_like_a_row(self, row: int) -> bool:
        filled = sum(self._is_ours(row, column) for column in self.columns)
        return filled * 2 > len(self.columns) or (self.sheet, row, self.columns[0]) in self.titles
