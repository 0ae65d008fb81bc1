"""Dynamic scope, from exercise 3.28 of EOPL: a procedure's body runs in its caller's environment."""

from collections.abc import Sequence
from typing import Any

from reference.core.catalogue import extend_mistake, mistake, variant
from reference.core.trees import Names, Node, free_names
from reference.expressions.evaluator import Environment, flattened
from reference.expressions.feature import Feature
from reference.expressions.features.letrec import LetrecRules
from reference.expressions.features.procedures import Proc, ProcedureGenerator, ProcedureRules
from reference.expressions.generator import Arrow, Choices, Scope, Type
from reference.expressions.values import NUMBER, Closure, Cons, Value


class DynamicRules(ProcedureRules):
    """ρ ⊢ proc (x…) e ⇓ ⟨x…, e⟩

    ρ ⊢ e₀ ⇓ ⟨x…, e⟩   ρ ⊢ eᵢ ⇓ vᵢ   [x=v…]ρ ⊢ e ⇓ w
    ────────────────────────────────────────────────
    ρ ⊢ (e₀ e₁ … eₙ) ⇓ w
    """

    def captured(self, env: Environment) -> Environment:
        return flattened()

    def saved_env(self, closure: Closure, caller: Environment) -> Any:
        visible = flattened(caller)  # so that a loop does not pile up ribs
        self.spend(len(visible.names) // 16)
        return visible

    def names_needed(self, node: Node, env: Environment) -> Names:
        """Return the node's free names, and those of the procedures that they lead to."""
        needed: dict[str, None] = {}
        pending: list[Any] = [Closure(node, None)]
        seen = set()
        while pending:
            value = pending.pop()
            if isinstance(value, Cons) and value not in seen:
                seen.add(value)
                pending += [value.car, value.cdr]
            elif isinstance(value, Closure):
                new = [name for name in free_names(value.proc) if name not in needed]
                needed |= dict.fromkeys(new)
                pending += [self.contents(found) for name in new if (found := env.lookup(name))]
        return tuple(needed)


class DynamicGenerator(ProcedureGenerator):
    def choices(self, goal: Type, scope: Scope, size: int) -> Choices:
        return [*super().choices(goal, scope, size), (10, self.bound_by_the_caller)]

    def bound_by_the_caller(self, goal: Type, scope: Scope, size: int) -> str:
        """Write a procedure with a free name that is bound only around its call."""
        free, parameter = self.names_for([NUMBER] * 2)
        arrow = Arrow((NUMBER,), goal)
        body = self.body(goal, {**scope, free: NUMBER, parameter: NUMBER}, size // 2, [free])
        call = self.call_of("f", arrow, {**scope, free: NUMBER, "f": arrow}, 0)
        return f"let f = proc ({parameter}) {body} in let {free} = {self.integer()} in {call}"


class StaticScope(DynamicRules):
    def captured(self, env: Environment) -> Environment:
        return env

    def saved_env(self, closure: Closure, caller: Environment) -> Any:
        return closure.env


class StaticOverDynamic(StaticScope):
    def saved_env(self, closure: Closure, caller: Environment) -> Any:
        return flattened(closure.env, caller)


class DynamicOverStatic(StaticScope):
    def saved_env(self, closure: Closure, caller: Environment) -> Any:
        return flattened(caller, closure.env)


class StaticLetrec(DynamicRules, LetrecRules):
    def closures(self, procs: Sequence[Proc], env: Environment) -> list[Any]:
        return self.denoted([Closure(proc, env) for proc in procs])

    def saved_env(self, closure: Closure, caller: Environment) -> Any:
        return closure.env if closure.env.names else super().saved_env(closure, caller)


class WritesIntoTheCaller(DynamicRules):
    def body_env(self, closure: Closure, arguments: list[Value], caller: Environment) -> Environment:
        rib = super().body_env(closure, arguments, caller)
        return caller.overwrite(rib.names, rib.values)


FEATURE = Feature(
    "dynamic-scope",
    "a procedure's body runs in the caller's environment",
    why_incompatible=lambda features: (
        None if "proc" in features else "needs procedures. Add it to proc, or a later base."
    ),
    rules=DynamicRules,
    generator=DynamicGenerator,
    corners=["let f = proc (n) if zero?(n) then $a else -((f -(n, 1)), $b) in (f 3)"],
    inapplicable_mistakes=["dynamic-scope", "empty-closure", "one-environment", "closure-copies-state"],
    mistakes=[
        mistake(
            "static-scope",
            "A procedure's body sees the variables of the place where it was made. Scope is dynamic here: a"
            " procedure keeps no environment, and its parameters extend that of its caller.",
            *map(variant, (StaticScope, StaticOverDynamic, DynamicOverStatic)),
            variant(StaticLetrec, "letrec"),
        ),
        extend_mistake("leaky-call", variant(WritesIntoTheCaller)),
    ],
    probes=[
        "(let a = 1 in proc (b) a 0)",
        "let a = 2 in letrec f(b) = a in let a = 3 in (f 0)",
        "letrec f(b) = a in let a = 4 in (f 0)",
    ],
)
