"""Dealing each student a fair variant of their own, from the assignment's secret and their id."""

import hashlib
import hmac
import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping

from workbook.classroom.assignment import Student, Terms
from workbook.compute import Run
from workbook.compute.series import plain
from workbook.errors import WorkbookError
from workbook.formulas.values import Value
from workbook.spec.exercise import random_streams
from workbook.spec.sizes import rows_parameter

Draw = tuple[int, Mapping[str, str]]  # A seed, and the parameters that vary.

MOST_DRAWS = 2_000
_CHOOSY_DRAWS = 30  # For so many draws, even a warning is reason to draw again.
_MOST_KEPT = 500_000  # Cells, of all the runs that are kept.
_ALIKE = "was another student's"


def derived(secret: str, *purpose: object) -> int:
    """A 256-bit number that tells nothing of the secret."""
    return int.from_bytes(hmac.digest(secret.encode(), "\n".join(map(str, purpose)).encode(), "sha256"))


def as_setting(value: Value) -> str:
    """A parameter's value as text that gives the very same value back."""
    return value if isinstance(value, str) else str(plain(value))


class Dealer:
    """Remembers what it has dealt, so that no two variants are alike."""

    def __init__(self, terms: Terms, secret: str) -> None:
        self.terms, self.secret, model = terms, secret, terms.model
        settled = {*terms.parameters, rows_parameter(model) if terms.rows else None}
        self._choices = {
            name: list(dict.fromkeys(map(as_setting, parameter.vary)))
            for name, parameter in model.parameters.items()
            if parameter.vary and name not in settled
        }
        self._combinations = math.prod(map(len, self._choices.values()))
        self._streams = random_streams(model)
        self.all_alike = terms.master is not None and not (self._streams or self._choices)
        """True for a teacher's file that has nothing to vary, which is set to everybody as it is."""
        self._dealt: set[bytes] = set()
        self.warnings: dict[str, str] = {}
        """For each student whose variant has a warning, the first."""
        self.runs: dict[str, Run] = {}
        """As many as there is room to keep, so that they need not be computed again."""
        self._kept = 0

    def keep(self, student: Student) -> None:
        """Count a variant as dealt."""
        self._count(student.parameters, self.terms.run(student.seed, student.parameters))

    def _count(self, parameters: Mapping[str, str], run: Run) -> None:
        if not self.all_alike:
            self._dealt.add(self._likeness(parameters, run))

    def deal(self, student: str, earlier: Student | None = None) -> Draw:
        """A new variant, or the `earlier` one if it is still fair. Raises WorkbookError if none can be found."""
        faults: Counter[str] = Counter()
        tolerable: tuple[Draw, Run] | None = None
        runs = 0
        for seed, parameters in itertools.chain(self._still_possible(earlier), self._draws(student)):
            if runs >= (_CHOOSY_DRAWS if tolerable else MOST_DRAWS):
                break
            if not self._streams and self._likeness(parameters, None) in self._dealt:
                faults[_ALIKE] += 1
                continue
            runs += 1
            try:
                run = self.terms.run(seed, parameters)
            except WorkbookError as error:
                faults[f"failed: {error}"] += 1
                continue
            if run.unmet:
                faults[f'did not meet the requirement "{run.unmet[0]}"'] += 1
            elif fault := self.terms.master and self.terms.master.fault(run):
                faults[f"failed: {fault}"] += 1
            elif self._likeness(parameters, run) in self._dealt:
                faults[_ALIKE] += 1
            elif all(each in run.partings for each in run.warnings) or (earlier and seed == earlier.seed):
                return self._taken(student, (seed, parameters), run)
            else:
                tolerable = tolerable or ((seed, parameters), run)
        if tolerable is None:
            raise WorkbookError(self._explanation(student, faults))
        return self._taken(student, *tolerable)

    def _taken(self, student: str, draw: Draw, run: Run) -> Draw:
        self._count(draw[1], run)
        self._kept += sum(size.room * len(run.model.tables[name].columns) for name, size in run.sizes.items())
        if self._kept <= _MOST_KEPT:
            self.runs[student] = run
        if run.warnings:
            self.warnings[student] = run.warnings[0]
        return draw

    def _still_possible(self, earlier: Student | None) -> list[Draw]:
        if earlier is None or earlier.parameters.keys() != self._choices.keys():
            return []
        allowed = all(value in self._choices[name] for name, value in earlier.parameters.items())
        return [(earlier.seed, earlier.parameters)] if allowed else []

    def _draws(self, student: str) -> Iterator[Draw]:
        """Steps through the combinations of parameters in an order of the student's own, missing none."""
        start, stride = (derived(self.secret, purpose, student) for purpose in ("start", "stride"))
        while math.gcd(stride, self._combinations) != 1:
            stride += 1
        for attempt in itertools.count() if self._streams else range(self._combinations):
            index, parameters = start + attempt * stride, {}
            for name, values in self._choices.items():
                index, place = divmod(index, len(values))
                parameters[name] = values[place]
            yield derived(self.secret, "seed", student, attempt) % 10**15, parameters

    def _likeness(self, parameters: Mapping[str, str], run: Run | None) -> bytes:
        """Equal for variants that have the same parameters and use the same numbers."""
        columns = run.model.columns.items() if run else ()
        used = [list(run.cells(key)) for key, column in columns if run and column.stream in self._streams]
        return hashlib.sha256(repr((sorted(parameters.items()), used)).encode()).digest()

    def _explanation(self, student: str, faults: Counter[str]) -> str:
        name, dealt = self.terms.name, len(self._dealt)
        if _ALIKE in faults:
            return (
                f"{name}: the model gives only {dealt:,} different fair variant{'s' * (dealt != 1)}, "
                "which is too few for this class. Give a parameter more values to `vary` over, "
                "give recorded data a `redraw`, or ask for more rows of random numbers."
            )
        fault, count = faults.most_common(1)[0]
        return f'{name}: no fair variant was found for "{student}". Of {faults.total():,} draws, {count:,} {fault}'
