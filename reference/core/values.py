"""The values that Python has no type for."""

from dataclasses import dataclass
from typing import Any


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
