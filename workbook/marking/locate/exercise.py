"""Finding the cells of our own exercise after a student has had it: by headers first, and by defined names if
those are gone.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from workbook.compute import Run
from workbook.excel.arrangement import NUMBERS
from workbook.excel.layout import Block, Layout
from workbook.excel.record import find_record
from workbook.files.grid import header_key
from workbook.formulas.addresses import Cell
from workbook.marking.answers import as_number
from workbook.marking.asked import asked_in, without_range
from workbook.marking.contents import Contents
from workbook.marking.locate.defined_names import NamedArea, named_area
from workbook.marking.locate.headers import resemblance
from workbook.marking.locate.pins import Pin
from workbook.marking.placement import Placement
from workbook.spec import Model

Line = tuple[str, int]
"""A sheet and a row."""

_plain = lru_cache(maxsize=20_000)(header_key)
_MOST_INSERTED = 50


@dataclass
class ExerciseLocator:
    contents: Contents
    run: Run
    layout: Layout
    placement: Placement = field(default_factory=lambda: Placement(ours=True))
    used: set[Line] = field(default_factory=set)
    lost: list[str] = field(default_factory=list)
    """The labels of what could not be found."""

    @property
    def model(self) -> Model:
        return self.layout.model

    @cached_property
    def texts(self) -> dict[str, list[Cell]]:
        """The cells in which each text is typed."""
        texts: dict[str, list[Cell]] = defaultdict(list)
        for cell, value in self.contents.stored.items():
            if isinstance(value, str) and value and cell not in self.contents.formulas:
                texts[_plain(value)].append(cell)
        return texts

    def locate(self, pins: Mapping[str, Pin]) -> Placement:
        self.placement.optional = set(without_range(self.model))
        blocks = [block for block in self.layout.blocks.values() if block.table.role != "chart"]
        for block in sorted(blocks, key=lambda block: -len(block.columns)):
            self.block(block)
        self.listed_numbers()
        self.scalars()
        for key, pin in pins.items():
            if key in self.placement.cells and pin.column:
                self.placement.cells[key] = pin.moved(self.placement.cells[key], self.contents.book)
        ours = {
            self.layout.block_of(key).cell(key, at): cell
            for key, cells in self.placement.cells.items()
            if "." in key
            for at, cell in enumerate(cells)
        }
        for name, cells in self.layout.stream_cells.items():
            if name not in self.layout.listed:
                self.placement.numbers[name] = {index: ours[cell] for index, cell in cells.items() if cell in ours}
        self.placement.asked = {key: rows for key, rows in asked_in(self.layout).items() if key in self.placement.cells}
        return self.placement

    def recognised(self) -> bool:
        """True if this is our exercise, and not a student's own table that happens to use our headers."""
        signs: list[object] = [
            find_record(self.contents.stored.values()),
            self.ours("Colour key"),
            self.ours("For you to work out"),
            self.ours(NUMBERS),
        ]
        signs += [self.ours("Random-digit assignment") and self.ours("Digits from"), self.ours("u from")]
        signs += [self.named("column", key) for key in self.placement.cells if "." in key]
        tables = [block for block in self.layout.blocks.values() if block.table.role == "table"]
        found = [any(key in self.placement.cells for key in block.columns) for block in tables]
        return any(signs) and (any(found) if tables else bool(self.placement.asked))

    def text(self, words: str) -> list[Cell]:
        return self.texts.get(_plain(self.model.told(words, self.run.parameters)), [])

    def ours(self, message: str) -> list[Cell]:
        """The cells that hold some fixed words of ours, in the exercise's language."""
        return self.text(self.layout.say(message))

    def named(self, kind: str, key: str) -> NamedArea | None:
        return named_area(self.contents.book, self.layout.names[kind, key][0])

    def header_row(
        self,
        headers: dict[str, str],
        title: str,
        home: str,
        names: list[NamedArea],
        within: range | None = None,
    ) -> tuple[Line, dict[str, int]] | None:
        """The row that holds most of these headers, and the column of each. Tables side by side look `within` some."""
        lines: dict[Line, dict[str, int]] = defaultdict(dict)
        for key, header in headers.items():
            for sheet, row, column in sorted(self.text(header)):
                if (
                    (column in within if within else (sheet, row) not in self.used)
                    and key not in lines[sheet, row]
                    and column not in lines[sheet, row].values()
                ):
                    lines[sheet, row][key] = column

        def merit(line: Line) -> tuple[float, ...]:
            titled = any(cell[0] == line[0] and 0 < line[1] - cell[1] <= 3 for cell in self.text(title))
            named = any(name[0] == line[0] and 0 < name[1] - line[1] <= 2 for name in names)
            return len(lines[line]) + 1.5 * titled + 1.5 * named + 0.5 * (line[0] == home), -line[1]

        best = max(lines, key=merit, default=None)
        if best and len(lines[best]) * 2 >= len(headers):
            return best, lines[best]
        return ((names[0][0], names[0][1] - 1), {}) if len(names) * 2 > len(headers) else None

    def block(self, block: Block) -> None:
        headers = {column.key: column.header for column in block.shown()}
        names = {key: name for key in headers if (name := self.named("column", key))}
        spread = [name[2] for name in names.values()] or block.columns.values()
        beside = self.layout.exercise.one_page and block.table.role == "distribution"
        within = range(min(spread), max(spread) + 1) if beside else None
        found = self.header_row(headers, block.table.label, block.sheet, list(names.values()), within)
        if found is None:
            self.lost.append(block.table.label)
            return
        (sheet, top), columns = found
        self.used.add((sheet, top))
        for before, key in zip([None, *headers], headers, strict=False):
            guesses = [names[key][2]] if key in names and names[key][0] == sheet else []
            guesses += (
                [columns[before] + 1]
                if before in columns and self.could_head((sheet, top, columns[before] + 1), key)
                else []
            )
            free = [each for each in guesses if each not in columns.values()]
            if key not in columns and free:
                columns[key] = free[0]
            elif key not in columns and asked_in(self.layout).get(key):
                self.lost.append(self.model.columns[key].label)
        anchors = [column for key, column in columns.items() if self.is_anchor(block, key)]
        spans = {
            (name[1], name[3]) for name in names.values() if name[0] == sheet and 0 < name[1] - top <= _MOST_INSERTED
        }
        top += self.has_row_zero(sheet, top, columns)
        live = self.run.rows(block.table.name)
        rows = self.numbered_rows(sheet, top, live, block.size.room, anchors, list(columns.values()))
        rows = rows or self.spanned_rows(sheet, top, block.size.room, list(columns.values()), spans)
        self.placement.cells |= {key: [(sheet, row, columns[key]) for row in rows] for key in headers if key in columns}

    def has_row_zero(self, sheet: str, header: int, columns: Mapping[str, int]) -> bool:
        """True if the student put a row numbered 0 above ours, for the state at the start."""
        known = self.model.columns
        counters = [at for key, at in columns.items() if key not in known or known[key].counts_rows]
        return any(
            [as_number(self.contents.stored.get((sheet, header + down, at))) for down in (1, 2)] in ([0, 1], [0, None])
            for at in counters
        )

    def could_head(self, cell: Cell, key: str) -> bool:
        """True if a header was cleared or reworded, and is not some other column's."""
        header, column = self.contents.stored.get(cell), self.model.columns.get(key)
        return not isinstance(header, str) or column is None or resemblance(header, column) >= 0.4

    def is_anchor(self, block: Block, key: str) -> bool:
        return self.layout.is_given(key, block.size.room - 1) and not key.endswith(".range")

    def holds(self, cell: Cell) -> bool:
        return cell in self.contents.stored or cell in self.contents.formulas

    def numbered_rows(
        self, sheet: str, header: int, live: int, room: int, anchors: list[int], columns: list[int]
    ) -> list[int]:
        """The table's rows, without any that the student put in. Ours can be told by the cells that we filled.

        Spare rows may have been cleared. Nothing, if rows are lost or one that looks like ours would be left out.
        """
        reach = range(header + 1, header + 1 + room + _MOST_INSERTED)
        rows = [row for row in reach if any(self.is_ours((sheet, row, column)) for column in anchors)]
        rows = (rows or [row for row in reach if any(self.holds((sheet, row, at)) for at in anchors)])[:room]
        if not rows or len(rows) < live:
            return []
        if len(rows) < room:
            rows = [*rows[:live], *range(rows[live - 1] + 1, reach.stop + room)][:room]
        skipped = set(range(header + 1, rows[-1])) - set(rows)
        return [] if any(self.looks_like_a_row(sheet, row, columns) for row in skipped) else rows

    def spanned_rows(
        self, sheet: str, header: int, count: int, columns: list[int], spans: set[tuple[int, int]]
    ) -> list[int]:
        """The rows that our defined names span, less empty ones that were put in, or else those under the header."""
        plain = list(range(header + 1, header + 1 + count))
        top, bottom = min(spans, default=(plain[0], plain[-1]))
        rows = list(range(top, bottom + 1))
        empty = [row for row in rows if not any(self.holds((sheet, row, column)) for column in columns)]
        return [row for row in rows if row not in empty[: len(rows) - count]][:count] if len(rows) >= count else plain

    def is_ours(self, cell: Cell) -> bool:
        return cell in self.contents.formulas or as_number(self.contents.stored.get(cell)) is not None

    def looks_like_a_row(self, sheet: str, row: int, columns: list[int]) -> bool:
        return sum(self.is_ours((sheet, row, column)) for column in columns) * 2 > len(columns) or any(
            (sheet, row, columns[0]) in self.text(each.label) for each in self.model.tables.values()
        )

    def listed_numbers(self) -> None:
        headers = {name: self.model.streams[name].header for name in self.layout.listed}
        names = {name: area for name in headers if (area := self.named("stream", name))}
        home, _, left = self.layout.places.numbers
        left = min((area[2] - 1 for area in names.values()), default=left)
        within = range(left, left + len(headers) + _MOST_INSERTED) if self.layout.exercise.one_page else None
        found = (
            self.header_row(
                {"": self.layout.say("No."), **headers}, self.layout.say(NUMBERS), home, list(names.values()), within
            )
            if headers
            else None
        )
        for name in headers:
            count = self.layout.stream_lengths[name]
            if found and name in found[1]:
                (sheet, top), column = found[0], found[1][name]
            elif name in names:
                sheet, top, column = names[name][0], names[name][1] - 1, names[name][2]
            else:
                self.lost.append(headers[name])
                continue
            anchor = found[1].get("", column) if found else column
            rows = self.numbered_rows(sheet, top, count, count, [anchor], [column]) or range(top + 1, top + 1 + count)
            self.placement.numbers[name] = dict(enumerate((sheet, row, column) for row in rows))

    def scalars(self) -> None:
        taken = {cell for cells in self.placement.cells.values() for cell in cells}
        for name, (home, _, _) in self.layout.scalar_cells.items():
            subject, area = self.model.parameters.get(name) or self.model.results[name], self.named("scalar", name)
            labels = [cell for cell in self.text(subject.header) if cell[:2] not in self.used and cell not in taken]
            beside = [(cell, value) for cell in labels if (value := self.value_beside(cell))]
            beside.sort(key=lambda pair: (not area or pair[1] != area[:3], pair[0][0] != home, pair[0][1]))
            if beside:
                taken.add(beside[0][0])
                self.placement.cells[name] = [beside[0][1]]
            elif area:
                self.placement.cells[name] = [(area[0], area[1], area[2])]
            elif name in self.model.results:
                self.lost.append(subject.label)

    def value_beside(self, label: Cell) -> Cell | None:
        """The cell in the label's row that stands under the header "Value"."""
        headers = [
            cell for cell in self.ours("Value") if cell[0] == label[0] and cell[1] < label[1] and cell[2] > label[2]
        ]
        if self.layout.exercise.one_page:  # The tables above may have a column of that name.
            headers = [cell for cell in headers if cell[:2] not in self.used]
        return (label[0], label[1], min(headers, key=lambda cell: (cell[2], -cell[1]))[2]) if headers else None
