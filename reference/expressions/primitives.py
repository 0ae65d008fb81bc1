"""Primitive operations, op(e, …). They share one form and one rule, and each feature lists its own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from reference.core.printing import separated
from reference.core.semantics import Premises
from reference.core.shrinking import without_one
from reference.core.trees import Break, Layout, Node
from reference.expressions.evaluator import Environment, Evaluator
from reference.expressions.syntax import Expression
from reference.expressions.values import ANY, NUMBER, Sort, Value


@dataclass(frozen=True, eq=False)
class Primitive:
    word: str
    rule: str
    """Its name in derivations."""
    takes: tuple[Sort, ...] | None
    """The sort of each operand; None for any number of any values."""
    apply: Callable[..., Value]
    """Gets the evaluator, the Operation, and the operands' values."""
    gives: Sort = ANY

    @property
    def pattern(self) -> str:
        """Its rule of the grammar."""
        if self.takes is None:
            return f'"{self.word}" "(" (expression ("," expression)*)? ")"'
        operands = ' "," '.join(["expression"] * len(self.takes))
        return f'"{self.word}" "(" {operands} ")"' if operands else f'"{self.word}"'

    def layout(self, operands: Sequence[Node]) -> Layout:
        word = f"`{self.word}`"
        return (
            [word] if self.takes == () else [f"{word}(", *separated(operands, ",", Break(1, past=word)), ")"]
        )

    def __call__(self, *operands: Node, at: int = 0) -> Operation:
        return Operation(self, operands, at=at)


def unary(word: str, rule: str, function: Callable[[int], Value], gives: Sort = NUMBER) -> Primitive:
    """Make a primitive on one number."""
    return Primitive(word, rule, (NUMBER,), lambda run, exp, n: function(n), gives)


def binary(word: str, rule: str, function: Callable[[int, int], Value], gives: Sort = NUMBER) -> Primitive:
    """Make a primitive on two numbers."""
    return Primitive(
        word, rule, (NUMBER, NUMBER), lambda run, exp, m, n: run.calculate(function, m, n), gives
    )


@dataclass(frozen=True)
class Operation(Expression):
    rule = "operation"
    primitive: Primitive
    operands: tuple[Node, ...]

    @property
    def rule_name(self) -> str:
        return self.primitive.rule

    @property
    def word(self) -> str:
        return self.primitive.word

    def shrinks(self) -> Iterable[Node]:
        return without_one(self, "operands") if self.primitive.takes is None else ()

    def layout(self) -> Layout:
        return self.primitive.layout(self.operands)


class PrimitiveRules(Evaluator):
    def operation(self, exp: Operation, env: Environment) -> Premises:
        """ρ ⊢ e₁ ⇓ v₁  …  ρ ⊢ eₙ ⇓ vₙ
        ───────────────────────────────────
        ρ ⊢ op(e₁, …, eₙ) ⇓ op(v₁, …, vₙ)
        """
        self.by(exp.primitive.rule)
        arguments = []
        for index, operand in enumerate(exp.operands):
            arguments.append(self.checked(exp, index, (yield operand, env)))
        return self.apply_primitive(exp, arguments)

    def checked(self, exp: Operation, index: int, value: Value) -> Value:
        """Return the value of this operand, if it is of the sort that the primitive takes."""
        takes = exp.primitive.takes
        if not takes or type(value) in takes[index].types:
            return value
        return self.expect(f"`{exp.word}`", takes[index], value, exp.operands[index])

    def apply_primitive(self, exp: Operation, arguments: list[Any]) -> Value:
        return exp.primitive.apply(self, exp, *arguments)
