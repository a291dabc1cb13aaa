"""The text functions that only workbooks use: searching, splitting, characters, and numbers as text."""

import re
from functools import partial
from typing import Any

from workbook.formulas import values
from workbook.formulas.functions import search
from workbook.formulas.functions.formats import formatted
from workbook.formulas.functions.grids import MISSING, from_lines
from workbook.formulas.functions.information import strict_number
from workbook.formulas.functions.maths import round_cell
from workbook.formulas.functions.text import character_count, joined, substituted, texts_in, topic
from workbook.formulas.ranges import Range
from workbook.formulas.table import OMITTED
from workbook.formulas.values import Fault, defined, within_a_cell
from workbook.formulas.work import reserve, spend


def _search(wanted: str, text: str, start: float) -> float:
    """The first run of the pattern is found first, so that no place is tried twice."""
    first = character_count(start, 1) - 1
    spend(len(text) * len(wanted) / 200)
    wanted = re.sub(r"(~[*?~])|~", r"\1", wanted)
    head = re.match(r"(?:~[*?~]|[^*])*", wanted)[0]  # type: ignore[index]
    found = search.wildcards(head).search(text, first)
    if first > len(text) or found is None or not search.fits(text[found.start() :], wanted + "*"):
        raise Fault("#VALUE!", f'"{wanted}" is not in "{text}"')
    return found.start() + 1.0


def _substitute(text: str, old: str, new: str, which: Any) -> str:
    if which is OMITTED:
        return substituted(text, old, new)
    count = character_count(which, 1)
    parts = text.split(old, count) if old else []
    return within_a_cell(old.join(parts[:-1]) + new + parts[-1]) if len(parts) > count else text


def _replace(text: str, start: float, count: float, new: str) -> str:
    first = character_count(start, 1) - 1
    return within_a_cell(text[:first] + new + text[first + character_count(count) :])


def _character(code: float) -> str:
    if not 1 <= code < 256:
        raise Fault("#VALUE!", f"there is no character {code:g}")
    return bytes([int(code)]).decode("cp1252", "ignore") or chr(int(code))


def _unicode_character(code: float) -> str:
    if not 1 <= code < 0x110000 or 0xD800 <= code < 0xE000:
        raise Fault("#VALUE!", f"there is no character {code:g}")
    return chr(int(code))


def _first(text: str) -> str:
    if not text:
        raise Fault("#VALUE!", "a blank has no first character")
    return text[0]


def _fixed(x: float, decimals: float, plain: bool, pattern: str = "{0}") -> str:
    if decimals > 127:
        raise Fault("#VALUE!", "it asks for more than 127 decimals")
    digits = ("0" if plain else "#,##0") + ("." + "0" * int(decimals) if decimals >= 1 else "")
    return formatted(round_cell(x, decimals), pattern.format(digits))


def _number_value(text: str, decimal: Any, group: Any) -> float:
    decimal, group = "." if decimal is OMITTED else _first(decimal), "," if group is OMITTED else group[:1]
    whole, point, fraction = "".join(text.split()).partition(decimal)
    if group and group in fraction:
        raise Fault("#VALUE!", f'"{text}" is no number')
    plain = whole.replace(group, "") + "." * len(point) + fraction
    return values.cell_number(plain.rstrip("%") or "0") / 100.0 ** (len(plain) - len(plain.rstrip("%")))


def _marks(separators: Any, text: str, any_case: Any) -> re.Pattern[str]:
    marks = sorted(texts_in(separators), key=len, reverse=True)
    spend(len(text) * sum(map(len, marks)) / 200)
    return re.compile("|".join(map(re.escape, marks)), re.IGNORECASE if any_case else 0)


def _split(text: str, across: Any, down: Any, skip_blank: bool, any_case: float, filling: Any) -> Range:
    def parts(words: str, separators: Any) -> list[str]:
        found = [words] if separators is OMITTED else _marks(separators, words, any_case).split(words)
        return [part for part in found if part or not skip_blank]

    if not text or (across is down is OMITTED) or "" in texts_in(*(x for x in (across, down) if x is not OMITTED)):
        raise Fault("#VALUE!", "TEXTSPLIT needs a text and a separator")
    rows = [row for line in parts(text, down) if (row := parts(line, across))]
    reserve(len(rows), width := max(map(len, rows), default=0))
    return from_lines([row + [MISSING if filling is OMITTED else filling] * (width - len(row)) for row in rows])


def _beside(after: bool, text: str, separators: Range, which: Any, any_case: float, ends: float, otherwise: Any) -> Any:
    count = 1 if which is OMITTED else int(which)
    if count == 0 or abs(count) > max(len(text), 1):
        raise Fault("#VALUE!", f"it asks for separator number {count}")
    spans = [found.span() for found in _marks(separators, text, any_case).finditer(text)][:: 1 if count > 0 else -1]
    spans += [(len(text), len(text)) if count > 0 else (0, 0)] * bool(ends)
    if abs(count) > len(spans):
        return defined(Fault("#N/A", "its separator is not in the text") if otherwise is OMITTED else otherwise)
    start, stop = spans[abs(count) - 1]
    return text[stop:] if after else text[:start]


topic.widen("TEXTJOIN(pieces separator, logical skip_blank=?, pieces text)", joined, repeat=1)
topic.widen("SUBSTITUTE(text text, text old, text new, which=?)", _substitute)
topic.widen("VALUE(value x)", strict_number)
topic.for_sheets("SEARCH(text wanted, text text, start=1)", "FIND, in any case and with wildcards.", _search)
topic.for_sheets("REPLACE(text text, start, count, text new)", "Replaces characters by their place.", _replace)
topic.for_sheets("PROPER(text text)", "With a capital to each word.", str.title)
topic.for_sheets("CLEAN(text text)", "Without control characters.", lambda text: re.sub("[\0-\x1f]", "", text))
topic.for_sheets("CHAR(code)", "The character with a code.", _character)
topic.for_sheets("CODE(text text)", "Its first code.", lambda text: float(_first(text).encode("cp1252", "replace")[0]))
topic.for_sheets("UNICHAR(code)", "The character with a Unicode number.", _unicode_character)
topic.for_sheets("UNICODE(text text)", "Its first Unicode number.", lambda text: float(ord(_first(text))))
topic.for_sheets("FIXED(x, decimals=2, logical plain=FALSE)", "A number as text.", _fixed)
topic.for_sheets("DOLLAR(x, decimals=2)", "Money as text.", partial(_fixed, plain=False, pattern="${0};(${0})"))
topic.for_sheets("NUMBERVALUE(text text, text decimal=?, text group=?)", "A number in any language.", _number_value)
topic.for_sheets(
    "HYPERLINK(value link, value label=?)", "Its label.", lambda link, label: link if label is OMITTED else label
)
topic.for_sheets(
    "TEXTSPLIT(text text, array across=?, array down=?, logical skip_blank=FALSE, any_case=0, attempt filling=?)",
    "Its parts.",
    _split,
    many=True,
)
for _name in ("BEFORE", "AFTER"):
    topic.for_sheets(
        f"TEXT{_name}(text text, array separator, which=?, any_case=0, ends=0, attempt otherwise=?)",
        f"What stands {_name.lower()} a separator.",
        partial(_beside, _name == "AFTER"),
    )
