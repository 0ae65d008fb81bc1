"""Random arithmetic, and loops that end."""

from collections.abc import Sequence

from reference.core.generating import Generator


class InfixGenerator(Generator):
    def arithmetic(self, names: Sequence[str], size: int) -> str:
        if size <= 0:
            return self.dice.pick(names) if names and self.dice.chance(0.7) else self.integer()
        left, right = (self.arithmetic(names, share) for share in self.dice.shares(size, 2))
        return self.applied(self.dice.pick("+--*"), left, right)

    def applied(self, operator: str, left: str, right: str) -> str:
        return f"({left} {operator} {right})"

    def counting(self, counter: str) -> tuple[int, str, str]:
        """A loop's first value, its test and its next value. It counts up or down, for up to three turns."""
        turns, step, last = self.dice.between(0, 3), self.dice.pick((1, -1)), self.dice.pick((0, 0, 2, -1))
        test = f"{counter} - {last}" if last else counter
        return last - turns * step, test, f"{counter} {'+' if step > 0 else '-'} 1"
