"""Endwise, by precedence climbing and a walk of the tree."""

import operator
import re

RESERVED = "let say return break if then elif else while do for from to def end fn size"
RESERVED += " or and not div mod true false"
BINDING = {
    "or": 1,
    "and": 2,
    "==": 4,
    "<>": 4,
    "<": 4,
    "<=": 4,
    ">": 4,
    ">=": 4,
    "+": 5,
    "-": 5,
    "*": 6,
    "div": 6,
    "mod": 6,
}
NUMERIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "div": operator.floordiv,
    "mod": operator.mod,
}
NUMERIC |= {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class BadSyntax(Exception):
    pass


class BadValue(Exception):
    pass


class Parser:
    def __init__(self, source):
        lines = (re.findall(r"\w+|<[=>]|[>=]=|=>|\S", line.partition("#")[0]) for line in source.splitlines())
        self.tokens = [token for line in lines if line for token in (*line, "\n")] + ["<end>"]

    def accept(self, token):
        return self.tokens[0] == token and self.tokens.pop(0)

    def then(self, result, *tokens):
        if not all(map(self.accept, tokens)):
            raise BadSyntax(f"did not expect {self.tokens[0]!r}")
        return result

    def name(self):
        if not self.tokens[0].isidentifier() or self.tokens[0] in RESERVED.split():
            raise BadSyntax(f"{self.tokens[0]!r} is not a name")
        return self.tokens.pop(0)

    def commas(self, item, closer):
        items = []
        while not self.accept(closer):
            self.then(None, *[","] * bool(items))
            items.append(item())
        return items

    def block(self):
        statements = [self.then(self.statement(), "\n")]
        while self.tokens[0] not in ("end", "elif", "else", "<end>"):
            statements.append(self.then(self.statement(), "\n"))
        return statements

    def conditional(self):
        test, body = self.then(self.expression(), "then", "\n"), self.block()
        if self.accept("elif"):
            return "if", test, body, [self.conditional()]
        return self.then(
            ("if", test, body, self.then(None, "\n") or self.block() if self.accept("else") else []), "end"
        )

    def statement(self):
        if self.accept("let"):
            return "let", self.then(self.name(), "="), self.expression()
        if word := self.accept("say") or self.accept("return"):
            return word, self.expression()
        if self.accept("break"):
            return ("break",)
        if self.accept("if"):
            return self.conditional()
        if self.accept("while"):
            return "while", self.then(self.expression(), "do", "\n"), self.then(self.block(), "end")
        if self.accept("for"):
            name, low = self.then(self.name(), "from"), self.then(self.expression(), "to")
            return "for", name, low, self.then(self.expression(), "do", "\n"), self.then(self.block(), "end")
        if self.accept("def"):
            name, parameters = self.then(self.name(), "("), self.then(self.commas(self.name, ")"), "\n")
            return "let", name, ("function", parameters, self.then(self.block(), "end"))
        target = self.expression(7)
        if target[0] not in ("name", "index"):
            raise BadSyntax("this cannot be assigned to")
        return "assign", self.then(target, "="), self.expression()

    def expression(self, least=0):
        if least == 0 and self.accept("fn"):
            self.then(None, "(")
            return "function", self.then(self.commas(self.name, ")"), "=>"), [("return", self.expression())]
        if least <= 3 and self.accept("not"):
            left = "not", self.expression(3)
        elif self.accept("-"):
            left = "binary", "-", ("constant", 0), self.expression(7)
        else:
            left = self.postfix()
        while BINDING.get(self.tokens[0], -1) >= least:
            sign = self.tokens.pop(0)
            left = "binary", sign, left, self.expression(BINDING[sign] + 1)
        return left

    def postfix(self):
        if self.accept("("):
            tree = self.then(self.expression(), ")")
        elif self.accept("["):
            tree = "list", self.commas(self.expression, "]")
        elif self.accept("size"):
            tree = self.then(None, "(") or ("size", self.then(self.expression(), ")"))
        elif self.tokens[0].isdigit() or self.tokens[0] in ("true", "false"):
            token = self.tokens.pop(0)
            tree = "constant", int(token) if token.isdigit() else token == "true"
        else:
            tree = "name", self.name()
        while opener := self.accept("(") or self.accept("["):
            if opener == "(":
                tree = "call", tree, self.commas(self.expression, ")")
            else:
                tree = "index", tree, self.then(self.expression(), "]")
        return tree


def checked(value, kind):
    if type(value) is not kind:
        raise BadValue(f"expected a {kind.__name__}")
    return value


def shown(value):
    if isinstance(value, list):
        return "[" + ", ".join(map(shown, value)) + "]"
    return "<function>" if isinstance(value, tuple) else str(value).lower()


def place(tree, scopes):
    """The container and the key of a variable or of a list's element."""
    if tree[0] == "index":
        items, index = checked(evaluate(tree[1], scopes), list), checked(evaluate(tree[2], scopes), int)
        if not 0 <= index < len(items):
            raise BadValue("index out of range")
        return items, index
    for scope in reversed(scopes):
        if tree[1] in scope:
            return scope, tree[1]
    raise BadValue(f"{tree[1]} is unknown")


def operate(sign, left, right):
    if sign in ("==", "<>"):
        return (shown(left) == shown(checked(right, type(left)))) == (sign == "==")
    if sign == "+" and isinstance(left, list):
        return left + checked(right, list)
    if checked(right, int) == 0 and sign in ("div", "mod"):
        raise BadValue("division by zero")
    return NUMERIC[sign](checked(left, int), right)


def evaluate(tree, scopes):
    match tree:
        case "constant", value:
            return value
        case "name" | "index", *_:
            container, key = place(tree, scopes)
            return container[key]
        case "list", items:
            return [evaluate(item, scopes) for item in items]
        case "size", operand:
            return len(checked(evaluate(operand, scopes), list))
        case "not", operand:
            return not holds(operand, scopes)
        case "binary", "and", left, right:
            return holds(left, scopes) and holds(right, scopes)
        case "binary", "or", left, right:
            return holds(left, scopes) or holds(right, scopes)
        case "binary", sign, left, right:
            return operate(sign, evaluate(left, scopes), evaluate(right, scopes))
        case "function", parameters, body:
            return parameters, body, scopes
        case "call", callee, operands:
            parameters, body, home = checked(evaluate(callee, scopes), tuple)
            arguments = [evaluate(operand, scopes) for operand in operands]
            if len(arguments) != len(parameters):
                raise BadValue("wrong number of arguments")
            jump = execute(body, [*home, dict(zip(parameters, arguments, strict=True))])
            if not jump or jump[0] != "return":
                raise BadValue("the function did not return")
            return jump[1]


def holds(tree, scopes):
    return checked(evaluate(tree, scopes), bool)


def passes(statement, scopes):
    """The scopes of each pass through a loop."""
    if statement[0] == "while":
        while holds(statement[1], scopes):
            yield [*scopes, {}]
    else:
        low, high = (checked(evaluate(bound, scopes), int) for bound in statement[2:4])
        for number in range(low, high + 1):
            yield [*scopes, {statement[1]: number}]


def execute(statements, scopes):
    """Return how the block was left, if by `return` or `break`."""
    for statement in statements:
        jump = None
        match statement:
            case "let", name, value:
                scopes[-1][name] = evaluate(value, scopes)
            case "assign", target, value:
                container, key = place(target, scopes)
                container[key] = evaluate(value, scopes)
            case "say", value:
                print(shown(evaluate(value, scopes)))
            case "return", value:
                jump = "return", evaluate(value, scopes)
            case ("break",):
                jump = statement
            case "if", test, then, otherwise:
                jump = execute(then if holds(test, scopes) else otherwise, [*scopes, {}])
            case _:
                for inner in passes(statement, scopes):
                    if jump := execute(statement[-1], inner):
                        break
                jump = None if jump == ("break",) else jump
        if jump:
            return jump
    return None


def run(source):
    parser = Parser(source)
    if execute(parser.then(parser.block(), "<end>"), [{}]):
        raise BadValue("there is nothing to leave")
