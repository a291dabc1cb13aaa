"""The statistical distributions and their inverses, computed by scipy within Excel's domains."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from workbook.formulas.arrays import Array
from workbook.formulas.facts import between
from workbook.formulas.functions.maths import floor, special
from workbook.formulas.table import Topic

topic = Topic("Distributions")

COUNTING_NUMBERS = 500
"""Excel has no inverse for two families. The workbook searches a list of this many counting numbers instead."""
_GRID = 512


def _stats() -> Any:
    import scipy.stats

    return scipy.stats


def _normal_density(x: Array, mean: Any = 0.0, sd: Any = 1.0) -> Array:
    return np.exp(-np.square((x - mean) / sd) / 2.0) / np.sqrt(2 * np.pi) / sd


def _poisson_mass(k: Array, mean: Array) -> Array:
    return np.exp(special().xlogy(k, mean) - special().gammaln(k + 1) - mean)


def _forms(scipy_name: str) -> tuple[Callable[..., Array], Callable[..., Array]]:
    """The density and the cumulative probability. The commonest skip scipy.stats, which is slow on one cell."""
    if scipy_name == "norm":
        return _normal_density, lambda x, mean=0.0, sd=1.0: special().ndtr((x - mean) / sd)
    if scipy_name == "expon":
        return lambda x, _, mean: np.exp(-(x / mean)) / mean, lambda x, _, mean: -special().expm1(-(x / mean))
    if scipy_name == "poisson":
        return _poisson_mass, special().pdtr
    distribution = getattr(_stats(), scipy_name)
    return getattr(distribution, "pmf", None) or distribution.pdf, distribution.cdf


def _quantile(scipy_name: str, u: Array, *parameters: Array) -> Array:
    """The count that u stands for.

    One cell is known to be within the domain, and skips scipy's checks, which take thirty times as long. Of many
    with the same parameters, most lie between two points of a grid that give the same count.
    """
    distribution = getattr(_stats(), scipy_name)
    if not isinstance(u, np.ndarray):
        return distribution._ppf(u, *parameters)
    if u.size < 4 * _GRID or any(np.ndim(each) for each in parameters):
        return distribution.ppf(u, *parameters)
    steps = distribution.ppf(np.arange(_GRID + 1) / _GRID, *parameters)
    counts = np.where(steps[:-1] == steps[1:], steps[1:], np.nan).take((u * _GRID).astype(np.intp), mode="clip")
    unsure = np.isnan(counts)
    counts[unsure] = distribution.ppf(u[unsure], *parameters)
    return counts


def _add(
    signature: str, doc: str, compute: Callable[..., Array], domain: Callable[..., Array] | None = None, **fields: Any
) -> None:
    topic.numeric(signature, doc, compute, domain, **{"newer": True, **fields})


def _family(
    name: str,
    title: str,
    parameters: str,
    family: Callable[..., tuple[Any, ...]],
    domain: Callable[..., Array] | None,
    **fields: Any,
) -> None:
    """Add NAME.DIST. `family` turns Excel's arguments into a scipy distribution's name and arguments."""

    def compute(*arguments: Array) -> Array:
        scipy_name, *rest = family(*arguments[:-1])
        density, up_to = _forms(scipy_name)
        cumulative = arguments[-1] != 0
        if np.ndim(cumulative) == 0:
            return (up_to if cumulative else density)(*rest)
        return np.where(cumulative, up_to(*rest), density(*rest))

    inside = domain and (lambda *arguments: domain(*arguments[:-1]))
    _add(f"{name}.DIST({parameters}, cumulative)", f"The {title} distribution.", compute, inside, **fields)


def _open(p: Array) -> Array:
    return (p > 0) & (p < 1)


def _from_zero(x: Array, *_: Array) -> Array:
    return x >= 0


_COUNTED = {"infer": lambda *_: between(0, math.inf, whole=True, fallible=True)}

_family(
    "NORM",
    "normal",
    "x, mean, sd",
    lambda x, mean, sd: ("norm", x, mean, sd),
    lambda x, mean, sd: sd > 0,
    also="NORMDIST",
)
_family("NORM.S", "standard normal", "z", lambda z: ("norm", z), None)
topic.numeric("NORMSDIST(z)", "The standard normal's cumulative probability.", lambda z: special().ndtr(z))
_add("NORM.S.INV(p)", "The standard normal's quantile.", lambda p: special().ndtri(p), also="NORMSINV")
_add(
    "NORM.INV(p, mean, sd)",
    "A normal quantile.",
    lambda p, mean, sd: mean + sd * special().ndtri(p),
    lambda p, mean, sd: sd > 0,
    also="NORMINV",
)
_family(
    "LOGNORM",
    "lognormal",
    "x, mu, sigma",
    lambda x, mu, sigma: ("lognorm", x, sigma, 0, np.exp(mu)),
    lambda x, *_: x > 0,
)
_add(
    "LOGNORM.INV(p, mu, sigma)",
    "A lognormal quantile.",
    lambda p, mu, sigma: np.exp(mu + sigma * special().ndtri(p)),
    lambda p, mu, sigma: _open(p) & (sigma > 0),
    also="LOGINV",
)
_family(
    "EXPON",
    "exponential",
    "x, rate",
    lambda x, rate: ("expon", x, 0, 1 / rate),
    lambda x, rate: (x >= 0) & (rate > 0),
    also="EXPONDIST",
)
_family(
    "WEIBULL",
    "Weibull",
    "x, shape, scale",
    lambda x, shape, scale: ("weibull_min", x, shape, 0, scale),
    _from_zero,
    also="WEIBULL",
)
_family(
    "GAMMA",
    "gamma",
    "x, shape, scale",
    lambda x, shape, scale: ("gamma", x, shape, 0, scale),
    _from_zero,
    also="GAMMADIST",
)
_add(
    "GAMMA.INV(p, shape, scale)",
    "A gamma quantile.",
    lambda p, shape, scale: scale * special().gammaincinv(shape, p),
    lambda p, shape, scale: (shape > 0) & (scale > 0),
    also="GAMMAINV",
)
_family("BETA", "beta", "x, alpha, beta", lambda x, a, b: ("beta", x, a, b), lambda x, *_: (x >= 0) & (x <= 1))
_add(
    "BETA.INV(p, alpha, beta, low=0, high=1)",
    "A beta quantile.",
    lambda p, a, b, low, high: low + (high - low) * special().betaincinv(a, b, p),
    lambda p, a, b, low, high: _open(p) & (low < high),
    also="BETAINV",
)
_family("T", "Student's t", "x, degrees", lambda x, degrees: ("t", x, floor(degrees)), None)
_add("T.DIST.RT(x, degrees)", "The right tail of t.", lambda x, degrees: special().stdtr(floor(degrees), -x))
_add(
    "T.DIST.2T(x, degrees)", "Both tails of t.", lambda x, degrees: 2 * special().stdtr(floor(degrees), -x), _from_zero
)
_add(
    "T.INV(p, degrees)",
    "A quantile of t.",
    lambda p, degrees: special().stdtrit(floor(degrees), p),
    lambda p, _: _open(p),
)
_add(
    "T.INV.2T(p, degrees)",
    "The two-sided critical value of t.",
    lambda p, degrees: -special().stdtrit(floor(degrees), p / 2),
    lambda p, _: (p > 0) & (p <= 1),
    also="TINV",
)
_family("CHISQ", "chi-square", "x, degrees", lambda x, degrees: ("chi2", x, floor(degrees)), _from_zero)
_add(
    "CHISQ.DIST.RT(x, degrees)",
    "The right tail of chi-square.",
    lambda x, n: special().chdtrc(floor(n), x),
    lambda x, n: (x >= 0) & (n >= 1),
    also="CHIDIST",
)
_add(
    "CHISQ.INV(p, degrees)",
    "A quantile of chi-square.",
    lambda p, n: 2 * special().gammaincinv(floor(n) / 2, p),
    lambda p, n: n >= 1,
)
_add(
    "CHISQ.INV.RT(p, degrees)",
    "The critical value of chi-square.",
    lambda p, n: special().chdtri(floor(n), p),
    lambda p, n: n >= 1,
    also="CHIINV",
)
_family("F", "F", "x, degrees1, degrees2", lambda x, m, n: ("f", x, floor(m), floor(n)), _from_zero)
_add(
    "F.DIST.RT(x, degrees1, degrees2)",
    "The right tail of F.",
    lambda x, m, n: special().fdtrc(floor(m), floor(n), x),
    _from_zero,
    also="FDIST",
)
_add("F.INV(p, degrees1, degrees2)", "A quantile of F.", lambda p, m, n: special().fdtri(floor(m), floor(n), p))
_add(
    "F.INV.RT(p, degrees1, degrees2)",
    "The critical value of F.",
    lambda p, m, n: special().fdtri(floor(m), floor(n), 1 - p),
    also="FINV",
)
_family(
    "BINOM",
    "binomial",
    "k, trials, p",
    lambda k, n, p: ("binom", floor(k), floor(n), p),
    lambda k, n, p: (k >= 0) & (floor(k) <= n),
    also="BINOMDIST",
)
_add(
    "BINOM.INV(trials, p, u)",
    "The smallest count whose cumulative probability reaches u.",
    lambda n, p, u: _quantile("binom", u, floor(n), p),
    lambda n, p, u: _open(u) & (floor(n) >= 0) & (p >= 0) & (p <= 1),
    also="CRITBINOM",
    **_COUNTED,
)
_family(
    "POISSON",
    "Poisson",
    "k, mean",
    lambda k, mean: ("poisson", floor(k), mean),
    lambda k, mean: (k >= 0) & (mean >= 0),
    also="POISSON",
)
_family(
    "NEGBINOM",
    "negative binomial",
    "failures, successes, p",
    lambda k, r, p: ("nbinom", floor(k), floor(r), p),
    _from_zero,
)
_family(
    "HYPGEOM",
    "hypergeometric",
    "k, sample, successes, population",
    lambda k, sample, successes, population: (
        "hypergeom",
        floor(k),
        floor(population),
        floor(successes),
        floor(sample),
    ),
    _from_zero,
)


def _searched(count: Array) -> Array:
    return np.where(count < COUNTING_NUMBERS, count, np.nan)


topic.numeric(
    "POISSON.INV(u, mean)",
    f"A Poisson quantile, below {COUNTING_NUMBERS}. Excel has none, so the workbook counts the steps below u.",
    lambda u, mean: _searched(_quantile("poisson", u, mean)),
    lambda u, mean: _open(u) & (mean > 0),
    excel="SUMPRODUCT(1*(_xlfn.POISSON.DIST(counting_numbers,{1},TRUE)<{0}))",
    elementwise=False,
    **_COUNTED,
)
topic.numeric(
    "NEGBINOM.INV(u, successes, p)",
    f"A negative binomial quantile, below {COUNTING_NUMBERS}, found in the same way.",
    lambda u, r, p: _searched(_quantile("nbinom", u, r, p)),
    lambda u, r, p: _open(u) & _open(p) & (r > 0),
    excel="SUMPRODUCT(1*(_xlfn.BETA.DIST({2},{1},counting_numbers+1,TRUE)<{0}))",
    elementwise=False,
    **_COUNTED,
)
_add(
    "CONFIDENCE.NORM(alpha, sd, n)",
    "The half-width of a normal confidence interval.",
    lambda alpha, sd, n: -special().ndtri(alpha / 2) * sd / np.sqrt(floor(n)),
    lambda alpha, sd, n: _open(alpha) & (sd > 0),
    also="CONFIDENCE",
)
_add(
    "CONFIDENCE.T(alpha, sd, n)",
    "The half-width of a t confidence interval.",
    lambda alpha, sd, n: -special().stdtrit(floor(n) - 1, alpha / 2) * sd / np.sqrt(floor(n)),
    lambda alpha, sd, n: _open(alpha) & (sd > 0),
)
topic.numeric(
    "STANDARDIZE(x, mean, sd)", "The standard score.", lambda x, mean, sd: (x - mean) / sd, lambda x, mean, sd: sd > 0
)
