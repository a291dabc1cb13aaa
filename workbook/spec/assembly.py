"""Putting a model together from its sections, and checking it as a whole."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from workbook.formulas.values import Value
from workbook.language import ENGLISH, speaking
from workbook.spec.advice import SECTIONS
from workbook.spec.charts import read_chart
from workbook.spec.distributions import read_distribution
from workbook.spec.document import Item
from workbook.spec.ignored import without_ignored
from workbook.spec.kinds import check_kinds
from workbook.spec.knowledge import Knowledge
from workbook.spec.labels import MARK_KEYS, marked, one_of, words
from workbook.spec.members import Member, members_of
from workbook.spec.model import (
    FORMAT,
    PLACEHOLDER,
    Chart,
    Exercise,
    Marking,
    Model,
    Parameter,
    Result,
    Stream,
    Table,
)
from workbook.spec.names import Names
from workbook.spec.parameters import read_parameter
from workbook.spec.problems import ModelError, Problems, refusal, suggestion
from workbook.spec.quantities import WITH_UNIT, takes_units_for_words
from workbook.spec.salvage import without_dangling
from workbook.spec.schedule import schedule
from workbook.spec.scope import Scope
from workbook.spec.settings import givable_names, read_exercise, read_handout, read_marking
from workbook.spec.sizes import check_rows
from workbook.spec.streams import read_stream
from workbook.spec.tables import TableReader
from workbook.spec.units import reckons_with_units, with_units
from workbook.spec.weights import without_stale_weights

_ROLES = {"results": "result", "checks": "check", "require": "requirement"}

Section = TypeVar("Section")


def assemble(
    document: Item, name: str, problems: Problems, shape: Mapping[str, Value], language: str = ENGLISH
) -> Model:
    """`shape` replaces parameters that size families. Raises ModelError with these problems, and all that it finds."""

    def assembled(item: Item, problems: Problems) -> Model:
        with speaking(language):
            model = _Assembly(item, problems, shape).model(name)
        return model if language == ENGLISH else replace(model, language=language)

    written = list(document.texts())
    if any(takes_units_for_words(each) for each in written if '"' in each):
        return assembled(document.with_units_as_words(), problems)
    model = assembled(document, problems)
    if not WITH_UNIT.search("\n".join(written)):
        return model
    if not reckons_with_units(model := with_units(model)):
        with suppress(ModelError):
            return assembled(document.with_units_as_words(), Problems())
    return model


class _Assembly:
    """Reads the sections in turn. An entry with a fault keeps its name, so that one fault gives one error."""

    def __init__(self, document: Item, problems: Problems, shape: Mapping[str, Value]) -> None:
        self.document, self.problems, self.shape = document, problems, shape
        self.fields = document.fields(("format", "title", "story", "ranges", "extends", "handout", *SECTIONS), problems)
        self.names = Names()
        self.shaping: set[str] = set()
        self.parameters: dict[str, Parameter] = {}
        self.streams: dict[str, Stream] = {}
        self.added: dict[str, Table] = {}
        self.scalars: dict[str, Result] = {}
        self.families: dict[str, str] = {}

    def entries(self, section: str) -> list[Item]:
        with self.problems:
            item = self.fields.get(section)
            if item and section in ("checks", "require") and not isinstance(item.value, dict):
                listed = item.items() if isinstance(item.value, list) else [item]
                return [
                    Item({"formula": x, "label": x}, x.span, replace(x.span, text=f"{section}_{n}"))
                    for n, x in enumerate(listed, 1)
                ]
            return list(item.entries().values()) if item else []
        return []

    def word(self, key: str, default: str) -> str:
        return self.section(key, Item.text, default)

    def model(self, name: str) -> Model:
        from_zero = self.read_heading()
        self.read_parameters()
        values = {name: parameter.value for name, parameter in self.parameters.items()}
        results = self.declare_results(values)
        self.read_streams()
        reader = TableReader(self.names, self.streams, self.problems, _small_model)
        for item in self.entries("tables"):
            with self.problems:
                reader.declare(item, values, self.shaping)
        self.read_distributions(from_zero)
        tables = reader.tables()
        for member, role in results:
            with self.problems:
                self.scalars[member.item.name] = self.result(member, role)
        if not self.entries("tables") and not results:
            self.problems.add(
                self.document.span, 'the model has no "tables" and no "results"', "`workbook new NAME` starts a model."
            )
        charts = self.read_charts(tables)
        self.document = without_stale_weights(self.document, self.names, self.parameters)
        self.fields |= {key: item for key, item in self.document.entries().items() if key == "marking"}
        givable = givable_names(self.names, self.parameters)
        model = Model(
            name=name,
            title=self.word("title", words(name.replace("-", "_"))),
            story=self.word("story", ""),
            from_zero=from_zero,
            parameters={name: replace(each, fixed=name in self.shaping) for name, each in self.parameters.items()},
            streams=without_ignored(self.streams, self.names.ignored, self.problems),
            tables=tables | self.added,
            scalars=self.scalars,
            charts=charts,
            families=self.families,
            givable=givable,
            exercise=self.section("exercise", lambda item: read_exercise(item, givable, self.problems), Exercise()),
            marking=self.section(
                "marking", lambda item: read_marking(item, self.names, self.parameters, self.problems), Marking()
            ),
            handout=self.section("handout", lambda item: read_handout(item, self.problems), None),
            document=self.document,
        )
        self.check(model)
        return model

    def read_heading(self) -> bool:
        if self.word("format", str(FORMAT)) != str(FORMAT):
            hint = f"This version of workbook reads format {FORMAT}. A later format needs a later version."
            raise refusal(self.fields["format"].place, f'unknown format "{self.word("format", "")}"', hint)
        ranges = self.word("ranges", "01-00").replace("–", "-")
        first, _, last = ranges.partition("-")
        from_zero = set(first) == {"0"} and set(last) == {"9"}
        if not from_zero and not (first.lstrip("0") == "1" and set(last) == {"0"}):
            self.problems.add(
                self.fields["ranges"].place, f'"ranges" cannot be "{ranges}"', "It can be 01-00 or 00-99."
            )
        return from_zero

    def read_parameters(self) -> None:
        for item in self.entries("parameters"):
            self.names.scalars.add(item.name)
            self.parameters[item.name] = Parameter(name=item.name, label=item.name, span=item.place, value=1.0)
            with self.problems:
                parameter = read_parameter(item, self.problems)
                self.parameters[item.name] = replace(parameter, value=self.shape.get(item.name, parameter.value))
        for item in (self.fields[key] for key in ("title", "story") if key in self.fields):
            for match in PLACEHOLDER.finditer(item.value if isinstance(item.value, str) else ""):
                if match[1] not in self.parameters:
                    self.problems.add(
                        item.span.within(*match.span(1)),
                        f'unknown parameter "{match[1]}" in the {item.name}',
                        suggestion(match[1], self.parameters),
                    )

    def declare_results(self, values: Mapping[str, Value]) -> list[tuple[Member, str]]:
        results = []
        for section, role in _ROLES.items():
            for item in self.entries(section):
                with self.problems:
                    for member in members_of(item, values, self.shaping):
                        if member.item.name in self.names.scalars:
                            raise refusal(
                                item.key or item.span,
                                f'"{member.item.name}" is already the name of a parameter or result',
                            )
                        self.names.scalars.add(member.item.name)
                        if member.family:
                            self.names.add_member(member.family, member.index, member.item.name)
                        results.append((member, role))
        return results

    def result(self, member: Member, role: Any) -> Result:
        item = member.item
        fields = item.fields(("formula", "each", *MARK_KEYS), self.problems, "formula")
        one_of(item, fields, "formula")
        formula = Scope(self.names, f'{role} "{item.name}"', index=member.index).formula(fields["formula"])
        return Result(**marked(item, fields), formula=formula, role=role)

    def read_streams(self) -> None:
        for item in self.entries("streams"):
            self.streams[item.name] = Stream(name=item.name, label=item.name, span=item.place)
            with self.problems:
                stream = self.streams[item.name] = read_stream(item, self.problems, _small_model)
                if stream.digits or not (stream.recorded or stream.source):
                    self.names.streams[item.name] = stream.digits

    def read_distributions(self, from_zero: bool) -> None:
        for item in self.entries("distributions"):
            self.names.distributions[item.name] = None
            with self.problems:
                before = len(self.problems.found)
                scope = Scope(self.names, f'distribution "{item.name}"')
                distribution = read_distribution(item, from_zero, scope.formula, self.problems)
                if any(table.name in self.names.tables for table in distribution.tables):
                    raise refusal(item.place, f'"{item.name}" is also the name of a table')
                if len(self.problems.found) > before or not distribution.cases:
                    if not self.problems.found:
                        raise refusal(item.place, f'"{item.name}" has no probabilities')
                    continue
                self.names.distributions[item.name] = distribution
                self.names.tables |= {table.name: list(table.columns) for table in distribution.tables}
                self.added |= {table.name: table for table in distribution.tables}
                self.streams |= {stream.name: stream for stream in distribution.streams}
                self.scalars |= {check.name: check for check in distribution.checks}
                if distribution.description:
                    self.families[distribution.label] = distribution.description

    def read_charts(self, tables: dict[str, Table]) -> dict[str, Chart]:
        columns = {each.key: each for table in (tables | self.added).values() for each in table.columns.values()}
        charts = {}
        for item in [] if self.problems.found else self.entries("charts"):
            with self.problems:
                charts[item.name], points = read_chart(item, self.names, columns, self.problems)
                self.added[points.name] = points
        return charts

    def section(self, name: str, read: Callable[[Item], Section], default: Section) -> Section:
        with self.problems:
            return read(self.fields[name]) if name in self.fields else default
        return default

    def check(self, model: Model) -> None:
        """Check cycles and types on whatever could be read, then raise all that was found."""
        for each in (*model.columns.values(), *model.scalars.values()):
            for name in PLACEHOLDER.findall(each.rule):
                if name not in model.parameters:
                    message = f'unknown parameter "{name}" in the rule of "{each.name}"'
                    self.problems.add(each.span, message, suggestion(name, model.parameters))
        for stream in model.streams.values():
            if stream.source and stream.source not in model.columns:
                table, _, column = stream.source.partition(".")
                if column not in self.names.tables.get(table, ()):
                    hint = suggestion(stream.source, model.columns, "Write table.column.")
                    self.problems.add(stream.span, f'unknown column "{stream.source}" in stream "{stream.name}"', hint)
        sound = without_dangling(model) if self.problems.found else model
        with self.problems:
            check_kinds(sound, Knowledge(sound, schedule(sound)), self.problems)
        if not self.problems.found:
            check_rows(model, self.problems)
        self.problems.raise_any()


def _small_model(document: Item) -> Model:
    return assemble(document, "redraw", Problems(), {})
