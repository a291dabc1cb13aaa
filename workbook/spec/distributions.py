"""Distributions. One of values becomes an ordinary table; PICK becomes a LOOKUP in it, or a family's formula."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from workbook.formulas.parser import expand
from workbook.formulas.source import Span
from workbook.formulas.tree import ROW, Node, constant
from workbook.formulas.values import Value
from workbook.language import say, say_counted
from workbook.spec.chances import listed_chances, total_of_chances
from workbook.spec.document import Item
from workbook.spec.families import family_of, read_family
from workbook.spec.ignored import Ignored, read_ignored
from workbook.spec.labels import LABEL_KEYS, labelled, one_of, words
from workbook.spec.model import Column, Result, Stream, Table
from workbook.spec.problems import Problems, refusal
from workbook.spec.quantities import parse_quantity
from workbook.spec.rows import make_column
from workbook.spec.streams import MOST_DIGITS

MOST_VALUES = 5000

Resolve = Callable[[Item], Node]


@dataclass
class Distribution:
    """What a distribution adds to the model, and how to pick from it."""

    name: str
    label: str
    digits: int | None = None
    ignored: Ignored | None = None
    cases: dict[Value | None, Callable[[Node], Node]] = field(default_factory=dict)
    """How a number picks a value: for each case of a choosing column, or under None."""
    description: str = ""
    tables: list[Table] = field(default_factory=list)
    streams: list[Stream] = field(default_factory=list)
    checks: list[Result] = field(default_factory=list)


def read_distribution(item: Item, from_zero: bool, resolve: Resolve, problems: Problems) -> Distribution:
    if family := family_of(item):
        naming = _naming(item, item.entries())
        pick, description = read_family(family, item, resolve, problems)
        return Distribution(naming["name"], naming["label"], cases={None: pick}, description=description)
    fields = item.fields(
        ("values", "probabilities", "frequencies", "digits", "ignore", "interpolate", "family", *LABEL_KEYS), problems
    )
    one_of(item, fields, "values", "family")
    naming = _naming(item, fields)
    digits = fields["digits"].whole(1, MOST_DIGITS) if "digits" in fields else None
    ignored = read_ignored(fields["ignore"], digits, from_zero) if "ignore" in fields else None
    distribution = Distribution(naming["name"], naming["label"], digits, ignored)
    weights = fields.get(one_of(item, fields, "probabilities", "frequencies", needed=False) or "")
    by_case = weights.entries() if weights and isinstance(weights.value, dict) else {"": weights}
    for case, chances in by_case.items():
        with problems:
            maker = _TableMaker(distribution, naming, case, from_zero, resolve)
            if case and maker.name in (table.name for table in distribution.tables):
                raise refusal(item.place, f'two cases of "{item.name}" are both written like "{case}"')
            maker.fill(fields, chances)
            distribution.cases[replace(item, value=case).constant() if case else None] = maker.pick
    return distribution


def _naming(item: Item, fields: dict[str, Item]) -> dict[str, Any]:
    naming = labelled(item, fields)
    return naming if "label" in fields else naming | {"label": words(item.name.removesuffix("_table") or item.name)}


class _TableMaker:
    """Writes the columns of one random-digit assignment."""

    def __init__(
        self, distribution: Distribution, naming: dict[str, Any], case: str, from_zero: bool, resolve: Resolve
    ) -> None:
        self.distribution, self.naming, self.from_zero, self.resolve = distribution, naming, from_zero, resolve
        self.name = distribution.name + (re.sub(r"\W", "_", f"_{case}") if case else "")
        self.label = f"{distribution.label}: {case}" if case else distribution.label
        self.span: Span = naming["span"]
        self.columns: dict[str, Column] = {}

    def fill(self, fields: dict[str, Item], weights: Item | None) -> None:
        values = fields["values"].items()
        smooth = "interpolate" in fields and fields["interpolate"].flag()
        count = len(values) - smooth
        if not 1 <= count <= MOST_VALUES:
            raise refusal(
                fields["values"].place, f'"{self.name}" must have from {1 + smooth} to {MOST_VALUES:,} values'
            )
        looks = {"format": fields["values"].format_written()}
        looks |= {key: self.naming[key] for key in ("unit", "format") if key in self.naming}
        label, ignored = self.distribution.label, self.distribution.ignored
        if smooth:
            one_of(fields["interpolate"], fields, "interpolate", "digits")
            points = [each.number() for each in values]
            if points != sorted(points):
                raise refusal(fields["values"].place, f'the values of "{self.name}" must ascend, to be interpolated')
            self.given("value", say("{label}, from", label=label), points[:-1], **looks)
            self.given("upper", say("{label}, to", label=label), points[1:], **looks)
        else:
            self.given("value", label, [self.entry(each, each.text().startswith("=")) for each in values], **looks)
        self.chances(weights, count, fields)
        self.assignment(smooth)
        table = Table(
            name=self.name,
            label=say("{label} (ignore {digits})", label=self.label, digits=ignored.words) if ignored else self.label,
            span=self.span,
            rows=constant(count),
            columns=self.columns,
            role="distribution",
            digits=self.distribution.digits,
            usable=ignored.usable if ignored else None,
        )
        self.distribution.tables.append(table)

    def entry(self, item: Item, is_formula: bool) -> Value | Node:
        return self.resolve(item) if is_formula else item.constant()

    def given(self, name: str, label: str, cells: list[Any], **looks: Any) -> None:
        """Add a column that the problem states: data, or formulas of the parameters."""
        key = f"{self.name}.{name}"
        if any(isinstance(cell, Node) for cell in cells):
            choices = (cell if isinstance(cell, Node) else constant(cell, self.span) for cell in cells)
            formula, stream = Node("call", "CHOOSE", (ROW, *choices), self.span), None
        else:
            formula, stream = Node("dealt", (key, 1, 0), (), self.span), key
            self.distribution.streams.append(
                Stream(name=key, label=label, span=self.span, given=tuple(cells), recorded=True)
            )
        self.columns[name] = make_column(
            formula, name=name, table=self.name, label=label, span=self.span, stream=stream, marks=0, **looks
        )

    def worked(self, name: str, label: str, pattern: str, **fields: Any) -> None:
        self.columns[name] = make_column(
            self.formula(pattern), name=name, table=self.name, label=label, span=self.span, **fields
        )

    def formula(self, pattern: str, **more: Node) -> Node:
        """In a pattern, `x` is this row's cell, `x_above` the one above, and `x_all` the column."""
        digits = self.distribution.digits or 0
        names = {"top": constant(10**digits), "zeros": constant("0" * digits), **more}
        names["usable"] = constant(self.distribution.ignored.usable) if self.distribution.ignored else names["top"]
        for name in ("value", "upper", "frequency", "probability", "cumulative", "from", "to", "slope"):
            key = f"{self.name}.{name}"
            start = constant(-1 if name == "to" and self.from_zero else 0)
            names |= {
                name: Node("cell", key),
                f"{name}_above": Node("prev", key, (start,)),
                f"{name}_all": Node("whole", key),
            }
        return expand(pattern, self.span, **names)

    def chances(self, weights: Item | None, count: int, fields: dict[str, Item]) -> None:
        counted = "frequencies" in fields
        if weights is None:
            self.given("probability", say("Probability"), [1 / count] * count)
            self.check_digits([(1 / count, fields.get("digits"))], f"an equal chance of 1/{count}")
            return
        items = listed_chances(self.name, weights, fields["values"], count, counted)
        cells = [self.entry(each, not counted and parse_quantity(each.text()) is None) for each in items]
        numbers = [each.number(0) for each, cell in zip(items, cells, strict=True) if not isinstance(cell, Node)]
        if len(numbers) == count:
            total = total_of_chances(self.name, weights, numbers, counted)
            self.check_digits([(number / total, each) for number, each in zip(numbers, items, strict=True)])
        if counted:
            self.given("frequency", say("Frequency"), cells)
            self.worked("probability", say("Probability"), "frequency / SUM(frequency_all)")
        else:
            self.given("probability", say("Probability"), cells)

    def check_digits(self, chances: list[tuple[float, Item | None]], wording: str = "") -> None:
        def fits(count: int) -> list[bool]:
            return [abs(chance * count - round(chance * count)) < 1e-6 for chance, _ in chances]

        digits, ignored = self.distribution.digits, self.distribution.ignored
        if digits is None or all(fitting := fits(ignored.usable if ignored else 10**digits)):
            return
        chance, item = chances[fitting.index(False)]
        enough = next((more for more in range(digits, 7) if all(fits(10**more))), None)
        hint = 'Round the probabilities, "ignore" the highest digits, or leave out "digits" and pick by a number u.'
        if ignored or enough:
            hint = (
                f"Without {ignored.words}, {ignored.usable} numbers are left." if ignored else f"Use {enough} digits."
            )
        what = wording or f"the probability {chance:.6g}"
        raise refusal(
            item.place if item else self.span,
            f'{what} in "{self.name}" does not fit {digits} random digit{"s" * (digits > 1)}',
            hint,
        )

    def assignment(self, smooth: bool) -> None:
        """Sums of probabilities drift, so each bound is rounded: otherwise a number on it can take the wrong row."""
        digits = self.distribution.digits
        self.worked("cumulative", say("Cumulative probability"), "cumulative_above + probability")
        conditions = "ROUND(SUM(probability_all), 10) = 1, MIN(probability_all) >= 0"
        label = say("The probabilities add up to 1")
        if digits is None:
            self.worked("from", say("u from"), "ROUND(cumulative_above, 10)")
        else:
            zeros = "0" * digits
            self.worked("from", say("Digits from"), "to_above + 1", format=zeros)
            ignored = self.distribution.ignored
            last = "ROUND(cumulative * usable, 0)" + " - 1" * self.from_zero
            self.worked("to", say("Digits to"), last, format=zeros, rule=ignored.rule if ignored else "")
            shown = 'TEXT(MOD(from, top), zeros) & IF(to = from, "", "-" & TEXT(MOD(to, top), zeros))'
            self.worked(
                "range",
                say("Random-digit assignment"),
                f'IF(COUNT(from, to) < 2, "", IF(to < from, "{say("none")}", {shown}))',
                marks=0,
            )
            conditions += ", SUMPRODUCT(ABS(probability_all * usable - ROUND(probability_all * usable, 0))) < 0.001"
            label = say_counted(
                "The probabilities add up to 1 and fit {count} digit",
                "The probabilities add up to 1 and fit {count} digits",
                digits,
            )
        if smooth:
            self.worked("slope", say("Slope"), "IF(probability > 0, (upper - value) / probability, 0)")
        check = Result(
            name=f"{self.name}.sound",
            label=label,
            span=self.span,
            formula=self.formula(f"AND({conditions})"),
            role="check",
            table=self.name,
        )
        self.distribution.checks.append(check)

    def pick(self, number: Node) -> Node:
        if self.distribution.digits and not self.from_zero:
            number = self.formula("IF(u = 0, top, u)", u=number)
        pattern = "LOOKUP(u, from_all, value_all)"
        if self.distribution.ignored:
            pattern = f"IF(u {'>=' if self.from_zero else '>'} usable, NA(), {pattern})"
        if "slope" in self.columns:
            pattern += " + (u - LOOKUP(u, from_all, from_all)) * LOOKUP(u, from_all, slope_all)"
        return self.formula(pattern, u=number)
