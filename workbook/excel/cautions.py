"""What a teacher should know before handing an exercise out: inputs that a student cannot see, and its length."""

import math
import re
import unicodedata
from collections.abc import Iterator

from workbook.compute import Run
from workbook.excel.layout import Layout
from workbook.files.numbers import readings
from workbook.formulas.tree import Node
from workbook.spec.model import Marked
from workbook.spec.quantities import WITH_UNIT, as_written, parse_quantity

_ROWS_A_PAGE, _MANY_PAGES, _MOST_NAMED = 45, 20, 5
_NUMERAL = re.compile(r"(\d+(?:[.,]\d+)*(?:[eE][-+]?\d+)?|\.\d+)\s*(%|percent|/\s*\d+(?:\.\d+)?)?")
_COUNTING = "two three four five six seven eight nine ten eleven twelve"
_IN_WORDS = {word: (float(n),) for n, word in enumerate(_COUNTING.split(), 2)} | {
    **dict.fromkeys(("half", "twice", "double", "doubles", "doubled"), (2.0, 0.5)),
    **{"third": (3.0,), "triple": (3.0,), "quarter": (4.0, 0.25), "week": (7.0,), "dozen": (12.0,)},
}
_CONVERSIONS = (24, 60, 1440, 3600, 86400)


def cautions(run: Run, layout: Layout) -> list[str]:
    notes = [*_of_unseen(run, layout), *_of_length(run, layout)]
    return [f"{run.model.file}: {note}" for note in notes]


def _of_length(run: Run, layout: Layout) -> Iterator[str]:
    rows = [layout.blocks[table.name].size.room for table in run.model.tables_of()]
    rows.append(max((layout.stream_lengths[name] for name in layout.listed), default=0))
    if run.model.handout and sum(rows) > _ROWS_A_PAGE * _MANY_PAGES:
        settings = [f"{name} = {value}" for name, value in run.model.handout.parameters.items()]
        size = ", ".join([f"{run.model.handout.rows} rows"] * bool(run.model.handout.rows) + settings)
        yield f"the exercise has {sum(rows):,} rows to print. --handout builds it at a size to hand out: {size}."


def _of_unseen(run: Run, layout: Layout) -> Iterator[str]:
    seen = {each for words in _visible(run, layout) for each in _numbers_in(words)}
    unseen = [
        f'{written} in "{subject.name}"'
        for subject, formula in _asked(layout)
        for number, written in _inputs_in(formula)
        if not any(math.isclose(abs(number), each) for each in seen)
    ]
    if unseen := list(dict.fromkeys(unseen)):
        more = f" and {len(unseen) - _MOST_NAMED} more" * (len(unseen) > _MOST_NAMED)
        yield (
            f"a student needs numbers that the exercise does not show: {', '.join(unseen[:_MOST_NAMED])}{more}. "
            'Make each a parameter, or state it in the story or in a "rule".'
        )


def _asked(layout: Layout) -> Iterator[tuple[Marked, Node]]:
    for table in layout.model.tables_of():
        last = layout.blocks[table.name].size.room - 1
        for column in table.columns.values():
            yield from ((column, column.formula(at == 0)) for at in {0, last} if not layout.is_given(column.key, at))
    yield from ((each, each.formula) for name, each in layout.model.results.items() if not layout.is_given(name))


def _visible(run: Run, layout: Layout) -> Iterator[str]:
    model = run.model
    subjects = [*model.columns.values(), *model.results.values()]
    named = [*subjects, *model.parameters.values(), *model.tables.values()]
    prose = [model.title, model.story, layout.exercise.instructions, *model.families.values()]
    for words in (*prose, *(each.header for each in named), *(each.rule for each in subjects)):
        yield model.told(words, run.parameters)
    for table in model.tables_of("distribution"):
        yield table.label + " " + " ".join(map(str, run.cells(f"{table.name}.value")))


def _numbers_in(words: str) -> Iterator[float]:
    words = unicodedata.normalize("NFKC", re.sub("[¹²³⁴-⁹]+|[¼-¾]", r" \g<0>", words)).replace("⁄", "/")
    yield from (abs(parse_quantity(each[0]) or 0.0) for each in WITH_UNIT.finditer(words))
    yield from (number for word in re.findall("[a-z]+", words.lower()) for number in _IN_WORDS.get(word, ()))
    for numeral, after in _NUMERAL.findall(words):
        numbers = readings(numeral) or [number for part in numeral.split(",") for number in readings(part)]
        yield from numbers
        if after.startswith("/") and (below := float(after[1:])):
            yield from (below, *(number / below for number in numbers))
        elif after:  # "10% off" also states 0.9.
            yield from (abs(start + number / 100) for number in numbers for start in (-1, 0, 1))


def _inputs_in(node: Node, parent: Node | None = None) -> Iterator[tuple[float, str]]:
    """The numbers that the model's author wrote in a formula, but for those that only belong to its method."""
    written = as_written(node)
    if node.kind == "criterion" and node.args[0].kind == "number":
        node, written = node.args[0], as_written(node.args[0]).lstrip("<>=")
    number = node.value if node.kind == "number" and written == "-" else parse_quantity(written)
    if number is not None and (node.calls("TIME") or (node.kind == "number" and node.value == number)):
        if abs(number) not in (0, 1) and not (parent and _is_method(number, node, parent)):
            yield number, f"{number:g}" if written == "-" else written
        return
    for each in node.args:
        yield from _inputs_in(each, node)


def _is_method(number: float, node: Node, parent: Node) -> bool:
    """True for a square, a change of units, a percentage, and rounding that only removes a speck."""
    second = len(parent.args) > 1 and parent.args[1] is node
    return (
        (parent.calls("*", "/") and number in _CONVERSIONS)
        or (second and parent.calls("^", "POWER") and number == 2)
        or (second and parent.calls("/") and number == 100)
        or (second and parent.calls("ROUND") and number > 4)
    )
