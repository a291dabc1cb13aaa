"""The order of evaluation, from the dependencies. Columns that need each other's earlier rows form one step."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from workbook.formulas.source import Problem
from workbook.formulas.tree import Node
from workbook.spec.model import Model
from workbook.spec.problems import ModelError

Graph = Mapping[str, Iterable[str]]


@dataclass(frozen=True)
class Step:
    """One result, or columns of one table that are worked out together."""

    table: str | None
    first: tuple[str, ...]
    """What is computed, in the order for row 1."""
    rest: tuple[str, ...]
    """The same, in the order for later rows."""
    recurs: bool = False
    until: str | None = None
    """The column that ends the table, if it is one of these."""


def reads(model: Model, formula: Node) -> Iterator[tuple[str, Node]]:
    """The columns and results that a formula reads, each with the node that reads it."""
    for node in formula.walk():
        if node.kind in ("cell", "prev", "above", "whole") or (node.kind == "scalar" and node.value in model.scalars):
            yield node.value, node
        elif node.stream and (source := model.streams[node.stream].source):
            yield source, node


def formulas_of(model: Model, key: str) -> tuple[Node, ...]:
    return (
        (model.scalars[key].formula,) if key in model.scalars else (model.columns[key].first, model.columns[key].rest)
    )


def dependencies(model: Model) -> dict[str, list[str]]:
    """What each result and column needs. Every column of a table with `until` needs to know where it ends."""
    checks = [name for name, result in model.scalars.items() if result.role == "check"]
    graph = {
        key: [read for formula in formulas_of(model, key) for read, _ in reads(model, formula)]
        for key in (*checks, *model.columns, *model.scalars)
    }
    for key, column in model.columns.items():
        if until := model.tables[column.table].until:
            graph[key].append(until.key)
    return graph


def _finish_order(graph: Graph, roots: Iterable[str], seen: set[str]) -> list[str]:
    finished, stack = [], [("", iter(roots))]
    while stack:
        following = next((key for key in stack[-1][1] if key not in seen), None)
        if following is None:
            finished.append(stack.pop()[0])
        else:
            seen.add(following)
            stack.append((following, iter(graph[following])))
    return finished[:-1]


def needed_by(graph: Graph, keys: Iterable[str]) -> set[str]:
    return set(_finish_order(graph, keys, set()))


def _components(graph: Graph) -> list[list[str]]:
    """Kosaraju's strongly connected components, each after those that it needs."""
    backwards: dict[str, list[str]] = {key: [] for key in graph}
    for key, needs in graph.items():
        for need in needs:
            backwards[need].append(key)
    seen: set[str] = set()
    components = [_finish_order(backwards, [key], seen) for key in reversed(_finish_order(graph, graph, set()))]
    return [component for component in reversed(components) if component]


def schedule(model: Model) -> list[Step]:
    """Raises ModelError for every circle of dependencies."""
    graph, steps, problems = dependencies(model), [], []
    for component in _components(graph):
        try:
            steps.append(_step(model, component, recurs=len(component) > 1 or component[0] in graph[component[0]]))
        except ModelError as error:
            problems += error.problems
    if problems:
        raise ModelError(*problems)
    return steps


def _step(model: Model, keys: list[str], recurs: bool) -> Step:
    inside = set(keys)
    for key in keys:
        for formula in formulas_of(model, key):
            for read, node in reads(model, formula):
                if read in inside and node.kind not in ("cell", "prev", "above"):
                    raise _circle_through_whole(model, key, read, node)
    if keys[0] in model.scalars:
        return Step(None, (keys[0],), (keys[0],))
    first, rest = (_row_order(model, keys, first) for first in (True, False))
    table = model.tables[model.columns[keys[0]].table]
    return Step(table.name, first, rest, recurs, table.until.key if table.until and table.until.key in inside else None)


def _row_order(model: Model, keys: list[str], first: bool) -> tuple[str, ...]:
    cells = {
        key: {n.value: n for n in model.columns[key].formula(first).walk() if n.kind == "cell" and n.value in keys}
        for key in keys
    }
    try:
        return tuple(TopologicalSorter(cells).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        start = circle.index(min(circle, key=list(model.columns).index))
        circle = [*circle[start:-1], *circle[: start + 1]]
        names = [model.columns[key].name for key in circle]
        span = cells[circle[0]][circle[1]].span or model.columns[circle[0]].span
        message = f'column "{names[0]}" depends on itself in a circle: {" needs ".join(names)}'
        raise ModelError(Problem(span, message, f"For the row above, write PREV({names[1]}).")) from None


def _circle_through_whole(model: Model, key: str, read: str, node: Node) -> ModelError:
    owner = model.scalars.get(key) or model.columns[key]
    if read in model.scalars:
        return ModelError(
            Problem(node.span or owner.span, f'"{owner.name}" and the result "{read}" depend on each other in a circle')
        )
    hint = f"For the rows so far, write ABOVE({model.columns[read].name})." if key in model.columns else ""
    message = f'"{owner.name}" needs the whole of "{read}", which in a circle cannot be finished without "{owner.name}"'
    return ModelError(Problem(node.span or owner.span, message, hint))
