"""What a comparison of designs found."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from workbook.stats.checks import one_of
from workbook.stats.intervals import ROUNDING
from workbook.stats.report import Outcome, percent, plain


@dataclass(repr=False, eq=False)
class ComparisonOutcome(Outcome):
    """`summary` has a row a design and `differences` a row a pair. `values` has a column a design.

    `means` gives every result's mean for each design, and `designs` the parameters that were set for each.
    """

    title: str
    result: str
    goal: str | None
    n: int
    confidence: float
    designs: dict[str, dict[str, Any]]
    summary: pd.DataFrame
    differences: pd.DataFrame
    means: pd.DataFrame
    values: pd.DataFrame
    warnings: list[str]

    @property
    def leader(self) -> str | None:
        """The design with the best mean, which may be luck."""
        means = self.summary["mean"]
        return None if self.goal is None else means.idxmax() if self.goal == "maximize" else means.idxmin()

    @property
    def contenders(self) -> list[str]:
        """The designs that no other is shown to beat; without a goal, all."""
        pairs = self.differences
        sign = {"maximize": 1, "minimize": -1, None: 0}[self.goal] * pairs.sign
        beaten = {*pairs.second[sign > 0], *pairs["first"][sign < 0]}
        return [design for design in self.summary.index if design not in beaten]

    @property
    def best(self) -> str | None:
        """The one design left when all that are beaten have gone, if there is only one."""
        return self.contenders[0] if len(self.contenders) == 1 else None

    def against(self, design: str) -> pd.DataFrame:
        """Each other design minus this one."""
        design = one_of(design, self.designs, "design", self.title)
        pairs = self.differences
        ahead, behind = pairs[pairs.second == design], pairs[pairs["first"] == design]
        turned = {"mean": -behind["mean"], "low": -behind.high, "high": -behind.low, "sign": -behind.sign}
        table = pd.concat([ahead, behind.assign(first=behind.second, **turned)])
        return table.drop(columns="second").set_index("first").rename_axis("design")

    @property
    def conclusion(self) -> str:
        level = f"{percent(self.confidence)} confidence"
        if self.goal is None:
            differing = np.count_nonzero(self.differences.sign)
            return f"With {level}, {self.result} differs in {differing} of the {len(self.differences)} pairs."
        extreme = f"the {'highest' if self.goal == 'maximize' else 'lowest'} mean {self.result}"
        if self.best is not None:
            return f"The best is {self.best}: with {level} it has {extreme}."
        tied = self.values[self.contenders]
        if np.allclose(tied, tied.iloc[:, :1], rtol=ROUNDING, atol=0, equal_nan=True):
            advice = "They gave the same value in every replication."
        else:
            advice = f"{self.leader} leads; more replications may settle it."
        return f"The data cannot say which has {extreme}: {'; '.join(self.contenders)}. {advice}"

    def to_dict(self) -> dict[str, Any]:
        designs = [
            {"design": label, "parameters": self.designs[label], **row, "means": self.means.loc[label].to_dict()}
            for label, row in self.summary.to_dict("index").items()
        ]
        names = ["result", "goal", "confidence", "differences", "best", "contenders", "conclusion", "warnings"]
        return plain({"replications": self.n, "designs": designs} | {name: getattr(self, name) for name in names})
