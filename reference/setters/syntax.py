"""The abstract syntax, and how it is built from the grammar's rules."""

from collections.abc import Sequence
from dataclasses import dataclass

from lark import Token

from reference.core.errors import Stuck, quoted
from reference.core.limits import STEPS_PER_TURN
from reference.core.printing import separated
from reference.core.trees import Break, Layout, Names, Node
from reference.infix.syntax import InfixBuilder

VAR = "var"
"""Inside a setter, the name of the location that it guards. Being reserved, it is nobody else's."""


@dataclass(frozen=True)
class Declaration(Node):
    name: str


@dataclass(frozen=True)
class Plain(Declaration):
    rule = "declare"
    value: Node

    def layout(self) -> Layout:
        return [f"var {self.name} = ", self.value]


@dataclass(frozen=True)
class WithSetter(Declaration):
    rule = "declare_setter"
    parameter: str
    body: Node

    def layout(self) -> Layout:
        return [f"var {self.name} set to {self.parameter} by", Break(2), self.body]

    def scopes(self) -> Sequence[tuple[Node, Names]]:
        return [(self.body, (VAR, self.parameter, self.name))]


@dataclass(frozen=True)
class Block(Node):
    rule = "block"
    declarations: tuple[Declaration, ...]
    statements: tuple[Node, ...]

    def layout(self) -> Layout:
        parts = separated((*self.declarations, *self.statements), ";", Break(2))
        return ["begin", Break(2), *parts, Break(), "end"]

    def scopes(self) -> Sequence[tuple[Node, Names]]:
        names = tuple(declaration.name for declaration in self.declarations)
        return [(part, names[:index]) for index, part in enumerate((*self.declarations, *self.statements))]


@dataclass(frozen=True)
class Program(Block):
    rule = "outermost"


@dataclass(frozen=True)
class Assign(Node):
    rule = "assign"
    name: str
    value: Node

    def layout(self) -> Layout:
        return [f"{self.name} := ", self.value]

    def mentions(self) -> Names:
        return (self.name,)


@dataclass(frozen=True)
class Skip(Node):
    rule = "skip"

    def layout(self) -> Layout:
        return ["skip"]


@dataclass(frozen=True)
class If(Node):
    rule = "if_"
    test: Node
    consequent: Node
    alternative: Node

    def layout(self) -> Layout:
        return [
            "if ",
            self.test,
            " = 0",
            Break(),
            "then ",
            self.consequent,
            Break(),
            "else ",
            self.alternative,
        ]


@dataclass(frozen=True)
class While(Node):
    rule = "while_"
    cost = STEPS_PER_TURN
    test: Node
    body: Node

    def layout(self) -> Layout:
        return ["while ", self.test, " <> 0 do", Break(2), self.body]


class Builder(InfixBuilder):
    def start(self, at: int, block: Block) -> Node:
        return Program(block.declarations, block.statements, at=at)

    def block(self, at: int, *parts: Node) -> Node:
        declarations = tuple(part for part in parts if isinstance(part, Declaration))
        return Block(declarations, parts[len(declarations) :], at=at)

    def plain(self, at: int, name: Token, value: Node) -> Node:
        return Plain(str(name), value, at=at)

    def with_setter(self, at: int, name: Token, parameter: Token, body: Node) -> Node:
        return WithSetter(str(name), str(parameter), body, at=at)

    def assignment(self, at: int, name: Token, value: Node) -> Node:
        return Assign(str(name), value, at=at)

    def write(self, at: int, value: Node) -> Node:
        return Assign(VAR, value, at=at)

    def skip(self, at: int, _: Token) -> Node:
        return Skip(at=at)

    def if_(self, at: int, test: Node, _: None, consequent: Node, alternative: Node) -> Node:
        return If(test, consequent, alternative, at=at)

    def loop(self, at: int, test: Node, _: None, body: Node) -> Node:
        return While(test, body, at=at)

    def zero(self, at: int, digits: Token) -> None:
        if digits != "0":
            raise Stuck("syntax", f"a test can only compare with 0, but found {quoted(digits)}", at)
