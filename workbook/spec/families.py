"""The named families of distributions, each as its inverse transform. A new family is one entry."""

from collections.abc import Callable

from workbook.formulas.parser import expand
from workbook.formulas.tree import Node
from workbook.language import noted, say
from workbook.spec.advice import key_meant
from workbook.spec.document import Item
from workbook.spec.labels import LABEL_KEYS
from workbook.spec.problems import Problems, refusal

FAMILIES: dict[str, dict[str, str]] = {
    noted("exponential"): {"mean": "-mean * LN(1 - u)", "rate": "-LN(1 - u) / rate"},
    noted("uniform"): {"low high": "low + (high - low) * u"},
    noted("triangular"): {
        "low mode high": "IF(u < (mode - low) / (high - low), low + SQRT(u * (high - low) * (mode - low)),"
        " high - SQRT((1 - u) * (high - low) * (high - mode)))"
    },
    noted("normal"): {"mean sd": "NORM.INV(u, mean, sd)"},
    noted("lognormal"): {"mu sigma": "LOGNORM.INV(u, mu, sigma)"},
    noted("weibull"): {"shape scale": "scale * (-LN(1 - u)) ^ (1 / shape)"},
    noted("gamma"): {"shape scale": "GAMMA.INV(u, shape, scale)"},
    noted("erlang"): {"k mean": "GAMMA.INV(u, k, mean / k)"},
    noted("beta"): {
        "alpha beta": "BETA.INV(u, alpha, beta, 0, 1)",
        "alpha beta low high": "BETA.INV(u, alpha, beta, low, high)",
    },
    noted("bernoulli"): {"p": "IF(u > 1 - p, 1, 0)"},
    noted("binomial"): {"n p": "BINOM.INV(n, p, u)"},
    noted("geometric"): {"p": "ROUNDUP(LN(1 - u) / LN(1 - p), 0) - 1"},
    noted("negative_binomial"): {"r p": "NEGBINOM.INV(u, r, p)"},
    noted("poisson"): {"mean": "POISSON.INV(u, mean)"},
    noted("discrete_uniform"): {"low high": "low + INT(u * (high - low + 1))"},
}
"""For each family, the sets of keys that can describe it, and the value for a number u. Any may add a `shift`."""

_WORDS = (
    *(noted("mean"), noted("sd"), noted("rate"), noted("shape"), noted("scale")),
    *(noted("low"), noted("mode"), noted("high"), noted("shift")),
)
"""The keys that are words, and not symbols."""
_NOTES = {"lognormal": "They are the mean and the standard deviation of the logarithm, not of the values."}
_POSITIVE = ("rate", "sd", "sigma", "shape", "scale", "k", "alpha", "beta", "r")


def family_of(item: Item) -> str | None:
    """The family that a distribution names, if only under a mistaken key such as "type"."""
    if "family" in item.entries():
        return item.entries()["family"].choice(*FAMILIES)
    named = (str(each.value).lower() for key, each in item.entries().items() if key_meant(key, ["family"]))
    return next((name for name in named if name in FAMILIES), None)


def read_family(
    name: str, item: Item, resolve: Callable[[Item], Node], problems: Problems
) -> tuple[Callable[[Node], Node], str]:
    """How to pick from a named distribution, and the distribution in words."""
    keys = dict.fromkeys([*(key for form in FAMILIES[name] for key in form.split()), "shift"])
    fields = {key: each for key, each in item.fields((*keys, "family", *LABEL_KEYS), problems).items() if key in keys}
    given = set(fields) - {"shift"}
    pattern = next((formula for form, formula in FAMILIES[name].items() if set(form.split()) == given), None)
    if pattern is None:
        forms = ", or ".join(" and ".join(form.split()) for form in FAMILIES[name])
        raise refusal(item.place, f'the {name} distribution "{item.name}" needs {forms}', _NOTES.get(name, ""))
    formula = f"shift + ({pattern})" if "shift" in fields else pattern
    arguments = {key: resolve(each) for key, each in fields.items()}
    _check(name, fields, {key: node.value for key, node in arguments.items() if node.kind == "number"})
    description = ", ".join(
        [say(name).replace("_", " "), *(_setting(key, each.text()) for key, each in fields.items())]
    )
    return (lambda u: expand(formula, u.span, u=u, **arguments)), description


def _setting(key: str, written: str) -> str:
    words = say(key) if key in _WORDS else key
    return say("{key} as above", key=words) if written == key else f"{words} = {written}"


def _check(family: str, fields: dict[str, Item], numbers: dict[str, float]) -> None:
    for key, number in numbers.items():
        if number <= 0 and (key in _POSITIVE or (key == "mean" and family != "normal")):
            raise refusal(fields[key].place, f'"{key}" must be above 0')
        if key == "p":
            fields[key].number(0, 1)
    bounds = [numbers[key] for key in ("low", "mode", "high") if key in numbers]
    if bounds != sorted(bounds):
        raise refusal(
            fields["high"].place, "low, mode and high must ascend" if "mode" in fields else "low is above high"
        )
