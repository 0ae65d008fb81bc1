"""Phrases that every kind of report shares."""

from grader.results.result import CaseResult, Frame, Result, Run
from grader.text import counted, one_line

VERDICTS = {
    "pass": "passed",
    "wrong": "wrong answer",
    "crash": "crashed",
    "timeout": "out of time",
    "memory": "out of memory",
    "skipped": "not counted",
}
STATUSES = {
    "graded": "graded",
    "missing": "nothing to grade",
    "load-error": "would not load",
    "grader-error": "grader failed",
}


def points(score: float | None) -> str:
    return "no score" if score is None else f"{score:.10g}"


def who(result: Result) -> str:
    return f"{result.name} ({result.id})" if result.name and result.name != result.id else result.id


def name_of(group: str, case: str) -> str:
    return group if case == group else f"{group} › {case}"


def place_of(frame: Frame) -> str:
    function = f", in {frame.function}" if frame.function not in ("", "<module>") else ""
    repeats = f" (×{frame.repeats:,})" if frame.repeats > 1 else ""
    return f"{frame.file}:{frame.line}{function}{repeats}"


def about_generated(case: CaseResult) -> str:
    return f"This case has {counted(case.generated, 'generated program')}. The smallest failure found:"


def about_withheld(run: Run) -> str:
    """Say what the hidden cases that were not run are worth; empty if all were run."""
    if not run.withheld:
        return ""
    cases, worth = counted(run.withheld.cases, "hidden case"), counted(run.withheld.points, "more point")
    return f"Not run here: {cases}, worth {worth}."


def notes_on(result: Result) -> list[str]:
    skipped = [case for case in result.cases if case.verdict == "skipped" and result.status == "graded"]
    reason = next((case.explanation for case in skipped if case.explanation), "")
    uncounted = [f"Not counted: {counted(len(skipped), 'case')}. {reason}".strip()] if skipped else []
    return [*result.notes, *uncounted]


def trouble_of(result: Result) -> str:
    """Say in a line why a submission was not graded."""
    place = f" ({place_of(result.traceback[-1])})" if result.traceback else ""
    return one_line(result.problem.partition("\n")[0], 400) + place


def about_sandbox(run: Run) -> str:
    """Name the protections that were missing; empty if none was."""
    if not run.not_enforced:
        return ""
    return f"Sandbox incomplete. Not enforced: {', '.join(run.not_enforced)}. Time and memory limits hold."
