"""The two sheets that one file adds: the first, where the id is typed, and the last, which holds everyone's numbers."""

from collections.abc import Mapping, Sequence

from workbook.classroom.setting.one_file.codes import PLACES, Coder, tidying
from workbook.excel.looks import INK
from workbook.excel.printer import literal
from workbook.formulas.addresses import Position, column_letters, quoted
from workbook.formulas.values import Content, Fault
from workbook.language import noted, say
from workbook.spreadsheet import editing
from workbook.spreadsheet.editing import Font, Formula, Look, Package, Page
from workbook.spreadsheet.editing.names import add_names

ID, ROW, TABLE = "student_id", "your_row", "class_numbers"
"""The names of the id's cell, of its row (0 for none), and of the table, whose first row is for no id."""

START, CLASS = noted("Start"), noted("Class numbers")
ID_LABEL = noted("Your student id")
CLASS_NOTE = noted("The formulas of this workbook fetch your numbers from here. Leave this sheet as it is.")
REMINDER = noted('Your numbers appear when you have typed your id on the sheet "{sheet}".')
ALARM = Look(font=Font(colour="C00000", bold=True))

_ADVICE = noted(
    "Everyone has this same file, and everyone has numbers of their own. Type your id first, and leave it there: "
    "your work is marked on the numbers of that id."
)
_NO_ID = noted("Type your id in the yellow cell, and press Enter.")
_UNKNOWN_ID = noted("That id is not in this class. Check it, and ask your teacher if it is right.")
_KNOWN_ID = noted(
    'Your numbers are in place. Check once more that the id is your own, and go on to the sheet "{sheet}".'
)
_HEADERS = (
    noted("Steps"),
    noted("Place"),
    noted("Character"),
    noted("Weight"),
    noted("Weight"),
    noted("Check code"),
    noted("Its row"),
    noted("Row"),
    noted("Numbers"),
)

_TOP = 5
_STEPS, _PLACE, _CHARACTER, _WEIGHTS, _CODE, _ITS_ROW, _NUMBER, _TABLE = 1, 2, 3, (4, 5), 6, 7, 8, 9
_TITLE = Look(font=Font(16, INK[1:], bold=True))

Cells = dict[Position, Content | Formula]


def lookup(column: int) -> str:
    return f"=INDEX({TABLE},{ROW}+1,{column})"


def add_start_sheet(package: Package, title: Content | Formula, next_sheet: str) -> str:
    """Returns its name."""
    page = Page((22, 40, 34), {1: 24, 3: 36, 5: 26, 7: 36}, [(3, 1, 3, 3), (7, 1, 7, 3)])
    name = editing.add_front_sheet(package, say(START), page)
    known = literal(say(_KNOWN_ID, sheet=next_sheet))
    status = f'=IF({ROW}>0,{known},IF(IFERROR(TRIM({ID})="",FALSE),{literal(say(_NO_ID))},{literal(say(_UNKNOWN_ID))}))'
    editing.set_cells(
        package,
        name,
        {(1, 1): title, (3, 1): say(_ADVICE), (5, 1): say(ID_LABEL), (7, 1): Formula(status, say(_NO_ID))},
    )
    looks = {(1, 1): _TITLE, (3, 1): Look(wrapped=True), (5, 1): Look(font=Font(14, bold=True))}
    looks |= {(5, 2): Look("FFF2A8", Font(14), text=True), (7, 1): Look(None, Font(12, INK[1:], True), True)}
    editing.restyle(package, name, looks)
    add_names(package, {ID: f"{quoted(name)}!$B$5"})
    return name


def add_class_sheet(
    package: Package, coder: Coder, rows_of: Mapping[int, int], rows: Sequence[Sequence[Content]]
) -> None:
    """`rows_of` has the index in `rows` for each check code."""
    name = editing.add_last_sheet(package, say(CLASS), Page((16, 8, 11, 10, 10, 16, 9, 8), {1: 24}))
    cells: Cells = {(1, 1): say(CLASS), (2, 1): say(CLASS_NOTE)}
    cells |= {(_TOP - 1, column): header for column, header in enumerate(map(say, _HEADERS), 1)}
    cells |= _workings(coder, len(rows_of))
    for row, code in enumerate(sorted(rows_of), _TOP):
        cells |= {(row, _CODE): float(code), (row, _ITS_ROW): float(rows_of[code])}
    for index, values in enumerate(rows):
        cells[_TOP + index, _NUMBER] = float(index)
        cells |= {(_TOP + index, column): _kept(value) for column, value in enumerate(values, _TABLE)}
    editing.set_cells(package, name, dict(sorted(cells.items())))
    headers = {(_TOP - 1, column): Look(font=Font(bold=True)) for column in range(1, len(_HEADERS) + 1)}
    editing.restyle(package, name, {(1, 1): _TITLE} | headers)
    table = _span(_TABLE, len(rows), max(len(rows[0]), 1))
    add_names(package, {ROW: f"{quoted(name)}!$A${_TOP + 2 + coder.step_count}", TABLE: f"{quoted(name)}!{table}"})


def _kept(value: Content) -> Content | Formula:
    """INDEX would make 0 of an empty cell."""
    return Formula("=NA()", value) if isinstance(value, Fault) else Formula('=""', "") if value == "" else value


def _span(column: int, rows: int, columns: int = 1) -> str:
    return f"${column_letters(column)}${_TOP}:${column_letters(column + columns - 1)}${_TOP + rows - 1}"


def _workings(coder: Coder, codes: int) -> Cells:
    """Down the first column: the id tidied, then padded, the steps to its code, and its row."""
    tidy, padded, *steps = (f"$A${_TOP + n}" for n in range(2 + coder.step_count))
    found = f"INDEX({_span(_ITS_ROW, codes)},MATCH({steps[-1]},{_span(_CODE, codes)},0))"
    formulas = coder.steps(_span(_CHARACTER, PLACES), (_span(each, PLACES) for each in _WEIGHTS), steps)
    column = [
        Formula(f"={tidying(ID)}", ""),
        Formula(f'=IF({tidy}="","",RIGHT(REPT("0",{PLACES})&{tidy},{PLACES}))', ""),
        *(Formula(f'=IF({tidy}="","",{each[1:]})', "") for each in formulas),
        Formula(f'=IFERROR(IF({tidy}="",0,{found}),0)', 0.0),
    ]
    cells: Cells = {(row, _STEPS): formula for row, formula in enumerate(column, _TOP)}
    for row, weights in enumerate(zip(*coder.weights, strict=True), _TOP):
        character = f"_xlfn.UNICODE(MID({padded},{column_letters(_PLACE)}{row},1))-{ord('0')}"
        cells[row, _PLACE] = float(row - _TOP + 1)
        cells[row, _CHARACTER] = Formula(f'=IF({padded}="","",{character})', "")
        cells |= {(row, at): float(weight) for at, weight in zip(_WEIGHTS, weights, strict=True)}
    return cells
