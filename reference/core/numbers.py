"""Exact numbers of any size.

`int` and `str` refuse to convert more than 4,300 digits. `Decimal` has no such limit.
"""

from decimal import Decimal
from fractions import Fraction

from reference.core.errors import LimitExceeded
from reference.core.limits import MAX_DIGITS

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
    """Its size in 64-bit words, rounded down."""
    bits = max(number.numerator.bit_length(), number.denominator.bit_length())
    if bits > _MAX_BITS:
        raise LimitExceeded(_TOO_LARGE)
    return bits // 64


def quotient(dividend: int, divisor: int) -> int:
    """Truncates toward zero, where Python's `//` rounds down."""
    size = abs(dividend) // abs(divisor)
    return size if (dividend < 0) == (divisor < 0) else -size
