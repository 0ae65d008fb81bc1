"""Describe each case, and a failure to load, for the Result."""

from collections.abc import Iterator, Mapping, Sequence

from grader.judge.running import Attempt, CaseRun, SuiteRun
from grader.judge.verdicts import account_of_failure, show_expected, show_outcome
from grader.results.result import CaseResult, Frame, Verdict
from grader.sandbox.protocol import Place, Raised, Returned, Stopped
from grader.suite.suite import Suite
from grader.text import counted, one_line

_FAILURES_WITH_DERIVATION = 3
_MAX_ACTUAL = 20_000
_UNCOUNTED = "An error is right here, but it counts only once a case that has a value passes too."
_MAIN_GUARD = (
    "The grader imports your file, which runs its top-level code."
    ' Put what is only for trying things out under `if __name__ == "__main__":`.'
)


def case_results(
    case_runs: Sequence[CaseRun], verdicts: Sequence[Verdict], files: Mapping[str, bytes]
) -> tuple[CaseResult, ...]:
    results = []
    derived_causes: list[str] = []
    for case_run, verdict in zip(case_runs, verdicts, strict=True):
        if not case_run.failed:
            results.append(_without_failure(case_run, verdict))
            continue
        attempt = case_run.attempts[-1]
        account = account_of_failure(attempt.trial.expected, attempt.outcome, case_run.group.comparison)
        is_new = not account.cause or account.cause not in derived_causes
        has_room = case_run.case.generated or (is_new and len(derived_causes) < _FAILURES_WITH_DERIVATION)
        derive = has_room and not case_run.case.hidden
        if derive:
            derived_causes.append(account.cause)
        results.append(
            CaseResult(
                *(case_run.group.name, case_run.case.name, verdict, case_run.case.hidden),
                program=attempt.trial.program,
                expected=show_expected(attempt.trial.expected, case_run.group.comparison),
                actual=_bounded(account.actual),
                output=attempt.outcome.output,
                explanation=account.explanation,
                hint=case_run.case.hint,
                traceback=_traceback(attempt, files),
                derivation=attempt.trial.derivation if derive else None,
                cause=account.cause,
                generated=len(case_run.case.trials) if case_run.case.generated else 0,
            )
        )
    return tuple(results)


def unattempted(suite: Suite) -> tuple[CaseResult, ...]:
    return tuple(
        _without_failure(CaseRun(group, case), "skipped") for group in suite.groups for case in group.cases
    )


def notes_on_time(suite_run: SuiteRun) -> Iterator[str]:
    """Yield a sentence for each way in which cases got less than their time."""
    left = sum(bool(each.remaining) and not each.case.advice for each in suite_run.case_runs)
    if suite_run.gave_up and left:
        yield (
            "Your code passed no case that has a value, in a sample from every group, and it kept running out"
            f" of time or memory. So the rest ({counted(left, 'case')}) were skipped."
        )
    if hurried := suite_run.hurried:
        least = min(case_run.attempts[-1].question.seconds for case_run in hurried)
        yield (
            "Your code never ended on many programs, and answered others quickly. So later programs got less"
            f" time, {counted(least, 'second')} at least, and {counted(len(hurried), 'case')} ran out of it."
        )


def load_problem(module: str, outcome: Raised | Stopped) -> str:
    if isinstance(outcome, Stopped):
        problem = f"While {module} was being loaded, your code {outcome.reason}."
    else:
        problem = f"{module} could not be loaded. {show_outcome(outcome, 'value')}"
    ran_as_script = isinstance(outcome, Stopped) or outcome.nature in ("exit", "meant", "unfinished")
    return f"{problem}\n{_MAIN_GUARD}" if ran_as_script and module.endswith(".py") else problem


def frames(places: Sequence[Place], files: Mapping[str, bytes]) -> tuple[Frame, ...]:
    """Return the places with their source, which comes from the submission and never from a worker."""
    sources = {place.file: files[place.file].splitlines() for place in places if place.file in files}
    return tuple(
        Frame(
            place.file, place.line, place.function, _line_of(sources[place.file], place.line), place.repeats
        )
        for place in places
        if place.file in sources
    )


def _line_of(lines: list[bytes], number: int) -> str:
    return one_line(b"".join(lines[number - 1 : number]).decode(errors="replace"), 200)


def _traceback(attempt: Attempt, files: Mapping[str, bytes]) -> tuple[Frame, ...]:
    return () if isinstance(attempt.outcome, Returned) else frames(attempt.outcome.frames, files)


def _bounded(text: str) -> str:
    return text if len(text) <= _MAX_ACTUAL else f"{text[:_MAX_ACTUAL]}... ({len(text):,} characters)"


def _without_failure(case_run: CaseRun, verdict: Verdict) -> CaseResult:
    group, case = case_run.group, case_run.case
    heading = (group.name, case.name, verdict, case.hidden)
    if case.generated:
        return CaseResult(*heading, "", "", "", "", generated=len(case.trials))
    expected = show_expected(case.trials[0].expected, group.comparison)
    if not case_run.attempts:
        return CaseResult(*heading, case.trials[0].program, expected, "", "")
    outcome = case_run.attempts[0].outcome
    actual = show_outcome(outcome, group.comparison)
    explanation = _UNCOUNTED if verdict == "skipped" else ""
    return CaseResult(*heading, case.trials[0].program, expected, actual, outcome.output, explanation)
