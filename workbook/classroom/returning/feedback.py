"""The feedback workbooks of a class: their names, and the zips in which a platform takes them back."""

from collections.abc import Mapping
from pathlib import Path, PurePosixPath

from workbook.classroom.assignment import Student
from workbook.classroom.collecting.attempts import Attempt, Ledger
from workbook.classroom.folder import Folder
from workbook.classroom.parcels import zip_files
from workbook.classroom.roster import some_of
from workbook.files.output import safe_name


def feedback_name(student: Student | None, attempt: Attempt) -> str:
    """Within the folder of marks."""
    if student:
        return f"feedback/{student.file}.xlsx"
    return f"feedback/unclaimed/{safe_name(PurePosixPath(attempt.file).stem[:60])}-{attempt.key[:6]}.xlsx"


def write_feedback(
    folder: Folder, ledger: Ledger, wanted: Mapping[str, Attempt], drafts: Mapping[str, Path]
) -> list[str]:
    """Put in place the `drafts` of the attempts that are `wanted` under some name, and return warnings.

    A workbook to which the teacher has added remarks is kept, while the same file still counts.
    """
    warnings, apart = [], []
    for name, attempt in ((name, attempt) for name, attempt in wanted.items() if attempt.key in drafts):
        if ledger.feedback.get(name) == attempt.key and folder.is_teachers(name):
            warnings.append(f"{folder.path / name} is kept, because you have changed it.")
        else:
            folder.place(name, drafts[attempt.key])
        ledger.feedback[name] = attempt.key
        if attempt.platform == "canvas" and not attempt.reply:
            apart.append(name)
    if apart:
        warnings.append(
            "Canvas would show a workbook under the name of a file that is not .xlsx, and it would not open. "
            f"Attach these to a comment yourself: {some_of(apart)}"
        )
    return warnings


def write_replies(folder: Folder, ledger: Ledger, wanted: Mapping[str, Attempt]) -> list[str]:
    """Zip the feedback for each platform that takes it back, and name the zips."""
    replies: dict[str, dict[str, Path]] = {}
    for name, attempt in wanted.items():
        if attempt.reply and ledger.feedback.get(name) == attempt.key and folder.latest(name).is_file():
            replies.setdefault(f"{attempt.platform}-feedback.zip", {})[attempt.reply] = folder.latest(name)
    for name, files in replies.items():
        zip_files(draft := folder.draft(), files)
        folder.place(name, draft)
    return list(replies)
