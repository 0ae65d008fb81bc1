"""emptylist, cons, car, cdr, null? and list, from exercises 3.9 and 3.10 of EOPL."""

from collections.abc import Mapping, Sequence

from reference.core.catalogue import mistake, variant
from reference.expressions.evaluator import Evaluator
from reference.expressions.feature import Feature
from reference.expressions.generator import Choices, ExpressionGenerator, Holding, Scope, Type
from reference.expressions.primitives import Operation, Primitive, PrimitiveRules
from reference.expressions.values import ANY, BOOLEAN, EMPTY, LIST, NUMBER, PROCEDURE, Cons, Value, list_of


def cons(run: Evaluator, exp: Operation, car: Value, cdr: Value) -> Cons:
    if type(cdr) not in LIST.types:
        run.contested.add("improper-pair")
    return Cons(car, cdr)


def car_or_cdr(run: Evaluator, exp: Operation, items: Value) -> Value:
    if items is EMPTY:
        raise run.stuck("empty-list", f"the empty list has no `{exp.word}`", exp)
    return getattr(items, exp.word)


def is_null(run: Evaluator, exp: Operation, value: Value) -> bool:
    if type(value) not in LIST.types:
        run.contested.add("null-of-non-list")
    return value is EMPTY


EMPTYLIST = Primitive("emptylist", "emptylist", (), lambda run, exp: EMPTY)
CONS = Primitive("cons", "cons", (ANY, ANY), cons)
LIST_OF = Primitive("list", "list", None, lambda run, exp, *items: list_of(items))


class ListGenerator(ExpressionGenerator):
    def goal(self) -> Type:
        return Holding(LIST, PROCEDURE) if self.entry == "sharing" else super().goal()

    def data_types(self) -> list[tuple[int, Type]]:
        numbers = Holding(LIST, NUMBER)
        return [*super().data_types(), (5, numbers), (1, Holding(LIST, BOOLEAN)), (1, Holding(LIST, numbers))]

    def choices(self, goal: Type, scope: Scope, size: int) -> Choices:
        return [*super().choices(goal, scope, size), (2, self.car)]

    def car(self, goal: Type, scope: Scope, size: int) -> str:
        return f"car({self.expression(Holding(LIST, goal), scope, size - 1)})"

    def introduction(self, goal: Type, scope: Scope, size: int) -> str:
        if goal == BOOLEAN and self.random.chance(0.4):
            return f"null?({self.expression(Holding(LIST, NUMBER), scope, size - 1)})"
        if not (isinstance(goal, Holding) and goal.sort is LIST):
            return super().introduction(goal, scope, size)
        word = self.random.weighted(
            [(5, "list"), (4 * (size > 0), "cons"), (size > 0, "cdr"), (1, "emptylist")]
        )
        parts: Mapping[str, Sequence[Type]] = {
            "list": [goal.item] * self.random.pick((0, 1, 1, 2, 3, 4)),
            "cons": [goal.item, goal],
            "cdr": [goal],
        }
        return f"{word}({', '.join(self.several(parts[word], scope, size))})" if word in parts else word


class ReversedList(PrimitiveRules):
    def apply_primitive(self, exp: Operation, arguments: list[Value]) -> Value:
        return super().apply_primitive(exp, arguments[::-1] if exp.word == "list" else arguments)


FEATURE = Feature(
    "lists",
    "emptylist, cons, car, cdr, null? and list",
    primitives=[
        EMPTYLIST,
        CONS,
        Primitive("car", "car", (LIST,), car_or_cdr),
        Primitive("cdr", "cdr", (LIST,), car_or_cdr),
        Primitive("null?", "null?", (ANY,), is_null),
        LIST_OF,
    ],
    generator=ListGenerator,
    faulty_templates=["car(emptylist)", "car({})", "car(cdr({}))", "car(cdr(cdr(list({}))))"],
    atoms=lambda has: [EMPTYLIST()],
    corners=[
        "null?(emptylist)",
        "null?(cons(0, emptylist))",
        "null?(cons(emptylist, emptylist))",
        "null?(list($a, $b, $c))",
        "null?(cdr(cons($a, emptylist)))",
        "cons(list(), cdr(list($a)))",
        "cons(car(list(list($a), $b)), cdr(list($a, $b, $c)))",
        "let a = cons($a, emptylist) in cons(cons($b, a), cons(cdr(a), a))",
    ],
    mistakes=[
        mistake(
            "reversed-list",
            "Your `list` comes out backwards. Each `cons` puts an item in front: which must be put on first?",
            variant(ReversedList),
        )
    ],
    probes=["list(1, 2)", "list(3, 4, 5)"],
    contested_points={
        "improper-pair": "cons onto something that is not a list",
        "null-of-non-list": "null? of something that is not a list",
    },
)
