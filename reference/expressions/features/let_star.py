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
from reference.expressions.feature import Feature
from reference.expressions.features.let import Let
from reference.expressions.generator import Choices, ExpressionGenerator, Scope, Type
from reference.expressions.grammar import Production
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
        if len(set(self.names)) == len(self.names):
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
        names: list[str] = []
        for _ in range(self.random.between(0, 3)):
            held = self.bound_type(goal)
            [name] = self.names_for([held])
            bindings += f" {name} = {self.expression(held, scope, size // 4)}"
            scope, names = {**scope, name: held}, [*names, name]
        return f"let*{bindings} in {self.body(goal, scope, size // 2, names)}"


class ParallelLetStar(LetStarRules):
    def let_star(self, exp: LetStar, env: Environment) -> Premises:
        bindings = dict(zip(exp.names, (yield from self.each(exp.values, env)), strict=True))
        return Tail(exp.body, self.extend_env(tuple(bindings), list(bindings.values()), env))


class OneRib(LetStarRules):
    def let_star(self, exp: LetStar, env: Environment) -> Premises:
        rib = self.extend_env((), [], env)
        for name, value in zip(exp.names, exp.values, strict=True):
            rib.overwrite((name,), self.denoted([(yield value, rib)]))
        return Tail(exp.body, rib)


FEATURE = Feature(
    "let*",
    "let* x = e ... in e, where each right side sees the earlier names",
    grammar=[Production('"let*" (NAME "=" expression)* "in" expression', build_let_star, "let*")],
    rules=LetStarRules,
    generator=LetStarGenerator,
    corners=[
        "let* in $a",
        "let* a = $a f = proc (b) a a = $b in -((f 0), a)",
        "let c = $a in let* f = proc (b) c c = $b in (f 0)",
        "let a = $a in -(let* a = $b a = -(a, 1) in a, a)",
    ],
    mistakes=[
        mistake(
            "parallel-let*",
            "Your `let*` behaves like `let`. In `let*`, each right side sees the names that were bound"
            " before it.",
            variant(ParallelLetStar),
        ),
        mistake(
            "one-frame-let*",
            "A procedure made in your `let*` sees names that are bound after it. Each binding of a `let*`"
            " makes a new environment, and leaves the one that the procedure holds as it was.",
            variant(OneRib, "proc"),
        ),
    ],
    probes=[
        "let* a = 8 in a",
        "let a = 6 in let* a = 7 b = a in b",
        "let b = 8 in let* b = 9 c = b a = c in a",
        "let* a = 10 b = a in b",
        "let a = 11 in let* a = 12 a = a in a",
        "let* a = 13 f = proc (b) a a = 14 in (f 0)",
        "let c = 15 in let* f = proc (b) c c = 16 in (f 0)",
    ],
)
