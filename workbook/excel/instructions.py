"""What a student is told to do, and the rules to do it by."""

from collections import defaultdict
from collections.abc import Iterator

from workbook.compute import Run
from workbook.excel.arrangement import NUMBERS, QUESTIONS, RESULTS, ruled
from workbook.excel.layout import Layout
from workbook.language import noted, say


def instructions(run: Run, layout: Layout) -> list[str]:
    """A step an item."""
    return [*_distributions(run, layout), *_tables(run, layout), *_last_steps(layout)]


def _open(run: Run, layout: Layout, role: str) -> list[str]:
    """The names that a student sees of the tables with cells to fill."""
    return [
        run.model.told(block.table.label, run.parameters) if layout.exercise.one_page else block.sheet
        for block in layout.blocks.values()
        if block.table.role == role
        and not all(layout.is_given(key, at) for key in block.columns for at in (0, block.size.room - 1))
    ]


def _listed(labels: list[str]) -> str:
    *others, last = (f'"{label}"' for label in labels)
    return say("{others} and {last}", others=", ".join(others), last=last) if others else last


def _distributions(run: Run, layout: Layout) -> Iterator[str]:
    if not _open(run, layout, "distribution"):
        return
    digits = min((table.digits for table in layout.model.tables_of("distribution") if table.digits), default=0)
    if not digits:
        yield say("In each distribution, work out the cumulative probabilities and the u from which each value starts.")
        return
    task = say(
        "In each distribution, work out the cumulative probabilities and the random digits that each value takes."
    )
    top = noted("Ranges start at 1, and all zeros is the top: {zeros} counts as {top}.")
    rule = say("Ranges start at zero.") if layout.model.from_zero else say(top, zeros="0" * digits, top=10**digits)
    yield f"{task} {rule}"


def _tables(run: Run, layout: Layout) -> Iterator[str]:
    if tables := _open(run, layout, "table"):
        words = noted('Fill in {tables}, row by row. Leave a cell empty, or let it give "", where it does not apply.')
        yield say(words, tables=_listed(tables))
    yield from _drawing(run, layout)
    if any(column.stream in layout.listed and column.rest.kind != "dealt" for column in layout.model.columns.values()):
        yield say(
            'Take the numbers in "{sheet}" in order, each when it is needed. '
            "INDEX, with a COUNT of those used so far, gives the next.",
            sheet=say(NUMBERS),
        )
    if any(block.table.until for block in layout.blocks.values()):
        yield say("A table ends where its row numbers stop. The rows below are spare.")


def _drawing(run: Run, layout: Layout) -> Iterator[str]:
    model, columns = layout.model, defaultdict(list)
    for column in model.columns.values():
        if column.stream in layout.drawn and not layout.is_given(column.key, layout.sizes[column.table].room - 1):
            stream = model.streams[column.stream]
            columns[model.digit_range(stream) if stream.digits else None].append(
                model.told(column.label, run.parameters)
            )
    for digits, labels in columns.items():
        if digits:
            words = noted("In {columns}, draw whole numbers from {least} to {most} with RANDBETWEEN.")
            yield say(words, columns=_listed(labels), least=digits[0], most=digits[-1])
        else:
            yield say("In {columns}, draw numbers between 0 and 1 with RAND.", columns=_listed(labels))


def _last_steps(layout: Layout) -> Iterator[str]:
    exercise, places = layout.exercise, layout.places
    if not all(map(layout.is_given, layout.model.results)):
        yield say('Work out the figures in "{sheet}".', sheet=say(RESULTS))
    yield say("Use formulas that refer to the blue cells, so that your work stays right when they change.")
    if exercise.is_live:
        yield say("F9 gives a new run. Your work is marked on the run that you save, and on other numbers.")
    if exercise.replications:
        words = noted('On the sheet "{sheet}", make a table of {count} runs, and summarise them. That takes Excel.')
        yield say(words, sheet=places.replications, count=exercise.replications)
    if exercise.questions:
        yield say(
            'Answer in words under "{sheet}".', sheet=say(QUESTIONS) if exercise.one_page else places.questions[0]
        )


def rules_of(run: Run) -> list[str]:
    """The rule of each column and result that has one, after its label."""
    model = run.model
    owners = {column.key: table.label for table in model.tables_of("distribution") for column in table.columns.values()}
    labelled = ((owners.get(getattr(each, "key", ""), each.label), each.rule) for each in ruled(model))
    return list(dict.fromkeys(model.told(f"{label}: {rule}", run.parameters) for label, rule in labelled))
