"""SUBTOTAL and AGGREGATE, which choose a summary by number and can skip hidden rows, errors and other subtotals."""

from typing import Any

from workbook.formulas.ranges import Range
from workbook.formulas.references import Areas, Reference, as_range
from workbook.formulas.table import FUNCTIONS, Topic
from workbook.formulas.values import Fault, cell_number, defined

topic = Topic("Aggregates")

_SUMMARIES = "AVERAGE COUNT COUNTA MAX MIN PRODUCT STDEV.S STDEV.P SUM VAR.S VAR.P MEDIAN MODE.SNGL"
_RANKED = "LARGE SMALL PERCENTILE.INC QUARTILE.INC PERCENTILE.EXC QUARTILE.EXC"
_NAMES = dict(enumerate(f"{_SUMMARIES} {_RANKED}".split(), 1))


def _gathered(things: tuple[Any, ...], hidden: bool, errors: bool, subtotals: bool) -> Range:
    """The flags say what is skipped."""
    kept = Range()
    for thing in (area for each in things for area in (each if isinstance(each, Areas) else [each])):
        cells = as_range(thing)
        for place, cell in enumerate(cells):
            if isinstance(thing, Reference) and cell is not None:
                row, column = thing.top + place // cells.width, thing.left + place % cells.width
                tree = thing.cells.tree((thing.sheet, row, column)) if subtotals else None
                nested = tree is not None and any(node.calls("SUBTOTAL", "AGGREGATE") for node in tree.walk())
                if nested or (hidden and thing.cells.is_hidden(thing.sheet, row)):
                    continue
            if not (errors and type(cell) is Fault):
                kept.append(cell)
    return kept


def _summary(name: str, cells: Range, *more: float) -> Any:
    function = FUNCTIONS[name].wider or FUNCTIONS[name]
    compute: Any = function.cell
    return compute(cells if name.startswith("COUNT") else cells.checked(), *more)


def _subtotal(number: float, *things: Any) -> Any:
    if not 1 <= int(number) % 100 <= 11 or not 0 < number < 112:
        raise Fault("#VALUE!", f"SUBTOTAL has no summary number {number:g}")
    return _summary(_NAMES[int(number) % 100], _gathered(tuple(map(defined, things)), number > 100, False, True))


def _aggregate(number: float, options: float, *things: Any) -> Any:
    name, flags = _NAMES.get(int(number)), int(options)
    if name is None or not 0 <= flags <= 7 or (name in _RANKED.split() and len(things) != 2):
        raise Fault("#VALUE!", "AGGREGATE has no such summary")
    skipped = bool(flags & 1), bool(flags & 2), flags < 4
    if name not in _RANKED.split():
        return _summary(name, _gathered(things, *skipped))
    cells, ranks = _gathered(things[:1], *skipped), as_range(things[1])
    found = Range(width=ranks.width)
    for rank in ranks:
        try:
            found.append(_summary(name, cells, cell_number(rank)))
        except Fault as fault:
            found.append(fault.with_traceback(None))
    return found


topic.for_sheets("SUBTOTAL(number, reference cells)", "A summary that skips other subtotals.", _subtotal, repeat=1)
topic.for_sheets(
    "AGGREGATE(number, options, reference cells)", "A summary that can skip errors.", _aggregate, repeat=1, many=True
)
