"""A checked model. It is immutable, and is all that computing, workbooks and marking know of a model file.

Shorthands are gone by now. A distribution or a chart's points is a table like any other, a family of columns
is its members, and PICK, `draw`, `when` and `first` are plain formulas.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from workbook.formulas.functions.text import shown
from workbook.formulas.parser import NAME
from workbook.formulas.source import Span
from workbook.formulas.tree import ROW, Node
from workbook.formulas.values import Fault, Value
from workbook.language import ENGLISH
from workbook.spec.document import Item
from workbook.spec.quantities import is_clock, is_money

FORMAT = 1
MOST_ROWS = 50_000_000
REDRAWN = "data.value"
"""The column of a stream's `redraw` that holds what is drawn."""
MARKS_BY = ("rules", "cells")


@dataclass(frozen=True, kw_only=True)
class Labelled:
    name: str
    label: str
    span: Span = field(repr=False)
    unit: str = ""
    format: str = ""
    """An Excel number format."""

    @property
    def header(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def has_unit(self) -> bool:
        """True for a clock time or money, which a bare number would not show."""
        return is_clock(self.format) or is_money(self.format)

    def shown(self, value: Value | Fault) -> str:
        """A value as its cell shows it, such as `8:30` or `$4.50`."""
        return shown(value, self.format)


@dataclass(frozen=True, kw_only=True)
class Marked(Labelled):
    """Something that a student works out."""

    aliases: tuple[str, ...] = ()
    marks: float = 1.0
    """For each cell, when cells are counted. With 0 it is not judged at all."""
    tolerance: float | None = None
    hint: str = ""
    rule: str = ""
    """A sentence that states how it is worked out. `Model.told` fills in its {parameters}."""


@dataclass(frozen=True, kw_only=True)
class Parameter(Labelled):
    value: Value
    choices: tuple[Value, ...] = ()
    least: float | None = None
    most: float | None = None
    vary: tuple[Value, ...] = ()
    """The values from which each student of a class gets one."""
    fixed: bool = False
    """True if it decides how many columns there are, which no cell of a workbook can change."""


@dataclass(frozen=True, kw_only=True)
class Stream(Labelled):
    digits: int | None = None
    decimals: int = 6
    given: tuple[Value, ...] | None = None
    recorded: bool = False
    """True if `given` holds data, and not random numbers. A seed leaves it alone unless there is a `redraw`."""
    redraw: "Model | None" = None
    """A model whose last column gives the data that a seed draws."""
    source: str | None = None
    """The column that feeds it."""
    then_blank: bool = False
    usable: int | None = None
    """How many of its numbers of digits are used, from the lowest, if the rest are ignored."""

    @property
    def is_random(self) -> bool:
        """True if a seed changes its numbers."""
        return self.source is None and bool(self.redraw or not self.recorded)

    def endless(self, seeded: bool) -> bool:
        """True if its numbers are generated, in a run with or without a seed."""
        return self.is_random and (seeded or self.given is None)


@dataclass(frozen=True, kw_only=True)
class Column(Marked):
    table: str
    first: Node
    rest: Node
    stream: str | None = None

    @property
    def key(self) -> str:
        return f"{self.table}.{self.name}"

    def formula(self, first: bool) -> Node:
        return self.first if first else self.rest

    @property
    def counts_rows(self) -> bool:
        return self.first == self.rest == ROW


@dataclass(frozen=True, kw_only=True)
class Table(Labelled):
    rows: Node
    columns: Mapping[str, Column]
    until: Column | None = None
    room: int = 0
    """The rows that a workbook keeps ready, where a parameter sets the count."""
    at_cap: str = "warn"
    role: Literal["table", "distribution", "chart"] = "table"
    digits: int | None = None
    usable: int | None = None
    """How many numbers a distribution's probabilities share, if it ignores some digits."""


@dataclass(frozen=True, kw_only=True)
class Result(Marked):
    formula: Node
    role: Literal["result", "check", "requirement", "working"] = "result"
    table: str | None = None
    """The distribution that a check belongs to."""


@dataclass(frozen=True, kw_only=True)
class Chart(Labelled):
    kind: str
    """line, scatter or bar."""
    x: str
    series: Mapping[str, str]
    """The columns to draw, with their labels."""
    x_label: str
    y_label: str
    guide: bool = False
    """True if the last series is a line to compare the points with."""


@dataclass(frozen=True)
class Question:
    """One that is answered in words, and that the teacher marks."""

    text: str
    marks: float = 1.0
    answer: str = ""
    """For the solution."""


@dataclass(frozen=True)
class Exercise:
    worked_rows: int = 0
    given: tuple[str, ...] = ()
    instructions: str = ""
    marks_by: str | None = None
    """What was chosen for this exercise in place of the model's `marking.by`."""
    live: bool = False
    replications: int = 0
    replicate: tuple[str, ...] = ()
    """The results to replicate. With none, it is the first that is random."""
    one_page: bool = False
    questions: tuple[Question, ...] = ()
    language: str = ENGLISH

    @property
    def is_live(self) -> bool:
        """True if the workbook draws its own random numbers."""
        return self.live or self.replications > 0

    @property
    def frozen(self) -> "Exercise":
        """The same with the run's own numbers, as on paper."""
        return replace(self, live=False, replications=0, replicate=())


@dataclass(frozen=True)
class Handout:
    """A size that suits printing and working by hand."""

    rows: int | None
    parameters: Mapping[str, str]


@dataclass(frozen=True)
class Marking:
    by: str = "cells"
    tolerance: float | None = None
    typed: float = 0.0
    """The share of its mark that a typed cell keeps."""
    fragile: float = 0.5
    out_of: float | None = None
    weights: Mapping[str, float] = field(default_factory=dict)
    """By "table.column", result or distribution, for marks by rule."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Model:
    name: str
    title: str
    story: str
    from_zero: bool
    """True for digit ranges 00-99, false for 01-00."""
    parameters: Mapping[str, Parameter]
    streams: Mapping[str, Stream]
    tables: Mapping[str, Table]
    """The model's own tables first, in order, then those of distributions and charts."""
    scalars: Mapping[str, Result]
    """Results, checks and requirements."""
    charts: Mapping[str, Chart]
    families: Mapping[str, str]
    """The named distributions in words, by label."""
    givable: tuple[str, ...]
    """The names of all that an exercise can give."""
    exercise: Exercise
    marking: Marking
    handout: Handout | None = None
    language: str = ENGLISH
    """That of the labels that we add to the teacher's, such as the headers of a distribution."""
    document: Item

    def __repr__(self) -> str:
        return f"<Model {self.name}: {self.title}>"

    @cached_property
    def columns(self) -> Mapping[str, Column]:
        """Every column by "table.column", each table's `until` among them."""
        tables = self.tables.values()
        return {each.key: each for table in tables for each in (*table.columns.values(), table.until) if each}

    @cached_property
    def results(self) -> Mapping[str, Result]:
        return {name: result for name, result in self.scalars.items() if result.role == "result"}

    def digit_range(self, stream: Stream) -> range:
        """The numbers that a stream of random digits can give."""
        if stream.usable:
            return range(not self.from_zero, stream.usable + (not self.from_zero))
        return range(10 ** (stream.digits or 0))

    def tables_of(self, role: str = "table") -> Iterator[Table]:
        return (table for table in self.tables.values() if table.role == role)

    @property
    def file(self) -> str:
        return self.document.span.source.name

    def told(self, words: str, values: Mapping[str, Value]) -> str:
        """A story or label, with each {parameter} filled in."""

        def filled(match: re.Match[str]) -> str:
            parameter = self.parameters.get(match[1])
            if parameter is None:
                return match[0]
            value = parameter.shown(values[match[1]])
            around = _AROUND_DIGITS.fullmatch(value) if type(values[match[1]]) is float else None
            if around and words[: match.start()].endswith(around[1]):  # As in "${price}", where the format has a $ too.
                value = value.removeprefix(around[1])
            if around and words[match.end() :].lstrip().startswith(around[2].strip()):
                value = value.removesuffix(around[2])
            return value

        return PLACEHOLDER.sub(filled, words)


_AROUND_DIGITS = re.compile(r"([^\d-]*).*\d(\D*)")
PLACEHOLDER = re.compile(rf"\{{({NAME.pattern})\}}")
