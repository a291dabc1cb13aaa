"""Judging a formula with RAND() or RANDBETWEEN() inside: it is right if it gives the model's distribution.

The student's formula and the model's rule are both fed evenly spread numbers, with the rest of the row as it stands.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from workbook.compute.rules import Worksheet
from workbook.formulas.functions.volatile import RANDOM
from workbook.formulas.ranges import Range
from workbook.formulas.values import Fault
from workbook.marking.answers import as_value
from workbook.marking.key import Key, Spot
from workbook.marking.model_rules import rule_at, steps_of
from workbook.marking.placement import Placement
from workbook.marking.views import seen_through
from workbook.spec import Model
from workbook.spec.model import Stream
from workbook.spreadsheet.calculating import Calculator

_ONE_DRAW, _SEVERAL_DRAWS = 400, 2000
_SLACK = {_ONE_DRAW: 0.0126, _SEVERAL_DRAWS: 0.025}
"""How far two shares may be apart. One digit in a hundred is allowed, since ROUND(RAND(), 2) is off by as much."""
_MOST_ROWS_A_FORMULA = 6
_STEPS = tuple(prime**0.5 % 1 for prime in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31))


@dataclass(frozen=True)
class Misfit:
    """Where two distributions differ most: the chance of a `value` or, with `at_most`, of no more than it."""

    value: Any
    theirs: float
    ours: float
    at_most: bool = False


@lru_cache(maxsize=2)
def _points(count: int) -> list[tuple[float, ...]]:
    """The first numbers are evenly spaced, and multiples of irrational steps spread the others evenly against them."""
    return [((n + 0.5) / count, *((n + 1) * step % 1 for step in _STEPS)) for n in range(count)]


def hidden_draws(model: Model, placement: Placement, key: str) -> list[str] | None:
    """The columns that the sheet does not show and that a column's rule needs, in order. It may be a draw itself.

    None unless they are all in its own row, and some draw random numbers.
    """
    needed, pending = {key}, [key]
    while pending:
        for node in model.columns[pending.pop()].rest.walk():
            if node.kind == "cell" and node.value not in placement.cells and node.value not in needed:
                needed.add(node.value)
                pending.append(node.value)
    streams = [model.streams[name] for each in needed if (name := model.columns[each].stream)]
    if not streams or any(stream.recorded or stream.source for stream in streams):
        return None
    return [each for step in steps_of(model) for each in step.rest if each in needed]


def misdrawn(model: Model, calculator: Calculator, placement: Placement, own: Key) -> dict[Spot, Misfit]:
    """The sampled cells whose formulas give another distribution. `own` has what the student went on from."""
    found: dict[Spot, Misfit] = {}
    for key, rows in placement.sampled.items():
        order = hidden_draws(model, placement, key) or []
        for groups in _groups(model, calculator, placement, own, key, sorted(rows), order):
            tried = groups[:: max(1, len(groups) // _MOST_ROWS_A_FORMULA)]
            misfits = {group[0]: _misfit(model, calculator, placement, own, (key, group[0]), order) for group in tried}
            usual = next(iter(misfits.values())) if all(misfits.values()) else None
            for group in groups:
                found |= {(key, at): misfit for at in group if (misfit := misfits.get(group[0], usual))}
    return found


def _groups(
    model: Model, calculator: Calculator, placement: Placement, own: Key, key: str, rows: list[int], order: list[str]
) -> Iterator[list[list[int]]]:
    """For each formula, its rows by the values that the rule reads there. Those that read the same draw alike."""
    nodes = [node for each in order for node in model.columns[each].rest.walk() if node.kind in ("cell", "prev")]
    formulas: dict[Any, dict[Any, list[int]]] = defaultdict(lambda: defaultdict(list))
    for at in rows:
        cell = placement.cell((key, at))
        state = tuple(
            own.at((n.value, max(at - (n.kind == "prev"), 0)))
            for n in nodes
            if n.value not in order or n.kind == "prev"
        )
        ranges = tuple(area for area in calculator.references(cell) if area.height > 1)
        formulas[calculator.tree(cell), at == 0][state, ranges].append(at)
    return (list(states.values()) for states in formulas.values())


def _misfit(
    model: Model, calculator: Calculator, placement: Placement, own: Key, spot: Spot, order: list[str]
) -> Misfit | None:
    cell = placement.cell(spot)
    draws = sum(node.calls(*RANDOM) for node in calculator.trees.nodes(cell))
    count = _ONE_DRAW if draws == sum(bool(model.columns[key].stream) for key in order) == 1 else _SEVERAL_DRAWS
    calculator.reset()
    view = placement.views.get(spot[0])
    theirs = [_plain(seen_through(view, value)) for value in calculator.sample(cell, _points(count))]
    ours = [_plain(value) for value in _model_sample(model, own, spot, order, count)]
    digits = (stream := model.columns[spot[0]].stream) and model.streams[stream].digits
    if digits:
        theirs = [0.0 if each == 10**digits else each for each in theirs]
    if all(each == "" for each in ours):
        return None
    return _difference(theirs, ours, _SLACK[count])


def _plain(value: Any) -> Any:
    value = value if isinstance(value, Fault) else as_value(value)
    return round(value, 9) if type(value) is float else value.lower() if isinstance(value, str) else value


def number_at(model: Model, stream: Stream, u: float) -> float:
    """The number of a stream that a number u stands for."""
    digits = model.digit_range(stream)
    return float(digits[int(u * len(digits))]) if stream.digits else u


def _model_sample(model: Model, own: Key, spot: Spot, order: list[str], count: int) -> Iterator[Any]:
    at = spot[1]
    values = own.values | {key: Range(own.values[key]) for key in order}
    sheet, streams = Worksheet(model, values, own.streams), [key for key in order if model.columns[key].stream]
    rules = {key: sheet.rule(rule_at(model, (key, at))) for key in order if key not in streams}
    for point in _points(count):
        for key, u in zip(streams, point, strict=False):
            values[key][at] = number_at(model, model.streams[model.columns[key].stream or ""], u)
        for key, rule in rules.items():
            values[key][at] = rule(at)
        yield values[spot[0]][at]


def _difference(theirs: list[Any], ours: list[Any], slack: float) -> Misfit | None:
    count, mine, yours = len(ours), Counter(ours), Counter(theirs)
    words = {value for value in {*mine, *yours} if type(value) is not float}
    if len(mine) <= 40 or words:
        values = words if len(mine) > 40 else {*mine, *yours}
        worst = max(sorted(values, key=str), key=lambda value: abs(yours[value] - mine[value]))
        if abs(yours[worst] - mine[worst]) > slack * count:
            return Misfit(worst, yours[worst] / count, mine[worst] / count)
    a, b = (sorted(value for value in values if type(value) is float) for values in (theirs, ours))
    step = _rounding_step(a) if len(mine) > 40 else 0.0
    gaps = [
        (max(bisect_right(a, x) - bisect_right(b, x + step), bisect_left(b, x - step) - bisect_left(a, x)), x)
        for x in {*a}
    ]
    gap, where = max(gaps, default=(0, 0.0))
    return (
        Misfit(where, bisect_right(a, where) / count, bisect_right(b, where) / count, True)
        if gap > slack * count
        else None
    )


def _rounding_step(numbers: list[float]) -> float:
    """Half a unit of the last decimal, if a continuous value is rounded to one or more."""
    places = next((n for n in range(1, 7) if all(round(each, n) == each for each in numbers)), 9)
    return 0.5 * 10.0**-places
