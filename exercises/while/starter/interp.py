"""An interpreter for WHILE. Replace each NotImplementedError; README.md has the rules."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable

from syntax import (
    Assign,
    CallExp,
    ConstExp,
    Expression,
    Instruction,
    Program,
    ProgramError,
    VarExp,
    While,
    parse,
)

Operator = Callable[[int, int], int]
ExpVal = int | Operator
Env = dict[str, ExpVal]


def init_env() -> Env:
    return {"+": operator.add, "-": operator.sub, "*": operator.mul}


def apply_env(env: Env, var: str) -> ExpVal:
    """The value of `var`. If it has none, raise `ProgramError("unbound", ...)`."""
    raise NotImplementedError("apply_env")


def expval_to_num(val: ExpVal) -> int:
    if not isinstance(val, int):
        raise ProgramError("type", f"expected a number, got {val}")
    return val


def expval_to_operator(val: ExpVal) -> Operator:
    raise NotImplementedError("expval_to_operator")


def value_of(exp: Expression, env: Env) -> ExpVal:
    match exp:
        case ConstExp(num):
            return num
        case VarExp():
            raise NotImplementedError("variables")
        case CallExp():
            raise NotImplementedError("operators")


def execute(instruction: Instruction, env: Env) -> Env:
    """The environment after the instruction."""
    match instruction:
        case Assign():
            raise NotImplementedError("assignment")
        case While():
            raise NotImplementedError("while")


def execute_all(program: Program, env: Env) -> Env:
    """The environment after all the instructions, in order."""
    raise NotImplementedError("execute_all")


def run(source: str) -> Env:
    """The variables that the program assigns, with their final values."""
    env = execute_all(parse(source), init_env())
    return {var: val for var, val in env.items() if var not in init_env()}


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "n = 3  s = 0  while (n) { s = s + n  n = n - 1 }"))
