"""Deciding which strip is which of a table's columns.

The merit of a choice is, roughly, the logarithm of the odds that it is no coincidence. Most of it comes from cells
that follow by the model's rules. Headers and the flow of data settle what those leave open. A beam search gives the
columns out one by one, and single changes then improve the best outcome.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from workbook.marking.locate.headers import NAMED
from workbook.marking.locate.own.fits import ROWS_TRIED, Choice, Fit, Fits
from workbook.marking.locate.own.options import Option

_CERTAIN = 0.95
_BEAM, _NARROWEST_BEAM, _BEAM_BUDGET = 60, 8, 15_000
_MOST_SWAPS = 3
_PINNED = 1000.0
_TIE = 0.01
"""What row 1 is worth. It only tells apart columns that are alike in all other rows."""
DEBT = 1.5
"""An option needs its header or its numbers to speak for it."""
HEADER = 4.0
FLOW = 2.0
"""It tells a worked column from a copy with the same numbers."""
DIFFERENCE = 0.6
"""The cost of a cell that does not follow. However many there are, it may be a wrong rule, so they cost 1 at most."""
PERFECT = 2.0
SHAPE = 1.0
HOPE = 0.4
"""What the beam expects of each cell whose rule cannot be tried yet, and what a cell of some other lookup is worth."""


def merit_of_fit(fit: Fit) -> float:
    if fit.share < 0.5 and not fit.looks_up:
        return -1.0
    follows = max(fit.surprise - DIFFERENCE * fit.differing, -1.0) + PERFECT * (fit.agreeing > 0 == fit.differing)
    follows += _TIE * fit.starts_alike
    follows = max(follows, DEBT + 0.1) if fit.has_few_slips and fit.agreeing else follows
    return max(follows, HOPE * (fit.agreeing + fit.differing)) if fit.looks_up else follows


class _State(NamedTuple):
    merit: float
    promise: float
    choice: Choice
    waiting: tuple[str, ...]
    """The columns whose rules cannot be tried yet."""


@dataclass(frozen=True)
class Matcher:
    fits: Fits
    options: Mapping[str, list[Option]]
    pinned: frozenset[str] = frozenset()

    def prior(self, key: str, option: Option | None) -> float:
        if option is None:
            return 0.0
        header = HEADER * (max(option.likeness - 0.3, 0) / 0.7) ** 1.5
        return float(header - DEBT + _PINNED * (key in self.pinned))

    def evidence(self, key: str, choice: Choice) -> float | None:
        """None while its rule cannot be tried."""
        if (option := choice[key]) is None:
            return 0.0
        if (fit := self.fits.of(key, choice)) is None:
            return None
        if key in self.fits.drawn:
            return max(merit_of_fit(fit), 0) * (fit.share > 0.5)
        if self.fits.model.columns[key].counts_rows:
            return PERFECT * (fit.differing == 0)
        return merit_of_fit(fit) + FLOW * (self.flow(key, option, choice) or 0)

    def flow(self, key: str, option: Option, choice: Choice) -> float | None:
        """How far its formula reads the strips that the model's rule does, from 0 to 1. None if it is typed."""
        sources = self.fits.sources(self.fits.reads[key], choice)
        if option.strip.reads is None or sources is None:
            return None
        wanted = {each.strip.column for _, each in sources.chosen} - {option.strip.column}
        return len(wanted & option.strip.reads) / max(len(wanted | option.strip.reads), 1)

    def merit(self, choice: Choice) -> float:
        return sum(self.prior(key, option) + (self.evidence(key, choice) or 0.0) for key, option in choice.items())

    def alternatives(self, key: str) -> list[Option | None]:
        return [*self.options[key], *([] if key in self.pinned and self.options[key] else [None])]

    def order(self) -> list[str]:
        """Such that each rule can be tried as soon as may be. Draws come last, since any strip could be one."""
        order: list[str] = []
        worked = [key for key in self.fits.orders[1] if key not in self.fits.drawn]
        while left := [key for key in worked if key not in order]:
            needs = [[n for n in dict.fromkeys([*self.fits.reads[key], key]) if n in left] for key in left]
            order += sorted(needs, key=len)[0]
        return order + [key for key in self.fits.orders[1] if key in self.fits.drawn]

    def promise(self, key: str, option: Option, choice: Choice) -> float:
        """Guides the beam where no rule can be tried yet: a likely shape, and formulas that read the right strips."""
        links = [(option, choice.get(read)) for read in self.fits.reads[key] if read != key]
        links += [(held, option) for name, held in choice.items() if held and key in self.fits.reads[name]]
        reading = [b.strip.column in a.strip.reads for a, b in links if a and b and a.strip.reads is not None]
        return SHAPE * option.shape + sum(reading) - reading.count(False)

    def beam(self) -> Choice:
        beam: list[_State] = [_State(0.0, 0.0, {}, ())]
        width = max(_NARROWEST_BEAM, min(_BEAM, _BEAM_BUDGET // max(1, sum(map(len, self.options.values())))))
        hope = HOPE * min(self.fits.rows, ROWS_TRIED)
        for key in self.order():
            grown = [
                self.grown(state, key, option)
                for state in beam
                for option in self.alternatives(key)
                if option is None or not any(held and option.excludes(held) for held in state.choice.values())
            ]
            beam = sorted(grown, key=lambda n: -n.merit - n.promise - hope * len(n.waiting))[:width] or beam
        return max(beam, key=lambda state: state.merit).choice

    def grown(self, state: _State, key: str, option: Option | None) -> _State:
        larger = {**state.choice, key: option}
        due = [n for n in state.waiting if all(read in larger for read in self.fits.reads[n])]
        weighed = {each: self.evidence(each, larger) for each in (*due, key)}
        return _State(
            state.merit + self.prior(key, option) + sum(filter(None, weighed.values())),
            state.promise + (self.promise(key, option, state.choice) if option else 0.0),
            larger,
            tuple(each for each in (*state.waiting, key) if weighed.get(each) is None),
        )

    def by_headers(self) -> Choice:
        choice: dict[str, Option | None] = dict.fromkeys(self.options)
        offers = [(key, each) for key in self.options for each in self.options[key] if self.prior(key, each) > -0.5]
        for key, option in sorted(offers, key=lambda offer: -self.prior(*offer)):
            if choice[key] is None and not any(each and option.excludes(each) for each in choice.values()):
                choice[key] = option
        return choice

    def changed(self, choice: Choice, key: str, option: Option | None) -> list[Choice]:
        """A column that held the strip is left out, or takes this column's old one."""
        old = choice[key]
        losers = [n for n, held in choice.items() if n != key and option and held and option.excludes(held)]
        without = {**choice, **dict.fromkeys(losers), key: option}
        others = [each for name, each in without.items() if each and name != key]
        swaps = [each for each in self.options[losers[0]] if each.strip is old.strip] if losers and old else []
        return [without, *({**without, losers[0]: n} for n in swaps if not any(map(n.excludes, others)))]

    def is_exact(self, key: str, choice: Choice) -> bool:
        """True if no other strip could do better."""
        fit, option = self.fits.of(key, choice), choice[key]
        return bool(fit and option and not fit.differing and fit.surprise > 10 and option.likeness >= _CERTAIN)

    def improved(self, choice: Choice) -> Choice:
        choice = {**dict.fromkeys(self.options), **choice}
        moves = [(key, each) for key in self.fits.orders[1] for each in self.alternatives(key)]
        merit, better = self.merit(choice), True
        while better:
            better = False
            for key, option in moves:
                settled = option and (
                    self.is_exact(key, choice)
                    or any(
                        held and option.excludes(held) and self.is_exact(name, choice) for name, held in choice.items()
                    )
                )
                for changed in () if settled or choice[key] is option else self.changed(choice, key, option):
                    if (new := self.merit(changed)) > merit + 1e-9:
                        choice, merit, better = changed, new, True
        return choice

    def best(self) -> Choice:
        choice = self.improved(self.by_headers())
        fits = [self.fits.of(key, choice) for key, option in choice.items() if option and key not in self.fits.drawn]
        used = {option.strip.column for option in choice.values() if option}
        spare = any(
            each.strip.column not in used for key, held in choice.items() if not held for each in self.options[key]
        )
        if spare or not all(fit is None or fit.share > 0.9 for fit in fits) or not any(fits):
            choice = max(choice, self.improved(self.beam()), key=self.merit)
        return self.with_slipped_columns(max([choice, *self.untangled(choice)], key=self.merit))

    def untangled(self, choice: Choice) -> Iterator[Choice]:
        """A column may fail because two chains of columns are crossed, which no single change undoes.

        So the weakest pairs around it change places, and are held there while the others follow.
        """
        unnamed = {
            key: option for key, option in choice.items() if option and option.likeness < NAMED and not option.partial
        }
        fits = {key: self.fits.of(key, choice) for key in unnamed if key not in self.fits.drawn}
        failing = [key for key, fit in fits.items() if fit and fit.share < 0.5 and not fit.looks_up]
        near = {*failing, *(read for key in failing for read in self.fits.reads[key])}
        suspects = [key for key, fit in fits.items() if key in near or fit is None] if failing else []
        swaps = [
            {one: first, other: second}
            for one, other in combinations(suspects, 2)
            if (first := self.option_on(one, unnamed[other])) and (second := self.option_on(other, unnamed[one]))
        ]
        swaps.sort(key=lambda swap: sum(self.evidence(key, choice) or 0 for key in swap))
        for swap in swaps[:_MOST_SWAPS]:
            options = {**self.options, **{key: [option] for key, option in swap.items()}}
            yield Matcher(self.fits, options, self.pinned.union(swap)).improved({**choice, **swap})

    def option_on(self, key: str, like: Option) -> Option | None:
        return next((each for each in self.options[key] if each.strip is like.strip), None)

    def with_slipped_columns(self, choice: Choice) -> Choice:
        """A slip that later cells did not carry forward makes those follow better without the column. It stays."""
        for key in (key for key in self.fits.orders[1] if not choice[key] and key not in self.fits.drawn):
            free = [n for n in self.options[key] if not any(held and n.excludes(held) for held in choice.values())]
            wider = [{**choice, key: option} for option in free]
            slipped = [each for each in wider if (fit := self.fits.of(key, each)) and fit.has_few_slips and fit.telling]
            choice = max(slipped, key=self.merit, default=choice)
        return choice
