"""The syntax of mini-Racket, and its parser. This file is given: you need not change it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import cast

from lark import Lark, Token, Transformer, UnexpectedInput, v_args


class ProgramError(Exception):
    """A fault in the program being run. `kind` is one of the kinds that README.md lists."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


@dataclass(frozen=True)
class ConstExp:
    val: Fraction | bool


@dataclass(frozen=True)
class VarExp:
    var: str


@dataclass(frozen=True)
class OpExp:
    op: str
    exp1: Expression
    exp2: Expression


@dataclass(frozen=True)
class IfExp:
    test: Expression
    consequent: Expression
    alternative: Expression


@dataclass(frozen=True)
class Define:
    var: str
    exp: Expression


Expression = ConstExp | VarExp | OpExp | IfExp
Program = tuple[Define | Expression, ...]


GRAMMAR = r"""
program: define* exp (define | exp)*
define: "(" "define" WORD exp ")"
exp: WORD                         -> word
   | BOOLEAN                      -> boolean
   | "(" op exp exp ")"           -> op_exp
   | "(" "if" exp exp exp ")"     -> if_exp
!op: "+" | "-" | "*" | "/" | "quotient" | "<" | ">" | "<=" | ">=" | "="

WORD: /[^\s()\[\]{}",'`;#|\\]+/
BOOLEAN: /#[tf](?=[\s();]|$)/
%ignore /\s+/
%ignore /;[^\n]*/
"""

_EXACT_NUMBER = re.compile(r"[+-]?[0-9]+(/0*[1-9][0-9]*)?")
_ANY_NUMBER = re.compile(r"[+-]?([0-9]+/[0-9]+|[0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def _name(word: str) -> str:
    if _ANY_NUMBER.fullmatch(word):
        raise ProgramError("syntax", f"{word} is not allowed here")
    return word


@v_args(inline=True)
class _BuildTree(Transformer[Token, Program]):
    """Says what to build for each rule of the grammar."""

    WORD = op = str
    op_exp = OpExp
    if_exp = IfExp

    def word(self, word: str) -> Expression:
        return ConstExp(Fraction(word)) if _EXACT_NUMBER.fullmatch(word) else VarExp(_name(word))

    def boolean(self, word: str) -> ConstExp:
        return ConstExp(word == "#t")

    def define(self, word: str, exp: Expression) -> Define:
        return Define(_name(word), exp)

    def program(self, *forms: Define | Expression) -> Program:
        return forms


# The basic lexer takes the longest word wherever it stands, so a keyword is never read as a name.
_PARSER = Lark(GRAMMAR, start="program", parser="lalr", lexer="basic", transformer=_BuildTree())


def parse(source: str) -> Program:
    try:
        return cast(Program, _PARSER.parse(source))
    except UnexpectedInput as error:
        raise ProgramError("syntax", str(error)) from None
