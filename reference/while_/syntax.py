"""The abstract syntax, and how it is built from the grammar's rules."""

from dataclasses import dataclass

from lark import Token

from reference.core.limits import STEPS_PER_TURN
from reference.core.printing import separated
from reference.core.trees import Break, Layout, Node
from reference.infix.syntax import Expression, InfixBuilder, Variable


@dataclass(frozen=True)
class Instructions(Node):
    rule = "sequence"
    instructions: tuple[Node, ...]

    def layout(self) -> Layout:
        return separated(self.instructions, Break())


@dataclass(frozen=True)
class Assign(Node):
    rule = "assign"
    name: str
    value: Node

    def layout(self) -> Layout:
        return [f"{self.name} = ", self.value]


@dataclass(frozen=True)
class While(Node):
    rule = "while_"
    cost = STEPS_PER_TURN
    test: Node
    body: Instructions

    def layout(self) -> Layout:
        body: Layout = [Break(2), self.body] if self.body.instructions else []
        return ["while (", self.test, ") {", *body, Break(), "}"]


@dataclass(frozen=True)
class Apply(Expression):
    rule = "apply"
    operator: Variable
    left: Node
    right: Node

    def layout(self) -> Layout:
        return [self.operator, "(", self.left, ",", Break(len(self.operator.name) + 1), self.right, ")"]


class Builder(InfixBuilder):
    def start(self, at: int, *instructions: Node) -> Node:
        return Instructions(instructions, at=at)

    def assignment(self, at: int, name: Token, value: Node) -> Node:
        return Assign(str(name), value, at=at)

    def loop(self, at: int, test: Node, body: Instructions) -> Node:
        return While(test, body, at=at)

    def application(self, at: int, operator: Variable, left: Node, right: Node) -> Node:
        return Apply(operator, left, right, at=at)

    name = InfixBuilder.variable
