"""The abstract syntax, how it is built from the grammar's rules, and how it shrinks."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from reference.core.errors import Stuck, quoted
from reference.core.parsing import Builders
from reference.core.printing import separated
from reference.core.shrinking import without_one
from reference.core.trees import Break, Layout, Names, Node, Scopes, descendants
from reference.core.values import Number, numeral, read_integer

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

    def scopes(self) -> Scopes:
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


def _number(text: str, at: int) -> Node:
    above, _, below = text.partition("/")
    if not above.lstrip("+-").isdigit():
        raise Stuck("syntax", f"{quoted(text)} is a decimal; write an integer, or a fraction like 1/3", at)
    denominator = read_integer(below or "1")
    if denominator == 0:
        raise Stuck("syntax", f"the fraction {quoted(text)} has 0 below the line", at)
    return Const(simplest(Fraction(read_integer(above), denominator)), at=at)


BUILDERS: Builders = {
    "start": lambda *forms, at: Program(forms, at=at),
    "define": Define,
    "number": _number,
    "boolean": lambda text, at: Const(text == "#t", at=at),
    "var": Var,
    "operator": lambda symbol, at: symbol,
    "operation": Operation,
    "if_": If,
}


def shrinks(node: Node, parent: Node | None) -> Iterator[Node]:
    """Yield simpler forms that could stand in the node's place."""
    if isinstance(node, Program):
        yield from (shorter for shorter in without_one(node, "forms") if shorter.forms)
    elif isinstance(node, Define):
        yield node.value
    else:
        yield from (part for part in descendants(node) if part is not node)
        yield from map(Const, (0, 1, 2, -1, True, False))
