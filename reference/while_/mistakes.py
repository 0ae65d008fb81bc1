"""The known mistakes of `while`, and the probes that tell them apart."""

from typing import Any

from reference.core.catalogue import mistake, variant
from reference.core.semantics import Premises
from reference.infix.rules import SHARED_MISTAKES
from reference.infix.syntax import Variable
from reference.while_.rules import Environment, Rules
from reference.while_.syntax import While


class BodyFirst(Rules):
    def while_(self, loop: While, env: Environment) -> Premises:
        while True:
            env = yield loop.body, env
            if not self.goes_on(self.number((yield loop.test, env), loop.test)):
                return env


class OneTurn(Rules):
    def while_(self, loop: While, env: Environment) -> Premises:
        if self.goes_on(self.number((yield loop.test, env), loop.test)):
            return (yield loop.body, env)
        return env


class LocalToTheLoop(Rules):
    def while_(self, loop: While, env: Environment) -> Premises:
        while self.goes_on(self.number((yield loop.test, env), loop.test)):
            after = yield loop.body, env
            env = {name: after[name] for name in env}
        return env


class UnboundIsZero(Rules):
    def var(self, exp: Variable, env: Environment) -> Any:
        return env.get(exp.name, 0)


MISTAKES = (
    *SHARED_MISTAKES,
    mistake(
        "body-before-test",
        "Your loop runs its body once before it looks at the test. A loop whose test is 0 takes no turn.",
        variant(BodyFirst),
    ),
    mistake(
        "one-turn-loop",
        "Your loop takes one turn at most, like an if. After the body comes the whole loop again, in the"
        " environment that the body left.",
        variant(OneTurn),
    ),
    mistake(
        "loop-local-variables",
        "A variable that is first assigned inside a loop is gone after it. All variables are global here.",
        variant(LocalToTheLoop),
    ),
    mistake(
        "unbound-is-zero",
        "You read a variable that was never assigned as 0. Reading it is an error.",
        variant(UnboundIsZero),
    ),
)

PROBES = (
    "n = 1 while (n) { n = 0 }",
    "n = 3 while (n) { n = 0 }",
    "a = 5 - 3",
    "a = -(1, 8)",
    "n = -1 while (n) { n = 0 }",
    "a = 1 n = -4 while (n) { a = 2 n = 0 }",
    "a = 3 while (0) { a = 4 }",
    "n = 0 a = 5 while (n) { a = 6 }",
    "a = 1 b = 7 while (a) { a = b b = 0 }",
    "a = 1 b = 8 c = 9 while (a) { a = b b = c c = 0 }",
    "n = 1 while (n) { a = 10 n = 0 }",
    "n = 2 while (n) { n = 0 b = 11 }",
    "a = b",
    "c = 12 + d",
)
