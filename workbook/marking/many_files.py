"""Marking files and folders, and writing their feedback. Each file is read in a process of its own, so that none can
stop the others.
"""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from workbook.compute import Variant
from workbook.compute.variant import set_up
from workbook.errors import WorkbookError
from workbook.files.isolation import Casualty, map_isolated
from workbook.files.output import safe_name, write_file
from workbook.files.text import codec_named
from workbook.handouts.mastering import Mastered
from workbook.marking.as_recorded import Job, unreadable
from workbook.marking.locate.pins import read_pins
from workbook.marking.report.feedback import is_feedback
from workbook.marking.report.findings import Submission
from workbook.spec import Model, ModelLike, load
from workbook.spec.exercise import with_options

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".numbers", ".xlsb", ".xltx", ".pdf")

PathLike = str | os.PathLike[str]


def seconds_for(model: Model, variant: Variant | None = None) -> float:
    """The time allowed for one file: a minute, and more for a long table."""
    setup = set_up(model, variant or Variant())
    return (
        60.0 + sum(setup.sizes[table.name].room * len(table.columns) for table in setup.model.tables_of()) // 2000 * 10
    )


def _files(paths: Iterable[PathLike]) -> list[Path]:
    files = []
    for path in map(Path, paths):
        if path.is_dir():
            found = [each for each in sorted(path.rglob("*")) if each.suffix.lower() in _SUFFIXES and each.is_file()]
            found = [each for each in found if not each.name.startswith(("~$", ".")) and "__MACOSX" not in each.parts]
            found = [each for each in found if not (each.stem.endswith("-feedback") and is_feedback(each))]
            if not found:
                raise WorkbookError(f"{path}: there are no spreadsheets in this folder.")
            files += found
        elif path.exists():
            files.append(path)
        elif matches := sorted(path.parent.glob(path.name)) if "*" in path.name else []:  # Windows leaves * to us.
            files += matches
        else:
            raise WorkbookError(f"{path}: there is no such file or folder.")
    return list(dict.fromkeys(files))


def _targets(files: list[Path], output: Path, force: bool) -> list[Path]:
    """A feedback file for each submission. Earlier feedback may be replaced, and nothing else."""
    targets: dict[str, Path] = {}
    for file in files:
        stem, number = safe_name(file.stem), 1
        while (name := f"{stem}{f'-{number}' * (number > 1)}-feedback.xlsx").lower() in targets:
            number += 1
        target = targets[name.lower()] = output / name
        if target.exists() and (any(target.samefile(each) for each in files) or not (force or is_feedback(target))):
            raise WorkbookError(
                f"{target}: this file is already there, and is not ours to replace. Choose another folder."
            )
    return list(targets.values())


def verify(
    model: ModelLike,
    paths: Iterable[PathLike],
    *,
    by_hand: bool = False,
    marks_by: str | None = None,
    language: str | None = None,
    output: PathLike | None = None,
    mapping: Mapping[str, str] | None = None,
    answers: bool = True,
    workers: int | None = None,
    timeout: float | None = None,
    force: bool = False,
    progress: Callable[[int, int], None] | None = None,
    mastering: Callable[..., Mastered] | None = None,
    encoding: str | None = None,
) -> list[Submission]:
    """Mark files, and the spreadsheets in folders. With `output`, write NAME-feedback.xlsx there for each.

    Raises WorkbookError for a bad model, path or mapping. A file that cannot be marked is `unreadable`.
    """
    model, folder = load(model), None if output is None else Path(output)
    read_pins(model, mapping)
    chosen = with_options(model.exercise, {"marks_by": marks_by, "language": language})
    files = _files(paths)
    targets = _targets(files, folder, force) if folder else []
    job = Job(
        model,
        by_hand=by_hand,
        mapping=mapping,
        with_feedback=folder is not None,
        answers=answers,
        marks_by=marks_by,
        mastering=mastering,
        language=language and chosen.language,
        encoding=encoding and codec_named(encoding),
    )
    submissions = {}
    for index, outcome in map_isolated(job, map(str, files), workers=workers, seconds=timeout or seconds_for(model)):
        submissions[index], returned = (
            (unreadable(str(files[index]), outcome.cause), None) if isinstance(outcome, Casualty) else outcome
        )
        if returned:
            write_file(targets[index], returned, force=True)
        if progress:
            progress(len(submissions), len(files))
    return [submissions[index] for index in range(len(files))]
