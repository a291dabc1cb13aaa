"""Exercises and their keys as pages to print."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jinja2.environment import TemplateStream

from workbook.classroom.assignment import Assignment
from workbook.classroom.pages import template
from workbook.compute import Run
from workbook.excel.columns import cells_of, column_format, stream_format
from workbook.excel.instructions import rules_of
from workbook.excel.layout import Block, Layout, layout_of
from workbook.excel.looks import number_format
from workbook.excel.prompts import words_of
from workbook.excel.questions import asked
from workbook.formulas.functions.text import shown
from workbook.language import say, speaking
from workbook.marking.asked import asked_in
from workbook.spec.model import Exercise

_FITS_UPRIGHT = 12  # Columns.


@dataclass(frozen=True)
class _Table:
    label: str
    headers: list[str]
    rows: list[tuple[tuple[str, bool], ...]]
    """Each cell's text, and whether it is given."""


def write_pages(assignment: Assignment, path: Path, *, key: bool) -> None:
    """Write one HTML file in which each student starts a new page."""
    exercise, students = assignment.terms.exercise.frozen, assignment.students.values()
    layout = layout_of(assignment.example(), exercise)
    pages = (_page(assignment.run(each.id), exercise, str(each), key) for each in students)
    with speaking(exercise.language):
        _document(assignment.title, layout, pages, key).dump(str(path), "utf-8")


def pages_of(run: Run, exercise: Exercise) -> dict[str, bytes]:
    """One run's exercise and key, by the endings of their files."""
    layout, title = layout_of(run, exercise.frozen), run.model.told(run.model.title, run.parameters)
    with speaking(exercise.language):
        return {
            ending: "".join(_document(title, layout, [_page(run, exercise.frozen, "", key)], key)).encode()
            for ending, key in (("exercise.html", False), ("key.html", True))
        }


def _document(title: str, layout: Layout, pages: Iterable[dict[str, Any]], key: bool) -> TemplateStream:
    wide = any(len(block.columns) > _FITS_UPRIGHT for block in layout.blocks.values())
    words = {"contents": say("keys") if key else say("exercises"), "key": say("key"), "name": say("Name")}
    language = layout.exercise.language
    return template("paper.html").stream(title=title, key=key, wide=wide, pages=pages, words=words, language=language)


def _page(run: Run, exercise: Exercise, student: str, key: bool) -> dict[str, Any]:
    model, layout = run.model, layout_of(run, exercise)
    answers = [model.told(each.answer, run.parameters) * key for each in exercise.questions]
    results = []
    for name, result in model.results.items():
        value, given = run.value(name), layout.is_given(name)
        text = shown(value, result.format or number_format([value])) if key or given else ""
        results.append((model.told(result.header, run.parameters), text, given))
    parameters = [
        (model.told(each.header, run.parameters), shown(run.parameters[name], each.format or "General"))
        for name, each in model.parameters.items()
    ]
    return {
        "student": student,
        "title": model.told(model.title, run.parameters),
        "story": model.told(model.story, run.parameters),
        "task": " ".join([model.told(layout.exercise.instructions, run.parameters), *_steps(layout)]),
        "facts": [*parameters, *model.families.items()],
        "distributions": [_table(run, layout, layout.blocks[t.name], key) for t in model.tables_of("distribution")],
        "numbers": [_numbers(run, layout, name) for name in layout.listed],
        "tables": [_table(run, layout, layout.blocks[table.name], key) for table in model.tables_of()],
        "results": results,
        "rules": [*rules_of(run), *_choices(run, layout)],
        "questions": list(zip(asked(run, layout), answers, strict=True)),
    }


def _steps(layout: Layout) -> Iterator[str]:
    """The workbook's own steps speak of sheets and formulas, which paper does not have."""
    yield say("Fill in the white cells, leaving empty any that does not apply.")
    if any(table.digits for table in layout.model.tables_of("distribution")):
        from_zero = layout.model.from_zero
        yield (
            say("Digit ranges start at zero.")
            if from_zero
            else say("Digit ranges start at 1, and all zeros is the top.")
        )
    if layout.listed:
        yield say("Take the listed numbers in order, from left to right, each when it is needed.")
    if any(block.table.until for block in layout.blocks.values()):
        yield say("You may not need every row.")


def _choices(run: Run, layout: Layout) -> Iterator[str]:
    model = run.model
    for key, subject in (*model.columns.items(), *model.results.items()):
        words = words_of(model, key) if key in asked_in(layout) else []
        if not all(word in subject.rule for word in words):
            label = model.told(subject.label, run.parameters)
            yield say("{label}: write one of {words}.", label=label, words=", ".join(words))


def _numbers(run: Run, layout: Layout, stream: str) -> tuple[str, list[str]]:
    count = layout.stream_lengths[stream]
    cells = run.numbers(stream, count)[:count]
    format = stream_format(run, stream, cells)
    return run.model.told(run.model.streams[stream].header, run.parameters), [shown(cell, format) for cell in cells]


def _table(run: Run, layout: Layout, block: Block, key: bool) -> _Table:
    """An exercise shows every row that a table could need, since where it ends is an answer."""
    open_ended = block.table.until is not None and not key
    columns = []
    for column in block.shown():
        cells = cells_of(run, block, column)
        format, texts = column_format(run, column, cells), []
        for index in range(block.size.room if open_ended else run.rows(block.table.name)):
            given, cell = layout.is_given(column.key, index), cells[index]
            if open_ended and column is block.counter:
                cell = index + 1.0
            elif open_ended and column.stream in layout.listed and index >= layout.exercise.worked_rows:
                given = False
            elif block.table.role == "distribution" and column.name == "range":
                given = given and layout.reads_only_given(column.formula(index == 0), index)
            texts.append((shown(cell, format) if key or given else "", given))
        columns.append(texts)
    headers = [run.model.told(column.header, run.parameters) for column in block.shown()]
    return _Table(run.model.told(block.table.label, run.parameters), headers, list(zip(*columns, strict=True)))
