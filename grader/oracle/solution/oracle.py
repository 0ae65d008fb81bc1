"""An instructor's own interpreters as the source of answers. The first one answers the written cases."""

from collections.abc import Iterator

from grader.errors import InputError
from grader.exercise.exercise import Exercise, WrittenCase, WrittenGroup
from grader.exercise.expected_values import without_typography
from grader.judge.error_kinds import kind_of, meets
from grader.judge.running import question_for
from grader.oracle.interface import Oracle, Progress
from grader.oracle.solution.running import RunningSolution, trial_from
from grader.sandbox.protocol import Outcome, Raised
from grader.suite.suite import Group, Suite, Trial
from grader.suite.values import AnyValue, Error


class SolutionOracle(Oracle):
    def __init__(self, suite: Suite) -> None:
        super().__init__(suite)
        self._solutions = [RunningSolution(suite, solution) for solution in suite.solutions]

    def answer(self, exercise: Exercise, group: WrittenGroup) -> Iterator[Trial | InputError]:
        blanks = (Trial(case.program, AnyValue(), output="") for case in group.cases)
        questions = [question_for(blank, group.entry, self.suite.limits.seconds) for blank in blanks]
        return map(self._answer_to, group.cases, self._solutions[0].ask(questions))

    def generate(self, group: Group, seed: int, count: int, progress: Progress) -> list[Trial]:
        return []

    def smaller(self, group: Group, trial: Trial) -> Iterator[Trial]:
        return iter(())

    def close(self) -> None:
        for solution in self._solutions:
            solution.close()

    def _answer_to(self, case: WrittenCase, outcome: Outcome) -> Trial | InputError:
        if isinstance(outcome, Raised) and _is_the_written_error(
            outcome, case.error, self.suite.strict_errors
        ):
            return Trial(case.program, Error(case.error), output=outcome.stdout, exit=outcome.status)
        trial = trial_from(case.program, outcome, needs_value=True)
        if isinstance(trial, str):
            return case.line.error(f"on this program your reference {trial}. Mend it, or the case.")
        is_meant = case.error
        if (
            isinstance(trial.expected, Error)
            and not is_meant
            and case.program != without_typography(case.program)
        ):
            return case.line.error(
                "your reference rejects this program, which has a pasted dash or space. Retype it."
            )
        return trial


def _is_the_written_error(outcome: Raised, kind: str, strict: bool) -> bool:
    """Return whether the error would earn a student the case, and does not name another kind."""
    if not kind or not meets(kind, outcome, strict=strict):
        return False
    return outcome.nature == "accident" or not outcome.kind or kind in ("any", kind_of(outcome) or kind)
