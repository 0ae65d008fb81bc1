"""A student's report as Markdown, for a job summary."""

import re
from collections.abc import Iterator

from grader.reports import github, plain_text, wording
from grader.results.failures import failures_of, hidden_failures, tally
from grader.results.result import Result, Run
from grader.text import counted, one_line, printable

_CUT_SHORT = "The rest is in the log.\n"


def summary(run: Run, result: Result, most_bytes: int = github.SUMMARY_BYTES) -> str:
    blocks: list[str] = []
    room = most_bytes - len(_CUT_SHORT)
    for block in _blocks(run, result):
        if (room := room - len(block.encode()) - 2) < 0:
            return "".join(blocks) + _CUT_SHORT
        blocks.append(block + "\n\n")
    return "".join(blocks)


def _blocks(run: Run, result: Result) -> Iterator[str]:
    yield f"## {_escaped(run.exercise)}: {wording.points(result.score)} / {wording.points(run.max_score)}"
    if result.status == "graded":
        counts = tally(result.cases)
        rows = ["| | Group | Cases | Points |", "|---|---|--:|--:|"]
        for group in result.groups:
            passed, total = counts[group.name]
            points = f"{wording.points(group.score)} / {wording.points(group.max_score)}"
            mark = "✓" if passed == total else "✗"
            rows.append(f"| {mark} | {_escaped(group.name)} | {passed}/{total} | {points} |")
        yield "\n".join(rows)
    if withheld := wording.about_withheld(run):
        yield withheld
    if whole := plain_text.of_whole(result):
        yield _fenced(whole)
    for failure in failures_of(result):
        yield f"### {_escaped(wording.name_of(failure.case.group, failure.case.name))}"
        yield _fenced(plain_text.of_case(failure.case))
        if failure.alike:
            yield f"{counted(len(failure.alike), 'more case')} failed in the same way."
    if hidden := hidden_failures(result):
        yield f"{counted(len(hidden), 'hidden case')} failed."


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$#@!]", r"\\\g<0>", one_line(printable(text), 200))


def _fenced(text: str) -> str:
    """A code block whose fence is longer than any that the text holds."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}text\n{text}\n{fence}"
