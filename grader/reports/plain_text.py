"""Parts of a student's report as plain text, for other programs to show."""

from collections.abc import Iterable

from rich.console import RenderableType

from grader.reports import student, wording
from grader.reports.console import plain, recording_console
from grader.reports.detail_table import detail_table
from grader.reports.details import Details, Row
from grader.results.failures import Failure
from grader.results.result import CaseResult, Result


def of_case(case: CaseResult) -> str:
    """Say why a case did not pass."""
    return of_failure(Failure(case))


def of_failure(failure: Failure, *, brief: bool = False) -> str:
    """Tell one cause: by its best case, with the names of the others."""
    case, details = failure.case, Details(brief=brief)
    verdict = wording.verdict_of(case)
    if case.program is None:
        return f"{verdict} (a hidden case)"
    if case.verdict == "skipped":
        return f"{verdict}. {case.explanation}".strip()
    also = Row("also", "prose", wording.about_alike(failure.alike))
    rows = [*details.of_failure(failure), also, *details.of_others(failure)]
    return f"{verdict}\n{_rendered([detail_table(rows)])}"


def of_whole(result: Result) -> str:
    """Say what concerns the whole submission, such as a likely mistake, but nothing of the score."""
    parts: list[RenderableType] = [student.problem_details(result)] if result.status != "graded" else []
    if result.comment:
        parts += [plain(f"{wording.COMMENT}: {result.comment}"), ""]
    if result.flags:
        parts += [student.flag_lines(result), ""]
    if result.suspects:
        parts += [student.suspect_lines(result), ""]
    for diagnosis in result.diagnoses:
        parts += [plain(f"Likely mistake: {diagnosis.id}"), student.diagnosis_details(diagnosis), ""]
    return _rendered([*parts, *map(plain, result.notes)])


def _rendered(parts: Iterable[RenderableType]) -> str:
    console = recording_console()
    with console.capture() as captured:
        for part in parts:
            console.print(part)
    return "\n".join(line.rstrip() for line in captured.get().rstrip().split("\n"))
