"""Each student's exercise in the form that the whole class can share: the same rows, formats and prompts for all."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from workbook.classroom.assignment import Assignment, Student, Terms
from workbook.compute import Run, Variant
from workbook.compute.variant import set_up
from workbook.errors import WorkbookError
from workbook.excel import Layout, layout_of
from workbook.excel.building import record_of
from workbook.excel.pen import Pen
from workbook.excel.writer import Writer
from workbook.formulas.addresses import Cell
from workbook.formulas.values import Fault, Value
from workbook.handouts import rendering as handouts
from workbook.language import say, speaking
from workbook.spec.exercise import random_streams
from workbook.spec.model import PLACEHOLDER, Marked
from workbook.spec.sizes import Size


@dataclass(frozen=True)
class Needs:
    """What some students' numbers and words need in order to show in full."""

    formats: Mapping[Cell, str] = field(default_factory=dict)
    widths: Mapping[tuple[str, int], float] = field(default_factory=dict)
    heights: Mapping[tuple[str, int], float] = field(default_factory=dict)

    def __or__(self, other: "Needs") -> "Needs":
        def joined(ours: Mapping[Any, Any], theirs: Mapping[Any, Any], key: Any = None) -> dict[Any, Any]:
            return {**ours, **{at: max(each, ours.get(at, each), key=key) for at, each in theirs.items()}}

        formats = joined(self.formats, other.formats, lambda each: (len(each), each))
        return Needs(formats, joined(self.widths, other.widths), joined(self.heights, other.heights))


class _SharedPen(Pen):
    """It meets the needs of others, and notes its own."""

    def __init__(self, title: str, others: Needs) -> None:
        super().__init__(title)
        self._others, self._formats = others, dict[Cell, str]()

    def put(
        self,
        cell: Cell,
        value: Value | Fault | None,
        style: str,
        number_format: str = "General",
        formula: str | None = None,
    ) -> None:
        if number_format != "General":
            self._formats[cell] = number_format
        super().put(cell, value, style, self._others.formats.get(cell, number_format), formula)

    @property
    def needs(self) -> Needs:
        return Needs(self._formats, self.widths, self.heights) | self._others

    def finished(self) -> bytes:
        needs = self.needs
        self.widths, self.heights = dict(needs.widths), dict(needs.heights)
        return super().finished()


class _SharedWriter(Writer):
    """A cell's prompt and the file's title cannot be formulas, so they name a parameter that varies."""

    def __init__(self, run: Run, layout: Layout, varied: Iterable[str], others: Needs) -> None:
        super().__init__(run, layout, solution=False)
        self._names = {name: layout.names["scalar", name][0] for name in varied}
        self.pen: _SharedPen = _SharedPen(self.model.told(self._named(self.model.title), run.parameters), others)

    def _named(self, words: str) -> str:
        return PLACEHOLDER.sub(lambda match: self._names.get(match[1], match[0]), words)

    def prompt(self, subject: Marked, key: str, cells: list[Cell]) -> None:
        super().prompt(replace(subject, rule=self._named(subject.rule)), key, cells)


@dataclass(frozen=True)
class Renderer:
    terms: Terms
    assignment: str
    sizes: Mapping[str, Size]
    """Each table has room for the student who needs most."""

    def render(self, student: Student, others: Needs) -> tuple[bytes, Needs]:
        terms, run = self.terms, self.terms.run(student.seed, student.parameters)
        if terms.master:
            data = handouts.render(terms.master, run, terms.exercise, solution=False, assignment=self.assignment)
            return data, others
        writer = _SharedWriter(run, self._layout(run), student.parameters, others)
        with speaking(terms.exercise.language):
            data = writer.write(record_of(run, terms.exercise, None, self.assignment), say("Exercise"))
        return data, writer.pen.needs

    def inputs(self, student: Student) -> set[Cell]:
        """The cells of the random numbers, and of the parameters that vary."""
        run = self.terms.run(student.seed, student.parameters)
        layout = self._layout(run)
        numbers = (cell for name in random_streams(run.model) for cell in layout.stream_cells.get(name, {}).values())
        return {*numbers, *(layout.scalar_cells[name] for name in student.parameters)}

    def _layout(self, run: Run) -> Layout:
        master, exercise = self.terms.master, self.terms.exercise
        return master.layout(run, exercise) if master else layout_of(run, exercise, self.sizes)


def renderer_for(assignment: Assignment) -> Renderer:
    """Raises WorkbookError if the students' tables have different columns."""
    terms, sizes = assignment.terms, dict[str, Size]()
    settings = {tuple(each.parameters.items()): each.parameters for each in assignment.students.values()}.values()
    for name, parameter in terms.model.parameters.items():
        if parameter.fixed and len({each.get(name) for each in settings}) > 1:
            raise WorkbookError(
                f'{terms.name}: "{name}" varies and sets the columns, so the students cannot share one file. '
                f"Give it one value with --set {name}=..., or leave out --one-file."
            )
    for each in settings:
        for name, size in set_up(terms.model, Variant(0, terms.rows, {**terms.parameters, **each})).sizes.items():
            sizes[name] = max(sizes.get(name, size), size, key=lambda size: size.room)
    return Renderer(terms, assignment.id, sizes)
