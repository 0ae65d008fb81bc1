"""The first engine: an environment maps names to values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from reference.core.semantics import Bindings, Premises, Tail, unbound
from reference.core.trees import Names, Node, free_names
from reference.expressions.rules import Rules
from reference.expressions.syntax import Let, Letrec, LetStar, Program, Unpack, Var
from reference.expressions.values import Closure, Value


@dataclass(slots=True, eq=False, repr=False)
class Environment:
    names: Names
    values: list[Any]
    outer: Environment | None

    def lookup(self, name: str) -> Any:
        """None if the name is not bound."""
        env: Environment | None = self
        while env:
            if name in env.names:
                return env.values[env.names.index(name)]
            env = env.outer
        return None


class NamedRules(Rules):
    def var(self, exp: Var, env: Environment) -> Any:
        """ρ ⊢ x ⇓ ρ(x)"""
        value = env.lookup(exp.name)
        if value is None:
            raise unbound(exp.name, exp)
        return value

    def let(self, exp: Let, env: Environment) -> Premises:
        """ρ ⊢ eᵢ ⇓ vᵢ   [x=v…]ρ ⊢ e ⇓ w
        ──────────────────────────────
        ρ ⊢ let x = e … in e ⇓ w
        """
        values = yield from self.each(exp.values, env)
        return Tail(exp.body, self.extend(env, exp.names, values))

    def let_star(self, exp: LetStar, env: Environment) -> Premises:
        """ρ ⊢ e₁ ⇓ v₁   [x₁=v₁]ρ ⊢ e₂ ⇓ v₂  …  [xₙ=vₙ]…[x₁=v₁]ρ ⊢ e ⇓ w
        ──────────────────────────────────────────────────────────────
        ρ ⊢ let* x₁ = e₁ … xₙ = eₙ in e ⇓ w
        """
        self.by("let*")
        for name, value in zip(exp.names, exp.values, strict=True):
            env = self.extend(env, (name,), [(yield value, env)])
        return Tail(exp.body, env)

    def unpack(self, exp: Unpack, env: Environment) -> Premises:
        """ρ ⊢ e₁ ⇓ (v₁ … vₙ)   [x=v…]ρ ⊢ e₂ ⇓ w
        ──────────────────────────────────────
        ρ ⊢ unpack x₁ … xₙ = e₁ in e₂ ⇓ w
        """
        values = self.unpacked((yield exp.value, env), len(exp.names), exp.value)
        return Tail(exp.body, self.extend(env, exp.names, values))

    def letrec(self, exp: Letrec, env: Environment) -> Tail:
        """ρ′ = [f=⟨x…, e, ρ′⟩…]ρ   ρ′ ⊢ e₀ ⇓ w
        ─────────────────────────────────────
        ρ ⊢ letrec f(x…) = e … in e₀ ⇓ w
        """
        circular = Environment(exp.names, [], env)
        circular.values += [Closure(proc, circular) for proc in exp.procs]
        return Tail(exp.body, circular)

    def extend(self, env: Environment, names: Names, values: list[Value]) -> Environment:
        return Environment(names, values, env)

    def enter(self, closure: Closure, arguments: list[Value], caller: Environment) -> Environment:
        return Environment(closure.proc.parameters, arguments, self.enclosing(closure, caller))

    def enclosing(self, closure: Closure, caller: Environment) -> Any:
        """Scope is lexical: the caller has no say."""
        return closure.env

    def arity(self, closure: Closure) -> int:
        return len(closure.proc.parameters)

    def program(self, tree: Program) -> Any:
        initial = Environment(tuple(name for name, _ in tree.initial), [n for _, n in tree.initial], None)
        return self.observe(self.derive(tree.body, initial), tree)

    def bindings_used(self, node: Node, env: Environment) -> Bindings:
        return [(name, value) for name in free_names(node) if (value := env.lookup(name)) is not None]
