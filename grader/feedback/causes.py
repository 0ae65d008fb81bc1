"""Sort a submission's failures by cause, and find a small program for each cause."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from grader.feedback import rules
from grader.feedback.probing import Prober
from grader.feedback.rules import Descent
from grader.feedback.shrinking import MAX_TRIES, shrunk
from grader.feedback.suspicion import likeness, ochiai
from grader.judge.limits import is_heavy
from grader.judge.running import Attempt, CaseRun, words_of
from grader.oracle.interface import Oracle
from grader.sandbox.protocol import Raised, Stopped
from grader.suite.suite import Group, Trial

MAX_COUNTEREXAMPLES = 3
_WITNESSES = 10  # failing programs of a generated case, beside the smallest, that are examined
_FURTHER_SHRINKS, _FURTHER_TRIES = 3, 100


@dataclass(eq=False)
class Failure:
    """A failing program, and what is known of its cause."""

    group: Group
    attempt: Attempt
    descent: Descent | None = None
    form: str = ""  # the form of the language whose rule is broken
    cause: str = ""  # equal for failures that have one cure; empty if unknown

    @property
    def raising_line(self) -> str:
        """Where the student's code crashed, if it did so at one place."""
        outcome = self.attempt.outcome
        if (
            self.attempt.verdict != "crash"
            or not isinstance(outcome, Raised)
            or outcome.nature == "recursion"
        ):
            return ""
        return "".join(f"{outcome.name} at {frame.file}:{frame.line}" for frame in outcome.frames[-1:])


@dataclass
class FailedCase:
    """The program to show for a case. A generated case may have more, of other causes."""

    first: Failure
    others: list[Failure] = field(default_factory=list)
    attempts: list[Attempt] = field(default_factory=list)  # at a generated case's programs, in their order


class Causes:
    """Examines failed cases. `earlier` holds the visible failures, when these are the hidden ones."""

    def __init__(
        self,
        case_runs: Sequence[CaseRun],
        prober: Prober,
        oracle: Callable[[], Oracle | None],
        earlier: Sequence[Failure] = (),
    ) -> None:
        self._prober, self._oracle, self._earlier = prober, oracle, earlier
        self.failures: list[Failure] = []  # all that were examined, shown or not
        self.cases: dict[CaseRun, FailedCase] = {}
        self._examine_written([case_run for case_run in case_runs if not case_run.case.generated])
        for case_run in (case_run for case_run in case_runs if case_run.case.generated):
            self.cases[case_run] = self._examine_generated(case_run)
        self._name_causes()

    def shrink_one(self) -> None:
        """Examine the smallest failure shrunk, since nearly equal programs that pass say much about it."""
        failure = min(self.failures, key=lambda each: len(each.attempt.trial.program))
        if not is_heavy(failure.attempt.trial) and not isinstance(failure.attempt.outcome, Stopped):
            self._examine_shrunk(failure.group, failure.attempt, _FURTHER_TRIES)
            self._name_causes()

    def _examine_written(self, case_runs: list[CaseRun]) -> None:
        self._prober.allow(seconds=1, stops=3)
        case_runs.sort(key=lambda case_run: len(case_run.attempts[-1].trial.program))
        for case_run in case_runs:
            self.cases[case_run] = FailedCase(self._examine(case_run.group, case_run.attempts[-1]))

    def _examine_generated(self, case_run: CaseRun) -> FailedCase:
        group, attempts = case_run.group, self._all_attempts(case_run)
        failing = [attempt for attempt in attempts if not attempt.passed]
        case = FailedCase(self._examine_shrunk(group, failing[0], MAX_TRIES), attempts=attempts)
        self._prober.allow(seconds=1, stops=2)
        witnesses = [self._examine(group, attempt) for attempt in _varied(failing[1:], case.first.attempt)]
        suspicion = ochiai(
            [words_of(attempt.trial.program) for attempt in failing],
            [words_of(attempt.trial.program) for attempt in attempts if attempt.passed],
        )

        def is_new(failure: Failure) -> bool:
            self._name_causes()
            return all(_differs(failure, known, suspicion) for known in (case.first, *case.others))

        for _, witness in zip(range(_FURTHER_SHRINKS), filter(is_new, witnesses), strict=False):
            start = witness.descent.attempts[-1] if witness.descent else witness.attempt
            if is_new(other := self._examine_shrunk(group, start, _FURTHER_TRIES)):
                case.others.append(other)
            if 1 + len(case.others) == MAX_COUNTEREXAMPLES:
                break
        return case

    def _all_attempts(self, case_run: CaseRun) -> list[Attempt]:
        """Go on with a generated case after its first failure, until a program runs out of time."""
        attempts = list(case_run.attempts)
        self._prober.allow(seconds=10, stops=8)
        later = self._prober.attempts(case_run.group, case_run.case.trials[len(attempts) :])
        while attempts[-1].verdict not in ("timeout", "memory") and (attempt := next(later, None)):
            attempts.append(attempt)
        return attempts

    def _examine_shrunk(self, group: Group, attempt: Attempt, tries: int) -> Failure:
        if oracle := self._oracle():
            self._prober.allow(seconds=tries / 100, stops=tries // 50)
            attempt = shrunk(attempt, group, oracle, self._prober, tries)
            program = oracle.laid_out(group, attempt.trial.program)
            attempt = attempt._replace(trial=replace(attempt.trial, program=program, derivation=None))
        self._prober.allow(seconds=1, stops=3)
        return self._examine(group, attempt)

    def _examine(self, group: Group, attempt: Attempt) -> Failure:
        if group.language and not attempt.trial.derivation and (oracle := self._oracle()):
            attempt = attempt._replace(trial=oracle.explained(group, attempt.trial))
        failure = Failure(group, attempt, rules.descend(attempt, group, self._prober))
        self.failures.append(failure)
        return failure

    def _name_causes(self) -> None:
        everything = [*self._earlier, *self.failures]
        trials = (trial for group in self._prober.suite.groups for trial in _written_trials(group))
        derivations = (trial.derivation for trial in (*trials, *(each.attempt.trial for each in everything)))
        descents = [failure.descent for failure in everything if failure.descent]
        forms = rules.forms_at_fault(descents, rules.binding_forms(filter(None, derivations)))
        broken = set(forms.values())
        for failure in self.failures:
            failure.form = forms.get(failure.descent, "") if failure.descent else ""
            form = failure.form or _only_broken_form_in(failure, broken)
            failure.cause = f"rule {form}" if form else failure.raising_line
        # One line that crashes has one cure, whichever rules lead to it.
        first_at = {each.raising_line: each.cause for each in reversed(everything) if each.form}
        for failure in (failure for failure in self.failures if failure.raising_line):
            failure.cause = first_at.get(failure.raising_line, failure.cause)


def _written_trials(group: Group) -> Iterator[Trial]:
    return (case.trials[0] for case in group.cases if not (case.generated or case.hidden))


def _only_broken_form_in(failure: Failure, broken: set[str]) -> str:
    """Return the one form, of those known to be broken, that could be behind a descent that was cut short."""
    outcome, descent = failure.attempt.outcome, failure.descent
    is_unrelated = isinstance(outcome, Stopped) or (
        isinstance(outcome, Raised) and outcome.nature == "unfinished"
    )
    if is_unrelated or not descent or descent.is_complete:
        return ""
    used = broken & descent.forms_involved
    return used.pop() if len(used) == 1 else ""


def _varied(failing: list[Attempt], known: Attempt) -> list[Attempt]:
    """Return a few of the attempts, each as unlike the known one and the earlier ones as may be."""
    remaining = {index: words_of(attempt.trial.program) for index, attempt in enumerate(failing[:100])}
    nearest = dict.fromkeys(remaining, 0.0)
    chosen: list[int] = []
    words, outcomes = words_of(known.trial.program), {_symptom(known)}
    while remaining and len(chosen) < _WITNESSES:
        nearest = {index: max(nearest[index], likeness(words, each)) for index, each in remaining.items()}
        chosen.append(min(nearest, key=lambda index: (_symptom(failing[index]) in outcomes, nearest[index])))
        words = remaining.pop(chosen[-1])
        outcomes.add(_symptom(failing[chosen[-1]]))
    return [failing[index] for index in sorted(chosen)]


def _symptom(attempt: Attempt) -> tuple[object, ...]:
    outcome = attempt.outcome
    place = (outcome.name, *outcome.frames[-1:]) if isinstance(outcome, Raised) else ()
    return attempt.verdict, type(attempt.trial.expected), *place


def _differs(failure: Failure, known: Failure, suspicion: dict[str, float]) -> bool:
    """Return whether a failure has another cause: by name, or else it lacks what the known one hinges on."""
    if failure.cause and known.cause:
        return failure.cause != known.cause
    scores = {word: suspicion.get(word, 0) for word in words_of(known.attempt.trial.program)}
    telling = {word for word, score in scores.items() if score >= 0.9 * max(scores.values())}
    return telling.isdisjoint(words_of(failure.attempt.trial.program))
