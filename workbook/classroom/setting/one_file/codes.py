"""The check code of an id, worked out alike here and by a sheet's formulas.

Each character counts by its distance from "0" and its place from the right, so leading zeros count for nothing.
Every step is a whole number below 10^13, which all spreadsheets hold exactly.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from workbook.classroom.roster import Person
from workbook.classroom.setting.variants import derived
from workbook.errors import WorkbookError

PLACES = 64
"""So many characters count, from the right."""

_PRIME = 999_983
_LAST_CHARACTER = "\uffff"  # Excel takes a later one for two.
_EVENED = {" ": "", "\xa0": "", "İ": "i", "ı": "i", "\u0307": "", "ς": "σ"}
"""Spaces, and the letters whose lower case depends on the program and its language."""


def tidied(typed: str) -> str:
    """What counts of an id."""
    evened = "".join(_EVENED.get(each, each) for each in typed.lower() if each >= " ")
    return evened[-PLACES:].lstrip("0") or evened[:1]


def tidying(cell: str) -> str:
    """The same as a formula, but for the zeros."""
    formula = f'LOWER(CLEAN({cell}&""))'
    for old, new in _EVENED.items():
        formula = f'SUBSTITUTE({formula},"{old}","{new}")'
    return formula


def keys_of(people: Iterable[Person]) -> dict[str, str]:
    """The student for all that may be typed, tidied: each id, and each alias that is nobody else's.

    Raises WorkbookError for ids that a sheet could not tell apart.
    """
    owners: dict[str, str] = {}
    sharers: dict[str, set[str]] = defaultdict(set)
    for person in people:
        if not tidied(person.id) or max(person.id) > _LAST_CHARACTER:
            raise WorkbookError(f'A sheet cannot read the id "{person.id}". Choose other ids with --id-column.')
        if (other := owners.setdefault(tidied(person.id), person.id)) != person.id:
            raise WorkbookError(
                f'One file cannot tell the ids "{other}" and "{person.id}" apart: it overlooks letter case, spaces, '
                f"leading zeros and all but the last {PLACES} characters. Choose other ids with --id-column."
            )
        for alias in person.aliases:
            sharers[tidied(alias)].add(person.id)
    return {key: min(ids) for key, ids in sharers.items() if key and len(ids) == 1} | owners


@dataclass(frozen=True)
class Coder:
    """Two weighted sums of the characters, each mixed with the other's square so that like ids have unlike codes."""

    weights: tuple[tuple[int, ...], ...]
    salts: tuple[int, ...]

    def code(self, key: str) -> int:
        characters = [ord(each) - ord("0") for each in key.rjust(PLACES, "0")]
        older, newer = (sum(map(int.__mul__, characters, weights)) % _PRIME for weights in self.weights)
        for salt in self.salts:
            older, newer = newer, (older + newer * newer + salt) % _PRIME
        return older * _PRIME + newer

    def steps(self, characters: str, weights: Iterable[str], cells: list[str]) -> list[str]:
        """The formulas of `cells`, of which the last gives the code. The other arguments are ranges."""
        sums = [f"=MOD(SUMPRODUCT({characters},{each}),{_PRIME})" for each in weights]
        mixed = [
            f"=MOD({older}+{newer}*{newer}+{salt},{_PRIME})"
            for older, newer, salt in zip(cells, cells[1:], self.salts, strict=False)
        ]
        return [*sums, *mixed, f"={cells[-3]}*{_PRIME}+{cells[-2]}"]

    @property
    def step_count(self) -> int:
        return len(self.weights) + len(self.salts) + 1


def coder_for(secret: str, keys: Mapping[str, str]) -> Coder:
    """The assignment's first that gives all the keys different codes."""

    def numbers(count: int, *purpose: int) -> tuple[int, ...]:
        return tuple(1 + derived(secret, "code", *purpose, at) % (_PRIME - 1) for at in range(count))

    coders = (Coder((numbers(PLACES, n, 0), numbers(PLACES, n, 1)), numbers(3, n, 2)) for n in itertools.count())
    return next(coder for coder in coders if len(set(map(coder.code, keys))) == len(keys))
