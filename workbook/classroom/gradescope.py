"""What the Gradescope autograder runs: it marks submission/ and writes results/results.json."""

import json
from pathlib import Path
from typing import Any

from workbook.classroom.assignment import FILE, Assignment, read_assignment
from workbook.classroom.directory import Directory
from workbook.classroom.setting.autograder import points_of
from workbook.classroom.verifying import verify_class
from workbook.errors import WorkbookError
from workbook.files.output import write_file
from workbook.language import say, speaking
from workbook.marking.report.findings import Submission, cells_in_words
from workbook.marking.report.sentences import rounded_part

_MOST_FINDINGS = 50


def grade(root: Path = Path()) -> None:
    """`root` is laid out as Gradescope's /autograder."""
    try:
        assignment = read_assignment(root / "source" / FILE)
        with speaking(assignment.terms.exercise.language):
            submission = _marked(root, assignment)
            results = _results(submission, points_of(assignment))
        # A hidden test would hide the student's total. What is printed, only the teacher sees.
        print(*submission.reasons, *submission.notes, sep="\n")
    except WorkbookError as error:
        results = {"score": 0, "output": str(error), "tests": []}
    write_file(root / "results" / "results.json", json.dumps(results, indent=1).encode(), force=True)


def _marked(root: Path, assignment: Assignment) -> Submission:
    """The best of the files handed in. A group may hand in the work of any of its members."""
    directory = Directory(assignment.students.values())
    users = json.loads((root / "submission_metadata.json").read_bytes()).get("users") or []
    members: list[str | None] = [
        student
        for user in users
        for student in directory.find([str(user.get(key) or "") for key in ("sid", "email")], [user.get("name") or ""])
    ]
    submissions = [
        submission
        for student in members or [None]
        for submission in verify_class(root / "source" / FILE, root / "submission", student=student)
    ]
    if not submissions:
        raise WorkbookError(say("No workbook was handed in. Hand in your .xlsx file."))
    best = max(submissions, key=lambda each: (each.status != "unreadable", each.score, each.status == "marked"))
    if not members and best.student:
        best.notes.append(f"Whoever sent it is not on the roster. It holds the numbers of {best.student}.")
    return best


def _results(submission: Submission, points: float) -> dict[str, Any]:
    """Students can hand in again, so they see where they went wrong, but the answers only once marks are published."""
    groups = submission.grouped()[:_MOST_FINDINGS]

    def listed(words: str) -> str:
        lines = (f"{group[0].sheet}!{cells_in_words(group, 3)}: {getattr(group[0], words)}" for group in groups)
        return "\n".join([*lines, submission.losses_in_words()]).strip() or say("No faults were found.")

    outputs = {
        "marked": say("{count} cells were checked.", count=submission.checked),
        "review": say("This mark is provisional: your teacher will look at the file."),
        "unreadable": say("The file could not be marked: {reasons}", reasons=" ".join(submission.reasons)),
    }
    own = outputs["unreadable"] if submission.status == "unreadable" else listed("discreet")
    in_words = sum(each.max_score for each in submission.answers)
    own_points = submission.max_score - in_words
    score = rounded_part(submission.score * points / own_points, points) if own_points > 0 else 0
    tests: list[dict[str, Any]] = [
        {"name": say("Workbook"), "score": score, "max_score": points, "output": own, "visibility": "visible"}
    ]
    for each in submission.answers:
        name = say("Question {number}, for your teacher to mark out of {max_score:g}", **vars(each))
        tests.append({"name": name, "output": each.answer or say("No answer was found."), "visibility": "visible"})
    if groups:
        tests.append({"name": say("Answers"), "output": listed("message"), "visibility": "after_published"})
    output = say("{score:g} of {points:g}.", score=score, points=points) + " " + outputs[submission.status]
    return {"score": score, "output": output, "stdout_visibility": "hidden", "tests": tests}
