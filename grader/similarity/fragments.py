"""Cut source code into short runs of tokens that survive renaming, new comments and new layout."""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import PurePosixPath
from typing import NamedTuple

from pygments.lexer import Lexer
from pygments.lexers import get_lexer_for_filename
from pygments.token import Comment, Name, String, is_token_subtype
from pygments.util import ClassNotFound

from grader.hosts.registry import host_of

LENGTH = 12  # tokens: about a line
MOST_CHARACTERS = 200_000  # of one submission
_LONGEST_LINE = 1_000
_BRACKETS = str.maketrans("[]{}", "()()")


class Token(NamedTuple):
    text: str
    line: int
    is_name: bool  # one that its author could choose


class Fragment(NamedTuple):
    key: str  # equal wherever the tokens are, but for a consistent change of names
    file: str
    first_line: int
    last_line: int


def fragments_of(sources: Mapping[str, str]) -> list[Fragment]:
    """Return every run of `LENGTH` tokens, in order."""
    fragments = []
    for file, source in sources.items():
        tokens = list(_tokens(file, source))
        for start in range(len(tokens) - LENGTH + 1):
            run = tokens[start : start + LENGTH]
            numbers: dict[str, str] = {}
            words = [
                numbers.setdefault(text, f"${len(numbers)}") if is_name else text for text, _, is_name in run
            ]
            fragments.append(Fragment(" ".join(words), file, run[0].line, run[-1].line))
    return fragments


def is_code(file: str) -> bool:
    return not file.lower().endswith((".txt", ".md", ".json")) and _lexer(_extension(file)) is not None


def _extension(file: str) -> str:
    return host.extensions[0] if (host := host_of(file)) else PurePosixPath(file).suffix


@cache
def _lexer(extension: str) -> Lexer | None:
    try:
        return get_lexer_for_filename(f"file{extension}", stripnl=False)
    except ClassNotFound:
        return None


def _tokens(file: str, source: str) -> Iterator[Token]:
    if not (lexer := _lexer(_extension(file))):
        return
    is_lisp = lexer.name == "Racket"
    line, pieces = 1, []
    for kind, text in lexer.get_tokens("\n".join(each[:_LONGEST_LINE] for each in source.split("\n"))):
        if text.strip() and not (is_token_subtype(kind, Comment) or is_token_subtype(kind, String.Doc)):
            pieces.append((kind, text.translate(_BRACKETS) if is_lisp else text, line))
        line += text.count("\n")
    for index, (kind, text, line) in enumerate(pieces):
        if is_token_subtype(kind, String) and not is_token_subtype(kind, String.Symbol):
            if not index or not is_token_subtype(
                pieces[index - 1][0], String
            ):  # a lexer cuts one string into many pieces
                yield Token('""', line, False)
        else:
            # A built-in's name that is not called is likely a variable's, as `exp` and `id` often are.
            beside = pieces[index - 1 : index] if is_lisp else pieces[index + 1 : index + 2]
            is_called = is_token_subtype(kind, Name.Builtin) and [each[1] for each in beside] == ["("]
            yield Token(text.strip(), line, is_token_subtype(kind, Name) and not is_called)
