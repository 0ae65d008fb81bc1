"""if e then e else e"""

from dataclasses import dataclass

from reference.core.catalogue import mistake, variant
from reference.core.semantics import Premises, Tail
from reference.core.trees import Break, Layout, Node
from reference.expressions.evaluator import Environment, Evaluator
from reference.expressions.feature import Feature
from reference.expressions.features.numbers import IS_ZERO
from reference.expressions.generator import Choices, ExpressionGenerator, Scope, Type
from reference.expressions.grammar import Production
from reference.expressions.syntax import Const, Expression
from reference.expressions.values import BOOLEAN, NUMBER, Value


@dataclass(frozen=True)
class If(Expression):
    rule = "if_"
    test: Node
    consequent: Node
    alternative: Node

    def layout(self) -> Layout:
        return ["`if` ", self.test, Break(), "`then` ", self.consequent, Break(), "`else` ", self.alternative]


class IfRules(Evaluator):
    def if_(self, exp: If, env: Environment) -> Premises:
        """ρ ⊢ e₁ ⇓ true   ρ ⊢ e₂ ⇓ v         ρ ⊢ e₁ ⇓ false   ρ ⊢ e₃ ⇓ v
        ──────────────────────────────     ──────────────────────────────
        ρ ⊢ if e₁ then e₂ else e₃ ⇓ v      ρ ⊢ if e₁ then e₂ else e₃ ⇓ v
        """
        if self.holds("if", (yield exp.test, env), exp.test):
            self.by("if-true")
            return Tail(exp.consequent, env)
        self.by("if-false")
        return Tail(exp.alternative, env)


class IfGenerator(ExpressionGenerator):
    def choices(self, goal: Type, scope: Scope, size: int) -> Choices:
        return [*super().choices(goal, scope, size), (2, self.if_)]

    def if_(self, goal: Type, scope: Scope, size: int) -> str:
        return "if {} then {} else {}".format(*self.several([BOOLEAN, goal, goal], scope, size))

    def using(self, name: str, number: str, scope: Scope) -> str:
        if scope[name] == BOOLEAN:
            return f"if {name} then {number} else {self.leaf(NUMBER, scope)}"
        return super().using(name, number, scope)


class EagerIf(IfRules):
    def if_(self, exp: If, env: Environment) -> Premises:
        test, consequent, alternative = yield from self.each((exp.test, exp.consequent, exp.alternative), env)
        return consequent if self.holds("if", test, exp.test) else alternative


class AlwaysTrue(Evaluator):
    form: str

    def holds(self, keyword: str, value: Value, test: Node) -> bool:
        return keyword == self.form or super().holds(keyword, value, test)


class PythonTruth(Evaluator):
    form: str

    def holds(self, keyword: str, value: Value, test: Node) -> bool:
        return bool(value) if keyword == self.form else super().holds(keyword, value, test)


class AllButFalse(Evaluator):
    def holds(self, keyword: str, value: Value, test: Node) -> bool:
        return value is not False


class OnlyTrue(Evaluator):
    def holds(self, keyword: str, value: Value, test: Node) -> bool:
        return value is True


FEATURE = Feature(
    "if",
    grammar=[
        Production('"if" expression "then" expression "else" expression', If, "if", ("if-true", "if-false"))
    ],
    rules=IfRules,
    generator=IfGenerator,
    faulty_templates=["if zero?(zero?({})) then 1 else 2", "if {} then 3 else 4"],
    atoms=lambda has: () if "true" in has else (IS_ZERO(Const(0)), IS_ZERO(Const(1))),
    mistakes=[
        mistake(
            "eager-if",
            "Your `if` evaluates both branches before it chooses. The branch that is not chosen must not be"
            " evaluated at all: it may be faulty, or never end.",
            variant(EagerIf),
        ),
        mistake(
            "ignored-test",
            "You take every test for true, even a false one. Are you asking the language that you"
            " write in about the object that wraps the boolean, where you mean the boolean inside it?",
            variant(AlwaysTrue, form="if"),
        ),
        mistake(
            "truthy-numbers",
            "You accept a number as a test. The language that you write in does, but in this one a test must"
            " be a boolean, and anything else is an error.",
            variant(PythonTruth, form="if"),
            variant(AllButFalse),
            variant(OnlyTrue),
        ),
    ],
    probes=[
        "if zero?(0) then 1 else 2",
        "if zero?(0) then 5 else 3",
        "if zero?(3) then 1 else 4",
        "if zero?(-2) then 8 else 6",
        # What is evaluated?
        "if zero?(0) then 1 else zero?(zero?(2))",
        "if zero?(1) then -(3, zero?(4)) else 2",
        "if zero?(0) then 9 else -(zero?(0), 1)",
        "if zero?(1) then if 2 then 3 else 4 else 10",
        "if zero?(0) then 3 else (4 5)",
        "if zero?(1) then (6 7) else 8",
        # What is checked?
        "if 5 then 1 else 2",
        "if 0 then 3 else 4",
        "if -7 then 6 else 8",
    ],
)
