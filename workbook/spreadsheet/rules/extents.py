"""Where each table of a sheet begins and ends.

The lines that most runs agree on are taken first. First rows are then added above, and totals left out below.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from workbook.spreadsheet.rules.breadth import Band
from workbook.spreadsheet.rules.plane import Plane, as_number, is_blank, is_words
from workbook.spreadsheet.rules.runs import MOST_FIRST_ROWS, Run, Survey, survey_of

FEWEST_ROWS = 3
_MOST_TABLES = 300
_VOTES = {"rule": 2, "counter": 3, "numbers": 1}
_SUMMARY = re.compile(r"\s*(grand |sub)?(total|sum|average|avg|mean|σ|∑|promedio|m[eé]dia|jumlah)", re.IGNORECASE)


@dataclass(frozen=True)
class Extent:
    lines: list[int]
    strips: list[int]


def extents_in(plane: Plane) -> Iterator[Extent]:
    survey, count = survey_of(plane), 0
    for seed in _seeds(survey):
        lines = [line for line in plane.between(seed.top, seed.bottom) if (line, seed.strip) not in survey.taken]
        if len(lines) < max(2, seed.length // 2) or count >= _MOST_TABLES:
            continue
        strips = Band(survey, lines, _header_line(plane, [seed.strip], lines[0])).strips_around(seed.strip)
        lines = _with_last_rows(survey, _with_first_rows(survey, lines, strips), strips)
        strips = sorted(
            {*strips, *Band(survey, lines, _header_line(plane, strips, lines[0])).strips_around(seed.strip)}
        )
        lines = [n for n in lines if any(not is_blank(plane.value(n, each)) or plane.tree(n, each) for each in strips)]
        survey.taken.update((line, strip) for line in lines for strip in strips)
        count += 1
        if len(lines) > 1:
            yield Extent(lines[_has_units(plane, lines, strips) :], strips)


def _has_units(plane: Plane, lines: list[int], strips: list[int]) -> bool:
    """True if the first line has only dashes, and words over numbers."""
    filled = [strip for strip in strips if not is_blank(plane.value(lines[0], strip)) or plane.tree(lines[0], strip)]
    return len(lines) > 2 and all(
        is_words(plane.value(lines[0], strip))
        and not plane.tree(lines[0], strip)
        and as_number(plane.value(lines[1], strip)) is not None
        for strip in filled
    )


def _seeds(survey: Survey) -> list[Run]:
    """Best first: the runs that end where many long ones do, and of those one that formulas or a count confirm."""
    runs = [run for each in survey.runs.values() for run in each]
    votes: Counter[int] = Counter()
    longest: Counter[int] = Counter()
    for run in runs:
        votes[run.bottom] += _VOTES[run.kind] * min(run.length, 40)
        longest[run.bottom] = max(longest[run.bottom], run.length)

    def weight(run: Run) -> float:
        return votes[run.bottom] * run.length / longest[run.bottom] * (0.7 if run.kind == "numbers" else 1)

    return sorted(runs, key=lambda run: (-weight(run), run.strip))


def _header_line(plane: Plane, strips: list[int], top: int) -> int | None:
    lines = reversed(plane.between(top - MOST_FIRST_ROWS - 2, top - 1))
    return next((n for n in lines if sum(is_words(plane.value(n, each)) for each in strips) * 2 > len(strips)), None)


def _figures(survey: Survey, line: int, strips: list[int]) -> list[int]:
    """The strips that hold something other than words in this line."""
    values = ((strip, survey.plane.value(line, strip)) for strip in strips if (line, strip) not in survey.taken)
    return [strip for strip, value in values if value is not None and not is_words(value)]


def _with_first_rows(survey: Survey, lines: list[int], strips: list[int]) -> list[int]:
    plane = survey.plane
    runs = [run for strip in strips for run in survey.runs.get(strip, ()) if run.kind != "numbers"]
    lines = plane.between(min([lines[0], *(run.top for run in runs if run.top < lines[0] <= run.bottom)]), lines[-1])
    for _ in range(MOST_FIRST_ROWS):
        line = lines[0] - 1
        numbers = [strip for strip in _figures(survey, line, strips) if not is_blank(plane.value(line, strip))]
        words = [n for n in strips if is_words(plane.value(line, n)) and not is_words(plane.value(lines[0], n))]
        read = {span for strip in strips for span in plane.reads(lines[0], strip)}
        feeds = not words and any((line, strip, line, strip) in read for strip in numbers)
        belongs = feeds or len(numbers) * 2 > len(strips) or _header_line(plane, strips, line) == line - 1
        if not (numbers and belongs) or len(words) > min(len(numbers), 2):
            break
        lines = [line, *lines]
    return lines


def _with_last_rows(survey: Survey, lines: list[int], strips: list[int]) -> list[int]:
    """A row goes on the table if it is numbered so, or if it is as full as the others."""
    plane, lines = survey.plane, list(lines)
    counter = next((strip for strip in strips if survey.counts(strip, lines)), None)
    while True:
        last, full = lines[-1], _figures(survey, lines[-1], strips)
        kept = _figures(survey, last + 1, full)
        numbers = [as_number(plane.value(line, counter)) for line in (last, last + 1)] if counter else [0, 1]
        goes_on = numbers[1] == (numbers[0] or 0) + 1 and len(kept) >= (
            min(2, len(full)) if counter else max(1, 0.8 * len(full))
        )
        goes_on |= numbers[1] == numbers[0] and len(kept) == len(full) > 2  # It was a running count that began 1, 2, 3.
        if not goes_on or _is_summary(plane, [*lines[-500:], last + 1], strips):
            break
        lines.append(last + 1)
    while len(lines) > 2 and _is_summary(plane, lines, strips):
        lines.pop()
    return lines


def _is_summary(plane: Plane, lines: list[int], strips: list[int]) -> bool:
    """True if the last line says that it is one, sums its own columns by formula, or holds their totals."""
    *body, last = lines
    for strip in (strips[0] - 1, *strips):
        value, tree = plane.value(last, strip), plane.tree(last, strip)
        if isinstance(value, str) and _SUMMARY.match(value) and not is_words(plane.value(body[-1], strip)):
            return True
        own = any(
            left == right == strip and top < bottom < last for top, left, bottom, right in plane.reads(last, strip)
        )
        if own and tree != plane.tree(body[-1], strip):
            return True
    filled = [strip for strip in strips if plane.value(last, strip) is not None]
    totals = sum(_is_total(plane, body, last, strip) for strip in filled)
    return totals > 1 or totals == len(filled) == 1


def _is_total(plane: Plane, body: list[int], line: int, strip: int) -> bool:
    total = None if plane.tree(line, strip) else as_number(plane.value(line, strip))
    terms = [as_number(plane.value(each, strip)) or 0.0 for each in body] if total else []
    return sum(map(bool, terms)) > 2 and abs(sum(terms) - (total or 0)) < 1e-6
