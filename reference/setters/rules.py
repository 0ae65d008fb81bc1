"""The environment ρ maps a name to a location and a setter. The store σ maps a location to an integer.

A location is an object that holds its integer, so the store is all of them together, and is changed in place.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from reference.core.derivation import show_bindings
from reference.core.errors import STEPS_PER_TURN, Stuck
from reference.core.semantics import Bindings, Premises, Tail, unbound
from reference.core.trees import Node, free_names
from reference.infix.rules import Arithmetic
from reference.infix.syntax import Expression, Literal, Variable
from reference.setters.syntax import (
    VAR,
    Assign,
    Block,
    Declaration,
    If,
    Plain,
    Program,
    Skip,
    While,
    WithSetter,
)

DONE = "done"
"""A statement has no value. What it concludes with is the store."""


@dataclass(slots=True, eq=False)
class Location:
    contents: int


@dataclass(slots=True, eq=False, repr=False)
class Setter:
    declaration: WithSetter
    location: Location
    env: Environment


@dataclass(slots=True, eq=False, repr=False)
class Binding:
    name: str
    location: Location
    setter: Setter | None
    outer: Environment


Environment = Binding | None


def find(name: str, env: Environment) -> Binding | None:
    while env and env.name != name:
        env = env.outer
    return env


class Rules(Arithmetic):
    def var(self, exp: Variable, env: Environment) -> int:
        """ρ, σ ⊢ x ⇓ σ(location of x in ρ)"""
        return self.binding(exp, env).location.contents

    def declare(self, declaration: Plain, env: Environment) -> Premises:
        """ρ, σ ⊢ e ⇓ n   l is fresh
        ──────────────────────────────────
        ρ, σ ⊢ var x = e ⇓ [x=l]ρ, [l=n]σ
        """
        return Binding(declaration.name, Location((yield declaration.value, env)), None, env)

    def declare_setter(self, declaration: WithSetter, env: Environment) -> Binding:
        """l is fresh
        ──────────────────────────────────────────────────────────────
        ρ, σ ⊢ var x set to y by S ⇓ [x=(l, ⟨x, y, S, l, ρ⟩)]ρ, [l=0]σ
        """
        self.by("declare-setter")
        location = Location(0)
        return Binding(declaration.name, location, Setter(declaration, location, env), env)

    def assign(self, statement: Assign, env: Environment) -> Premises:
        """ρ(x) = l   ρ, σ ⊢ e ⇓ n          ρ(x) = (l, s)   ρ, σ ⊢ e ⇓ n   the setter s runs on n, giving σ′
        ───────────────────────          ────────────────────────────────────────────────────────────────
        ρ, σ ⊢ x := e ⇓ [l=n]σ           ρ, σ ⊢ x := e ⇓ σ′
        """
        target = self.binding(statement, env)
        self.by("call-setter" if target.setter else "write" if statement.name == VAR else "store")
        value = yield statement.value, env
        if target.setter:
            return self.call(target.setter, value, env)
        target.location.contents = value
        return DONE

    def call(self, setter: Setter, value: int, caller: Environment) -> Any:
        """The body runs in the environment of the declaration, extended with var, y and x."""
        self.spend(STEPS_PER_TURN)
        declaration = setter.declaration
        env = Binding(VAR, setter.location, None, self.scope_of(setter, caller))
        env = Binding(declaration.parameter, Location(value), None, env)
        return Tail(declaration.body, self.itself(setter, env))

    def scope_of(self, setter: Setter, caller: Environment) -> Environment:
        return setter.env

    def itself(self, setter: Setter, env: Environment) -> Binding:
        """Inside its own setter, a variable has that same setter, and reads 0."""
        return Binding(setter.declaration.name, Location(0), setter, env)

    def skip(self, statement: Skip, env: Environment) -> str:
        """ρ, σ ⊢ skip ⇓ σ"""
        return DONE

    def if_(self, statement: If, env: Environment) -> Premises:
        """ρ, σ ⊢ e ⇓ 0   ρ, σ ⊢ S₁ ⇓ σ′              ρ, σ ⊢ e ⇓ n ≠ 0   ρ, σ ⊢ S₂ ⇓ σ′
        ────────────────────────────────────       ────────────────────────────────────
        ρ, σ ⊢ if e = 0 then S₁ else S₂ ⇓ σ′       ρ, σ ⊢ if e = 0 then S₁ else S₂ ⇓ σ′
        """
        if (yield statement.test, env) == 0:
            self.by("if-zero")
            return Tail(statement.consequent, env)
        self.by("if-nonzero")
        return Tail(statement.alternative, env)

    def while_(self, loop: While, env: Environment) -> Premises:
        """ρ, σ ⊢ e ⇓ 0                       ρ, σ ⊢ e ⇓ n ≠ 0   ρ, σ ⊢ S ⇓ σ′   ρ, σ′ ⊢ while … ⇓ σ″
        ────────────────────────────       ───────────────────────────────────────────────────────
        ρ, σ ⊢ while e <> 0 do S ⇓ σ       ρ, σ ⊢ while e <> 0 do S ⇓ σ″
        """
        if not self.goes_on((yield loop.test, env)):
            self.by("while-done")
            return DONE
        self.by("while-turn")
        yield loop.body, env
        return Tail(loop, env)

    def block(self, block: Block, env: Environment) -> Premises:
        """The declarations extend ρ in order. The statements run in order, in the extended ρ."""
        env = yield from self.declarations(block, env)
        yield from self.each(block.statements[:-1], env)
        return Tail(block.statements[-1], env)

    def outermost(self, block: Program, env: Environment) -> Premises:
        """A block, whose variables are read once it is done."""
        self.by("block")
        env = yield from self.declarations(block, env)
        yield from self.each(block.statements, env)
        newest_first = []
        while env:
            newest_first.append((env.name, env.location.contents))
            env = env.outer
        return dict(reversed(newest_first))

    def declarations(self, block: Block, env: Environment) -> Premises:
        for declaration in block.declarations:
            env = yield declaration, env
        return env

    def binding(self, node: Variable | Assign, env: Environment) -> Binding:
        if found := find(node.name, env):
            return found
        if node.name == VAR:
            raise Stuck("unbound", "'var :=' is outside any setter", node.at)
        raise unbound(node.name, node)

    def program(self, tree: Program) -> Any:
        return self.derive(tree, None)

    def bindings_used(self, node: Node, env: Environment) -> Bindings:
        names = free_names(node) if env else ()
        return [(name, found.location.contents) for name in names if (found := find(name, env))]

    def closed(self, node: Node, env: Environment) -> Node | None:
        """Declare the free names, unless one has a setter. An expression's value goes into a variable."""
        found = [binding for name in free_names(node) if (binding := find(name, env))]
        if any(binding.setter or binding.name == VAR for binding in found):
            return None
        known = tuple(Plain(binding.name, Literal(binding.location.contents)) for binding in found)
        last = Plain("result", node) if isinstance(node, Expression) else node
        return (
            Program((*known, last), (Skip(),)) if isinstance(last, Declaration) else Program(known, (last,))
        )

    def show_conclusion(self, node: Node, env: Environment, value: Any) -> str:
        if isinstance(node, Expression):
            return self.show(value)
        if isinstance(node, Declaration):
            return show_bindings([(node.name, value.location.contents)], self.show)
        after = list(value.items()) if isinstance(node, Program) else self.bindings_used(node, env)
        return show_bindings(after, self.show)
