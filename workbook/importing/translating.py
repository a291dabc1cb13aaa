"""A sheet's formula as a model's."""

from workbook.formulas.addresses import Address
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.criteria import SIGNS
from workbook.formulas.functions.volatile import VOLATILE
from workbook.formulas.parser import expand
from workbook.formulas.table import RANGE_TYPES
from workbook.formulas.tree import BLANK, CONSTANTS, Node, call, constant
from workbook.importing import aggregates, conditionals, staircases
from workbook.importing.chances import Chance
from workbook.importing.draft import named
from workbook.importing.offsets import offset, with_addresses
from workbook.importing.original import Untranslatable
from workbook.importing.pieces import pieces
from workbook.importing.ranges import aligned
from workbook.importing.references import ROW, Site, Use, plus, reference, spelled
from workbook.importing.rewriting import joined
from workbook.importing.stretches import motion, strips

_TESTS = (*SIGNS, "AND", "OR", "XOR", "NOT", "EXACT", "ISNUMBER", "ISTEXT", "ISERROR", "ISNA", "ISEVEN", "ISODD")
_BRANCHING = ("IF", "CHOOSE", "IFERROR", "IFNA")


def translated(site: Site, tree: Node) -> Node:
    """A whole formula in its plain form. Raises Untranslatable."""
    return translate(site, with_addresses(site, tree, translate))


def translate(site: Site, node: Node, use: Use = "value") -> Node:
    if node.kind == "text" and use == "number":
        return spelled(node)
    if node.kind in CONSTANTS:
        return node
    if node.kind == "ready":
        ready: Node = node.value
        return ready
    if node.kind == "empty":
        return constant(0)
    if node.kind == "error":
        return call("NA")
    if node.kind == "area":
        return reference(site, node.value, use)
    if node.kind == "group":
        return Node("group", None, node.args)
    if node.kind == "draw":
        return _drawn(site, *node.value)
    if node.kind != "call":
        raise Untranslatable(f'uses the unknown name "{node.value}"')
    return _picked(site, node) or _call(site, node, use)


def _drawn(site: Site, turn: int, chance: Chance) -> Node:
    """A draw inside a formula gets a column of its own. Its numbers are recovered once the formula is translated."""
    table = site.table or site.draft.add_table("draws", "Random numbers", 1)
    more = f"_{turn + 1}" * (turn > 0)
    words = f"{site.owner.name}_rn{more}", f"{site.owner.label}: random number{more.replace('_', ' ')}"
    column = site.draft.add_column(
        table, ("draw", site.owner, turn, chance), words, site.owner, chance=chance, turn=turn
    )
    return named(column.name) if site.table else call("LAST", named(column.key))


def _chance_of(site: Site, node: Node) -> Chance | None:
    """What a draw, or a cell of a column of random numbers, can give."""
    if node.kind != "area":
        return node.value[1] if node.kind == "draw" else None
    place = site.draft.places.get(site.targets(node.value)[-1])
    return place[0].chance if place else None


def _picked(site: Site, node: Node) -> Node | None:
    if not node.calls("LOOKUP", "IF") or site.owner.cell in site.draft.concessions.plain:
        return None
    found = staircases.staircase(site, node)
    chance = _chance_of(site, found.key) if found else None
    distribution = staircases.distribution(site, found, chance) if found and chance else None
    return (
        call("PICK", named(distribution.name), translate(site, found.key, "number")) if found and distribution else None
    )


def _call(site: Site, node: Node, use: Use) -> Node:
    name, args, function = node.value, node.args, FUNCTIONS.get(node.value)
    if name in ("ROW", "COLUMN", "ROWS", "COLUMNS") and all(each.kind == "area" for each in args):
        return _measure(site, name, args[0].value if args else None)
    if name == "OFFSET":
        return offset(site, node, use, translate)
    if name in ("COUNTA", "COUNTBLANK"):
        return joined("+", [conditionals.counted(site, name, each) for each in args])
    if name == "IFS":
        return translate(site, _nested(args), use)
    if (
        function is None
        or not function.in_models
        or not function.accepts(len(args))
        or name in ("PREV", "NEXT", "ABOVE", "PICK", "LAST", "VLOOKUP")
    ):
        return _constant(site, node)
    if name in _BRANCHING:
        return _branching(site, node, use)
    if name in SIGNS:
        wordy = any(each.kind == "text" for each in args)
        return call(name, *(translate(site, each, "raw" if wordy else "value") for each in args))
    if name == "negative" and args[0].calls("negative"):
        return call("*", constant(1), translate(site, args[0].args[0], "number"))
    if name in conditionals.CONDITIONAL:
        return conditionals.conditional(site, node, translate)
    return _with_ranges(site, node) or _with_arguments(site, node)


def _constant(site: Site, node: Node) -> Node:
    """A call that models lack can still be worked out, if it reads no cell."""
    fixed = all(
        each.kind in CONSTANTS or (each.kind == "call" and not each.calls(*VOLATILE, "ROW", "COLUMN"))
        for each in node.walk()
    )
    value = site.draft.original.calculator.fed(site.home, [0.5], node) if fixed else None
    if not isinstance(value, float | str):
        known = node.value in FUNCTIONS and FUNCTIONS[node.value].in_models
        raise Untranslatable(f"uses {node.value}" + " in a way that models lack" * known)
    return constant(value)


def _nested(args: tuple[Node, ...]) -> Node:
    if len(args) < 2:
        return call("NA")
    return args[1] if args[0] == constant(True) else call("IF", *args[:2], _nested(args[2:]))


def _branching(site: Site, node: Node, use: Use) -> Node:
    """A model keeps TRUE and FALSE apart from other values, so among those they are 1 and 0."""
    tested = node.calls("IF", "CHOOSE")
    args = (*node.args, constant(False)) if node.calls("IF") and len(node.args) == 2 else node.args
    branches = [translate(site, each, use) for each in args[tested:]]
    if not all(_is_test(site, each) or each.calls("NA") for each in args[tested:]):
        branches = [_as_number(b) if _is_test(site, a) else b for a, b in zip(args[tested:], branches, strict=True)]
    return call(node.value, *([translate(site, args[0], "number")] if tested else []), *branches)


def _is_test(site: Site, node: Node) -> bool:
    if node.kind == "area":
        return isinstance(site.draft.original.value(site.targets(node.value)[-1]), bool)
    if node.calls("IF"):
        return all(_is_test(site, each) for each in node.args[1:])
    return node.kind == "logical" or node.calls(*_TESTS)


def _as_number(test: Node) -> Node:
    return constant(float(test.value)) if test.kind == "logical" else call("N", test)


def _measure(site: Site, name: str, address: Address | None) -> Node:
    """ROW, COLUMN, ROWS and COLUMNS count the sheet's cells; a model's ROW counts its table's."""
    axis = name.startswith("COLUMN")

    def at(end: int) -> int:
        area = site.area(address, end) if address else site.cells[site.rows[end]][1:] * 2
        return area[axis + 2] - area[axis] + 1 if name.endswith("S") else area[axis]

    if at(0) == at(-1):
        ranges = aligned(site, [address])[0] if address and name == "ROWS" and _is_column(site, address) else None
        return call("ROWS", *ranges) if ranges else constant(at(0))
    if at(-1) < at(0):
        return call("-", constant(at(0) + site.rows[0] + 1), ROW)
    return plus(ROW, at(0) - site.rows[0] - 1)


def _is_column(site: Site, address: Address) -> bool:
    top, left, bottom, right = site.area(address)
    place = site.draft.places.get((str(address.sheet), top, left))
    return not site.table and place is not None and place[0].cell[1:] == (bottom, right) and place[1] == 0


def _with_ranges(site: Site, node: Node) -> Node | None:
    """The calls whose ranges need more than their translation."""
    name, args = node.value, node.args
    if name in ("AND", "OR", "XOR"):
        cells = (
            [n.node for n in pieces(site, x.value)] if x.kind == "area" else [translate(site, x, "number")]
            for x in args
        )
        return call(name, *(each for part in cells for each in part if each != BLANK))
    if name == "SUMPRODUCT":
        if running := aggregates.carried(site, args, translate):
            return running
        if not all(each.kind in ("area", "group") for each in args):
            return aggregates.summed(site, joined("*", list(args)), translate)
        lines = list(zip(*(strips(site, each.value) for each in args if each.kind == "area"), strict=False))
        return joined("+", [call(name, *aligned(site, list(each))[0]) for each in lines]) if lines[1:] else None
    if name == "MATCH" and args[0] == constant(True) and args[1].kind == "call":
        return _with_arguments(site, node.with_args(constant(1), *args[1:]))
    return _up_to_here(site, node) if name in ("INDEX", "MATCH") else conditionals.over_rows(site, node)


def _with_arguments(site: Site, node: Node) -> Node:
    name, function = node.value, FUNCTIONS[node.value]
    kinds = [function.parameter(place).type for place in range(len(node.args))]
    addresses = [
        each.value for each, kind in zip(node.args, kinds, strict=True) if kind in RANGE_TYPES and each.kind == "area"
    ]
    ranges, dropped = aligned(site, addresses) if addresses else ([], 0)
    args: list[Node] = []
    for each, kind in zip(node.args, kinds, strict=True):
        if kind in RANGE_TYPES:
            args.append(
                ranges.pop(0)
                if each.kind == "area"
                else aggregates.lifted(site, each, translate) or translate(site, each)
            )
        elif kind in ("numbers", "pieces"):
            args += aggregates.of_numbers(site, name, (each,), translate)
        else:
            wordy = kind == "text" or name.startswith("IS") or name == "N"
            args.append(
                translate(site, each, "raw" if wordy else "number" if kind in ("number", "logical") else "value")
            )
    if name == "INDEX":
        return call(name, args[0], plus(args[1], -dropped))
    return plus(call(name, *args), dropped * (name == "MATCH"))


def _up_to_here(site: Site, node: Node) -> Node | None:
    """INDEX or an exact MATCH in a range that runs down to the formula's own row."""
    cells = node.args[node.calls("MATCH")]
    if cells.kind != "area" or motion(site, cells.value) != (False, True):
        return None
    found = pieces(site, cells.value)
    if [each.is_range for each in found] != [True, False] or node.args[2:] not in (
        (),
        (constant(0),),
        (constant(False),),
    ):
        return None
    wanted = translate(site, node.args[node.calls("INDEX")])
    exact = "IFERROR(MATCH(x, above, 0), " + ("ROW())" if wanted == found[1].node else "IF(x = here, ROW(), NA()))")
    pattern = "IF(x = ROW(), here, INDEX(above, x))" if node.calls("INDEX") else exact
    return expand(pattern, None, x=wanted, above=found[0].node, here=found[1].node)
