"""The literals true and false."""

from functools import partial

from reference.expressions.feature import Feature
from reference.expressions.generator import ExpressionGenerator, Scope, Type
from reference.expressions.grammar import Production
from reference.expressions.syntax import Const
from reference.expressions.values import BOOLEAN


class BooleanGenerator(ExpressionGenerator):
    def literal(self, goal: Type, scope: Scope) -> str:
        if goal == BOOLEAN and self.random.chance(0.6):
            return self.random.pick(("true", "false"))
        return super().literal(goal, scope)


FEATURE = Feature(
    "booleans",
    grammar=[Production(f'"{value}"'.lower(), partial(Const, value), "const") for value in (True, False)],
    generator=BooleanGenerator,
    atoms=lambda has: map(Const, (True, False)),
    probes=["if true then 7 else 8", "if false then 9 else 0"],
)
