"""The syntax of the language of setters, and its parser. This file is given: you need not change it."""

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
class BinaryExp:
    op: str  # + - *
    exp1: Expression
    exp2: Expression


@dataclass(frozen=True)
class VarDecl:
    var: str
    exp: Expression


@dataclass(frozen=True)
class SetterDecl:
    """`var x set to y by S`: x is `var`, y is `param` and S is `body`."""

    var: str
    param: str
    body: Statement


@dataclass(frozen=True)
class Assign:
    """`x := e`. In `var := e`, the variable is the word "var"."""

    var: str
    exp: Expression


@dataclass(frozen=True)
class Skip:
    pass


@dataclass(frozen=True)
class IfZero:
    test: Expression
    consequent: Statement
    alternative: Statement


@dataclass(frozen=True)
class WhileNonzero:
    test: Expression
    body: Statement


@dataclass(frozen=True)
class Block:
    declarations: tuple[Declaration, ...]
    statements: tuple[Statement, ...]


Expression = ConstExp | VarExp | BinaryExp
Declaration = VarDecl | SetterDecl
Statement = Assign | Skip | IfZero | WhileNonzero | Block


GRAMMAR = r"""
block: "begin" (declaration ";")* statement (";" statement)* "end"

declaration: "var" NAME "=" sum                                -> var_decl
           | "var" NAME "set" "to" NAME "by" statement         -> setter_decl

?statement: target ":=" sum                                    -> assign
          | "skip"                                             -> skip
          | "if" sum "=" "0" "then" statement "else" statement -> if_zero
          | "while" sum ("<>" | "≠") "0" "do" statement        -> while_nonzero
          | block

?sum: product
    | sum adding product              -> infix
?product: atom
        | product multiplying atom    -> infix
?atom: number                         -> const
     | NAME                           -> var
     | "(" sum ")"

!number: SIGN? (DIGITS | "0")
!target: NAME | "var"
!adding: "+" | "-" | SIGN
!multiplying: "*"

NAME: /[A-Za-z][A-Za-z0-9_]*/
DIGITS: /[0-9]+/
// A `-` right before digits: a sign where an operand is due, and a subtraction anywhere else.
SIGN.2: /-(?=[0-9])/
%ignore /\s+/
%ignore /#[^\n]*/
"""


@v_args(inline=True)
class _BuildTree(Transformer[Token, Block]):
    """Says what to build for each rule of the grammar."""

    NAME = target = adding = multiplying = str
    const = ConstExp
    var = VarExp
    var_decl = VarDecl
    setter_decl = SetterDecl
    assign = Assign
    skip = Skip
    if_zero = IfZero
    while_nonzero = WhileNonzero

    def block(self, *parts: Declaration | Statement) -> Block:
        declarations = tuple(part for part in parts if isinstance(part, Declaration))
        return Block(declarations, tuple(part for part in parts if not isinstance(part, Declaration)))

    def infix(self, left: Expression, op: str, right: Expression) -> BinaryExp:
        return BinaryExp(op, left, right)

    def number(self, *sign_and_digits: str) -> int:
        return int("".join(sign_and_digits))


# The basic lexer takes the longest word wherever it stands, so a keyword is never read as a name.
_PARSER = Lark(GRAMMAR, start="block", parser="lalr", lexer="basic", transformer=_BuildTree())


def parse(source: str) -> Block:
    try:
        return cast(Block, _PARSER.parse(source))
    except UnexpectedInput as error:
        raise ProgramError("syntax", str(error)) from None
