"""A big-step interpreter for mini-Racket."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from fractions import Fraction

from syntax import ConstExp, Define, Expression, IfExp, OpExp, Program, ProgramError, VarExp, parse

ExpVal = Fraction | bool
Env = dict[str, ExpVal]


def apply_env(env: Env, var: str) -> ExpVal:
    if var not in env:
        raise ProgramError("unbound", f"{var} is not bound")
    return env[var]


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


def value_of(exp: Expression, env: Env) -> ExpVal:
    match exp:
        case ConstExp(val):
            return val
        case VarExp(var):
            return apply_env(env, var)
        case OpExp(op, exp1, exp2):
            return apply_operator(op, value_of(exp1, env), value_of(exp2, env))
        case IfExp(test, consequent, alternative):
            return value_of(alternative if value_of(test, env) is False else consequent, env)


def value_of_program(program: Program) -> ExpVal:
    env: Env = {}
    vals = []
    for form in program:
        if isinstance(form, Define):
            env = env | {form.var: value_of(form.exp, env)}
        else:
            vals.append(value_of(form, env))
    return vals[-1]


def run(source: str) -> ExpVal:
    return value_of_program(parse(source))


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "(define half (/ 1 2)) (+ half 1)"))
