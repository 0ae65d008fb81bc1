"""One student's report in the terminal."""

from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console, Group, RenderableType
from rich.panel import Panel
from rich.rule import Rule
from rich.table import Table
from rich.text import Text

from grader.reports import wording
from grader.reports.console import plain
from grader.reports.derivation import derivation_tree
from grader.reports.highlighting import pieces_of
from grader.results.failures import Failure, failures_of, hidden_failures, tally
from grader.results.result import CaseResult, Diagnosis, Frame, Result, Run
from grader.text import counted, one_line, printable

_NAMES_LISTED = 6


def print_student_report(console: Console, run: Run, result: Result) -> None:
    """Print all that the Result holds. For a student, pass it through `for_student` first."""
    for section in _sections(run, result):
        console.print(section)
        console.print()
    console.print(_bottom_line(run, result))


def bar(share: float, width: int) -> Text:
    filled = width if share >= 1 else min(width - 1, max(round(share * width), share > 0))
    return Text.assemble(("█" * filled, _style_of(share)), ("░" * (width - filled), "label"))


def _style_of(share: float) -> str:
    return "good" if share >= 1 else "partial" if share > 0 else "bad"


def failure_details(case: CaseResult) -> RenderableType:
    rows: list[tuple[str, RenderableType | None]] = [
        ("", plain(wording.about_generated(case), "label") if case.generated else None),
        ("program", _program(case.program or "")),
        ("expected", plain(case.expected or "", "good")),
        ("yours", plain(case.actual or "", "bad")),
        ("", plain(case.explanation)),
        ("hint", plain(case.hint, "advice")),
        ("printed", plain((case.output or "").rstrip("\n"))),
        ("at", _traceback(case.traceback)),
        ("why", derivation_tree(case.derivation) if case.derivation else None),
    ]
    return _labelled(rows)


def diagnosis_details(diagnosis: Diagnosis) -> RenderableType:
    probe = [
        ("program", _program(diagnosis.program)),
        ("expected", plain(diagnosis.expected, "good")),
        ("yours", plain(diagnosis.actual, "bad")),
    ]
    return Group(plain(diagnosis.message), "", _labelled(probe))


def problem_details(result: Result) -> RenderableType:
    return Group(plain(result.problem), _labelled([("at", _traceback(result.traceback))]))


def _sections(run: Run, result: Result) -> Iterator[RenderableType]:
    late = " · late" if result.late else ""
    module = f" · {result.module}" if result.module else ""
    yield plain(run.exercise, "heading").append(plain(f"\n{wording.who(result)}{module}{late}", "label"))
    if result.status == "graded":
        yield _score_table(result)
    else:
        yield _panel(wording.STATUSES[result.status].capitalize(), problem_details(result), "bad")
    for diagnosis in result.diagnoses:
        yield _panel(f"Likely mistake: {diagnosis.id}", diagnosis_details(diagnosis), "partial")
    yield from map(_failure, failures_of(result))
    if hidden := hidden_failures(result):
        yield _hidden_failures(hidden)
    if notes := wording.notes_on(result):
        yield _labelled(("note", plain(note)) for note in notes)


def _score_table(result: Result) -> Table:
    table = Table(box=None, pad_edge=False, header_style="label")
    table.add_column("")
    table.add_column("group", overflow="fold")
    table.add_column("")
    table.add_column("cases", justify="right", no_wrap=True)
    table.add_column("points", justify="right", no_wrap=True)
    counts = tally(result.cases)
    for group in result.groups:
        passed, total = counts[group.name]
        table.add_row(
            Text("✓", "good") if passed == total else Text("✗", "bad"),
            plain(group.name),
            bar(passed / (total or 1), 12),
            f"{passed}/{total}",
            f"{wording.points(group.score)} / {wording.points(group.max_score)}",
        )
    return table


def _failure(failure: Failure) -> RenderableType:
    case = failure.case
    name = wording.name_of(case.group, case.name)
    title = plain(f"✗ {name}", "bold").append(f"  {wording.VERDICTS[case.verdict]}", "bad")
    parts = [title.append("  hidden" if case.hidden else "", "label"), failure_details(case)]
    if failure.alike:
        names = [one_line(other.name, 40) for other in failure.alike[:_NAMES_LISTED]]
        more = "; ..." if len(failure.alike) > _NAMES_LISTED else ""
        alike = f"{counted(len(failure.alike), 'more case')} failed in the same way: {'; '.join(names)}{more}"
        parts.append(_labelled([("also", plain(alike))]))
    return Group(Rule(style="label"), *parts)


def _hidden_failures(cases: Sequence[CaseResult]) -> RenderableType:
    by_group: dict[str, list[str]] = {}
    for case in cases:
        by_group.setdefault(case.group, []).append(f"{case.name} ({wording.VERDICTS[case.verdict]})")
    lines = [("", plain(f"{group}: {', '.join(names)}")) for group, names in by_group.items()]
    return Group(
        Rule(style="label"), Text(f"✗ {counted(len(cases), 'hidden case')} failed", "bold"), _labelled(lines)
    )


def _bottom_line(run: Run, result: Result) -> Text:
    if result.score is None:
        return Text("No score: this is the grader's failure, and not the submission's.", "bad")
    passed = sum(case.verdict == "pass" for case in result.cases)
    score = f"{wording.points(result.score)} / {wording.points(run.max_score)} points"
    line = Text.assemble((score, "bold"), f" · {passed} of {counted(len(result.cases), 'case')} passed")
    line.stylize(_style_of(passed / max(len(result.cases), 1)), 0, len(score))
    if result.diagnoses:
        line.append(plain(f" · likely: {', '.join(diagnosis.id for diagnosis in result.diagnoses)}"))
    if withheld := wording.about_withheld(run):
        line.append(f"\n{withheld}")
    return line


def _program(program: str) -> Text:
    pieces = pieces_of(printable(program.strip("\n")).expandtabs(4))
    return Text.assemble(*((text, role and f"program.{role}") for text, role in pieces), overflow="fold")


def _traceback(frames: Sequence[Frame]) -> Text:
    lines = (
        plain(wording.place_of(frame), "label").append(plain(f"\n  {frame.source}", "not dim"))
        for frame in frames
    )
    return Text("\n", overflow="fold").join(lines)


def _labelled(rows: Iterable[tuple[str, RenderableType | None]]) -> Table:
    """A table of labels and contents, without the rows that have nothing to show."""
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="label", justify="right", width=8, no_wrap=True)
    grid.add_column(overflow="fold")
    for label, content in rows:
        if content:
            grid.add_row(label, content)
    return grid


def _panel(title: str, content: RenderableType, style: str) -> Panel:
    return Panel(content, title=plain(title, "bold"), title_align="left", border_style=style)
