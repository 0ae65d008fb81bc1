"""The rules that do not care how variables are found. Both engines have them."""

from typing import Any

from reference.core.errors import Stuck
from reference.core.semantics import Premises, Semantics, Tail
from reference.core.trees import Node
from reference.expressions import values
from reference.expressions.primitives import BOOLEAN, LIST, NUMBER, PRIMITIVES, PROCEDURE, Sort
from reference.expressions.syntax import Call, Cond, Const, If, Operation, Program
from reference.expressions.values import EMPTY, Closure, Value

_CONTESTED_OFF_LISTS = {"cons": "improper-pair", "null?": "null-of-non-list"}


class Rules(Semantics):
    def const(self, exp: Const, env: Any) -> Value:
        """ρ ⊢ n ⇓ n"""
        return exp.value

    def operation(self, exp: Operation, env: Any) -> Premises:
        """ρ ⊢ e₁ ⇓ v₁  …  ρ ⊢ eₙ ⇓ vₙ
        ───────────────────────────────────
        ρ ⊢ op(e₁, …, eₙ) ⇓ op(v₁, …, vₙ)
        """
        self.by(PRIMITIVES[exp.operator].rule)
        arguments = []
        for operand in exp.operands:
            arguments.append(self.operand(exp.operator, (yield operand, env), operand))
        return self.compute(exp, arguments)

    def if_(self, exp: If, env: Any) -> Premises:
        """ρ ⊢ e₁ ⇓ true   ρ ⊢ e₂ ⇓ v         ρ ⊢ e₁ ⇓ false   ρ ⊢ e₃ ⇓ v
        ──────────────────────────────     ──────────────────────────────
        ρ ⊢ if e₁ then e₂ else e₃ ⇓ v      ρ ⊢ if e₁ then e₂ else e₃ ⇓ v
        """
        if self.holds("if", (yield exp.test, env), exp.test):
            self.by("if-true")
            return Tail(exp.consequent, env)
        self.by("if-false")
        return Tail(exp.alternative, env)

    def cond(self, exp: Cond, env: Any) -> Premises:
        """ρ ⊢ t₁ ⇓ false  …  ρ ⊢ tₖ ⇓ true   ρ ⊢ eₖ ⇓ v
        ─────────────────────────────────────────────
        ρ ⊢ cond t₁ ==> e₁ … tₙ ==> eₙ end ⇓ v
        """
        for clause in exp.clauses:
            if self.holds("cond", (yield clause.test, env), clause.test):
                return Tail(clause.result, env)
        raise Stuck("no-match", "no test of this cond is true", exp.at)

    def proc(self, exp: Node, env: Any) -> Value:
        """ρ ⊢ proc (x…) e ⇓ ⟨x…, e, ρ⟩"""
        return Closure(exp, env)

    def call(self, exp: Call, env: Any) -> Premises:
        """ρ ⊢ e₀ ⇓ ⟨x…, e, ρ′⟩   ρ ⊢ eᵢ ⇓ vᵢ   [x=v…]ρ′ ⊢ e ⇓ w
        ─────────────────────────────────────────────────────
        ρ ⊢ (e₀ e₁ … eₙ) ⇓ w
        """
        closure = self.expect("a call", PROCEDURE, (yield exp.rator, env), exp.rator)
        arguments = yield from self.arguments(exp, env)
        self.check_arity(exp, self.arity(closure), len(arguments))
        return Tail(closure.proc.body, self.enter(closure, arguments, env))

    def arguments(self, exp: Call, env: Any) -> Premises:
        return self.each(exp.rands, env)

    # Side conditions

    def expect(self, who: str, sort: Sort, value: Value, exp: Node) -> Any:
        if type(value) not in sort.types:
            raise Stuck("type", f"{who} needs {sort.description}, but got {self.show(value)}", exp.at)
        return value

    def operand(self, operator: str, value: Value, exp: Node) -> Any:
        return self.expect(operator, PRIMITIVES[operator].takes, value, exp)

    def holds(self, who: str, value: Value, test: Node) -> bool:
        return bool(self.expect(who, BOOLEAN, value, test))

    def compute(self, exp: Operation, arguments: list[Any]) -> Any:
        operator, primitive = exp.operator, PRIMITIVES[exp.operator]
        if primitive.takes is NUMBER:
            if operator == "/" and arguments[1] == 0:
                raise Stuck("division-by-zero", "the divisor is 0", exp.at)
            if len(arguments) == 2:
                return self.calculate(primitive.compute, *arguments)
        elif primitive.takes is LIST and arguments[0] is EMPTY:
            raise Stuck("empty-list", f"the empty list has no {operator}", exp.at)
        elif operator in _CONTESTED_OFF_LISTS and type(arguments[-1]) not in LIST.types:
            self.contested.add(_CONTESTED_OFF_LISTS[operator])
        return primitive.compute(*arguments)

    def check_arity(self, exp: Call, wanted: int, given: int) -> None:
        if given != wanted:
            message = f"the procedure takes {_count(wanted, 'operand')}, but got {given}"
            raise Stuck("arity", message, exp.at, contested=["nameless-arity"])

    def unpacked(self, value: Value, wanted: int, exp: Node) -> list[Value]:
        items, rest = values.spine(value, wanted + 1)
        self.expect("unpack", LIST, rest, exp)
        if len(items) != wanted:
            message = f"unpack needs a list of {_count(wanted, 'item')}, but got {self.show(value)}"
            raise Stuck("arity", message, exp.at, contested=["nameless-arity"])
        return items

    # What an engine adds

    def arity(self, closure: Closure) -> int:
        raise NotImplementedError

    def enter(self, closure: Closure, arguments: list[Value], caller: Any) -> Any:
        """The environment of the procedure's body."""
        raise NotImplementedError

    def observe(self, value: Value, program: Program) -> Any:
        """What is reported of the program's value."""
        return values.plain(value)

    def show(self, value: Any) -> str:
        return values.show(value)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
