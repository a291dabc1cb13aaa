"""What independent replications found."""

import math
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from workbook.stats.estimates import cautions, estimate, prediction
from workbook.stats.intervals import defined, moments
from workbook.stats.report import Outcome, plain
from workbook.stats.sample import Sample, describe

QUANTILES = {"min": 0, "q05": 0.05, "q25": 0.25, "median": 0.5, "q75": 0.75, "q95": 0.95, "max": 1}
PREDICTION = ("prediction_low", "prediction_high", "prediction_confidence")


class ReplicationOutcome(Outcome):
    """`summary` has a row a result, and `results` the same as a mapping. `values` has a row a replication."""

    def __init__(self, sample: Sample, confidence: float, antithetic: bool, short: list[str] | None) -> None:
        self._sample = sample
        self.title = describe(sample.design)
        self.n = len(sample)
        self.confidence = confidence
        self.antithetic = antithetic
        self.precision_reached = None if short is None else not short
        self.failed, self.unfinished = sample.counts().values()
        self.results = {name: self._summarize(name) for name in sample.results}
        self.warnings = sample.warnings(sample.results)
        for name, values in sample.results.items():
            self.warnings += cautions(name, defined(values), confidence, sample.by_chance(name))
        if short:
            self.warnings.append(
                f"The limit of {self.n:,} replications came before the wanted precision for {', '.join(short)}."
            )

    def _summarize(self, name: str) -> dict[str, Any]:
        results = self._sample.results[name]
        found = estimate(results, self.confidence, self._sample.by_chance(name), self.antithetic)
        values, interval = defined(results), found.interval
        sd = moments(values)[1]
        values = np.sort(values)  # One sort is quicker than the searches that it spares.
        quantiles = np.quantile(values if len(values) else [math.nan], list(QUANTILES.values()))
        row = found.columns() | {"sd": sd}
        row |= dict(zip(PREDICTION, prediction(values, self.confidence), strict=True))
        row |= dict(zip(QUANTILES, quantiles.tolist(), strict=True))
        if self.antithetic:
            row["variance_ratio"] = len(values) * (interval.standard_error / sd) ** 2 if sd else math.nan
        return row | {"n": len(values), "undefined": self._sample.undefined(name), "method": found.method}

    @cached_property
    def summary(self) -> pd.DataFrame:
        return pd.DataFrame(list(self.results.values()), pd.Index(list(self.results), name="result"))

    @cached_property
    def values(self) -> pd.DataFrame:
        return self._sample.frame()

    @cached_property
    def status(self) -> pd.Series:
        """Each replication's "ok", "unfinished" or "failed"."""
        return self._sample.status()

    def to_dict(self) -> dict[str, Any]:
        return plain(
            {
                "replications": self.n,
                "results": self.results,
                "confidence": self.confidence,
                "antithetic": self.antithetic,
                "precision_reached": self.precision_reached,
                "failed": self.failed,
                "unfinished": self.unfinished,
                "warnings": self.warnings,
            }
        )
