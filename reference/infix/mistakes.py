"""The mistakes that `while` and `setters` have in common."""

from reference.core.catalogue import mistake, variant
from reference.infix.rules import Arithmetic


class Swapped(Arithmetic):
    def compute(self, symbol: str, left: int, right: int) -> int:
        return super().compute(symbol, right, left)


class PositiveOnly(Arithmetic):
    def goes_on(self, test: int) -> bool:
        return test > 0


SHARED_MISTAKES = (
    mistake(
        "swapped-operands",
        "Subtraction gets its operands the wrong way round. Follow the left one from the parser to the place"
        " where the result is computed.",
        variant(Swapped),
    ),
    mistake(
        "positive-only-loop",
        "Your loop stops when its test is negative. It should go on for any test other than 0.",
        variant(PositiveOnly),
    ),
)
