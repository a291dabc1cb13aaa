"""Independent replications of a model, and what they say of each result."""

import math
from collections.abc import Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

from workbook import spec
from workbook.errors import WorkbookError
from workbook.stats.checks import Margin, confidence_level, margin, result_named, whole
from workbook.stats.chunks import Progress, Runner, Workers
from workbook.stats.estimates import RARE, estimate, unusual_count
from workbook.stats.intervals import defined
from workbook.stats.outcomes.replication import ReplicationOutcome
from workbook.stats.report import Report
from workbook.stats.sample import Sample, extend, make_design

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIRST_STAGE = 100
PATIENCE = 10_000
"""How many replications are spent waiting for a result that has hardly varied."""


class Replications(ReplicationOutcome, Report):
    """The outcome, with its plot and its workbook."""

    def plot(self) -> "Figure":
        from workbook.stats.plots import experiments

        return experiments.replications(self)

    def _workbook(self) -> bytes:
        from workbook.stats.sheets import experiments

        return experiments.replications(self)


def replicate(
    model: spec.ModelLike,
    n: int | None = None,
    *,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    confidence: float = 0.95,
    precision: float | str | Mapping[str, float | str] | None = None,
    limit: int = 1_000_000,
    antithetic: bool = False,
    workers: Workers = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Replications:
    """Run `n` replications, by default 1,000.

    With `precision`, a half-width such as 0.05 or "2%" for all results or for each by name, `n` is only the start
    (by default 100), and replications are added up to `limit`.
    Raises WorkbookError for a bad model or argument, and if every replication fails.
    """
    confidence, limit = confidence_level(confidence), whole(limit, 2, "the limit")
    sample = Sample(make_design(model, seed, rows, parameters))
    model = sample.design.model
    limit -= limit % 2 * antithetic
    n = whole((1000 if precision is None else min(FIRST_STAGE, limit)) if n is None else n, 1, "n")
    if antithetic and n % 2:
        raise WorkbookError(f"antithetic replications come in pairs, so n must be even, not {n}")
    if isinstance(precision, Mapping):
        wanted = {result_named(model, name): margin(text, "precision") for name, text in precision.items()}
    else:
        wanted = {} if precision is None else dict.fromkeys(model.results, margin(precision, "precision"))
    with Runner(workers, executor, progress) as runner:
        extend([sample], n, runner, antithetic)
        if not sample.results:
            raise WorkbookError(
                f"{model.name}: the model has no numeric results to replicate. Add some under `results`."
            )
        if isinstance(precision, Mapping):
            wanted = {sample.result(name): width for name, width in wanted.items()}
        while (short := _shortfall(sample, wanted, confidence, antithetic)) and len(sample) < limit:
            n = math.ceil(min(max(*short.values(), 1.1 * len(sample)), 10 * len(sample), limit))
            extend([sample], n + n % 2 * antithetic, runner, antithetic)
    return Replications(sample, confidence, antithetic, list(short) if wanted else None)


def _shortfall(sample: Sample, wanted: Mapping[str, Margin], confidence: float, antithetic: bool) -> dict[str, float]:
    """For each result that is not yet precise enough, an estimate of the replications it needs."""
    n, needs = len(sample), {}
    for name in filter(sample.results.__contains__, wanted):
        found = estimate(sample.results[name], confidence, sample.by_chance(name), antithetic)
        width = wanted[name].of_truth(found.interval.mean)
        unseen = found.method != "proportion" and unusual_count(defined(sample.results[name])) < RARE
        if not found.interval.df or (n < PATIENCE and unseen):
            needs[name] = 4.0 * n
        elif found.half_width > width:
            needs[name] = n * min(found.half_width / width, 1e6) ** 2 if width else math.inf
    return needs
