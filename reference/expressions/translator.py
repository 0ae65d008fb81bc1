"""From names to lexical addresses. A static environment has the shape of the ribs at run time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from reference.core.printing import one_line
from reference.core.semantics import Premises, Semantics, unbound
from reference.core.trees import Names, Node
from reference.expressions import syntax
from reference.expressions.nameless_syntax import (
    LexVar,
    NamelessLet,
    NamelessLetrec,
    NamelessProc,
    NamelessUnpack,
)
from reference.expressions.primitives import PRIMITIVES


@dataclass(frozen=True, eq=False, repr=False)
class Scope:
    names: Names
    outer: Scope | None

    def ribs(self) -> Iterator[Names]:
        """From the innermost outwards."""
        scope: Scope | None = self
        while scope:
            yield scope.names
            scope = scope.outer


class Translator(Semantics):
    def var(self, exp: syntax.Var, scope: Scope) -> Node:
        return LexVar(*self.address(exp, scope), at=exp.at)

    def address(self, exp: syntax.Var, scope: Scope) -> tuple[int, int]:
        """How many ribs out the name is bound, and where in that rib."""
        for depth, names in enumerate(scope.ribs()):
            if exp.name in names:
                return depth, names.index(exp.name)
        raise unbound(exp.name, exp)

    def let(self, exp: syntax.Let, scope: Scope) -> Premises:
        values = yield from self.each(exp.values, scope)
        body = yield exp.body, self.extend(scope, exp.names)
        return NamelessLet(tuple(values), body, at=exp.at)

    def let_star(self, exp: syntax.LetStar, scope: Scope) -> Premises:
        self.by("let*")
        values = []
        for name, value in zip(exp.names, exp.values, strict=True):
            values.append((yield value, scope))
            scope = self.extend(scope, (name,))
        body = yield exp.body, scope
        for value in reversed(values):
            body = NamelessLet((value,), body, at=exp.at)
        return body

    def unpack(self, exp: syntax.Unpack, scope: Scope) -> Premises:
        value = yield exp.value, scope
        body = yield exp.body, self.extend(scope, exp.names)
        return NamelessUnpack(len(exp.names), value, body, at=exp.at)

    def proc(self, exp: syntax.Proc, scope: Scope) -> Premises:
        body = yield exp.body, self.extend(scope, exp.parameters)
        return NamelessProc(len(exp.parameters), body, at=exp.at)

    def letrec(self, exp: syntax.Letrec, scope: Scope) -> Premises:
        *procs, body = yield from self.each((*exp.procs, exp.body), self.extend(scope, exp.names))
        return NamelessLetrec(tuple(procs), body, at=exp.at)

    def extend(self, scope: Scope, names: Names) -> Scope:
        return Scope(names, scope)

    # The forms that bind nothing keep their shape.

    def const(self, exp: syntax.Const, scope: Scope) -> Node:
        return exp

    def operation(self, exp: syntax.Operation, scope: Scope) -> Premises:
        self.by(PRIMITIVES[exp.operator].rule)
        operands = yield from self.each(exp.operands, scope)
        return syntax.Operation(exp.operator, tuple(operands), at=exp.at)

    def if_(self, exp: syntax.If, scope: Scope) -> Premises:
        parts = yield from self.each((exp.test, exp.consequent, exp.alternative), scope)
        return syntax.If(*parts, at=exp.at)

    def cond(self, exp: syntax.Cond, scope: Scope) -> Premises:
        clauses = []
        for clause in exp.clauses:
            clauses.append(syntax.Clause((yield clause.test, scope), (yield clause.result, scope)))
        return syntax.Cond(tuple(clauses), at=exp.at)

    def call(self, exp: syntax.Call, scope: Scope) -> Premises:
        rator, *rands = yield from self.each((exp.rator, *exp.rands), scope)
        return syntax.Call(rator, tuple(rands), at=exp.at)

    def translation(self, program: syntax.Program) -> Node:
        scope = None
        for name, _ in reversed(program.initial):
            scope = Scope((name,), scope)
        translated: Node = self.derive(program.body, scope or Scope((), None))
        return translated

    def program(self, tree: syntax.Program) -> str:
        return one_line(self.translation(tree))
