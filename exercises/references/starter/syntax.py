"""The syntax of EXPLICIT-REFS, and its parser. This file is given: you need not change it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

from lark import Lark, Token, Transformer, UnexpectedInput, v_args


class ProgramError(Exception):
    """A fault in the program being run. `kind` is one of the kinds that README.md lists."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


@dataclass(frozen=True)
class ConstExp:
    num: int


@dataclass(frozen=True)
class VarExp:
    var: str


@dataclass(frozen=True)
class DiffExp:
    exp1: Expression
    exp2: Expression


@dataclass(frozen=True)
class IsZeroExp:
    exp1: Expression


@dataclass(frozen=True)
class IfExp:
    test: Expression
    consequent: Expression
    alternative: Expression


@dataclass(frozen=True)
class LetExp:
    var: str
    exp1: Expression
    body: Expression


@dataclass(frozen=True)
class ProcExp:
    param: str
    body: Expression


@dataclass(frozen=True)
class CallExp:
    rator: Expression
    rand: Expression


@dataclass(frozen=True)
class ProcDecl:
    """One procedure of a `letrec`."""

    name: str
    param: str
    body: Expression


@dataclass(frozen=True)
class LetrecExp:
    declarations: tuple[ProcDecl, ...]
    body: Expression


@dataclass(frozen=True)
class BeginExp:
    exps: tuple[Expression, ...]  # at least one


@dataclass(frozen=True)
class NewrefExp:
    exp1: Expression


@dataclass(frozen=True)
class DerefExp:
    exp1: Expression


@dataclass(frozen=True)
class SetrefExp:
    exp1: Expression
    exp2: Expression


Expression = (
    ConstExp
    | VarExp
    | DiffExp
    | IsZeroExp
    | IfExp
    | LetExp
    | ProcExp
    | CallExp
    | LetrecExp
    | BeginExp
    | NewrefExp
    | DerefExp
    | SetrefExp
)


GRAMMAR = r"""
exp: NUMBER                                -> const
   | NAME                                  -> var
   | "-" "(" exp "," exp ")"               -> diff
   | "zero?" "(" exp ")"                   -> is_zero
   | "if" exp "then" exp "else" exp        -> if_
   | "let" NAME "=" exp "in" exp           -> let
   | "proc" "(" NAME ")" exp               -> proc
   | "(" exp exp ")"                       -> call
   | "letrec" declarations "in" exp        -> letrec
   | "begin" sequence "end"                -> begin
   | "newref" "(" exp ")"                  -> newref
   | "deref" "(" exp ")"                   -> deref
   | "setref" "(" exp "," exp ")"          -> setref

declarations: declaration*
declaration: NAME "(" NAME ")" "=" exp
sequence: exp (";" exp)*

NAME: /[^\W\d_][\w?-]*/
NUMBER: /-?[0-9]+/
%ignore /\s+/
%ignore /%[^\n]*/
"""


@v_args(inline=True)
class _BuildTree(Transformer[Token, Expression]):
    """Says what to build for each rule of the grammar."""

    NAME = str
    NUMBER = int
    const = ConstExp
    var = VarExp
    diff = DiffExp
    is_zero = IsZeroExp
    if_ = IfExp
    let = LetExp
    proc = ProcExp
    call = CallExp
    letrec = LetrecExp
    begin = BeginExp
    newref = NewrefExp
    deref = DerefExp
    setref = SetrefExp
    declaration = ProcDecl
    declarations = sequence = staticmethod(lambda *children: children)


# The basic lexer takes the longest word wherever it stands, so a keyword is never read as a name.
_PARSER = Lark(GRAMMAR, start="exp", parser="lalr", lexer="basic", transformer=_BuildTree())


def parse(source: str) -> Expression:
    try:
        return cast(Expression, _PARSER.parse(source))
    except UnexpectedInput as error:
        raise ProgramError("syntax", str(error)) from None
