"""Comparing designs under common random numbers."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from os import PathLike
from typing import TYPE_CHECKING, Any

import pandas as pd

from workbook import spec
from workbook.errors import WorkbookError
from workbook.stats.checks import confidence_level, result_named, whole
from workbook.stats.chunks import Progress, Runner, Workers
from workbook.stats.estimates import cautions, estimate, paired_proportions
from workbook.stats.intervals import ROUNDING, defined, mean_interval, moments
from workbook.stats.outcomes.comparison import ComparisonOutcome
from workbook.stats.report import Report
from workbook.stats.sample import Sample, describe, extend, make_design, setting

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_DESIGNS = 200


class Comparison(ComparisonOutcome, Report):
    """The outcome, with its plot and its workbook."""

    def plot(self) -> "Figure":
        from workbook.stats.plots import experiments

        return experiments.comparison(self)

    def _workbook(self) -> bytes:
        from workbook.stats.sheets import experiments

        return experiments.comparison(self)


def compare(
    model: "spec.ModelLike | Sequence[spec.ModelLike]",
    *,
    vary: Mapping[str, Iterable[Any]] | None = None,
    designs: Iterable[Mapping[str, Any]] | None = None,
    minimize: str | None = None,
    maximize: str | None = None,
    result: str | None = None,
    n: int = 1000,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    confidence: float = 0.95,
    workers: Workers = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Run every combination of the models, the `designs` and the values in `vary` on the same random numbers.

    Name one result: to `minimize`, to `maximize`, or just as `result`. The intervals for the differences hold all
    together with the given confidence, by Bonferroni's correction. Raises WorkbookError for a bad model or argument.
    """
    n, confidence = whole(n, 2, "n"), confidence_level(confidence)
    goals = {"minimize": minimize, "maximize": maximize, None: result}
    asked = [(goal, name) for goal, name in goals.items() if name is not None]
    if len(asked) != 1:
        raise WorkbookError("name one result to compare, with minimize, maximize or result")
    models = [spec.load(each) for each in ([model] if isinstance(model, spec.Model | str | PathLike) else model)]
    goal, name = asked[0]
    settings = _settings(models, list(designs or [{}]), vary or {})
    shared = {key: value for key, value in (parameters or {}).items() if key not in (vary or {})}
    samples = {
        label: Sample(make_design(each, seed, rows, {**shared, **changes}))
        for label, (each, changes) in settings.items()
    }
    for sample in samples.values():
        name = result_named(sample.design.model, name)
    with Runner(workers, executor, progress) as runner:
        extend(list(samples.values()), n, runner)
    values = pd.DataFrame({label: sample.frame()[sample.result(name)] for label, sample in samples.items()})
    if values.isna().all(axis=None):
        raise WorkbookError(f"{models[0].name}: {name} is undefined in every replication")
    labels = pd.Index(list(samples), name="design")
    summary = pd.DataFrame([_summarize(sample, name, confidence) for sample in samples.values()], labels)
    return Comparison(
        title=" and ".join(describe(make_design(each, seed, rows, shared)) for each in models),
        result=name,
        goal=goal,
        n=n,
        confidence=confidence,
        designs={label: dict(sample.design.variant.parameters) for label, sample in samples.items()},
        summary=summary,
        differences=_differences(values, summary.method, confidence),
        means=pd.DataFrame([sample.frame().mean() for sample in samples.values()], labels),
        values=values,
        warnings=[
            f"{label}: {warning}"
            for label, sample in samples.items()
            for warning in _warnings(sample, name, confidence)
        ],
    )


def _settings(
    models: list[spec.Model], designs: list[Mapping[str, Any]], vary: Mapping[str, Iterable[Any]]
) -> dict[str, tuple[spec.Model, dict[str, Any]]]:
    """Each design's model and parameters, under its label."""
    if not all(hasattr(each, "items") for each in (vary, *designs)):
        raise WorkbookError('give vary as {"papers": [60, 70]}, and designs as [{"papers": 60}, {"papers": 70}]')
    for name, values in vary.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise WorkbookError(f"vary needs a list of values for {name}, not {values!r}")
        if any(name in design for design in designs):
            raise WorkbookError(f"{name} is both varied and set by a design")
    levels = [list(itertools.islice(values, MOST_DESIGNS + 1)) for values in vary.values()]
    count = len(models) * len(designs) * math.prod(map(len, levels))
    if count < 2:
        raise WorkbookError("a comparison needs at least two designs, as in --vary papers=60,70 or papers=40:100:10")
    if count > MOST_DESIGNS:
        raise WorkbookError(f"that makes more than {MOST_DESIGNS} designs. Sweep coarsely first, then around the best.")
    names, settings = [model.name for model in models], {}
    for (number, model), design, *level in itertools.product(enumerate(models, 1), designs, *levels):
        changes = {**design, **dict(zip(vary, level, strict=True))}
        prefix = [model.name if names.count(model.name) == 1 else f"{model.name} {number}"] * (len(models) > 1)
        label = ", ".join([*prefix, *itertools.starmap(setting, changes.items())]) or "as written"
        if label in settings:
            raise WorkbookError(f"the design {label} is there twice")
        settings[label] = model, changes
    return settings


def _warnings(sample: Sample, name: str, confidence: float) -> list[str]:
    return sample.warnings([name]) + cautions(name, defined(sample.results[name]), confidence, sample.by_chance(name))


def _summarize(sample: Sample, name: str, confidence: float) -> dict[str, Any]:
    values = defined(sample.results[name])
    found = estimate(values, confidence, sample.by_chance(name))
    counts = {"n": len(values), "undefined": sample.undefined(name), **sample.counts()}
    return {**found.columns(), "sd": moments(values)[1], **counts, "method": found.method}


def _differences(values: pd.DataFrame, methods: pd.Series, confidence: float) -> pd.DataFrame:
    """First minus second for every pair, over the replications in which both have a value."""
    columns = {label: column.to_numpy() for label, column in values.items()}
    found = {label: moments(defined(column)) for label, column in columns.items()}
    pairs, rows = list(itertools.combinations(columns, 2)), []
    for first, second in pairs:
        gaps, level = columns[first] - columns[second], 1 - (1 - confidence) / len(pairs)
        interval = mean_interval(gaps, level)
        proportions = interval.df and methods[first] == methods[second] == "proportion"
        row = (paired_proportions(gaps, level) if proportions else interval).columns()
        slack = ROUNDING * (abs(found[first][0]) + abs(found[second][0]))
        apart = found[first][1] ** 2 + found[second][1] ** 2
        row["variance_ratio"] = (interval.df + 1) * interval.standard_error**2 / apart if apart else math.nan
        row["sign"] = (row["low"] > slack) - (row["high"] < -slack)
        rows.append({"first": first, "second": second, **row, "method": "proportion" if proportions else "student"})
    return pd.DataFrame(rows)
