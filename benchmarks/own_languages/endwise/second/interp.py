"""Endwise, parsed by Lark, with linked environments, and exceptions for `return` and `break`."""

import json
import operator
from pathlib import Path

from lark import Lark

PARSER = Lark(Path(__file__).with_name("endwise.lark").read_text(), parser="lalr", lexer="basic")
OPERATORS = {"+": "add", "-": "sub", "*": "mul", "div": "floordiv", "mod": "mod", "==": "eq", "<>": "ne"}
OPERATORS |= {"<": "lt", "<=": "le", ">": "gt", ">=": "ge"}


class Failure(Exception):
    pass


class Jump(Exception):
    pass


def require(condition, complaint):
    if not condition:
        raise Failure(complaint)


class Env:
    def __init__(self, outer=None, names=()):
        self.outer, self.names = outer, dict(names)

    def of(self, tree, kind=None):
        value = getattr(self, tree.data)(*tree.children)
        require(kind in (None, type(value)), "wrong type")
        return value

    def home(self, name):
        require(name in self.names or self.outer, f"unknown name {name}")
        return self.names if name in self.names else self.outer.home(name)

    def items(self, *trees):
        return [self.of(tree) for tree in trees]

    def let(self, name, tree):
        self.names[name] = self.of(tree)

    def assign(self, name, tree):
        self.home(name).update({name: self.of(tree)})

    def index(self, items, index, value=None):
        items, index = self.of(items, list), self.of(index, int)
        require(index in range(len(items)), "no such element")
        if value:
            items[index] = self.of(value)
        return items[index]

    def say(self, tree):
        print(json.dumps(self.of(tree), default=repr))

    def leave(self, *trees):
        raise Jump(*self.items(*trees))

    def branch(self, *parts):
        if len(parts) > 1 and not self.of(parts[0], bool):
            self.branch(*parts[2:])
        elif parts:
            Env(self).of(parts[len(parts) > 1])

    def repeat(self, bindings, body):
        try:
            for names in bindings:
                Env(self, names).of(body)
        except Jump as jump:
            if jump.args:
                raise

    def loop(self, test, body):
        self.repeat(({} for _ in iter(lambda: self.of(test, bool), False)), body)

    def count(self, name, low, high, body):
        self.repeat(({name: each} for each in range(self.of(low, int), self.of(high, int) + 1)), body)

    def function(self, names, body):
        def call(values):
            require(len(values) == len(names.children), "wrong number of arguments")
            try:
                results = [Env(self, zip(names.children, values, strict=True)).of(body)] * (
                    body.data != "block"
                )
            except Jump as jump:
                results = jump.args
            require(results, "no result")
            return results[0]

        return call

    def define(self, name, names, body):
        self.names[name] = self.function(names, body)

    def apply(self, function, items):
        return self.of(function, type(require))(self.of(items))

    def either(self, left, right):
        return self.of(left, bool) or self.of(right, bool)

    def both(self, left, right):
        return self.of(left, bool) and self.of(right, bool)

    def invert(self, tree):
        return not self.of(tree, bool)

    def negate(self, tree):
        return -self.of(tree, int)

    def binary(self, left, sign, right):
        left = self.of(left)
        right = self.of(right, type(left))
        require(type(left) is int or sign in ("==", "<>") or (sign, type(left)) == ("+", list), "wrong type")
        require(right or sign not in ("div", "mod"), "division by zero")
        return getattr(operator, OPERATORS[sign])(left, right)

    def size(self, tree):
        return len(self.of(tree, list))

    def name(self, name):
        return self.home(name)[name]

    block, store, stop, number = items, index, leave, int
    true, false = staticmethod(lambda: True), staticmethod(lambda: False)


def run(source):
    try:
        Env().of(PARSER.parse(source + "\n").children[0])
    except Jump:
        raise Failure("nothing to leave") from None
