"""Planting one mistake in a solution, or rewriting a formula into an equivalent one, and marking the outcome.

Whether a mistake can change a value is decided apart from the marker: its formula is tried on the model's own
values for many fresh seeds and parameters.
"""

import random
import re
from dataclasses import dataclass, replace

import numpy as np

from tests.idioms import idioms_for, spilled
from tests.named_mistakes import NEARLY, is_reproduced, with_each_node_changed
from tests.rewriting import rewritten, without_saved_values
from workbook.compute import Variant, run_variant
from workbook.compute.rules import Worksheet
from workbook.errors import WorkbookError
from workbook.excel import layout_of, render
from workbook.excel.printer import Printer, filled
from workbook.formulas.addresses import address, shifted
from workbook.formulas.tree import CONSTANTS, RANGES, ROW, Node, call, constant
from workbook.formulas.values import Fault
from workbook.marking import mark
from workbook.marking.asked import asked_in
from workbook.marking.key import Key
from workbook.spec import load
from workbook.spreadsheet.reading import read

SMALLER = {"mm1-delays": {"delays": 12}, "s-s-inventory": {"months": 2}}
OTHER_SIGN = {"+": "-", "-": "+", "*": "+", "/": "*", "=": "<>", "<>": "=", "AND": "OR", "OR": "AND"}
OTHER_SIGN |= {"MAX": "MIN", "MIN": "MAX", "SUM": "AVERAGE", "AVERAGE": "SUM"}
EARNS_NOTHING = re.compile("earn nothing|earn no marks|no marks yet")
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "+": "+", "*": "*"}


@dataclass
class Outcome:
    template: str
    kind: str
    cell: str
    formula: str
    found: bool
    elsewhere: int
    lost: float
    status: str
    others: str
    named: int
    """How many messages name a mistake for cells that are wrong now."""
    untrue: list[str]
    """Those whose mistake does not give the cells' values."""
    unexplained: float
    """Marks lost with no finding or note."""


class Study:
    def __init__(self, name, seed=0, marks_by=None):
        self.random, self.name = random.Random(f"{name} {seed}"), name
        self.run = run_variant(load(name), Variant(seed + 1, parameters=SMALLER.get(name, {})))
        self.model, self.layout = self.run.model, layout_of(self.run)
        self.book = without_saved_values(read(render(self.run, solution=True)))
        self.exercise = replace(self.model.exercise, marks_by=marks_by)
        self.key = Key.of(self.run, self.layout)
        self.keys = [self.key, *filter(None, map(self.other_key, range(100, 160)))]
        asked = {
            key: [at for at in sorted(rows) if self.in_use(key, at)] for key, rows in asked_in(self.layout).items()
        }
        self.asked = {key: rows for key, rows in asked.items() if rows}

    def in_use(self, key, at):
        return self.formula(key, at).kind not in CONSTANTS and ("." not in key or at < len(self.key.values[key]))

    def other_key(self, seed):
        parameters = dict(self.run.parameters)
        for name, each in self.model.parameters.items():
            if not each.fixed and self.random.random() < 0.25:
                value = parameters[name]
                step = self.random.choice((-1, 1))
                nearby = (
                    [value + step if value.is_integer() else value * (1 + step / 10)]
                    if type(value) is float
                    else [value]
                )
                parameters[name] = self.random.choice(each.choices or nearby)
        try:
            run = run_variant(self.model, Variant(seed, parameters=parameters))
        except WorkbookError:
            return None
        sizes = self.run.sizes
        fits = all(run.rows(table.name) <= sizes[table.name].room for table in self.model.tables_of())
        return Key.of(run, layout_of(run)) if fits and not run.cut_short else None

    def formula(self, key, at):
        return self.model.columns[key].formula(at == 0) if "." in key else self.model.scalars[key].formula

    def cell(self, key, at):
        return self.layout.block_of(key).cell(key, at) if "." in key else self.layout.scalar_cells[key]

    def printer(self, key, at):
        return (
            Printer(self.layout, self.layout.block_of(key), at == 0)
            if "." in key
            else Printer(self.layout, caught=True)
        )

    def written(self, key, at, formula):
        printer = self.printer(key, at)
        text = printer(formula)
        if "." in key and at and printer.block.size.varies:
            text = f'IF({printer(ROW)}="","",{text})'
        return filled(f"={text}", self.cell(key, at)[1])

    def can_change(self, key, rows, formula):
        for other in self.keys:
            rule = Worksheet(self.model, other.values, other.streams).rule(formula)
            for at in (at for at in rows if "." not in key or at < len(other.values[key])):
                with np.errstate(all="ignore"):
                    new, old = rule(at), other.at((key, at))
                close = type(new) is type(old) is float and abs(new - old) <= 1e-6 * abs(old) + 1e-8
                if not (close or new == old or isinstance(old, Fault)):
                    return True
        return False

    def marked(self, kind, contents, more=None):
        """Mark the solution with these cells replaced: by a formula, a value, or nothing."""
        changes = {f"{cell[0]}!{address(cell)}": content for cell, content in contents.items()}
        book = rewritten(self.book, changes | (more or {}))
        try:
            done = mark(book, self.run, self.exercise, file="", own_numbers=False)
        except Exception as error:
            error.add_note(f"{self.name}: {list(contents.items())[:2]}")
            raise
        planted = {(cell[0], address(cell)) for cell in contents}
        found = {(finding.sheet, finding.cell) for finding in done.findings}
        cell, content = next(iter(contents.items()))
        lost = done.max_score - done.score
        named = [[each for each in group if each.mistake and each.kind != "fragile"] for group in done.grouped()]
        named = [group for group in named if group]
        untrue = [
            group[0].message
            for group in named
            if not (kind == "range slid" if group[0].mistake == "range slid" else is_reproduced(self, book, group))
        ]
        blamed, noted = {each.subject for each in done.findings}, any(map(EARNS_NOTHING.search, done.notes))
        explained = sum(each.marks for each in done.losses if noted or each.subject in blamed)
        return Outcome(
            self.name,
            kind,
            f"{cell[0]}!{address(cell)}",
            str(content),
            bool(found & planted),
            len(found - planted),
            lost,
            done.status,
            next((f"{x.cell} {x.message}" for x in done.findings if (x.sheet, x.cell) not in planted), ""),
            len(named),
            untrue,
            0 if abs(lost - explained) <= 0.01 * len(done.losses) else lost - explained,
        )

    def place(self):
        """A column or result, and either one of its rows or all those that share a formula."""
        key = self.random.choice(sorted(self.asked))
        at = self.random.choice(self.asked[key])
        return key, [
            each for each in sorted(asked_in(self.layout)[key]) if each
        ] if at and self.random.random() < 0.4 else [at]

    def slips(self, key, at):
        def change(node):
            if node.calls(*OTHER_SIGN):
                yield "wrong operation", Node("call", OTHER_SIGN[node.value], node.args)
            if node.value in NEARLY and node.kind in ("call", "criterion"):
                yield "boundary", Node(node.kind, NEARLY[node.value], node.args)
            if node.calls("MAX", "MIN") and not any(each.kind in RANGES for each in node.args):
                yield from (("missing MAX or MIN", each) for each in node.args)
            if node.calls("IF"):
                yield from (("missing IF", each) for each in node.args[1:])
            if node.calls("LOOKUP"):
                yield "boundary", node.with_args(call("-", node.args[0], constant(1e-6)), *node.args[1:])
            if node.kind == "number":
                yield "wrong constant", constant(node.value + 1)
            if (
                node.kind == "scalar"
                and node.value in self.model.parameters
                and not self.model.parameters[node.value].fixed
            ):
                yield "parameter typed in", constant(self.run.parameters[node.value])
            if node.kind == "cell" and at:
                yield "wrong row", Node("prev", node.value)
            if node.kind in ("cell", "prev", "whole"):
                columns = [each.key for each in self.model.tables[node.value.partition(".")[0]].columns.values()]
                nearest = columns[columns.index(node.value) - 1]
                if nearest != key:
                    yield "wrong column", Node(node.kind, nearest)

        return list(with_each_node_changed(self.formula(key, at), change))

    def mistake(self):
        """None if the one that chance picked cannot change a value."""
        (key, rows), chance = self.place(), self.random.random()
        cell, right = self.cell(key, rows[0]), self.key.at((key, rows[0]))
        if chance < 0.2:
            varies = any(other.at((key, rows[0])) != right for other in self.keys if other.has((key, rows[0])))
            choices = [("emptied", None), ("error", "=1/0"), *[("typed value", right)] * varies]
            disguises = [f"={right}+0*ROW()", f"=IF(ISNUMBER({address((*cell[:2], 1))}),{right},{right})"]
            choices += [("typed in disguise", self.random.choice(disguises))] * (varies and type(right) is float)
            kind, content = self.random.choice(
                [*choices, ("wrong value", right * 1.1 + 1)] if type(right) is float else choices
            )
            return self.marked(kind, {cell: content}) if right != "" and not isinstance(right, Fault) else None
        if chance < 0.3:
            return self.slid(key, [at for at in sorted(asked_in(self.layout)[key]) if at])
        slips = self.slips(key, rows[0])
        if not slips:
            return None
        kind = self.random.choice(sorted({kind for kind, _ in slips}))
        formula = self.random.choice([each for name, each in slips if name == kind])
        if not self.can_change(key, rows, formula):
            return None
        return self.marked(kind, {self.cell(key, at): self.written(key, at, formula) for at in rows})

    def slid(self, key, rows):
        """A distribution's range or a parameter's cell that lacks its $, filled down."""
        if sum(self.key.has((key, at)) for at in rows) < 5:
            return None
        text = self.written(key, rows[0], self.formula(key, rows[0]))
        names = {name: cells for name, cells in self.layout.names.values() if re.match("'(Distr|Problem)", cells)}
        used = sorted(names.keys() & re.findall(r"[\w.$]+", text))
        if not used:
            return None
        name = self.random.choice(used)
        text = re.sub(r'"[^"]*"|[\w.$]+\(?', lambda m: names[name].replace("$", "") if m[0] == name else m[0], text)
        return self.marked("range slid", {self.cell(key, at): shifted(text, at - rows[0], 0) for at in rows})

    def equivalents(self, key, at):
        facts = self.printer(key, at).facts

        def change(node):
            plain = all(facts(each).numeric and each.kind not in RANGES for each in node.args)
            if node.calls(*MIRRORED):
                yield "sides swapped", call(MIRRORED[node.value], *node.args[::-1])
            if node.calls("-"):
                yield "negated", call("negative", call("-", *node.args[::-1]))
            if node.calls("+") and plain:
                yield "SUM for +", call("SUM", *node.args)
            if node.calls("MAX", "MIN") and plain and len(node.args) == 2:
                yield "IF for MAX or MIN", call("IF", call(">=" if node.calls("MAX") else "<", *node.args), *node.args)
            if node.calls("IF"):
                yield "test reversed", call("IF", call("NOT", node.args[0]), node.args[2], node.args[1])
            if node.calls("AVERAGE"):
                yield "SUM / COUNT", call("/", call("SUM", *node.args), call("COUNT", *node.args))
            if node.calls("LOOKUP"):
                yield "INDEX with MATCH", call("INDEX", node.args[2], call("MATCH", *node.args[:2], constant(1)))
            if node.calls("/"):
                yield "times the inverse", call("*", node.args[0], call("/", constant(1), node.args[1]))

        return list(with_each_node_changed(self.formula(key, at), change))

    def in_an_idiom(self, key, rows):
        """None if we know of none for this formula."""
        formula, printer, cell = self.formula(key, rows[0]), self.printer(key, rows[0]), self.cell(key, rows[0])
        text = self.written(key, rows[0], formula)
        place = f"{cell[0]}!{address(cell)}:{address(self.cell(key, rows[-1]))}"

        def show(node):
            return filled(printer(node), cell[1])

        def plain(node):
            return all(printer.facts(each).numeric and each.kind not in RANGES for each in node.args)

        options = [
            (kind, re.sub(rf"(?<![\w.]){re.escape(show(node))}", lambda _, idiom=idiom: idiom, text), more)
            for node in formula.walk()
            for kind, idiom, more in idioms_for(node, show, self.key, plain)
        ]
        options = [each for each in options if each[1] != text]
        if len(rows) > 1 and (spill := spilled(self.model, key, text, len(rows))):
            options += [("spill", spill, {})] * max(1, len(options) // 3)
        if not options or rows[-1] - rows[0] >= len(rows):
            return None
        kind, text, more = self.random.choice(options)
        return self.marked(kind, {cell: text}, {place: text, **more})

    def rewrite(self):
        (key, rows), chance = self.place(), self.random.random()
        if self.random.random() < 0.5 and (outcome := self.in_an_idiom(key, rows)):
            return outcome
        options = self.equivalents(key, rows[0])
        kind, formula = self.random.choice(options) if options and chance > 0.25 else ("", self.formula(key, rows[0]))
        contents = {self.cell(key, at): self.written(key, at, formula) for at in rows}
        if kind:
            return self.marked(kind, contents)
        if self.random.random() < 0.5:
            names = dict(self.layout.names.values())
            spelt = {
                cell: re.sub(r"\"[^\"]*\"|'[^']*'|[\w.$]+\(?", lambda m: names.get(m[0], m[0]), text)
                for cell, text in contents.items()
            }
            return self.marked("addresses for names", spelt)
        helpers = {(sheet, row, 200): text for (sheet, row, _), text in contents.items()}
        return self.marked(
            "helper column", {cell: f"={address((cell[0], cell[1], 200))}" for cell in contents} | helpers
        )


def study(name, mistakes, rewrites, seed=0, marks_by=None):
    """The outcomes of so many mistakes that can change a value, and of so many equivalent rewrites."""
    subject, planted = Study(name, seed, marks_by), []
    for _ in range(20 * mistakes):
        if len(planted) < mistakes and (outcome := subject.mistake()):
            planted.append(outcome)
    return planted, [subject.rewrite() for _ in range(rewrites)]
