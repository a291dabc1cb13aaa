"""Drafting a model: the sheet's tables and results, and then whatever they read."""

from workbook.formulas.addresses import Cell
from workbook.formulas.tree import BLANK, Node, call, constant
from workbook.importing.columns import fill, note_breaks
from workbook.importing.draft import Concessions, Draft, DraftColumn, DraftScalar, DraftTable, Entry, named, owner_of
from workbook.importing.original import Original, Untranslatable
from workbook.importing.references import ROW, Site
from workbook.importing.tables import lay_out
from workbook.importing.translating import translated

_MOST_RESULTS = 2000
_MOST_APART = 60
_MOST_IN_A_SUMMARY = 48


def drafted(original: Original, concessions: Concessions) -> Draft:
    """Adds to the concessions until all that is left can be translated."""
    while True:
        draft = Draft(original, concessions)
        lay_out(draft)
        failures = _translate_all(draft)
        for entry, reason in failures:
            concede(draft, entry, reason, picks_at_fault=False)
        read_whole = {
            draft.places[cell][0].cell for cell in draft.scalars if cell in draft.places and draft.places[cell][0].used
        }
        tied = read_whole - concessions.tied - concessions.apart.keys()
        in_step = draft.in_step - concessions.joined
        concessions.tied |= tied
        concessions.joined |= in_step
        if not (failures or tied or in_step):
            for table in draft.tables:
                _keep_neighbours(table)
            _recover_draws(draft)
            return draft


def concede(draft: Draft, entry: Entry, reason: str, picks_at_fault: bool = True) -> None:
    """Take the next plainer way with an entry that went wrong."""
    entry = owner_of(entry)
    concessions, cell = draft.concessions, entry.cell
    picks = any(node.calls("PICK") for node in (entry.formula or BLANK).walk())
    short = isinstance(entry, DraftColumn) and entry.table.rows <= _MOST_APART
    if ((picks_at_fault and picks) or cell in draft.followed) and cell not in concessions.plain:
        concessions.plain.add(cell)
    elif isinstance(entry, DraftScalar) and cell in draft.places and draft.places[cell][0].cell in concessions.apart:
        concessions.given_up[draft.places[cell][0].cell] = concessions.apart.pop(draft.places[cell][0].cell)
    elif isinstance(entry, DraftColumn) and cell in concessions.given_up:
        concessions.emptied.add(cell)
    elif short and cell not in concessions.apart:
        concessions.apart[cell] = reason
    else:
        concessions.apart.pop(cell, None)
        concessions.given_up.setdefault(cell, reason)


def _translate_all(draft: Draft) -> list[tuple[Entry, str]]:
    """The sheet's tables, then the lookup tables that no distribution stands for, then the results."""
    own = [table for table in draft.tables if table.ruled and table.ruled.sheet in draft.original.own_sheets]
    for table in (table for table in own if table.ruled and table.ruled.role == "table" and table.ruled.weight):
        _use_whole(draft, table)
    failures = _work(draft)
    for table in (table for table in own if table.ruled and table.ruled.weight):
        if not _is_absorbed(draft, table):
            _use_whole(draft, table)
            failures += _work(draft)
        elif table.ruled and table.ruled.role == "lookup":
            for column in (column for column in table.columns if column.cells and not column.used):
                note_breaks(draft, column)
    for cell in loose_formulas(draft)[:_MOST_RESULTS]:
        if cell not in draft.concessions.given_up:
            draft.scalar(cell)
    failures += _work(draft)
    for table in (table for table in own if table.used and table.ruled and table.ruled.role == "table"):
        _use_whole(draft, table)
    return failures + _work(draft)


def _is_absorbed(draft: Draft, table: DraftTable) -> bool:
    """True for a lookup table that became a distribution, and for the frame of a what-if table."""
    assert table.ruled is not None
    if table.ruled.role == "what-if":
        return not any(
            n.example and not draft.original.is_what_if(n.example) and n.kind != "counter" for n in table.ruled.columns
        )
    read = {cell for each in draft.distributions for cells in each.cells.values() for cell in cells}
    chances = [each.probabilities for each in draft.distributions]
    return table.ruled.role == "lookup" and any(
        not read.isdisjoint(column.cells) or list(map(draft.original.value, column.cells)) in chances
        for column in table.columns
    )


def _use_whole(draft: Draft, table: DraftTable) -> None:
    """The cells of a small summary are results too. If it has no rules that a model can follow, they are only that."""
    original = draft.original
    columns = [
        n
        for n in table.columns
        if any(original.value(cell) is not None for cell in n.cells) and not original.is_what_if(n.cell)
    ]
    ruled = [column for column in columns if column.ruled and column.ruled.kind in ("rule", "draw")]
    aside = table is not draft.tables[0] and bool(ruled)
    irregular = aside and all(column.cell in draft.concessions.apart for column in ruled)
    if irregular or (aside and _is_summary(draft, table, ruled)):
        for cell in (cell for column in ruled for cell in column.cells if original.calculator.tree(cell)):
            if draft.places[cell][0].cell not in draft.concessions.given_up:
                draft.scalar(cell)
    if not irregular or any(column.ruled and column.ruled.kind == "counter" for column in columns):
        for column in columns:
            draft.use(column)


def _is_summary(draft: Draft, table: DraftTable, ruled: list[DraftColumn]) -> bool:
    cells, calculator = [cell for column in ruled for cell in column.cells], draft.original.calculator
    classes = [n.cell for n in table.columns if n.ruled and n.ruled.kind in ("data", "counter")]
    numbered = table.rows > 5 and classes and all(isinstance(draft.original.value(cell), float) for cell in classes)
    if len(cells) > _MOST_IN_A_SUMMARY or numbered or not calculator.volatile.isdisjoint(cells):
        return False
    read = calculator.upstream(cells, {column.cell for column in draft.tables[0].columns if column.cells})
    return any(cell in draft.places and draft.places[cell][0].table is draft.tables[0] for cell in read)


def _keep_neighbours(table: DraftTable) -> None:
    """An added column must not part those that stand together in braces."""
    formulas = (each for column in table.used for each in (column.formula, column.first, column.when) if each)
    for group in (node for each in list(formulas) for node in each.walk() if node.kind == "group"):
        names = {node.value for node in group.walk() if node.kind == "name"}
        if places := [at for at, column in enumerate(table.columns) if column.name in names]:
            span = slice(places[0], places[-1] + 1)
            table.columns[span] = sorted(table.columns[span], key=lambda column: column.name in names)


def loose_formulas(draft: Draft) -> list[Cell]:
    """The formulas outside tables that belong to the model: the sheet's own, and other sheets' summaries of it."""
    original, calculator = draft.original, draft.original.calculator

    def checks_a_total(cell: Cell) -> bool:
        value = original.value(cell)
        return calculator.trees.of[cell].calls("SUM") and isinstance(value, float) and round(value, 9) in (1, 100)

    results = original.outcomes
    cells = (cell for cell in calculator.trees.of if cell not in draft.places and not _is_start(draft, cell))
    kept = (cell for cell in cells if (cell in results or not checks_a_total(cell)) and not original.is_what_if(cell))
    return sorted(cell for cell in kept if cell[0] in original.own_sheets and not _is_alarm(original, cell))


def _is_alarm(original: Original, cell: Cell) -> bool:
    """True for the cell of our own workbooks that says when a run is not valid, and for its copies on other sheets."""
    tree = original.calculator.trees.of[cell]
    if tree.kind == "area" and tree.value.is_cell:
        row, column, *_ = tree.value.area(*cell[1:])
        tree = original.calculator.tree((tree.value.sheet or cell[0], row, column)) or tree
    tests, words = tree.args[:-2:2], tree.args[1::2]
    guarded = all(each.calls("IFERROR") for each in tests) and all(
        each.kind == "text" or each.calls("&") for each in words
    )
    return tree.calls("IFS") and tree.args[-2:] == (constant(True), BLANK) and guarded


def _is_start(draft: Draft, cell: Cell) -> bool:
    """Some write their totals in the row over a table, which looks like a start row."""
    read = draft.original.calculator.references(cell)
    return (
        cell in draft.starts
        and len(read) < 2
        and all(each.is_cell and each.corner not in draft.places for each in read)
    )


def _work(draft: Draft) -> list[tuple[Entry, str]]:
    failures = []
    while draft.waiting:
        entry = draft.waiting.popleft()
        try:
            fill(draft, entry) if isinstance(entry, DraftColumn) else _fill_scalar(draft, entry)
        except Untranslatable as reason:
            failures.append((entry, str(reason)))
        except (LookupError, ValueError, RecursionError):  # Such as a call that lacks an argument.
            failures.append((entry, "has a form that models lack"))
    return failures


def _fill_scalar(draft: Draft, scalar: DraftScalar) -> None:
    column, at = draft.places.get(scalar.cell, (None, 0))
    if not draft.original.calculator.tree(scalar.cell) or scalar.cell in draft.concessions.given_up:
        return
    if column and column.used and column.cell not in draft.concessions.apart:
        scalar.formula = call("INDEX", named(column.key), constant(at + 1))
    else:
        formula = translated(Site(draft, scalar, [scalar.cell]), draft.original.plain(scalar.cell).tree)
        scalar.formula = _per_row(draft, scalar.cell, formula)


def _per_row(draft: Draft, cell: Cell, formula: Node) -> Node:
    """A total that is divided by the typed number of rows stays an average when the rows change."""
    table = draft.tables[0] if draft.tables else None
    counter = next((column for column in table.used if column.formula == ROW), None) if table else None
    if not (table and counter and table.rows > 4 and cell in draft.original.outcomes):
        return formula
    count, rows = constant(table.rows), call("ROWS", named(counter.key))
    averages = formula.calls("/") and formula.args[1] == count and _is_total(draft, formula.args[0])
    return formula.with_args(formula.args[0], rows) if averages else formula


def _is_total(draft: Draft, node: Node) -> bool:
    node = next((each.formula or node for each in draft.scalars.values() if named(each.name) == node), node)
    return (
        node.calls("SUM", "SUMIF", "COUNTIF", "COUNTIFS") and node.args[0].kind == "name" and "." in node.args[0].value
    )


def _recover_draws(draft: Draft) -> None:
    draws = [column for column in draft.added.values() if column.chance]
    for column in draws:
        owner, chance, turn = column.owner, column.chance, column.turn
        assert owner and chance and turn is not None
        cells = owner.cells if isinstance(owner, DraftColumn) else [owner.cell]
        if isinstance(owner, DraftColumn) and cells[0] not in draft.original.calculator.volatile and owner.first:
            cells, column.first = cells[1:], BLANK
        turns = 1 + max(each.turn or 0 for each in draws if each.owner is owner)
        column.data = [chance.of(point[turn]) for point in draft.original.recovery.numbers(cells, turns)]
