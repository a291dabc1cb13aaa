"""Which of a model's columns and results an input of the sheet can change. The others may be typed."""

from collections.abc import Collection
from functools import lru_cache

from workbook.formulas.tree import BLANK, Node
from workbook.marking.model_rules import READING
from workbook.spec import Model
from workbook.spec.schedule import formulas_of


@lru_cache(maxsize=32)
def changeable(model: Model) -> frozenset[str]:
    """The parameters that a cell holds, the streams, and all that depends on them."""
    parameters = {name for name, each in model.parameters.items() if not each.fixed}
    return _downstream(model, parameters, model.streams)


@lru_cache(maxsize=32)
def untried(model: Model) -> frozenset[str]:
    """What depends on an input that the probes leave alone: recorded data, or a text."""
    listed = {column.stream for table in model.tables_of("distribution") for column in table.columns.values()}
    data = {name for name, each in model.streams.items() if each.recorded and not each.redraw} - listed
    texts = {name for name, each in model.parameters.items() if isinstance(each.value, str) and not each.choices}
    return _downstream(model, texts, data)


@lru_cache(maxsize=64)
def fed_by_table(model: Model, name: str) -> frozenset[str]:
    """What depends on a table's cells, or on its length."""
    table = model.tables[name]
    sizes = {node.value for node in table.rows.walk() if node.kind == "scalar"}
    columns = {column.key for column in model.columns.values() if column.table == name}
    return _downstream(model, columns | sizes, ())


def _downstream(model: Model, sources: set[str], streams: Collection[str]) -> frozenset[str]:
    found, others = set(sources), [*model.columns, *model.scalars]
    while more := {
        name
        for name in others
        if name not in found and any(_depends(model, each, found, streams) for each in formulas_of(model, name))
    }:
        found |= more
    return frozenset(found)


def _depends(model: Model, node: Node, names: set[str], streams: Collection[str]) -> bool:
    if node.kind == "whole":
        return node.value in names or _length_depends(model, node.value, names)
    if node.kind in READING and node.value in names:
        return True
    if node.stream and (node.stream in streams or model.streams[node.stream].source in names):
        return True
    if node.calls("COUNT", "COUNTA", "ROWS") and all(each.kind == "whole" for each in node.args):
        columns = [each.value for each in node.args]
        if node.calls("ROWS") or all(_is_always_filled(model, name) for name in columns):
            return any(_length_depends(model, name, names) for name in columns)
    return any(_depends(model, each, names, streams) for each in node.args)


def _length_depends(model: Model, column: str, names: set[str]) -> bool:
    table = model.tables[model.columns[column].table]
    ends_by_them = table.until is not None and table.until.key in names
    return ends_by_them or any(node.kind == "scalar" and node.value in names for node in table.rows.walk())


def _is_always_filled(model: Model, column: str, seen: frozenset[str] = frozenset()) -> bool:
    """True if neither the column nor any that it reads can give a blank or a text in some rows only."""
    formulas = formulas_of(model, column)
    nodes = [node for formula in formulas if formula != BLANK for node in formula.walk()]
    if any(node.kind == "text" or (node.stream and model.streams[node.stream].then_blank) for node in nodes):
        return False
    sources = {node.value for node in nodes if node.kind in ("cell", "prev")} - seen - {column}
    return all(_is_always_filled(model, each, seen | sources | {column}) for each in sources)
