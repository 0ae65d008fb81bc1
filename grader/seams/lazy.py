"""The seams, each importing the reference only when it is first used."""

from contextlib import AbstractContextManager, nullcontext

from grader.judge.exam import Attempt, Paper
from grader.judge.grading import Seams
from grader.sandbox.session import Candidate
from grader.submissions.records import Submission
from grader.suite.records import Suite


def _shrink(suite: Suite, paper: Paper, candidate: Candidate) -> Attempt:
    from grader.seams.shrinking import Shrinker

    return Shrinker(suite, paper, candidate).smallest_failure()


def _run_programs(suite: Suite, submission: Submission) -> AbstractContextManager[Candidate]:
    from grader.seams.programs import HandedInPrograms

    return nullcontext(HandedInPrograms(suite, submission))


WITH_REFERENCE = Seams(shrink=_shrink, run_programs=_run_programs)
