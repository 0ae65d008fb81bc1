"""cond e ==> e … end, from exercise 3.12 of EOPL."""

from collections.abc import Iterator
from dataclasses import dataclass

from reference.core.catalogue import extend_mistake, mistake, variant
from reference.core.errors import Stuck
from reference.core.printing import each_after
from reference.core.semantics import Premises, Tail
from reference.core.shrinking import without_one
from reference.core.trees import Break, Layout, Node
from reference.expressions.evaluator import Environment, Evaluator
from reference.expressions.feature import Feature
from reference.expressions.features.conditionals import AlwaysTrue, PythonTruth
from reference.expressions.generator import Choices, ExpressionGenerator, Scope, Type
from reference.expressions.grammar import Production
from reference.expressions.syntax import Expression
from reference.expressions.values import BOOLEAN


@dataclass(frozen=True)
class Clause(Node):
    rule = "clause"
    test: Node
    result: Node

    def layout(self) -> Layout:
        return [self.test, Break(), "`==>` ", self.result]


@dataclass(frozen=True)
class Cond(Expression):
    rule = "cond"
    clauses: tuple[Clause, ...]

    def layout(self) -> Layout:
        return ["`cond`", *each_after(Break(2), ([clause] for clause in self.clauses)), Break(), "`end`"]

    def shrinks(self) -> Iterator[Node]:
        return without_one(self, "clauses")


def build_cond(*parts: Node, at: int) -> Cond:
    return Cond(tuple(map(Clause, parts[::2], parts[1::2])), at=at)


class CondRules(Evaluator):
    def cond(self, exp: Cond, env: Environment) -> Premises:
        """ρ ⊢ t₁ ⇓ false  …  ρ ⊢ tₖ ⇓ true   ρ ⊢ eₖ ⇓ v
        ─────────────────────────────────────────────
        ρ ⊢ cond t₁ ==> e₁ … tₙ ==> eₙ end ⇓ v
        """
        for clause in exp.clauses:
            if self.holds("cond", (yield clause.test, env), clause.test):
                return Tail(clause.result, env)
        raise self.no_match(exp)

    def no_match(self, exp: Cond) -> Stuck:
        return self.stuck("no-match", "no test of this `cond` is true", exp)


class CondGenerator(ExpressionGenerator):
    def choices(self, goal: Type, scope: Scope, size: int) -> Choices:
        return [*super().choices(goal, scope, size), (4, self.cond)]

    def cond(self, goal: Type, scope: Scope, size: int) -> str:
        parts = self.several([BOOLEAN, goal] * self.random.between(2, 3), scope, size)
        if self.random.chance(0.5):
            parts[-2] = self.leaf(BOOLEAN, {})
        clauses = (f"{test} ==> {result}" for test, result in zip(parts[::2], parts[1::2], strict=True))
        return f"cond {' '.join(clauses)} end"


class EveryTestFirst(CondRules):
    def cond(self, exp: Cond, env: Environment) -> Premises:
        yield from self.each((clause.test for clause in exp.clauses), env)
        return (yield from super().cond(exp, env))


class EveryResultOnTheWay(CondRules):
    def cond(self, exp: Cond, env: Environment) -> Premises:
        for clause in exp.clauses:
            test, result = yield from self.each((clause.test, clause.result), env)
            if self.holds("cond", test, clause.test):
                return result
        raise self.no_match(exp)


class EveryResultFirst(CondRules):
    def cond(self, exp: Cond, env: Environment) -> Premises:
        yield from self.each((clause.result for clause in exp.clauses), env)
        return (yield from super().cond(exp, env))


FEATURE = Feature(
    "cond",
    "cond e ==> e ... end",
    grammar=[Production('"cond" (expression "==>" expression)* "end"', build_cond, "cond")],
    rules=CondRules,
    generator=CondGenerator,
    faulty_templates=["cond zero?(1) ==> {} end", "cond {} ==> 1 zero?(0) ==> 2 end"],
    corners=["cond zero?(0) ==> 0 end", "cond zero?($a) ==> $a zero?(0) ==> zero?($b) zero?(0) ==> $c end"],
    mistakes=[
        extend_mistake("ignored-test", variant(AlwaysTrue, form="cond")),
        extend_mistake("truthy-numbers", variant(PythonTruth, form="cond")),
        mistake(
            "eager-cond",
            "Your `cond` evaluates more than it needs. It should try the tests in order, stop at the first"
            " that is true, and evaluate that clause's result alone.",
            *map(variant, (EveryTestFirst, EveryResultOnTheWay, EveryResultFirst)),
        ),
    ],
    probes=[
        "cond zero?(0) ==> 9 zero?(0) ==> 10 end",
        "cond zero?(1) ==> 11 zero?(0) ==> 12 end",
        "cond zero?(0) ==> 13 end",
        "cond zero?(2) ==> 14 zero?(3) ==> 15 zero?(0) ==> 16 end",
        # What is evaluated?
        "cond zero?(0) ==> 1 (2 3) ==> 4 end",
        "cond zero?(1) ==> 5 zero?(0) ==> 6 (7 8) ==> 9 end",
        "cond zero?(1) ==> (1 2) zero?(0) ==> 3 end",
        "cond zero?(1) ==> 4 zero?(2) ==> (5 6) zero?(0) ==> 7 end",
        "cond zero?(0) ==> 8 zero?(0) ==> (9 0) end",
        # What is checked?
        "cond 5 ==> 1 zero?(0) ==> 2 end",
        "cond 0 ==> 3 zero?(0) ==> 4 end",
    ],
)
