"""The second engine: names are translated to lexical addresses, and the same rules then run without them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from reference.core.errors import DEFAULT_STEPS, Stuck
from reference.core.semantics import Bindings, Premises, Semantics, unbound
from reference.core.trees import Layout, Names, Node, children, with_children
from reference.expressions.evaluator import Environment, Evaluator
from reference.expressions.syntax import Binder, Expression, Program, Ribs, Var

StaticEnvironment = tuple[Names, "StaticEnvironment"] | None
"""The names of the innermost rib, and the rest. It has the shape of the environment at run time."""


@dataclass(frozen=True)
class LexVar(Node):
    rule = "var"
    depth: int
    position: int

    def layout(self) -> Layout:
        return [f"%lexvar {self.depth} {self.position}"]


class Translator(Semantics):
    """Has a rule for variables, and one for all the other forms."""

    def var(self, exp: Var, senv: StaticEnvironment) -> Node:
        return LexVar(*self.apply_senv(senv, exp), at=exp.at)

    def apply_senv(self, senv: StaticEnvironment, var: Var) -> tuple[int, int]:
        """Return how many ribs out the name is bound, and where in that rib."""
        depth = 0
        while senv:
            names, senv = senv
            if var.name in names:
                return depth, names.index(var.name)
            depth += 1
        raise unbound(var.name, var)

    def form(self, exp: Node, senv: StaticEnvironment) -> Premises:
        """Translate each part, under the ribs that the form adds there."""
        if isinstance(exp, Expression):
            self.by(exp.rule_name)
        parts = []
        for part, ribs in self.ribs(exp):
            inner = reduce(lambda outer, names: (names, outer), ribs, senv)
            parts.append(
                (yield part, inner) if isinstance(part, Expression) else (yield from self.form(part, inner))
            )
        translated = with_children(exp, parts)
        return translated.without_names() if isinstance(translated, Binder) else translated

    def ribs(self, exp: Node) -> Ribs:
        return _ribs(exp)

    def __getattr__(self, rule: str) -> Any:
        return self.form

    def translation(self, program: Program) -> Node:
        senv: StaticEnvironment = None
        for name, _ in reversed(program.initial):
            senv = (name,), senv
        translated: Node = self.derive(program.body, senv)
        return translated

    def program(self, tree: Program) -> str:
        return self.notation.one_line(self.translation(tree))


class NamelessEvaluator(Evaluator):
    def apply_env(self, env: Any, var: LexVar) -> Any:
        for _ in range(var.depth):
            env = env.outer
        return env.values[var.position]

    def program(self, tree: Program) -> Any:
        try:
            body = Translator(DEFAULT_STEPS).translation(tree)
        except Stuck:
            if self.observer:  # Nothing runs, so the derivation is stuck at its root.
                self.observer.begin(tree.body, None, tail=False)
                self.observer.name("translate")
            raise
        return super().program(replace(tree, body=body))

    def bindings_used(self, node: Node, env: Environment) -> Bindings:
        return [(f"{d}.{p}", self.apply_env(env, LexVar(d, p))) for d, p in _free_addresses(node)]


def _ribs(exp: Node) -> Ribs:
    return exp.ribs() if isinstance(exp, Binder) else [(child, []) for child in children(exp)]


def _free_addresses(root: Node) -> list[tuple[int, int]]:
    found = set()
    pending = [(root, 0)]
    while pending:
        node, ribs = pending.pop()
        if isinstance(node, LexVar) and node.depth >= ribs:
            found.add((node.depth - ribs, node.position))
        pending += [(child, ribs + len(added)) for child, added in _ribs(node)]
    return sorted(found)
