"""The order of evaluation, which shows once a program can assign, print or raise."""

from dataclasses import replace

from reference.core.catalogue import mistake, variant
from reference.core.semantics import Premises, Tail
from reference.expressions.evaluator import Environment
from reference.expressions.feature import Feature
from reference.expressions.features.let import Let, LetRules
from reference.expressions.features.procedures import Call, ProcedureRules
from reference.expressions.primitives import Operation, PrimitiveRules
from reference.expressions.values import PROCEDURE


def order_probes(*pairs: tuple[str, str], around: str = "{}") -> list[str]:
    """Write probes of the order of evaluation, from pairs of numeric expressions whose order shows."""
    places = (
        "-({}, {})",
        "(let b = {} in proc (c) -(c, b) {})",
        "(proc (b c) -(b, c) {} {})",
        "let b = {} c = {} in -(b, c)",
    )
    return [around.format(place.format(*pair)) for place in places for pair in pairs]


def to_the_end(premises: Premises) -> Premises:
    """Run a rule and its last premise too, so that something can be done afterwards."""
    result = yield from premises
    return (yield result.node, result.env) if isinstance(result, Tail) else result


class LastOperandFirst(PrimitiveRules):
    def operation(self, exp: Operation, env: Environment) -> Premises:
        self.by(exp.rule_name)
        values = yield from self.each(exp.operands[::-1], env)
        return self.apply_primitive(exp, [self.checked(exp, *each) for each in enumerate(values[::-1])])


class OperandsBeforeOperator(ProcedureRules):
    def call(self, exp: Call, env: Environment) -> Premises:
        arguments = yield from self.value_of_operands(exp, env)
        closure = self.expect("a call", PROCEDURE, (yield exp.rator, env), exp.rator)
        return self.apply_procedure(closure, arguments, exp, env)


class LastArgumentFirst(ProcedureRules):
    def value_of_operands(self, exp: Call, env: Environment) -> Premises:
        return (yield from super().value_of_operands(replace(exp, rands=exp.rands[::-1]), env))[::-1]


class LastBindingFirst(LetRules):
    def let(self, exp: Let, env: Environment) -> Premises:
        return super().let(replace(exp, names=exp.names[::-1], values=exp.values[::-1]), env)


FEATURE = Feature(
    "effects",
    mistakes=[
        mistake(
            "right-to-left",
            "You evaluate a later part of a form before an earlier one. Once expressions have effects, the"
            " order shows: it is from left to right, and a call's operator comes before its operands.",
            variant(LastOperandFirst),
            variant(OperandsBeforeOperator, "proc"),
            variant(LastArgumentFirst, "proc many"),
            variant(LastBindingFirst, "many"),
        )
    ],
    contested_points={
        "early-check": "an operand of the wrong type, or a wrong count, beside one that raises or prints"
    },
)
