"""An assignment's folder. It holds what the commands read and write, and one small file of the page's own choices."""

import json
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from flask import abort, current_app

from workbook import api
from workbook.app.jobs import Job, Jobs
from workbook.classroom.assignment import FILE, Assignment, read_assignment
from workbook.classroom.collecting import attempts
from workbook.classroom.returning.marks import Marks, marks_in
from workbook.errors import WorkbookError
from workbook.files.output import safe_name, write_file
from workbook.importing import Imported, import_workbook
from workbook.spec import Model, load

CHOICES = ".workbook-app.json"


def jobs() -> Jobs:
    found: Jobs = current_app.config["JOBS"]
    return found


def stamp(path: Path) -> tuple[int, int]:
    """It changes when the file does."""
    return (path.stat().st_mtime_ns, path.stat().st_size) if path.exists() else (0, 0)


@dataclass(frozen=True)
class Project:
    path: Path

    @property
    def name(self) -> str:
        return self.path.name

    def inside(self, name: str) -> Path:
        """Answers 404 for a name, or a link, that leads out of the folder."""
        if "\0" in name or not (path := (self.path / name).resolve()).is_relative_to(self.path):
            abort(404)
        return path

    def files_in(self, folder: Path, patterns: tuple[str, ...]) -> list[str]:
        """By the names that `inside` takes, in the order of the patterns."""
        return [path.relative_to(self.path).as_posix() for each in patterns for path in sorted(folder.glob(each))]

    @property
    def choices(self) -> dict[str, Any]:
        try:
            found = json.loads((self.path / CHOICES).read_bytes())
        except (OSError, ValueError):
            return {}
        return found if isinstance(found, dict) else {}

    def choose(self, **choices: Any) -> None:
        write_file(self.path / CHOICES, json.dumps(self.choices | choices, indent=1).encode(), force=True)

    def chosen_file(self, key: str) -> Path | None:
        name = self.choices.get(key)
        return self.inside(name) if isinstance(name, str) and name and self.inside(name).is_file() else None

    @property
    def source(self) -> Path | None:
        """Its model file or workbook. An assignment that a command built may have none here."""
        models = (path for path in sorted(self.path.glob("*.yaml")) if path.name != FILE and not path.is_symlink())
        return self.chosen_file("source") or next(models, None)

    @property
    def is_workbook(self) -> bool:
        """True if its source is the teacher's own workbook."""
        return api.is_workbook_path(self.source)

    @property
    def imported(self) -> Imported | None:
        source = self.source
        return _imported(source, self.choices.get("sheet"), stamp(source)) if source and self.is_workbook else None

    @property
    def model(self) -> Model:
        """Raises WorkbookError, or ModelError with the places of its faults."""
        if imported := self.imported:
            return imported.model
        return _loaded(source, stamp(source)) if (source := self.source) else self.assignment.terms.model

    @property
    def is_set(self) -> bool:
        return (self.path / FILE).is_file()

    @property
    def assignment(self) -> Assignment:
        if not self.is_set:
            raise WorkbookError("This has not been set to a class yet. Do that first, under Set.")
        return _assignment(self.inside(FILE), stamp(self.path / FILE))

    @property
    def marks(self) -> Path:
        found = sorted(self.path.glob(f"*/{attempts.FILE}"), key=lambda path: path.parent.name != "marks")
        return self.inside(found[0].parent.name if found else "marks")

    @property
    def is_marked(self) -> bool:
        return self.is_set and (self.marks / attempts.FILE).is_file()

    @property
    def handed_in(self) -> Path:
        return self.inside("handed-in")

    @property
    def received(self) -> list[Path]:
        """What has been handed in, oldest first."""
        return sorted(self.handed_in.glob("[!.]*"), key=lambda path: path.stat().st_mtime)

    @property
    def marks_so_far(self) -> Marks:
        return marks_in(self.marks, self.assignment) if self.is_marked else Marks()

    def job(self, step: str) -> Job | None:
        return jobs().latest(self.path, step)


@lru_cache(maxsize=8)
def _imported(path: Path, sheet: str | None, stamp: object) -> Imported:
    return import_workbook(path, sheet)


@lru_cache(maxsize=16)
def _loaded(path: Path, stamp: object) -> Model:
    return load(path)


@lru_cache(maxsize=8)
def _assignment(path: Path, stamp: object) -> Assignment:
    return read_assignment(path)


def projects() -> dict[str, Project]:
    """Newest first. The folder itself counts if it is an assignment's."""
    root: Path = current_app.config["FOLDER"]
    folders = [root, *(path for path in root.iterdir() if path.is_dir() and not path.is_symlink())]
    ours = [path for path in folders if any((path / name).is_file() for name in (CHOICES, FILE))]
    return {path.name: Project(path) for path in sorted(ours, key=lambda path: -path.stat().st_mtime)}


def project(name: str) -> Project:
    return projects().get(name) or abort(404)


def free_name(folder: Path, name: str) -> Path:
    """Nothing that is there is replaced: a second `week.zip` becomes `week-2.zip`."""
    path, count = folder / safe_name(name), 1
    while path.exists() or path.is_symlink():
        count += 1
        path = folder / f"{Path(safe_name(name)).stem}-{count}{Path(safe_name(name)).suffix}"
    return path


def new_project(title: str, file: str, data: bytes) -> Project:
    made = Project(free_name(current_app.config["FOLDER"], title.replace(".", "-")[:60]))
    source = free_name(made.path, "model.yaml" if safe_name(file).lower() == FILE else file)
    write_file(source, data)
    made.choose(source=source.name)
    return made
