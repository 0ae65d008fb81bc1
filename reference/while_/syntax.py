"""The abstract syntax, how it is built from the grammar's rules, and how it shrinks."""

from collections.abc import Iterator
from dataclasses import dataclass

from reference.core.errors import STEPS_PER_TURN
from reference.core.parsing import Builders
from reference.core.printing import separated
from reference.core.shrinking import without_one
from reference.core.trees import Break, Layout, Node
from reference.infix.syntax import INFIX_BUILDERS, Expression, Infix, Variable, arithmetic_shrinks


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


BUILDERS: Builders = {
    **INFIX_BUILDERS,
    "start": lambda *instructions, at: Instructions(instructions, at=at),
    "assignment": Assign,
    "loop": While,
    "application": Apply,
    "name": Variable,
}


def shrinks(node: Node, parent: Node | None) -> Iterator[Node]:
    """Yield simpler forms that could stand in the node's place."""
    if isinstance(parent, Apply) and node is parent.operator:
        yield from map(Variable, "+-*")
    elif isinstance(node, Expression):
        yield from arithmetic_shrinks(node)
        if isinstance(node, Apply) and not node.operator.name.isalpha():
            yield Infix(node.operator.name, node.left, node.right)
    elif isinstance(node, While):
        yield node.body
    elif isinstance(node, Instructions):
        yield from without_one(node, "instructions")
        for index in range(1, len(node.instructions)):
            yield Instructions(node.instructions[:index])
            yield Instructions(node.instructions[index:])
