"""let* x = e … in e, from exercise 3.17 of EOPL."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Any

from reference.core.catalogue import mistake, variant
from reference.core.semantics import Premises, Tail
from reference.core.shrinking import without_one
from reference.core.trees import Node
from reference.expressions.evaluator import Environment, Evaluator
from reference.expressions.feature import Feature, Production
from reference.expressions.features.let import Let
from reference.expressions.generator import Choices, ExpressionGenerator, Scope, Type
from reference.expressions.syntax import Ribs


@dataclass(frozen=True)
class LetStar(Let):
    rule = "let_star"
    rule_name = "let*"

    def ribs(self) -> Ribs:
        ribs = [(name,) for name in self.names]
        return [(part, ribs[:index]) for index, part in enumerate((*self.values, self.body))]

    def without_names(self) -> Node:
        """Return nested lets of one name each."""
        return reduce(
            lambda body, value: Let(("",), (value,), body, nameless=True, at=self.at),
            self.values[::-1],
            self.body,
        )

    def shrinks(self) -> Iterator[Node]:
        yield Let(self.names, self.values, self.body)
        yield from without_one(self, "names", "values")
        yield from super().shrinks()


def build_let_star(*parts: Any, at: int) -> LetStar:
    return LetStar(tuple(map(str, parts[:-1:2])), parts[1::2], parts[-1], at=at)


class LetStarRules(Evaluator):
    def let_star(self, exp: LetStar, env: Environment) -> Premises:
        """ρ ⊢ e₁ ⇓ v₁   [x₁=v₁]ρ ⊢ e₂ ⇓ v₂  …  [xₙ=vₙ]…[x₁=v₁]ρ ⊢ e ⇓ w
        ──────────────────────────────────────────────────────────────
        ρ ⊢ let* x₁ = e₁ … xₙ = eₙ in e ⇓ w
        """
        self.by("let*")
        for name, value in zip(exp.names, exp.values, strict=True):
            env = self.extend_env((name,), [(yield value, env)], env)
        return Tail(exp.body, env)


class LetStarGenerator(ExpressionGenerator):
    def choices(self, goal: Type, scope: Scope, size: int) -> Choices:
        return [*super().choices(goal, scope, size), (6, self.let_star)]

    def let_star(self, goal: Type, scope: Scope, size: int) -> str:
        bindings = ""
        for _ in range(self.random.between(0, 3)):
            held = self.bound_type(goal)
            [name] = self.names_for([held])
            bindings += f" {name} = {self.expression(held, scope, size // 4)}"
            scope = {**scope, name: held}
        return f"let*{bindings} in {self.expression(goal, scope, size // 2)}"


class ParallelLetStar(LetStarRules):
    def let_star(self, exp: LetStar, env: Environment) -> Premises:
        bindings = dict(zip(exp.names, (yield from self.each(exp.values, env)), strict=True))
        return Tail(exp.body, self.extend_env(tuple(bindings), list(bindings.values()), env))


FEATURE = Feature(
    "let*",
    "let* x = e ... in e, where each right side sees the earlier names",
    grammar=[Production('"let*" (NAME "=" expression)* "in" expression', build_let_star, "let*")],
    rules=LetStarRules,
    generator=LetStarGenerator,
    mistakes=[
        mistake(
            "parallel-let*",
            "Your `let*` behaves like `let`. In `let*`, each right side sees the names that were bound"
            " before it.",
            variant(ParallelLetStar),
        )
    ],
    probes=[
        "let* a = 8 in a",
        "let a = 6 in let* a = 7 b = a in b",
        "let b = 8 in let* b = 9 c = b a = c in a",
        "let* a = 10 b = a in b",
        "let a = 11 in let* a = 12 a = a in a",
    ],
)
