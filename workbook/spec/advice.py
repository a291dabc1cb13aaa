"""What someone who writes a first model may have meant by a key or a function that we do not know."""

from collections.abc import Collection

from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.lacking import why_lacking
from workbook.spec.problems import closest

SECTIONS = (
    *("parameters", "distributions", "streams", "tables", "results"),
    *("checks", "require", "charts", "exercise", "marking"),
)
_OTHER_KEYS = {
    "story": "description problem text",
    "title": "name",
    "label": "name title header heading description",
    "value": "default",
    "family": "type kind distribution",
    "kind": "type",
    "given": "values numbers data",
    "format": "decimals",
    "low": "min minimum a",
    "high": "max maximum b",
    "rate": "lambda",
    "mean": "lambda mu average",
    "sd": "sigma std stdev stddev deviation standard_deviation",
    "probabilities": "p chances",
}
"""Other words for a key. Where two keys have one, it is the first that the entry can take."""
_OTHER_FUNCTIONS = {
    "AVERAGE": "MEAN PROMEDIO MÉDIA MEDIA",
    "IF": "SI SE",
    "IFERROR": "SI.ERROR SEERRO",
    "AND": "Y E",
    "OR": "O OU",
    "SUM": "TOTAL SUMA SOMA",
    "SUMIF": "SUMAR.SI SOMASE",
    "COUNT": "CONTAR CONT.NÚM",
    "COUNTIF": "CONTAR.SI CONT.SE",
    "MAX": "MAXIMUM MÁXIMO",
    "MIN": "MINIMUM MÍNIMO",
    "STDEV.S": "SD STD DESVEST DESVPAD",
    "ROUND": "REDONDEAR ARRED",
    "INT": "ENTERO",
    "MOD": "RESIDUO",
    "SQRT": "RAIZ",
    "ROW": "FILA LIN",
    "MATCH": "COINCIDIR CORRESP",
    "VLOOKUP": "BUSCARV PROCV",
    "RAND": "RANDOM ALEATORIO ALEATÓRIO",
}
"""Other words for a function, among them its names in Spanish and Portuguese."""
_INSTEAD = {
    **dict.fromkeys(("RAND", "RANDBETWEEN"), 'Random numbers come from a stream: give a column "draw: STREAM".'),
    "HLOOKUP": "A model's tables run downwards. Use VLOOKUP or XLOOKUP.",
    "XMATCH": "Use MATCH.",
    **dict.fromkeys(("NOW", "TODAY"), "A model gives the same numbers on every day. Use DATE or TIME."),
    **dict.fromkeys(("OFFSET", "INDIRECT"), "Use PREV or NEXT, with a number of rows."),
    "FREQUENCY": "Use COUNTIFS in a table of classes.",
    "ISBLANK": 'A blank is "", so write x = "".',
}


def key_meant(key: str, known: Collection[str]) -> str | None:
    """The known key of which this is another word or a misspelling."""
    if key in SECTIONS:
        return None
    other = (each for each, words in _OTHER_KEYS.items() if each in known and key.lower() in words.split())
    return next(other, None) or closest(key, known)


def for_key(key: str, known: Collection[str]) -> str:
    """The advice for a key that is like none of those known."""
    if key in SECTIONS:
        return "A section starts at the left margin."
    if key == "seed":
        return "A seed is asked for when the model is run, with --seed."
    if key == "digits" and "family" in known:
        return 'A named family is looked up by a number u. Leave "digits" out here and in its stream.'
    keys = f"The keys here are: {', '.join(known)}."
    if "columns" in known:
        return f'If it is a column, indent it under "columns". {keys}'
    if "probabilities" in known and key[:1].isdigit():
        return 'Write two lists, as in "values: [1, 2]" and "probabilities: [0.4, 0.6]".'
    return f"If it belongs to the section above, indent it. {keys}" if "tables" in known else keys


def for_function(name: str) -> tuple[str, str]:
    """What is wrong with calling a function that models do not have, and what to do."""
    if name in FUNCTIONS or name in _INSTEAD or why_lacking(name):
        hint = _INSTEAD.get(name, "docs/functions.md lists the functions that a model can use.")
        return f"the function {name} is not available", hint
    usable = (each for each, function in FUNCTIONS.items() if each.isupper() and function.in_models)
    meant = next((each for each, words in _OTHER_FUNCTIONS.items() if name in words.split()), None)
    meant = meant or closest(name, usable)
    hint = f'Did you mean "{meant}"?' if meant else "Functions have the names of Excel in English."
    return f'unknown function "{name}"', _INSTEAD.get(meant or "", hint)
