"""What is known of an expression before it is computed.

The kinds are the type check. The rest lets the compiler leave out guards that cannot matter, and
lets the workbook keep the plain form of a formula where that is safe.
"""

import math
from dataclasses import dataclass, replace
from enum import Flag, auto
from functools import reduce

from workbook.formulas.values import Value


class Kind(Flag):
    NUMBER = auto()
    TEXT = auto()
    LOGICAL = auto()
    BLANK = auto()


@dataclass(frozen=True)
class Facts:
    """Bounds, `whole` and `decimal` speak of those values that are numbers."""

    kinds: Kind = Kind.NUMBER
    low: float = -math.inf
    high: float = math.inf
    whole: bool = False
    decimal: bool = False
    """Written with few digits, so that it comes back unchanged from being turned into text."""
    fallible: bool = False
    texts: frozenset[str] | None = None
    """All the texts that it can be, if it can be text and they are known."""

    def __or__(self, other: "Facts") -> "Facts":
        ours, theirs = (each.texts if Kind.TEXT in each.kinds else frozenset() for each in (self, other))
        return Facts(
            self.kinds | other.kinds,
            min(self.low, other.low),
            max(self.high, other.high),
            self.whole and other.whole,
            self.decimal and other.decimal,
            self.fallible or other.fallible,
            None if ours is None or theirs is None else ours | theirs or None,
        )

    @property
    def numeric(self) -> bool:
        return self.kinds == Kind.NUMBER

    @property
    def wordy(self) -> bool:
        """True if it can be text or blank."""
        return bool(self.kinds & (Kind.TEXT | Kind.BLANK))

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    def numbers_only(self) -> "Facts":
        """The facts left once blanks and text are skipped."""
        return replace(self if Kind.NUMBER in self.kinds else ZERO, kinds=Kind.NUMBER, fallible=self.fallible)

    def as_number(self) -> "Facts":
        """The facts of this value as arithmetic sees it."""
        facts = ANY_NUMBER if Kind.TEXT in self.kinds else self.numbers_only()
        if Kind.LOGICAL in self.kinds:
            facts |= between(0, 1, whole=True)
        return replace(facts, fallible=self.fallible or self.wordy)


def between(low: float, high: float, *, whole: bool = False, decimal: bool = False, fallible: bool = False) -> Facts:
    """A number within bounds. A bound that is NaN, as inf - inf gives, is no bound."""
    low, high = (-math.inf if math.isnan(low) else low), (math.inf if math.isnan(high) else high)
    return Facts(Kind.NUMBER, low, high, whole, decimal or whole, fallible)


def only(kinds: Kind, fallible: bool = False) -> Facts:
    """A value that is never a number."""
    return Facts(kinds, math.inf, -math.inf, True, True, fallible)


def of_value(value: Value) -> Facts:
    if isinstance(value, float):
        return between(value, value, whole=value.is_integer(), decimal=len(repr(value)) < 15)
    return LOGICAL if isinstance(value, bool) else only(Kind.TEXT if value else Kind.BLANK)


def union(*facts: Facts) -> Facts:
    return reduce(Facts.__or__, facts)


ANY_NUMBER = Facts()
RISKY_NUMBER = Facts(fallible=True)
ZERO = between(0, 0, whole=True)
COUNT = between(0, math.inf, whole=True)
LOGICAL = only(Kind.LOGICAL)
ANY_TEXT = only(Kind.TEXT | Kind.BLANK)
ANYTHING = Facts(Kind.NUMBER | Kind.TEXT | Kind.LOGICAL | Kind.BLANK)
