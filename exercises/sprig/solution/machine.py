"""A second solution: a compiler to instructions, and a stack machine that runs them.

A random program is scored only where this and interp.py agree. So where the statement leaves a choice,
this one takes the other: it finds every unbound name before the program starts.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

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

Instruction = list[Any]  # a name and its arguments; a jump's target is filled in later
Scope = tuple[str, ...]  # the names of the variables, in the order of their cells


@dataclass
class Compiler:
    """Compiles one function's body. The operand stack is empty between statements."""

    code: list[Instruction] = field(default_factory=list)
    breaks: list[Instruction] = field(default_factory=list)

    def emit(self, *instruction: Any) -> Instruction:
        self.code.append(list(instruction))
        return self.code[-1]

    def land(self, jump: Instruction) -> None:
        jump.append(len(self.code))

    def expression(self, exp: Expression, scope: Scope) -> None:
        match exp:
            case Literal(value):
                self.emit("push", value)
            case Variable(name):
                self.emit("load", address(name, scope))
            case Unary(op, operand):
                self.expression(operand, scope)
                self.emit("unary", op)
            case Binary(left, op, right):
                self.expression(left, scope)
                self.expression(right, scope)
                self.emit("binary", op)
            case Logical(left, op, right):
                decides = op == "or"
                jumps = [self.jump_if(decides, side, scope) for side in (left, right)]
                self.emit("push", not decides)
                done = self.emit("jump")
                for jump in jumps:
                    self.land(jump)
                self.emit("push", decides)
                self.land(done)
            case Function(params, body):
                self.emit("close", len(params), compile_body(body, (*scope, *params)), len(scope))
            case Call(callee, operands):
                for part in (callee, *operands):
                    self.expression(part, scope)
                self.emit("call", len(operands))

    def jump_if(self, truth: bool, test: Expression, scope: Scope) -> Instruction:
        self.expression(test, scope)
        return self.emit("jump-if", truth)

    def loop(self, test: Expression, body: Block, scope: Scope) -> None:
        outer, top = self.breaks, len(self.code)
        self.breaks = [self.jump_if(False, test, scope)]
        self.statement(body, scope)
        self.emit("jump", top)
        for jump in self.breaks:
            self.land(jump)
        self.breaks = outer

    def statement(self, statement: Statement, scope: Scope) -> Scope:
        match statement:
            case Let(name, exp):
                self.expression(exp, scope)
                self.emit("declare", len(scope))
                return (*scope, name)
            case Define(name, function):
                return self.statement(Assign(name, function), self.statement(Let(name, Literal(None)), scope))
            case Assign(name, exp):
                self.expression(exp, scope)
                self.emit("store", address(name, scope))
            case Say(exps):
                for exp in exps:
                    self.expression(exp, scope)
                self.emit("say", len(exps))
            case Discard(exp):
                self.expression(exp, scope)
                self.emit("drop")
            case Block(statements):
                inner = scope
                for each in statements:
                    inner = self.statement(each, inner)
            case If(test, consequent, alternative):
                otherwise = self.jump_if(False, test, scope)
                self.statement(consequent, scope)
                done = self.emit("jump")
                self.land(otherwise)
                self.statement(alternative, scope)
                self.land(done)
            case While(test, body):
                self.loop(test, body, scope)
            case For(name, start, stop, body):
                # No name of a program has a space in it.
                counter, limit = Variable("the counter"), Variable("the limit")
                inner = self.statement(Let(limit.name, stop), self.statement(Let(counter.name, start), scope))
                advance = Assign(counter.name, Binary(counter, "+", Literal(1)))
                self.loop(Binary(counter, "<", limit), Block((Let(name, counter), advance, body)), inner)
            case Break():
                self.breaks.append(self.emit("jump"))
            case Return(exp):
                self.expression(exp, scope)
                self.emit("return")
        return scope


def address(name: str, scope: Scope) -> int:
    if name not in scope:
        raise ProgramError("unbound", f"{name} is not declared")
    return len(scope) - 1 - scope[::-1].index(name)


def compile_body(body: Block, scope: Scope) -> list[Instruction]:
    compiler = Compiler()
    compiler.statement(Block((body, Return(Literal(None)))), scope)
    return compiler.code


@dataclass(eq=False)
class Closure:
    arity: int
    code: list[Instruction]
    cells: list[list[Any]]  # each a list of one value


def text(value: Any) -> str:
    match value:
        case True:
            return "true"
        case False:
            return "false"
        case None:
            return "none"
        case Closure():
            return "<fn>"
    return str(value)


def compute(op: str, *values: Any) -> Any:
    kinds = [type(value).__name__ for value in values]
    match op, kinds, values:
        case "==", _, (a, b):
            return kinds[0] == kinds[1] and a == b
        case "!=", _, (a, b):
            return kinds[0] != kinds[1] or a != b
        case "not", ["bool"], (a,):
            return not a
        case "-", ["int"], (a,):
            return -a
        case "+", ["int", "int"] | ["str", "str"], (a, b):
            return a + b
        case "/" | "%", ["int", "int"], (a, b):
            if b == 0:
                raise ProgramError("division-by-zero", f"cannot divide {a} by 0")
            return divmod(a, b)[op == "%"]
        case _, ["int", "int"], (a, b):
            return {"-": a - b, "*": a * b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b}[op]
    raise ProgramError("type", f"{op} does not take {' and '.join(kinds)}")


def execute(code: list[Instruction], cells: list[list[Any]]) -> Any:
    stack: list[Any] = []
    counter = 0

    def take(count: int) -> list[Any]:
        return [stack.pop() for _ in range(count)][::-1]

    while True:
        counter += 1
        match code[counter - 1]:
            case "push", value:
                stack.append(value)
            case ["drop"]:
                stack.pop()
            case "declare", place:
                cells[place:] = [[stack.pop()]]
            case "load", place:
                stack.append(cells[place][0])
            case "store", place:
                cells[place][0] = stack.pop()
            case "unary", op:
                stack.append(compute(op, stack.pop()))
            case "binary", op:
                stack.append(compute(op, *take(2)))
            case "say", count:
                print(" ".join(map(text, take(count))))
            case "jump", target:
                counter = target
            case "jump-if", truth, target:
                if not isinstance(test := stack.pop(), bool):
                    raise ProgramError("type", f"{text(test)} is no boolean")
                if test is truth:
                    counter = target
            case "close", arity, body, visible:
                stack.append(Closure(arity, body, cells[:visible]))
            case "call", count:
                callee, *arguments = take(count + 1)
                if not isinstance(callee, Closure):
                    raise ProgramError("type", f"{text(callee)} is no function")
                if callee.arity != count:
                    raise ProgramError("arity", f"expected {callee.arity} operands, got {count}")
                stack.append(execute(callee.code, callee.cells + [[argument] for argument in arguments]))
            case ["return"]:
                return stack.pop()


def run(source: str) -> None:
    execute(compile_body(parse(source), ()), [])
