"""An interpreter for LET."""

from __future__ import annotations

import sys

from syntax import ConstExp, DiffExp, Expression, IfExp, IsZeroExp, LetExp, ProgramError, VarExp, parse

ExpVal = int | bool
Env = dict[str, ExpVal]


def init_env() -> Env:
    return {"i": 1, "v": 5, "x": 10}


def extend_env(var: str, val: ExpVal, env: Env) -> Env:
    """A new environment: `env` itself stays as it was."""
    return env | {var: val}


def apply_env(env: Env, var: str) -> ExpVal:
    if var not in env:
        raise ProgramError("unbound", f"{var} is not bound")
    return env[var]


def expval_to_num(val: ExpVal) -> int:
    # To Python a bool is an int; in our language it is not.
    if isinstance(val, bool) or not isinstance(val, int):
        raise ProgramError("type", f"expected a number, got {val}")
    return val


def expval_to_bool(val: ExpVal) -> bool:
    if not isinstance(val, bool):
        raise ProgramError("type", f"expected a boolean, got {val}")
    return val


def value_of(exp: Expression, env: Env) -> ExpVal:
    match exp:
        case ConstExp(num):
            return num
        case VarExp(var):
            return apply_env(env, var)
        case DiffExp(exp1, exp2):
            return expval_to_num(value_of(exp1, env)) - expval_to_num(value_of(exp2, env))
        case IsZeroExp(exp1):
            return expval_to_num(value_of(exp1, env)) == 0
        case IfExp(test, consequent, alternative):
            return value_of(consequent if expval_to_bool(value_of(test, env)) else alternative, env)
        case LetExp(var, exp1, body):
            return value_of(body, extend_env(var, value_of(exp1, env), env))


def run(source: str) -> ExpVal:
    return value_of(parse(source), init_env())


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "let y = 3 in -(x, y)"))
