"""One case in this very process, where breakpoint() and an editor's debugger work. Nothing is confined."""

import os
import sys
import traceback
from pathlib import Path

import msgspec

from grader.checking.grading import grade_submission
from grader.errors import InputError
from grader.hosts.python.worker import failures, importing, stack, values
from grader.judge.running import question_for
from grader.judge.verdicts import show_expected, show_outcome, verdict_on
from grader.reports import wording
from grader.reports.console import make_console, plain
from grader.results.failures import has_failed
from grader.sandbox import protocol
from grader.submissions.single import read_submission
from grader.submissions.source_paths import place_on_disk
from grader.submissions.submission import Submission
from grader.suite.suite import Case, Group, Suite, Trial

# Before Python 3.11 every frame takes room on the C stack, which is only as large as the shell made it.
_DEEPEST = 10_000 if sys.version_info < (3, 11) else 1_000_000


def debug(suite: Suite, path: Path) -> int:
    submission = read_submission(path, suite.wanted)
    if suite.answer_files or not suite.module.endswith(".py"):
        raise InputError("--debug is for interpreters written in Python.")
    if submission.module is None or (file := place_on_disk(path, submission.module)) is None:
        raise InputError(
            submission.problem or f"--debug needs {suite.module} in a folder, not in an archive."
        )
    group, case, trial = _chosen(suite, submission)
    console = make_console()
    console.print(plain(wording.name_of(group.name, case.name), "heading"))
    console.print(
        plain(f" program  {trial.program}\nexpected  {show_expected(trial.expected, group.comparison)}")
    )
    outcome = _outcome(file.resolve(), question_for(trial, group.entry, suite.limits.seconds))
    verdict = verdict_on(trial.expected, outcome, group.comparison, strict=suite.strict_errors)
    console.print(plain(f"   yours  {show_outcome(outcome, group.comparison)}"))
    console.print(wording.VERDICTS[verdict], style="good" if verdict == "pass" else "bad")
    return 0 if verdict == "pass" else 1


def _chosen(suite: Suite, submission: Submission) -> tuple[Group, Case, Trial]:
    """The first visible program that fails; if none does, the first."""
    visible = {
        (group.name, case.name): (group, case)
        for group in suite.groups
        for case in group.cases
        if not case.hidden
    }
    if not visible:
        raise InputError("A hidden case cannot be debugged. Choose another with -k.")
    group, case = next(iter(visible.values()))
    if len(visible) > 1 or case.generated:
        for failed in grade_submission(suite, submission, fail_fast=True).cases:
            if has_failed(failed) and not failed.hidden:
                group, case = visible[failed.group, failed.name]
                return group, case, next(trial for trial in case.trials if trial.program == failed.program)
    return group, case, case.trials[0]


def _outcome(file: Path, question: protocol.Question) -> protocol.Outcome:
    home = str(file.parent) + os.sep
    stack.allow_depth(min(question.depth, _DEEPEST))
    try:
        value = getattr(importing.import_file(home, file.name), question.entry)(question.program)
        reply = (
            failures.returned_error(value)
            if values.is_error(value)
            else {"event": "returned", "value": values.read(value)}
        )
    except (Exception, SystemExit) as error:
        if type(error).__name__ != "BdbQuit":
            traceback.print_exception(
                type(error), error, error.__traceback__ and error.__traceback__.tb_next, limit=-12
            )
        reply = failures.raised(error, home)
    outcome: protocol.Outcome = msgspec.convert(reply, protocol.Returned | protocol.Raised)
    return outcome
