"""What a comparison of a model with the real system found."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from workbook.stats.intervals import ROUNDING
from workbook.stats.report import Outcome, percent, plain


@dataclass(repr=False, eq=False)
class ValidationOutcome(Outcome):
    """`summary` has the rows "model", "observed" and "difference", which is the first minus the second."""

    title: str
    result: str
    confidence: float
    tolerance: float | None
    p: float
    summary: pd.DataFrame
    values: pd.Series
    observed: pd.Series
    failed: int
    unfinished: int
    warnings: list[str]

    @property
    def slack(self) -> float:
        """The difference that rounding alone could make."""
        return ROUNDING * float(self.summary["mean"].iloc[:2].abs().sum())

    @property
    def method(self) -> str:
        return str(self.summary.method["difference"])

    @property
    def verdict(self) -> str:
        """Either "consistent" or "different"; with a tolerance, "close enough", "too far" or "undecided"."""
        low, high = self.summary.loc["difference", ["low", "high"]]
        if self.tolerance is None:
            shown = max(low, -high) > self.slack and self.p <= 1 - self.confidence + 1e-12
            return "different" if shown else "consistent"
        if max(low, -high) > self.tolerance:
            return "too far"
        return "close enough" if max(-low, high) <= self.tolerance else "undecided"

    @property
    def conclusion(self) -> str:
        low, high = self.summary.loc["difference", ["low", "high"]]
        within = f"±{self.tolerance or 0:.4g}"
        meaning = {
            "consistent": "The data show no difference, which does not prove that there is none.",
            "different": "The model does not agree with the system.",
            "close enough": f"That is within {within}: the model is close enough.",
            "too far": f"That is outside {within}: the model needs more work.",
            "undecided": f"More observations or replications are needed to tell whether that is within {within}.",
        }
        if self.method == "rank":
            seen = self.observed.iloc[0]
            meaning["consistent"] = "The observation is not unusual for the model, though one can show little."
            return (
                f"{percent(self.confidence)} of the model's runs give {self.result} from {low + seen:.4g} to "
                f"{high + seen:.4g}, and {(self.values <= seen).sum() / self.values.count():.1%} give the observed "
                f"{seen:.4g} or less (p = {self.p:.2g}). One run minus the observation lies between {low:.4g} and "
                f"{high:.4g}. {meaning[self.verdict]}"
            )
        return (
            f"With {percent(self.confidence)} confidence, the model's mean {self.result} minus the system's lies "
            f"between {low:.4g} and {high:.4g} (p = {self.p:.2g}). {meaning[self.verdict]}"
        )

    def to_dict(self) -> dict[str, Any]:
        names = ["result", "confidence", "tolerance", "p", "method", "verdict", "conclusion"]
        names += ["failed", "unfinished", "warnings"]
        found = {"replications": len(self.values), **self.summary.to_dict("index")}
        return plain(found | {name: getattr(self, name) for name in names})
