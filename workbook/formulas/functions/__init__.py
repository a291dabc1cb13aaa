"""Every formula function, defined once: signature, computation, Excel form and doc line.

To add a function, add one `define(...)` to the module of its topic. The `sheet_` modules and `table_lookups` hold the
wider forms that only workbooks use. `formats`, `grids` and `search` serve the others, and `lacking` names what we lack.
"""

from workbook.formulas.functions import (  # noqa: F401
    addressing,
    aggregates,
    criteria,
    dates,
    distributions,
    finance,
    google,
    hypotheses,
    information,
    integers,
    lambdas,
    logic,
    lookup,
    maths,
    matrices,
    operators,
    pairs,
    ranks,
    returns,
    shaping,
    sheet_criteria,
    sheet_distributions,
    sheet_maths,
    sheet_text,
    sorting,
    subtotals,
    summaries,
    table_lookups,
    text,
    volatile,
)
from workbook.formulas.table import FUNCTIONS, Function

__all__ = ["FUNCTIONS", "Function"]
