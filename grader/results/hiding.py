"""What a student may see of a Result."""

import msgspec

from grader.results.records import CaseResult, Result


def for_student(result: Result) -> Result:
    """A hidden case keeps only its group, name and verdict."""
    cases = tuple(
        CaseResult(case.group, case.name, case.verdict, hidden=True) if case.hidden else case
        for case in result.cases
    )
    return msgspec.structs.replace(result, cases=cases)
