"""Random programs of `while`."""

from collections.abc import Sequence

from reference.core.generating import NUMERAL
from reference.infix.generator import InfixGenerator


class WhileGenerator(InfixGenerator):
    def program(self) -> str:
        self._numbers: list[str] = []
        self._operators: list[str] = []
        return self._instructions(self.dice.between(2, 5), counters="nk")

    def faults(self) -> Sequence[tuple[str, str]]:
        return [
            (NUMERAL, fault) for fault in ("z", "({} + z)", "+(*, {})", "-({}, +)", "a({}, 1)", "h({}, 1)")
        ]

    def applied(self, operator: str, left: str, right: str) -> str:
        if self.dice.chance(0.35):
            return f"{self.dice.pick([operator, *self._operators])}({left}, {right})"
        return super().applied(operator, left, right)

    def _instructions(self, count: int, counters: str) -> str:
        return " ".join(self._instruction(counters) for _ in range(count))

    def _instruction(self, counters: str) -> str:
        if counters and self.dice.chance(0.3):
            return self._loop(counters[0], counters[1:])
        if self.dice.chance(0.15):
            value, name = self.dice.pick(["+", "-", "*", *self._operators]), self.dice.pick("fg")
            self._operators.append(name)
        else:
            value, name = self.arithmetic(self._numbers, self.dice.between(0, 3)), self.dice.pick("abc")
            self._numbers.append(name)
        return f"{name} = {value}"

    def _loop(self, counter: str, others: str) -> str:
        first, test, following = self.counting(counter)
        self._numbers.append(counter)
        body = self._instructions(self.dice.between(1, 2), others)
        return f"{counter} = {first} while ({test}) {{ {body} {counter} = {following} }}"
