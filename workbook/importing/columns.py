"""One column of the sheet as a model's: a counter, data, random numbers, or a rule with its exceptions."""

from collections import defaultdict
from itertools import pairwise
from typing import Any, NamedTuple

from workbook.formulas.addresses import Cell
from workbook.formulas.parser import expand
from workbook.formulas.tree import BLANK, Node, call, constant
from workbook.importing.chances import Chance
from workbook.importing.draft import Draft, DraftColumn, named
from workbook.importing.odd_rows import by_rows
from workbook.importing.original import is_error
from workbook.importing.references import ROW, Site, plus
from workbook.importing.stretches import MOST_LISTED
from workbook.importing.translating import translate, translated
from workbook.spec.quantities import parse_quantity
from workbook.spreadsheet.rules.plane import as_number, is_blank


class Part(NamedTuple):
    """The rows that share a formula, or a typed value."""

    tree: Node
    rows: list[int]


def fill(draft: Draft, column: DraftColumn) -> None:
    """Raises Untranslatable."""
    assert column.ruled is not None
    values = [draft.original.value(cell) for cell in column.cells]
    note_breaks(draft, column)
    if column.cell in draft.concessions.emptied:
        column.formula, column.chance = BLANK, None
    elif column.cell in draft.concessions.given_up:
        column.chance = None
        _as_data(column, values)
    elif column.cell in draft.concessions.apart:
        cells = (
            named(draft.scalar(cell).name) if _is_worth_a_name(draft, cell) else _typed(draft.original.value(cell))
            for cell in column.cells
        )
        column.formula, column.chance = call("CHOOSE", ROW, *cells), None
    elif column.ruled.kind == "counter" and isinstance(values[-1], float) and not column.chance:
        column.formula = plus(ROW, values[-1] - len(values))
        column.first = None if values[0] == values[-1] - len(values) + 1 else _typed(values[0])
    elif column.ruled.rule is None and not column.ruled.breaks:
        _as_data(column, values)
    else:
        _as_rule(draft, column, values)


def _is_worth_a_name(draft: Draft, cell: Cell) -> bool:
    return draft.original.calculator.tree(cell) is not None or isinstance(draft.original.value(cell), float)


def _typed(value: Any) -> Node:
    return BLANK if value is None or is_error(value) else constant(value)


def _as_data(column: DraftColumn, values: list[Any]) -> None:
    """A model's data is all numbers or all text, so blanks are rows that take none."""
    values = [
        None if is_error(each) or each == "" else float(each) if isinstance(each, bool) else each for each in values
    ]
    if all(is_blank(each) or as_number(each) is not None for each in values[1:]):
        values[1:] = [each if is_blank(each) else as_number(each) for each in values[1:]]
    kinds = [type(each) for each in values[1:] if each is not None] or [type(values[0])]
    kind = float if kinds.count(float) * 2 >= len(kinds) else str
    if kind is float and as_number(values[0]) is not None:
        values[0] = as_number(values[0])
    blanks = [at for at, each in enumerate(values) if at and type(each) is not kind]
    words = any(values[at] is not None and not (column.chance and is_blank(values[at])) for at in blanks)
    unlike = kind is str and any(each is None or parse_quantity(str(each)) is not None for each in values)
    if len(blanks) == len(values) - 1 or ((words or unlike) and len(values) <= MOST_LISTED):
        column.formula, column.chance = call("CHOOSE", ROW, *map(_typed, values)), None
        if len(blanks) == len(values) - 1 and not words:
            column.formula, column.first = BLANK, _typed(values[0])
        return
    if kind is str:
        column.data = ["" if each is None else each for each in values]
        return
    column.first = None if type(values[0]) is kind else _typed(values[0])
    column.data = [each for each in values if type(each) is kind]
    column.when = _outside(column, blanks) if blanks else None


def _outside(column: DraftColumn, rows: list[int]) -> Node:
    """True in all rows but these."""
    if rows == list(range(rows[0], len(column.cells))):
        return call("<=", ROW, constant(rows[0]))
    if rows == list(range(1, rows[-1] + 1)):
        return call(">", ROW, constant(rows[-1] + 1))
    return expand("ISNA(MATCH(ROW(), rows, 0))", None, rows=Node("group", None, tuple(constant(n + 1) for n in rows)))


def parts_of(draft: Draft, column: DraftColumn) -> list[Part]:
    """The rule first. Raises Untranslatable."""
    original, ruled = draft.original, column.ruled
    assert ruled is not None
    arrays, others = original.calculator.trees.arrays, {*ruled.first, *ruled.last, *ruled.breaks}
    rule = original.plain(ruled.example, ruled.rule).tree if ruled.example and ruled.rule else None
    rows = defaultdict(list)
    for at, cell in enumerate(column.cells):
        if rule is not None and cell not in others and cell not in arrays:
            rows[rule].append(at)
        elif original.calculator.tree(cell):
            rows[original.plain(cell).tree].append(at)
        else:
            rows[_typed(original.value(cell))].append(at)
    parts = (Part(tree, each) for tree, each in rows.items())
    return sorted(parts, key=lambda part: (part.tree.kind in ("text", "number"), -len(part.rows), -part.rows[0]))


def own_draw(rule: Node) -> tuple[Chance, Node | None] | None:
    """The chance of a rule that only draws, and the test of one that draws or is blank."""
    if rule.kind == "draw":
        return rule.value[1], None
    if rule.calls("IF") and rule.args[2:] == (BLANK,) and rule.args[1].kind == "draw" and rule.args[1].value[0] == 0:
        return rule.args[1].value[1], rule.args[0]
    return None


def _as_rule(draft: Draft, column: DraftColumn, values: list[Any]) -> None:
    rule, *others = parts_of(draft, column)

    def site(rows: list[int]) -> Site:
        return Site(draft, column, column.cells, rows, column.table)

    if _as_draws(site(rule.rows), column, rule, others, values):
        return
    column.chance = None
    draft.odd |= dict.fromkeys(_slips(draft, column, rule, others), True)
    if slips := {at for part in others for at in part.rows if column.cells[at] in draft.concessions.mended}:
        rule = Part(rule.tree, sorted({*rule.rows, *slips}))
        others = [Part(part.tree, rows) for part in others if (rows := [n for n in part.rows if n not in slips])]
    formula = translated(site(rule.rows), rule.tree)
    logical = all(isinstance(values[at], bool) for at in rule.rows)
    exceptions = {}
    for part in others:
        tree = translated(site(part.rows), part.tree)
        tree = constant((bool if logical else float)(tree.value)) if tree.kind in ("number", "logical") else tree
        for at in part.rows:
            if tree == formula:
                draft.odd.pop(column.cells[at], None)
            else:
                exceptions[at] = tree
    if column.cell in draft.concessions.guarded or any(map(is_error, values)):
        formula = call("IFERROR", formula, BLANK)
        exceptions = {at: call("IFERROR", tree, BLANK) if tree.args else tree for at, tree in exceptions.items()}
    column.first, column.when, column.formula = by_rows(column, formula, exceptions)


def _as_draws(site: Site, column: DraftColumn, rule: Part, others: list[Part], values: list[Any]) -> bool:
    """Take a column whose cells are random numbers of their own. One typed in among them is as good as any."""
    if not (found := own_draw(rule.tree)):
        return False
    chance, test = found
    first = next((part.tree for part in others if part.rows[0] == 0), None)
    later = [at for part in others for at in part.rows if at]
    empty = sorted(at for at in later if values[at] is None)
    drawn = [each for at, each in enumerate(values) if (at or first is None) and each not in (None, "")]
    if (later and test) or not all(map(chance.holds, drawn)) or any(n.kind == "draw" for n in (first or BLANK).walk()):
        return False
    if test:  # Other parameters may make more rows draw.
        drawn += map(chance.of, site.draft.original.recovery.spare(len(values) - len(drawn)))
    column.first = first and translated(Site(site.draft, column, column.cells, [0], column.table), first)
    column.chance, column.data, column.when = (
        chance,
        drawn,
        _outside(column, empty) if empty else test and translate(site, test, "number"),
    )
    return True


def _slips(draft: Draft, column: DraftColumn, rule: Part, others: list[Part]) -> list[Cell]:
    """A few cells that break the rule, between cells that follow it. Blanks and regular exceptions are meant."""
    following, cells = {*rule.rows}, column.cells
    rows = sorted(
        at for part in others for at in part.rows if rule.rows[0] < at < rule.rows[-1] and cells[at] in draft.odd
    )
    regular = len(rows) > 2 and len({later - at for at, later in pairwise(rows)}) == 1
    if regular or len(rows) > max(1, len(cells) // 8) or len(following) < 4:
        return []
    lone = (cells[at] for at in rows if {at - 1, at - 2} & following and {at + 1, at + 2} & following)
    return [cell for cell in lone if not is_blank(draft.original.value(cell))]


def note_breaks(draft: Draft, column: DraftColumn) -> None:
    """Note the cells after the first that do not follow the column's pattern, if it has one."""
    ruled, original = column.ruled, draft.original
    assert ruled is not None
    filled = sum(original.value(cell) is not None for cell in column.cells)
    late = [cell for cell in ruled.first if cell in draft.places and original.value(cell) is not None][1:]
    odd = [cell for cell in (*late, *ruled.breaks) if cell in draft.places and original.value(cell) is not None]
    if filled - len(odd) >= max(3, filled // 3) and column.cell not in original.calculator.trees.arrays:
        gaps = [cell for cell in ruled.breaks if cell in draft.places and original.value(cell) is None]
        draft.odd |= dict.fromkeys([*odd, *(gaps if len(gaps) * 4 < filled else ())], False)
