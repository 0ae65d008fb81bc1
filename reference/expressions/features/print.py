"""print(e), from exercise 3.15 of EOPL."""

from typing import Any

from reference.core.catalogue import mistake, variant
from reference.core.errors import MAX_OUTPUT, LimitExceeded
from reference.core.values import outline
from reference.expressions.evaluator import Evaluator
from reference.expressions.feature import Feature
from reference.expressions.features import effects
from reference.expressions.generator import Choices, ExpressionGenerator, Scope, Type
from reference.expressions.primitives import Operation, Primitive, PrimitiveRules
from reference.expressions.values import ANY, BOOLEAN, NUMBER, Value, plain


class PrintRules(Evaluator):
    printed = 0

    def print(self, exp: Operation, value: Value) -> int:
        """ρ ⊢ e ⇓ v   v is written on a line
        ──────────────────────────────────
        ρ ⊢ print(e) ⇓ 1
        """
        if type(value) not in (int, bool):
            self.contested.add("printed-value")
        text = outline(plain(value), "true", "false")
        self.printed += len(text) + 1
        if self.printed > MAX_OUTPUT:
            raise LimitExceeded(f"The program printed more than {MAX_OUTPUT:,} characters.")
        self.output.append(text + "\n")
        if self.observer:
            self.observer.effect(self.printed, lambda: f"prints {text}")
        return 1


class PrintGenerator(ExpressionGenerator):
    def choices(self, goal: Type, scope: Scope, size: int) -> Choices:
        return [*super().choices(goal, scope, size), (8, self.printing)]

    def printing(self, goal: Type, scope: Scope, size: int) -> str:
        printed = self.expression(self.random.weighted([(5, NUMBER), (1, BOOLEAN)]), scope, size // 3)
        rest = self.expression(goal, scope, size // 2)
        return f"-(print({printed}), {rest})" if goal == NUMBER else f"let done = print({printed}) in {rest}"

    def leaf(self, goal: Type, scope: Scope) -> str:
        leaf = super().leaf(goal, scope)
        return f"print({leaf})" if goal == NUMBER and self.random.chance(0.15) else leaf


class GivesItsOperand(PrimitiveRules):
    def apply_primitive(self, exp: Operation, arguments: list[Any]) -> Value:
        value = super().apply_primitive(exp, arguments)
        return arguments[0] if exp.word == "print" else value


FEATURE = Feature(
    "print",
    "print(e) writes the value on a line, and gives 1",
    includes=[effects.FEATURE],
    primitives=[Primitive("print", "print", (ANY,), lambda run, exp, value: run.print(exp, value))],
    rules=PrintRules,
    generator=PrintGenerator,
    corners=[
        "print(print($big))",
        "-(print(zero?($a)), print(0))",
        "if zero?(print(-$a)) then print($b) else print($c)",
    ],
    mistakes=[
        mistake(
            "print-gives-operand",
            "Your `print` has the value that it wrote. Its value should always be 1.",
            variant(GivesItsOperand),
        )
    ],
    probes=[
        *("print(1)", "print(2)", "print(-3)"),
        *effects.order_probes(
            ("-(print(1), 1)", "let d = print(4) in 0"), ("let d = print(5) in 0", "print(1)")
        ),
    ],
    contested_points={"printed-value": "print of something that is neither a number nor a boolean"},
)
