"""Translating a small part of Python into LLVM's language.

It has numbers, arithmetic, comparisons, `if`, `while`, `for`, `raise` and `try`. Every call is written out in place,
so tuples, functions and arrays exist only while translating, and `raise` is a jump. A function may not assign to its
parameters. `and` and `or` give TRUE or FALSE. So do `&`, `|` and `^`, which make both tests and need no jump: a jump
that the processor cannot foresee costs more than a test. Nothing is checked: not an index, and not a division.
"""

import ast
import builtins
import inspect
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from tokenize import TokenError
from typing import Any

import numpy as np

from workbook.compute.native import routines
from workbook.compute.native.assembly import Assembly, Cells, literal
from workbook.compute.native.tracing import Routine
from workbook.compute.native.ufuncs import inner_loop

_ARITHMETIC = {ast.Add: "fadd", ast.Sub: "fsub", ast.Mult: "fmul", ast.Div: "fdiv"}
_BOTH_TESTS = {ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor"}
_COMPARISONS = {ast.Eq: "oeq", ast.NotEq: "une", ast.Lt: "olt", ast.LtE: "ole", ast.Gt: "ogt", ast.GtE: "oge"}
_INTRINSICS = {abs: "fabs", math.floor: "floor", math.trunc: "trunc", math.sqrt: "sqrt", math.copysign: "copysign"}


@dataclass
class _Scope:
    """One call of a function."""

    outer: Mapping[str, Any]
    bound: dict[str, Any] = field(default_factory=dict)
    slots: dict[str, str] = field(default_factory=dict)
    result: str = ""
    end: str = ""


@dataclass(frozen=True)
class _Lambda:
    parameters: list[str]
    body: ast.expr
    scope: _Scope


@cache
def _definition(function: Callable[..., Any]) -> Any:
    """Raises OSError if the source is missing, or has been replaced since it was imported."""
    with suppress(SyntaxError, TokenError, IndexError):
        tree = ast.parse(inspect.getsource(function))
        found, loaded = compile(tree, "", "exec").co_consts, function.__code__
        if any(inspect.iscode(x) and (x.co_name, x.co_names) == (loaded.co_name, loaded.co_names) for x in found):
            return tree.body[0]
    raise OSError(f"The source of {function.__name__} has changed.")


def _known(thing: Any) -> Any:
    return literal(thing) if isinstance(thing, int | float) else thing


class _Translator:
    def __init__(self) -> None:
        self.code = code = Assembly()
        self.handlers: dict[type, str] = {}
        self.primitives: dict[Any, Callable[..., Any]] = {
            **{function: partial(code.intrinsic, name) for function, name in _INTRINSICS.items()},
            float: lambda value: value,
            len: lambda cells: literal(len(cells)) if isinstance(cells, tuple) else code.length(cells),
            min: partial(self.pick, "olt"),
            max: partial(self.pick, "ogt"),
            routines.head: lambda cells, length: replace(cells, length=length),
            routines.choose_lane: code.choose_lane,
            routines.foresee: code.foresee,
            routines.shift: code.shift,
        }

    def pick(self, comparison: str, a: str, b: str) -> str:
        return self.code.let(f"select i1 {self.code.let(f'fcmp {comparison} double {b}, {a}')}, double {b}, double {a}")

    def block(self, statements: list[ast.stmt], scope: _Scope) -> None:
        for statement in statements:
            self.statement(statement, scope)

    def statement(self, node: ast.stmt, scope: _Scope) -> None:
        code = self.code
        match node:
            case ast.Expr(ast.Constant()) | ast.Pass():
                pass
            case ast.Expr(value):
                self.value(value, scope)
            case ast.Assign([target], value):
                self.assign(target, self.value(value, scope), scope)
            case ast.AugAssign(target, sign, value):
                self.assign(target, self.value(ast.BinOp(target, sign, value), scope), scope)
            case ast.Return(value):
                if value:
                    code.store(scope.result, self.value(value, scope))
                code.jump(scope.end)
            case ast.Raise(ast.expr() as kind):
                code.jump(self.handlers[self.value(kind, scope)])
            case ast.If(test, body, rest):
                self.branch(self.value(test, scope), lambda: self.block(body, scope), lambda: self.block(rest, scope))
            case ast.While(test, body):
                self.repeat(lambda: self.value(test, scope), lambda: self.block(body, scope))
            case ast.For():
                self.loop(node, scope)
            case ast.Try():
                self.attempt(node, scope)
            case _:
                raise NotImplementedError(ast.unparse(node))

    def assign(self, target: ast.expr, value: Any, scope: _Scope) -> None:
        match target:
            case ast.Tuple(targets):
                for each, part in zip(targets, value, strict=True):
                    self.assign(each, part, scope)
            case ast.Subscript(cells, place):
                self.code.store(self.code.address(self.value(cells, scope), self.value(place, scope)), value)
            case ast.Name(name) if name not in scope.bound:
                if name not in scope.slots:
                    scope.slots[name] = self.code.slot()
                self.code.store(scope.slots[name], value)
            case _:
                raise NotImplementedError(ast.unparse(target))

    def branch(self, test: str, then: Callable[[], None], otherwise: Callable[[], None]) -> None:
        other, end = self.code.name(), self.code.name()
        self.code.unless(test, other)
        then()
        self.code.jump(end, other)
        otherwise()
        self.code.jump(end, end)

    def choice(self, test: str, then: Callable[[], str], otherwise: Callable[[], str]) -> str:
        slot = self.code.slot()
        self.branch(test, lambda: self.code.store(slot, then()), lambda: self.code.store(slot, otherwise()))
        return self.code.load(slot)

    def repeat(self, test: Callable[[], str], body: Callable[[], None]) -> None:
        top, end = self.code.name(), self.code.name()
        self.code.jump(top, top)
        self.code.unless(test(), end)
        body()
        self.code.jump(top, end)

    def loop(self, node: ast.For, scope: _Scope) -> None:
        """Over a tuple, or over `span(start, stop)`."""
        code = self.code
        if not isinstance(node.iter, ast.Call):
            for item in self.value(node.iter, scope):
                scope.bound[ast.unparse(node.target)] = item
                self.block(node.body, scope)
            return
        start, stop = (code.whole(self.value(each, scope), "i32") for each in node.iter.args)
        code.store(counter := code.slot("i32"), start, "i32")

        def body() -> None:
            count = code.load(counter, "i32")
            self.assign(node.target, code.let(f"sitofp i32 {count} to double"), scope)
            self.block(node.body, scope)
            code.store(counter, code.let(f"add nsw i32 {count}, 1"), "i32")

        self.repeat(lambda: code.flag(f"icmp slt i32 {code.load(counter, 'i32')}, {stop}"), body)

    def attempt(self, node: ast.Try, scope: _Scope) -> None:
        outer, end = self.handlers, self.code.name()
        labels = {self.value(each.type, scope): self.code.name() for each in node.handlers if each.type}
        self.handlers = outer | labels
        self.block(node.body, scope)
        self.handlers = outer
        for handler, label in zip(node.handlers, labels.values(), strict=True):
            self.code.jump(end, label)
            self.block(handler.body, scope)
        self.code.jump(end, end)

    def value(self, node: ast.expr, scope: _Scope) -> Any:
        """The name of a number, or else the very tuple, function or array."""
        code, of = self.code, partial(self.value, scope=scope)
        match node:
            case ast.Constant(int() | float() as number):
                return literal(number)
            case ast.Name(name):
                return self.named(name, scope)
            case ast.Attribute(owner, name):
                return _known(getattr(of(owner), name))
            case ast.Tuple(items):
                return tuple(map(of, items))
            case ast.Lambda(parameters, body):
                return _Lambda([each.arg for each in parameters.args], body, scope)
            case ast.Subscript(cells, place):
                return code.load(code.address(of(cells), of(place)))
            case ast.BinOp(a, sign, b) if type(sign) in _BOTH_TESTS:
                return code.flag(f"{_BOTH_TESTS[type(sign)]} i1 {code.holds(of(a))}, {code.holds(of(b))}")
            case ast.BinOp(a, sign, b):
                return code.let(f"{_ARITHMETIC[type(sign)]} double {of(a)}, {of(b)}")
            case ast.UnaryOp(ast.USub(), a):
                return code.let(f"fneg double {of(a)}")
            case ast.UnaryOp(ast.Not(), a):
                return code.flag(f"fcmp oeq double {of(a)}, 0.0")
            case ast.Compare(a, [comparison], [b]):
                return code.flag(f"fcmp {_COMPARISONS[type(comparison)]} double {of(a)}, {of(b)}")
            case ast.Compare(a, [one, two], [b, c]):
                return of(ast.BoolOp(ast.And(), [ast.Compare(a, [one], [b]), ast.Compare(b, [two], [c])]))
            case ast.BoolOp(_, []):
                return literal(isinstance(node.op, ast.And))
            case ast.BoolOp(word, [first, *rest]):
                ways = [lambda: of(ast.BoolOp(word, rest)), lambda: literal(isinstance(word, ast.Or))]
                return self.choice(of(first), *(ways if isinstance(word, ast.And) else ways[::-1]))
            case ast.IfExp(test, then, otherwise):
                return self.choice(of(test), lambda: of(then), lambda: of(otherwise))
            case ast.Call(function, arguments, []):
                given = (of(each.value) if isinstance(each, ast.Starred) else [of(each)] for each in arguments)
                return self.call(of(function), [value for values in given for value in values])
        raise NotImplementedError(ast.unparse(node))

    def named(self, name: str, scope: _Scope) -> Any:
        if name in scope.slots:
            return self.code.load(scope.slots[name])
        if name in scope.bound:
            return scope.bound[name]
        return _known(scope.outer[name] if name in scope.outer else getattr(builtins, name))

    def call(self, function: Any, arguments: list[Any]) -> Any:
        if isinstance(function, _Lambda):
            bound = function.scope.bound | dict(zip(function.parameters, arguments, strict=True))
            return self.value(function.body, replace(function.scope, bound=bound))
        if isinstance(function, Routine):
            bound = dict(zip(function.parameters, arguments, strict=True))
            return self.body(function.body, _Scope(function.names, bound))
        if function in self.primitives:
            return self.primitives[function](*arguments)
        if isinstance(function, np.ufunc) and (addresses := inner_loop(function)):
            return self.code.ufunc(*addresses, *arguments)
        definition = _definition(function)
        names = [each.arg for each in definition.args.args]
        bound = dict(zip(names, arguments, strict=False))
        if rest := definition.args.vararg:
            bound[rest.arg] = tuple(arguments[len(names) :])
        return self.body(definition.body, _Scope(function.__globals__, bound))

    def body(self, statements: list[ast.stmt], scope: _Scope) -> str:
        scope.result, scope.end = self.code.slot(), self.code.name()
        self.block(statements, scope)
        self.code.jump(scope.end, scope.end)
        return self.code.load(scope.result)


def translated(source: str, names: Mapping[str, Any]) -> str:
    """The function `loop`, which carries out these statements. It takes the description of all the Cells in `names`."""
    translator = _Translator()
    translator.body(ast.parse(source).body, _Scope(names))
    return translator.code.text(sum(isinstance(each, Cells) for each in names.values()))
