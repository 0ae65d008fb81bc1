"""Whether a value is the expected one, and where it first departs from it."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest

from grader.suite.suite import Comparison
from grader.suite.values import (
    Float,
    List,
    Map,
    NestedTuples,
    Nil,
    NilOrEmpty,
    Number,
    Pair,
    String,
    Symbol,
    Text,
    Value,
    Variant,
    consed,
    show,
)

_RELATIVE_TOLERANCE, _ABSOLUTE_TOLERANCE = 1e-9, 1e-12
_OPERATORS = {"+", "-", "*"}
_TOKEN = re.compile(r"-?[0-9]+(?:/[0-9]+)?|[%#]?[^\W\d][\w?-]*|\S")


def agrees(expected: Value, actual: Value, comparison: Comparison) -> bool:
    if expected == actual:
        return True
    match comparison, expected, actual:
        case "variables", Map(), Map(entries):
            return _same(expected, Map({name: entries[name] for name in entries.keys() - _OPERATORS}))
        case "tokens", Text(one), Text(other):
            return tokens(one) == tokens(other)
        case "steps" | "names", _, _:
            wanted, given = texts_of(expected), texts_of(actual)
            if wanted is None or given is None:
                return False
            if comparison == "names":
                return set(wanted) == set(given)
            return list(map(tokens, wanted)) == list(map(tokens, given))
    return _same(expected, actual)


def display(value: Value, comparison: Comparison) -> str:
    match comparison, value:
        case "tokens", Text(text):
            return text
        case "steps", _ if steps := texts_of(value):
            return "\n".join(steps)
        case "names", _ if (names := texts_of(value)) is not None:
            return "{" + ", ".join(sorted(set(names))) + "}"
        case "variables", Map(entries):
            return show(Map({name: entries[name] for name in entries.keys() - _OPERATORS}))
    return show(value)


def departure(expected: Value, actual: Value, comparison: Comparison) -> str:
    """Say where the two first differ, unless that is plain to see."""
    match comparison, expected, actual:
        case "tokens", Text(one), Text(other):
            return _first_wrong_token(tokens(one), tokens(other))
        case "steps" | "names", _, _:
            wanted, given = texts_of(expected) or [], texts_of(actual)
            if given is None:
                return "The answer must be a list of strings."
            return _first_wrong_step(wanted, given) if comparison == "steps" else _wrong_names(wanted, given)
        case "tokens", _, _:
            return "The answer must be a string."
        case _, Map(one), Map(other):
            return _first_wrong_variable(one, other)
        case _, Symbol(), String():
            return "That is a string, and the answer is a symbol."
        case _, String(), Symbol():
            return "That is a symbol, and the answer is a string."
        case _, _, Text() if not isinstance(expected, Text):
            return "That is a string. Return the value itself, not its text."
        case _, _, Nil():
            return "Your code gave no value: a `return` or a case is probably missing."
        case _, Number(), Float():
            return "That is a float, and the answer is an exact number."
    return ""


def settled(value: Value) -> Value:
    """Give a value the one reading that it needs to be expected.

    2-tuples that end in `()` are cons cells, and others are lists.
    """
    match value:
        case NestedTuples(firsts, List(())):
            return List(tuple(map(settled, firsts)))
        case NestedTuples(firsts, last):
            rest = settled(last)
            for first in reversed(firsts):
                rest = List((settled(first), rest))
            return rest
        case List(items) if items:
            return List(tuple(map(settled, items)))
        case Pair(car, cdr):
            return consed([settled(car)], settled(cdr))
        case Map(entries):
            return Map({name: settled(entry) for name, entry in entries.items()})
        case Variant(name, fields):
            return Variant(name, tuple(map(settled, fields)))
    return value


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(text)


def texts_of(value: Value) -> list[str] | None:
    match value:
        case List(items):
            pass
        case NestedTuples(firsts, List(rest)):
            items = firsts + rest
        case NestedTuples((first,), last):
            items = (first, last)
        case _:
            return None
    texts = [item.text for item in items if isinstance(item, Text)]
    return texts if len(texts) == len(items) else None


def _same(expected: Value, actual: Value) -> bool:
    match expected, actual:
        case _, NestedTuples(firsts, last):
            return _same_as_tuples(expected, firsts, last)
        case (Nil(), NilOrEmpty()) | (NilOrEmpty(), Nil()):
            return True
        case (String(), Symbol()) | (Symbol(), String()):
            return False
        case Text(one_text), Text(other_text):
            return one_text == other_text
        case Float(), Float() | Number():
            return expected == actual or _is_close(expected, actual)
        case Variant(one_name, wanted), Variant(other_name, given):
            return _stem(one_name) == _stem(other_name) and _same(List(wanted), List(given))
        case List(wanted), List(given):
            return len(wanted) == len(given) and all(map(_same, wanted, given))
        case List((head, *tail)), Pair(car, cdr):
            return _same(head, car) and _same(List(tuple(tail)), cdr)
        case Pair(), Pair(car, cdr):
            return _same(expected.car, car) and _same(expected.cdr, cdr)
        case Map(one), Map(other):
            return one.keys() == other.keys() and all(_same(one[name], other[name]) for name in one)
    return expected == actual


def _is_close(expected: Float, actual: Float | Number) -> bool:
    try:
        top, _, bottom = actual.digits.partition("/")
        wanted, given = float(expected.digits), float(Fraction(int(top), int(bottom)) if bottom else top)
    except (ValueError, ArithmeticError):
        return False
    return math.isclose(wanted, given, rel_tol=_RELATIVE_TOLERANCE, abs_tol=_ABSOLUTE_TOLERANCE)


def _stem(variant: str) -> str:
    """Return what `RefVal`, `ref-val` and `Ref` have in common."""
    return re.sub(r"(?<=.)val(ue)?$", "", re.sub(r"[-_]", "", variant.lower()))


def _same_as_tuples(expected: Value, firsts: Sequence[Value], last: Value) -> bool:
    """Compare with nested 2-tuples, trying each as a list of two and then as a cons cell."""
    for index, first in enumerate(firsts):
        match expected:
            case Pair(car, cdr) if _same(car, first):
                expected = cdr
            case List(items) if items and _same(items[0], first):
                if len(items) == 2 and _same_as_tuples(items[1], firsts[index + 1 :], last):
                    return True
                expected = List(items[1:])
            case _:
                return False
    return _same(expected, last)


def _first_wrong_token(wanted: list[str], given: list[str]) -> str:
    at = next(index for index, (one, other) in enumerate(zip_longest(wanted, given)) if one != other)
    start = next(
        (index for index in range(max(at - 2, 0), at + 1) if wanted[index:][:1] == ["%lexvar"]), None
    )
    if start is not None:
        number = wanted[: start + 1].count("%lexvar")
        yours = " ".join(given[start : start + (3 if start < at else 1)]) or "nothing"
        right = " ".join(wanted[start : start + 3])
        return f"Address {number}, counting from the left, should be `{right}`; yours has `{yours}`."
    place = f"After `{' '.join(wanted[max(at - 4, 0) : at])}`" if at else "At the start"
    right, yours = (f"`{side[at]}`" if at < len(side) else "nothing more" for side in (wanted, given))
    return f"{place} there should be {right}; yours has {yours}."


def _first_wrong_step(wanted: list[str], given: list[str]) -> str:
    for number, (right, yours) in enumerate(zip_longest(wanted, given)):
        if right is None:
            return f"The sequence should end after step {number - 1}; yours goes on to `{yours}`."
        if yours is None or tokens(right) != tokens(yours):
            instead = "yours stops there" if yours is None else f"yours is `{yours}`"
            if number == 0:
                return f"The sequence should start with the program itself; {instead}."
            return f"Step {number} should take `{wanted[number - 1]}` to `{right}`; {instead}."
    return ""


def _wrong_names(wanted: list[str], given: list[str]) -> str:
    faults = (("Missing", set(wanted) - set(given)), ("Should not be there", set(given) - set(wanted)))
    return " ".join(f"{label}: {', '.join(sorted(names))}." for label, names in faults if names)


def _first_wrong_variable(wanted: dict[str, Value], given: dict[str, Value]) -> str:
    for name in sorted((wanted.keys() | given.keys()) - _OPERATORS):
        if name not in given:
            return f"`{name}` is missing."
        if name not in wanted:
            return f"`{name}` should not be in the result."
        if not _same(wanted[name], given[name]):
            return f"`{name}` should end as {show(wanted[name])}."
    return ""
