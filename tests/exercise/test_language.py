"""Exercises and feedback in other languages. The model here has no English word, so any that shows is ours."""

import html
import io
import json
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from string import Formatter
from threading import Barrier

import openpyxl
import pytest
from babel.messages import pofile

import workbook
from tests.exercises import faults, is_perfect
from tests.importing.handmade import written
from tests.packages import parts_of
from workbook.classroom.collecting.examiner import Ruling
from workbook.classroom.gradescope import grade
from workbook.cli import main
from workbook.excel import arrangement
from workbook.excel.audit import without_stored_values
from workbook.excel.names import Namer
from workbook.language import ENGLISH, LANGUAGES, catalogue_path, language_of, say, say_counted, say_in, speaking
from workbook.language.extracting import extracted
from workbook.marking.as_recorded import Job
from workbook.marking.report.feedback import feedback
from workbook.spec import loads
from workbook.spreadsheet.editing import Formula, open_package, set_cells
from workbook.spreadsheet.reading import read

MODEL = """
title: Kiosko
story: Zumo, {precio}.
parameters:
  precio: {value: 3, min: 1, max: 9}
  cajas: 2
distributions:
  demanda: {digits: 2, values: [10, 20, 30], frequencies: [1, 1, 1], ignore: 97-00}
  merma: {values: [0, 1, 3], probabilities: [0.5, 0.5], interpolate: true}
  visitas: {family: exponential, mean: 4, shift: 1}
streams:
  cifras: {digits: 2}
  azar: {}
tables:
  ventas:
    rows: 6
    columns:
      cifra: {draw: cifras}
      pedido: PICK(demanda, cifra)
      suerte: {draw: azar, when: pedido > 10}
      gente: {formula: "PICK(visitas, suerte)", when: pedido > 10}
      cobro: {formula: pedido * precio, rule: Zumo.}
      lote: IF(pedido > 10, "mucho", "poco")
      caja: {each: k in 1..cajas, formula: cobro * k}
results:
  ingreso: SUM(ventas.cobro)
charts:
  barras: {kind: histogram, y: cobro}
  curva: {kind: running-mean, y: cobro}
  cuantiles: {kind: qq, y: cobro, distribution: visitas}
"""
OTHERS = [code for code in LANGUAGES if code != ENGLISH]
OPTIONS = [{"worked_rows": 1, "paper": True}, {"one_page": True, "replications": 20, "questions": ["Zumo? [2]"]}]
WORD = re.compile(r"[^\W\d_]{2,}")
MARKUP = r"<style>.*?</style>|<[^>]*>"


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@cache
def catalogue(code):
    return [each for each in pofile.read_po(io.BytesIO(catalogue_path(code).read_bytes())) if each.id]


def placeholders(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}


def english_in(text, code):
    """The words of our messages, and the commonest others, that no translation uses."""
    messages = catalogue(code)
    ours, theirs = (
        set(WORD.findall(re.sub(r"\{.*?\}", " ", " ".join(form for each in texts for form in forms(each)).lower())))
        for texts in ([each.id for each in messages], [each.string for each in messages])
    )
    text = re.sub(r"[A-Z.]+\(", " ", text)  # A function, in a formula that a message quotes.
    return set(WORD.findall(text.lower())) & (ours | {"was", "were", "this", "these", "your", "with"}) - theirs


def words_of(data):
    """Its cells, names of sheets, charts, notes, prompts and footers, and the texts in its formulas."""
    if data[:2] != b"PK":
        return html.unescape(re.sub(MARKUP, " ", data.decode(), flags=re.DOTALL))
    found = []
    for name, part in parts_of(data).items():
        if re.search(r"(sharedStrings|workbook|sheet\d+|chart\d+|comments\d*)\.xml$", name):
            xml = part.decode()
            found += re.findall(r'(?:<sheet name|prompt|error)="([^"]*)"', xml)
            found += re.findall(r'"([^"]*)"', " ".join(re.findall(r"<f[^>]*>([^<]*)", xml)))
            found += re.findall(r"<(?:t|a:t|c:v|v|author|oddFooter)(?: [^>]*)?>(?!Variant, )([^<]*)", xml)
    return html.unescape(" ".join(found))


def edited(data, sheet, cells):
    package = open_package(data)
    set_cells(package, sheet, {at: Formula(each) if str(each)[:1] == "=" else each for at, each in cells.items()})
    return package.to_bytes()


def marked(data, **options):
    return Job(loads(MODEL, "kiosko"), **options).marked(read(data), "work.xlsx")


def built(folder, language, **options):
    return workbook.build(loads(MODEL, "kiosko"), folder / language, seed=3, language=language, **options)


def spoiled(data):
    """With a wrong, a typed, an empty and a fragile cell under "Cobro"."""
    sheet, (row, column) = next(
        (name, at) for name, each in read(data).sheets.items() for at, value in each.values.items() if value == "Cobro"
    )
    right = read(data).sheets[sheet].values[row + 3, column]
    cells = {(row + 2, column): 1.0, (row + 3, column): right, (row + 4, column): None}
    cells[row + 5, column] = f"=B{row + 5}*3"
    return without_stored_values(edited(data, sheet, cells))


def without_record(data):
    sheet = next(iter(read(data).sheets.values()))
    return edited(data, sheet.name, {at: None for at, each in sheet.values.items() if str(each).startswith("Variant")})


def judged(submission):
    findings = [(each.subject, each.kind, each.cell, each.mistake) for each in submission.findings]
    return submission.score, submission.max_score, submission.status, submission.own_layout, findings


@pytest.fixture(scope="module")
def messages():
    return {each.id for each in extracted() if each.id}


@pytest.mark.parametrize("code", OTHERS)
class TestEachLanguage:
    def test_every_message_is_translated_with_its_placeholders(self, code, messages):
        assert {"Colour key", ("{count} mark", "{count} marks")} <= messages
        assert {each.id for each in catalogue(code)} == messages, "Run python -m workbook.language.extracting"
        for each in catalogue(code):
            for translation in forms(each.string):
                assert translation and not each.fuzzy, each.id
                assert placeholders(translation) == placeholders(forms(each.id)[-1]), each.id

    def test_sheets_have_names_that_excel_accepts(self, code):
        ours = [value for name, value in vars(arrangement).items() if name.isupper() and isinstance(value, str)]
        names, namer = [say_in(code, each) for each in (*ours, "Feedback", "Start", "Class numbers")], Namer()
        assert len(names) > 10 and list(map(namer.sheet, names)) == names

    @pytest.mark.parametrize("options", OPTIONS)
    @pytest.mark.sweep
    def test_it_has_no_english_and_is_marked_as_the_english_one_is(self, code, options, tmp_path):
        ours, theirs = (built(tmp_path, each, **options) for each in (ENGLISH, code))
        assert len(english_in(words_of(ours.exercise.read_bytes()), code)) > 40
        for path in (theirs.exercise, theirs.solution, *theirs.extras):
            assert english_in(words_of(path.read_bytes()), code) == set(), path.name
        assert marked(theirs.solution.read_bytes()).findings == []
        assert judged(marked(theirs.exercise.read_bytes())) == judged(marked(ours.exercise.read_bytes()))
        english, work = (spoiled(each.solution.read_bytes()) for each in (ours, theirs))
        submission = marked(work)
        assert {"wrong", "typed", "missing", "fragile"} <= {kind for _, kind in faults(submission)}
        assert judged(submission) == judged(marked(english)) and submission.reasons == marked(english).reasons
        for answers in (True, False):
            returned = feedback(read(work), Ruling("7", "Zumo").on(submission), answers=answers)
            assert english_in(words_of(returned), code) == set()

    def test_it_is_known_by_its_words_without_its_record_and_names(self, code, tmp_path):
        book = openpyxl.load_workbook(io.BytesIO(without_record(built(tmp_path, code).exercise.read_bytes())))
        book.defined_names.clear()
        book.save(file := io.BytesIO())
        submission = marked(file.getvalue())
        assert (submission.language, submission.own_layout, submission.absent) == (code, False, [])
        assert {"ingreso", "precio", "demanda.cumulative", "ventas.cobro"} <= submission.mapping.keys()

    @pytest.mark.sweep
    def test_a_class_with_one_file_on_gradescope(self, code, tmp_path):
        (roster := tmp_path / "roster.csv").write_text("id,name\n11,Ana\n22,Rui\n")
        course = built(tmp_path, code, roster=roster, one_file=True, gradescope=True, questions=["Zumo?"], workers=1)
        blank = course.exercises["11"].read_bytes()
        assert f"language: {code}" in course.assignment.read_text("utf-8")
        assert english_in(words_of(blank), code) == set()
        [zipped] = [each for each in course.extras if each.suffix == ".zip"]
        assert f"package/workbook/language/{code}.po" in zipfile.ZipFile(zipped).namelist()
        zipfile.ZipFile(zipped).extract("assignment.yaml", tmp_path / "source")
        (tmp_path / "submission").mkdir()
        (tmp_path / "submission" / "a.xlsx").write_bytes(edited(blank, say_in(code, "Start"), {(5, 2): "22"}))
        (tmp_path / "submission_metadata.json").write_text(json.dumps({"users": [{"sid": "22"}]}))
        grade(tmp_path)
        results = json.loads((tmp_path / "results" / "results.json").read_text())
        shown = [
            results["output"],
            *(f"{n['name']} {n['output']}" for n in results["tests"] if n["visibility"] != "hidden"),
        ]
        assert "Cobro" in shown[1] and english_in(" ".join(shown), code) == set()
        [solved] = workbook.verify(course.assignment, course.solutions["22"], workers=1)
        assert (solved.student, solved.findings, solved.score) == ("22", [], solved.max_score - 1)

    def test_a_teachers_own_file(self, code, tmp_path):
        lines = ["A1 Jornada | Pedido | Cobro", "A2:A7 1.. | =2*RANDBETWEEN(1,20) | =3*B2"]
        (source := tmp_path / "kiosko.xlsx").write_bytes(written(lines))
        made = workbook.build(source, tmp_path, seed=1, language=code)
        words = words_of(made.exercise.read_bytes())
        assert say_in(code, "Random numbers") in read(made.exercise).sheets and english_in(words, code) <= {"sheet"}
        assert openpyxl.load_workbook(made.exercise)["Sheet1"]["B2"].comment
        [submission] = workbook.verify(source, made.solution, workers=1)
        assert is_perfect(submission) and submission.language == code


def test_verify_chooses_the_language_only_for_work_that_records_none(tmp_path):
    english, portuguese = (spoiled(built(tmp_path, each).solution.read_bytes()) for each in ("en", "pt"))
    assert "tienes 1, pero" in marked(english, language="es").findings[0].message
    assert judged(marked(english, language="es")) == judged(marked(english))
    assert "você tem 1, mas" in marked(portuguese, language="es").findings[0].message


def test_feedback_on_an_own_layout(tmp_path):
    lines = "Cifra,Pedido,Cobro\n5,10,30\n40,20,60\n70,30,90\n12,10,30\n50,20,61\n90,30,90\n"
    (work := tmp_path / "zumo.csv").write_text(lines)
    [submission] = workbook.verify(loads(MODEL), work, language="es-MX", output=tmp_path, workers=1)
    assert submission.own_layout and len(submission.notes) > 1 and "only values" in submission.reasons[-1]
    assert english_in(words_of((tmp_path / "zumo-feedback.xlsx").read_bytes()), "es") <= {"sheet"}


def test_the_models_key_holds_until_a_flag_replaces_it(tmp_path):
    (model := tmp_path / "kiosko.yaml").write_text(MODEL + "exercise: {language: pt_BR}\n")
    assert "Distribuições" in read(workbook.build(model, tmp_path / "a", seed=3).exercise).sheets
    assert main(["build", str(model), "--seed", "3", "--language", "en", "-o", str(tmp_path / "b")]) == 0
    plain = workbook.build(loads(MODEL, "kiosko"), tmp_path / "c", seed=3).exercise
    assert (tmp_path / "b" / plain.name).read_bytes() == plain.read_bytes()


def test_a_regional_tag_falls_back_and_an_unknown_one_is_refused(tmp_path):
    assert [language_of(each) for each in ("es-MX", "pt_BR.UTF-8", "ES", "en-GB")] == ["es", "pt", "es", "en"]
    with pytest.raises(workbook.WorkbookError, match=r'"language" must be one of en \(English\), es .*not "xx"'):
        built(tmp_path, "xx")


def test_plurals():
    with speaking("es"):
        said = [say_counted("{count} mark", "{count} marks", each) for each in (1.0, 1.5, 2.0)]
    assert said == ["1 punto", "1.5 puntos", "2 puntos"]


def test_threads_do_not_share_a_language():
    together = Barrier(3)

    def spoken(code):
        with speaking(code):
            together.wait(20)
            words = say("Colour key")
            together.wait(20)
        return words

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(spoken, ("en", "es", "pt"))) == ["Colour key", "Clave de colores", "Legenda das cores"]
