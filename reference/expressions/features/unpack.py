"""unpack x … = e in e, from exercise 3.18 of EOPL."""

from dataclasses import dataclass
from typing import Any

from reference.core.semantics import Premises, Tail
from reference.core.trees import Layout, Node
from reference.expressions.evaluator import Environment, Evaluator, counted
from reference.expressions.feature import Feature
from reference.expressions.features import lists
from reference.expressions.generator import Choices, ExpressionGenerator, Scope, Type, extended
from reference.expressions.grammar import Production
from reference.expressions.syntax import Binder, binding_form, distinct
from reference.expressions.values import LIST, NUMBER, spine


@dataclass(frozen=True)
class Unpack(Binder):
    rule = "unpack"
    value: Node
    body: Node

    def layout(self) -> Layout:
        if self.nameless:
            return binding_form("%unpack", [[self.value]], self.body)
        return binding_form("`unpack`", [[" ".join([*self.names, "`=` "]), self.value]], self.body)


def build_unpack(*parts: Any, at: int) -> Unpack:
    return Unpack(distinct(parts[:-2]), *parts[-2:], at=at)


class UnpackRules(Evaluator):
    def unpack(self, exp: Unpack, env: Environment) -> Premises:
        """ρ ⊢ e₁ ⇓ (v₁ … vₙ)   [x=v…]ρ ⊢ e₂ ⇓ w
        ──────────────────────────────────────
        ρ ⊢ unpack x₁ … xₙ = e₁ in e₂ ⇓ w
        """
        value = yield exp.value, env
        items, rest = spine(value, len(exp.names) + 1)
        self.expect("`unpack`", LIST, rest, exp.value)
        if len(items) != len(exp.names):
            message = (
                f"`unpack` needs a list of {counted(len(exp.names), 'item')}, but got {self.show(value)}"
            )
            raise self.stuck("arity", message, exp.value, "nameless-arity")
        return Tail(exp.body, self.extend_env(exp.names, items, env))


class UnpackGenerator(ExpressionGenerator):
    def choices(self, goal: Type, scope: Scope, size: int) -> Choices:
        return [*super().choices(goal, scope, size), (2, self.unpack)]

    def unpack(self, goal: Type, scope: Scope, size: int) -> str:
        types = [NUMBER] * self.random.between(1, 3)
        names, items = self.names_for(types), self.several(types, scope, size // 2)
        body = self.expression(goal, extended(scope, names, types), size // 2)
        return f"unpack {' '.join(names)} = list({', '.join(items)}) in {body}"


FEATURE = Feature(
    "unpack",
    "unpack x ... = e in e, which brings lists with it",
    includes=[lists.FEATURE],
    grammar=[Production('"unpack" NAME* "=" expression "in" expression', build_unpack, "unpack")],
    rules=UnpackRules,
    generator=UnpackGenerator,
    faulty_templates=["unpack a b = list({}) in a"],
    corners=[
        "unpack = emptylist in $a",
        "unpack a = cons($a, emptylist) in a",
        "unpack a b c = list($a, $b, $c) in list(c, a, b)",
        "let a = $a in -(unpack b a = list(a, $b) in -(a, b), a)",
        "unpack a = list($a, $b) in a",
    ],
)
