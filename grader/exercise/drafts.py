"""An exercise as it was written, before the reference has answered it."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from grader.exercise.document import Node, Scalar
from grader.exercise.problems import Line
from grader.suite.records import Comparison, Limits
from reference import Language

_COMPARISONS: dict[str, Comparison] = {"translate": "tokens", "steps": "steps", "captured": "names"}


@dataclass(frozen=True)
class CaseDraft:
    line: Line
    name: str
    program: str
    written: Scalar  # the program, as it stands in the file
    expect: Node | None
    error: str
    hidden: bool
    hint: str


@dataclass(frozen=True)
class GroupDraft:
    line: Line
    name: str
    language: Language | None  # None for an own reference
    entry: str
    points: Fraction | None
    cases: tuple[CaseDraft, ...]
    generate: int
    hidden: bool
    hint: str
    answer_file: str

    @property
    def comparison(self) -> Comparison:
        is_while = self.language is not None and self.language.family == "while"
        return "variables" if is_while else _COMPARISONS.get(self.entry, "value")

    @property
    def share(self) -> Fraction:
        return Fraction(1) if self.points is None else self.points / (len(self.cases) + bool(self.generate))


@dataclass(frozen=True)
class Draft:
    path: Path
    title: str
    module: str
    limits: Limits
    strict_errors: bool
    seed: str
    out_of_scope: frozenset[str]
    groups: tuple[GroupDraft, ...]
    language: Language | None  # with the features of every group, as the students' one module has
    solution: Path | None  # the instructor's own reference
    included: tuple[Path, ...]

    @property
    def is_nameless(self) -> bool:
        return any(group.comparison == "tokens" for group in self.groups)

    def model_answer(self, group: GroupDraft) -> Path:
        return self.path.parent / "solution" / group.answer_file
