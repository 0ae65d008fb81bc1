"""From the grammar's rules to abstract syntax."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lark import Token

from reference.core.errors import Stuck, quoted
from reference.core.numbers import read_integer
from reference.core.trees import Names, Node
from reference.expressions import syntax
from reference.expressions.dialects import Dialect


@dataclass(frozen=True)
class Builder:
    dialect: Dialect

    def start(self, at: int, body: Node) -> Node:
        return syntax.Program(body, self.dialect.initial, at=at)

    def const(self, at: int, digits: Token) -> Node:
        return syntax.Const(read_integer(digits), at=at)

    def boolean(self, at: int, word: Token) -> Node:
        return syntax.Const(word == "true", at=at)

    def var(self, at: int, name: Token) -> Node:
        return syntax.Var(str(name), at=at)

    def _operation(self, at: int, operator: Token, *operands: Node) -> Node:
        return syntax.Operation(str(operator), operands, at=at)

    diff = is_zero = minus = arithmetic = comparison = list_operation = _operation

    def if_(self, at: int, test: Node, consequent: Node, alternative: Node) -> Node:
        return syntax.If(test, consequent, alternative, at=at)

    def cond(self, at: int, *parts: Node) -> Node:
        return syntax.Cond(tuple(map(syntax.Clause, parts[::2], parts[1::2])), at=at)

    def let(self, at: int, bindings: tuple[Any, ...], body: Node) -> Node:
        return syntax.Let(_distinct(bindings[::2]), bindings[1::2], body, at=at)

    def let_star(self, at: int, *parts: Any) -> Node:
        return syntax.LetStar(tuple(map(str, parts[:-1:2])), parts[1::2], parts[-1], at=at)

    def unpack(self, at: int, *parts: Any) -> Node:
        *names, value, body = parts
        return syntax.Unpack(_distinct(names), value, body, at=at)

    def proc(self, at: int, parameters: Sequence[Token], body: Node) -> syntax.Proc:
        return syntax.Proc(_distinct(parameters), body, self.dialect.separator, at=at)

    def call(self, at: int, rator: Node, rands: tuple[Node, ...]) -> Node:
        return syntax.Call(rator, rands, at=at)

    def procedure(self, at: int, name: Token, parameters: Sequence[Token], body: Node) -> tuple[Token, Node]:
        return name, self.proc(at, parameters, body)

    def letrec(self, at: int, procedures: Sequence[tuple[Token, syntax.Proc]], body: Node) -> Node:
        names = _distinct([name for name, _ in procedures])
        return syntax.Letrec(names, tuple(proc for _, proc in procedures), body, at=at)

    def _sequence(self, at: int, *items: Any) -> tuple[Any, ...]:
        return items

    bindings = procedures = parameters = operands = _sequence


def _distinct(names: Sequence[Token]) -> Names:
    seen = set()
    for name in names:
        if name in seen:
            message = f"{quoted(name)} is bound twice here"
            raise Stuck("syntax", message, name.start_pos or 0, contested=["repeated-name"])
        seen.add(name)
    return tuple(map(str, names))
