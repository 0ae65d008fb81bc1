"""Ways to make an arithmetic expression simpler."""

from collections.abc import Iterator

from reference.core.trees import Node, descendants
from reference.infix.syntax import Literal


def arithmetic_cuts(exp: Node) -> Iterator[Node]:
    yield from (part for part in descendants(exp) if part is not exp)
    yield from map(Literal, (0, 1, 2, -1))
