"""Random programs of `mini-racket`."""

from collections.abc import Sequence

from reference.core.generating import NUMERAL, Generator

_FAULTS = (
    *("(+ #t {})", "(* {} #f)", "(if (< #t {}) 1 2)", "(if (= {} #f) 1 2)"),
    *("(/ {} 0)", "(quotient {} 0)", "(quotient 1/2 {})"),
)


class MiniRacketGenerator(Generator):
    def program(self) -> str:
        names: list[str] = []
        forms = []
        for _ in range(0 if self.entry == "steps" else self.dice.between(0, 3)):
            name, value = self.dice.pick("aab"), self._number(names, self.dice.between(0, 2))
            forms.append(f"(define {name} {value})" if self.dice.chance(0.9) else value)
            names += [name] * forms[-1].startswith("(define")
        last = self._boolean if self.dice.chance(0.3) else self._number
        return " ".join([*forms, last(names, self.dice.between(1, 6))])

    def faults(self) -> Sequence[tuple[str, str]]:
        unbound = () if self.entry == "steps" else ("b", "z")  # small steps are for closed expressions
        return [(NUMERAL, fault) for fault in (*_FAULTS, *unbound)]

    def _number(self, names: Sequence[str], size: int) -> str:
        if size <= 0:
            if names and self.dice.chance(0.6):
                return self.dice.pick(names)
            return f"{self.integer()}/{self.dice.between(2, 5)}" if self.dice.chance(0.1) else self.integer()
        if self.dice.chance(0.25):
            test, *branches = self.dice.shares(size, 3)
            parts = [self._test(names, test), *(self._number(names, share) for share in branches)]
            return f"(if {' '.join(parts)})"
        return self._operation(("+", "-", "*", "/", "quotient"), names, size)

    def _boolean(self, names: Sequence[str], size: int) -> str:
        return self._operation(("<", ">", "<=", ">=", "="), names, size)

    def _test(self, names: Sequence[str], size: int) -> str:
        if self.dice.chance(0.4):
            return self.dice.pick(("#t", "#f", "0"))
        return (self._boolean if self.dice.chance(0.7) else self._number)(names, size)

    def _operation(self, operators: Sequence[str], names: Sequence[str], size: int) -> str:
        left, right = (self._number(names, share) for share in self.dice.shares(size, 2))
        # Equal operands tell < from <=, and make 0.
        return f"({self.dice.pick(operators)} {left} {left if self.dice.chance(0.15) else right})"
