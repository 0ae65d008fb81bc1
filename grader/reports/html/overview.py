"""report.html: the class at a glance, with each student's report a click away."""

import base64
import hashlib
import statistics
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from markupsafe import Markup

from grader.files import replacing
from grader.reports import wording
from grader.reports.html.templates import asset, report_on, template
from grader.results.result import Result
from grader.results.summary import ClassSummary
from grader.text import printable


def write_overview(path: Path, summary: ClassSummary, results: Iterable[Result]) -> None:
    """Write the class's page. `results` are those of `summary.students`, in that order, with their cases."""
    students, scores = summary.students, summary.scores
    page = template("overview.html").generate(
        run=summary.run,
        summary=summary,
        students=students,
        number_of={student.id: number for number, student in enumerate(students)},
        groups=next((student.groups for student in students if student.groups), ()),
        mean=round(statistics.fmean(scores), 1) if scores else None,
        median=round(statistics.median(scores), 1) if scores else None,
        rows=[_row(student) for student in students],
        packed_reports=_packed(results),
        script_digest=base64.b64encode(hashlib.sha256(asset("overview.js").encode()).digest()).decode(),
    )
    with replacing(path) as file:
        file.writelines(piece.encode() for piece in page)


def _row(student: Result) -> dict[str, object]:
    trouble = [wording.STATUSES[student.status]] * (student.status != "graded")
    return {
        "who": printable(wording.who(student)),
        "score": student.score,
        "groups": [group.score for group in student.groups],
        "tags": ["late"] * student.late + trouble + [diagnosis.id for diagnosis in student.diagnoses],
    }


def _packed(results: Iterable[Result]) -> Iterator[Markup]:
    """Compress each report, so that a class of thousands opens at once. The page unpacks one on demand."""
    for result in results:
        yield Markup(base64.b64encode(zlib.compress(report_on(result).encode(), 3)).decode())
