"""One student's report in the terminal."""

from collections.abc import Iterator, Sequence

from rich.console import Console, Group, RenderableType
from rich.panel import Panel
from rich.rule import Rule
from rich.table import Table
from rich.text import Text

from grader.reports import score_sheet, wording
from grader.reports.console import bar, listing, panel, plain, style_of
from grader.reports.detail_table import detail_table
from grader.reports.details import Details, Row
from grader.results.failures import (
    Failure,
    failures_of,
    hidden_failures,
    is_required,
    passes_check,
    total_tally,
)
from grader.results.result import CaseResult, Diagnosis, Result, Run
from grader.text import counted

_MOST_CAUSES = 8


def print_student_report(console: Console, run: Run, result: Result, *, every_failure: bool = False) -> None:
    """Print the Result, telling each cause once. For a student, pass it through `for_student` first."""
    details = Details(brief=not every_failure, own_language=run.own_language)
    failures = failures_of(result, by_cause=not every_failure)
    told = failures if every_failure else failures[:_MOST_CAUSES]
    sections = [
        *_opening(run, result, details),
        *(_failure(failure, result, details) for failure in told),
        *_closing(result, untold=failures[len(told) :]),
    ]
    for section in sections:
        console.print(section)
        console.print()
    pointers = [f"{wording.about_suspects(result)} {wording.line_of(each)}." for each in result.suspects[:1]]
    if len(told) < len(failures) or any(failure.alike for failure in failures):
        pointers.append("--all shows every failure in full.")
    if pointers:
        console.print(plain(" ".join(pointers), "label"))
    console.print(_bottom_line(run, result))


def alert_panels(alerts: Sequence[str]) -> Iterator[Panel]:
    for alert in alerts:
        finding, _, cure = alert.partition("\n")
        yield panel(wording.ALERT, Group(plain(finding, "bold"), *[plain(cure)] * bool(cure)), "alert")


def diagnosis_details(diagnosis: Diagnosis) -> RenderableType:
    return Group(plain(diagnosis.message), "", detail_table(Details(brief=True).of_diagnosis(diagnosis)))


def problem_details(result: Result) -> RenderableType:
    return Group(plain(wording.problem_of(result)), detail_table([Row("at", "frames", result.traceback)]))


def suspect_lines(result: Result) -> RenderableType:
    rows = [(plain(wording.line_of(each), "advice"), plain(each.source.strip())) for each in result.suspects]
    return listing(wording.about_suspects(result), rows)


def flag_lines(result: Result) -> RenderableType:
    rows = [
        (plain(wording.line_of(flag), "advice"), plain(wording.about_flag(flag))) for flag in result.flags
    ]
    return listing(wording.FORBIDDEN, rows, most=10)


def _opening(run: Run, result: Result, details: Details) -> Iterator[RenderableType]:
    """The score, and where to look."""
    yield from alert_panels(run.alerts)
    about = " · ".join(filter(None, (wording.who(result), result.module, "late" * result.late)))
    yield plain(run.exercise, "heading").append(plain(f"\n{about}", "label"))
    if result.status != "graded":
        yield panel(wording.STATUSES[result.status].capitalize(), problem_details(result), "bad")
    if lines := score_sheet.group_lines(result):
        yield _score_table(lines)
    if steps := score_sheet.arithmetic(result):
        yield _arithmetic(steps)
    if result.comment:
        yield panel(wording.COMMENT, plain(result.comment), "advice")
    if result.flags:
        yield flag_lines(result)
    if result.suspects:
        yield suspect_lines(result)
    for diagnosis in result.diagnoses:
        yield panel(f"Likely mistake: {diagnosis.id}", diagnosis_details(diagnosis), "partial")


def _score_table(lines: Sequence[score_sheet.GroupLine]) -> Table:
    has_remarks = any(line.remark for line in lines)
    table = Table(box=None, pad_edge=False, header_style="label")
    table.add_column("")
    table.add_column("group", overflow="fold")
    table.add_column("", no_wrap=True)
    table.add_column("cases", justify="right", no_wrap=True)
    table.add_column("points" * any(line.points for line in lines), justify="right", no_wrap=True)
    for line in lines:
        table.add_row(
            Text(line.mark, {"✓": "good", "✗": "bad"}.get(line.mark, "label")),
            plain(line.name),
            "" if line.share is None else bar(line.share, 12),
            line.cases,
            line.points,
            *[Text(line.remark, "label")] * has_remarks,
        )
    return table


def _arithmetic(steps: Sequence[tuple[str, str]]) -> Table:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(width=1)
    grid.add_column(overflow="fold")
    grid.add_column(justify="right", no_wrap=True)
    for number, (reason, points) in enumerate(steps, 1):
        grid.add_row("", plain(reason), points, style="bold" if number == len(steps) else "")
    return grid


def _failure(failure: Failure, result: Result, details: Details) -> RenderableType:
    case = failure.case
    mark, style = ("✗", "bad") if is_required(case, result) else ("·", "partial")
    title = plain(f"{mark} {wording.name_of(case.group, case.name)}", "bold")
    title.append(f"  {wording.verdict_of(case, result)}", style).append("  hidden" * case.hidden, "label")
    also = Row("also", "prose", wording.about_alike(failure.alike))
    rows = [*details.of_failure(failure), also, *details.of_others(failure)]
    return Group(Rule(style="label"), title, detail_table(rows))


def _closing(result: Result, untold: Sequence[Failure]) -> Iterator[RenderableType]:
    if rest := [case for failure in untold for case in (failure.case, *failure.alike)]:
        yield _by_name(f"{counted(len(rest), 'more case')} went wrong", rest)
    if hidden := hidden_failures(result):
        yield _by_name(f"{counted(len(hidden), 'hidden case')} failed", hidden)
    if notes := wording.notes_on(result):
        yield detail_table(Row("note", "prose", note) for note in notes)


def _by_name(title: str, cases: Sequence[CaseResult]) -> RenderableType:
    by_group: dict[str, list[str]] = {}
    for case in cases:
        by_group.setdefault(case.group, []).append(f"{case.name} ({wording.VERDICTS[case.verdict]})")
    rows = [Row("", "prose", f"{group}: {wording.some_of(names, 12)}") for group, names in by_group.items()]
    return Group(Rule(style="label"), Text(f"✗ {title}", "bold"), detail_table(rows))


def _bottom_line(run: Run, result: Result) -> Text:
    if result.score is None:
        return Text("No score: this is the grader's failure, and not the submission's.", "bad")
    passed, cases = total_tally(result)
    total = score_sheet.total(run, result)
    line = Text(" · ".join(dict.fromkeys([total, score_sheet.cases_passed(result)])))
    line.stylize("bold", 0, len(total))
    line.stylize(style_of(1 if passes_check(result) else passed / max(cases, 1)), 0, len(total))
    if result.diagnoses:
        line.append(plain(f" · likely: {', '.join(diagnosis.id for diagnosis in result.diagnoses)}"))
    if result.flags:
        line.append(plain(f" · {wording.flags_in_brief(result)}", "partial"))
    for sentence in filter(None, (score_sheet.about_pending(result), wording.about_withheld(run))):
        line.append(plain(f"\n{sentence}"))
    return line
