"""The syntax of ELC with lists, and its parser. This file is given: you need not change it."""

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
class BoolExp:
    truth: bool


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
    names: tuple[str, ...]
    exps: tuple[Expression, ...]
    body: Expression


@dataclass(frozen=True)
class ProcExp:
    params: tuple[str, ...]
    body: Expression


@dataclass(frozen=True)
class CallExp:
    rator: Expression
    rands: tuple[Expression, ...]


@dataclass(frozen=True)
class ProcDecl:
    """One procedure of a `letrec`."""

    name: str
    params: tuple[str, ...]
    body: Expression


@dataclass(frozen=True)
class LetrecExp:
    declarations: tuple[ProcDecl, ...]
    body: Expression


@dataclass(frozen=True)
class EmptyListExp:
    pass


@dataclass(frozen=True)
class ConsExp:
    exp1: Expression
    exp2: Expression


@dataclass(frozen=True)
class CarExp:
    exp1: Expression


@dataclass(frozen=True)
class CdrExp:
    exp1: Expression


@dataclass(frozen=True)
class IsNullExp:
    exp1: Expression


@dataclass(frozen=True)
class ListExp:
    exps: tuple[Expression, ...]


Expression = (
    ConstExp
    | BoolExp
    | VarExp
    | DiffExp
    | IsZeroExp
    | IfExp
    | LetExp
    | ProcExp
    | CallExp
    | LetrecExp
    | EmptyListExp
    | ConsExp
    | CarExp
    | CdrExp
    | IsNullExp
    | ListExp
)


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
   | "emptylist"                         -> emptylist
   | "cons" "(" exp "," exp ")"          -> cons
   | "car" "(" exp ")"                   -> car
   | "cdr" "(" exp ")"                   -> cdr
   | "null?" "(" exp ")"                 -> is_null
   | "list" "(" items ")"                -> list_

!truth: "true" | "false"
bindings: binding*
binding: NAME "=" exp
params: NAME*
operands: exp*
declarations: declaration*
declaration: NAME "(" params ")" "=" exp
items: (exp ("," exp)*)?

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
    emptylist = EmptyListExp
    cons = ConsExp
    car = CarExp
    cdr = CdrExp
    is_null = IsNullExp
    list_ = ListExp
    declaration = ProcDecl
    bindings = binding = operands = items = staticmethod(lambda *children: children)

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
