"""Numbers as a model writes them: 0.25, 1/4, 25%, 8:30 and $4.50. A clock time is a share of a day, as in Excel."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from workbook.files.numbers import clock_time, duration, parse_number
from workbook.formulas.addresses import TEXT
from workbook.formulas.parser import ParseError, parse
from workbook.formulas.serials import SECONDS_A_DAY
from workbook.formulas.source import Span
from workbook.formulas.tree import Node, constant

_SIGN = r"(?:R\$|US\$|[$£¥₠-₿])"
_AMOUNT = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?"
_CLOCK = r"(?:[01]?\d|2[0-4]):[0-5]\d(?::[0-5]\d)?(?: ?[aApP][mM])?"
WITH_UNIT = re.compile(rf"(?P<clock>{_CLOCK})|-?(?P<before>{_SIGN}){_AMOUNT}|-?{_AMOUNT} ?(?P<after>[₠-₿])", re.ASCII)
"""A clock time or an amount of money."""

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_PLAIN = re.compile(rf"({_NUMBER})\s*(?:(%)|/\s*({_NUMBER}))?", re.ASCII)
_IN_A_FORMULA = re.compile(rf"{TEXT}|(?<![\w.])({_CLOCK}|{_SIGN}\d+(?:\.\d+)?)(?![\w.:$])")


def parse_quantity(text: str) -> float | None:
    if unit := WITH_UNIT.fullmatch(text.strip()):
        return clock_time(text) if unit["clock"] else parse_number(text, ".")
    match = _PLAIN.fullmatch(text.strip())
    if match is None or float(match[3] or 1) == 0:
        return None
    number = float(match[1]) / (100 if match[2] else float(match[3] or 1))
    return number if abs(number) < math.inf else None


def format_written(texts: Iterable[str]) -> str:
    """The number format that shows clock times or amounts as they were written. It is empty for other numbers."""
    found = [match for text in texts if (match := WITH_UNIT.fullmatch(text.strip()))]
    if not found:
        return ""
    if not found[0]["clock"]:
        cents = max(len(each) for match in found for each in re.findall(r"(?<=\.)\d+", match[0] + ".00"))
        digits = "#,##0." + "0" * cents
        return f'"{found[0]["before"]}"{digits}' if found[0]["before"] else f'{digits} "{found[0]["after"]}"'
    seconds = ":ss" * any(each[0].count(":") > 1 for each in found)
    if any(each[0][-1] in "mM" for each in found):
        return f"h:mm{seconds} AM/PM"
    return ("[h]:mm" if any(each[0].startswith("24") for each in found) else "h:mm") + seconds


def is_clock(format: str) -> bool:
    return re.match(r"(h+|\[h+\]):mm", format, re.IGNORECASE) is not None


def is_money(format: str) -> bool:
    return re.search(_SIGN, format.replace("[$-", "")) is not None


def _reckoned_with(quoted: re.Match[str]) -> str:
    """The clock time in quotes, if it is added, subtracted or put in order, as no text can be."""
    before, after = quoted.string[: quoted.start()][-20:], quoted.string[quoted.end() :][:20]
    reckoned = re.search(r"(?:[-+]|<=?|(?<!<)>=?)\s*$", before) or re.match(r"\s*(?:[-+>]|<(?!>))", after)
    return quoted[0][1:-1] if reckoned and re.fullmatch(_CLOCK, quoted[0][1:-1]) else ""


def takes_units_for_words(formula: str) -> bool:
    """True if a formula uses a clock time or an amount as text, as `slot = "8:30"` does."""
    return any(WITH_UNIT.fullmatch(each[0][1:-1]) and not _reckoned_with(each) for each in re.finditer(TEXT, formula))


def parse_formula(text: str, span: Span) -> Node:
    """A formula, in which clock times and amounts may stand as they are. Raises ParseError.

    The parser is handed a name of the same length for each, so that errors still point at their place.
    """
    written: dict[str, str] = {}

    def masked(match: re.Match[str]) -> str:
        literal = match[1] or _reckoned_with(match)
        if not literal:
            return match[0]
        name = "ŧ" + literal.replace(":", "", 1) if ":" in literal else re.sub(r"[^\d.]", "ş", literal)
        name = re.sub("[: ]", "_", name).ljust(len(match[0]), "_")
        written[name] = literal
        return name

    def back(place: Span) -> Span:
        return replace(place, text=text) if place.text == hidden else place

    def restored(node: Node) -> Node:
        place = back(node.span or span)
        return (
            _literal(written[node.value], place)
            if node.kind == "name" and node.value in written
            else replace(node, span=place)
        )

    hidden = _IN_A_FORMULA.sub(masked, text)
    if not written:
        return parse(text, span)
    try:
        return parse(hidden, replace(span, text=hidden) if span.text == text else span).rewritten(restored)
    except ParseError as error:
        raise ParseError(back(error.problem.span), error.problem.message, error.problem.hint) from None


def _literal(written: str, span: Span) -> Node:
    number = parse_quantity(written) or 0.0
    if ":" not in written or number >= 1:
        return constant(number, span)
    minutes, seconds = divmod(round(number * SECONDS_A_DAY), 60)
    return Node("call", "TIME", tuple(map(constant, (*divmod(minutes, 60), seconds))), span)


def as_written(node: Node) -> str:
    """The characters of the model file that a constant or a name came from. Those of our own patterns have others."""
    span = node.span
    return (
        "" if span is None else span.text[slice(*span.part)].strip('"') if span.part else span.text.strip().lstrip("=")
    )


def shares_of_a_day(cells: Sequence[float | str]) -> list[float] | None:
    """A column of clock times such as `8:30`, or else of durations such as `1:42.5`. None if it is neither."""
    times = [time for cell in cells if WITH_UNIT.fullmatch(str(cell)) and (time := clock_time(str(cell))) is not None]
    if len(times) < len(cells):
        times = [seconds / SECONDS_A_DAY for cell in cells if (seconds := duration(str(cell))) is not None]
    return times if len(times) == len(cells) else None
