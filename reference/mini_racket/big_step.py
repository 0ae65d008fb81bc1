"""Big steps: ρ ⊢ e ⇓ v."""

from typing import Any

from reference.core.derivation import show_bindings
from reference.core.semantics import Bindings, Premises, Tail, unbound
from reference.core.trees import Node, free_names
from reference.mini_racket.primitives import OPERATORS, Primitives
from reference.mini_racket.syntax import Const, Define, If, Operation, Program, Value, Var

Environment = dict[str, Value]


class BigStep(Primitives):
    def const(self, exp: Const, env: Environment) -> Value:
        """ρ ⊢ v ⇓ v"""
        return exp.value

    def var(self, exp: Var, env: Environment) -> Value:
        """ρ ⊢ x ⇓ ρ(x)"""
        if exp.name not in env:
            raise unbound(exp.name, exp)
        return env[exp.name]

    def operation(self, exp: Operation, env: Environment) -> Premises:
        """ρ ⊢ e₁ ⇓ n₁   ρ ⊢ e₂ ⇓ n₂
        ─────────────────────────
        ρ ⊢ (op e₁ e₂) ⇓ n₁ op n₂
        """
        self.by(OPERATORS[exp.operator][0])
        left, right = yield from self.each((exp.left, exp.right), env)
        return self.apply(exp, left, right)

    def if_(self, exp: If, env: Environment) -> Premises:
        """ρ ⊢ e₁ ⇓ v₁ ≠ #f   ρ ⊢ e₂ ⇓ v       ρ ⊢ e₁ ⇓ #f   ρ ⊢ e₃ ⇓ v
        ─────────────────────────────       ────────────────────────
        ρ ⊢ (if e₁ e₂ e₃) ⇓ v               ρ ⊢ (if e₁ e₂ e₃) ⇓ v
        """
        if self.holds((yield exp.test, env), exp.test):
            self.by("if-true")
            return Tail(exp.consequent, env)
        self.by("if-false")
        return Tail(exp.alternative, env)

    def define(self, binding: Define, env: Environment) -> Premises:
        """ρ ⊢ e ⇓ v
        ─────────────────────────
        ρ ⊢ (define x e) ⇓ [x=v]ρ
        """
        value = yield binding.value, env
        self.spend(len(env) // 64)
        return {**env, binding.name: value}

    def forms(self, program: Program, env: Environment) -> Premises:
        """Each form sees the definitions before it. The last expression gives the value."""
        for form in program.forms:
            if isinstance(form, Define):
                env = yield form, env
            else:
                value = yield form, env
        return value

    def program(self, tree: Program) -> Any:
        return self.derive(tree if len(tree.forms) > 1 else tree.forms[0], {})

    def bindings_used(self, node: Node, env: Environment) -> Bindings:
        return [(name, env[name]) for name in free_names(node) if name in env] if env else []

    def show_conclusion(self, node: Node, env: Environment, value: Any) -> str:
        if isinstance(node, Define):
            return show_bindings([(node.name, value[node.name])], self.show)
        return self.show(value)
