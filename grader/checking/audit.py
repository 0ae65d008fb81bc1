"""Audit an exercise: what its cases would let through, and what they should not ask."""

from collections.abc import Iterator

from grader.checking.grading import grade_submission
from grader.exercise.exercise import Exercise
from grader.exercise.locate import starter_folder
from grader.judge.scoring import rounded
from grader.oracle.findings import Audit, Duplicate, Starter, Undeclared
from grader.oracle.registry import oracle_for
from grader.submissions.single import read_submission
from grader.suite.suite import Suite
from grader.suite.values import Error


def audit(exercise: Exercise, suite: Suite) -> Audit:
    findings = Audit(
        exercise=suite.title,
        max_score=rounded(suite.points),
        duplicates=tuple(_duplicates(exercise)),
        undeclared_errors=tuple(_undeclared_errors(exercise, suite)),
        starter=_starter(exercise, suite),
    )
    with oracle_for(suite) as oracle:
        return oracle.audit(exercise, findings)


def _duplicates(exercise: Exercise) -> Iterator[Duplicate]:
    """Yield the cases that repeat another but for white space. One may be there for its comment."""
    first_with: dict[tuple[str, ...], str] = {}
    for group in exercise.groups:
        for case in group.cases:
            pieces = case.program.replace("(", " ( ").replace(")", " ) ").replace(",", " , ").split()
            key = (group.entry, group.answer_file, *pieces)
            if key in first_with:
                yield Duplicate(str(case.line), case.name, first_with[key])
            first_with.setdefault(key, str(case.line))


def _undeclared_errors(exercise: Exercise, suite: Suite) -> Iterator[Undeclared]:
    for written, group in zip(exercise.groups, suite.groups, strict=True):
        for case, answered in zip(written.cases, group.cases, strict=False):  # a generated case comes last
            if not case.error and isinstance(expected := answered.trials[0].expected, Error):
                yield Undeclared(str(case.line), case.name, expected.kind)


def _starter(exercise: Exercise, suite: Suite) -> Starter | None:
    if not (folder := starter_folder(exercise.path)).is_dir():
        return None
    result = grade_submission(suite, read_submission(folder, suite.wanted), oracle=oracle_for)
    return Starter(result.score, result.problem, tuple(group for group in result.groups if group.score))
