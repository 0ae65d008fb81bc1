"""The values that Python has no type for."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from reference.core.numbers import numeral


class Procedure:
    """The base of every language's procedure values."""

    __slots__ = ()

    def __repr__(self) -> str:
        return "<proc>"


@dataclass(frozen=True)
class Pair:
    """A cons cell whose cdr is not a list."""

    car: Any
    cdr: Any


def outline(value: Any) -> str:
    """A text that is the same for two values just when no program's result could tell them apart."""
    match value:
        case bool() | str() | Procedure():
            return repr(value)
        case int() | Fraction():
            return numeral(value)
        case Pair(car, cdr):
            return f"({outline(car)} . {outline(cdr)})"
        case dict():
            return "{" + " ".join(f"{name}={outline(value[name])}" for name in sorted(value)) + "}"
    return "(" + " ".join(map(outline, value)) + ")"
