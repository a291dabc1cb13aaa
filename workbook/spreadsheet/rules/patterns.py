"""The one rule of a column, and the cells that do not follow it."""

from collections import Counter
from itertools import takewhile

from workbook.formulas.addresses import Address, Cell, Edge
from workbook.formulas.functions.volatile import RANDOM
from workbook.formulas.tree import Node
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.rules.outline import RuledColumn
from workbook.spreadsheet.rules.plane import as_number, is_blank
from workbook.spreadsheet.rules.runs import MOST_FIRST_ROWS
from workbook.spreadsheet.trees import anchored


def ruled_column(calculator: Calculator, cells: list[Cell], headers: tuple[str, ...]) -> RuledColumn:
    values = [calculator.contents.get(cell) for cell in cells]
    formulas = [cell for cell in cells if calculator.tree(cell)]
    typed = sum(not is_blank(value) and not calculator.tree(cell) for cell, value in zip(cells, values, strict=True))
    numbers = [as_number(value) for value in values]
    counts = (
        len(cells) > 2 and numbers[1] in (1, 2) and all(n == (numbers[1] or 0) + at for at, n in enumerate(numbers[1:]))
    )
    if len(formulas) < max(typed, 1):
        return RuledColumn(cells, headers, "counter" if counts else "data" if typed else "empty", breaks=(*formulas,))
    rule, following = _commonest_rule(calculator, formulas)
    example = next(cell for cell in cells if cell in following)
    first = cells[: cells.index(example)]
    if len(first) > MOST_FIRST_ROWS and not all(is_blank(calculator.contents.get(n)) for n in first[MOST_FIRST_ROWS:]):
        first = first[:1] if len(first) > _reach(rule) else first
    last = [*takewhile(lambda cell: not (cell in calculator.contents or calculator.tree(cell)), reversed(cells))][::-1]
    accounted = {*following, *first, *last}
    breaks = tuple(cell for cell in cells if cell not in accounted)
    draws = any(node.calls(*RANDOM) for node in calculator.trees.nodes(example))
    return RuledColumn(
        cells,
        headers,
        "draw" if draws else "counter" if counts and _only_counts(rule) else "rule",
        rule,
        example,
        (*first,),
        (*last,),
        breaks,
    )


def _only_counts(rule: Node) -> bool:
    """A column that happens to go 1, 2, 3 because of other columns is no counter."""
    areas = [node.value for node in rule.walk() if node.kind == "area"]
    return all(Edge(0, False) in (each.left, each.top) and each.top != Edge(0, False) for each in areas) or any(
        node.calls("ROW", "ROWS", "SEQUENCE") for node in rule.walk()
    )


def _reach(rule: Node) -> int:
    """How many rows up it looks, as a moving average does."""
    return max(
        (-node.value.top.number for node in rule.walk() if node.kind == "area" and not node.value.top.fixed), default=0
    )


def _commonest_rule(calculator: Calculator, formulas: list[Cell]) -> tuple[Node, set[Cell]]:
    trees = calculator.trees
    counted = Counter(trees.of[cell] for cell in reversed(formulas))
    candidates = [counted.most_common(1)[0][0]]
    if counted[candidates[0]] < 0.8 * len(formulas) and len(formulas) > 1:
        for at in {len(formulas) // 2 - 1, len(formulas) - 2}:
            candidates += filter(None, [_steadied(*((trees.of[n], trees.home(n)) for n in formulas[at : at + 2]))])

    def followers(rule: Node) -> set[Cell]:
        return {
            cell
            for cell in formulas
            if (tree := trees.of[cell]) is rule
            or (tree.size == rule.size and anchored(tree, trees.home(cell)) == anchored(rule, trees.home(cell)))
        }

    return max(((rule, followers(rule)) for rule in candidates), key=lambda pair: len(pair[1]))


def _steadied(one: tuple[Node, Cell], other: tuple[Node, Cell]) -> Node | None:
    """The rule behind two formulas that were typed one by one, without the $ that filling down would need."""
    (a, home_a), (b, home_b) = one, other
    if a.kind == b.kind == "area" and a.value.sheet == b.value.sheet:
        pairs = zip(a.value[1:], b.value[1:], a.value.area(*home_a[1:]), b.value.area(*home_b[1:]), strict=True)
        edges = [x if x == y else Edge(here, True) if here == there else None for x, y, here, there in pairs]
        return None if None in edges else Node("area", Address(a.value.sheet, *filter(None, edges)), (), a.span)
    if (a.kind, a.value, len(a.args)) != (b.kind, b.value, len(b.args)):
        return None
    parts = [_steadied((x, home_a), (y, home_b)) for x, y in zip(a.args, b.args, strict=True)]
    return None if None in parts else a.with_args(*filter(None, parts))
