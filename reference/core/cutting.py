"""Smaller versions of a program, for whoever wants the least one that still shows something."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from reference.core.printing import one_line
from reference.core.trees import Node, children, with_children

_N = TypeVar("_N", bound=Node)
Cuts = Callable[[Node, Node | None], Iterable[Node]]

_TOKEN = re.compile(r"-?[0-9/]+|let\*|[#\w][\w?-]*|==>|[:<>]=|<>|\S")


def size_of(text: str) -> tuple[int, int, str]:
    """Tokens first, then characters. The text settles a tie, so that 7 can be cut to 1."""
    return len(_TOKEN.findall(text)), len(text), text


def smaller_texts(tree: Node, cuts: Cuts) -> list[str]:
    size = size_of(one_line(tree))
    sizes = {size_of(one_line(cut)) for cut in _cut_anywhere(tree, None, cuts)}
    return [smaller[-1] for smaller in sorted(sizes) if smaller < size]


def without_one(node: _N, *fields: str) -> Iterator[_N]:
    """The node less one of its items, taken from each of these parallel fields."""
    for index in range(len(getattr(node, fields[0]))):
        yield without_item(node, index, *fields)


def without_item(node: _N, index: int, *fields: str) -> _N:
    items = {field: getattr(node, field) for field in fields}
    return replace(node, **{field: held[:index] + held[index + 1 :] for field, held in items.items()})


def rewritten(node: Node, rewrite: Callable[[Node], Node]) -> Node:
    """From the leaves up."""
    return rewrite(with_children(node, [rewritten(child, rewrite) for child in children(node)]))


def _cut_anywhere(node: Node, parent: Node | None, cuts: Cuts) -> Iterator[Node]:
    yield from cuts(node, parent)
    parts = children(node)
    for index, part in enumerate(parts):
        for cut in _cut_anywhere(part, node, cuts):
            yield with_children(node, [*parts[:index], cut, *parts[index + 1 :]])
