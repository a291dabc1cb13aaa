"""A column's rule and the rows that differ from it, as a model's `first`, `when` and `formula`."""

from itertools import groupby

from workbook.formulas.parser import expand
from workbook.formulas.tree import BLANK, Node, call, constant
from workbook.importing.draft import DraftColumn, named
from workbook.importing.original import Untranslatable
from workbook.importing.references import ROW
from workbook.importing.stretches import MOST_LISTED

_MOST_TESTS = 12
_LONGEST_CYCLE = 31
_OPPOSITES = {"=": "<>", "<>": "=", "<": ">=", ">": "<=", "<=": ">", ">=": "<"}


def by_rows(column: DraftColumn, rule: Node, exceptions: dict[int, Node]) -> tuple[Node | None, Node | None, Node]:
    """The `first`, `when` and `formula` of a column whose rows with these indices have formulas of their own."""
    trees = [exceptions.get(at, rule) for at in range(len(column.cells))]
    runs = [(tree, [*rows]) for tree, rows in groupby(range(len(trees)), exceptions.get) if tree is not None]
    first = runs.pop(0)[0] if runs and runs[0][1] == [0] else None
    if first and not runs and (started := _started(column, rule, first)):
        return None, None, started
    if len(runs) > 2 and (cycle := _repeating(rule, trees)):
        return (None if trees[0] == trees[cycle[0]] else trees[0]), *_when(cycle[1])
    if len(runs) > _MOST_TESTS or (len(runs) > 3 and len(runs) * 2 > len(trees)):
        if len(trees) > MOST_LISTED:
            raise Untranslatable("has too many different formulas")
        return None, None, call("CHOOSE", ROW, *trees)
    for tree, rows in reversed(runs):
        rule = call("IF", _is_among(column, rows), tree, rule)
    return first, *_when(rule)


def _started(column: DraftColumn, rule: Node, first: Node) -> Node | None:
    """A running total needs no `first`: PREV can give its start."""
    above = call("PREV", named(column.name))
    if not rule.calls("+") or above not in rule.args:
        return None
    step = rule.args[rule.args[0] == above]
    if first == step:
        start = constant(0)
    elif first.calls("+") and first.args[1] == step and first.args[0].kind in ("name", "number"):
        start = first.args[0]
    else:
        return None
    return rule.with_args(*(above.with_args(*above.args, start) if each == above else each for each in rule.args))


def _is_among(column: DraftColumn, rows: list[int]) -> Node:
    """The last row stays the last when the table grows."""
    low, high, ends = constant(rows[0] + 1), constant(rows[-1] + 1), rows[-1] == len(column.cells) - 1
    counter = next((each for each in column.table.used if each.formula == ROW), None)
    if len(rows) == 1:
        return call("=", ROW, call("ROWS", named(counter.key)) if counter and ends else low)
    test = "ROW() <= high" if rows[0] == 0 else "ROW() >= low" if ends else "AND(ROW() >= low, ROW() <= high)"
    return expand(test, None, low=low, high=high)


def _repeating(rule: Node, trees: list[Node]) -> tuple[int, Node] | None:
    """Formulas that come round again, as on each day of the week: their period, and one formula for them all."""
    for period in range(2, min(len(trees) // 2, _LONGEST_CYCLE) + 1):
        if trees[1 + period :] == trees[1:-period]:
            cycle = [trees[period], *trees[1:period]]
            usual = max([rule, *cycle], key=cycle.count)
            if len(odd := [at for at, tree in enumerate(cycle) if tree != usual]) == 1:
                test = expand("MOD(ROW(), n) = k", None, n=constant(period), k=constant((odd[0] + 1) % period))
                return period, call("IF", test, cycle[odd[0]], usual)
            return period, call("CHOOSE", expand("MOD(ROW() - 1, n) + 1", None, n=constant(period)), *cycle)
    return None


def _when(formula: Node) -> tuple[Node | None, Node]:
    """`IF(test, x, "")` is x with a `when`."""
    if not formula.calls("IF") or (formula.args[1] == BLANK) == (formula.args[2] == BLANK):
        return None, formula
    test, then, otherwise = formula.args
    if otherwise == BLANK:
        return test, then
    return (call(_OPPOSITES[test.value], *test.args), otherwise) if test.calls(*_OPPOSITES) else (None, formula)
