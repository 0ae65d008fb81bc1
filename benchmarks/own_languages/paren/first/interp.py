"""Paren, in the manner of lis.py: it checks a form only when it runs it, and lets Python's own errors out."""

import math
import re


class ParenError(Exception):
    pass


def read_all(source):
    stack = [[]]
    for token in re.findall(r"[()']|[^\s()']+", re.sub(r";.*", "", source)):
        if token == "(":
            stack.append([])
            continue
        if token == ")" and len(stack) == 1:
            raise ParenError("unexpected )")
        datum = stack.pop() if token == ")" else atom(token)
        while stack[-1][-1:] == ["'"] and token != "'":
            datum = ["quote", datum]
            stack[-1].pop()
        stack[-1].append(datum)
    if len(stack) > 1:
        raise ParenError("missing )")
    return stack[0]


def atom(token):
    return int(token) if re.fullmatch(r"-?\d+", token) else {"#t": True, "#f": False}.get(token, token)


def numeric(function):
    def checked(*values):
        if any(type(value) is not int for value in values):
            raise ParenError("not a number")
        return function(*values)

    return checked


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def same(a, b):
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(same, a, b))
    return type(a) is type(b) and a == b


PRIMITIVES = {
    "+": numeric(lambda *values: sum(values)),
    "*": numeric(lambda *values: math.prod(values)),
    "-": numeric(lambda first, *rest: first - sum(rest) if rest else -first),
    "quotient": numeric(quotient),
    "remainder": numeric(lambda a, b: a - b * quotient(a, b)),
    "=": numeric(lambda a, b: a == b),
    "<": numeric(lambda a, b: a < b),
    ">": numeric(lambda a, b: a > b),
    "<=": numeric(lambda a, b: a <= b),
    ">=": numeric(lambda a, b: a >= b),
    "zero?": numeric(lambda a: a == 0),
    "not": lambda a: a is False,
    "equal?": same,
    "list": lambda *values: list(values),
    "cons": lambda head, tail: [head] + tail,  # noqa: RUF005
    "car": lambda items: items[0],
    "cdr": lambda items: items[1:],
    "null?": lambda value: value == [],
    "length": len,
    "append": lambda a, b: a + b,
}


class Env(dict):
    def __init__(self, names, values, outer):
        super().__init__(zip(names, values, strict=True))
        self.outer = outer

    def find(self, name):
        if name in self:
            return self
        if self.outer is None:
            raise ParenError(f"unbound: {name}")
        return self.outer.find(name)


def sequence(body, env):
    for each in body[:-1]:
        evaluate(each, env)
    return evaluate(body[-1], env)


def procedure(parameters, body, env):
    return lambda *values: sequence(body, Env(parameters, values, env))


def evaluate(x, env):
    if isinstance(x, str):
        return env.find(x)[x]
    if not isinstance(x, list):
        return x
    head, *rest = x
    if head == "quote":
        return rest[0]
    if head == "if":
        return evaluate(rest[1] if evaluate(rest[0], env) is not False else rest[2], env)
    if head == "cond":
        for test, *body in rest:
            if test == "else" or evaluate(test, env) is not False:
                return sequence(body, env)
        return None
    if head == "and":
        value = True
        for each in rest:
            if (value := evaluate(each, env)) is False:
                break
        return value
    if head == "or":
        for each in rest:
            if (value := evaluate(each, env)) is not False:
                return value
        return False
    if head == "define":
        if isinstance(rest[0], list):
            env[rest[0][0]] = procedure(rest[0][1:], rest[1:], env)
        else:
            env[rest[0]] = evaluate(rest[1], env)
        return None
    if head == "set!":
        env.find(rest[0])[rest[0]] = evaluate(rest[1], env)
        return None
    if head == "lambda":
        return procedure(rest[0], rest[1:], env)
    if head == "begin":
        return sequence(rest, env)
    if head == "let":
        values = [evaluate(value, env) for _, value in rest[0]]
        return sequence(rest[1:], Env([name for name, _ in rest[0]], values, env))
    if head == "let*":
        for name, value in rest[0]:
            env = Env([name], [evaluate(value, env)], env)
        return sequence(rest[1:], env)
    function = evaluate(head, env)
    return function(*[evaluate(each, env) for each in rest])


def run(source):
    return sequence(read_all(source), Env(PRIMITIVES, PRIMITIVES.values(), None))
