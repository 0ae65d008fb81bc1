"""The rules of arithmetic, whatever an environment is."""

import operator
from collections.abc import Callable, Mapping
from typing import Any

from reference.core.errors import Stuck
from reference.core.numbers import numeral
from reference.core.semantics import Premises, Semantics
from reference.core.trees import Node
from reference.infix.syntax import Infix, Literal

OPERATORS: Mapping[str, tuple[str, Callable[[int, int], int]]] = {
    "+": ("sum", operator.add),
    "-": ("diff", operator.sub),
    "*": ("product", operator.mul),
}
ARITHMETIC_RULES = frozenset(["const", "var", *(rule for rule, _ in OPERATORS.values())])


class Arithmetic(Semantics):
    def const(self, exp: Literal, env: Any) -> int:
        """ρ ⊢ n ⇓ n"""
        return exp.value

    def infix(self, exp: Infix, env: Any) -> Premises:
        """ρ ⊢ e₁ ⇓ n₁   ρ ⊢ e₂ ⇓ n₂
        ─────────────────────────
        ρ ⊢ e₁ op e₂ ⇓ n₁ op n₂
        """
        self.by(OPERATORS[exp.operator][0])
        left = self.number((yield exp.left, env), exp.left)
        right = self.number((yield exp.right, env), exp.right)
        return self.compute(exp.operator, left, right)

    def compute(self, symbol: str, left: int, right: int) -> int:
        return int(self.calculate(OPERATORS[symbol][1], left, right))

    def number(self, value: Any, exp: Node) -> int:
        if not isinstance(value, int):
            raise Stuck("type", "a number is needed here, but this is an operator", exp.at)
        return value

    def goes_on(self, test: int) -> bool:
        """Whether a loop takes another turn."""
        return test != 0

    def show(self, value: Any) -> str:
        return numeral(value) if isinstance(value, int) else repr(value)
