"""Other sensible orders of evaluation and checking, by which two faults are told from one."""

from typing import Any

from reference.core.semantics import Premises, RightToLeft, Tail
from reference.expressions.named import NamedRules
from reference.expressions.primitives import PROCEDURE
from reference.expressions.syntax import Call, Operation


class ChecksLast(NamedRules):
    def operation(self, exp: Operation, env: Any) -> Premises:
        values = yield from self.each(exp.operands, env)
        if exp.operator == "/" and type(values[1]) is int and values[1] == 0:
            values[0] = 0  # The divisor is looked at first.
        return self.compute(exp, [self.operand(exp.operator, value, exp) for value in values])

    def call(self, exp: Call, env: Any) -> Premises:
        rator, *arguments = yield from self.each((exp.rator, *exp.rands), env)
        closure = self.expect("a call", PROCEDURE, rator, exp)
        self.check_arity(exp, self.arity(closure), len(arguments))
        return Tail(closure.proc.body, self.enter(closure, arguments, env))


class Backwards(RightToLeft, ChecksLast):
    pass


class CountsFirst(NamedRules):
    def call(self, exp: Call, env: Any) -> Premises:
        closure = self.expect("a call", PROCEDURE, (yield exp.rator, env), exp)
        self.check_arity(exp, self.arity(closure), len(exp.rands))
        arguments = yield from self.each(exp.rands, env)
        return Tail(closure.proc.body, self.enter(closure, arguments, env))


OTHER_ORDERS = (ChecksLast, Backwards, CountsFirst)
