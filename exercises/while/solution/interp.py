"""An interpreter for WHILE: an instruction takes an environment, and gives the next."""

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
    if var not in env:
        raise ProgramError("unbound", f"{var} is not bound")
    return env[var]


def expval_to_num(val: ExpVal) -> int:
    if not isinstance(val, int):
        raise ProgramError("type", f"expected a number, got {val}")
    return val


def expval_to_operator(val: ExpVal) -> Operator:
    if isinstance(val, int):
        raise ProgramError("type", f"expected an operator, got {val}")
    return val


def value_of(exp: Expression, env: Env) -> ExpVal:
    match exp:
        case ConstExp(num):
            return num
        case VarExp(var):
            return apply_env(env, var)
        case CallExp(rator, rand1, rand2):
            operation = expval_to_operator(apply_env(env, rator))
            return operation(expval_to_num(value_of(rand1, env)), expval_to_num(value_of(rand2, env)))


def execute(instruction: Instruction, env: Env) -> Env:
    match instruction:
        case Assign(var, exp):
            return env | {var: value_of(exp, env)}
        case While(test, body):
            while expval_to_num(value_of(test, env)) != 0:
                env = execute_all(body, env)
            return env


def execute_all(program: Program, env: Env) -> Env:
    for instruction in program:
        env = execute(instruction, env)
    return env


def run(source: str) -> Env:
    """The variables that the program assigns, with their final values."""
    env = execute_all(parse(source), init_env())
    return {var: val for var, val in env.items() if var not in init_env()}


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "n = 3  s = 0  while (n) { s = s + n  n = n - 1 }"))
