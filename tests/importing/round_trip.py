"""A template's solution, without our names and record, made into a model again. Run this file to try every template."""

import re
import tempfile
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import workbook
from workbook.importing import import_workbook
from workbook.importing.proof import agree
from workbook.spec import templates
from workbook.spreadsheet.reading import read


def strip(path):
    book = read(path)
    names = {name: escape(meaning) for name, meaning in book.names.items() if not name.count("!")}

    def with_addresses(formula):
        words = r"""&quot;.*?&quot;|"[^"]*"|'[^']*'|[\w.$]+(?![\w.(!$])"""
        return re.sub(words, lambda word: names.get(word[0], word[0]), formula[0])

    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            text = re.sub(r"<definedNames>.*</definedNames>|Variant, for marking: [^<]*", "", text)
            archive.writestr(name, re.sub(r"(?<=<f>)[^<]*", with_addresses, text))


def shortfalls(template, folder):
    """The columns of the template's first table, and its results, that the imported model does not give."""
    own, path = workbook.run(template), workbook.build(template, folder).solution
    strip(path)
    table = next(own.model.tables_of(), None)
    sheets = list(read(path).sheets)
    sheet = next(name for name in sheets if table.label.startswith(name)) if table else sheets[0]
    imported = import_workbook(path, sheet)
    found = workbook.run(imported.model)
    columns = [found.cells(key) for key in imported.origins.columns]
    missing = [
        column.key
        for column in (table.columns.values() if table else ())
        if not any(
            len(cells) >= own.rows(table.name) and all(map(agree, own.cells(column.key), cells)) for cells in columns
        )
    ]
    if template == "queue-theory":  # Its results do not read its first table.
        imported = import_workbook(path, "Results")
        found = workbook.run(imported.model)
    values = [found.value(name) for name in imported.model.results]
    missing += [name for name in own.model.results if not any(agree(own.value(name), each) for each in values)]
    return missing + [each.what for each in imported.report.left_out]


if __name__ == "__main__":
    for name in templates():
        with tempfile.TemporaryDirectory() as scratch:
            print(name, *shortfalls(name, Path(scratch)), sep="\n    ", flush=True)
