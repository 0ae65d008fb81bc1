"""Interpreters as students get them wrong. Each overrides one rule, and works together with any other."""

from dataclasses import dataclass
from typing import Any

from reference.core.catalogue import mistake, variant
from reference.core.errors import Stuck
from reference.core.semantics import Premises, Tail
from reference.core.trees import Node
from reference.expressions import misscoping
from reference.expressions.named import Environment, NamedRules
from reference.expressions.primitives import NUMBER, PRIMITIVES
from reference.expressions.syntax import Call, Cond, If, Operation, Var
from reference.expressions.values import Closure, Value

# What is evaluated


class EagerIf(NamedRules):
    def if_(self, exp: If, env: Any) -> Premises:
        test, consequent, alternative = yield from self.each((exp.test, exp.consequent, exp.alternative), env)
        return consequent if self.holds("if", test, exp.test) else alternative


class EveryTestFirst(NamedRules):
    def cond(self, exp: Cond, env: Any) -> Premises:
        yield from self.each((clause.test for clause in exp.clauses), env)
        return (yield from super().cond(exp, env))


class EveryResultOnTheWay(NamedRules):
    def cond(self, exp: Cond, env: Any) -> Premises:
        for clause in exp.clauses:
            test, result = yield from self.each((clause.test, clause.result), env)
            if self.holds("cond", test, clause.test):
                return result
        raise Stuck("no-match", "no test of this cond is true", exp.at)


class EveryResultFirst(NamedRules):
    def cond(self, exp: Cond, env: Any) -> Premises:
        yield from self.each((clause.result for clause in exp.clauses), env)
        return (yield from super().cond(exp, env))


@dataclass(frozen=True)
class _Thunk:
    exp: Node
    env: Environment


class LazyOperands(NamedRules):
    def arguments(self, exp: Call, env: Any) -> Premises:
        yield from ()
        return [_Thunk(rand, env) for rand in exp.rands]

    def var(self, exp: Var, env: Environment) -> Any:
        value = super().var(exp, env)
        return Tail(value.exp, value.env) if isinstance(value, _Thunk) else value


# Checks


class PythonTruth(NamedRules):
    form: str

    def holds(self, who: str, value: Value, test: Node) -> bool:
        return bool(value) if who in self.form.split() else super().holds(who, value, test)


class AllButFalse(NamedRules):
    def holds(self, who: str, value: Value, test: Node) -> bool:
        return value is not False


class OnlyTrue(NamedRules):
    def holds(self, who: str, value: Value, test: Node) -> bool:
        return value is True


class BooleanAsNumber(NamedRules):
    lax: str

    def operand(self, operator: str, value: Value, exp: Node) -> Any:
        if isinstance(value, bool) and operator in self.lax.split():
            return int(value)
        return super().operand(operator, value, exp)


class ZippedOperands(NamedRules):
    def check_arity(self, exp: Call, wanted: int, given: int) -> None:
        """Whichever list is longer loses its end."""

    def enter(self, closure: Closure, arguments: list[Value], caller: Environment) -> Environment:
        frame = super().enter(closure, arguments, caller)
        size = min(len(frame.names), len(frame.values))
        frame.names, frame.values = frame.names[:size], frame.values[:size]
        return frame


class SpareOperandsIgnored(ZippedOperands):
    def check_arity(self, exp: Call, wanted: int, given: int) -> None:
        NamedRules.check_arity(self, exp, wanted, min(given, wanted))


# Primitives


class Swapped(NamedRules):
    swapped: str

    def compute(self, exp: Operation, arguments: list[Any]) -> Any:
        return super().compute(exp, arguments[::-1] if exp.operator in self.swapped.split() else arguments)


class FloorDivision(NamedRules):
    def calculate(self, operation: Any, left: Any, right: Any) -> Any:
        return super().calculate(
            int.__floordiv__ if operation is PRIMITIVES["/"].compute else operation, left, right
        )


class ReversedList(NamedRules):
    def compute(self, exp: Operation, arguments: list[Any]) -> Any:
        return super().compute(exp, arguments[::-1] if exp.operator == "list" else arguments)


_ON_NUMBERS = " ".join(operator for operator, primitive in PRIMITIVES.items() if primitive.takes is NUMBER)

MISTAKES = (
    mistake(
        "dynamic-scope",
        "A procedure's body seems to see the variables of the place where it is called. It should see those"
        " of the place where it was made. What must a procedure value remember, and when is that used?",
        variant(misscoping.DynamicScope, "proc"),
        variant(misscoping.CallerOverClosure, "proc"),
        variant(misscoping.ClosureOverCaller, "proc"),
    ),
    mistake(
        "empty-closure",
        "A procedure's body sees its parameters, and nothing else. It should also see the variables of the"
        " place where the procedure was made. Which environment do the parameters extend?",
        variant(misscoping.OnlyParameters, "proc"),
        variant(misscoping.ProcKeepsNothing, "letrec"),
    ),
    mistake(
        "sequential-let",
        "In your let, a right side sees the names to its left. All the right sides of one let belong to the"
        " environment outside it, and the names come into being together, for the body.",
        variant(misscoping.SequentialLet, "many"),
    ),
    mistake(
        "parallel-let*",
        "Your let* behaves like let. In let*, each right side sees the names that were bound before it.",
        variant(misscoping.ParallelLetStar, "let*"),
    ),
    mistake(
        "leaky-let",
        "A binding made by let lives on after its body. It seems that let changes the environment that it was"
        " given, which others are still using. Extending an environment should leave the old one as it was.",
        variant(misscoping.LeakyLet),
        variant(misscoping.LeakyLetBesideCopies, "proc"),
    ),
    mistake(
        "leaky-call",
        "A parameter lives on after its call, and overwrites that of an earlier call. Each call needs"
        " bindings of its own, and must leave the environment that it extends as it was.",
        variant(misscoping.LeakyCall, "proc"),
        variant(misscoping.LeakyCallBesideCopies, "letrec"),
    ),
    mistake(
        "leaky-letrec",
        "The names of a letrec live on after its body. It seems that letrec ties its knot in the environment"
        " that it was given, which others are still using. The circle needs an environment of its own.",
        variant(misscoping.LeakyLetrec, "letrec"),
    ),
    mistake(
        "swapped-operands",
        "An operator gets its operands the wrong way round. Follow the first operand from the parser to the"
        " place where the result is computed.",
        *(variant(Swapped, each, swapped=each) for each in ("-", "/", "greater?", "less?")),
        variant(Swapped, "less?", swapped="- / greater? less?"),
        every_form_counts=True,
    ),
    mistake(
        "eager-if",
        "Your if evaluates both branches before it chooses. The branch that is not chosen must not be"
        " evaluated at all: it may be faulty, or never end.",
        variant(EagerIf),
    ),
    mistake(
        "truthy-numbers",
        "You accept a number as a test. The language that you write in does, but in this one a test must be a"
        " boolean, and anything else is an error.",
        variant(PythonTruth, form="if"),
        variant(PythonTruth, "cond", form="cond"),
        variant(AllButFalse),
        variant(OnlyTrue),
    ),
    mistake(
        "boolean-as-number",
        "You accept a boolean where a number is needed. To Python, True is also the integer 1; in this"
        " language a boolean is never a number, and using it as one is an error.",
        variant(BooleanAsNumber, lax=_ON_NUMBERS),
        variant(BooleanAsNumber, lax="-"),
        variant(BooleanAsNumber, lax="zero?"),
        variant(BooleanAsNumber, "minus", lax="minus"),
        variant(BooleanAsNumber, "+", lax="+ * /"),
        variant(BooleanAsNumber, "less?", lax="equal? greater? less?"),
    ),
    mistake(
        "lazy-operands",
        "An operand is evaluated only if the body uses it. In this language a call evaluates every operand"
        " first, and binds the parameters to values.",
        variant(LazyOperands, "proc"),
    ),
    mistake(
        "non-recursive-letrec",
        "A procedure made by letrec cannot see its own name, so your letrec is a let. Which environment does"
        " its body run in, and is the procedure in it?",
        variant(misscoping.NonRecursiveLetrec, "letrec"),
        variant(misscoping.LetrecAsLetStar, "letrec many"),
    ),
    mistake(
        "no-mutual-recursion",
        "A procedure made by letrec sees itself, but not all its siblings. They should all share one"
        " environment, which holds every one of them.",
        variant(misscoping.EachSeesOnlyItself, "letrec many"),
        variant(misscoping.EachSeesTheEarlier, "letrec many"),
    ),
    mistake(
        "unchecked-arity",
        "A call with the wrong number of operands goes ahead, where it should be an error. Pairing two lists"
        " can drop the end of the longer one without a word.",
        variant(ZippedOperands, "proc many"),
        variant(SpareOperandsIgnored, "proc many"),
    ),
    mistake(
        "floor-division",
        "Your quotient rounds down, and it should round toward zero. The two differ when just one operand is"
        " negative.",
        variant(FloorDivision, "/"),
    ),
    mistake(
        "reversed-list",
        "Your list(...) comes out backwards. Each cons puts an item in front: which must be put on first?",
        variant(ReversedList, "list"),
    ),
    mistake(
        "eager-cond",
        "Your cond evaluates more than it needs. It should try the tests in order, stop at the first that is"
        " true, and evaluate that clause's result alone.",
        *(variant(eager, "cond") for eager in (EveryTestFirst, EveryResultOnTheWay, EveryResultFirst)),
    ),
)
