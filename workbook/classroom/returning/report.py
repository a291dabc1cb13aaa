"""The class report: one HTML file that needs no other, and no network."""

import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from workbook.classroom.assignment import Assignment
from workbook.classroom.collecting.attempts import Attempt
from workbook.classroom.collecting.details import KINDS
from workbook.classroom.pages import template
from workbook.classroom.returning.gradebook import Line
from workbook.marking.report.feedback_summary import COLOURS
from workbook.marking.report.sentences import percent

FILE = "report.html"

_MOST_MISTAKES = 12
_BANDS = 10


@dataclass(frozen=True)
class _Mistake:
    label: str
    kind: str
    students: int
    causes: list[tuple[str, int]]


def write_report(
    path: Path, assignment: Assignment, lines: list[Line], unclaimed: list[Attempt], ignored: list[str]
) -> None:
    shares = [line.share for line in lines if line.share is not None]
    bands = Counter(max(0, min(int(share * _BANDS + 1e-9), _BANDS - 1)) for share in shares)
    marked = [line.counted for line in lines if line.counted and line.counted.standing > 1]
    passed_over = [(line, each) for line in lines for each in line.attempts[1:] if each.standing == 2]
    stream = template("report.html").stream(
        title=assignment.title,
        lines=lines,
        counts=Counter(line.status for line in lines),
        mean=statistics.fmean(shares) if shares else None,
        median=statistics.median(shares) if shares else None,
        bands=[bands[band] for band in range(_BANDS)],
        mistakes=_commonest(marked),
        marked=len(marked),
        in_percent=percent,
        kinds=KINDS,
        colours=COLOURS,
        passed_over=passed_over,
        unclaimed=unclaimed,
        ignored=ignored,
    )
    stream.dump(str(path), "utf-8", errors="replace")


def _commonest(attempts: list[Attempt]) -> list[_Mistake]:
    """Counted in students. Work that was not begun says nothing of what is hard, so it is left out."""
    students: Counter[tuple[str, str]] = Counter()
    causes: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for attempt in attempts:
        faults = [each for each in attempt.mistakes if attempt.score or each[1] != "missing"]
        students.update(dict.fromkeys(((label, kind) for label, kind, _ in faults), 1))
        for label, kind, cause in faults:
            causes[label, kind].update([cause] if cause else [])
    return [_Mistake(*key, count, causes[key].most_common(3)) for key, count in students.most_common(_MOST_MISTAKES)]
