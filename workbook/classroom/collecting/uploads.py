"""Finding what was handed in, among files, folders and zips. Nothing is unpacked to disk."""

import contextlib
import os
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path, PurePosixPath

from workbook.classroom.folder import MANIFEST, files_written
from workbook.classroom.platforms import Sender, sender_of
from workbook.errors import WorkbookError
from workbook.files.archive import DOWNLOAD, WORKBOOK, Archive, ArchiveError
from workbook.files.text import read_bytes
from workbook.spreadsheet.book import MAX_BYTES

_SPREADSHEETS = {".xlsx", ".xlsm", ".xlsb", ".xltx", ".xls", ".ods", ".csv", ".tsv", ".numbers"}
_JUNK = re.compile(r"\..*|~\$.*|__MACOSX|Thumbs\.db|desktop\.ini|index\.html", re.IGNORECASE)


@dataclass(frozen=True)
class Upload:
    file: str
    """Its path as the user would know it, through any zip."""
    name: str
    """Its path within the folder or zip that was given, with `/` between the parts."""
    sender: Sender | None
    modified: float
    contents: Callable[[], bytes]
    """Raises WorkbookError if the file cannot be read."""
    chosen: bool = False
    """True if the user named this very file."""

    @property
    def seems_work(self) -> bool:
        return self.chosen or PurePosixPath(self.name).suffix.lower() in _SPREADSHEETS


class Uploads(contextlib.ExitStack):
    """Keeps the zips open until its `with` block ends."""

    def __init__(self) -> None:
        super().__init__()
        self.found: list[Upload] = []

    def gather(self, paths: Sequence[Path], besides: Sequence[Path] = ()) -> None:
        """Raises WorkbookError for a path that is not there, or a named zip that cannot be opened."""
        seen = {path.resolve() for path in besides}
        for root in (each for path in paths for each in _meant(path)):
            for path in _walk(root) if root.is_dir() else [root]:
                if path.resolve() not in seen and not (path is root and path.name.startswith("~$")):
                    seen.add(path.resolve())
                    self._add_file(path, root)

    def _add_file(self, path: Path, root: Path) -> None:
        name = path.name if path is root else path.relative_to(root).as_posix()
        folder = (root.parent if path is root else root).absolute().name  # It may be the one that a platform named.
        sender = sender_of(f"{folder}/{name}")
        upload = Upload(
            str(path), name, sender, path.stat().st_mtime, partial(read_bytes, path, MAX_BYTES), path is root
        )
        if path.suffix.lower() == ".zip":
            try:
                if self._add_members(upload, self.enter_context(Archive(path, DOWNLOAD)), nested=False):
                    return
            except ArchiveError:
                if path is root and not sender:
                    raise
        self._add(upload)

    def _add_members(self, outer: Upload, archive: Archive, nested: bool) -> bool:
        """False if the zip is itself a workbook. A student's own zip inside a download is opened too, but no deeper."""
        if "[Content_Types].xml" in archive.members:
            return False
        taken: set[str] = set()
        for index, entry in enumerate(archive.entries):
            parts = [part for part in re.split(r"[/\\]", _spelt(entry)) if part not in ("", ".", "..")]
            if not parts or any(map(_JUNK.fullmatch, parts)):
                continue
            name = _numbered("/".join(parts), taken)
            read = partial(_inner, outer.contents, index) if nested else partial(archive.read_entry, entry)
            upload = Upload(f"{outer.file}/{name}", name, sender_of(name), _modified(entry), read)
            if nested or outer.sender:
                sender = outer.sender or upload.sender
                upload = Upload(upload.file, f"{outer.name}/{name}", sender, upload.modified, read)
            if not nested and name.lower().endswith(".zip"):
                with contextlib.suppress(WorkbookError), Archive(read(), WORKBOOK) as inner:
                    if self._add_members(upload, inner, nested=True):
                        continue
            self._add(upload)
        return True

    def _add(self, upload: Upload) -> None:
        if not (upload.sender and upload.sender.receipt):
            self.found.append(upload)


def _meant(path: Path) -> list[Path]:
    """A Windows shell leaves `*` to us."""
    found = [path] if path.exists() else sorted(path.parent.glob(path.name)) if "*" in path.name else []
    if not found:
        raise WorkbookError(f"{path}: no such file or folder")
    return found


def _walk(root: Path) -> Iterator[Path]:
    """Leaves out what we wrote, such as solutions and feedback, and links, which could lead anywhere."""
    ours: set[Path] = set()
    for folder, folders, files in os.walk(root):
        folders[:] = sorted(name for name in folders if not _JUNK.fullmatch(name))
        if MANIFEST in files:
            ours |= {Path(folder, name) for name in files_written(Path(folder))}
        for path in (Path(folder, name) for name in sorted(files) if not _JUNK.fullmatch(name)):
            if path not in ours and not path.is_symlink():
                yield path


def _inner(outer: Callable[[], bytes], index: int) -> bytes:
    with Archive(outer(), WORKBOOK) as archive:
        return archive.read_entry(archive.entries[index])


def _numbered(name: str, taken: set[str]) -> str:
    """A zip may hold two files of one name. The second becomes `name (2)`."""
    path, count = PurePosixPath(name), 1
    while name in taken:
        count += 1
        name = str(path.with_name(f"{path.stem} ({count}){path.suffix}"))
    taken.add(name)
    return name


def _spelt(entry: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 names without the flag that says so."""
    if not entry.flag_bits & 0x800:
        with contextlib.suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


def _modified(entry: zipfile.ZipInfo) -> float:
    try:
        return datetime(*entry.date_time).timestamp()
    except (ValueError, OverflowError, OSError):
        return 0
