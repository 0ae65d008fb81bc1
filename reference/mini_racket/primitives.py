"""What the operators compute, and what counts as true. Big steps and small steps agree on this."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from reference.core.errors import Stuck
from reference.core.numbers import quotient
from reference.core.printing import clipped
from reference.core.semantics import Semantics
from reference.core.trees import Node
from reference.mini_racket.syntax import Operation, Value, simplest, written

OPERATORS: Mapping[str, tuple[str, Callable[[Any, Any], Value]]] = {
    "+": ("sum", operator.add),
    "-": ("diff", operator.sub),
    "*": ("product", operator.mul),
    "/": ("divide", Fraction),
    "quotient": ("quotient", quotient),
    "<": ("less", operator.lt),
    ">": ("greater", operator.gt),
    "<=": ("at-most", operator.le),
    ">=": ("at-least", operator.ge),
    "=": ("equal", operator.eq),
}
PRIMITIVE_RULES = frozenset(["if-true", "if-false", *(rule for rule, _ in OPERATORS.values())])


class Primitives(Semantics):
    def apply(self, exp: Operation, left: Value, right: Value) -> Value:
        left = self.operand(exp.operator, left, exp.left)
        right = self.operand(exp.operator, right, exp.right)
        return self.compute(exp, left, right)

    def operand(self, symbol: str, value: Value, exp: Node) -> Value:
        if isinstance(value, bool) or (symbol == "quotient" and isinstance(value, Fraction)):
            needed = "an integer" if symbol == "quotient" else "a number"
            raise Stuck("type", f"{symbol} needs {needed}, but got {self.show(value)}", exp.at)
        return value

    def compute(self, exp: Operation, left: Value, right: Value) -> Value:
        if exp.operator in ("/", "quotient") and right == 0:
            raise Stuck("division-by-zero", "the divisor is 0", exp.at)
        return simplest(self.calculate(OPERATORS[exp.operator][1], left, right))

    def holds(self, value: Value, test: Node) -> bool:
        """Everything but #f is true."""
        return value is not False

    def show(self, value: Any) -> str:
        return clipped(written(value), 30)
