"""`workbook replicate`, `steady-state`, `compare` and `validate`."""

import argparse
import contextlib
from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from workbook import api
from workbook.cli.display import Meter
from workbook.cli.options import Commands, add_command, add_variant, given, model_of, setting, variant_of, whole_number
from workbook.cli.reports import add_column, add_outputs, deliver, table
from workbook.errors import WorkbookError

if TYPE_CHECKING:
    from workbook import stats

_MOST_LEVELS = 1000
_MOST_PAIRS_SHOWN = 10


def register(commands: Commands) -> None:
    parser = add_command(commands, "replicate", "estimate every result from many independent runs", _replicate)
    _add_experiment(parser, "replications (1000); with --precision, how many to start with (100)")
    parser.add_argument(
        "--precision",
        action="append",
        metavar="[RESULT=]WIDTH",
        help="run until the half-width is this small, such as 0.05 or 2%%, for one result or for all",
    )
    parser.add_argument("--limit", type=whole_number(2), metavar="N", help="the most that --precision runs (1000000)")
    parser.add_argument("--antithetic", action="store_true", help="run in pairs, the second on mirrored numbers")

    parser = add_command(commands, "steady-state", "estimate a column's long-run mean after a warm-up", _steady_state)
    _add_experiment(parser, "replications (10)")
    parser.add_argument("column", metavar="COLUMN", help="the column to average, as NAME or TABLE.NAME")
    parser.add_argument("--warmup", type=whole_number(0), metavar="ROWS", help="rows to delete (chosen from the data)")
    parser.add_argument("--batches", type=whole_number(3), metavar="N", help="how many batch means (20)")
    parser.add_argument("--weight", metavar="COLUMN", help="weigh each row by this column, such as its duration")
    parser.add_argument("--precision", metavar="WIDTH", help="run on until the half-width is this small: 0.05 or 2%%")
    parser.add_argument("--limit", type=whole_number(3), metavar="ROWS", help="the longest run to try without --rows")

    parser = add_command(commands, "compare", "compare designs on common random numbers", _compare)
    _add_experiment(parser, "replications of each design (1000)")
    parser.add_argument(
        "--vary", type=_levels, action="append", metavar="NAME=VALUES", help="values to try: 39,40 or FROM:TO:STEP"
    )
    parser.add_argument("--design", type=_design, action="append", metavar="NAME=VALUE,...", help="one design to try")
    parser.add_argument("--against", action="append", default=[], metavar="MODEL", help="another model to try")
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument("--minimize", metavar="RESULT", help="the best design has the lowest mean of this result")
    goal.add_argument("--maximize", metavar="RESULT", help="the best design has the highest")
    goal.add_argument("--result", metavar="RESULT", help="compare this result, and name no best")

    parser = add_command(commands, "validate", "test a result against the real system's values", _validate)
    _add_experiment(parser, "replications (1000)")
    parser.add_argument("result", metavar="RESULT", help="the result that was observed")
    parser.add_argument("observed", nargs="+", metavar="OBSERVED", help="the observed values, or a CSV or xlsx file")
    parser.add_argument("--tolerance", metavar="WIDTH", help="the difference that would matter, such as 0.5 or 10%%")
    parser.add_argument("--known-mean", action="store_true", help="the one value is the true mean, and not one run's")
    add_column(parser, "--data-sheet")


def _add_experiment(parser: argparse.ArgumentParser, replications: str) -> None:
    add_variant(parser)
    parser.add_argument("-n", type=whole_number(1), metavar="N", help=replications)
    parser.add_argument("--workers", type=whole_number(1), metavar="N", help="processes to use (one, or all if slow)")
    add_outputs(parser)


def _levels(text: str) -> tuple[str, list[str]]:
    name, values = setting(text)
    if ":" not in values or "," in values:
        return name, [value.strip() for value in values.split(",") if value.strip()]
    try:
        start, stop, step = map(Decimal, (values + ":1" * (values.count(":") == 1)).split(":"))
        count = (stop - start) / step
        if 0 <= count < _MOST_LEVELS:
            return name, [f"{start + place * step:f}" for place in range(int(count) + 1)]
    except (ValueError, ArithmeticError):
        pass
    raise argparse.ArgumentTypeError(f'"{values}" is not FROM:TO:STEP with a modest number of steps, as in 40:100:10')


def _design(text: str) -> dict[str, str]:
    return dict(map(setting, text.split(",")))


@contextlib.contextmanager
def _keywords(options: argparse.Namespace, *names: str) -> Iterator[dict[str, Any]]:
    """The keywords for an experiment: those that all share, and any of `names` that were given."""
    keywords = variant_of(options) | given(options, "n", "confidence", *names)
    with Meter("replications") as meter:
        yield keywords | {"workers": options.workers or "auto", "progress": meter}


def _heading(title: str, n: int) -> str:
    return f"{title}: {n:,} replication{'s' * (n > 1)}"


def _replicate(options: argparse.Namespace) -> None:
    from workbook import stats

    if options.limit and not options.precision:
        raise WorkbookError("--limit is the most that --precision may run. For a fixed number, use -n.")
    with _keywords(options, "limit", "antithetic") as keywords:
        report = stats.replicate(model_of(options), precision=_precision(options.precision or []), **keywords)
    deliver(report, options, _show_replications)


def _precision(texts: list[str]) -> str | dict[str, str] | None:
    if all("=" in text for text in texts):
        return {name.strip(): width for name, _, width in (text.partition("=") for text in texts)} or None
    if len(texts) > 1:
        raise WorkbookError("--precision takes one WIDTH for all the results, or RESULT=WIDTH for each")
    return texts[0]


def _show_replications(report: "stats.Replications") -> Iterator[str]:
    level = f"{100 * report.confidence:g}%"
    yield _heading(report.title, report.n) + " in antithetic pairs" * report.antithetic
    columns = ["mean", "half_width", "low", "high", "sd", *["variance_ratio"] * report.antithetic]
    if (report.summary.n < report.n).any():
        columns.append("n")
    if (report.summary.method != "student").any():
        columns.append("method")
    yield f"The mean, with its {level} confidence interval\n" + table(report.summary[columns])
    spread = report.summary[["prediction_low", "prediction_high", "min", "q05", "median", "q95", "max"]]
    reached = report.summary.prediction_confidence
    if (reached < report.confidence - 1e-9).any():
        heading = f"the range seen (too few replications for {level} confidence)"
        spread.insert(2, "confidence", reached)
    else:
        heading = f"its {level} prediction interval"
    yield f"A single run: {heading} and quantiles\n" + table(spread)


def _steady_state(options: argparse.Namespace) -> None:
    from workbook import stats

    with _keywords(options, "warmup", "batches", "weight", "precision", "limit") as keywords:
        report = stats.steady_state(model_of(options), options.column, **keywords)
    deliver(report, options, _show_steady_state)


def _show_steady_state(report: "stats.SteadyState") -> Iterator[str]:
    yield f"{_heading(report.title, report.n)} of {report.rows:,} rows"
    if not (report.settled and report.varies):
        yield report.conclusion
        return
    yield table(report.summary[["mean", "half_width", "low", "high", "df"]])
    yield (
        f"The ensemble average suggests a warm-up of {report.suggested_warmup:,} rows; see it with --plot.\n"
        f"The {len(report.batches)} batch means have a lag-1 correlation of {report.correlation:.2f} "
        f"(p = {report.correlation_p:.2g})."
    )
    yield report.conclusion


def _compare(options: argparse.Namespace) -> None:
    from workbook import stats

    vary = dict(options.vary or [])
    if len(vary) < len(options.vary or []):
        raise WorkbookError("a parameter is varied twice. List all its values at once, as in --vary production=39,40")
    names = [options.model, *options.against]
    workbooks = [*filter(api.is_workbook_path, names)] or names  # With none, --sheet is refused.
    models = [api.load(name, options.sheet if name in workbooks else None) for name in names]
    with _keywords(options, "minimize", "maximize", "result") as keywords:
        report = stats.compare(models, vary=vary, designs=options.design, **keywords)
    deliver(report, options, _show_comparison)


def _show_comparison(report: "stats.Comparison") -> Iterator[str]:
    yield f"{report.title}: {report.result} in {report.n:,} replications of each design"
    yield table(report.summary[["mean", "half_width", "low", "high", "sd"]])
    pairs, level = report.differences, f"{100 * report.confidence:g}% intervals that hold all together"
    if len(pairs) > _MOST_PAIRS_SHOWN:
        base = report.leader or report.summary.index[0]
        heading, pairs = f"Each design minus {base}", report.against(base)
    else:
        heading, pairs = "Paired differences", pairs.set_axis(pairs["first"] + "  minus  " + pairs.second)
    yield f"{heading}, with {level}\n" + table(pairs[["mean", "low", "high", "variance_ratio"]])
    yield report.conclusion


def _validate(options: argparse.Namespace) -> None:
    from workbook import stats
    from workbook.files.numbers import clock_time, parse_number

    numbers = [clock_time(text) if ":" in text else parse_number(text, ".") for text in options.observed]
    for text, number in zip(options.observed, numbers, strict=True):
        if (number is None and len(numbers) > 1) or ("," in text and not any(map(str.isalpha, text))):
            raise WorkbookError(f'"{text}" is not a number. Give one file, or numbers with spaces between: 4.3 5.1')
    observed: Any = options.observed[0] if numbers == [None] else numbers
    of_model = api.is_workbook_path(options.model)  # Otherwise --sheet means the data's.
    model = api.load(options.model, options.sheet if of_model else None)
    sheet = options.data_sheet or (None if of_model else options.sheet)
    with _keywords(options, "tolerance", "known_mean", "column", "encoding") as keywords:
        report = stats.validate(model, options.result, observed, sheet=sheet, **keywords)
    deliver(report, options, _show_validation)


def _show_validation(report: "stats.Validation") -> Iterator[str]:
    yield f"{report.title}: {report.result}"
    yield table(report.summary[["n", "mean", "low", "high", "sd"]])
    yield report.conclusion
