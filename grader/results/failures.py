"""Which cases failed, grouped by their cause."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from grader.results.result import CaseResult, Result

_FEWEST_TO_FOLD = 3


@dataclass
class Failure:
    case: CaseResult
    alike: list[CaseResult] = field(default_factory=list)


def failures_of(result: Result) -> list[Failure]:
    """The failures that have details to show, in file order."""
    failed = [case for case in result.cases if has_failed(case) and case.program is not None]
    causes = Counter(case.cause for case in failed)
    failures: list[Failure] = []
    first_with: dict[str, Failure] = {}
    for case in failed:
        # A generated case holds the smallest failing program, which is always worth seeing.
        folds = case.cause and causes[case.cause] >= _FEWEST_TO_FOLD and not case.generated
        if folds and case.cause in first_with:
            first_with[case.cause].alike.append(case)
        else:
            failures.append(Failure(case))
            first_with.setdefault(case.cause, failures[-1])
    return failures


def hidden_failures(result: Result) -> list[CaseResult]:
    """The hidden cases that failed, in a student's copy of the Result."""
    return [case for case in result.cases if case.program is None and has_failed(case)]


def has_failed(case: CaseResult) -> bool:
    """Whether a case that counts went wrong. Advice never fails."""
    return case.verdict not in ("pass", "skipped") and not case.advice


def passes_check(result: Result) -> bool:
    """Whether `check` succeeds: the work was graded, and every case passed but advice and extra credit."""
    optional = {group.name for group in result.groups if group.extra_credit}
    return result.status == "graded" and all(
        case.verdict == "pass" or case.advice or case.group in optional for case in result.cases
    )


def tally(cases: Iterable[CaseResult]) -> defaultdict[str, tuple[int, int]]:
    """For each group, how many of the cases that count passed, and how many there are."""
    counts: defaultdict[str, tuple[int, int]] = defaultdict(lambda: (0, 0))
    for case in cases:
        if not case.advice:
            passed, total = counts[case.group]
            counts[case.group] = (passed + (case.verdict == "pass"), total + 1)
    return counts
