"""An interpreter for MUTABLE-PAIRS."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from syntax import (
    BeginExp,
    CallExp,
    ConstExp,
    DiffExp,
    Expression,
    IfExp,
    IsZeroExp,
    LeftExp,
    LetExp,
    LetrecExp,
    NewpairExp,
    ProcDecl,
    ProcExp,
    ProgramError,
    RightExp,
    SetExp,
    SetleftExp,
    SetrightExp,
    VarExp,
    parse,
)


@dataclass(frozen=True, eq=False)
class Closure:
    param: str
    body: Expression = field(repr=False)
    env: Env = field(repr=False)


@dataclass(eq=False)
class Location:
    """A place that holds a value. Python's own heap serves as the store."""

    contents: ExpVal


@dataclass(frozen=True, eq=False)
class MutablePair:
    left: Location
    right: Location


ExpVal = int | bool | Closure | MutablePair
Env = dict[str, Location]


def init_env() -> Env:
    return {"i": Location(1), "v": Location(5), "x": Location(10)}


def extend_env(var: str, location: Location, env: Env) -> Env:
    """A new environment: `env` itself stays as it was."""
    return env | {var: location}


def extend_env_rec(declarations: Sequence[ProcDecl], env: Env) -> Env:
    """A circular environment: it holds closures that hold it."""
    rec_env = dict(env)
    for declaration in declarations:
        rec_env[declaration.name] = Location(Closure(declaration.param, declaration.body, rec_env))
    return rec_env


def apply_env(env: Env, var: str) -> Location:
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


def expval_to_pair(val: ExpVal) -> MutablePair:
    if not isinstance(val, MutablePair):
        raise ProgramError("type", f"expected a pair, got {val}")
    return val


def apply_procedure(proc: Closure, arg: ExpVal) -> ExpVal:
    return value_of(proc.body, extend_env(proc.param, Location(arg), proc.env))


def value_of(exp: Expression, env: Env) -> ExpVal:
    match exp:
        case ConstExp(num):
            return num
        case VarExp(var):
            return apply_env(env, var).contents
        case DiffExp(exp1, exp2):
            return expval_to_num(value_of(exp1, env)) - expval_to_num(value_of(exp2, env))
        case IsZeroExp(exp1):
            return expval_to_num(value_of(exp1, env)) == 0
        case IfExp(test, consequent, alternative):
            return value_of(consequent if expval_to_bool(value_of(test, env)) else alternative, env)
        case LetExp(var, exp1, body):
            return value_of(body, extend_env(var, Location(value_of(exp1, env)), env))
        case ProcExp(param, body):
            return Closure(param, body, env)
        case CallExp(rator, rand):
            proc = expval_to_proc(value_of(rator, env))
            return apply_procedure(proc, value_of(rand, env))
        case LetrecExp(declarations, body):
            return value_of(body, extend_env_rec(declarations, env))
        case BeginExp(exps):
            for exp1 in exps[:-1]:
                value_of(exp1, env)
            return value_of(exps[-1], env)
        case SetExp(var, exp1):
            location = apply_env(env, var)
            location.contents = value_of(exp1, env)
            return 27  # arbitrary, as in the book
        case NewpairExp(exp1, exp2):
            return MutablePair(Location(value_of(exp1, env)), Location(value_of(exp2, env)))
        case LeftExp(exp1):
            return expval_to_pair(value_of(exp1, env)).left.contents
        case RightExp(exp1):
            return expval_to_pair(value_of(exp1, env)).right.contents
        case SetleftExp(exp1, exp2):
            pair = expval_to_pair(value_of(exp1, env))
            pair.left.contents = value_of(exp2, env)
            return 82
        case SetrightExp(exp1, exp2):
            pair = expval_to_pair(value_of(exp1, env))
            pair.right.contents = value_of(exp2, env)
            return 83


def run(source: str) -> ExpVal:
    return value_of(parse(source), init_env())


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "let a = 9 in begin set a = -(a, 3); a end"))
