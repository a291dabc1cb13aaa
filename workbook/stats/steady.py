"""The long-run mean of a column: a run made long enough, a warm-up deleted, then replications or batch means."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from time import monotonic
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from workbook import spec
from workbook.compute.variant import set_up
from workbook.errors import WorkbookError
from workbook.spec.sizes import rows_parameter
from workbook.stats.checks import Margin, confidence_level, margin, refuse_result, whole
from workbook.stats.chunks import Design, Progress, Runner, Workers
from workbook.stats.correlation import autocorrelation, von_neumann
from workbook.stats.observations import find_column
from workbook.stats.outcomes.steady import SteadyOutcome
from workbook.stats.report import Report, note_on_time
from workbook.stats.sample import describe, make_design
from workbook.stats.series import batch_sums, method_intervals, run_ensemble
from workbook.stats.settling import Signs, never_varies, read_signs, stretches, suggest_warmup, welch_table, with_means

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIRST_ROWS = 2000
ROWS_IN_ALL = 10_240_000
"""The default limit, shared among the replications."""
SLOW_STAGE = 40.0
"""The seconds after which, unless a limit was given, no longer run is tried."""


class SteadyState(SteadyOutcome, Report):
    """The outcome, with its plot and its workbook."""

    def plot(self) -> "Figure":
        from workbook.stats.plots import experiments

        return experiments.steady_state(self)

    def _workbook(self) -> bytes:
        from workbook.stats.sheets import experiments

        return experiments.steady_state(self)


class _Question(NamedTuple):
    """What is asked of a run of any length. `names` are the column and perhaps its weight."""

    title: str
    names: list[str]
    n: int
    warmup: int | None
    batches: int
    confidence: float


class _Stage(NamedTuple):
    """The answer from a run of one length, and the signs in batches shorter than those that judged it."""

    report: SteadyState
    signs: Signs


def steady_state(
    model: spec.ModelLike,
    column: str,
    n: int = 10,
    *,
    warmup: int | None = None,
    batches: int = 20,
    weight: str | None = None,
    seed: int | None = None,
    rows: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    confidence: float = 0.95,
    precision: float | str | None = None,
    limit: int | None = None,
    workers: Workers = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> SteadyState:
    """Estimate the long-run mean of `column`, each row counting once or by the column `weight`, such as a duration.

    Without `rows`, the replications are lengthened, up to `limit` rows each, until they have settled and reached any
    `precision`. `warmup` rows are deleted from each; by default the ensemble average decides how many.
    Raises WorkbookError for a bad model or argument, and if too few rows are left.
    """
    n, batches, confidence = whole(n, 1, "n"), whole(batches, 3, "batches"), confidence_level(confidence)
    warmup = None if warmup is None else whole(warmup, 0, "the warm-up")
    wanted = None if precision is None else margin(precision, "precision")
    limit = None if limit is None else whole(limit, batches, "the limit")
    design = make_design(model, seed, rows, parameters)
    question = _Question(describe(design), _columns(design.model, column, weight), n, warmup, batches, confidence)
    fixed = _why_fixed(design, question.names[0])
    if fixed and (wanted or limit):
        raise WorkbookError(f"{question.title}: a precision or a limit needs a run that can be lengthened. {fixed}")
    with Runner(workers, executor, progress) as runner:
        if fixed:
            return _advised(_examine(design, question, runner), fixed)

        def examine(length: int) -> _Stage:
            return _examine(Design(design.model, replace(design.variant, rows=length)), question, runner)

        own = set_up(*design).sizes[next(design.model.tables_of()).name].rows
        first = max(own, FIRST_ROWS, 4 * (warmup or 0), 10 * batches)
        most = limit or max(ROWS_IN_ALL // n, first)
        try:
            return _lengthen(examine, min(first, most), most, wanted, patient=limit is not None)
        except _CannotStartError:
            return _advised(_examine(design, question, runner), "The model cannot run for more rows.")


def _columns(model: spec.Model, column: str, weight: str | None) -> list[str]:
    tables = {table.name: list(table.columns) for table in model.tables_of()}
    refuse_result(model, column)
    table, column = find_column(model.name, tables, column)
    if weight is None:
        return [f"{table}.{column}"]
    return [f"{table}.{column}", ".".join(find_column(model.name, {table: tables[table]}, weight))]


def _why_fixed(design: Design, name: str) -> str | None:
    """How the user can lengthen a run whose length is not ours to choose."""
    model, variant = design
    first, table = next(model.tables_of()), model.tables[name.partition(".")[0]]
    if table is first and table.until and table.at_cap != "stop":
        return "The model's `until` ends the run: make that come later (--set), and allow the rows for it (--rows)."
    if variant.rows is not None or rows_parameter(model) in variant.parameters:
        return "Give more rows (--rows), or leave the length out and it is chosen for you."
    return None


def _advised(stage: _Stage, advice: str) -> SteadyState:
    """The report of a run that goes no further, with a warning if it should have."""
    report = stage.report
    if not report.settled:
        report.warnings.append(f"The run has not settled, so its figures estimate no long-run mean. {advice}")
    elif stage.signs.objection(strict=True):
        report.warnings.append(f"The run is barely long enough, so the interval may well miss the truth. {advice}")
    return report


class _CannotStartError(Exception):
    """The model does not run even for the first stage's rows, as when it uses recorded data."""


def _lengthen(
    examine: Callable[[int], _Stage], rows: int, most: int, wanted: Margin | None, patient: bool
) -> SteadyState:
    """Double the run until two lengths in a row have settled. Stopping at the first would favour calm runs.

    Unless `patient`, give up early on a run that is slow, or that `most` rows would plainly not settle.
    """
    last: _Stage | None = None
    calm, advice = False, f"To try for longer, give --limit {most * (4 if patient else 1)}."
    while True:
        started = monotonic()
        try:
            stage = examine(rows)
        except WorkbookError as error:
            if last is None:
                raise _CannotStartError from error
            advice = f"A longer run failed: {error}"
            break
        if last is not None and stage.report.rows <= last.report.rows:
            advice = "More rows do not lengthen this column: change what ends its table (--set)."
            break
        last, report = stage, stage.report
        passed = report.settled and report.varies and not stage.signs.objection(strict=True)
        if passed and calm and _precise(report, wanted):
            return report
        calm, short = passed, stage.signs.shortfall
        hopeless = rows * short > most or not report.varies
        if rows >= most or (hopeless and 32 * rows >= most and not patient):
            break
        if monotonic() - started > SLOW_STAGE and not patient:
            advice = f"A longer run would be slow. Allow one with --limit {16 * rows}."
            break
        rows = min(rows * (4 if short > 2 else 2), most)
    if last.report.settled and not _precise(last.report, wanted):
        last.report.warnings.append(f"The run ended before the wanted precision. {advice}")
    return _advised(last, advice)


def _precise(report: SteadyState, wanted: Margin | None) -> bool:
    best = report.summary.iloc[0]
    return wanted is None or best.half_width <= wanted.of_truth(best["mean"])


def _examine(design: Design, question: _Question, runner: Runner) -> _Stage:
    title, names, n, warmup, batches, confidence = question
    ensemble = run_ensemble(design, n, names, runner)
    totals, weights = ensemble.totals, ensemble.weights
    suggested = suggest_warmup(totals, weights)
    warmup = suggested if warmup is None else warmup
    if (left := int(np.count_nonzero(weights[warmup:]))) < batches:
        raise WorkbookError(
            f"{title}: deleting {warmup:,} of {len(totals):,} rows leaves too few values for {batches} batches. "
            + (_why_fixed(design, names[0]) or "The model cannot run for more rows.")
        )
    coarse = max(20, 100 // n)
    short = stretches(totals, weights, warmup, min(3 * coarse, left))
    sums = batch_sums(ensemble.each(runner), short.first_row.to_numpy() - 1)
    merged = [np.add.reduceat(each, np.arange(0, len(short), max(len(short) // coarse, 1)), axis=1) for each in sums]
    by_replication = with_means(
        pd.DataFrame(
            {"total": sums[0].sum(axis=1), "weight": sums[1].sum(axis=1)}, pd.RangeIndex(1, n + 1, name="replication")
        )
    )
    by_batch, varies = stretches(totals, weights, warmup, batches), not never_varies(*sums)
    means = by_batch["mean"].to_numpy()
    report = SteadyState(
        title=title,
        column=names[0].partition(".")[2],
        n=n,
        rows=len(totals),
        warmup=warmup,
        suggested_warmup=suggested,
        confidence=confidence,
        objection=read_signs(*merged).objection(strict=False),
        varies=varies,
        summary=method_intervals(by_replication, by_batch, confidence, varies),
        ensemble=welch_table(totals, weights),
        batches=by_batch,
        replications=by_replication,
        correlation=float(autocorrelation(means, 1).iloc[0]),
        correlation_p=von_neumann(means),
        **ensemble.sample.counts(),
        warnings=ensemble.sample.warnings(()),
    )
    report.warnings += _cautions(report, totals[suggested:].sum() / weights[suggested:].sum())
    report.warnings += note_on_time(design.model.columns[names[0]], report.summary["mean"].to_numpy()[:1])
    return _Stage(report, read_signs(*sums))


def _cautions(report: SteadyState, after_suggested: float) -> list[str]:
    cautions, best = [], report.summary.iloc[0]
    if report.settled and report.varies and report.correlation_p < 0.05:
        cautions.append(
            f"The batch means are correlated ({report.correlation:.2f} at lag 1, p = {report.correlation_p:.2g}), so "
            "their interval may be too narrow. Ask for more rows or fewer batches."
        )
    if report.warmup < report.suggested_warmup and abs(after_suggested - best["mean"]) > best.half_width / 2:
        cautions.append(
            f"The warm-up looks too short: deleting {report.suggested_warmup:,} rows moves the mean from "
            f"{best['mean']:.6g} to {after_suggested:.6g}."
        )
    return cautions
