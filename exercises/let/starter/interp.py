"""An interpreter for LET. Replace each NotImplementedError; README.md has the rules."""

from __future__ import annotations

import sys

from syntax import ConstExp, DiffExp, Expression, IfExp, IsZeroExp, LetExp, ProgramError, VarExp, parse

ExpVal = int | bool
Env = dict[str, ExpVal]


def init_env() -> Env:
    return {"i": 1, "v": 5, "x": 10}


def extend_env(var: str, val: ExpVal, env: Env) -> Env:
    """A new environment: `env` itself must stay as it was."""
    raise NotImplementedError("extend_env")


def apply_env(env: Env, var: str) -> ExpVal:
    """The value of `var`. If it has none, raise `ProgramError("unbound", ...)`."""
    raise NotImplementedError("apply_env")


def expval_to_num(val: ExpVal) -> int:
    """The number that `val` is, or a `type` error. Beware: to Python a bool is an int."""
    raise NotImplementedError("expval_to_num")


def expval_to_bool(val: ExpVal) -> bool:
    if not isinstance(val, bool):
        raise ProgramError("type", f"expected a boolean, got {val}")
    return val


def value_of(exp: Expression, env: Env) -> ExpVal:
    match exp:
        case ConstExp(num):
            return num
        case VarExp():
            raise NotImplementedError("variables")
        case DiffExp():
            raise NotImplementedError("-")
        case IsZeroExp():
            raise NotImplementedError("zero?")
        case IfExp():
            raise NotImplementedError("if")
        case LetExp():
            raise NotImplementedError("let")


def run(source: str) -> ExpVal:
    return value_of(parse(source), init_env())


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "let y = 3 in -(x, y)"))
