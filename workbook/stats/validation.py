"""Testing a model's result against what was observed in the real system."""

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from workbook import spec
from workbook.errors import WorkbookError
from workbook.spec.quantities import is_clock
from workbook.stats.checks import confidence_level, margin, result_named, whole
from workbook.stats.chunks import Progress, Runner, Workers
from workbook.stats.discrepancy import discrepancy, varies_more
from workbook.stats.estimates import estimate
from workbook.stats.intervals import defined, moments
from workbook.stats.observations import Source, observe
from workbook.stats.outcomes.validation import ValidationOutcome
from workbook.stats.report import Report
from workbook.stats.sample import Sample, describe, extend, make_design

if TYPE_CHECKING:
    from matplotlib.figure import Figure

OTHER_SCALE = 10
"""Observations this many times beyond all of the model's runs may be percentages, or minutes for hours."""


class Validation(ValidationOutcome, Report):
    """The outcome, with its plot and its workbook."""

    def plot(self) -> "Figure":
        from workbook.stats.plots import experiments

        return experiments.validation(self)

    def _workbook(self) -> bytes:
        from workbook.stats.sheets import validation

        return validation.validation(self)


def validate(
    model: spec.ModelLike,
    result: str,
    observed: Source,
    n: int = 1000,
    *,
    column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    tolerance: float | str | None = None,
    known_mean: bool = False,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    confidence: float = 0.95,
    workers: Workers = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Validation:
    """Compare `result` with `observed` values, each of which answers to one replication.

    With `known_mean`, the one value is instead the system's true mean, as from theory. `tolerance`, such as 0.5 or
    "10%", is the difference that would matter. Raises WorkbookError for a bad model, file or argument.
    """
    n, confidence = whole(n, 2, "n"), confidence_level(confidence)
    sample = Sample(make_design(model, seed, rows, parameters))
    title = describe(sample.design)
    result = result_named(sample.design.model, result)
    timed = is_clock(sample.design.model.results[result].format)
    _, seen, warnings = observe(observed, column, sheet, encoding=encoding, timed=timed)
    if known_mean and len(seen) > 1:
        raise WorkbookError(f"{title}: a known mean is one number, and there are {len(seen):,}")
    allowed = None if tolerance is None else margin(tolerance, "tolerance").around(moments(seen)[0])
    with Runner(workers, executor, progress) as runner:
        extend([sample], n, runner)
    values = defined(sample.results[sample.result(result)])
    if len(values) < 2:
        raise WorkbookError(f"{title}: {result} has a value in only {len(values)} of {n:,} replications")
    simulated = estimate(values, confidence, sample.by_chance(result))
    proportion = simulated.method == "proportion"
    if proportion and np.ptp(values) and len(seen) == 1 and 0 < seen[0] < 1 and not known_mean:
        known_mean = True
        warnings.append(
            f"One run gives {result} as 0 or 1, so {seen[0]:g} is taken for the system's true probability. If it is a "
            "share of some observations, give each of them as 0 or 1."
        )
    system = estimate(seen, confidence, proportion and not known_mean)
    difference, p = discrepancy(simulated, values, seen, known_mean)
    summary = {
        "model": {**simulated.columns(), "sd": moments(values)[1], "n": len(values), "method": simulated.method},
        "observed": {**system.columns(), "sd": moments(seen)[1], "n": len(seen), "method": system.method},
        "difference": {**difference.columns(), "method": difference.method},
    }
    warnings += _cautions(values, seen, difference.method)
    return Validation(
        title=title,
        result=result,
        confidence=confidence,
        tolerance=allowed,
        p=p,
        summary=pd.DataFrame(list(summary.values()), pd.Index(list(summary), name="source")),
        values=sample.frame()[result],
        observed=pd.Series(seen, name="observed"),
        **sample.counts(),
        warnings=sample.warnings([result]) + warnings,
    )


def _cautions(values: np.ndarray, seen: np.ndarray, method: str) -> list[str]:
    least, most = values.min(), values.max()
    if least >= 0 and (seen.min() > OTHER_SCALE * most > 0 or 0 < OTHER_SCALE * seen.max() < least):
        return [
            f"The observations are on another scale than the model's runs, which lie from {least:.4g} to {most:.4g}. "
            "Are they in the same unit?"
        ]
    if method == "welch" and varies_more(seen, values):
        outside = np.count_nonzero((seen < least) | (seen > most))
        return [
            f"The observations vary more than the model's runs do, and {outside:,} of the {len(seen):,} lie outside "
            "all that the model gave. The verdict is about the mean alone."
        ]
    return []
