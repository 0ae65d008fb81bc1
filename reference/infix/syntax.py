"""Arithmetic expressions: their trees, how they are built from the grammar, and how they shrink."""

from collections.abc import Iterator
from dataclasses import dataclass

from reference.core.parsing import Builders
from reference.core.trees import Break, Layout, Names, Node, descendants
from reference.core.values import numeral, read_integer


@dataclass(frozen=True)
class Expression(Node):
    pass


@dataclass(frozen=True)
class Literal(Expression):
    rule = "const"
    value: int

    def layout(self) -> Layout:
        return [numeral(self.value)]


@dataclass(frozen=True)
class Variable(Expression):
    rule = "var"
    name: str

    def layout(self) -> Layout:
        return [self.name]

    def mentions(self) -> Names:
        return (self.name,)


@dataclass(frozen=True)
class Infix(Expression):
    rule = "infix"
    operator: str
    left: Node
    right: Node

    def layout(self) -> Layout:
        level = _precedence(self)
        return [*_grouped(self.left, level), Break(), f"{self.operator} ", *_grouped(self.right, level + 1)]


def _precedence(node: Node) -> int:
    if not isinstance(node, Infix):
        return 3
    return 2 if node.operator == "*" else 1


def _grouped(node: Node, needed: int) -> Layout:
    return [node] if _precedence(node) >= needed else ["(", node, ")"]


INFIX_BUILDERS: Builders = {
    "literal": lambda *sign_and_digits, at: Literal(read_integer("".join(sign_and_digits)), at=at),
    "variable": Variable,
    **dict.fromkeys(
        ("sum", "product"), lambda left, operator, right, at: Infix(operator, left, right, at=at)
    ),
}


def arithmetic_shrinks(exp: Node) -> Iterator[Node]:
    yield from (part for part in descendants(exp) if part is not exp)
    yield from map(Literal, (0, 1, 2, -1))
