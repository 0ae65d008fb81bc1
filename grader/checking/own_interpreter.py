"""Run answers that are programs on an interpreter that the student wrote, where there is no oracle."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from msgspec.structs import replace

from grader.errors import InputError
from grader.hosts.registry import host_of
from grader.judge.answer_files import AnswerFiles
from grader.judge.case_results import load_problem
from grader.sandbox.protocol import Outcome, Question
from grader.sandbox.runner import Runner
from grader.sandbox.session import Interpreter, LoadFailure
from grader.submissions.single import read_submission
from grader.submissions.submission import Submission
from grader.suite.suite import Group, Suite

FOLDER = "interpreter"


def how_to_check(suite: Suite) -> str:
    return (
        f"These answers are programs of `{suite.groups[0].language}`. The checker has no interpreter for"
        " them, since one would give away other homework, so it runs them on yours. Copy your finished"
        f" interpreter into a folder `{FOLDER}` here, or name it with `--interpreter PATH`. Your grade does"
        " not depend on that interpreter."
    )


@contextmanager
def on_own_interpreter(path: Path, suite: Suite, submission: Submission) -> Iterator[Interpreter]:
    if not path.exists():
        raise InputError(how_to_check(suite))
    interpreter = read_submission(path, [path.name if host_of(path.name) else suite.module])
    if interpreter.module is None:
        raise InputError(f"{path}: {interpreter.problem}")
    as_module = replace(suite, module=interpreter.module, groups=(Group("run", ()),))
    try:
        with Runner(as_module) as runner, runner.session(interpreter) as session:
            yield _AnswersOnOwnInterpreter(suite, submission, session)
    except LoadFailure as failure:
        raise InputError(f"{path}: {load_problem(interpreter.module, failure.outcome)}") from None


class _AnswersOnOwnInterpreter(AnswerFiles):
    def __init__(self, suite: Suite, submission: Submission, interpreter: Interpreter) -> None:
        super().__init__(suite, submission)
        self._interpreter = interpreter

    def run(self, group: Group, question: Question) -> Outcome:
        return self._interpreter.ask([question])[0]
