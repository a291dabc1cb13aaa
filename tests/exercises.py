"""Exercises with options, worked in memory as a student would."""

from dataclasses import dataclass, replace
from typing import Any

from tests.rewriting import rewritten
from workbook.compute import run
from workbook.excel import layout_of, render
from workbook.excel.building import exercise_of, seed_for
from workbook.formulas.addresses import address
from workbook.marking.as_recorded import Job
from workbook.spec import load
from workbook.spreadsheet.reading import read


@dataclass
class Set:
    run: Any
    exercise: Any

    @property
    def layout(self):
        return layout_of(self.run, self.exercise)

    def file(self, solution=True):
        return render(self.run, solution=solution, exercise=self.exercise)

    def column(self, key, first=0):
        """Such as "Customers!B5:B24"."""
        block = self.layout.block_of(key)
        return where([block.cell(key, first), block.cell(key, block.size.room - 1)])

    def worked(self, changes=None):
        """The solution with some changes. Only a data table keeps the values that it was saved with."""
        book = read(self.file())
        for name, sheet in book.sheets.items():
            kept = {at: v for at, v in sheet.values.items() if at not in sheet.formulas or at in sheet.arrays}
            book.sheets[name] = replace(sheet, values=kept)
        return rewritten(book, changes or {})

    def marked(self, book, by_hand=False):
        """By its record alone, as `verify` does."""
        return Job(self.run.model, by_hand).marked(book, "work.xlsx")


def where(cells):
    return f"{cells[0][0]}!{address(cells[0])}:{address(cells[-1])}"


def set_as(template, worked_rows=None, given=(), **options):
    model = load(template)
    exercise = exercise_of(model, worked_rows, given, **options)
    return Set(run(model, seed=seed_for(model, exercise, None)), exercise)


def faults(submission):
    return {(each.subject, each.kind) for each in submission.findings}


def is_perfect(submission):
    return (submission.score, submission.findings, submission.reasons) == (submission.max_score, [], [])
