"""Ways to make a program of `mini-racket` simpler."""

from collections.abc import Iterator

from reference.core.cutting import without_one
from reference.core.trees import Node, descendants
from reference.mini_racket.syntax import Const, Define, Program


def cuts(node: Node, parent: Node | None) -> Iterator[Node]:
    if isinstance(node, Program):
        yield from (cut for cut in without_one(node, "forms") if cut.forms)
    elif isinstance(node, Define):
        yield node.value
    else:
        yield from (part for part in descendants(node) if part is not node)
        yield from map(Const, (0, 1, 2, -1, True, False))
