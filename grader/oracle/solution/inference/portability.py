"""Refuse answers that say something in a way which no written case shows.

How a procedure, an infinity or a huge number is printed differs between correct interpreters, even when
the instructor's solutions happen to agree.
"""

import re
from collections.abc import Iterable

import msgspec

from grader.oracle.solution.syntax.tokens import Lexicon

MAX_ANSWER = 1_000  # characters

_PIECE = re.compile(r"-?\d+(?:\.\d+)?|[^\W\d]+|\S")
_ADDRESS = re.compile(r"0x[0-9a-f]{5}|@[0-9a-f]{5}", re.IGNORECASE)
_SAFE_DIGITS = 6  # C's %g turns to exponents beyond that


class Vocabulary(msgspec.Struct, frozen=True):
    """What the answers to written cases are made of."""

    words: frozenset[str] = frozenset()  # and marks
    digits: int = _SAFE_DIGITS  # in the longest whole number
    point_zero: bool = False  # as in `2.0`
    names: bool = False  # of the program's own, as symbols and classes have

    def covers(self, lexicon: Lexicon, program: str, answer: str) -> bool:
        if len(answer) > MAX_ANSWER or _ADDRESS.search(answer):
            return False
        quoted, names = _own_text(lexicon, program)
        for word in answer.split():
            for piece in () if word in self.words else _PIECE.findall(word):
                if piece[-1].isdigit():
                    if not self._covers_number(piece) and piece not in quoted:
                        return False
                elif not (
                    piece in self.words or set(piece) <= set(quoted) or (self.names and piece in names)
                ):
                    return False
        return True

    def _covers_number(self, number: str) -> bool:
        whole, _, fraction = number.removeprefix("-").partition(".")
        if number.startswith("-") and not (whole + fraction).strip("0"):
            return False
        if fraction.endswith("0"):
            return self.point_zero and fraction == "0" and len(whole) <= _SAFE_DIGITS
        return len(whole + fraction) <= (_SAFE_DIGITS - 1 if fraction else self.digits)


def vocabulary_of(lexicon: Lexicon, answered: Iterable[tuple[str, str]]) -> Vocabulary:
    """Return the vocabulary of written programs, each given with its answer."""
    words, numbers, shows_names = {"true", "false"}, [], False
    for program, answer in answered:
        quoted, names = _own_text(lexicon, program)
        for piece in _PIECE.findall(answer):
            if piece[-1].isdigit():
                numbers.append(piece.removeprefix("-"))
            elif piece not in quoted:
                words.add(piece)
                shows_names |= piece in names and piece not in ("true", "false", "nil")
    longest = max((len(number) for number in numbers if "." not in number), default=0)
    point_zero = any(number.endswith(".0") for number in numbers)
    return Vocabulary(frozenset(words), max(_SAFE_DIGITS, longest), point_zero, shows_names)


def _own_text(lexicon: Lexicon, program: str) -> tuple[str, set[str]]:
    """Return the contents of a program's strings, and its words."""
    pieces = [piece.text for piece in lexicon.pieces(program)]
    quoted = " ".join(piece[1:-1] for piece in pieces if lexicon.is_string(piece))
    return quoted, set(filter(lexicon.is_word, pieces))
