"""Other sensible orders of evaluation and checking. An outcome that depends on the order is contested."""

from collections.abc import Iterable

from reference.core.answers import Run
from reference.core.errors import LimitExceeded
from reference.core.semantics import Premises, RightToLeft
from reference.core.trees import Node
from reference.core.values import outline
from reference.expressions.evaluator import Environment, Evaluator
from reference.expressions.features.effects import OperandsBeforeOperator
from reference.expressions.features.implicit_refs import Assign
from reference.expressions.features.procedures import Call, ProcedureRules
from reference.expressions.primitives import Operation, PrimitiveRules
from reference.expressions.values import PROCEDURE


class ChecksLast(ProcedureRules, PrimitiveRules):
    def operation(self, exp: Operation, env: Environment) -> Premises:
        values = yield from self.each(exp.operands, env)
        if exp.word == "/" and type(values[1]) is int and values[1] == 0:
            values[0] = 0  # The divisor is looked at first.
        return self.apply_primitive(exp, [self.checked(exp, *each) for each in enumerate(values)])

    def call(self, exp: Call, env: Environment) -> Premises:
        rator = yield exp.rator, env
        arguments = yield from self.value_of_operands(exp, env)
        return self.apply_procedure(self.expect("a call", PROCEDURE, rator, exp), arguments, exp, env)

    def set_(self, exp: Assign, env: Environment) -> Premises:
        if env.lookup(exp.var.name) is None:
            yield exp.value, env
        return (yield from super().set_(exp, env))  # type: ignore[misc]


class Backwards(RightToLeft, OperandsBeforeOperator, ChecksLast):
    pass


class CountsFirst(ProcedureRules):
    def call(self, exp: Call, env: Environment) -> Premises:
        closure = self.expect("a call", PROCEDURE, (yield exp.rator, env), exp)
        self.check_arity(exp, len(closure.proc.names), len(exp.rands))
        return self.apply_procedure(closure, (yield from self.value_of_operands(exp, env)), exp, env)


CHECKING_ORDERS = (ChecksLast, CountsFirst)
OTHER_ORDERS = (*CHECKING_ORDERS, Backwards)


def depends_on_when_checked(tree: Node, run: Run, orders: Iterable[type[Evaluator]]) -> bool:
    """Whether checking earlier or later would change what is printed, or whether something is raised."""

    def seen(run: Run) -> tuple[str, str]:
        return run.output, str(run.stuck.kind == "uncaught") if run.stuck else outline(run.value)

    if not isinstance(run.semantics, Evaluator) or not (run.stuck or "raise" in run.rules):
        return False
    try:
        return any(seen(Run(order(run.steps_for_another), tree)) != seen(run) for order in orders)
    except LimitExceeded:
        return True
