"""Paren, parsed by Lark and turned into Python closures. A list is a tuple."""

import operator
from collections import ChainMap
from fractions import Fraction
from functools import reduce
from pathlib import Path

from lark import Lark, Transformer, v_args

PARSER = Lark(Path(__file__).with_name("paren.lark").read_text(), parser="lalr", lexer="basic")


class RunError(Exception):
    pass


def on(kinds, function):
    def primitive(*values):
        if len(values) != len(kinds) or any(
            k and type(v) is not k for k, v in zip(kinds, values, strict=True)
        ):
            raise RunError("wrong arguments")
        return function(*values)

    return primitive


def fold(function):
    return lambda first, second, *more: reduce(on((int, int), function), (first, second, *more))


def tagged(value):
    return tuple(map(tagged, value)) if type(value) is tuple else (type(value), value)


COMPARISONS = {"=": operator.eq, "<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}
PRIMITIVES = {
    **{name: on((int, int), function) for name, function in COMPARISONS.items()},
    "+": fold(operator.add),
    "*": fold(operator.mul),
    "-": fold(operator.sub),
    "quotient": on((int, int), lambda a, b: int(Fraction(a, b))),
    "remainder": on((int, int), lambda a, b: a - b * int(Fraction(a, b))),
    "zero?": on((int,), operator.not_),
    "not": on((None,), lambda value: value is False),
    "equal?": on((None, None), lambda a, b: tagged(a) == tagged(b)),
    "list": lambda *values: values,
    "cons": on((None, tuple), lambda head, tail: (head, *tail)),
    "car": on((tuple,), lambda items: items[0]),
    "cdr": on((tuple,), lambda items: (items[0], items[1:])[1]),
    "null?": on((None,), lambda value: value == ()),
    "length": on((tuple,), len),
    "append": on((tuple, tuple), operator.add),
}


def home(name, env):
    for frame in env.maps:
        if name in frame:
            return frame
    raise RunError(f"{name} has no value")


@v_args(inline=True)
class Compiler(Transformer):
    def number(self, digits):
        return lambda env: int(digits)

    def true(self):
        return lambda env: True

    def false(self):
        return lambda env: False

    def items(self, *data):
        return lambda env: tuple(datum(env) for datum in data)

    def names(self, *children):
        return children

    def body(self, *forms):
        return lambda env: [form(env) for form in forms][-1]

    def variable(self, name):
        return lambda env: home(name, env)[name]

    def define(self, name, value):
        return lambda env: env.update({name: value(env)})

    def assign(self, name, value):
        return lambda env: home(name, env).update({name: value(env)})

    def define_procedure(self, name, names, body):
        return self.define(name, self.procedure(names, body))

    def procedure(self, names, body):
        return lambda env: lambda *values: body(env.new_child(dict(zip(names, values, strict=True))))

    def branch(self, test, then, *more):
        otherwise = self.branch(*more) if len(more) > 1 else more[0]
        return lambda env: otherwise(env) if test(env) is False else then(env)

    def both(self, first, *more):
        return self.branch(first, self.both(*more), self.false()) if more else first

    def either(self, first, *more):
        rest = more and self.either(*more)
        return (lambda env: rest(env) if (value := first(env)) is False else value) if more else first

    def let(self, bindings, body):
        return self.apply(self.procedure(bindings[::2], body), *bindings[1::2])

    def let_star(self, bindings, body):
        return self.let(bindings[:2], self.let_star(bindings[2:], body)) if bindings else body

    def apply(self, function, *operands):
        return lambda env: function(env)(*[operand(env) for operand in operands])

    start = quote = expression = body
    bindings = names


def as_lists(value):
    return list(map(as_lists, value)) if type(value) is tuple else value


def run(source):
    return as_lists(Compiler().transform(PARSER.parse(source))(ChainMap(dict(PRIMITIVES))))
