"""GitHub's annotations: each failure, on the student's own file and line."""

import os
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from grader.reports import github, plain_text, wording
from grader.results.failures import failures_of, hidden_failures, is_required
from grader.results.result import Flag, Frame, Result, Suspect
from grader.submissions.source_paths import place_on_disk
from grader.text import counted, decode, printable

_MOST_OF_A_KIND = 10
_LONGEST_MESSAGE = 4_000
# A wrong value has no traceback. Where no line is suspect either, it is shown on the evaluator.
_EVALUATOR = re.compile(r"^(?:def |\(define \(?)(?:value[_-]of|eval\w*|interp\w*|run)(?![\w-])", re.MULTILINE)

_Line = Frame | Suspect | Flag


def annotations(result: Result, submission: Path) -> Iterator[str]:
    """Errors for required cases, warnings for mistakes and forbidden names, and notices for the rest."""
    counts: Counter[str] = Counter()
    for kind, title, message, place in _findings(result):
        counts[kind] += 1
        if counts[kind] <= _MOST_OF_A_KIND:
            properties = {**_place(result, submission, place), "title": title[:200]}
            listed = ",".join(f"{name}={_property(value)}" for name, value in properties.items())
            yield f"::{kind} {listed}::{_message(message)}"


def _findings(result: Result) -> Iterator[tuple[str, str, str, _Line | None]]:
    likeliest = next(iter(result.suspects), None)
    if result.status != "graded":
        status = wording.STATUSES[result.status].capitalize()
        yield "error", status, result.problem, next(reversed(result.traceback), None)
    for diagnosis in result.diagnoses:
        yield "warning", f"Likely mistake: {diagnosis.id}", diagnosis.message, likeliest
    for flag in result.flags:
        yield "warning", f"Forbidden name: {flag.name}", wording.about_flag(flag), flag
    places = ", ".join(map(wording.line_of, result.suspects))
    look_first = places and f"\n{wording.about_suspects(result)} {places}."
    hidden = hidden_failures(result)
    failures = failures_of(result)
    required = [failure for failure in failures if is_required(failure.case, result)]
    optional = failures[len(required) :]
    for failure in required[: _MOST_OF_A_KIND - bool(hidden)] + optional[:_MOST_OF_A_KIND]:
        case = failure.case
        yield (
            "error" if is_required(case, result) else "notice",
            wording.name_of(case.group, case.name),
            plain_text.of_failure(failure, brief=True) + look_first,
            case.traceback[-1] if case.traceback else likeliest,
        )
    if hidden:
        kind = "error" if any(is_required(case, result) for case in hidden) else "notice"
        names = "\n".join(wording.name_of(case.group, case.name) for case in hidden)
        yield kind, f"{counted(len(hidden), 'hidden case')} failed", names, None


def _place(result: Result, submission: Path, line: _Line | None) -> dict[str, str]:
    name = line.file if line else result.module
    if not name or not (path := place_on_disk(submission, name)):
        return {}
    workspace, path = Path(os.environ.get("GITHUB_WORKSPACE", ".")).resolve(), path.resolve()
    return {
        "file": (path.relative_to(workspace) if path.is_relative_to(workspace) else path).as_posix(),
        "line": str(line.line if line else _line_of_evaluator(path)),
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
