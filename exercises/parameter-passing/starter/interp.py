"""The class interpreter for IMPLICIT-REFS. Replace each NotImplementedError; README.md has the rules."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from syntax import (
    BeginExp,
    CallExp,
    ConstExp,
    DiffExp,
    Expression,
    IfExp,
    IsZeroExp,
    LetExp,
    LetrecExp,
    ProcDecl,
    ProcExp,
    ProgramError,
    SetExp,
    VarExp,
    parse,
)


@dataclass(frozen=True, eq=False)
class Closure:
    param: str
    body: Expression = field(repr=False)
    env: Env = field(repr=False)


@dataclass(eq=False)
class Location:
    """A place that holds a value. Python's own heap serves as the store."""

    contents: ExpVal


ExpVal = int | bool | Closure
Env = dict[str, Location]


def init_env() -> Env:
    return {"i": Location(1), "v": Location(5), "x": Location(10)}


def extend_env(var: str, location: Location, env: Env) -> Env:
    """A new environment: `env` itself stays as it was."""
    return env | {var: location}


def extend_env_rec(declarations: Sequence[ProcDecl], env: Env) -> Env:
    """A circular environment: it holds closures that hold it."""
    rec_env = dict(env)
    for declaration in declarations:
        rec_env[declaration.name] = Location(Closure(declaration.param, declaration.body, rec_env))
    return rec_env


def apply_env(env: Env, var: str) -> Location:
    if var not in env:
        raise ProgramError("unbound", f"{var} is not bound")
    return env[var]


def expval_to_num(val: ExpVal) -> int:
    # To Python a bool is an int; in our language it is not.
    if isinstance(val, bool) or not isinstance(val, int):
        raise ProgramError("type", f"expected a number, got {val}")
    return val


def expval_to_bool(val: ExpVal) -> bool:
    if not isinstance(val, bool):
        raise ProgramError("type", f"expected a boolean, got {val}")
    return val


def expval_to_proc(val: ExpVal) -> Closure:
    if not isinstance(val, Closure):
        raise ProgramError("type", f"expected a procedure, got {val}")
    return val


class ByValue:
    """The interpreter. The other ways of passing differ from it only in `pass_operand` and `read`."""

    def run(self, source: str) -> ExpVal:
        return self.value_of(parse(source), init_env())

    def pass_operand(self, rand: Expression, env: Env) -> Location:
        """The location that the parameter is to denote."""
        return Location(self.value_of(rand, env))

    def read(self, location: Location) -> ExpVal:
        """The value of a variable that denotes this location."""
        return location.contents

    def value_of(self, exp: Expression, env: Env) -> ExpVal:
        match exp:
            case ConstExp(num):
                return num
            case VarExp(var):
                return self.read(apply_env(env, var))
            case DiffExp(exp1, exp2):
                return expval_to_num(self.value_of(exp1, env)) - expval_to_num(self.value_of(exp2, env))
            case IsZeroExp(exp1):
                return expval_to_num(self.value_of(exp1, env)) == 0
            case IfExp(test, consequent, alternative):
                branch = consequent if expval_to_bool(self.value_of(test, env)) else alternative
                return self.value_of(branch, env)
            case LetExp(var, exp1, body):
                return self.value_of(body, extend_env(var, Location(self.value_of(exp1, env)), env))
            case ProcExp(param, body):
                return Closure(param, body, env)
            case CallExp(rator, rand):
                proc = expval_to_proc(self.value_of(rator, env))
                location = self.pass_operand(rand, env)
                return self.value_of(proc.body, extend_env(proc.param, location, proc.env))
            case LetrecExp(declarations, body):
                return self.value_of(body, extend_env_rec(declarations, env))
            case BeginExp(exps):
                for exp1 in exps[:-1]:
                    self.value_of(exp1, env)
                return self.value_of(exps[-1], env)
            case SetExp(var, exp1):
                location = apply_env(env, var)
                location.contents = self.value_of(exp1, env)
                return 27  # arbitrary, as in the book


class ByReference(ByValue):
    def pass_operand(self, rand: Expression, env: Env) -> Location:
        raise NotImplementedError("call by reference")


class ByName(ByValue):
    def pass_operand(self, rand: Expression, env: Env) -> Location:
        raise NotImplementedError("call by name")


class ByNeed(ByValue):
    def pass_operand(self, rand: Expression, env: Env) -> Location:
        raise NotImplementedError("call by need")


run = ByValue().run
run_by_reference = ByReference().run
run_by_name = ByName().run
run_by_need = ByNeed().run

if __name__ == "__main__":
    program = sys.argv[1] if len(sys.argv) > 1 else "let a = 1 in begin (proc (b) set b = 2 a); a end"
    print("by value:", run(program))
    print("by reference:", run_by_reference(program))
    print("by name:", run_by_name(program))
    print("by need:", run_by_need(program))
