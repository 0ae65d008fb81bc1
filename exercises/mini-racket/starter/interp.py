"""A big-step interpreter for mini-Racket. Replace each NotImplementedError; README.md has the rules."""

from __future__ import annotations

import sys
from fractions import Fraction

from syntax import ConstExp, Define, Expression, IfExp, OpExp, Program, VarExp, parse

ExpVal = Fraction | bool
Env = dict[str, ExpVal]


def apply_operator(op: str, val1: ExpVal, val2: ExpVal) -> ExpVal:
    """The result of an operator on two values, or a `type` or `division-by-zero` error."""
    raise NotImplementedError("apply_operator")


def value_of(exp: Expression, env: Env) -> ExpVal:
    match exp:
        case ConstExp(val):
            return val
        case VarExp():
            raise NotImplementedError("variables")
        case OpExp():
            raise NotImplementedError("operators")
        case IfExp():
            raise NotImplementedError("if")


def value_of_program(program: Program) -> ExpVal:
    env: Env = {}
    vals = []
    for form in program:
        if isinstance(form, Define):
            raise NotImplementedError("define")
        vals.append(value_of(form, env))
    return vals[-1]


def run(source: str) -> ExpVal:
    return value_of_program(parse(source))


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "(define half (/ 1 2)) (+ half 1)"))
