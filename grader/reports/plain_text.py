"""Parts of a student's report as plain text, for other programs to show."""

from collections.abc import Iterable

from rich.console import RenderableType

from grader.reports import student, wording
from grader.reports.console import plain, recording_console
from grader.results.result import CaseResult, Result


def of_case(case: CaseResult) -> str:
    """Say why a case did not pass."""
    verdict = wording.VERDICTS[case.verdict]
    if case.program is None:
        return f"{verdict} (a hidden case)"
    if case.verdict == "skipped":
        return f"{verdict}. {case.explanation}".strip()
    return f"{verdict}\n{_rendered([student.failure_details(case)])}"


def of_whole(result: Result) -> str:
    """Say what concerns the whole submission, such as a likely mistake, but nothing of the score."""
    parts: list[RenderableType] = [student.problem_details(result)] if result.status != "graded" else []
    for diagnosis in result.diagnoses:
        parts += [plain(f"Likely mistake: {diagnosis.id}"), student.diagnosis_details(diagnosis), ""]
    return _rendered([*parts, *map(plain, result.notes)])


def _rendered(parts: Iterable[RenderableType]) -> str:
    console = recording_console()
    with console.capture() as captured:
        for part in parts:
            console.print(part)
    return "\n".join(line.rstrip() for line in captured.get().rstrip().split("\n"))
