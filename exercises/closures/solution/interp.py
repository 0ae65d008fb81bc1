"""An interpreter for ELC with lists. A closure is built once, and keeps only its free variables."""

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
class EmptyList:
    pass


@dataclass(frozen=True)
class Pair:
    car: ExpVal
    cdr: ExpVal


ExpVal = int | bool | Closure | EmptyList | Pair
Env = dict[str, ExpVal]


def free_variables(*exps: Expression) -> set[str]:
    return {name for exp in exps for name in free_in(exp)}


def free_in(exp: Expression) -> set[str]:
    match exp:
        case ConstExp() | BoolExp() | EmptyListExp():
            return set()
        case VarExp(var):
            return {var}
        case IsZeroExp(exp1) | CarExp(exp1) | CdrExp(exp1) | IsNullExp(exp1):
            return free_in(exp1)
        case DiffExp(exp1, exp2) | ConsExp(exp1, exp2):
            return free_variables(exp1, exp2)
        case IfExp(test, consequent, alternative):
            return free_variables(test, consequent, alternative)
        case ListExp(exps):
            return free_variables(*exps)
        case CallExp(rator, rands):
            return free_variables(rator, *rands)
        case LetExp(names, exps, body):
            return free_variables(*exps) | (free_in(body) - set(names))
        case ProcExp(params, body):
            return free_in(body) - set(params)
        case LetrecExp(declarations, body):
            procs = [ProcExp(declaration.params, declaration.body) for declaration in declarations]
            return free_variables(body, *procs) - {declaration.name for declaration in declarations}


def needed_by(params: tuple[str, ...], body: Expression, env: Env) -> Env:
    """The bindings that a procedure uses. An unbound name is an error only once it is evaluated."""
    return {name: env[name] for name in free_in(ProcExp(params, body)) if name in env}


def extend_env(names: Sequence[str], vals: Sequence[ExpVal], env: Env) -> Env:
    """A new environment: `env` itself stays as it was."""
    return env | dict(zip(names, vals, strict=True))


def extend_env_rec(declarations: Sequence[ProcDecl], env: Env) -> Env:
    """Builds the closures empty, then fills them, so that they can hold each other."""
    closures = {
        declaration.name: Closure(declaration.params, declaration.body, {}) for declaration in declarations
    }
    rec_env = env | closures
    for closure in closures.values():
        closure.env.update(needed_by(closure.params, closure.body, rec_env))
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
            return Closure(params, body, needed_by(params, body, env))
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
