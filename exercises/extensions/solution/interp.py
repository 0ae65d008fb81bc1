"""The class interpreter for ELC, with all the extensions."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Sequence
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


def quotient(dividend: int, divisor: int) -> int:
    """Truncates toward zero, where Python's // rounds down."""
    if divisor == 0:
        raise ProgramError("division-by-zero", f"cannot divide {dividend} by 0")
    size = abs(dividend) // abs(divisor)
    return size if (dividend < 0) == (divisor < 0) else -size


OPERATIONS: dict[str, Callable[[int, int], ExpVal]] = {
    "+": operator.add,
    "*": operator.mul,
    "/": quotient,
    "equal?": operator.eq,
    "greater?": operator.gt,
    "less?": operator.lt,
}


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
        case MinusExp(exp1):
            return -expval_to_num(value_of(exp1, env))
        case ArithmeticExp(op, exp1, exp2) | ComparisonExp(op, exp1, exp2):
            return OPERATIONS[op](expval_to_num(value_of(exp1, env)), expval_to_num(value_of(exp2, env)))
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
        case CondExp(clauses):
            for test, result in clauses:
                if expval_to_bool(value_of(test, env)):
                    return value_of(result, env)
            raise ProgramError("no-match", "no test of this cond is true")
        case LetStarExp(bindings, body):
            for name, exp1 in bindings:
                env = extend_env([name], [value_of(exp1, env)], env)
            return value_of(body, env)


def run(source: str) -> ExpVal:
    return value_of(parse(source), {})


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "let a = 9 b = 4 in -(a, b)"))
