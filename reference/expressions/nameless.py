"""The second engine: the program is translated, and then runs over ribs, with no names at all."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from reference.core.errors import Stuck
from reference.core.limits import DEFAULT_STEPS
from reference.core.semantics import Bindings, Premises, Tail
from reference.core.trees import Node, children
from reference.expressions.nameless_syntax import (
    LexVar,
    NamelessLet,
    NamelessLetrec,
    NamelessProc,
    NamelessUnpack,
)
from reference.expressions.rules import Rules
from reference.expressions.syntax import Program
from reference.expressions.translator import Translator
from reference.expressions.values import Closure, Value


@dataclass(slots=True, eq=False, repr=False)
class Rib:
    values: list[Value]
    outer: Any

    def at(self, depth: int, position: int) -> Value:
        rib = self
        for _ in range(depth):
            rib = rib.outer
        return rib.values[position]


class NamelessRules(Rules):
    def var(self, exp: LexVar, ribs: Rib) -> Value:
        return ribs.at(exp.depth, exp.position)

    def let(self, exp: NamelessLet, ribs: Rib) -> Premises:
        values = yield from self.each(exp.values, ribs)
        return Tail(exp.body, Rib(values, ribs))

    def unpack(self, exp: NamelessUnpack, ribs: Rib) -> Premises:
        values = self.unpacked((yield exp.value, ribs), exp.length, exp.value)
        return Tail(exp.body, Rib(values, ribs))

    def letrec(self, exp: NamelessLetrec, ribs: Rib) -> Tail:
        circular = Rib([], ribs)
        circular.values += [Closure(proc, circular) for proc in exp.procs]
        return Tail(exp.body, circular)

    def enter(self, closure: Closure, arguments: list[Value], caller: Rib) -> Rib:
        return Rib(arguments, closure.env)

    def arity(self, closure: Closure) -> int:
        return int(closure.proc.arity)

    def program(self, tree: Program) -> Any:
        try:
            body = Translator(DEFAULT_STEPS).translation(tree)
        except Stuck:
            if self.observer:  # Nothing runs, so the derivation is stuck at its root.
                self.observer.begin(tree.body, None, tail=False)
                self.observer.name("translate")
            raise
        ribs = None
        for _, value in reversed(tree.initial):
            ribs = Rib([value], ribs)
        return self.observe(self.derive(body, ribs), tree)

    def bindings_used(self, node: Node, env: Rib) -> Bindings:
        return [(f"{depth}.{position}", env.at(depth, position)) for depth, position in _free_addresses(node)]


def _free_addresses(root: Node) -> list[tuple[int, int]]:
    found = set()
    pending = [(root, 0)]
    while pending:
        node, ribs = pending.pop()
        if isinstance(node, LexVar) and node.depth >= ribs:
            found.add((node.depth - ribs, node.position))
        pending += [(child, ribs + _adds_rib(node, child)) for child in children(node)]
    return sorted(found)


def _adds_rib(node: Node, child: Node) -> bool:
    if isinstance(node, NamelessLet | NamelessUnpack):
        return child is node.body
    return isinstance(node, NamelessProc | NamelessLetrec)
