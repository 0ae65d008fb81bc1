"""The language `while`, and the generator of its programs."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from reference.core.answers import Entry
from reference.core.generating import NUMERAL
from reference.core.language import Language
from reference.core.parsing import Parser, grammar_of
from reference.core.trees import Node, descendants, free_names
from reference.infix.rules import ARITHMETIC_RULES, OPERATORS, InfixGenerator
from reference.while_ import mistakes
from reference.while_.rules import OTHER_ORDERS, Rules
from reference.while_.syntax import BUILDERS, Assign, shrinks

_RULES = ARITHMETIC_RULES | {"apply", "assign", "sequence", "while-turn", "while-done"}


class WhileGenerator(InfixGenerator):
    corners = (
        "a = $big b = a * a - $a c = +(a, 1)",
        "a = 0 b = a c = $a - $b - $c * b",
        "n = + a = $a while (n) { n = 0 }",
        "a = $a b = a($b, $c)",
        "n = $big while (n - $big) { n = 0 }",
    )

    def program(self) -> str:
        self._numbers: list[str] = []
        self._operators: list[str] = []
        return self._instructions(self.random.between(2, 5), counters="nk")

    def faults(self) -> Sequence[tuple[str, str]]:
        return [
            (NUMERAL, fault) for fault in ("z", "({} + z)", "+(*, {})", "-({}, +)", "a({}, 1)", "h({}, 1)")
        ]

    def applied(self, operator: str, left: str, right: str) -> str:
        if self.random.chance(0.35):
            return f"{self.random.pick([operator, *self._operators])}({left}, {right})"
        return super().applied(operator, left, right)

    def _instructions(self, count: int, counters: str) -> str:
        return " ".join(self._instruction(counters) for _ in range(count))

    def _instruction(self, counters: str) -> str:
        if counters and self.random.chance(0.3):
            return self._loop(counters[0], counters[1:])
        if self.random.chance(0.15):
            value, name = self.random.pick(["+", "-", "*", *self._operators]), self.random.pick("fg")
            self._operators.append(name)
        else:
            value, name = self.arithmetic(self._numbers, self.random.between(0, 3)), self.random.pick("abc")
            self._numbers.append(name)
        return f"{name} = {value}"

    def _loop(self, counter: str, others: str) -> str:
        first, test, following = self.counting(counter)
        self._numbers.append(counter)
        body = self._instructions(self.random.between(1, 2), others)
        return f"{counter} = {first} while ({test}) {{ {body} {counter} = {following} }}"


class WhileLanguage(Language):
    family = "while"
    comment = "#"
    bases: ClassVar = {"while": "global variables, arithmetic and loops"}
    _entries: Mapping[str, Entry] = {
        "run": Entry(Rules, _RULES, mistakes.MISTAKES, mistakes.PROBES, OTHER_ORDERS)
    }
    _generator = WhileGenerator
    _shrinks = staticmethod(shrinks)

    def _make_parser(self) -> Parser:
        return Parser(grammar_of("reference.while_", "reference.infix"), BUILDERS, before_expression="x =")

    def _never_bound(self, tree: Node) -> set[str]:
        assigned = {part.name for part in descendants(tree) if isinstance(part, Assign)}
        return set(free_names(tree)) - assigned - OPERATORS.keys()
