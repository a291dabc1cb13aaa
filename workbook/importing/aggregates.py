"""The arguments of SUM and its kin: ranges in pieces, and arithmetic on ranges."""

from collections.abc import Mapping
from dataclasses import replace

from workbook.formulas.functions.criteria import SIGNS
from workbook.formulas.parser import expand
from workbook.formulas.tree import BLANK, Node, call, constant
from workbook.importing.arrays import per_element, ranges_in
from workbook.importing.conditionals import lined_up
from workbook.importing.draft import named
from workbook.importing.original import Untranslatable
from workbook.importing.pieces import growing_end, pieces, window
from workbook.importing.ranges import copied
from workbook.importing.references import ROW, Site, Translate, term_column
from workbook.importing.rewriting import joined, shape
from workbook.importing.stretches import as_address, cells_of, motion, stretch_of, strips
from workbook.spec.kinds import MOST_LOOSE_BLANKS
from workbook.spreadsheet.trees import anchored


def of_numbers(site: Site, name: str, args: tuple[Node, ...], translate: Translate) -> list[Node]:
    """The arguments of SUM and its kin."""
    found: list[Node] = []
    for each in args:
        if each.kind == "area":
            parts = [piece.node for piece in pieces(site, each.value)]
            if sum(part.calls("PREV", "NEXT") and part.args[1:2] == (BLANK,) for part in parts) > MOST_LOOSE_BLANKS:
                parts = [copied(site, each.value)]
            found += [part for part in parts if part.kind != "text" or name.startswith(("CONCAT", "TEXTJOIN"))]
        else:
            found += _elements(site, each, translate)
    return found or [constant(0)]


def _elements(site: Site, node: Node, translate: Translate) -> list[Node]:
    """What a formula gives, in no order. Arithmetic on a block goes column by column, and on a few cells one by one."""
    ranges = ranges_in(node)
    if not (ranges and _are_alike(site, ranges)) or stretch_of(site, cells_of(site, ranges[0].value)):
        return [lifted(site, node, translate) or translate(site, node, "number")]
    parts = [strips(site, each.value) for each in ranges]
    if len(parts[0]) == 1:
        parts = [window(site, each.value) for each in ranges]
    elements = []
    for addresses in zip(*parts, strict=True):
        part = _with_ranges(
            _with_blanks(node), dict(zip(ranges, (Node("area", each) for each in addresses), strict=True))
        )
        elements += _elements(site, call("N", part) if part.calls(*SIGNS) else part, translate)
    return elements


def _are_alike(site: Site, ranges: list[Node]) -> bool:
    """True for addresses of one shape that stand still."""
    standing = all(each.kind == "area" and not any(motion(site, each.value)) for each in ranges)
    return standing and len({shape(each, site.home) for each in ranges}) == 1


def _with_ranges(node: Node, replacements: Mapping[Node, Node]) -> Node:
    return per_element(node, replacements.__getitem__)


def lifted(site: Site, node: Node, translate: Translate) -> Node | None:
    """Arithmetic on whole columns, as a column added to their table. None if it has no range."""
    ranges = ranges_in(node)
    if not ranges:
        return None
    standing = ranges[0].kind == "area" and not any(
        each.kind == "area" and any(motion(site, each.value)) for each in node.walk()
    )
    stretch = stretch_of(site, cells_of(site, ranges[0].value)) if standing else None
    if stretch is None or stretch.before:
        raise Untranslatable("does arithmetic on ranges that are no columns of one table")
    column, rows = stretch.column, range(stretch.start, stretch.stop)
    home = column.cells[stretch.start]

    def in_row(each: Node) -> Node:
        return as_address(cells_of(site, each.value)[0], home) if each.kind == "area" else each

    inner = replace(site, cells=column.cells, rows=rows, table=column.table)
    formula = translate(inner, per_element(anchored(_with_blanks(node), site.home), in_row), "number")
    formula = call("N", formula) if formula.calls(*SIGNS) else formula
    when = (
        None
        if stretch.is_whole
        else expand("AND(ROW() > a, ROW() <= b)", None, a=constant(rows[0]), b=constant(rows.stop))
    )
    return named(term_column(site, column.table, formula, when).key)


def summed(site: Site, node: Node, translate: Translate) -> Node:
    """The total of arithmetic on ranges. Where that differs from row to row, it stays inside SUMPRODUCT."""
    ranges = ranges_in(node)
    moves = any(each.kind == "area" and any(motion(site, each.value)) for each in node.walk())
    if not (moves and ranges and all(each.kind == "area" for each in ranges)):
        return call("SUM", *_elements(site, node, translate))
    totals = []
    for term in lined_up(site, [each.value for each in ranges], unequal=False):
        ready = dict(zip(ranges, (Node("ready", piece.node) for piece in term), strict=True))
        formula = translate(site, _with_ranges(node, ready), "number")
        formula = call("*", constant(1), formula) if formula.calls(*SIGNS) else formula
        totals.append(call("SUMPRODUCT", formula) if term[0].is_range else formula)
    return joined("+", totals)


def carried(site: Site, factors: tuple[Node, ...], translate: Translate) -> Node | None:
    """SUMPRODUCT of running ranges, as the running total of a column of its terms. None if all else is not fixed."""
    ranges = [each for factor in factors for each in ranges_in(factor)]
    if not (site.table and ranges and all(_grows(site, each) for each in ranges)):
        return None
    rest = (node for factor in factors for node in per_element(factor, lambda _: BLANK).walk())
    lengths = {len(cells_of(site, each.value)) for each in ranges}
    start = site.rows[0] + 1 - max(lengths)
    if len(lengths) > 1 or start < 0 or any(_differs_by_row(site, each) for each in rest):
        return None
    ends = [per_element(factor, lambda each: Node("area", growing_end(site, each.value))) for factor in factors]
    term = joined("*", [call("N", each) if each.kind == "area" or each.calls(*SIGNS) else each for each in ends])
    formula = translate(replace(site, rows=range(start, site.rows[-1] + 1)), term, "number")
    when = call(">", ROW, constant(start)) if start else None
    name = named(term_column(site, site.table, formula, when).name)
    return call("SUM", call("ABOVE", name), name)


def _grows(site: Site, node: Node) -> bool:
    if node.kind != "area" or motion(site, node.value) != (False, True):
        return False
    return len(strips(site, node.value)) == 1


def _differs_by_row(site: Site, node: Node) -> bool:
    if node.kind == "area":
        return any(motion(site, node.value))
    return node.kind in ("draw", "ready") or node.calls("ROW", "COLUMN")


def _with_blanks(node: Node) -> Node:
    """An aggregate skips the FALSE of an IF that lacks its third argument."""
    if not node.calls("IF"):
        return node
    return node.with_args(node.args[0], *(_with_blanks(each) for each in (*node.args[1:], BLANK)[:2]))
