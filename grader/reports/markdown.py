"""A student's report as Markdown, for a job summary."""

import re
from collections.abc import Iterator

from grader.reports import github, plain_text, score_sheet, wording
from grader.results.failures import failures_of, hidden_failures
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
    yield f"## {_escaped(run.exercise)}: {score_sheet.total(run, result).removesuffix(' points')}"
    if lines := score_sheet.group_lines(result):
        rows = ["| | Group | Cases | Points |", "|---|---|--:|--:|"]
        for line in lines:
            remark = f" ({line.remark})" * bool(line.remark)
            rows.append(f"| {line.mark} | {_escaped(line.name)}{remark} | {line.cases} | {line.points} |")
        rows += [
            f"| | *{_escaped(reason)}* | | {points} |" for reason, points in score_sheet.arithmetic(result)
        ]
        yield "\n".join(rows)
    elif steps := score_sheet.arithmetic_in_a_line(result):
        yield _escaped(steps)
    yield from map(_escaped, filter(None, (score_sheet.about_pending(result), wording.about_withheld(run))))
    if whole := plain_text.of_whole(result):
        yield _fenced(whole)
    for failure in failures_of(result):
        yield f"### {_escaped(wording.name_of(failure.case.group, failure.case.name))}"
        yield _fenced(plain_text.of_failure(failure))
    if hidden := hidden_failures(result):
        yield f"{counted(len(hidden), 'hidden case')} failed."


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$#@!]", r"\\\g<0>", one_line(printable(text), 200))


def _fenced(text: str) -> str:
    """A code block whose fence is longer than any that the text holds."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}text\n{text}\n{fence}"
