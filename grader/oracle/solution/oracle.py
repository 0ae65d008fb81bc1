"""An instructor's own interpreter as the source of answers. It runs in a worker, as a student's does."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from msgspec.structs import replace

from grader.errors import InputError
from grader.exercise.exercise import Exercise, WrittenGroup
from grader.exercise.expected_values import without_typography
from grader.judge.case_results import load_problem
from grader.judge.error_kinds import kind_of, meets
from grader.judge.running import question_for
from grader.judge.verdicts import show_outcome, unreadable_part
from grader.oracle.interface import Oracle, Progress
from grader.sandbox.protocol import Outcome, Question, Raised, Returned, Stopped
from grader.sandbox.runner import Runner
from grader.sandbox.session import LoadFailure, ask_all
from grader.submissions.submission import Student, Submission
from grader.suite.suite import Group, Solution, Trial
from grader.suite.values import Error, Expected, List, Map, NestedTuples, Pair, Value


class SolutionOracle(Oracle):
    def answer(self, exercise: Exercise, group: WrittenGroup) -> Iterator[Trial | InputError]:
        seconds = self.suite.limits.seconds
        questions = [
            question_for(Trial(case.program, Error("any")), group.entry, seconds) for case in group.cases
        ]
        for case, outcome in zip(group.cases, self._ask(self.suite.solutions[0], questions), strict=True):
            is_as_written = _is_the_written_error(outcome, case.error, self.suite.strict_errors)
            expected = Error(case.error) if is_as_written else _answer_in(outcome)
            if isinstance(expected, str):
                yield case.line.error(f"on this program your reference {expected}. Mend it, or the case.")
            elif (
                isinstance(expected, Error)
                and not case.error
                and case.program != without_typography(case.program)
            ):
                yield case.line.error(
                    "your reference rejects this program, which has a pasted dash or space. Retype it."
                )
            else:
                yield Trial(case.program, expected)

    def generate(self, group: Group, seed: int, count: int, progress: Progress) -> list[Trial]:
        return []

    def smaller(self, group: Group, trial: Trial) -> Iterator[Trial]:
        return iter(())

    def _ask(self, solution: Solution, questions: Sequence[Question]) -> list[Outcome]:
        submission = Submission(Student("solution"), solution.files, solution.module)
        try:
            with (
                Runner(replace(self.suite, module=solution.module)) as runner,
                runner.session(submission) as session,
            ):
                return ask_all(session, questions)
        except LoadFailure as failure:
            place = failure.outcome.frames[-1:]
            where = (
                f"{Path(solution.path).with_name(place[0].file)}:{place[0].line}" if place else solution.path
            )
            raise InputError(f"{where}: {load_problem(solution.module, failure.outcome)}") from None


def _is_the_written_error(outcome: Outcome, kind: str, strict: bool) -> bool:
    """It would earn a student the case, and does not name another kind."""
    if not kind or not isinstance(outcome, Raised) or not meets(kind, outcome, strict=strict):
        return False
    return outcome.nature == "accident" or not outcome.kind or kind in ("any", kind_of(outcome) or kind)


def _answer_in(outcome: Outcome) -> Expected | str:
    match outcome:
        case Returned(value):
            reason = unreadable_part(value)
            return f"gave {show_outcome(outcome, 'value')}. {reason}" if reason else _settled(value)
        case Raised(nature="meant"):
            return Error(kind_of(outcome) or "any")
        case Raised():
            place = f" at {outcome.frames[-1].file}:{outcome.frames[-1].line}" if outcome.frames else ""
            return f"crashed{place} with {show_outcome(outcome, 'value')}"
        case Stopped():
            return outcome.reason


def _settled(value: Value) -> Value:
    """An expected value has one reading: 2-tuples that end in `()` are cons cells, and others are lists."""
    match value:
        case NestedTuples(firsts, List(())):
            return List(tuple(map(_settled, firsts)))
        case NestedTuples(firsts, last):
            rest = _settled(last)
            for first in reversed(firsts):
                rest = List((_settled(first), rest))
            return rest
        case List(items):
            return List(tuple(map(_settled, items)))
        case Pair(car, cdr):
            rest = _settled(cdr)
            return List((_settled(car), *rest.items)) if isinstance(rest, List) else Pair(_settled(car), rest)
        case Map(entries):
            return Map({name: _settled(entry) for name, entry in entries.items()})
    return value
