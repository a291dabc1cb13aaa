"""Writing a folder of marks: the gradebook, the report, the feedback, and all that a platform takes back."""

from collections.abc import Mapping
from pathlib import Path

from workbook.classroom.assignment import Assignment
from workbook.classroom.collecting import attempts
from workbook.classroom.collecting.attempts import Ledger
from workbook.classroom.folder import Folder
from workbook.classroom.returning import answers, gradebook, report
from workbook.classroom.returning.feedback import feedback_name, write_feedback, write_replies
from workbook.classroom.returning.gradebook import gradebook_csv
from workbook.classroom.returning.marks import Marks, editable
from workbook.classroom.returning.platform_gradebook import PlatformGradebook


def check_files(folder: Folder, assignment: Assignment, export: PlatformGradebook | None) -> None:
    """Raises WorkbookError now for a file that could not be replaced when the marking is done."""
    names = [*editable(assignment), report.FILE]
    for name in [*names, export.name] if export else names:
        folder.check(name)


def write_marks(
    folder: Folder,
    assignment: Assignment,
    ledger: Ledger,
    marks: Marks,
    drafts: Mapping[str, Path],
    ignored: list[str],
    export: PlatformGradebook | None,
) -> tuple[list[str], list[str]]:
    """Returns the names of what the teacher should look at, and warnings. `drafts` has the feedback of this run."""
    names, lines = [gradebook.FILE, report.FILE], marks.lines
    folder.write(gradebook.FILE, gradebook_csv(lines, marks.edits))
    report.write_report(draft := folder.draft(), assignment, lines, marks.unclaimed, ignored)
    folder.place(report.FILE, draft)
    if assignment.terms.exercise.questions:
        folder.write(answers.FILE, answers.answers_csv(lines))
        names.append(answers.FILE)
    wanted = {feedback_name(line.student, line.counted): line.counted for line in lines if line.counted}
    wanted |= {feedback_name(None, each): each for each in marks.unclaimed}
    warnings = write_feedback(folder, ledger, wanted, drafts)
    names += [*["feedback"] * bool(ledger.feedback), *write_replies(folder, ledger, wanted)]
    if export:
        data, its_warnings = export.filled(lines, ledger, folder.force)
        folder.write(export.name, data)
        names.append(export.name)
        warnings += its_warnings
        if doubtful := sum(line.status == "review" and not line.awaits_marks for line in lines):
            warnings.append(f"{export.name} includes marks that await review: {doubtful}.")
    ledger.written = {line.student.id: line.score for line in lines}
    folder.write(attempts.FILE, ledger.encoded())
    return names, warnings
