"""An interpreter for the language of setters. Replace each NotImplementedError; README.md has the rules."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from dataclasses import dataclass

from syntax import (
    Assign,
    BinaryExp,
    Block,
    ConstExp,
    Declaration,
    Expression,
    IfZero,
    ProgramError,
    SetterDecl,
    Skip,
    Statement,
    VarDecl,
    VarExp,
    WhileNonzero,
    parse,
)


@dataclass(frozen=True)
class Variable:
    """What a name denotes: where to read it, and what to call when it is assigned."""

    location: int
    setter: Callable[[int], None]


Env = dict[str, Variable]
Store = list[int]  # a location is an index

OPERATIONS: dict[str, Callable[[int, int], int]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}


def new_variable(num: int, store: Store) -> Variable:
    """A plain variable: a fresh location that holds `num`, and a setter that writes it."""
    location = len(store)
    store.append(num)

    def write(assigned: int) -> None:
        store[location] = assigned

    return Variable(location, write)


def apply_env(env: Env, var: str) -> Variable:
    if var not in env:
        raise ProgramError("unbound", f"{var} is not bound")
    return env[var]


def value_of(exp: Expression, env: Env, store: Store) -> int:
    match exp:
        case ConstExp(num):
            return num
        case VarExp():
            raise NotImplementedError("reading a variable")
        case BinaryExp():
            raise NotImplementedError("+, - and *")


def declare(declaration: Declaration, env: Env, store: Store) -> Env:
    """A new environment, with the declared variable in it."""
    match declaration:
        case VarDecl():
            raise NotImplementedError("var x = e")
        case SetterDecl():
            raise NotImplementedError("var x set to y by S")


def execute(statement: Statement, env: Env, store: Store) -> None:
    match statement:
        case Assign():
            raise NotImplementedError(":=")
        case Skip():
            raise NotImplementedError("skip")
        case IfZero():
            raise NotImplementedError("if")
        case WhileNonzero():
            raise NotImplementedError("while")
        case Block():
            raise NotImplementedError("inner blocks")


def execute_block(block: Block, env: Env, store: Store) -> Env:
    """Runs the block, and returns the environment that its statements saw."""
    raise NotImplementedError("execute_block")


def run(source: str) -> dict[str, int]:
    store: Store = []
    env = execute_block(parse(source), {}, store)
    return {var: store[variable.location] for var, variable in env.items()}


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "begin var x set to n by var := n * 2; x := 4 end"))
