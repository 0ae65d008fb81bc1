"""A small-step evaluator for mini-Racket."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from fractions import Fraction

from syntax import ConstExp, Expression, IfExp, OpExp, ProgramError, VarExp, parse, unparse

ExpVal = Fraction | bool


def divide(dividend: Fraction, divisor: Fraction) -> Fraction:
    if divisor == 0:
        raise ProgramError("division-by-zero", f"cannot divide {dividend} by 0")
    return dividend / divisor


def quotient(dividend: Fraction, divisor: Fraction) -> Fraction:
    if dividend.denominator != 1 or divisor.denominator != 1:
        raise ProgramError("type", f"quotient needs integers, got {dividend} and {divisor}")
    return Fraction(int(divide(dividend, divisor)))  # int() truncates toward zero


OPERATIONS: dict[str, Callable[[Fraction, Fraction], ExpVal]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divide,
    "quotient": quotient,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "=": operator.eq,
}


def apply_operator(op: str, val1: ExpVal, val2: ExpVal) -> ExpVal:
    if isinstance(val1, bool) or isinstance(val2, bool):
        raise ProgramError("type", f"{op} needs numbers, got {val1} and {val2}")
    return OPERATIONS[op](val1, val2)


def step(exp: Expression) -> Expression:
    """The expression after exactly one step. `exp` is not yet a value."""
    match exp:
        case VarExp(var):
            raise ProgramError("unbound", f"{var} is not bound")
        case OpExp(op, ConstExp(val1), ConstExp(val2)):
            return ConstExp(apply_operator(op, val1, val2))
        case OpExp(op, ConstExp() as exp1, exp2):
            return OpExp(op, exp1, step(exp2))
        case OpExp(op, exp1, exp2):
            return OpExp(op, step(exp1), exp2)
        case IfExp(ConstExp(val), consequent, alternative):
            return alternative if val is False else consequent
        case IfExp(test, consequent, alternative):
            return IfExp(step(test), consequent, alternative)
    raise TypeError(f"a value takes no step: {exp}")


def steps(source: str) -> list[str]:
    exps = [parse(source)]
    while not isinstance(exps[-1], ConstExp):
        exps.append(step(exps[-1]))
    return [unparse(exp) for exp in exps]


if __name__ == "__main__":
    print(*steps(sys.argv[1] if len(sys.argv) > 1 else "(- (* 2 5) (+ 1 3))"), sep="\n")
