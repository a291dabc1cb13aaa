"""A value in one of Excel's number formats, such as `#,##0.00`, `0.0E+00`, `# ?/?` or `d mmm h:mm`, in English."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from workbook.formulas import values
from workbook.formulas.functions.criteria import SIGNS, signed
from workbook.formulas.functions.maths import round_cell
from workbook.formulas.serials import LAST_DAY, MONTHS, SECONDS_A_DAY, date_of
from workbook.formulas.values import NUMERAL, Fault

Tokens = tuple[str, ...]

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|am/pm|a/p|e[-+]|y+|m+|d+|h+|s+|.', re.IGNORECASE | re.DOTALL)
_OF_TIME = re.compile(r"y+|m+|d+|h+|s+|am/pm|a/p|\[(h+|m+|s+)\]", re.IGNORECASE)
_PLACES = {"0": "0", "#": "", "?": " "}
"""What each place for a digit shows when it has none."""
_DAYS = ("Saturday", "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday")
_LONGEST = 255


def formatted(value: float | str, pattern: str) -> str:
    if (
        type(value) is float
        and 0 < len(pattern) < 16
        and not pattern.strip("0")
        and 0 <= value < 1e15
        and value.is_integer()
    ):
        return str(int(value)).zfill(len(pattern))  # Most cells of a simulation table.
    sections = _sections(pattern)
    if isinstance(value, str):
        tokens = sections[-1] if len(sections) == 4 or "@" in sections[-1] else ("@",)
        return "".join(value if token == "@" else _literal(token) for token in tokens)
    tokens, value = _section_for(value, [each for each in sections[:3] if "@" not in each] or [("General",)])
    if _is_of_time(tokens):
        return _moment(value, tokens)
    written = _number(abs(value), tokens)
    return "-" + written if value < 0 and written != _number(0.0, tokens) else written


@lru_cache(maxsize=256)
def _sections(pattern: str) -> tuple[Tokens, ...]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(pattern[:_LONGEST]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    if len(pattern) > _LONGEST or len(sections) > 4:
        raise Fault("#VALUE!", "TEXT does not know its format")
    return tuple(map(tuple, sections))


@lru_cache(maxsize=256)
def _is_of_time(tokens: Tokens) -> bool:
    return any(map(_OF_TIME.fullmatch, tokens))


def _section_for(value: float, sections: list[Tokens]) -> tuple[Tokens, float]:
    """The section that shows a number, and the number without a sign that the section writes itself."""
    usual = [(">=" if len(sections) == 2 else ">", "0"), ("<", "0")]
    for place, tokens in enumerate(sections[:-1]):
        own = [test for token in tokens if token[0] == "[" and (test := signed(token[1:-1]))[0]]
        sign, bound = own[0] if own and NUMERAL.fullmatch(own[0][1]) else usual[place]
        if SIGNS[sign](value, float(bound)):
            return tokens, abs(value) if sign == "<" and float(bound) <= 0 else value
    return sections[-1], abs(value) if len(sections) == 2 else value


def _literal(token: str) -> str:
    if token[0] == "[":
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    return {'"': token.strip('"'), "\\": token[1:], "_": " ", "*": ""}.get(token[0], token)


def _number(size: float, tokens: Tokens) -> str:
    lower = [token.lower() for token in tokens]
    if "general" in lower:
        general = f"{size:.{11 if 1e10 <= size < 1e11 else 10 if 1e-4 <= size < 1e11 else 6}G}"
        return "".join(general if token.lower() == "general" else _literal(token) for token in tokens)
    if mark := next((place for place, token in enumerate(lower) if token in ("e+", "e-")), 0):
        return _scientific(size, tokens[:mark], tokens[mark], tokens[mark + 1 :])
    if "/" in tokens[1:] and tokens[tokens.index("/") - 1] in _PLACES:
        return _fraction(size, tokens[: tokens.index("/")], tokens[tokens.index("/") + 1 :])
    return _decimal(size, tokens)


@lru_cache(maxsize=256)
def _layout(tokens: Tokens) -> tuple[Tokens, Tokens, int, int, bool]:
    """What stands before the point and from it on, the decimals, the power of ten that scales, and if it groups."""
    point = tokens.index(".") if "." in tokens else len(tokens)
    marks = "".join(token if token in (*_PLACES, ",", ".") else " " for token in tokens)
    thousands = sum(map(len, re.findall(r"(?<=[0#?]),+(?![0#?,])", marks)))
    before, after = (tuple(token for token in part if token != ",") for part in (tokens[:point], tokens[point:]))
    grouped = bool(re.search(r"[0#?],+[0#?]", marks[:point]))
    return before, after, sum(token in _PLACES for token in after), 2 * tokens.count("%") - 3 * thousands, grouped


def _decimal(size: float, tokens: Tokens) -> str:
    before, after, decimals, power, grouped = _layout(tokens)
    rounded = Decimal(f"{round_cell(size, decimals + power):.15g}")  # Past 15 digits, spreadsheets show zeros.
    whole, _, fraction = f"{rounded.scaleb(power):.{decimals}f}".partition(".")
    digits = iter(fraction.rstrip("0"))
    rest = "".join(next(digits, _PLACES[token]) if token in _PLACES else _literal(token) for token in after)
    return (
        _whole(whole.lstrip("0"), (*before, "#") if after and not set(before) & set(_PLACES) else before, grouped)
        + rest
    )


def _whole(digits: str, tokens: Tokens, grouped: bool = False) -> str:
    """Fill the places from the right. The first takes all the digits that are left."""
    places = [place for place, token in enumerate(tokens) if token in _PLACES]
    written = ["" if token in _PLACES else _literal(token) for token in tokens]
    for count in range(max(len(places), len(digits)) if places else 0):
        place = places[max(len(places) - 1 - count, 0)]
        digit = digits[-1 - count] if count < len(digits) else _PLACES[tokens[place]]
        written[place] = digit + "," * (grouped and count > 0 and count % 3 == 0 and digit.isdigit()) + written[place]
    return "".join(written)


def _scientific(size: float, tokens: Tokens, mark: str, exponent: Tokens) -> str:
    before, _, decimals, *_ = _layout(tokens)
    step = max(sum(token in _PLACES for token in before), 1)
    power = Decimal(repr(size)).adjusted() // step * step if size else 0
    if round_cell(size / 10.0**power, decimals) >= 10**step:
        power += step
    sign = "-" if power < 0 else mark[1].strip("-")
    return _decimal(size / 10.0**power, tokens) + mark[0] + sign + _whole(str(abs(power)), exponent)


def _fraction(size: float, above: Tokens, below: Tokens) -> str:
    start = max((place + 1 for place, token in enumerate(above) if token not in _PLACES), default=0)
    mixed = bool(set(above[:start]) & set(_PLACES))
    length = next((place for place, token in enumerate(below) if not (token in _PLACES or token.isdigit())), len(below))
    fixed = "".join(below[:length])
    if fixed.isdigit() and int(fixed):
        top, bottom = math.floor(size * int(fixed) + 0.5), int(fixed)
    else:
        top, bottom = Fraction(size).limit_denominator(max(10**length - 1, 1)).as_integer_ratio()
    whole, top = divmod(top, bottom) if mixed else (0, top)
    part = _whole(str(top), above[start:]) + "/" + str(bottom).ljust(fixed.count("?"))
    front = _whole(str(whole) if whole or not top else "", above[:start])
    return front + (" " * len(part) if mixed and not top else part) + "".join(map(_literal, below[length:]))


def _moment(value: float, tokens: Tokens) -> str:
    if not 0 <= value < LAST_DAY + 1:
        raise Fault("#VALUE!", f"{values.text(value)} is no date or time")
    decimals = tokens.count("0") if "." in tokens else 0
    seconds, part = divmod(math.floor(value * SECONDS_A_DAY * 10**decimals + 0.5), 10**decimals)
    codes = {place: token.lower() for place, token in enumerate(tokens) if _OF_TIME.fullmatch(token)}
    letters = " " + "".join(code.lstrip("[")[0] for code in codes.values()) + " "
    digits = iter(str(part).zfill(decimals))
    written = [next(digits, "0") if token == "0" else _literal(token) for token in tokens]
    for count, (place, code) in enumerate(codes.items()):
        if code in ("m", "mm") and (letters[count] == "h" or letters[count + 2] == "s"):
            code = "n" * len(code)
        written[place] = _part_of_moment(seconds, code, tokens[place], "a" in letters)
    return "".join(written)


def _part_of_moment(seconds: int, code: str, token: str, twelve_hours: bool) -> str:
    """`n` stands for minutes."""
    serial, hour = seconds // SECONDS_A_DAY, seconds // 3600 % 24
    year, month, day = date_of(serial)
    letter, size = code[0], len(code)
    if letter == "[":
        return str(seconds // {"h": 3600, "m": 60, "s": 1}[code[1]]).zfill(size - 2)
    if letter == "a":
        return (token.upper() if size > 3 else token).split("/")[hour >= 12]
    if letter == "y":
        return str(year)[0 if size > 2 else 2 :]
    if letter in "md" and size > 2:
        name = MONTHS[month - 1] if letter == "m" else _DAYS[serial % 7]
        return name[:3] if size == 3 else name[0] if code == "mmmmm" else name
    hour = (hour - 1) % 12 + 1 if twelve_hours else hour
    parts = {"m": month, "d": day, "h": hour, "n": seconds // 60 % 60, "s": seconds % 60}
    return str(parts[letter]).zfill(min(size, 2))
