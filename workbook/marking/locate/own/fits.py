"""How well a strip follows from others by the model's own rule for a column."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from workbook.compute.rules import Worksheet
from workbook.formulas.ranges import Range
from workbook.formulas.tree import Node
from workbook.formulas.values import Fault
from workbook.marking.answers import Standard, as_value, is_error
from workbook.marking.key import Key
from workbook.marking.locate.own.options import Option
from workbook.marking.model_rules import READING, condition_of, steps_of
from workbook.spec import Model
from workbook.spec.model import Table

ROWS_TRIED = 30
FEW_SLIPS = 0.65
"""With this share of cells that follow, the rest are slips."""

Choice = Mapping[str, Option | None]
"""The option taken for each column so far. None says that the student left it out."""


class Fit(NamedTuple):
    """Row 1 is left out, since people start their tables in different ways."""

    agreeing: int
    differing: int
    surprise: float
    """How unlikely the agreements are by chance, as a natural logarithm. A 0 among zeros says little."""
    telling: bool
    """True if it agrees on more than the commonest value."""
    starts_alike: bool
    looks_up: bool = False
    """True if it rises with the random numbers, as a pick from any distribution does."""

    @property
    def share(self) -> float:
        return self.agreeing / max(self.agreeing + self.differing, 1)

    @property
    def has_few_slips(self) -> bool:
        """True if it mostly follows, and in more than its zeros."""
        return self.share >= FEW_SLIPS and (self.telling or not self.differing)


class Sources(NamedTuple):
    """What a rule stands on."""

    absent: tuple[str, ...]
    """The columns that it must work out on its way."""
    chosen: tuple[tuple[str, Option], ...]


def _reads(table: Table, *formulas: Node) -> list[str]:
    nodes = (node for formula in formulas for node in formula.walk() if node.kind in READING)
    return [*dict.fromkeys(node.value for node in nodes if node.value.startswith(f"{table.name}."))]


@dataclass(frozen=True)
class Fits:
    """For one table of the model. With `streams_known`, draws that the sheet does not show are the key's."""

    model: Model
    table: Table
    key: Key
    rows: int
    streams_known: bool
    _fits: dict[tuple[str, Option, Sources], Fit] = field(default_factory=dict)
    _expected: dict[tuple[str, Sources], list[Any]] = field(default_factory=dict)

    @cached_property
    def orders(self) -> list[list[str]]:
        """The columns in the order of evaluation, for row 1 and for the rest."""
        own = {column.key for column in self.table.columns.values()}
        steps = [step for step in steps_of(self.model) if step.table == self.table.name]
        return [[key for n in steps for key in (n.first if first else n.rest) if key in own] for first in (True, False)]

    @cached_property
    def reads(self) -> dict[str, list[str]]:
        return {column.key: _reads(self.table, column.first, column.rest) for column in self.table.columns.values()}

    @cached_property
    def conditions(self) -> dict[str, tuple[Node, list[str]]]:
        tests = {column.key: condition_of(column.rest) for column in self.table.columns.values()}
        return {key: (test, _reads(self.table, test)) for key, test in tests.items() if test}

    @cached_property
    def drawn(self) -> set[str]:
        """The columns of random numbers and of recorded data, which follow from no other."""
        return {n.key for n in self.table.columns.values() if n.stream and not self.model.streams[n.stream].source}

    @cached_property
    def unknown(self) -> set[str]:
        streams = {key: self.model.streams[self.model.columns[key].stream or ""] for key in self.drawn}
        return {key for key, n in streams.items() if not (self.streams_known or (n.recorded and not n.redraw))}

    def sources(self, reads: list[str], choice: Choice) -> Sources | None:
        """None if they are not all chosen yet, or if one is a draw that the sheet does not show."""
        absent: list[str] = []
        chosen: dict[str, Option] = {}
        pending = list(reads)
        while pending:
            read = pending.pop()
            if read in chosen or read in absent:
                continue
            if read not in choice or ((option := choice[read]) is None and read in self.unknown):
                return None
            if option is None:
                absent.append(read)
                pending += self.reads[read]
            else:
                chosen[read] = option
                pending += self.conditions[read][1] if option.partial else ()
        return Sources(tuple(absent), tuple(chosen.items()))

    def worked_out(self, first: Node, rest: Node, sources: Sources, rows: int) -> list[Any]:
        """What a rule gives on each row of the student's cells."""
        cells = {key: option.plain for key, option in sources.chosen}
        partial = {key for key, option in sources.chosen if option.partial}
        values = self.key.values | {key: Range() if key in partial else each for key, each in cells.items()}
        values |= {key: Range() for key in sources.absent}
        sheet, columns = Worksheet(self.model, values, self.key.streams), self.model.columns
        for at in range(rows):
            if at < 2:
                formulas = {key: columns[key].formula(at == 0) for key in sources.absent}
                formulas |= {key: self.conditions[key][0] for key in partial}
                rules = [(key, sheet.rule(formulas[key])) for key in self.orders[at] if key in formulas]
            for key, rule in rules:
                value = rule(at)
                if key in partial:
                    value = cells[key][at] if value is True or (at == 0 and is_error(value)) else ""
                values[key].append("" if isinstance(value, Fault) else value)
        later = sheet.rule(rest)
        return [sheet.rule(first)(0), *map(later, range(1, rows))]

    def expected(self, key: str, sources: Sources) -> list[Any]:
        if (key, sources) not in self._expected:
            column = self.model.columns[key]
            self._expected[key, sources] = self.worked_out(
                column.first, column.rest, sources, min(self.rows, ROWS_TRIED)
            )
        return self._expected[key, sources]

    def of(self, key: str, choice: Choice) -> Fit | None:
        """None if the column is left out, or cannot be tried. A draw is held against the numbers that are given."""
        if (option := choice[key]) is None:
            return None
        if (sources := Sources((), ()) if key in self.drawn else self.sources(self.reads[key], choice)) is None:
            return None
        if (key, option, sources) not in self._fits:
            expected = self.key.values[key][:ROWS_TRIED] if key in self.drawn else self.expected(key, sources)
            draws = [each for name, each in sources.chosen if name in self.unknown]
            fit = _compared(option, expected, skip_blanks=bool(draws))  # They would agree whatever the draws were.
            if len(draws) == 1 and fit.differing:
                fit = fit._replace(looks_up=_rises_with(option, draws[0]))
            self._fits[key, option, sources] = fit
        return self._fits[key, option, sources]

    def is_a_multiple(self, key: str, choice: Choice) -> bool:
        """True if the strip holds what the rule gives, times some number other than 1."""
        option, sources = choice[key], self.sources(self.reads[key], choice)
        pairs = zip(option.plain, self.expected(key, sources), strict=False) if option and sources else ()
        ratios = [a / b if b else math.inf for a, b in pairs if type(a) is type(b) is float and (a or b)]
        return len(ratios) > 1 and 0 < min(ratios) <= max(ratios) < 1.01 * min(ratios) and abs(ratios[0] - 1) > 0.05

    def rows_off(self, key: str, choice: Choice) -> frozenset[int] | None:
        """The rows where a column's `when` does not hold on the student's own cells. None if that cannot be told."""
        test, reads = self.conditions[key]
        if (sources := self.sources(reads, choice)) is None:
            return None
        first = self.model.columns[key].first
        holds = self.worked_out(first.args[0] if first.calls("IF") else test, test, sources, self.rows)
        return frozenset(at for at, each in enumerate(holds) if each is False)


def _compared(option: Option, expected: list[Any], skip_blanks: bool) -> Fit:
    words = frozenset(each.lower() for each in expected if isinstance(each, str) and each)
    standard = Standard(rounding=True, lenient=True, words=words)

    def agree(value: Any, right: Any) -> bool:
        if type(value) is type(right) is float and abs(value - right) > 0.6:  # Most strips are far off: be quick.
            return False
        return not isinstance(right, Fault) and (value == right or standard.accepts(value, right))

    rows = [(value, right, agree(value, right)) for value, right in zip(option.values[1:], expected[1:], strict=False)]
    rows = [row for row in rows if not (row[1] == "" and (option.partial or (skip_blanks and row[2])))]
    counts, agreed = Counter(right for _, right, _ in rows), [right for _, right, same in rows if same]
    surprise = sum(math.log((len(rows) + 1) / counts[each]) for each in agreed)
    starts_alike = bool(expected) and standard.accepts(option.values[0], expected[0])
    return Fit(len(agreed), len(rows) - len(agreed), surprise, _is_telling(rows, counts), starts_alike)


def _is_telling(rows: list[tuple[Any, Any, bool]], counts: Counter[Any]) -> bool:
    """Waits that are mostly 0 must agree on half of the others, or be 0 in the same rows and be no mere count."""
    usual = max(counts, key=counts.__getitem__, default=None)
    unusual = [(as_value(value), same) for value, right, same in rows if right != usual]
    if unusual and 2 * sum(same for _, same in unusual) >= len(unusual):
        return True
    sizes = [value for value, _ in unusual if type(value) is float and value]
    return usual == 0 and all(same for _, right, same in rows if right == 0) and len(sizes) > 1 and max(sizes) > 3


def _rises_with(picks: Option, draws: Option) -> bool:
    pairs = zip(draws.plain[:ROWS_TRIED], picks.plain, strict=False)
    ordered = [
        pick for _, pick in sorted(pair for pair in pairs if type(pair[0]) is type(pair[1]) is float and pair[0])
    ]
    return len(ordered) > 5 and len(set(ordered)) > 2 and all(a <= b for a, b in pairwise(ordered))
