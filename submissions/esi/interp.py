# Esi is a made-up student: her interpreter is right, but her scanner can loop for ever.
from collections import ChainMap, deque

from scanner import scan

RESERVED = ["true", "false", "zero?", "if", "then", "else", "let", "letrec", "in", "proc"]
# What follows each opening token. A list in a shape repeats, up to the token after it.
SHAPES = {
    "-": ["(", "EXP", ",", "EXP", ")"],
    "zero?": ["(", "EXP", ")"],
    "if": ["EXP", "then", "EXP", "else", "EXP"],
    "let": [["NAME", "=", "EXP"], "in", "EXP"],
    "letrec": [["NAME", "(", ["NAME"], ")", "=", "EXP"], "in", "EXP"],
    "proc": ["(", ["NAME"], ")", "EXP"],
    "(": ["EXP", ["EXP"], ")"],
}


def is_name(token):
    return isinstance(token, str) and token[0].isalpha() and token not in RESERVED


def parse_shape(shape, tokens):
    parts = []
    for i, wanted in enumerate(shape):
        if isinstance(wanted, list):
            parts.append([])
            while tokens[0] != shape[i + 1]:
                parts[-1].append(parse_shape(wanted, tokens))
            continue
        token = tokens.popleft()
        if wanted == "EXP" and token in SHAPES:
            parts.append([token, *parse_shape(SHAPES[token], tokens)])
        elif wanted == "EXP" and (isinstance(token, int) or token in ("true", "false")):
            parts.append({"true": True, "false": False}.get(token, token))
        elif wanted in ("EXP", "NAME") and is_name(token):
            parts.append(token)
        elif token != wanted:
            raise SyntaxError(f"wanted {wanted}, got {token}")
    return parts


class Closure:
    def __init__(self, params, body, env):
        self.params, self.body, self.env = [name for [name] in params], body, env


def typed(cls, exp, env):
    value = evaluate(exp, env)
    if type(value) is not cls:
        raise RuntimeError(f"{value} should be {cls.__name__}")
    return value


def evaluate(exp, env):
    match exp:
        case int():
            return exp
        case str():
            return env[exp]
        case ["-", a, b]:
            return typed(int, a, env) - typed(int, b, env)
        case ["zero?", a]:
            return typed(int, a, env) == 0
        case ["if", a, b, c]:
            return evaluate(b if typed(bool, a, env) else c, env)
        case ["let", bindings, body]:
            return evaluate(body, env.new_child({name: evaluate(a, env) for name, a in bindings}))
        case ["letrec", procs, body]:
            env = env.new_child()
            env.update({name: Closure(params, a, env) for name, params, a in procs})
            return evaluate(body, env)
        case ["proc", params, body]:
            return Closure(params, body, env)
        case ["(", rator, rands]:
            f = typed(Closure, rator, env)
            args = [evaluate(a, env) for [a] in rands]
            return evaluate(f.body, f.env.new_child(dict(zip(f.params, args, strict=True))))


def run(source):
    [exp] = parse_shape(["EXP", "$"], deque([*scan(source), "$"]))
    return evaluate(exp, ChainMap())
