"""Edits, as openpyxl, the Open XML validator and a search of the file's bytes see them."""

import io
import re

import openpyxl
import pytest

from tests.crowded import MAIN, SHEET, attach, crowded, replace, with_macros_and_links, with_thread
from tests.packages import dangling, parts_of, zipped
from workbook.errors import WorkbookError
from workbook.formulas.values import Fault
from workbook.spreadsheet import editing
from workbook.spreadsheet.editing import Formula, Look, Note, Page
from workbook.spreadsheet.editing.outside import reaches_outside
from workbook.spreadsheet.reading import read

CROWDED = crowded()
pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")


def after(data, edit, *arguments):
    package = editing.open_package(data)
    edit(package, *arguments)
    result = package.to_bytes()
    assert dangling(result) == []
    return result


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def changed(old, new):
    old, new = parts_of(old), parts_of(new)
    return {name for name in old | new if old.get(name) != new.get(name)}


def with_rows(rows):
    parts = parts_of(CROWDED)
    parts["xl/worksheets/sheet2.xml"] = f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>'.encode()
    chain = f'<calcChain xmlns="{MAIN}"><c r="A1" i="2"/></calcChain>'
    attach(parts, "xl/workbook.xml", "calcChain", "xl/calcChain.xml", "application/xml", chain)
    return zipped(parts)


def test_cells_take_any_content_and_keep_their_style_and_no_other_part_changes():
    contents = {(1, 1): 0.1, (2, 1): " =1+1 <_x0041_>", (3, 1): None, (4, 5): True, (40, 30): Fault("#N/A")}
    data = after(CROWDED, editing.set_cells, "Work", contents | {(4, 2): Formula('=A1&"x"', "0.1x")})
    assert changed(CROWDED, data) == {SHEET}
    sheet = opened(data, data_only=True)["Work"]
    assert [sheet[cell].value for cell in ("A1", "A3", "E4", "AD40", "B4")] == [0.1, None, True, "#N/A", "0.1x"]
    assert [sheet[cell].font.b for cell in ("A1", "A3", "E4", "B4")] == [True, True, True, False]
    assert (opened(data)["Work"]["B4"].value, opened(data, read_only=True)["Work"].max_row) == ('=A1&"x"', 40)
    assert read(data).sheets["Work"].values[2, 1] == contents[2, 1]


def test_cells_that_shared_a_cleared_formula_keep_theirs():
    shared = ['<f t="shared" si="0" ref="A1:A3">B1+$C$1</f>', *['<f t="shared" si="0"/>'] * 2]
    data = after(
        with_rows("".join(f"<row><c>{f}<v>1</v></c></row>" for f in shared)), editing.clear_cells, "Data", [(1, 1)]
    )
    assert [cell.value for cell in opened(data)["Data"]["A"]] == [None, "=B2+$C$1", "=B3+$C$1"]
    assert "xl/calcChain.xml" not in parts_of(data)


@pytest.mark.parametrize("formula", ['<f t="array" ref="A1:B1">C1:D1</f>', '<f t="dataTable" ref="A1:B1" r1="C1"/>'])
def test_an_array_or_data_table_is_cleared_whole(formula):
    data = with_rows(f"<row><c>{formula}<v>1</v></c><c><v>2</v></c><c><v>3</v></c></row>")
    assert [cell.value for cell in opened(after(data, editing.clear_cells, "Data", [(1, 2)]))["Data"][1]] == [
        None,
        None,
        3,
    ]


def test_a_table_forgets_the_formula_of_a_cleared_column():
    assert b"*7" in parts_of(CROWDED)["xl/tables/table1.xml"]
    data = after(CROWDED, editing.clear_cells, "Work", [(12, 2), (13, 2)])
    assert not any(b"*7" in xml for name, xml in parts_of(data).items() if name.endswith(".xml"))


@pytest.mark.parametrize("step", [1, 2])
def test_a_long_sheet_is_edited_anywhere_with_or_without_row_numbers(step):
    numbers = range(step, 4000, step)
    rows = "".join(f"<row{f' r={str(row)!r}' * (step > 1)}><c><v>{row}</v></c></row>" for row in numbers)
    contents = {(row, 2): -1.0 for row in (3001, 1, 2500, 5000)}
    data = after(with_rows(f"<!-- <row r='9'> -->{rows}"), editing.set_cells, "Data", contents)
    sheet = opened(data, read_only=True)["Data"]  # It reads in the order of the file.
    found = {(cell.row, cell.column): cell.value for row in sheet.iter_rows() for cell in row if cell.value}
    assert found == {(row, 1): row for row in numbers} | contents


def test_a_fill_changes_nothing_else_about_the_cell_or_its_like():
    sheet = opened(after(CROWDED, editing.restyle, "Work", dict.fromkeys([(1, 1), (7, 5)], Look("FF0000"))))["Work"]
    for cell in (sheet["A1"], sheet["E7"]):
        assert (cell.fill.fgColor.rgb, cell.font.b, cell.number_format) == ("FFFF0000", True, "0.00")
    assert sheet["A2"].fill.patternType is None


def test_notes_join_those_that_are_there_beside_a_button_and_on_a_sheet_with_none():
    data = after(CROWDED, editing.add_notes, "Work", {(2, 1): Note("More"), (4, 4): Note("<New>")}, "Tutor")
    data = after(data, editing.add_notes, "Data", {(1, 1): Note("First")}, "Tutor")
    work, other = opened(data).worksheets
    notes = [(cell.comment.author, cell.comment.text) for cell in (work["A2"], work["D4"], other["A1"])]
    assert notes == [("Ann", "My own note\n\nTutor:\nMore"), ("Tutor", "<New>"), ("Tutor", "First")]
    drawings = b"".join(xml for name, xml in parts_of(data).items() if name.endswith(".vml"))
    assert sorted(re.findall(rb'ObjectType="(\w+)', drawings)) == [b"Button", b"Note", b"Note", b"Note"]
    assert len(set(re.findall(rb'id="_x0000_s(\d+)', drawings))) == 4


def test_a_note_on_a_thread_is_a_reply():
    parts = parts_of(after(with_thread(CROWDED), editing.add_notes, "Work", {(2, 1): Note("No")}, "Tutor"))
    assert re.search(rb'Is this right\?.*parentId="\{[-0]+1\}"><text>No<', parts["xl/threads.xml"])
    assert b'displayName="Tutor"' in parts["xl/people.xml"]


def test_a_sheet_in_front_leaves_names_with_their_sheets():
    data = after(CROWDED, editing.add_front_sheet, "data", Page())
    book = opened(data)
    assert (book.sheetnames, book.active.title) == (["data (2)", "Work", "Data"], "data (2)")
    assert [bool(sheet.sheet_view.tabSelected) for sheet in book] == [True, False, False]
    assert (list(book["Data"].defined_names), book["Work"].print_area) == (["own"], "'Work'!$A$1:$K$32")
    assert re.search(rb"<vt:i4>3<.*>data \(2\)</vt:lpstr><vt:lpstr>Work<", parts_of(data)["docProps/app.xml"])


def test_what_used_a_removed_sheet_keeps_its_saved_values(invalid):
    data = after(after(CROWDED, editing.remove_sheet, "Data"), editing.drop_unused_strings)
    book = opened(data, rich_text=True)
    assert (book.sheetnames, book.active.title, str(book["Work"]["A5"].value)) == (["Work"], "Work", "plain and bold")
    assert [book["Work"][cell].value for cell in ("B1", "B2", "B3", "A8")] == [12, 6, '="Data!A"&A1', "merged"]
    parts = parts_of(data)
    assert b"only on Data" not in parts["xl/sharedStrings.xml"] and b"Data" not in parts["docProps/app.xml"]
    assert re.search(rb"<c:numLit>.*<c:v>5<", parts["xl/charts/chart1.xml"])
    assert not re.search(rb'(>|location=")Data!\$?A\$?1(?!</v)', parts[SHEET] + parts["xl/charts/chart1.xml"])
    assert invalid(data) == []
    with pytest.raises(WorkbookError, match="no other sheet is visible"):
        after(data, editing.remove_sheet, "Work")


def test_removing_a_sheet_renumbers_the_names_of_later_ones():
    data = after(CROWDED, editing.remove_sheet, "Work")
    assert (list(opened(data)["Data"].defined_names), opened(data).active.title) == (["own"], "Data")
    assert not [name for name in parts_of(data) if re.search("chart|media|comments|table", name)]


def test_macros_and_links_go_and_leave_their_values(invalid):
    data = after(after(with_macros_and_links(), editing.remove_macros), editing.remove_links)
    assert parts_of(data).keys() - {"xl/tables/_rels/table1.xml.rels"} == parts_of(CROWDED).keys()
    traces = rb"External|example\.org|Macro|macroEn|\[1\]|queryTable|oleObject|far>|far&gt;"
    assert [name for name, xml in parts_of(data).items() if re.search(traces, xml)] == []
    sheet = opened(data)["Work"]
    assert [sheet[cell].value for cell in ("D3", "D4", "D5", "D6", "B2")] == [84, "43 each", "site", "page", "=rate*2"]
    assert (sheet["A6"].hyperlink.location, len(sheet._images)) == ("Data!A1", 1)
    assert invalid(data) == []


def test_a_picture_that_is_only_linked_goes_with_its_link():
    parts = parts_of(CROWDED)
    attach(parts, "xl/drawings/drawing1.xml", "image", "https://example.org/logo.png")
    parts["xl/drawings/drawing1.xml"] = re.sub(rb'r:embed="\w+"', b'r:link="added"', parts["xl/drawings/drawing1.xml"])
    drawing = parts_of(after(zipped(parts), editing.remove_links))["xl/drawings/drawing1.xml"]
    assert (b"xdr:pic" in drawing, drawing.count(b"</xdr:twoCellAnchor>")) == (False, 2)


@pytest.mark.parametrize(("source", "stays"), [("", True), ('r:id="added"', False)])
def test_a_pivot_cache_goes_only_if_its_source_is_outside(source, stays):
    """Google Sheets gives every cache a link out of the file, which nothing uses."""
    parts, space = parts_of(CROWDED), re.search('xmlns:r="[^"]+"', parts_of(CROWDED)[SHEET].decode())[0]
    cache = f'<pivotCacheDefinition xmlns="{MAIN}" {space}><cacheSource><worksheetSource {source}/></cacheSource>'
    attach(
        parts, "xl/workbook.xml", "pivotCacheDefinition", "xl/cache.xml", "text/xml", f"{cache}</pivotCacheDefinition>"
    )
    attach(parts, "xl/cache.xml", "externalLinkPath", "other.xlsx")
    replace(parts, "xl/workbook.xml", "</workbook>", '<pivotCaches><pivotCache r:id="added"/></pivotCaches></workbook>')
    parts = parts_of(after(zipped(parts), editing.remove_links))
    assert ("xl/cache.xml" in parts, b"pivotCaches" in parts["xl/workbook.xml"]) == (stays, stays)


def test_which_formulas_reach_outside():
    outside = [
        "[1]S!A1",
        "1+'[2]My S'!A1",
        "[1]!rate",
        "[1]!T[x]",
        "'C:\\a\\[b.xlsx]S'!A1",
        "a|b!c",
        "_xlfn.WEBSERVICE(A1)",
    ]
    inside = [
        "T[1]",
        "T[[#This Row],[a|b]]",
        '"[1]S!A1"',
        "'a|b'!A1",
        'HYPERLINK("#S!A1")',
        "[@x]*S!A1",
        "[0]!rate",
        "MYDDE(1)",
    ]
    assert list(filter(reaches_outside, outside + inside)) == outside


def test_the_checks_themselves_find_faults(invalid):
    parts = parts_of(CROWDED)
    replace(parts, SHEET, "<sheetData>", "<drawing/><sheetData>")
    assert invalid(zipped(parts))
    del parts["xl/comments1.xml"]
    assert dangling(zipped(parts)) == ["type of absent /xl/comments1.xml", "link to absent xl/comments1.xml"]
