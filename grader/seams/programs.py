"""Homework whose answer is a program: each is put into its case's template and run on the reference."""

import posixpath
from collections.abc import Sequence

import reference
from grader.exercise.answers import expected_from
from grader.judge.exam import entry_of
from grader.sandbox.protocol import Outcome, Place, Question, Raised, Returned, Stopped
from grader.submissions.records import Submission
from grader.suite.records import ANSWER_HOLE, Group, Suite
from grader.suite.values import Error
from grader.text import decode

STEPS = 3_000_000


def filled(template: str, answer: str) -> str:
    return template.replace(ANSWER_HOLE, f" {answer} ")


class HandedInPrograms:
    def __init__(self, suite: Suite, submission: Submission) -> None:
        self._full_seconds = suite.limits.seconds
        self._groups = {entry_of(group): group for group in suite.groups}
        self._answers = {entry: _parsed_alone(group, submission) for entry, group in self._groups.items()}

    def ask(self, questions: Sequence[Question], *, secret: bool = False) -> list[Outcome]:
        question = questions[0]
        answer = self._answers[question.entry]
        if isinstance(answer, Raised):
            return [answer]
        language = reference.language_named(self._groups[question.entry].language)
        steps = round(STEPS * question.seconds / self._full_seconds)
        try:
            result = language.answer(filled(question.program, answer), steps=steps)
            value = expected_from(result)
        except reference.LimitExceeded as limit:
            return [Stopped("timeout", f"was stopped. {str(limit).rstrip('.')}")]
        if isinstance(value, Error):
            message = result.error.message if result.error else ""
            return [Raised("meant", f"{value.kind} error", message, kind=value.kind)]
        return [Returned(value)]


def _parsed_alone(group: Group, submission: Submission) -> str | Raised:
    """The answer, printed from its own syntax tree, so that no bracket or comment reaches the template."""
    path = posixpath.join(posixpath.dirname(submission.module or ""), group.answer_file)
    if path not in submission.files:
        return Raised("unfinished", "", f"{group.answer_file} was not handed in")
    language = reference.language_named(group.language)
    try:
        return language.unparse(language.parse(decode(submission.files[path])))
    except reference.ProgramError as error:
        return Raised("unusable", "syntax error", error.message, frames=(Place(path, error.line),))
    except reference.LimitExceeded as limit:
        return Raised("unusable", "too large", str(limit))
