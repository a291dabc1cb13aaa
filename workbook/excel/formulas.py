"""The formula of every cell of a workbook, with the row numbers still to be filled in."""

import re
from functools import cache, lru_cache

from workbook.excel.layout import Block, Layout
from workbook.excel.printer import ROW_ABOVE, THIS_ROW, Printer, filled
from workbook.formulas.parser import SPLIT_IT, expand
from workbook.formulas.source import Span
from workbook.formulas.tree import ROW, constant
from workbook.language import noted
from workbook.spec.model import Column
from workbook.spec.problems import refusal
from workbook.spec.steadying import steadied

LONGEST = 8192
HOLDS, FAILS = noted("yes"), noted("NO")
"""What the cell of a check shows."""
DEEPEST = 64


class Formulas:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._pattern = cache(self._make_pattern)
        self._ending = cache(self._make_ending)
        self.of_result = cache(self._of_result)

    def of_cell(self, block: Block, column: Column, index: int, exercise: bool) -> str:
        row = block.header_row + 1 + index
        if column is block.counter:
            return self._counter(block, index, exercise)
        if block.table.role == "distribution" and column.rest.calls("CHOOSE"):
            return "=" + Printer(self.layout, block)(column.rest.args[index + 1])
        return filled(self._pattern(column.key, index == 0), row)

    def _make_pattern(self, key: str, first: bool) -> str:
        block, column = self.layout.block_of(key), self.layout.model.columns[key]
        printer = Printer(self.layout, block, first)
        inside = block.size.varies and not first
        written = printer(steadied(self.layout.model, key, column.formula(first), first, inside))
        if inside:
            written = f'IF({printer(ROW)}="","",{written})'
        return _within_limit(f"={written}", column.span)

    def _make_ending(self, table: str, first: bool, exercise: bool) -> str:
        """The test that a row is the last. In the exercise, it waits until the student has filled in what it reads."""
        block = self.layout.blocks[table]
        printer, until = Printer(self.layout, block, first), block.table.until
        test = until.formula(first) if until else expand("row >= rows", None, row=ROW, rows=block.table.rows)
        test = steadied(self.layout.model, until.key, test, first) if until else test
        read = dict.fromkeys(node for node in test.walk() if node.kind == "cell")
        if exercise and until and read:
            return f"IFERROR(AND(COUNTA({','.join(map(printer, read))})>0,{printer(test)}),FALSE)"
        return f"IFERROR({printer(test)},FALSE)" if exercise and until else printer(test)

    def _counter(self, block: Block, index: int, exercise: bool) -> str:
        if index == 0:
            return "=1"
        row = block.header_row + index
        above = filled(Printer(self.layout, block)(ROW), row)
        if not block.size.varies:
            return f"={above}+1"
        ending = filled(self._ending(block.table.name, index == 1, exercise), row)
        return _within_limit(f'=IF({above}="","",IF({ending},"",{above}+1))', block.table.span)

    def unfinished(self, block: Block) -> str:
        """The test, from any sheet, that a table's last row is in use and is not its end."""
        until, printer = block.table.until, Printer(self.layout, block, block.size.room == 1, afar=True)
        assert until is not None
        ending = printer(steadied(self.layout.model, until.key, until.formula(printer.first), printer.first))
        return filled(f"IF(ISNUMBER({printer(ROW)}),NOT({ending}),FALSE)", block.header_row + block.size.room)

    def _of_result(self, name: str) -> str:
        result = self.layout.model.scalars[name]
        formula = steadied(self.layout.model, name, result.formula)
        if result.role == "check":
            holds, fails = (constant(self.layout.say(each)) for each in (HOLDS, FAILS))
            formula = expand("IF(IFERROR(check, FALSE), holds, fails)", None, check=formula, holds=holds, fails=fails)
        return _within_limit("=" + Printer(self.layout, caught=True)(formula), result.span)


def waiting(formula: str) -> str:
    """The same, but blank for want of the student's cells."""
    return f'=IFERROR({formula[1:]},"")'


def _within_limit(formula: str, span: Span) -> str:
    if len(formula) + 6 * (formula.count(THIS_ROW) + formula.count(ROW_ABOVE)) > LONGEST:
        raise refusal(span, f"this formula is longer than the {LONGEST:,} characters that Excel allows", SPLIT_IT)
    if _nesting(formula) > DEEPEST:
        raise refusal(span, f"this formula nests more than the {DEEPEST} functions that Excel allows", SPLIT_IT)
    return formula


def _nesting(formula: str) -> int:
    depths, deepest = [0], 0
    for token in re.findall(r"""'[^']*'|"[^"]*"|\w?\(|\)""", formula):
        if token == ")":
            depths.pop()
        elif token.endswith("("):
            depths.append(depths[-1] + (token != "("))
            deepest = max(deepest, depths[-1])
    return deepest


@lru_cache(maxsize=32)
def formulas_of(layout: Layout) -> Formulas:
    return Formulas(layout)
