"""Curly, parsed by Lark, with a method for each rule and a ChainMap for the scopes."""

import operator
from collections import ChainMap
from pathlib import Path

from lark import Lark

PARSER = Lark(Path(__file__).with_name("curly.lark").read_text(), parser="lalr", lexer="basic")
OPERATORS = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "/": "floordiv",
    "%": "mod",
    "<": "lt",
    "<=": "le",
    ">": "gt",
    ">=": "ge",
}


class CurlyError(Exception):
    pass


class Leave(Exception):
    pass


def truthy(value):
    return not (value is None or value is False)


class Frame:
    def __init__(self, names):
        self.names = names

    def __call__(self, *trees):
        return [getattr(self, tree.data)(*tree.children) for tree in trees][-1] if trees else None

    def home(self, name):
        for names in self.names.maps:
            if name in names:
                return names
        raise CurlyError(f"undeclared: {name}")

    def variable(self, name, value):
        self.names[name] = self(value)

    def function(self, name, parameters, *body):
        def call(values):
            if len(values) != len(parameters.children):
                raise CurlyError("arity")
            try:
                Frame(self.names.new_child(dict(zip(parameters.children, values, strict=True))))(*body)
            except Leave as leave:
                return leave.args[0]

        self.names[name] = call

    def block(self, *body):
        Frame(self.names.new_child())(*body)

    def branch(self, test, then, *otherwise):
        self(then) if truthy(self(test)) else self(*otherwise)

    def loop(self, test, *body):
        while truthy(self(test)):
            self(*body)

    def count(self, start, test, step, body):
        inner = Frame(self.names.new_child())
        inner(start)
        inner.loop(test, body, step)

    def show(self, tree):
        value = self(tree)
        print("nil" if value is None else "true" if value is True else "false" if value is False else value)

    def leave(self, tree):
        raise Leave(self(tree))

    def assign(self, name, tree):
        self.home(name)[name] = value = self(tree)
        return value

    def either(self, left, right):
        return value if truthy(value := self(left)) else self(right)

    def both(self, left, right):
        return self(right) if truthy(value := self(left)) else value

    def binary(self, left, sign, right):
        left, right = self(left), self(right)
        if sign in ("==", "!="):
            return ((type(left), left) == (type(right), right)) != (sign == "!=")
        types = {type(left), type(right)}
        if not (types == {int} or (types == {str} and sign == "+")) or (sign in "/%" and not right):
            raise CurlyError(f"bad operands for {sign}")
        return getattr(operator, OPERATORS[sign])(left, right)

    def negate(self, tree):
        if type(value := self(tree)) is not int:
            raise CurlyError("bad operand for -")
        return -value

    def invert(self, tree):
        return not truthy(self(tree))

    def apply(self, *trees):
        function, *values = map(self, trees)
        if not callable(function):
            raise CurlyError("not a function")
        return function(values)

    def name(self, name):
        return self.home(name)[name]

    def string(self, text):
        return text[1:-1]

    def constant(self, word):
        return {"true": True, "false": False, "nil": None}[word]

    discard, number = __call__, int


def run(source):
    Frame(ChainMap())(*PARSER.parse(source).children)
