"""The records of results.json."""

from typing import Literal

import msgspec

from grader.suite.derivation import Derivation
from grader.suite.suite import Withheld

RESULTS_FORMAT = 1

Status = Literal["graded", "missing", "load-error", "grader-error"]
Verdict = Literal["pass", "wrong", "crash", "timeout", "memory", "skipped"]


class Frame(msgspec.Struct, frozen=True):
    """A line of the student's own code."""

    file: str
    line: int
    function: str = ""
    source: str = ""
    repeats: int = 1  # how often it was on the stack


class Counterexample(msgspec.Struct, frozen=True):
    program: str
    expected: str
    actual: str


class CaseResult(msgspec.Struct, frozen=True, omit_defaults=True, gc=False):
    """In a student's copy, a hidden case has only the first four fields."""

    group: str
    name: str
    verdict: Verdict
    hidden: bool
    program: str | None = None
    expected: str | None = None
    actual: str | None = None
    output: str | None = None
    explanation: str = ""  # what happened, where expected and actual do not say it
    hint: str = ""
    traceback: tuple[Frame, ...] = ()  # outermost first
    derivation: Derivation | None = None  # on the first few failures
    cause: str = ""  # failures with the same cause are folded together
    generated: int = 0  # how many generated programs the case has
    passed: int | None = None  # how many of them pass; None when timeouts cut the count short
    others: tuple[Counterexample, ...] = ()  # of other causes
    rule: str = ""  # the rule that the interpreter breaks, by its name in derivations
    expected_output: str | None = None  # where what the program prints is compared
    actual_output: str | None = None
    advice: bool = False  # it is worth nothing, and fails no check


class GroupScore(msgspec.Struct, frozen=True, omit_defaults=True):
    name: str
    score: float
    max_score: float
    manual: bool = False  # it has no cases
    extra_credit: bool = False


class Suspect(msgspec.Struct, frozen=True):
    """A line of the student's that failing programs run, and passing ones mostly do not."""

    file: str
    line: int
    source: str


class Flag(msgspec.Struct, frozen=True):
    """A use of a forbidden name."""

    file: str
    line: int
    name: str


class Adjustment(msgspec.Struct, frozen=True):
    """One step of the arithmetic from the raw score to the final one."""

    reason: str  # such as `2 days late, at 10% a day`
    points: float  # added to the score


class Diagnosis(msgspec.Struct, frozen=True):
    """A known mistake, and the probe that shows it."""

    id: str
    message: str
    program: str = ""
    expected: str = ""
    actual: str = ""


class Result(msgspec.Struct, frozen=True, kw_only=True):
    """How one submission did."""

    id: str
    name: str = ""
    late: bool = False
    aliases: tuple[str, ...] = ()
    status: Status
    score: float | None  # None only for a grader-error
    module: str = ""  # the file that was graded
    problem: str = ""  # why the status is not `graded`
    traceback: tuple[Frame, ...] = ()  # of a load-error
    notes: tuple[str, ...] = ()
    groups: tuple[GroupScore, ...] = ()
    diagnoses: tuple[Diagnosis, ...] = ()
    cases: tuple[CaseResult, ...] = ()  # in file order; all `skipped` unless the status is `graded`
    suspects: tuple[Suspect, ...] = ()  # likeliest first
    lateness_known: bool = False  # whether anything says that `late` is true or false
    submitted: str = ""  # when the graded attempt was handed in, in ISO 8601
    raw_score: float | None = None  # where it differs from `score`
    adjustments: tuple[Adjustment, ...] = ()  # from `raw_score` to `score`
    incomplete: bool = False  # manual points are missing
    flags: tuple[Flag, ...] = ()
    comment: str = ""


class Run(msgspec.Struct, frozen=True, kw_only=True):
    """What the results of one run have in common."""

    format: int = RESULTS_FORMAT
    exercise: str
    max_score: float
    grader_version: str = ""
    not_enforced: tuple[str, ...] = ()  # the protections that the system could not give
    withheld: Withheld | None = None  # hidden cases that were not run
    strays: tuple[str, ...] = ()  # files of the download that belong to nobody
    alerts: tuple[str, ...] = ()  # signs that the grades are wrong, each with the likely cure


class Results(Run, frozen=True, kw_only=True):
    submissions: tuple[Result, ...]


def for_student(result: Result) -> Result:
    """Return the Result with nothing of each hidden case but its group, name and verdict."""
    cases = tuple(
        CaseResult(case.group, case.name, case.verdict, hidden=True) if case.hidden else case
        for case in result.cases
    )
    return msgspec.structs.replace(result, cases=cases)
