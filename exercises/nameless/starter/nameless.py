"""The nameless syntax, and how it is printed. This file is given: you need not change it.

A form that binds no name, such as `IfExp`, serves in both syntaxes, with nameless parts here.
"""

from __future__ import annotations

from dataclasses import dataclass

from syntax import BoolExp, CallExp, CondExp, ConstExp, DiffExp, Expression, IfExp, IsZeroExp


@dataclass(frozen=True)
class NamelessVarExp(Expression):
    depth: int  # how many ribs to pass over
    position: int  # where in that rib


@dataclass(frozen=True)
class NamelessLetExp(Expression):
    exps: tuple[Expression, ...]
    body: Expression


@dataclass(frozen=True)
class NamelessProcExp(Expression):
    arity: int  # the number of parameters, which is not printed
    body: Expression


@dataclass(frozen=True)
class NamelessLetrecExp(Expression):
    procs: tuple[NamelessProcExp, ...]  # only their bodies are printed
    body: Expression


def unparse(exp: Expression) -> str:
    match exp:
        case ConstExp(num):
            return str(num)
        case BoolExp(truth):
            return "true" if truth else "false"
        case DiffExp(exp1, exp2):
            return f"-({unparse(exp1)}, {unparse(exp2)})"
        case IsZeroExp(exp1):
            return f"zero?({unparse(exp1)})"
        case IfExp(test, consequent, alternative):
            return _words("if", test, "then", consequent, "else", alternative)
        case CondExp(clauses):
            return _words("cond", *(_words(test, "==>", result) for test, result in clauses), "end")
        case CallExp(rator, rands):
            return f"({_words(rator, *rands)})"
        case NamelessVarExp(depth, position):
            return f"%lexvar {depth} {position}"
        case NamelessLetExp(exps, body):
            return _words("%let", *exps, "in", body)
        case NamelessProcExp(_, body):
            return f"%nameless-proc ({unparse(body)})"
        case NamelessLetrecExp(procs, body):
            return _words("%letrec", *(proc.body for proc in procs), "in", body)
    raise TypeError(f"not a nameless expression: {exp}")


def _words(*parts: str | Expression) -> str:
    return " ".join(part if isinstance(part, str) else unparse(part) for part in parts)
