"""Call by reference: an operand that is a bare variable shares its location. EOPL, 4.5.1."""

from collections.abc import Set

from reference.core.catalogue import mistake, variant
from reference.core.semantics import Premises
from reference.core.trees import Node
from reference.core.values import Reference
from reference.expressions.evaluator import Environment
from reference.expressions.feature import Feature
from reference.expressions.features.implicit_refs import ImplicitRules
from reference.expressions.features.procedures import Call
from reference.expressions.values import PROCEDURE

_WAYS_OF_PASSING = ("by-reference", "by-name", "by-need")


def refusal(features: Set[str]) -> str | None:
    """Say why a way of passing operands cannot be among these features."""
    if "implicit-refs" not in features:
        return "needs variables that can be assigned. Add it to implicit-refs or to mutable-pairs."
    if len(ways := [way for way in _WAYS_OF_PASSING if way in features]) > 1:
        return f"cannot go with {ways[1]}: a language has one way of passing operands. Keep one of them."
    return None


class ByReference(ImplicitRules):
    def value_of_operand(self, rand: Node, env: Environment) -> Premises:
        """ρ, σ ⊢ e ⇓ v, σ′   l is fresh
        ─────────────────────────────
        ρ, σ ⊢ e passes l, [l=v]σ′          ρ, σ ⊢ x passes ρ(x), σ
        """
        return self.location_or_value(rand, env)


class CopiesVariables(ImplicitRules):
    def value_of_operand(self, rand: Node, env: Environment) -> Premises:
        return (yield rand, env) if rand.rule == "var" else (yield from super().value_of_operand(rand, env))


class CopyInCopyOut(ImplicitRules):
    def call(self, exp: Call, env: Environment) -> Premises:
        closure = self.expect("a call", PROCEDURE, (yield exp.rator, env), exp.rator)
        passed = yield from self.value_of_operands(exp, env)
        copies = self.denoted([each.contents if isinstance(each, Reference) else each for each in passed])
        body = self.apply_procedure(closure, list(copies), exp, env)
        value = yield body.node, body.env
        for original, copy in zip(passed, copies, strict=True):
            if isinstance(original, Reference):
                self.setref(original, copy.contents)
        return value


SHARED_VARIABLES = Feature(
    "shared-variables",
    corners=[
        "let f = proc (a) proc (b) let c = a in begin set a = b; set b = c end in let a = $a in let b = $b"
        " in begin ((f a) b); -(a, b) end",
        "let a = $a in let f = proc (b) set b = -(b, $b) in begin (proc (c) (f c) a); a end",
        "let a = $a in ((proc (b) proc (c) begin set b = $b; c end a) a)",
        "let a = $a in begin (proc (b) set b = $b begin a end); (proc (b) set b = $c if zero?(0) then a else"
        " a); a end",
        "let a = $a in (proc (b c) begin set b = $b; -(c, a) end a a)",
        "let a = newpair($a, $b) in begin (proc (b) set b = $c left(a)); left(a) end",
    ],
    inapplicable_mistakes=["aliased-parameter"],
    mistakes=[
        mistake(
            "copied-parameter",
            "Assigning to a parameter leaves the caller's variable as it was. When an operand is a bare"
            " variable, the parameter should denote that variable's own location.",
            variant(CopiesVariables),
        ),
        mistake(
            "copy-in-copy-out",
            "You copy a variable into the parameter, and copy it back when the call returns. They should be"
            " one location all along, so that a change through either name shows at once through the other.",
            variant(CopyInCopyOut),
        ),
    ],
    probes=[
        "let a = 1 in (proc (b) let d = set b = 2 in a a)",
        "let a = 3 in let d = (proc (b) set a = 4 a) in a",
        "let a = 5 in let f = (proc (b) proc (c) b a) in let d = set a = 6 in (f 0)",
    ],
)

FEATURE = Feature(
    "by-reference",
    "an operand that is a bare variable shares its location",
    includes=[SHARED_VARIABLES],
    why_incompatible=refusal,
    rules=ByReference,
)
