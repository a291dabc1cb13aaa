"""Workbooks of replications, steady state and comparisons."""

from typing import Any

import numpy as np
import pandas as pd

from workbook.stats.intervals import ROUNDING
from workbook.stats.outcomes.comparison import ComparisonOutcome
from workbook.stats.outcomes.replication import PREDICTION, QUANTILES, ReplicationOutcome
from workbook.stats.outcomes.steady import SteadyOutcome
from workbook.stats.sheets.book import Book, Sheet, cell, part
from workbook.stats.sheets.means import BOUNDS, FARTHER_END, MEAN, PREDICTION_RANK, bounds, by_row


def replications(report: ReplicationOutcome) -> bytes:
    book = Book(report, f"{report.n:,} replications, a row each on the sheet Replications.", report.confidence)
    table = pd.concat([report.values, report.status.rename("Run status")], axis=1).rename_axis("Replication no.")
    ranges = Sheet(book, "Replications").data(table.reset_index())
    data = [ranges[name] for name in report.results]
    formulas: dict[str, Any] = MEAN | bounds(report.summary.method, report.antithetic)
    formulas["undefined"] = f'ROWS({{data}})-{{n}}-COUNTIF({ranges["Run status"]},"failed")'
    pairs = _pairs(book, report, data) if report.antithetic else {}
    if pairs:
        formulas["df"] = 'MAX(COUNTIF({weights},">0")-1,0)'
        formulas["standard_error"] = "SQRT(SUMPRODUCT(({totals}-{mean}*{weights})^2)*({df}+1)/{df})/{n}"
        formulas["variance_ratio"] = "{n}*({standard_error}/{sd})^2"
    summary = report.summary.reset_index()
    means = summary.drop(columns=[*QUANTILES, *PREDICTION])
    book.summary.table("The mean", means, formulas, data=data, **pairs)
    ends = [f"SMALL({{data}},{PREDICTION_RANK})", f"LARGE({{data}},{PREDICTION_RANK})"]
    ends.append(f"1-2*{PREDICTION_RANK}/(COUNT({{data}})+1)")
    formulas = {name: f'IF(COUNT({{data}})>1,{end},"")' for name, end in zip(PREDICTION, ends, strict=True)}
    book.summary.table("Where one more replication would fall", summary[["result", *PREDICTION]], formulas, data=data)
    quantiles = {name: f"PERCENTILE.INC({{data}},{share})" for name, share in QUANTILES.items()}
    book.summary.table("Quantiles", summary[["result", *QUANTILES]], quantiles, data=data)
    return book.close()


def _pairs(book: Book, report: ReplicationOutcome, data: list[str]) -> dict[str, list[str]]:
    """Add a sheet of each antithetic pair's total and count, and return their ranges."""
    table = {"Pair": np.arange(1, report.n // 2 + 1)}
    formulas: dict[str, list[str]] = {}
    for (name, values), cells in zip(report.values.items(), data, strict=True):
        pairs, both = values.to_numpy().reshape(-1, 2), [part(cells, row, row + 2) for row in range(0, report.n, 2)]
        table |= {f"{name} total": np.nansum(pairs, axis=1), f"{name} count": (~np.isnan(pairs)).sum(axis=1)}
        formulas[f"{name} total"] = [f"SUM({pair})" for pair in both]
        formulas[f"{name} count"] = [f"COUNT({pair})" for pair in both]
    ranges = list(Sheet(book, "Pairs").data(pd.DataFrame(table), formulas).values())
    return {"totals": ranges[1::2], "weights": ranges[2::2]}


def steady_state(report: SteadyOutcome) -> bytes:
    about = f"The long-run mean of {report.column}, with the first {report.warmup:,} of {report.rows:,} rows deleted."
    book = Book(report, about if report.settled and report.varies else report.conclusion, report.confidence)
    mean = {"mean": "{total}/{weight}"}
    methods = {"batch means": Sheet(book, "Batches").data(report.batches, mean)}
    if "replications" in report.summary.index:
        methods["replications"] = Sheet(book, "Replications").data(report.replications.reset_index(), mean)
    formulas = {
        "mean": "SUM({totals})/SUM({weights})",
        **BOUNDS,
        "standard_error": "SQRT(SUMPRODUCT(({totals}-{mean}*{weights})^2)*({df}+1)/{df})/SUM({weights})",
        "df": 'COUNTIF({weights},">0")-1',
    }
    totals, weights = ([methods[method][name] for method in report.summary.index] for name in ("total", "weight"))
    summary, heading = report.summary.reset_index(), "The long-run mean"
    if not (report.settled and report.varies):
        summary, heading = summary[["method", "mean"]], "The average of these rows only"
    book.summary.table(heading, summary, formulas, totals=totals, weights=weights)
    means, k = methods["batch means"]["mean"], len(report.batches)
    before, after = part(means, 0, k - 1), part(means, 1, k)
    correlation = f"SUMPRODUCT({before}-AVERAGE({means}),{after}-AVERAGE({means}))/DEVSQ({means})"
    p = f"NORM.S.DIST(-SQRT(({k}^2-1)/({k}-2))*(1-SUMXMY2({before},{after})/2/DEVSQ({means})),TRUE)"
    book.summary.figure("Lag-1 correlation of batch means", report.correlation, correlation)
    book.summary.figure("Its p-value (von Neumann)", report.correlation_p, p)
    book.summary.row += 1
    sheet = Sheet(book, "Ensemble")
    ranges = sheet.data(report.ensemble, mean | {"cumulative_mean": "SUM(C$2:{total})/SUM(D$2:{weight})"})
    series = {"Ensemble average": ranges["mean"], "Moving average": ranges["moving_average"]}
    sheet.chart("scatter", "Average across replications, by row", ranges["last_row"], series, 8)
    return book.close()


def comparison(report: ComparisonOutcome) -> bytes:
    about = f"{report.result} in {report.n:,} replications of each design, on common random numbers."
    book = Book(report, about, report.confidence)
    ranges = Sheet(book, "Replications").data(report.values.rename_axis("Replication no.").reset_index())
    designs = report.summary.drop(columns=["undefined", "failed", "unfinished"]).reset_index()
    formulas: dict[str, Any] = MEAN | bounds(designs.method)
    cells = book.summary.table("Each design alone", designs, formulas, data=[ranges[name] for name in report.designs])
    pairs = report.differences
    context = {}
    for key, side in (("a", pairs["first"]), ("b", pairs.second)):
        places = report.summary.index.get_indexer(side)
        context[key] = [ranges[name] for name in side]
        context |= {f"{name}_{key}": [cell(cells[name], place) for place in places] for name in ("mean", "sd")}
    gaps = 'IF(ISNUMBER({a})*ISNUMBER({b}),{a}-{b},"")'
    slack = f"{ROUNDING:G}*(ABS({{mean_a}})+ABS({{mean_b}}))"
    student = BOUNDS | {"half_width": f"T.INV.2T((1-confidence_level)/{len(pairs)},{{df}})*{{standard_error}}"}
    centre, unlike = "{mean}*({df}+1)/({df}+3)", "SUMPRODUCT(ISNUMBER({a})*ISNUMBER({b})*({a}<>{b}))"
    z = f"NORM.S.INV(1-(1-confidence_level)/{2 * len(pairs)})"
    reach = f"{z}*SQRT((({unlike}+2)/({{df}}+3)-({centre})^2)/({{df}}+3))"
    proportion = FARTHER_END | {"low": f"MAX({centre}-{reach},-1)", "high": f"MIN({centre}+{reach},1)"}
    formulas = {
        **by_row(proportion if method == "proportion" else student for method in pairs.method),
        "mean": f"@AVERAGE({gaps})",
        "standard_error": f"@STDEV.S({gaps})/SQRT({{df}}+1)",
        "df": "MAX(SUMPRODUCT(ISNUMBER({a})*ISNUMBER({b}))-1,0)",
        "variance_ratio": "({df}+1)*{standard_error}^2/({sd_a}^2+{sd_b}^2)",
        "sign": f"IF({{df}}=0,0,IF({{low}}>{slack},1,IF({{high}}<-{slack},-1,0)))",
    }
    heading = "First minus second, with Bonferroni's correction. The sign is 0 where the interval holds 0."
    cells = book.summary.table(heading, pairs, formulas, **context)
    if report.goal is not None:
        loses = -1 if report.goal == "maximize" else 1
        lost = pd.concat([pairs["first"][pairs.sign == loses], pairs.second[pairs.sign == -loses]]).value_counts()
        table = designs[["design"]].assign(beaten_by=lost.reindex(designs.design, fill_value=0).to_numpy())
        losses = [
            f"SUMPRODUCT(EXACT({cells[side]},{{design}})*({cells['sign']}={sign}))"
            for side, sign in (("first", loses), ("second", -loses))
        ]
        heading = f"To {report.goal} {report.result}, choose a design that no other beats"
        book.summary.table(heading, table, {"beaten_by": "+".join(losses)})
    return book.close()
