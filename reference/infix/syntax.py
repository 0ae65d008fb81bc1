"""Arithmetic expressions, and how they are built from the grammar's rules."""

from dataclasses import dataclass

from lark import Token

from reference.core.numbers import numeral, read_integer
from reference.core.trees import Break, Layout, Names, Node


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


class InfixBuilder:
    def literal(self, at: int, *sign_and_digits: Token) -> Node:
        return Literal(read_integer("".join(sign_and_digits)), at=at)

    def variable(self, at: int, name: Token) -> Node:
        return Variable(str(name), at=at)

    def sum(self, at: int, left: Node, operator: Token, right: Node) -> Node:
        return Infix(str(operator), left, right, at=at)

    product = sum
