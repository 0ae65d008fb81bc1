"""The syntax of ELC with cond, and its parser. This file is given: you need not change it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

from lark import Lark, Token, Transformer, UnexpectedInput, v_args


class ProgramError(Exception):
    """A fault in the program being run. `kind` is one of the kinds that README.md lists."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class Expression:
    """A syntax tree, named or nameless."""


@dataclass(frozen=True)
class ConstExp(Expression):
    num: int


@dataclass(frozen=True)
class BoolExp(Expression):
    truth: bool


@dataclass(frozen=True)
class VarExp(Expression):
    var: str


@dataclass(frozen=True)
class DiffExp(Expression):
    exp1: Expression
    exp2: Expression


@dataclass(frozen=True)
class IsZeroExp(Expression):
    exp1: Expression


@dataclass(frozen=True)
class IfExp(Expression):
    test: Expression
    consequent: Expression
    alternative: Expression


@dataclass(frozen=True)
class LetExp(Expression):
    names: tuple[str, ...]
    exps: tuple[Expression, ...]
    body: Expression


@dataclass(frozen=True)
class ProcExp(Expression):
    params: tuple[str, ...]
    body: Expression


@dataclass(frozen=True)
class CallExp(Expression):
    rator: Expression
    rands: tuple[Expression, ...]


@dataclass(frozen=True)
class ProcDecl:
    """One procedure of a `letrec`."""

    name: str
    params: tuple[str, ...]
    body: Expression


@dataclass(frozen=True)
class LetrecExp(Expression):
    declarations: tuple[ProcDecl, ...]
    body: Expression


@dataclass(frozen=True)
class CondExp(Expression):
    clauses: tuple[tuple[Expression, Expression], ...]  # each a test and a result


GRAMMAR = r"""
exp: NUMBER                              -> const
   | truth                               -> boolean
   | NAME                                -> var
   | "-" "(" exp "," exp ")"             -> diff
   | "zero?" "(" exp ")"                 -> is_zero
   | "if" exp "then" exp "else" exp      -> if_
   | "let" bindings "in" exp             -> let
   | "proc" "(" params ")" exp           -> proc
   | "(" exp operands ")"                -> call
   | "letrec" declarations "in" exp      -> letrec
   | "cond" clauses "end"                -> cond

!truth: "true" | "false"
bindings: binding*
binding: NAME "=" exp
params: NAME*
operands: exp*
declarations: declaration*
declaration: NAME "(" params ")" "=" exp
clauses: clause*
clause: exp "==>" exp

NAME: /[^\W\d_][\w?-]*/
NUMBER: /-?[0-9]+/
%ignore /\s+/
%ignore /%[^\n]*/
"""


def _distinct(*names: str) -> tuple[str, ...]:
    if len(set(names)) < len(names):
        raise ProgramError("syntax", f"a name is bound twice among: {' '.join(names)}")
    return names


@v_args(inline=True)
class _BuildTree(Transformer[Token, Expression]):
    """Says what to build for each rule of the grammar."""

    NAME = str
    NUMBER = int
    const = ConstExp
    boolean = BoolExp
    var = VarExp
    diff = DiffExp
    is_zero = IsZeroExp
    if_ = IfExp
    proc = ProcExp
    call = CallExp
    letrec = LetrecExp
    cond = CondExp
    declaration = ProcDecl
    bindings = binding = operands = clauses = clause = staticmethod(lambda *children: children)

    def truth(self, word: str) -> bool:
        return word == "true"

    def let(self, bindings: tuple[tuple[str, Expression], ...], body: Expression) -> LetExp:
        names = _distinct(*(name for name, _ in bindings))
        return LetExp(names, tuple(exp for _, exp in bindings), body)

    def params(self, *names: str) -> tuple[str, ...]:
        return _distinct(*names)

    def declarations(self, *declarations: ProcDecl) -> tuple[ProcDecl, ...]:
        _distinct(*(declaration.name for declaration in declarations))
        return declarations


# The basic lexer takes the longest word wherever it stands, so a keyword is never read as a name.
_PARSER = Lark(GRAMMAR, start="exp", parser="lalr", lexer="basic", transformer=_BuildTree())


def parse(source: str) -> Expression:
    try:
        return cast(Expression, _PARSER.parse(source))
    except UnexpectedInput as error:
        raise ProgramError("syntax", str(error)) from None
