"""Call by name: an operand is stored unevaluated, and runs each time that it is read. EOPL, 4.5.2."""

from dataclasses import dataclass
from typing import Any

from reference.core.catalogue import extend_mistake, mistake, variant
from reference.core.semantics import Premises, Tail
from reference.core.trees import Node
from reference.core.values import Reference
from reference.expressions.evaluator import Environment
from reference.expressions.feature import Feature
from reference.expressions.features.by_reference import SHARED_VARIABLES, refusal
from reference.expressions.features.implicit_refs import ImplicitRules
from reference.expressions.features.let import Let, LetRules
from reference.expressions.features.store import StoreGenerator
from reference.expressions.generator import Choices, Scope, Type
from reference.expressions.values import NUMBER, Value


@dataclass(frozen=True, eq=False)
class Thunk:
    exp: Node
    env: Environment

    def __repr__(self) -> str:
        return "<thunk>"


class ByName(ImplicitRules):
    def value_of_operand(self, rand: Node, env: Environment) -> Premises:
        """A bare variable passes its location. Any other operand passes ⟨e, ρ⟩, in a fresh one."""
        yield from ()
        return self.apply_env(env, rand) if rand.rule == "var" else Thunk(rand, env)

    def var(self, exp: Node, env: Environment) -> Value:
        reference = self.apply_env(env, exp)
        if type(reference.contents) is not Thunk:
            return reference.contents
        self.by("force")
        return self.force(reference, reference.contents)

    def force(self, reference: Reference, thunk: Thunk) -> Any:
        """σ(ρ(x)) = ⟨e, ρ′⟩   ρ′, σ ⊢ e ⇓ v, σ′
        ─────────────────────────────────────
        ρ, σ ⊢ x ⇓ v, σ′
        """
        return Tail(thunk.exp, thunk.env)

    def describe(self, value: Any) -> str:
        return (
            f"⟨{self.notation.abbreviated(value.exp, 14)}⟩"
            if type(value) is Thunk
            else super().describe(value)
        )


class ThunkGenerator(StoreGenerator):
    def choices(self, goal: Type, scope: Scope, size: int) -> Choices:
        return [*super().choices(goal, scope, size), (14 * (goal == NUMBER), self.delayed)]

    def delayed(self, goal: Type, scope: Scope, size: int) -> str:
        """Write a call that reads its operand never, once or more, while the state under it changes."""
        state, parameter = self.names_for([NUMBER] * 2)
        outer = {**scope, state: NUMBER}
        change = self.statement({state: NUMBER}, 0)
        operand = self.random.pick(
            (f"begin {change}; {state} end", f"-({state}, {self.leaf(NUMBER, outer)})")
        )
        body = self.expression(NUMBER, {**outer, parameter: NUMBER}, size // 4)
        for _ in range(self.random.between(0, 3)):
            assignment = self.statement({state: NUMBER, parameter: NUMBER}, 0)
            body = self.random.weighted(
                [(2, f"-({parameter}, {body})"), (1, f"begin {assignment}; {body} end")]
            )
        return f"let {state} = {self.integer()} in -((proc ({parameter}) {body} {operand}), {state})"


class Remembers(ByName):
    def force(self, reference: Reference, thunk: Thunk) -> Premises:
        """σ(ρ(x)) = ⟨e, ρ′⟩   ρ′, σ ⊢ e ⇓ v, σ′
        ─────────────────────────────────────
        ρ, σ ⊢ x ⇓ v, [ρ(x)=v]σ′
        """
        value = yield thunk.exp, thunk.env
        self.setref(reference, value)
        return value


class EagerOperands(ByName):
    def value_of_operand(self, rand: Node, env: Environment) -> Premises:
        return self.location_or_value(rand, env)


class DelaysVariables(ByName):
    def value_of_operand(self, rand: Node, env: Environment) -> Premises:
        return Thunk(rand, env) if rand.rule == "var" else (yield from super().value_of_operand(rand, env))


class RunsWhereRead(ByName):
    def var(self, exp: Node, env: Environment) -> Value:
        reference = self.apply_env(env, exp)
        if type(reference.contents) is Thunk:
            reference.contents = Thunk(reference.contents.exp, env)
        return super().var(exp, env)


class LazyLet(ByName, LetRules):
    def let(self, exp: Let, env: Environment) -> Premises:
        yield from ()
        return Tail(exp.body, self.extend_env(exp.names, [Thunk(value, env) for value in exp.values], env))


THUNKS = Feature(
    "thunks",
    includes=[SHARED_VARIABLES],
    other_rules=["force"],
    rules=ByName,
    generator=ThunkGenerator,
    corners=[
        "letrec f(a) = (f a) in (proc (b) $a (f 0))",
        "let a = $a in -((proc (b) begin set b = $b; b end begin set a = $c; 0 end), a)",
        "let a = $a in let f = proc (b) -(b, b) in -((proc (c) -((f c), c) begin set a = -(a, $b); a end),"
        " a)",
        "let a = $a in let f = (proc (b) proc (c) b -(a, 1)) in begin set a = $b; (f 0); set a = $c; (f 0)"
        " end",
        "let a = 0 in -((proc (b) -(b, b) begin set a = -(a, $a); 0 end), a)",
        "let a = 0 in (proc (b) if b then 1 else if b then 2 else a begin set a = -(a, $a); zero?(1) end)",
    ],
    inapplicable_mistakes=["lazy-operands"],
    mistakes=[
        extend_mistake("copied-parameter", variant(DelaysVariables)),
        mistake(
            "eager-operands",
            "You evaluate an operand at the call. It should be stored as it is, with the caller's"
            " environment, and run only when the parameter is read.",
            variant(EagerOperands),
        ),
        mistake(
            "thunk-scope",
            "A delayed operand sees the variables of the place where it is read. It should see those of the"
            " place where it was written. What must a thunk hold, besides the expression?",
            variant(RunsWhereRead),
        ),
        mistake(
            "lazy-let",
            "Your `let` delays its right side. Only the operand of a call is ever delayed.",
            variant(LazyLet),
        ),
    ],
    probes=[
        # When does an operand run, and where?
        "let a = 1 in let d = (proc (b) 0 set a = 2) in a",
        "let a = 3 in (proc (b) let d = set a = 4 in b -(a, 0))",
        "let a = 5 in (proc (b) let a = 6 in b -(a, 0))",
        "let a = 7 in (proc (b) (proc (a) b 8) -(a, 0))",
        "let b = (1 2) in 3",
        "let a = 4 in let b = -(a, 0) in begin set a = 5; b end",
        # How often?
        "let a = 1 in (proc (b) let d = b in b let d = set a = -(a, 1) in a)",
        "let a = 2 in (proc (b) let d = b in let d = set a = 3 in b -(a, 0))",
        "let a = 4 in (proc (b) let d = b in let d = b in a let d = set a = -(a, 1) in 0)",
    ],
)

FEATURE = Feature(
    "by-name",
    "an operand is not evaluated at the call, but each time that it is read",
    includes=[THUNKS],
    why_incompatible=refusal,
    mistakes=[
        mistake(
            "thunk-remembers",
            "A delayed operand runs only the first time that it is read, which is call by need. Under call by"
            " name it runs again at every read.",
            variant(Remembers),
        )
    ],
)
