"""Run every case of a suite against one interpreter."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.judge.verdicts import verdict_on
from grader.results.result import Verdict
from grader.sandbox.protocol import Outcome, Question, Raised, Stopped
from grader.sandbox.session import Interpreter, Session, ask_all, same
from grader.suite.suite import Case, Group, Suite, Trial

TIMEOUTS_BEFORE_HURRYING = 2
HURRIED_SHARE = 0.1

_FLAT_DEPTH = 200_000
_LEAST_DEPTH, _FRAMES_PER_JUDGMENT, _FRAMES_PER_CHARACTER = 8_000, 24, 8
_FIRST_BATCH = 24


class Attempt(NamedTuple):
    trial: Trial
    question: Question
    outcome: Outcome
    verdict: Verdict


@dataclass(eq=False)
class CaseRun:
    """One case, and the attempts at its programs, up to the first that failed."""

    group: Group
    case: Case
    attempts: list[Attempt] = field(default_factory=list)

    @property
    def failed(self) -> bool:
        return bool(self.attempts) and self.attempts[-1].verdict != "pass"

    @property
    def remaining(self) -> tuple[Trial, ...]:
        return () if self.failed else self.case.trials[len(self.attempts) :]


def question_for(trial: Trial, entry: str, seconds: float) -> Question:
    """Return the question that runs a trial, with stack enough for it, but little for endless recursion."""
    if trial.height is None:
        return Question(entry, trial.program, _FLAT_DEPTH, seconds)
    depth = _LEAST_DEPTH + _FRAMES_PER_JUDGMENT * trial.height + _FRAMES_PER_CHARACTER * len(trial.program)
    return Question(entry, trial.program, depth | 0xFFF, seconds)


def entry_of(group: Group) -> str:
    """Return the function to call, or the group's name where students hand in programs."""
    return group.name if group.answer_file else group.entry


class SuiteRun:
    def __init__(self, suite: Suite, interpreter: Interpreter, *, fail_fast: bool = False) -> None:
        self._suite, self._interpreter, self._fail_fast = suite, interpreter, fail_fast
        self._timeouts: Counter[str] = Counter()
        self.hurried: dict[str, float] = {}  # the groups that got less time, and how much
        self.case_runs = [CaseRun(group, case) for group in suite.groups for case in group.cases]
        # Hidden cases come last, so that nothing of them can reach what a student sees.
        for hidden in (False, True):
            self._run_cases(
                [case_run for case_run in self.case_runs if case_run.case.hidden == hidden], secret=hidden
            )

    def _run_cases(self, case_runs: list[CaseRun], *, secret: bool) -> None:
        while batch := list(self._outstanding(case_runs)):
            outcomes = self._interpreter.ask([question for _, _, question in batch], secret=secret)
            for (case_run, trial, question), outcome in zip(batch, outcomes, strict=False):
                if not case_run.failed:
                    self._record(case_run, trial, question, outcome)
                if self._fail_fast and case_run.failed:
                    return

    def _outstanding(self, case_runs: list[CaseRun]) -> Iterator[tuple[CaseRun, Trial, Question]]:
        if self._fail_fast and any(case_run.failed for case_run in self.case_runs):
            return
        for case_run in case_runs:
            hurry = self._timeouts[case_run.group.name] >= TIMEOUTS_BEFORE_HURRYING
            seconds = self._suite.limits.seconds * (HURRIED_SHARE if hurry else 1)
            # Most faults show in the first few of many programs, and the rest then need not run.
            for trial in case_run.remaining[: max(_FIRST_BATCH, 8 * len(case_run.attempts))]:
                yield case_run, trial, question_for(trial, entry_of(case_run.group), seconds)

    def _record(self, case_run: CaseRun, trial: Trial, question: Question, outcome: Outcome) -> None:
        verdict = verdict_on(
            trial.expected, outcome, case_run.group.comparison, strict=self._suite.strict_errors
        )
        case_run.attempts.append(Attempt(trial, question, outcome, verdict))
        if verdict == "timeout":
            self._timeouts[case_run.group.name] += 1
        if question.seconds < self._suite.limits.seconds:
            self.hurried[case_run.group.name] = question.seconds


def _was_endless(attempt: Attempt) -> bool:
    outcome = attempt.outcome
    overflowed = isinstance(outcome, Raised) and outcome.nature == "recursion"
    return isinstance(outcome, Stopped) or (overflowed and attempt.question.depth > 2 * _LEAST_DEPTH)


def depends_on_order(suite_run: SuiteRun, session: Session) -> bool:
    """Run the cases again in a new process, failures first, and return whether any outcome changes."""
    for secret in (True, False):
        attempts = [
            attempt
            for case_run in reversed(suite_run.case_runs)
            for attempt in case_run.attempts[-1:]
            if case_run.case.hidden == secret and not _was_endless(attempt)
        ]
        attempts.sort(key=lambda attempt: attempt.verdict == "pass")
        if attempts and attempts[0].verdict != "pass":
            session.forget()
            again = ask_all(session, [attempt.question for attempt in attempts], secret=secret)
            if not all(map(same, again, (attempt.outcome for attempt in attempts))):
                return True
    return False
