"""Showing how a cell is worked out, with the student's own addresses and numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from workbook.compute.rules import Worksheet
from workbook.formulas.addresses import address, span_address
from workbook.formulas.parser import PRECEDENCE
from workbook.formulas.tree import CONSTANTS, RANGES, Node
from workbook.formulas.values import Fault
from workbook.language import say
from workbook.marking.answers import is_error, shown
from workbook.marking.follow_through import Trial, Verdict
from workbook.marking.judge.evidence import Evidence
from workbook.marking.key import Spot
from workbook.marking.model_rules import READING, rule_at
from workbook.marking.report.sentences import paragraph
from workbook.marking.report.showing import Showing

_LONGEST = 160
_SIGNS = {"*": "×"}
_UNTOLD = "\0"
"""Stands for what the sheet does not have. A step with it in is left out."""


@dataclass(frozen=True)
class WorkedExample:
    """The working of one cell in one trial."""

    evidence: Evidence
    trial: Trial
    spot: Spot

    @cached_property
    def showing(self) -> Showing:
        return Showing(self.evidence)

    @cached_property
    def formula(self) -> Node:
        return rule_at(self.evidence.model, self.spot)

    @property
    def expected(self) -> Any:
        return self.trial.due(self.spot)

    def value(self, node: Node) -> Any:
        return Worksheet(self.evidence.model, self.trial.own.values, self.trial.own.streams).rule(node)(self.spot[1])

    def answer(self, exactly: bool = False) -> str:
        return self.showing.value(self.spot[0], self.expected, exactly)

    def taken(self, node: Node) -> tuple[Node, list[tuple[Node, bool]]]:
        """The branch that applies, and the tests that led to it."""
        tests = []
        while node.calls("IF", "IFERROR") and not isinstance(outcome := self.value(node.args[0]), Fault):
            if node.calls("IFERROR"):
                node = node.args[0]
            else:
                tests.append((node.args[0], bool(outcome)))
                node = node.args[1 if outcome else 2]
        return node, tests

    def equation(self) -> str:
        """Such as `G21 + F21 = 77 + 3 = 80`. Empty where the sheet's cells would not bear it out."""
        node = self.taken(self.formula)[0]
        if not self._is_workable() or node.kind in CONSTANTS or node.stream or node.calls("LOOKUP"):
            return ""
        steps = dict.fromkeys([*self._steps(node), self.answer()])
        return " = ".join(steps) if len(steps) > 1 else ""

    def working(self) -> str:
        """A sentence on how the answer comes about."""
        node, tests = self.taken(self.formula)
        if equation := self.equation():
            return say("The working is {equation}.", equation=equation)
        if self._is_workable() and node.kind in CONSTANTS and tests:
            return self._condition(*tests[-1])
        if self._is_workable() and node.stream:
            label = self.evidence.model.streams[node.stream].label
            named = say('That is the next number of "{label}".', label=label)
            return named if self.evidence.placement.ours else say("That is the next of the given numbers.")
        return self._picked(node) or self.sources()

    def sources(self) -> str:
        """A sentence on the cells that it is worked out from, which gives no answer away."""
        places = dict.fromkeys(self._place(node) for node in self.formula.walk() if node.kind in READING)
        cells = [each for each in places if each and each != _UNTOLD]
        if not cells:
            return ""
        if len(cells) > 6 or _UNTOLD in places:
            return say("It depends on {cells}, among other things.", cells=", ".join(cells[:6]))
        return say("It is worked out from {cells}.", cells=", ".join(cells))

    def _is_workable(self) -> bool:
        """False if the rule gives an error, or the sheet shows some of its terms in other units than the model."""
        names = {self.spot[0], *(node.value for node in self.formula.walk() if node.kind in READING)}
        return self.trial.follows(self.spot) and names.isdisjoint(self.evidence.placement.views)

    def _steps(self, node: Node) -> list[str]:
        steps = (self._written(node, self._place), self._written(node, self._number))
        return [step for step in steps if len(step) <= _LONGEST and _UNTOLD not in step]

    def _condition(self, test: Node, holds: bool) -> str:
        steps = list(dict.fromkeys(self._steps(test)))
        if not steps:
            return ""
        words = steps[0] + "".join(f" ({each})" for each in steps[1:])
        return (
            say("That is because {test} is true.", test=words)
            if holds
            else say("That is because {test} is false.", test=words)
        )

    def _picked(self, node: Node) -> str:
        model, placement = self.evidence.model, self.evidence.placement
        if not (node.calls("LOOKUP") and node.args[1].kind == "whole"):
            return ""
        table, number = model.tables[node.args[1].value.partition(".")[0]], node.args[0]
        sources = {each for each in number.walk() if each.kind in READING}
        source, row = next(iter(sources), None), self.value(Node("call", "MATCH", node.args[:2]))
        if table.role != "distribution" or len(sources) != 1 or source is None or type(row) is not float:
            return ""
        keys = [f"{table.name}.{name}" for name in ("from", "to" if table.digits else "cumulative")]
        drawn, (low, high) = self.value(source), (self.trial.own.values[key][int(row) - 1] for key in keys)
        top = 10 ** (table.digits or 0)
        as_it_is = self.value(number) in (drawn, drawn or top) and type(low) is type(high) is float
        if (
            not as_it_is
            or {source.value, *keys} & placement.views.keys()
            or _UNTOLD in (self._place(source), self._number(source))
        ):
            return ""
        values = {"number": shown(drawn, table.digits), "cell": self._place(source)}
        if table.digits:
            bounds = "-".join(shown(each % top, table.digits) for each in (low, high))
            found = say("The digits {number} in {cell} fall in {bounds}.", bounds=bounds, **values)
        else:
            found = say(
                "{number} in {cell} lies from {low} to below {high}.", low=shown(low), high=shown(high), **values
            )
        return paragraph(found, say('See "{label}".', label=table.label) * placement.ours)

    def _rows(self, node: Node) -> range:
        """The rows that a node reads."""
        at, rows = self.spot[1] - (node.kind == "prev"), self.trial.own.rows.get(node.value.partition(".")[0], 1)
        return {"above": range(at), "whole": range(rows), "scalar": range(1)}.get(node.kind, range(max(at, 0), at + 1))

    def _place(self, node: Node) -> str | None:
        """The student's address for a node that reads cells."""
        if node.kind not in READING:
            return None
        placement, rows = self.evidence.placement, self._rows(node)
        cells = placement.cells.get(node.value, [])[rows.start : rows.stop]
        if not cells:
            return _UNTOLD
        sheet = f"{cells[0][0]}!" * (cells[0][0] != placement.cell(self.spot)[0])
        return sheet + (span_address(cells) if node.kind in RANGES else address(cells[0]))

    def _number(self, node: Node) -> str | None:
        """The value of a node that reads cells, unless those are empty or show an error."""
        whole = node.kind == "call" and any(each.kind in ("whole", "above", "each") for each in node.args)
        if not (whole or node.kind in ("cell", "prev", "scalar")):
            return None
        if any(self._has_gap(each) for each in node.walk() if each.kind in READING):
            return _UNTOLD
        timed = any(self.showing.is_time(each.value) for each in node.walk() if each.kind in READING)
        if node.calls("AVERAGE") and len(node.args) == 1 and not timed:
            return " / ".join(shown(self.value(Node("call", name, node.args))) for name in ("SUM", "COUNT"))
        value = self.value(node)
        if whole and timed:
            return _UNTOLD
        words = '""' if value == "" else shown(value) if whole else self.showing.value(node.value, value)
        return f"({words})" if words.startswith("-") else words

    def _has_gap(self, node: Node) -> bool:
        found, verdicts = self.trial.found.get(node.value, ()), self.trial.verdicts
        rows = (at for at in self._rows(node) if at < len(found))
        return any(is_error(found[at]) or verdicts.get((node.value, at)) is Verdict.MISSING for at in rows)

    def _written(self, node: Node, leaf: Callable[[Node], str | None], above: int = 0) -> str:
        node = self.taken(node)[0]
        if node.calls("LOOKUP"):
            return shown(self.value(node))
        if (words := leaf(node)) is not None:
            return f"({words})" if above and " / " in words else words
        if node.kind in CONSTANTS or node.kind == "row" or node.stream:
            return '""' if node.value == "" else shown(self.value(node))
        if node.kind != "call":
            inner = ", ".join(self._written(each, leaf) for each in node.args)
            if node.kind == "criterion" and node.args[0].kind == "number":
                return f'"{node.value}{inner}"'
            return f'"{node.value}" & {inner}' if node.kind == "criterion" and node.value not in ("", "=") else inner
        if node.value not in PRECEDENCE:
            return f"{node.value}({', '.join(self._written(each, leaf) for each in node.args)})"
        level = PRECEDENCE[node.value]
        parts = [self._written(each, leaf, level - (place == 0)) for place, each in enumerate(node.args)]
        alone = f"{parts[0]}%" if node.value == "%" else f"-{parts[0]}"
        words = f" {_SIGNS.get(node.value, node.value)} ".join(parts) if len(parts) > 1 else alone
        return words if level > above else f"({words})"
