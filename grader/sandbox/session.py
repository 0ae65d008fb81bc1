"""Run programs on one submission, so that each gets the outcome that a fresh process would give it."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Protocol

from grader.sandbox.protocol import Loaded, Outcome, Question, Raised, Returned, Stopped
from grader.sandbox.sandbox import Sandbox
from grader.sandbox.worker import Worker
from grader.submissions.submission import Submission
from grader.suite.suite import Limits


class Interpreter(Protocol):
    """Whatever answers an exercise's programs."""

    def ask(self, questions: Sequence[Question], *, secret: bool = False) -> list[Outcome]:
        """Return outcomes for the first few questions: at least one, and none after a timeout."""


class LoadFailure(Exception):
    def __init__(self, outcome: Raised | Stopped) -> None:
        self.outcome = outcome


class Session:
    def __init__(
        self, sandbox: Sandbox, submission: Submission, entries: Sequence[str], limits: Limits
    ) -> None:
        self._sandbox, self._submission, self._wanted, self._limits = sandbox, submission, entries, limits
        self._worker: Worker | None = None
        self._knows_secrets = False
        self.entries: tuple[str, ...] = ()  # those of the wanted that the module defines
        self.keeps_state = False  # an outcome was seen to depend on earlier programs
        self.isolating = False  # a process for each program

    def __enter__(self) -> "Session":
        try:
            self._start()
        except BaseException:
            self._stop()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self._stop()

    def ask(self, questions: Sequence[Question], *, secret: bool = False) -> list[Outcome]:
        first = questions[0]
        if first.entry not in self.entries:
            return [Raised("unfinished", "", f"{self._submission.module} defines no `{first.entry}`")]
        if self.isolating:
            return [self.ask_afresh(first, secret=secret)]
        questions = list(takewhile(lambda question: question.entry in self.entries, questions))
        outcomes = self._run(questions, secret)
        if any(outcome.stale for outcome in outcomes):
            return self._without_state(questions, outcomes, secret)
        last = outcomes[-1]
        # Garbage or a stray thread from earlier programs can end a worker too.
        if isinstance(last, Stopped) and last.verdict != "timeout" and not self._was_first():
            outcomes[-1] = self.ask_afresh(questions[len(outcomes) - 1], secret=secret)
        return outcomes

    def ask_afresh(self, question: Question, *, secret: bool = False) -> Outcome:
        self.forget()
        return self._run([question], secret)[0]

    def forget(self) -> None:
        """Discard the module's state, so that the next program is the first that it sees."""
        assert self._submission.module
        if not self._worker or not self._worker.programs_run:
            return
        can_reload = self._worker.alive and self._sandbox.runtime.reloads
        if not can_reload or not isinstance(self._worker.load(self._submission.module, self._wanted), Loaded):
            self._stop()

    def _without_state(
        self, questions: list[Question], outcomes: list[Outcome], secret: bool
    ) -> list[Outcome]:
        """Rerun the questions with the module's state rewound, and afresh those whose outcome then differs."""
        rewound = self._run(questions[: len(outcomes)], secret, rewind=True)
        settled: list[Outcome] = []
        for question, outcome, again in zip(questions, outcomes, rewound, strict=False):
            if not same(outcome, again):
                fresh = self.ask_afresh(question, secret=secret)
                self.keeps_state |= not same(outcome, fresh)
                outcome = fresh
            settled.append(outcome)
            if isinstance(outcome, Stopped):
                break
        return settled

    def _run(self, questions: Sequence[Question], secret: bool, *, rewind: bool = False) -> list[Outcome]:
        # What has seen a hidden program never again produces anything that a student is shown.
        if self._knows_secrets and not secret:
            self._stop()
        try:
            worker = self._worker if self._worker and self._worker.alive else self._start()
        except LoadFailure:
            self._stop()
            return [Stopped("crash", "loaded once, but would not load again")]
        self._knows_secrets |= secret
        return worker.run(questions, rewind=rewind)

    def _was_first(self) -> bool:
        return self._worker is None or self._worker.programs_run == 1

    def _start(self) -> Worker:
        assert self._submission.module
        self._worker = Worker(self._sandbox, self._submission.files, self._limits)
        self._knows_secrets = False
        reply = self._worker.load(self._submission.module, self._wanted)
        if not isinstance(reply, Loaded):
            raise LoadFailure(reply)
        self.entries = reply.entries
        return self._worker

    def _stop(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            worker.stop()


def same(one: Outcome, other: Outcome) -> bool:
    """Return whether the two outcomes get the same verdict, whatever is expected."""
    match one, other:
        case Returned(), Returned():
            return one.value == other.value
        case Raised(), Raised():
            return (one.nature, one.name, one.kind) == (other.nature, other.name, other.kind)
        case Stopped(), Stopped():
            return one.verdict == other.verdict
    return False


def ask_all(
    interpreter: Interpreter, questions: Sequence[Question], *, secret: bool = False
) -> list[Outcome]:
    outcomes: list[Outcome] = []
    while len(outcomes) < len(questions):
        outcomes += interpreter.ask(questions[len(outcomes) :], secret=secret)
    return outcomes
