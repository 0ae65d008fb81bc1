"""Checking answers that are programs without the reference: on an interpreter that the student wrote."""

import posixpath
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import msgspec

from grader.errors import InputError
from grader.judge.exam import entry_of
from grader.judge.writeup import load_problem
from grader.sandbox.cell import Cell
from grader.sandbox.protocol import Outcome, Question, Raised
from grader.sandbox.runtimes import runtime_for
from grader.sandbox.session import Candidate, LoadFailure, Session
from grader.submissions.records import Submission
from grader.submissions.single import read_submission
from grader.suite.records import ANSWER_HOLE, Suite
from grader.text import decode

FOLDER = "interpreter"


def how_to_check(suite: Suite) -> str:
    return (
        f"These answers are programs of `{suite.groups[0].language}`. The checker has no interpreter for"
        " them, since one would give away other homework, so it runs them on yours. Copy your finished"
        f" interpreter into a folder `{FOLDER}` here, or name it with `--interpreter PATH`. Your grade does"
        " not depend on that interpreter."
    )


@contextmanager
def on_own_interpreter(path: Path, suite: Suite, submission: Submission) -> Iterator[Candidate]:
    if not path.exists():
        raise InputError(how_to_check(suite))
    interpreter = read_submission(
        path, [path.name if path.suffix in (".py", ".rkt", ".scm") else suite.module]
    )
    if interpreter.module is None:
        raise InputError(f"{path}: {interpreter.problem}")
    try:
        with (
            Cell(runtime_for(interpreter.module), suite.limits.memory_mb) as cell,
            Session(cell, interpreter, ["run"], suite.limits) as session,
        ):
            yield _Borrowed(suite, submission, session)
    except LoadFailure as failure:
        raise InputError(f"{path}: {load_problem(interpreter.module, failure.outcome)}") from None


class _Borrowed:
    def __init__(self, suite: Suite, submission: Submission, session: Session) -> None:
        self._submission, self._session = submission, session
        self._files = {entry_of(group): group.answer_file for group in suite.groups}

    def ask(self, questions: Sequence[Question], *, secret: bool = False) -> list[Outcome]:
        file = self._files[questions[0].entry]
        answer = self._submission.files.get(
            posixpath.join(posixpath.dirname(self._submission.module or ""), file)
        )
        if answer is None:
            return [Raised("unfinished", "", f"{file} was not handed in")]
        program = questions[0].program.replace(ANSWER_HOLE, f" {decode(answer)}\n")
        return self._session.ask([msgspec.structs.replace(questions[0], entry="run", program=program)])
