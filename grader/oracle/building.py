"""Build a Suite from an Exercise, by asking its oracle for every answer."""

import hashlib
from collections.abc import Iterator
from fractions import Fraction

from msgspec.structs import replace

from grader.errors import InputError
from grader.exercise.exercise import Exercise, WrittenCase, WrittenGroup
from grader.exercise.expected_values import denotes, shown
from grader.exercise.locate import starter_sources
from grader.exercise.problems import Problems
from grader.judge.scoring import rounded
from grader.judge.verdicts import show_expected
from grader.oracle.interface import Oracle, Progress
from grader.oracle.registry import oracle_for
from grader.submissions.single import read_submission
from grader.suite.suite import Case, Group, Solution, Suite, Trial, Withheld
from grader.suite.values import AnyValue, Error, Expected
from grader.text import decode, one_line


def build_suite(exercise: Exercise, *, for_students: bool = False, progress: Progress) -> Suite:
    """Answer every case. A Suite for students has other random programs, and no hidden case or solution."""
    outline = _outline(exercise)
    with oracle_for(outline) as oracle:
        oracle.check(exercise)
        oracle.suite = replace(outline, groups=tuple(_answered_groups(exercise, oracle)))
        groups = _with_generated(exercise, oracle, for_students, progress)
        suite = replace(outline, groups=groups, **oracle.known_mistakes(exercise.out_of_scope)._asdict())
    return _without_secrets(exercise, suite) if for_students else suite


def _outline(exercise: Exercise) -> Suite:
    """Return the Suite as far as the file says it: its groups have no cases yet."""
    return Suite(
        title=exercise.title,
        groups=tuple(
            Group(group.name, (), group.language, group.entry, group.comparison, group.answer_file)
            for group in exercise.groups
        ),
        module=exercise.module,
        limits=exercise.limits,
        strict_errors=exercise.strict_errors,
        given={
            path.name: decode(path.read_bytes())
            for path in starter_sources(exercise.path)
            if path.name != exercise.module
        },
        solutions=tuple(_solutions(exercise)),
    )


def _solutions(exercise: Exercise) -> Iterator[Solution]:
    for path in exercise.solutions:
        submission = read_submission(path, [path.name])
        if submission.module is None:
            raise InputError(f"{path}: {submission.problem}")
        yield Solution(path.as_posix(), submission.module, submission.files)


def _answered_groups(exercise: Exercise, oracle: Oracle) -> list[Group]:
    problems, groups = Problems(), []
    for written, group in zip(exercise.groups, oracle.suite.groups, strict=True):
        cases = []
        for case, answer in zip(written.cases, oracle.answer(exercise, written), strict=True):
            with problems.noted():
                if isinstance(answer, InputError):
                    raise answer
                _check_against_written(case, answer.expected, group)
                trial = answer if case.hidden else oracle.explained(group, answer)
                trial = replace(trial, expected=Error(case.error)) if case.error else trial
                cases.append(
                    Case(case.name, str(written.share), (trial,), hidden=case.hidden, hint=case.hint)
                )
        groups.append(replace(group, cases=tuple(cases)))
    problems.raise_any()
    return groups


def _check_against_written(case: WrittenCase, expected: Expected, group: Group) -> None:
    """Raise an InputError unless the oracle's answer is the one that the case's author wrote."""
    if case.expect is not None:
        line, written = case.expect.line, f"expect: {shown(case.expect)}"
        agrees = not isinstance(expected, Error | AnyValue) and denotes(
            case.expect, expected, group.comparison
        )
    else:
        line, written = case.line, f"error: {case.error}"
        agrees = not case.error or (isinstance(expected, Error) and case.error in ("any", expected.kind))
    if not agrees:
        raise line.error(
            f"the case says `{one_line(written, 200)}`, but for `{one_line(case.program)}` the reference"
            f" gives {one_line(show_expected(expected, group.comparison), 200)}. Correct the case."
        )


def _with_generated(
    exercise: Exercise, oracle: Oracle, for_students: bool, progress: Progress
) -> tuple[Group, ...]:
    """Return the oracle's groups, each with its generated case at the end."""
    groups = {group.name: group for group in oracle.suite.groups}
    secrets = {case.program for group in exercise.groups for case in group.cases if case.hidden}
    for written in sorted(
        (each for each in exercise.groups if each.generate), key=lambda each: not each.hidden
    ):
        group, is_public = groups[written.name], for_students and not written.hidden
        trials = oracle.generate(group, _seed(exercise, written, is_public), written.generate, progress)
        if is_public:
            # A handout has no oracle to derive a failing program later.
            trials = [each for each in trials if each.program not in secrets] or trials
            trials = [oracle.explained(group, trial) for trial in trials]
        groups[written.name] = replace(group, cases=(*group.cases, _generated_case(written, trials)))
        secrets.update(trial.program for trial in trials if written.hidden)
    return tuple(groups.values())


def _generated_case(group: WrittenGroup, trials: list[Trial]) -> Case:
    if not trials:
        raise group.line.error(
            "no random program means the same under the other groups' features. Remove `generate`."
        )
    name = f"{group.name}, generated" if group.cases else group.name
    by_size = tuple(sorted(trials, key=lambda trial: (len(trial.program), trial.program)))
    return Case(name, str(group.share), by_size, generated=True, hidden=group.hidden, hint=group.hint)


def _seed(exercise: Exercise, group: WrittenGroup, is_public: bool) -> int:
    """Derive the seed from a secret; the students' from none, so that it confirms no guess at one."""
    hidden = (case.program for each in exercise.groups for case in each.cases if case.hidden)
    secret = [exercise.seed] if exercise.seed else [" ".join(program.split()) for program in hidden]
    sources = ["students", group.name] if is_public else ["instructor", group.name, *secret]
    return int.from_bytes(hashlib.sha256("\0".join(sources).encode()).digest()[:8], "big")


def _without_secrets(exercise: Exercise, suite: Suite) -> Suite:
    hidden = [case for group in suite.groups for case in group.cases if case.hidden]
    visible = suite.only(lambda group, case: not case.hidden)
    if not visible.groups:
        raise InputError(f"{exercise.path}: every case is hidden, so students would have nothing to check.")
    withheld = Withheld(len(hidden), rounded(sum((case.points for case in hidden), Fraction())))
    return replace(visible, withheld=withheld if hidden else None, solutions=())
