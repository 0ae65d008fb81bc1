"""An interpreter for Sprig. Replace each NotImplementedError; README.md has the rules."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path

from syntax import (
    Assign,
    Binary,
    Block,
    Break,
    Call,
    Define,
    Discard,
    Expression,
    For,
    Function,
    If,
    Let,
    Literal,
    Logical,
    ProgramError,
    Return,
    Say,
    Statement,
    Unary,
    Variable,
    While,
    parse,
)


@dataclass(frozen=True, eq=False)
class Closure:
    """A function as a value. Give it the fields that a call will need."""


@dataclass
class Location:
    """Where a variable keeps its value."""

    contents: Value


Value = int | bool | str | Closure | None
Env = dict[str, Location]


def show(value: Value) -> str:
    """The text that `say` prints for a value."""
    raise NotImplementedError("show")


def location_of(name: str, env: Env) -> Location:
    if name not in env:
        raise ProgramError("unbound", f"{name} is not declared")
    return env[name]


def evaluate(exp: Expression, env: Env) -> Value:
    match exp:
        case Literal(value):
            return value
        case Variable(name):
            return location_of(name, env).contents
        case Unary() | Binary() | Logical():
            raise NotImplementedError("operators")
        case Function() | Call():
            raise NotImplementedError("functions")


def execute(statement: Statement, env: Env) -> Env:
    """Runs a statement, and gives the environment of the next one."""
    match statement:
        case Discard(exp):
            evaluate(exp, env)
        case Say():
            raise NotImplementedError("say")
        case Block():
            raise NotImplementedError("blocks")
        case Let() | Assign():
            raise NotImplementedError("variables")
        case If() | While() | For() | Break():
            raise NotImplementedError("control flow")
        case Define() | Return():
            raise NotImplementedError("functions")
    return env


def run(source: str) -> None:
    execute(parse(source), {})


if __name__ == "__main__":
    run(Path(sys.argv[1]).read_text(encoding="utf-8") if len(sys.argv) > 1 else "say 6 * 7;")
