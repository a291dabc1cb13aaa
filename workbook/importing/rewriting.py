"""Excel's many ways of saying one thing, rewritten as the few that models have. Addresses stay addresses."""

from collections.abc import Callable, Sequence
from functools import reduce

from workbook.formulas.addresses import Address, Cell, Edge
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.parser import expand
from workbook.formulas.table import RANGE_TYPES
from workbook.formulas.tree import Node, call, constant
from workbook.formulas.values import NUMERAL
from workbook.spec.folding import folded

_MOST_CHOICES = 60
_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP", "MEDIAN")
_RENAMED = {"AVERAGEA": "AVERAGE", "MINA": "MIN", "MAXA": "MAX", "STDEVA": "STDEV", "VARA": "VAR", "ISERR": "ISERROR"}
_RENAMED |= {"FLOOR.PRECISE": "FLOOR.MATH", "CEILING.PRECISE": "CEILING.MATH", "GAMMALN.PRECISE": "GAMMALN"}
_PATTERNS = {
    ("ISBLANK", 1): 'a = ""',
    ("ISNONTEXT", 1): "NOT(ISTEXT(a))",
    ("XMATCH", 2): "MATCH(a, b, 0)",
    ("LOGNORMDIST", 3): "LOGNORM.DIST(a, b, c, TRUE)",
    ("BETADIST", 3): "BETA.DIST(a, b, c, TRUE)",
    ("NEGBINOMDIST", 3): "NEGBINOM.DIST(a, b, c, FALSE)",
    ("HYPGEOMDIST", 4): "HYPGEOM.DIST(a, b, c, d, FALSE)",
    ("TDIST", 3): "c * T.DIST.RT(a, b)",
    ("SQRTPI", 1): "SQRT(a * PI())",
    ("DELTA", 2): "IF(a = b, 1, 0)",
    ("GESTEP", 2): "IF(a >= b, 1, 0)",
    ("DAYS", 2): "INT(a) - INT(b)",
    ("NUMBERVALUE", 1): "VALUE(a)",
    ("TRUNC", 1): "ROUNDDOWN(a, 0)",
    ("PERCENTILE.EXC", 2): "PERCENTILE(a, (b * (COUNT(a) + 1) - 1) / (COUNT(a) - 1))",
    ("QUARTILE.EXC", 2): "PERCENTILE(a, (b / 4 * (COUNT(a) + 1) - 1) / (COUNT(a) - 1))",
    ("SUMXMY2", 2): "SUM((a - b) ^ 2)",
    ("CHISQ.TEST", 2): "CHISQ.DIST.RT(SUM((a - b) ^ 2 / b), COUNT(a) - 1)",
    ("CHITEST", 2): "CHISQ.DIST.RT(SUM((a - b) ^ 2 / b), COUNT(a) - 1)",
}


def rewritten(tree: Node, home: Cell) -> Node:
    return tree.rewritten(lambda node: _call(node, home) if node.kind == "call" else node)


def _call(node: Node, home: Cell) -> Node:
    if (chosen := _choice_outside(node, home)) is not None:
        return chosen
    name, args = node.value, node.args
    if name in _LOOKUPS and len(args) >= 2:
        return _LOOKUPS[name](node, home) or node
    if pattern := _PATTERNS.get((name, len(args))):
        return expand(pattern, None, **dict(zip("abcd", args, strict=False)))
    if name in ("SUBTOTAL", "AGGREGATE") and args and args[0].kind == "number" and 1 <= args[0].value % 100 <= 12:
        return call(_SUBTOTALS[int(args[0].value % 100) - 1], *args[1 + (name == "AGGREGATE") :])
    if name == "VALUE" and len(args) == 1 and args[0].kind == "text" and NUMERAL.fullmatch(args[0].value):
        return constant(float(args[0].value))
    if name == "SINGLE" or (name == "TRANSPOSE" and args[0].kind == "area" and 1 in shape(args[0], home)):
        return args[0]
    if name == ":" and all(each.kind == "area" for each in args):
        return Node("area", args[0].value._replace(bottom=args[1].value.bottom, right=args[1].value.right))
    return call(_RENAMED.get(name, name), *(part for each in args for part in _listed(name, each)))


def _listed(name: str, argument: Node) -> Sequence[Node]:
    """A union of ranges is several arguments, and so is `LARGE(x, {1, 2, 3})` in a sum."""
    if argument.calls("union"):
        return argument.args
    if name in _SUBTOTALS and argument.calls("LARGE", "SMALL") and [n.kind for n in argument.args[1:]] == ["group"]:
        return [argument.with_args(argument.args[0], each) for each in argument.args[1].args]
    return [argument]


def _choice_outside(node: Node, home: Cell) -> Node | None:
    """`MATCH(u, IF(test, a, b))` is `IF(test, MATCH(u, a), MATCH(u, b))`."""
    function = FUNCTIONS.get(node.value)
    for place, each in enumerate(node.args if function and function.accepts(len(node.args)) else ()):
        ranges = each.calls("IF", "CHOOSE") and all(_is_range(part) for part in each.args[1:])
        takes_range = node.value in _LOOKUPS or function.parameter(place).type in (*RANGE_TYPES, "numbers")  # type: ignore[union-attr]
        if ranges and takes_range and each.args[0].kind != "group" and not any(map(_is_range, each.args[0].args)):
            calls = (node.with_args(*node.args[:place], part, *node.args[place + 1 :]) for part in each.args[1:])
            return each.with_args(each.args[0], *(_call(part, home) for part in calls))
    return None


def _is_range(node: Node) -> bool:
    return (node.kind == "area" and not node.value.is_cell) or (
        node.calls("IF", "CHOOSE") and all(map(_is_range, node.args[1:]))
    )


def shape(node: Node, home: Cell) -> tuple[int, int]:
    """The height and width of an address or a list in braces."""
    if node.kind == "group":
        return len(node.args) // node.value, node.value
    top, left, bottom, right = node.value.area(*home[1:])
    return bottom - top + 1, right - left + 1


def moved(edge: Edge, by: int) -> Edge:
    return Edge(edge.number + by, edge.fixed)


def line(node: Node, at: int, across: bool) -> Node:
    """A range's column with this index, or `across` its row."""
    if node.kind == "group":
        items = node.args[at * node.value : (at + 1) * node.value] if across else node.args[at :: node.value]
        return Node("group", len(items) if across else 1, items)
    address: Address = node.value
    edge = moved(address.top if across else address.left, at)
    return Node("area", address._replace(top=edge, bottom=edge) if across else address._replace(left=edge, right=edge))


def lines(node: Node, home: Cell, across: bool) -> list[Node]:
    return [line(node, at, across) for at in range(shape(node, home)[not across])]


def _one_of(index: Node, choices: list[Node]) -> Node | None:
    known = folded(index)
    if known.kind == "number":
        return choices[int(known.value) - 1] if 1 <= known.value < len(choices) + 1 else None
    return call("CHOOSE", index, *choices) if len(choices) <= _MOST_CHOICES else None


def _is_zero(node: Node) -> bool:
    return node.kind == "empty" or (node.kind in ("number", "logical") and not node.value)


def _table_lookup(node: Node, home: Cell) -> Node | None:
    if len(node.args) < 3 or node.args[1].kind not in ("area", "group"):
        return None
    wanted, table, number, *rest = node.args
    columns = lines(table, home, node.calls("HLOOKUP"))
    pattern = "INDEX(found, MATCH(x, keys, 0))" if rest and _is_zero(rest[0]) else "LOOKUP(x, keys, found)"
    return _one_of(number, [expand(pattern, None, x=wanted, keys=columns[0], found=each) for each in columns])


def _lookup(node: Node, home: Cell) -> Node | None:
    wanted, table, *found = node.args
    if table.kind not in ("area", "group"):
        return None
    height, width = shape(table, home)
    columns = lines(table, home, width > height)
    return call("LOOKUP", wanted, columns[0], found[0] if found else columns[-1])


def _xlookup(node: Node, home: Cell) -> Node | None:
    args = [*node.args[:5], *[Node("empty")] * 3]
    if args[3].kind == "empty" and args[4] == constant(-1):
        return call("LOOKUP", *args[:3])
    otherwise = call("NA") if args[3].kind == "empty" else args[3]
    return call("XLOOKUP", *args[:3], *([] if args[3].kind == args[4].kind == "empty" else [otherwise, args[4]]))


def _index(node: Node, home: Cell) -> Node | None:
    table, row, column = (*node.args, Node("empty"))[:3]
    if table.kind not in ("area", "group"):
        return table if _is_zero(row) and _is_zero(column) else None
    height, width = shape(table, home)
    if len(node.args) == 2 and 1 in (height, width):
        return _in_line(table, row, home)
    if _is_zero(column) or _is_zero(row):
        across = _is_zero(column)
        index = row if across else column
        return (
            _in_line(table, index, home)
            if (width if across else height) == 1
            else _one_of(index, lines(table, home, across))
        )
    if height == 1:
        return _in_line(table, column, home)
    return _one_of(column, [_in_line(each, row, home) for each in lines(table, home, False)])


def _in_line(cells: Node, place: Node, home: Cell) -> Node:
    if place.calls("MATCH") and place.args[2:] in ((), (constant(1),), (constant(True),)):
        keys = place.args[1]
        if keys.kind in ("area", "group") and max(shape(keys, home)) == max(shape(cells, home)):
            return call("LOOKUP", place.args[0], keys, cells)
    return call("INDEX", cells, place)


def _offset(node: Node, home: Cell) -> Node | None:
    """With constant distances it is an address. What a cell decides is left for the translation."""
    anchor, *numbers = (folded(each) for each in node.args)
    if anchor.kind != "area" or len(numbers) < 2 or any(each.kind not in ("number", "empty") for each in numbers):
        return None
    down, right, height, width = (int(each.value or 0) for each in (*numbers, Node("empty"), Node("empty"))[:4])
    return displaced(anchor, down, right, (height, width), home)


def displaced(anchor: Node, down: int, right: int, sizes: tuple[int, int], home: Cell) -> Node:
    """A size of 0 is the anchor's own, and one below 0 reaches back."""
    starts, ends = [], []
    corner = moved(anchor.value.top, down), moved(anchor.value.left, right)
    for edge, size, own in zip(corner, sizes, shape(anchor, home), strict=True):
        starts.append(moved(edge, min(size + 1, 0)))
        ends.append(moved(edge, max((size or own) - 1, 0)))
    return Node("area", Address(anchor.value.sheet, *starts, *ends))


def joined(sign: str, parts: list[Node]) -> Node:
    return reduce(lambda a, b: call(sign, a, b), parts)


_LOOKUPS: dict[str, Callable[[Node, Cell], Node | None]] = {
    "VLOOKUP": _table_lookup,
    "HLOOKUP": _table_lookup,
    "LOOKUP": _lookup,
    "XLOOKUP": _xlookup,
    "INDEX": _index,
    "OFFSET": _offset,
}
