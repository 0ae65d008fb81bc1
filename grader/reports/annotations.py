"""GitHub's annotations: each failure, on the student's own file and line."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from grader.reports import github, plain_text, wording
from grader.results.failures import failures_of, hidden_failures
from grader.results.result import Frame, Result
from grader.submissions.source_paths import place_on_disk
from grader.text import counted, decode, printable

_MOST_OF_A_KIND = 10
_LONGEST_MESSAGE = 4_000
# A wrong value has no traceback, so it is shown on the evaluator.
_EVALUATOR = re.compile(r"^(?:def |\(define \(?)(?:value[_-]of|eval\w*|interp\w*|run)(?![\w-])", re.MULTILINE)


def annotations(result: Result, submission: Path) -> Iterator[str]:
    def annotation(kind: str, title: str, message: str, frames: Sequence[Frame] = ()) -> str:
        properties = {**_place(result, submission, frames), "title": title[:200]}
        listed = ",".join(f"{name}={_property(value)}" for name, value in properties.items())
        return f"::{kind} {listed}::{_message(message)}"

    if result.status != "graded":
        yield annotation(
            "error", wording.STATUSES[result.status].capitalize(), result.problem, result.traceback
        )
    for diagnosis in result.diagnoses[:_MOST_OF_A_KIND]:
        yield annotation("warning", f"Likely mistake: {diagnosis.id}", diagnosis.message)
    hidden = hidden_failures(result)
    for failure in failures_of(result)[: _MOST_OF_A_KIND - bool(hidden)]:
        case = failure.case
        yield annotation(
            "error", wording.name_of(case.group, case.name), plain_text.of_case(case), case.traceback
        )
    if hidden:
        names = "\n".join(wording.name_of(case.group, case.name) for case in hidden)
        yield annotation("error", f"{counted(len(hidden), 'hidden case')} failed", names)


def _place(result: Result, submission: Path, frames: Sequence[Frame]) -> dict[str, str]:
    name = frames[-1].file if frames else result.module
    if not name or not (path := place_on_disk(submission, name)):
        return {}
    workspace, path = Path(os.environ.get("GITHUB_WORKSPACE", ".")).resolve(), path.resolve()
    return {
        "file": (path.relative_to(workspace) if path.is_relative_to(workspace) else path).as_posix(),
        "line": str(frames[-1].line if frames else _line_of_evaluator(path)),
    }


def _line_of_evaluator(path: Path) -> int:
    source = decode(path.read_bytes())
    found = _EVALUATOR.search(source)
    return source.count("\n", 0, found.start()) + 1 if found else 1


def _message(text: str) -> str:
    text = github.inert(printable(text))
    while len(escaped := text.replace("%", "%25").replace("\n", "%0A")) > _LONGEST_MESSAGE:
        text = text[: min(len(text) * 9 // 10, _LONGEST_MESSAGE)]
    return escaped


def _property(text: str) -> str:
    return _message(text).replace(":", "%3A").replace(",", "%2C")
