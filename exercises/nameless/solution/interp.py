"""A translator to lexical addresses, and a nameless interpreter, for ELC with cond."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from nameless import NamelessLetExp, NamelessLetrecExp, NamelessProcExp, NamelessVarExp, unparse
from syntax import (
    BoolExp,
    CallExp,
    CondExp,
    ConstExp,
    DiffExp,
    Expression,
    IfExp,
    IsZeroExp,
    LetExp,
    LetrecExp,
    ProcExp,
    ProgramError,
    VarExp,
    parse,
)


@dataclass(frozen=True, eq=False)
class Closure:
    proc: NamelessProcExp = field(repr=False)
    env: NamelessEnv = field(repr=False)


ExpVal = int | bool | Closure

# Both kinds of environment list their ribs innermost first.
StaticEnv = tuple[Sequence[str], ...]
NamelessEnv = tuple[Sequence[ExpVal], ...]


def apply_senv(senv: StaticEnv, var: str) -> NamelessVarExp:
    for depth, rib in enumerate(senv):
        if var in rib:
            return NamelessVarExp(depth, rib.index(var))
    raise ProgramError("unbound", f"{var} is not bound")


def translations_of(exps: Sequence[Expression], senv: StaticEnv) -> tuple[Expression, ...]:
    return tuple(translation_of(exp, senv) for exp in exps)


def translation_of_proc(params: Sequence[str], body: Expression, senv: StaticEnv) -> NamelessProcExp:
    return NamelessProcExp(len(params), translation_of(body, (params, *senv)))


def translation_of(exp: Expression, senv: StaticEnv) -> Expression:
    match exp:
        case ConstExp() | BoolExp():
            return exp
        case VarExp(var):
            return apply_senv(senv, var)
        case DiffExp(exp1, exp2):
            return DiffExp(translation_of(exp1, senv), translation_of(exp2, senv))
        case IsZeroExp(exp1):
            return IsZeroExp(translation_of(exp1, senv))
        case IfExp(test, consequent, alternative):
            return IfExp(*(translation_of(part, senv) for part in (test, consequent, alternative)))
        case CondExp(clauses):
            return CondExp(
                tuple((translation_of(test, senv), translation_of(result, senv)) for test, result in clauses)
            )
        case LetExp(names, exps, body):
            return NamelessLetExp(translations_of(exps, senv), translation_of(body, (names, *senv)))
        case ProcExp(params, body):
            return translation_of_proc(params, body, senv)
        case CallExp(rator, rands):
            return CallExp(translation_of(rator, senv), translations_of(rands, senv))
        case LetrecExp(declarations, body):
            rec_senv = ([declaration.name for declaration in declarations], *senv)
            procs = tuple(translation_of_proc(each.params, each.body, rec_senv) for each in declarations)
            return NamelessLetrecExp(procs, translation_of(body, rec_senv))
    raise TypeError(f"not a named expression: {exp}")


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


def apply_procedure(closure: Closure, args: Sequence[ExpVal]) -> ExpVal:
    if len(args) != closure.proc.arity:
        raise ProgramError("arity", f"expected {closure.proc.arity} operands, got {len(args)}")
    return value_of(closure.proc.body, (args, *closure.env))


def extend_env_rec(procs: Sequence[NamelessProcExp], env: NamelessEnv) -> NamelessEnv:
    """A circular environment: its first rib holds closures that hold it."""
    rib: list[ExpVal] = []
    rec_env = (rib, *env)
    rib.extend(Closure(proc, rec_env) for proc in procs)
    return rec_env


def value_of(exp: Expression, env: NamelessEnv) -> ExpVal:
    match exp:
        case ConstExp(num):
            return num
        case BoolExp(truth):
            return truth
        case NamelessVarExp(depth, position):
            return env[depth][position]
        case DiffExp(exp1, exp2):
            return expval_to_num(value_of(exp1, env)) - expval_to_num(value_of(exp2, env))
        case IsZeroExp(exp1):
            return expval_to_num(value_of(exp1, env)) == 0
        case IfExp(test, consequent, alternative):
            return value_of(consequent if expval_to_bool(value_of(test, env)) else alternative, env)
        case CondExp(clauses):
            for test, result in clauses:
                if expval_to_bool(value_of(test, env)):
                    return value_of(result, env)
            raise ProgramError("no-match", "no test of this cond is true")
        case NamelessLetExp(exps, body):
            return value_of(body, ([value_of(exp1, env) for exp1 in exps], *env))
        case NamelessProcExp():
            return Closure(exp, env)
        case CallExp(rator, rands):
            closure = expval_to_proc(value_of(rator, env))
            return apply_procedure(closure, [value_of(rand, env) for rand in rands])
        case NamelessLetrecExp(procs, body):
            return value_of(body, extend_env_rec(procs, env))
    raise TypeError(f"not a nameless expression: {exp}")


def translate(source: str) -> str:
    return unparse(translation_of(parse(source), ()))


def run(source: str) -> ExpVal:
    return value_of(translation_of(parse(source), ()), ())


if __name__ == "__main__":
    program = sys.argv[1] if len(sys.argv) > 1 else "let a = 9 in let b = 4 in -(a, b)"
    print(translate(program))
    print(run(program))
