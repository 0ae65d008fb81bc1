"""Naming a student's mistake, by finding the mistaken interpreter that answers as theirs does."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.judge.comparing import agrees
from grader.judge.error_kinds import kind_of, meets
from grader.judge.exam import Paper, question_for
from grader.judge.verdicts import show_expected, show_outcome, verdict_on
from grader.results.records import Diagnosis
from grader.sandbox.protocol import Outcome, Raised, Returned, Stopped
from grader.sandbox.session import Candidate
from grader.suite.records import Derivation, Hypothesis, Probe, Suite
from grader.suite.values import DIVERGES, Error, Expected

_LEAST_EVIDENCE = 2  # probes for each mistake named: one match may be chance
_MOST_TIMEOUTS = 8


@dataclass(frozen=True)
class _Fit:
    mistakes: frozenset[str]
    evidence: frozenset[int]  # the probes on which the student is wrong in just this way


def brief_seconds(suite: Suite) -> float:
    """The time for an unscored program, which is tiny."""
    return max(suite.limits.seconds / 10, min(suite.limits.seconds, 0.2))


def diagnose(suite: Suite, candidate: Candidate, papers: Sequence[Paper]) -> tuple[Diagnosis, ...]:
    if not suite.hypotheses:
        return ()
    answers = _Answers(suite.probes, _put_probes(suite, candidate), papers)
    fits = [fit for hypothesis in suite.hypotheses if (fit := answers.fit(hypothesis))]
    messages = {mistake.id: mistake.message for mistake in suite.mistakes}
    diagnoses = []
    for mistake, evidence in _explain(fits).items():
        index = _clearest(suite, mistake, evidence)
        probe = suite.probes[index]
        expected = show_expected(probe.trial.expected, probe.comparison)
        actual = show_outcome(answers.outcomes[index], probe.comparison)
        diagnoses.append(Diagnosis(mistake, messages[mistake], probe.trial.program, expected, actual))
    return tuple(diagnoses)


def _put_probes(suite: Suite, candidate: Candidate) -> list[Outcome]:
    questions = [question_for(probe.trial, probe.entry, brief_seconds(suite)) for probe in suite.probes]
    outcomes: list[Outcome] = []
    while (
        len(outcomes) < len(questions)
        and sum(isinstance(each, Stopped) for each in outcomes) < _MOST_TIMEOUTS
    ):
        outcomes += candidate.ask(questions[len(outcomes) :])
    return outcomes


class _Answers:
    def __init__(self, probes: Sequence[Probe], outcomes: list[Outcome], papers: Sequence[Paper]) -> None:
        self._probes, self.outcomes = probes, outcomes
        self._right = {
            index
            for index, (probe, outcome) in enumerate(zip(probes, outcomes, strict=False))
            if verdict_on(probe.trial.expected, outcome, probe.comparison, strict=False) == "pass"
        }
        attempts = [paper.attempts[-1] for paper in papers if paper.attempts and not paper.case.hidden]
        tried = [(attempt.trial, attempt.outcome) for attempt in attempts]
        tried += [(probe.trial, outcome) for probe, outcome in zip(probes, outcomes, strict=False)]
        self._rules_written = {
            rule
            for trial, outcome in tried
            if isinstance(outcome, Returned) and outcome.value == trial.expected
            for rule in _rules_in(trial.derivation)
        }

    def fit(self, hypothesis: Hypothesis) -> _Fit | None:
        """None unless the student is wrong where the hypothesis is, and mostly in the same way."""
        evidence, otherwise_wrong = set(), 0
        for index, predicted in hypothesis.answers.items():
            if index >= len(self.outcomes):
                continue
            if self._matches(index, predicted):
                if index not in self._right:
                    evidence.add(index)
            elif index in self._right:
                if isinstance(self.outcomes[index], Returned) or not self._is_unwritten(index):
                    return None
            elif isinstance(self.outcomes[index], Returned):
                otherwise_wrong += 1
        if len(evidence) < _LEAST_EVIDENCE or otherwise_wrong * 2 >= len(evidence):
            return None
        return _Fit(frozenset(hypothesis.mistakes), frozenset(evidence))

    def _matches(self, index: int, predicted: Expected) -> bool:
        outcome = self.outcomes[index]
        if not isinstance(predicted, Error):
            return isinstance(outcome, Returned) and agrees(
                predicted, outcome.value, self._probes[index].comparison
            )
        if self._is_unwritten(index):
            return False
        if predicted == DIVERGES:
            return isinstance(outcome, Stopped) or (
                isinstance(outcome, Raised) and outcome.nature == "recursion"
            )
        if not isinstance(outcome, Raised):
            return False
        return meets(predicted.kind, outcome, strict=False) and (
            outcome.nature == "accident" or kind_of(outcome) in (None, predicted.kind)
        )

    def _is_unwritten(self, index: int) -> bool:
        """An error says nothing about a rule until the student has shown that they wrote that rule."""
        return not self._rules_written.issuperset(_rules_in(self._probes[index].trial.derivation))


def _rules_in(derivation: Derivation | None) -> Iterator[str]:
    if derivation:
        yield derivation.rule
        for premise in derivation.premises:
            yield from _rules_in(premise)


def _explain(fits: list[_Fit]) -> dict[str, frozenset[int]]:
    """The fewest mistakes that account for the most. Where two accounts tie, only what they share is said."""
    named: dict[str, frozenset[int]] = {}
    explained: frozenset[int] = frozenset()
    presumed: frozenset[str] = frozenset()

    def gain(fit: _Fit) -> float:
        return len(fit.evidence - explained) - (_LEAST_EVIDENCE - 0.5) * max(len(fit.mistakes - presumed), 1)

    while fits and (best := max(map(gain, fits))) > 0:
        tied = [fit for fit in fits if gain(fit) == best]
        evidence = tied[0].evidence - explained
        rivals = [fit.mistakes for fit in tied if fit.evidence & evidence]
        for mistake in sorted(frozenset.intersection(*rivals)):
            named.setdefault(mistake, evidence)
        explained, presumed = explained | evidence, presumed | tied[0].mistakes
    return named


def _clearest(suite: Suite, mistake: str, evidence: frozenset[int]) -> int:
    """The shortest probe that shows this mistake by itself, with a value if there is one."""
    alone = [hypothesis.answers for hypothesis in suite.hypotheses if hypothesis.mistakes == (mistake,)]

    def obscurity(index: int) -> tuple[bool, bool, int, int]:
        predicted = [answers[index] for answers in alone if index in answers]
        only_errors = all(isinstance(answer, Error) for answer in predicted)
        return not predicted, only_errors, len(suite.probes[index].trial.program), index

    return min(evidence, key=obscurity)
