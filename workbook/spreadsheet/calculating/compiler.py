"""A formula's tree to a Python function of the row. One such function serves a whole column of copies.

A part of a formula is compiled as a `thing`, which keeps references unread, or as a `value`, which is one value or
an array. Where a value is sure to be `single`, nothing is checked when it runs. An error is raised or returned.
"""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from workbook.formulas.functions import Function
from workbook.formulas.functions.lacking import why_lacking
from workbook.formulas.ranges import Range
from workbook.formulas.references import Areas, Lambda, Reference, as_range, first_of
from workbook.formulas.table import OMITTED, RANGE_TYPES
from workbook.formulas.tree import CONSTANTS, Node, constant
from workbook.formulas.values import Fault, cell_number
from workbook.formulas.work import Unsupported, spend
from workbook.spreadsheet.calculating import areas, choices, variables
from workbook.spreadsheet.calculating.arguments import (
    ONE_VALUE,
    Compute,
    Convert,
    applied,
    applied_to_arrays,
    array_class,
    converter,
    logical,
    quickest,
)
from workbook.spreadsheet.calculating.choices import CHOICES
from workbook.spreadsheet.calculating.context import POINTING, Context, entry, may_point, typed_arguments
from workbook.spreadsheet.calculating.in_bulk import OPERATIONS
from workbook.spreadsheet.calculating.spreading import attempted, intersected
from workbook.spreadsheet.calculating.store import Store
from workbook.spreadsheet.calculating.variables import Box, BoxOfOne


def _always(value: Any) -> Compute:
    return lambda row: value


@dataclass(frozen=True)
class Compiler(Context):
    """Its methods raise Unsupported for a formula that we cannot calculate."""

    names: dict[tuple[str, bool], Box] = field(default_factory=dict)
    """The defined names compiled so far. The box of one is empty while it is being compiled."""

    def value(self, node: Node) -> Compute:
        node = self.plain(node)
        if node.kind == "area" and node.value.is_cell and (cells := self.cells_of(node)) is not None:
            return areas.cell_value(cells, node.value.top)
        if node.calls(*CHOICES):
            return self.choice(node, as_values=True)
        thing = self.thing(node)
        if node.kind not in ("area", "structured") and self.single(node):
            return thing
        column, arrays = self.column, self.arrays

        def value(row: int) -> Any:
            found = thing(row)
            if isinstance(found, Reference):
                return found.read() if arrays and not found.is_cell else intersected(found, row, column)
            if isinstance(found, Range):
                return first_of(found) if len(found) < 2 else as_range(found)
            return first_of(found) if isinstance(found, Areas | Lambda) else found

        return value

    def converted(self, node: Node, convert: Convert) -> Compute:
        """A single value, ready for its parameter."""
        node = self.plain(node)
        if node.kind in CONSTANTS and not isinstance(ready := attempted(convert, node.value), Fault):
            return _always(ready)
        if convert is not cell_number:
            return applied(convert, [self.value(node)])
        if node.kind == "area" and node.value.is_cell and (cells := self.cells_of(node)) is not None:
            return areas.cell_as_number(cells, node.value.top)
        value = self.value(node)
        if node.calls("+", "-", "*", "/"):
            return value
        return lambda row: found if type(found := value(row)) is float else cell_number(found)

    def thing(self, node: Node) -> Compute:
        node, store, sheet, column = self.plain(node), self.store, self.sheet, self.column
        match node.kind:
            case "number" | "text" | "logical" | "empty":
                return _always(node.value)
            case "error":
                return _always(Fault(node.value))
            case "area":
                sheets = attempted(store.trees.sheets, node.value.sheet, sheet)
                return _always(sheets) if type(sheets) is Fault else areas.reference(store, sheets, node.value, column)
            case "structured":
                return lambda row: Reference(*store.trees.part_of_table(node.value, (sheet, row, column)), store)
            case "group":
                items = [self.value(each) for each in node.args]
                return lambda row: Range([first_of(attempted(item, row)) for item in items], node.value)
            case "name":
                return self.named(node.value)
            case "invoke":
                return self.invoked(self.thing(node.args[0]), node.args[1:])
            case "call":
                return self.call(node)
            case "external":
                raise Unsupported("reads another workbook")
        raise Unsupported(f"cannot be parsed: {node.value}")

    def named(self, name: str) -> Compute:
        if (box := self.scope.get(name.lower())) is not None:
            return lambda row: None if box[0] is OMITTED else box[0]
        meaning = self.store.trees.meaning(name, self.sheet)
        if meaning is None:
            return self.as_function(name.upper()) if entry(name.upper()) else _always(Fault("#NAME?"))
        key = name.lower(), meaning.calls("LAMBDA")
        if key not in self.names:
            self.names[key] = []
            self.names[key].append(replace(self, arrays=True, scope={}).thing(meaning))
        elif not (self.names[key] or meaning.calls("LAMBDA")):
            raise Unsupported(f'uses the name "{name}", which is defined by itself')
        compiled, steps = self.names[key], meaning.size

        def compute(row: int) -> Any:
            spend(steps)
            return compiled[0](row)

        return compute

    def as_function(self, name: str) -> Compute:
        """A function's bare name, as in `BYROW(cells, SUM)`."""

        def taking(count: int) -> Compute:
            names = tuple(Node("name", f"x{place}") for place in range(count))
            return replace(self, scope={}).thing(Node("call", "LAMBDA", (*names, Node("call", name, names))))

        return lambda row: Lambda(lambda *given: taking(len(given))(row).call(*given))

    def invoked(self, target: Compute, arguments: tuple[Node, ...]) -> Compute:
        inner = self.with_arrays()
        return variables.invoked(target, [_always(OMITTED) if n.kind == "empty" else inner.thing(n) for n in arguments])

    def binding(self, names: tuple[Node, ...], kind: type[Box] = list) -> tuple["Compiler", list[Box]]:
        words = [
            node.value.columns[0] if node.kind == "structured" and node.value.columns else node.value for node in names
        ]
        if not all(isinstance(word, str) for word in words):
            raise Unsupported("gives LET or LAMBDA something other than a name")
        boxes: list[Box] = [kind([None]) for _ in words]
        keys = [word.lower().removeprefix("_xlpm.").removeprefix("_xlop.") for word in words]
        return replace(self, arrays=True, scope={**self.scope, **dict(zip(keys, boxes, strict=True))}), boxes

    def call(self, node: Node) -> Compute:
        name, arguments = node.value, node.args
        if name in CHOICES:
            return self.choice(node, as_values=False)
        if name == "LET" and len(arguments) > 2 and len(arguments) % 2:
            return self.let(node)
        if name == "LAMBDA" and arguments:
            inner, boxes = self.binding(arguments[:-1])
            return variables.function([*self.scope.values()], boxes, inner.thing(arguments[-1]), node.size)
        if name == "ISOMITTED" and len(arguments) == 1:
            held = self.scope.get(str(arguments[0].value).lower(), [None])
            return lambda row: held[0] is OMITTED
        if name == "SINGLE" and len(arguments) == 1:
            return applied(first_of, [replace(self, arrays=False).value(arguments[0])])
        function = entry(name)
        if name.lower() in self.scope or (function is None and self.store.trees.meaning(name, self.sheet)):
            return self.invoked(self.named(name), arguments)
        if function is None:
            raise Unsupported(why_lacking(name) or f"uses {name[:60]}, which is no function that we know")
        return self.function(function, node)

    def let(self, node: Node) -> Compute:
        name, meaning, *rest = node.args
        outer = self.with_arrays()
        plain = outer.plain(meaning)
        is_value = plain.kind == "call" and plain.value not in CHOICES and outer.single(plain)
        inner, [box] = self.binding((name,), BoxOfOne if is_value else list)
        return variables.let(box, outer.thing(meaning), inner.thing(node.with_args(*rest) if rest[1:] else rest[0]))

    def choice(self, node: Node, as_values: bool) -> Compute:
        if len(node.args) < 2 or (len(node.args) > (3 if node.calls("IF") else 2) and not node.calls("CHOOSE")):
            raise Unsupported(f"gives {node.value} the wrong number of arguments")
        parts = [constant(0) if each.kind == "empty" else each for each in node.args]
        first, branches = self.value(parts[0]), [(self.value if as_values else self.thing)(n) for n in parts[1:]]
        if not (node.calls("IF") and self.single(parts[0])):
            return choices.chosen(node.value, first, branches)
        then, otherwise = branches
        return lambda row: (
            then(row) if (test := first(row)) is True or (test is not False and logical(test)) else otherwise(row)
        )

    def function(self, function: Function, node: Node) -> Compute:
        typed = typed_arguments(node)
        if function.cell is None or not function.accepts(len(typed)):
            raise Unsupported(f"gives {node.value} the wrong number of arguments")
        arguments, pending = [], {}
        for place, (kind, each) in enumerate(typed):
            argument, convert = self.argument(function, place, each)
            arguments.append(argument)
            if convert:
                pending[place] = convert, array_class(kind)
        left_out = function.parameters[len(typed) :]
        arguments += [_always(n.default) for n in left_out if n.default is OMITTED or n.type not in RANGE_TYPES]
        compute = quickest(function, len(arguments))
        if function.name in (*POINTING, ":", "ANCHORARRAY"):
            compute = partial(_noting, self.store, compute)
        if pending:
            return applied_to_arrays(function.name, compute, arguments, pending, function.name in POINTING)
        return applied(compute, arguments)

    def argument(self, function: Function, place: int, node: Node) -> tuple[Compute, Convert | None]:
        """It comes ready or, if it may prove to be an array that must be gone through, with its conversion."""
        parameter, node = function.parameter(place), self.plain(node)
        kind, store = parameter.type, self.store
        if kind == "here":
            sheet, column, (height, width) = self.sheet, self.column, self.size
            return lambda row: Reference(sheet, row, column, row + height - 1, column + width - 1, store), None
        if node.kind == "empty" and parameter.default is OMITTED:
            return _always(OMITTED), None
        if kind not in ONE_VALUE:
            only_read = kind != "reference" or parameter.name == "column"
            return self.many_values(node, kind, converter(kind, function.tolerant), only_read)
        if kind != "attempt" and self.single(node):
            return self.converted(node, ONE_VALUE[kind]), None
        value = (self.arrays and function.name in OPERATIONS and self.running(node)) or self.value(node)
        return partial(attempted, value) if kind == "attempt" else value, None if self.single(node) else ONE_VALUE[kind]

    def many_values(self, node: Node, kind: str, convert: Convert, only_read: bool) -> tuple[Compute, Convert | None]:
        """An argument that is taken whole. With `only_read`, the function does not ask where its cells are."""
        cells = self.cells_of(node)
        if cells is not None and kind == "numbers" and node.value.is_cell:
            read = areas.cell_value(cells, node.value.top)
            return lambda row: found if type(found := read(row)) is float else convert(Range([found])), None
        if only_read and (running := self.running(node)):
            return applied(convert, [running]), None
        thing = (self if kind in ("numbers", "pieces") else self.with_arrays()).thing(node)
        unread = kind in ("cells", "reference")
        if cells is not None and not unread and node.value.top.fixed and node.value.bottom.fixed:
            return areas.kept(self.store, applied(convert, [thing])), None
        thing = partial(attempted, thing) if kind in ("any", "reference") and node.kind != "area" else thing
        return (thing, convert) if unread and may_point(node) else (applied(convert, [thing]), None)

    def running(self, node: Node) -> Compute | None:
        """For a range such as `A$2:A9`. What it gives grows later, so it is not for a formula to keep."""
        if (cells := self.cells_of(node)) is None or not node.value.top.fixed or node.value.bottom.fixed:
            return None
        return areas.running_range(self.store, cells, node.value, self.sheet, self.column)


def _noting(store: Store, compute: Any, *arguments: Any) -> Any:
    if isinstance(found := compute(*arguments), Reference):
        store.note(found)
    return found
