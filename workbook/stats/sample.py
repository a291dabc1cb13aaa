"""The results of one design's replications, with a record of those that went wrong."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from workbook import compute, spec
from workbook.errors import WorkbookError
from workbook.spec.exercise import depends_on_chance, random_streams
from workbook.stats.checks import one_of
from workbook.stats.chunks import Design, Runner
from workbook.stats.report import note_on_time

MOST_REPLICATIONS = 200_000_000


def make_design(
    model: spec.ModelLike, seed: int | None, rows: int | None, parameters: Mapping[str, Any] | None
) -> Design:
    """The model in the shape that the parameters give it. Raises WorkbookError for a bad one, before any long work."""
    shaped, values = spec.with_parameters(spec.load(model), parameters or {})
    changed = {name: value for name, value in values.items() if name in (parameters or {})}
    return Design(shaped, compute.Variant(seed, rows, changed))


def setting(name: str, value: Any) -> str:
    return f"{name}={value:.15g}" if isinstance(value, float) else f"{name}={value}"


def describe(design: Design) -> str:
    """The model's name, with whatever was changed."""
    model, variant = design
    changes = {"rows": variant.rows, "seed": variant.seed}.items()
    settings = [setting(name, value) for name, value in (*variant.parameters.items(), *changes) if value is not None]
    return f"{model.name} ({', '.join(settings)})" if settings else model.name


class Sample:
    """Replications from the first on. `results` has NaN where one failed or left a result undefined."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.results: dict[str, np.ndarray] = {}
        self.failed = np.zeros(0, bool)
        self.unfinished = np.zeros(0, bool)
        self.reason: str | None = None

    def __len__(self) -> int:
        return len(self.failed)

    def grow(self, n: int) -> range:
        """Make room for `n` replications in all, and return the new ones."""
        if n > MOST_REPLICATIONS:
            raise WorkbookError(f"{n:,} replications are too many to keep. The limit is {MOST_REPLICATIONS:,}.")
        new = range(len(self), n)
        self.failed, self.unfinished = (np.pad(flags, (0, len(new))) for flags in (self.failed, self.unfinished))
        for name, values in self.results.items():
            self.results[name] = np.pad(values, (0, len(new)), constant_values=np.nan)
        return new

    def record(self, replications: range, batch: compute.Batch) -> None:
        place = slice(replications.start, replications.stop)
        self.failed[place], self.unfinished[place] = batch.failed, batch.unfinished
        self.reason = self.reason or batch.reason
        for name, values in batch.results.items():
            if name not in self.results:
                self.results[name] = np.full(len(self), np.nan)
            self.results[name][place] = values

    def require_success(self) -> None:
        if self.failed.all():
            raise WorkbookError(f"{describe(self.design)}: all {len(self):,} replications failed.\n{self.reason}")

    def result(self, name: str) -> str:
        """The numeric result that `name` spells. Raises WorkbookError if there is none."""
        return one_of(name, self.results, "numeric result", self.design.model.name)

    def by_chance(self, name: str) -> bool:
        """Whether a random number can reach the result."""
        return depends_on_chance(self.design.model, name)

    def undefined(self, name: str) -> int:
        """How many replications ran to their end and gave the result no value."""
        return int(np.count_nonzero(np.isnan(self.results[name]) & ~self.failed))

    def counts(self) -> dict[str, int]:
        return {"failed": int(self.failed.sum()), "unfinished": int(self.unfinished.sum())}

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.results, pd.RangeIndex(1, len(self) + 1, name="replication"), copy=False)

    def status(self) -> pd.Series:
        codes = np.where(self.failed, 2, self.unfinished).astype(np.int8)
        states = pd.Categorical.from_codes(codes, ["ok", "unfinished", "failed"])
        return pd.Series(states, pd.RangeIndex(1, len(self) + 1, name="replication"), name="status")

    def warnings(self, names: Collection[str]) -> list[str]:
        counts, of_all, found = self.counts(), f"of {len(self):,} replications", []
        if counts["failed"]:
            found.append(
                f"{counts['failed']:,} {of_all} failed. The figures describe only the others, and may be biased. "
                f"The first to fail was number {self.failed.argmax() + 1:,}: {self.reason}"
            )
        if counts["unfinished"]:
            found.append(
                f"{counts['unfinished']:,} {of_all} ran out of rows before their `until` held. They are counted as "
                "they stood, which biases the figures. Allow more rows (--rows, or `rows` in the model)."
            )
        found += [
            f"{name} is undefined in {count:,} {of_all}. Its figures describe only the others."
            for name in names
            if (count := self.undefined(name))
        ]
        model = self.design.model
        draws = any(column.stream for table in model.tables_of() for column in table.columns.values())
        if draws and not random_streams(model):
            found.append("All replications are alike: no numbers are random. Recorded data vary only with `redraw`.")
        for name in names:
            found += note_on_time(model.results[name], self.results[name])
        return found


def extend(samples: list[Sample], n: int, runner: Runner, antithetic: bool = False) -> None:
    """Bring each sample up to `n` replications. Raises WorkbookError if all of one's fail."""
    work = [(sample, chunk) for sample in samples for chunk in runner.split(sample.design, sample.grow(n))]
    batches = runner.run([chunk for _, chunk in work], antithetic=antithetic)
    for (sample, _), (chunk, batch) in zip(work, batches, strict=True):
        sample.record(chunk.replications, batch)
    for sample in samples:
        sample.require_success()
