"""The abstract syntax: what each form holds, how it is written, and where its names are in scope."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reference.core.limits import STEPS_PER_TURN
from reference.core.numbers import numeral
from reference.core.printing import each_after, separated
from reference.core.trees import Break, Layout, Names, Node

Scopes = Sequence[tuple[Node, Names]]


@dataclass(frozen=True)
class Program(Node):
    body: Node
    initial: tuple[tuple[str, int], ...]

    def layout(self) -> Layout:
        return [self.body]

    def scopes(self) -> Scopes:
        return [(self.body, tuple(name for name, _ in self.initial))]


@dataclass(frozen=True)
class Const(Node):
    rule = "const"
    value: int | bool

    def layout(self) -> Layout:
        return [str(self.value).lower() if isinstance(self.value, bool) else numeral(self.value)]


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
    operands: tuple[Node, ...]

    def layout(self) -> Layout:
        if self.operator == "emptylist":
            return [self.operator]
        return [f"{self.operator}(", *separated(self.operands, ",", Break(len(self.operator) + 1)), ")"]


@dataclass(frozen=True)
class If(Node):
    rule = "if_"
    test: Node
    consequent: Node
    alternative: Node

    def layout(self) -> Layout:
        return ["if ", self.test, Break(), "then ", self.consequent, Break(), "else ", self.alternative]


@dataclass(frozen=True)
class Cond(Node):
    rule = "cond"
    clauses: tuple[Clause, ...]

    def layout(self) -> Layout:
        return ["cond", *each_after(Break(2), ([clause] for clause in self.clauses)), Break(), "end"]


@dataclass(frozen=True)
class Clause(Node):
    test: Node
    result: Node

    def layout(self) -> Layout:
        return [self.test, Break(), "==> ", self.result]


@dataclass(frozen=True)
class Let(Node):
    rule = "let"
    names: Names
    values: tuple[Node, ...]
    body: Node

    def layout(self) -> Layout:
        return binding_form("let", _equations(self.names, self.values), self.body)

    def scopes(self) -> Scopes:
        return [*((value, ()) for value in self.values), (self.body, self.names)]


@dataclass(frozen=True)
class LetStar(Node):
    rule = "let_star"
    names: Names
    values: tuple[Node, ...]
    body: Node

    def layout(self) -> Layout:
        return binding_form("let*", _equations(self.names, self.values), self.body)

    def scopes(self) -> Scopes:
        return [(part, self.names[:index]) for index, part in enumerate((*self.values, self.body))]


@dataclass(frozen=True)
class Unpack(Node):
    rule = "unpack"
    names: Names
    value: Node
    body: Node

    def layout(self) -> Layout:
        return binding_form("unpack", [[" ".join([*self.names, "= "]), self.value]], self.body)

    def scopes(self) -> Scopes:
        return [(self.value, ()), (self.body, self.names)]


@dataclass(frozen=True)
class Proc(Node):
    rule = "proc"
    parameters: Names
    body: Node
    separator: str

    @property
    def heading(self) -> str:
        return f"({self.separator.join(self.parameters)})"

    def layout(self) -> Layout:
        return [f"proc {self.heading}", Break(2), self.body]

    def scopes(self) -> Scopes:
        return [(self.body, self.parameters)]


@dataclass(frozen=True)
class Call(Node):
    rule = "call"
    cost = STEPS_PER_TURN
    rator: Node
    rands: tuple[Node, ...]

    def layout(self) -> Layout:
        return ["(", *separated((self.rator, *self.rands), Break(1)), ")"]


@dataclass(frozen=True)
class Letrec(Node):
    rule = "letrec"
    names: Names
    procs: tuple[Proc, ...]
    body: Node

    def layout(self) -> Layout:
        pairs = zip(self.names, self.procs, strict=True)
        return binding_form("letrec", ([f"{name}{p.heading} = ", p.body] for name, p in pairs), self.body)

    def scopes(self) -> Scopes:
        return [(part, self.names) for part in (*self.procs, self.body)]


def binding_form(keyword: str, bindings: Iterable[Layout], body: Node) -> Layout:
    aligned = each_after(Break(len(keyword) + 1), bindings)
    return [keyword + " " * bool(aligned), *aligned[1:], Break(), "in ", body]


def _equations(names: Names, values: Iterable[Node]) -> Iterable[Layout]:
    return ([f"{name} = ", value] for name, value in zip(names, values, strict=True))
