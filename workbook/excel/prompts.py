"""What an answer's cell offers when it is selected: its rule, and the words to choose from."""

from functools import lru_cache

from workbook.excel.pen import Pen
from workbook.formulas.addresses import Cell
from workbook.formulas.tree import Node
from workbook.formulas.values import Value
from workbook.language import say
from workbook.spec import Model
from workbook.spec.schedule import formulas_of

_LONGEST, _MOST_WORDS = 255, 20
_BRANCHES = {
    "IF": slice(1, None),
    "IFS": slice(1, None, 2),
    "IFERROR": slice(None),
    "CHOOSE": slice(1, None),
    "LOOKUP": slice(-1, None),
    "INDEX": slice(1),
    "LAST": slice(1),
    "NA": slice(0),
}
"""The arguments among which a function chooses."""


@lru_cache(maxsize=1024)
def words_of(model: Model, key: str) -> list[str]:
    """All that a column or result can be, in the alphabet's order, if that is one of a few words."""
    outcomes = set().union(*(_outcomes(model, each, {key}) for each in formulas_of(model, key))) - {""}
    words = sorted((each for each in outcomes if isinstance(each, str)), key=lambda word: (word.casefold(), word))
    return words if 2 <= len(words) == len(outcomes) <= _MOST_WORDS else []


def _outcomes(model: Model, node: Node, seen: set[str]) -> set[Value | None]:
    """None stands for anything that is not a word written in the model."""
    if node.kind == "text":
        return {node.value}
    if node.stream and not model.streams[node.stream].source:
        return set(model.streams[node.stream].given or [None])
    if node.kind == "scalar" and node.value in model.parameters:
        return set(model.parameters[node.value].choices or [None])
    if node.stream or node.kind in ("cell", "prev", "above", "whole", "scalar"):
        key = model.streams[node.stream].source or "" if node.stream else node.value
        parts = () if key in seen else formulas_of(model, key)
        seen.add(key)
    elif node.kind == "group" or node.calls(*_BRANCHES):
        parts = node.args[_BRANCHES.get(node.value, slice(None))]
    else:
        return {None}
    return set().union(*(_outcomes(model, each, seen) for each in parts))


def fit_a_list(words: list[str]) -> bool:
    """True if a cell's drop-down list can hold them."""
    return len(",".join(words)) < _LONGEST and not any(set(word) & set(',"=') for word in words)


def add_prompt(pen: Pen, first: Cell, last: Cell, rule: str, words: list[str]) -> None:
    """Nothing is refused, since a formula may give a blank or the student's own spelling."""
    words = words if fit_a_list(words) else []
    advice = say("Its list has the words to use. Let a formula give them, unless you work by hand.") * bool(words)
    message = " ".join(f"{rule} {advice}".split())
    if message:
        shortened = message if len(message) <= _LONGEST else message[: _LONGEST - 1] + "…"
        kind = {"validate": "list", "source": words} if words else {"validate": "any"}
        options = {**kind, "show_error": False, "input_message": shortened}
        pen.sheets[first[0]].data_validation(first[1] - 1, first[2] - 1, last[1] - 1, last[2] - 1, options)
