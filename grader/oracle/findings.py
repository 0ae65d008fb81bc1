"""The records of `grader audit --json`."""

import msgspec

from grader.results.result import GroupScore


class Gap(msgspec.Struct, frozen=True):
    """A form of a mistake that passes every case."""

    id: str
    message: str
    counts: bool  # false where the cases catch another form of it
    group: str  # where the case would fit
    program: str
    case: str  # YAML, ready to paste


class Contested(msgspec.Struct, frozen=True):
    where: str
    name: str
    point: str
    message: str


class Duplicate(msgspec.Struct, frozen=True):
    where: str
    name: str
    first: str


class Undeclared(msgspec.Struct, frozen=True):
    """A faulty program in a case that does not say so, which may be a slip of the pen."""

    where: str
    name: str
    kind: str


class Starter(msgspec.Struct, frozen=True):
    score: float | None
    problem: str
    groups: tuple[GroupScore, ...]  # those in which it earns something


class Audit(msgspec.Struct, frozen=True):
    exercise: str
    max_score: float
    caught: tuple[str, ...] = ()
    missed: tuple[str, ...] = ()
    gaps: tuple[Gap, ...] = ()
    contested: tuple[Contested, ...] = ()
    unused_rules: tuple[str, ...] = ()
    duplicates: tuple[Duplicate, ...] = ()
    undeclared_errors: tuple[Undeclared, ...] = ()
    starter: Starter | None = None

    @property
    def is_sound(self) -> bool:
        return not self.missed and not self.contested
