"""Any number of procedures in one letrec, all of which see each other."""

from reference.core.catalogue import extend_mistake, mistake, variant
from reference.core.semantics import Tail
from reference.core.shrinking import without_one
from reference.expressions.evaluator import Environment
from reference.expressions.feature import Feature
from reference.expressions.features.letrec import Letrec, LetrecRules
from reference.expressions.generator import ExpressionGenerator


class SiblingGenerator(ExpressionGenerator):
    def how_many_procedures(self) -> int:
        return self.random.weighted([(1, 0), (9, 1), (7, 2), (1, 3)])


class LetrecAsLetStar(LetrecRules):
    def letrec(self, exp: Letrec, env: Environment) -> Tail:
        for name, proc in zip(exp.names, exp.procs, strict=True):
            env = Environment((name,), self.closures([proc], env), env)
        return Tail(exp.body, env)


class EachSeesOnlyItself(LetrecRules):
    def letrec(self, exp: Letrec, env: Environment) -> Tail:
        ribs = (self.extend_env_rec((f,), [proc], env) for f, proc in zip(exp.names, exp.procs, strict=True))
        return Tail(exp.body, Environment(exp.names, [rib.values[0] for rib in ribs], env))


class EachSeesTheEarlier(LetrecRules):
    def letrec(self, exp: Letrec, env: Environment) -> Tail:
        for name, proc in zip(exp.names, exp.procs, strict=True):
            env = self.extend_env_rec((name,), [proc], env)
        return Tail(exp.body, env)


FEATURE = Feature(
    "mutual-recursion",
    phrases={"procedures": "procedure*"},
    generator=SiblingGenerator,
    shrinks=lambda node: without_one(node, "names", "procs") if isinstance(node, Letrec) else (),
    corners=["letrec f(a) = -((h a), $a) g(a) = -(a, $b) h(a) = -((g a), $c) in (f 0)"],
    mistakes=[
        extend_mistake("non-recursive-letrec", variant(LetrecAsLetStar, "letrec")),
        mistake(
            "no-mutual-recursion",
            "A procedure made by `letrec` sees itself, but not all its siblings. They should all share one"
            " environment, which holds every one of them.",
            variant(EachSeesOnlyItself, "letrec"),
            variant(EachSeesTheEarlier, "letrec"),
        ),
    ],
    probes=[
        "let g = 6 in letrec f(a) = g g(a) = 0 in (f 0)",
        "let g = proc (a) 7 in letrec f(a) = (g 0) g(a) = 8 in (f 0)",
        "letrec f(a) = (g 0) g(a) = 9 in (f 0)",
        "let f = proc (a) 10 in letrec f(a) = 11 g(a) = (f 0) in (g 0)",
    ],
)
