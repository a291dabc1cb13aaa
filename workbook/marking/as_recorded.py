"""Marking a file as the variant and exercise that it records, or else as the model's own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

from workbook.compute import Run, Variant, run_variant
from workbook.errors import WorkbookError
from workbook.excel.arrangement import NUMBERS
from workbook.excel.building import seed_for
from workbook.excel.record import Record, find_record
from workbook.handouts.mastering import Mastered
from workbook.handouts.rendering import is_handout
from workbook.language import ENGLISH, LANGUAGES, say_in
from workbook.marking.mark import mark
from workbook.marking.report.feedback import feedback
from workbook.marking.report.findings import Submission
from workbook.spec import Model
from workbook.spec.exercise import with_options
from workbook.spec.loader import in_language
from workbook.spec.model import Exercise
from workbook.spreadsheet.book import Book, Unreadable
from workbook.spreadsheet.reading import read

_TELLING = ("Colour key", "For you to work out", "Name in formulas", "Random-digit assignment", "u from", NUMBERS)


@dataclass(frozen=True)
class Job:
    """How to mark a file. Called with its path, it gives the submission, and the feedback if that is wanted."""

    model: Model
    by_hand: bool = False
    mapping: Mapping[str, str] | None = None
    with_feedback: bool = False
    answers: bool = True
    marks_by: str | None = None
    mastering: Callable[..., Mastered] | None = None
    """Makes the master in a `language`, where the model is a teacher's own file."""
    language: str | None = None
    """That of the feedback on work that has none but English."""
    encoding: str | None = None

    @cached_property
    def _masters(self) -> Callable[..., Mastered] | None:
        return cache(self.mastering) if self.mastering else None

    def __call__(self, path: str) -> tuple[Submission, bytes | None]:
        try:
            book = read(path, self.encoding)
        except Unreadable as error:
            return unreadable(path, error.cause), None
        submission = self.marked(book, path)
        return submission, feedback(book, submission, answers=self.answers) if self.with_feedback else None

    def marked(self, book: Book, file: str) -> Submission:
        record = find_record(value for sheet in book.sheets.values() for value in sheet.values.values())
        try:
            if record:
                return self._with_record(book, file, record)
        except WorkbookError as error:
            submission, cause = self._without_record(book, file), str(error).splitlines()[0]
            submission.doubt(f"The variant that the workbook records does not suit this model: {cause}")
            return submission
        return self._without_record(book, file)

    def _with_record(self, book: Book, file: str, record: Record) -> Submission:
        language = record.exercise(self.model.exercise).language
        mastered = self._masters(language=language) if self._masters and is_handout(record) else None
        model = mastered.model if mastered else in_language(self.model, language)
        run = run_variant(model, _within_reach(record.variant))
        exercise, master = record.exercise(run.model.exercise), mastered.master if mastered else None
        submission = self._against(book, run, exercise, file=file, own_numbers=False, master=master)
        differs = submission.absent or any(each.kind == "input-changed" for each in submission.findings)
        if differs and record.model.removesuffix(".xlsx") != self.model.name:
            submission.doubt(f'The workbook was built from "{record.model[:60]}", not from "{self.model.name}".')
        if record.assignment and not record.student:
            submission.doubt("A class shares this file. Mark it with their assignment.yaml as the model.")
        submission.student = record.student
        return submission

    def _without_record(self, book: Book, file: str) -> Submission:
        language = _language_shown(book) or self.language or self.model.exercise.language
        run = run_variant(in_language(self.model, language), Variant(seed_for(self.model, self.model.exercise, None)))
        return self._against(book, run, replace(run.model.exercise, language=language), file=file, for_gradebook=False)

    def _against(self, book: Book, run: Run, exercise: Exercise, **options: Any) -> Submission:
        exercise = with_options(exercise, {"marks_by": self.marks_by})
        return mark(book, run, exercise, by_hand=self.by_hand, mapping=self.mapping, language=self.language, **options)


def _within_reach(variant: Variant) -> Variant:
    if (variant.rows or 0) > 1_000_000:
        raise WorkbookError("it has more rows than a sheet.")
    return variant


def _language_shown(book: Book) -> str | None:
    """The language of our fixed words in a workbook, if it has them. One phrase may be a textbook's."""
    texts = {value for sheet in book.sheets.values() for value in sheet.values.values() if isinstance(value, str)}
    counts = {code: sum(say_in(code, each) in texts for each in _TELLING) for code in LANGUAGES}
    code = max(counts, key=counts.__getitem__)
    return code if counts[code] > (code != ENGLISH) else None


def unreadable(file: str, cause: str) -> Submission:
    return Submission(file, status="unreadable", reasons=[cause[0].upper() + cause[1:].rstrip(".") + "."])
