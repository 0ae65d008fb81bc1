"""The book's translator and nameless interpreter: one name to a rib. README.md has the problems."""

from __future__ import annotations

import sys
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

# Both kinds of environment list their ribs innermost first. So far a rib is one name, or one value.
StaticEnv = tuple[str, ...]
NamelessEnv = tuple[ExpVal, ...]


def apply_senv(senv: StaticEnv, var: str) -> NamelessVarExp:
    if var not in senv:
        raise ProgramError("unbound", f"{var} is not bound")
    return NamelessVarExp(senv.index(var), 0)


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
        case LetExp([name], [exp1], body):
            return NamelessLetExp((translation_of(exp1, senv),), translation_of(body, (name, *senv)))
        case ProcExp([param], body):
            return NamelessProcExp(1, translation_of(body, (param, *senv)))
        case CallExp(rator, [rand]):
            return CallExp(translation_of(rator, senv), (translation_of(rand, senv),))
        case CondExp():
            raise NotImplementedError("3.38: translating cond")
        case LetExp() | ProcExp() | CallExp():
            raise NotImplementedError("3.41: any number of names to a rib")
        case LetrecExp():
            raise NotImplementedError("translating letrec")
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


def apply_procedure(closure: Closure, arg: ExpVal) -> ExpVal:
    return value_of(closure.proc.body, (arg, *closure.env))


def value_of(exp: Expression, env: NamelessEnv) -> ExpVal:
    match exp:
        case ConstExp(num):
            return num
        case BoolExp(truth):
            return truth
        case NamelessVarExp(depth, _):
            return env[depth]
        case DiffExp(exp1, exp2):
            return expval_to_num(value_of(exp1, env)) - expval_to_num(value_of(exp2, env))
        case IsZeroExp(exp1):
            return expval_to_num(value_of(exp1, env)) == 0
        case IfExp(test, consequent, alternative):
            return value_of(consequent if expval_to_bool(value_of(test, env)) else alternative, env)
        case NamelessLetExp([exp1], body):
            return value_of(body, (value_of(exp1, env), *env))
        case NamelessProcExp():
            return Closure(exp, env)
        case CallExp(rator, [rand]):
            return apply_procedure(expval_to_proc(value_of(rator, env)), value_of(rand, env))
        case CondExp():
            raise NotImplementedError("3.38: evaluating cond")
        case NamelessLetExp() | CallExp():
            raise NotImplementedError("3.41: any number of values to a rib")
        case NamelessLetrecExp():
            raise NotImplementedError("evaluating letrec")
    raise TypeError(f"not a nameless expression: {exp}")


def translate(source: str) -> str:
    return unparse(translation_of(parse(source), ()))


def run(source: str) -> ExpVal:
    return value_of(translation_of(parse(source), ()), ())


if __name__ == "__main__":
    program = sys.argv[1] if len(sys.argv) > 1 else "let a = 9 in let b = 4 in -(a, b)"
    print(translate(program))
    print(run(program))
