"""Checking a distribution's list of probabilities or frequencies, with advice for the ways that books print them."""

import math
import re

from workbook.spec.document import Item
from workbook.spec.problems import refusal

_MOST_SHOWN = 6


def listed_chances(name: str, chances: Item, values: Item, count: int, counted: bool) -> list[Item]:
    """The items of the list. Raises ModelError unless there are `count`, and if they are ranges of digits."""
    items = chances.items()
    if len(items) != count:
        one, many = ("frequency", "frequencies") if counted else ("probability", "probabilities")
        message = f'"{name}" needs {count} {one if count == 1 else many}, but has {len(items)}'
        hint = f"Its values are read as {_shown(values.items())}, and its {many} as {_shown(items)}."
        if len(items) > count + 1 and all(each.text().isdigit() for each in items):
            hint = "Write decimals with a point: commas separate the numbers."
        raise refusal(chances.place, message, hint)
    ranges = [each for each in items if re.fullmatch(r"\d+ ?[-–] ?\d+", each.text())]
    if len(ranges) > 1:
        hint = "Give the probabilities, as 0.5 for 01-50. The ranges are worked out from them."
        raise refusal(ranges[0].place, f'"{ranges[0].text()}" is a range of digits', hint)
    return items


def _shown(items: list[Item]) -> str:
    return ", ".join([*(f'"{each.text()}"' for each in items[:_MOST_SHOWN]), *["…"] * (len(items) > _MOST_SHOWN)])


def total_of_chances(name: str, chances: Item, numbers: list[float], counted: bool) -> float:
    """Raises ModelError if it is 0, or for probabilities anything but 1."""
    total = math.fsum(number for number in numbers if number < 1e300)
    if counted and total == 0:
        raise refusal(chances.place, f'the frequencies of "{name}" add up to 0')
    if not counted and round(total, 10) != 1:
        hint = 'Write thirds as 1/3, or give counts and percentages as "frequencies".'
        if numbers == sorted(numbers) and numbers[-1] == 1:
            hint = "They look cumulative. Give each value's own probability."
        raise refusal(chances.place, f'the probabilities of "{name}" add up to {total:.10g}, not 1', hint)
    return total
