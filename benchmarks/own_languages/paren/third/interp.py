"""Paren, expanded to a small core and then run with an explicit stack.

It checks every form before it runs any, and refuses a name that is bound twice at once or nowhere at all.
"""

import re

VOID = object()


class Rejected(Exception):
    pass


def read(tokens):
    token = tokens.pop(0)
    if token == "'":
        return ["quote", read(tokens)]
    if token != "(":
        return token == "#t" if token[0] == "#" else int(token) if token.lstrip("-").isdigit() else token
    items = []
    while tokens[0] != ")":
        items.append(read(tokens))
    tokens.pop(0)
    return items


def expand(x, bound, used):
    def each(*forms):
        return [expand(form, bound, used) for form in forms]

    match x:
        case int() | ["quote", _]:
            return "constant", x if isinstance(x, int) else x[1]
        case str():
            used.add(x)
            return "variable", x
        case ["lambda", list(names), *body] if body and len(set(names)) == len(names):
            bound.update(names)
            return "lambda", names, *each(["begin", *body])
        case ["define", [name, *names], *body]:
            return each(["define", name, ["lambda", names, *body]])[0]
        case ["define" | "set!" as kind, str(name), value]:
            (bound if kind == "define" else used).add(name)
            return kind, name, *each(value)
        case ["if", _, _, _] | ["begin", _, *_]:
            return x[0], *each(*x[1:])
        case ["and" | "or", last] | ["cond", ["else", last]]:
            return each(last)[0]
        case ["and", first, *more]:
            return each(["if", first, ["and", *more], False])[0]
        case ["or", first, *more]:
            return "or", *each(first, ["or", *more])
        case ["cond", [test, then], *more]:
            return each(["if", test, then, ["cond", *more]])[0]
        case ["let*", [first, second, *more], *body]:
            return each(["let", [first], ["let*", [second, *more], *body]])[0]
        case ["let" | "let*", list(pairs), *body]:
            return each([["lambda", [name for name, _ in pairs], *body], *(value for _, value in pairs)])[0]
        case [head, *_] if head not in ("lambda", "define", "set!", "if", "begin", "and", "or", "cond"):
            return "call", *each(*x)
    raise Rejected(f"bad syntax: {x}")


def primitive(name, values):
    numbers = all(type(value) is int for value in values)
    match name, *values:
        case "+" | "*" | "-", a, b, *more if numbers:
            result = {"+": a + b, "*": a * b, "-": a - b}[name]
            return primitive(name, [result, *more]) if more else result
        case "quotient" | "remainder", a, b if numbers and b:
            rest = abs(a) % abs(b) * (-1 if a < 0 else 1)
            return rest if name == "remainder" else (a - rest) // b
        case "=" | "<" | ">" | "<=" | ">=", a, b if numbers:
            return ("<" if a < b else ">" if a > b else "=") in name
        case "zero?", a if numbers:
            return a == 0
        case "not" | "null?", a:
            return a is False if name == "not" else a == []
        case "equal?", list(a), list(b):
            return len(a) == len(b) and all(primitive(name, pair) for pair in zip(a, b, strict=True))
        case "equal?", a, b:
            return a is b or (numbers and a == b)
        case "list", *_:
            return values
        case "cons", a, list(b):
            return [a, *b]
        case "car" | "cdr", list([head, *tail]):
            return head if name == "car" else tail
        case "length", list(a):
            return len(a)
        case "append", list(a), list(b):
            return a + b
    raise Rejected(f"{name} cannot take these arguments")


NAMES = "+ * - quotient remainder = < > <= >= zero? not null? equal? list cons car cdr length append".split()  # noqa: SIM905


def frame_of(name, env):
    for frame in env:
        if name in frame:
            return frame
    raise Rejected(f"{name} is not defined yet")


def steps(core, env):
    """Yield each part whose value is needed, with its environment, and return the whole's value."""
    match core:
        case "constant", value:
            return value
        case "variable", name:
            return frame_of(name, env)[name]
        case "lambda", names, body:
            return {"names": names, "body": body, "env": env}
        case "define" | "set!" as kind, name, part:
            value = yield part, env
            (env[0] if kind == "define" else frame_of(name, env))[name] = value
            return VOID
        case "if", test, then, otherwise:
            return (yield otherwise if (yield test, env) is False else then, env)
        case "or", first, second:
            return value if (value := (yield first, env)) is not False else (yield second, env)
    values = []
    for part in core[1:]:
        values.append((yield part, env))
    function, *arguments = values
    if core[0] == "begin":
        return values[-1]
    if isinstance(function, str):
        return primitive(function, arguments)
    if not isinstance(function, dict) or len(function["names"]) != len(arguments):
        raise Rejected("bad application")
    return (yield function["body"], [dict(zip(function["names"], arguments, strict=True)), *function["env"]])


def run(source):
    tokens = re.findall(r"[()']|[^\s()']+", "(begin " + re.sub(r";.*", "", source) + ")")
    bound, used = set(NAMES), set()
    core = expand(read(tokens), bound, used)
    if tokens or used - bound:
        raise Rejected("unbalanced brackets, or an unbound name")
    stack, value = [steps(core, [{name: name for name in NAMES}])], None
    while stack:
        try:
            stack.append(steps(*stack[-1].send(value)))
            value = None
        except StopIteration as result:
            stack.pop()
            value = result.value
    return value
