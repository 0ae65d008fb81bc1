"""An interpreter for the language of setters, with an environment and a store."""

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


def new_variable_with_setter(declaration: SetterDecl, env: Env, store: Store) -> Variable:
    plain = new_variable(0, store)

    def setter(assigned: int) -> None:
        inner_env = env | {"var": plain}
        inner_env[declaration.param] = new_variable(assigned, store)
        inner_env[declaration.var] = Variable(new_variable(0, store).location, setter)
        execute(declaration.body, inner_env, store)

    return Variable(plain.location, setter)


def apply_env(env: Env, var: str) -> Variable:
    if var not in env:
        raise ProgramError("unbound", f"{var} is not bound")
    return env[var]


def value_of(exp: Expression, env: Env, store: Store) -> int:
    match exp:
        case ConstExp(num):
            return num
        case VarExp(var):
            return store[apply_env(env, var).location]
        case BinaryExp(op, exp1, exp2):
            return OPERATIONS[op](value_of(exp1, env, store), value_of(exp2, env, store))


def declare(declaration: Declaration, env: Env, store: Store) -> Env:
    """A new environment, with the declared variable in it."""
    match declaration:
        case VarDecl(var, exp):
            return env | {var: new_variable(value_of(exp, env, store), store)}
        case SetterDecl(var):
            return env | {var: new_variable_with_setter(declaration, env, store)}


def execute(statement: Statement, env: Env, store: Store) -> None:
    match statement:
        case Assign(var, exp):
            apply_env(env, var).setter(value_of(exp, env, store))
        case Skip():
            pass
        case IfZero(test, consequent, alternative):
            execute(consequent if value_of(test, env, store) == 0 else alternative, env, store)
        case WhileNonzero(test, body):
            while value_of(test, env, store) != 0:
                execute(body, env, store)
        case Block():
            execute_block(statement, env, store)


def execute_block(block: Block, env: Env, store: Store) -> Env:
    """Runs the block, and returns the environment that its statements saw."""
    for declaration in block.declarations:
        env = declare(declaration, env, store)
    for statement in block.statements:
        execute(statement, env, store)
    return env


def run(source: str) -> dict[str, int]:
    store: Store = []
    env = execute_block(parse(source), {}, store)
    return {var: store[variable.location] for var, variable in env.items()}


if __name__ == "__main__":
    print(run(sys.argv[1] if len(sys.argv) > 1 else "begin var x set to n by var := n * 2; x := 4 end"))
