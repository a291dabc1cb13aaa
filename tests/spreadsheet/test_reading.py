"""Reading, against openpyxl and across the programs and formats that save workbooks."""

import datetime
import io
import random
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import to_excel

from workbook.formulas.values import Fault
from workbook.spreadsheet.book import Unreadable
from workbook.spreadsheet.reading import read

SHEET = "xl/worksheets/sheet1.xml"
VALUES = {(1, 1): "Zoë <&>", (1, 2): 1.5, (1, 3): True, (2, 1): 45000.0, (2, 2): 0.375, (2, 3): "a  bold"}
RESULTS = {(3, 1): 3.0, (3, 2): "x", (3, 3): Fault("#DIV/0!"), (3, 4): 7.0}
FORMULAS = {(3, 1): "=B1*2", (3, 2): '=IF(B1>1,"x","")', (3, 3): "=1/0", (3, 4): "=RANDBETWEEN(1,1000000)"}


@pytest.fixture(scope="module")
def sample():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as workbook:
        sheet = workbook.add_worksheet("My work")
        sheet.write_row("A1", ["Zoë <&>", 1.5, True], workbook.add_format({"num_format": '[Red]0.0 "days"'}))
        sheet.write("A2", 45000, workbook.add_format({"num_format": 14}))
        sheet.write("B2", 0.375, workbook.add_format({"num_format": "[h]:mm"}))
        sheet.write_rich_string("C2", "a  ", workbook.add_format({"bold": True}), "bold")
        for (row, column), stored in zip(FORMULAS, [3, "x", "#DIV/0!", 7], strict=True):
            sheet.write_formula(row - 1, column - 1, FORMULAS[row, column], None, stored)
        sheet.merge_range("A5:C6", None, None)
        workbook.add_worksheet("Secret").hide()
        workbook.define_name("rate", "='My work'!$B$1")
        workbook.define_name("Secret!own", "=Secret!$A$1")
    return data.getvalue()


@pytest.fixture(scope="module")
def resaved(sample, libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reading")
    (folder / "sample.xlsx").write_bytes(sample)
    return {to: libreoffice.convert([folder / "sample.xlsx"], to, folder / to)[0] for to in ("xlsx", "xls", "ods")}


def edited(data, member, change):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return result.getvalue()


def with_rows(data, rows, after=""):
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return edited(
        data, SHEET, lambda _: f'<worksheet xmlns="{namespace}"><sheetData>{rows}</sheetData>{after}</worksheet>'
    )


def assert_agrees_with_openpyxl(data):
    book = read(data)
    formulas, values = (openpyxl.load_workbook(io.BytesIO(data), data_only=only) for only in (False, True))
    assert list(book.sheets) == values.sheetnames
    for name, sheet in book.sheets.items():
        cells = [cell for row in formulas[name].iter_rows() for cell in row]
        assert sheet.formulas == {(cell.row, cell.column): cell.value for cell in cells if cell.data_type == "f"}
        cells = [cell for row in values[name].iter_rows() for cell in row if cell.value is not None]
        assert sheet.times == {(cell.row, cell.column) for cell in cells if cell.is_date}
        plain = {"d": to_excel, "e": Fault}
        assert sheet.values == {(c.row, c.column): plain.get(c.data_type, lambda same: same)(c.value) for c in cells}


def test_everything_in_a_workbook(sample):
    book = read(sample)
    sheet = book.sheets["My work"]
    assert (sheet.values, sheet.formulas) == (VALUES | RESULTS, FORMULAS)
    assert (sheet.times, sheet.merged) == ({(2, 1), (2, 2)}, [(5, 1, 6, 3)])
    assert [sheet.hidden for sheet in book.sheets.values()] == [False, True]
    assert book.names == {"rate": "'My work'!$B$1", "Secret!own": "Secret!$A$1"}
    assert (book.notes, book.has_formulas, book.xlsx) == ([], True, sample)
    assert_agrees_with_openpyxl(sample)


def test_saved_by_openpyxl_with_iso_dates_and_no_stored_values(sample):
    workbook, data = openpyxl.load_workbook(io.BytesIO(sample)), io.BytesIO()
    workbook.iso_dates = True
    workbook.active["E1"] = datetime.time(6)
    workbook.save(data)
    assert read(data.getvalue()).sheets["My work"].values == VALUES | {(1, 5): 0.25}
    assert_agrees_with_openpyxl(data.getvalue())


def test_saved_by_libreoffice(resaved):
    assert_agrees_with_openpyxl(resaved["xlsx"].read_bytes())


def test_zeros_that_only_hold_a_place_are_not_stored_values():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as workbook:
        workbook.add_worksheet("S").write_row("A1", [0, "=A1+1"])
    assert read(data.getvalue()).sheets["S"].values == {(1, 1): 0}


def test_shared_array_and_data_table_formulas_and_cells_without_addresses(sample):
    rows = (
        '<row><c><f t="shared" si="0" ref="A1:B2">C1+$D$1</f></c><c t="inlineStr"><is><t>a_x000A_b</t></is></c></row>'
        '<row><c t="str"><f>""</f><v></v></c><c><f t="shared" si="0"/><v>2</v></c></row>'
        '<row r="4"><c r="C4"><f t="array" ref="C4:D4">A1:B1</f></c><c/><c><v>5</v></c></row>'
    )
    sheet = read(with_rows(sample, rows)).sheets["My work"]
    assert sheet.values == {(1, 2): "a\nb", (2, 1): "", (2, 2): 2, (4, 5): 5}
    assert sheet.formulas == {(1, 1): "=C1+$D$1", (2, 1): '=""', (2, 2): "=D2+$D$1", (4, 3): "=A1:B1", (4, 4): "=A1:B1"}
    assert sheet.arrays == {(4, 3): (4, 3, 4, 4), (4, 4): (4, 3, 4, 4)}


@pytest.mark.parametrize(
    ("inputs", "shown"),
    [
        ('r1="B1"', "=TABLE(,B1)"),
        ('dt2D="0" dtr="1" r1="B1"', "=TABLE(B1,)"),
        ('dt2D="1" dtr="1" r1="B1" r2="B2"', "=TABLE(B1,B2)"),
        ('dt2D="1" r1="B1" r2="B2" del2="1"', "=TABLE(B1,#REF!)"),
    ],
)
def test_a_data_table_is_the_array_formula_that_excel_shows(sample, inputs, shown):
    rows = f'<row r="4"><c r="C4"><f t="dataTable" ref="C4:C5" {inputs}/><v>5</v></c></row>'
    sheet = read(with_rows(sample, rows)).sheets["My work"]
    assert (sheet.formulas, sheet.arrays[5, 3]) == ({(4, 3): shown, (5, 3): shown}, (4, 3, 5, 3))


def test_spills_hidden_rows_and_formats(sample):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as workbook:
        sheet = workbook.add_worksheet("S")
        sheet.write_dynamic_array_formula("A1:A2", "=C1:C2", workbook.add_format({"num_format": 10}))
        sheet.write_array_formula("B1:B2", "{=C1:C2}")
        sheet.set_row(6, options={"hidden": True})
    book = read(data.getvalue())
    sheet = book.sheets["S"]
    assert (sheet.spills, sheet.hidden_rows, sheet.formats[1, 1]) == ({(1, 1)}, {7}, "0.00%")
    assert (1, 2) not in sheet.formats and read(sample).sheets["My work"].formats[2, 2] == "[h]:mm"
    iterating = edited(sample, "xl/workbook.xml", lambda xml: xml.replace(b"<calcPr ", b'<calcPr iterate="1" '))
    assert (book.iterates, read(iterating).iterates) == (False, True)


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_formats_keep_their_random_draws_and_are_read_by_values_without_libreoffice(resaved, kind, monkeypatch):
    converted = read(resaved[kind])
    monkeypatch.setattr("workbook.files.libreoffice.find", lambda: None)
    plain = read(resaved[kind].read_bytes())
    assert (converted.has_formulas, plain.has_formulas, plain.xlsx) == (True, False, None)
    assert converted.sheets["My work"].formulas.items() >= FORMULAS.items()
    assert converted.sheets["My work"].values.get((3, 2), "x") == "x"
    assert "Only the values" in plain.notes[0]
    for sheet in (converted.sheets["My work"], plain.sheets["My work"]):
        assert sheet.values.items() >= (VALUES | {(3, 1): 3}).items()
        assert sheet.values[3, 4] == plain.sheets["My work"].values[3, 4]
        assert (sheet.times, sheet.merged) == ({(2, 1), (2, 2)}, [(5, 1, 6, 3)])


def test_csv_stays_text_whatever_the_file_is_called(tmp_path):
    (tmp_path / "work.xlsx").write_bytes("n;wait\n\n01;=1,5\n".encode("utf-16"))
    book = read(tmp_path / "work.xlsx")
    assert book.sheets["Sheet1"].values == {(1, 1): "n", (1, 2): "wait", (3, 1): "01", (3, 2): "=1,5"}
    assert (book.has_formulas, book.sheets["Sheet1"].formulas) == (False, {})


def test_strict_open_xml(sample):
    def strict(xml):
        return re.sub(rb"schemas.openxmlformats.org/(spread\w+|office\w+)/2006", rb"purl.oclc.org/ooxml/\1", xml)

    data = sample
    for member in zipfile.ZipFile(io.BytesIO(sample)).namelist():
        data = edited(data, member, strict)
    assert read(data).sheets == read(sample).sheets


def test_cells_with_only_a_style_do_not_count_and_long_sheets_are_read_whole(sample):
    rows = "".join(f"<row><c><v>{row}</v></c>" + '<c s="1"/>' * 100 + "</row>" for row in range(1, 5101))
    assert read(with_rows(sample, rows)).sheets["My work"].values == {(row, 1): row for row in range(1, 5101)}


ENTITIES = '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'
REFUSALS = [
    ("empty", lambda _: b""),
    ("damaged", lambda sample: sample[:-100]),
    ("damaged", lambda sample: edited(sample, SHEET, lambda xml: xml[:-20])),
    ("damaged", lambda sample: with_rows(sample, '<row><c t="s"><v>99</v></c></row>')),
    ("damaged", lambda sample: with_rows(sample, '<row r="-4"><c><v>1</v></c></row>')),
    ("damaged", lambda _: b"\xd0\xcf\x11\xe0" + bytes(600)),
    ("password", lambda _: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")),
    ("PDF", lambda _: b"%PDF-1.7"),
    ("not a workbook", lambda _: b"Sorry, I was ill.\n"),
    ("not a workbook", lambda sample: edited(sample, "_rels/.rels", lambda xml: xml.replace(b"xl/", b"word/"))),
    ("neither", lambda _: random.Random(0).randbytes(500)),
    ("entities", lambda sample: edited(sample, SHEET, lambda _: ENTITIES)),
    ("entities", lambda sample: edited(sample, SHEET, lambda _: ENTITIES.encode("utf-16"))),
    ("merged", lambda sample: with_rows(sample, "", '<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>')),
    ("cells", lambda sample: with_rows(sample, '<row><c><f t="array" ref="A1:Z999999">1</f></c></row>')),
    ("cells", lambda sample: with_rows(sample, "<row>" + "<c/>" * 500_001 + "</row>")),
    ("characters", lambda sample: with_rows(sample, f"<row><c><f>{'1+' * 9000}1</f></c></row>")),
    ("larger", lambda _: bytes(50_000_001)),
]


@pytest.mark.parametrize(("cause", "make"), REFUSALS)
def test_unreadable_files_give_their_cause(sample, cause, make):
    with pytest.raises(Unreadable, match=cause):
        read(make(sample))


def test_a_missing_file(tmp_path):
    with pytest.raises(Unreadable, match=r"^no such file$"):
        read(tmp_path / "absent.xlsx")


def test_random_damage_gives_a_book_or_unreadable(sample):
    rng, refused = random.Random(0), 0

    def damage(data):
        place = rng.randrange(len(data))
        return data[:place] + rng.choice([b"", b"9", b"-", b"x", b'"', b"\xff"]) + data[place + 1 :]

    for member in [SHEET, "xl/workbook.xml", "xl/styles.xml", "xl/_rels/workbook.xml.rels", None] * 60:
        try:
            read(edited(sample, member, damage) if member else damage(sample))
        except Unreadable:
            refused += 1
    assert 0 < refused < 300
