"""What the two code generators share. Generated code holds only our own names: a user's text is passed in as data."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from types import CodeType
from typing import Any

from workbook.formulas.facts import Facts
from workbook.formulas.functions import Function
from workbook.formulas.table import Shortcut
from workbook.formulas.tree import RANGES, Node


def shortcuts(function: Function, node: Node, facts: Sequence[Facts]) -> list[Shortcut]:
    """The cheaper forms that suit a call, best first."""
    if any(each.kind in RANGES and function.parameter(place).type == "numbers" for place, each in enumerate(node.args)):
        return []
    return [shortcut for shortcut in function.shortcuts if shortcut.applies(*facts)]


def tuple_of(codes: Iterable[str]) -> str:
    return f"({''.join(each + ', ' for each in codes)})"


@lru_cache(maxsize=4096)
def _compiled(source: str) -> CodeType:
    return compile(source, "<model>", "exec")


class Code:
    """A function under construction, with the objects that it refers to and the inputs that it takes."""

    def __init__(self, **objects: Any) -> None:
        self.objects = objects
        self.inputs: dict[Node, str] = {}

    def bind(self, thing: Any) -> str:
        name = f"k{len(self.objects)}"
        self.objects[name] = thing
        return name

    def input(self, node: Node) -> str:
        return self.inputs.setdefault(node, f"x{len(self.inputs)}")

    def apply(self, form: Any, arguments: Sequence[str]) -> str:
        """Fill in a pattern of code, or call anything else."""
        return form.format(*arguments) if isinstance(form, str) else f"{self.bind(form)}({', '.join(arguments)})"

    def function(self, parameters: Sequence[str], body: Sequence[str]) -> Callable[..., Any]:
        """The finished function. It takes `parameters`, then the inputs."""
        source = "\n    ".join([f"def compute({', '.join([*parameters, *self.inputs.values()])}):", *body])
        exec(_compiled(source), self.objects)
        compute: Callable[..., Any] = self.objects["compute"]
        return compute
