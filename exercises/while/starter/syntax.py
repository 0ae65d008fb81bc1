"""The syntax of WHILE, and its parser. This file is given: you need not change it."""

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
    var: str  # a name, or one of + - *


@dataclass(frozen=True)
class CallExp:
    """Both `f(a, b)` and `a + b`, which means `+(a, b)`."""

    rator: str
    rand1: Expression
    rand2: Expression


@dataclass(frozen=True)
class Assign:
    var: str
    exp: Expression


@dataclass(frozen=True)
class While:
    test: Expression
    body: Program


Expression = ConstExp | VarExp | CallExp
Instruction = Assign | While
Program = tuple[Instruction, ...]


GRAMMAR = r"""
program: instruction*
instruction: NAME "=" sum                         -> assign
           | "while" "(" sum ")" "{" program "}"  -> while_

?sum: product
    | sum adding product              -> infix
?product: atom
        | product multiplying atom    -> infix
?atom: number                         -> const
     | name                           -> var
     | name "(" sum "," sum ")"       -> call
     | "(" sum ")"

number: SIGN? DIGITS
!name: NAME | "+" | "-" | "*"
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
class _BuildTree(Transformer[Token, Program]):
    """Says what to build for each rule of the grammar."""

    NAME = name = adding = multiplying = str
    const = ConstExp
    var = VarExp
    call = CallExp
    assign = Assign
    while_ = While

    def program(self, *instructions: Instruction) -> Program:
        return instructions

    def infix(self, left: Expression, rator: str, right: Expression) -> CallExp:
        return CallExp(rator, left, right)

    def number(self, *sign_and_digits: str) -> int:
        return int("".join(sign_and_digits))


# The basic lexer takes the longest word wherever it stands, so a keyword is never read as a name.
_PARSER = Lark(GRAMMAR, start="program", parser="lalr", lexer="basic", transformer=_BuildTree())


def parse(source: str) -> Program:
    try:
        return cast(Program, _PARSER.parse(source))
    except UnexpectedInput as error:
        raise ProgramError("syntax", str(error)) from None
