"""The class's report in the terminal."""

import statistics
from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console, Group, RenderableType
from rich.table import Table
from rich.text import Text

from grader.reports import wording
from grader.reports.console import plain
from grader.reports.student import bar
from grader.results.result import Result
from grader.results.summary import BANDS, ClassSummary
from grader.text import counted

MOST_ROWS = 60  # a larger class is better read in report.html
_HARDEST = 5
_TALLEST_BAR = 30


def print_class_report(console: Console, summary: ClassSummary) -> None:
    for section in _sections(summary):
        console.print(section)
        console.print()


def listing(title: str, rows: Sequence[Iterable[RenderableType]], *, most: int = MOST_ROWS) -> RenderableType:
    grid = Table.grid(padding=(0, 2))
    for row in rows[:most]:
        grid.add_row("", *row)
    for column in grid.columns[1:-1]:
        column.max_width = 28
    rest = [Text(f"  and {len(rows) - most:,} more", "label")] if len(rows) > most else []
    return Group(plain(title, "heading"), grid, *rest)


def _sections(summary: ClassSummary) -> Iterator[RenderableType]:
    students = summary.students
    yield plain(summary.run.exercise, "heading").append(f"\n{_figures(summary)}", "not bold")
    if len(students) <= MOST_ROWS:
        yield _class_table(students, summary.run.max_score)
    if len(summary.scores) > 1:
        yield listing("Scores", _histogram(summary.distribution))
    if hardest := summary.hardest_cases(_HARDEST):
        rows = [
            (f"{case.failures} of {summary.graded} failed", plain(wording.name_of(case.group, case.name)))
            for case in hardest
        ]
        yield listing("Hardest cases", rows)
    if mistakes := summary.shared_mistakes:
        yield listing("Mistakes", [(plain(each.id, "partial"), _some_of(each.students)) for each in mistakes])
    if troubled := summary.needing_attention:
        yield listing(
            "Needs attention",
            [(plain(wording.who(each)), plain(wording.trouble_of(each))) for each in troubled],
        )
    if notes := [
        (plain(wording.who(student)), plain(note)) for student in students for note in student.notes
    ]:
        yield listing("Notes", notes, most=20)
    if summary.run.strays:
        yield listing("Files that belong to nobody", [(plain(stray),) for stray in summary.run.strays])


def _figures(summary: ClassSummary) -> str:
    figures = [counted(len(summary.students), "submission"), counted(summary.run.max_score, "point")]
    if scores := summary.scores:
        figures += [f"mean {statistics.fmean(scores):.1f}", f"median {statistics.median(scores):.1f}"]
    return " · ".join(figures)


def _class_table(students: Sequence[Result], max_score: float) -> Table:
    table = Table(box=None, pad_edge=False, header_style="label")
    table.add_column("student", max_width=34, overflow="fold")
    table.add_column("score", justify="right", no_wrap=True)
    table.add_column("", no_wrap=True)
    table.add_column("", overflow="fold")
    for student in students:
        share = (student.score or 0) / (max_score or 1)
        table.add_row(
            plain(wording.who(student)), wording.points(student.score), bar(share, 12), _remark(student)
        )
    return table


def _remark(student: Result) -> Text:
    remarks = [Text("late", "label")] if student.late else []
    if student.status != "graded":
        remarks.append(Text(wording.STATUSES[student.status], "bad"))
    remarks += [plain(diagnosis.id, "partial") for diagnosis in student.diagnoses]
    return Text(", ").join(remarks)


def _histogram(counts: Sequence[int]) -> list[tuple[RenderableType, ...]]:
    scale = min(1, _TALLEST_BAR / max(counts))
    width = 100 // BANDS
    return [
        (
            Text(f"{band * width}-{band * width + width - (band < BANDS - 1)}%".rjust(7), "label"),
            Text.assemble(("█" * max(1, round(count * scale)), "advice"), f" {count}") if count else "",
        )
        for band, count in reversed(list(enumerate(counts)))
    ]


def _some_of(students: Sequence[Result]) -> Text:
    names = ", ".join(student.name or student.id for student in students[:8])
    return plain(f"{counted(len(students), 'student')}: {names}{', ...' * (len(students) > 8)}")
