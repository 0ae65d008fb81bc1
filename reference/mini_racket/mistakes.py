"""The known mistakes of `mini-racket`, and the probes that tell them apart."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from reference.core.catalogue import mistake, variant
from reference.core.errors import Stuck
from reference.core.semantics import Premises
from reference.core.trees import Node
from reference.mini_racket.rules import BigStep, Environment, Primitives, SmallStep
from reference.mini_racket.syntax import Const, Define, If, Operation, Value

# In the primitives, which both kinds of step use


class ZeroIsFalse(Primitives):
    def holds(self, value: Value, test: Node) -> bool:
        return bool(value)


class OnlyTrue(Primitives):
    def holds(self, value: Value, test: Node) -> bool:
        return value is True


class BooleanTest(Primitives):
    def holds(self, value: Value, test: Node) -> bool:
        if not isinstance(value, bool):
            raise Stuck("type", "if needs a boolean", test.at)
        return value


class BooleanAsNumber(Primitives):
    lax: str

    def operand(self, symbol: str, value: Value, exp: Node) -> Value:
        is_let_through = isinstance(value, bool) and symbol in self.lax.split()
        return int(value) if is_let_through else super().operand(symbol, value, exp)


class Swapped(Primitives):
    swapped: str

    def apply(self, exp: Operation, left: Value, right: Value) -> Value:
        if exp.operator in self.swapped.split():
            left, right = right, left
        return super().apply(exp, left, right)


class FloorDivision(Primitives):
    def compute(self, exp: Operation, left: Value, right: Value) -> Value:
        result = super().compute(exp, left, right)
        return left // right if exp.operator == "quotient" else result


class IntegerDivision(Primitives):
    rounding: str

    def compute(self, exp: Operation, left: Value, right: Value) -> Value:
        result = super().compute(exp, left, right)
        if exp.operator == "/" and isinstance(result, Fraction):
            return result // 1 if self.rounding == "down" else int(result)
        return result


# In big steps


class EagerIf(BigStep):
    def if_(self, exp: If, env: Environment) -> Premises:
        test, consequent, alternative = yield from self.each((exp.test, exp.consequent, exp.alternative), env)
        return consequent if self.holds(test, exp.test) else alternative


class FirstDefinitionStays(BigStep):
    def define(self, binding: Define, env: Environment) -> Premises:
        return {**(yield from super().define(binding, env)), **env}


# In small steps


class RightFirst(SmallStep):
    def operation(self, exp: Operation, _: None) -> Premises:
        if not isinstance(exp.right, Const):
            return replace(exp, right=(yield exp.right, None))
        return (yield from super().operation(exp, None))


class BothAtOnce(SmallStep):
    def operation(self, exp: Operation, _: None) -> Premises:
        if isinstance(exp.left, Const) or isinstance(exp.right, Const):
            return (yield from super().operation(exp, None))
        return replace(exp, left=(yield exp.left, None), right=(yield exp.right, None))


class OperandInOneGo(SmallStep):
    def operation(self, exp: Operation, _: None) -> Premises:
        for side in ("left", "right"):
            operand: Any = getattr(exp, side)
            if not isinstance(operand, Const):
                while not isinstance(operand, Const):
                    operand = yield operand, None
                return replace(exp, **dict.fromkeys([side], operand))  # type: ignore[arg-type]
        return (yield from super().operation(exp, None))


class StepsInBranches(SmallStep):
    def if_(self, exp: If, _: None) -> Premises:
        if isinstance(exp.test, Const) and not isinstance(exp.consequent, Const):
            return replace(exp, consequent=(yield exp.consequent, None))
        if isinstance(exp.test, Const) and not isinstance(exp.alternative, Const):
            return replace(exp, alternative=(yield exp.alternative, None))
        return (yield from super().if_(exp, None))


_ARITHMETIC, _COMPARISONS = "+ - * / quotient", "< > <= >= ="
_ORDERED = "- / quotient < > <= >="
_EAGER_IF = (
    "Your if evaluates its branches before it chooses. The branch that is not chosen must not be evaluated"
    " at all: it may be faulty."
)

_IN_PRIMITIVES = (
    mistake(
        "zero-is-false",
        "Your if takes 0 for false, as Python does. In Racket only #f is false, and every other value is"
        " true.",
        variant(ZeroIsFalse),
    ),
    mistake(
        "boolean-only-test",
        "Your if takes its first branch only on #t. Any value can be a test, and all but #f are true.",
        variant(OnlyTrue),
        variant(BooleanTest),
    ),
    mistake(
        "boolean-as-number",
        "You accept a boolean where a number is needed. To Python, True is also the integer 1; here an"
        " operator is stuck on anything but numbers.",
        *(variant(BooleanAsNumber, lax=lax) for lax in (_ARITHMETIC, _COMPARISONS)),
    ),
    mistake(
        "swapped-operands",
        "An operator gets its operands the wrong way round. Follow the first operand from the parser to the"
        " place where the result is computed.",
        *(variant(Swapped, swapped=swapped) for swapped in (*_ORDERED.split(), _ORDERED)),
        every_form_counts=True,
    ),
    mistake(
        "floor-division",
        "Your quotient rounds down, and it should round toward zero. The two differ when just one operand is"
        " negative.",
        variant(FloorDivision),
    ),
    mistake(
        "integer-division",
        "Your / throws the remainder away. It is exact, so its result may be a fraction.",
        *(variant(IntegerDivision, rounding=rounding) for rounding in ("down", "toward zero")),
    ),
)

IN_BIG_STEPS = (
    *_IN_PRIMITIVES,
    mistake("eager-if", _EAGER_IF, variant(EagerIf)),
    mistake(
        "first-define-wins",
        "When a name is defined twice, you find the older value. The later definition shadows it.",
        variant(FirstDefinitionStays),
    ),
)

IN_SMALL_STEPS = (
    *_IN_PRIMITIVES,
    mistake("eager-if", _EAGER_IF, variant(StepsInBranches)),
    mistake(
        "right-to-left",
        "You step the right operand first. It must wait until the left one is a value.",
        variant(RightFirst),
    ),
    mistake(
        "steps-too-big",
        "One of your steps rewrites several forms. A step rewrites just one, and leaves all else as it was.",
        variant(BothAtOnce),
        variant(OperandInOneGo),
    ),
)


_PRIMITIVE_PROBES = (
    *("(if #t 1 2)", "(if #t 8 9)", "(if #f 3 4)", "(if #f 6 5)", "(+ 2 3)"),
    *("(if 0 1 2)", "(if 0 #t #f)", "(if 5 3 4)", "(if -1 6 7)"),
    *("(+ #t 2)", "(* 4 #t)", "(= #t 1)", "(= 1 #f)"),
    *("(- 5 3)", "(- 1 8)"),
    *("(/ 8 2)", "(/ 9 3)", "(/ 7 2)", "(/ 5 3)", "(/ -9 4)"),
    *("(quotient 8 2)", "(quotient 3 9)"),
    *("(quotient -7 2)", "(quotient 9 -4)", "(quotient -1 3)", "(quotient 2 -5)"),
    *(f"({operator} {operands})" for operator in ("<", ">", "<=", ">=") for operands in ("1 2", "4 3")),
    *("(if #t 5 (/ 0 0))", "(if #f (/ 0 0) 6)"),
)

BIG_STEP_PROBES = (
    *_PRIMITIVE_PROBES,
    *("(if #t 7 (+ #t #t))", "(if #f (quotient 0 0) 8)"),
    *("(define a 1) (define a 2) a", "(define a 3) (define a (+ a a)) a"),
)

SMALL_STEP_PROBES = (
    *_PRIMITIVE_PROBES,
    *("(if #t (+ 1 2) (+ 3 4))", "(if #f (* 2 3) 7)"),
    *("(+ (+ 1 2) (+ 3 4))", "(* (* 2 3) (+ 4 5))"),
    *("(+ (+ (+ 1 2) 3) 4)", "(* 2 (* 3 (* 4 5)))"),
)
