"""An output folder that remembers which files are ours, so that a rerun replaces those and never the teacher's."""

import contextlib
import hashlib
import json
import os
import shutil
from pathlib import Path
from typing import Self

from workbook.errors import WorkbookError
from workbook.files.drafts import clear_drafts, draft_name
from workbook.files.output import write_file

MANIFEST = ".workbook-files.json"


def files_written(path: Path) -> dict[str, list[str]]:
    """The digests under which we wrote each file of a folder. Without a sound record, no file is ours."""
    try:
        return {name: list(digests) for name, digests in json.loads((path / MANIFEST).read_bytes()).items()}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Folder:
    """Files wait as drafts on disk, and all take their places when the `with` block ends without an error.

    Names have `/` between their parts. Raises WorkbookError, with nothing changed, if a file is the teacher's
    (unless `force`) or is open in another program.
    """

    def __init__(self, path: str | os.PathLike[str], force: bool) -> None:
        self.path, self.force = Path(path), force
        self.written = files_written(self.path)
        self._placed: dict[str, Path] = {}
        self._absorbed: dict[str, str | None] = {}
        self._count = 0

    def __enter__(self) -> Self:
        self._is_new = not self.path.exists()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            clear_drafts(self.path)
            self._drafts = self.path / draft_name()
            self._drafts.mkdir()  # On Windows, what is moved out of a folder from `mkdtemp` stays private.
        except OSError as error:
            cause = "it is a file, not a folder" if self.path.is_file() else error.strerror
            raise WorkbookError(f"{self.path}: cannot be written to: {cause}") from None
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        try:
            if failure is None:
                self._finish()
        finally:
            shutil.rmtree(self._drafts, ignore_errors=True)
            if self._is_new:
                with contextlib.suppress(OSError):
                    self.path.rmdir()  # Only if nothing came of it.

    def draft(self, data: bytes = b"") -> Path:
        """A scratch file, which is thrown away unless it is placed."""
        self._count += 1
        path = self._drafts / str(self._count)
        path.write_bytes(data)
        return path

    def place(self, name: str, draft: Path) -> None:
        self._placed[name] = draft

    def write(self, name: str, data: bytes) -> None:
        self.place(name, self.draft(data))

    def latest(self, name: str) -> Path:
        """Where a file's newest contents are."""
        return self._placed.get(name, self.path / name)

    def holds(self, name: str) -> bool:
        """Whether a file that we wrote is still there, changed or not."""
        return name in self.written and (self.path / name).is_file()

    def absorb(self, name: str) -> None:
        """Let a file be replaced, as it is now, because the teacher's changes to it are about to be read."""
        self._absorbed[name] = self._present(name)

    def was_saved_since(self, name: str) -> bool:
        """Whether a file has changed since it was absorbed."""
        return name in self._absorbed and self._present(name) not in (None, self._absorbed[name])

    def _present(self, name: str) -> str | None:
        return _digest(self.path / name) if (self.path / name).is_file() else None

    def is_teachers(self, name: str) -> bool:
        """Whether a file is there that we did not write, or that has been changed since, and must be kept."""
        path = self.path / name
        if self.force or name in self._absorbed or not path.is_file():
            return False
        return _digest(path) not in self.written.get(name, ())

    def check(self, name: str) -> None:
        """Raises WorkbookError if the file could not be replaced."""
        path = self.path / name
        if self.is_teachers(name):
            cause = "has been changed since it was written" if name in self.written else "is not one that we wrote"
            raise WorkbookError(f"{path}: the file {cause}. Move it, or use --force to replace it.")
        if path.is_dir() or any(parent.is_file() for parent in path.parents):
            raise WorkbookError(f"{path}: cannot be written, because a file or folder is in the way")
        try:
            if path.exists():
                path.open("r+b").close()  # On Windows this fails while Excel has the file open.
        except PermissionError:
            raise WorkbookError(f"{path}: cannot be written. If it is open in Excel, close it.") from None

    def _finish(self) -> None:
        digests = {name: _digest(draft) for name, draft in self._placed.items()}
        changed = [name for name, digest in digests.items() if self._present(name) != digest]
        changed.sort(key=lambda name: name not in self._absorbed)  # These leave the least time for another save.
        for name in changed:
            self.check(name)
        for name in filter(self.was_saved_since, changed):
            raise WorkbookError(
                f"{self.path / name}: it was saved during this run, so nothing is changed. Run it again."
            )
        # Until the last file has moved, both its old and its new contents count as ours.
        self._record({name: [*self.written.get(name, ()), digest] for name, digest in digests.items()})
        for name in changed:
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            os.replace(self._placed[name], self.path / name)
        self._record({name: [digest] for name, digest in digests.items()})

    def _record(self, digests: dict[str, list[str]]) -> None:
        write_file(self.path / MANIFEST, json.dumps(self.written | digests, sort_keys=True).encode(), force=True)
