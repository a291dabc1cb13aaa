"""Finding a model file by a template's name or a path, and folding in what it extends."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

from workbook.errors import WorkbookError
from workbook.files.text import read_text
from workbook.formulas.source import Source
from workbook.spec.document import Item
from workbook.spec.problems import ModelError, Problems, refusal, suggestion
from workbook.spec.reading import MOST_BYTES, read_document

MOST_PARENTS = 20

_SHORTHAND = {
    "parameters": "value",
    "columns": "formula",
    "results": "formula",
    "checks": "formula",
    "require": "formula",
}
_RIVALS = (
    {"formula", "draw", "data"},
    {"probabilities", "frequencies"},
    {"given", "recorded", "from"},
    {"mean", "rate"},
)
_WORKING = {"formula", "draw", "data", "when", "first"}
"""The keys that a rule describes. Once one of them changes, an inherited rule may be untrue."""


@cache
def templates() -> dict[str, Path]:
    """The files of the models that ship with the package, by name. A file's folder is its topic."""
    package = Path(__file__).parents[1]
    folder = package / "templates" if (package / "templates").is_dir() else package.parent / "templates"
    return {path.stem: path for path in sorted(folder.glob("*/*.yaml"), key=lambda path: (path.parent.name, path.stem))}


def find(name: str | os.PathLike[str], folder: Path = Path(), besides: Path | None = None) -> Path:
    """The file meant by a path or a name. A bare name is a template first, except beside a file that extends it."""
    name = os.fspath(name)
    files = [folder / f"{name}{ending}" for ending in ("", ".yaml", ".yml")]
    files = [file for file in files if os.path.isfile(file) and not (besides and file.samefile(besides))]
    if name in templates() and not (besides and files):
        return templates()[name]
    if files:
        return files[0]
    hint = suggestion(Path(name).stem, templates(), "`workbook list` shows the templates.")
    raise WorkbookError(f'There is no model file or template "{name}". {hint}')


def read_source(path: Path) -> Source:
    if path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".zip"):
        raise WorkbookError(f"{path}: this is not a model. A model is a .yaml file, or a name from `workbook list`.")
    name = path.name if path in templates().values() else str(path)
    return Source(name, read_text(path, limit=MOST_BYTES), str(path.parent))


def inherit(source: Source, problems: Problems, depth: int = 0) -> Item:
    """A file's document, laid over that of the model it extends."""
    document = read_document(source, problems)
    if not isinstance(document.value, dict):
        raise refusal(
            document.span,
            "this is not a model",
            "A model has keys such as title and tables. `workbook new NAME` starts one.",
        )
    own = dict(document.value)
    extends = own.pop("extends", None)
    if extends is None:
        return document
    if depth >= MOST_PARENTS:
        raise refusal(extends.place, "these models extend each other in a circle")
    folder = Path(source.folder or "")
    try:
        parent = read_source(find(extends.text(), folder, _file_of(source)))
    except ModelError:
        raise
    except (WorkbookError, ValueError) as error:
        raise refusal(extends.place, "the model that this extends cannot be read", str(error)) from None
    return _merged(inherit(parent, problems, depth + 1), replace(document, value=own), "")


def _file_of(source: Source) -> Path | None:
    path = Path(source.folder or "") / Path(source.name).name
    return path if source.folder is not None and path.is_file() else None


def _merged(parent: Item, child: Item, section: str) -> Item:
    if section in _SHORTHAND and isinstance(parent.value, dict) != isinstance(child.value, dict):
        parent, child = (
            x if isinstance(x.value, dict) else replace(x, value={_SHORTHAND[section]: x}) for x in (parent, child)
        )
    if not (isinstance(parent.value, dict) and isinstance(child.value, dict)) or _replaces(parent, child, section):
        return child
    entries = dict(parent.value)
    for rivals in _RIVALS if section in ("columns", "distributions", "streams") else ():
        if rivals & child.value.keys():
            entries = {key: item for key, item in entries.items() if key not in rivals - child.value.keys()}
    if section in ("columns", "results") and _WORKING & child.value.keys():
        entries.pop("rule", None)
    for key, item in child.value.items():
        if item.value == "remove" and key in entries:
            del entries[key]
        else:
            entries[key] = _merged(entries[key], item, child.name) if key in entries else item
    return replace(child, value=entries)


def _replaces(parent: Item, child: Item, section: str) -> bool:
    """A distribution of another family starts afresh."""
    return section == "distributions" and (
        "family" in child.value or ("family" in parent.value and "values" in child.value)
    )


def title_of(path: Path) -> str:
    """A template's title, without the time that checking it takes."""
    return inherit(read_source(path), Problems()).entries()["title"].text()
