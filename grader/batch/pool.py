"""Where submissions are run and judged. On this machine, that is a Grader on a thread for each job."""

import os
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from queue import LifoQueue
from typing import Protocol

from grader.checking.grading import Grader, not_enforced_for
from grader.oracle.registry import oracle_for
from grader.results.result import Result
from grader.submissions.submission import Submission
from grader.suite.suite import Suite


class Pool(Protocol):
    jobs: int  # how many submissions to have in hand
    not_enforced: tuple[str, ...]

    def submit(self, submission: Submission) -> Future[Result]: ...

    def close(self) -> None:
        """Give up whatever is unfinished."""


class LocalPool:
    def __init__(self, suite: Suite, *, jobs: int | None = None, closed: Iterable[Path] = ()) -> None:
        self.jobs = jobs = jobs or usable_cores()
        self.closed = closed = tuple(closed)
        self.not_enforced = not_enforced_for(suite)
        self._threads = ThreadPoolExecutor(jobs)
        self._graders = [Grader(suite, oracle=oracle_for, closed=closed) for _ in range(jobs)]
        self._idle: LifoQueue[Grader] = LifoQueue()
        for grader in self._graders:
            self._idle.put(grader)

    def submit(self, submission: Submission) -> Future[Result]:
        return self._threads.submit(self._grade, submission)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for grader in self._graders:
            grader.cancel()
        self._threads.shutdown()
        for grader in self._graders:
            grader.close()

    def _grade(self, submission: Submission) -> Result:
        grader = self._idle.get()
        try:
            return grader.grade(submission)
        finally:
            self._idle.put(grader)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
