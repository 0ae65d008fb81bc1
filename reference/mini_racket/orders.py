"""Other sensible orders of evaluation and checking, by which two faults are told from one.

They are big steps, since a stuck sequence of small steps meets the same error.
"""

from reference.core.semantics import Premises, RightToLeft
from reference.mini_racket.big_step import BigStep, Environment
from reference.mini_racket.syntax import Operation, Value


class ChecksAtOnce(BigStep):
    def operation(self, exp: Operation, env: Environment) -> Premises:
        left = self.operand(exp.operator, (yield exp.left, env), exp.left)
        return self.apply(exp, left, (yield exp.right, env))


class DivisorFirst(BigStep):
    def apply(self, exp: Operation, left: Value, right: Value) -> Value:
        by_zero = exp.operator in ("/", "quotient") and right == 0 and right is not False
        return super().apply(exp, 0 if by_zero else left, right)


class Backwards(RightToLeft, BigStep):
    pass


OTHER_ORDERS = (ChecksAtOnce, DivisorFirst, Backwards)
