"""An exercise as it was written, before an oracle has answered it."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from grader.exercise.problems import Line
from grader.exercise.yaml_nodes import Node, Scalar
from grader.suite.suite import Comparison, Limits

_COMPARISONS: dict[str, Comparison] = {"translate": "tokens", "steps": "steps", "captured": "names"}


@dataclass(frozen=True)
class WrittenCase:
    line: Line
    name: str
    program: str
    written: Scalar  # the program, as it stands in the file
    expect: Node | None
    error: str
    hidden: bool
    hint: str


@dataclass(frozen=True)
class WrittenGroup:
    line: Line
    line_of: Callable[[str], Line]  # where a key stands
    name: str
    language: str  # empty for an own reference
    entry: str
    points: Fraction | None
    cases: tuple[WrittenCase, ...]
    generate: int
    hidden: bool
    hint: str
    answer_file: str

    @property
    def comparison(self) -> Comparison:
        return "variables" if self.language == "while" else _COMPARISONS.get(self.entry, "value")

    @property
    def share(self) -> Fraction:
        return Fraction(1) if self.points is None else self.points / (len(self.cases) + bool(self.generate))


@dataclass(frozen=True)
class Exercise:
    path: Path
    title: str
    module: str
    limits: Limits
    strict_errors: bool
    seed: str
    out_of_scope: dict[str, Line]
    groups: tuple[WrittenGroup, ...]
    solutions: tuple[Path, ...]  # the instructor's own references
    included: tuple[Path, ...]

    def model_answer(self, group: WrittenGroup) -> Path:
        return self.path.parent / "solution" / group.answer_file
