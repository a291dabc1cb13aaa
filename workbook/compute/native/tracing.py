"""A routine for any function of numbers, from its own numpy computation.

That is run once on stand-ins for its arguments, which write down what is done to them. The routine then calls the C
function of each ufunc in the same order, so it gives the same bits. scipy's special functions are ufuncs too.
"""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from workbook.compute.native import routines
from workbook.compute.native.ufuncs import inner_loop
from workbook.formulas.functions import FUNCTIONS

_INSTRUCTIONS: dict[Any, str] = {
    **{np.add: "{} + {}", np.subtract: "{} - {}", np.multiply: "{} * {}", np.divide: "{} / {}", np.negative: "-{}"},
    **{np.equal: "{} == {}", np.not_equal: "{} != {}", np.less: "{} < {}", np.less_equal: "{} <= {}"},
    **{np.greater: "{} > {}", np.greater_equal: "{} >= {}", np.bitwise_and: "{} & {}", np.bitwise_or: "{} | {}"},
    **{np.absolute: "abs({})", np.floor: "math.floor({})", np.ceil: "-math.floor(-{})", np.square: "{0} * {0}"},
    **{np.sqrt: "math.sqrt({})", np.copysign: "math.copysign({}, {})", np.where: "{1} if {0} else {2}"},
    **{np.minimum: "{0} if ({0} < {1}) | ({0} != {0}) else {1}", np.sign: "({0} > 0) - ({0} < 0)"},
}
"""What the processor does itself, with numpy's very bits."""


@dataclass(eq=False)
class Routine:
    """Statements that `translating.py` can read. They raise Failure where the function is not defined."""

    parameters: list[str]
    body: list[ast.stmt] = field(default_factory=list)
    names: dict[str, Any] = field(default_factory=lambda: dict(vars(routines)))
    is_costly: bool = False
    """True if it calls a C function."""

    def add(self, statement: str) -> None:
        self.body += ast.parse(statement).body

    def name(self, thing: Any) -> str:
        if isinstance(thing, _StandIn):
            return thing.name
        self.names[name := f"known{len(self.names)}"] = thing if isinstance(thing, np.ufunc) else float(thing)
        return name

    def step(self, operation: Any, operands: Sequence[Any]) -> "_StandIn":
        """Raises TypeError for an operation that machine code cannot have done."""
        names = [self.name(each) for each in operands]
        if operation in _INSTRUCTIONS:
            code = _INSTRUCTIONS[operation].format(*names)
        elif isinstance(operation, np.ufunc) and inner_loop(operation):
            code, self.is_costly = f"{self.name(operation)}({', '.join(names)})", True
        else:
            raise TypeError(operation)
        result = _StandIn(self, f"step{len(self.body)}")
        self.add(f"{result.name} = {code}")
        return result


class _StandIn(NDArrayOperatorsMixin):
    def __init__(self, routine: Routine, name: str) -> None:
        self.routine, self.name = routine, name

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        return self.routine.step(ufunc, operands) if method == "__call__" and not options else NotImplemented

    def __array_function__(self, function: Any, types: Any, operands: Sequence[Any], options: Any) -> Any:
        if function is np.ndim:
            return 1
        return NotImplemented if options else self.routine.step(np.rint if function is np.round else function, operands)

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise TypeError("its value is not known yet")

    def __bool__(self) -> bool:
        raise TypeError("its value is not known yet")


@lru_cache(maxsize=256)
def traced(name: str, constants: tuple[float | None, ...]) -> Routine | None:
    """The routine for a call with these constants. It takes the other arguments. None if there can be none."""
    if (numeric := FUNCTIONS[name].numeric) is None:
        return None
    routine = Routine([f"x{place}" for place, each in enumerate(constants) if each is None])
    given = [_StandIn(routine, f"x{n}") if each is None else np.float64(each) for n, each in enumerate(constants)]
    try:
        if numeric.domain:
            routine.add(f"if not {routine.name(numeric.domain(*given))}: raise Failure")
        routine.add(f"return finite({routine.name(numeric.compute(*given))})")
    except (TypeError, AttributeError):
        return None
    return routine
