"""The syntax of Sprig, and its parser. This file is given: you need not change it."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import cast

from lark import Lark, Token, Transformer, UnexpectedInput, v_args


class ProgramError(Exception):
    """A fault in the program being run. `kind` is one of the kinds that README.md lists."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


@dataclass(frozen=True)
class Literal:
    value: int | bool | str | None


@dataclass(frozen=True)
class Variable:
    name: str


@dataclass(frozen=True)
class Unary:
    op: str  # - not
    operand: Expression


@dataclass(frozen=True)
class Binary:
    left: Expression
    op: str  # + - * / % == != < <= > >=
    right: Expression


@dataclass(frozen=True)
class Logical:
    left: Expression
    op: str  # and or
    right: Expression


@dataclass(frozen=True)
class Function:
    params: tuple[str, ...]
    body: Block


@dataclass(frozen=True)
class Call:
    callee: Expression
    operands: tuple[Expression, ...]


Expression = Literal | Variable | Unary | Binary | Logical | Function | Call


@dataclass(frozen=True)
class Let:
    name: str
    exp: Expression


@dataclass(frozen=True)
class Define:
    """`fn name(params) body`."""

    name: str
    function: Function


@dataclass(frozen=True)
class Assign:
    name: str
    exp: Expression


@dataclass(frozen=True)
class Say:
    exps: tuple[Expression, ...]


@dataclass(frozen=True)
class Discard:
    """An expression as a statement."""

    exp: Expression


@dataclass(frozen=True)
class Block:
    statements: tuple[Statement, ...]


@dataclass(frozen=True)
class If:
    test: Expression
    consequent: Block
    alternative: Block | If = Block(())


@dataclass(frozen=True)
class While:
    test: Expression
    body: Block


@dataclass(frozen=True)
class For:
    name: str
    start: Expression
    stop: Expression
    body: Block


@dataclass(frozen=True)
class Break:
    pass


@dataclass(frozen=True)
class Return:
    exp: Expression


Statement = Let | Define | Assign | Say | Discard | Block | If | While | For | Break | Return


@v_args(inline=True)
class _BuildTree(Transformer[Token, Block]):
    """Says what to build for each rule of the grammar."""

    NAME = str
    or_op = and_op = not_op = compare_op = add_op = multiply_op = minus_op = str
    variable = Variable
    unary = Unary
    binary = Binary
    logical = Logical
    function = Function
    call = Call
    let = Let
    assign = Assign
    discard = Discard
    conditional = If
    while_ = While
    for_ = For
    break_ = Break
    return_ = Return
    start = block = staticmethod(lambda *statements: Block(statements))
    operands = staticmethod(lambda *exps: exps)

    def number(self, digits: str) -> Literal:
        return Literal(int(digits))

    def string(self, quoted: str) -> Literal:
        return Literal(quoted[1:-1])

    def constant(self, word: str) -> Literal:
        return Literal({"true": True, "false": False, "none": None}[word])

    def say(self, *exps: Expression) -> Say:
        return Say(exps)

    def define(self, name: str, params: tuple[str, ...], body: Block) -> Define:
        return Define(name, Function(params, body))

    def params(self, *names: str) -> tuple[str, ...]:
        if len(set(names)) < len(names):
            raise ProgramError("syntax", f"a name stands twice among the parameters {', '.join(names)}")
        return names


def _check_jumps(node: object, in_loop: bool, in_function: bool) -> None:
    match node:
        case Break() if not in_loop:
            raise ProgramError("syntax", "break is outside every loop")
        case Return() if not in_function:
            raise ProgramError("syntax", "return is outside every function")
        case Function():
            in_loop, in_function = False, True
        case While() | For():
            in_loop = True
    for part in node if isinstance(node, tuple) else getattr(node, "__dict__", {}).values():
        _check_jumps(part, in_loop, in_function)


# The basic lexer takes the longest word wherever it stands, so a keyword is never read as a name.
_GRAMMAR = Path(__file__).with_name("sprig.lark").read_text(encoding="utf-8")
_PARSER = Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_BuildTree())


def parse(source: str) -> Block:
    try:
        program = cast(Block, _PARSER.parse(source))
    except UnexpectedInput as error:
        raise ProgramError("syntax", str(error)) from None
    _check_jumps(program, in_loop=False, in_function=False)
    return program
