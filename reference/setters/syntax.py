"""The abstract syntax, how it is built from the grammar's rules, and how it shrinks."""

from collections.abc import Iterator
from dataclasses import dataclass

from reference.core.errors import STEPS_PER_TURN, Stuck, quoted
from reference.core.parsing import Builders
from reference.core.printing import separated
from reference.core.shrinking import without_one
from reference.core.trees import Break, Layout, Names, Node, Scopes, descendants
from reference.infix.syntax import INFIX_BUILDERS, Expression, Literal, arithmetic_shrinks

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

    def scopes(self) -> Scopes:
        return [(self.body, (VAR, self.parameter, self.name))]


@dataclass(frozen=True)
class Block(Node):
    rule = "block"
    declarations: tuple[Declaration, ...]
    statements: tuple[Node, ...]

    def layout(self) -> Layout:
        parts = separated((*self.declarations, *self.statements), ";", Break(2))
        return ["begin", Break(2), *parts, Break(), "end"]

    def scopes(self) -> Scopes:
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


def _block(*parts: Node, at: int) -> Block:
    declarations = tuple(part for part in parts if isinstance(part, Declaration))
    return Block(declarations, parts[len(declarations) :], at=at)


def _zero(digits: str, at: int) -> None:
    if digits != "0":
        raise Stuck("syntax", f"a test can only compare with 0, but found {quoted(digits)}", at)


BUILDERS: Builders = {
    **INFIX_BUILDERS,
    "start": lambda block, at: Program(block.declarations, block.statements, at=at),
    "block": _block,
    "plain": Plain,
    "with_setter": WithSetter,
    "assignment": Assign,
    "write": lambda value, at: Assign(VAR, value, at=at),
    "skip": lambda word, at: Skip(at=at),
    "if_": lambda test, zero, consequent, alternative, at: If(test, consequent, alternative, at=at),
    "loop": lambda test, zero, body, at: While(test, body, at=at),
    "zero": _zero,
}


def shrinks(node: Node, parent: Node | None) -> Iterator[Node]:
    """Yield simpler forms that could stand in the node's place."""
    if isinstance(node, Expression):
        yield from arithmetic_shrinks(node)
    elif isinstance(node, WithSetter):
        yield Plain(node.name, Literal(0))
    elif isinstance(node, Program):
        yield from (inner for inner in _statements_in(node) if isinstance(inner, Block))
    elif not isinstance(node, Declaration):
        yield Skip()
        yield from _statements_in(node)
    if isinstance(node, Assign):
        yield Assign(VAR, node.value)
    if isinstance(node, Block):
        yield from _shortened(node)


def _statements_in(node: Node) -> Iterator[Node]:
    return (
        part
        for part in descendants(node)
        if part is not node and not isinstance(part, Expression | Declaration)
    )


def _shortened(block: Block) -> Iterator[Node]:
    yield from without_one(block, "declarations")
    if block.statements[1:]:
        yield from without_one(block, "statements")
    for index, inner in enumerate(block.statements):
        if isinstance(inner, Block):
            statements = (*block.statements[:index], *inner.statements, *block.statements[index + 1 :])
            yield Block(block.declarations + inner.declarations, statements)
