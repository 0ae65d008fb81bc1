"""The book's interpreter for ELC with lists: right, but wasteful. README.md has the two problems."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from syntax import (
    BoolExp,
    CallExp,
    CarExp,
    CdrExp,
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
    ListExp,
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
class Recursive:
    """What `letrec` binds a name to: not a closure, but the recipe for one."""

    declaration: ProcDecl
    declarations: Sequence[ProcDecl]  # of the whole letrec
    saved_env: Env


@dataclass(frozen=True)
class EmptyList:
    pass


@dataclass(frozen=True)
class Pair:
    car: ExpVal
    cdr: ExpVal


ExpVal = int | bool | Closure | EmptyList | Pair
Env = dict[str, ExpVal | Recursive]


def make_closure(params: tuple[str, ...], body: Expression, env: Env) -> Closure:
    # Problem 3.26: this keeps every binding alive, whether or not the body needs it.
    return Closure(params, body, env)


def extend_env(names: Sequence[str], vals: Sequence[ExpVal], env: Env) -> Env:
    """A new environment: `env` itself stays as it was."""
    return env | dict(zip(names, vals, strict=True))


def extend_env_rec(declarations: Sequence[ProcDecl], env: Env) -> Env:
    return env | {declaration.name: Recursive(declaration, declarations, env) for declaration in declarations}


def apply_env(env: Env, var: str) -> ExpVal:
    if var not in env:
        raise ProgramError("unbound", f"{var} is not bound")
    match env[var]:
        case Recursive(ProcDecl(_, params, body), declarations, saved_env):
            # Problem 3.35: this builds a new closure at every lookup.
            return make_closure(params, body, extend_env_rec(declarations, saved_env))
        case val:
            return val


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


def expval_to_pair(val: ExpVal) -> Pair:
    if isinstance(val, EmptyList):
        raise ProgramError("empty-list", "the empty list has no car and no cdr")
    if not isinstance(val, Pair):
        raise ProgramError("type", f"expected a list, got {val}")
    return val


def make_list(vals: Sequence[ExpVal]) -> ExpVal:
    result: ExpVal = EmptyList()
    for val in reversed(vals):
        result = Pair(val, result)
    return result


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
            return make_closure(params, body, env)
        case CallExp(rator, rands):
            proc = expval_to_proc(value_of(rator, env))
            return apply_procedure(proc, [value_of(rand, env) for rand in rands])
        case LetrecExp(declarations, body):
            return value_of(body, extend_env_rec(declarations, env))
        case EmptyListExp():
            return EmptyList()
        case ConsExp(exp1, exp2):
            return Pair(value_of(exp1, env), value_of(exp2, env))
        case CarExp(exp1):
            return expval_to_pair(value_of(exp1, env)).car
        case CdrExp(exp1):
            return expval_to_pair(value_of(exp1, env)).cdr
        case IsNullExp(exp1):
            return isinstance(value_of(exp1, env), EmptyList)
        case ListExp(exps):
            return make_list([value_of(exp1, env) for exp1 in exps])


def run(source: str) -> ExpVal:
    return value_of(parse(source), {})


def captured(source: str) -> list[str]:
    """Given: the names that the program's value, a closure, holds."""
    return sorted(expval_to_proc(run(source)).env)


def sharing(source: str) -> list[int]:
    """Given: for each closure in the program's value, a list, where that very object first stands."""
    closures = []
    rest = run(source)
    while not isinstance(rest, EmptyList):
        pair = expval_to_pair(rest)
        closures.append(expval_to_proc(pair.car))
        rest = pair.cdr
    return [next(i for i, other in enumerate(closures) if other is closure) for closure in closures]


if __name__ == "__main__":
    entries = {"run": run, "captured": captured, "sharing": sharing}
    entry, program = sys.argv[1:] or ["captured", "let a = 1 b = 2 in proc (n) -(n, b)"]
    print(entries[entry](program))
