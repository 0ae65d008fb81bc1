"""Saying a probe, a generated program or a closed judgment in a language that lacks some of its forms."""

from collections.abc import Set
from functools import reduce

from reference.core.shrinking import rewritten
from reference.core.trees import Node, children, descendants
from reference.expressions.features.let import Let
from reference.expressions.features.lists import CONS, EMPTYLIST, LIST_OF
from reference.expressions.features.numbers import DIFF, IS_ZERO
from reference.expressions.primitives import Operation
from reference.expressions.syntax import NEGATIVE_NUMBERS, Const, Expression

PARAPHRASED = frozenset({"true", "false", NEGATIVE_NUMBERS, "list", "emptylist"})
"""The words that can mostly be done without."""


def paraphrased(tree: Node, has: Set[str]) -> Node | None:
    """Return a tree that means the same and uses only these words, or None."""
    tree = rewritten(tree, lambda node: node if can_write(node, has) else _in_other_words(node))
    for parent in descendants(tree):
        for part in children(parent):
            if not can_write(part, has) and not (isinstance(parent, Expression) and parent.requires(part)):
                return None
    return tree if can_write(tree, has) else None


def can_write(node: Node, has: Set[str]) -> bool:
    """Whether the node's own form is in the language, whatever its parts are."""
    if type(node) is Let and len(node.names) != 1 and "many" not in has:
        return False
    return not isinstance(node, Expression) or node.word in has


def _in_other_words(node: Node) -> Node:
    match node:
        case Const(bool(truth)):
            return IS_ZERO(Const(int(not truth)))
        case Const(negative):
            return DIFF(Const(0), Const(-negative))
        case Operation(word="zero?", operands=(Const(number),)) if type(number) is int:
            return Const(number == 0)
        case Operation(word="list", operands=items):
            return reduce(lambda rest, item: CONS(item, rest), reversed(items), EMPTYLIST())
        case Operation(word="emptylist"):
            return LIST_OF()
    return node
