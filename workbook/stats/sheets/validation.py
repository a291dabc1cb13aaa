"""The workbook of a validation, with the formulas of whichever test suited the observations."""

from collections.abc import Mapping

from workbook.stats.intervals import ROUNDING
from workbook.stats.outcomes.validation import ValidationOutcome
from workbook.stats.sheets.book import Book, Sheet, cell
from workbook.stats.sheets.means import BOUNDS, FARTHER_END, MEAN, PREDICTION_RANK, bounds

_SLACK = f"{ROUNDING:G}*(ABS({{model_mean}})+ABS({{seen_mean}}))"
_STUDENT = BOUNDS | {
    "p": f"IF(ABS({{mean}})<={_SLACK},1," + "IF({standard_error}=0,0,T.DIST.2T(ABS({mean})/{standard_error},{df})))"
}
_ONES = "SUM({data})+SUM({seen}),{model_n}+{seen_n},TRUE"
_ZEROS = "{model_n}+{seen_n}-SUM({data})-SUM({seen}),{model_n}+{seen_n},TRUE"
_TESTS: dict[str, tuple[str, Mapping[str, str]]] = {
    "known mean": ("Student's test of a known mean", _STUDENT),
    "single runs": (
        "Student's test, with the spread of single runs",
        _STUDENT | {"standard_error": "SQRT({model_standard_error}^2+MAX({model_sd},N({seen_sd}))^2/{seen_n})"},
    ),
    "welch": (
        "Welch's test",
        _STUDENT
        | {
            "standard_error": "SQRT({model_standard_error}^2+{seen_standard_error}^2)",
            "df": "INT(1/(({model_standard_error}/{standard_error})^4/{model_df}"
            "+({seen_standard_error}/{standard_error})^4/{seen_df})+1E-9)",
        },
    ),
    "rank": (
        "the observation's rank among the replications",
        FARTHER_END
        | {
            "low": f"SMALL({{data}},{PREDICTION_RANK})-{{seen_mean}}",
            "high": f"LARGE({{data}},{PREDICTION_RANK})-{{seen_mean}}",
            "standard_error": "{model_standard_error}*SQRT({model_n}+1)",
            "p": f"MIN(2*(1+MIN(SUMPRODUCT(ISNUMBER({{data}})*({{data}}<={{seen_mean}}+{_SLACK})),"
            f"SUMPRODUCT(ISNUMBER({{data}})*({{data}}>={{seen_mean}}-{_SLACK}))))/({{model_n}}+1),1)",
        },
    ),
    "binomial": (
        "the exact binomial test",
        FARTHER_END
        | {
            "low": "{model_low}-{seen_mean}",
            "high": "{model_high}-{seen_mean}",
            "p": "IF(OR({seen_mean}<0,{seen_mean}>1),0,2*MIN(BINOM.DIST(SUM({data}),{model_n},{seen_mean},TRUE),"
            "BINOM.DIST({model_n}-SUM({data}),{model_n},1-{seen_mean},TRUE),0.5))",
        },
    ),
    "fisher": (
        "Fisher's exact test",
        FARTHER_END
        | {
            "low": "{mean}-SQRT(({model_mean}-{model_low})^2+({seen_high}-{seen_mean})^2)",
            "high": "{mean}+SQRT(({model_high}-{model_mean})^2+({seen_mean}-{seen_low})^2)",
            "standard_error": "SQRT({model_standard_error}^2+{seen_mean}*(1-{seen_mean})/{seen_n})",
            "p": f"IF({{mean}}=0,1,2*MIN(HYPGEOM.DIST(SUM({{seen}}),{{seen_n}},{_ONES}),"
            f"HYPGEOM.DIST({{seen_n}}-SUM({{seen}}),{{seen_n}},{_ZEROS}),0.5))",
        },
    ),
}


def validation(report: ValidationOutcome) -> bytes:
    test, own = _TESTS[report.method]
    book = Book(report, f"The model's {report.result} beside the real system's, by {test}.", report.confidence)
    verdict = f'IF(AND(MAX({{low}},-{{high}})>{_SLACK},{{p}}<=1-confidence_level+1E-12),"different","consistent")'
    if report.tolerance is not None:
        book.summary.input("Tolerance", "tolerance", report.tolerance)
        verdict = (
            'IF(MAX({low},-{high})>tolerance,"too far",IF(MAX(-{low},{high})<=tolerance,"close enough","undecided"))'
        )
    data = Sheet(book, "Replications").data(report.values.rename_axis("Replication no.").reset_index())[report.result]
    seen = Sheet(book, "Observed").data(report.observed.to_frame())["observed"]
    summary = report.summary.reset_index()
    both = summary[:2]
    cells = book.summary.table("The model and the system", both, MEAN | bounds(both.method), data=[data, seen])
    above = {f"{side}_{name}": cell(cells[name], row) for row, side in enumerate(("model", "seen")) for name in cells}
    formulas = {"mean": "{model_mean}-{seen_mean}", "standard_error": "{model_standard_error}", "df": "{model_df}"}
    difference = summary[2:].drop(columns=["sd", "n", "method"]).assign(p=report.p, verdict=report.verdict)
    formulas |= {**own, "verdict": verdict}
    book.summary.table("Model minus system", difference, formulas, data=data, seen=seen, **above)
    return book.close()
