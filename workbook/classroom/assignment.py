"""assignment.yaml: all that is needed to mark a class's work, in a format that later releases must still read."""

import os
from base64 import b64decode, encodebytes
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import yaml

from workbook.classroom.roster import Person
from workbook.compute import Run, Variant, run_variant
from workbook.errors import WorkbookError
from workbook.files.output import safe_name
from workbook.files.text import decode, read_text
from workbook.formulas.source import Source
from workbook.handouts.cell_map import read_cell_map
from workbook.handouts.master import Master
from workbook.language import ENGLISH
from workbook.spec import Model, loads
from workbook.spec.document import Item
from workbook.spec.exercise import OPTIONS, as_recorded, options_of, with_options
from workbook.spec.loader import in_language
from workbook.spec.model import MOST_ROWS, Exercise
from workbook.spec.problems import Problems, refusal
from workbook.spec.reading import read_document
from workbook.spreadsheet.book import Unreadable

FORMAT = 2
"""That of an assignment with options, a master or one file, which release 1.0 must refuse. Any other is format 1."""
FILE = "assignment.yaml"

_PREFACE = "# Keep this file, and keep it from students: `workbook verify` marks their work by it.\n"


@dataclass(frozen=True, kw_only=True)
class Student(Person):
    file: str
    """Their workbooks' name, without its ending."""
    seed: int
    parameters: Mapping[str, str] = field(default_factory=dict)

    def workbook(self, solution: bool) -> str:
        """Its name within the class's folder."""
        return f"{'solutions' if solution else 'students'}/{self.file}.xlsx"


@dataclass(frozen=True)
class Terms:
    """What is set to the whole class. Parameters are text, as `--set` takes them."""

    name: str
    model_text: str
    rows: int | None
    parameters: Mapping[str, str]
    worked_rows: int
    given: tuple[str, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    master: Master | None = field(default=None, kw_only=True)
    """What the workbooks are made of, if that is the teacher's own file."""

    @property
    def model(self) -> Model:
        model = _loaded(self.model_text, self.name)
        return model if self.master else in_language(model, self.options.get("language", ENGLISH))

    @property
    def exercise(self) -> Exercise:
        return as_recorded(self.model.exercise, self.worked_rows, self.given, self.options)

    def run(self, seed: int, parameters: Mapping[str, str]) -> Run:
        return run_variant(self.model, Variant(seed, self.rows, {**self.parameters, **parameters}))


_loaded = lru_cache(maxsize=4)(loads)  # Terms go to other processes as text, and each loads the model once.


@dataclass(frozen=True)
class Assignment:
    id: str
    """Stands in each workbook. The secret cannot be worked out from it."""
    secret: str
    terms: Terms
    students: Mapping[str, Student]
    one_file: bool = False
    """True if the class shares one exercise."""

    def run(self, student: str) -> Run:
        return self.terms.run(self.students[student].seed, self.students[student].parameters)

    def example(self) -> Run:
        """A run for when any student's will do."""
        return self.run(next(iter(self.students)))

    def marked_by(self, choice: str | None) -> "Assignment":
        """The same with marks by rules or by cells. None leaves what was set."""
        options = options_of(with_options(self.terms.exercise, {"marks_by": choice}))
        return replace(self, terms=replace(self.terms, options=options)) if choice is not None else self

    @cached_property
    def title(self) -> str:
        model = self.terms.model
        values = {name: parameter.value for name, parameter in model.parameters.items()}
        return model.told(model.title, {**values, **self.terms.parameters}) or model.name

    def text(self) -> str:
        terms = self.terms
        fields = {
            "assignment": self.id,
            "format": FORMAT if terms.options or terms.master or self.one_file else 1,
            "secret": self.secret,
            "name": terms.name,
            "rows": terms.rows,
            "parameters": dict(terms.parameters),
            "exercise": {"worked_rows": terms.worked_rows, "given": list(terms.given), **terms.options},
            "one_file": self.one_file or None,
            "model": terms.model_text,
            "students": [
                _filled(
                    {"id": each.id, "name": each.name, "aliases": list(each.aliases), "file": each.file}
                    | {"seed": each.seed, "parameters": dict(each.parameters)}
                )
                for each in self.students.values()
            ],
            "master": terms.master
            and terms.master.cell_map.plain() | {"xlsx": encodebytes(terms.master.xlsx).decode()},
        }
        return _PREFACE + yaml.dump(_filled(fields), Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)


def _filled(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value or value == 0}


class _Dumper(yaml.SafeDumper):
    """Writes the model as a block, so that it can be read."""

    def represent_scalar(self, tag: str, value: Any, style: str | None = None) -> yaml.ScalarNode:
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)


def is_assignment(path: object) -> bool:
    """Whether this is the path of an assignment, and not a model or a template's name."""
    if not (isinstance(path, str | os.PathLike) and os.path.isfile(path)):
        return False
    with open(path, "rb") as file:
        return any(line.startswith("assignment:") for line in decode(file.read(4096)).split("\n"))


def read_assignment(path: str | os.PathLike[str]) -> Assignment:
    """Raises WorkbookError, with the line, if the file is not a whole assignment."""
    return parse_assignment(read_text(path), str(path))


def parse_assignment(text: str, file: str) -> Assignment:
    problems = Problems()
    document = read_document(Source(file, text), problems)
    identity = _needed(document, "assignment").text()
    if (version := _needed(document, "format")).whole(1, 10**6) > FORMAT:
        raise refusal(version.place, "a later release wrote this assignment", "Upgrade simulation-workbook to read it.")
    fields, exercise = document.entries(), _needed(document, "exercise")
    terms = Terms(
        _needed(document, "name").text(),
        _needed(document, "model").text() + "\n",
        fields["rows"].whole(1, MOST_ROWS) if "rows" in fields else None,
        _parameters(document),
        _needed(exercise, "worked_rows").whole(0, MOST_ROWS),
        _texts(exercise, "given"),
        options=_options(exercise),
        master=_master(fields["master"]) if "master" in fields else None,
    )
    students: dict[str, Student] = {}
    for item in _needed(document, "students").items():
        student = _student(item)
        if students.setdefault(student.id, student) is not student:
            raise refusal(item.place, f'the id "{student.id}" is given twice')
    if not students:
        raise refusal(fields["students"].place, "the assignment has no students")
    one_file = "one_file" in fields and fields["one_file"].text().lower() == "true"
    return Assignment(identity, _needed(document, "secret").text(), terms, students, one_file)


def _options(exercise: Item) -> dict[str, Any]:
    written = {name: item.plain() for name, item in exercise.entries().items() if name in OPTIONS}
    try:
        return options_of(with_options(Exercise(), written))
    except WorkbookError as error:
        raise refusal(exercise.place, str(error).rstrip(".")) from None


def _master(item: Item) -> Master:
    try:
        master = Master(b64decode(_needed(item, "xlsx").text()), read_cell_map(item.plain()))
        sheets = {master.cell_map.sheet, *(cell[0] for cell in master.cell_map.everything)}
        if sheets - master.calculator.book.sheets.keys():
            raise ValueError("it names a sheet that it does not have")
    except (ValueError, Unreadable) as error:
        raise refusal(item.key or item.place, f"the copy of your workbook is damaged: {error}") from None
    return master


def _student(item: Item) -> Student:
    seed, file = _needed(item, "seed"), _needed(item, "file")
    if not (seed.text().isascii() and seed.text().isdigit() and len(seed.text()) < 40):
        raise refusal(seed.place, f'"{seed.text()}" is not a seed')
    if file.text() != safe_name(file.text()):
        raise refusal(file.place, f'"{file.text()}" cannot be the name of a file')
    return Student(
        _needed(item, "id").text(),
        item.entries()["name"].text() if "name" in item.entries() else "",
        _texts(item, "aliases"),
        file=file.text(),
        seed=int(seed.text()),
        parameters=_parameters(item),
    )


def _needed(item: Item, key: str) -> Item:
    if not isinstance(item.value, dict) or key not in item.value:
        hint = "An assignment is the assignment.yaml that `workbook build --roster` wrote."
        raise refusal(item.place, f'"{key}" is missing', hint)
    return item.entries()[key]


def _texts(item: Item, key: str) -> tuple[str, ...]:
    return tuple(each.text() for each in item.entries()[key].items()) if key in item.entries() else ()


def _parameters(item: Item) -> dict[str, str]:
    entries = item.entries()["parameters"].entries() if "parameters" in item.entries() else {}
    return {name: each.text() for name, each in entries.items()}
