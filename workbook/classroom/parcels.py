"""The zips from which a platform gives each student their own file: the exercise, and later the feedback."""

import io
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

from workbook.classroom.assignment import Assignment
from workbook.classroom.directory import loosely
from workbook.classroom.folder import Folder
from workbook.classroom.platforms import moodle
from workbook.classroom.roster import Roster
from workbook.files.output import safe_name

HANDOUT = "moodle-handout.zip"


def write_handout(assignment: Assignment, roster: Roster, folder: Folder) -> list[str]:
    """If the roster is Moodle's worksheet, zip the exercises of those on it, unless they share one. Names the zip."""
    if roster.platform != "moodle" or assignment.one_file:
        return []
    by_loose_id = {loosely(key): student for key, student in assignment.students.items()}
    file, files = f"{safe_name(assignment.terms.name).lstrip('~')}.xlsx", {}
    for key, account in roster.accounts.items():
        student = assignment.students.get(key) or by_loose_id[loosely(key)]
        files[f"{moodle.folder_for(student.name, account)}/{file}"] = folder.latest(student.workbook(solution=False))
    zip_files(draft := folder.draft(), files)
    folder.place(HANDOUT, draft)
    return [HANDOUT]


def reply_name(platform: str, path: str) -> str:
    """The name under which a submission's feedback goes back, or nothing if it cannot.

    Canvas shows it under the submission's own name, so a workbook can answer only an .xlsx file or a zip.
    """
    name = PurePosixPath(*(re.sub(r"[\x00-\x1f:]", "_", part) for part in path.split("/")))
    if platform == "canvas":
        return str(name) if name.suffix.lower() in (".xlsx", ".zip") else ""
    return str(name if name.suffix.lower() == ".xlsx" else name.with_suffix(".xlsx"))


def zip_files(target: Path, files: Mapping[str, Path]) -> None:
    """A workbook that goes under the name of a zip is put in one."""
    with zipfile.ZipFile(target, "w") as archive:
        for name, path in files.items():
            data = path.read_bytes()
            archive.writestr(zipfile.ZipInfo(name), _zipped(data) if name.lower().endswith(".zip") else data)


def _zipped(workbook: bytes) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(zipfile.ZipInfo("feedback.xlsx"), workbook)
    return file.getvalue()
