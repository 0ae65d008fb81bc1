"""The class interpreter for ELC. Replace each NotImplementedError; README.md has the problems."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from syntax import (
    ArithmeticExp,
    BoolExp,
    CallExp,
    CarExp,
    CdrExp,
    ComparisonExp,
    CondExp,
    ConsExp,
    ConstExp,
    DiffExp,
    EmptyListExp,
    Expression,
    IfExp,
    IsNullExp,
    IsZeroExp,
    LetExp,
    LetrecExp,
    LetStarExp,
    ListExp,
    MinusExp,
    ProcDecl,
    ProcExp,
    ProgramError,
    VarExp,
    parse,
)


@dataclass(frozen=True, eq=False)
class Closure:
    params: tuple[str, ...]
    body: Expression = field(repr=False)
    env: Env = field(repr=False)


@dataclass(frozen=True)
class EmptyList:
    pass


@dataclass(frozen=True)
class Pair:
    car: ExpVal
    cdr: ExpVal


ExpVal = int | bool | Closure | EmptyList | Pair
Env = dict[str, ExpVal]


def extend_env(names: Sequence[str], vals: Sequence[ExpVal], env: Env) -> Env:
    """A new environment: `env` itself stays as it was."""
    return env | dict(zip(names, vals, strict=True))


def extend_env_rec(declarations: Sequence[ProcDecl], env: Env) -> Env:
    """A circular environment: it holds closures that hold it."""
    rec_env = dict(env)
    for declaration in declarations:
        rec_env[declaration.name] = Closure(declaration.params, declaration.body, rec_env)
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


def apply_procedure(proc: Closure, args: Sequence[ExpVal]) -> ExpVal:
    if len(args) != len(proc.params):
        raise ProgramError("arity", f"expected {len(proc.params)} operands, got {len(args)}")
    return value_of(proc.body, extend_env(proc.params, args, proc.env))


def value_of(exp: Expression, env: Env) -> ExpVal:
    match exp:
        case ConstExp(num):
            return num
        case BoolExp(truth):
            return truth
        case VarExp(var):
            return apply_env(env, var)
        case DiffExp(exp1, exp2):
            return expval_to_num(value_of(exp1, env)) - expval_to_num(value_of(exp2, env))
        case IsZeroExp(exp1):
            return expval_to_num(value_of(exp1, env)) == 0
        case IfExp(test, consequent, alternative):
            return value_of(consequent if expval_to_bool(value_of(test, env)) else alternative, env)
        case LetExp(names, exps, body):
            return value_of(body, extend_env(names, [value_of(exp1, env) for exp1 in exps], env))
        case ProcExp(params, body):
            return Closure(params, body, env)
        case CallExp(rator, rands):
            proc = expval_to_proc(value_of(rator, env))
            return apply_procedure(proc, [value_of(rand, env) for rand in rands])
        case LetrecExp(declarations, body):
            return value_of(body, extend_env_rec(declarations, env))
        case MinusExp():
            raise NotImplementedError("3.6: minus")
        case ArithmeticExp():
            raise NotImplementedError("3.7: +, * and /")
        case ComparisonExp():
            raise NotImplementedError("3.8: equal?, greater? and less?")
        case EmptyListExp() | ConsExp() | CarExp() | CdrExp() | IsNullExp():
            raise NotImplementedError("3.9: emptylist, cons, car, cdr and null?")
        case ListExp():
            raise NotImplementedError("3.10: list")
        case CondExp():
            raise NotImplementedError("3.12: cond")
        case LetStarExp():
            raise NotImplementedError("3.17: let*")


def run(source: str) -> ExpVal:
    return value_of(parse(source), {})


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "let a = 9 b = 4 in -(a, b)"))
