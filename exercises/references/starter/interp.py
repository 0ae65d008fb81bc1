"""The class interpreter for LETREC. Replace each NotImplementedError; README.md has the rules."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from syntax import (
    BeginExp,
    CallExp,
    ConstExp,
    DerefExp,
    DiffExp,
    Expression,
    IfExp,
    IsZeroExp,
    LetExp,
    LetrecExp,
    NewrefExp,
    ProcDecl,
    ProcExp,
    ProgramError,
    SetrefExp,
    VarExp,
    parse,
)


@dataclass(frozen=True, eq=False)
class Closure:
    param: str
    body: Expression = field(repr=False)
    env: Env = field(repr=False)


@dataclass(eq=False)
class Reference:
    """A reference as a value. Give it a field: a place in a store of your own, or the contents themselves."""


ExpVal = int | bool | Closure | Reference
Env = dict[str, ExpVal]


def init_env() -> Env:
    return {"i": 1, "v": 5, "x": 10}


def extend_env(var: str, val: ExpVal, env: Env) -> Env:
    """A new environment: `env` itself stays as it was."""
    return env | {var: val}


def extend_env_rec(declarations: Sequence[ProcDecl], env: Env) -> Env:
    """A circular environment: it holds closures that hold it."""
    rec_env = dict(env)
    for declaration in declarations:
        rec_env[declaration.name] = Closure(declaration.param, declaration.body, rec_env)
    return rec_env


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


def expval_to_proc(val: ExpVal) -> Closure:
    if not isinstance(val, Closure):
        raise ProgramError("type", f"expected a procedure, got {val}")
    return val


def expval_to_ref(val: ExpVal) -> Reference:
    raise NotImplementedError("expval_to_ref")


def apply_procedure(proc: Closure, arg: ExpVal) -> ExpVal:
    return value_of(proc.body, extend_env(proc.param, arg, proc.env))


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
        case ProcExp(param, body):
            return Closure(param, body, env)
        case CallExp(rator, rand):
            proc = expval_to_proc(value_of(rator, env))
            return apply_procedure(proc, value_of(rand, env))
        case LetrecExp(declarations, body):
            return value_of(body, extend_env_rec(declarations, env))
        case BeginExp():
            raise NotImplementedError("begin")
        case NewrefExp():
            raise NotImplementedError("newref")
        case DerefExp():
            raise NotImplementedError("deref")
        case SetrefExp():
            raise NotImplementedError("setref")


def run(source: str) -> ExpVal:
    return value_of(parse(source), init_env())


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "let r = newref(9) in begin setref(r, 4); deref(r) end"))
