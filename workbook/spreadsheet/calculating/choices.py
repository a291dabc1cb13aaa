"""IF and its kin, which calculate only the branch that they take unless they are given an array."""

from collections.abc import Callable, Sequence
from itertools import repeat
from typing import Any

from workbook.formulas.functions.aggregates import NUMBERS_A_STEP
from workbook.formulas.functions.logic import _choice as choice
from workbook.formulas.functions.volatile import RANDOM
from workbook.formulas.ranges import Range
from workbook.formulas.references import Reference, as_range, first_of
from workbook.formulas.tree import Node, call
from workbook.formulas.values import Fault, cell_number
from workbook.formulas.work import spend
from workbook.spreadsheet.calculating.arguments import Compute, logical
from workbook.spreadsheet.calculating.spreading import attempted, spread

CHOICES = ("IF", "CHOOSE", "IFERROR", "IFNA")


def as_ifs(node: Node) -> Node:
    """IFS or SWITCH, written out. A subject that draws a random number does so once, and not for each case."""
    parts = list(node.args)
    if node.calls("SWITCH") and any(each.calls(*RANDOM) for each in parts[0].walk()):
        drawn = Node("name", "the subject")
        return call("LET", drawn, parts[0], node.with_args(drawn, *parts[1:]))
    if node.calls("SWITCH"):
        subject = parts.pop(0)
        parts[:-1:2] = [call("=", subject, case) for case in parts[:-1:2]]
    chain = parts[-1] if len(parts) % 2 else Node("error", "#N/A")
    for test, value in reversed(list(zip(parts[::2], parts[1::2], strict=False))):
        chain = call("IF", test, value, chain)
    return chain


def _picker(name: str, count: int) -> Callable[[Any], int | None]:
    """From the first argument to the place of a branch, or None for that argument itself."""
    if name == "IF":
        return lambda test: 0 if logical(test) else 1
    if name == "CHOOSE":
        return lambda index: choice(cell_number(index), count)
    return lambda value: 0 if type(value) is Fault and (name == "IFERROR" or value.code == "#N/A") else None


def _merged(tests: Range, *branches: Any) -> Range | None:
    """IF of an array, if that is only truths and no branch has another shape."""
    arrays = [each for each in (tests, *branches) if isinstance(each, Range)]
    if {*map(type, tests)} != {bool} or len({(len(each), each.width) for each in arrays}) > 1:
        return None
    spend(len(tests) / NUMBERS_A_STEP)
    then, otherwise = (each if isinstance(each, Range) else repeat(each) for each in branches)
    cells = [a if test else b for test, a, b in zip(tests, then, otherwise, strict=False)]
    return Range([0.0 if each is None else each for each in cells], tests.width)


def chosen(name: str, first: Compute, branches: Sequence[Compute]) -> Compute:
    """IF, CHOOSE, IFERROR or IFNA."""
    pick = _picker(name, len(branches))

    def among(value: Any, *options: Any) -> Any:
        place = pick(value)
        result = value if place is None else options[place]
        return 0.0 if result is None else result

    def compute(row: int) -> Any:
        value = attempted(first, row)
        if not isinstance(value, Range):
            place = pick(value)
            return branches[place](row) if place is not None else 0.0 if value is None else value
        options = [attempted(branch, row) for branch in branches]
        given = [
            value,
            *(as_range(each) if isinstance(each, Range | Reference) else first_of(each) for each in options),
        ]
        if name == "IF" and (merged := _merged(*given)):
            return merged
        return spread(among, given, [place for place, each in enumerate(given) if isinstance(each, Range)])

    return compute
