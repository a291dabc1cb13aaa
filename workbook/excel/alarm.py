"""The cell that says when a workbook's results cannot be trusted, and why.

A user may type any number into a blue cell. Where pandas would refuse that run, the spreadsheet calculates on, and
its errors are often swallowed on the way to the results. Causes are tested in the order in which one leads to another.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from workbook.compute import Run
from workbook.excel.arrangement import PROBLEM
from workbook.excel.formulas import LONGEST, formulas_of
from workbook.excel.layout import Block, Layout, absolute
from workbook.excel.looks import STYLES
from workbook.excel.pen import Pen
from workbook.excel.printer import Printer, literal
from workbook.formulas.tree import Node, constant
from workbook.formulas.values import Value, text
from workbook.language import noted, say
from workbook.spec.model import Parameter, Result
from workbook.spec.sizes import rows_parameter

_NOTE = noted("Note:")
_ROUND = str.maketrans("[]", "()")  # Some engines take square brackets after a sheet's name for another file.
_MOST_CAUSES = 120
_BELOW_EVERY_ROW = 2**21


@dataclass(frozen=True)
class Cause:
    test: str
    """A formula. If it gives an error, the cause does not hold."""
    words: str
    minor: bool = False
    """True if it can be left out of a formula that is too long."""


@lru_cache(maxsize=32)
def _formula(causes_of: "_Causes") -> str | None:
    """None if nothing can go wrong."""
    causes = list(causes_of.all())
    while causes:
        written = [f"IFERROR({each.test},FALSE),{literal(each.words.translate(_ROUND))}" for each in causes]
        formula = f'=_xlfn.IFS({",".join(written)},TRUE,"")'
        if len(formula) <= LONGEST and len(causes) <= _MOST_CAUSES:
            return formula
        causes.remove(max(causes, key=lambda each: (each.minor, len(each.test) + len(each.words))))
    return None


def write_alarm(pen: Pen, run: Run, layout: Layout, solution: bool) -> None:
    """Above the results, which it strikes out. It is repeated above the parameters, and on each table's sheet."""
    formula = _formula(_Causes(layout, tuple(run.parameters.items()), bool(run.variant.rows), solution))
    if formula is None:
        return
    short = [table.label for table in run.model.tables_of() if table.name in run.cut_short and solution]
    now, results = _out_of_rows(short[0]) if short else "", [layout.scalar_cells[name] for name in run.model.results]
    places = {block.sheet: (block.sheet, 2, 1) for block in layout.blocks.values() if block.table.role == "table"}
    problem, note = layout.say(PROBLEM), say(_NOTE) + " "
    places[problem] = problem, 3, 1
    home = (results[0][0], results[0][1] - 2, 1) if results else places[problem]
    for cell in dict.fromkeys((home, *places.values())):
        pen.put(cell, now, "alarm", formula=formula if cell == home else f"={absolute([home])}")
    if results:
        test = f'=AND($A${home[1]}<>"",LEFT($A${home[1]},{len(note)})<>"{note}")'
        struck = pen.book.add_format({"font_strikeout": True, "font_color": STYLES["alarm"]["font_color"]})
        corners = [at - 1 for cell in (results[0], results[-1]) for at in cell[1:]]
        pen.sheets[home[0]].conditional_format(*corners, {"type": "formula", "criteria": test, "format": struck})


def _invalid(message: str, **values: object) -> str:
    return f"{say('These results are not valid.')} {say(message, **values)}"


def _out_of_rows(label: str) -> str:
    words = noted('The table "{label}" has run out of rows before its end. Build the workbook with these inputs.')
    return _invalid(words, label=label)


@dataclass(frozen=True)
class _Causes:
    """The exercise tests only what it gives, since the rest would tell of answers."""

    layout: Layout
    settings: tuple[tuple[str, Value], ...]
    """The value of each parameter."""
    has_rows: bool
    """True if `--rows` was given."""
    solution: bool

    def told(self, words: str) -> str:
        return self.layout.model.told(words, dict(self.settings))

    def printed(self, formula: Node, above: int = 0) -> str:
        return Printer(self.layout, caught=True)(formula, above)

    def all(self) -> Iterator[Cause]:
        model, layout = self.layout.model, self.layout
        blocks = [layout.blocks[table.name] for table in model.tables_of()]
        checks = [each for each in model.scalars.values() if each.role == "check"]
        checks = [each for each in checks if self.solution or layout.reads_only_given(each.formula)]
        later = [each for each in checks if self.reads_the_run(each.formula)]
        yield from map(self.of_parameter, model.parameters.values())
        yield from (self.of_check(each, "NOT(IFERROR({},FALSE))") for each in checks if each not in later)
        for block in blocks:
            yield from self.of_count(block)
        for block in blocks if self.solution else ():
            yield from self.of_numbers(block)
        for block in blocks if self.solution else ():
            yield from self.of_end(block)
        yield from (self.of_check(each, "NOT({})") for each in later)
        yield from map(self.of_errors, blocks if self.solution else ())
        yield from (replace(self.of_check(each, "ISERROR({})"), minor=True) for each in later)
        yield from self.notes() if self.solution else ()

    def reads_the_run(self, formula: Node) -> bool:
        model = self.layout.model
        return any(
            self.reads_the_run(model.scalars[node.value].formula)
            if node.kind == "scalar" and node.value in model.scalars
            else node.kind == "whole" and self.layout.block_of(node.value).table.role == "table"
            for node in formula.walk()
        )

    def of_parameter(self, parameter: Parameter) -> Cause:
        name, value = self.printed(Node("scalar", parameter.name)), dict(self.settings)[parameter.name]
        label = self.told(parameter.label)
        if parameter.fixed:
            words = noted('"{label}" sets the columns, so it must stay {value}. Build the workbook again to change it.')
            return Cause(f"{name}<>{self.printed(constant(value), 1)}", _invalid(words, label=label, value=text(value)))
        if parameter.choices:
            test = ",".join(f"{name}<>{self.printed(constant(each), 1)}" for each in parameter.choices[:250])
            choices = ", ".join(map(text, parameter.choices))
            return Cause(
                f"AND({test})", _invalid(noted('"{label}" must be one of: {list}.'), label=label, list=choices), True
            )
        if not isinstance(value, float):
            return Cause(f'{name}=""', _invalid(noted('"{label}" is empty.'), label=label), True)
        bounds = [
            each
            for each in (("<", noted("at least"), parameter.least), (">", noted("at most"), parameter.most))
            if each[2] is not None
        ]
        tests = [
            f"NOT(ISNUMBER({name}))",
            *(f"{name}{sign}{self.printed(constant(at or 0))}" for sign, _, at in bounds),
        ]
        limits = "".join(
            f", {say(words)} {parameter.shown(at or 0.0) if parameter.has_unit else text(at or 0.0)}"
            for _, words, at in bounds
        )
        words = _invalid(noted('"{label}" must be a number{limits}.'), label=label, limits=limits)
        return Cause(f"OR({','.join(tests)})", words, True)

    def of_check(self, check: Result, pattern: str) -> Cause:
        label = self.told(check.label)
        words = _invalid(noted("This check fails: {label}."), label=label)
        if check.table:
            table = self.layout.model.tables[check.table].label
            words = _invalid(noted('This check fails in "{table}": {label}.'), table=table, label=label)
        return Cause(pattern.format(self.printed(check.formula)), words)

    def rows_asked(self, block: Block) -> str | None:
        """The formula of a table's count or cap, if an input can change it."""
        model, rows = self.layout.model, block.table.rows
        replaced = self.has_rows and block.table is next(model.tables_of()) and not rows_parameter(model)
        ending = any(node.kind == "whole" and self.layout.block_of(node.value).table.until for node in rows.walk())
        return None if replaced or ending or rows.kind == "number" or not block.size.varies else self.printed(rows, 3)

    def of_count(self, block: Block) -> Iterator[Cause]:
        """A table that only feeds a stream may be cut short, so long as its numbers suffice."""
        rows, label = self.rows_asked(block), block.table.label
        if rows is None or block.table.until:
            return
        words = noted('The table "{label}" needs a whole number of rows, from 1.')
        yield Cause(f"OR({rows}<1,ABS({rows}-ROUND({rows},0))>1E-9)", _invalid(words, label=label))
        if not self.only_feeds(block):
            words = noted(
                'The table "{label}" needs more rows than the {rows} it has. Build the workbook with these inputs.'
            )
            yield Cause(f"{rows}>{block.size.room}", _invalid(words, label=label, rows=f"{block.size.room:,}"))

    def only_feeds(self, block: Block) -> bool:
        model = self.layout.model
        formulas = [each.formula for each in model.scalars.values()]
        formulas += [node for each in model.columns.values() for node in (each.first, each.rest)]
        read = any(node.kind == "whole" and node.value in block.columns for each in formulas for node in each.walk())
        return not read and any(stream.source in block.columns for stream in model.streams.values())

    def drawers(self, stream: str, block: Block | None = None) -> list[str]:
        columns = self.layout.model.columns.items()
        keys = [key for key, each in columns if each.stream == stream and (block is None or key in block.columns)]
        return [self.layout.names["column", key][0] for key in keys]

    def used_up(self, name: str) -> str:
        stream = self.layout.model.streams[name]
        if any(isinstance(each, str) for each in stream.given or ()):
            return "TRUE"
        count = f"COUNT({self.layout.names['column', stream.source][0]})" if stream.source else None
        return f"COUNT({','.join(self.drawers(name))})>={count or self.layout.stream_lengths[name]}"

    def with_an_end(self, then_blank: bool) -> list[str]:
        streams = [self.layout.model.streams[name] for name in sorted(self.layout.listed_or_fed)]
        return [each.name for each in streams if each.then_blank == then_blank and not each.endless(self.layout.seeded)]

    def of_numbers(self, block: Block) -> Iterator[Cause]:
        """One stream's end spoils the draws of others further down, so the cause is the one that fails first."""
        columns = {name: self.drawers(name, block) for name in self.with_an_end(then_blank=False)}
        earliness = {
            name: [f"SUMPRODUCT(MAX(ISERROR({each})*({_BELOW_EVERY_ROW}-ROW({each}))))" for each in own]
            for name, own in columns.items()
            if own
        }
        for name, own in earliness.items():
            others = [each for other, tests in earliness.items() if other != name for each in tests]
            test = f"AND({self.used_up(name)},MAX({','.join(own)})>=MAX({','.join(['1', *others])}))"
            stream = self.layout.model.streams[name]
            remedy = (
                say("Build the workbook with a seed.")
                if stream.endless(seeded=True)
                else say("Build the workbook with these inputs.")
                if stream.source
                else say("Build the workbook with more.")
            )
            words = _invalid(noted('The numbers of "{label}" have run out.'), label=stream.label)
            yield Cause(test, f"{words} {remedy}")

    def of_end(self, block: Block) -> Iterator[Cause]:
        if not (block.table.until and block.counter):
            return
        cap, used = self.rows_asked(block), f"COUNT({self.layout.names['column', block.counter.key][0]})"
        if block.table.at_cap != "stop" or cap:
            unfinished = formulas_of(self.layout).unfinished(block)
            test = f"AND({unfinished},{cap}>{block.size.room})" if block.table.at_cap == "stop" else unfinished
            yield Cause(test, _out_of_rows(block.table.label))
        if cap:
            words = noted('The table "{label}" goes past the most rows that the model allows with these inputs.')
            yield Cause(f"{used}>{cap}", _invalid(words, label=block.table.label))

    def of_errors(self, block: Block) -> Cause:
        keys = list(block.columns)
        cells = absolute([block.cell(keys[0], 0), block.cell(keys[-1], block.size.room - 1)])
        words = noted('A cell of the table "{label}" cannot be worked out with these inputs.')
        return Cause(f"SUMPRODUCT(1*ISERROR({cells}))>0", _invalid(words, label=block.table.label))

    def notes(self) -> Iterator[Cause]:
        """A stream may end by design, but one who changes a parameter may not expect it to."""
        changed = ",".join(
            f"{self.printed(Node('scalar', name))}<>{self.printed(constant(x), 1)}" for name, x in self.settings
        )
        for name in self.with_an_end(then_blank=True) if changed else ():
            label = self.layout.model.streams[name].label
            words = say('The numbers of "{label}" are used up, and the run goes on without any more.', label=label)
            yield Cause(f"AND({self.used_up(name)},OR({changed}))", f"{say(_NOTE)} {words}", True)
