"""An interpreter for ELC. Replace each NotImplementedError; README.md has the rules."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass

from syntax import (
    BoolExp,
    CallExp,
    ConstExp,
    DiffExp,
    Expression,
    IfExp,
    IsZeroExp,
    LetExp,
    LetrecExp,
    ProcDecl,
    ProcExp,
    ProgramError,
    VarExp,
    parse,
)


@dataclass(frozen=True, eq=False)
class Closure:
    """A procedure as a value. Give it the fields that a call will need."""


ExpVal = int | bool | Closure
Env = dict[str, ExpVal]


def extend_env(names: Sequence[str], vals: Sequence[ExpVal], env: Env) -> Env:
    """A new environment: `env` itself must stay as it was."""
    raise NotImplementedError("extend_env")


def extend_env_rec(declarations: Sequence[ProcDecl], env: Env) -> Env:
    """A new environment in which the declared procedures can all call each other."""
    raise NotImplementedError("extend_env_rec")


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


def expval_to_proc(val: ExpVal) -> Closure:
    raise NotImplementedError("expval_to_proc")


def apply_procedure(proc: Closure, args: Sequence[ExpVal]) -> ExpVal:
    raise NotImplementedError("apply_procedure")


def value_of(exp: Expression, env: Env) -> ExpVal:
    match exp:
        case ConstExp(num):
            return num
        case BoolExp():
            raise NotImplementedError("true and false")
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
        case ProcExp():
            raise NotImplementedError("proc")
        case CallExp():
            raise NotImplementedError("calls")
        case LetrecExp():
            raise NotImplementedError("letrec")


def run(source: str) -> ExpVal:
    return value_of(parse(source), {})


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "(proc (a b) -(a, b) 9 4)"))
