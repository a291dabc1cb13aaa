"""The sheet's tables as a draft's: their rows and names, and which of their columns hold random numbers."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile

from workbook.importing.chances import UNIT, Chance
from workbook.importing.columns import own_draw
from workbook.importing.draft import Draft, DraftColumn, DraftTable
from workbook.importing.naming import label_from, name_from
from workbook.importing.original import Original, Untranslatable
from workbook.importing.references import Site
from workbook.importing.staircases import Staircase, staircase
from workbook.spec.labels import words
from workbook.spreadsheet.rules import RuledColumn, RuledTable
from workbook.spreadsheet.rules.plane import as_number, is_blank, is_words

_RANDOM = re.compile(
    r"rand|rnd|\br\.? ?[nd]s?\b|digit|d[ií]gito|al[eé]a[t ]|casual|zufall|acak|rastgele|rassal|losow|slump|toeval|"
    r"náhod|ngẫu|случ|випадк|τυχα|随机|隨機|亂數|乱数|난수|تصادف|عشوائ|สุ่ม|^[ur]_?[i\d]?$",
    re.IGNORECASE,
)
_MOST_IN_A_SUMMARY = 15
_PLURALS = {
    word: f"{word}s"
    for word in "customer caller day week month year hour trial replication run period step event job part".split()  # noqa: SIM905
}


def lay_out(draft: Draft) -> None:
    """Add every table of the workbook, the sheet's main one first. Those that nothing uses will not be written."""
    original = draft.original
    tables = sorted(original.rules.tables, key=lambda n: (n.sheet != original.sheet, n.role != "table", -n.weight))
    for ruled in tables:
        _add(draft, ruled)
    for table in draft.tables:
        for column in table.columns:
            with suppress(Untranslatable):
                column.chance = _chance(draft, column)


def _naming(draft: Draft, ruled: RuledTable) -> tuple[str, str]:
    """A table's name and label: after what it counts, its title, or its sheet."""
    counter, typed = (next((n.header for n in ruled.columns if n.kind == kind), "") for kind in ("counter", "data"))
    lookup = ruled.role == "lookup"
    label = label_from(ruled.title or typed * lookup)
    wishes = [
        "" if lookup else _PLURALS.get(name_from(counter).partition("_")[0], ""),
        name_from(label) if len(label) < 25 else "",
        name_from(ruled.sheet) if ruled.sheet != draft.original.sheet else "",
    ]
    usual = "lookup" if lookup else "summary" if draft.tables and ruled.rows < _MOST_IN_A_SUMMARY else "simulation"
    name = draft.table_name(*(each for each in wishes if len(each) > 2), usual)
    return name, label or words(name)


def _add(draft: Draft, ruled: RuledTable) -> None:
    skip = _rows_of_inputs(draft.original, ruled) or int(_drops_start_row(draft.original, ruled))
    if any(column.cells[-1] in draft.concessions.joined for column in ruled.columns):
        table = draft.tables[0]
    else:
        draft.tables.append(table := DraftTable(*_naming(draft, ruled), ruled.rows - skip, ruled))
    names = Counter(name_from(column.header) for column in ruled.columns)
    for column, following in zip(ruled.columns, [*ruled.columns[1:], None], strict=True):
        if _is_stray(draft.original, column):
            continue
        repeated = names[name_from(column.header)] > 1 and (column.kind == "draw" or _RANDOM.search(column.header))
        wish = f"{name_from(following.header)}_rn" if repeated and following and name_from(following.header) else ""
        added = draft.take_in(table, column, column.cells[skip:], wish)
        draft.starts |= dict.fromkeys(column.cells[:skip], added)


def _is_stray(original: Original, column: RuledColumn) -> bool:
    """True for a few inputs or results that stand beside a table. If a rule reads them row by row, they come back."""
    filled = [cell for cell in column.cells if original.value(cell) is not None]
    trees = Counter(filter(None, map(original.calculator.tree, filled)))
    return len(filled) * 2 <= len(column.cells) > 5 and max(trees.values(), default=0) <= 2 and column.kind != "draw"


def _rows_of_inputs(original: Original, table: RuledTable) -> int:
    """How many first rows are named in words, such as "Mean", and hold what every later row reads."""
    top = [*takewhile(lambda cell: is_words(original.value(cell)), table.columns[0].cells[:4])]
    if not 0 < len(top) < min(4, table.rows - 2):
        return 0
    cells = {cell for column in table.columns for cell in column.cells[: len(top)]}
    read = (area for column in table.columns for area in original.calculator.references(column.cells[-1]))
    is_read = any(area.is_cell and area.corner in cells for area in read)
    return len(top) if is_read and original.calculator.volatile.isdisjoint(cells) else 0


def _drops_start_row(original: Original, table: RuledTable) -> bool:
    """A start row becomes the starts of PREV, unless it is nearly full, draws, or follows the rules."""
    cells = [column.cells[0] for column in table.columns]
    first, second = (sum(not is_blank(original.value(column.cells[at])) for column in table.columns) for at in (0, 1))
    follows = any(column.example == column.cells[0] and column.kind != "counter" for column in table.columns)
    drawn = not original.calculator.volatile.isdisjoint(cells)
    return table.has_start_row and table.role == "table" and first * 4 <= second * 3 and not (follows or drawn)


def _chance(draft: Draft, column: DraftColumn) -> Chance | None:
    ruled = column.ruled
    assert ruled is not None and column.table.ruled is not None
    if ruled.kind == "draw" and ruled.example:
        found = own_draw(draft.original.plain(ruled.example, ruled.rule).tree)
        return found[0] if found else None
    return _typed_chance(draft, column, ruled) if ruled.kind == "data" and column.table.ruled.role == "table" else None


def _typed_chance(draft: Draft, column: DraftColumn, ruled: RuledColumn) -> Chance | None:
    """Typed numbers are random if their header says so, or if they are looked up in a table of probabilities."""
    values = [as_number(value) for cell in column.cells if not is_blank(value := draft.original.value(cell))]
    numbers = [each for each in values if each is not None]
    if len(numbers) < max(3, len(values)) or min(numbers) < 0 or ruled.breaks:
        return None
    readers = list(_staircases(draft, column))
    if not (_RANDOM.search(ruled.header) or any(_has_probabilities(draft.original, each) for each in readers)):
        return None
    if not all(each.is_integer() for each in numbers):
        return UNIT if max(numbers) < 1 else None
    top = 10.0 ** len(
        f"{max(*numbers, *(bound for each in readers for bound in each.bounds), 2) - 2 * bool(readers):.0f}"
    )
    top *= 10 if max(numbers) > top else 1
    starts_at_0 = any(each.bounds[0] == 0 for each in readers) or 0 in numbers[1:]
    low = 0.0 if starts_at_0 and max(numbers) < top else 1.0
    return Chance(low, top - 1 + low, whole=True) if min(numbers[1:]) >= low else None


def _staircases(draft: Draft, column: DraftColumn) -> Iterator[Staircase]:
    for other in column.table.columns:
        if other.ruled and other.ruled.example in other.cells:
            site = Site(draft, other, other.cells, [other.cells.index(other.ruled.example)], other.table)
            for node in draft.original.plain(site.home, other.ruled.rule).tree.walk():
                found = staircase(site, node)
                if (
                    found
                    and found.bounds
                    and found.key.kind == "area"
                    and site.targets(found.key.value)[0] in column.cells
                ):
                    yield found


def _has_probabilities(original: Original, steps: Staircase) -> bool:
    tables = {original.rules.places[cell][0] for cells in steps.cells.values() for cell in cells}
    sums = (sum(as_number(original.value(cell)) or 0 for cell in column.cells) for n in tables for column in n.columns)
    return any(abs(total - 1) < 1e-9 for total in sums)
