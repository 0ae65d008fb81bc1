"""Ways to make a program of `setters` simpler."""

from collections.abc import Iterator

from reference.core.cutting import without_one
from reference.core.trees import Node, descendants
from reference.infix.cuts import arithmetic_cuts
from reference.infix.syntax import Expression, Literal
from reference.setters.syntax import VAR, Assign, Block, Declaration, Plain, Program, Skip, WithSetter


def cuts(node: Node, parent: Node | None) -> Iterator[Node]:
    if isinstance(node, Expression):
        yield from arithmetic_cuts(node)
    elif isinstance(node, WithSetter):
        yield Plain(node.name, Literal(0))
    elif isinstance(node, Program):
        yield from (inner for inner in _statements_in(node) if isinstance(inner, Block))
    elif not isinstance(node, Declaration):
        yield Skip()
        yield from _statements_in(node)
    if isinstance(node, Assign):
        yield Assign(VAR, node.value)
    if isinstance(node, Block):
        yield from _shortened(node)


def _statements_in(node: Node) -> Iterator[Node]:
    return (
        part
        for part in descendants(node)
        if part is not node and not isinstance(part, Expression | Declaration)
    )


def _shortened(block: Block) -> Iterator[Node]:
    yield from without_one(block, "declarations")
    if block.statements[1:]:
        yield from without_one(block, "statements")
    for index, inner in enumerate(block.statements):
        if isinstance(inner, Block):
            statements = (*block.statements[:index], *inner.statements, *block.statements[index + 1 :])
            yield Block(block.declarations + inner.declarations, statements)
