"""Curly, by recursive descent and a walk of the tree. No error says whether it is one of syntax."""

import operator
import re

KEYWORDS = {
    "var",
    "fun",
    "return",
    "print",
    "if",
    "else",
    "while",
    "for",
    "and",
    "or",
    "true",
    "false",
    "nil",
}
LEVELS = [["or"], ["and"], ["==", "!="], ["<", "<=", ">", ">="], ["+", "-"], ["*", "/", "%"]]
CONSTANTS = {"true": True, "false": False, "nil": None}
ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
}
ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Problem(Exception):
    pass


class Return(Exception):
    pass


class Parser:
    def __init__(self, source):
        found = re.findall(r'//.*|"[^"]*"|\w+|[<>=!]=|\S', source)
        self.tokens = ["", *(token for token in reversed(found) if not token.startswith("//"))]
        self.functions = 0

    def take(self, *wanted):
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def need(self, wanted, result=None):
        if not self.take(wanted):
            raise Problem(f"expected {wanted}")
        return result

    def name(self):
        if not self.tokens[-1].isidentifier() or self.tokens[-1] in KEYWORDS:
            raise Problem("expected a name")
        return self.tokens.pop()

    def listed(self, item):
        items = [] if self.tokens[-1] == ")" else [item()]
        while self.take(","):
            items.append(item())
        return self.need(")", items)

    def until(self, end):
        statements = []
        while self.take(end) is None:
            statements.append(self.declaration())
        return statements

    def declaration(self):
        if self.take("var"):
            return self.need(";", ("var", self.need("=", self.name()), self.expression()))
        if self.take("fun"):
            name, parameters = self.need("(", self.name()), self.need("{", self.listed(self.name))
            self.functions += 1
            body = self.until("}")
            self.functions -= 1
            return "fun", name, parameters, body
        return self.statement()

    def condition(self):
        self.need("(")
        return self.need(")", self.expression())

    def statement(self):
        if self.take("{"):
            return "block", self.until("}")
        if self.take("if"):
            return "if", self.condition(), self.statement(), self.take("else") and self.statement()
        if self.take("while"):
            return "while", self.condition(), self.statement()
        if self.take("for"):
            self.need("(")
            start, test = self.declaration(), self.need(";", self.expression())
            step = "do", self.need(")", self.expression())
            return "block", [start, ("while", test, ("block", [self.statement(), step]))]
        kind = self.take("print") or (self.functions and self.take("return")) or "do"
        return self.need(";", (kind, self.expression()))

    def expression(self):
        left = self.binary(0)
        if left[0] == "name" and self.take("="):
            return "assign", left[1], self.expression()
        return left

    def binary(self, level):
        if level == len(LEVELS):
            return self.unary()
        left = self.binary(level + 1)
        while sign := self.take(*LEVELS[level]):
            left = "binary", sign, left, self.binary(level + 1)
        return left

    def unary(self):
        if sign := self.take("-", "!"):
            return "unary", sign, self.unary()
        callee = self.primary()
        while self.take("("):
            callee = "call", callee, self.listed(self.expression)
        return callee

    def primary(self):
        token = self.tokens[-1]
        if self.take("("):
            return "group", self.need(")", self.expression())
        if token.isdigit() or token in CONSTANTS or re.fullmatch('"[^"]*"', token):
            self.tokens.pop()
            return "literal", int(token) if token.isdigit() else CONSTANTS.get(token, token[1:-1])
        return "name", self.name()


class Scope:
    def __init__(self, outer=None, names=()):
        self.outer, self.names = outer, dict(names)

    def holding(self, name):
        if name in self.names:
            return self.names
        if self.outer is None:
            raise Problem(f"{name} is not declared")
        return self.outer.holding(name)


class Function:
    def __init__(self, name, parameters, body, scope):
        self.name, self.parameters, self.body, self.scope = name, parameters, body, scope

    def call(self, arguments):
        if len(arguments) != len(self.parameters):
            raise Problem("wrong number of arguments")
        try:
            execute_all(self.body, Scope(self.scope, zip(self.parameters, arguments, strict=True)))
        except Return as result:
            return result.args[0]
        return None


def is_true(value):
    return value is not None and value is not False


def shown(value):
    if isinstance(value, Function):
        return f"<fun {value.name}>"
    return "nil" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def combine(sign, left, right):
    if sign in ("==", "!="):
        return (type(left) is type(right) and left == right) == (sign == "==")
    if sign == "+" and type(left) is type(right) is str:
        return left + right
    if type(left) is not int or type(right) is not int:
        raise Problem(f"{sign} needs numbers")
    if sign in "/%" and right == 0:
        raise Problem("division by zero")
    return (ARITHMETIC | ORDERINGS)[sign](left, right)


def evaluate(tree, scope):
    match tree:
        case "literal", value:
            return value
        case "group", inner:
            return evaluate(inner, scope)
        case "name", name:
            return scope.holding(name)[name]
        case "assign", name, right:
            value = evaluate(right, scope)
            scope.holding(name)[name] = value
            return value
        case "unary", "!", operand:
            return not is_true(evaluate(operand, scope))
        case "unary", "-", operand:
            return combine("-", 0, evaluate(operand, scope))
        case "binary", "and" | "or" as sign, left, right:
            value = evaluate(left, scope)
            return value if is_true(value) == (sign == "or") else evaluate(right, scope)
        case "binary", sign, left, right:
            return combine(sign, evaluate(left, scope), evaluate(right, scope))
        case "call", callee, arguments:
            function = evaluate(callee, scope)
            values = [evaluate(argument, scope) for argument in arguments]
            if not isinstance(function, Function):
                raise Problem("only functions can be called")
            return function.call(values)


def execute(tree, scope):
    match tree:
        case "do", expression:
            evaluate(expression, scope)
        case "print", expression:
            print(shown(evaluate(expression, scope)))
        case "return", expression:
            raise Return(evaluate(expression, scope))
        case "var", name, expression:
            scope.names[name] = evaluate(expression, scope)
        case "fun", name, parameters, body:
            scope.names[name] = Function(name, parameters, body, scope)
        case "block", statements:
            execute_all(statements, Scope(scope))
        case "if", test, then, otherwise:
            execute(then if is_true(evaluate(test, scope)) else otherwise, scope)
        case "while", test, body:
            while is_true(evaluate(test, scope)):
                execute(body, scope)


def execute_all(statements, scope):
    for statement in statements:
        execute(statement, scope)


def run(source):
    execute_all(Parser(source).until(""), Scope())
