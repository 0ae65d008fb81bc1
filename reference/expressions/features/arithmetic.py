"""+(e, e), *(e, e) and /(e, e), from exercise 3.7 of EOPL."""

import operator
from typing import Any

from reference.core.catalogue import extend_mistake, mistake, variant
from reference.core.values import quotient
from reference.expressions.evaluator import Evaluator
from reference.expressions.feature import Feature
from reference.expressions.features.numbers import BooleanAsNumber, Swapped
from reference.expressions.primitives import Operation, Primitive, binary
from reference.expressions.values import NUMBER, Value


def divide(run: Evaluator, exp: Operation, dividend: int, divisor: int) -> Value:
    if divisor == 0:
        raise run.stuck("division-by-zero", "the divisor is 0", exp)
    return run.calculate(quotient, dividend, divisor)


class FloorDivision(Evaluator):
    def calculate(self, operation: Any, left: Any, right: Any) -> Any:
        return super().calculate(operator.floordiv if operation is quotient else operation, left, right)


class FloatDivision(Evaluator):
    def calculate(self, operation: Any, left: Any, right: Any) -> Any:
        result = super().calculate(operation, left, right)
        return int(float(result)) if operation is quotient and result.bit_length() < 1000 else result


FEATURE = Feature(
    "arithmetic",
    "+(e, e), *(e, e) and /(e, e)",
    primitives=[
        binary("+", "sum", operator.add),
        binary("*", "product", operator.mul),
        Primitive("/", "quotient", (NUMBER, NUMBER), divide, NUMBER),
    ],
    faulty_templates=["+({}, zero?(0))", "*(zero?(0), {})", "/({}, 0)"],
    corners=[
        "/($big, $a)",
        "/(-$big, $a)",
        "/(*($a, $b), -$b)",
        "/(-$a$c, -$b)",
        "+(/($a, $a), /(0, $b))",
        "*($big, -$big)",
        "+(/(-1, 1), /($a, -1))",
        "+($big, $a)",
    ],
    mistakes=[
        extend_mistake("swapped-operands", variant(Swapped, swapped="/")),
        extend_mistake("boolean-as-number", variant(BooleanAsNumber, lax="+ * /")),
        mistake(
            "floor-division",
            "Your quotient rounds down, and it should round toward zero. The two differ when just one operand"
            " is negative.",
            variant(FloorDivision),
        ),
        mistake(
            "float-division",
            "Your quotient goes through a floating-point number, which keeps only about 16 digits. Integers"
            " here have any size: divide them as integers.",
            variant(FloatDivision),
        ),
    ],
    probes=[
        *("+(zero?(0), 2)", "*(4, zero?(0))"),
        *("/(8, 2)", "/(3, 9)", "/(-7, 2)", "/(9, -4)", "/(-1, 3)", "/(2, -5)"),
        *("/(100000000000000001, 1)", "/(200000000000000006, 2)"),
    ],
)
