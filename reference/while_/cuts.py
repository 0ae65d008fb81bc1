"""Ways to make a program of `while` simpler."""

from collections.abc import Iterator

from reference.core.cutting import without_one
from reference.core.trees import Node
from reference.infix.cuts import arithmetic_cuts
from reference.infix.syntax import Expression, Infix, Variable
from reference.while_.syntax import Apply, Instructions, While


def cuts(node: Node, parent: Node | None) -> Iterator[Node]:
    if isinstance(parent, Apply) and node is parent.operator:
        yield from map(Variable, "+-*")
    elif isinstance(node, Expression):
        yield from arithmetic_cuts(node)
        if isinstance(node, Apply) and not node.operator.name.isalpha():
            yield Infix(node.operator.name, node.left, node.right)
    elif isinstance(node, While):
        yield node.body
    elif isinstance(node, Instructions):
        yield from without_one(node, "instructions")
        for index in range(1, len(node.instructions)):
            yield Instructions(node.instructions[:index])
            yield Instructions(node.instructions[index:])
