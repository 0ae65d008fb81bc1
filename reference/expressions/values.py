"""Expressed values: integers, booleans, closures and lists."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from reference.core.errors import MAX_RESULT_ITEMS, MAX_RESULT_NESTING, LimitExceeded
from reference.core.printing import Notation, clipped
from reference.core.trees import Recursion, unwind
from reference.core.values import Pair, Procedure, numeral


@dataclass(slots=True, eq=False, repr=False)
class Closure(Procedure):
    proc: Any
    env: Any


@dataclass(slots=True, eq=False, repr=False)
class Cons:
    car: Value
    cdr: Value


class EmptyList:
    pass


EMPTY = EmptyList()

Value = Any
"""An int, a bool, one of the classes above, or one that a feature adds."""


@dataclass(frozen=True)
class Sort:
    """The values that a rule accepts. Types are compared exactly, so a boolean is never a number."""

    description: str
    types: tuple[type, ...]


NUMBER = Sort("a number", (int,))
BOOLEAN = Sort("a boolean", (bool,))
PROCEDURE = Sort("a procedure", (Closure,))
LIST = Sort("a list", (Cons, EmptyList))
ANY = Sort("a value", ())


def list_of(items: Sequence[Value]) -> Value:
    result: Value = EMPTY
    for item in reversed(items):
        result = Cons(item, result)
    return result


def spine(value: Value, most: int) -> tuple[list[Value], Value]:
    """Return up to so many cars, and what follows them: EMPTY at the end of a list."""
    items: list[Value] = []
    while isinstance(value, Cons) and len(items) < most:
        items.append(value.car)
        value = value.cdr
    return items, value


def show(value: Value, notation: Notation, levels: int = 3) -> str:
    """Write a value briefly, for a message."""
    if isinstance(value, bool):
        return notation.spell("`true`" if value else "`false`")
    if isinstance(value, int):
        return clipped(numeral(value), 30)
    if not isinstance(value, Cons | EmptyList):
        return repr(value)
    items, rest = spine(value, 6 if levels else 0)
    ending = [] if rest is EMPTY else ["…"] if isinstance(rest, Cons) else [".", show(rest, notation)]
    return clipped(f"({' '.join([show(item, notation, levels - 1) for item in items] + ending)})", 40)


def plain(result: Value, observed: Callable[[Value], Any] = lambda value: value) -> Any:
    """Convert a result to Python's lists in place of cons cells. `observed` converts the rest."""
    room = MAX_RESULT_ITEMS

    def convert(value: Value, depth: int) -> Recursion[Any]:
        nonlocal room
        items, rest = spine(value, room + 1)
        room -= len(items)
        if room < 0:
            raise LimitExceeded(f"The result has more than {MAX_RESULT_ITEMS:,} items.")
        if depth + (0 if rest is EMPTY else len(items)) > MAX_RESULT_NESTING:
            raise LimitExceeded(f"The result is nested more than {MAX_RESULT_NESTING} deep.")
        converted: list[Any] = []
        for index, item in enumerate(items):
            below = depth + 1 + (0 if rest is EMPTY else index)
            is_list = isinstance(item, Cons | EmptyList)
            converted.append((yield convert(item, below)) if is_list else observed(item))
        if rest is EMPTY:
            return converted
        pairs = observed(rest)
        for item in reversed(converted):
            pairs = Pair(item, pairs)
        return pairs

    return unwind(convert(result, 1))
