"""Other sensible orders of evaluation and checking, by which two faults are told from one."""

from reference.core.semantics import Premises, RightToLeft
from reference.infix.syntax import Infix
from reference.while_.rules import Environment, Rules
from reference.while_.syntax import Apply


class ChecksLast(Rules):
    def infix(self, exp: Infix, env: Environment) -> Premises:
        left, right = yield from self.each((exp.left, exp.right), env)
        return self.compute(exp.operator, self.number(left, exp), self.number(right, exp))

    def apply(self, exp: Apply, env: Environment) -> Premises:
        operator, left, right = yield from self.each((exp.operator, exp.left, exp.right), env)
        return self.compute(
            self.operator(operator, exp.operator), self.number(left, exp), self.number(right, exp)
        )


class Backwards(RightToLeft, ChecksLast):
    pass


OTHER_ORDERS = (ChecksLast, Backwards)
