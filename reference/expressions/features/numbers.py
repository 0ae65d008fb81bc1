"""What every language of the family starts from: numbers, variables, -(e, e) and zero?(e)."""

import operator
from typing import Any

from reference.core.catalogue import mistake, variant
from reference.core.values import read_integer
from reference.expressions.feature import Feature
from reference.expressions.generator import ExpressionGenerator, Scope
from reference.expressions.grammar import Production
from reference.expressions.primitives import Operation, Primitive, PrimitiveRules, binary, unary
from reference.expressions.syntax import Const, Var
from reference.expressions.values import BOOLEAN, NUMBER, Value

DIFF = binary("-", "diff", operator.sub)
IS_ZERO = unary("zero?", "zero?", lambda n: n == 0, BOOLEAN)


class NumberGenerator(ExpressionGenerator):
    def operands(self, primitive: Primitive, scope: Scope, size: int) -> list[str]:
        operands = super().operands(primitive, scope, size)
        return ["0"] if primitive is IS_ZERO and self.random.chance(0.3) else operands  # few are 0 by chance


class Swapped(PrimitiveRules):
    swapped: str

    def apply_primitive(self, exp: Operation, arguments: list[Any]) -> Value:
        is_swapped = exp.word in self.swapped.split()
        return super().apply_primitive(exp, arguments[::-1] if is_swapped else arguments)


class BooleanAsNumber(PrimitiveRules):
    lax = ""
    """The operators that let a boolean through. If none is named, all do."""

    def checked(self, exp: Operation, index: int, value: Value) -> Value:
        word, takes = exp.word, exp.primitive.takes
        is_lax = word in (self.lax or word).split() and takes and takes[index] is NUMBER
        return super().checked(exp, index, int(value) if is_lax and isinstance(value, bool) else value)


FEATURE = Feature(
    "numbers",
    grammar=[
        Production("NUMBER", lambda digits, at: Const(read_integer(digits), at=at), "const"),
        Production("NAME", lambda name, at: Var(str(name), at=at), "var"),
    ],
    primitives=[DIFF, IS_ZERO],
    rules=PrimitiveRules,
    generator=NumberGenerator,
    faulty_templates=["-(zero?(0), {})", "-({}, zero?(1))"],
    atoms=lambda has: map(Const, (0, 1, 2, -1)),
    corners=["-(-$big, $a)", "zero?(-($big, $big))", "zero?(-($big, -($big, 1)))", "zero?(-$a)"],
    mistakes=[
        mistake(
            "swapped-operands",
            "An operator gets its operands the wrong way round. Follow the first operand from the parser to"
            " the place where the result is computed.",
            variant(Swapped, "-", swapped="-"),
            every_form_counts=True,
        ),
        mistake(
            "boolean-as-number",
            "You accept a boolean where a number is needed. To Python, True is also the integer 1; in this"
            " language a boolean is never a number, and using it as one is an error.",
            variant(BooleanAsNumber),
            *(variant(BooleanAsNumber, word, lax=word) for word in ("-", "zero?")),
        ),
    ],
    # zero?(0) stands for true, which is a name in the book's languages.
    probes=["-(5, 3)", "-(1, 8)", "-(zero?(0), 5)", "-(7, zero?(0))", "zero?(zero?(0))", "zero?(zero?(1))"],
)
