"""A small-step evaluator for mini-Racket. Replace each NotImplementedError; README.md has the rules."""

from __future__ import annotations

import sys
from fractions import Fraction

from syntax import Expression, IfExp, OpExp, VarExp, parse, unparse

ExpVal = Fraction | bool


def apply_operator(op: str, val1: ExpVal, val2: ExpVal) -> ExpVal:
    """The result of an operator on two values, or a `type` or `division-by-zero` error."""
    raise NotImplementedError("apply_operator")


def step(exp: Expression) -> Expression:
    """The expression after exactly one step. `exp` is not yet a value."""
    match exp:
        case VarExp():
            raise NotImplementedError("variables")
        case OpExp():
            raise NotImplementedError("operators")
        case IfExp():
            raise NotImplementedError("if")
    raise TypeError(f"a value takes no step: {exp}")


def steps(source: str) -> list[str]:
    """The program, the expression after each step, and so at last the value: each as `unparse` prints it."""
    raise NotImplementedError(f"the steps of {unparse(parse(source))}")


if __name__ == "__main__":
    print(*steps(sys.argv[1] if len(sys.argv) > 1 else "(- (* 2 5) (+ 1 3))"), sep="\n")
