"""Curly, compiled in one pass for a stack machine.

It refuses a repeated parameter, and its numbers have 64 bits.
"""

import re

POWER = {
    "or": 1,
    "and": 2,
    "==": 3,
    "!=": 3,
    "<": 4,
    "<=": 4,
    ">": 4,
    ">=": 4,
    "+": 5,
    "-": 5,
    "*": 6,
    "/": 6,
    "%": 6,
}
WORDS = {"true": True, "false": False, "nil": None}


class Fault(Exception):
    pass


def compile_program(source):
    tokens = [each for each in re.findall(r'//[^\n]*|"[^"]*"|[=!<>]=|\w+|\S', source) if each[:2] != "//"]
    tokens.append("<end>")
    code = []

    def eat(token):
        return tokens[0] == token and tokens.pop(0)

    def expect(*wanted):
        if not all(map(eat, wanted)):
            raise Fault(f"unexpected {tokens[0]}")

    def emit(operation, argument=None):
        code.append([operation, argument])
        return code[-1]

    def land(jump):
        jump[1] = len(code)

    def commas(item):
        items = []
        while not eat(")"):
            expect(*[","] * bool(items))
            items.append(item())
        return items

    def expression(power=0, then=()):
        token = tokens.pop(0)
        if token == "(":
            expression(then=")")
        elif token in ("-", "!"):
            expression(7)
            emit("negate" if token == "-" else "not")
        elif token[0] == '"' or token.isdigit() or token in WORDS:
            emit("push", WORDS[token] if token in WORDS else int(token) if token.isdigit() else token[1:-1])
        elif not token.isidentifier():
            raise Fault(f"unexpected {token}")
        elif not power and eat("="):
            expression()
            emit("store", token)
        else:
            emit("load", token)
        while eat("("):
            emit("call", len(commas(expression)))
        while POWER.get(tokens[0], 0) > power:
            sign = tokens.pop(0)
            skip = emit(sign) if sign in ("and", "or") else None
            expression(POWER[sign])
            land(skip) if skip else emit("operate", sign)
        expect(*then)

    def statement():
        if eat("var"):
            name = tokens.pop(0)
            expect("=")
            expression(then=";")
            emit("declare", name)
        elif eat("fun"):
            name, skip = tokens.pop(0), emit("jump")
            expect("(")
            parameters, start = commas(lambda: tokens.pop(0)), len(code)
            if len(set(parameters)) < len(parameters):
                raise Fault("repeated parameter")
            expect("{")
            while not eat("}"):
                statement()
            code.extend([["push", None], ["return", None]])
            land(skip)
            code.extend([["close", (parameters, start)], ["declare", name]])
        elif eat("{"):
            emit("enter")
            while not eat("}"):
                statement()
            emit("exit")
        elif eat("if"):
            expect("(")
            expression(then=")")
            skip = emit("unless")
            statement()
            over = emit("jump")
            land(skip)
            if eat("else"):
                statement()
            land(over)
        elif word := eat("while") or eat("for"):
            expect("(")
            emit("enter")
            if word == "for":
                statement()
            again = test = len(code)
            expression(then=";" if word == "for" else ")")
            out, body = emit("unless"), emit("jump")
            if word == "for":
                again = len(code)
                expression(then=")")
                code.extend([["pop", None], ["jump", test]])
            land(body)
            statement()
            emit("jump", again)
            land(out)
            emit("exit")
        else:
            operation = eat("print") or eat("return") or "pop"
            expression(then=";")
            emit(operation)

    while not eat("<end>"):
        statement()
    return code


def operate(sign, a, b):
    if sign in ("==", "!="):
        return (a is b or (type(a) is type(b) and type(a) in (int, str) and a == b)) is (sign == "==")
    if sign == "+" and isinstance(a, str) and isinstance(b, str):
        return a + b
    if (type(a), type(b)) != (int, int) or (b == 0 and sign in "/%"):
        raise Fault(f"cannot apply {sign}")
    if sign[0] in "<>":
        return {"<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b}[sign]
    result = divmod(a, b)[sign == "%"] if sign in "/%" else {"+": a + b, "-": a - b, "*": a * b}[sign]
    return (result + 2**63) % 2**64 - 2**63


def run(source):
    code, at, stack, scopes, callers = compile_program(source), 0, [], [{}], []
    while at < len(code):
        operation, argument = code[at]
        at += 1
        holds = bool(stack) and stack[-1] is not None and stack[-1] is not False
        match operation:
            case "push":
                stack.append(argument)
            case "pop":
                stack.pop()
            case "load" | "store":
                home = next((scope for scope in scopes if argument in scope), None)
                if home is None:
                    raise Fault(f"no variable {argument}")
                stack.append(home[argument]) if operation == "load" else home.update({argument: stack[-1]})
            case "declare":
                scopes[0][argument] = stack.pop()
            case "enter" | "exit":
                scopes = [{}, *scopes] if operation == "enter" else scopes[1:]
            case "not" | "negate":
                stack[-1] = not holds if operation == "not" else operate("-", 0, stack[-1])
            case "operate":
                stack[-2:] = [operate(argument, *stack[-2:])]
            case "and" | "or" if holds == (operation == "or"):
                at = argument
            case "and" | "or" | "unless":
                stack.pop()
                at = argument if operation == "unless" and not holds else at
            case "jump":
                at = argument
            case "close":
                stack.append((*argument, scopes))
            case "call":
                function, *values = stack[-argument - 1 :]
                del stack[-argument - 1 :]
                if not isinstance(function, tuple) or len(function[0]) != argument:
                    raise Fault("bad call")
                callers.append((at, scopes))
                at, scopes = function[1], [dict(zip(function[0], values, strict=True)), *function[2]]
            case "return":
                at, scopes = callers.pop()
            case "print":
                value = stack.pop()
                words = [word for word, meaning in WORDS.items() if meaning is value]
                print(words[0] if words else "[function]" if isinstance(value, tuple) else value)
