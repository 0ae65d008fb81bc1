"""Values as plain data: what a Suite expects and what a worker reports.

In JSON each is an array that starts with its tag: `["list", [["num", "1/3"], ["bool", true]]]`.
"""

from __future__ import annotations

import msgspec


class _Tagged(msgspec.Struct, frozen=True, array_like=True):
    pass


class Number(_Tagged, frozen=True, tag="num"):
    """An exact number in lowest terms: `-7` or `1/3`."""

    digits: str


class Boolean(_Tagged, frozen=True, tag="bool"):
    truth: bool


class Text(_Tagged, frozen=True, tag="text"):
    text: str


class Procedure(_Tagged, frozen=True, tag="proc"):
    """Any procedure: they cannot be compared."""


class List(_Tagged, frozen=True, tag="list"):
    items: tuple[Value, ...]


class Pair(_Tagged, frozen=True, tag="pair"):
    """A cons cell whose cdr is not a list."""

    car: Value
    cdr: Value


class Map(_Tagged, frozen=True, tag="map"):
    entries: dict[str, Value]


class NestedTuples(_Tagged, frozen=True, tag="couples"):
    """Nested 2-tuples, `(a, (b, last))`, laid flat. Each may be a cons cell or a list of two.

    Only a worker reports this.
    """

    firsts: tuple[Value, ...]
    last: Value


class Unreadable(_Tagged, frozen=True, tag="unreadable"):
    """Something that is no value of any language. Only a worker reports this."""

    shown: str
    reason: str


class Error(_Tagged, frozen=True, tag="error"):
    """The expectation that a program fails. The kind `any` matches every kind."""

    kind: str


class AnyValue(_Tagged, frozen=True, tag="any"):
    """The expectation that a program does not fail, where only what it prints is compared."""


Value = Number | Boolean | Text | Procedure | List | Pair | Map | NestedTuples | Unreadable
Expected = Value | Error | AnyValue

ERROR_KINDS = ("syntax", "unbound", "type", "arity", "division-by-zero", "empty-list", "no-match")
DIVERGES = Error("diverges")  # only ever the answer of a mistaken interpreter


def show(value: Expected) -> str:
    match value:
        case Number(digits):
            return digits
        case Boolean(truth):
            return "true" if truth else "false"
        case Text(text):
            return f'"{text}"'
        case Procedure():
            return "<proc>"
        case List(items):
            return "(" + " ".join(map(show, items)) + ")"
        case Pair(car, cdr):
            return f"({show(car)} . {show(cdr)})"
        case Map(entries):
            return "{" + ", ".join(f"{name} = {show(entries[name])}" for name in sorted(entries)) + "}"
        case NestedTuples(firsts, last):
            return "".join(f"({show(first)}, " for first in firsts) + show(last) + ")" * len(firsts)
        case Unreadable(shown):
            return shown
        case AnyValue():
            return "no error"
        case Error(kind):
            return "an error" if kind == "any" else f"an error ({kind})"
