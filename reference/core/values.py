"""Values: exact numbers of any size, and those that Python has no type for.

`int` and `str` refuse to convert more than 4,300 digits. `Decimal` has no such limit.
"""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from reference.core.errors import MAX_DIGITS, LimitExceeded

Number = int | Fraction

_MAX_BITS = MAX_DIGITS * 3_321_929 // 1_000_000 + 1
_TOO_LARGE = f"A number grew past {MAX_DIGITS:,} digits."


def read_integer(numeral: str) -> int:
    if len(numeral.lstrip("+-")) > MAX_DIGITS:
        raise LimitExceeded(f"The program has a number of more than {MAX_DIGITS:,} digits.")
    return int(Decimal(numeral))


def numeral(number: Number) -> str:
    whole = f"{Decimal(number.numerator):f}"
    return whole if number.denominator == 1 else f"{whole}/{Decimal(number.denominator):f}"


def words_in(number: Number) -> int:
    """Return its size in 64-bit words, rounded down."""
    bits = max(number.numerator.bit_length(), number.denominator.bit_length())
    if bits > _MAX_BITS:
        raise LimitExceeded(_TOO_LARGE)
    return bits // 64


def quotient(dividend: int, divisor: int) -> int:
    """Divide, truncating toward zero, where Python's `//` rounds down."""
    size = abs(dividend) // abs(divisor)
    return size if (dividend < 0) == (divisor < 0) else -size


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


@dataclass(slots=True, eq=False, repr=False)
class Reference:
    """A location of the store."""

    number: int
    contents: Any

    def __repr__(self) -> str:
        return "<reference>"


@dataclass(frozen=True, eq=False, repr=False)
class MutablePair:
    left: Reference
    right: Reference

    def __repr__(self) -> str:
        return "<mutable pair>"


def outline(value: Any, true: str = "True", false: str = "False") -> str:
    """Write a value. Two have the same text just when a grader could not tell them apart."""
    match value:
        case bool():
            return true if value else false
        case int() | Fraction():
            return numeral(value)
        case Pair(car, cdr):
            return f"({outline(car, true, false)} . {outline(cdr, true, false)})"
        case dict():
            return "{" + " ".join(f"{name}={outline(value[name])}" for name in sorted(value)) + "}"
        case list():
            return "(" + " ".join(outline(item, true, false) for item in value) + ")"
    return repr(value)
