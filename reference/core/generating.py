"""What every language's generator of random programs is built on."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from random import Random
from string import Template
from typing import TypeVar

_T = TypeVar("_T")

NUMERAL = r"(?<![\w/-])-?[0-9]+(?![\w/])"


class RandomSource:
    """Seeded random choices. They use `random()` alone, whose sequence Python promises never to change."""

    def __init__(self, seed: int) -> None:
        self._uniform = Random(seed).random

    def chance(self, probability: float) -> bool:
        return self._uniform() < probability

    def between(self, lowest: int, highest: int) -> int:
        return lowest + int(self._uniform() * (highest - lowest + 1))

    def pick(self, choices: Sequence[_T]) -> _T:
        return choices[self.between(0, len(choices) - 1)]

    def weighted(self, choices: Sequence[tuple[int, _T]]) -> _T:
        return self.pick([choice for weight, choice in choices for _ in range(weight)])

    def distinct(self, choices: Sequence[_T], count: int) -> list[_T]:
        left = list(choices)
        return [left.pop(self.between(0, len(left) - 1)) for _ in range(count)]

    def shares(self, size: int, count: int) -> list[int]:
        """Split what is left of a form's size among its parts."""
        points = sorted(self.between(0, max(size - 1, 0)) for _ in range(count - 1))
        return [end - start for start, end in zip([0, *points], [*points, max(size - 1, 0)], strict=True)]


class Generator(ABC):
    """Writes programs that mostly have a value. Those that do not are thrown away."""

    corners: Sequence[str] = ()
    """Edge cases that chance seldom reaches. $a, $b and $c are small numbers, and $big is large."""

    def __init__(self, random: RandomSource, entry: str) -> None:
        self.random = random
        self.entry = entry

    @abstractmethod
    def program(self) -> str: ...

    @abstractmethod
    def faults(self) -> Sequence[tuple[str, str]]:
        """Return patterns of text, each with a faulty text to put in its place. `{}` is what was there."""

    def integer(self) -> str:
        return self.big() if self.random.chance(0.01) else str(self.random.between(-9, 12))

    def big(self) -> str:
        """Write an odd number of 24 digits, which neither a float nor a machine word can hold."""
        return "".join(str(self.random.between(10**7, 10**8 - 1) | 1) for _ in range(3))

    def corner_programs(self) -> list[str]:
        """Write every corner with fresh numbers, in a random order."""
        programs = []
        for corner in self.random.distinct(self.corners, len(self.corners)):
            a, b, c = self.random.distinct(range(2, 60), 3)
            programs.append(Template(corner).substitute(a=a, b=b, c=c, big=self.big()))
        return programs
