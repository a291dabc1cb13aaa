"""Seeded layouts as students make them, with known slips, to see what the marker makes of them."""

import random
from dataclasses import dataclass, field

from workbook.compute import run
from workbook.formulas.addresses import column_letters
from workbook.formulas.parser import PRECEDENCE
from workbook.formulas.values import Fault, text
from workbook.marking import mark
from workbook.spreadsheet.book import Book, Sheet

MODELS = ["grocery", "able-baker", "newspaper", "periodic-review", "car-factory", "bank-teller", "daily-demand"]
MODELS += ["perishable-retailer", "exponential-queue", "single-server-delays", "bearings", "coin-game", "mm1"]
STRAYS = ["Student number", "Week", "Average", "Total", "Group", "Prizes", "Rate", "Mean", "Tickets printed"]


@dataclass
class Layout:
    model: str
    book: Book
    by_hand: bool
    whole: bool
    """True if it leaves nothing out."""
    worked: dict
    """For each worked column, its label, its first cell and how many cells it fills."""
    slips: set = field(default_factory=set)
    traits: list = field(default_factory=list)


def at(row, column, fixed=False):
    return f"{'$' * fixed}{column_letters(column)}{'$' * fixed}{row}"


class Writer:
    def __init__(self, name, seed):
        self.rng = rng = random.Random(f"{name} {seed}")
        self.run = run(name, seed=seed)
        self.name, self.model, self.sheet = name, self.run.model, Sheet("Work")
        self.table = next(self.model.tables_of())
        self.rows = self.run.rows(self.table.name)
        self.live = rng.random() < 0.5 and len(list(self.model.tables_of())) == 1
        self.naming = rng.choice(["labels", "aliases", "names", "foreign", "foreign"])
        self.blank = rng.choice(["-", None, None])
        self.places, self.traits = {}, [self.naming, "formulas" if self.live else "typed"]

    def maybe(self, trait, chance):
        happens = self.rng.random() < chance
        self.traits += [trait] * happens
        return happens

    def header(self, subject):
        if self.naming == "foreign":
            return "".join(self.rng.choice("kvzptr") + self.rng.choice("aeiou") for _ in range(3)).title()
        aliases = getattr(subject, "aliases", ()) if self.naming == "aliases" else ()
        return subject.name if self.naming == "names" else self.rng.choice(aliases or [subject.label])

    def put(self, row, column, value, formula=None):
        if formula and self.live:
            self.sheet.formulas[row, column] = f"={formula}"
        elif value == "" or isinstance(value, Fault):
            self.sheet.values |= {(row, column): self.blank} if self.blank and not self.live else {}
        else:
            self.sheet.values[row, column] = float(value) if type(value) is int else value

    def written(self, node, index):
        kind, value, parts = node.kind, node.value, [self.written(each, index) for each in node.args]
        if kind in ("cell", "prev", "above", "whole", "scalar"):
            top, column, count = self.places[value]
            spans = {"cell": [index], "prev": [index - 1], "above": [0, index - 1], "whole": [0, count - 1]}
            rows = spans.get(kind, [0])
            return ":".join(
                at(top + n, column, kind in ("whole", "scalar") or (n == 0 and kind == "above")) for n in rows
            )
        if kind == "call" and value in PRECEDENCE:
            return f"(-{parts[0]})" if value == "negative" else f"({value.join(parts)})"
        if kind == "call":
            return f"INDEX({parts[0]},ROWS({parts[0]}))" if value == "LAST" else f"{value}({','.join(parts)})"
        if kind == "criterion":
            return f'"{value}"&{parts[0]}' if value else parts[0]
        if kind == "row":
            return f"(ROW()-{self.top - 1})"
        return ",".join(parts) if parts else f'"{value}"' if kind == "text" else text(value)

    def columns(self):
        """The model's columns that the student has. With formulas, only one that nothing reads can be left out."""
        columns, model = list(self.table.columns.values()), self.model
        formulas = [each.formula(first) for each in columns for first in (True, False)]
        read = {node.value for formula in formulas for node in formula.walk() if node.kind != "call"}
        optional = [each for each in columns if not (self.live and each.key in read)]
        left_out = self.rng.sample(optional, min(len(optional), len(columns) // 5, self.rng.choice([1, 2])))
        self.left_out = left_out if self.maybe("left out", 0.35) else []
        kept = [each for each in columns if each not in self.left_out]
        self.results = [each for each in model.results.values() if self.rng.random() < 0.8 or not self.left_out]
        return self.rng.sample(kept, len(kept)) if self.maybe("shuffled", 0.5) else kept

    def inputs(self, row, left):
        """Parameters, and then each distribution, one under the other. Returns the next free row."""
        for name, parameter in self.model.parameters.items():
            self.put(row, left, self.header(parameter)), self.put(row, left + 1, self.run.parameters[name])
            self.places[name], row = (row, left + 1, 1), row + 1
        for table in self.model.tables_of("distribution"):
            count = self.run.rows(table.name)
            for offset, column in enumerate(each for each in table.columns.values() if each.name != "range"):
                self.put(row + 1, left + offset, self.header(column).replace("u from", "From"))
                self.places[column.key] = row + 2, left + offset, count
                for index, value in enumerate(self.run.cells(column.key)):
                    self.put(row + 2 + index, left + offset, value)
            row += count + 2
        return row + 1

    def stranger(self, sheet, top, left, rows):
        for column, header in enumerate(["Month", "Rain", "Visitors", "Takings", "Total time"]):
            sheet.values[top, left + column] = header
            for n in range(1, rows + 1):
                sheet.values[top + n, left + column] = float(self.rng.randint(0, 10**column) if column else n)

    def main_table(self, columns, left):
        for offset, column in enumerate(columns):
            self.places[column.key] = self.top, left + offset, self.rows
        for offset, column in enumerate(columns):
            self.put(self.top - 1, left + offset, self.header(column))
            for index, value in enumerate(self.run.cells(column.key)):
                typed = not self.live or column.stream or column.counts_rows
                self.put(
                    self.top + index,
                    left + offset,
                    value,
                    None if typed else self.written(column.formula(index == 0), index),
                )

    def later_tables(self, left, row):
        """A model with several tables is typed. Returns the next free row."""
        for table in list(self.model.tables_of())[1:]:
            count = self.run.rows(table.name)
            for place, column in enumerate(table.columns.values(), left):
                self.places[column.key] = row + 3, place, count
                for index, value in enumerate([self.header(column), *self.run.cells(column.key)], row + 2):
                    self.put(index, place, value)
            row += count + 3
        return row

    def extra_column(self, columns, place):
        """Something that is no column of the model's, though it often agrees with one."""
        numeric = [
            each for each in columns if not each.stream and all(type(n) is float for n in self.run.cells(each.key))
        ]
        source, kind = self.rng.choice(numeric), self.rng.choice(["Cumulative", "Flag", "Copy"])
        self.put(self.top - 1, place, f"{kind} {source.label.lower()}" if kind == "Cumulative" else "Check")
        cells, (top, column, _) = self.run.cells(source.key), self.places[source.key]
        for n, value in enumerate(cells):
            here = at(top + n, column)
            ways = {"Cumulative": (sum(cells[: n + 1]), f"SUM({at(top, column, True)}:{here})"), "Copy": (value, here)}
            self.put(top + n, place, *ways.get(kind, (float(value > 0), f"IF({here}>0,1,0)")))

    def summary(self, columns, left, row):
        if self.maybe("totals", 0.4):
            self.put(row, left - 1 if left > 1 else left, "Total")
            for column in (each for each in columns[1:] if self.rng.random() < 0.6):
                top, place, count = self.places[column.key]
                total = sum(each for each in self.run.cells(column.key) if type(each) is float)
                self.put(row, place, total, f"SUM({at(top, place)}:{at(top + count - 1, place)})")
        row = self.later_tables(left, row)
        for offset, result in enumerate(self.results, 2):
            if all(node.value in self.places for node in result.formula.walk() if node.kind in ("whole", "scalar")):
                self.put(row + offset, left, self.header(result))
                self.put(row + offset, left + 3, self.run.value(result.name), self.written(result.formula, 0))
                self.places[result.name] = row + offset, left + 3, 1

    def slip(self, columns):
        """A wrong number in one cell. With formulas, the cells after it carry it forward."""
        worked = [each for each in columns if not (each.stream or each.counts_rows) and each.marks]
        cells = [
            (each, n)
            for each in worked
            for n, value in enumerate(self.run.cells(each.key))
            if n and type(value) is float
        ]
        column, index = self.rng.choice(cells)
        cell = self.top + index, self.places[column.key][1]
        self.sheet.formulas.pop(cell, None)
        self.sheet.values[cell] = self.run.cells(column.key)[index] + self.rng.choice([1, 2, 3])
        return at(*cell)

    def filled(self, column):
        return sum(cell != "" for cell in self.run.cells(column.key))

    def worked(self):
        columns = [each for table in self.model.tables_of() for each in table.columns.values()]
        return {
            each.key: (each.label, at(*self.places[each.key][:2]), self.filled(each))
            for each in columns
            if each.key in self.places and each.marks and not (each.stream or each.counts_rows)
        }

    def layout(self):
        rng, columns, sheets = self.rng, self.columns(), {"Work": self.sheet}
        self.put(1, 1, "Homework 3")
        beside, left, top = self.maybe("inputs beside", 0.5), rng.choice([1, 2]), 3
        if self.maybe("stranger above", 0.25):
            self.stranger(self.sheet, top, left, 8)
            top += 11
        if beside:
            self.inputs(top, left + len(columns) + 3)
        self.top = (top if beside else self.inputs(top, left)) + 2
        self.main_table(columns, left)
        if self.maybe("extra column", 0.4):
            self.extra_column(columns, left + len(columns))
        self.summary(columns, left, self.top + self.rows)
        if self.maybe("longer list", 0.25):
            self.stranger(self.sheet, self.top - 1, left + len(columns) + 11, self.rows * 2)
        if self.maybe("other sheet", 0.4):
            other = Sheet("Question 1")
            self.stranger(other, 8, 1, self.rows)
            for row, label in enumerate(rng.sample(STRAYS, 4), 1):
                other.values |= {(row, 1): label, (row, 2): float(rng.randint(1, 12))}
            sheets = {other.name: other, **sheets}
        slips = {self.slip(columns)} if self.maybe("slip", 0.5 * all(not n.stream for n in self.left_out)) else set()
        return Layout(self.name, Book(sheets), not self.live, not self.left_out, self.worked(), slips, self.traits)


@dataclass
class Outcome:
    layout: Layout
    submission: object

    @property
    def blamed(self):
        """Right cells with a finding."""
        return [n.cell for n in self.submission.findings if n.sheet != "Work" or n.cell not in self.layout.slips]

    @property
    def judged(self):
        """The worked cells of the columns that were found in their own place, and not taken on trust."""
        trusted = " ".join(reason for reason in self.submission.reasons if "stand unjudged" in reason)
        return sum(
            count
            for key, (label, first, count) in self.layout.worked.items()
            if f"{self.submission.mapping.get(key)}:".startswith(f"Work!{first}:") and label not in trusted
        )

    @property
    def missed(self):
        return self.layout.slips - {each.cell for each in self.submission.findings}


def outcome(name, seed):
    layout, given = Writer(name, seed).layout(), run(name)
    return Outcome(layout, mark(layout.book, given, given.model.exercise, file="", by_hand=layout.by_hand))
