"""Colours, number formats and column widths."""

import math
from collections.abc import Iterable
from itertools import islice
from typing import Any

from workbook.formulas.values import Fault, Value, text

INK = "#1F3864"

_CELL = {"border": 1, "border_color": "#BFBFBF", "align": "center", "valign": "vcenter"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": INK},
    "heading": {"bold": True, "font_size": 12, "font_color": INK},
    "prose": {"text_wrap": True, "valign": "top"},
    "note": {"italic": True, "font_color": "#595959"},
    "hidden": {},
    "alarm": {"bold": True, "font_color": "#C00000"},
    "header": {**_CELL, "bold": True, "text_wrap": True, "font_color": "#FFFFFF", "bg_color": INK},
    "label": {**_CELL, "align": "left", "text_wrap": True},
    "input": {**_CELL, "bg_color": "#DDEBF7"},
    "given": {**_CELL, "bg_color": "#F2F2F2"},
    "answer": {**_CELL, "bg_color": "#FFF9DB"},
    "box": {**_CELL, "bg_color": "#FFF9DB", "align": "left", "valign": "top", "text_wrap": True},
    "total": {**_CELL, "bg_color": "#F2F2F2", "bold": True, "top": 2, "top_color": INK},
}

_SAMPLE = 400


def _decimals_of(number: float, most: int) -> int:
    return next(
        (places for places in range(most) if abs(number - round(number, places)) < 1e-11 * max(1, abs(number))), most
    )


def number_format(cells: Iterable[Value | Fault], most: int = 4) -> str:
    """As many decimals as the numbers need, up to `most`.

    Whole numbers stay General, so a changed input still shows.
    """
    numbers = [cell for cell in islice(cells, _SAMPLE) if type(cell) is float]
    largest = max(map(abs, numbers), default=0)
    if all(map(float.is_integer, numbers)):
        return "0" if 1e8 <= largest < 1e15 else "General"
    if largest < 10.0 ** (1 - most) / 2 and most <= 4:
        return "0.00E+00"
    places = max(_decimals_of(number, most - (most == 4 and largest >= 1000)) for number in set(numbers))
    return "0." + "0" * places if places else "General"


def width_of(cells: Iterable[Value | Fault], format: str, header: str = "") -> float:
    """Wide enough that no number shows as ####, with room for larger ones after an input changes."""
    longest = 0
    for cell in cells:
        if type(cell) is float:
            whole = min(len(str(int(abs(cell)))), 15)
            longest = max(longest, whole + 1 + (len(format) if format != "General" else 0))
        elif not isinstance(cell, Fault):
            longest = max(longest, min(len(text(cell)), 70))
    words = max(map(len, header.split()), default=0)
    return max(longest + 2, min(words, 30) * 1.1 + 2, min(len(header) / 3, 24) + 2, 9)


def lines_of(words: str, width: float) -> int:
    """How many lines a text wraps to in a cell this wide. No spreadsheet fits a merged cell's height by itself."""
    total = 0
    for paragraph in words.split("\n"):
        used, total = -1, total + 1
        for word in paragraph.split():
            if used + 1 + len(word) > width and used >= 0:
                used, total = -1, total + 1
            used += 1 + len(word)
            total += math.ceil(len(word) / width) - 1
    return total
