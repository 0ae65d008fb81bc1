"""Endwise, a line at a time, with expressions in postfix order by the shunting-yard algorithm.

It refuses a repeated parameter, and `return` or `break` out of place even where they never run.
"""

import re

RANK = {
    "fn": 0,
    "or": 1,
    "and": 2,
    "not": 3,
    "==": 4,
    "<>": 4,
    "<": 4,
    "<=": 4,
    ">": 4,
    ">=": 4,
    "+": 5,
    "-": 5,
}
RANK |= {"*": 6, "div": 6, "mod": 6, "minus": 7}


class Wrong(Exception):
    pass


class Closure:
    def __init__(self, names, body, env):
        if len(set(names)) < len(names):
            raise Wrong("repeated parameter")
        self.names, self.body, self.env = names, body, env


def expression(tokens):
    """Read one expression from the front of the tokens."""
    operands, waiting = [], []

    def reduce(rank):
        while waiting and RANK[waiting[-1][0]] >= rank:
            sign, *extra = waiting.pop()
            count = 1 if sign in ("fn", "not", "minus") else 2
            operands[-count:] = [(sign, *extra, *operands[-count:])]

    while True:
        while tokens[0] in ("not", "-", "fn"):
            sign = tokens.pop(0).replace("-", "minus")
            waiting.append(
                (sign, [name for _, name in listed(tokens)], tokens.pop(0))[:2] if sign == "fn" else (sign,)
            )
        if tokens[0] in ("(", "["):
            operand = ("list", listed(tokens)) if tokens[0] == "[" else listed(tokens)[0]
        else:
            word = tokens.pop(0)
            value = int(word) if word.isdigit() else {"true": True, "false": False}.get(word)
            operand = (
                ("size", *listed(tokens))
                if word == "size"
                else ("name", word)
                if value is None
                else ("value", value)
            )
        while tokens[:1] in (["("], ["["]):
            operand = (
                ("call", operand, listed(tokens)) if tokens[0] == "(" else ("at", operand, *listed(tokens))
            )
        operands.append(operand)
        reduce(RANK.get("".join(tokens[:1]), 0))
        if "".join(tokens[:1]) not in RANK:
            return operands[0]
        waiting.append((tokens.pop(0),))


def listed(tokens):
    items = []
    while tokens.pop(0) in "([," and tokens[0] not in ")]":
        items.append(expression(tokens))
    if not items:
        tokens.pop(0)
    return items


def block(lines, allowed):
    statements = []
    while lines and lines[0][0] not in ("end", "else", "elif"):
        statements.append(statement(lines.pop(0), lines, allowed))
    return statements


def statement(tokens, lines, allowed):
    def body(allowed):
        return block(lines, allowed), lines.pop(0)

    match tokens:
        case ["return" | "break" as word, *rest]:
            if word not in allowed:
                raise Wrong(f"{word} is out of place")
            return word, rest and expression(rest)
        case ["say", *rest]:
            return "say", expression(rest)
        case ["let", name, "=", *rest]:
            return "let", name, expression(rest)
        case ["if" | "elif", *rest, "then"]:
            then, ending = body(allowed)
            otherwise = (
                body(allowed)[0]
                if ending == ["else"]
                else [statement(ending, lines, allowed)]
                if ending[1:]
                else []
            )
            return "if", expression(rest), then, otherwise
        case ["while", *rest, "do"]:
            return "while", expression(rest), body(allowed | {"break"})[0]
        case ["for", name, "from", *rest, "do"]:
            return "for", name, expression(rest), expression(rest[1:]), body(allowed | {"break"})[0]
        case ["def", name, *rest]:
            return "def", name, [each for _, each in listed(rest)], body({"return"})[0]
    return "set", expression(tokens), expression(tokens[1:])


def text(value):
    if type(value) is list:
        return f"[{', '.join(map(text, value))}]"
    return "fn" if type(value) is Closure else str(value).lower()


def value_of(tree, env, *kinds):
    match tree:
        case "value", value:
            pass
        case "name" | "at", *_:
            holder, key = locate(tree, env)
            value = holder[key]
        case "list", items:
            value = [value_of(item, env) for item in items]
        case "fn", names, result:
            value = Closure(names, [("return", result)], env)
        case "call", function, items:
            function, values = value_of(function, env, Closure), value_of(("list", items), env)
            if len(values) != len(function.names):
                raise Wrong("arity")
            _, value = perform(function.body, function.env, zip(function.names, values, strict=True))
        case "size" | "not" | "minus" as sign, operand:
            operand = value_of(operand, env, {"size": list, "not": bool, "minus": int}[sign])
            value = len(operand) if sign == "size" else not operand if sign == "not" else -operand
        case "and" | "or" as sign, a, b:
            value = sign == "or" if value_of(a, env, bool) == (sign == "or") else value_of(b, env, bool)
        case "==" | "<>" as sign, a, b:
            a = value_of(a, env)
            b = value_of(b, env, type(a))
            value = (a is b if type(a) is Closure else text(a) == text(b)) == (sign == "==")
        case sign, a, b:
            a = value_of(a, env, int, list if sign == "+" else int)
            b = value_of(b, env, type(a))
            if sign in ("div", "mod") and not b:
                raise Wrong("division by zero")
            value = getattr(a, f"__{METHODS[sign]}__")(b)
    if value is None or (kinds and type(value) not in kinds):
        raise Wrong("type")
    return value


METHODS = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "div": "floordiv",
    "mod": "mod",
    "<": "lt",
    "<=": "le",
    ">": "gt",
    ">=": "ge",
}


def locate(tree, env):
    if tree[0] == "at":
        items, index = value_of(tree[1], env, list), value_of(tree[2], env, int)
        if index < 0 or index >= len(items):
            raise Wrong("index")
        return items, index
    while env and tree[1] not in env[0]:
        env = env[1]
    if not env:
        raise Wrong(f"unbound {tree[1]}")
    return env[0], tree[1]


def perform(statements, outer, names=()):
    """Run a block in a scope of its own. Return how it ended, and the value if it has one."""
    env, ending = (dict(names), outer), (None, None)
    for kind, *parts in statements:
        if kind in ("return", "break"):
            return kind, parts[0] and value_of(parts[0], env)
        if kind == "say":
            print(text(value_of(parts[0], env)))
        elif kind in ("let", "def"):
            env[0][parts[0]] = value_of(parts[1], env) if kind == "let" else Closure(*parts[1:], env)
        elif kind == "set":
            holder, key = locate(parts[0], env)
            holder[key] = value_of(parts[1], env)
        elif kind == "if":
            ending = perform(parts[1 if value_of(parts[0], env, bool) else 2], env)
        elif kind == "while":
            while not ending[0] and value_of(parts[0], env, bool):
                ending = perform(parts[1], env)
        else:
            number, last = value_of(parts[1], env, int), value_of(parts[2], env, int)
            while not ending[0] and number <= last:
                ending, number = perform(parts[3], env, {parts[0]: number}), number + 1
        if ending[0] == "break" and kind != "if":
            ending = None, None
        if ending[0]:
            break
    return ending


def run(source):
    lines = [re.findall(r"\w+|<[=>]|[>=]=|=>|\S", line.split("#")[0]) for line in source.split("\n")]
    perform(block([line for line in lines if line], set()), None)
