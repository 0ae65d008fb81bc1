"""Shrinking: the programs that are one simplification away from a given one."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from reference.core.printing import Notation
from reference.core.trees import Node, Recursion, children, unwind, with_children

_N = TypeVar("_N", bound=Node)
Shrinks = Callable[[Node, Node | None], Iterable[Node]]

_TOKEN = re.compile(r"-?[0-9/]+|let\*|[#\w][\w?-]*|==>|[:<>]=|<>|\S")


def size_of(text: str) -> tuple[int, int, str]:
    """Measure a program in tokens, then characters. The text settles a tie, so that 7 can shrink to 1."""
    return len(_TOKEN.findall(text)), len(text), text


def smaller_texts(tree: Node, shrinks: Shrinks, notation: Notation, depths: range) -> list[str]:
    """Return the texts that simplify one node at one of these depths, smallest first."""
    size = size_of(notation.one_line(tree))
    sizes = {size_of(notation.one_line(shrunk)) for shrunk in _shrunk_at(depths, tree, None, shrinks)}
    return [smaller[-1] for smaller in sorted(sizes) if smaller < size]


def without_one(node: _N, *fields: str) -> Iterator[_N]:
    """Yield the node less each of its items in turn, taken from all of these parallel fields."""
    for index in range(len(getattr(node, fields[0]))):
        yield without_item(node, index, *fields)


def without_item(node: _N, index: int, *fields: str) -> _N:
    items = {field: getattr(node, field) for field in fields}
    return replace(node, **{field: held[:index] + held[index + 1 :] for field, held in items.items()})


def rewritten(root: Node, rewrite: Callable[[Node], Node]) -> Node:
    """Rewrite every node of the tree, from the leaves up."""

    def visit(node: Node) -> Recursion[Node]:
        parts = []
        for child in children(node):
            parts.append((yield visit(child)))
        return rewrite(with_children(node, parts) if parts else node)

    return unwind(visit(root))


def _shrunk_at(depths: range, node: Node, parent: Node | None, shrinks: Shrinks) -> Iterator[Node]:
    if 0 in depths:
        yield from shrinks(node, parent)
    below = range(depths.start - 1, depths.stop - 1)
    parts = children(node) if below.stop > 0 else []
    for index, part in enumerate(parts):
        for shrunk in _shrunk_at(below, part, node, shrinks):
            yield with_children(node, [*parts[:index], shrunk, *parts[index + 1 :]])
