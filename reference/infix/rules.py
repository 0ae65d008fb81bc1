"""The rules of arithmetic, with the mistakes and the generator that `while` and `setters` share."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from reference.core.catalogue import mistake, variant
from reference.core.errors import Stuck
from reference.core.generating import Generator
from reference.core.semantics import Premises, Semantics
from reference.core.trees import Node
from reference.core.values import numeral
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


class Swapped(Arithmetic):
    def compute(self, symbol: str, left: int, right: int) -> int:
        return super().compute(symbol, right, left)


class PositiveOnly(Arithmetic):
    def goes_on(self, test: int) -> bool:
        return test > 0


SHARED_MISTAKES = (
    mistake(
        "swapped-operands",
        "Subtraction gets its operands the wrong way round. Follow the left one from the parser to the place"
        " where the result is computed.",
        variant(Swapped),
    ),
    mistake(
        "positive-only-loop",
        "Your loop stops when its test is negative. It should go on for any test other than 0.",
        variant(PositiveOnly),
    ),
)


class InfixGenerator(Generator):
    def arithmetic(self, names: Sequence[str], size: int) -> str:
        if size <= 0:
            return self.random.pick(names) if names and self.random.chance(0.7) else self.integer()
        left, right = (self.arithmetic(names, share) for share in self.random.shares(size, 2))
        return self.applied(self.random.pick("+--*"), left, right)

    def applied(self, operator: str, left: str, right: str) -> str:
        return f"({left} {operator} {right})"

    def counting(self, counter: str) -> tuple[int, str, str]:
        """Return the first value, test and next value of a loop that counts for up to three turns."""
        turns, step, last = (
            self.random.between(0, 3),
            self.random.pick((1, -1)),
            self.random.pick((0, 0, 2, -1)),
        )
        test = f"{counter} - {last}" if last else counter
        return last - turns * step, test, f"{counter} {'+' if step > 0 else '-'} 1"
