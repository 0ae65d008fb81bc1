"""The forms that take the place of those with names. The other forms stay as they are."""

from dataclasses import dataclass

from reference.core.trees import Break, Layout, Node
from reference.expressions.syntax import binding_form


@dataclass(frozen=True)
class LexVar(Node):
    rule = "var"
    depth: int
    position: int

    def layout(self) -> Layout:
        return [f"%lexvar {self.depth} {self.position}"]


@dataclass(frozen=True)
class NamelessLet(Node):
    rule = "let"
    values: tuple[Node, ...]
    body: Node

    def layout(self) -> Layout:
        return binding_form("%let", ([value] for value in self.values), self.body)


@dataclass(frozen=True)
class NamelessUnpack(Node):
    rule = "unpack"
    length: int
    value: Node
    body: Node

    def layout(self) -> Layout:
        return binding_form("%unpack", [[self.value]], self.body)


@dataclass(frozen=True)
class NamelessProc(Node):
    rule = "proc"
    arity: int
    body: Node

    def layout(self) -> Layout:
        return ["%nameless-proc", Break(2), "(", self.body, ")"]


@dataclass(frozen=True)
class NamelessLetrec(Node):
    rule = "letrec"
    procs: tuple[NamelessProc, ...]
    body: Node

    def layout(self) -> Layout:
        return binding_form("%letrec", ([proc.body] for proc in self.procs), self.body)
