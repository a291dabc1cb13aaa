"""`workbook fit`: choose a distribution for data, or test random numbers."""

import argparse
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from workbook.cli.options import Commands, add_command, given, setting, variant_of, whole_number
from workbook.cli.reports import add_column, add_outputs, deliver, table
from workbook.errors import WorkbookError

if TYPE_CHECKING:
    from workbook import stats

_LONGEST_BAR = 40


def register(commands: Commands) -> None:
    parser = add_command(commands, "fit", "fit distributions to data, or test random numbers", _fit)
    parser.add_argument("data", metavar="DATA", help="a CSV, text or xlsx file; or a model, with --column")
    add_column(parser)
    parser.add_argument("--family", action="append", metavar="NAME", help="fit only this family; or empirical")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--discrete", action="store_const", const=True, help="the numbers are counts")
    kind.add_argument("--continuous", action="store_const", const=False, dest="discrete", help="they are measurements")
    kind.add_argument("--randomness", action="store_true", help="test for uniformity on 0-1 and independence instead")
    ways = ("nearest", "up", "down", "no")
    parser.add_argument("--rounded", choices=ways, help="how measurements were rounded (found from the data)")
    parser.add_argument("--unit", type=_unit, metavar="SIZE", help="what they were rounded to, such as 0.5 or 1/60")
    parser.add_argument("--intervals", type=whole_number(2), metavar="N", help="intervals of the chi-square test")
    parser.add_argument("--seed", type=whole_number(0), metavar="N", help="the seed of a model and of the bootstrap")
    parser.add_argument("--rows", type=whole_number(1), metavar="N", help="a model's rows, or a file's first N numbers")
    parser.add_argument(
        "--set", type=setting, action="append", default=[], metavar="NAME=VALUE", help="change a model's parameter"
    )
    add_outputs(parser)


def _unit(text: str) -> float:
    try:
        return float(Fraction(text))
    except (ValueError, ArithmeticError):
        raise argparse.ArgumentTypeError(f'"{text}" is not a unit such as 5, 0.5 or 1/60') from None


def _fit(options: argparse.Namespace) -> None:
    from workbook import stats

    keywords = variant_of(options) | given(options, "column", "sheet", "encoding", "intervals", "confidence")
    if not options.randomness:
        keywords |= {"rounded": options.rounded, "unit": options.unit}
        report = stats.fit(options.data, families=options.family, discrete=options.discrete, **keywords)
        deliver(report, options, _show_fit)
    elif options.family or options.rounded or options.unit:
        raise WorkbookError("--randomness tests for uniformity on 0 to 1, and takes no --family, --rounded or --unit")
    else:
        deliver(stats.randomness(options.data, **keywords), options, _show_randomness)


def _show_fit(report: "stats.Fit") -> Iterator[str]:
    from workbook.stats.families import FAMILIES

    measurements = f"measurements {report.rounding or ''}".strip()
    kinds = {FAMILIES[name].discrete for name in report.fits.index}
    if len(kinds) > 1:
        taken = f"tried as counts and as {measurements} (choose with --discrete or --continuous)"
    else:
        taken = f"taken as {'counts' if True in kinds else measurements}"
    yield f"{report.title}: {len(report.data):,} numbers, {taken}"
    yield table(report.summary)
    bins = report.histogram
    labels = [
        f"{up_to:.12g}" if (report.like_counts or report.rounding) and up_to - above == 1 else f"up to {up_to:.12g}"
        for above, up_to in zip(bins.above, bins.up_to, strict=True)
    ]
    bars = ["#" * -(-count * _LONGEST_BAR // bins["count"].max()) for count in bins["count"]]
    yield table(bins[["count"]].assign(**{"": bars}).set_axis(labels))
    lags = report.autocorrelation.autocorrelation.iloc[:5]
    yield "Autocorrelation: " + ", ".join(f"{r:.2f} at lag {lag}" for lag, r in lags.items())
    fits = report.fits[["bic", "chi_square_p", "ks", "ks_p", "rejected"]].round(3).assign(estimates=report.estimates)
    reasons = {why: [name for name in report.skipped if report.skipped[name] == why] for why in report.skipped.values()}
    yield "\n".join([table(fits), *(f"Not {', '.join(names)}: {why}." for why, names in reasons.items())])
    yield f"{report.conclusion}\nPaste this into a model, and draw from it with PICK(fitted, u):"
    yield report.block()


def _show_randomness(report: "stats.Randomness") -> Iterator[str]:
    yield f"{report.title}: {len(report.data):,} numbers"
    yield table(report.summary)
    yield report.conclusion
