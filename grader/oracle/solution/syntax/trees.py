"""Programs as trees of forms. A form is a production of the learned grammar: fixed tokens, and holes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import msgspec

from grader.oracle.solution.syntax.tokens import (
    CLOSERS,
    DELIMITERS,
    NEWLINE,
    Lexicon,
    Token,
    is_number,
)

EXPRESSION, STATEMENT, BLOCK, PROGRAM = "‹expression›", "‹statement›", "‹block›", "‹program›"
NAME, NUMBER, STRING = "‹name›", "‹number›", "‹string›"
HOLES = frozenset({EXPRESSION, STATEMENT, BLOCK, NAME, NUMBER, STRING})

Path = tuple[int, ...]


class Inapplicable(Exception):
    """The program, or the language, has nothing for a change to work on."""


class Form(msgspec.Struct, frozen=True, cache_hash=True, dict=True):
    kind: str  # the hole that it can fill
    parts: tuple[str, ...] = ()
    tight: frozenset[int] = frozenset()  # the parts with no space before them

    @cached_property
    def holes(self) -> list[str]:
        return [part for part in self.parts if part in HOLES]

    @cached_property
    def fixed(self) -> list[str]:
        return [part for part in self.parts if part not in HOLES]

    def before(self, hole: int) -> str:
        """Return the part just before a hole."""
        return ("", *self.parts)[self._place_of(hole)]

    def after(self, hole: int) -> str:
        return (*self.parts, "")[self._place_of(hole) + 1]

    def _place_of(self, hole: int) -> int:
        return [place for place, part in enumerate(self.parts) if part in HOLES][hole]

    def __str__(self) -> str:
        return " ".join(self.parts)


class Node(NamedTuple):
    form: Form
    children: tuple[Node, ...] = ()  # one for each hole; in a block, its statements
    text: str = ""  # of a leaf

    @property
    def kind(self) -> str:
        return self.form.kind

    def at(self, path: Path) -> Node:
        return self.children[path[0]].at(path[1:]) if path else self

    def put(self, path: Path, node: Node) -> Node:
        if not path:
            return node
        children = list(self.children)
        children[path[0]] = children[path[0]].put(path[1:], node)
        return Node(self.form, tuple(children))

    def walk(self, path: Path = ()) -> Iterator[tuple[Path, Node]]:
        """Yield every node with its path, in the order of the text."""
        waiting = [(path, self)]
        while waiting:
            path, node = waiting.pop()
            yield path, node
            waiting += [((*path, index), child) for index, child in enumerate(node.children)][::-1]

    def nodes(self) -> list[Node]:
        """Return every node, the shallowest first."""
        found = [self]
        for node in found:  # grows as we go
            found += node.children
        return found

    def names(self) -> list[str]:
        return [node.text for node in self.nodes() if node.kind == NAME]

    def renamed(self, new_name: Callable[[str], str]) -> Node:
        if self.kind == NAME:
            return leaf(NAME, new_name(self.text))
        return self._replace(children=tuple(child.renamed(new_name) for child in self.children))

    @property
    def size(self) -> int:
        """In tokens, near enough."""
        return sum(len(node.form.fixed) + bool(node.text) for node in self.nodes())


ATOM = {kind: Form(EXPRESSION, (kind,)) for kind in (NAME, NUMBER, STRING)}
BARE = Form(STATEMENT, (EXPRESSION,))  # an expression that stands as a statement
_PLAIN = {kind: Form(kind) for kind in (NAME, NUMBER, STRING, BLOCK)}


def leaf(kind: str, text: str) -> Node:
    return Node(_PLAIN[kind], (), text)


def atom(kind: str, text: str) -> Node:
    """Return the expression that is one name, number or string."""
    return Node(ATOM[kind], (leaf(kind, text),))


def block(statements: Sequence[Node]) -> Node:
    return Node(_PLAIN[BLOCK], tuple(statements))


def filled(form: Form | None, *fillers: Node | str) -> Node:
    """Return a node of the form, if there is one. A string stands for a name."""
    if form is None:
        raise Inapplicable
    children = (
        filler if isinstance(filler, Node) else leaf(NAME, filler) if hole == NAME else atom(NAME, filler)
        for hole, filler in zip(form.holes, fillers, strict=True)
    )
    return Node(form, tuple(children))


def operator_of(form: Form) -> int | None:
    """Return the place of the part that names a form."""
    return next((at for at, part in enumerate(form.parts) if part not in HOLES | DELIMITERS | {";"}), None)


def repeated_part(short: Form, long: Form) -> range | None:
    """Return where one form has an item of a list, such as `, E`, that the other lacks."""
    extra = len(long.parts) - len(short.parts)
    for end in range(len(long.parts), 2 * extra - 1, -1) if extra > 0 and short.kind == long.kind else ():
        item, before = long.parts[end - extra : end], long.parts[: end - extra]
        repeated = item[1:] if item[0] == "," else item
        if before + long.parts[end:] == short.parts and repeated and before[-len(repeated) :] == repeated:
            return range(end - extra, end)
    return None


def part_for(token: str, lexicon: Lexicon) -> str:
    """Return the hole that a token fills, or the token itself if it is fixed."""
    if is_number(token):
        return NUMBER
    return STRING if lexicon.is_string(token) else NAME if lexicon.is_name(token) else token


class Syntax(msgspec.Struct, frozen=True):
    """A learned grammar."""

    lexicon: Lexicon
    forms: tuple[Form, ...] = ()
    separators: tuple[str, ...] = ()  # what may stand between statements; "" is nothing at all
    parenthesised: bool = False  # as Lisp is

    def unparse(self, tree: Node) -> str:
        return self.lexicon.join(self.tokens(tree))

    def tokens(self, node: Node, gap: str = "", margin: str = "\n") -> list[Token]:
        if node.text:
            return [Token(node.text, gap)]
        if node.kind == BLOCK:
            return self._statements(node.children, gap, margin)
        tokens: list[Token] = []
        children = iter(node.children)
        for index, part in enumerate(node.form.parts):
            previous = node.form.parts[index - 1] if index else ""
            if previous == NEWLINE or (previous == BLOCK and part != ";" and not self.parenthesised):
                gap = margin
            elif index:
                gap = "" if index in node.form.tight or (self.parenthesised and part in CLOSERS) else " "
            if part == BLOCK and len(node.form.parts) > 1:
                inner = " " if self.parenthesised else margin + "  "
                tokens += self.tokens(next(children), inner, inner)
            elif part in HOLES:
                tokens += self.tokens(next(children), gap, margin)
            else:
                tokens.append(Token(part, gap))
        return tokens

    def _statements(self, statements: Sequence[Node], gap: str, margin: str) -> list[Token]:
        tokens: list[Token] = []
        for index, statement in enumerate(statements):
            if index and self.separators and self.separators[0]:
                tokens.append(Token(self.separators[0], ""))
            tokens += self.tokens(statement, margin if index else gap, margin)
        return tokens
