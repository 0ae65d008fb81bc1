"""A course's dialect: how its way of writing a language differs from the book's."""

from __future__ import annotations

from dataclasses import dataclass

from reference.core.errors import UnknownLanguage


@dataclass(frozen=True, eq=False)
class Dialect:
    environment: tuple[tuple[str, int | bool], ...] | None = None
    """The initial environment, innermost binding first. None keeps the language's own."""
    rename: tuple[tuple[str, str], ...] = ()
    """Keywords and operators, each with its new spelling."""
    without: tuple[str, ...] = ()
    """The keywords and operators whose forms are left out, and perhaps `negative-numbers`."""

    def __bool__(self) -> bool:
        return self.environment is not None or bool(self.rename or self.without)

    # To Python, True equals 1. Here they are different initial values.

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Dialect) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def merged(self, other: Dialect) -> Dialect:
        """Return the dialect that says what both do. It keeps this one's environment, if it has one."""
        return Dialect(
            other.environment if self.environment is None else self.environment,
            tuple(dict.fromkeys(self.rename + other.rename)),
            tuple(dict.fromkeys(self.without + other.without)),
        )


class DialectError(UnknownLanguage):
    """A dialect does not fit its language. The fault is at this `word`, under this `key`."""

    def __init__(self, message: str, key: str, word: str) -> None:
        super().__init__(message, key, word)
        self.key, self.word = key, word

    def __str__(self) -> str:
        return str(self.args[0])
