"""The formula functions that the compiled loop does itself. They are translated, and never run as Python.

Values are coded as in arrays. Each routine does the plain case with the cell form's own arithmetic, and raises Unsure
for the rest, which the cell form is then asked. No infinity or NaN is ever computed with.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any

from workbook.formulas.arrays import BLANK, CODE_STEP
from workbook.formulas.functions.maths import EXACT, floor_of_cell
from workbook.formulas.values import CLOSE, NEAR

Cells = Any
Several = tuple[float, ...]
Lazy = Callable[[], float]

HUGE = 2.0**900
"""A number from here up might soon be taken for text."""
SLOTS = 4096
"""How many answers to one question can be kept."""
_GOLDEN = (math.sqrt(5) - 1) / 2
_UNDER_ONE = math.nextafter(1.0, 0.0)

# The mailbox says where to go on and why the loop stopped. Then come the cells that a question is about.
ROW, LANE, ROWS, LANES, WATCHING, REASON, SUBJECT, ANSWER, DETAILS = range(9)
FINISHED, QUESTION, NUMBERS, TOO_LARGE = range(4)
# A lane's state is one of these, its length once it has ended, and the last row's cells.
GOING, ENDED, FAILED = range(3)


class Failure(Exception):
    """The formula's value is an error."""


class Unsure(Exception):
    """The cell form must decide."""


class Pause(Exception):
    """The loop returns, with its reason in the mailbox. Called again, it begins the same row afresh."""


class Overflow(Exception):
    """The whole step must go to another form."""


def span(start: float, stop: float) -> Iterable[float]:
    """`range`. The translator supplies this and the next four."""
    raise NotImplementedError


def head(cells: Cells, length: float) -> Cells:
    """The first so many cells."""


def choose_lane(lane: float) -> None:
    """Make every array stand for this lane's cells."""


def foresee(cells: Cells, place: float) -> None:
    """Have the processor fetch a cell that will soon be read. It need not exist."""


def shift(cells: Cells, start: float, count: float) -> None:
    """Move some packed cells one place on."""


def ask(mail: Cells, answers: Cells, question: float, start: float, keys: Several, *details: float) -> float:
    """The answer that is kept at `start`, if it has these keys after it. Otherwise the cell form puts it there."""
    known, place = True, start
    for key in keys:
        place += 1
        known &= answers[place] == key
        answers[place] = key
    if known:
        return defined(answers[start])
    mail[REASON], mail[SUBJECT], mail[ANSWER], place = QUESTION, question, start, DETAILS
    for detail in details:
        mail[place] = detail
        place += 1
    raise Pause


def recall(mail: Cells, answers: Cells, question: float, start: float, *details: float) -> float:
    """`ask`, where the answer depends on the details alone. It is kept in one of many slots, by their hash."""
    mixed = 0.0
    for detail in details:
        mixed = mixed * 89.5 + (detail / CODE_STEP if detail >= BLANK else detail) * _GOLDEN
        mixed -= math.floor(mixed)
    return ask(mail, answers, question, start + math.floor(mixed * (SLOTS - 1)) * (len(details) + 1), details, *details)


def draw(mail: Cells, stream: float, cells: Cells, beyond: Cells, place: float) -> float:
    """`beyond` holds what follows the stream's last number: an error, a blank, or 0 for more on request."""
    if place <= len(cells):
        foresee(cells, place + 1)
        return cells[place - 1]
    if beyond[0] != 0:
        return defined(beyond[0])
    mail[REASON], mail[SUBJECT], mail[DETAILS] = NUMBERS, stream, place
    raise Pause


def ready(x: float) -> float:
    """A value computed ahead, unless it is an error or too large."""
    if not abs(x) < HUGE:
        raise Unsure
    return x


def ready_for(drawn: float, values: Cells, place: float) -> float:
    if drawn >= BLANK:
        raise Unsure
    foresee(values, place + 1)
    return ready(values[place - 1])


def either(plain: Lazy, asked: Lazy) -> float:
    try:
        return plain()
    except Unsure:
        return asked()


def rescued(value: Lazy, otherwise: Lazy) -> float:
    try:
        return value()
    except Failure:
        return otherwise()


def failure() -> float:
    raise Failure


def defined(x: float) -> float:
    if x != x:
        raise Failure
    return x


def number(x: float) -> float:
    if x >= BLANK:
        raise Failure
    return x


def surely_number(x: float) -> float:
    if x >= BLANK:
        raise Unsure
    return x


def modest(x: float) -> float:
    if not abs(x) < HUGE:
        raise Overflow
    return x


def finite(x: float) -> float:
    if not abs(x) < math.inf:
        raise Failure
    return modest(x)


def or_zero(x: float) -> float:
    return x if x < BLANK else 0.0


def difference(a: float, b: float) -> float:
    """The cell form's, with one test in place of three."""
    gap = a - b
    return gap if abs(gap) > min(abs(b) * NEAR, _UNDER_ONE) else 0.0


def quotient(a: float, b: float) -> float:
    if b == 0:
        raise Failure
    return a / b


def power(base: float, exponent: float, raised: Callable[[float, float], float]) -> float:
    result = base * base if exponent == 2 else raised(base, exponent)
    if not abs(result) < HUGE or (base == 0 and exponent == 0):
        raise Unsure
    return result


def mod(a: float, b: float) -> float:
    if a == math.floor(a) and b == math.floor(b):
        return whole_mod(a, b)
    if b == 0 or abs(a) >= EXACT or abs(a / b) >= HUGE:
        raise Unsure
    return difference(a, b * floor_of_cell(a / b))


def whole_mod(a: float, b: float) -> float:
    if (b == 0) | (abs(a) + abs(b) >= EXACT):
        raise Unsure
    return a - b * math.floor(a / b)


def odd(x: float) -> bool:
    return math.trunc(x) != 2 * math.trunc(x / 2)


def ten_to(digits: float) -> float:
    if abs(digits) > 22:
        raise Unsure
    scale = 1.0
    for _ in span(0, abs(digits)):
        scale *= 10
    return scale


def rounded(x: float, digits: float, scale: float, nudge: float, direction: float) -> float:
    size = abs(x) * scale if digits >= 0 else abs(x) / scale
    if size >= 1e15:
        return x
    whole = floor_of_cell(direction * size + nudge)
    return math.copysign(whole / scale if digits >= 0 else whole * scale, x)


def close(a: float, b: float) -> bool:
    """True for different numbers that some rule of some spreadsheet might call equal."""
    return (abs(a - b) <= abs(b) * CLOSE) & (a != b)


def gap(mail: Cells, a: float, b: float) -> float:
    """What a comparison looks at. While doubts are collected, the cell form sees every close call."""
    if not close(a, b):
        return a - b
    if mail[WATCHING]:
        raise Unsure
    return difference(a, b)


def ordered_gap(mail: Cells, a: float, b: float) -> float:
    if a >= BLANK and b >= BLANK and a != b:
        raise Unsure
    return gap(mail, a, b)


def clear_gap(a: float, b: float) -> float:
    if close(a, b):
        raise Unsure
    return a - b


def chosen(index: float, *choices: Lazy) -> float:
    place = 0.0
    for choice in choices:
        place += 1
        if place == index:
            return choice()
    raise Failure
