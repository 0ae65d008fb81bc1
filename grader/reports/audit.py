"""An exercise's audit in the terminal."""

from collections.abc import Sequence
from itertools import groupby

from rich.console import Console
from rich.padding import Padding

from grader.oracle.findings import Audit, Gap, Starter
from grader.reports import closing_summary, wording
from grader.reports.console import plain
from grader.text import counted


def print_audit(console: Console, audit: Audit) -> None:
    console.print(plain(audit.exercise, "heading"))
    if known := len(audit.caught) + len(audit.missed):
        console.print(plain(f"The cases catch {len(audit.caught)} of {counted(known, 'known mistake')}.\n"))
    else:
        console.print("No known mistakes apply to this kind of exercise.\n")
    _print_gaps(console, "Missed", "bad", [gap for gap in audit.gaps if gap.counts])
    _print_gaps(
        console,
        "Advice: caught, but not in every form",
        "partial",
        [gap for gap in audit.gaps if not gap.counts],
    )
    closing_summary.print_lists(
        console,
        {
            "Contested: correct interpreters disagree on these": [
                f"{each.where}: {each.name}: {each.message}" for each in audit.contested
            ],
            "Advice: rules that no case uses": [", ".join(audit.unused_rules)] * bool(audit.unused_rules),
            "Advice: duplicates": [
                f"{each.where}: {each.name} repeats {each.first}" for each in audit.duplicates
            ],
            "Advice: these programs are faulty. If that is meant, say so": [
                f"{each.where}: {each.name}: add `error: {each.kind}`" for each in audit.undeclared_errors
            ],
            "The starter": _about(audit.starter, audit.max_score) if audit.starter else [],
        },
    )
    findings = (
        f"{counted(len(audit.missed), 'missed mistake')}, {counted(len(audit.contested), 'contested case')}"
    )
    console.print(plain("✓ Sound", "good") if audit.is_sound else plain(f"✗ {findings}", "bad"))


def _print_gaps(console: Console, heading: str, style: str, gaps: Sequence[Gap]) -> None:
    if gaps:
        console.print(plain(heading, "heading"))
    for (mistake, message), forms in groupby(gaps, key=lambda gap: (gap.id, gap.message)):
        console.print(plain(f"  {mistake}", style))
        console.print(Padding(plain(message, "label"), (0, 0, 0, 4), expand=False))
        for group, cases in groupby(forms, key=lambda gap: gap.group):
            console.print(plain(f'    Add to "{group}":'))
            for gap in cases:
                console.print(plain(f"      {gap.case}", "advice"), soft_wrap=True)  # whole, for pasting
        console.print()


def _about(starter: Starter, max_score: float) -> list[str]:
    if starter.problem:
        return [starter.problem]
    groups = [f"{group.name}: {wording.points(group.score)}" for group in starter.groups]
    return [f"scores {wording.points(starter.score)} of {wording.points(max_score)}", *groups]
