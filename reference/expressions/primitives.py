"""The primitive operations: each one's rule name, what it takes, and what it computes."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from reference.core.numbers import quotient
from reference.expressions.values import EMPTY, Closure, Cons, EmptyList, list_of


@dataclass(frozen=True)
class Sort:
    description: str
    types: tuple[type, ...]


# Types are compared exactly, so a boolean is never a number.
NUMBER = Sort("a number", (int,))
BOOLEAN = Sort("a boolean", (bool,))
PROCEDURE = Sort("a procedure", (Closure,))
LIST = Sort("a list", (Cons, EmptyList))
ANY = Sort("a value", (int, bool, Closure, Cons, EmptyList))


@dataclass(frozen=True)
class Primitive:
    rule: str
    takes: Sort
    compute: Callable[..., Any]


PRIMITIVES: Mapping[str, Primitive] = {
    "-": Primitive("diff", NUMBER, operator.sub),
    "zero?": Primitive("zero?", NUMBER, lambda n: n == 0),
    "minus": Primitive("minus", NUMBER, operator.neg),
    "+": Primitive("sum", NUMBER, operator.add),
    "*": Primitive("product", NUMBER, operator.mul),
    "/": Primitive("quotient", NUMBER, quotient),
    "equal?": Primitive("equal?", NUMBER, operator.eq),
    "greater?": Primitive("greater?", NUMBER, operator.gt),
    "less?": Primitive("less?", NUMBER, operator.lt),
    "emptylist": Primitive("emptylist", ANY, lambda: EMPTY),
    "cons": Primitive("cons", ANY, Cons),
    "car": Primitive("car", LIST, lambda pair: pair.car),
    "cdr": Primitive("cdr", LIST, lambda pair: pair.cdr),
    "null?": Primitive("null?", ANY, lambda value: value is EMPTY),
    "list": Primitive("list", ANY, lambda *items: list_of(items)),
}
