"""Ways to make an expression simpler."""

from collections.abc import Iterator
from dataclasses import replace

from reference.core.cutting import rewritten, without_item, without_one
from reference.core.trees import Node, descendants, free_names
from reference.expressions.dialects import Dialect
from reference.expressions.syntax import (
    Call,
    Clause,
    Cond,
    Const,
    Let,
    Letrec,
    LetStar,
    Operation,
    Proc,
    Program,
    Var,
)


def cuts(node: Node, parent: Node | None, dialect: Dialect) -> Iterator[Node]:
    many = "many" in dialect.has
    if isinstance(node, Program):
        if many:
            yield from (_without_parameter(node, index) for index in range(3))
        return
    is_declared = isinstance(parent, Letrec) and node is not parent.body
    if not isinstance(node, Clause) and not is_declared:
        yield from (part for part in descendants(node) if part is not node and not isinstance(part, Clause))
        yield from _atoms(dialect)
        if not isinstance(node, Const | Var):
            yield from (Var(name) for name in _bound_by(parent))
    yield from _shortened(node)
    if many:
        yield from _with_fewer_names(node)


def _atoms(dialect: Dialect) -> Iterator[Node]:
    yield from map(Const, (0, 1, 2, -1))
    if "true" in dialect.has:
        yield from map(Const, (True, False))
    else:
        yield from (Operation("zero?", (Const(number),)) for number in (0, 1))
    if "emptylist" in dialect.has:
        yield Operation("emptylist", ())


def _bound_by(node: Node | None) -> set[str]:
    return {name for _, names in node.scopes() for name in names} if node else set()


def _shortened(node: Node) -> Iterator[Node]:
    match node:
        case Cond():
            yield from without_one(node, "clauses")
        case Operation("list"):
            yield from without_one(node, "operands")
        case LetStar(names, values, body):
            yield Let(names, values, body)
            yield from without_one(node, "names", "values")
        case Call(Proc(parameters, body), rands) if len(parameters) == len(rands):
            yield Let(parameters, rands, body)
        case Letrec(names, procs, body):
            yield Let(names, procs, body)
    if isinstance(node, Let | LetStar):
        for index, name in enumerate(node.names):
            inlined = replace(node, body=_substituted(node.body, name, node.values[index]))
            yield without_item(inlined, index, "names", "values") if node.names[1:] else inlined.body


def _with_fewer_names(node: Node) -> Iterator[Node]:
    match node:
        case Let(names, values, body):
            yield from without_one(node, "names", "values")
            if isinstance(body, Let) and not set(names) & set(body.names):
                yield Let(names + body.names, values + body.values, body.body)
        case Letrec():
            yield from without_one(node, "names", "procs")
        case Proc():
            yield from without_one(node, "parameters")
        case Call():
            yield from without_one(node, "rands")
    if isinstance(node, Let | Letrec | Call):
        yield from (_without_parameter(node, index) for index in range(2))


def _without_parameter(root: Node, index: int) -> Node:
    """Procedures and calls must lose it together, or the count goes wrong."""

    def cut(node: Node) -> Node:
        if isinstance(node, Proc):
            return without_item(node, index, "parameters")
        return without_item(node, index, "rands") if isinstance(node, Call) else node

    return rewritten(root, cut)


def _substituted(body: Node, name: str, value: Node) -> Node:
    """Careless of capture: a cut need not keep the meaning, since the reference answers it anew."""
    if name not in free_names(body):
        return body
    return rewritten(body, lambda node: value if node == Var(name) else node)
