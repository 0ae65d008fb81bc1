"""Well-typed random programs, with so few names that they keep shadowing and capturing each other."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from reference.core.generating import NUMERAL, Dice, Generator
from reference.expressions.dialects import Dialect

NUMBER, BOOLEAN = "number", "boolean"
OPAQUE = "a procedure that is passed around, but not called"


@dataclass(frozen=True)
class ListOf:
    item: Type


@dataclass(frozen=True)
class Arrow:
    parameters: tuple[Type, ...]
    result: Type
    countdown: str = ""
    """For a recursive procedure, the first operand that makes it end."""


Type = str | ListOf | Arrow
Scope = Mapping[str, Type]
Form = Callable[[Type, Scope, int], str]

_SIGNATURES: Mapping[str, tuple[int, Type]] = {
    **dict.fromkeys(("-", "+", "*", "/"), (2, NUMBER)),
    **dict.fromkeys(("equal?", "greater?", "less?"), (2, BOOLEAN)),
    "minus": (1, NUMBER),
    "zero?": (1, BOOLEAN),
}
# What each fault needs of the language, and the text that takes the place of a number.
_FAULTS = (
    *(("", name) for name in "abc"),
    ("", "-(zero?(0), {})"),
    ("", "-({}, zero?(1))"),
    ("", "if zero?(zero?({})) then 1 else 2"),
    ("", "if {} then 3 else 4"),
    ("proc", "({} 5)"),
    ("proc", "-(proc (a) a, {})"),
    ("proc", "(proc (c) {} (6 7))"),
    ("proc", "let f = proc (a) c in (proc (c) (f 0) {})"),
    ("many", "(proc (a) a {} 8)"),
    ("many", "(proc (a) {})"),
    ("minus", "minus(zero?({}))"),
    ("+", "+({}, zero?(0))"),
    ("+", "*(zero?(0), {})"),
    ("/", "/({}, 0)"),
    ("less?", "if less?(zero?(0), {}) then 1 else 2"),
    ("less?", "if equal?({}, zero?(1)) then 1 else 2"),
    ("car", "car(emptylist)"),
    ("car", "car({})"),
    ("cdr", "car(cdr(cdr(list({}))))"),
    ("cond", "cond zero?(1) ==> {} end"),
    ("cond", "cond {} ==> 1 zero?(0) ==> 2 end"),
    ("unpack", "unpack a b = list({}) in a"),
)


class ExpressionGenerator(Generator):
    def __init__(self, dice: Dice, entry: str, dialect: Dialect) -> None:
        super().__init__(dice, entry)
        self._dialect, self._has = dialect, dialect.has

    def program(self) -> str:
        observed: Mapping[str, Type] = {"captured": OPAQUE, "sharing": ListOf(OPAQUE)}
        goal = observed.get(self.entry) or self._data_type()
        scope = {name: NUMBER for name, _ in self._dialect.initial}
        return self._expression(goal, scope, self.dice.between(2, 9))

    def faults(self) -> Sequence[tuple[str, str]]:
        if self.entry == "translate":
            return [(NUMERAL, name) for name in "abc"]
        return [(NUMERAL, fault) for needs, fault in _FAULTS if not needs or needs in self._has]

    def _expression(self, goal: Type, scope: Scope, size: int) -> str:
        if size <= 0:
            return self._leaf(goal, scope)
        has, callable_here = self._has, any(self._callable(goal, scope))
        forms: list[tuple[int, Form]] = [
            (8 if len(scope) > 1 else 20, self._let),
            (8 if scope else 3, self._introduction),
            (2, self._if),
            (10 * callable_here, self._call_by_name),
            (14 * callable_here, self._call_under_a_shadow),
            (3 * ("proc" in has), self._call),
            ((2 + 5 * (self.entry == "sharing")) * ("letrec" in has and size > 2), self._letrec),
            (4 * ("cond" in has), self._cond),
            (6 * ("let*" in has), self._let_star),
            (2 * ("unpack" in has), self._unpack),
            (2 * ("car" in has), self._car),
        ]
        return self.dice.weighted(forms)(goal, scope, size)

    def _leaf(self, goal: Type, scope: Scope) -> str:
        names = [name for name, held in scope.items() if _fits(held, goal)]
        if names and self.dice.chance(0.8):
            return self.dice.pick(names)
        if goal == NUMBER:
            return self.integer()
        if goal == BOOLEAN and "true" in self._has and self.dice.chance(0.6):
            return self.dice.pick(("true", "false"))
        return self._introduction(goal, scope, 0)

    def _body(self, goal: Type, scope: Scope, size: int, names: Sequence[str]) -> str:
        """An expression that mostly uses the names: a binding that nobody reads shows no mistake."""
        body = self._expression(goal, scope, size)
        for name in names:
            held = scope[name]
            if goal != NUMBER or re.search(rf"\b{name}\b", body) or self.dice.chance(0.25):
                continue
            if held == NUMBER:
                body = f"-({body}, {name})"
            elif held == BOOLEAN:
                body = f"if {name} then {body} else {self._leaf(NUMBER, scope)}"
            elif isinstance(held, Arrow) and held.result == NUMBER:
                body = f"-({self._call_of(name, held, scope, 0)}, {body})"
        return body

    def _several(self, goals: Sequence[Type], scope: Scope, size: int) -> list[str]:
        sizes = self.dice.shares(size, len(goals))
        return [self._expression(goal, scope, share) for goal, share in zip(goals, sizes, strict=False)]

    # Forms that make a value of the type

    def _introduction(self, goal: Type, scope: Scope, size: int) -> str:
        if goal == OPAQUE:
            goal = self._arrow_to(NUMBER)
        if isinstance(goal, Arrow):
            names = self._names_for(goal.parameters)
            outer = [self.dice.pick(list(scope))] if scope else []
            body = self._body(goal.result, _with(scope, names, goal.parameters), size - 1, [*outer, *names])
            return f"proc ({self._dialect.separator.join(names)}) {body}"
        if isinstance(goal, ListOf):
            return self._list(goal, scope, size)
        if goal == BOOLEAN and "null?" in self._has and self.dice.chance(0.4):
            return f"null?({self._expression(ListOf(NUMBER), scope, size - 1)})"
        operator = self.dice.pick(
            [op for op, (_, gives) in _SIGNATURES.items() if gives == goal and op in self._has]
        )
        operands = self._several([NUMBER] * _SIGNATURES[operator][0], scope, size)
        if operator == "zero?" and self.dice.chance(0.3):  # few numbers are 0 by chance
            operands = ["0"]
        return f"{operator}({', '.join(operands)})"

    def _list(self, goal: ListOf, scope: Scope, size: int) -> str:
        shape = self.dice.weighted(
            [(5, "list"), (4 * (size > 0), "cons"), (size > 0, "cdr"), (1, "emptylist")]
        )
        parts: Mapping[str, Sequence[Type]] = {
            "list": [goal.item] * self.dice.between(0, 4),
            "cons": [goal.item, goal],
            "cdr": [goal],
        }
        return f"{shape}({', '.join(self._several(parts[shape], scope, size))})" if shape in parts else shape

    # Forms that suit any type

    def _if(self, goal: Type, scope: Scope, size: int) -> str:
        return "if {} then {} else {}".format(*self._several([BOOLEAN, goal, goal], scope, size))

    def _cond(self, goal: Type, scope: Scope, size: int) -> str:
        parts = self._several([BOOLEAN, goal] * self.dice.between(2, 3), scope, size)
        if self.dice.chance(0.5):
            parts[-2] = self._leaf(BOOLEAN, {})
        clauses = (f"{test} ==> {result}" for test, result in zip(parts[::2], parts[1::2], strict=True))
        return f"cond {' '.join(clauses)} end"

    def _car(self, goal: Type, scope: Scope, size: int) -> str:
        return f"car({self._expression(ListOf(goal), scope, size - 1)})"

    def _let(self, goal: Type, scope: Scope, size: int) -> str:
        types = [self._any_type(goal) for _ in range(self._how_many())]
        names, values = self._names_for(types), self._several(types, scope, size // 2)
        bindings = "".join(f" {name} = {value}" for name, value in zip(names, values, strict=True))
        return f"let{bindings} in {self._body(goal, _with(scope, names, types), size * 2 // 3, names)}"

    def _let_star(self, goal: Type, scope: Scope, size: int) -> str:
        bindings = ""
        for _ in range(self.dice.between(0, 3)):
            held = self._any_type(goal)
            [name] = self._names_for([held])
            bindings += f" {name} = {self._expression(held, scope, size // 4)}"
            scope = {**scope, name: held}
        return f"let*{bindings} in {self._expression(goal, scope, size // 2)}"

    def _unpack(self, goal: Type, scope: Scope, size: int) -> str:
        types = [NUMBER] * self.dice.between(1, 3)
        names, items = self._names_for(types), self._several(types, scope, size // 2)
        body = self._expression(goal, _with(scope, names, types), size // 2)
        return f"unpack {' '.join(names)} = list({', '.join(items)}) in {body}"

    def _call(self, goal: Type, scope: Scope, size: int) -> str:
        """The operator is computed, so a closure is called outside the scope that made it."""
        arrow = self._arrow_to(goal)
        parts = [
            self._expression(arrow, scope, size * 2 // 3),
            *self._several(arrow.parameters, scope, size // 3),
        ]
        return f"({' '.join(parts)})"

    def _call_by_name(self, goal: Type, scope: Scope, size: int) -> str:
        return self._call_of(*self.dice.pick(list(self._callable(goal, scope))), scope, size)

    def _call_under_a_shadow(self, goal: Type, scope: Scope, size: int) -> str:
        """The caller binds anew a name that the procedure may have captured."""
        name = self.dice.pick([name for name, held in scope.items() if held == NUMBER and name != "n"] or "a")
        value, call = self.integer(), self._call_by_name(goal, {**scope, name: NUMBER}, size - 1)
        return self.dice.pick((f"let {name} = {value} in {call}", f"(proc ({name}) {call} {value})"))

    def _call_of(self, name: str, arrow: Arrow, scope: Scope, size: int) -> str:
        operands = self._several(arrow.parameters, scope, size // 2)
        if arrow.countdown:
            operands[0] = arrow.countdown
        return f"({' '.join([name, *operands])})"

    def _letrec(self, goal: Type, scope: Scope, size: int) -> str:
        """Each procedure stops at 0, and else calls itself or a sibling with one less."""
        names = self.dice.distinct("fgh", self._how_many())
        parameters = ["n", *self._names_for([NUMBER] * (self._how_many() > 1))]
        types = (NUMBER,) * len(parameters)

        def seeing(held: Type, outer: Scope) -> Scope:
            return _with(outer, names, [held] * len(names))

        inside = _with(scope, parameters, types)
        bindings = ""
        for name in names:
            last = self._expression(goal, seeing(OPAQUE, inside), size // 6)
            recurring = seeing(Arrow(types, goal, "-(n, 1)"), inside)
            earlier = self._body(goal, recurring, size // 5, [self.dice.pick(names), "n"])
            heading = self._dialect.separator.join(parameters)
            bindings += f" {name}({heading}) = if zero?(n) then {last} else {earlier}"
        outside = seeing(Arrow(types, goal, str(self.dice.between(1, 3))), scope)
        return f"letrec{bindings} in {self._body(goal, outside, 1 + size // 4, names[:1])}"

    # Types and names

    def _callable(self, goal: Type, scope: Scope) -> Iterator[tuple[str, Arrow]]:
        return (
            (name, held) for name, held in scope.items() if isinstance(held, Arrow) and held.result == goal
        )

    def _data_type(self) -> Type:
        lists = "list" in self._has
        types: list[tuple[int, Type]] = [(16, NUMBER), (2, BOOLEAN), (5 * lists, ListOf(NUMBER))]
        return self.dice.weighted([*types, (lists, ListOf(BOOLEAN)), (lists, ListOf(ListOf(NUMBER)))])

    def _any_type(self, goal: Type) -> Type:
        if "proc" in self._has and self.dice.chance(0.3):
            return self._arrow_to(NUMBER if isinstance(goal, Arrow) else goal)
        return self._data_type()

    def _arrow_to(self, result: Type) -> Arrow:
        takes_procedure = self.dice.chance(0.15)
        parameters = [self._data_type() for _ in range(self._how_many())]
        if parameters and takes_procedure:
            parameters[0] = Arrow((NUMBER,), NUMBER)
        return Arrow(tuple(parameters), result)

    def _how_many(self) -> int:
        return self.dice.weighted([(1, 0), (9, 1), (7, 2), (1, 3)]) if "many" in self._has else 1

    def _names_for(self, types: Sequence[Type]) -> list[str]:
        names: list[str] = []
        for held in types:
            pool = "ffggh" if isinstance(held, Arrow) else "aaabbc"
            names.append(self.dice.pick([name for name in pool if name not in names]))
        return names


def _with(scope: Scope, names: Sequence[str], types: Sequence[Type]) -> Scope:
    return {**scope, **dict(zip(names, types, strict=True))}


def _fits(held: Type, goal: Type) -> bool:
    return held == goal or (goal == OPAQUE and isinstance(held, Arrow))
