"""Writing the loop of one step. It goes down the rows, and in each row through the lanes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from workbook.compute.array_code import suits_arrays
from workbook.compute.native.assembly import Cells
from workbook.compute.native.machine import compiled
from workbook.compute.native.routines import SLOTS
from workbook.compute.native.search_code import SearchCode
from workbook.compute.native.translating import translated
from workbook.formulas.facts import Kind
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.maths import EXACT
from workbook.formulas.tree import BLANK, CONSTANTS, Node, over_ranges
from workbook.spec.knowledge import Knowledge
from workbook.spec.schedule import Step

OWN_ARRAYS = ("mail", "answers", "state")
LAST_ROW = 2
"""Where the cells begin in a lane's state."""

_FRAME = """
lanes, start = {lanes}
try:
    for at in span(mail[ROW], mail[ROWS]):
        row, going = at + 1, start
        for lane in span(start, lanes):
            choose_lane(lane)
            if state[0] == GOING:
                going, ticket = 1, at * lanes + lane
                try:
                    if at == 0:
                        {top}
                    else:
                        {last_row}
                        {later}
                    {keep}
                    if {ends}:
                        state[0], state[1] = ENDED, row
                except Failure:
                    state[0], state[1] = FAILED, row
        start = 0
        if not going:
            mail[REASON] = FINISHED
            return
    mail[REASON] = FINISHED
except Pause:
    mail[ROW], mail[LANE] = at, lane
except Overflow:
    mail[REASON] = TOO_LARGE
"""


@dataclass(frozen=True)
class Question:
    """A call for the cell form to compute, and the parts of it whose values it is given."""

    call: Node
    first: bool
    details: tuple[Node, ...]


@dataclass(frozen=True)
class Loop:
    """It is given OWN_ARRAYS, then an array for each input. These are `text`, `scalar` and `draw` nodes, and:

    whole    a column; the loop fills those of its own step
    ordered  the numbers of the range that it holds, by size
    places   where each of those stands in its column
    peaks    the largest number so far, in each row of the range that it holds
    beyond   what follows a stream's last number
    ahead    the value, in each row, of the call that it holds
    mapped   the same for each number of a stream
    """

    source: str
    names: dict[str, Any]
    arrays: tuple[Cells, ...]
    inputs: tuple[Node, ...]
    questions: tuple[Question, ...]
    answers: int
    """The cells that it needs for keeping them."""
    left_to_cells: int
    is_plain: bool
    """True if it is arithmetic alone: it never pauses, and calls nothing of numpy's."""

    @cached_property
    def run(self) -> Any:
        """None if a formula nests too deep to translate, or the routines' source is not installed."""
        try:
            return compiled(translated(self.source, self.names))
        except (RecursionError, SyntaxError, MemoryError, OSError):
            return None


class _LoopCode(SearchCode):
    def __init__(self, knowledge: Knowledge, step: Step, random: set[str]) -> None:
        super().__init__(knowledge)
        self.step, self.model, self.random = step, knowledge.model, random
        self.questions: dict[Question, str] = {}
        self.answers = 0
        nodes = (node for key in step.rest for node in self.model.columns[key].rest.walk())
        self.looked_back = {node.value for node in nodes if node.kind == "prev"}

    def column(self, key: str) -> str:
        return self.input(Node("whole", key))

    def leaf(self, node: Node) -> str:
        own = self.step.rest.index(node.value) if node.value in self.step.rest else None
        match node.kind:
            case "row":
                return "row"
            case "text":
                return f"{self.input(node)}[0]" if node.value else "BLANK"
            case "scalar" if (known := self.whole_constant(node.value)) is not None:
                return f"({known!r})"
            case "scalar":
                return f"{'defined' * (node.value in self.model.scalars)}({self.input(node)}[0])"
            case "cell":
                return f"{self.column(node.value)}[at]" if own is None else f"cell{own}"
            case "prev":
                return f"{self.column(node.value)}[at - 1]" if own is None else f"last{own}"
            case "above":
                return f"head({self.column(node.value)}, at)"
            case "whole":
                return self.input(node)
        numbers, beyond = self.input(drawn := Node("draw", node.stream)), self.input(Node("beyond", node.stream))
        return f"draw(mail, {list(self.inputs).index(drawn)}, {numbers}, {beyond}, {self.place(node)})"

    def whole_constant(self, name: str) -> float | None:
        """Such as 2^16. A parameter is none, so that one compiled loop can serve many of its values."""
        result, facts = self.model.scalars.get(name), self.knowledge.scalar(name)
        known = facts.numeric and facts.whole and not facts.fallible and -EXACT < facts.low == facts.high < EXACT
        fixed = result and all(each.kind in ("call", "number") for each in result.formula.walk())
        return float(facts.low) if known and fixed else None

    def place(self, draw: Node) -> str:
        return self.expression(draw.args[0]) if draw.kind == "draw" else f"{draw.value[1]} * row + {draw.value[2]}"

    def ahead(self, node: Node) -> str | None:
        if self.first or not suits_arrays(self.knowledge, node):
            return None
        changing = {each for each in node.walk() if each.kind in ("cell", "prev", "row", "dealt")}
        if not self.step.until and all(each.value not in self.step.rest for each in changing):
            return f"ready({self.input(Node('ahead', None, (node,)))}[at])"
        if len(changing) != 1 or (cell := changing.pop()).kind != "cell" or cell.value not in self.step.rest:
            return None
        formula = self.model.columns[cell.value].rest
        draw = formula.args[1] if formula.calls("IF") and formula.args[2] == BLANK else formula
        if not draw.stream:
            return None
        return f"ready_for({self.leaf(cell)}, {self.input(Node('mapped', draw.stream, (node,)))}, {self.place(draw)})"

    def question(self, node: Node, often: bool = False) -> str:
        details = tuple(dict.fromkeys(self.details(node, often)))
        for each in _outside(node, details):
            if each.kind == "above":
                self.column(each.value)
        kept, question = often and self.can_keep_answers(node), Question(node, self.first, details)
        if question not in self.questions:
            start = f"(mail, answers, {len(self.questions)}, {self.answers}"
            self.questions[question] = f"recall{start}" if kept else f"ask{start}, (ticket,)"
            self.answers += SLOTS * (len(details) + 1) if kept else 2
        return f"{', '.join([self.questions[question], *map(self.expression, details)])})"

    def can_keep_answers(self, node: Node) -> bool:
        """True if the answer depends on its details alone."""
        details = tuple(self.details(node, True))
        changing = (x.kind in ("above", "row") or x.stream or x.value in self.random for x in _outside(node, details))
        return bool(details) and not any(changing)

    def details(self, node: Node, often: bool) -> Iterator[Node]:
        """Its cells. If it is asked often, the loop works out whole arguments, as those may take fewer values."""
        for place, argument in enumerate(node.args):
            eager = often and FUNCTIONS[node.value].parameter(place).type not in ("lazy", "attempt")
            if not eager or argument.kind in (*CONSTANTS, "criterion") or over_ranges(argument):
                yield from (each for each in argument.walk() if each.kind in ("cell", "prev"))
            elif argument.kind == "call" and Kind.TEXT in (facts := self.facts(argument)).kinds and not facts.texts:
                yield from self.details(argument, often)  # Text that is made on the way may have no code.
            else:
                yield argument

    def row(self, first: bool) -> str:
        self.first, statements = first, []
        for key in self.step.first if first else self.step.rest:
            code = self.expression(self.model.columns[key].formula(first))
            statements.append(f"cell{self.step.rest.index(key)} = {code}")
        return "; ".join(statements)

    def last_row(self) -> str:
        """The last row is read before any test, so that an IF can choose between its cells without a jump."""
        places = [place for place, key in enumerate(self.step.rest) if key in self.looked_back]
        return "; ".join(f"last{place} = state[{LAST_ROW + place}]" for place in places) or "pass"

    def keep(self, wanted: frozenset[str]) -> str:
        """What ends a row. It never pauses, so a row can be begun again."""
        statements = []
        for node, name in list(self.inputs.items()):
            if node.kind in ("ordered", "peaks") and node.args[0].kind == "above":
                routine = "insert" if node.kind == "ordered" else "add_peak"
                statements.append(f"{routine}({name}, {self.leaf(Node('cell', node.args[0].value))})")
        for place, key in enumerate(self.step.rest):
            if key in self.looked_back:
                statements.append(f"state[{LAST_ROW + place}] = cell{place}")
            if key in wanted or Node("whole", key) in self.inputs:
                statements.append(f"{self.column(key)}[at] = cell{place}")
        return "; ".join(statements or ["pass"])


def _outside(node: Node, details: tuple[Node, ...]) -> Iterator[Node]:
    """The nodes that are no part of a detail."""
    if node not in details:
        yield node
        yield from (each for argument in node.args for each in _outside(argument, details))


def _shared(node: Node, random: set[str]) -> bool:
    if node.kind == "ordered":
        return node.args[0].kind == "whole" and _shared(node.args[0], random)
    return node.kind in ("text", "beyond") or (node.kind in ("scalar", "whole") and node.value not in random)


def _cells(number: int, node: Node, random: set[str] | None) -> Cells:
    shared = random is None or _shared(node, random)
    constant = shared and node.kind in ("text", "beyond", "scalar")
    return Cells(number, packed=shared or node.kind in ("ordered", "peaks"), shared=shared, constant=constant)


def loop_of(knowledge: Knowledge, random: set[str] | None, step: Step, wanted: frozenset[str]) -> Loop:
    """The loop that keeps the wanted columns. `random` is what differs between lanes, or None if there is but one.

    Raises NeedsCells if codes cannot hold the step's values.
    """
    code = _LoopCode(knowledge, step, random or set())
    top = code.row(True)
    code.left_to_cells = 0
    source = _FRAME.format(
        lanes="1, 0" if random is None else "mail[LANES], mail[LANE]",
        top=top,
        last_row=code.last_row(),
        later=code.row(False),
        keep=code.keep(wanted),
        ends=f"or_zero(cell{step.rest.index(step.until)})" if step.until else "row == len(state)",
    )
    arrays = {
        name: Cells(number, packed=True, shared=name != "state" or random is None)
        for number, name in enumerate(OWN_ARRAYS)
    }
    for number, (node, name) in enumerate(code.inputs.items(), len(arrays)):
        arrays[name] = _cells(number, node, random)
    drawing = any(node.kind == "draw" for node in code.inputs)
    plain = not (code.questions or drawing or code.is_costly)
    return Loop(
        source,
        code.objects | arrays,
        tuple(arrays.values()),
        tuple(code.inputs),
        tuple(code.questions),
        code.answers,
        code.left_to_cells,
        plain,
    )
