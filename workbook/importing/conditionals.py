"""COUNTIF and its kin, and the other counts and sums that pick some rows of a column."""

from workbook.formulas.addresses import Address
from workbook.formulas.functions.criteria import SIGNS, criterion
from workbook.formulas.parser import expand
from workbook.formulas.tree import BLANK, Node, call, constant, values_and_tests
from workbook.importing.original import Untranslatable
from workbook.importing.pieces import Piece, pieces
from workbook.importing.ranges import aligned, side_by_side
from workbook.importing.references import ROW, Site, Translate, plus, row_numbers, spelled, whole
from workbook.importing.rewriting import joined
from workbook.importing.stretches import cells_of, motion, stretch_of

CONDITIONAL = ("COUNTIF", "COUNTIFS", "SUMIF", "SUMIFS", "AVERAGEIF", "AVERAGEIFS", "MINIFS", "MAXIFS")
OVER_ROWS = ("SUM", "AVERAGE", "MIN", "MAX")
"""Those with a conditional form."""


def conditional(site: Site, node: Node, translate: Translate) -> Node:
    """COUNTIF and its kin."""
    name, (summed, args) = node.value.removesuffix("S"), values_and_tests(node)
    values = None if name == "COUNTIF" else summed
    ranges = [*args[::2], *([values] if values else [])]
    if any(each.kind != "area" for each in ranges):
        raise Untranslatable(f"gives {node.value} a range that is worked out")
    tests = [_spelled_out(translate(site, each, "value" if each.kind == "area" else "raw")) for each in args[1::2]]
    if name == "COUNTIF" and tests == [constant("<>")]:
        return counted(site, "COUNTA", args[0])
    addresses = [each.value for each in ranges]
    if bounded := _between_rows(site, addresses):
        return conditional_call(
            name, [*bounded[0][: len(tests)], *bounded[1]], [*tests, *bounded[2]], bounded[0][-1] if values else None
        )
    terms = lined_up(site, addresses, unequal=any(_sign(test)[0] == "<>" for test in tests))
    if len(terms) == 1 and terms[0][0].is_range:
        return conditional_call(
            name, [each.node for each in terms[0]][: len(tests)], tests, terms[0][-1].node if values else None
        )
    if name not in ("COUNTIF", "SUMIF", "AVERAGEIF"):
        raise Untranslatable(f"gives {node.value} a range that is no whole column")
    counts, sums = ([_term(kind, term, tests) for term in terms] or [constant(0)] for kind in ("COUNTIF", "SUMIF"))
    total = joined("+", counts if name == "COUNTIF" else sums)
    return call("/", total, joined("+", counts)) if name == "AVERAGEIF" else total


def _spelled_out(test: Node) -> Node:
    """A criterion such as ">9:00" or "<5%" is read by the computer's language, and a model's is not."""
    sign, operand = _sign(test)
    if test.kind == operand.kind == "text" and (number := spelled(operand)).kind == "number":
        return call("&", constant(sign), number)
    return test


def lined_up(site: Site, addresses: list[Address], unequal: bool) -> list[list[Piece]]:
    """The pieces of all the ranges, side by side. A test for "<>" passes blanks, so none may be added or dropped."""
    small = [side_by_side(site, each) for each in addresses]
    if all(each and all(cell.kind == "name" for cell in each.args) for each in small):
        return [[Piece(each, True) for each in small if each]]
    moves = any(any(motion(site, each)) for each in addresses)
    stretches = [None if moves else stretch_of(site, cells_of(site, each)) for each in addresses]
    alike = len({each and (each.start, each.stop, len(each.before)) for each in stretches}) == 1
    unequal &= not (stretches[0] and stretches[0].is_whole and len(addresses) > 1)
    if moves or (alike and not (unequal and stretches[0] and not stretches[0].is_whole)):
        found = [pieces(site, each) for each in addresses]
        if len({tuple(piece.is_range for piece in each) for each in found}) == 1:
            terms = [list(term) for term in zip(*found, strict=True) if unequal or term[0].node != BLANK]
            if moves or len(terms) <= 12 or any(term[0].is_range for term in terms):
                return terms
    return [[Piece(each, True) for each in aligned(site, addresses)[0]]]


def conditional_call(name: str, ranges: list[Node], tests: list[Node], values: Node | None) -> Node:
    """Such as SUMIF, or SUMIFS for several tests."""
    pairs = [each for pair in zip(ranges, tests, strict=True) for each in pair]
    if len(tests) == 1 and name not in ("MINIF", "MAXIF"):
        return call(name, *pairs, *([values] if values and values != ranges[0] else []))
    return call(name + "S", *([values] if values else []), *pairs)


def _term(name: str, term: list[Piece], tests: list[Node]) -> Node:
    nodes = [each.node for each in term]
    if term[0].is_range:
        return conditional_call(name, nodes[: len(tests)], tests, nodes[-1] if name == "SUMIF" else None)
    passes = [each for cell, test in zip(nodes, tests, strict=False) for each in _passes(cell, test)]
    worth = call("N", nodes[-1]) if name == "SUMIF" else constant(1)
    if passes == [call("=", nodes[0], nodes[0])]:
        return worth
    return call("IF", call("AND", *passes) if passes[1:] else passes[0], worth, constant(0))


def _sign(test: Node) -> tuple[str, Node]:
    if test.kind == "text":
        found = criterion("", test.value)
        return found.sign or "=", constant(found.operand)
    if test.calls("&") and test.args[0].kind == "text" and test.args[0].value in SIGNS:
        return test.args[0].value, test.args[1]
    return "=", test


def _passes(cell: Node, test: Node) -> list[Node]:
    sign, operand = _sign(test)
    return [*[call("ISNUMBER", cell)] * (sign in (">", ">=")), call(sign, cell, operand)]


def counted(site: Site, name: str, cells: Node) -> Node:
    """COUNTA or COUNTBLANK. In a sheet, COUNTA counts a formula that gives "" too."""
    if cells.kind != "area":
        raise Untranslatable(f"gives {name} something other than a range")
    original, terms = site.draft.original, []
    for piece in pieces(site, cells.value):
        if piece.is_range or piece.node.kind != "text":
            one = 'IF(x = "", 0, 1)' if name == "COUNTA" else 'IF(x = "", 1, 0)'
            terms.append(call(name, piece.node) if piece.is_range else expand(one, None, x=piece.node))
    read = cells_of(site, cells.value)
    if name == "COUNTA" and not any(motion(site, cells.value)) and any(original.value(cell) == "" for cell in read):
        return constant(sum(original.value(cell) is not None for cell in read))
    loose = [
        original.value(cell) for cell in read if cell not in site.draft.places and not original.calculator.tree(cell)
    ]
    others = sum(isinstance(value, str) if name == "COUNTA" else value is None for value in loose)
    return plus(joined("+", terms), others) if terms else constant(others)


def _between_rows(site: Site, addresses: list[Address]) -> tuple[list[Node], list[Node], list[Node]] | None:
    """For ranges that shrink, or are long and slide: their whole columns, and row numbers with tests on them."""
    (top, _, bottom, _), (start_moves, end_moves) = site.area(addresses[0]), motion(site, addresses[0])
    if not start_moves or (end_moves and bottom - top < 12):
        return None
    stretches = [stretch_of(site, cells_of(site, each)) for each in addresses]
    if not (stretches[0] and all(each and each.column.table is stretches[0].column.table for each in stretches)):
        return None
    table, shift = stretches[0].column.table, stretches[0].start - len(stretches[0].before) - site.rows[0]
    numbers = row_numbers(site, table)
    tests = [call("&", constant(">="), plus(ROW, shift))]
    if end_moves or stretches[0].stop < table.rows:
        end = plus(ROW, shift + bottom - top) if end_moves else constant(stretches[0].stop)
        tests.append(call("&", constant("<="), end))
    return [whole(site.draft, each.column) for each in stretches if each], [numbers] * len(tests), tests


def over_rows(site: Site, node: Node) -> Node | None:
    """SUM, AVERAGE, MIN or MAX of a range that shrinks, or is long and slides."""
    if not node.calls(*OVER_ROWS) or [each.kind for each in node.args] != ["area"]:
        return None
    bounded = _between_rows(site, [node.args[0].value])
    return conditional_call(node.value + "IF", bounded[1], bounded[2], bounded[0][0]) if bounded else None
