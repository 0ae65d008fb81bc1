"""Shrink a failed generated program, by putting smaller ones to the same submission."""

from itertools import islice

from msgspec.structs import replace

from grader.feedback.diagnosis import brief_seconds
from grader.judge.running import Attempt, CaseRun, question_for
from grader.judge.verdicts import verdict_on
from grader.oracle.interface import Oracle
from grader.sandbox.protocol import Raised, Stopped
from grader.sandbox.session import Interpreter
from grader.suite.suite import Trial

MAX_TRIES = 400
_COST_OF_A_LOST_WORKER = 40  # in tries: each timeout takes as long as hundreds of answers
_AT_ONCE = 4


class Shrinker:
    def __init__(self, oracle: Oracle, case_run: CaseRun, interpreter: Interpreter) -> None:
        self._oracle, self._case_run, self._interpreter = oracle, case_run, interpreter
        self._tries = 0
        self._seen: set[str] = set()

    def smallest_failure(self) -> Attempt:
        """Return the smallest program found that fails as the case's last attempt did."""
        best, group = self._case_run.attempts[-1], self._case_run.group
        while smaller := self._first_alike(best):
            best = smaller
        trial = self._oracle.explained(group, best.trial)
        return best._replace(trial=replace(trial, program=self._oracle.laid_out(group, trial.program)))

    def _first_alike(self, failure: Attempt) -> Attempt | None:
        smaller = self._oracle.smaller(self._case_run.group, failure.trial)
        trials = (trial for trial in smaller if trial.program not in self._seen)
        waiting: list[Trial] = []
        while self._tries < MAX_TRIES and (waiting := waiting or list(islice(trials, _AT_ONCE))):
            for attempt in self._attempt(waiting):
                waiting.pop(0)
                self._seen.add(attempt.trial.program)
                self._tries += _COST_OF_A_LOST_WORKER if isinstance(attempt.outcome, Stopped) else 1
                if _kind_of_failure(attempt) == _kind_of_failure(failure):
                    return attempt
        return None

    def _attempt(self, trials: list[Trial]) -> list[Attempt]:
        suite, group = self._oracle.suite, self._case_run.group
        questions = [question_for(trial, group.entry, brief_seconds(suite)) for trial in trials]
        outcomes = self._interpreter.ask(questions, secret=self._case_run.case.hidden)
        return [
            Attempt(
                trial,
                question,
                outcome,
                verdict_on(trial.expected, outcome, group.comparison, strict=suite.strict_errors),
            )
            for trial, question, outcome in zip(trials, questions, outcomes, strict=False)
        ]


def _kind_of_failure(attempt: Attempt) -> tuple[str, str]:
    """Return what a smaller program must keep, in order to show the same fault."""
    outcome = attempt.outcome
    return attempt.verdict, outcome.name if isinstance(outcome, Raised) and attempt.verdict == "crash" else ""
