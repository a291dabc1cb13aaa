"""Writing the sheets of a solution or an exercise. The exercise is the solution with its answers left out."""

from workbook.compute import Run
from workbook.excel.alarm import write_alarm
from workbook.excel.arrangement import COUNTING, DISTRIBUTIONS, HEADER_ROW, NUMBERS, POINTS, PROBLEM, QUESTIONS, RESULTS
from workbook.excel.charts import write_charts
from workbook.excel.columns import cells_of, column_format, result_format, stream_format
from workbook.excel.entries import entries_of
from workbook.excel.formulas import FAILS, HOLDS, formulas_of, waiting
from workbook.excel.layout import Block, Layout
from workbook.excel.live import redrawing
from workbook.excel.looks import width_of
from workbook.excel.pen import Pen
from workbook.excel.problem import write_problem
from workbook.excel.prompts import add_prompt, words_of
from workbook.excel.questions import write_questions
from workbook.excel.record import Record
from workbook.excel.replications import ReplicationsWriter, with_data_table
from workbook.excel.totals import write_totals
from workbook.formulas.addresses import Cell
from workbook.formulas.functions.distributions import COUNTING_NUMBERS
from workbook.language import say
from workbook.spec.model import Marked, Result

_ROWS_A_PAGE = 110


class Writer:
    def __init__(self, run: Run, layout: Layout, solution: bool) -> None:
        self.run, self.layout, self.solution = run, layout, solution
        self.model, self.formulas = run.model, formulas_of(layout)
        self.title = self.told(self.model.title)
        self.pen = Pen(self.title)
        self.one_page = layout.exercise.one_page

    def told(self, words: str) -> str:
        return self.model.told(words, self.run.parameters)

    def write(self, record: Record, subtitle: str) -> bytes:
        layout = self.layout
        sheet = self.pen.add_sheet(say(PROBLEM), self.title)
        if self.one_page and layout.places.questions[1] <= _ROWS_A_PAGE:
            sheet.fit_to_pages(1, 1)
        self.distributions()
        self.numbers()
        for table in self.model.tables_of():
            self.table(layout.blocks[table.name])
        self.results()
        write_problem(self.pen, self.run, layout, record, subtitle, self.check)
        if layout.replicated:
            ReplicationsWriter(self.pen, self.run, layout, self.solution).write()
        self.questions()
        self.supporting_sheets()
        write_alarm(self.pen, self.run, layout, self.solution)
        for name, cells in layout.names.values():
            self.pen.book.define_name(name, f"={cells}")
        written = self.pen.finished()
        return with_data_table(written, layout) if layout.replicated and self.solution else written

    def begin(self, corner: Cell, title: str, landscape: bool = False) -> None:
        """Start a part: with a sheet of its own, or on one page with a heading."""
        if self.one_page:
            self.pen.put((corner[0], corner[1] - 2, corner[2]), title, "heading")
        else:
            self.pen.add_sheet(corner[0], title, landscape)

    def check(self, name: str, cell: Cell) -> None:
        self.pen.put(cell, say(HOLDS), "given", formula=self.formulas.of_result(name))
        rule = {"type": "cell", "criteria": "==", "value": f'"{say(FAILS)}"', "format": self.pen.style("alarm")}
        self.pen.sheets[cell[0]].conditional_format(cell[1] - 1, cell[2] - 1, cell[1] - 1, cell[2] - 1, rule)

    def distributions(self) -> None:
        blocks = [self.layout.blocks[table.name] for table in self.model.tables_of("distribution")]
        if blocks and not self.one_page:
            self.pen.add_sheet(say(DISTRIBUTIONS), say(DISTRIBUTIONS))
        for block in blocks:
            left, last = min(block.columns.values()), max(block.columns.values())
            self.pen.put((block.sheet, block.header_row - 1, left), self.told(block.table.label), "heading")
            self.block(block, 0 if self.one_page else 14)
            name, row = f"{block.table.name}.sound", block.header_row + block.size.room + 1
            if self.solution or self.layout.reads_only_given(self.model.scalars[name].formula):
                words = say("Check: {label}", label=self.model.scalars[name].label.lower())
                self.pen.across((block.sheet, row, left), last - left, words, "note")
                self.check(name, (block.sheet, row, last))

    def numbers(self) -> None:
        layout, (sheet, top, left) = self.layout, self.layout.places.numbers
        if not layout.listed:
            return
        self.begin(layout.places.numbers, say(NUMBERS))
        if not self.one_page:
            advice = say("Use each list from the top, and insert no rows in it. Its name in formulas stands above it.")
            self.pen.put((sheet, 2, 1), advice, "note")
        headers = {left: say("No.")}
        for index in range(max(layout.stream_lengths[name] for name in layout.listed)):
            self.pen.put((sheet, top + 1 + index, left), index + 1.0, "given")
        for name, column in layout.listed.items():
            cells, called = self.run.numbers(name, layout.stream_lengths[name]), layout.names["stream", name][0]
            shown, headers[column] = stream_format(self.run, name, cells), self.told(self.model.streams[name].header)
            self.pen.put((sheet, top - 1, column), called, "note")
            self.pen.widen((sheet, top, column), max(width_of(cells, shown, headers[column]), len(called) + 3, 14))
            for index, cell in layout.stream_cells[name].items():
                self.pen.put(cell, cells[index], "input", shown, redrawing(layout, name))
        self.pen.headers(sheet, top, headers)
        self.keep_in_view(sheet, 0)

    def table(self, block: Block) -> None:
        self.begin(self.layout.places.tables[block.table.name], self.told(block.table.label), len(block.columns) > 7)
        self.block(block)
        if self.one_page:
            write_totals(self.pen, self.run, self.layout, block, self.solution)
        else:
            self.pen.sheets[block.sheet].set_row(HEADER_ROW - 2, 6)
        self.keep_in_view(block.sheet, 1)

    def keep_in_view(self, sheet: str, columns: int) -> None:
        if sheet != say(PROBLEM):
            self.pen.sheets[sheet].freeze_panes(HEADER_ROW, columns)
            self.pen.sheets[sheet].repeat_rows(HEADER_ROW - 1)

    def block(self, block: Block, least_width: float = 0) -> None:
        headers = {}
        for column in block.shown():
            values, place = cells_of(self.run, block, column), block.columns[column.key]
            cells = [(block.sheet, block.header_row + row, place) for row in range(1, block.size.room + 1)]
            shown = column_format(self.run, column, values)
            headers[place] = self.told(column.header)
            self.pen.widen(cells[0], max(width_of(values, shown, headers[place]), least_width))
            for cell, value, entry in zip(cells, values, entries_of(self.layout, column, self.solution), strict=True):
                self.pen.put(cell, entry.stored(self.run, value), entry.style, shown, entry.formula)
            if block.table.role != "chart":
                self.prompt(column, column.key, cells)
        self.pen.headers(block.sheet, block.header_row, headers)

    def prompt(self, subject: Marked, key: str, cells: list[Cell]) -> None:
        asked = [cell for index, cell in enumerate(cells) if not self.layout.is_given(key, index)]
        if asked:
            rule = self.told(subject.rule)
            add_prompt(self.pen, asked[0], asked[-1], rule, words_of(self.model, key))

    def results(self) -> None:
        if not (self.model.results or (self.model.charts and self.solution)):
            return
        places, (sheet, top, _) = self.layout.places, self.layout.places.results
        self.begin(places.results, say(RESULTS))
        if not self.one_page:
            self.pen.widths |= {(sheet, 1): 64, (sheet, 2): 24}
        if self.model.results:
            self.pen.across(places.results, places.label_columns, say("Result"), "header")
            self.pen.headers(sheet, top, {places.label_columns + 1: say("Value")})
        for name, result in self.model.results.items():
            self.result(name, result)
        if self.solution:
            boxes = [row for name, row, _ in self.layout.answer_cells if name == sheet]
            write_charts(self.pen, self.run, self.layout, max([top + len(self.model.results), *boxes]) + 1)

    def result(self, name: str, result: Result) -> None:
        layout, cell, value = self.layout, self.layout.scalar_cells[name], self.run.value(name)
        label, given = self.told(result.header), layout.is_given(name)
        shown = result_format(result, value, layout.exercise.is_live)
        self.pen.wrapped((cell[0], cell[1], 1), layout.places.label_columns, label, "label")
        self.pen.widen(cell, width_of([value], shown))
        works = self.solution or (given and layout.reads_only_given(result.formula))
        formula = self.formulas.of_result(name) if works else None
        if given and not works and layout.exercise.is_live:
            value, formula = "", waiting(self.formulas.of_result(name))
        self.pen.put(cell, value if self.solution or given else None, "given" if given else "answer", shown, formula)
        self.prompt(result, name, [cell])

    def questions(self) -> None:
        corner = self.layout.places.questions
        if self.layout.exercise.questions:
            self.begin(corner, say(QUESTIONS))
            if not self.one_page:
                self.pen.widths |= {(corner[0], column): 32 for column in (1, 2, 3)}
            write_questions(self.pen, self.run, self.layout, self.solution)

    def supporting_sheets(self) -> None:
        if self.model.charts and self.solution:
            self.pen.add_sheet(say(POINTS), say(POINTS), landscape=True)
            for table in self.model.tables_of("chart"):
                block = self.layout.blocks[table.name]
                corner = say(POINTS), HEADER_ROW - 1, min(block.columns.values())
                self.pen.put(corner, self.told(table.label), "heading")
                self.block(block)
            self.pen.sheets[say(POINTS)].set_row(HEADER_ROW - 1, 51)
            self.keep_in_view(say(POINTS), 0)
        if self.layout.counts:
            self.pen.add_sheet(say(COUNTING), say(COUNTING))
            why = say("Excel has no inverse of some distributions, so formulas search this list: counting_numbers.")
            self.pen.put((say(COUNTING), 2, 1), why, "note")
            for number in range(COUNTING_NUMBERS):
                self.pen.put((say(COUNTING), HEADER_ROW + 1 + number, 1), float(number), "given")
