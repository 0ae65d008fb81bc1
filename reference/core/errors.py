"""What can go wrong: a program, a limit, or the name of a language."""

from __future__ import annotations

import difflib
import unicodedata
from collections.abc import Iterable

# How much the reference is willing to read, compute and hand back.


MAX_CHARACTERS = 500_000
MAX_NESTING = 20_000
MAX_DIGITS = 100_000

# A judgment is one step. A call or a loop turn is ten, so that an empty endless loop ends soon.
DEFAULT_STEPS = 30_000_000
STEPS_PER_TURN = 10

# Rules that are waiting for a premise. A tail call leaves none waiting.
MAX_WAITING = 500_000

MAX_RESULT_ITEMS = 2_000_000
MAX_RESULT_NESTING = 200
MAX_OUTPUT = 2_000_000


ERROR_KINDS = ("syntax", "unbound", "type", "arity", "division-by-zero", "empty-list", "no-match", "uncaught")

_EXCERPT_WIDTH = 70


class ProgramError(Exception):
    """The program has no value. Lines and columns count from 1."""

    def __init__(self, kind: str, message: str, line: int, column: int, excerpt: str) -> None:
        super().__init__(kind, message, line, column, excerpt)
        self.kind = kind
        self.message = message
        self.line = line
        self.column = column
        self.excerpt = excerpt

    def __str__(self) -> str:
        return f"{self.kind} error at line {self.line}, column {self.column}: {self.message}"


class LimitExceeded(Exception):
    """The reference gave up, so this says nothing about what the program means."""


class UnknownLanguage(ValueError):
    """There is no such language, feature, engine or entry."""

    @classmethod
    def among(cls, what: str, name: str, known: Iterable[str]) -> UnknownLanguage:
        choices = list(known)
        near = difflib.get_close_matches(name.lower()[:100], choices, n=1)
        guess = f" Did you mean {near[0]!r}?" if near else ""
        advice = f"Choose from: {', '.join(choices)}." if choices else "There are none."
        return cls(f"Unknown {what}: {name[:100]!r}.{guess} {advice}")


class Stuck(Exception):
    """No rule applies at this offset. It becomes a ProgramError once the source is at hand."""

    def __init__(self, kind: str, message: str, at: int, *, contested: Iterable[str] = ()) -> None:
        super().__init__(kind, message, at)
        self.kind = kind
        self.message = message
        self.at = at
        self.contested = frozenset(contested)

    def located_in(self, source: str) -> ProgramError:
        start = source.rfind("\n", 0, self.at) + 1
        line = source[start:].partition("\n")[0].rstrip("\r")
        offset = self.at - start
        number = source.count("\n", 0, start) + 1
        return ProgramError(self.kind, self.message, number, offset + 1, _excerpt(line, offset))


def quoted(text: str) -> str:
    """Quote a piece of a program, shortened and made printable for a message."""
    return f"'{_visible(text if len(text) <= 30 else text[:29] + '…')}'"


def _excerpt(line: str, offset: int) -> str:
    start = max(0, min(offset - _EXCERPT_WIDTH // 2, len(line) - _EXCERPT_WIDTH))
    end = start + _EXCERPT_WIDTH
    before = _visible(("…" if start else "") + line[start:offset])
    after = _visible(line[offset:end] + ("…" if end < len(line) else ""))
    columns = sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in before)
    return f"{before}{after}\n{' ' * columns}^"


def _visible(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)
