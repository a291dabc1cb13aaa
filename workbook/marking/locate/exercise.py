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
from workbook.marking.locate.exercise_rows import MOST_INSERTED, RowsUnder
from workbook.marking.locate.headers import resemblance
from workbook.marking.locate.pins import Pin
from workbook.marking.placement import Placement
from workbook.spec import Model

Line = tuple[str, int]
"""A sheet and a row."""

_plain = lru_cache(maxsize=20_000)(header_key)


@dataclass
class ExerciseLocator:
    contents: Contents
    run: Run
    layout: Layout
    pins: Mapping[str, Pin]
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

    @cached_property
    def titles(self) -> set[Cell]:
        return {cell for table in self.model.tables.values() for cell in self.text(table.label)}

    @property
    def asked(self) -> dict[str, frozenset[int]]:
        return asked_in(self.layout)

    def locate(self) -> Placement:
        self.placement.optional = set(without_range(self.model))
        blocks = [block for block in self.layout.blocks.values() if block.table.role != "chart"]
        for block in sorted(blocks, key=lambda block: -len(block.columns)):
            self.block(block)
        self.listed_numbers()
        self.scalars()
        for key, pin in self.pins.items():
            if key in self.placement.cells and pin.column:
                self.placement.cells[key] = pin.moved(self.placement.cells[key])
        ours = {
            self.layout.block_of(key).cell(key, at): cell
            for key, cells in self.placement.cells.items()
            if "." in key
            for at, cell in enumerate(cells)
        }
        for name, cells in self.layout.stream_cells.items():
            if name not in self.layout.listed:
                self.placement.numbers[name] = {index: ours[cell] for index, cell in cells.items() if cell in ours}
        self.placement.asked = {key: rows for key, rows in self.asked.items() if key in self.placement.cells}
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
            named = any(name.sheet == line[0] and 0 < name.top - line[1] <= 2 for name in names)
            return len(lines[line]) + 1.5 * titled + 1.5 * named + 0.5 * (line[0] == home), -line[1]

        best = max(lines, key=merit, default=None)
        if best and len(lines[best]) * 2 >= len(headers):
            return best, lines[best]
        return ((names[0].sheet, names[0].top - 1), {}) if len(names) * 2 > len(headers) else None

    def block(self, block: Block) -> None:
        headers = {column.key: column.header for column in block.shown()}
        names = {key: name for key in headers if (name := self.named("column", key))}
        spread = [name.left for name in names.values()] or block.columns.values()
        beside = self.layout.exercise.one_page and block.table.role == "distribution"
        within = range(min(spread), max(spread) + 1) if beside else None
        found = self.header_row(headers, block.table.label, block.sheet, list(names.values()), within)
        if found is None:
            self.lost.append(block.table.label)
            return
        (sheet, top), headed = found
        self.used.add((sheet, top))
        names = {key: name for key, name in names.items() if name.sheet == sheet}
        columns = self.with_unheaded(list(headers), (sheet, top), headed, names)
        self.lost += [self.model.columns[key].label for key in headers if key not in columns and key in self.asked]
        rows = self.rows(block, (sheet, top), columns, names)
        self.placement.cells |= {key: [(sheet, row, columns[key]) for row in rows] for key in headers if key in columns}

    def with_unheaded(
        self, keys: list[str], line: Line, headed: dict[str, int], names: Mapping[str, NamedArea]
    ) -> dict[str, int]:
        """A column without its header is where the teacher or its name says, or next to the one before it."""
        columns = dict(headed)
        for before, key in zip([None, *keys], keys, strict=False):
            guesses = [key in self.pins and self.pins[key].column, key in names and names[key].left]
            if before in columns and self.could_head((*line, columns[before] + 1), key):
                guesses.append(columns[before] + 1)
            if free := [each for each in guesses if each and each not in columns.values()]:
                columns.setdefault(key, free[0])
        return columns

    def rows(self, block: Block, line: Line, columns: dict[str, int], names: Mapping[str, NamedArea]) -> list[int]:
        (sheet, top), room = line, block.size.room
        given = (key for key in columns if self.layout.is_given(key, room - 1) and not key.endswith(".range"))
        spans = {(name.top, name.bottom) for name in names.values() if 0 < name.top - top <= MOST_INSERTED}
        top += self.has_row_zero(sheet, top, columns)
        under = RowsUnder(self.contents, sheet, top, list(columns.values()), self.titles)
        numbered = under.numbered(self.run.rows(block.table.name), room, [columns[key] for key in given])
        return numbered or under.spanned(room, spans)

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

    def listed_numbers(self) -> None:
        headers = {name: self.model.streams[name].header for name in self.layout.listed}
        names = {name: area for name in headers if (area := self.named("stream", name))}
        home, _, left = self.layout.places.numbers
        left = min((area.left - 1 for area in names.values()), default=left)
        within = range(left, left + len(headers) + MOST_INSERTED) if self.layout.exercise.one_page else None
        with_counter, title = {"": self.layout.say("No."), **headers}, self.layout.say(NUMBERS)
        found = self.header_row(with_counter, title, home, list(names.values()), within)
        for name, header in headers.items():
            if found and name in found[1]:
                (sheet, top), column = found[0], found[1][name]
            elif name in names:
                sheet, top, column = names[name].sheet, names[name].top - 1, names[name].left
            else:
                self.lost.append(header)
                continue
            count, anchor = self.layout.stream_lengths[name], found[1].get("", column) if found else column
            under = RowsUnder(self.contents, sheet, top, [column], self.titles)
            rows = under.numbered(count, count, [anchor]) or range(top + 1, top + 1 + count)
            self.placement.numbers[name] = dict(enumerate((sheet, row, column) for row in rows))

    def scalars(self) -> None:
        taken = {cell for cells in self.placement.cells.values() for cell in cells}
        for name, (home, _, _) in self.layout.scalar_cells.items():
            subject, area = self.model.parameters.get(name) or self.model.results[name], self.named("scalar", name)
            labels = [cell for cell in self.text(subject.header) if cell[:2] not in self.used and cell not in taken]
            beside = [(cell, value) for cell in labels if (value := self.value_beside(cell))]
            beside.sort(key=lambda pair: (not area or pair[1] != area.corner, pair[0][0] != home, pair[0][1]))
            if beside:
                taken.add(beside[0][0])
                self.placement.cells[name] = [beside[0][1]]
            elif area:
                self.placement.cells[name] = [area.corner]
            elif name in self.pins and (pinned := self.pins[name].cell(home)):
                self.placement.cells[name] = [pinned]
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
