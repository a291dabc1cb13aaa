"""What the public functions add: a workbook in place of a model, and one exercise or a whole class alike."""

import functools
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from workbook.errors import WorkbookError

if TYPE_CHECKING:
    from workbook.importing import Imported
    from workbook.marking import Submission
    from workbook.spec import Model, ModelLike

PathLike = str | os.PathLike[str]

WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xls", ".ods")


class ModelDiffers(UserWarning):
    """The model that was made of a workbook is not quite that workbook. Each line says how."""


def is_workbook_path(model: object) -> bool:
    """True for the path of a workbook, where a model could stand."""
    return isinstance(model, str | os.PathLike) and str(os.fspath(model)).lower().endswith(WORKBOOK_ENDINGS)


def load(model: "ModelLike", sheet: str | None = None) -> "Model":
    """Read a template by its name or a model file by its path, or make a model of a workbook's `sheet`.

    Warns of all in which a model differs from its workbook.
    Raises ModelError with all the faults of a model file, and WorkbookError for any other bad input.
    """
    from workbook import spec

    imported = _imported(model, sheet)
    return imported.model if imported else spec.load(model)


def _imported(model: Any, sheet: str | None) -> "Imported | None":
    """None for a model that is not a workbook."""
    if not is_workbook_path(model):
        if sheet:
            raise WorkbookError("--sheet chooses a sheet of a workbook, so it needs one in place of the model.")
        return None
    from workbook.importing import import_workbook

    imported = import_workbook(model, sheet)
    if not imported.report.is_faithful:
        warnings.warn("\n".join(f"{model}: {line}" for line in imported.report.lines()), ModelDiffers, stacklevel=3)
    return imported


@functools.cache
def taking_workbooks(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function of a model, or of several, that also takes a workbook and its `sheet`."""

    @functools.wraps(function)
    def wider(model: Any, *arguments: Any, **keywords: Any) -> Any:
        if is_workbook_path(model):
            model = load(model, keywords.pop("sheet", None))
        elif isinstance(model, list | tuple) and any(map(is_workbook_path, model)):
            sheet = keywords.pop("sheet", None)
            model = [load(each, sheet) if is_workbook_path(each) else each for each in model]
        return function(model, *arguments, **keywords)

    wider.__module__ = "workbook"  # Where pickle finds it.
    return wider


def build(
    model: "ModelLike",
    output: PathLike = ".",
    *,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    worked_rows: int | None = None,
    given: Iterable[str] = (),
    force: bool = False,
    live: bool | None = None,
    replications: int | None = None,
    replicate: Iterable[str] | None = None,
    one_page: bool | None = None,
    questions: Iterable[str | Mapping[str, Any]] | None = None,
    marks_by: str | None = None,
    language: str | None = None,
    paper: bool = False,
    handout: bool = False,
    roster: PathLike | None = None,
    sheet: str | None = None,
    **class_options: Any,
) -> Any:
    """Write an exercise and its solution in a folder, and return their paths as `.exercise` and `.solution`.

    An option that is None is as the model's `exercise` has it. `paper` adds pages to print.
    `language` is that of our words for students, such as "es".
    `handout` takes the rows and parameters of the model's size for handing out.
    With a `roster`, write them for each student, and return `.assignment`, `.exercises` and `.solutions`. The
    class options are `id_column`, `encoding`, `gradescope`, `workers` and `progress`.
    With the class option `one_file`, all share one exercise, whose path is `.exercise`.
    Where `model` is a workbook, they are made out of its `sheet`, and `.notes` says what was removed.
    Raises WorkbookError for bad input, and for a file that is in the way unless `force` is set.
    """
    from workbook.handouts.mastering import make_master

    options: dict[str, Any] = {"seed": seed, "rows": rows, "parameters": parameters, "force": force}
    options |= {"worked_rows": worked_rows, "given": (given,) if isinstance(given, str) else tuple(given)}
    options |= {"live": live, "replications": replications, "replicate": replicate, "one_page": one_page}
    options |= {"questions": questions, "marks_by": marks_by, "language": language}
    imported = _imported(model, sheet)
    mastered = imported and make_master(str(model), imported, language)
    if handout:
        from workbook.excel.building import handed_out

        options |= handed_out(mastered.model if mastered else model, rows, parameters)
    if roster is not None:
        from workbook.classroom import build_class

        return build_class(mastered or model, roster, output, paper=paper, **options, **class_options)
    from workbook import excel
    from workbook.handouts import building

    _refuse(class_options, "a roster")
    if mastered:
        return building.build(mastered, output, paper=paper, **options)
    from workbook.classroom.setting.paper import pages_of

    return excel.build(model, output, **options, extras=pages_of if paper else None)


def verify(
    model: "ModelLike",
    *paths: PathLike | Iterable[PathLike],
    by_hand: bool = False,
    marks_by: str | None = None,
    language: str | None = None,
    output: PathLike | None = None,
    mapping: Mapping[str, str] | None = None,
    answers: bool = True,
    workers: int | None = None,
    timeout: float | None = None,
    force: bool = False,
    sheet: str | None = None,
    **class_options: Any,
) -> "list[Submission]":
    """Mark files and folders, and return a Submission for each file. With `output`, write feedback there.

    `marks_by` is "rules" or "cells", in place of what was set when the exercise was built, or by the model.
    `language` is that of the feedback on work that records none.
    `model` may be a class's assignment.yaml. Then a path may be a platform's zip, and the class options are
    `gradebook`, `column`, `student` and `due`. `encoding` is the code page of CSV files that are not Unicode.
    Raises WorkbookError for a bad argument, but never for a bad file.
    """
    from workbook import classroom, marking
    from workbook.handouts.mastering import make_master

    files = [file for each in paths for file in ([each] if isinstance(each, str | os.PathLike) else each)]
    options: dict[str, Any] = {"by_hand": by_hand, "output": output, "mapping": mapping, "answers": answers}
    options |= {"marks_by": marks_by, "language": language, "encoding": class_options.pop("encoding", None)}
    options |= {"workers": workers, "timeout": timeout, "force": force, "progress": class_options.pop("progress", None)}
    if imported := _imported(model, sheet):
        model, options["mastering"] = imported.model, functools.partial(make_master, str(model), imported)
    if isinstance(model, str | os.PathLike) and classroom.is_assignment(model):
        return classroom.verify_class(model, files, **options, **class_options)
    _refuse(class_options, "a class's assignment.yaml in place of the model")
    return marking.verify(model, files, **options)


def _refuse(options: Mapping[str, Any], needed: str) -> None:
    for name in (name for name, value in options.items() if value):
        raise WorkbookError(f'The option "{name}" is unknown, or needs {needed}.')
