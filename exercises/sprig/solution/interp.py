"""An interpreter for Sprig that walks the tree. It meets an unbound name only when it evaluates it."""

from __future__ import annotations

import operator
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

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
    function: Function = field(repr=False)
    env: Env = field(repr=False)


@dataclass
class Location:
    contents: Value


Value = int | bool | str | Closure | None
Env = dict[str, Location]
T = TypeVar("T")


class Breaking(Exception):
    pass


@dataclass
class Returning(Exception):
    value: Value


def show(value: Value) -> str:
    if isinstance(value, Closure):
        return "<fn>"
    return value if isinstance(value, str) else str(value).lower()


def expect(kind: type[T], value: Value) -> T:
    # Not isinstance, since to Python a bool is an int.
    if type(value) is not kind:
        raise ProgramError("type", f"expected {kind.__name__}, got {show(value)}")
    return value


def location_of(name: str, env: Env) -> Location:
    if name not in env:
        raise ProgramError("unbound", f"{name} is not declared")
    return env[name]


ON_NUMBERS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def apply_operator(op: str, left: Value, right: Value) -> Value:
    if op in ("==", "!="):
        return (type(left) is type(right) and left == right) == (op == "==")
    if op == "+" and isinstance(left, str):
        return left + expect(str, right)
    try:
        return ON_NUMBERS[op](expect(int, left), expect(int, right))
    except ZeroDivisionError:
        raise ProgramError("division-by-zero", f"cannot divide {left} by 0") from None


def call(closure: Closure, arguments: list[Value]) -> Value:
    params = closure.function.params
    if len(arguments) != len(params):
        raise ProgramError("arity", f"expected {len(params)} operands, got {len(arguments)}")
    try:
        execute(closure.function.body, closure.env | dict(zip(params, map(Location, arguments), strict=True)))
    except Returning as returning:
        return returning.value
    return None


def evaluate(exp: Expression, env: Env) -> Value:
    match exp:
        case Literal(value):
            return value
        case Variable(name):
            return location_of(name, env).contents
        case Unary("-", operand):
            return -expect(int, evaluate(operand, env))
        case Unary(_, operand):
            return not expect(bool, evaluate(operand, env))
        case Binary(left, op, right):
            return apply_operator(op, evaluate(left, env), evaluate(right, env))
        case Logical(left, "and", right):
            return holds(left, env) and holds(right, env)
        case Logical(left, _, right):
            return holds(left, env) or holds(right, env)
        case Function():
            return Closure(exp, env)
        case Call(callee, operands):
            closure, *arguments = [evaluate(part, env) for part in (callee, *operands)]
            return call(expect(Closure, closure), arguments)


def holds(test: Expression, env: Env) -> bool:
    return expect(bool, evaluate(test, env))


def execute(statement: Statement, env: Env) -> Env:
    """Runs a statement, and gives the environment of the next one."""
    match statement:
        case Let(name, exp):
            return env | {name: Location(evaluate(exp, env))}
        case Define(name, function):
            env = env | {name: Location(None)}
            env[name].contents = Closure(function, env)
        case Assign(name, exp):
            location_of(name, env).contents = evaluate(exp, env)
        case Say(exps):
            print(*[show(evaluate(exp, env)) for exp in exps])
        case Discard(exp):
            evaluate(exp, env)
        case Block(statements):
            inner = env
            for each in statements:
                inner = execute(each, inner)
        case If(test, consequent, alternative):
            execute(consequent if holds(test, env) else alternative, env)
        case While(test, body):
            with suppress(Breaking):
                while holds(test, env):
                    execute(body, env)
        case For(name, start, stop, body):
            first, limit = evaluate(start, env), evaluate(stop, env)
            with suppress(Breaking):
                for number in range(expect(int, first), expect(int, limit)):
                    execute(body, env | {name: Location(number)})
        case Break():
            raise Breaking
        case Return(exp):
            raise Returning(evaluate(exp, env))
    return env


def run(source: str) -> None:
    execute(parse(source), {})


if __name__ == "__main__":
    run(Path(sys.argv[1]).read_text(encoding="utf-8") if len(sys.argv) > 1 else "say 6 * 7;")
