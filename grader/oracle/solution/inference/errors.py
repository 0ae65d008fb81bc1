"""Tell a solution's syntax errors from its other errors, though it may name neither, or only print them."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from statistics import mode
from typing import Literal, NamedTuple

import msgspec
from msgspec.structs import replace

_WORD = re.compile(r"[a-z]{2,}")
_WORDS_OF_A_MESSAGE = 12
_PRINTED = "printed"


class Run(NamedTuple):
    """What came of one program. An `error` is one that the solution meant, and a `crash` is an accident."""

    ending: Literal["value", "error", "crash", "endless"]
    answer: str = ""  # all that is compared, as text: the output, the value, or both
    message: str = ""  # of the error; or what was written to standard error
    origin: tuple[str, ...] = ()  # of an error: its class or exit status; its line; the functions round that

    @property
    def failed(self) -> bool:
        return self.ending in ("error", "crash")

    @property
    def is_worded(self) -> bool:
        """Whether the message is the solution's own. That of an accident changes with Python's version."""
        return self.ending == "error" or _PRINTED in self.origin


Sample = Sequence[tuple[str, Run]]  # programs, each with its run


class _Profile(msgspec.Struct, frozen=True):
    """What the errors in a sample look like."""

    errors: int = 0
    features: dict[str, int] = {}
    usual_class: str = ""

    def likelihood(self, feature: str) -> Fraction:
        return Fraction(self.features.get(feature, 0), max(self.errors, 1)) + Fraction(1, 50)


class ErrorModel(msgspec.Struct, frozen=True):
    complaints: frozenset[str] = frozenset()  # the words of errors that are printed and not raised
    syntax: _Profile = _Profile()
    run_time: _Profile = _Profile()

    def with_complaints(self, programs: Sample, garbage: Sample) -> "ErrorModel":
        """Learn the words that a solution prints for garbage when it goes on to return as usual."""
        usual, suspect = (
            Counter(
                word
                for program, run in sample
                if run.ending == "value"
                for word in _new_words(program, f"{run.answer} {run.message}")
            )
            for sample in (programs, garbage)
        )
        words = {
            word
            for word, count in suspect.items()
            if 2 * count > len(garbage) and count * len(programs) > 3 * usual[word] * len(garbage) // 2
        }
        return replace(self, complaints=frozenset(words))

    def calibrated(self, garbage: Sample, faulty: Sample) -> "ErrorModel":
        """Learn from programs that are mostly ill-formed, and from well-formed ones that mostly fail."""
        return replace(self, syntax=_profile(garbage), run_time=_profile(faulty))

    def as_reported(self, program: str, run: Run) -> Run:
        """Return the run, as a crash if the solution only printed an error."""
        if run.ending == "value" and self.complaints:
            for line in f"{run.answer}\n{run.message}".splitlines():
                if not self.complaints.isdisjoint(_new_words(program, line)):
                    return Run("crash", run.answer, run.message or line, (_PRINTED,))
        return run

    def is_syntax_error(self, program: str, run: Run) -> bool:
        """Judge by the error's class where that tells, and else by naive Bayes over all that marks it."""
        if not run.failed:
            return False
        features, its_class = _features(program, run), "".join(run.origin[:1])
        is_known = its_class in self.syntax.features or its_class in self.run_time.features
        if is_known and self.syntax.usual_class != self.run_time.usual_class:
            features = {its_class}
        odds = Fraction(1)  # exact, so that every machine decides alike
        for feature in features:
            odds *= self.syntax.likelihood(feature) / self.run_time.likelihood(feature)
        return odds > 1 if run.ending == "crash" and not run.is_worded else odds >= 1


def _profile(sample: Sample) -> _Profile:
    errors = [(program, run) for program, run in sample if run.failed]
    features = Counter(feature for error in errors for feature in sorted(_features(*error)))
    return _Profile(len(errors), dict(features), mode(["".join(run.origin[:1]) for _, run in errors] or [""]))


def _features(program: str, run: Run) -> set[str]:
    return {*run.origin, *(_new_words(program, run.message)[:_WORDS_OF_A_MESSAGE] if run.is_worded else ())}


def _new_words(program: str, text: str) -> list[str]:
    own = set(_WORD.findall(program.lower()))
    return [word for word in dict.fromkeys(_WORD.findall(text.lower())) if word not in own]
