"""The abstract syntax, and how it is built from the grammar's rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from lark import Token

from reference.core.errors import Stuck, quoted
from reference.core.numbers import Number, numeral, read_integer
from reference.core.printing import separated
from reference.core.trees import Break, Layout, Names, Node

Value = Number | bool


def written(value: Value) -> str:
    if isinstance(value, bool):
        return "#t" if value else "#f"
    return numeral(value)


def simplest(value: Value) -> Value:
    """A whole fraction is an integer."""
    return value.numerator if isinstance(value, Fraction) and value.denominator == 1 else value


@dataclass(frozen=True)
class Program(Node):
    rule = "forms"
    forms: tuple[Node, ...]

    def layout(self) -> Layout:
        return separated(self.forms, Break())

    def scopes(self) -> Sequence[tuple[Node, Names]]:
        scopes = []
        defined: Names = ()
        for form in self.forms:
            scopes.append((form, defined))
            defined += (form.name,) if isinstance(form, Define) else ()
        return scopes


@dataclass(frozen=True)
class Define(Node):
    rule = "define"
    name: str
    value: Node

    def layout(self) -> Layout:
        return [f"(define {self.name}", Break(2), self.value, ")"]


@dataclass(frozen=True)
class Const(Node):
    rule = "const"
    value: Value

    def layout(self) -> Layout:
        return [written(self.value)]


@dataclass(frozen=True)
class Var(Node):
    rule = "var"
    name: str

    def layout(self) -> Layout:
        return [self.name]

    def mentions(self) -> Names:
        return (self.name,)


@dataclass(frozen=True)
class Operation(Node):
    rule = "operation"
    operator: str
    left: Node
    right: Node

    def layout(self) -> Layout:
        return [f"({self.operator} ", self.left, Break(len(self.operator) + 2), self.right, ")"]


@dataclass(frozen=True)
class If(Node):
    rule = "if_"
    test: Node
    consequent: Node
    alternative: Node

    def layout(self) -> Layout:
        return ["(if ", *separated((self.test, self.consequent, self.alternative), Break(4)), ")"]


class Builder:
    def start(self, at: int, *forms: Node) -> Node:
        return Program(forms, at=at)

    def define(self, at: int, name: Token, value: Node) -> Node:
        return Define(str(name), value, at=at)

    def number(self, at: int, text: Token) -> Node:
        if text.type == "DECIMAL":
            raise Stuck(
                "syntax", f"{quoted(text)} is a decimal; write an integer, or a fraction like 1/3", at
            )
        above, _, below = text.partition("/")
        denominator = read_integer(below or "1")
        if denominator == 0:
            raise Stuck("syntax", f"the fraction {quoted(text)} has 0 below the line", at)
        return Const(simplest(Fraction(read_integer(above), denominator)), at=at)

    def boolean(self, at: int, text: Token) -> Node:
        return Const(text == "#t", at=at)

    def var(self, at: int, name: Token) -> Node:
        return Var(str(name), at=at)

    def operator(self, at: int, symbol: Token) -> str:
        return str(symbol)

    def operation(self, at: int, operator: str, left: Node, right: Node) -> Node:
        return Operation(operator, left, right, at=at)

    def if_(self, at: int, test: Node, consequent: Node, alternative: Node) -> Node:
        return If(test, consequent, alternative, at=at)
