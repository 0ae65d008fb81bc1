"""Write a few steps of binding, assigning and showing in any language, by its own idioms."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import msgspec

from grader.oracle.solution.syntax.trees import (
    BLOCK,
    EXPRESSION,
    NAME,
    STATEMENT,
    Form,
    Inapplicable,
    Node,
    atom,
    block,
    filled,
)


class Bind(NamedTuple):
    name: str
    value: Node


class Assign(NamedTuple):
    name: str
    value: Node


class Define(NamedTuple):
    """A function of one argument."""

    name: str
    parameter: str
    steps: Sequence[Step]
    result: Node


class Show(NamedTuple):
    value: Node


Step = Bind | Assign | Define | Show | Node  # a Node is a statement, as it is


class Idioms(msgspec.Struct, frozen=True):
    """A form for each purpose, if the written cases have one. Without it, a method raises Inapplicable."""

    whole: Form | None = None  # makes a program of a block, or of an expression
    discard: Form | None = None  # makes a statement of an expression
    sequence: Form | None = None  # makes an expression of a block
    show: Form | None = None
    prints: bool = False  # `show` works anywhere, and not only at the end
    shows_variables: bool = False  # a program's value is its variables, so that `declare` shows
    pair: Form | None = None  # holds two values
    combine: Form | None = None  # adds or subtracts
    declare: Form | None = None
    let: Form | None = None
    assign: Form | None = None
    function: Form | None = None  # a definition
    procedure: Form | None = None  # a lambda
    result: Form | None = None  # ends a function's block
    call: Form | None = None

    def program(self, steps: Sequence[Step]) -> Node:
        """Return a whole program. Where nothing prints, its value is made of all that the steps show."""
        if self.prints:
            return filled(self.whole, block(self.statements(steps)))
        kept: list[Step] = []
        shown: list[Node] = []
        last_effect = max((at for at, step in enumerate(steps) if not isinstance(step, Show)), default=0)
        for at, step in enumerate(steps):
            if not isinstance(step, Show):
                kept.append(step)
            elif at < last_effect or self.shows_variables:
                kept.append(Bind(name := "r" + "abcdefghijklmnopqrstuvwxyz"[len(shown) % 26], step.value))
                shown.append(atom(NAME, name))
            else:
                shown.append(step.value)
        if self.shows_variables:
            return filled(self.whole, block(self.statements(kept)))
        if not shown:
            raise Inapplicable
        value = reduce(lambda rest, first: filled(self.pair or self.combine, first, rest), reversed(shown))
        if self.whole and self.whole.holes == [EXPRESSION]:
            return filled(self.whole, self.expression(kept, value))
        if kept and not self.declare:
            kept, value = [], self.expression(kept, value)
        return filled(self.whole, block([*self.statements(kept), self.statement(self.show, value)]))

    def statements(self, steps: Sequence[Step]) -> list[Node]:
        return [self._as_statement(step) for step in steps if self.prints or not isinstance(step, Show)]

    def expression(self, steps: Sequence[Step], value: Node) -> Node:
        """Return an expression that takes the steps, and then has the value."""
        for step in reversed(steps):
            if isinstance(step, Bind | Define):
                bound = step.value if isinstance(step, Bind) else self.lambda_of(step)
                has_block = self.let is not None and BLOCK in self.let.holes
                value = filled(
                    self.let, step.name, bound, block([self.discarded(value)]) if has_block else value
                )
            elif self.sequence:
                value = self.after(self.statements([step]), value)
            elif isinstance(step, Assign) and self.assign and self.assign.kind == EXPRESSION:
                value = self.expression([Bind("unused", filled(self.assign, *step))], value)
            elif not isinstance(step, Show):
                raise Inapplicable
        return value

    def after(self, statements: Sequence[Node], value: Node) -> Node:
        return filled(self.sequence, block([*statements, self.discarded(value)])) if statements else value

    def lambda_of(self, function: Define) -> Node:
        return filled(self.procedure, function.parameter, self._body(self.procedure, function))

    def calling(self, function: str | Node, argument: Node) -> Node:
        return filled(self.call, function, argument)

    def discarded(self, value: Node) -> Node:
        return filled(self.discard, value)

    def statement(self, form: Form | None, *fillers: Node | str) -> Node:
        node = filled(form, *fillers)
        return node if node.kind == STATEMENT else self.discarded(node)

    def _as_statement(self, step: Step) -> Node:
        match step:
            case Bind(name, value):
                return self.statement(self.declare, name, value)
            case Assign(name, value):
                return self.statement(self.assign, name, value)
            case Show(value):
                return self.statement(self.show, value)
            case Define(name, parameter) if self.function:
                return self.statement(self.function, name, parameter, self._body(self.function, step))
            case Define(name):
                return self.statement(self.declare, name, self.lambda_of(step))
        return step

    def _body(self, form: Form | None, function: Define) -> Node:
        # In a language of expressions, a block may not be a place for declarations.
        if form and BLOCK in form.holes and self.let:
            return block([self.statement(self.result, self.expression(function.steps, function.result))])
        if form and BLOCK in form.holes:
            return block([*self.statements(function.steps), self.statement(self.result, function.result)])
        return self.expression(function.steps, function.result)
