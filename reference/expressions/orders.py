"""Other sensible orders of evaluation and checking, by which two faults are told from one."""

from reference.core.semantics import Premises, RightToLeft
from reference.expressions.evaluator import Environment
from reference.expressions.features.procedures import Call, ProcedureRules
from reference.expressions.primitives import Operation, PrimitiveRules
from reference.expressions.values import PROCEDURE


class ChecksLast(ProcedureRules, PrimitiveRules):
    def operation(self, exp: Operation, env: Environment) -> Premises:
        values = yield from self.each(exp.operands, env)
        if exp.primitive.word == "/" and type(values[1]) is int and values[1] == 0:
            values[0] = 0  # The divisor is looked at first.
        return self.apply_primitive(exp, [self.checked(exp, *each) for each in enumerate(values)])

    def call(self, exp: Call, env: Environment) -> Premises:
        rator, *arguments = yield from self.each((exp.rator, *exp.rands), env)
        return self.apply_procedure(self.expect("a call", PROCEDURE, rator, exp), arguments, exp, env)


class Backwards(RightToLeft, ChecksLast):
    pass


class CountsFirst(ProcedureRules):
    def call(self, exp: Call, env: Environment) -> Premises:
        closure = self.expect("a call", PROCEDURE, (yield exp.rator, env), exp)
        self.check_arity(exp, len(closure.proc.names), len(exp.rands))
        return self.apply_procedure(closure, (yield from self.value_of_operands(exp, env)), exp, env)


OTHER_ORDERS = (ChecksLast, Backwards, CountsFirst)
