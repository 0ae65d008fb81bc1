"""Cutting a failed generated program down, against the live submission. It never changes a score."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import msgspec

import reference
from grader.exercise.answers import contested_in, expected_from, question_of, trial_for
from grader.judge.diagnosis import brief_seconds
from grader.judge.exam import Attempt, Paper, question_for
from grader.judge.verdicts import verdict_on
from grader.sandbox.protocol import Raised, Stopped
from grader.sandbox.session import Candidate
from grader.suite.records import Suite, Trial
from grader.suite.values import Error

MAX_TRIES = 400
_COST_OF_A_LOST_WORKER = 40  # in tries: each timeout takes as long as hundreds of answers
_STEPS = 20_000
_AT_ONCE = 4
_WIDTH = 66


class Shrinker:
    def __init__(self, suite: Suite, paper: Paper, candidate: Candidate) -> None:
        self._suite, self._paper, self._candidate = suite, paper, candidate
        self._language = reference.language_named(paper.group.language)
        self._question = question_of(self._language, paper.group.entry)
        self._tries = 0
        self._seen: set[str] = set()

    def smallest_failure(self) -> Attempt:
        best = self._paper.attempts[-1]
        while smaller := self._first_alike(best):
            best = smaller
        entry, program = self._paper.group.entry, best.trial.program
        trial = trial_for(self._language, entry, program, self._language.answer(program, self._question))
        readable = self._language.unparse(self._language.parse(program), width=_WIDTH)
        return best._replace(trial=msgspec.structs.replace(trial, program=readable))

    def _first_alike(self, failure: Attempt) -> Attempt | None:
        trials = self._fair_cuts(failure.trial)
        waiting: list[Trial] = []
        while self._tries < MAX_TRIES and (waiting := waiting or list(islice(trials, _AT_ONCE))):
            for attempt in self._attempt(waiting):
                waiting.pop(0)
                self._seen.add(attempt.trial.program)
                self._tries += _COST_OF_A_LOST_WORKER if isinstance(attempt.outcome, Stopped) else 1
                if _manner(attempt) == _manner(failure):
                    return attempt
        return None

    def _fair_cuts(self, trial: Trial) -> Iterator[Trial]:
        """Smaller programs that could have been cases themselves, and have a value if this one does."""
        nameless = any(group.comparison == "tokens" for group in self._suite.groups)
        for cut in _smaller(self._language, trial.program):
            if cut in self._seen or not (answer := _answer(self._language, self._question, cut)):
                continue
            if bool(answer.error) == isinstance(trial.expected, Error) and not contested_in(
                answer, strict_errors=self._suite.strict_errors, nameless=nameless
            ):
                yield Trial(cut, expected_from(answer), answer.height)

    def _attempt(self, trials: list[Trial]) -> list[Attempt]:
        group, strict = self._paper.group, self._suite.strict_errors
        questions = [question_for(trial, group.entry, brief_seconds(self._suite)) for trial in trials]
        outcomes = self._candidate.ask(questions, secret=self._paper.case.hidden)
        return [
            Attempt(
                trial, question, outcome, verdict_on(trial.expected, outcome, group.comparison, strict=strict)
            )
            for trial, question, outcome in zip(trials, questions, outcomes, strict=False)
        ]


# Students with one mistake fail the same programs, and are cut down along the same path.
@lru_cache(maxsize=1024)
def _smaller(language: reference.Language, program: str) -> list[str]:
    return language.smaller(program)


@lru_cache(maxsize=16_384)
def _answer(language: reference.Language, question: str, program: str) -> reference.Answer | None:
    try:
        answer = language.answer(program, question, steps=_STEPS)
        expected_from(answer)
    except reference.LimitExceeded:
        return None
    return None if answer.error and answer.error.kind == "syntax" else answer


def _manner(attempt: Attempt) -> tuple[str, str]:
    """The kind of failure, which a cut must keep, or it would show another fault than the one found."""
    outcome = attempt.outcome
    return attempt.verdict, outcome.name if isinstance(outcome, Raised) and attempt.verdict == "crash" else ""
