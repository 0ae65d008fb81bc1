"""grades.csv: a row for each student, for a spreadsheet."""

import csv
import io

from grader.results.summary import ClassSummary
from grader.text import printable


def grades_csv(summary: ClassSummary) -> bytes:
    students = summary.students
    groups = next(([group.name for group in student.groups] for student in students if student.groups), [])
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(["id", "name", "status", "score", "max_score", "late", *map(_inert, groups), "mistakes"])
    for student in students:
        by_group = [_number(group.score) for group in student.groups] or [""] * len(groups)
        table.writerow(
            [
                *(_inert(student.id), _inert(student.name), student.status),
                *(_number(student.score), _number(summary.run.max_score), "yes" if student.late else "no"),
                *by_group,
                " ".join(diagnosis.id for diagnosis in student.diagnoses),
            ]
        )
    # Excel needs the mark to read accents; other readers are happier without it.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _number(score: float | None) -> str:
    return "" if score is None else f"{score:.10g}"


def _inert(cell: str) -> str:
    """An apostrophe stops a spreadsheet from taking text for a formula, also where `;` separates cells."""
    parts = printable(cell).replace("\t", " ").replace("\n", " ").split(";")
    return ";".join(
        f"'{part}" if part.lstrip(' "').startswith(tuple("=+-@＝＋－＠")) else part for part in parts
    )
