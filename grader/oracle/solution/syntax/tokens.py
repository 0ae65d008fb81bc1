"""Split a program into tokens, and join tokens into a program."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

import msgspec

NEWLINE, INDENT, DEDENT = "‹newline›", "‹indent›", "‹dedent›"
CLOSER_OF = {"(": ")", "[": "]", "{": "}", INDENT: DEDENT}
CLOSERS = frozenset(CLOSER_OF.values())
DELIMITERS = frozenset({*CLOSER_OF, *CLOSERS, ",", NEWLINE})

_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_LETTER = re.compile(r"[^\W\d]")

Layout = Literal[
    "free",  # a line may end anywhere
    "flat",  # a program is one line
    "lines",  # the end of a line is a token
    "indented",  # and so is a change of indentation
]


class Token(NamedTuple):
    text: str
    gap: str = " "  # the white space before it


class Lexicon(msgspec.Struct, frozen=True):
    """The lexical rules of a language."""

    quotes: str = '"'
    comments: tuple[tuple[str, str], ...] = ()  # what opens and closes each kind; "" is the end of the line
    glue: frozenset[tuple[str, str]] = frozenset()  # pieces that make one token when they touch
    layout: Layout = "free"
    keywords: frozenset[str] = frozenset()  # words that cannot be renamed: built-in names too
    ending: str = ""  # what follows the last token

    def is_string(self, token: str) -> bool:
        return len(token) > 1 and token[0] == token[-1] and token[0] in self.quotes

    def is_word(self, token: str) -> bool:
        return bool(_LETTER.search(token)) and not self.is_string(token) and token[0] != "‹"

    def is_name(self, token: str) -> bool:
        return token not in self.keywords and self.is_word(token)

    def knowing(self, word: str) -> "Lexicon":
        """Return the lexicon in which a keyword or an operator is one fixed token."""
        glue = {(sort_of(left.text), sort_of(right.text)) for left, right in pairwise(self.pieces(word))}
        keywords = self.keywords | ({word} if self.is_word(word) else set())
        return msgspec.structs.replace(self, glue=self.glue | glue, keywords=keywords)

    def pieces(self, program: str) -> list[Token]:
        """Return the strings, numbers, words and single marks, without the comments."""
        pieces, gap = [], ""
        for match in _scanner(self.quotes, self.comments).finditer(program):
            if match.lastgroup == "piece":
                pieces.append(Token(match[0], gap))
                gap = ""
            else:
                gap += match[0] if match.lastgroup == "space" else " "
        return pieces

    def split(self, program: str) -> list[Token]:
        tokens: list[Token] = []
        previous = ""
        for piece in self.pieces(program):
            if tokens and not piece.gap and (sort_of(previous), sort_of(piece.text)) in self.glue:
                tokens[-1] = Token(tokens[-1].text + piece.text, tokens[-1].gap)
            else:
                tokens.append(piece)
            previous = piece.text
        return list(self._with_layout(tokens)) if self.layout in ("lines", "indented") else tokens

    def join(self, tokens: Iterable[Token]) -> str:
        text: list[str] = []
        previous, depth = "", 0
        for token, gap in tokens:
            if token in (NEWLINE, INDENT, DEDENT):
                depth += (token == INDENT) - (token == DEDENT)
                previous = NEWLINE if text else ""
                continue
            if previous == NEWLINE:
                gap = "\n" + ("    " * depth if self.layout == "indented" else gap.rpartition("\n")[2])
            elif not previous:
                gap = ""
            elif "\n" in gap:
                gap = "\n" + gap.rpartition("\n")[2] if self.layout == "free" else " "
            elif gap or self._would_fuse(previous, token):
                gap = " "
            text += gap, token
            previous = token
        return "".join(text) + self.ending

    def _would_fuse(self, left: str, right: str) -> bool:
        pair = sort_of(left[-1]), sort_of(right[0])
        both_plain = pair[0] in "a0" and pair[1] in "a0"
        both_operators = left[-1] in _OPERATOR_MARKS and right[0] in _OPERATOR_MARKS
        return pair in self.glue or both_plain or both_operators or pair in (("0", "."), (".", "0"))

    def _with_layout(self, tokens: Sequence[Token]) -> Iterator[Token]:
        margins = [0]
        for index, token in enumerate(tokens):
            if index and "\n" in token.gap:
                margin = len(token.gap.rpartition("\n")[2].expandtabs()) if self.layout == "indented" else 0
                while margin < margins[-1]:
                    margins.pop()
                    yield Token(DEDENT)
                if margin > margins[-1]:
                    margins.append(margin)
                    yield Token(INDENT)
                else:
                    yield Token(NEWLINE)
            yield token
        yield from [Token(DEDENT)] * (len(margins) - 1)


_OPERATOR_MARKS = "+-*/<>=&|#%"


def is_number(token: str) -> bool:
    return bool(_NUMBER.fullmatch(token))


def sort_of(piece: str) -> str:
    """Return `a` for any word, `0` for any number, and the first character of anything else."""
    first = piece[:1]
    return "0" if first.isdigit() else "a" if first.isalpha() or first == "_" else first


def is_balanced(tokens: Iterable[str]) -> bool:
    awaited: list[str] = []
    for token in tokens:
        if token in CLOSER_OF:
            awaited.append(CLOSER_OF[token])
        elif token in CLOSERS and (not awaited or awaited.pop() != token):
            return False
    return not awaited


def spaced(texts: Iterable[str]) -> list[Token]:
    return [Token(text) for text in texts]


@lru_cache
def _scanner(quotes: str, comments: tuple[tuple[str, str], ...]) -> re.Pattern[str]:
    skipped = [
        re.escape(opener) + (rf"[\s\S]*?{re.escape(closer)}" if closer else ".*")
        for opener, closer in comments
    ]
    strings = "".join(rf"{quote}(?:\\.|[^{quote}\\])*{quote}|{quote}[^{quote}]*{quote}|" for quote in quotes)
    return re.compile(
        rf"(?P<space>\s+)|(?P<comment>{'|'.join(skipped) or '(?!)'})|(?P<piece>{strings}\d+\.\d+|\w+|.)"
    )
